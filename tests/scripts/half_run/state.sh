# A half-run migration shows in the status, and a rollback is about it and not about the one before.
source tests/lib.sh

ddl $'Ticket[s]:\n- has code as text\n- has seat as text'
run framework migrate generate
append "- has gate as text"
run framework migrate generate gate
run framework migrate up
sql "INSERT INTO tickets (code) VALUES ('a'), ('a')"
before=$(schema_catalog)
append $'- index on (seat), named first_by_seat\n- unique index on (code), named then_by_code'
run framework migrate generate keys --online
half=$(basename "$(last "")")
exits 3 framework migrate up

run framework migrate status
stdout_has "Half run: 1 statement ran  half_run"
state_is "$half" half_run
json_is '.migrations[2] | [.phase, .statementsRun]' '["up",1]'
sql "CREATE INDEX by_hand ON tickets (gate)"
exits 2 framework migrate drift
stdout_has "$half is half run" by_hand
stdout_lacks first_by_seat
sql "DROP INDEX by_hand"
run framework migrate rollback --json
json_is '[.rolledBack[].id, .current]' "[\"$half\",\"002_gate\"]"
same "$(schema_catalog)" "$before" "the schema"
state_is "$half" pending

exits 3 framework migrate up
run framework migrate rollback 2
state_is 002_gate pending
state_is 001_initial_schema applied

# A down.sql that is written for the whole migration does not run after a part of it.
start_afresh
write_migration 001_first "CREATE TABLE counter AS SELECT 0 AS value;" "UPDATE counter SET value = -100;"
write_stepwise 002_steps "UPDATE counter SET value = 1; SELECT 1 / 0; UPDATE counter SET value = value + 10;" \
    "UPDATE counter SET value = value - 11; SELECT 1 / (value + 10) FROM counter;"
exits 3 framework migrate up
for flag in --dry-run --lock-wait=1m; do
    exits 2 framework migrate rollback "$flag"
    stderr_has MIG024 "002_steps is half run" "1 of its 3 statements ran"
done
sql_is "TABLE counter" 1

edit migrations/002_steps/manifest.json '"transactional": false' '"transactional": true'
exits 3 framework migrate up
stderr_has MIG027 "made transactional"
edit migrations/002_steps/manifest.json '"transactional": true' '"transactional": false'
mv migrations/002_steps .
exits 3 framework migrate rollback
stderr_has MIG021 "002_steps is half run"
mv 002_steps migrations

exits 3 framework migrate rollback --force
exits 3 framework migrate up
stderr_has MIG023 "and so is its rollback"
run framework migrate repair 2
state_is 002_steps pending
state_is 001_first applied
sql_is "TABLE counter" -10
