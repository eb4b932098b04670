DROP INDEX IF EXISTS "public"."idx_events_size";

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
    FROM unnest(ARRAY['"public"."events"']::regclass[]) AS id JOIN pg_class AS c ON c.oid = id
    WHERE relforcerowsecurity AND row_security_active(id)
  LOOP
    IF first IS NOT NULL THEN EXECUTE first; END IF;
    commands := later || commands;
  END LOOP;
  PERFORM set_config('framework.forced_row_security', commands::text, true);
END
$body$;

LOCK TABLE "public"."events" IN ACCESS EXCLUSIVE MODE;

DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF EXISTS (SELECT FROM "public"."events" WHERE "size" IS NOT NULL AND ("size"::INTEGER::numeric <> "size"::numeric)) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'events.size holds a value that integer cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

/* [FRAMEWORK:LOSSY] change type of events.size from bigint to integer: a value that does not fit stops the migration. */
ALTER TABLE "public"."events" ALTER COLUMN "size" TYPE INTEGER USING "size"::INTEGER;

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.forced_row_security', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;
