# An online fill misses no row that the application writes meanwhile, and overwrites none of its values.
source tests/lib.sh
# shellcheck source=tests/harness/online.sh
source "$TEST_ROOT/tests/harness/online.sh"

ddl <<'DSL'
Shop[s]:
- has name as text
Sale[s]:
- has shop id as number
- has code as text
- has old as text and required
- has n as number
- has twice as number, computed by `n * 2`
DSL
migrate
sql "INSERT INTO shops (name) VALUES ('corner');
    INSERT INTO sales (shop_id, old, n) SELECT 1, 'old ' || n, n FROM generate_series(1, 20) AS n"
watch_scans

change "code as text" 'code as text and required, filled with `(SELECT name FROM shops WHERE id = public.sales.shop_id) || twice`'
change "has old as text and required" 'has loud as text and required, filled with `upper(old)`
- has token as uuid, default random uuid
- has turn as number, identity
- has grade as number and required, filled with 3'
plan "x fill validate attach drop" --allow-destructive

watched up --steps 1
sql "INSERT INTO sales (shop_id, old, n) VALUES (1, 'late', 21);
    INSERT INTO sales (shop_id, loud, n, token) VALUES (1, 'new', 22, NULL);
    UPDATE sales SET id = -1 WHERE id = 1;
    UPDATE sales SET token = gen_random_uuid() WHERE id = 2;
    UPDATE sales SET token = NULL WHERE id = 2;
    UPDATE sales SET token = token WHERE id = 4"
sql_is "SELECT code, loud, grade, token IS NULL FROM sales WHERE id IN (-1, 2, 21, 22) ORDER BY id" <<'ROWS'
corner2|OLD 1|3|f
corner4|OLD 2|3|t
corner42|LATE|3|f
corner44|new|3|t
ROWS
watched up --steps 3
sql "UPDATE sales SET old = 'changed' WHERE id = 3"
watched up
is_finished
sql_is "SELECT count(*) FILTER (WHERE code = 'corner' || twice), count(DISTINCT token), count(DISTINCT turn),
    max(loud) FILTER (WHERE id = 3) FROM sales" "22|20|22|CHANGED"
sql_is "INSERT INTO sales (code, loud, grade) VALUES ('', '', 0) RETURNING turn" 23
sql "DELETE FROM sales WHERE id = 23"

# The dropped column was required, so it comes back with placeholders.
go_back
sql_is "SELECT count(*) FROM sales WHERE old = ''" 22
walk "INSERT INTO sales (shop_id, old, n) VALUES (1, 'x', 1); UPDATE sales SET n = n + 1 WHERE id = 5"

# A fill that stops half way is rolled back without --force.
append '- has share as number and required, filled with `10 / (n - 7)`'
plan "x fill validate attach"
exits 3 framework migrate up
stderr_has "division by zero"
run framework migrate rollback
go_back

# The fill of an optional field that is there adds no column, which would break these routines.
ddl <<<$'Item[s]:\n- has a as number\n- has b as number'
rm -r migrations
export DATABASE_URL
DATABASE_URL=$(new_database items)
migrate
sql "INSERT INTO items (a) VALUES (NULL), (NULL), (NULL), (1); CREATE TABLE history (LIKE items);
    CREATE FUNCTION keep() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO history SELECT NEW.*; RETURN NEW; END';
    CREATE TRIGGER keep AFTER INSERT OR UPDATE ON items FOR EACH ROW EXECUTE FUNCTION keep();
    CREATE FUNCTION all_items() RETURNS SETOF items LANGUAGE sql AS 'SELECT id, a, b FROM items'"
change "a as number" "a as number, filled with 5"
plan "x fill end_fill"

# A trigger that fires after the fill's could change what the value comes from.
sql 'CREATE TRIGGER "überprüfen" BEFORE INSERT ON items FOR EACH ROW EXECUTE FUNCTION keep()'
exits 3 framework migrate up
stderr_has '"überprüfen" on items' "sorts before"
sql 'ALTER TRIGGER "überprüfen" ON items RENAME TO zzz'

run framework migrate up --steps 1
sql "INSERT INTO items (b) VALUES (1); UPDATE items SET a = a WHERE id = 1; UPDATE items SET id = -2 WHERE id = 2"
run framework migrate up --steps 1
sql "UPDATE items SET a = NULL WHERE id = 4"
sql_is "SELECT array_agg(a ORDER BY id) FROM all_items()" "{5,5,5,NULL,5}"
run framework migrate up
sql_is "SELECT array_agg(a ORDER BY id) FROM items" "{5,5,5,NULL,5}"
