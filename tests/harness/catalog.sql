/* The schema as sorted lines, one for each object, without the tracking tables. It works on every
 * server version, and does not show the order of columns. */
SET search_path = pg_catalog;
WITH schemas AS (
    SELECT * FROM pg_namespace WHERE nspname !~ '^pg_' AND nspname <> 'information_schema'
), members AS (
    SELECT objid FROM pg_depend WHERE deptype = 'e'
), relations AS (
    SELECT c.*, c.oid::regclass::text AS name FROM pg_class c
    WHERE relnamespace IN (SELECT oid FROM schemas) AND relname !~ '^(idx_)?_migrations'
        AND c.oid NOT IN (TABLE members)
), lines (line) AS (
    SELECT concat_ws(' ', 'schema', quote_ident(nspname), nspacl) FROM schemas
    WHERE nspname <> 'public'
    UNION ALL
    SELECT 'extension ' || extname FROM pg_extension WHERE extname <> 'plpgsql'
    UNION ALL
    SELECT concat_ws(' ', 'relation', name, relkind, relpersistence, reloptions,
        nullif(relacl, acldefault('r', relowner)),
        CASE WHEN relrowsecurity THEN 'row security' END,
        CASE WHEN relforcerowsecurity THEN 'forced' END,
        pg_get_viewdef(oid), obj_description(oid, 'pg_class'))
    FROM relations WHERE relkind IN ('r', 'p', 'v', 'm', 'f', 'c')
    UNION ALL
    SELECT concat_ws(' ', 'column', name || '.' || quote_ident(attname),
        format_type(atttypid, atttypmod), CASE WHEN attnotnull THEN 'not null' END,
        'collate ' || nullif(nullif(attcollation, 0), 100)::regcollation,
        'identity ' || nullif(attidentity::text, ''), 'generated ' || nullif(attgenerated::text, ''),
        'default ' || pg_get_expr(adbin, adrelid), attacl, col_description(attrelid, attnum))
    FROM relations r JOIN pg_attribute ON attrelid = r.oid
        LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
    WHERE relkind IN ('r', 'p', 'v', 'm', 'f', 'c') AND attnum > 0 AND NOT attisdropped
    UNION ALL
    /* From version 18 NOT NULL is a constraint too. The column's line has it on every version. */
    SELECT concat_ws(' ', 'constraint', name, quote_ident(conname), pg_get_constraintdef(c.oid),
        obj_description(c.oid, 'pg_constraint'))
    FROM relations r JOIN pg_constraint c ON conrelid = r.oid WHERE contype <> 'n'
    UNION ALL
    SELECT concat_ws(' ', 'index', pg_get_indexdef(indexrelid),
        CASE WHEN NOT indisvalid THEN 'invalid' END, obj_description(indexrelid, 'pg_class'))
    FROM relations r JOIN pg_index ON indrelid = r.oid
    UNION ALL
    SELECT concat_ws(' ', 'sequence', name, seqtypid::regtype, seqstart, seqincrement, seqmin,
        seqmax, seqcycle, 'owned by ' || attrelid::regclass || '.' || quote_ident(attname))
    FROM relations r JOIN pg_sequence ON seqrelid = r.oid
        LEFT JOIN pg_depend ON classid = 'pg_class'::regclass AND objid = r.oid
            AND deptype IN ('a', 'i')
        LEFT JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
    UNION ALL
    SELECT concat_ws(' ', 'type', t.oid::regtype, typtype, nullif(typbasetype, 0)::regtype,
        (SELECT array_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = t.oid),
        obj_description(t.oid, 'pg_type'))
    FROM pg_type t
    WHERE typnamespace IN (SELECT oid FROM schemas) AND typtype IN ('e', 'd', 'r')
        AND t.oid NOT IN (TABLE members)
    UNION ALL
    SELECT concat_ws(' ', 'function', pg_get_functiondef(oid), proacl) FROM pg_proc
    WHERE pronamespace IN (SELECT oid FROM schemas) AND prokind <> 'a'
        AND proname !~ '^_migrations' AND oid NOT IN (TABLE members)
    UNION ALL
    SELECT 'trigger ' || pg_get_triggerdef(t.oid)
    FROM relations r JOIN pg_trigger t ON tgrelid = r.oid WHERE NOT tgisinternal
    UNION ALL
    SELECT concat_ws(' ', 'policy', name, quote_ident(polname), polcmd, polpermissive,
        polroles::regrole[], 'using ' || pg_get_expr(polqual, polrelid),
        'check ' || pg_get_expr(polwithcheck, polrelid))
    FROM relations r JOIN pg_policy ON polrelid = r.oid
)
SELECT line FROM lines ORDER BY line COLLATE "C";
