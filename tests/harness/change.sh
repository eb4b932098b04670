# shellcheck shell=bash
# change.sh FOLDER [DATABASE]: takes the schema change in a folder of tests/changes/ up and down.
# tests/changes/README.md describes the folder and each step.

CHANGE=$(realpath "$1")

# Each database gets a process of its own, so that a failure on one hides none on another.
if (($# == 1)); then
    status=0
    databases=${ON:-$(sed -n 's/^on: //p' "$CHANGE/about")}
    for database in ${databases:-postgres}; do
        echo "=== On $database: $(head -n 1 "$CHANGE/about")"
        bash "$0" "$1" "$database" || status=1
    done
    exit "$status"
fi

source tests/lib.sh
DATABASE=$2
STATES=$TEST_FOLDER/states
declare -A ABOUT=()

# The folder

# A misspelt key or file would silently check nothing, so the runner refuses what it does not know.
read_folder() {
    local line file
    while IFS= read -r line; do
        case ${line%%: *} in
        "") ;;
        on | needs | flags | "earlier flags" | migrations | varies | drift | refused | "refused without flags" | \
            "dry-run fails" | "dry-run cannot tell" | "up fails" | "rollback refused" | "rollback reorders columns" | \
            "up.sql has" | "up.sql lacks" | "down.sql has" | "down.sql lacks" | "data.sql has")
            ABOUT[${line%%: *}]+=${ABOUT[${line%%: *}]:+$'\n'}${line#*: }
            ;;
        *) fail "about has an unknown line: $line" ;;
        esac
    done < <(tail -n +2 "$CHANGE/about")
    for file in "$CHANGE"/* "$CHANGE"/sqlite/*; do
        case ${file##*/} in
        "*" | about | checks.sh | sqlite | earlier.dsl | before*.dsl | after*.dsl) ;;
        framework.json | earlier | before | after) ;;
        settings.sql | rows.sql | by_hand.sql | by_hand.after.sql | fix.sql | data.sql | up.pre.sql | up.post.sql) ;;
        up.sql | down.sql | up.rows | down.rows) ;;
        *) fail "the runner does not know the file $file" ;;
        esac
    done
    if [[ -f $CHANGE/checks.sh ]]; then
        # shellcheck source=/dev/null
        source "$CHANGE/checks.sh"
        while read -r _ _ line; do
            [[ $line != @(before|after|at)_* || $line == @(before_up|before_contract|after_up|after_down|at_end) ]] ||
                fail "checks.sh has an unknown hook: $line"
        done < <(declare -F)
    fi
}

# says KEY: whether `about` has the key. Its values are then in the array VALUES.
says() {
    VALUES=()
    [[ -n ${ABOUT[$1]:-} ]] && mapfile -t VALUES <<<"${ABOUT[$1]}"
}

# has NAME: whether the folder has the file. Its path is then in FILE. SQLite's own comes first.
has() {
    FILE=$CHANGE/$1
    [[ $DATABASE != sqlite || ! -f $CHANGE/sqlite/$1 ]] || FILE=$CHANGE/sqlite/$1
    [[ -f $FILE ]]
}

hook() {
    if declare -F "$1" >/dev/null; then "$1"; fi
}

# use_dsl STAGE: STAGE.dsl becomes ddl.dsl, and STAGE.auth.dsl becomes auth.dsl, and so on. The
# files of the folder STAGE replace those of the stage before.
use_dsl() {
    local file
    mkdir -p schema
    if has "$1.dsl"; then cp "$FILE" schema/ddl.dsl; fi
    if [[ -d $CHANGE/$1 ]]; then
        rm -rf schema/included
        cp -r "$CHANGE/$1" schema/included
    fi
    for file in "$CHANGE/$1".*.dsl; do
        [[ ! -f $file ]] || cp "$file" "schema/${file##*/"$1".}"
    done
}

# Databases

# try SQL [ROWS]: for the hooks. Like sql_is, in a transaction that is then rolled back.
try() {
    sql_is "BEGIN; $1; ROLLBACK" "${2:-}"
}

# load NAME [URL]: runs the folder's file of SQL, if it has one.
load() {
    has "$1" || return 0
    echo "\$ load $1" >&"$TRANSCRIPT"
    sql_on "${2:-$DATABASE_URL}" <"$FILE" >/dev/null
}

