/* A column's counter gives way to a sequence, which takes over its position and grants. */
ALTER SEQUENCE "public"."tickets_code_seq" NO CYCLE;

DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT format('SELECT setval(%L, %s, %L)', '"public"."code"', last_value, is_called)
    FROM "public"."tickets_code_seq" WHERE (is_called OR last_value <> 1) AND last_value >= 1);
  commands := commands || ARRAY(SELECT format('REVOKE ALL ON %s FROM %s', 'SEQUENCE "public"."code"', who)
    FROM pg_class AS c, (SELECT CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END
      FROM pg_default_acl, aclexplode(defaclacl) AS g
      UNION VALUES ('PUBLIC'), ('CURRENT_USER')) AS given (who)
    WHERE c.oid = to_regclass('"public"."tickets_code_seq"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('GRANT %s ON %s TO %s%s', g.privilege_type, 'SEQUENCE "public"."code"',
      CASE g.grantee WHEN 0 THEN 'PUBLIC'
        ELSE g.grantee::regrole::text END, CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_class AS c, aclexplode(coalesce(c.relacl, acldefault('s', c.relowner))) AS g
    WHERE c.oid = to_regclass('"public"."tickets_code_seq"') AND (c.relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  PERFORM set_config('framework.counters', commands::text, true);
END
$body$;

ALTER TABLE "public"."tickets" ALTER COLUMN "code" DROP DEFAULT;

DROP SEQUENCE IF EXISTS "public"."tickets_code_seq";

CREATE SEQUENCE "public"."code" AS INTEGER;

DO /* framework:helper */ $body$
DECLARE
  command text;
BEGIN
  FOR command IN SELECT unnest(nullif(current_setting('framework.counters', true), '')::text[]) LOOP
    EXECUTE command;
  END LOOP;
END
$body$;

ALTER TABLE "public"."tickets" ALTER COLUMN "code" SET DEFAULT (nextval('"public"."code"'::regclass));

/* framework:data */
