# What a role lacks is named, with the grant. A password is in no output.
source tests/lib.sh

write_migration 001_first "SELECT 1;" ""
sql "CREATE ROLE $TEST_NAME LOGIN; REVOKE CREATE ON SCHEMA public FROM PUBLIC; CREATE SCHEMA ops AUTHORIZATION $TEST_NAME"
url=$(server_url "$TEST_SERVER" "${TEST_NAME}_main" "$TEST_NAME")
exits 4 framework migrate up --database "$url"
stderr_has DB004 'GRANT CREATE ON SCHEMA "public"' tracking
write framework.json '{"tracking": {"schema": "ops", "table": "versions"}}'
run framework migrate up --database "$url"
sql_is "SELECT id FROM ops.versions" 001_first
rm framework.json

exits 4 framework migrate up --database "$(server_url "$TEST_SERVER" "${TEST_NAME}_new" "$TEST_NAME")" --create-database
stderr_has DB005 CREATEDB
echo "${TEST_NAME}_new" >>"$TEST_FOLDER/databases"
exits 4 framework migrate up --database "$(server_url "$TEST_SERVER" "${TEST_NAME}_new")"
stderr_has --create-database
run framework migrate up --database "$(server_url "$TEST_SERVER" "${TEST_NAME}_new")" --create-database

for url in "postgresql://u:hunter2%zz@/db" "postgresql://u:hunter2@[bad/db" "mysql://u:hunter2@/db" \
    "postgresql://u:hunter2/x@/db" "postgresql://u:x@hunter2@/db" "password=hunter2 oops" "postgresql:///db?hunter2"; do
    exits 5 framework migrate status --json --verbose --database "$url"
    stdout_lacks hunter2
    stderr_lacks hunter2
done
exits 4 framework migrate status --database "postgresql://u:hunter2@/db?host=$TEST_FOLDER"
stderr_lacks hunter2

write_migration 002_slow "SELECT pg_sleep(280);" ""
spawn runner framework migrate up --database "$DATABASE_URL&password=hunter2"
wait_until is_running "pg_sleep(280)"
[[ $(tr '\0' ' ' <"/proc/${SPAWNED[runner]}/cmdline") != *hunter2* ]] || fail "the process list shows the password"
signal runner TERM
await runner 10
stderr_lacks hunter2
