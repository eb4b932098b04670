# Schema and rules are applied together, and go back together.
source tests/lib.sh

example_project
migrate
schema=$(schema_dump)
run framework config show --json
rules=$(jq -S .rules "$STDOUT")
cp -r generated artifacts

append "- has note as text"
edit schema/auth.dsl "within 10 minutes" "within 5 minutes"
edit schema/validation.dsl "at most 5 Loans" "at most 3 Loans"
edit schema/api.dsl "max age: 3600" "max age: 60"
edit schema/log.dsl $'- update with changed fields only\n' ""
edit schema/monitor.dsl "- create count" $'- create count\n- delete count'
run framework migrate generate everything
json_is '.rateLimits.modified[0] | [.from.limit, .to.limit]' '[5,3]' "$(last validation.json)"
json_is '.logRules.removed[0].action' update "$(last log.json)"

before=$(sql "SELECT pg_current_wal_insert_lsn() > '0/0', count(*) FROM _migrations_history")
run framework migrate dry-run
stdout_has "Migration: 002_everything" "SQL to execute:" "Config Changes:" "- Auth: " "- Validation: " "- API: " \
    "- Log: " "- Monitor: " "Breaking Changes:" PERMISSION_TIGHTENED "Estimated duration:"
run framework migrate status --json
json_is '[.migrations[].state]' '["applied","pending"]'
sql_is "SELECT true, count(*) FROM _migrations_history" "$before"

run framework migrate up
run framework migrate status
stdout_has "✅ 002_everything" "Applied: "
run framework config show api --json
json_is .rules.api.cors.maxAge 60
json_is .api.cors.maxAge 60 generated/rules.json

run framework migrate rollback 2
same "$(schema_dump)" "$schema"
run framework config show --json
same "$(jq -S .rules "$STDOUT")" "$rules"
run diff -r artifacts generated
run framework migrate history --json
json_is '[.history[] | [.action, .isRollback]]' '[["apply",false],["apply",false],["rollback",true]]'

run framework migrate up
run framework migrate rollback --to 0
sql_is "SELECT (SELECT count(*) FROM _migrations), count(*) FROM _migrations_config" "0|0"
