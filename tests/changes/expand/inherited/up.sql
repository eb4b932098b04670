-- 002_rename_column_places_name_to_places_title_add_old_names
BEGIN;

LOCK /* framework:brief */ TABLE "public"."places", "public"."towns" IN ACCESS EXCLUSIVE MODE;

/* What stays with the new name, and would not serve the old one. */
DO /* framework:helper */ $body$
DECLARE
  found record;
BEGIN
  FOR found IN
    WITH RECURSIVE bridged (relation, old_name, new_name) AS (
      VALUES ('"public"."places"'::regclass, 'name'::name, 'title'::name)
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

ALTER TABLE "public"."places" ADD COLUMN "_shadow:old:name" VARCHAR(255);

COMMENT ON COLUMN "public"."places"."_shadow:old:name" IS '_shadow: the old name of title';

/* No trigger may change a row after the temporary one has seen it. */
DO /* framework:helper */ $body$
DECLARE
  late text;
BEGIN
  SELECT string_agg(format('%I on %s', tgname, tgrelid::regclass), ', ') INTO late FROM pg_trigger
  WHERE tgrelid = ANY ('"public"."places"'::regclass || ARRAY(SELECT relid FROM pg_partition_tree('"public"."places"')))
    AND tgtype & 3 = 3 AND tgtype & 20 <> 0 AND tgenabled <> 'D'
    AND tgname > '~_shadow:' AND tgname !~ '^~_shadow:';
  IF late IS NOT NULL THEN
    RAISE object_not_in_prerequisite_state USING MESSAGE = 'a trigger would fire after that of the online change: ' || late,
      HINT = 'Give it a name that sorts before "~".';
  END IF;
END
$body$;

CREATE OR REPLACE FUNCTION "public"."_shadow:~old:places"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:old:name" := NEW."name";
  RETURN NEW;
END
$body$;

CREATE TRIGGER "~_shadow:~old:places" BEFORE INSERT OR UPDATE ON "public"."places"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:~old:places"();

ALTER TABLE "public"."places" ENABLE ALWAYS TRIGGER "~_shadow:~old:places";

/* No trigger may change a row after the temporary one has seen it. */
DO /* framework:helper */ $body$
DECLARE
  late text;
BEGIN
  SELECT string_agg(format('%I on %s', tgname, tgrelid::regclass), ', ') INTO late FROM pg_trigger
  WHERE tgrelid = ANY ('"public"."towns"'::regclass || ARRAY(SELECT relid FROM pg_partition_tree('"public"."towns"')))
    AND tgtype & 3 = 3 AND tgtype & 20 <> 0 AND tgenabled <> 'D'
    AND tgname > '~_shadow:' AND tgname !~ '^~_shadow:';
  IF late IS NOT NULL THEN
    RAISE object_not_in_prerequisite_state USING MESSAGE = 'a trigger would fire after that of the online change: ' || late,
      HINT = 'Give it a name that sorts before "~".';
  END IF;
END
$body$;

CREATE OR REPLACE FUNCTION "public"."_shadow:~old:towns"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  NEW."_shadow:old:name" := NEW."name";
  RETURN NEW;
END
$body$;

CREATE TRIGGER "~_shadow:~old:towns" BEFORE INSERT OR UPDATE ON "public"."towns"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:~old:towns"();

ALTER TABLE "public"."towns" ENABLE ALWAYS TRIGGER "~_shadow:~old:towns";

-- (the check of routines)

COMMIT;

UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."places"
SET "_shadow:old:name" = "name"
WHERE num_nulls("_shadow:old:name") > num_nulls("name");

ANALYZE "public"."places" ("_shadow:old:name");

ANALYZE "public"."towns" ("_shadow:old:name");
-- 003_rename_column_places_name_to_places_title
LOCK /* framework:brief */ TABLE "public"."places" IN ACCESS EXCLUSIVE MODE;

DROP TRIGGER IF EXISTS "~_shadow:~old:places" ON "public"."places";

DROP FUNCTION IF EXISTS "public"."_shadow:~old:places"();

DROP TRIGGER IF EXISTS "~_shadow:~old:towns" ON "public"."towns";

DROP FUNCTION IF EXISTS "public"."_shadow:~old:towns"();

ALTER TABLE "public"."places" RENAME COLUMN "name" TO "title";

/* The old application keeps this name until the contract. */
ALTER TABLE "public"."places" RENAME COLUMN "_shadow:old:name" TO "name";

/* Before all other triggers, what was written to either name goes to both. */
CREATE OR REPLACE FUNCTION "public"."_shadow:old:places"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  IF record_image_ne(ROW(NEW."name"), ROW(OLD."name")) THEN
    IF record_image_ne(ROW(NEW."name"), ROW(NEW."title")) THEN
      IF record_image_ne(ROW(NEW."title"), ROW(OLD."title")) THEN
        RAISE data_exception USING MESSAGE = 'places.name is the old name of title, and was given another value';
      END IF;
      NEW."title" := NEW."name";
    END IF;
  ELSIF TG_OP = 'INSERT' OR record_image_ne(ROW(NEW."title"), ROW(OLD."title")) THEN
    NEW."name" := NEW."title";
  END IF;
  PERFORM set_config('framework.new_82a3537f_' || pg_trigger_depth(), ROW(NEW."title")::text, true);
  RETURN NEW;
END
$body$;

CREATE TRIGGER "!_shadow:old:places" BEFORE INSERT OR UPDATE ON "public"."places"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:old:places"();

ALTER TABLE "public"."places" ENABLE ALWAYS TRIGGER "!_shadow:old:places";

/* After all others, so does what those have set. */
/* No trigger may change a row after the temporary one has seen it. */
DO /* framework:helper */ $body$
DECLARE
  late text;
BEGIN
  SELECT string_agg(format('%I on %s', tgname, tgrelid::regclass), ', ') INTO late FROM pg_trigger
  WHERE tgrelid = ANY ('"public"."places"'::regclass || ARRAY(SELECT relid FROM pg_partition_tree('"public"."places"')))
    AND tgtype & 3 = 3 AND tgtype & 20 <> 0 AND tgenabled <> 'D'
    AND tgname > '~_shadow:' AND tgname !~ '^~_shadow:';
  IF late IS NOT NULL THEN
    RAISE object_not_in_prerequisite_state USING MESSAGE = 'a trigger would fire after that of the online change: ' || late,
      HINT = 'Give it a name that sorts before "~".';
  END IF;
END
$body$;

CREATE OR REPLACE FUNCTION "public"."_shadow:~old:places"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  IF record_image_ne(ROW(NEW."name"), ROW(NEW."title")) THEN
    IF ROW(NEW."title")::text <> current_setting('framework.new_82a3537f_' || pg_trigger_depth()) THEN
      NEW."name" := NEW."title";
    ELSE
      NEW."title" := NEW."name";
    END IF;
  END IF;
  RETURN NEW;
END
$body$;

CREATE TRIGGER "~_shadow:~old:places" BEFORE INSERT OR UPDATE ON "public"."places"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:~old:places"();

ALTER TABLE "public"."places" ENABLE ALWAYS TRIGGER "~_shadow:~old:places";

/* Before all other triggers, what was written to either name goes to both. */
CREATE OR REPLACE FUNCTION "public"."_shadow:old:towns"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  IF record_image_ne(ROW(NEW."name"), ROW(OLD."name")) THEN
    IF record_image_ne(ROW(NEW."name"), ROW(NEW."title")) THEN
      IF record_image_ne(ROW(NEW."title"), ROW(OLD."title")) THEN
        RAISE data_exception USING MESSAGE = 'towns.name is the old name of title, and was given another value';
      END IF;
      NEW."title" := NEW."name";
    END IF;
  ELSIF TG_OP = 'INSERT' OR record_image_ne(ROW(NEW."title"), ROW(OLD."title")) THEN
    NEW."name" := NEW."title";
  END IF;
  PERFORM set_config('framework.new_82a3537f_' || pg_trigger_depth(), ROW(NEW."title")::text, true);
  RETURN NEW;
END
$body$;

CREATE TRIGGER "!_shadow:old:towns" BEFORE INSERT OR UPDATE ON "public"."towns"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:old:towns"();

ALTER TABLE "public"."towns" ENABLE ALWAYS TRIGGER "!_shadow:old:towns";

/* After all others, so does what those have set. */
/* No trigger may change a row after the temporary one has seen it. */
DO /* framework:helper */ $body$
DECLARE
  late text;
BEGIN
  SELECT string_agg(format('%I on %s', tgname, tgrelid::regclass), ', ') INTO late FROM pg_trigger
  WHERE tgrelid = ANY ('"public"."towns"'::regclass || ARRAY(SELECT relid FROM pg_partition_tree('"public"."towns"')))
    AND tgtype & 3 = 3 AND tgtype & 20 <> 0 AND tgenabled <> 'D'
    AND tgname > '~_shadow:' AND tgname !~ '^~_shadow:';
  IF late IS NOT NULL THEN
    RAISE object_not_in_prerequisite_state USING MESSAGE = 'a trigger would fire after that of the online change: ' || late,
      HINT = 'Give it a name that sorts before "~".';
  END IF;
END
$body$;

CREATE OR REPLACE FUNCTION "public"."_shadow:~old:towns"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  IF record_image_ne(ROW(NEW."name"), ROW(NEW."title")) THEN
    IF ROW(NEW."title")::text <> current_setting('framework.new_82a3537f_' || pg_trigger_depth()) THEN
      NEW."name" := NEW."title";
    ELSE
      NEW."title" := NEW."name";
    END IF;
  END IF;
  RETURN NEW;
END
$body$;

CREATE TRIGGER "~_shadow:~old:towns" BEFORE INSERT OR UPDATE ON "public"."towns"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:~old:towns"();

ALTER TABLE "public"."towns" ENABLE ALWAYS TRIGGER "~_shadow:~old:towns";

/* framework:data */

/* Each old name is marked as such, and gets the grants of the new one. */
DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN
    WITH RECURSIVE bridged (relation, old_name, new_name) AS (
      VALUES ('"public"."places"'::regclass, 'name'::name, 'title'::name)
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
      VALUES ('"public"."places"'::regclass, 'name'::name, 'title'::name)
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
-- 004_rename_column_places_name_to_places_title_contract
LOCK /* framework:brief */ TABLE "public"."places", "public"."towns" IN ACCESS EXCLUSIVE MODE;

/* The two names hold the same values only if these triggers were never off. */
DO /* framework:helper */ $body$
DECLARE
  commands text;
BEGIN
  SELECT string_agg(format('ALTER TABLE %s ENABLE ALWAYS TRIGGER %I;', relation, name), E'\n') INTO commands
  FROM (VALUES ('"public"."places"'::regclass, '!_shadow:old:places'::name),
    ('"public"."places"'::regclass, '~_shadow:~old:places'::name),
    ('"public"."towns"'::regclass, '!_shadow:old:towns'::name),
    ('"public"."towns"'::regclass, '~_shadow:~old:towns'::name)) AS made (root, name),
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
      VALUES ('"public"."places"'::regclass, 'name'::name, 'title'::name)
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

DROP TRIGGER IF EXISTS "!_shadow:old:places" ON "public"."places";

DROP FUNCTION IF EXISTS "public"."_shadow:old:places"();

DROP TRIGGER IF EXISTS "~_shadow:~old:places" ON "public"."places";

DROP FUNCTION IF EXISTS "public"."_shadow:~old:places"();

ALTER TABLE "public"."places" RENAME COLUMN "name" TO "_shadow:old:name";

DROP TRIGGER IF EXISTS "!_shadow:old:towns" ON "public"."towns";

DROP FUNCTION IF EXISTS "public"."_shadow:old:towns"();

DROP TRIGGER IF EXISTS "~_shadow:~old:towns" ON "public"."towns";

DROP FUNCTION IF EXISTS "public"."_shadow:~old:towns"();

ALTER TABLE "public"."places" DROP COLUMN IF EXISTS "_shadow:old:name";
