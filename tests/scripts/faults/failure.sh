# A failure changes nothing, and says where and why.
source tests/lib.sh

example_project
migrate
sql "INSERT INTO users (email, name) VALUES ('a', 'Same'), ('b', 'Same')"
rules=$(sql "TABLE _migrations_config")
schema=$(schema_dump)
change "- has is trusted" $'- has age as number\n- unique on (name)\n- has is trusted'
edit schema/api.dsl "max age: 3600" "max age: 1"
run framework migrate generate unique_names
line=$(grep -n UNIQUE "$(last up.sql)" | cut -d: -f1)

exits 3 framework migrate up
stderr_has MIG004 "002_unique_names/up.sql:$line:" 23505 "Key (name)=(Same)"
tail -n 1 "$STDERR" >record.json
json_is '[.migration_id, .sql_state, .phase, .line, .rollback]' "[\"002_unique_names\",\"23505\",\"up\",$line,true]" record.json
same "$(schema_dump)" "$schema"
sql_is "TABLE _migrations_config" "$rules"
json_is .api.cors.maxAge 3600 generated/rules.json
run framework migrate history --json
json_is '.history[-1] | [.success, .sqlState]' '[false,"23505"]'
