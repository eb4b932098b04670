-- 002_archive_column_items_cost
LOCK /* framework:brief */ TABLE "public"."items", "public"."notes" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."notes" DROP CONSTRAINT IF EXISTS "notes_item_id_fkey";

ALTER TABLE "public"."items" ALTER COLUMN "cost" SET DEFAULT 0;

/* framework:data */
-- 003_archive_column_items_cost_contract
LOCK /* framework:brief */ TABLE "public"."prices", "public"."items", "public"."notes" IN ACCESS EXCLUSIVE MODE;

/* Some objects are dropped and made again. Remember their grants, comments and the like. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT format('ALTER TABLE %s SET (%s)', '"public"."prices"', setting)
    FROM pg_class AS c, unnest(c.reloptions) AS setting
    WHERE c.oid = to_regclass('"public"."prices"'));
  commands := commands || ARRAY(SELECT format('ALTER TABLE %s ALTER %I SET DEFAULT %s', '"public"."prices"', attname,
      pg_get_expr(adbin, adrelid))
    FROM pg_class AS c JOIN pg_attribute ON attrelid = c.oid
      JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
    WHERE c.oid = to_regclass('"public"."prices"'));
  commands := commands || ARRAY(SELECT replace(made, format(' %s %s.%I ', word, c.relnamespace::regnamespace, c.relname),
      format(' %s %s ', word, '"public"."prices"'))
    FROM pg_class AS c, LATERAL (
      SELECT 'ON', tgname, pg_get_triggerdef(oid) FROM pg_trigger WHERE tgrelid = c.oid
      UNION ALL SELECT 'TO', rulename, pg_get_ruledef(oid) FROM pg_rewrite
      WHERE ev_class = c.oid AND ev_type <> '1'
      UNION ALL SELECT 'ON', i.relname, pg_get_indexdef(i.oid)
      FROM pg_index JOIN pg_class AS i ON i.oid = indexrelid WHERE indrelid = c.oid
    ) AS part (word, name, made)
    WHERE c.oid = to_regclass('"public"."prices"') AND name <> ALL (ARRAY[]::name[]));
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'VIEW "public"."prices"', said)
    FROM pg_class AS c, obj_description(c.oid, 'pg_class') AS said
    WHERE c.oid = to_regclass('"public"."prices"') AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT format('COMMENT ON ' || what || ' IS %4$L', name, '"public"."prices"', 'public', said)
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
    WHERE c.oid = to_regclass('"public"."prices"') AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT format('REVOKE ALL ON %s FROM %s', 'TABLE "public"."prices"', who)
    FROM pg_class AS c, (SELECT CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END
      FROM pg_default_acl, aclexplode(defaclacl) AS g
      UNION VALUES ('PUBLIC'), ('CURRENT_USER')) AS given (who)
    WHERE c.oid = to_regclass('"public"."prices"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('GRANT %s ON %s TO %s%s', g.privilege_type, 'TABLE "public"."prices"',
      CASE g.grantee WHEN c.relowner THEN 'CURRENT_USER' WHEN 0 THEN 'PUBLIC'
        ELSE g.grantee::regrole::text END, CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_class AS c, aclexplode(coalesce(c.relacl, acldefault('r', c.relowner))) AS g
    WHERE c.oid = to_regclass('"public"."prices"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('ALTER %s OWNER TO %s', 'TABLE "public"."prices"', c.relowner::regrole)
    FROM pg_class AS c
    WHERE c.oid = to_regclass('"public"."prices"'));
  commands := commands || ARRAY(SELECT format('GRANT %s (%I) ON %s TO %s%s', g.privilege_type, attname, '"public"."prices"',
      CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END,
      CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_class AS c JOIN pg_attribute ON attrelid = c.oid, aclexplode(attacl) AS g
    WHERE c.oid = to_regclass('"public"."prices"'));
  PERFORM set_config('framework.attachments', commands::text, true);
END
$body$;

DROP VIEW IF EXISTS "public"."prices";

ALTER TABLE "public"."notes" DROP CONSTRAINT IF EXISTS "notes_pkey";

DROP INDEX IF EXISTS "public"."idx_notes_item_id";

ALTER SEQUENCE "public"."notes_id_seq" RENAME TO "_deleted:notes_id_seq";

/* Nobody may write to what is copied below and then taken away. */
LOCK TABLE "public"."items" IN ACCESS EXCLUSIVE MODE;

LOCK TABLE "public"."notes" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."items" RENAME COLUMN "cost" TO "_deleted:cost";

ALTER TABLE "public"."notes" RENAME TO "_deleted:notes";

ALTER TABLE "public"."items" ALTER COLUMN "_deleted:cost" DROP NOT NULL;

ALTER TABLE "public"."items" ALTER COLUMN "_deleted:cost" DROP DEFAULT;

CREATE VIEW "public"."prices" AS
SELECT id FROM "public"."items";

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
