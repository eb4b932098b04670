-- 002_rename_column_events_size_to_events_weight_add_old_names
BEGIN;

LOCK /* framework:brief */ TABLE "public"."events" IN ACCESS EXCLUSIVE MODE;

/* What stays with the new name, and would not serve the old one. */
DO /* framework:helper */ $body$
DECLARE
  found record;
BEGIN
  FOR found IN
    WITH RECURSIVE bridged (relation, old_name, new_name) AS (
      VALUES ('"public"."events"'::regclass, 'size'::name, 'weight'::name)
      UNION SELECT inhrelid, old_name, new_name FROM bridged JOIN pg_inherits ON inhparent = relation)
    SELECT DISTINCT relation, old_name, r.rulename, c.relname
    FROM bridged JOIN pg_attribute ON (attrelid, attname) = (relation, old_name)
      JOIN pg_depend ON (refclassid, refobjid, refobjsubid) = ('pg_class'::regclass, relation, attnum)
      LEFT JOIN pg_rewrite AS r ON (classid, objid, ev_class) = ('pg_rewrite'::regclass, r.oid, relation)
        AND ev_type IN ('2', '3')
      LEFT JOIN pg_class AS c ON (classid, objid) = ('pg_class'::regclass, c.oid) AND relkind IN ('i', 'I')
        AND NOT relispartition AND relname <> ALL (ARRAY[]::name[]) AND strpos(relname, '_shadow:') = 0
  LOOP
    IF found.rulename IS NOT NULL THEN
      RAISE feature_not_supported USING HINT = 'Replace the rule with a trigger first.',
        MESSAGE = format('the rule %I on %s would not see what the old application writes to %I',
          found.rulename, found.relation, found.old_name);
    ELSIF found.relname IS NOT NULL THEN
      RAISE WARNING 'the index % is not declared, so it will not serve %.% under its old name',
        found.relname, found.relation, found.old_name;
    END IF;
  END LOOP;
END
$body$;

ALTER TABLE "public"."events" ADD COLUMN "_shadow:old:size" INTEGER;

COMMENT ON COLUMN "public"."events"."_shadow:old:size" IS '_shadow: the old name of weight';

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

CREATE OR REPLACE FUNCTION "public"."_shadow:~old:events"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:old:size" := NEW."size";
  RETURN NEW;
END
$body$;

CREATE TRIGGER "~_shadow:~old:events" BEFORE INSERT OR UPDATE ON "public"."events"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:~old:events"();

ALTER TABLE "public"."events" ENABLE ALWAYS TRIGGER "~_shadow:~old:events";

-- (the check of routines)

COMMIT;

UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."events"
SET "_shadow:old:size" = "size"
WHERE num_nulls("_shadow:old:size") > num_nulls("size");

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:old:events_late_size_day_key" ON "public"."events_late" ("_shadow:old:size", "day");

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:old:events_early_size_day_key" ON "public"."events_early" ("_shadow:old:size", "day");

CREATE UNIQUE INDEX IF NOT EXISTS "_shadow:old:events_size_day_key" ON "public"."events" ("_shadow:old:size", "day");

ANALYZE "public"."events" ("_shadow:old:size");
-- 003_rename_column_events_size_to_events_weight
LOCK /* framework:brief */ TABLE "public"."events", "public"."events_early", "public"."events_late" IN ACCESS EXCLUSIVE MODE;

DROP TRIGGER IF EXISTS "~_shadow:~old:events" ON "public"."events";

DROP FUNCTION IF EXISTS "public"."_shadow:~old:events"();

ALTER TABLE "public"."events" RENAME CONSTRAINT "events_size_day_key" TO "events_weight_day_key";

ALTER TABLE "public"."events_early" RENAME CONSTRAINT "events_early_size_day_key" TO "events_early_weight_day_key";

ALTER TABLE "public"."events_late" RENAME CONSTRAINT "events_late_size_day_key" TO "events_late_weight_day_key";

ALTER TABLE "public"."events" RENAME COLUMN "size" TO "weight";

/* The old application keeps this name until the contract. */
ALTER TABLE "public"."events" RENAME COLUMN "_shadow:old:size" TO "size";

/* This gives NULL, and tells the trigger that the statement left the column out. */
ALTER TABLE "public"."events" ALTER COLUMN "size" SET DEFAULT
  CASE WHEN set_config('framework.omitted_ccdcbe84', encode(timestamptz_send(statement_timestamp()), 'hex'), true) IS NULL THEN NULL::INTEGER END;

