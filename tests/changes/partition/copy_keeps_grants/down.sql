/* Some objects are dropped and made again. Remember their grants, comments and the like. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'CONSTRAINT "events_pkey" ON "public"."events"', said)
    FROM pg_constraint AS c, obj_description(c.oid, 'pg_constraint') AS said
    WHERE conrelid = to_regclass('"public"."events"') AND conname = 'events_pkey' AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT command
    FROM pg_class AS c JOIN pg_index ON indexrelid = c.oid, unnest(ARRAY[
      'COMMENT ON INDEX ' || '"public"."events_pkey"' || ' IS ' || quote_literal(obj_description(c.oid, 'pg_class')),
      'ALTER INDEX ' || '"public"."events_pkey"' || ' SET (' || array_to_string(c.reloptions, ', ') || ')',
      CASE WHEN indisclustered THEN 'ALTER TABLE "public"."events" CLUSTER ON "events_pkey"' END]) AS command
    WHERE c.oid = to_regclass('"public"."events_pkey"') AND command IS NOT NULL);
  PERFORM set_config('framework.attachments', commands::text, true);
END
$body$;

/* A key that goes may be the replica identity, which a published table cannot do without. */
DO /* framework:helper */ $body$
DECLARE
  part record;
  commands text[] := '{}';
BEGIN
  FOR part IN SELECT c.oid::regclass AS name, new_name,
      CASE relreplident WHEN 'i' THEN if_chosen ELSE if_primary END AS identity,
      EXISTS (SELECT FROM pg_publication_tables JOIN pg_publication USING (pubname)
        WHERE (pubupdate OR pubdelete) AND tablename = c.relname
          AND schemaname = (SELECT nspname FROM pg_namespace WHERE oid = c.relnamespace)) AS is_published
    FROM (VALUES ('"public"."events_pkey"', '"public"."events"', 'USING INDEX "events_pkey"', 'DEFAULT')) AS key (old, new_name, if_chosen, if_primary),
      pg_index JOIN pg_class AS c ON c.oid = indrelid
    WHERE indexrelid = to_regclass(old) AND indexrelid = pg_get_replica_identity_index(c.oid)
  LOOP
    IF part.is_published AND part.identity IS NULL THEN
      RAISE dependent_objects_still_exist USING
        MESSAGE = format('%s is published, and would lose its replica identity', part.name),
        HINT = 'Give it another first, with ALTER TABLE and REPLICA IDENTITY.';
    ELSIF part.is_published THEN
      EXECUTE format('ALTER TABLE %s REPLICA IDENTITY FULL', part.name);
    END IF;
    commands := commands || format('ALTER TABLE %s REPLICA IDENTITY %s', part.new_name,
      coalesce(part.identity, 'DEFAULT'));
  END LOOP;
  PERFORM set_config('framework.replica_identity', commands::text, true);
END
$body$;

ALTER TABLE "public"."events" DROP CONSTRAINT IF EXISTS "events_pkey";

/* events is copied into a new table, and nothing may be lost with the old one. */
DO /* framework:helper */ $body$
DECLARE
  others text;
BEGIN
  SELECT string_agg(DISTINCT pg_describe_object(classid, objid, 0), ', ') INTO others
  FROM pg_depend WHERE refclassid = 'pg_class'::regclass AND deptype = 'a'
    AND refobjid IN (SELECT relid FROM pg_partition_tree('"public"."events"') UNION SELECT '"public"."events"'::regclass)
    AND CASE classid WHEN 'pg_attrdef'::regclass THEN false
      WHEN 'pg_class'::regclass
        THEN objid IN (SELECT oid FROM pg_class WHERE relkind IN ('i', 'I', 'f'))
      WHEN 'pg_constraint'::regclass
        THEN objid IN (SELECT oid FROM pg_constraint WHERE contype <> 'n')
      ELSE true END;
  IF others IS NOT NULL THEN
    RAISE dependent_objects_still_exist USING MESSAGE = 'copying events would drop ' || others,
      HINT = 'Declare that, or drop it in up.pre.sql and make it again in up.post.sql.';
  END IF;
END
$body$;

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT format('ALTER TABLE %s RENAME CONSTRAINT %I TO %I',
      conrelid::regclass, conname, '_replaced:' || oid)
    FROM pg_constraint WHERE conrelid = '"public"."events"'::regclass AND contype = 'n'
  LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

ALTER TABLE "public"."events" RENAME TO "_replaced:events";

CREATE TABLE "public"."events" (
  "id" INTEGER NOT NULL DEFAULT (nextval('"public"."events_id_seq"'::regclass)),
  "day" DATE NOT NULL,
  "size" INTEGER
);

