# What cannot be taken to a shadow column stops the first step, which names it and changes nothing.
source tests/lib.sh
# shellcheck source=tests/harness/lived_in.sh
source "$TEST_ROOT/tests/harness/lived_in.sh"

lived_in_database
ddl <<'END'
Item[s]:
- identified by number, identity
- has cost as number
- has code as long text
END
run framework migrate generate
run framework migrate up
sql "INSERT INTO items (cost, code) VALUES (5, '7')"
change "identified by number" "identified by big number"
change "cost as number" "cost as decimal(12, 2)"
change "code as long text" 'code as number, converted by `code::int * 10`'
run framework migrate generate retype --online --allow-destructive

# stops TEXT...: with the objects of the input, which are in the schema `hand` or go with it.
stops() {
    local dump
    sql "CREATE SCHEMA hand; CREATE FUNCTION hand.pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
        $(cat)"
    dump=$(full_dump)
    exits 3 framework migrate up
    stderr_has "002_retype_add_shadows failed" "$@"
    same "$(full_dump)" "$dump"
    sql_on "$TEST_OWN_URL" "DROP SCHEMA hand CASCADE"
}

sql_on "$TEST_OWN_URL" "CREATE VIEW extensions.theirs AS SELECT cost FROM items"
stops "materialized view hand.totals: it cannot" "column double of table items: it is computed" \
    "constraint apart on table items: it cannot" "constraint late on table items: it cannot" \
    "view theirs: it belongs to postgres" "table hand.heirs: it is a parent, child" \
    "trigger été on table items: it would fire after" "column rows of table hand.bins: it stores rows of items" \
    "column n of table hand.others: it uses the sequence items_id_seq" "function hand.list(): it cannot" <<'END'
CREATE MATERIALIZED VIEW hand.totals AS SELECT sum(cost) FROM items;
ALTER TABLE items ADD double int GENERATED ALWAYS AS (cost * 2) STORED,
    ADD CONSTRAINT apart EXCLUDE (cost WITH =), ADD CONSTRAINT late UNIQUE (cost) DEFERRABLE;
CREATE TABLE hand.heirs () INHERITS (items);
CREATE TRIGGER "été" BEFORE UPDATE ON items FOR EACH ROW EXECUTE FUNCTION hand.pass();
CREATE TABLE hand.bins (rows items[]);
CREATE TABLE hand.others (n int DEFAULT nextval('items_id_seq'));
CREATE VIEW hand.costs AS SELECT cost FROM items;
CREATE FUNCTION hand.list() RETURNS SETOF hand.costs LANGUAGE sql AS 'TABLE hand.costs';
END
sql_on "$TEST_OWN_URL" "DROP VIEW extensions.theirs; ALTER TABLE items DROP double, DROP CONSTRAINT apart, DROP CONSTRAINT late"

stops "view hand.shouted: function upper(integer) does not exist" "index by_pattern: operator class" \
    "constraint short on table items: function length(integer)" "constraint refers on table hand.notes: foreign key" <<'END'
CREATE VIEW hand.shouted AS SELECT upper(code) FROM items;
CREATE UNIQUE INDEX by_pattern ON items (code text_pattern_ops);
ALTER TABLE items ADD CONSTRAINT short CHECK (length(code) < 5);
CREATE TABLE hand.notes (code text CONSTRAINT refers REFERENCES items (code));
END
sql "DROP INDEX by_pattern; ALTER TABLE items DROP CONSTRAINT short"

stops "view hand.halves: its division would no longer round" \
    "view hand.sevens: it was written for the values that items.code has before its conversion" <<'END'
CREATE VIEW hand.halves AS SELECT cost / 2 AS half FROM items;
CREATE VIEW hand.sevens AS SELECT id FROM items WHERE code::int = 7;
CREATE VIEW hand.plain AS SELECT code, cost::numeric / 2 AS half FROM items WHERE code IS NOT NULL;
END
stderr_lacks hand.plain

stops "function hand.archive(): it inserts NEW.* or OLD.*" "function hand.first(): return type mismatch" \
    "function hand.fixed(): return type mismatch" "function hand.add(): it inserts without a list" \
    "function hand.read(): it reads SELECT * into a fixed list" <<'END'
CREATE TABLE hand.history (LIKE items);
CREATE FUNCTION hand.archive() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO hand.history SELECT NEW.*; RETURN NULL; END';
CREATE TRIGGER archive AFTER UPDATE ON items FOR EACH ROW EXECUTE FUNCTION hand.archive();
CREATE FUNCTION hand.first() RETURNS items LANGUAGE sql AS 'SELECT id, cost, code FROM items';
CREATE FUNCTION hand.fixed() RETURNS TABLE (a int, b int, c text) LANGUAGE sql AS 'SELECT * FROM items';
CREATE FUNCTION hand.add() RETURNS void LANGUAGE sql AS 'INSERT INTO items VALUES (DEFAULT, 1, NULL)';
CREATE FUNCTION hand.read(OUT a int, OUT b int, OUT c text) LANGUAGE plpgsql AS 'BEGIN SELECT * INTO a, b, c FROM items; END';

CREATE FUNCTION hand.harmless_list() RETURNS SETOF items LANGUAGE sql AS 'SELECT * FROM items';
CREATE FUNCTION hand.harmless_log() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE whole items;
BEGIN
    -- INSERT INTO hand.history SELECT NEW.*;
    SELECT * INTO whole FROM items;
    INSERT INTO housekeeping.audit_log (table_name, action, new_row) VALUES ('items', TG_OP, to_jsonb(NEW.*));
    RETURN NULL; END $$;
CREATE TRIGGER log AFTER UPDATE ON items FOR EACH ROW EXECUTE FUNCTION hand.harmless_log();
SET check_function_bodies = off;
CREATE FUNCTION hand.harmless_since_broken() RETURNS int LANGUAGE sql AS 'SELECT gone FROM items';
END
stderr_lacks harmless

# Doubts can be accepted.
sql "CREATE VIEW halves AS SELECT cost / 2 AS half FROM items;
    CREATE FUNCTION first() RETURNS items LANGUAGE sql AS 'SELECT id, cost, code FROM items'"
write migrations/002_retype_add_shadows/up.pre.sql "SET LOCAL framework.check_meaning = off; SET LOCAL framework.check_routines = off;"
run framework migrate up --to 4
stderr_has "view halves is kept as it is, but its division"

# The swap looks again. A twin whose original is gone goes too.
sql "CREATE MATERIALIZED VIEW totals AS SELECT sum(cost) FROM items; CREATE VIEW everything AS SELECT * FROM items"
exits 3 framework migrate up
stderr_has "materialized view totals: it cannot" 'view everything: it uses "_shadow:cost"'
sql "DROP MATERIALIZED VIEW totals; DROP VIEW everything; CREATE INDEX kept ON items (cost); CREATE INDEX gone ON items (code)"
exits 3 framework migrate up
stderr_has "after the shadows were built" "index kept"
run framework migrate rollback --to 3
run framework migrate up --to 4
sql "DROP INDEX gone"
run framework migrate up
sql_is "SELECT indexname FROM pg_indexes WHERE tablename = 'items' ORDER BY 1" $'items_pkey\nkept'
sql_is "SELECT round(half, 1) FROM halves" 2.5
