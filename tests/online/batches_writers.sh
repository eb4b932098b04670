# Batches yield to the application, and reach each row once although they are killed and cut off.
source tests/lib.sh
source "$TEST_ROOT/tests/harness/batches.sh"

become_owner
counters 20000
sql "ALTER TABLE t ADD edits int NOT NULL DEFAULT 0, ADD seen int NOT NULL DEFAULT 0;
    CREATE SEQUENCE newer START 100000;
    CREATE FUNCTION see() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.seen := NEW.seen + 1; RETURN NEW; END';
    CREATE TRIGGER see BEFORE UPDATE ON t FOR EACH ROW EXECUTE FUNCTION see()"
# It locks rows against the order of the batches, always needs row 5000, and inserts without end.
write load.sql <<'SQL'
\set id random(5001, 20000)
BEGIN;
UPDATE t SET edits = edits + 1 WHERE id = :id;
UPDATE t SET edits = edits + 1 WHERE id = 5000;
INSERT INTO t (id) VALUES (nextval('newer'));
\sleep 5 ms
COMMIT;
SQL
spawn load pgbench --no-vacuum --client 2 --time 280 --file load.sql "$DATABASE_URL"

has_passed() { sql_true "SELECT n = $2 FROM t WHERE id = $1"; }

write_batches 001_count "$QUIET_UPDATE t SET n = n + 1;" "" '"time": "10ms", "pause": "20ms"'
for id in 100 3000 6000; do
    spawn up framework migrate up
    wait_until has_passed "$id" 1
    signal up KILL
    await up 137
done
spawn up framework migrate up
wait_until has_passed 9000 1
sql "SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND application_name ~ 'framework'" >/dev/null
await up 4
write_batches 001_count "$QUIET_UPDATE t SET n = n + 1;"
write_batches 002_count "SET framework.fill_triggers = fire; $UPDATE t SET n = n + 1;"
run framework migrate up
stderr_has "Resuming 001_count"
signal load TERM
await load 143
stderr_lacks ERROR aborted
# The application's updates fired the trigger, and so did those of the second migration alone.
sql_is "SELECT n, seen - edits, count(*) FROM t WHERE id <= 20000 GROUP BY 1, 2" "2|1|20000"

# A row that stays locked ends the run, once the rows before it are done.
sql "DROP TRIGGER see ON t; DELETE FROM t WHERE id > 2000"
DATABASE_URL=$TEST_OWN_URL
hold holder "UPDATE t SET note = '' WHERE id = 1500"
write_batches 003_count "$UPDATE t SET n = n + 1;"
exits 3 framework migrate up --lock-retry 300ms
stderr_has MIG026 holder "(id) = (1500)"
sql_is "SELECT max(id) FROM t WHERE n = 3" 1499
release holder

# A slow row finishes. Slow rows after a stretch that needs nothing do not share one long batch.
sql "CREATE FUNCTION slow(id int) RETURNS text LANGUAGE sql
    AS 'SELECT txid_current()::text FROM pg_sleep(CASE id WHEN 1901 THEN 1.5 ELSE 0.004 END)'"
write_batches 004_slow "$UPDATE t SET note = slow(id) WHERE id > 1800;"
run framework migrate up --lock-retry 300ms
sql_is "SELECT sum(count), max(count) < 30 FROM (SELECT count(*) FROM t WHERE id > 1800 GROUP BY note) AS batches" "200|t"
