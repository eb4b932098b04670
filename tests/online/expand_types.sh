# A column that gets another name and another type keeps its old type under its old name. A change
# of type alone drops the old values in the contract.
source tests/lib.sh
# shellcheck source=tests/harness/expand.sh
source "$TEST_ROOT/tests/harness/expand.sh"

expand_database
ddl <<'EOF'
Item[s]:
- has price as decimal and required, default 1
- has stock as number and unique
- has weight as number
- has seen as text
- has legacy as text and required
- has updated at as timestamp
EOF
run framework migrate generate
run framework migrate up
sql "CALL housekeeping.attach('items')"
sql "INSERT INTO items (price, stock, weight, seen, legacy) VALUES (1.55, 7, 1, '2030-01-31', 'l')"
ddl <<'EOF'
Item[s]:
- has cents as number and required, renamed from price, default 100, converted by `round(cents * 100)`, converted back by `cents / 100.0`
- has amount as big number and unique, renamed from stock
- has weight as big number
- has seen on as date, renamed from seen
- has updated at as timestamp
- has code as text and required, filled with `'item ' || id`
- has kind as text and required, filled with "plain"
EOF
before=$(schema_catalog)
expand --allow-destructive
app "SELECT price, cents, stock, amount, pg_typeof(stock), pg_typeof(weight), code FROM items" "1.55|155|7|7|integer|bigint|item 1"
app "INSERT INTO items (price, stock, seen, legacy) VALUES (2.5, 8, '2030-02-01', 'm') RETURNING cents, amount, seen_on = '2030-02-01', code, kind" "250|8|t|item 2|plain"
app "INSERT INTO items (cents, amount, seen_on, code, kind) VALUES (999, 9, '2030-03-01', 'c', 'k') RETURNING price, stock, seen" "9.99|9|2030-03-01"
app "INSERT INTO items (legacy) VALUES ('n') RETURNING price, cents" "1.00|100"
app "INSERT INTO items (stock, price, legacy) VALUES (7, 3, '') ON CONFLICT (stock) DO UPDATE SET price = excluded.price RETURNING id, cents" "1|300"
app "UPDATE items SET cents = 5 WHERE id = 2 RETURNING price" 0.05
app "UPDATE items SET cents = 600, price = 6 WHERE id = 3 RETURNING price, cents" "6.00|600"
app_fails "was given another value" "UPDATE items SET cents = 7, price = 7 WHERE id = 3"
app_fails "null value" "INSERT INTO items (price, legacy) VALUES (NULL, '')"
app_fails "null value" "INSERT INTO items (legacy) VALUES (NULL)"
app_fails "null value" "INSERT INTO items (kind) VALUES (NULL)"

# A value that the other application could not read is refused.
exits 1 as_app "UPDATE items SET amount = 3000000000 WHERE id = 1"
exits 1 as_app "UPDATE items SET seen = 'soon' WHERE id = 1"

# The values of new columns take --force, as in any rollback.
run framework migrate rollback --to 1 --force
same "$(schema_catalog)" "$before" "the schema after the rollback"
sql_is "SELECT price, stock, seen FROM items WHERE id < 4 ORDER BY id" $'3.00|7|2030-01-31\n0.05|8|2030-02-01\n6.00|9|2030-03-01'
contract_and_back --force
app "UPDATE items SET price = price + 1 WHERE stock = 7 RETURNING cents" 400
finish
app "UPDATE items SET amount = 3000000000 WHERE id = 1 RETURNING amount" 3000000000
