# Batches wait while a standby lags, and say so where they cannot see that.
source tests/lib.sh
source "$TEST_ROOT/tests/harness/batches.sh"

primary=$TEST_FOLDER/primary standby=$TEST_FOLDER/standby
server_create "$primary"
cp -a "$primary" "$standby"
server_start "$primary" wal_level=logical
admin=$(server_url "$primary") replica=$(server_url "$standby")
sql_on "$admin" "CREATE ROLE owner LOGIN IN ROLE pg_monitor; GRANT ALL ON SCHEMA public TO owner;
    SELECT FROM pg_create_physical_replication_slot('standby', true);
    SELECT FROM pg_create_physical_replication_slot('forgotten', true)"
as_server_user touch "$standby/standby.signal"
server_start "$standby" "primary_conninfo='host=$primary user=postgres'" primary_slot_name=standby
DATABASE_URL=$(server_url "$primary" postgres owner)
counters 3000
wait_until sql_true "SELECT count(*) = 1 FROM pg_stat_replication WHERE state = 'streaming'"
settings='"pause": "100ms", "maxReplicaLag": "200ms"'

sql_on "$replica" "SELECT FROM pg_wal_replay_pause()"
write_batches 001_count "$UPDATE t SET n = n + 1;" "" "$settings"
spawn up framework migrate up
wait_until has_printed up "Waiting for the slot standby, which lags by more than 0.2 s"
done_rows=$(sql "SELECT sum(n) FROM t")
sleep 0.5
sql_is "SELECT sum(n), min(n) FROM t" "$done_rows|0"
signal up INT
await up 10
stderr_has "nothing reads the slot forgotten"

spawn up framework migrate up
wait_until has_printed up "Waiting for the slot standby"
sql_on "$replica" "SELECT FROM pg_wal_replay_resume()"
await up
sql_is "SELECT n, count(*) FROM t GROUP BY n" "1|3000"

# Without pg_monitor, the slot shows only what the standby has received.
sql_on "$admin" "REVOKE pg_monitor FROM owner"
write_batches 002_count "$UPDATE t SET n = n + 1; $UPDATE t SET n = n + 1 WHERE false;" "" "$settings"
receiver=$(sql_on "$replica" "SELECT pid FROM pg_stat_wal_receiver")
kill -STOP "$receiver"
spawn up framework migrate up
(wait_until has_printed up "Waiting for the slot standby") || true
kill -CONT "$receiver"
await up
same "$(grep -c "cannot see how far the slot standby has replayed" "$STDERR")" 1

sql_on "$admin" "GRANT pg_monitor TO owner"
sql_on "$replica" "SELECT FROM pg_wal_replay_pause()"
write_batches 003_count "$UPDATE t SET n = n + 1;" "" '"pause": "50ms", "maxReplicaLag": "off"'
run framework migrate up
stderr_lacks slot
sql_is "SELECT n, count(*) FROM t GROUP BY n" "3|3000"
