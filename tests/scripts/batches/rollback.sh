# The batches of a down.sql are checked for losses like any other statement.
source tests/lib.sh
source "$TEST_ROOT/tests/harness/batches.sh"

counters 100
sql "CREATE TABLE parts (t int REFERENCES t ON DELETE CASCADE); INSERT INTO parts VALUES (90)"
write_batches 001_rows "SELECT 1;" "$DELETE FROM t WHERE id > 10;"
run framework migrate up
exits 2 framework migrate rollback
stderr_has MIG024 "parts (1 row)"
sql_is "SELECT count(*) FROM parts" 1
sql "DELETE FROM parts"
run framework migrate rollback
sql_is "SELECT count(*) FROM t" 10

# Values that would be made up stop it before its first statement.
write_batches 001_rows "SELECT 1;" "CREATE TABLE early ();
/* Rows without a value in t.note get one. */
$QUIET_UPDATE t SET note = '' WHERE note IS NULL;"
run framework migrate up
exits 2 framework migrate rollback
stderr_has MIG024 "t.note (10 rows)"
sql_is "SELECT to_regclass('early') IS NULL, count(note) FROM t" "t|0"
run framework migrate rollback --force
sql_is "SELECT count(note) FROM t" 10

# A half-run copy has nothing to undo.
write_batches 001_rows "$QUIET_UPDATE t SET n = 1 / (id - 9);" "SET lock_timeout = '1s';"
exits 3 framework migrate up
run framework migrate rollback
state_is 001_rows pending
