# Rows move to a new partition although forced row security hides those that refer to them.
source tests/lib.sh
# shellcheck source=tests/harness/lived_in.sh
source "$TEST_ROOT/tests/harness/lived_in.sh"

lived_in_database
sql <<'SQL'
CREATE TABLE events (id int PRIMARY KEY) PARTITION BY RANGE (id);
CREATE TABLE events_rest PARTITION OF events DEFAULT;
CREATE TABLE notes (event_id int REFERENCES events);
INSERT INTO events VALUES (1);
INSERT INTO notes VALUES (1);
ALTER TABLE notes ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
ALTER TABLE events ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
SQL
run framework introspect
run framework migrate generate
run framework migrate baseline

change "- partition rest: default" $'- partition rest: default\n- partition low: `FROM (0) TO (10)`'
migrate
sql_is "SELECT id FROM events_low" 1
sql_is "SELECT count(*) FROM pg_class WHERE relforcerowsecurity AND relname IN ('events', 'notes')" 2
run framework migrate drift
