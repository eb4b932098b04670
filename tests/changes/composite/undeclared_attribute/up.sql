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
  "amount" BIGINT
);

/* framework:data */

SET LOCAL TimeZone = 'UTC';

SET LOCAL DateStyle = 'ISO';

SET LOCAL IntervalStyle = 'postgres';

SET LOCAL extra_float_digits = 1;

ALTER TABLE "public"."orders" ALTER COLUMN "total" TYPE public.money USING CASE WHEN "total" IS DISTINCT FROM NULL THEN ROW(("total")."amount"::BIGINT)::"public"."money" END;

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
