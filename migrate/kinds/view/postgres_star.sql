  has_stand_ins boolean;
  is_first_try boolean := true;
  it record;
  command text;
BEGIN
  /* The server expands the star on tables as they should be, and that is rolled back. */
  FOREACH has_stand_ins IN ARRAY ways LOOP
    BEGIN
      SET LOCAL client_min_messages = warning;
      FOR t IN tables LOOP
        SELECT * INTO it FROM pg_identify_object('pg_class'::regclass, t.id, 0);
        FOR command IN SELECT format('ALTER TABLE %s DROP %I CASCADE', it.identity, attname) FROM pg_attribute
          WHERE attrelid = t.id AND attname ~ '^_shadow:' AND attinhcount = 0
          UNION ALL SELECT format('ALTER TABLE %1$s RENAME TO %2$I; CREATE TABLE %1$s AS SELECT %3$s FROM %4$s.%2$I WITH NO DATA',
              it.identity, '_shadow:' || t.id::oid,
              string_agg(quote_ident(attname), ', ' ORDER BY array_position(t.columns, attname), attnum), it.schema)
            || coalesce((SELECT format('; ALTER TABLE %s ADD %s', it.identity, pg_get_constraintdef(oid))
              FROM pg_constraint WHERE conrelid = t.id AND contype = 'p'), '')
          FROM pg_attribute WHERE attrelid = t.id AND attnum > 0 AND NOT attisdropped AND attname !~ '^_shadow:'
          HAVING has_stand_ins AND array_agg(attnum ORDER BY attnum) <> array_agg(attnum ORDER BY array_position(t.columns, attname), attnum)
        LOOP
          EXECUTE command;
        END LOOP;
      END LOOP;
      @statement@;
      command := head || rtrim(pg_get_viewdef(name::regclass), ';') || tail;
      RAISE no_data_found;
    EXCEPTION WHEN no_data_found THEN EXIT;
    WHEN syntax_error_or_access_rule_violation THEN
      IF NOT is_first_try THEN RAISE; END IF;
      is_first_try := false;
    END;
  END LOOP;
  EXECUTE command;
END
