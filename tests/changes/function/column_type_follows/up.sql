DROP FUNCTION IF EXISTS "public"."same"(integer);

/* The bodies of routines are checked further down, when all that they name is there. */
SET LOCAL check_function_bodies = off;

CREATE FUNCTION "public"."same"("n" bigint) RETURNS bigint
LANGUAGE sql AS $body$SELECT n$body$;

/* framework:data */

ALTER TABLE "public"."items" ALTER COLUMN "cost" TYPE BIGINT USING "cost"::BIGINT;

SET LOCAL check_function_bodies = on;

DO /* framework:helper */ $body$
DECLARE
  routine regprocedure;
BEGIN
  FOREACH routine IN ARRAY ARRAY[
    '"public"."same"(bigint)'
  ]::regprocedure[] LOOP
    BEGIN
      SET LOCAL row_security = on;
      EXECUTE pg_get_functiondef(routine);
      RAISE SQLSTATE 'FW000';
    EXCEPTION WHEN SQLSTATE 'FW000' THEN NULL;
    WHEN OTHERS THEN
      IF current_setting('framework.check_routines', true) IS DISTINCT FROM 'off' THEN
        RAISE 'the body of % does not fit the schema: %', routine, SQLERRM USING ERRCODE = SQLSTATE,
          HINT = 'Mend it, or set framework.check_routines to off in up.pre.sql.';
      END IF;
      RAISE WARNING 'the body of % does not fit the schema: %', routine, SQLERRM;
    END;
  END LOOP;
END
$body$;
