ALTER TABLE "public"."users" RENAME COLUMN "_deleted:rank" TO "rank";

ALTER TABLE "public"."users" RENAME COLUMN "_deleted:home" TO "home";

CREATE DOMAIN "public"."rank" AS INTEGER CONSTRAINT "rank_not_null" NOT NULL;

CREATE TYPE "public"."place" AS (
  "town" VARCHAR(255)
);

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
    FROM unnest(ARRAY['"public"."users"']::regclass[]) AS id JOIN pg_class AS c ON c.oid = id
    WHERE relforcerowsecurity AND row_security_active(id)
  LOOP
    IF first IS NOT NULL THEN EXECUTE first; END IF;
    commands := later || commands;
  END LOOP;
  PERFORM set_config('framework.forced_row_security', commands::text, true);
END
$body$;

SET LOCAL TimeZone = 'UTC';

SET LOCAL DateStyle = 'ISO';

SET LOCAL IntervalStyle = 'postgres';

SET LOCAL extra_float_digits = 1;

LOCK TABLE "public"."users" IN ACCESS EXCLUSIVE MODE;

DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF EXISTS (SELECT FROM "public"."users" WHERE "home" IS NOT NULL AND ("home"::text::"public"."place"::text <> "home")) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'users.home holds a value that place cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

/* [FRAMEWORK:LOSSY] change type of users.home from text to place: a value that does not fit stops the migration. */
ALTER TABLE "public"."users"
  ALTER COLUMN "rank" TYPE "public"."rank" USING "rank",
  ALTER COLUMN "home" TYPE "public"."place" USING "home"::text::"public"."place";

SET LOCAL TimeZone TO DEFAULT;

SET LOCAL DateStyle TO DEFAULT;

SET LOCAL IntervalStyle TO DEFAULT;

SET LOCAL extra_float_digits TO DEFAULT;

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.forced_row_security', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;
