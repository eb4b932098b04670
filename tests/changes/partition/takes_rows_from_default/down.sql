/* Rows of events that belong in another partition afterwards are set aside. */
DO /* framework:helper */ $body$
#variable_conflict use_column
DECLARE
  tables regclass[] := ARRAY(SELECT relid FROM unnest(ARRAY['"public"."events"']::regclass[]) AS id,
    LATERAL (SELECT relid FROM pg_partition_tree(id) UNION VALUES (id)
      UNION SELECT relid FROM pg_partition_ancestors(id)) AS family);
  first text;
  later text;
  commands text[] := '{}';
  is_needed boolean := false;
BEGIN
  is_needed := is_needed OR row_security_active('"public"."events_y2"');
  IF NOT is_needed THEN
    is_needed := EXISTS (SELECT FROM "public"."events_y2");
  END IF;
  IF NOT is_needed THEN RETURN; END IF;
  LOCK TABLE "public"."events" IN ACCESS EXCLUSIVE MODE;
  CREATE UNLOGGED TABLE "public"."_moving:events" AS SELECT (NULL::"public"."events").* WITH NO DATA;
  FOR first, later IN
    SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname),
      concat(lifting, format('ALTER TABLE %1$s ADD CONSTRAINT %2$I %3$s; '
        || 'COMMENT ON CONSTRAINT %2$I ON %1$s IS %4$L;', conrelid::regclass, conname,
        pg_get_constraintdef(oid), obj_description(oid, 'pg_constraint')), forcing)
    FROM pg_constraint, LATERAL (SELECT
        string_agg(format('ALTER TABLE IF EXISTS %s NO FORCE ROW LEVEL SECURITY;', id), ''),
        string_agg(format('ALTER TABLE IF EXISTS %s FORCE ROW LEVEL SECURITY;', id), '')
      FROM pg_class AS c, CAST(c.oid AS regclass) AS id WHERE relforcerowsecurity
        AND (id = ANY (tables) OR id = conrelid
          OR id IN (SELECT relid FROM pg_partition_tree(conrelid)))
    ) AS security (lifting, forcing)
    WHERE confrelid = ANY (tables) AND conparentid = 0
  LOOP
    EXECUTE first;
    PERFORM set_config('framework.regrouped_keys',
      concat(current_setting('framework.regrouped_keys', true), later), true);
  END LOOP;
  FOR first, later IN
    SELECT format('SET CONSTRAINTS %s.%I IMMEDIATE', connamespace::regnamespace, conname),
      format('SET CONSTRAINTS %s.%I DEFERRED', connamespace::regnamespace, conname)
    FROM pg_constraint WHERE condeferred AND conrelid = ANY (tables)
    UNION ALL SELECT format('ALTER TABLE ONLY %s DISABLE %s %I', id, word, name),
      format('ALTER TABLE ONLY %s ENABLE %s %s %I', id,
        CASE state WHEN 'A' THEN 'ALWAYS' WHEN 'R' THEN 'REPLICA' END, word, name)
    FROM (SELECT 'TRIGGER', tgname, tgrelid::regclass, tgenabled FROM pg_trigger
        WHERE NOT tgisinternal OR tgfoid > 16383
      UNION ALL SELECT 'RULE', rulename, ev_class, ev_enabled FROM pg_rewrite
    ) AS hook (word, name, id, state) WHERE id = ANY (tables) AND state <> 'D'
    UNION ALL SELECT format('ALTER TABLE %s NO FORCE ROW LEVEL SECURITY', oid::regclass),
      format('ALTER TABLE %s FORCE ROW LEVEL SECURITY', oid::regclass)
    FROM pg_class WHERE oid = ANY (tables) AND relforcerowsecurity
    UNION ALL SELECT format('ALTER TABLE %s REPLICA IDENTITY FULL', oid::regclass),
      format('ALTER TABLE %s REPLICA IDENTITY %s', oid::regclass,
        CASE relreplident WHEN 'n' THEN 'NOTHING' ELSE 'DEFAULT' END)
    FROM pg_class AS c WHERE oid = ANY (tables) AND relreplident IN ('d', 'n')
      AND pg_get_replica_identity_index(oid) IS NULL AND EXISTS (TABLE pg_publication)
  LOOP
    EXECUTE first;
    commands := later || commands;
  END LOOP;
  INSERT INTO "public"."_moving:events" ("id", "day", "size") SELECT "id", "day", "size" FROM "public"."events_y2";
  FOREACH later IN ARRAY commands LOOP EXECUTE later; END LOOP;
