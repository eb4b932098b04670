-- 004_rename_column_items_code_to_items_serial_contract
BEGIN;

LOCK /* framework:brief */ TABLE "public"."items" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."items" ADD COLUMN "_shadow:old:code" INTEGER;

COMMENT ON COLUMN "public"."items"."_shadow:old:code" IS '_shadow: the old name of serial';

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

CREATE OR REPLACE FUNCTION "public"."_shadow:~old:items"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:old:code" := NEW."serial";
  RETURN NEW;
END
$body$;

CREATE TRIGGER "~_shadow:~old:items" BEFORE INSERT OR UPDATE ON "public"."items"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:~old:items"();

ALTER TABLE "public"."items" ENABLE ALWAYS TRIGGER "~_shadow:~old:items";

COMMIT;

UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."items"
SET "_shadow:old:code" = "serial"
WHERE num_nulls("_shadow:old:code") > num_nulls("serial");

CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:old:items_pkey" ON "public"."items" ("_shadow:old:code");

ANALYZE "public"."items" ("_shadow:old:code");

BEGIN;

LOCK /* framework:brief */ TABLE "public"."items" IN ACCESS EXCLUSIVE MODE;

DROP TRIGGER IF EXISTS "~_shadow:~old:items" ON "public"."items";

DROP FUNCTION IF EXISTS "public"."_shadow:~old:items"();

/* The old application keeps this name until the contract. */
ALTER TABLE "public"."items" RENAME COLUMN "_shadow:old:code" TO "code";

/* This gives NULL, and tells the trigger that the statement left the column out. */
ALTER TABLE "public"."items" ALTER COLUMN "code" SET DEFAULT
  CASE WHEN set_config('framework.omitted_5694d08a', encode(timestamptz_send(statement_timestamp()), 'hex'), true) IS NULL THEN NULL::INTEGER END;

/* Before all other triggers, what was written to either name goes to both. */
SELECT set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), 'pg_temp'), true)
WHERE current_setting('search_path') NOT LIKE '%pg_temp';

CREATE OR REPLACE FUNCTION "public"."_shadow:old:items"() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
#variable_conflict use_column
BEGIN
  DECLARE
    is_omitted boolean;
    other record;
  BEGIN
    is_omitted := num_nulls(NEW."code") = 1
      AND current_setting('framework.omitted_5694d08a', true) IS NOT DISTINCT FROM encode(timestamptz_send(statement_timestamp()), 'hex');
    PERFORM set_config('framework.omitted_5694d08a', '', true);
    IF is_omitted AND TG_OP = 'UPDATE' THEN
      NEW."serial" := nextval('"public"."items_serial_seq"');
    END IF;
    IF NOT is_omitted AND (TG_OP = 'INSERT' OR record_image_ne(ROW(NEW."code"), ROW(OLD."code"))) THEN
      IF record_image_ne(ROW(NEW."code"), ROW(NEW."serial")) THEN
        other := NEW;
        IF TG_OP = 'UPDATE' THEN
          other."serial" := OLD."serial";
        ELSE
          BEGIN
            other."serial" := currval('"public"."items_serial_seq"');
          EXCEPTION WHEN object_not_in_prerequisite_state THEN
            other."serial" := OLD."serial";
          END;
        END IF;
        IF record_image_ne(ROW(NEW."serial"), ROW(other."serial")) THEN
          RAISE data_exception USING MESSAGE = 'items.code is the old name of serial, and was given another value';
        END IF;
        NEW."serial" := NEW."code";
      END IF;
    ELSIF TG_OP = 'INSERT' OR is_omitted OR record_image_ne(ROW(NEW."serial"), ROW(OLD."serial")) THEN
      NEW."code" := NEW."serial";
    END IF;
    PERFORM set_config('framework.new_5694d08a_' || pg_trigger_depth(), ROW(NEW."serial")::text, true);
  END;
  RETURN NEW;
END
$body$;

