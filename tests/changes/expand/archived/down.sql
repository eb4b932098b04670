-- 003_archive_column_items_cost_contract
BEGIN;

LOCK /* framework:brief */ TABLE "public"."prices", "public"."items", "public"."_deleted:notes" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."_deleted:notes" RENAME TO "notes";

ALTER SEQUENCE "public"."_deleted:notes_id_seq" RENAME TO "notes_id_seq";

ALTER TABLE "public"."items" RENAME COLUMN "_deleted:cost" TO "cost";

ALTER TABLE "public"."items" ALTER COLUMN "cost" SET DEFAULT 0;

/* Replacing a view resets its options, such as security_invoker, so they are kept. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT format('ALTER TABLE %s SET (%s)', '"public"."prices"', setting)
    FROM pg_class AS c, unnest(c.reloptions) AS setting
    WHERE c.oid = to_regclass('"public"."prices"'));
  PERFORM set_config('framework.view_options', commands::text, true);
END
$body$;

CREATE OR REPLACE VIEW "public"."prices" AS
SELECT id, "cost" FROM "public"."items";

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.view_options', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

/* No trigger may change a row after the temporary one has seen it. */
DO /* framework:helper */ $body$
DECLARE
  late text;
BEGIN
  SELECT string_agg(format('%I on %s', tgname, tgrelid::regclass), ', ') INTO late FROM pg_trigger
  WHERE tgrelid = ANY ('"public"."items"'::regclass || ARRAY(SELECT relid FROM pg_partition_tree('"public"."items"')))
    AND tgtype & 3 = 3 AND tgtype & 20 <> 0 AND tgenabled <> 'D'
    AND tgname > '~_shadow:' AND tgname !~ '^~_shadow:';
  IF late IS NOT NULL THEN
    RAISE object_not_in_prerequisite_state USING MESSAGE = 'a trigger would fire after that of the online change: ' || late,
      HINT = 'Give it a name that sorts before "~".';
  END IF;
END
$body$;

/* Rows that the application writes meanwhile get their "cost" from a trigger. */
SELECT set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), 'pg_temp'), true)
WHERE current_setting('search_path') NOT LIKE '%pg_temp';

CREATE OR REPLACE FUNCTION "public"."_shadow:01:items.cost"() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
#variable_conflict use_column
BEGIN
  NEW."cost" := 0;
  RETURN NEW;
END
$body$;

REVOKE ALL ON FUNCTION "public"."_shadow:01:items.cost"() FROM PUBLIC;

CREATE TRIGGER "~_shadow:01:items.cost" BEFORE INSERT OR UPDATE ON "public"."items"
  FOR EACH ROW WHEN (NEW."cost" IS NULL)
  EXECUTE FUNCTION "public"."_shadow:01:items.cost"();

ALTER TABLE "public"."items" ENABLE ALWAYS TRIGGER "~_shadow:01:items.cost";

COMMIT;

UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."items"
SET "cost" = 0
WHERE "cost" IS NULL;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."items" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."items" ADD CONSTRAINT "items_cost_required_check" CHECK ("cost" IS NOT NULL) NOT VALID;

COMMIT;

BEGIN;

ALTER TABLE "public"."items" VALIDATE CONSTRAINT "items_cost_required_check";

COMMIT;

CREATE INDEX CONCURRENTLY IF NOT EXISTS "idx_notes_item_id" ON "public"."notes" ("item_id");

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "notes_pkey" ON "public"."notes" ("id");

BEGIN;

LOCK /* framework:brief */ TABLE "public"."items", "public"."notes" IN ACCESS EXCLUSIVE MODE;

/* The fill of "cost" needs its trigger no longer. */
DROP TRIGGER IF EXISTS "~_shadow:01:items.cost" ON "public"."items";

DROP FUNCTION IF EXISTS "public"."_shadow:01:items.cost"();

ALTER TABLE "public"."items" ALTER COLUMN "cost" SET NOT NULL;

ALTER TABLE "public"."items" DROP CONSTRAINT IF EXISTS "items_cost_required_check";

ALTER TABLE "public"."notes" ADD CONSTRAINT "notes_pkey" PRIMARY KEY USING INDEX "notes_pkey";

COMMIT;
-- 002_archive_column_items_cost
BEGIN;

LOCK /* framework:brief */ TABLE "public"."items", "public"."notes" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."items" ALTER COLUMN "cost" DROP DEFAULT;

ALTER TABLE "public"."notes" ADD CONSTRAINT "notes_item_id_fkey" FOREIGN KEY ("item_id") REFERENCES "public"."items" ("id") NOT VALID;

/* Where row security is forced, a policy lets the validations see every row. */
DO /* framework:helper */ $body$
DECLARE
  hidden record;
BEGIN
  FOR hidden IN SELECT DISTINCT c.oid::regclass AS name, relowner
    FROM unnest(ARRAY['"public"."notes"', '"public"."items"']::regclass[]) AS id LEFT JOIN pg_partition_tree(id) ON true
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

ALTER TABLE "public"."notes" VALIDATE CONSTRAINT "notes_item_id_fkey";

DO /* framework:helper */ $body$
BEGIN
  SET LOCAL client_min_messages = warning;
  DROP FUNCTION IF EXISTS "public"."_shadow::keys_back" CASCADE;
END
$body$;

COMMIT;
