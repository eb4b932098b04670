# An enforced audit records who changed what, without excluded fields, and outlasts its rule.
source tests/lib.sh

ddl $'User[s]:\n- has name as text\n- has password hash as text'
rules log $'Audit for Users:\n- who updated\n- enforced in database\nExclude from logs:\n- password fields'
migrate
sql "SET request.jwt.claims = '{\"sub\": \"7\"}'; INSERT INTO users VALUES (1, 'Ann', 'secret');
    UPDATE users SET name = 'Anna', password_hash = 'other'; RESET request.jwt.claims; DELETE FROM users"
records() {
    sql_is "SELECT changed_by, action, row_key, old_values, new_values, changed_at <= now() FROM framework_private.audit_log ORDER BY id" <<'ROWS'
7|insert|{"id": 1}||{"id": 1, "name": "Ann"}|t
7|update|{"id": 1}|{"name": "Ann"}|{"name": "Anna"}|t
|delete|{"id": 1}|{"id": 1, "name": "Anna"}||t
ROWS
}
records
rules log ""
migrate
sql "INSERT INTO users VALUES (2)"
records
round_trip

# A listener hears of each commit.
rules api $'Pagination:\n- max limit: 5'
run framework migrate generate limit
run psql -X "$DATABASE_URL" -c "LISTEN framework_migrations" -c '\! framework migrate up' -c "SELECT 1"
stdout_has 'with payload "003_limit"'
