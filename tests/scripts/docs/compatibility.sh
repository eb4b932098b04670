# A project and databases that format version 1 wrote still open, whole.
source tests/lib.sh

cp -r "$TEST_ROOT/tests/fixtures/version_1/." .
sql <postgres.sql >/dev/null
sqlite3 app.db <sqlite.sql
run framework migrate generate --check
run framework migrate verify --scratch "$(new_database scratch)"
append $'Later:\n- has name as text'
run framework migrate generate

for database in "$DATABASE_URL" sqlite:app.db; do
    run framework migrate status --json --database "$database"
    json_is '[.migrations[:-1][].state] | unique' '["applied"]'
    run framework migrate drift --database "$database"
    run framework migrate history --json --database "$database"
    json_is '[.history[].action] | unique' '["apply","rollback"]'
    run framework config show --json --database "$database"
    same "$(jq -S .rules "$STDOUT")" "$(cat rules.json)"
    run framework migrate up --database "$database"
    run framework migrate rollback --to 1 --database "$database" --force
done
sql_is "SELECT name, description FROM tools" "Saw|Sharp"
same "$(sqlite3 app.db "SELECT name, description FROM tools")" "Saw|Sharp"

# The example's own history is current.
mkdir example
cp -r "$TEST_ROOT"/{schema,migrations} example
run framework -C example migrate generate --check
