# shellcheck shell=bash
# Helpers for taking an online change one step at a time.

# From here on, DDL that reads a table while it keeps that table's writers out fails.
watch_scans() {
    sql <"$TEST_ROOT/tests/property/watch.sql"
    write framework.json "$(jq '.ignore = ["watch.*"]' framework.json 2>/dev/null || echo '{"ignore": ["watch.*"]}')"
}

watched() {
    run env PGOPTIONS="-c watch.is_on=on" framework migrate "$@"
}

# plan SUFFIXES [FLAG...]: generates the edit as "x", and expects those steps.
plan() {
    APPLIED_BEFORE=$(applied_count)
    SCHEMA_BEFORE=$(schema_catalog)
    run framework migrate generate x --online "${@:2}"
    mapfile -t -s "$APPLIED_BEFORE" STEPS < <(cd migrations && printf '%s\n' [0-9]*)
    same "$(printf '%s\n' "${STEPS[@]}" | sed -E 's/^[0-9]+_(x_)?//' | xargs)" "$1" "the steps"
}

# walk SQL: applies each step, rolls it back and applies it again. The SQL, which stands for the
# application, runs in every state but the last.
walk() {
    local step
    for step in "${STEPS[@]}"; do
        watched up --steps 1
        watched rollback --force
        sql "$1"
        watched up --steps 1
        [[ $step == "${STEPS[-1]}" ]] || sql "$1"
    done
    is_finished
}

is_finished() {
    run framework migrate drift
    sql_is "SELECT proname FROM pg_proc WHERE proname ~ '^_shadow:' UNION ALL
        SELECT relname FROM pg_class WHERE relname ~ '^_(shadow|retired|kept|old):' UNION ALL
        SELECT attname FROM pg_attribute WHERE attname ~ '^_(shadow|kept|old):'" ""
}

# go_back: rolls all the steps back, which must give the schema before them.
go_back() {
    watched rollback --force --to "$APPLIED_BEFORE"
    same "$(schema_catalog | sort)" "$(sort <<<"$SCHEMA_BEFORE")" "the schema after the rollback"
}
