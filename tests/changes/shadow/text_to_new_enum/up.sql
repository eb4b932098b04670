-- 002_change_type_of_tasks_state_from_varchar_255_to_state_prepare
CREATE TYPE "public"."state" AS ENUM ('open', 'done');

/* The bodies of routines are checked further down, when all that they name is there. */
SET LOCAL check_function_bodies = off;

CREATE FUNCTION "public"."tidy"(text) RETURNS text
LANGUAGE sql AS $body$SELECT lower(btrim($1))$body$;

/* framework:data */

SET LOCAL check_function_bodies = on;

DO /* framework:helper */ $body$
DECLARE
  routine regprocedure;
BEGIN
  FOREACH routine IN ARRAY ARRAY[
    '"public"."tidy"(text)'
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
-- 003_change_type_of_tasks_state_from_varchar_255_to_state_add_shadows
/* The functions "_shadow:..." find what was made by hand on the columns that change, and take it to
   their shadows. They are the same in every project, and go with the shadows. Their argument `plan`
   names the columns, and the objects that the migration's own statements see to. Some run under
   a lock, so their settings keep them to the catalog's indexes, however many tables there are. */

CREATE OR REPLACE FUNCTION "public"."_shadow:columns"(plan jsonb)
RETURNS TABLE (rel regclass, name text, shadow text, old pg_attribute, new pg_attribute,
  is_converted boolean) LANGUAGE sql STABLE ROWS 3 AS $shadow$
  SELECT id, c ->> 'column', c ->> 'shadow',
    (SELECT a FROM pg_attribute AS a WHERE (attrelid, attname) = (id, (c ->> 'column')::name)),
    (SELECT a FROM pg_attribute AS a WHERE (attrelid, attname) = (id, (c ->> 'shadow')::name)), c ? 'converted'
  FROM jsonb_array_elements(plan -> 'columns') AS c,
    LATERAL (SELECT (c ->> 'table')::regclass UNION SELECT relid FROM pg_partition_tree((c ->> 'table')::regclass)) AS t (id)
$shadow$;

/* The command that makes an object, under the name `called`. */
CREATE OR REPLACE FUNCTION "public"."_shadow:definition"(kind text, id oid, sub int, called text)
RETURNS text LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET DateStyle = ISO
SET IntervalStyle = postgres SET TimeZone = UTC SET extra_float_digits = 3 AS $shadow$
BEGIN
  CASE kind
  WHEN 'view' THEN RETURN format('CREATE VIEW %s%s AS %s', id::regclass,
    ' WITH (' || array_to_string(reloptions, ', ') || ')', pg_get_viewdef(id)) FROM pg_class WHERE oid = id;
  WHEN 'trigger' THEN RETURN pg_get_triggerdef(id);
  WHEN 'rule' THEN RETURN pg_get_ruledef(id);
  WHEN 'policy' THEN RETURN format('CREATE POLICY %I ON %s AS %s FOR %s TO %s%s%s', called, polrelid::regclass,
    CASE WHEN polpermissive THEN 'PERMISSIVE' ELSE 'RESTRICTIVE' END,
    CASE polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE' ELSE 'ALL' END,
    coalesce(array_to_string(nullif(polroles, '{0}')::regrole[], ', '), 'PUBLIC'),
    ' USING (' || pg_get_expr(polqual, polrelid) || ')',
    ' WITH CHECK (' || pg_get_expr(polwithcheck, polrelid) || ')') FROM pg_policy WHERE oid = id;
  WHEN 'default' THEN RETURN format('ALTER TABLE %s ALTER %I SET DEFAULT %s', adrelid::regclass, called,
    pg_get_expr(adbin, adrelid)) FROM pg_attrdef WHERE oid = id;
  WHEN 'publication' THEN RETURN format('ALTER PUBLICATION %I ADD TABLE ONLY %s%s%s', called, prrelid::regclass,
    (SELECT ' (' || string_agg(quote_ident(attname), ', ') || ')' FROM pg_attribute
      WHERE attrelid = prrelid AND attnum = ANY (prattrs)),
    ' WHERE (' || pg_get_expr(prqual, prrelid) || ')') FROM pg_publication_rel WHERE oid = id;
  WHEN 'sequence' THEN RETURN format('ALTER SEQUENCE %s OWNED BY %s.%I', id::regclass, refobjid::regclass, attname)
    FROM pg_depend JOIN pg_attribute ON (attrelid, attnum) = (refobjid, refobjsubid)
    WHERE (classid, objid, deptype) = ('pg_class'::regclass, id, 'a');
  WHEN 'check', 'foreign key' THEN RETURN format('ALTER TABLE %s ADD CONSTRAINT %I %s NOT VALID', conrelid::regclass,
    called, regexp_replace(pg_get_constraintdef(id), ' NOT VALID$', '')) FROM pg_constraint WHERE oid = id;
  WHEN 'not null' THEN RETURN format('ALTER TABLE %s ADD CONSTRAINT %I CHECK (%I IS NOT NULL) NOT VALID',
    id::regclass, called, attname) FROM pg_attribute WHERE (attrelid, attnum) = (id, sub);
  WHEN 'statistics' THEN RETURN format('CREATE STATISTICS %s.%I%s', stxnamespace::regnamespace, called,
    substr(pg_get_statisticsobjdef(id), length(format('CREATE STATISTICS %s.%I ', stxnamespace::regnamespace, stxname))))
    FROM pg_statistic_ext WHERE oid = id;
  WHEN 'index', 'key' THEN RETURN concat(head, quote_ident(called),
    substr(left(made, length(made) - length(tail)), length(head || quote_ident(relname)) + 1),
    (SELECT ' TABLESPACE ' || quote_ident(spcname) FROM pg_tablespace WHERE oid = reltablespace), tail)
    FROM pg_index JOIN pg_class ON oid = indexrelid, pg_get_indexdef(indexrelid) AS made,
      concat('CREATE ', CASE WHEN indisunique THEN 'UNIQUE ' END, 'INDEX ') AS head,
      concat(' WHERE ' || pg_get_expr(indpred, indrelid)) AS tail
    WHERE oid = CASE kind WHEN 'index' THEN id ELSE (SELECT conindid FROM pg_constraint WHERE oid = id) END;
  ELSE RETURN NULL;
  END CASE;
END
$shadow$;

/* All that depends on the columns, each after what it uses. An object that takes a scan to make gets
   a twin on the shadow beforehand. The twin's name has a hash of the definition, so an object that
   is changed meanwhile has no twin. */
CREATE OR REPLACE FUNCTION "public"."_shadow:dependents"(plan jsonb)
RETURNS TABLE (kind text, class regclass, id oid, sub int, rel regclass, name text, label text,
  twin text, is_declared boolean, is_direct boolean, depth int)
LANGUAGE plpgsql ROWS 20 SET plan_cache_mode = force_generic_plan AS $shadow$
#variable_conflict use_column
BEGIN
  RETURN QUERY WITH RECURSIVE declared AS (SELECT jsonb_array_elements_text(plan -> 'declared') AS key),
  found (class, id, sub, depth) AS (
    SELECT 'pg_class'::regclass::oid, rel::oid, (old).attnum::int, 0 FROM "public"."_shadow:columns"(plan)
    UNION SELECT 'pg_class'::regclass, to_regclass(view), 0, 1
    FROM jsonb_array_elements_text(plan -> 'views') AS view WHERE to_regclass(view) IS NOT NULL
    /* A session keeps the types that a trigger's function met. We cannot alter this one to make it forget. */
    UNION SELECT t.tableoid, t.oid, 0, 1 FROM "public"."_shadow:columns"(plan) JOIN pg_trigger AS t ON tgrelid = rel
      JOIN pg_proc AS p ON p.oid = tgfoid JOIN pg_language AS l ON l.oid = prolang AND lanname = 'plpgsql'
    WHERE NOT pg_has_role(proowner, 'USAGE') AND strpos(lower(prosrc), lower(name)) > 0
      AND has_function_privilege(p.oid, 'EXECUTE') AND has_schema_privilege(pronamespace, 'USAGE')
    UNION SELECT next.*, f.depth + 1
    FROM found AS f JOIN pg_depend AS d ON (refclassid, refobjid) = (f.class, f.id) AND f.sub IN (0, refobjsubid),
      LATERAL (SELECT 'pg_class'::regclass::oid, ev_class, 0 FROM pg_rewrite
          WHERE (tableoid, oid, ev_type) = (classid, objid, '1')
        UNION ALL SELECT 'pg_class'::regclass, adrelid, adnum
          FROM pg_attrdef AS e JOIN pg_attribute ON (attrelid, attnum) = (adrelid, adnum)
          WHERE (e.tableoid, e.oid) = (classid, objid) AND attgenerated <> ''
        UNION ALL SELECT classid, objid, objsubid LIMIT 1) AS next (class, id, sub)
    WHERE f.depth < 100 AND (next.class, next.id, next.sub) <> (f.class, f.id, f.sub)
      AND (f.depth = 0 OR f.class IN ('pg_type'::regclass, 'pg_constraint'::regclass)
        OR (SELECT relkind IN ('v', 'm', 'i', 'I') FROM pg_class WHERE (tableoid, oid) = (f.class, f.id)))),
  objects AS (
    SELECT class, id, sub, min(depth) = 1 AS is_direct, max(depth) AS depth, false AS is_required FROM found
    WHERE depth > 0 AND NOT EXISTS (SELECT FROM pg_depend
      WHERE (classid, objid, objsubid) = (class, id, sub) AND deptype IN ('i', 'P'))
    GROUP BY class, id, sub
    UNION ALL SELECT 'pg_class'::regclass, rel, (old).attnum, true, 1, true
    FROM "public"."_shadow:columns"(plan) WHERE (old).attnotnull AND NOT EXISTS (
      SELECT FROM pg_inherits JOIN pg_attribute ON attrelid = inhparent WHERE inhrelid = rel AND attname = name AND attnotnull))
  SELECT CASE WHEN contype IN ('p', 'u') THEN 'key' WHEN contype = 'c' THEN 'check' WHEN contype = 'f' THEN 'foreign key'
      WHEN type = 'materialized view' THEN type ELSE word END,
    class::regclass, id, sub, owner.rel::regclass, own_name,
    CASE WHEN is_required THEN 'NOT NULL of ' ELSE '' END || pg_describe_object(class, id, sub),
    '_shadow:' || left(own_name, 11) || '#' || left(md5("public"."_shadow:definition"(CASE WHEN contype IN ('p', 'u') THEN 'key'
      WHEN contype IN ('c', 'f') THEN 'check' WHEN word IN ('index', 'statistics', 'not null') THEN word END, id, sub, own_name)), 8),
    concat(word, ' ', array_to_string(names, '.')) IN (TABLE declared), is_direct, depth
  FROM objects LEFT JOIN pg_constraint AS k ON (k.tableoid, k.oid) = (class, id),
    pg_identify_object_as_address(class, id, sub),
    LATERAL (SELECT CASE WHEN is_required THEN 'not null'
        ELSE replace(regexp_replace(type, '^(table|materialized) | (value|object|relation)$', ''), 'procedure', 'function') END,
      CASE WHEN type = 'publication relation' THEN object_args ELSE object_names END) AS a (word, names),
    LATERAL (SELECT names[cardinality(names)]) AS n (own_name),
    LATERAL (SELECT CASE class::regclass
      WHEN 'pg_class'::regclass THEN coalesce((SELECT indrelid FROM pg_index WHERE indexrelid = id), id)
      WHEN 'pg_constraint'::regclass THEN conrelid
      WHEN 'pg_trigger'::regclass THEN (SELECT tgrelid FROM pg_trigger WHERE oid = id)
      WHEN 'pg_rewrite'::regclass THEN (SELECT ev_class FROM pg_rewrite WHERE oid = id)
      WHEN 'pg_policy'::regclass THEN (SELECT polrelid FROM pg_policy WHERE oid = id)
      WHEN 'pg_attrdef'::regclass THEN (SELECT adrelid FROM pg_attrdef WHERE oid = id)
      WHEN 'pg_statistic_ext'::regclass THEN (SELECT stxrelid FROM pg_statistic_ext WHERE oid = id)
      WHEN 'pg_publication_rel'::regclass THEN (SELECT prrelid FROM pg_publication_rel WHERE oid = id) END) AS owner (rel)
  WHERE own_name !~ '^[~!]?_shadow:' AND coalesce(contype <> 'n' AND conislocal, true)
    /* A partition follows its table, unless it has a default of its own. */
    AND NOT EXISTS (SELECT FROM pg_attrdef AS own, pg_attrdef AS usual JOIN pg_attribute ON (attrelid, attnum) = (usual.adrelid, usual.adnum)
      WHERE (own.tableoid, own.oid) = (class, id) AND attrelid = nullif(pg_partition_root(own.adrelid), own.adrelid) AND attname = own_name
        AND pg_get_expr(own.adbin, own.adrelid) = pg_get_expr(usual.adbin, usual.adrelid))
    /* What is attached to a declared view comes back with it. */
    AND NOT EXISTS (SELECT FROM pg_class AS v WHERE v.oid = owner.rel AND v.oid <> id
      AND (relkind = 'm' OR v.oid IN (SELECT to_regclass(jsonb_array_elements_text(plan -> 'views')))))
  ORDER BY depth, id, sub;
END
$shadow$;

/* The commands that give an object that is made again all else that it has now. */
CREATE OR REPLACE FUNCTION "public"."_shadow:attachments"(class regclass, id oid, sub int)
RETURNS text[] LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp
SET plan_cache_mode = force_generic_plan AS $shadow$
BEGIN
  RETURN (WITH view AS (SELECT * FROM pg_class WHERE (tableoid, oid, relkind) = (class, id, 'v')),
  index AS (SELECT pg_index.*, relname FROM pg_index JOIN pg_class ON oid = indexrelid WHERE (pg_class.tableoid, oid) = (class, id)
    OR oid = (SELECT conindid FROM pg_constraint WHERE (tableoid, oid) = (class, id) AND contype IN ('p', 'u'))),
  grants AS (
    SELECT '' AS columns, g.* FROM view, aclexplode(coalesce(relacl, acldefault('r', relowner))) WITH ORDINALITY AS g
    WHERE relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl)
    UNION ALL SELECT format(' (%I)', attname), g.*
    FROM view JOIN pg_attribute ON attrelid = oid, aclexplode(attacl) WITH ORDINALITY AS g)
  SELECT ARRAY(
    SELECT format('ALTER TABLE %s ADD CONSTRAINT %2$I %s USING INDEX %2$I', conrelid::regclass, conname,
      CASE contype WHEN 'p' THEN 'PRIMARY KEY' ELSE 'UNIQUE' END)
    FROM pg_constraint WHERE (tableoid, oid) = (class, id) AND contype IN ('p', 'u')
    UNION ALL SELECT format('ALTER TABLE %s %s %I', indrelid::regclass, action, relname) FROM index, unnest(ARRAY[
      CASE WHEN indisreplident THEN 'REPLICA IDENTITY USING INDEX' END, CASE WHEN indisclustered THEN 'CLUSTER ON' END]) AS action
    WHERE action IS NOT NULL
    UNION ALL SELECT format('ALTER INDEX %s ALTER %s SET STATISTICS %s', indexrelid::regclass, attnum, attstattarget)
    FROM index JOIN pg_attribute ON attrelid = indexrelid WHERE attstattarget >= 0
    UNION ALL SELECT format('ALTER STATISTICS %s.%I %s', stxnamespace::regnamespace, stxname, action)
    FROM pg_statistic_ext, unnest(ARRAY['OWNER TO ' || stxowner::regrole, 'SET STATISTICS ' || nullif(stxstattarget, -1)]) AS action
    WHERE (tableoid, oid) = (class, id) AND action IS NOT NULL
    UNION ALL SELECT format('ALTER TABLE %s %s %s', rel::regclass,
      CASE state WHEN 'D' THEN 'DISABLE' WHEN 'R' THEN 'ENABLE REPLICA' WHEN 'A' THEN 'ENABLE ALWAYS' ELSE 'ENABLE' END, what)
    FROM (SELECT tgrelid, tgenabled, format('TRIGGER %I', tgname) FROM pg_trigger WHERE (tableoid, oid) = (class, id) AND tgenabled <> 'O'
      UNION ALL SELECT part.tgrelid, part.tgenabled, format('TRIGGER %I', part.tgname)
      FROM pg_trigger AS own, pg_partition_tree(own.tgrelid) JOIN pg_trigger AS part ON part.tgrelid = relid
      WHERE (own.tableoid, own.oid, own.tgname) = (class, id, part.tgname) AND part.tgenabled <> own.tgenabled
      UNION ALL SELECT ev_class, ev_enabled, format('RULE %I', rulename) FROM pg_rewrite WHERE (tableoid, oid) = (class, id) AND ev_enabled <> 'O'
    ) AS switched (rel, state, what)
    UNION ALL SELECT format('%s ON %s %s IS %L', verb,
      upper(regexp_replace(type, '^(table|view) | object$', '')), identity, said)
    FROM (SELECT 'COMMENT', classoid, objoid, objsubid, description FROM pg_description
      UNION ALL SELECT format('SECURITY LABEL FOR %I', provider), classoid, objoid, objsubid, label FROM pg_seclabel
    ) AS note (verb, classoid, objoid, objsubid, said), pg_identify_object(classoid, objoid, objsubid)
    WHERE sub = 0 AND objoid = ANY (id || ARRAY(SELECT indexrelid FROM index)) AND classoid = ANY (ARRAY[class, 'pg_class'])
      AND (classoid = class OR objoid IN (SELECT indexrelid FROM index))
  ) || ARRAY(SELECT format('ALTER VIEW %s OWNER TO %s', oid::regclass, relowner::regrole) FROM view)
  /* A new view starts with what default privileges give. */
  || ARRAY(SELECT format('REVOKE ALL ON %s FROM %s', oid::regclass, array_to_string(relowner::regrole || ARRAY(
      SELECT DISTINCT grantee::regrole FROM pg_default_acl, aclexplode(defaclacl) WHERE grantee <> 0), ', ') || ', PUBLIC')
    FROM view WHERE relacl IS NOT NULL OR EXISTS (TABLE pg_default_acl))
  || ARRAY(SELECT format(CASE grantor WHEN relowner THEN '%s' ELSE 'SET LOCAL ROLE %2$s; %1$s; SET LOCAL role = %3$L' END,
      format('GRANT %s%s ON %s TO %s%s', privilege_type, columns, oid::regclass,
        coalesce(nullif(grantee, 0)::regrole::text, 'PUBLIC'), CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END),
      grantor::regrole, current_setting('role'))
    FROM view, grants ORDER BY columns, ordinality));
