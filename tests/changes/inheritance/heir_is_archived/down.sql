ALTER TABLE "public"."_deleted:towns" RENAME TO "towns";

ALTER TABLE "public"."towns" ALTER COLUMN "id" SET DEFAULT (nextval('"public"."places_id_seq"'::regclass));

/* towns is copied into a new table, and nothing may be lost with the old one. */
DO /* framework:helper */ $body$
DECLARE
  others text;
BEGIN
  SELECT string_agg(DISTINCT pg_describe_object(classid, objid, 0), ', ') INTO others
  FROM pg_depend WHERE refclassid = 'pg_class'::regclass AND deptype = 'a'
    AND refobjid IN (SELECT relid FROM pg_partition_tree('"public"."towns"') UNION SELECT '"public"."towns"'::regclass)
    AND CASE classid WHEN 'pg_attrdef'::regclass THEN false
      WHEN 'pg_class'::regclass
        THEN objid IN (SELECT oid FROM pg_class WHERE relkind IN ('i', 'I', 'f'))
      WHEN 'pg_constraint'::regclass
        THEN objid IN (SELECT oid FROM pg_constraint WHERE contype <> 'n')
      ELSE true END;
  IF others IS NOT NULL THEN
    RAISE dependent_objects_still_exist USING MESSAGE = 'copying towns would drop ' || others,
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
    FROM pg_constraint WHERE conrelid = '"public"."towns"'::regclass AND contype = 'n'
  LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

ALTER TABLE "public"."towns" RENAME TO "_replaced:towns";

CREATE TABLE "public"."towns" (
  "mayor" VARCHAR(255)
) INHERITS ("public"."places");

/* The new table takes over the rows, and then the grants, comments and sequences. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT format('COMMENT ON TABLE %s IS %L', '"public"."towns"', obj_description(c.oid, 'pg_class'))
    FROM pg_class AS c
    WHERE c.oid = to_regclass('"public"."_replaced:towns"'));
  commands := commands || ARRAY(SELECT format('COMMENT ON COLUMN %s.%I IS %L', '"public"."towns"', attname, said)
    FROM pg_class AS c JOIN pg_attribute ON attrelid = c.oid, col_description(c.oid, attnum) AS said
    WHERE c.oid = to_regclass('"public"."_replaced:towns"') AND attnum > 0 AND NOT attisdropped AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT format('ALTER TABLE %s REPLICA IDENTITY %s', '"public"."towns"',
      CASE relreplident WHEN 'f' THEN 'FULL' ELSE 'NOTHING' END)
    FROM pg_class AS c
    WHERE c.oid = to_regclass('"public"."_replaced:towns"') AND relreplident IN ('f', 'n'));
  commands := commands || ARRAY(SELECT format('ALTER TABLE %s ALTER %I SET %s', 'ONLY "public"."towns"', attname, setting)
    FROM pg_class AS c JOIN pg_attribute AS a ON attrelid = c.oid JOIN pg_type AS t ON t.oid = atttypid,
      unnest(ARRAY['STATISTICS ' || nullif(attstattarget, -1),
        '(' || array_to_string(attoptions, ', ') || ')',
        'STORAGE ' || CASE nullif(attstorage, typstorage) WHEN 'p' THEN 'PLAIN' WHEN 'm' THEN 'MAIN'
          WHEN 'e' THEN 'EXTERNAL' WHEN 'x' THEN 'EXTENDED' END,
        'COMPRESSION ' || CASE to_jsonb(a) ->> 'attcompression' WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END
      ]) AS setting
    WHERE c.oid = to_regclass('"public"."_replaced:towns"') AND attnum > 0 AND NOT attisdropped AND setting IS NOT NULL);
  commands := commands || ARRAY(SELECT format(command, '"public"."towns"')
    FROM pg_class AS c, unnest(ARRAY[
      CASE WHEN relrowsecurity THEN 'ALTER TABLE %s ENABLE ROW LEVEL SECURITY' END,
      CASE WHEN relforcerowsecurity THEN 'ALTER TABLE %s FORCE ROW LEVEL SECURITY' END]) AS command
    WHERE c.oid = to_regclass('"public"."_replaced:towns"') AND command IS NOT NULL);
  commands := commands || ARRAY(SELECT format('REVOKE ALL ON %s FROM %s', 'TABLE "public"."towns"', who)
    FROM pg_class AS c, (SELECT CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END
      FROM pg_default_acl, aclexplode(defaclacl) AS g
      UNION VALUES ('PUBLIC'), ('CURRENT_USER')) AS given (who)
    WHERE c.oid = to_regclass('"public"."_replaced:towns"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('GRANT %s ON %s TO %s%s', g.privilege_type, 'TABLE "public"."towns"',
      CASE g.grantee WHEN c.relowner THEN 'CURRENT_USER' WHEN 0 THEN 'PUBLIC'
        ELSE g.grantee::regrole::text END, CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_class AS c, aclexplode(coalesce(c.relacl, acldefault('r', c.relowner))) AS g
    WHERE c.oid = to_regclass('"public"."_replaced:towns"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('ALTER %s OWNER TO %s', 'TABLE "public"."towns"', c.relowner::regrole)
    FROM pg_class AS c
    WHERE c.oid = to_regclass('"public"."_replaced:towns"'));
  commands := commands || ARRAY(SELECT format('GRANT %s (%I) ON %s TO %s%s', g.privilege_type, attname, '"public"."towns"',
      CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END,
      CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_class AS c JOIN pg_attribute ON attrelid = c.oid, aclexplode(attacl) AS g
    WHERE c.oid = to_regclass('"public"."_replaced:towns"') AND attnum > 0 AND NOT attisdropped);
  commands := commands || ARRAY(SELECT format('ALTER SEQUENCE %s OWNED BY %s.%I', s.oid::regclass, '"public"."towns"', attname)
    FROM pg_class AS c JOIN pg_depend ON refclassid = c.tableoid AND refobjid = c.oid
      JOIN pg_class AS s ON classid = s.tableoid AND objid = s.oid
      JOIN pg_attribute ON (attrelid, attnum) = (refobjid, refobjsubid)
    WHERE c.oid = to_regclass('"public"."_replaced:towns"') AND s.relkind = 'S' AND deptype = 'a');
  PERFORM set_config('framework.replaced_table', commands::text, true);
END
$body$;

ALTER TABLE "public"."_replaced:towns" NO FORCE ROW LEVEL SECURITY;

INSERT INTO "public"."towns" ("id", "name", "size", "mayor") OVERRIDING SYSTEM VALUE
SELECT "id", "name", "size", "mayor" FROM "public"."_replaced:towns";

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.replaced_table', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

DROP TABLE "public"."_replaced:towns";

ALTER TABLE "public"."towns" ADD CONSTRAINT "towns_pkey" PRIMARY KEY ("id");

CREATE INDEX "idx_towns_size" ON "public"."towns" ("size");
