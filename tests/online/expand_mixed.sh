# One edit renames a table, converts its columns and removes a table that refers to it.
source tests/lib.sh
# shellcheck source=tests/harness/expand.sh
source "$TEST_ROOT/tests/harness/expand.sh"

expand_database
ddl $'Item[s]:\n- has price as decimal\n- has stock as number\nMemo[s]:\n- belongs to Item, on delete cascade'
run framework migrate generate
run framework migrate up
sql "INSERT INTO items (price, stock) VALUES (1.5, 1), (3, 3); INSERT INTO memos (item_id) VALUES (1), (2)"
ddl <<'EOF'
Thing[s]:
- renamed from Item
- has cents as number, renamed from price, converted by `round(cents * 100)`, converted back by `cents / 100.0`
- has stock as big number
EOF
expand --allow-destructive
app "UPDATE items SET price = 2.25 WHERE id = 1; INSERT INTO things (cents, stock) VALUES (5, 2); DELETE FROM things WHERE id = 2"
app "SELECT item_id FROM memos" 1
run framework migrate rollback --to 1
app "SELECT id, price, stock FROM items ORDER BY id" $'1|2.25|1\n3|0.05|2'
contract_and_back --force
app "SELECT price FROM items WHERE id = 1" 2.25
finish
