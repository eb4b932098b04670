/* The bodies of routines are checked further down, when all that they name is there. */
SET LOCAL check_function_bodies = off;

CREATE FUNCTION "public"."twice"("n" integer) RETURNS integer
LANGUAGE sql IMMUTABLE AS $body$SELECT n * 2$body$;

/* [FRAMEWORK:DESTRUCTIVE] drop column items.total: its values are lost. */
ALTER TABLE "public"."items" DROP COLUMN IF EXISTS "total";

DROP FUNCTION IF EXISTS "public"."thrice"(integer);

SET LOCAL check_function_bodies = on;

DO /* framework:helper */ $body$
DECLARE
  routine regprocedure;
BEGIN
  FOREACH routine IN ARRAY ARRAY[
    '"public"."twice"(integer)'
  ]::regprocedure[] LOOP
    BEGIN
      SET LOCAL row_security = on;
      EXECUTE pg_get_functiondef(routine);
      RAISE SQLSTATE 'FW000';
    EXCEPTION WHEN SQLSTATE 'FW000' THEN NULL;
    WHEN OTHERS THEN
      RAISE WARNING 'the body of % does not fit the schema: %', routine, SQLERRM;
    END;
  END LOOP;
END
$body$;
