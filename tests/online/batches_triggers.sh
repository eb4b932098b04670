# Batches keep triggers and rules out where they are asked to, see every row, and leave the table as it was.
source tests/lib.sh
source "$TEST_ROOT/tests/harness/batches.sh"
source "$TEST_ROOT/tests/harness/pooler.sh"

become_owner
counters 300
sql "CREATE TABLE log (what text);
    CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO log VALUES (TG_NAME); RETURN NEW; END';
    CREATE TRIGGER plain BEFORE UPDATE ON t FOR EACH ROW EXECUTE FUNCTION note();
    CREATE TRIGGER off AFTER UPDATE ON t EXECUTE FUNCTION note(); ALTER TABLE t DISABLE TRIGGER off;
    CREATE TRIGGER \"~_shadow:t\" BEFORE UPDATE ON t FOR EACH ROW WHEN (NEW.id = 1) EXECUTE FUNCTION note();
    ALTER TABLE t ENABLE ALWAYS TRIGGER \"~_shadow:t\""
sql_on "$TEST_OWN_URL" "CREATE TABLE alterations (); GRANT ALL ON alterations TO PUBLIC;
    CREATE FUNCTION count_alteration() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO alterations DEFAULT VALUES; END';
    CREATE EVENT TRIGGER counter ON ddl_command_end WHEN TAG IN ('ALTER TABLE') EXECUTE FUNCTION count_alteration();
    ALTER EVENT TRIGGER counter ENABLE ALWAYS"

# batches STATEMENT FIRED IS_ALTERED [FLAG...]: it adds 1 to each n, and leaves the schema alone.
number=0 total=0
batches() {
    local before
    before=$(schema_dump "$TEST_OWN_URL")
    sql "DELETE FROM log; DELETE FROM alterations"
    number=$((number + 1))
    write_batches "$(printf %03d "$number")_count" "$1;"
    run framework migrate up "${@:4}"
    [[ $1 == *WHERE* ]] || total=$((total + 1))
    same "$(sql_on "$TEST_OWN_URL" "SELECT n, count(*) FROM t GROUP BY n")" "$total|300"
    sql_is "SELECT string_agg(DISTINCT what, ' '), EXISTS (TABLE alterations) FROM log" "$2|$3"
    same "$(schema_dump "$TEST_OWN_URL")" "$before"
}
count="t SET n = n + 1"

batches "$UPDATE $count" "plain ~_shadow:t" f
batches "$QUIET_UPDATE $count" "~_shadow:t" t
batches "$QUIET_UPDATE $count WHERE n < 0" "" f
batches "SET framework.fill_triggers = fire; $QUIET_UPDATE $count" "plain ~_shadow:t" f
batches "$QUIET_UPDATE $count" "~_shadow:t" f --database "$TEST_OWN_URL"
batches "SET framework.fill_triggers = disable; $QUIET_UPDATE $count" "~_shadow:t" t --database "$TEST_OWN_URL"

# session_replication_role would skip the check of a foreign key.
sql "CREATE TABLE known (n int PRIMARY KEY); INSERT INTO known SELECT generate_series(0, 20);
    ALTER TABLE t ADD FOREIGN KEY (n) REFERENCES known DEFERRABLE INITIALLY DEFERRED"
write_batches 007_count "$QUIET_UPDATE t SET n = 99;"
exits 3 framework migrate up --database "$TEST_OWN_URL"
stderr_has "violates foreign key" "(id) = (1)"

sql "CREATE TRIGGER always AFTER UPDATE ON t EXECUTE FUNCTION note(); ALTER TABLE t ENABLE ALWAYS TRIGGER always;
    CREATE TRIGGER replica AFTER UPDATE ON t EXECUTE FUNCTION note(); ALTER TABLE t ENABLE REPLICA TRIGGER replica;
    CREATE CONSTRAINT TRIGGER late AFTER UPDATE ON t INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION note();
    CREATE RULE also AS ON UPDATE TO t DO ALSO INSERT INTO log VALUES ('rule');
    ALTER TABLE t ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY, REPLICA IDENTITY NOTHING;
    CREATE POLICY few ON t USING (id < 5)"
sql_on "$TEST_OWN_URL" "SET client_min_messages = error; CREATE PUBLICATION changes FOR TABLE t"
start_pooler 1 "$OWNER"
batches "$QUIET_UPDATE $count" "~_shadow:t" t --database "$POOLED_URL"
same "$(sql_on "$TEST_OWN_URL" "SELECT count(DISTINCT xmin::text) > 3 FROM t")" t
same "$(psql -XAt "$POOLED_URL" -c "SHOW enable_seqscan" -c "SHOW lock_timeout")" $'on\n0'

# The triggers of partitions, and one that is not for the column that is set.
sql "CREATE TABLE parted (id int PRIMARY KEY, n int, m int) PARTITION BY RANGE (id);
    CREATE TABLE part PARTITION OF parted DEFAULT; INSERT INTO parted SELECT generate_series(1, 50);
    CREATE TRIGGER of_n AFTER UPDATE OF n ON parted FOR EACH ROW EXECUTE FUNCTION note()"
batches "$QUIET_UPDATE parted SET m = 1 WHERE true" "" f
batches "$QUIET_UPDATE parted SET n = 1 WHERE true" "" t
sql_is "SELECT sum(n + m) FROM parted" 100

# A trigger that is made while the batches run is kept out from then on.
sql "CREATE TABLE later (id int PRIMARY KEY, n int); INSERT INTO later SELECT generate_series(1, 100)"
write_batches 010_later "$QUIET_UPDATE later SET n = 1;" "" '"pause": "500ms"'
spawn up framework migrate up
wait_until sql_true "SELECT count(n) > 0 FROM later"
sql "CREATE TRIGGER added BEFORE UPDATE ON later FOR EACH ROW EXECUTE FUNCTION note()"
await up
sql_is "SELECT count(n), EXISTS (TABLE log) FROM later" "100|f"

# A role that may only write stops before the migration's first statement.
writer=${TEST_NAME}_writer
sql_on "$TEST_OWN_URL" "CREATE ROLE $writer LOGIN; GRANT ALL ON SCHEMA public TO $writer;
    GRANT ALL ON ALL TABLES IN SCHEMA public TO $writer; GRANT ALL ON ALL SEQUENCES IN SCHEMA public TO $writer"
DATABASE_URL=$(server_url "$TEST_SERVER" "${TEST_NAME}_main" "$writer")
write_batches 011_count "CREATE TABLE early (); $QUIET_UPDATE parted SET n = 2;"
exits 3 framework migrate up
stderr_has MIG033 "would fire of_n on part" framework.fill_triggers
sql_is "SELECT to_regclass('early') IS NULL" t
exits 3 env PGOPTIONS="-c framework.fill_triggers=never" framework migrate up
stderr_has "framework.fill_triggers is fire or disable"
run env PGOPTIONS="-c framework.fill_triggers=fire" framework migrate up
sql_is "SELECT count(*) FROM log" 50