set_up_database() {
    case $DATABASE in
    postgres) ;;
    sqlite)
        # shellcheck source=tests/harness/sqlite.sh
        source "$TEST_ROOT/tests/harness/sqlite.sh"
        # shellcheck disable=SC2317 # sql and sql_is call it
        sql_on() {
            if [[ $1 == sqlite:* ]]; then sqlite3 -bail "${1#sqlite:}" "${@:2}"; else psql -Xq "$1"; fi
        }
        ;;
    lived-in)
        # shellcheck source=tests/harness/lived_in.sh
        source "$TEST_ROOT/tests/harness/lived_in.sh"
        lived_in_database
        write framework.json '{"ignore": ["housekeeping.*"]}'
        ;;
    *) fail "there is no database called $DATABASE" ;;
    esac
    # Roles belong to the whole server, so another folder may be making this one at the same moment.
    if grep -rqF changes_app "$CHANGE"; then
        sql_on "$TEST_DATABASE_URL" "DO 'BEGIN CREATE ROLE changes_app;
            EXCEPTION WHEN duplicate_object OR unique_violation THEN END'"
    fi
    if has framework.json; then
        [[ -f framework.json ]] || write framework.json {}
        write framework.json "$(jq --slurp add framework.json "$FILE")"
    fi
    load settings.sql
}

