# A migration that is not transactional goes on where it stopped, and rebuilds an invalid index.
source tests/lib.sh

write_migration 001_first "CREATE TABLE a (b int); INSERT INTO a VALUES (1), (1); CREATE TABLE runs ();" ""
write_migration 002_index "INSERT INTO runs DEFAULT VALUES;
CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS one ON a (b);
INSERT INTO runs DEFAULT VALUES;" "DROP INDEX CONCURRENTLY one;"
edit migrations/002_index/manifest.json '"version": 1,' '"version": 1, "transactional": false,'
exits 3 framework migrate up
stderr_has 23505 "1 statement ran"

edit migrations/002_index/up.sql "INSERT INTO runs" "INSERT INTO a"
exits 3 framework migrate up
stderr_has MIG027
edit migrations/002_index/up.sql "INSERT INTO a" "INSERT INTO runs"

# Killed while the build waits for a writer, with other runners waiting in turn.
sql "TRUNCATE a"
hold writer "INSERT INTO a VALUES (2)"
spawn first framework migrate up
wait_until sql_true "SELECT count(*) = 1 FROM pg_index WHERE indrelid = 'a'::regclass AND NOT indisvalid"
signal first KILL
await first 137
for runner in 1 2 3; do
    spawn "runner$runner" framework migrate up
done
wait_until is_running CONCURRENTLY
release writer
for runner in 1 2 3; do
    await "runner$runner"
done
sql_is "SELECT indisvalid, (SELECT count(*) FROM runs) FROM pg_index WHERE indrelid = 'a'::regclass" "t|2"
run framework migrate rollback
sql_is "SELECT to_regclass('one') IS NULL" t
