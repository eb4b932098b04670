  has_stand_ins boolean;
  it record;
  command text;
BEGIN
  /* The server expands it on tables as they should be, and that is rolled back. */
  FOREACH has_stand_ins IN ARRAY '{t,f}'::boolean[] LOOP
    BEGIN
      SET LOCAL client_min_messages = warning;
      FOR t IN tables LOOP
        SELECT * INTO it FROM pg_identify_object('pg_class'::regclass, t.column1, 0);
        FOR command IN SELECT format('ALTER TABLE %s DROP %I CASCADE', it.identity, attname) FROM pg_attribute
          WHERE attrelid = t.column1 AND attname ~ '^_shadow:' AND attinhcount = 0
          UNION ALL SELECT format('ALTER TABLE %1$s RENAME TO %2$I; CREATE TABLE %1$s AS SELECT %3$s FROM %4$s.%2$I WITH NO DATA',
              it.identity, '_shadow:' || t.column1::oid, string_agg(quote_ident(attname), ', ' ORDER BY array_position(t.column2, attname), attnum), it.schema)
            || coalesce((SELECT format('; ALTER TABLE %s ADD %s', it.identity, pg_get_constraintdef(oid))
              FROM pg_constraint WHERE conrelid = t.column1 AND contype = 'p'), '')
          FROM pg_attribute WHERE attrelid = t.column1 AND attnum > 0 AND NOT attisdropped AND attname !~ '^_shadow:' HAVING has_stand_ins
        LOOP
          EXECUTE command;
        END LOOP;
      END LOOP;
      EXECUTE statement;
      statement := head || rtrim(pg_get_viewdef(name::regclass), ';') || tail;
      RAISE no_data_found;
    EXCEPTION WHEN no_data_found THEN EXIT;
    /* A function that takes the table's rows does not take those of a stand-in. */
    WHEN syntax_error_or_access_rule_violation THEN IF NOT has_stand_ins THEN RAISE; END IF;
    END;
  END LOOP;
  EXECUTE statement;
END
