/* The functions "_shadow:..." find what was made by hand on the columns that change, and take it to
   their shadows. They are the same in every project, and go with the shadows. Their argument `plan`
   names the columns, and the objects that the migration's own statements see to. Some run under
   a lock, so their settings keep them to the catalog's indexes, however many tables there are. */

CREATE OR REPLACE FUNCTION public."_shadow:columns"(plan jsonb)
RETURNS TABLE (rel regclass, name text, shadow text, old pg_attribute, new pg_attribute,
  is_converted boolean) LANGUAGE sql STABLE ROWS 3 AS $shadow$
  SELECT id, c ->> 'column', c ->> 'shadow',
    (SELECT a FROM pg_attribute AS a WHERE (attrelid, attname) = (id, (c ->> 'column')::name)),
    (SELECT a FROM pg_attribute AS a WHERE (attrelid, attname) = (id, (c ->> 'shadow')::name)), c ? 'converted'
  FROM jsonb_array_elements(plan -> 'columns') AS c,
    LATERAL (SELECT (c ->> 'table')::regclass UNION SELECT relid FROM pg_partition_tree((c ->> 'table')::regclass)) AS t (id)
$shadow$;

/* The command that makes an object, under the name `called`. */
CREATE OR REPLACE FUNCTION public."_shadow:definition"(kind text, id oid, sub int, called text)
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
CREATE OR REPLACE FUNCTION public."_shadow:dependents"(plan jsonb)
RETURNS TABLE (kind text, class regclass, id oid, sub int, rel regclass, name text, label text,
  twin text, is_declared boolean, is_direct boolean, depth int)
LANGUAGE plpgsql ROWS 20 SET plan_cache_mode = force_generic_plan AS $shadow$
#variable_conflict use_column
BEGIN
  RETURN QUERY WITH RECURSIVE declared AS (SELECT jsonb_array_elements_text(plan -> 'declared') AS key),
  found (class, id, sub, depth) AS (
    SELECT 'pg_class'::regclass::oid, rel::oid, (old).attnum::int, 0 FROM public."_shadow:columns"(plan)
    UNION SELECT 'pg_class'::regclass, to_regclass(view), 0, 1
    FROM jsonb_array_elements_text(plan -> 'views') AS view WHERE to_regclass(view) IS NOT NULL
    /* A session keeps the types that a trigger's function met. We cannot alter this one to make it forget. */
    UNION SELECT t.tableoid, t.oid, 0, 1 FROM public."_shadow:columns"(plan) JOIN pg_trigger AS t ON tgrelid = rel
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
    FROM public."_shadow:columns"(plan) WHERE (old).attnotnull AND NOT EXISTS (
      SELECT FROM pg_inherits JOIN pg_attribute ON attrelid = inhparent WHERE inhrelid = rel AND attname = name AND attnotnull))
  SELECT CASE WHEN contype IN ('p', 'u') THEN 'key' WHEN contype = 'c' THEN 'check' WHEN contype = 'f' THEN 'foreign key'
      WHEN type = 'materialized view' THEN type ELSE word END,
    class::regclass, id, sub, owner.rel::regclass, own_name,
    CASE WHEN is_required THEN 'NOT NULL of ' ELSE '' END || pg_describe_object(class, id, sub),
    '_shadow:' || left(own_name, 11) || '#' || left(md5(public."_shadow:definition"(CASE WHEN contype IN ('p', 'u') THEN 'key'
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
CREATE OR REPLACE FUNCTION public."_shadow:attachments"(class regclass, id oid, sub int)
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
CREATE OR REPLACE FUNCTION public."_shadow:removal"(kind text, class regclass, id oid, rel regclass, name text)
RETURNS text LANGUAGE sql AS $shadow$
  SELECT CASE
    WHEN kind IN ('key', 'check', 'foreign key', 'constraint') THEN format('ALTER TABLE %s DROP CONSTRAINT %I', rel, name)
    WHEN kind = 'default' THEN format('ALTER TABLE %s ALTER %I DROP DEFAULT', rel, name)
    WHEN kind = 'publication' THEN format('ALTER PUBLICATION %I DROP TABLE ONLY %s', name, rel)
    WHEN kind NOT IN ('sequence', 'not null') THEN format('DROP %s %s', upper(kind), (pg_identify_object(class, id, 0)).identity) END
$shadow$;
