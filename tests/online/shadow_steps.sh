# The application writes between any two steps of a change of type, forwards and backwards.
source tests/lib.sh
# shellcheck source=tests/harness/lived_in.sh
source "$TEST_ROOT/tests/harness/lived_in.sh"

lived_in_database
write framework.json '{"ignore": ["housekeeping.*"]}'
ddl <<'DSL'
Shop[s]:
Sale[s]:
- belongs to Shop, required, on delete cascade
- has day as text and unique
- has updated at as timestamp
DSL
migrate
sql "INSERT INTO shops SELECT FROM generate_series(1, 3);
    INSERT INTO sales (shop_id, day, updated_at) VALUES (1, '02/01/2026', '2020-01-01 UTC');
    CALL housekeeping.attach('shops', 'sales'); REVOKE ALL ON SCHEMA extensions FROM $APP_ROLE"
dump=$(schema_catalog)

# Its settings are not the migration's, and the day and the month must not change places.
app() { sql_on "$APP_URL" "SET search_path = ''; SET DateStyle = 'ISO, MDY'; $1"; }
written=0
write_rows() {
    written=$((written + 1))
    app "WITH shop AS (INSERT INTO public.shops DEFAULT VALUES RETURNING id)
        INSERT INTO public.sales (shop_id, day) SELECT id, '2026-03-$((written + 9))' FROM shop;
        WITH shop AS (INSERT INTO public.shops DEFAULT VALUES RETURNING id)
        INSERT INTO public.sales (shop_id) SELECT id FROM shop;
        DELETE FROM public.shops WHERE id = (SELECT max(id) FROM public.shops)"
    exits 1 app "INSERT INTO public.sales (shop_id) VALUES (0)"
    stderr_has "foreign key"
    exits 1 app "INSERT INTO public.sales (shop_id, day) VALUES (1, '2026-03-10')"
    stderr_has unique
    sql_is "SELECT count(*), count(day) FROM sales JOIN shops ON shops.id = shop_id" "$((written + 1))|$((written + 1))"
}

change "Shop[s]:" $'Shop[s]:\n- identified by big number'
change "day as text" "day as date"
run framework migrate generate dates --online --allow-destructive
stderr_has MIG059 "sales.shop_id moves to the end"
same "$(cd migrations && echo 00[2-9]*)" "002_dates_prepare 003_dates_add_shadows 004_dates_copy 005_dates_build_shadows 006_dates 007_dates_drop_shadows"
files=$(sql "SELECT pg_relation_filenode('shops'), pg_relation_filenode('sales')")
for _ in 2 3 4 5 6 7; do
    run framework migrate up --steps 1
    write_rows
done
sql_is "SELECT day, updated_at = '2020-01-01 UTC' FROM sales WHERE id = 1" "2026-01-02|t"
sql_is "SELECT count(*) FROM housekeeping.audit_log WHERE action = 'UPDATE'" 0
for _ in 7 6 5 4 3 2; do
    run framework migrate rollback --steps 1
    write_rows
done
same "$(schema_catalog)" "$dump"
sql_is "SELECT pg_relation_filenode('shops'), pg_relation_filenode('sales')" "$files"

# A stored value that does not convert stops the change before it has begun. One that comes after
# that look stops the copy, and the application can still update its row.
sql "UPDATE sales SET day = 'soon' WHERE id = 1"
exits 3 framework migrate up
stderr_has "002_dates_prepare failed: sales.day holds a value"
sql "UPDATE sales SET day = NULL WHERE id = 1"
run framework migrate up --to 2
sql "UPDATE sales SET day = 'soon' WHERE id = 1"
exits 3 framework migrate up
stderr_has "sales.day holds a value that date cannot keep unchanged"
app "UPDATE public.sales SET shop_id = 2 WHERE id = 1"
exits 1 app "INSERT INTO public.sales (shop_id, day) VALUES (1, 'later')"
sql "UPDATE sales SET day = '2026-01-02' WHERE id = 1"
run framework migrate up --to 4

# A row that was written past the trigger is put right.
sql "ALTER TABLE sales DISABLE TRIGGER USER; UPDATE sales SET shop_id = 3 WHERE id = 1; ALTER TABLE sales ENABLE TRIGGER USER"
run framework migrate up --to 6
sql_is "SELECT shop_id FROM sales WHERE id = 1" 3

# A value that the old type cannot hold stops the rollback, and nothing else.
app "INSERT INTO public.shops (id) VALUES (5000000000)"
exits 2 framework migrate rollback --steps 1
stderr_has "shops.id holds a value that integer cannot keep unchanged"
app "INSERT INTO public.shops (id) VALUES (5000000001)"
run framework migrate up
exits 2 framework migrate rollback --to 1
# A forced rollback has to look too, and stops at its first statement.
exits 3 framework migrate rollback --to 1 --force
run framework migrate repair 7

# So does a sequence that has gone too far, and the application goes on drawing from it.
sql "DELETE FROM shops WHERE id > 1000; SELECT setval('shops_id_seq', 3000000000)"
exits 3 framework migrate rollback --to 1 --force
stderr_has "shops_id_seq has counted past what integer can hold" setval
app "INSERT INTO public.shops DEFAULT VALUES"
run framework migrate repair 7
run framework migrate drift
