# Kinds of key, and a key that grows with its sequence and all that refers to it.
source tests/lib.sh

ddl <<'DSL'
Account[s]:
- has many Entries
- has many Tags
Entr[y|ies]:
- identified by uuid
- belongs to Account, required, on delete cascade, on update restrict
- has ticket as big number, auto increment
- has serial as number, always identity
Tag[s]:
- has many Accounts
Rate[s]:
- identified by (region, day)
- has region as text(2)
- has day as date
Event[s]:
- identified by nothing
- has what as text
Country:
- has id as text(2)
DSL
migrate
sql "INSERT INTO accounts DEFAULT VALUES; INSERT INTO entries (account_id) VALUES (1), (1)"
sql_is "SELECT max(ticket), max(serial), count(DISTINCT id) FROM entries" "2|2|2"
sql_is "SELECT conrelid::regclass, pg_get_constraintdef(oid) FROM pg_constraint
    WHERE contype = 'p' AND conrelid::regclass::text IN ('rates', 'events', 'country') ORDER BY conname" \
    $'country|PRIMARY KEY (id)\nrates|PRIMARY KEY (region, day)'

change "- has many Entries" $'- identified by big number\n- has many Entries'
change "auto increment" "identity"
migrate
round_trip
sql "SELECT setval('accounts_id_seq', 5000000000); INSERT INTO accounts DEFAULT VALUES;
    INSERT INTO entries (account_id) VALUES (5000000001); INSERT INTO tags VALUES (1);
    INSERT INTO accounts_tags VALUES (5000000001, 1)" >/dev/null
sql_is "SELECT max(ticket) FROM entries" 3
same_as_fresh
