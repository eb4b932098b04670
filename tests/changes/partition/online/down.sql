-- 006_require_column_events_size_attach
BEGIN;

LOCK /* framework:brief */ TABLE "public"."events", "public"."sizes", "public"."events_y1", "public"."second_all" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."events" DROP CONSTRAINT IF EXISTS "events_size_fkey";

ALTER TABLE "public"."events_y1" RENAME CONSTRAINT "events_y1_size_id_day_key" TO "_retired:events_y1_size_id_day_key_bd8f46bf";

ALTER INDEX "public"."events_y1_size_idx" RENAME TO "_retired:events_y1_size_idx_00a102f2";

ALTER TABLE "public"."second_all" RENAME CONSTRAINT "second_all_size_id_day_key" TO "_retired:second_all_size_id_day_key_816a84dc";

ALTER INDEX "public"."second_all_size_idx" RENAME TO "_retired:second_all_size_idx_c4f7579a";

ALTER TABLE "public"."events" ALTER COLUMN "size" DROP NOT NULL;

ALTER TABLE "public"."events" ADD CONSTRAINT "events_size_required_check" CHECK ("size" IS NOT NULL) NOT VALID;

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
    CREATE OR REPLACE FUNCTION "public"."_shadow::keys_back"(oid) RETURNS boolean IMMUTABLE LANGUAGE sql SET search_path = ''
      AS $$SELECT current_setting('framework.validating', true) = 'on' IS TRUE AND pg_has_role(session_user, $1, 'MEMBER')$$;
    GRANT EXECUTE ON FUNCTION "public"."_shadow::keys_back" TO PUBLIC;
    EXECUTE format('CREATE POLICY %I ON %s FOR SELECT TO %s USING (%s(%L))', '_shadow::keys_back',
      hidden.name, hidden.relowner::regrole, '"public"."_shadow::keys_back"', hidden.relowner);
  END LOOP;
END
$body$;

COMMIT;

BEGIN;

SET LOCAL row_security = on;
SET LOCAL framework.validating = on;

ALTER TABLE "public"."events" VALIDATE CONSTRAINT "events_size_required_check";

ALTER TABLE "public"."events_y1" VALIDATE CONSTRAINT "events_size_fkey";

ALTER TABLE "public"."second_all" VALIDATE CONSTRAINT "events_size_fkey";

DO /* framework:helper */ $body$
BEGIN
  SET LOCAL client_min_messages = warning;
  DROP FUNCTION IF EXISTS "public"."_shadow::keys_back" CASCADE;
END
$body$;

COMMIT;

CREATE INDEX CONCURRENTLY IF NOT EXISTS "events_y1_size_idx" ON "public"."events_y1" ("size");

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "events_y1_size_id_day_key" ON "public"."events_y1" ("size", "id", "day");

CREATE INDEX CONCURRENTLY IF NOT EXISTS "second_all_size_idx" ON "public"."second_all" ("size");

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "second_all_size_id_day_key" ON "public"."second_all" ("size", "id", "day");

BEGIN;

LOCK /* framework:brief */ TABLE "public"."events" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."events" DROP CONSTRAINT IF EXISTS "events_size_id_day_key";

DROP INDEX IF EXISTS "public"."idx_events_size";

COMMIT;
-- 005_require_column_events_size_build_indexes
DROP INDEX CONCURRENTLY IF EXISTS "public"."events_y1_size_idx";

DROP INDEX CONCURRENTLY IF EXISTS "public"."events_y1_size_id_day_key";

DROP INDEX CONCURRENTLY IF EXISTS "public"."second_all_size_idx";

DROP INDEX CONCURRENTLY IF EXISTS "public"."second_all_size_id_day_key";
-- 004_require_column_events_size_validate
LOCK /* framework:brief */ TABLE "public"."events", "public"."events_y1", "public"."sizes", "public"."second_all" IN ACCESS EXCLUSIVE MODE;

