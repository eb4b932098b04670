# In a file that is not transactional, what stands between BEGIN and COMMIT runs once and whole.
source tests/lib.sh

exchange="ALTER TABLE t RENAME a TO c; ALTER TABLE t RENAME b TO a; ALTER TABLE t RENAME c TO b;"

check_engine() {
    write_migration 001_t "CREATE TABLE t (a int, b int); INSERT INTO t VALUES (1, 2);" "SELECT 1;"
    run framework migrate up
    while IFS='|' read -r code statements; do
        write_stepwise 002_swap "CREATE TABLE early (a int); $statements" "SELECT 1;"
        refused 3 "$code" framework migrate up
        state_is 002_swap pending
    done <<'CASES'
MIG040|BEGIN; SELECT 1;
MIG040|SELECT 1; COMMIT;
MIG040|BEGIN; BEGIN; COMMIT; COMMIT;
MIG040|BEGIN; SELECT 1; ROLLBACK;
MIG043|BEGIN; VACUUM; COMMIT;
CASES

    write_stepwise 002_swap "BEGIN; $exchange COMMIT; BEGIN; COMMIT;
        BEGIN; UPDATE t SET a = a * 10; INSERT INTO later VALUES (1); COMMIT;" "SELECT 1;"
    exits 3 framework migrate up
    stderr_has "3 statements ran"
    same "$("$@" "SELECT a, b FROM t")" "2|1"
    "$@" "CREATE TABLE later (a int)"
    run framework migrate up
    same "$("$@" "SELECT a, b FROM t")" "20|1"
}

check_engine sql

# A local setting lasts through its group, and no longer.
write_stepwise 003_local "BEGIN; SET LOCAL app.x = 'one'; SELECT set_config('app.y', 'two', true);
    CREATE TABLE seen AS SELECT current_setting('app.x') || current_setting('app.y') AS text; COMMIT;
    INSERT INTO seen VALUES ('then' || current_setting('app.x'));" "SELECT 1;"
run framework migrate up
sql_is "SELECT string_agg(text, ' ' ORDER BY text) FROM seen" "onetwo then"