/* Before all other triggers, what was written to either name goes to both. */
CREATE OR REPLACE FUNCTION "public"."_shadow:old:events"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  DECLARE
    is_omitted boolean;
    other record;
  BEGIN
    is_omitted := num_nulls(NEW."size") = 1
      AND current_setting('framework.omitted_ccdcbe84', true) IS NOT DISTINCT FROM encode(timestamptz_send(statement_timestamp()), 'hex');
    PERFORM set_config('framework.omitted_ccdcbe84', '', true);
    IF is_omitted AND TG_OP = 'UPDATE' THEN
      NEW."weight" := 1;
    END IF;
    IF NOT is_omitted AND (TG_OP = 'INSERT' OR record_image_ne(ROW(NEW."size"), ROW(OLD."size"))) THEN
      IF record_image_ne(ROW(NEW."size"), ROW(NEW."weight")) THEN
        other := NEW;
        IF TG_OP = 'UPDATE' THEN
          other."weight" := OLD."weight";
        ELSE
          other."weight" := 1;
        END IF;
        IF record_image_ne(ROW(NEW."weight"), ROW(other."weight")) THEN
          RAISE data_exception USING MESSAGE = 'events.size is the old name of weight, and was given another value';
        END IF;
        NEW."weight" := NEW."size";
      END IF;
    ELSIF TG_OP = 'INSERT' OR is_omitted OR record_image_ne(ROW(NEW."weight"), ROW(OLD."weight")) THEN
      NEW."size" := NEW."weight";
    END IF;
    PERFORM set_config('framework.new_ccdcbe84_' || pg_trigger_depth(), ROW(NEW."weight")::text, true);
  END;
  RETURN NEW;
END
$body$;

CREATE TRIGGER "!_shadow:old:events" BEFORE INSERT OR UPDATE ON "public"."events"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:old:events"();

ALTER TABLE "public"."events" ENABLE ALWAYS TRIGGER "!_shadow:old:events";

/* After all others, so does what those have set. */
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

CREATE OR REPLACE FUNCTION "public"."_shadow:~old:events"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  IF record_image_ne(ROW(NEW."size"), ROW(NEW."weight")) THEN
    IF ROW(NEW."weight")::text <> current_setting('framework.new_ccdcbe84_' || pg_trigger_depth()) THEN
      NEW."size" := NEW."weight";
    ELSE
      NEW."weight" := NEW."size";
    END IF;
  END IF;
  RETURN NEW;
END
$body$;

CREATE TRIGGER "~_shadow:~old:events" BEFORE INSERT OR UPDATE ON "public"."events"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:~old:events"();

ALTER TABLE "public"."events" ENABLE ALWAYS TRIGGER "~_shadow:~old:events";

/* framework:data */

/* Each old name is marked as such, and gets the grants of the new one. */
DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN
    WITH RECURSIVE bridged (relation, old_name, new_name) AS (
      VALUES ('"public"."events"'::regclass, 'size'::name, 'weight'::name)
      UNION SELECT inhrelid, old_name, new_name FROM bridged JOIN pg_inherits ON inhparent = relation)
    SELECT format('COMMENT ON COLUMN %s.%I IS %L', relation, old_name, '_shadow: the old name of ' || new_name)
    FROM bridged
    UNION ALL
    SELECT format('GRANT %s (%I) ON %s TO %s%s', privilege_type, old_name, relation,
      CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END,
      CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END)
    FROM bridged JOIN pg_attribute ON (attrelid, attname) = (relation, new_name), aclexplode(attacl)
  LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

/* A trigger on UPDATE OF a new name fires for the old one too. */
DO /* framework:helper */ $body$
DECLARE
  watcher record;
  stored record;
BEGIN
  FOR watcher IN
    WITH RECURSIVE bridged (relation, old_name, new_name) AS (
      VALUES ('"public"."events"'::regclass, 'size'::name, 'weight'::name)
      UNION SELECT inhrelid, old_name, new_name FROM bridged JOIN pg_inherits ON inhparent = relation)
    SELECT relation, old_name, tgname
    FROM bridged JOIN pg_attribute ON (attrelid, attname) = (relation, new_name)
      JOIN pg_trigger ON tgrelid = relation AND attnum = ANY (tgattr) AND tgparentid = 0
    ORDER BY old_name
  LOOP
    SELECT pg_get_triggerdef(oid) AS definition, obj_description(oid, 'pg_trigger') AS comment, tgenabled
    INTO stored FROM pg_trigger WHERE (tgrelid, tgname) = (watcher.relation, watcher.tgname);
    EXECUTE format('DROP TRIGGER %I ON %s', watcher.tgname, watcher.relation);
    EXECUTE replace(stored.definition, ' UPDATE OF ', format(' UPDATE OF %I, ', watcher.old_name));
    EXECUTE format('COMMENT ON TRIGGER %I ON %s IS %L', watcher.tgname, watcher.relation, stored.comment);
    CONTINUE WHEN stored.tgenabled = 'O';
    EXECUTE format('ALTER TABLE %s %s TRIGGER %I', watcher.relation, CASE stored.tgenabled
      WHEN 'D' THEN 'DISABLE' WHEN 'R' THEN 'ENABLE REPLICA' ELSE 'ENABLE ALWAYS' END, watcher.tgname);
  END LOOP;
