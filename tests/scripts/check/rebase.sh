# Two git branches take the same number.
source tests/lib.sh

git init -q -b main .
git config user.name Test
git config user.email test@example.org
commit() { git add -A && git commit -qm "$1"; }
example_project
write .gitignore generated/
run framework migrate generate
commit start

git checkout -qb side
change "- has deposit" $'- has weight as number and required\n- has deposit'
edit schema/api.dsl "max limit: 200" "max limit: 50"
run framework migrate generate weight --data
write migrations/002_weight/data.sql "UPDATE tools SET weight = 7;"
commit weight

git checkout -q main
change "- has is trusted" $'- has phone as text\n- has is trusted'
migrate phone
sql "INSERT INTO tools (name) VALUES ('saw')"
commit phone

exits 1 git merge side
file_has migrations/schema.snapshot.json "<<<<<<<"
exits 3 framework migrate up
stderr_has 002_phone 002_weight

cp migrations/002_weight/up.sql generated.sql
echo "SELECT 1;" >>migrations/002_weight/up.sql
refused 2 CHECK010 framework migrate rebase 002_weight
cp generated.sql migrations/002_weight/up.sql

run framework migrate rebase 002_weight
absent migrations/002_weight
json_is .dependencies '["002_phone"]' migrations/003_weight/manifest.json
run framework migrate generate --check
run framework migrate verify --scratch "$(new_database scratch)"
run framework migrate up
sql_is "SELECT weight FROM tools" 7
json_is "[.api.pagination[].maxLimit]" "[50]" generated/rules.json
