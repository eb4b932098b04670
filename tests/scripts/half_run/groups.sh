# In a file that is not transactional, what stands between BEGIN and COMMIT runs once and whole.
source tests/lib.sh

exchange="ALTER TABLE t RENAME a TO c; ALTER TABLE t RENAME b TO a; ALTER TABLE t RENAME c TO b;"

# check_engine WRITE WRITE_STEPWISE CLIENT...
check_engine() {
    local write=$1 write_stepwise=$2
    shift 2
    "$write" 001_t "CREATE TABLE t (a int, b int); INSERT INTO t VALUES (1, 2);" "SELECT 1;"
    run framework migrate up
    while IFS='|' read -r code statements; do
        "$write_stepwise" 002_swap "CREATE TABLE early (a int); $statements" "SELECT 1;"
        exits 3 framework migrate up
        stderr_has "$code"
        state_is 002_swap pending
    done <<'CASES'
MIG040|BEGIN; SELECT 1;
MIG040|SELECT 1; COMMIT;
MIG040|BEGIN; BEGIN; COMMIT; COMMIT;
MIG040|BEGIN; SELECT 1; ROLLBACK;
MIG043|BEGIN; VACUUM; COMMIT;
CASES

    "$write_stepwise" 002_swap "BEGIN; $exchange COMMIT; BEGIN; COMMIT;
        BEGIN; UPDATE t SET a = a * 10; INSERT INTO later VALUES (1); COMMIT;" "SELECT 1;"
    exits 3 framework migrate up
    stderr_has "3 statements ran"
    cp "$STDERR" "$TEST_FOLDER/warnings"
    exits 2 framework migrate repair 2
    stderr_has MIG037
    same "$("$@" "SELECT a, b FROM t")" "2|1"
    "$@" "CREATE TABLE later (a int)"
    run framework migrate up
    same "$("$@" "SELECT a, b FROM t")" "20|1"
}

check_engine write_migration write_stepwise sql
file_has "$TEST_FOLDER/warnings" MIG035 '"version": 2'

# A local setting lasts through its group, and no longer.
write_stepwise 003_local "BEGIN; SET LOCAL app.x = 'one'; SELECT set_config('app.y', 'two', true);
    CREATE TABLE seen AS SELECT current_setting('app.x') || current_setting('app.y') AS text; COMMIT;
    INSERT INTO seen VALUES ('then' || current_setting('app.x'));" "SELECT 1;"
run framework migrate up
sql_is "SELECT string_agg(text, ' ' ORDER BY text) FROM seen" "onetwo then"

# The rollback of one transaction runs in steps. Killed after its exchange, it can only go on.
write_migration 004_exchange "$exchange" "CREATE UNIQUE INDEX CONCURRENTLY one ON t (a);
    BEGIN; ALTER TABLE t ADD UNIQUE USING INDEX one; $exchange COMMIT;
    BEGIN; SELECT pg_sleep(a * 60) FROM later; ALTER TABLE t DROP CONSTRAINT one; COMMIT;"
manifest_add 004_exchange '"downTransactional": false'
run framework migrate up
spawn runner framework migrate rollback
wait_until sql_true "SELECT done = 5 FROM _migrations_progress"
signal runner KILL
await runner 137
sql "UPDATE later SET a = 0"
state_is 004_exchange partial_rollback
json_is '.migrations[3] | [.phase, .statementsRun]' '["down",5]'
refused 3 MIG023 framework migrate up
refused 2 MIG037 framework migrate repair
refused 2 MIG037 framework migrate repair 4
refused 2 MIG037 framework migrate repair 4 --forget
edit migrations/004_exchange/manifest.json '"downTransactional": false' '"downTransactional": true'
refused 3 MIG027 framework migrate rollback
edit migrations/004_exchange/manifest.json '"downTransactional": true' '"downTransactional": false'
run framework migrate rollback
sql_is "SELECT a, b, to_regclass('one') FROM t" "20|1|"

source "$TEST_ROOT/tests/harness/sqlite.sh"
rm -r migrations
check_engine lite_migration lite_nontransactional sqlite3 app.db
