# Row security, policies and grants hold for a real role, follow renames, and show in drift.
source tests/lib.sh

app="$TEST_NAME \"app\""
quoted="\"$TEST_NAME \"\"app\"\"\""
sql "CREATE ROLE $quoted; CREATE ROLE ${TEST_NAME}_other; CREATE ROLE ${TEST_NAME}_boss"
as_app() { sql_is "BEGIN; SET LOCAL ROLE $quoted; $1; ROLLBACK" "$2"; }
denied() { sql_fails "$1" "SET ROLE $quoted; $2"; }
drifts() {
    sql "$1"
    exits 2 framework migrate drift
    stdout_has "$2"
    sql "$3"
    run framework migrate drift
}

ddl <<'END'
Include:
- "access.sql"
Note[s]:
- has body as text
- has rank as number
- has secret as text
- row security forced
Tag[s]:
END
write schema/access.sql <<END
CREATE FUNCTION least_rank() RETURNS integer LANGUAGE sql STABLE AS 'SELECT 2';
CREATE POLICY ranked ON notes TO $quoted USING (rank >= least_rank() and body not like '-%');
CREATE POLICY tagged ON notes AS RESTRICTIVE FOR INSERT WITH CHECK (rank in (select id from tags));
REVOKE ALL ON ALL FUNCTIONS IN SCHEMA public FROM PUBLIC;
GRANT EXECUTE ON FUNCTION least_rank TO $quoted;
GRANT ALL ON ALL TABLES IN SCHEMA public TO $quoted;
GRANT UPDATE (secret) ON notes TO $quoted;
REVOKE SELECT, UPDATE, TRUNCATE ON notes FROM $quoted;
GRANT SELECT (id, body) ON notes TO $quoted;
GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO $quoted;
ALTER TABLE tags OWNER TO ${TEST_NAME}_boss;
END
migrate
run framework migrate verify
sql "INSERT INTO tags VALUES (3); INSERT INTO notes (body, rank) VALUES ('low', 1), ('high', 2)"
as_app "INSERT INTO notes (body, rank) VALUES ('new', 3); SELECT string_agg(body, ' ' ORDER BY id) FROM notes" "high new"
denied "permission denied" "SELECT secret FROM notes"
denied "permission denied" "UPDATE notes SET secret = 'x'"
denied 'policy "tagged"' "INSERT INTO notes (body, rank) VALUES ('untagged', 4)"

drifts "GRANT TRUNCATE ON notes TO $quoted" "grant TRUNCATE on table notes to $app" "REVOKE TRUNCATE ON notes FROM $quoted"
drifts "GRANT SELECT (rank) ON notes TO $quoted" "column notes.rank" "REVOKE SELECT (rank) ON notes FROM $quoted"
drifts "REVOKE SELECT (id) ON notes FROM $quoted" "revoke SELECT on column notes.id" "GRANT SELECT (id) ON notes TO $quoted"
drifts "GRANT SELECT ON tags TO PUBLIC" "on table tags to PUBLIC" "REVOKE SELECT ON tags FROM PUBLIC"
drifts "ALTER TABLE notes NO FORCE ROW LEVEL SECURITY" "stop forcing" "ALTER TABLE notes FORCE ROW LEVEL SECURITY"
drifts "ALTER TABLE notes DISABLE ROW LEVEL SECURITY" "drop row security" "ALTER TABLE notes ENABLE ROW LEVEL SECURITY"
drifts "ALTER POLICY tagged ON notes WITH CHECK (true)" "change policy tagged" \
    "ALTER POLICY tagged ON notes WITH CHECK (rank IN (SELECT id FROM tags))"
drifts "ALTER TABLE tags OWNER TO CURRENT_USER" "give table tags to" "ALTER TABLE tags OWNER TO ${TEST_NAME}_boss"
sql "GRANT ALL ON notes TO ${TEST_NAME}_other"
run framework migrate drift

# Renames need no statement about access, and take nothing from a role that the files do not name.
change "Note[s]:" $'Memo[s]:\n- renamed from Note'
change "has body as text" "has words as text, renamed from body"
change "Tag[s]:" $'Tag[s]:\n- stored in schema labels\n- moved from schema public'
sed -i 's/\bnotes\b/memos/; s/\bbody\b/words/; s/\btags\b/labels.tags/; s/least_rank/lowest/; s/SCHEMA public TO/SCHEMA public, labels TO/' schema/access.sql
edit schema/access.sql "CREATE FUNCTION" $'-- renamed from least_rank\nCREATE FUNCTION'
migrate
file_lacks "$(last up.sql)" GRANT REVOKE POLICY "ROW LEVEL" OWNER LOOSENS
as_app "SELECT words FROM memos" high
sql_is "SELECT has_table_privilege('${TEST_NAME}_other', 'memos', 'DELETE')" t
round_trip

# Each way of loosening access shows in the summary, the SQL and the manifest.
change "row security forced" "row security"
edit schema/access.sql "rank >= lowest()" "rank >= 0"
edit schema/access.sql "REVOKE ALL ON ALL FUNCTIONS IN SCHEMA public FROM PUBLIC;" "GRANT SELECT ON labels.tags TO PUBLIC;"
run framework migrate generate --dry-run
stdout_has "stop forcing row security on memos (loosens access)"
run framework migrate generate --json --dry-run
loosened='["change policy ranked on memos","grant SELECT on table labels.tags to PUBLIC","stop forcing row security on memos","stop revoking EXECUTE on function lowest() from PUBLIC"]'
json_is '[.changes[] | select(.loosensAccess) | .description] | sort' "$loosened"
migrate --online
json_is '.loosensAccess | sort' "$loosened" "$(last manifest.json)"
same "$(grep -c FRAMEWORK:LOOSENS "$(last up.sql)")" 4
as_app "SELECT count(*) FROM memos" 2
round_trip

change "has rank as number" "has rank as big number"
run framework migrate generate --json --dry-run
json_is .remade '["policy ranked on memos","policy tagged on memos"]'
migrate

# An archive keeps its row security, and loses its policies and grants until it is restored.
rm schema/access.sql
ddl $'Tag[s]:\n- stored in schema labels'
migrate --archive
sql_is "SELECT relrowsecurity, has_any_column_privilege('$app', oid, 'SELECT, INSERT') FROM pg_class WHERE relname = '_deleted:memos'" "t|f"
run framework migrate rollback
run framework migrate drift
as_app "SELECT count(words) FROM memos" 2