END
$body$;

ALTER TABLE "public"."events" DETACH PARTITION "public"."events_y2";

/* The rows that were set aside go to their partitions. One that has none stops this. */
DO /* framework:helper */ $body$
#variable_conflict use_column
DECLARE
  tables regclass[] := ARRAY(SELECT relid FROM unnest(ARRAY['"public"."events"']::regclass[]) AS id,
    LATERAL (SELECT relid FROM pg_partition_tree(id) UNION VALUES (id)
      UNION SELECT relid FROM pg_partition_ancestors(id)) AS family);
  first text;
  later text;
  commands text[] := '{}';
BEGIN
  IF to_regclass('"public"."_moving:events"') IS NULL THEN RETURN; END IF;
  FOR first, later IN
    SELECT format('SET CONSTRAINTS %s.%I IMMEDIATE', connamespace::regnamespace, conname),
      format('SET CONSTRAINTS %s.%I DEFERRED', connamespace::regnamespace, conname)
    FROM pg_constraint WHERE condeferred AND conrelid = ANY (tables)
    UNION ALL SELECT format('ALTER TABLE ONLY %s DISABLE %s %I', id, word, name),
      format('ALTER TABLE ONLY %s ENABLE %s %s %I', id,
        CASE state WHEN 'A' THEN 'ALWAYS' WHEN 'R' THEN 'REPLICA' END, word, name)
    FROM (SELECT 'TRIGGER', tgname, tgrelid::regclass, tgenabled FROM pg_trigger
        WHERE NOT tgisinternal OR tgfoid > 16383
      UNION ALL SELECT 'RULE', rulename, ev_class, ev_enabled FROM pg_rewrite
    ) AS hook (word, name, id, state) WHERE id = ANY (tables) AND state <> 'D'
    UNION ALL SELECT format('ALTER TABLE %s NO FORCE ROW LEVEL SECURITY', oid::regclass),
      format('ALTER TABLE %s FORCE ROW LEVEL SECURITY', oid::regclass)
    FROM pg_class WHERE oid = ANY (tables) AND relforcerowsecurity
    UNION ALL SELECT format('ALTER TABLE %s REPLICA IDENTITY FULL', oid::regclass),
      format('ALTER TABLE %s REPLICA IDENTITY %s', oid::regclass,
        CASE relreplident WHEN 'n' THEN 'NOTHING' ELSE 'DEFAULT' END)
    FROM pg_class AS c WHERE oid = ANY (tables) AND relreplident IN ('d', 'n')
      AND pg_get_replica_identity_index(oid) IS NULL AND EXISTS (TABLE pg_publication)
  LOOP
    EXECUTE first;
    commands := later || commands;
  END LOOP;
  INSERT INTO "public"."events" ("id", "day", "size") OVERRIDING SYSTEM VALUE
  SELECT "id", "day", "size" FROM "public"."_moving:events";
  FOREACH later IN ARRAY commands LOOP EXECUTE later; END LOOP;
  DROP TABLE "public"."_moving:events";
END
$body$;

DO /* framework:helper */ $body$
BEGIN
  EXECUTE coalesce(current_setting('framework.regrouped_keys', true), '');
  PERFORM set_config('framework.regrouped_keys', '', true);
END
$body$;

DROP TABLE IF EXISTS "public"."events_y2";
