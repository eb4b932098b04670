/* Some objects are dropped and made again. Remember their grants, comments and the like. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT format('ALTER %s ADD CONSTRAINT %I %s', 'DOMAIN "public"."rank"', conname, pg_get_constraintdef(k.oid))
    FROM pg_type AS c JOIN pg_constraint AS k ON contypid = c.oid
    WHERE c.oid = to_regtype('"public"."rank"') AND contype = 'c' AND conname <> ALL (ARRAY[]::name[]));
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'DOMAIN "public"."rank"', said)
    FROM pg_type AS c, obj_description(c.oid, 'pg_type') AS said
    WHERE c.oid = to_regtype('"public"."rank"') AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT format('REVOKE ALL ON %s FROM %s', 'DOMAIN "public"."rank"', who)
    FROM pg_type AS c, (SELECT CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END
      FROM pg_default_acl, aclexplode(defaclacl) AS g
      UNION VALUES ('PUBLIC'), ('CURRENT_USER')) AS given (who)
    WHERE c.oid = to_regtype('"public"."rank"') AND (c.typacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('GRANT %s ON %s TO %s%s', g.privilege_type, 'DOMAIN "public"."rank"',
      CASE g.grantee WHEN c.typowner THEN 'CURRENT_USER' WHEN 0 THEN 'PUBLIC'
        ELSE g.grantee::regrole::text END, CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_type AS c, aclexplode(coalesce(c.typacl, acldefault('T', c.typowner))) AS g
    WHERE c.oid = to_regtype('"public"."rank"') AND (c.typacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('ALTER %s OWNER TO %s', 'DOMAIN "public"."rank"', c.typowner::regrole)
    FROM pg_type AS c
    WHERE c.oid = to_regtype('"public"."rank"'));
  PERFORM set_config('framework.attachments', commands::text, true);
END
$body$;

ALTER DOMAIN "public"."rank" RENAME TO "_old:rank";

CREATE DOMAIN "public"."rank" AS INTEGER;

/* The checks below have to see every row, also where row security is forced. */
DO /* framework:helper */ $body$
DECLARE
  first text;
  later text;
  commands text[] := '{}';
BEGIN
  FOR first, later IN
    SELECT format('ALTER TABLE %s NO FORCE ROW LEVEL SECURITY', id),
      format('ALTER TABLE %s FORCE ROW LEVEL SECURITY', id)
    FROM unnest(ARRAY['"public"."users"']::regclass[]) AS id JOIN pg_class AS c ON c.oid = id
    WHERE relforcerowsecurity AND row_security_active(id)
  LOOP
    IF first IS NOT NULL THEN EXECUTE first; END IF;
    commands := later || commands;
  END LOOP;
  PERFORM set_config('framework.forced_row_security', commands::text, true);
END
$body$;

SET LOCAL TimeZone = 'UTC';

SET LOCAL DateStyle = 'ISO';

SET LOCAL IntervalStyle = 'postgres';

SET LOCAL extra_float_digits = 1;

LOCK TABLE "public"."users" IN ACCESS EXCLUSIVE MODE;

DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF EXISTS (SELECT FROM "public"."users" WHERE "rank" IS DISTINCT FROM NULL AND ("rank"::INTEGER::numeric <> "rank"::numeric)) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'users.rank holds a value that rank cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

/* [FRAMEWORK:LOSSY] convert users.rank to the new rank: a value that does not fit stops the migration. */
ALTER TABLE "public"."users" ALTER COLUMN "rank" TYPE "public"."rank" USING "rank"::INTEGER;

SET LOCAL TimeZone TO DEFAULT;

SET LOCAL DateStyle TO DEFAULT;

SET LOCAL IntervalStyle TO DEFAULT;

SET LOCAL extra_float_digits TO DEFAULT;

DROP DOMAIN IF EXISTS "public"."_old:rank";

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
  FOR command IN SELECT unnest(nullif(current_setting('framework.forced_row_security', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;
