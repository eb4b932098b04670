# On a streaming standby, as a role that can only read: `up` says why not, and the rest works.
source tests/lib.sh

primary=$TEST_FOLDER/primary standby=$TEST_FOLDER/standby
server_create "$primary"
server_start "$primary"
DATABASE_URL=$(server_url "$primary")
example_project
append $'View Idle Tool[s]:\n- query: `SELECT id FROM tools WHERE condition IN (\'new\', \'worn\')`'
migrate
sql "INSERT INTO users (email, name) VALUES ('a', 'Same'), ('b', 'Same'); CREATE ROLE reader LOGIN;
    GRANT SELECT ON ALL TABLES IN SCHEMA public TO reader; GRANT USAGE ON SCHEMA framework_private TO reader"
server_stop "$primary" fast
cp -a "$primary" "$standby"
as_server_user touch "$standby/standby.signal"
server_start "$primary"
server_start "$standby" "primary_conninfo='host=$primary user=postgres'"
replica=$(server_url "$standby" postgres reader)

run framework migrate drift --database "$replica"
stderr_lacks warning
change "- has is trusted" $'- unique on (name)\n- has is trusted'
run framework migrate generate
exits 4 framework migrate up --database "$replica"
stderr_has DB003 standby
exits 2 framework migrate dry-run --database "$replica"
stdout_has "2 rows would fail"
run framework migrate history --database "$replica"

sql "DROP INDEX one_open_loan"
DATABASE_URL=$replica
wait_until sql_true "SELECT to_regclass('one_open_loan') IS NULL"
exits 2 framework migrate drift
stdout_has one_open_loan
