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
