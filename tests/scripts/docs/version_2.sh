# A project and a database that format version 2 wrote still open, whole.
source tests/lib.sh

cp -r "$TEST_ROOT/tests/fixtures/version_2/." .
sql <postgres.sql >/dev/null
run framework migrate generate --check
run framework migrate drift
run framework migrate verify --scratch "$(new_database scratch)"

# Only a directory that holds something newer says so.
append $'Later:\n- has name as text'
migrate
json_is .version 1 migrations/003*/manifest.json
json_is .version 1 migrations/003*/ddl.json
json_is .version 2 migrations/schema.snapshot.json

run framework migrate rollback --to 1
sql_is "SELECT name, code, size, ticket, fee FROM tools, loans" "Saw|S1|(2.00,3.00)|1000|4"
