# Forced row security keeps its owner neither from changing a function nor from seeing an edited view.
source tests/lib.sh
# shellcheck source=tests/harness/lived_in.sh
source "$TEST_ROOT/tests/harness/lived_in.sh"

lived_in_database
write framework.json '{"ignore": ["housekeeping.*"]}'
write schema/ddl.dsl <<'END'
Include:
- "code.sql"
Note[s]:
- has tenant as number
- row security forced
View Own Note[s]:
- query: `SELECT n.id FROM notes n JOIN notes USING (id) WHERE notes.tenant IN (1, 2)`
END
write schema/code.sql <<'END'
CREATE FUNCTION total() RETURNS bigint LANGUAGE sql SECURITY DEFINER SET search_path = public AS 'SELECT sum(id) FROM notes';
END
if (($(server_version) >= 14)); then
    echo "CREATE FUNCTION most() RETURNS integer RETURN (SELECT max(id) FROM notes);" >>schema/code.sql
fi
migrate
sed -i 's/sum(id)/count(id)/; s/max(id)/min(id)/; s/SET search_path = public//' schema/code.sql
run framework migrate generate
stdout_has "change function total() (loosens access)"
run framework migrate up
run framework migrate drift
stderr_lacks DB004

sql "CREATE OR REPLACE VIEW own_notes AS SELECT n.id FROM notes n JOIN notes USING (id)"
exits 2 framework migrate drift
stdout_has "view own_notes"
