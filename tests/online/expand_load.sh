# The old application writes throughout `up`, both write until a rollback, and the old one goes on
# through that. No statement fails, and no write is lost.
source tests/lib.sh
# shellcheck source=tests/harness/expand.sh
source "$TEST_ROOT/tests/harness/expand.sh"

expand_database
ddl $'Account[s]:\n- has balance as number and required, default 0\nEntr[y|ies]:\n- has note as text'
run framework migrate generate
run framework migrate up
sql "INSERT INTO accounts (balance) SELECT 0 FROM generate_series(1, 5000); CREATE TABLE housekeeping.stop (name text);
    GRANT USAGE ON SCHEMA housekeeping TO $APP_ROLE; GRANT SELECT ON housekeeping.stop TO $APP_ROLE"

# client NAME COLUMN TABLE: adds 1 to an account and an entry for it, until it is told to stop.
client() {
    write "$1.sql" <<EOF
SET default_transaction_isolation = 'read committed';
SET statement_timeout = 0;
DO \$\$ BEGIN
  WHILE NOT EXISTS (SELECT FROM housekeeping.stop WHERE name = '$1') LOOP
    UPDATE accounts SET $2 = $2 + 1 WHERE id = (SELECT 1 + floor(random() * 5000));
    INSERT INTO $3 (note) VALUES ('$1');
    COMMIT;
    PERFORM pg_sleep(0.005);
  END LOOP;
END \$\$;
EOF
    spawn "$1" psql -Xq --set ON_ERROR_STOP=1 --file "$1.sql" "$APP_URL"
    wait_until sql_true "SELECT count(*) > 20 FROM entries WHERE note = '$1'"
}

stop() {
    sql "INSERT INTO housekeeping.stop VALUES ('$1')"
    await "$1" 0
}

client old balance entries
ddl $'Account[s]:\n- has credit as number and required, default 0, renamed from balance\nBooking[s]:\n- renamed from Entry\n- has note as text'
expand
client new credit bookings
sql_is "SELECT count(*) FROM accounts WHERE balance IS DISTINCT FROM credit" 0
stop new
go_back
run framework migrate up
client newer credit bookings
stop old
finish
stop newer
sql_is "SELECT sum(credit) = (SELECT count(*) FROM bookings) FROM accounts" t
