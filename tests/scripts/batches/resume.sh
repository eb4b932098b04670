# An error names its row and leaves the cursor, which only those who may read the table can see.
source tests/lib.sh
source "$TEST_ROOT/tests/harness/batches.sh"

reader=${TEST_NAME}_reader
sql "CREATE ROLE $reader LOGIN; ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO $reader"
reader_url=$(server_url "$TEST_SERVER" "${TEST_NAME}_main" "$reader")
counters 1000
sql "UPDATE t SET note = CASE id WHEN 700 THEN 'one' ELSE '1' END; ANALYZE t; REVOKE ALL ON t FROM $reader"
write_batches 001_add "$UPDATE t SET n = n + note::int;" "$UPDATE t SET n = n - 1;"

exits 3 framework migrate up
stderr_has 'invalid input syntax for type integer: "one"' "the row of t with (id) = (700)"
sql_is "SELECT count(*), max(id) FROM t WHERE n = 1" "699|699"
run framework migrate status
stdout_has "the next has gone over 699 rows (69%)"
run framework migrate status --json
json_is '.migrations[0].batches' '{"rows":699,"percent":69}'

run framework migrate status --database "$reader_url"
stdout_has "Half run"
exits 1 sql_on "$reader_url" "SELECT state FROM _migrations_progress"
stderr_has "permission denied"

# Neither its rollback nor another statement would know which rows have been changed.
exits 2 framework migrate rollback
stderr_has "half run"
edit migrations/001_add/up.sql "note::int" 1
exits 3 framework migrate up
stderr_has MIG027 "the statement has changed"
edit migrations/001_add/up.sql "n + 1" "n + note::int"

sql "UPDATE t SET note = '1' WHERE id = 700"
run framework migrate up --json
stderr_has "Resuming 001_add after 699 rows (69%) of t"
json_is .ok true
sql_is "SELECT n, count(*) FROM t GROUP BY n" "1|1000"
run framework migrate rollback
sql_is "SELECT has_table_privilege('$reader', attrelid, 'SELECT'), count(attacl) FROM pg_attribute
    WHERE attrelid = '_migrations_progress'::regclass GROUP BY attrelid" "t|0"
sql_is "SELECT n, count(*) FROM t GROUP BY n" "0|1000"

# A statement that does no harm when it is repeated may be mended, and starts again.
write_batches 001_add "$UPDATE t SET n = 1 / (id - 500);" "$UPDATE t SET n = 0;"
exits 3 framework migrate up
edit migrations/001_add/up.sql "1 / (id - 500)" 5
run framework migrate up
sql_is "SELECT n, count(*) FROM t GROUP BY n" "5|1000"