END
$body$;
-- 004_rename_column_events_size_to_events_weight_contract
LOCK /* framework:brief */ TABLE "public"."events" IN ACCESS EXCLUSIVE MODE;

/* The two names hold the same values only if these triggers were never off. */
DO /* framework:helper */ $body$
DECLARE
  commands text;
BEGIN
  SELECT string_agg(format('ALTER TABLE %s ENABLE ALWAYS TRIGGER %I;', relation, name), E'\n') INTO commands
  FROM (VALUES ('"public"."events"'::regclass, '!_shadow:old:events'::name),
    ('"public"."events"'::regclass, '~_shadow:~old:events'::name)) AS made (root, name),
    LATERAL (SELECT root UNION SELECT relid FROM pg_partition_tree(root)) AS tree (relation)
  WHERE NOT EXISTS (SELECT FROM pg_trigger WHERE (tgrelid, tgname, tgenabled) = (relation, name, 'A'));
  IF commands IS NOT NULL THEN
    RAISE object_not_in_prerequisite_state USING
      MESSAGE = 'a trigger of the bridge was turned off or dropped, so an old and a new name may hold different values',
      HINT = E'Make a dropped one again, as its up.sql did, and run:\n' || commands
        || E'\nThen, in each row where the names differ, set the stale one from the other, and try again.';
  END IF;
END
$body$;

/* Triggers on UPDATE OF no longer list the old names. */
DO /* framework:helper */ $body$
DECLARE
  watcher record;
  stored record;
BEGIN
  FOR watcher IN
    WITH RECURSIVE bridged (relation, old_name, new_name) AS (
      VALUES ('"public"."events"'::regclass, 'size'::name, 'weight'::name)
      UNION SELECT inhrelid, old_name, new_name FROM bridged JOIN pg_inherits ON inhparent = relation)
    SELECT relation, old_name, tgname
    FROM bridged JOIN pg_attribute ON (attrelid, attname) = (relation, old_name)
      JOIN pg_trigger ON tgrelid = relation AND attnum = ANY (tgattr) AND tgparentid = 0
    ORDER BY old_name DESC
  LOOP
    SELECT pg_get_triggerdef(oid) AS definition, obj_description(oid, 'pg_trigger') AS comment, tgenabled
    INTO stored FROM pg_trigger WHERE (tgrelid, tgname) = (watcher.relation, watcher.tgname);
    EXECUTE format('DROP TRIGGER %I ON %s', watcher.tgname, watcher.relation);
    EXECUTE replace(stored.definition, format(' UPDATE OF %I, ', watcher.old_name), ' UPDATE OF ');
    EXECUTE format('COMMENT ON TRIGGER %I ON %s IS %L', watcher.tgname, watcher.relation, stored.comment);
    CONTINUE WHEN stored.tgenabled = 'O';
    EXECUTE format('ALTER TABLE %s %s TRIGGER %I', watcher.relation, CASE stored.tgenabled
      WHEN 'D' THEN 'DISABLE' WHEN 'R' THEN 'ENABLE REPLICA' ELSE 'ENABLE ALWAYS' END, watcher.tgname);
  END LOOP;
END
$body$;

DROP TRIGGER IF EXISTS "!_shadow:old:events" ON "public"."events";

DROP FUNCTION IF EXISTS "public"."_shadow:old:events"();

DROP TRIGGER IF EXISTS "~_shadow:~old:events" ON "public"."events";

DROP FUNCTION IF EXISTS "public"."_shadow:~old:events"();

ALTER TABLE "public"."events" RENAME COLUMN "size" TO "_shadow:old:size";

ALTER TABLE "public"."events" DROP COLUMN IF EXISTS "_shadow:old:size";
