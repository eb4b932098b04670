# Help, JSON and exit codes, for every command in the help.
source tests/lib.sh

run framework --help
mapfile -t commands < <(sed -nE 's/^  ([a-z][a-z-]*( [a-z][a-z-]*)?) .*/\1/p' "$STDOUT")
((${#commands[@]} > 20)) || fail "the help lists only ${#commands[@]} commands"
for command in "${commands[@]}"; do
    read -ra words <<<"$command"
    run framework "${words[@]}" --help
    stdout_has "Usage: framework $command" "Example:"
    exits 1 framework --json "${words[@]}" --frobnicate
    json_is '[.ok, .diagnostics[0].code]' '[false,"CLI002"]'
done

exits 1 framework migrate stauts
stderr_has CLI001 status
exits 1 framework migrate up --steps many
exits 5 framework validate
exits 5 env -u DATABASE_URL framework migrate status
stderr_has CONFIG003 --database

run framework init shop --json
file_has shop/.env DATABASE_URL=local
file_has shop/.gitignore .env
for command in validate "migration create" "migrate dry-run" "migrate apply" "migrate status" "migrate check" generate \
    "migrate lint" "migrate history" "config show" "migrate unlock" "migrate repair" "migrate clean-renames" \
    "migrate purge" "migrate down"; do
    read -ra words <<<"$command"
    run framework -C shop "${words[@]}" --json
    json_is .ok true
done
exits 4 framework -C shop migrate up --database "postgresql:///none?host=$TEST_FOLDER"
stderr_has DB001

# Without a database, a dry run shows every migration.
rm shop/.env
run env -u DATABASE_URL framework -C shop migrate dry-run
stdout_has "Migration: 001_initial_schema"
run env -u DATABASE_URL DB_HOST="$TEST_SERVER" DB_NAME="${TEST_NAME}_main" DB_USER=postgres framework -C shop migrate up
run env -u DATABASE_URL PGHOST="$TEST_SERVER" PGDATABASE="${TEST_NAME}_main" PGUSER=postgres framework -C shop migrate status
stdout_has Applied

# Colour and the progress line are for terminals.
on_terminal() { TERM=xterm script --quiet --return --command "$1" /dev/null </dev/null; }
exits 5 on_terminal "framework validate"
stdout_has $'\e[1;31m'
exits 5 on_terminal "NO_COLOR=1 framework validate"
stdout_lacks $'\e['
exits 5 framework validate
stderr_lacks $'\e['
cd shop
write_migration 002_slow "SELECT pg_sleep(1.2);" ""
run on_terminal "framework migrate up"
stdout_has $'\r\e[K002_slow' "statement 1 of 1"

# A project in a folder that everyone shares is not one's own.
chmod 1777 .
mkdir inner
exits 5 framework -C inner validate
