# Declared row security, policies and grants stand beside those of enforced rules.
source tests/lib.sh
# shellcheck source=tests/harness/callers.sh
source "$TEST_ROOT/tests/harness/callers.sh"

ddl $'Note[s]:\n- has body as text\n- has rank as number'
rules auth $'Rules for Notes:\n- anyone can read Notes'
enforce
migrate
sql "INSERT INTO notes (body, rank) VALUES ('low', 1), ('high', 2)"

run framework introspect --overwrite
file_lacks schema/ddl.dsl "row security" Include
run framework migrate generate --check

append "- row security"
append $'Include:\n- "access.sql"'
write schema/access.sql <<END
CREATE POLICY ranked ON notes AS RESTRICTIVE USING (rank > 1);
GRANT SELECT, TRIGGER ON notes TO $TEST_NAME;
GRANT UPDATE (body) ON notes TO $TEST_NAME;
END
migrate
file_lacks "$(last up.sql)" "ROW LEVEL SECURITY"
matrix - <<<"SELECT body FROM notes => high"
round_trip

sql "CREATE POLICY hole ON notes USING (true)"
exits 2 framework migrate drift
stdout_has "add policy hole on notes"
sql "DROP POLICY hole ON notes"

# The generated grant is made again for the new name, which takes the declared ones with it.
change "Note[s]:" $'Memo[s]:\n- renamed from Note'
sed -i 's/notes/memos/; s/Notes/Memos/g' schema/access.sql schema/auth.dsl
migrate
sql_is "SELECT has_table_privilege('$TEST_NAME', 'memos', 'TRIGGER'), attacl IS NOT NULL
    FROM pg_attribute WHERE attrelid = 'memos'::regclass AND attname = 'body'" "t|t"
round_trip

write schema/access.sql "REVOKE DELETE ON memos FROM $TEST_NAME;"
refused 2 RULE003 framework migrate generate
write schema/access.sql "CREATE POLICY anyone_read_any ON memos USING (false);"
refused 2 SCHEMA005 framework migrate generate

write schema/access.sql "-- Nothing."
change "- row security" ""
migrate
matrix - <<<"SELECT body FROM memos ORDER BY body => high low"
sql_is "SELECT relrowsecurity FROM pg_class WHERE relname = 'memos'" t
round_trip

# A policy from a hand-written migration is no drift, under any later name of its table.
run framework migrate generate --empty mine
echo "CREATE POLICY mine ON memos FOR DELETE USING (rank = 1);" >"$(last up.sql)"
echo "DROP POLICY mine ON memos;" >"$(last down.sql)"
sql "CREATE POLICY mine ON memos USING (true)"
exits 2 framework migrate drift
sql "DROP POLICY mine ON memos"
change $'Memo[s]:\n- renamed from Note' $'Card[s]:\n- renamed from Memo'
sed -i 's/Memos/Cards/g' schema/auth.dsl
migrate
run framework migrate verify
