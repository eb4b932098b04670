/* Some objects are dropped and made again. Remember their grants, comments and the like. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT format('ALTER TABLE %s SET (%s)', '"public"."totals"', setting)
    FROM pg_class AS c, unnest(c.reloptions) AS setting
    WHERE c.oid = to_regclass('"public"."totals"'));
  commands := commands || ARRAY(SELECT format('ALTER TABLE %s ALTER %I SET DEFAULT %s', '"public"."totals"', attname,
      pg_get_expr(adbin, adrelid))
    FROM pg_class AS c JOIN pg_attribute ON attrelid = c.oid
      JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
    WHERE c.oid = to_regclass('"public"."totals"'));
  commands := commands || ARRAY(SELECT replace(made, format(' %s %s.%I ', word, c.relnamespace::regnamespace, c.relname),
      format(' %s %s ', word, '"public"."totals"'))
    FROM pg_class AS c, LATERAL (
      SELECT 'ON', tgname, pg_get_triggerdef(oid) FROM pg_trigger WHERE tgrelid = c.oid
      UNION ALL SELECT 'TO', rulename, pg_get_ruledef(oid) FROM pg_rewrite
      WHERE ev_class = c.oid AND ev_type <> '1'
      UNION ALL SELECT 'ON', i.relname, pg_get_indexdef(i.oid)
      FROM pg_index JOIN pg_class AS i ON i.oid = indexrelid WHERE indrelid = c.oid
    ) AS part (word, name, made)
    WHERE c.oid = to_regclass('"public"."totals"') AND name <> ALL (ARRAY['idx_totals_total']::name[]));
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'MATERIALIZED VIEW "public"."totals"', said)
    FROM pg_class AS c, obj_description(c.oid, 'pg_class') AS said
    WHERE c.oid = to_regclass('"public"."totals"') AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT format('COMMENT ON ' || what || ' IS %4$L', name, '"public"."totals"', 'public', said)
    FROM pg_class AS c, LATERAL (
      SELECT 'COLUMN %2$s.%1$I', attname, col_description(c.oid, attnum)
      FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0
      UNION ALL SELECT 'TRIGGER %I ON %s', tgname, obj_description(oid, 'pg_trigger')
      FROM pg_trigger WHERE tgrelid = c.oid
      UNION ALL SELECT 'RULE %I ON %s', rulename, obj_description(oid, 'pg_rewrite')
      FROM pg_rewrite WHERE ev_class = c.oid
      UNION ALL SELECT 'INDEX %3$I.%1$I', i.relname, obj_description(i.oid, 'pg_class')
      FROM pg_index JOIN pg_class AS i ON i.oid = indexrelid WHERE indrelid = c.oid
    ) AS part (what, name, said)
    WHERE c.oid = to_regclass('"public"."totals"') AND said IS NOT NULL AND name <> ALL (ARRAY['idx_totals_total']::name[]));
  commands := commands || ARRAY(SELECT format('ALTER TABLE %s CLUSTER ON %I', '"public"."totals"', i.relname)
    FROM pg_class AS c JOIN pg_index ON indrelid = c.oid JOIN pg_class AS i ON i.oid = indexrelid
    WHERE c.oid = to_regclass('"public"."totals"') AND indisclustered AND i.relname <> ALL (ARRAY['idx_totals_total']::name[]));
  commands := commands || ARRAY(SELECT format('ALTER TABLE %s ALTER %I SET %s', '"public"."totals"', attname, setting)
    FROM pg_class AS c JOIN pg_attribute AS a ON attrelid = c.oid JOIN pg_type AS t ON t.oid = atttypid,
      unnest(ARRAY['STATISTICS ' || nullif(attstattarget, -1),
        '(' || array_to_string(attoptions, ', ') || ')',
        'STORAGE ' || CASE nullif(attstorage, typstorage) WHEN 'p' THEN 'PLAIN' WHEN 'm' THEN 'MAIN'
          WHEN 'e' THEN 'EXTERNAL' WHEN 'x' THEN 'EXTENDED' END,
        'COMPRESSION ' || CASE to_jsonb(a) ->> 'attcompression' WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END
      ]) AS setting
    WHERE c.oid = to_regclass('"public"."totals"') AND attnum > 0 AND setting IS NOT NULL);
  commands := commands || ARRAY(SELECT substring(pg_get_statisticsobjdef(s.oid) FROM '^.* FROM ') || '"public"."totals"'
    FROM pg_class AS c JOIN pg_statistic_ext AS s ON stxrelid = c.oid
    WHERE c.oid = to_regclass('"public"."totals"') AND stxname <> ALL (ARRAY[]::name[]));
  commands := commands || ARRAY(SELECT format('REVOKE ALL ON %s FROM %s', 'TABLE "public"."totals"', who)
    FROM pg_class AS c, (SELECT CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END
      FROM pg_default_acl, aclexplode(defaclacl) AS g
      UNION VALUES ('PUBLIC'), ('CURRENT_USER')) AS given (who)
    WHERE c.oid = to_regclass('"public"."totals"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('GRANT %s ON %s TO %s%s', g.privilege_type, 'TABLE "public"."totals"',
      CASE g.grantee WHEN c.relowner THEN 'CURRENT_USER' WHEN 0 THEN 'PUBLIC'
        ELSE g.grantee::regrole::text END, CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_class AS c, aclexplode(coalesce(c.relacl, acldefault('r', c.relowner))) AS g
    WHERE c.oid = to_regclass('"public"."totals"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('ALTER %s OWNER TO %s', 'TABLE "public"."totals"', c.relowner::regrole)
    FROM pg_class AS c
    WHERE c.oid = to_regclass('"public"."totals"'));
  commands := commands || ARRAY(SELECT format('GRANT %s (%I) ON %s TO %s%s', g.privilege_type, attname, '"public"."totals"',
      CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END,
      CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_class AS c JOIN pg_attribute ON attrelid = c.oid, aclexplode(attacl) AS g
    WHERE c.oid = to_regclass('"public"."totals"'));
  PERFORM set_config('framework.attachments', commands::text, true);
END
$body$;

DO /* framework:helper */ $body$
BEGIN
  IF (SELECT relispopulated AND has_table_privilege(oid, 'SELECT')
      FROM pg_class WHERE oid = to_regclass('"public"."totals"')) THEN
    PERFORM set_config('framework.rows_' || md5('"public"."totals"'), count(*)::text, true) FROM "public"."totals";
  END IF;
