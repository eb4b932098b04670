-- 004_rename_column_items_cost_to_items_price_contract
BEGIN;

LOCK /* framework:brief */ TABLE "public"."items" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."items" ADD COLUMN "_shadow:old:cost" INTEGER;

COMMENT ON COLUMN "public"."items"."_shadow:old:cost" IS '_shadow: the old name of price';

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
  NEW."_shadow:old:cost" := NEW."price";
  RETURN NEW;
END
$body$;

CREATE TRIGGER "~_shadow:~old:items" BEFORE INSERT OR UPDATE ON "public"."items"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:~old:items"();

ALTER TABLE "public"."items" ENABLE ALWAYS TRIGGER "~_shadow:~old:items";

COMMIT;

UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."items"
SET "_shadow:old:cost" = "price"
WHERE num_nulls("_shadow:old:cost") > num_nulls("price");

ANALYZE "public"."items" ("_shadow:old:cost");

BEGIN;

LOCK /* framework:brief */ TABLE "public"."items" IN ACCESS EXCLUSIVE MODE;

DROP TRIGGER IF EXISTS "~_shadow:~old:items" ON "public"."items";

DROP FUNCTION IF EXISTS "public"."_shadow:~old:items"();

/* The old application keeps this name until the contract. */
ALTER TABLE "public"."items" RENAME COLUMN "_shadow:old:cost" TO "cost";

/* Before all other triggers, what was written to either name goes to both. */
CREATE OR REPLACE FUNCTION "public"."_shadow:old:items"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  IF record_image_ne(ROW(NEW."cost"), ROW(OLD."cost")) THEN
    IF record_image_ne(ROW(NEW."cost"), ROW(NEW."price")) THEN
      IF record_image_ne(ROW(NEW."price"), ROW(OLD."price")) THEN
        RAISE data_exception USING MESSAGE = 'items.cost is the old name of price, and was given another value';
      END IF;
      NEW."price" := NEW."cost";
    END IF;
  ELSIF TG_OP = 'INSERT' OR record_image_ne(ROW(NEW."price"), ROW(OLD."price")) THEN
    NEW."cost" := NEW."price";
  END IF;
  PERFORM set_config('framework.new_9f82f7b3_' || pg_trigger_depth(), ROW(NEW."price")::text, true);
  RETURN NEW;
END
$body$;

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

CREATE OR REPLACE FUNCTION "public"."_shadow:~old:items"() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
  IF record_image_ne(ROW(NEW."cost"), ROW(NEW."price")) THEN
    IF ROW(NEW."price")::text <> current_setting('framework.new_9f82f7b3_' || pg_trigger_depth()) THEN
      NEW."cost" := NEW."price";
    ELSE
      NEW."price" := NEW."cost";
    END IF;
  END IF;
  RETURN NEW;
END
$body$;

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
      VALUES ('"public"."items"'::regclass, 'cost'::name, 'price'::name)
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
      VALUES ('"public"."items"'::regclass, 'cost'::name, 'price'::name)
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
-- 003_rename_column_items_cost_to_items_price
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
      VALUES ('"public"."items"'::regclass, 'cost'::name, 'price'::name)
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

ALTER TABLE "public"."items" RENAME COLUMN "cost" TO "_shadow:old:cost";

ALTER TABLE "public"."items" RENAME COLUMN "price" TO "cost";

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
  NEW."_shadow:old:cost" := NEW."cost";
  RETURN NEW;
END
$body$;

CREATE TRIGGER "~_shadow:~old:items" BEFORE INSERT OR UPDATE ON "public"."items"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:~old:items"();

ALTER TABLE "public"."items" ENABLE ALWAYS TRIGGER "~_shadow:~old:items";
-- 002_rename_column_items_cost_to_items_price_add_old_names
LOCK /* framework:brief */ TABLE "public"."items" IN ACCESS EXCLUSIVE MODE;

DROP TRIGGER IF EXISTS "~_shadow:~old:items" ON "public"."items";

DROP FUNCTION IF EXISTS "public"."_shadow:~old:items"();

ALTER TABLE "public"."items" DROP COLUMN IF EXISTS "_shadow:old:cost";