/* The new table takes over the rows, and then the grants, comments and sequences. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT format('COMMENT ON TABLE %s IS %L', '"public"."events"', obj_description(c.oid, 'pg_class'))
    FROM pg_class AS c
    WHERE c.oid = to_regclass('"public"."_replaced:events"'));
  commands := commands || ARRAY(SELECT format('COMMENT ON COLUMN %s.%I IS %L', '"public"."events"', attname, said)
    FROM pg_class AS c JOIN pg_attribute ON attrelid = c.oid, col_description(c.oid, attnum) AS said
    WHERE c.oid = to_regclass('"public"."_replaced:events"') AND attnum > 0 AND NOT attisdropped AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT format('ALTER TABLE %s REPLICA IDENTITY %s', '"public"."events"',
      CASE relreplident WHEN 'f' THEN 'FULL' ELSE 'NOTHING' END)
    FROM pg_class AS c
    WHERE c.oid = to_regclass('"public"."_replaced:events"') AND relreplident IN ('f', 'n'));
  commands := commands || ARRAY(SELECT format('ALTER TABLE %s ALTER %I SET %s', 'ONLY "public"."events"', attname, setting)
    FROM pg_class AS c JOIN pg_attribute AS a ON attrelid = c.oid JOIN pg_type AS t ON t.oid = atttypid,
      unnest(ARRAY['STATISTICS ' || nullif(attstattarget, -1),
        '(' || array_to_string(attoptions, ', ') || ')',
        'STORAGE ' || CASE nullif(attstorage, typstorage) WHEN 'p' THEN 'PLAIN' WHEN 'm' THEN 'MAIN'
          WHEN 'e' THEN 'EXTERNAL' WHEN 'x' THEN 'EXTENDED' END,
        'COMPRESSION ' || CASE to_jsonb(a) ->> 'attcompression' WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END
      ]) AS setting
    WHERE c.oid = to_regclass('"public"."_replaced:events"') AND attnum > 0 AND NOT attisdropped AND setting IS NOT NULL);
  commands := commands || ARRAY(SELECT format(command, '"public"."events"')
    FROM pg_class AS c, unnest(ARRAY[
      CASE WHEN relrowsecurity THEN 'ALTER TABLE %s ENABLE ROW LEVEL SECURITY' END,
      CASE WHEN relforcerowsecurity THEN 'ALTER TABLE %s FORCE ROW LEVEL SECURITY' END]) AS command
    WHERE c.oid = to_regclass('"public"."_replaced:events"') AND command IS NOT NULL);
  commands := commands || ARRAY(SELECT format('REVOKE ALL ON %s FROM %s', 'TABLE "public"."events"', who)
    FROM pg_class AS c, (SELECT CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END
      FROM pg_default_acl, aclexplode(defaclacl) AS g
      UNION VALUES ('PUBLIC'), ('CURRENT_USER')) AS given (who)
    WHERE c.oid = to_regclass('"public"."_replaced:events"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('GRANT %s ON %s TO %s%s', g.privilege_type, 'TABLE "public"."events"',
      CASE g.grantee WHEN c.relowner THEN 'CURRENT_USER' WHEN 0 THEN 'PUBLIC'
        ELSE g.grantee::regrole::text END, CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_class AS c, aclexplode(coalesce(c.relacl, acldefault('r', c.relowner))) AS g
    WHERE c.oid = to_regclass('"public"."_replaced:events"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('ALTER %s OWNER TO %s', 'TABLE "public"."events"', c.relowner::regrole)
    FROM pg_class AS c
    WHERE c.oid = to_regclass('"public"."_replaced:events"'));
  commands := commands || ARRAY(SELECT format('GRANT %s (%I) ON %s TO %s%s', g.privilege_type, attname, '"public"."events"',
      CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END,
      CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_class AS c JOIN pg_attribute ON attrelid = c.oid, aclexplode(attacl) AS g
    WHERE c.oid = to_regclass('"public"."_replaced:events"') AND attnum > 0 AND NOT attisdropped);
  commands := commands || ARRAY(SELECT format('ALTER SEQUENCE %s OWNED BY %s.%I', s.oid::regclass, '"public"."events"', attname)
    FROM pg_class AS c JOIN pg_depend ON refclassid = c.tableoid AND refobjid = c.oid
      JOIN pg_class AS s ON classid = s.tableoid AND objid = s.oid
      JOIN pg_attribute ON (attrelid, attnum) = (refobjid, refobjsubid)
    WHERE c.oid = to_regclass('"public"."_replaced:events"') AND s.relkind = 'S' AND deptype = 'a');
  PERFORM set_config('framework.replaced_table', commands::text, true);
END
$body$;

ALTER TABLE "public"."_replaced:events" NO FORCE ROW LEVEL SECURITY;

INSERT INTO "public"."events" ("id", "day", "size") OVERRIDING SYSTEM VALUE
SELECT "id", "day", "size" FROM "public"."_replaced:events";

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.replaced_table', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

DROP TABLE "public"."_replaced:events";

ALTER TABLE "public"."events" ADD CONSTRAINT "events_pkey" PRIMARY KEY ("id", "day");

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

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.replica_identity', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;