REVOKE ALL ON FUNCTION "public"."_shadow:old:items"() FROM PUBLIC;

CREATE TRIGGER "!_shadow:old:items" BEFORE INSERT OR UPDATE ON "public"."items"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:old:items"();

ALTER TABLE "public"."items" ENABLE ALWAYS TRIGGER "!_shadow:old:items";

/* After all others, so does what those have set. */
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

CREATE OR REPLACE FUNCTION "public"."_shadow:~old:items"() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
#variable_conflict use_column
BEGIN
  IF record_image_ne(ROW(NEW."code"), ROW(NEW."serial")) THEN
    IF ROW(NEW."serial")::text <> current_setting('framework.new_5694d08a_' || pg_trigger_depth()) THEN
      NEW."code" := NEW."serial";
    ELSE
      NEW."serial" := NEW."code";
    END IF;
  END IF;
  RETURN NEW;
END
$body$;

REVOKE ALL ON FUNCTION "public"."_shadow:~old:items"() FROM PUBLIC;

CREATE TRIGGER "~_shadow:~old:items" BEFORE INSERT OR UPDATE ON "public"."items"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:~old:items"();

ALTER TABLE "public"."items" ENABLE ALWAYS TRIGGER "~_shadow:~old:items";

COMMIT;

BEGIN;

LOCK /* framework:brief */ TABLE "public"."items" IN ACCESS EXCLUSIVE MODE;

/* Each old name is marked as such, and gets the grants of the new one. */
DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN
    WITH RECURSIVE bridged (relation, old_name, new_name) AS (
      VALUES ('"public"."items"'::regclass, 'code'::name, 'serial'::name)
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
      VALUES ('"public"."items"'::regclass, 'code'::name, 'serial'::name)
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

COMMIT;
-- 003_rename_column_items_code_to_items_serial
LOCK /* framework:brief */ TABLE "public"."items" IN ACCESS EXCLUSIVE MODE;

/* The two names hold the same values only if these triggers were never off. */
DO /* framework:helper */ $body$
DECLARE
  commands text;
BEGIN
  SELECT string_agg(format('ALTER TABLE %s ENABLE ALWAYS TRIGGER %I;', relation, name), E'\n') INTO commands
  FROM (VALUES ('"public"."items"'::regclass, '!_shadow:old:items'::name),
    ('"public"."items"'::regclass, '~_shadow:~old:items'::name)) AS made (root, name),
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
      VALUES ('"public"."items"'::regclass, 'code'::name, 'serial'::name)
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

DROP TRIGGER IF EXISTS "!_shadow:old:items" ON "public"."items";

DROP FUNCTION IF EXISTS "public"."_shadow:old:items"();

DROP TRIGGER IF EXISTS "~_shadow:~old:items" ON "public"."items";

DROP FUNCTION IF EXISTS "public"."_shadow:~old:items"();

ALTER TABLE "public"."items" RENAME COLUMN "code" TO "_shadow:old:code";

ALTER SEQUENCE "public"."items_serial_seq" RENAME TO "items_code_seq";

ALTER TABLE "public"."items" RENAME COLUMN "serial" TO "code";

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

CREATE OR REPLACE FUNCTION "public"."_shadow:~old:items"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:old:code" := NEW."code";
  RETURN NEW;
END
$body$;

CREATE TRIGGER "~_shadow:~old:items" BEFORE INSERT OR UPDATE ON "public"."items"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:~old:items"();

ALTER TABLE "public"."items" ENABLE ALWAYS TRIGGER "~_shadow:~old:items";
-- 002_rename_column_items_code_to_items_serial_add_old_names
LOCK /* framework:brief */ TABLE "public"."items" IN ACCESS EXCLUSIVE MODE;

DROP TRIGGER IF EXISTS "~_shadow:~old:items" ON "public"."items";

DROP FUNCTION IF EXISTS "public"."_shadow:~old:items"();

ALTER TABLE "public"."items" DROP COLUMN IF EXISTS "_shadow:old:code";
