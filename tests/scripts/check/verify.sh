# verify catches a hand-edited snapshot, up.sql or down.sql, and names the migration.
source tests/lib.sh

example_project
run framework migrate generate
append "- has note as text"
run framework migrate generate note
run framework migrate generate --empty function
write "$(last up.sql)" "CREATE FUNCTION answer() RETURNS int LANGUAGE sql AS 'SELECT 42';"
write "$(last down.sql)" "DROP FUNCTION answer();"
run framework migrate verify --verbose
stdout_has "function answer()" "Verified 3 migrations"
same "$(schema_catalog)" ""

scratch=$(new_database scratch)
cp -r migrations pristine
finds() {
    exits 2 framework migrate verify --scratch "$scratch"
    stderr_has "$@"
    rm -rf migrations && cp -r pristine migrations
    sql_on "$scratch" "DROP SCHEMA IF EXISTS public, framework_private CASCADE; CREATE SCHEMA public"
}
edit migrations/002_note/up.sql "VARCHAR(255)" TEXT
finds CHECK004 002_note loans.note
write migrations/002_note/down.sql "SELECT 1;"
finds CHECK005 002_note
write migrations/003_function/down.sql "SELECT 1;"
finds CHECK005 003_function answer
write migrations/003_function/up.sql "SELECT 1 / 0;"
finds CHECK006 003_function
edit migrations/schema.snapshot.json 3600 1
finds CHECK003
append "- has more as text"
finds GEN002
change "- has more as text" ""

exits 5 framework migrate verify --scratch "$DATABASE_URL"
stderr_has CHECK007
sql_on "$scratch" "CREATE TABLE precious ()"
exits 5 framework migrate verify --scratch "$scratch"
same "$(sql_on "$scratch" "SELECT count(*) FROM precious")" 0