END
$body$;

DROP MATERIALIZED VIEW IF EXISTS "public"."totals";

/* framework:data */

CREATE MATERIALIZED VIEW "public"."totals" AS
SELECT sum(size) AS amount FROM "public"."boxes"
WITH NO DATA;

CREATE INDEX "idx_totals_amount" ON "public"."totals" ("amount");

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

/* A materialized view gets the rows that its owner sees. Later refreshes are up to the application. */
SET LOCAL row_security = on;

REFRESH MATERIALIZED VIEW "public"."totals";

SET LOCAL row_security = off;

DO /* framework:helper */ $body$
DECLARE
  had bigint;
  has bigint;
  guarded text;
BEGIN
  had := nullif(current_setting('framework.rows_' || md5('"public"."totals"'), true), '');
  IF had IS NULL OR current_setting('framework.check_view_rows', true) = 'off' THEN RETURN; END IF;
  WITH RECURSIVE sources (id) AS (SELECT '"public"."totals"'::regclass::oid
    UNION SELECT refobjid FROM sources JOIN pg_rewrite AS r ON ev_class = id
    JOIN pg_depend ON (classid, objid) = (r.tableoid, r.oid) AND refclassid = 'pg_class'::regclass)
  SELECT string_agg(id::regclass::text, ', ') INTO guarded
  FROM sources JOIN pg_class AS t ON t.oid = id,
    pg_class AS v JOIN pg_roles AS o ON o.oid = v.relowner
  WHERE v.oid = '"public"."totals"'::regclass AND t.relrowsecurity AND NOT (rolsuper OR rolbypassrls)
    AND (t.relforcerowsecurity OR NOT pg_has_role(o.oid, t.relowner, 'USAGE'));
  IF guarded IS NULL THEN RETURN; END IF;
  has := (SELECT count(*) FROM "public"."totals");
  IF has < had THEN
    RAISE data_exception USING MESSAGE = format(
      '%s had %s rows and would have %s, under the row security of %s',
      'totals', had, has, guarded),
      HINT = 'Set what its policies need in up.pre.sql, or accept this with '
        || 'SET LOCAL framework.check_view_rows = off.';
  END IF;
END
$body$;
