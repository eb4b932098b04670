# Until the old column is dropped, a rollback of `converted by` gives back the values from before.
source tests/lib.sh

ddl <<'DSL'
Sale[s]:
- has price as decimal(10, 3)
- has code as text
DSL
migrate
sql "INSERT INTO sales (price, code) VALUES (1.234, 'a'), (NULL, 'b'), (3, 'c')"
prices() { sql_is "SELECT string_agg(coalesce(price::text, '-'), ' ' ORDER BY id) FROM sales" "$1"; }
forget() {
    run framework migrate rollback --to 1
    rm -r migrations/00[2-9]_* migrations/schema.snapshot.json
}

change "decimal(10, 3)" 'number, converted by `coalesce(price * 100, 0)`'
run framework migrate generate cents --online --allow-destructive
run framework migrate up --to 5
prices "123 0 300"
sql "UPDATE sales SET code = 'A' WHERE id = 1"
run framework migrate rollback --steps 1
prices "1.234 - 3.000"

# Nothing says what 450 was, so it must not come back as 450.000.
run framework migrate up --to 5
sql "UPDATE sales SET price = 450 WHERE id = 3"
exits 2 framework migrate rollback --steps 1
stderr_has "nothing says how to convert it back" "give its shadow column the old value"
sql 'UPDATE sales SET "_shadow:price" = 4.5 WHERE id = 3'
forget
prices "1.234 - 4.500"

change '0)`' '0)`, converted back by `price / 100.0`'
run framework migrate generate cents --online --allow-destructive
run framework migrate up --to 5
sql "INSERT INTO sales (price) VALUES (99)"
forget
prices "1.234 - 4.500 0.990"

# A conversion that gives another value each time cannot be checked, so its trigger is.
ddl <<'DSL'
Sale[s]:
- has price as decimal(10, 3)
- has code as uuid, converted by `gen_random_uuid()`
DSL
run framework migrate generate codes --online --allow-destructive
run framework migrate up --to 4
codes=$(sql 'SELECT "_shadow:code" FROM sales ORDER BY id')
sql "UPDATE sales SET price = 1; ALTER TABLE sales DISABLE TRIGGER USER; ALTER TABLE sales ENABLE TRIGGER USER"
exits 3 framework migrate up
stderr_has "was turned off"
sql 'ALTER TABLE sales ENABLE ALWAYS TRIGGER "~_shadow:sales.code"'
run framework migrate up
sql_is "SELECT code FROM sales ORDER BY id" "$codes"
