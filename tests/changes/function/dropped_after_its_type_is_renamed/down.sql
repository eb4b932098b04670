ALTER TYPE "public"."stage" RENAME TO "phase";

/* The bodies of routines are checked further down, when all that they name is there. */
SET LOCAL check_function_bodies = off;

CREATE FUNCTION "public"."same"("public"."phase") RETURNS "public"."phase"
LANGUAGE sql AS $body$SELECT $1$body$;

SET LOCAL check_function_bodies = on;

DO /* framework:helper */ $body$
DECLARE
  routine regprocedure;
BEGIN
  FOREACH routine IN ARRAY ARRAY[
    '"public"."same"("public"."phase")'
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