END
$shadow$;

/* The command that drops an object, or NULL for one that is only changed. */
CREATE OR REPLACE FUNCTION "public"."_shadow:removal"(kind text, class regclass, id oid, rel regclass, name text)
RETURNS text LANGUAGE sql AS $shadow$
  SELECT CASE
    WHEN kind IN ('key', 'check', 'foreign key', 'constraint') THEN format('ALTER TABLE %s DROP CONSTRAINT %I', rel, name)
    WHEN kind = 'default' THEN format('ALTER TABLE %s ALTER %I DROP DEFAULT', rel, name)
    WHEN kind = 'publication' THEN format('ALTER PUBLICATION %I DROP TABLE ONLY %s', name, rel)
    WHEN kind NOT IN ('sequence', 'not null') THEN format('DROP %s %s', upper(kind), (pg_identify_object(class, id, 0)).identity) END
$shadow$;

/* The tables and views that have to be locked: for the swap, or only for making twins. */
CREATE OR REPLACE FUNCTION "public"."_shadow:relations"(plan jsonb, is_for_twins boolean)
RETURNS oid[] LANGUAGE sql
SET jit = off SET enable_seqscan = off SET enable_hashjoin = off SET enable_mergejoin = off AS $shadow$
  SELECT ARRAY(SELECT oid FROM pg_class WHERE pg_has_role(relowner, 'USAGE') AND relkind IN ('r', 'p', 'v') AND oid = ANY (ARRAY(
    SELECT rel FROM "public"."_shadow:columns"(plan)
    UNION SELECT to_regclass(plan ->> 'audit') WHERE NOT is_for_twins
    UNION SELECT unnest(ARRAY[rel::oid, confrelid])
    FROM "public"."_shadow:dependents"(plan) LEFT JOIN pg_constraint AS k ON (k.tableoid, k.oid) = (class, id)
    WHERE NOT is_for_twins OR twin IS NOT NULL AND NOT is_declared)))
