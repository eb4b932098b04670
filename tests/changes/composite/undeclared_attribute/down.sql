/* Some objects are dropped and made again. Remember their grants, comments and the like. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'TYPE "public"."money"', said)
    FROM pg_type AS c, obj_description(c.oid, 'pg_type') AS said
    WHERE c.oid = to_regtype('"public"."money"') AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT format('REVOKE ALL ON %s FROM %s', 'TYPE "public"."money"', who)
    FROM pg_type AS c, (SELECT CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END
      FROM pg_default_acl, aclexplode(defaclacl) AS g
      UNION VALUES ('PUBLIC'), ('CURRENT_USER')) AS given (who)
    WHERE c.oid = to_regtype('"public"."money"') AND (c.typacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('GRANT %s ON %s TO %s%s', g.privilege_type, 'TYPE "public"."money"',
      CASE g.grantee WHEN c.typowner THEN 'CURRENT_USER' WHEN 0 THEN 'PUBLIC'
        ELSE g.grantee::regrole::text END, CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_type AS c, aclexplode(coalesce(c.typacl, acldefault('T', c.typowner))) AS g
    WHERE c.oid = to_regtype('"public"."money"') AND (c.typacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('ALTER %s OWNER TO %s', 'TYPE "public"."money"', c.typowner::regrole)
    FROM pg_type AS c
    WHERE c.oid = to_regtype('"public"."money"'));
  PERFORM set_config('framework.attachments', commands::text, true);
END
$body$;

ALTER TYPE "public"."money" RENAME TO "_old:money";

DO /* framework:helper */ $body$
BEGIN
  IF (SELECT count(*) FROM pg_attribute WHERE attrelid = to_regclass('"public"."_old:money"')
    AND NOT attisdropped) > 1 THEN
    RAISE dependent_objects_still_exist USING MESSAGE = 'the type money has an attribute that ddl.dsl does not declare',
      HINT = 'Its values would be lost. Declare it, or drop it in up.pre.sql.';
  END IF;
END
$body$;

CREATE TYPE "public"."money" AS (
  "amount" INTEGER
);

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
    FROM unnest(ARRAY['"public"."orders"']::regclass[]) AS id JOIN pg_class AS c ON c.oid = id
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

LOCK TABLE "public"."orders" IN ACCESS EXCLUSIVE MODE;

DO /* framework:helper */ $body$
#variable_conflict use_column
BEGIN
  IF EXISTS (SELECT FROM "public"."orders" WHERE "total" IS DISTINCT FROM NULL AND (("total")."amount" IS DISTINCT FROM NULL AND (("total")."amount"::INTEGER::numeric <> ("total")."amount"::numeric))) THEN
    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';
  END IF;
EXCEPTION WHEN data_exception THEN
  RAISE data_exception USING MESSAGE = 'orders.total holds a value that public.money cannot keep unchanged',
    DETAIL = SQLERRM, HINT = 'Change those values, then roll back again.';
END
$body$;

/* [FRAMEWORK:LOSSY] convert orders.total to the new public.money: a value that does not fit stops the migration. */
ALTER TABLE "public"."orders" ALTER COLUMN "total" TYPE public.money USING CASE WHEN "total" IS DISTINCT FROM NULL THEN ROW(("total")."amount"::INTEGER)::"public"."money" END;

SET LOCAL TimeZone TO DEFAULT;

SET LOCAL DateStyle TO DEFAULT;

SET LOCAL IntervalStyle TO DEFAULT;

SET LOCAL extra_float_digits TO DEFAULT;

DROP TYPE IF EXISTS "public"."_old:money";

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
