# What was made by hand follows the renames of the same edit, and open sessions go on working.
source tests/lib.sh
# shellcheck source=tests/harness/lived_in.sh
source "$TEST_ROOT/tests/harness/lived_in.sh"

lived_in_database
ddl <<'END'
Item[s]:
- has cost as number
- has name as text
END
run framework migrate generate
run framework migrate up
sql "INSERT INTO items (cost, name) VALUES (5, 'pen');
    CREATE VIEW prices AS SELECT cost, name FROM items WHERE cost > 0;
    CREATE POLICY cheap ON items USING (cost < 10);
    CREATE UNIQUE INDEX by_cost ON items (cost, name);
    CREATE TABLE housekeeping.seen (n bigint);
    CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS
        'BEGIN INSERT INTO housekeeping.seen VALUES (NEW.id + 1); RETURN NULL; END';
    CREATE TRIGGER own AFTER INSERT ON items FOR EACH ROW EXECUTE FUNCTION note()"
sql_on "$TEST_OWN_URL" "CREATE FUNCTION extensions.note() RETURNS trigger LANGUAGE plpgsql AS
        'BEGIN INSERT INTO housekeeping.seen VALUES (NEW.id + 2); RETURN NULL; END';
    CREATE TRIGGER theirs AFTER INSERT ON items FOR EACH ROW EXECUTE FUNCTION extensions.note()"

ddl <<'END'
Product[s]:
- renamed from Item
- identified by big number
- has price as big number, renamed from cost
- has title as text, renamed from name
- has name as text
END
run framework migrate generate wider --online

# This session has compiled both functions for the old type of id.
sql <<'END'
INSERT INTO items (cost) VALUES (6);
\! framework migrate up >up.log 2>&1
INSERT INTO products (price, title) VALUES (7, 'ink');
END
file_has up.log "Applied 006_wider_drop_shadows"
sql_is "SELECT n FROM housekeeping.seen ORDER BY n" $'3\n4\n4\n5'
sql_is "SELECT cost, name, pg_typeof(cost) FROM prices ORDER BY 1" $'5|pen|bigint\n6||bigint\n7|ink|bigint'
sql_is "SELECT qual FROM pg_policies WHERE tablename = 'products'" "(price < 10)"
sql_is "SELECT substring(indexdef FROM 'ON.*') FROM pg_indexes WHERE indexname = 'by_cost'" \
    "ON public.products USING btree (price, title)"

run framework migrate rollback --to 1
sql_is "SELECT cost, name, pg_typeof(cost) FROM prices ORDER BY 1" $'5|pen|integer\n6||integer\n7|ink|integer'
sql_is "SELECT qual FROM pg_policies WHERE tablename = 'items'" "(cost < 10)"