$shadow$;

/* Takes the locks for making twins. Whoever waits for a lock keeps the application waiting too, so
   this waits only a moment, lets go of all, and tries again in another order. */
CREATE OR REPLACE FUNCTION "public"."_shadow:lock"(plan jsonb) RETURNS void LANGUAGE plpgsql AS $shadow$
DECLARE
  usual text := current_setting('lock_timeout');
  tables regclass[] := "public"."_shadow:relations"(plan, true);
BEGIN
  /* This lock stops no reader or writer. It takes a long wait to make autovacuum give way. */
  PERFORM set_config('lock_timeout', (setting::int + 1000)::text, true) FROM pg_settings WHERE name = 'deadlock_timeout';
  EXECUTE format('LOCK TABLE %s IN SHARE UPDATE EXCLUSIVE MODE', array_to_string(tables, ', '));
  PERFORM set_config('lock_timeout', greatest(5, 70 / cardinality(tables))::text, true);
  FOR attempt IN 1 .. 20 LOOP
    BEGIN
      EXECUTE (SELECT 'LOCK TABLE ' || string_agg(name::text, ', ' ORDER BY random()) FROM unnest(tables) AS name);
      EXIT;
    EXCEPTION WHEN lock_not_available OR deadlock_detected THEN
      IF attempt = 20 THEN RAISE; END IF;
      PERFORM pg_sleep(0.15);
    END;
  END LOOP;
  PERFORM set_config('lock_timeout', usual, true);
END
$shadow$;

/* Stops at what cannot be taken to the shadows. */
CREATE OR REPLACE FUNCTION "public"."_shadow:check"(plan jsonb) RETURNS void
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan
SET jit = off SET enable_seqscan = off SET enable_hashjoin = off SET enable_mergejoin = off AS $shadow$
DECLARE
  obstacles text;
BEGIN
  WITH RECURSIVE columns AS (SELECT * FROM "public"."_shadow:columns"(plan)),
  holders (rel, type) AS (SELECT rel, reltype FROM columns JOIN pg_class ON oid = rel
    UNION SELECT rel, coalesce(reltype, objid) FROM holders JOIN pg_depend ON (refclassid, refobjid) = ('pg_type'::regclass, type)
    LEFT JOIN pg_class AS c ON (c.tableoid, c.oid) = (classid, objid) WHERE classid = 'pg_type'::regclass OR objsubid > 0)
  SELECT string_agg(DISTINCT what || ': ' || why, E'\n') INTO obstacles FROM (
    SELECT label, CASE
      WHEN kind = 'column' THEN 'it is computed from the column, or holds rows of a view on it. Drop it, and add it again afterwards.'
      WHEN kind = 'materialized view' OR contype = 'x' OR indisexclusion OR kind = 'key' AND condeferrable
        OR relkind = 'p' AND kind IN ('index', 'key', 'foreign key')
        THEN 'it cannot be made again without blocking. Drop it, and make it again afterwards.'
      WHEN twin IS NULL AND kind <> ALL ('{view,trigger,rule,policy,default,publication,sequence}') OR twin IS NOT NULL AND NOT is_direct
        THEN 'it cannot be carried over. Drop it, and make it again afterwards.'
      WHEN NOT pg_has_role(owner, 'USAGE')
        THEN format('it belongs to %s. Migrate as a member of that role, or drop it and make it again afterwards.', owner::regrole)
      WHEN kind = 'index' AND NOT indisvalid THEN 'it is invalid. Drop it, or let its build finish.'
      WHEN kind = 'foreign key' AND convalidated AND (row_security_active(conrelid) OR row_security_active(confrelid))
        THEN 'row security hides rows from its validation. Migrate as a role with BYPASSRLS.' END
    FROM "public"."_shadow:dependents"(plan) LEFT JOIN pg_class AS c ON c.oid = rel
      LEFT JOIN pg_constraint AS k ON (k.tableoid, k.oid) = (class, id)
      LEFT JOIN pg_index ON indexrelid = CASE kind WHEN 'index' THEN id WHEN 'key' THEN conindid END,
      coalesce((SELECT pubowner FROM pg_publication WHERE kind = 'publication' AND pubname = name),
        (SELECT stxowner FROM pg_statistic_ext WHERE (tableoid, oid) = (class, id)),
        (SELECT relowner FROM pg_class WHERE oid = confrelid AND NOT pg_has_role(relowner, 'USAGE')), relowner) AS owner
    WHERE NOT is_declared
    UNION ALL SELECT pg_describe_object('pg_class'::regclass, other, 0),
      format('it is a parent, child or partition of %s that the project does not declare. Declare it, or detach it.', rel)
    FROM columns JOIN pg_inherits ON inhparent = rel OR inhrelid = rel AND (old).attinhcount > 0,
      unnest(ARRAY[inhparent, inhrelid]) AS other
    WHERE other NOT IN (SELECT rel FROM columns) OR other = inhrelid
      AND NOT plan -> 'declared' ? ('table ' || array_to_string((pg_identify_object_as_address('pg_class'::regclass, other, 0)).object_names, '.'))
      AND EXISTS (SELECT FROM "public"."_shadow:dependents"(plan) AS d WHERE d.rel = inhparent AND is_declared AND kind IN ('index', 'key', 'foreign key'))
    UNION ALL SELECT pg_describe_object(classid, objid, objsubid),
      format('it uses %I, which is not there to stay. Drop it, and make it again afterwards.', shadow)
    FROM columns JOIN pg_depend ON (refclassid, refobjid, refobjsubid) = ('pg_class'::regclass, rel, (new).attnum)
    WHERE classid = ANY ('{pg_rewrite,pg_policy,pg_proc}'::regclass[]) AND pg_describe_object(classid, objid, objsubid) !~ '_shadow:'
    UNION ALL SELECT pg_describe_object(t.tableoid, t.oid, 0),
      'it would fire after the trigger that keeps the shadow in step. Give it a name that sorts before "~".'
    FROM columns JOIN pg_trigger AS t ON tgrelid = rel
    WHERE tgtype & 3 = 3 AND tgtype & 20 <> 0 AND tgenabled <> 'D' AND tgname > '~_shadow:' AND tgname !~ '^~_shadow:'
    UNION ALL SELECT format('the identity of %s.%I', rel, name), 'the project does not declare it. Declare it first.'
    FROM columns WHERE (old).attidentity <> '' AND NOT plan -> 'declared'
      ? ('identity ' || array_to_string((pg_identify_object_as_address('pg_class'::regclass, rel, (old).attnum)).object_names, '.'))
    UNION ALL SELECT pg_describe_object(d.classid, d.objid, d.objsubid),
      format('it uses the sequence %s, which is made again. Give it a sequence of its own.', s.objid::regclass)
    FROM columns JOIN pg_depend AS s ON (s.refclassid, s.refobjid, s.refobjsubid, s.classid, s.deptype)
        = ('pg_class'::regclass, rel, (old).attnum, 'pg_class'::regclass, 'i')
      JOIN pg_depend AS d ON (d.refclassid, d.refobjid) = (s.classid, s.objid) AND d.deptype <> 'i'
    WHERE (old).attidentity <> ''
    UNION ALL SELECT pg_describe_object(classid, objid, objsubid),
      format('it stores rows of %s, which would lose the value. Give it another type, such as jsonb.', rel)
    FROM holders JOIN pg_depend ON (refclassid, refobjid) = ('pg_type'::regclass, type)
      JOIN pg_class AS c ON (c.tableoid, c.oid) = (classid, objid) WHERE relkind IN ('r', 'p', 'm') AND objsubid > 0
  ) AS found (what, why) WHERE why IS NOT NULL;
  IF obstacles IS NOT NULL THEN
    RAISE dependent_objects_still_exist USING DETAIL = obstacles,
      MESSAGE = 'objects that were made by hand keep this change from being made online';
  END IF;
