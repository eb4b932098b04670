# shellcheck shell=bash
# Helpers for scripts that take an edit through --expand on the lived-in database.
# shellcheck source=tests/harness/lived_in.sh
source "$TEST_ROOT/tests/harness/lived_in.sh"

expand_database() {
    lived_in_database
    write framework.json '{"ignore": ["housekeeping.*"]}'
}

# app SQL [ROWS], app_fails TEXT SQL: as the application's role. CLAIMS may name the caller.
as_app() { sql_on "$APP_URL" "SET request.jwt.claims = '${CLAIMS-}'; $1"; }
app() { same "$(as_app "$1")" "${2-}" "$1"; }
app_fails() {
    exits 1 as_app "$2"
    stderr_has "$1"
}

# expand [FLAG...]: generates and applies all but the contract, which is no drift.
expand() {
    APPLIED_BEFORE=$(applied_count)
    DUMP_BEFORE=$(schema_dump)
    run framework migrate generate edit --expand "$@"
    run framework migrate up
    stdout_has "Held back"
    run framework migrate drift
}

# go_back: a rollback before the contract needs no --force, and gives the schema that there was.
go_back() {
    run framework migrate rollback --to "$APPLIED_BEFORE"
    same "$(schema_dump)" "$DUMP_BEFORE" "the schema after the rollback"
}

# contract [FLAG...]: runs it, and rolls it back with those flags. That builds the bridge again.
contract_and_back() {
    run framework migrate up
    run framework migrate up --contract
    run framework migrate drift
    run framework migrate rollback --steps 1 "$@"
    run framework migrate drift
}

# finish: runs the contract. Nothing of the bridge is left.
finish() {
    run framework migrate up --contract
    run framework migrate drift
    run framework migrate generate --check
    same "$(schema_dump | grep -c '_shadow:' || true)" 0 "mentions of scaffolding"
}
