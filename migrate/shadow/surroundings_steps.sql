/* The tables and views that have to be locked: for the swap, or only for making twins. */
CREATE OR REPLACE FUNCTION public."_shadow:relations"(plan jsonb, is_for_twins boolean)
RETURNS oid[] LANGUAGE sql
SET jit = off SET enable_seqscan = off SET enable_hashjoin = off SET enable_mergejoin = off AS $shadow$
  SELECT ARRAY(SELECT oid FROM pg_class WHERE pg_has_role(relowner, 'USAGE') AND relkind IN ('r', 'p', 'v') AND oid = ANY (ARRAY(
    SELECT rel FROM public."_shadow:columns"(plan)
    UNION SELECT to_regclass(plan ->> 'audit') WHERE NOT is_for_twins
    UNION SELECT unnest(ARRAY[rel::oid, confrelid])
    FROM public."_shadow:dependents"(plan) LEFT JOIN pg_constraint AS k ON (k.tableoid, k.oid) = (class, id)
    WHERE NOT is_for_twins OR twin IS NOT NULL AND NOT is_declared)))
$shadow$;

/* Takes the locks for making twins. Whoever waits for a lock keeps the application waiting too, so
   this waits only a moment, lets go of all, and tries again in another order. */
CREATE OR REPLACE FUNCTION public."_shadow:lock"(plan jsonb) RETURNS void LANGUAGE plpgsql AS $shadow$
DECLARE
  usual text := current_setting('lock_timeout');
  tables regclass[] := public."_shadow:relations"(plan, true);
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
CREATE OR REPLACE FUNCTION public."_shadow:check"(plan jsonb) RETURNS void
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan
SET jit = off SET enable_seqscan = off SET enable_hashjoin = off SET enable_mergejoin = off AS $shadow$
DECLARE
  obstacles text;
BEGIN
  WITH RECURSIVE columns AS (SELECT * FROM public."_shadow:columns"(plan)),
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
    FROM public."_shadow:dependents"(plan) LEFT JOIN pg_class AS c ON c.oid = rel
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
      AND EXISTS (SELECT FROM public."_shadow:dependents"(plan) AS d WHERE d.rel = inhparent AND is_declared AND kind IN ('index', 'key', 'foreign key'))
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
CREATE OR REPLACE FUNCTION public."_shadow:exchange"(plan jsonb) RETURNS void LANGUAGE plpgsql AS $shadow$
DECLARE
  c record;
BEGIN
  FOR c IN SELECT * FROM public."_shadow:columns"(plan) WHERE (old).attinhcount = 0 LOOP
    EXECUTE format('ALTER TABLE %1$s RENAME %2$I TO "_shadow:"; ALTER TABLE %1$s RENAME %3$I TO %2$I; '
      'ALTER TABLE %1$s RENAME "_shadow:" TO %3$I', c.rel, c.name, c.shadow);
  END LOOP;
END
$shadow$;

/* The twins that there are, in the order in which they can be dropped. */
CREATE OR REPLACE FUNCTION public."_shadow:twins"(plan jsonb)
RETURNS TABLE (twin text, is_valid boolean, is_index boolean, removal text) LANGUAGE sql
SET jit = off SET enable_seqscan = off SET enable_hashjoin = off SET enable_mergejoin = off AS $shadow$
  SELECT DISTINCT twin, coalesce(indisvalid, convalidated, true), type = 'index',
    public."_shadow:removal"(regexp_replace(type, '^table | object$', ''), classid, objid, conrelid, twin)
  FROM public."_shadow:columns"(plan)
    JOIN pg_depend ON (refclassid, refobjid, refobjsubid) = ('pg_class'::regclass, rel, (new).attnum)
    LEFT JOIN pg_constraint AS k ON (k.tableoid, k.oid) = (classid, objid)
    LEFT JOIN pg_index ON (classid, objid) = ('pg_class'::regclass, indexrelid),
    pg_identify_object_as_address(classid, objid, 0), LATERAL (SELECT object_names[cardinality(object_names)]) AS n (twin)
  WHERE twin ~ '^_shadow:.*#[0-9a-f]{8}$' AND coalesce(conislocal, true) ORDER BY 3
$shadow$;

/* The commands that are still needed for the twins of these kinds. Each runs alone. */
CREATE OR REPLACE FUNCTION public."_shadow:build"(plan jsonb, kinds text[]) RETURNS SETOF text LANGUAGE plpgsql
SET jit = off SET enable_seqscan = off SET enable_hashjoin = off SET enable_mergejoin = off AS $shadow$
DECLARE
  d record;
  missing jsonb := '[]';
  commands text[] := '{}';
BEGIN
  FOR d IN SELECT *, is_valid IS NOT NULL AS is_there FROM public."_shadow:dependents"(plan)
    LEFT JOIN public."_shadow:twins"(plan) USING (twin) LEFT JOIN pg_constraint AS k ON (k.tableoid, k.oid) = (class, id)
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
    PERFORM public."_shadow:lock"(plan);
    BEGIN
      PERFORM public."_shadow:exchange"(plan);
      missing := jsonb_agg(public."_shadow:definition"(kind, id, sub, twin))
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
CREATE OR REPLACE FUNCTION public."_shadow:prepare"(plan jsonb) RETURNS void LANGUAGE plpgsql SET jit = off AS $shadow$
DECLARE
  warning text;
BEGIN
  PERFORM public."_shadow:check"(plan);
  FOR warning IN
    SELECT DISTINCT format('%s is published in %I, so its subscribers stop unless they have the column %I', rel, pubname, shadow)
    FROM public."_shadow:columns"(plan) JOIN pg_class AS c ON c.oid = rel JOIN pg_namespace AS n ON n.oid = relnamespace
      JOIN pg_publication_tables AS p ON (schemaname, tablename) = (nspname, relname) JOIN pg_publication AS u USING (pubname)
    WHERE NOT EXISTS (SELECT FROM pg_publication_rel AS r WHERE (prpubid, prrelid) = (u.oid, c.oid) AND to_jsonb(r) ->> 'prattrs' IS NOT NULL)
    UNION ALL SELECT DISTINCT format('the subscribers of %I keep the unconverted values of %s.%I, until they copy the table again', pubname, rel, name)
    FROM public."_shadow:columns"(plan) JOIN pg_class AS c ON c.oid = rel JOIN pg_namespace AS n ON n.oid = relnamespace
      JOIN pg_publication_tables ON (schemaname, tablename) = (nspname, relname) WHERE is_converted
    UNION ALL SELECT format('%s.%I refers to %s.%I, and keeps the type %s', conrelid::regclass, a.attname, rel, name, a.atttypid::regtype)
    FROM public."_shadow:columns"(plan) JOIN pg_constraint ON confrelid = rel AND (old).attnum = ANY (confkey) AND conparentid = 0
      JOIN pg_attribute AS a ON (a.attrelid, a.attnum, a.atttypid) = (conrelid, conkey[array_position(confkey, (old).attnum)], (old).atttypid)
    WHERE NOT plan ? 'undo' AND (conrelid, a.attname) NOT IN (SELECT rel, name FROM public."_shadow:columns"(plan))
  LOOP
    RAISE WARNING '%', warning;
  END LOOP;
  PERFORM set_config('framework.also_lock', public."_shadow:relations"(plan, false)::text, true);
END
$shadow$;