END
$shadow$;

/* For trials that are rolled back. The server then prints each definition as it is on the shadow. */
CREATE OR REPLACE FUNCTION "public"."_shadow:exchange"(plan jsonb) RETURNS void LANGUAGE plpgsql AS $shadow$
DECLARE
  c record;
BEGIN
  FOR c IN SELECT * FROM "public"."_shadow:columns"(plan) WHERE (old).attinhcount = 0 LOOP
    EXECUTE format('ALTER TABLE %1$s RENAME %2$I TO "_shadow:"; ALTER TABLE %1$s RENAME %3$I TO %2$I; '
      'ALTER TABLE %1$s RENAME "_shadow:" TO %3$I', c.rel, c.name, c.shadow);
  END LOOP;
END
$shadow$;

/* The twins that there are, in the order in which they can be dropped. */
CREATE OR REPLACE FUNCTION "public"."_shadow:twins"(plan jsonb)
RETURNS TABLE (twin text, is_valid boolean, is_index boolean, removal text) LANGUAGE sql
SET jit = off SET enable_seqscan = off SET enable_hashjoin = off SET enable_mergejoin = off AS $shadow$
  SELECT DISTINCT twin, coalesce(indisvalid, convalidated, true), type = 'index',
    "public"."_shadow:removal"(regexp_replace(type, '^table | object$', ''), classid, objid, conrelid, twin)
  FROM "public"."_shadow:columns"(plan)
    JOIN pg_depend ON (refclassid, refobjid, refobjsubid) = ('pg_class'::regclass, rel, (new).attnum)
    LEFT JOIN pg_constraint AS k ON (k.tableoid, k.oid) = (classid, objid)
    LEFT JOIN pg_index ON (classid, objid) = ('pg_class'::regclass, indexrelid),
    pg_identify_object_as_address(classid, objid, 0), LATERAL (SELECT object_names[cardinality(object_names)]) AS n (twin)
  WHERE twin ~ '^_shadow:.*#[0-9a-f]{8}$' AND coalesce(conislocal, true) ORDER BY 3
$shadow$;

/* The commands that are still needed for the twins of these kinds. Each runs alone. */
CREATE OR REPLACE FUNCTION "public"."_shadow:build"(plan jsonb, kinds text[]) RETURNS SETOF text LANGUAGE plpgsql
SET jit = off SET enable_seqscan = off SET enable_hashjoin = off SET enable_mergejoin = off AS $shadow$
DECLARE
  d record;
  missing jsonb := '[]';
  commands text[] := '{}';
BEGIN
  FOR d IN SELECT *, is_valid IS NOT NULL AS is_there FROM "public"."_shadow:dependents"(plan)
    LEFT JOIN "public"."_shadow:twins"(plan) USING (twin) LEFT JOIN pg_constraint AS k ON (k.tableoid, k.oid) = (class, id)
    WHERE kind = ANY (kinds) AND NOT is_declared AND is_valid IS NOT TRUE
  LOOP
    IF d.is_index THEN RETURN NEXT regexp_replace(d.removal, 'INDEX', 'INDEX CONCURRENTLY IF EXISTS'); END IF;
    IF d.is_index OR NOT d.is_there THEN
      missing := missing || jsonb_build_object('kind', d.kind, 'id', d.id, 'sub', d.sub, 'twin', d.twin);
    END IF;
    IF d.kind = 'not null' OR d.kind IN ('check', 'foreign key') AND d.convalidated THEN
      commands := commands || format('ALTER TABLE %s VALIDATE CONSTRAINT %I', d.rel, d.twin);
    END IF;
  END LOOP;
  IF missing <> '[]' THEN
    PERFORM "public"."_shadow:lock"(plan);
    BEGIN
      PERFORM "public"."_shadow:exchange"(plan);
      missing := jsonb_agg("public"."_shadow:definition"(kind, id, sub, twin))
        FROM jsonb_to_recordset(missing) AS m (kind text, id oid, sub int, twin text);
      RAISE no_data_found;
    EXCEPTION WHEN no_data_found THEN NULL;
    END;
    /* A constraint is added at once, under this lock. */
    FOR d IN SELECT jsonb_array_elements_text(missing) AS command LOOP
      IF d.command ~ '^CREATE (UNIQUE )?INDEX' THEN
        RETURN NEXT regexp_replace(d.command, 'INDEX', 'INDEX CONCURRENTLY');
      ELSE
        EXECUTE d.command;
      END IF;
    END LOOP;
  END IF;
  RETURN QUERY SELECT unnest(commands);
END
$shadow$;

/* Starts the change: stops at obstacles, warns, and adds to what the next LOCK takes. */
CREATE OR REPLACE FUNCTION "public"."_shadow:prepare"(plan jsonb) RETURNS void LANGUAGE plpgsql SET jit = off AS $shadow$
DECLARE
  warning text;
BEGIN
  PERFORM "public"."_shadow:check"(plan);
  FOR warning IN
    SELECT DISTINCT format('%s is published in %I, so its subscribers stop unless they have the column %I', rel, pubname, shadow)
    FROM "public"."_shadow:columns"(plan) JOIN pg_class AS c ON c.oid = rel JOIN pg_namespace AS n ON n.oid = relnamespace
      JOIN pg_publication_tables AS p ON (schemaname, tablename) = (nspname, relname) JOIN pg_publication AS u USING (pubname)
    WHERE NOT EXISTS (SELECT FROM pg_publication_rel AS r WHERE (prpubid, prrelid) = (u.oid, c.oid) AND to_jsonb(r) ->> 'prattrs' IS NOT NULL)
    UNION ALL SELECT DISTINCT format('the subscribers of %I keep the unconverted values of %s.%I, until they copy the table again', pubname, rel, name)
    FROM "public"."_shadow:columns"(plan) JOIN pg_class AS c ON c.oid = rel JOIN pg_namespace AS n ON n.oid = relnamespace
      JOIN pg_publication_tables ON (schemaname, tablename) = (nspname, relname) WHERE is_converted
    UNION ALL SELECT format('%s.%I refers to %s.%I, and keeps the type %s', conrelid::regclass, a.attname, rel, name, a.atttypid::regtype)
    FROM "public"."_shadow:columns"(plan) JOIN pg_constraint ON confrelid = rel AND (old).attnum = ANY (confkey) AND conparentid = 0
      JOIN pg_attribute AS a ON (a.attrelid, a.attnum, a.atttypid) = (conrelid, conkey[array_position(confkey, (old).attnum)], (old).atttypid)
    WHERE NOT plan ? 'undo' AND (conrelid, a.attname) NOT IN (SELECT rel, name FROM "public"."_shadow:columns"(plan))
  LOOP
    RAISE WARNING '%', warning;
  END LOOP;
  PERFORM set_config('framework.also_lock', "public"."_shadow:relations"(plan, false)::text, true);
