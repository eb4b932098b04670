# An online change neither takes from a role what it may read, nor gives it more.
source tests/lib.sh

reader=${TEST_NAME}_reader
sql "CREATE ROLE $reader; ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO $reader;
    CREATE TABLE items (id int PRIMARY KEY, a int, b int); REVOKE ALL ON items FROM $reader;
    INSERT INTO items VALUES (1, 2, 3)"
run framework introspect
run framework migrate generate
run framework migrate baseline
change "a as number" "a as big number"
run framework migrate generate wider --online

# The batches change the grants on the progress table, which is no fault of a down.sql.
run framework migrate verify

# SELECT * works at each step. A grant that is revoked meanwhile does not come back with the swap.
former=${TEST_NAME}_former
sql "CREATE ROLE $former; GRANT SELECT (id, a, b), UPDATE (a) ON items TO $reader"
grants="SELECT attname, attacl FROM pg_attribute WHERE attrelid = 'items'::regclass AND attacl IS NOT NULL
    AND NOT attisdropped ORDER BY 1"
before=$(sql "$grants")
sql "GRANT SELECT (a) ON items TO $former"
for move in "up --to "{2..6} "rollback --to "{5..1}; do
    read -ra words <<<"$move"
    run framework migrate "${words[@]}"
    run sql "SET ROLE $reader; SELECT * FROM items; UPDATE items SET a = 2 RETURNING *"
    sql "REVOKE SELECT (a) ON items FROM $former"
    [[ $move != *[16] ]] || sql_is "$grants" "$before"
done

# A shadow tells nothing of a column that the role may not read.
run framework migrate up
sql "REVOKE SELECT (b) ON items FROM $reader"
change "a as big number" 'a as long text, converted by `(a + b)::text`'
run framework migrate generate sum --online --allow-destructive
run framework migrate up --steps 2
exits 1 sql "SET ROLE $reader; SELECT \"_shadow:a\" FROM items"
stderr_has "permission denied"