# Gives the triggers and a place in the publication to each table but the lookups, whose rows the
# migrations write. They are the only tables that have rows yet.
attach_tables() {
    [[ $DATABASE == lived-in ]] || return 0
    ATTACHED=$(sql "SELECT array_agg(oid) FROM pg_class WHERE relkind = 'r' AND relowner = current_user::regrole
        AND relnamespace <> 'housekeeping'::regnamespace AND relname !~ '^_migrations' AND pg_relation_size(oid) = 0")
    sql "CALL housekeeping.attach(VARIADIC '${ATTACHED:="{}"}'::oid[]::regclass[])"
}

# record NAME [URL]: keeps the state of the database, read as a superuser. See state.py.
record() {
    local url=$TEST_OWN_URL column
    [[ $DATABASE != sqlite ]] || url=$DATABASE_URL
    "$TEST_PYTHON" -BS "$TEST_ROOT/tests/harness/state.py" "${2:-$url}" "$STATES/$1"
    for column in ${ABOUT[varies]:-}; do
        sed -Ei "s/ $column=\"[^\"]*\"/ $column=(varies)/" "$STATES/$1/rows"
    done
}

# Builds the DSL in one go in another database, with the same objects made by hand, and records it.
record_fresh() {
    local folder=$TEST_FOLDER/fresh url=sqlite:$TEST_FOLDER/fresh.db superuser_url tables
    [[ $DATABASE == sqlite ]] || url=$(new_database fresh)
    superuser_url=$url
    if [[ $DATABASE == lived-in ]]; then
        lived_in_file "$url" surroundings.sql
        url=$(server_url "$TEST_SERVER" "${TEST_NAME}_fresh" "$OWNER_ROLE")
    fi
    load settings.sql "$url"
    mkdir "$folder"
    cp -r schema "$folder"
    [[ ! -f framework.json ]] || cp framework.json "$folder"
    # DSL files that declare nothing give no migration.
    run framework -C "$folder" migrate generate --quiet
    [[ ! -d $folder/migrations ]] || run framework -C "$folder" migrate up --quiet --database "$url"
    if [[ $DATABASE == lived-in ]]; then
        tables=$(sql "SELECT quote_literal(coalesce(array_agg(oid::regclass), '{}')) FROM pg_class
            WHERE oid = ANY ('$ATTACHED') AND relname !~ '^_deleted:'")
        sql_on "$url" "CALL housekeeping.attach(VARIADIC $tables)"
    fi
    if has by_hand.after.sql; then load by_hand.after.sql "$url"; else load by_hand.sql "$url"; fi
    record fresh "$superuser_url"
}

# Expectations

# same_state FOUND EXPECTED WHAT: two files under STATES, such as up/rows and before/rows.
same_state() {
    same "$(<"$STATES/$1")" "$(<"$STATES/$2")" "$3"
}

# is_unchanged STATE AFTER_WHAT
is_unchanged() {
    record now
    same_state now/schema "$1/schema" "the schema after $2"
    same_state now/rows "$1/rows" "the rows after $2"
}

# own_path NAME: where this database's expected file belongs.
own_path() {
    if [[ $DATABASE == sqlite && ${ABOUT[on]:-} != sqlite ]]; then
        echo "$CHANGE/sqlite/$1"
    else
        echo "$CHANGE/$1"
    fi
}

# Whether `about` names this database. The variable ON can ask for one that it does not.
is_listed() {
    [[ " ${ABOUT[on]:-postgres} " == *" $DATABASE "* ]]
}

# check_sql up.sql|down.sql: the SQL of all the new migrations, in the order in which it runs.
check_sql() {
    local found=$TEST_FOLDER/$1 expected folder order=()
    expected=$(own_path "$1")
    [[ $1 == up.sql ]] || order=(-r)
    while read -r folder; do
        ((${#NEW[@]} == 1)) || echo "-- ${folder##*/}"
        # The helpers for objects that were made by hand are the same in every plan.
        sed '/^\/\* The functions "_shadow:/,/"_shadow:check routines" FROM PUBLIC;$/c\-- (the helpers)' "$folder/$1" |
            sed '/^\/\* The routines have to work with/,/^DROP FUNCTION .*check routines";$/c\-- (the check of routines)'
    done < <(printf '%s\n' "${NEW[@]}" | sort "${order[@]}") >"$found"
    if says "$1 has"; then file_has "$found" "${VALUES[@]}"; fi
    if says "$1 lacks"; then file_lacks "$found" "${VALUES[@]}"; fi
    is_listed || return 0
    [[ ${REWRITE:-} != *sql* ]] || write "$expected" <"$found"
    [[ -f $expected ]] || fail "$expected is missing: REWRITE=sql writes it"
    same "$(<"$found")" "$(<"$expected")" "$1 (REWRITE=sql rewrites it)"
}

# check_rows up|down: the rows are those of the folder's file. Without one they are as before.
check_rows() {
    local found expected before
    found=$(sed '/^housekeeping\./d' "$STATES/$1/rows")
    before=$(sed '/^housekeeping\./d' "$STATES/before/rows")
    expected=$before
    if has "$1.rows"; then expected=$(<"$FILE"); fi
    if [[ ${REWRITE:-} == *rows* && $DATABASE != lived-in && $found != "$expected" ]] && is_listed; then
        write "$(own_path "$1.rows")" "$found"
        expected=$found
    fi
    same "$found" "$expected" "the rows after $1"
    # Only hand-written SQL may fire the triggers of the lived-in database.
    if ! is_hand_written; then
        same "$(sed '/^housekeeping\./!d' "$STATES/$1/rows")" "$(sed '/^housekeeping\./!d' "$STATES/before/rows")" \
            "the audit log after $1"
    fi
}

is_hand_written() {
    has data.sql || has up.pre.sql || has up.post.sql
}

# The steps

# The folders of the project's migrations, a line for each.
migration_folders() {
    compgen -G "${TREE:-migrations}/[0-9]*" | sort || true
}

build_before() {
    local flags
    if has earlier.dsl || has before.dsl; then
        if has earlier.dsl; then use_dsl earlier; else use_dsl before; fi
        run framework migrate generate --quiet
        run framework migrate up --quiet
    fi
    attach_tables
    load by_hand.sql
    load rows.sql
    if has earlier.dsl; then
        use_dsl before
        read -ra flags <<<"${ABOUT[earlier flags]:-}"
        run framework migrate generate --quiet "${flags[@]}"
        run framework migrate up --quiet
    fi
    hook before_up
    APPLIED_BEFORE=$(migration_folders | wc -l)
}

# generate_is_refused FLAG...: VALUES holds the code, and then the other texts of the message.
generate_is_refused() {
    refused 2 "${VALUES[0]}" framework migrate generate "$@"
    stderr_has "${VALUES[@]}"
}

# Lint reads all that was generated. It reports only a loss, a scan, a rewrite or a name that clients
# lose, and with --online no scan, unless the manifest says that one is left.
check_lint() {
    local pattern='^LINT0(0.|1[01]|2[2-5])$' report
    report=$(framework migrate lint --from "$((APPLIED_BEFORE + 1))" --json 2>/dev/null) || true
    if [[ ${FLAGS[*]} == *--@(online|expand)* ]] && ! grep -qs '"requiresDowntime": true' "${NEW[@]/%//manifest.json}"; then
        pattern='^LINT0(0[125]|11|2[2-5])$'
        same "$(jq -c '[.findings[].message | select(test("rewrite"))]' <<<"$report")" "[]"
    fi
    same "$(jq -c --arg allowed "$pattern" '[.findings[], .unchecked[] | select(.code | test($allowed) | not) | .message]' <<<"$report")" "[]"
}

generate() {
    run framework migrate generate "${FLAGS[@]}"
    mapfile -t -s "$APPLIED_BEFORE" NEW < <(migration_folders)
    if [[ -z $IS_MADE_ONLINE ]]; then
        same "${#NEW[@]}" "${ABOUT[migrations]:-1}" "the number of new migrations"
        if says "data.sql has"; then file_has "$(last data.sql)" "${VALUES[@]}"; fi
        check_sql up.sql
        check_sql down.sql
    fi
    run framework migrate generate --check
    check_lint
}

# foreseen STATUS ARGUMENT...: with REHEARSE set, this dry run is rehearsed and has that exit status.
foreseen() {
    [[ -n ${REHEARSE:-} ]] || return 0
    if [[ $DATABASE == sqlite ]]; then
        exits "$1" framework migrate "${@:2}"
        return
    fi
    SCRATCH_URL=${SCRATCH_URL:-$(new_database scratch)}
    exits "$1" framework --json migrate "${@:2}" --scratch "$SCRATCH_URL"
    (($1 != 0)) || json_is '.notRehearsed // .rehearsed' true
}

check_failure() {
    if [[ -n ${REHEARSE:-} ]] && says "dry-run cannot tell" && [[ $DATABASE == "${VALUES[0]}" ]]; then
        foreseen 0 dry-run
        json_is 'any(.migrations[].statements[].counts[]; .verdict == "unknown")' true
    else
        foreseen 2 dry-run
    fi
    if says "dry-run fails"; then
        exits 2 framework migrate dry-run
        stdout_has "${VALUES[@]}"
    fi
    says "up fails"
    exits 3 framework migrate up
    stderr_has "${VALUES[@]}"
    # The steps of an online change before the one that failed stay, until they are rolled back.
    if [[ -n $IS_MADE_ONLINE ]] || grep -qs _shadow: "${NEW[@]/%//up.sql}"; then
        [[ -n $IS_MADE_ONLINE ]] || run framework migrate drift
        run framework migrate rollback --to "$APPLIED_BEFORE"
    fi
    is_unchanged before "the failed migration"
}

is_expanded() {
    [[ " ${FLAGS[*]} " == *" --expand "* ]]
}

apply() {
    if is_expanded; then run framework migrate up --contract; else run framework migrate up; fi
}

# Runs all but the contract. That is no drift, and a rollback from there brings back all there was.
expand() {
    local force=()
    if says "rollback refused"; then force=(--force); fi
    run framework migrate up
    run framework migrate drift
    run framework migrate rollback --to "$APPLIED_BEFORE" "${force[@]}"
    record expanded
    same_state expanded/sorted before/sorted "the schema after a rollback before the contract"
    has down.rows || is_hand_written || same_state expanded/rows before/rows "the rows after a rollback before the contract"
    run framework migrate up
    hook before_contract
    foreseen 0 dry-run --contract
}

up() {
    local name
    for name in up.pre.sql data.sql up.post.sql; do
        if has "$name"; then cp "$FILE" "$(last "$name")"; fi
    done
    foreseen 0 dry-run
    if is_expanded; then expand; fi
    apply
    record up
    check_rows up
    record_fresh
    same_state up/live fresh/live "the schema after up, beside a fresh build,"
    if says drift; then
        exits 2 framework migrate drift
        stdout_has "${VALUES[@]}"
    else
        run framework migrate drift
    fi
    hook after_up
}

down() {
    local force=() schema=schema
    if says "rollback refused"; then
        foreseen 2 rollback --dry-run --to "$APPLIED_BEFORE"
        exits 2 framework migrate rollback --to "$APPLIED_BEFORE"
        stderr_has "[MIG024]" "${VALUES[@]}"
        is_unchanged up "the refused rollback"
        force=(--force)
    fi
    foreseen 0 rollback --dry-run --to "$APPLIED_BEFORE" "${force[@]}"
    run framework migrate rollback --to "$APPLIED_BEFORE" "${force[@]}"
    record down
    # A shadow column is added at the end of its table, in both directions.
    if says "rollback reorders columns" || grep -qs _shadow: "${NEW[@]/%//down.sql}"; then schema=sorted; fi
    same_state "down/$schema" "before/$schema" "the schema after the rollback"
    check_rows down
    hook after_down
}

up_again() {
    apply
    record again
    same_state again/sorted up/sorted "the schema after the second up"
    has down.rows || is_hand_written || same_state again/rows up/rows "the rows after the second up"
    hook at_end
}

read_folder
if [[ $DATABASE != sqlite ]] && (($(server_version) < ${ABOUT[needs]:-0})); then
    echo "It needs PostgreSQL ${ABOUT[needs]}."
    exit 0
fi
read -ra FLAGS <<<"${ABOUT[flags]:-}"
IS_MADE_ONLINE=
if [[ -n ${ONLINE:-} ]]; then
    if [[ $DATABASE == sqlite || ${FLAGS[*]} == *--@(online|expand)* ]] || is_hand_written || says refused; then
        echo "There is nothing to learn from --online here."
        exit 0
    fi
    IS_MADE_ONLINE=yes
    FLAGS+=(--online --allow-downtime)
fi
set_up_database
build_before
use_dsl after
if says "refused without flags"; then generate_is_refused; fi
if says refused; then
    generate_is_refused "${FLAGS[@]}"
    exit 0
fi
record before
generate
if says "up fails"; then
    check_failure
    has fix.sql || is_hand_written || exit 0
    load fix.sql
    record before
fi
up
down
up_again