END
$shadow$;

/* Starts the swap. Twins take the place of their originals. All else is dropped, and the commands
   that make it again wait in a setting, with the names that they use. */
CREATE OR REPLACE FUNCTION "public"."_shadow:take down"(plan jsonb) RETURNS void
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan
SET jit = off SET enable_seqscan = off SET enable_hashjoin = off SET enable_mergejoin = off AS $shadow$
DECLARE
  d record;
  command text;
  unready text;
  first text[] := '{}';
  later text[] := '{}';
  used oid[] := ARRAY(SELECT rel FROM "public"."_shadow:columns"(plan));
  twins text[] := '{}';
BEGIN
  PERFORM "public"."_shadow:check"(plan);
  FOR d IN SELECT o.*, is_valid, convalidated FROM "public"."_shadow:dependents"(plan) AS o
    LEFT JOIN "public"."_shadow:twins"(plan) USING (twin) LEFT JOIN pg_constraint AS k ON (k.tableoid, k.oid) = (class, id)
    WHERE NOT is_declared ORDER BY depth, kind <> 'not null', id
  LOOP
    IF d.twin IS NULL THEN
      later := later || "public"."_shadow:definition"(d.kind, d.id, d.sub, d.name);
    ELSIF d.is_valid IS NULL OR NOT d.is_valid AND d.convalidated IS NOT FALSE THEN
      unready := concat_ws(E'\n', unready, d.label);
    ELSIF d.kind = 'not null' THEN
      later := later || format('ALTER TABLE %1$s ALTER %2$I DROP NOT NULL; ALTER TABLE %1$s ALTER %3$I SET NOT NULL; '
        'ALTER TABLE %1$s DROP CONSTRAINT %4$I', d.rel, shadow, name, d.twin)
        FROM "public"."_shadow:columns"(plan) WHERE (rel, name) = (d.rel, d.name);
    ELSE
      first := CASE WHEN d.kind IN ('check', 'foreign key') THEN format('ALTER TABLE %s RENAME CONSTRAINT %I TO %I', d.rel, d.twin, d.name)
        ELSE format('ALTER %s %I.%I RENAME TO %I', CASE d.kind WHEN 'statistics' THEN 'STATISTICS' ELSE 'INDEX' END,
          (pg_identify_object_as_address(d.class, d.id, 0)).object_names[1], d.twin, d.name) END || first;
    END IF;
    first := "public"."_shadow:removal"(d.kind, d.class, d.id, d.rel, d.name) || first;
    IF d.kind <> 'sequence' THEN later := later || "public"."_shadow:attachments"(d.class, d.id, d.sub); END IF;
    twins := twins || d.twin;
    used := used || d.rel::oid || ARRAY(SELECT refobjid FROM pg_depend WHERE (classid, objid) IN (SELECT d.class, d.id
      UNION ALL SELECT tableoid, oid FROM pg_rewrite WHERE d.kind = 'view' AND ev_class = d.id));
  END LOOP;
  IF unready IS NOT NULL THEN
    RAISE object_not_in_prerequisite_state USING DETAIL = unready,
      MESSAGE = 'objects were made or changed by hand after the shadows were built',
      HINT = 'Roll back the migration that built the shadows, and migrate again. Or drop them, and make them again afterwards.';
  END IF;
  first := ARRAY(SELECT removal FROM "public"."_shadow:twins"(plan) WHERE array_position(twins, twin) IS NULL) || first;
  PERFORM set_config('framework.surroundings', jsonb_build_object('commands', later, 'names', ARRAY(
    SELECT jsonb_build_object('class', class, 'id', id, 'sub', sub, 'space', space::regnamespace::text, 'name', name) FROM (
      SELECT tableoid, oid, 0, relnamespace, relname FROM pg_class WHERE oid = ANY (used)
      UNION ALL SELECT tableoid, oid, 0, typnamespace, typname FROM pg_type WHERE oid = ANY (used) AND typrelid = 0 AND typelem = 0
      UNION ALL SELECT tableoid, oid, 0, pronamespace, proname FROM pg_proc WHERE oid = ANY (used)
      UNION ALL SELECT 'pg_class'::regclass, attrelid, coalesce((new).attnum, attnum), NULL, attname
      FROM pg_attribute LEFT JOIN "public"."_shadow:columns"(plan) ON (rel, name) = (attrelid, attname)
      WHERE attrelid = ANY (used) AND attnum > 0 AND NOT attisdropped AND attinhcount = 0 AND attname !~ '^_shadow:'
    ) AS named (class, id, sub, space, name) WHERE later <> '{}'))::text, true);

  /* A session keeps the types that a function met in its records, until the function is altered. */
  first := first || ARRAY(WITH changed AS (SELECT oid, reltype, lower(relname) AS name FROM pg_class
      WHERE oid IN (SELECT rel FROM "public"."_shadow:columns"(plan) UNION SELECT id FROM "public"."_shadow:dependents"(plan) WHERE kind = 'view'))
    SELECT format('ALTER ROUTINE %s SECURITY %s', p.oid::regprocedure, CASE WHEN prosecdef THEN 'DEFINER' ELSE 'INVOKER' END)
    FROM pg_proc AS p JOIN pg_language AS l ON l.oid = prolang AND lanname = 'plpgsql'
    WHERE pg_has_role(proowner, 'USAGE') AND has_schema_privilege(pronamespace, 'USAGE') AND proname !~ '^_shadow:'
      AND (p.oid IN (SELECT tgfoid FROM pg_trigger JOIN changed ON changed.oid = tgrelid)
        OR EXISTS (SELECT FROM changed WHERE reltype = ANY (proargtypes) OR strpos(lower(prosrc), name) > 0)));
  FOREACH command IN ARRAY array_remove(first, NULL) LOOP EXECUTE command; END LOOP;
END
$shadow$;

/* Ends the swap. What the migration has renamed has its old name back while the commands run. */
CREATE OR REPLACE FUNCTION "public"."_shadow:put back"() RETURNS void LANGUAGE plpgsql AS $shadow$
DECLARE
  saved jsonb := current_setting('framework.surroundings');
  was record;
  it record;
  command text;
  undoing text[] := '{}';
BEGIN
  FOR was IN SELECT * FROM jsonb_to_recordset(saved -> 'names') AS n (class oid, id oid, sub int, space text, name name) LOOP
    IF was.sub > 0 THEN
      /* A column that has taken the name gives way first. */
      FOR it IN SELECT a.attname, CASE a.attnum WHEN was.sub THEN was.name ELSE '_shadow:#' || cardinality(undoing) END AS wanted
        FROM pg_attribute AS own JOIN pg_attribute AS a ON a.attrelid = own.attrelid AND a.attname IN (own.attname, was.name)
        WHERE (own.attrelid, own.attnum) = (was.id, was.sub) AND own.attname <> was.name AND NOT own.attisdropped
        ORDER BY a.attnum = was.sub
      LOOP
        EXECUTE format('ALTER TABLE %s RENAME %I TO %I', was.id::regclass, it.attname, it.wanted);
        undoing := format('ALTER TABLE %s RENAME %I TO %I', was.id::regclass, it.wanted, it.attname) || undoing;
      END LOOP;
      CONTINUE;
    END IF;
    SELECT * INTO it FROM (
      SELECT 'TABLE', relnamespace::regnamespace, relname, NULL FROM pg_class WHERE (tableoid, oid) = (was.class, was.id)
      UNION ALL SELECT 'TYPE', typnamespace, typname, NULL FROM pg_type WHERE (tableoid, oid) = (was.class, was.id)
      UNION ALL SELECT 'ROUTINE', pronamespace, proname, '(' || pg_get_function_identity_arguments(oid) || ')'
      FROM pg_proc WHERE (tableoid, oid) = (was.class, was.id)) AS now (word, space, name, arguments);
    IF it.name <> was.name THEN
      command := 'ALTER %s %s.%I%s RENAME TO %I';
      EXECUTE format(command, it.word, it.space, it.name, it.arguments, was.name);
      undoing := format(command, it.word, it.space, was.name, it.arguments, it.name) || undoing;
    END IF;
    IF it.space::text <> was.space THEN
      command := 'ALTER %s %s.%I%s SET SCHEMA %s';
      EXECUTE format(command, it.word, it.space, was.name, it.arguments, was.space);
      undoing := format(command, it.word, was.space, was.name, it.arguments, it.space) || undoing;
    END IF;
  END LOOP;
  FOREACH command IN ARRAY ARRAY(SELECT jsonb_array_elements_text(saved -> 'commands')) || undoing LOOP
    EXECUTE command;
  END LOOP;
