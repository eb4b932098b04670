# The example's rules for each caller, action and row: as policies, and then as restricted views.
# shellcheck source=tests/harness/callers.sh
source tests/lib.sh

source "$TEST_ROOT/tests/harness/callers.sh"
example_project
enforce
migrate
sql "INSERT INTO users (email, name) VALUES ('a', 'Ann'), ('b', 'Bob'), ('k', 'Kim');
    INSERT INTO tools (name, is_listed) VALUES ('saw', true), ('axe', false), ('awl', true), ('adze', true);
    INSERT INTO labels (name) VALUES ('wood'); INSERT INTO labels_tools VALUES (1, 1), (1, 2);
    INSERT INTO loans (user_id, tool_id, created_at, due_at) VALUES (1, 1, now(), now()), (2, 2, now() - interval '1 day', now())"

check() {
    matrix - 1 2 3:keeper <<'CASES'
SELECT id FROM @users ORDER BY 1 => ,1,2,1 2 3
SELECT id FROM @tools ORDER BY 1 => 1 3 4,1 3 4,1 3 4,1 2 3 4
SELECT id FROM @loans ORDER BY 1 => ,1,2,1 2
SELECT tool_id FROM @labels_tools ORDER BY 1 => 1,1,1,1 2
INSERT INTO @users (email, name) VALUES ('n', 'New'); SELECT 1 => 1,1,1,1
INSERT INTO @users (email, name, is_trusted) VALUES ('n', 'New', true); SELECT 1 => denied,denied,denied,1
UPDATE @users SET name = 'Other' WHERE id = 1 RETURNING id => ,1,,1
UPDATE @users SET is_trusted = true WHERE id = 1 RETURNING id => ,denied,,1
DELETE FROM @users RETURNING id => ,,,
INSERT INTO @tools (name) VALUES ('new') RETURNING name => denied,denied,denied,new
DELETE FROM @tools WHERE id < 4 RETURNING id => ,,,3
INSERT INTO @loans (user_id, tool_id, due_at) VALUES (1, 3, now()) RETURNING user_id => denied,1,denied,denied
INSERT INTO @loans (user_id, tool_id, due_at, returned_at) VALUES (1, 2, now(), now()) => denied,denied,denied,denied
UPDATE @loans SET due_at = now() WHERE id = 1 RETURNING id => ,,,1
DELETE FROM @loans RETURNING id => ,1,,
INSERT INTO @labels_tools VALUES (1, 3) RETURNING tool_id => denied,denied,denied,3
INSERT INTO _migrations (id, success) VALUES ('x', true) => denied,denied,denied,denied
DELETE FROM framework_private.audit_log => denied,denied,denied,denied
CASES
}
check

# A change beneath the policies.
change "has is listed as boolean" "has is shown as boolean, renamed from is listed"
change $'User[s]:' $'User[s]:\n- identified by big number'
sed -i 's/is listed/is shown/' schema/{auth,api}.dsl
migrate
round_trip
check
same_as_fresh

sql "CREATE POLICY hole ON loans USING (true); ALTER TABLE tools DISABLE ROW LEVEL SECURITY"
exits 2 framework migrate drift
stdout_has hole tools
sql "DROP POLICY hole ON loans; ALTER TABLE tools ENABLE ROW LEVEL SECURITY"

printf 'Field Rules for Tools:\n- users cannot read deposit\n- keepers can read deposit\n' >>schema/auth.dsl
refused 2 RULE003 framework migrate generate
edit schema/auth.dsl "- application role" $'- restricted views: true\n- application role'
migrate
round_trip
VIEW_PREFIX=V
check
sql "UPDATE tools SET deposit = 5"
matrix - 1 3:keeper <<'CASES'
SELECT count(*) FROM tools => denied,denied,denied
SELECT deposit FROM @tools WHERE id = 1 => ,,5.00
SELECT count(*) FROM @tools WHERE deposit = 5 => 0,0,4
CASES
run framework migrate verify --scratch "$(new_database scratch)"
