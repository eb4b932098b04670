# The connection drops during COMMIT: the outcome is looked up, or reported as unknown.
source tests/lib.sh

write_migration 001_first "CREATE TABLE a ();" "DROP TABLE a;"
# through WHEN: the URL of a relay that cuts the connection at the migration's COMMIT.
through() {
    mkdir "$TEST_FOLDER/$1"
    spawn "$1" python3 "$TEST_ROOT/tests/harness/relay.py" "$TEST_FOLDER/$1/.s.PGSQL.5432" "$TEST_SERVER/.s.PGSQL.5432" "$1"
    wait_until has_printed "$1" listening
    relayed=$(server_url "$TEST_FOLDER/$1" "${TEST_NAME}_main")
}

through before
exits 4 framework migrate up --database "$relayed"
stderr_has DB001 "Nothing of this migration was kept"
sql_is "SELECT count(*) FROM _migrations" 0

through after
run framework migrate up --database "$relayed"
stdout_has "Applied 001_first"
sql_is "SELECT count(*) FROM _migrations" 1

through gone
exits 4 framework migrate rollback --database "$relayed"
stderr_has DB002 unknown