EXCEPTION WHEN syntax_error_or_access_rule_violation THEN
  RAISE USING ERRCODE = SQLSTATE, MESSAGE = 'an object that was made by hand cannot be made again: ' || SQLERRM,
    DETAIL = command, HINT = 'Drop it, and make it again afterwards.';
END
$shadow$;

/* Tries on the new type what the swap will make again, and undoes that. */
CREATE OR REPLACE FUNCTION "public"."_shadow:try"(plan jsonb) RETURNS void LANGUAGE plpgsql
SET jit = off SET enable_seqscan = off SET enable_hashjoin = off SET enable_mergejoin = off AS $shadow$
DECLARE
  objects jsonb;
  d record;
  c record;
  command text;
  trial text;
  failures text[];
  doubts text[];
  is_unknown boolean := false;
BEGIN
  SELECT jsonb_agg(to_jsonb(o) || jsonb_build_object('commands',
      "public"."_shadow:definition"(kind, id, sub, coalesce(twin, name)) || CASE WHEN twin IS NULL AND NOT is_declared
        THEN "public"."_shadow:attachments"(class, id, sub) END,
      'removal', "public"."_shadow:removal"(kind, class, id, rel, name),
      'target', coalesce(nullif(confrelid, 0), rel),
      'key', (SELECT string_agg(quote_ident(attname), ', ') FROM pg_attribute WHERE attrelid = confrelid AND attnum = ANY (confkey)))
    ORDER BY depth, id) INTO objects
  FROM "public"."_shadow:dependents"(plan) AS o LEFT JOIN pg_constraint AS k ON (k.tableoid, k.oid) = (class, id)
  WHERE kind = 'view' OR NOT is_declared AND kind NOT IN ('sequence', 'not null');
  IF objects IS NULL THEN RETURN; END IF;
  BEGIN
    SET LOCAL client_min_messages = warning;
    PERFORM "public"."_shadow:exchange"(plan);

    /* `cost < 10` means something else once cost is in cents, and `cost / 2` once it has decimals.
       The names are exchanged by now, so `new` is the column that has the old type. */
    FOR d IN SELECT o.kind, o.label, why
      FROM jsonb_to_recordset(objects) AS o (kind text, id oid, sub int, rel regclass, name text, label text, is_declared boolean),
        "public"."_shadow:columns"(plan) AS col,
        replace("public"."_shadow:definition"(kind, id, sub, o.name), quote_ident(shadow), E'\1') AS marked,
        regexp_replace(marked, '[^ (]*\u0001 IS (NOT )?(NULL|DISTINCT FROM [^ (]*\u0001)|^ALTER PUBL.*(?= WHERE )', '', 'g') AS sql,
        LATERAL (SELECT CASE
          WHEN is_converted AND (kind = 'default' AND (o.rel, o.name) = (col.rel, col.name) OR sql ~ '\([^ (]*\u0001|\u0001\)'
            AND (kind NOT IN ('index', 'key', 'statistics', 'publication') OR sql ~ ' WHERE .*\u0001'))
            THEN format('it was written for the values that %s.%I has before its conversion', col.rel, col.name)
          WHEN (new).atttypid = ANY ('{int2,int4,int8}'::regtype[]) AND (old).atttypid <> ALL ('{int2,int4,int8}'::regtype[])
            AND sql ~ '(?n)\u0001(?!\)::).* / | / .*\u0001(?!\)::)'
            THEN format('its division would no longer round, since %s.%I is no longer an integer', col.rel, col.name) END) AS w (why)
      WHERE why IS NOT NULL AND NOT is_declared AND NOT plan ? 'undo'
    LOOP
      IF d.kind IN ('index', 'check', 'default') OR current_setting('framework.check_meaning', true) = 'off' THEN
        RAISE WARNING '% is kept as it is, but %', d.label, d.why;
      ELSE
        doubts := doubts || format('%s: %s.', d.label, d.why);
      END IF;
    END LOOP;

    FOR d IN SELECT * FROM ROWS FROM (jsonb_to_recordset(objects) AS (kind text, twin text, removal text)) WITH ORDINALITY
      WHERE twin IS NULL ORDER BY ordinality DESC
    LOOP
      EXECUTE d.removal || CASE d.kind WHEN 'view' THEN ' CASCADE' ELSE '' END;
    END LOOP;
    FOR d IN SELECT * FROM jsonb_to_recordset(objects)
      AS o (kind text, label text, is_declared boolean, commands text[], target oid, key text)
    LOOP
      BEGIN
        /* An empty copy of the table stands in where an index is needed. */
        IF d.kind IN ('index', 'key', 'foreign key') THEN
          SELECT identity, schema || '."_shadow:trial"' AS copy INTO c FROM pg_identify_object('pg_class'::regclass, d.target, 0);
          EXECUTE format('CREATE TABLE %s (LIKE %s%s)', c.copy, c.identity, ', UNIQUE (' || d.key || ')');
          trial := CASE d.kind WHEN 'foreign key' THEN ' REFERENCES %s(' ELSE ' ON %s USING ' END;
          d.commands := ARRAY[replace(d.commands[1], format(trial, c.identity), format(trial, c.copy)), format('DROP TABLE %s CASCADE', c.copy)];
        END IF;
        FOREACH command IN ARRAY d.commands LOOP EXECUTE command; END LOOP;
      EXCEPTION WHEN syntax_error_or_access_rule_violation OR data_exception OR feature_not_supported THEN
        /* The migration may give a declared view another query, and a GROUP BY may need a key that the
           shadow is yet to get. Nothing can be said of what reads such a view. */
        IF d.is_declared OR SQLSTATE = '42803' OR is_unknown AND SQLSTATE = '42P01' THEN
          is_unknown := true;
        ELSE
          failures := failures || format('%s: %s.', d.label, SQLERRM);
        END IF;
      END;
    END LOOP;
    RAISE no_data_found;
  EXCEPTION WHEN no_data_found THEN NULL;
  END;
  IF failures IS NOT NULL THEN
    RAISE invalid_object_definition USING MESSAGE = 'objects that were made by hand cannot be made again on the new type',
      DETAIL = array_to_string(failures, E'\n'), HINT = 'Drop them, and make them again afterwards.';
  ELSIF doubts IS NOT NULL THEN
    RAISE invalid_object_definition USING MESSAGE = 'objects that were made by hand may mean something else on the new type',
      DETAIL = array_to_string(doubts, E'\n'), HINT = 'Drop them, and make them again afterwards. To keep them as they are, '
        'put SET LOCAL framework.check_meaning = off; in up.pre.sql.';
  END IF;
END
$shadow$;

/* Stops at routines that a further column, or another order of the columns, is sure to break. */
CREATE OR REPLACE FUNCTION "public"."_shadow:check routines"(plan jsonb) RETURNS void LANGUAGE plpgsql SET jit = off AS $shadow$
DECLARE
  f record;
  c record;
  broken text[];
  has_shadows boolean;
