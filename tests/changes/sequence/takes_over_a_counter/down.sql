ALTER TABLE "public"."tickets" ALTER COLUMN "code" DROP DEFAULT;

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
    FROM unnest(ARRAY['"public"."tickets"']::regclass[]) AS id JOIN pg_class AS c ON c.oid = id
    WHERE relforcerowsecurity AND row_security_active(id)
  LOOP
    IF first IS NOT NULL THEN EXECUTE first; END IF;
    commands := later || commands;
  END LOOP;
  PERFORM set_config('framework.forced_row_security', commands::text, true);
END
$body$;

CREATE SEQUENCE "public"."tickets_code_seq" AS INTEGER;

SELECT setval('"public"."tickets_code_seq"', max("code")) FROM "public"."tickets" WHERE "code" > 0;

DO /* framework:helper */ $body$
BEGIN
  EXECUTE format('ALTER SEQUENCE %s OWNER TO %s', '"public"."tickets_code_seq"',
    (SELECT relowner::regrole FROM pg_class WHERE oid = '"public"."tickets"'::regclass));
END
$body$;

ALTER SEQUENCE "public"."tickets_code_seq" OWNED BY "public"."tickets"."code";

ALTER TABLE "public"."tickets" ALTER COLUMN "code" SET DEFAULT nextval('"public"."tickets_code_seq"');

/* The column's own sequence takes over this one's position and grants. */
ALTER SEQUENCE "public"."code" NO CYCLE;

SELECT setval('"public"."tickets_code_seq"', "old".last_value, "old".is_called)
FROM "public"."code" AS "old", "public"."tickets_code_seq" AS "new"
WHERE "old".last_value >= "new".last_value AND ("old".is_called OR NOT "new".is_called);

DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT format('REVOKE ALL ON %s FROM %s', 'SEQUENCE "public"."tickets_code_seq"', who)
    FROM pg_class AS c, (SELECT CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END
      FROM pg_default_acl, aclexplode(defaclacl) AS g
      UNION VALUES ('PUBLIC'), ('CURRENT_USER')) AS given (who)
    WHERE c.oid = to_regclass('"public"."code"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('GRANT %s ON %s TO %s%s', g.privilege_type, 'SEQUENCE "public"."tickets_code_seq"',
      CASE g.grantee WHEN 0 THEN 'PUBLIC'
        ELSE g.grantee::regrole::text END, CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_class AS c, aclexplode(coalesce(c.relacl, acldefault('s', c.relowner))) AS g
    WHERE c.oid = to_regclass('"public"."code"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  PERFORM set_config('framework.sequence', commands::text, true);
END
$body$;

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.sequence', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

DROP SEQUENCE IF EXISTS "public"."code";

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.forced_row_security', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;
