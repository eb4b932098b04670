# A materialized view that is made again does not lose rows to row security unnoticed.
source tests/lib.sh
# shellcheck source=tests/harness/lived_in.sh
source "$TEST_ROOT/tests/harness/lived_in.sh"

lived_in_database
sql <<'SQL'
CREATE TABLE notes (tenant int);
INSERT INTO notes VALUES (1), (2);
CREATE MATERIALIZED VIEW tenants AS SELECT tenant FROM notes;
ALTER TABLE notes ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
CREATE POLICY own ON notes USING (tenant::text = current_setting('app.tenant', true));
SQL
run framework introspect
run framework migrate generate
run framework migrate baseline

change "has tenant as number" "has tenant as big number"
run framework migrate generate
exits 3 framework migrate up
stderr_has "tenants had 2 rows and would have 0"
sql_is "SELECT count(*) FROM tenants" 2
PGOPTIONS="-c framework.check_view_rows=off" run framework migrate up
sql_is "SELECT count(*) FROM tenants" 0
