/* Tries on the new type what the swap will make again, and undoes that. */
CREATE OR REPLACE FUNCTION public."_shadow:try"(plan jsonb) RETURNS void LANGUAGE plpgsql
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
      public."_shadow:definition"(kind, id, sub, coalesce(twin, name)) || CASE WHEN twin IS NULL AND NOT is_declared
        THEN public."_shadow:attachments"(class, id, sub) END,
      'removal', public."_shadow:removal"(kind, class, id, rel, name),
      'target', coalesce(nullif(confrelid, 0), rel),
      'key', (SELECT string_agg(quote_ident(attname), ', ') FROM pg_attribute WHERE attrelid = confrelid AND attnum = ANY (confkey)))
    ORDER BY depth, id) INTO objects
  FROM public."_shadow:dependents"(plan) AS o LEFT JOIN pg_constraint AS k ON (k.tableoid, k.oid) = (class, id)
  WHERE kind = 'view' OR NOT is_declared AND kind NOT IN ('sequence', 'not null');
  IF objects IS NULL THEN RETURN; END IF;
  BEGIN
    SET LOCAL client_min_messages = warning;
    PERFORM public."_shadow:exchange"(plan);

    /* `cost < 10` means something else once cost is in cents, and `cost / 2` once it has decimals.
       The names are exchanged by now, so `new` is the column that has the old type. */
    FOR d IN SELECT o.kind, o.label, why
      FROM jsonb_to_recordset(objects) AS o (kind text, id oid, sub int, rel regclass, name text, label text, is_declared boolean),
        public."_shadow:columns"(plan) AS col,
        replace(public."_shadow:definition"(kind, id, sub, o.name), quote_ident(shadow), E'\1') AS marked,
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
CREATE OR REPLACE FUNCTION public."_shadow:check routines"(plan jsonb) RETURNS void LANGUAGE plpgsql SET jit = off AS $shadow$
DECLARE
  f record;
  c record;
  broken text[];
  has_shadows boolean;
BEGIN
  IF current_setting('framework.check_routines', true) = 'off' THEN RETURN; END IF;
  FOR f IN SELECT DISTINCT p.oid, lanname, CASE
      WHEN NOT plan ? 'same order'
        AND body ~ format('insert into %s (as \w+ )?(overriding \w+ value )?(values|select|table|with)\M', it) THEN 'it inserts without a list of columns'
      WHEN lanname = 'sql' THEN NULL
      WHEN p.oid IN (SELECT tgfoid FROM pg_trigger WHERE tgrelid = rel AND tgenabled <> 'D')
        AND regexp_replace(body, '\m(?!values\M|select\M)\w+ ?\(\(?(new|old)\)?\.\*\)', '', 'g') ~ 'insert into [^;]*\m(new|old)\)?\.\*'
        THEN 'it inserts NEW.* or OLD.*'
      WHEN body ~ format('insert into [^;(]*(\([^;)]*\) )?select ([^;()]*, ?)?(\w+\.)?\*[^;()]* from %s', it) THEN 'it inserts the result of SELECT *'
      WHEN body ~ format('select \* into (strict )?\w+ ?,[^;]* from %1$s|select \* from %1$s[^;]* into (strict )?\w+ ?,', it)
        OR prorettype <> reltype AND body ~ format('return query select \* from %s', it) THEN 'it reads SELECT * into a fixed list'
      WHEN prorettype = reltype AND body ~ 'return (query select|next row|row)\M(?![^;]*\*)' THEN 'it makes a row from a list of values' END AS why
    FROM public."_shadow:columns"(plan) JOIN pg_class AS t ON t.oid = rel,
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
        FOR c IN SELECT * FROM public."_shadow:columns"(plan) WHERE NOT has_shadows AND (old).attinhcount = 0 LOOP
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
