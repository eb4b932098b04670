# A killed runner's statement does not hold up the next run, and Ctrl-C cleans up after itself.
source tests/lib.sh

write_migration 001_first "CREATE TABLE a (slow boolean); INSERT INTO a VALUES (true);" "DROP TABLE a;"
run framework migrate up
write_migration 002_slow "ALTER TABLE a ADD b int; SELECT pg_sleep(280);" "ALTER TABLE a DROP b;"

spawn first framework migrate up
wait_until is_running "pg_sleep(280)"
exits 3 framework migrate up --lock-wait 300ms
stderr_has MIG008 "pid ${SPAWNED[first]}"
exits 3 framework migrate unlock --force
signal first INT
await first 10
sql_is "SELECT (SELECT count(*) FROM _migrations), count(*) FROM _migrations_lock" "1|0"
sql_is "TABLE a" t

spawn second framework migrate up
wait_until is_running "pg_sleep(280)"
signal second KILL
await second 137
write migrations/002_slow/up.sql "ALTER TABLE a ADD b int;"
run framework migrate up --lock-wait 30s
sql_is "TABLE a" "t|"
