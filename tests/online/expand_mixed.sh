# One edit renames a table, converts its columns and removes a table that refers to it.
source tests/lib.sh
# shellcheck source=tests/harness/expand.sh
source "$TEST_ROOT/tests/harness/expand.sh"

expand_database
ddl $'Item[s]:\n- has price as decimal\n- has stock as number\n- has weight as decimal\nMemo[s]:\n- belongs to Item, on delete cascade'
run framework migrate generate
run framework migrate up
sql "INSERT INTO items (price, stock) VALUES (1.5, 1), (3, 3); INSERT INTO memos (item_id) VALUES (1), (2)"
ddl <<'EOF'
Thing[s]:
- renamed from Item
- has mills as number, renamed from price, converted by `round(mills * 1000)`, converted back by `mills / 1000.0`
- has stock as big number
- has kilos as number, renamed from weight, converted by `round(kilos)`, converted back by `kilos`
EOF
expand --allow-destructive
app "UPDATE items SET price = 2.25 WHERE id = 1; INSERT INTO things (mills, stock) VALUES (50, 2); DELETE FROM things WHERE id = 2"
app "SELECT item_id FROM memos" 1

# A rollback rounds nothing that either application wrote.
app "UPDATE items SET weight = 2.75; UPDATE items SET weight = 3.33 WHERE id = 1; UPDATE things SET stock = stock"
app_fails "cannot keep this value" "INSERT INTO things (mills) VALUES (1234)"
app_fails "cannot keep this value" "UPDATE things SET mills = 1234"
run framework migrate rollback --to 1
app "SELECT id, price, stock, weight FROM items ORDER BY id" $'1|2.25|1|3.33\n3|0.05|2|2.75'
contract_and_back --force
app "SELECT price FROM items WHERE id = 1" 2.25

# Neither the contract nor a rollback discards what was written while the bridge was off.
sql 'ALTER TABLE things DISABLE TRIGGER "!_shadow:old:things", DISABLE TRIGGER "~_shadow:~old:things"'
sql "UPDATE items SET price = 7 WHERE id = 1"
exits 2 framework migrate drift
stdout_has "change state of trigger !_shadow:old:things on things"
sql 'ALTER TABLE things ENABLE TRIGGER "!_shadow:old:things"'
exits 3 framework migrate up --contract
stderr_has 'ALTER TABLE things ENABLE ALWAYS TRIGGER "!_shadow:old:things";'
exits 3 framework migrate rollback --to 1
stderr_has "a trigger of the bridge was turned off"
sql 'ALTER TABLE things ENABLE ALWAYS TRIGGER "!_shadow:old:things", ENABLE ALWAYS TRIGGER "~_shadow:~old:things";
    UPDATE things SET mills = price * 1000 WHERE mills <> price * 1000'
run framework migrate rollback --to 1
app "SELECT price FROM items WHERE id = 1" 7.00
run framework migrate up
finish
