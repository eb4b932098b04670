-- 002_require_column_events_size
LOCK /* framework:brief */ TABLE "public"."events", "public"."events_y1", "public"."sizes", "public"."second_all" IN ACCESS EXCLUSIVE MODE;

/* framework:data */

ALTER TABLE "public"."events" ADD CONSTRAINT "positive" CHECK (size > 0) NOT VALID;

ALTER TABLE "public"."events_y1" ADD CONSTRAINT "events_size_fkey" FOREIGN KEY ("size") REFERENCES "public"."sizes" ("id") NOT VALID;

ALTER TABLE "public"."second_all" ADD CONSTRAINT "events_size_fkey" FOREIGN KEY ("size") REFERENCES "public"."sizes" ("id") NOT VALID;

/* No trigger may change a row after the temporary one has seen it. */
DO /* framework:helper */ $body$
DECLARE
  late text;
BEGIN
  SELECT string_agg(format('%I on %s', tgname, tgrelid::regclass), ', ') INTO late FROM pg_trigger
  WHERE tgrelid = ANY ('"public"."events"'::regclass || ARRAY(SELECT relid FROM pg_partition_tree('"public"."events"')))
    AND tgtype & 3 = 3 AND tgtype & 20 <> 0 AND tgenabled <> 'D'
    AND tgname > '~_shadow:' AND tgname !~ '^~_shadow:';
  IF late IS NOT NULL THEN
    RAISE object_not_in_prerequisite_state USING MESSAGE = 'a trigger would fire after that of the online change: ' || late,
      HINT = 'Give it a name that sorts before "~".';
  END IF;
END
$body$;

/* Rows that the application writes meanwhile get their "size" from a trigger. */
SELECT set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), 'pg_temp'), true)
WHERE current_setting('search_path') NOT LIKE '%pg_temp';

CREATE OR REPLACE FUNCTION "public"."_shadow:01:events.size"() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
#variable_conflict use_column
BEGIN
  NEW."size" := 1;
  RETURN NEW;
END
$body$;

REVOKE ALL ON FUNCTION "public"."_shadow:01:events.size"() FROM PUBLIC;

CREATE TRIGGER "~_shadow:01:events.size" BEFORE INSERT OR UPDATE ON "public"."events"
  FOR EACH ROW WHEN (NEW."size" IS NULL)
  EXECUTE FUNCTION "public"."_shadow:01:events.size"();

ALTER TABLE "public"."events" ENABLE ALWAYS TRIGGER "~_shadow:01:events.size";

/* Where row security is forced, a policy lets the validations see every row. */
DO /* framework:helper */ $body$
DECLARE
  hidden record;
BEGIN
  FOR hidden IN SELECT DISTINCT c.oid::regclass AS name, relowner
    FROM unnest(ARRAY['"public"."events_y1"', '"public"."sizes"', '"public"."second_all"']::regclass[]) AS id LEFT JOIN pg_partition_tree(id) ON true
      JOIN pg_class AS c ON c.oid = coalesce(relid, id) WHERE row_security_active(c.oid)
  LOOP
    IF EXISTS (SELECT FROM pg_policy, unnest(polroles) AS who
      WHERE polrelid = hidden.name AND NOT polpermissive AND polcmd IN ('r', '*')
        AND CASE who WHEN 0 THEN true ELSE pg_has_role(who, 'USAGE') END) THEN
      RAISE insufficient_privilege USING HINT = 'Migrate as a role with BYPASSRLS.',
        MESSAGE = format('a restrictive policy hides rows of %s that have to be checked', hidden.name);
    END IF;
    CREATE OR REPLACE FUNCTION "public"."_shadow::keys"(oid) RETURNS boolean IMMUTABLE LANGUAGE sql SET search_path = ''
      AS $$SELECT current_setting('framework.validating', true) = 'on' IS TRUE AND pg_has_role(session_user, $1, 'MEMBER')$$;
    GRANT EXECUTE ON FUNCTION "public"."_shadow::keys" TO PUBLIC;
    EXECUTE format('CREATE POLICY %I ON %s FOR SELECT TO %s USING (%s(%L))', '_shadow::keys',
      hidden.name, hidden.relowner::regrole, '"public"."_shadow::keys"', hidden.relowner);
  END LOOP;
END
$body$;
-- 003_require_column_events_size_fill
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."events"
SET "size" = 1
WHERE "size" IS NULL;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."events" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."events" ADD CONSTRAINT "events_size_required_check" CHECK ("size" IS NOT NULL) NOT VALID;

COMMIT;
-- 004_require_column_events_size_validate
SET LOCAL row_security = on;
SET LOCAL framework.validating = on;

ALTER TABLE "public"."events" VALIDATE CONSTRAINT "positive";

ALTER TABLE "public"."events" VALIDATE CONSTRAINT "events_size_required_check";

ALTER TABLE "public"."events_y1" VALIDATE CONSTRAINT "events_size_fkey";

ALTER TABLE "public"."second_all" VALIDATE CONSTRAINT "events_size_fkey";

DO /* framework:helper */ $body$
BEGIN
  SET LOCAL client_min_messages = warning;
  DROP FUNCTION IF EXISTS "public"."_shadow::keys" CASCADE;
END
$body$;
-- 005_require_column_events_size_build_indexes
CREATE INDEX CONCURRENTLY IF NOT EXISTS "events_y1_size_idx" ON "public"."events_y1" ("size");

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "events_y1_size_id_day_key" ON "public"."events_y1" ("size", "id", "day");

CREATE INDEX CONCURRENTLY IF NOT EXISTS "second_all_size_idx" ON "public"."second_all" ("size");

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "second_all_size_id_day_key" ON "public"."second_all" ("size", "id", "day");
-- 006_require_column_events_size_attach
LOCK /* framework:brief */ TABLE "public"."events", "public"."sizes", "public"."events_y1", "public"."second_all" IN ACCESS EXCLUSIVE MODE;

/* The fill of "size" needs its trigger no longer. */
DROP TRIGGER IF EXISTS "~_shadow:01:events.size" ON "public"."events";

DROP FUNCTION IF EXISTS "public"."_shadow:01:events.size"();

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
    FROM unnest(ARRAY['"public"."events"', '"public"."sizes"']::regclass[]) AS id JOIN pg_class AS c ON c.oid = id
    WHERE relforcerowsecurity AND row_security_active(id)
  LOOP
    IF first IS NOT NULL THEN EXECUTE first; END IF;
    commands := later || commands;
  END LOOP;
  PERFORM set_config('framework.forced_row_security', commands::text, true);
END
$body$;

ALTER TABLE "public"."events" ALTER COLUMN "size" SET NOT NULL;

ALTER TABLE "public"."events" DROP CONSTRAINT IF EXISTS "events_size_required_check";

ALTER TABLE "public"."second_all" ADD CONSTRAINT "second_all_size_id_day_key" UNIQUE USING INDEX "second_all_size_id_day_key";

ALTER TABLE "public"."events_y1" ADD CONSTRAINT "events_y1_size_id_day_key" UNIQUE USING INDEX "events_y1_size_id_day_key";

ALTER TABLE "public"."events" ADD CONSTRAINT "events_size_id_day_key" UNIQUE ("size", "id", "day");

CREATE INDEX "idx_events_size" ON "public"."events" ("size");

ALTER TABLE "public"."events" ADD CONSTRAINT "events_size_fkey" FOREIGN KEY ("size") REFERENCES "public"."sizes" ("id");

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.forced_row_security', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;
