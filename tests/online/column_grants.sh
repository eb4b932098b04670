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