BEGIN
  IF current_setting('framework.check_routines', true) = 'off' THEN RETURN; END IF;
  FOR f IN SELECT DISTINCT p.oid, lanname, CASE
      WHEN body ~ format('insert into %s (as \w+ )?(overriding \w+ value )?(values|select|table|with)\M', it) THEN 'it inserts without a list of columns'
      WHEN lanname = 'sql' THEN NULL
      WHEN p.oid IN (SELECT tgfoid FROM pg_trigger WHERE tgrelid = rel AND tgenabled <> 'D')
        AND regexp_replace(body, '\m(?!values\M|select\M)\w+ ?\(\(?(new|old)\)?\.\*\)', '', 'g') ~ 'insert into [^;]*\m(new|old)\)?\.\*'
        THEN 'it inserts NEW.* or OLD.*'
      WHEN body ~ format('insert into [^;(]*(\([^;)]*\) )?select ([^;()]*, ?)?(\w+\.)?\*[^;()]* from %s', it) THEN 'it inserts the result of SELECT *'
      WHEN body ~ format('select \* into (strict )?\w+ ?,[^;]* from %1$s|select \* from %1$s[^;]* into (strict )?\w+ ?,', it)
        OR prorettype <> reltype AND body ~ format('return query select \* from %s', it) THEN 'it reads SELECT * into a fixed list'
      WHEN prorettype = reltype AND body ~ 'return (query select|next row|row)\M(?![^;]*\*)' THEN 'it makes a row from a list of values' END AS why
    FROM "public"."_shadow:columns"(plan) JOIN pg_class AS t ON t.oid = rel,
      format('(only )?(%s\.)?%s\M(?!\.)', regexp_replace(lower((SELECT nspname FROM pg_namespace WHERE oid = relnamespace)), '\W', '.', 'g'),
        regexp_replace(lower(relname), '\W', '.', 'g')) AS it,
      pg_proc AS p JOIN pg_language AS l ON l.oid = prolang AND lanname IN ('sql', 'plpgsql'),
      LATERAL (SELECT regexp_replace(replace(lower(prosrc), '"', ''), '(\s|--[^\n]*|/\*([^*]|\*(?!/))*\*/)+', ' ', 'g')) AS b (body)
    WHERE proname !~ '^_shadow:' AND pronamespace <> 'pg_catalog'::regnamespace AND (prorettype = reltype
      OR strpos(lower(prosrc), lower(relname)) > 0 OR p.oid IN (SELECT tgfoid FROM pg_trigger WHERE tgrelid = rel))
  LOOP
    /* The server can judge a function in SQL. One that fails without the shadows too is not our doing. */
    FOREACH has_shadows IN ARRAY CASE WHEN f.why IS NULL AND f.lanname = 'sql' THEN '{t,f}' ELSE '{}' END::boolean[] LOOP
      BEGIN
        SET LOCAL client_min_messages = warning;
        FOR c IN SELECT * FROM "public"."_shadow:columns"(plan) WHERE NOT has_shadows AND (old).attinhcount = 0 LOOP
          EXECUTE format('ALTER TABLE %s DROP %I CASCADE', c.rel, c.shadow);
        END LOOP;
        SET LOCAL check_function_bodies = on;
        PERFORM fmgr_sql_validator(f.oid);
        RAISE no_data_found;
      EXCEPTION WHEN no_data_found THEN EXIT;
      WHEN syntax_error_or_access_rule_violation OR data_exception OR feature_not_supported OR invalid_schema_name THEN
        f.why := CASE WHEN has_shadows THEN SQLERRM END;
      END;
    END LOOP;
    IF f.why IS NOT NULL THEN broken := broken || format('%s: %s.', pg_describe_object('pg_proc'::regclass, f.oid, 0), f.why); END IF;
  END LOOP;
  IF broken IS NOT NULL THEN
    RAISE invalid_function_definition USING DETAIL = array_to_string(broken, E'\n'),
      MESSAGE = 'routines count on the number and the order of the columns, which a shadow column changes',
      HINT = 'Name the columns in them. To go on regardless, put SET LOCAL framework.check_routines = off; in up.pre.sql.';
  END IF;
END
$shadow$;

REVOKE ALL ON FUNCTION "public"."_shadow:columns",
  "public"."_shadow:definition",
  "public"."_shadow:dependents",
  "public"."_shadow:attachments",
  "public"."_shadow:removal",
  "public"."_shadow:relations",
  "public"."_shadow:lock",
  "public"."_shadow:check",
  "public"."_shadow:exchange",
  "public"."_shadow:twins",
  "public"."_shadow:build",
  "public"."_shadow:prepare",
  "public"."_shadow:take down",
  "public"."_shadow:put back",
  "public"."_shadow:try",
  "public"."_shadow:check routines" FROM PUBLIC;

/* The change starts here. It stops at what was made by hand and cannot be kept. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state","converted":true}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state",
    "not null public.tasks.state",
    "index public.idx_tasks_state"
  ]
}$body$;
BEGIN
  PERFORM "public"."_shadow:prepare"(plan);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

/* change type of tasks.state from varchar(255) to state. The shadow holds each value as state, and the trigger keeps it in step. */
ALTER TABLE "public"."tasks" ADD COLUMN "_shadow:state" "public"."state";

SELECT set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), 'pg_temp'), true)
WHERE current_setting('search_path') NOT LIKE '%pg_temp';

CREATE OR REPLACE FUNCTION "public"."_shadow:tasks.state:new"("state" VARCHAR(255)) RETURNS "public"."state"
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
DECLARE
  "_shadow:state" "public"."state" := (tidy(state)::"public"."state");
BEGIN
  RETURN "_shadow:state";
END
$body$;

CREATE OR REPLACE FUNCTION "public"."_shadow:tasks.state"() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
#variable_conflict use_column
BEGIN
  IF TG_OP = 'INSERT' OR record_image_ne(ROW(NEW."state"), ROW(OLD."state"))
    OR OLD."_shadow:state" IS NOT NULL AND record_image_ne(ROW(NEW."_shadow:state"), ROW(OLD."_shadow:state"))
    OR NEW."_shadow:state" IS NULL AND record_image_ne(ROW(NEW."id"), ROW(OLD."id")) THEN
    NEW."_shadow:state" := "public"."_shadow:tasks.state:new"(NEW."state");
  END IF;
  RETURN NEW;
END
$body$;

REVOKE ALL ON FUNCTION "public"."_shadow:tasks.state"() FROM PUBLIC;

CREATE TRIGGER "~_shadow:tasks.state" BEFORE INSERT OR UPDATE ON "public"."tasks"
  FOR EACH ROW EXECUTE FUNCTION "public"."_shadow:tasks.state"();

ALTER TABLE "public"."tasks" ENABLE ALWAYS TRIGGER "~_shadow:tasks.state";

/* What was made by hand has to work with the shadows, and on the new type. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state","converted":true}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state",
    "not null public.tasks.state",
    "index public.idx_tasks_state"
  ]
}$body$;
BEGIN
  PERFORM "public"."_shadow:try"(plan);
  PERFORM "public"."_shadow:check routines"(plan);
END
$body1$;

/* Where row security is forced, a policy lets the validations see every row. */
DO /* framework:helper */ $body$
DECLARE
  hidden record;
BEGIN
  FOR hidden IN SELECT DISTINCT c.oid::regclass AS name, relowner
    FROM unnest(ARRAY['"public"."tasks"']::regclass[]) AS id LEFT JOIN pg_partition_tree(id) ON true
      JOIN pg_class AS c ON c.oid = coalesce(relid, id) WHERE row_security_active(c.oid)
  LOOP
    IF EXISTS (SELECT FROM pg_policy, unnest(polroles) AS who
      WHERE polrelid = hidden.name AND NOT polpermissive AND polcmd IN ('r', '*')
        AND CASE who WHEN 0 THEN true ELSE pg_has_role(who, 'USAGE') END) THEN
      RAISE insufficient_privilege USING HINT = 'Migrate as a role with BYPASSRLS.',
        MESSAGE = format('a restrictive policy hides rows of %s that have to be checked', hidden.name);
    END IF;
    CREATE OR REPLACE FUNCTION "public"."_shadow::all_rows"(oid) RETURNS boolean IMMUTABLE LANGUAGE sql SET search_path = ''
      AS $$SELECT current_setting('framework.validating', true) = 'on' IS TRUE AND pg_has_role(session_user, $1, 'MEMBER')$$;
    GRANT EXECUTE ON FUNCTION "public"."_shadow::all_rows" TO PUBLIC;
    EXECUTE format('CREATE POLICY %I ON %s FOR SELECT TO %s USING (%s(%L))', '_shadow::all_rows',
      hidden.name, hidden.relowner::regrole, '"public"."_shadow::all_rows"', hidden.relowner);
  END LOOP;
END
$body$;
-- 004_change_type_of_tasks_state_from_varchar_255_to_state_copy
UPDATE /* framework:batches */ /* framework:no-triggers */ "public"."tasks"
SET "_shadow:state" = "public"."_shadow:tasks.state:new"("state")
WHERE "_shadow:state" IS NULL;
-- 005_change_type_of_tasks_state_from_varchar_255_to_state_build_shadows
BEGIN;

LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

ALTER TABLE "public"."tasks" ADD CONSTRAINT "_shadow::in_step" CHECK (
  "_shadow:state" IS NOT NULL) NOT VALID;

COMMIT;

ALTER TABLE "public"."tasks" VALIDATE CONSTRAINT "_shadow::in_step";

CREATE INDEX CONCURRENTLY IF NOT EXISTS "_shadow:idx_tasks_state" ON "public"."tasks" ("_shadow:state");

/* Twins of the indexes and keys that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state","converted":true}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state",
    "not null public.tasks.state",
    "index public.idx_tasks_state"
  ]
}$body$,
  '{index,key}');

/* Twins of the other constraints and the statistics that were made by hand. */
SELECT /* framework:execute */ "public"."_shadow:build"($body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state","converted":true}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state",
    "not null public.tasks.state",
    "index public.idx_tasks_state"
  ]
}$body$,
  '{check,not null,foreign key,statistics}');

