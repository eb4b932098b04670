# shellcheck shell=bash
# Acts as the application's role, $TEST_NAME, on behalf of a caller.

# enforce [ITEM]: turns enforcement on in auth.dsl.
enforce() {
    sql "CREATE ROLE $TEST_NAME"
    printf '\nDatabase enforcement:\n- application role: "%s"\n%s\n' "$TEST_NAME" "${1:-}" >>schema/auth.dsl
}

# attempt CALLER SQL: the rows that it gives, or "denied". Nothing is kept. CALLER is ID[:ROLE], or -.
attempt() {
    local claims='' role=${1#*:} rows
    [[ $1 == - ]] || claims="{\"sub\": \"${1%:*}\", \"roles\": [\"$role\"]}"
    if rows=$(sql "BEGIN; SET LOCAL ROLE $TEST_NAME; SET LOCAL request.jwt.claims = '$claims'; $2; ROLLBACK" 2>&1); then
        echo "${rows//$'\n'/ }"
    elif [[ $rows =~ permission\ denied|row-level\ security ]]; then
        echo denied
    else
        echo "$rows"
    fi
}

# matrix CALLER...: each line of the input is SQL, " => ", and what each caller gets, between commas.
# A table's name has @ before it, which becomes VIEW_PREFIX.
matrix() {
    local line statement caller found
    while read -r line; do
        statement=$(sed -E "s/@(\\w+)/\"${VIEW_PREFIX:-}\\1\"/g" <<<"${line% => *}")
        found=
        for caller in "$@"; do
            found+=,$(attempt "$caller" "$statement")
        done
        same "${found#,}" "${line#* => }" "$statement"
    done
}
