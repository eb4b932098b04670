/* Some objects are dropped and made again. Remember their grants, comments and the like. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT format('COMMENT ON %s IS %L', 'FUNCTION "public"."twice"(integer)', said)
    FROM pg_proc AS c, obj_description(c.oid, 'pg_proc') AS said
    WHERE c.oid = to_regprocedure('"public"."twice"(integer)') AND said IS NOT NULL);
  commands := commands || ARRAY(SELECT format('REVOKE ALL ON %s FROM %s', 'ROUTINE "public"."twice"(integer)', who)
    FROM pg_proc AS c, (SELECT CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END
      FROM pg_default_acl, aclexplode(defaclacl) AS g
      UNION VALUES ('PUBLIC'), ('CURRENT_USER')) AS given (who)
    WHERE c.oid = to_regprocedure('"public"."twice"(integer)') AND (c.proacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('GRANT %s ON %s TO %s%s', g.privilege_type, 'ROUTINE "public"."twice"(integer)',
      CASE g.grantee WHEN c.proowner THEN 'CURRENT_USER' WHEN 0 THEN 'PUBLIC'
        ELSE g.grantee::regrole::text END, CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END)
    FROM pg_proc AS c, aclexplode(coalesce(c.proacl, acldefault('f', c.proowner))) AS g
    WHERE c.oid = to_regprocedure('"public"."twice"(integer)') AND (c.proacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)));
  commands := commands || ARRAY(SELECT format('ALTER %s OWNER TO %s', 'ROUTINE "public"."twice"(integer)', c.proowner::regrole)
    FROM pg_proc AS c
    WHERE c.oid = to_regprocedure('"public"."twice"(integer)'));
  PERFORM set_config('framework.attachments', commands::text, true);
END
$body$;

DROP FUNCTION IF EXISTS "public"."twice"(integer);

/* The bodies of routines are checked further down, when all that they name is there. */
SET LOCAL check_function_bodies = off;

CREATE FUNCTION "public"."twice"("n" integer) RETURNS bigint
LANGUAGE sql IMMUTABLE AS $body$SELECT n * 2$body$;

/* framework:data */

SET LOCAL check_function_bodies = on;

DO /* framework:helper */ $body$
DECLARE
  routine regprocedure;
BEGIN
  FOREACH routine IN ARRAY ARRAY[
    '"public"."twice"(integer)'
  ]::regprocedure[] LOOP
    BEGIN
      SET LOCAL row_security = on;
      EXECUTE pg_get_functiondef(routine);
      RAISE SQLSTATE 'FW000';
    EXCEPTION WHEN SQLSTATE 'FW000' THEN NULL;
    WHEN OTHERS THEN
      IF current_setting('framework.check_routines', true) IS DISTINCT FROM 'off' THEN
        RAISE 'the body of % does not fit the schema: %', routine, SQLERRM USING ERRCODE = SQLSTATE,
          HINT = 'Mend it, or set framework.check_routines to off in up.pre.sql.';
      END IF;
      RAISE WARNING 'the body of % does not fit the schema: %', routine, SQLERRM;
    END;
  END LOOP;
END
$body$;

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
