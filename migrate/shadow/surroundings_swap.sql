/* Starts the swap. Twins take the place of their originals. All else is dropped, and the commands
   that make it again wait in a setting, with the names that they use. */
CREATE OR REPLACE FUNCTION public."_shadow:take down"(plan jsonb) RETURNS void
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan
SET jit = off SET enable_seqscan = off SET enable_hashjoin = off SET enable_mergejoin = off AS $shadow$
DECLARE
  d record;
  command text;
  unready text;
  first text[] := '{}';
  later text[] := '{}';
  used oid[] := ARRAY(SELECT rel FROM public."_shadow:columns"(plan));
  twins text[] := '{}';
BEGIN
  PERFORM public."_shadow:check"(plan);
  FOR d IN SELECT o.*, is_valid, convalidated FROM public."_shadow:dependents"(plan) AS o
    LEFT JOIN public."_shadow:twins"(plan) USING (twin) LEFT JOIN pg_constraint AS k ON (k.tableoid, k.oid) = (class, id)
    WHERE NOT is_declared ORDER BY depth, kind <> 'not null', id
  LOOP
    IF d.twin IS NULL THEN
      later := later || public."_shadow:definition"(d.kind, d.id, d.sub, d.name);
    ELSIF d.is_valid IS NULL OR NOT d.is_valid AND d.convalidated IS NOT FALSE THEN
      unready := concat_ws(E'\n', unready, d.label);
    ELSIF d.kind = 'not null' THEN
      later := later || format('ALTER TABLE %1$s ALTER %2$I DROP NOT NULL; ALTER TABLE %1$s ALTER %3$I SET NOT NULL; '
        'ALTER TABLE %1$s DROP CONSTRAINT %4$I', d.rel, shadow, name, d.twin)
        FROM public."_shadow:columns"(plan) WHERE (rel, name) = (d.rel, d.name);
    ELSE
      first := CASE WHEN d.kind IN ('check', 'foreign key') THEN format('ALTER TABLE %s RENAME CONSTRAINT %I TO %I', d.rel, d.twin, d.name)
        ELSE format('ALTER %s %I.%I RENAME TO %I', CASE d.kind WHEN 'statistics' THEN 'STATISTICS' ELSE 'INDEX' END,
          (pg_identify_object_as_address(d.class, d.id, 0)).object_names[1], d.twin, d.name) END || first;
    END IF;
    first := public."_shadow:removal"(d.kind, d.class, d.id, d.rel, d.name) || first;
    IF d.kind <> 'sequence' THEN later := later || public."_shadow:attachments"(d.class, d.id, d.sub); END IF;
    twins := twins || d.twin;
    used := used || d.rel::oid || ARRAY(SELECT refobjid FROM pg_depend WHERE (classid, objid) IN (SELECT d.class, d.id
      UNION ALL SELECT tableoid, oid FROM pg_rewrite WHERE d.kind = 'view' AND ev_class = d.id));
  END LOOP;
  IF unready IS NOT NULL THEN
    RAISE object_not_in_prerequisite_state USING DETAIL = unready,
      MESSAGE = 'objects were made or changed by hand after the shadows were built',
      HINT = 'Roll back the migration that built the shadows, and migrate again. Or drop them, and make them again afterwards.';
  END IF;
  first := ARRAY(SELECT removal FROM public."_shadow:twins"(plan) WHERE array_position(twins, twin) IS NULL) || first;
  PERFORM set_config('framework.surroundings', jsonb_build_object('commands', later, 'names', ARRAY(
    SELECT jsonb_build_object('class', class, 'id', id, 'sub', sub, 'space', space::regnamespace::text, 'name', name) FROM (
      SELECT tableoid, oid, 0, relnamespace, relname FROM pg_class WHERE oid = ANY (used)
      UNION ALL SELECT tableoid, oid, 0, typnamespace, typname FROM pg_type WHERE oid = ANY (used) AND typrelid = 0 AND typelem = 0
      UNION ALL SELECT tableoid, oid, 0, pronamespace, proname FROM pg_proc WHERE oid = ANY (used)
      UNION ALL SELECT 'pg_class'::regclass, attrelid, coalesce((new).attnum, attnum), NULL, attname
      FROM pg_attribute LEFT JOIN public."_shadow:columns"(plan) ON (rel, name) = (attrelid, attname)
      WHERE attrelid = ANY (used) AND attnum > 0 AND NOT attisdropped AND attinhcount = 0 AND attname !~ '^_shadow:'
    ) AS named (class, id, sub, space, name) WHERE later <> '{}'))::text, true);

  /* A session keeps the types that a function met in its records, until the function is altered. */
  first := first || ARRAY(WITH changed AS (SELECT oid, reltype, lower(relname) AS name FROM pg_class
      WHERE oid IN (SELECT rel FROM public."_shadow:columns"(plan) UNION SELECT id FROM public."_shadow:dependents"(plan) WHERE kind = 'view'))
    SELECT format('ALTER ROUTINE %s SECURITY %s', p.oid::regprocedure, CASE WHEN prosecdef THEN 'DEFINER' ELSE 'INVOKER' END)
    FROM pg_proc AS p JOIN pg_language AS l ON l.oid = prolang AND lanname = 'plpgsql'
    WHERE pg_has_role(proowner, 'USAGE') AND has_schema_privilege(pronamespace, 'USAGE') AND proname !~ '^_shadow:'
      AND (p.oid IN (SELECT tgfoid FROM pg_trigger JOIN changed ON changed.oid = tgrelid)
        OR EXISTS (SELECT FROM changed WHERE reltype = ANY (proargtypes) OR strpos(lower(prosrc), name) > 0)));
  FOREACH command IN ARRAY array_remove(first, NULL) LOOP EXECUTE command; END LOOP;
END
$shadow$;

/* Ends the swap. What the migration has renamed has its old name back while the commands run. */
CREATE OR REPLACE FUNCTION public."_shadow:put back"() RETURNS void LANGUAGE plpgsql AS $shadow$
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
