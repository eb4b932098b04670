# shellcheck shell=bash
# Helpers for scripts that edit a project and migrate it.

# ddl [TEXT], rules FILE [TEXT]
ddl() { write schema/ddl.dsl "$@"; }
rules() { write "schema/$1.dsl" "${@:2}"; }

# edit FILE OLD NEW: replaces the first OLD, which must be there.
edit() {
    local text
    text=$(cat "$1")
    [[ $text == *"$2"* ]] || fail "$1 lacks: $2"
    printf '%s\n' "${text/"$2"/"$3"}" >"$1"
}

# change OLD NEW, append [TEXT]: edits to ddl.dsl.
change() { edit schema/ddl.dsl "$@"; }
append() { if (($# > 0)); then printf '%s\n' "$1"; else cat; fi >>schema/ddl.dsl; }

example_project() {
    cp -r "$TEST_ROOT/schema" .
}

# last FILE: its path in the newest migration.
last() {
    local folders=("${TREE:-migrations}"/[0-9]*/)
    echo "${folders[-1]}$1"
}

applied_count() {
    framework migrate status --json --quiet | jq '[.migrations[] | select(.state == "applied")] | length'
}

# migrate [FLAG...]: generates and applies. Then there is nothing more to generate, and no drift.
migrate() {
    run framework migrate generate "$@"
    APPLIED_BEFORE=$(applied_count)
    SCHEMA_BEFORE=$(schema_catalog)
    run framework migrate up
    run framework migrate generate --check
    run framework migrate drift
}

# undo [FLAG...]: rolls the last `migrate` back, which must give the schema before it.
undo() {
    run framework migrate rollback --to "$APPLIED_BEFORE" "$@"
    same "$(schema_catalog)" "$SCHEMA_BEFORE" "the schema after the rollback"
}

# round_trip [FLAG...]: undoes the last `migrate`, and applies it again.
round_trip() {
    local after
    after=$(schema_catalog)
    undo "$@"
    run framework migrate up
    same "$(schema_catalog)" "$after" "the schema after the second up"
}

# same_as_fresh: archives aside, the database is what the DSL files give in one go.
same_as_fresh() {
    local folder url
    folder=$(mktemp -d "$TEST_FOLDER/fresh_XXXXXX")
    url=$(new_database "$(basename "${folder,,}")")
    cp -r schema "$folder"
    run framework -C "$folder" migrate generate
    run framework -C "$folder" migrate up --database "$url"
    same "$(schema_catalog | grep -v '"_deleted:')" "$(schema_catalog "$url")" "the migrated schema"
}

# refused STATUS CODE COMMAND...: it fails with that code, and changes no file of the project.
refused() {
    local before
    before=$(find . -type f -exec cksum {} + | sort)
    exits "$1" "${@:3}"
    stderr_has "[$2]"
    same "$(find . -type f -exec cksum {} + | sort)" "$before" "the project's files"
}

# sql_fails TEXT SQL: the server refuses it with that text.
sql_fails() {
    exits 1 sql "$2"
    stderr_has "$1"
}

# hold NAME SQL: a session that runs the SQL in a transaction, and stays in it until `release`.
hold() {
    PGAPPNAME=$1 spawn "$1" psql -Xq "$TEST_OWN_URL" -c BEGIN -c "$2" -c "SELECT pg_sleep(280)"
    wait_until sql_true "SELECT count(*) = 1 FROM pg_stat_activity
        WHERE datname = current_database() AND application_name = '$1' AND wait_event = 'PgSleep'"
}

release() {
    sql_on "$TEST_OWN_URL" "SELECT pg_terminate_backend(pid) FROM pg_stat_activity
        WHERE datname = current_database() AND application_name = '$1'" >/dev/null
    wait "${SPAWNED[$1]}" || true
}

# is_running TEXT: a condition for wait_until, that another session is in a statement with it.
is_running() {
    [[ $(sql_on "$TEST_OWN_URL" "SELECT count(*) > 0 FROM pg_stat_activity WHERE state = 'active'
        AND datname = current_database() AND pid <> pg_backend_pid() AND strpos(query, '$1') > 0") == t ]]
}

free_port() {
    python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'
}

# write_stepwise ID UP DOWN: like write_migration, for one that is not transactional.
write_stepwise() {
    write_migration "$@"
    edit "migrations/$1/manifest.json" '"version": 1,' '"version": 1, "transactional": false,'
}

# manifest_add ID MEMBER: a member of format version 2, as in '"contract": true'.
manifest_add() {
    sed -i "s/\"version\": [12],/\"version\": 2, $2,/" "migrations/$1/manifest.json"
}

# state_is ID STATE: as `migrate status` gives it.
state_is() {
    run framework migrate status --json
    json_is ".migrations[] | select(.id == \"$1\") | .state" "$2"
}

# start_afresh: no migrations, and nothing in the schema public.
start_afresh() {
    rm -rf migrations generated
    sql "DROP SCHEMA public CASCADE; CREATE SCHEMA public"
}
