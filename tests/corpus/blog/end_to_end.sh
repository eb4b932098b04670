# DeclareLang's example project, in $TEST_CORPUS, goes through unchanged on both databases.
source tests/lib.sh

cp -r "$TEST_CORPUS" schema
chmod -R u+w schema
write framework.json '{"targets": ["postgres", "sqlite"]}'
run framework validate
stderr_has "dml.dsl is hashed, but not parsed"
run framework migrate generate
run framework migrate dry-run
run framework migrate up
run framework migrate up --database sqlite:blog.db
run framework migrate status
stdout_has "✅ 001_initial_schema"
sql "INSERT INTO users (email, username, password) VALUES ('a', 'b', 'c')"
schema=$(schema_dump)
rules=$(framework config show --json | jq -S .rules)

# Every item is in a delta: without it, the files fail or give a migration.
for file in ddl auth validation api log monitor; do
    while read -r number; do
        sed "${number}d" "$TEST_CORPUS/$file.dsl" >"schema/$file.dsl"
        ! framework migrate generate --check >/dev/null 2>&1 || fail "$file.dsl:$number counts for nothing"
    done < <(grep -n '^- ' "$TEST_CORPUS/$file.dsl" | cut -d: -f1)
    cp "$TEST_CORPUS/$file.dsl" schema
done

change "- has bio" $'- has phone as text\n- has bio'
edit schema/auth.dsl "within 5 minutes" "within 9 minutes"
edit schema/validation.dsl "at most 500" "at most 400"
edit schema/api.dsl "86400" "60"
edit schema/log.dsl "over 500" "over 400"
edit schema/monitor.dsl "exceeds 5 percent" "exceeds 4 percent"
run framework migrate generate second
same "$(cd migrations/002_second && echo *.json)" "api.json auth.json ddl.json log.json manifest.json monitor.json validation.json"
for database in "$DATABASE_URL" sqlite:blog.db; do
    run framework migrate up --database "$database"
    run framework migrate drift --database "$database"
    run framework migrate rollback 2 --database "$database"
    same "$(framework config show --json --database "$database" | jq -S .rules)" "$rules"
done
same "$(schema_dump)" "$schema"
run framework migrate verify
run promtool check rules generated/prometheus/alerts.yml
run "$TEST_BUILD/npm/openapi/node_modules/.bin/validate-api" generated/openapi.json
json_is .valid true
