# shellcheck shell=bash
# Hand-written migrations that run in batches.

export UPDATE='UPDATE /* framework:batches */'
export QUIET_UPDATE="$UPDATE /* framework:no-triggers */"
export DELETE='DELETE /* framework:batches */'

# write_batches ID UP [DOWN] [SETTINGS]: SETTINGS are the members of the manifest's "batches".
write_batches() {
    write_stepwise "$1" "$2" "${3:-SELECT 1;}"
    manifest_add "$1" "\"batches\": {${4:-}}"
}

# become_owner: makes DATABASE_URL that of OWNER, a new role that is no superuser.
become_owner() {
    OWNER=${TEST_NAME}_owner
    sql "CREATE ROLE $OWNER LOGIN; GRANT ALL ON SCHEMA public TO $OWNER"
    DATABASE_URL=$(server_url "$TEST_SERVER" "${TEST_NAME}_main" "$OWNER")
    export DATABASE_URL
}

# counters ROWS: the table t, in which each row's n is 0.
counters() {
    sql "CREATE TABLE t (id int PRIMARY KEY, n int NOT NULL DEFAULT 0, note text);
        INSERT INTO t (id) SELECT generate_series(1, $1)"
}