/* Some objects are dropped and made again. Remember their grants, comments and the like. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'CONSTRAINT "positive" ON "public"."events"', said)
    FROM pg_constraint AS c, obj_description(c.oid, 'pg_constraint') AS said
    WHERE conrelid = to_regclass('"public"."events"') AND conname = 'positive' AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'CONSTRAINT "events_size_required_check" ON "public"."events"', said)
    FROM pg_constraint AS c, obj_description(c.oid, 'pg_constraint') AS said
    WHERE conrelid = to_regclass('"public"."events"') AND conname = 'events_size_required_check' AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'CONSTRAINT "events_size_fkey" ON "public"."events_y1"', said)
    FROM pg_constraint AS c, obj_description(c.oid, 'pg_constraint') AS said
    WHERE conrelid = to_regclass('"public"."events_y1"') AND conname = 'events_size_fkey' AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'CONSTRAINT "events_size_fkey" ON "public"."second_all"', said)
    FROM pg_constraint AS c, obj_description(c.oid, 'pg_constraint') AS said
    WHERE conrelid = to_regclass('"public"."second_all"') AND conname = 'events_size_fkey' AND said IS NOT NULL);
  PERFORM set_config('framework.attachments', commands::text, true);
END
$body$;

ALTER TABLE "public"."events_y1" DROP CONSTRAINT IF EXISTS "events_size_fkey";

ALTER TABLE "public"."second_all" DROP CONSTRAINT IF EXISTS "events_size_fkey";

ALTER TABLE "public"."events" DROP CONSTRAINT IF EXISTS "positive";

ALTER TABLE "public"."events" DROP CONSTRAINT IF EXISTS "events_size_required_check";

ALTER TABLE "public"."events" ADD CONSTRAINT "positive" CHECK (size > 0) NOT VALID;

ALTER TABLE "public"."events" ADD CONSTRAINT "events_size_required_check" CHECK ("size" IS NOT NULL) NOT VALID;

ALTER TABLE "public"."events_y1" ADD CONSTRAINT "events_size_fkey" FOREIGN KEY ("size") REFERENCES "public"."sizes" ("id") NOT VALID;

ALTER TABLE "public"."second_all" ADD CONSTRAINT "events_size_fkey" FOREIGN KEY ("size") REFERENCES "public"."sizes" ("id") NOT VALID;

/* What was made again gets back what it had. */
DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.attachments', true), '')::text[]) LOOP
    BEGIN
      EXECUTE command;
    EXCEPTION WHEN undefined_column OR undefined_table THEN
      IF command LIKE 'CREATE%' THEN RAISE undefined_column USING
        MESSAGE = 'cannot restore: ' || command, DETAIL = SQLERRM,
        HINT = 'Drop it first, and make it again afterwards.'; END IF;
      RAISE WARNING 'not restored: %', command;
    END;
  END LOOP;
END
$body$;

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
LOCK /* framework:brief */ TABLE "public"."events" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."events" DROP CONSTRAINT IF EXISTS "events_size_required_check";
-- 002_require_column_events_size
LOCK /* framework:brief */ TABLE "public"."events", "public"."events_y1", "public"."sizes", "public"."second_all" IN ACCESS EXCLUSIVE MODE;

/* The fill of "size" needs its trigger no longer. */
DROP TRIGGER IF EXISTS "~_shadow:01:events.size" ON "public"."events";

DROP FUNCTION IF EXISTS "public"."_shadow:01:events.size"();

DO /* framework:helper */ $body$
BEGIN
  SET LOCAL client_min_messages = warning;
  DROP FUNCTION IF EXISTS "public"."_shadow::keys" CASCADE;
END
$body$;

ALTER TABLE "public"."events_y1" DROP CONSTRAINT IF EXISTS "events_size_fkey";

ALTER TABLE "public"."second_all" DROP CONSTRAINT IF EXISTS "events_size_fkey";

ALTER TABLE "public"."events" DROP CONSTRAINT IF EXISTS "positive";
