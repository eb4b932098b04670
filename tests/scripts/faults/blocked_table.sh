# Behind a long transaction the runner steps back, so that readers get through, and tries again.
source tests/lib.sh

write_migration 001_first "CREATE TABLE a (b int); INSERT INTO a VALUES (1);" "DROP TABLE a;"
run framework migrate up
write_migration 002_alter "ALTER TABLE a ADD c int;" "ALTER TABLE a DROP c;"
hold report "SELECT * FROM a"

exits 3 framework migrate up --lock-retry 500ms
stderr_has MIG026 report

spawn runner framework migrate up
wait_until has_printed runner "retrying"
for _ in {1..5}; do
    sql_is "TABLE a" 1
done
release report
await runner
stderr_has "locked by session" report
sql_is "TABLE a" "1|"
