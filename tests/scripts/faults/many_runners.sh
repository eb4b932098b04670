# 16 runners start together on an empty database: all succeed, and each migration runs once.
source tests/lib.sh

write_migration 001_first "CREATE TABLE runs (number int); INSERT INTO runs VALUES (1);" "DROP TABLE runs;"
for number in 2 3 4 5; do
    write_migration "00${number}_next" "INSERT INTO runs VALUES ($number); SELECT pg_sleep(0.05);" ""
done
for runner in {1..16}; do
    spawn "runner$runner" framework migrate up
done
for runner in {1..16}; do
    await "runner$runner"
done
sql_is "SELECT array_agg(number ORDER BY number) FROM runs" "{1,2,3,4,5}"
sql_is "SELECT (SELECT count(*) FROM _migrations_history), count(*) FROM _migrations_lock" "5|0"
