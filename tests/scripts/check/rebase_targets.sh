# One rebase mends the trees of both targets, or neither.
source tests/lib.sh
# shellcheck source=tests/harness/branches.sh
source "$TEST_ROOT/tests/harness/branches.sh"

pets=$'Owner[s]:\n- has name as text\nPet[s]:\n- has age as number\n- has note as text'
phone=$'- has name as text\n- has phone as text'

# An online change has steps that SQLite lacks, so the trees' numbers and names differ.
start "$pets"
sql_both "INSERT INTO pets (age) VALUES (3)"
change "note as text" "note as text, indexed"
run framework migrate generate notes --online
up_both
theirs "- has name as text" "$phone"
ours "age as number" "age as number, required, filled with 0, unique" --online --allow-destructive
first=$(basename migrations/003_ours*)
write migrations/sqlite/003_ours/notes.txt "Ours"
merge "- has name as text" "$phone"
cp -r migrations merged
run framework migrate rebase "$first" --json
json_is '[.moved[] | select(.target == "sqlite") | .to]' '["004_ours","005_tags"]'
file_has migrations/sqlite/004_ours/notes.txt Ours
is_sound
both_are "SELECT age FROM pets" 3

# The second tree refuses, or cannot be written: the first stays as it was.
again() {
    rm -r migrations
    cp -r merged migrations
}
again
echo "SELECT 1;" >>migrations/sqlite/004_tags/up.sql
refused 2 CHECK010 framework migrate rebase "$first"
stderr_has sqlite/004_tags/up.sql
again
ln -s missing migrations/sqlite/.rebase
refused 1 FILE002 framework migrate rebase "$first"
absent migrations/.rebase

# --sqlite works before the other command, and after it.
again
run framework migrate rebase 003_ours --sqlite
exists "migrations/$first"
run framework migrate rebase "$first"
run framework migrate generate --check
again
run framework migrate rebase "$first"
run framework migrate rebase 003_ours --sqlite
run framework migrate generate --check

# The steps of an online change are planned again together, here around the other branch's view.
added=$'- has note as text\nView Age[s]:\n- query: `SELECT age FROM pets`'
start "$pets"
theirs "- has note as text" "$added"
ours "age as number" "age as big number, indexed" --online
merge "- has note as text" "$added"
run framework migrate rebase "$(basename migrations/002_ours*)"
file_has migrations/*_ours/up.sql 'DROP VIEW IF EXISTS "public"."ages"'
is_sound

# SQLite has no steps, so its table rebuild is planned again.
start "$pets"
theirs "- has note as text" $'- has note as text\n- has colour as text'
sql_both "INSERT INTO pets (colour) VALUES ('red')"
ours "age as number" "age as number, required, filled with 0" --online
merge "- has note as text" $'- has note as text\n- has colour as text'
run framework migrate rebase 002_ours
is_sound
both_are "SELECT age, colour FROM pets" "0|red"

# Nothing ties a hand-written migration to one of another name in the other tree.
start "$pets"
theirs "- has name as text" "$phone"
write_migration 002_lite "SELECT 1;" "SELECT 1;"
mv migrations/002_lite migrations/sqlite
write_migration 002_ours "SELECT 1;" "SELECT 1;"
merge "- has name as text" "$phone"
refused 3 CHECK010 framework migrate rebase 002_ours
stderr_has --sqlite
run framework migrate rebase 002_lite --sqlite
run framework migrate rebase 002_ours
is_sound
