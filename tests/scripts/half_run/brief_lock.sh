# A brief lock gives way, names whoever is in its way, and spares what it need not lock.
source tests/lib.sh

brief="LOCK /* framework:brief */ TABLE"
write_migration 001_tables "CREATE TABLE a (n int); CREATE TABLE other (n int);
    CREATE TABLE b (n int) PARTITION BY RANGE (n); CREATE TABLE b1 PARTITION OF b DEFAULT;
    INSERT INTO b SELECT generate_series(1, 12000);
    CREATE VIEW v AS SELECT a.n FROM a, other; CREATE MATERIALIZED VIEW m AS SELECT 1;" "SELECT 1;"
run framework migrate up
write_migration 002_more "SELECT set_config('framework.also_lock', '{v,a}'::regclass[]::oid[]::text, true);
    $brief a, b, m; ALTER TABLE b ADD note text;
    CREATE TABLE IF NOT EXISTS seen AS SELECT current_setting('lock_timeout') AS timeout,
        (SELECT string_agg(relation::regclass::text, ' ' ORDER BY relation) FROM pg_locks
         WHERE pid = pg_backend_pid() AND mode = 'AccessExclusiveLock' AND relation <= 'm'::regclass) AS locked;" \
    "$brief gone, b; ALTER TABLE b DROP note;"

hold reader "SELECT FROM b1"
exits 3 framework migrate up --lock-retry 300ms
stderr_has MIG026 "reader"
same "$(grep -c retrying "$STDERR")" 1
release reader
run framework migrate up
sql_is "TABLE seen" "36ms|a b b1 v m"

# The rollback finds a value beyond its sample through an index, which it does not leave behind.
sql "UPDATE b SET note = 'late' WHERE n = 12000"
exits 2 framework migrate rollback
stderr_has MIG024 "b.note"
sql_is "SELECT count(*) FROM pg_index WHERE indrelid = 'b1'::regclass" 0
sql "UPDATE b SET note = NULL WHERE n = 12000"
write migrations/002_more/down.sql "$brief b;
    DO /* framework:helper */ \$\$ BEGIN ASSERT pg_stat_get_xact_numscans(indexrelid) = 1 FROM pg_index
        WHERE indrelid = 'b1'::regclass; END \$\$;
    ALTER TABLE b DROP note;"
run framework migrate rollback

# A trigger that would break is found before the lock, or after it where a block hides the rename.
sql "CREATE FUNCTION twice() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.n = 2 * NEW.n; RETURN NEW; END';
    CREATE TRIGGER twice BEFORE INSERT ON other FOR EACH ROW EXECUTE FUNCTION twice()"
for statement in "ALTER TABLE other RENAME n TO k" "DO \$\$ BEGIN EXECUTE 'ALTER TABLE other RENAME ' || 'n TO k'; END \$\$"; do
    write_migration 003_first "$brief other; $statement;" "SELECT 1;"
    exits 2 framework migrate up
    stderr_has MIG030 twice
done

# What a group sets for itself is not in its note, from which a killed run would go on.
sql "CREATE TABLE notes (state text)"
write_stepwise 003_first "SELECT 1;" "SELECT 1;"
run framework migrate up
sql "CREATE FUNCTION keep() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO notes VALUES (NEW.state); RETURN NEW; END';
    CREATE TRIGGER keep AFTER INSERT ON _migrations_progress FOR EACH ROW EXECUTE FUNCTION keep()"
write_stepwise 004_local "SET work_mem = '5MB'; BEGIN; $brief a; SET LOCAL work_mem = '6MB';
    SELECT set_config('app.x', 'y', true); SET enable_sort = off; COMMIT;" "SELECT 1;"
run framework migrate up
sql_is "SELECT state::jsonb #> '{session,settings}' FROM notes" '{"work_mem": "5120"}
{"work_mem": "5120", "enable_sort": "off"}'
