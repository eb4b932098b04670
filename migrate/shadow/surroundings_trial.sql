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