/* Without statistics for the shadows, queries would get bad plans after the swap. */
ANALYZE "public"."tasks";
-- 006_change_type_of_tasks_state_from_varchar_255_to_state
/* The LOCK also takes the views and tables of what was made by hand. */
DO /* framework:helper */ $body1$
DECLARE
  plan jsonb := $body${
  "columns": [
    {"table":"\"public\".\"tasks\"","column":"state","shadow":"_shadow:state","converted":true}
  ],
  "views": [],
  "declared": [
    "default public.tasks.state",
    "not null public.tasks.state",
    "index public.idx_tasks_state"
  ]
}$body$;
BEGIN
  PERFORM "public"."_shadow:check"(plan);
  PERFORM set_config('framework.also_lock', "public"."_shadow:relations"(plan, false)::text, true),
    set_config('framework.surroundings', plan::text, true);
END
$body1$;

LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

/* What was made by hand on the old columns makes way, and comes back at the end. */
DO /* framework:helper */ $body$
BEGIN
  PERFORM "public"."_shadow:take down"(current_setting('framework.surroundings')::jsonb);
END
$body$;

/* Some objects are dropped and made again. Remember their grants, comments and the like. */
DO /* framework:helper */ $body$
DECLARE
  commands text[] := '{}';
BEGIN
  commands := commands || ARRAY(SELECT command
    FROM pg_class AS c JOIN pg_index ON indexrelid = c.oid, unnest(ARRAY[
      'COMMENT ON INDEX ' || '"public"."idx_tasks_state"' || ' IS ' || quote_literal(obj_description(c.oid, 'pg_class')),
      'ALTER INDEX ' || '"public"."idx_tasks_state"' || ' SET (' || array_to_string(c.reloptions, ', ') || ')',
      CASE WHEN indisclustered THEN 'ALTER TABLE "public"."tasks" CLUSTER ON "idx_tasks_state"' END]) AS command
    WHERE c.oid = to_regclass('"public"."idx_tasks_state"') AND command IS NOT NULL);
  PERFORM set_config('framework.attachments', commands::text, true);
END
$body$;

DROP INDEX IF EXISTS "public"."idx_tasks_state";

/* framework:data */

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
    FROM unnest(ARRAY['"public"."tasks"']::regclass[]) AS id JOIN pg_class AS c ON c.oid = id
    WHERE relforcerowsecurity AND row_security_active(id)
  LOOP
    IF first IS NOT NULL THEN EXECUTE first; END IF;
    commands := later || commands;
  END LOOP;
  PERFORM set_config('framework.forced_row_security', commands::text, true);
END
$body$;

DO /* framework:helper */ $body$
BEGIN
  IF NOT EXISTS (SELECT FROM pg_trigger
    WHERE tgrelid = '"public"."tasks"'::regclass AND tgname = '~_shadow:tasks.state' AND tgenabled = 'A') THEN
    RAISE object_not_in_prerequisite_state USING MESSAGE = 'the trigger ~_shadow:tasks.state was turned off, so the shadow may be out of date',
      HINT = 'Roll back to before the shadow was added, and start again.';
  END IF;
END
$body$;

/* change type of tasks.state from varchar(255) to state: the column and its shadow exchange their names. */
ALTER TABLE "public"."tasks" RENAME COLUMN "state" TO "_shadow:state:swap";
ALTER TABLE "public"."tasks" RENAME COLUMN "_shadow:state" TO "state";
ALTER TABLE "public"."tasks" RENAME COLUMN "_shadow:state:swap" TO "_shadow:state";

/* The comment, the statistics settings and the grants go with the name. */
DO /* framework:helper */ $body$
DECLARE
  kept name := 'state';
  shadow name := '_shadow:state';
  tables regclass[] := ARRAY(SELECT '"public"."tasks"'::regclass UNION SELECT relid FROM pg_partition_tree('"public"."tasks"'));
  command text;
BEGIN
  FOR command IN SELECT unnest(ARRAY[
      format('COMMENT ON COLUMN %s.%I IS %L', id, kept, col_description(id, attnum)),
      format('ALTER TABLE ONLY %s ALTER %I SET STATISTICS ', id, kept) || nullif(attstattarget, -1),
      format('ALTER TABLE ONLY %s ALTER %I SET (', id, kept) || array_to_string(attoptions, ', ') || ')'
    ] || ARRAY(SELECT format('GRANT %s (%I) ON %s TO %s%s; REVOKE ALL (%I) ON %3$s FROM %4$s CASCADE',
        privilege_type, kept, id, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END,
        CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END, shadow) FROM aclexplode(attacl)))
    FROM unnest(tables) AS id JOIN pg_attribute ON attrelid = id AND attname = shadow
    UNION ALL SELECT format('ALTER TABLE %s RENAME %I TO %I', indexrelid::regclass, shadow, kept)
    FROM pg_index JOIN pg_attribute ON attrelid = indexrelid AND attname = shadow
    WHERE indrelid = ANY (tables) AND indkey[attnum - 1] = (SELECT attnum FROM pg_attribute
      WHERE attrelid = indrelid AND attname = kept)
  LOOP
    IF command IS NOT NULL THEN EXECUTE command; END IF;
  END LOOP;
END
$body$;

ALTER TABLE "public"."tasks" ALTER COLUMN "_shadow:state" DROP DEFAULT, ALTER COLUMN "_shadow:state" DROP NOT NULL;

ALTER TABLE "public"."tasks" ALTER COLUMN "state" SET NOT NULL;

ALTER TABLE "public"."tasks" ALTER COLUMN "state" SET DEFAULT 'open';

/* From here on the trigger keeps the other column in step, for the way back. */
SELECT set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), 'pg_temp'), true)
WHERE current_setting('search_path') NOT LIKE '%pg_temp';

CREATE OR REPLACE FUNCTION "public"."_shadow:tasks.state"() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT
  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET bytea_output FROM CURRENT
  SET standard_conforming_strings FROM CURRENT AS $body$
#variable_conflict use_column
BEGIN
  IF TG_OP = 'INSERT' OR record_image_ne(ROW(NEW."state"), ROW(OLD."state"))
    OR OLD."_shadow:state" IS NOT NULL AND record_image_ne(ROW(NEW."_shadow:state"), ROW(OLD."_shadow:state")) THEN
    BEGIN
      NEW."_shadow:state" := NEW."state"::text;
      IF NOT (NEW."state" IS NOT DISTINCT FROM "public"."_shadow:tasks.state:new"(NEW."_shadow:state")) THEN
        NEW."_shadow:state" := NULL;
      END IF;
    EXCEPTION WHEN OTHERS THEN
      NEW."_shadow:state" := NULL;
    END;
  END IF;
  RETURN NEW;
END
$body$;

REVOKE ALL ON FUNCTION "public"."_shadow:tasks.state"() FROM PUBLIC;

ALTER TABLE "public"."tasks" DROP CONSTRAINT IF EXISTS "_shadow::in_step";

ALTER INDEX "public"."_shadow:idx_tasks_state" RENAME TO "idx_tasks_state";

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

DO /* framework:helper */ $body$
BEGIN
  PERFORM "public"."_shadow:put back"();
END
$body$;
-- 007_change_type_of_tasks_state_from_varchar_255_to_state_drop_shadows
LOCK /* framework:brief */ TABLE "public"."tasks" IN ACCESS EXCLUSIVE MODE;

DROP TRIGGER IF EXISTS "~_shadow:tasks.state" ON "public"."tasks";

DROP FUNCTION IF EXISTS "public"."_shadow:tasks.state"();

/* [FRAMEWORK:LOSSY] change type of tasks.state from varchar(255) to state: the old values are replaced. */
ALTER TABLE "public"."tasks" DROP COLUMN IF EXISTS "_shadow:state";

DROP FUNCTION IF EXISTS "public"."_shadow:tasks.state:new";

DROP FUNCTION IF EXISTS "public"."_shadow:columns",
  "public"."_shadow:definition",
  "public"."_shadow:dependents",
  "public"."_shadow:attachments",
  "public"."_shadow:removal",
  "public"."_shadow:relations",
  "public"."_shadow:lock",
  "public"."_shadow:check",
  "public"."_shadow:exchange",
  "public"."_shadow:twins",
  "public"."_shadow:build",
  "public"."_shadow:prepare",
  "public"."_shadow:take down",
  "public"."_shadow:put back",
  "public"."_shadow:try",
  "public"."_shadow:check routines";

DO /* framework:helper */ $body$
BEGIN
  SET LOCAL client_min_messages = warning;
  DROP FUNCTION IF EXISTS "public"."_shadow::all_rows" CASCADE;
END
$body$;
