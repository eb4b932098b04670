# The database enforces a rule on a field of a domain as it would on the domain's base type.
source tests/lib.sh
# shellcheck source=tests/harness/callers.sh
source "$TEST_ROOT/tests/harness/callers.sh"

ddl <<'DSL'
Enum Mood:
- calm
- wild
- sad
Domain Temper:
- based on Mood
Domain Login:
- based on text(3), required
Domain Words:
- based on long text
Domain Tags:
- based on list of text
Pet[s]:
- has keeper as Login
- has name as Words
- has temper as Temper
- has tags as Tags
DSL
rules validation <<'DSL'
Validate Pet:
- name must exist, enforced in database
- temper must be one of "calm", "wild", enforced in database
DSL
rules auth <<'DSL'
Rules for Pets:
- anyone can read Pets where keeper is current user
- anyone can read Pets where temper is calm
- anyone can read Pets where tags contains "shown"
DSL
enforce
migrate
sql "INSERT INTO pets (keeper, name, temper, tags)
     VALUES ('ann', 'a', 'wild', NULL), ('bob', 'b', 'calm', NULL), ('bob', 'c', 'wild', '{shown}')"
sql_fails "check constraint" "INSERT INTO pets (keeper, name) VALUES ('ann', '')"
sql_fails "check constraint" "INSERT INTO pets (keeper, name, temper) VALUES ('ann', 'd', 'sad')"
matrix - ann annie <<<"SELECT name FROM @pets ORDER BY name => b c,a b c,b c"

change "Enum Mood:" $'Enum Humour:\n- renamed from Mood'
change "based on Mood" "based on Humour"
migrate
matrix - ann <<<"SELECT name FROM @pets ORDER BY name => b c,a b c"
undo
