DROP FUNCTION IF EXISTS "public"."same"(bigint);

/* The bodies of routines are checked further down, when all that they name is there. */
SET LOCAL check_function_bodies = off;

CREATE FUNCTION "public"."same"("n" integer) RETURNS integer
LANGUAGE sql AS $body$SELECT n$body$;

/* The checks below have to see every row, also where row security is forced. */
DO /* framework:helper */ $body$
DECLARE
  first text;
  later text;
  commands text[] := '{}';
BEGIN
  FOR first, later IN
    SELECT format('ALTER TABLE %s NO FORCE ROW LEVEL SECURITY', id),
      format('ALTER TABLE %s FORCE ROW LEVEL SECURITY', id)
    FROM unnest(ARRAY['"public"."items"']::regclass[]) AS id JOIN pg_class AS c ON c.oid = id
    WHERE relforcerowsecurity AND row_security_active(id)
  LOOP
    IF first IS NOT NULL THEN EXECUTE first; END IF;
    commands := later || commands;
  END LOOP;
  PERFORM set_config('framework.forced_row_security', commands::text, true);
END
$body$;

LOCK TABLE "public"."items" IN ACCESS EXCLUSIVE MODE;

DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF EXISTS (SELECT FROM "public"."items" WHERE "cost" IS NOT NULL AND ("cost"::INTEGER::numeric <> "cost"::numeric)) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'items.cost holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

/* [FRAMEWORK:LOSSY] change type of items.cost from bigint to integer: a value that does not fit stops the migration. */
ALTER TABLE "public"."items" ALTER COLUMN "cost" TYPE INTEGER USING "cost"::INTEGER;

SET LOCAL check_function_bodies = on;

DO /* framework:helper */ $body$
DECLARE
  routine regprocedure;
BEGIN
  FOREACH routine IN ARRAY ARRAY[
    '"public"."same"(integer)'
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

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.forced_row_security', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;
