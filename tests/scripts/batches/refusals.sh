# What cannot run in batches is refused before any statement of the migration has run.
source tests/lib.sh
source "$TEST_ROOT/tests/harness/batches.sh"

counters 3
sql "CREATE TABLE heap (n int); CREATE VIEW seen AS TABLE t"
while IFS='|' read -r statement reason; do
    write_batches 001_bad "CREATE TABLE early (); $statement;"
    exits 3 framework migrate up
    stderr_has MIG032 "$reason"
done <<CASES
$UPDATE t SET n = 1 RETURNING id|RETURNING
$UPDATE t SET n = 1 WHERE CURRENT OF c|CURRENT OF
$UPDATE t SET n = 1 WHERE true) OR (true|brackets
$UPDATE t SET (n, id) = (1, -id)|It changes id, the key
$UPDATE heap SET n = n + 1|heap has no key
$UPDATE seen SET n = 1|seen is not a table
/* framework:batches */ UPDATE t SET n = 1|does not follow
WITH one AS (SELECT) $UPDATE t SET n = 1|does not follow
UPDATE /* framework:batch */ t SET n = 1|misspelled
$UPDATE /* framework:no-trigger */ t SET n = 1|misspelled
BEGIN; $UPDATE t SET n = 1; COMMIT|after the COMMIT
CASES
write_migration 001_bad "$UPDATE t SET n = 1;" "SELECT 1;"
exits 3 framework migrate up
stderr_has MIG032 '"transactional": false'
sql_is "SELECT to_regclass('early') IS NULL, sum(n) FROM t" "t|0"

while IFS='|' read -r settings reason; do
    write_batches 001_bad "$UPDATE t SET n = 1;" "" "$settings"
    exits 3 framework migrate up
    stderr_has MIG009 "$reason"
done <<'CASES'
"time": "0ms"|more than 0
"pause": 5|is not a time
"size": "10"|is not known
CASES

# A mistake shows although the table is empty, and at its place.
write_batches 001_bad "$UPDATE heap SET n = 1 WHERE m > 0;"
exits 3 framework migrate up
stderr_has 'column "m" does not exist' up.sql:1:53
write_batches 001_bad "$UPDATE t SET n = 1 WHERE m > 0;"
exits 3 framework migrate up
stderr_has 'column "m" does not exist' up.sql:1:50

write framework.json '{"targets": ["sqlite"]}'
mv migrations/001_bad .
mkdir migrations/sqlite
mv 001_bad migrations/sqlite
exits 3 framework migrate up --database sqlite:app.db
stderr_has MIG032 "PostgreSQL only"
