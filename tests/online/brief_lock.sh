# A brief lock gets through an application that takes its tables in both orders, and fails none of its
# statements. The database's own time limits cut off no concurrent build and no validation.
source tests/lib.sh
source "$TEST_ROOT/tests/harness/pooler.sh"

write_migration 001_tables "CREATE TABLE a (id int PRIMARY KEY, n int, x int); CREATE TABLE b (LIKE a INCLUDING ALL);
    INSERT INTO a SELECT g, 0 FROM generate_series(1, 2000) g; INSERT INTO b TABLE a;
    CREATE VIEW v AS SELECT id, n FROM b;" "SELECT 1;"
run framework migrate up
write ab.sql '\set id random(1, 1000)
BEGIN; UPDATE a SET n = n + 1 WHERE id = :id; UPDATE v SET n = n + 1 WHERE id = :id; COMMIT;'
write ba.sql '\set id random(1001, 2000)
BEGIN; UPDATE b SET n = n + 1 WHERE id = :id; UPDATE a SET n = n + 1 WHERE id = :id; COMMIT;'
sed -i 's/; /;\n/g' ab.sql ba.sql
lock="LOCK /* framework:brief */ TABLE a, b, v;"
write_migration 002_rename "$lock ALTER TABLE a RENAME x TO y;" "BEGIN; $lock ALTER TABLE a RENAME y TO x; COMMIT;"
manifest_add 002_rename '"downTransactional": false'

start_pooler 8
for url in "$DATABASE_URL" "$POOLED_URL"; do
    before=$(sql "SELECT sum(n) FROM a")
    spawn load pgbench --no-vacuum --time 120 --client 4 --file ab.sql --file ba.sql "$url"
    wait_until sql_true "SELECT sum(n) > $before FROM a"
    run framework migrate up --database "$url"
    run framework migrate rollback --database "$url"
    signal load TERM
    await load 143
    stderr_lacks ERROR aborted
done

write_stepwise 003_slow "CREATE FUNCTION slow(int) RETURNS int IMMUTABLE LANGUAGE plpgsql
        AS 'BEGIN PERFORM pg_sleep(0.6) WHERE \$1 = 1; RETURN \$1; END';
    CREATE INDEX CONCURRENTLY ON a (slow(id));
    ALTER TABLE a ADD CONSTRAINT slow CHECK (slow(id) > 0) NOT VALID;
    ALTER TABLE a VALIDATE CONSTRAINT slow;" "DROP FUNCTION slow CASCADE;"
sql "ALTER DATABASE ${TEST_NAME}_main SET statement_timeout = '400ms'"
(($(server_version) < 17)) || sql "ALTER DATABASE ${TEST_NAME}_main SET transaction_timeout = '500ms'"
start_pooler 1
for url in "$DATABASE_URL" "$POOLED_URL"; do
    run framework migrate up --database "$url"
    run framework migrate rollback --force --database "$url"
done
