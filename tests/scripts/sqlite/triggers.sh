# Each database gets the triggers of its own SQL files, and drift and introspect see those of SQLite.
source tests/lib.sh

write framework.json '{"targets": ["postgres", "sqlite"]}'
ddl $'Include:\n- "*.sql"\nItem[s]:\n- has timestamps\n- has price as number'
write schema/floor.postgres.sql "
    CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''too cheap''; END';
    COMMENT ON FUNCTION refuse() IS 'Only here';
    CREATE TRIGGER floor BEFORE INSERT ON items FOR EACH ROW WHEN (NEW.price < 0) EXECUTE FUNCTION refuse();"
write schema/floor.sqlite.sql "
    CREATE TRIGGER floor BEFORE INSERT ON items WHEN NEW.price < 0
    BEGIN SELECT RAISE(ABORT, 'too cheap'); /* it's a comment */ END;"
run framework migrate generate
run framework migrate up
run framework migrate up --database sqlite:app.db
exits 1 psql "$DATABASE_URL" -c "INSERT INTO items (price) VALUES (-1)"
stderr_has "too cheap"
sqlite3 app.db "INSERT INTO items (price) VALUES (-1)" 2>refusal || true
file_has refusal "too cheap"
run framework migrate drift
run framework migrate drift --database sqlite:app.db

# Layout, comments and the case of words make no migration.
edit schema/floor.sqlite.sql "BEGIN SELECT" $'-- A remark.\nbegin\n  select'
run framework migrate generate --check

write schema/both.sql "CREATE FUNCTION one() RETURNS integer LANGUAGE sql AS 'SELECT 1';"
refused 2 SQLITE001 framework migrate generate
stderr_has "both.sql:1:1" "function one()"
rm schema/both.sql
write schema/wrong.sqlite.sql "CREATE TRIGGER logged AFTER UPDATE ON items EXECUTE FUNCTION log();"
refused 6 SCHEMA002 framework migrate generate
stderr_has "wrong.sqlite.sql:1:45" "between BEGIN and END"
write schema/wrong.sqlite.sql "CREATE TRIGGER logged INSTEAD OF UPDATE ON items BEGIN SELECT 1; END;"
refused 2 SCHEMA004 framework migrate generate
rm schema/wrong.sqlite.sql

cp app.db drifted.db
sqlite3 drifted.db "CREATE TRIGGER by_hand AFTER DELETE ON items BEGIN SELECT 1; END"
run framework migrate drift --database sqlite:drifted.db
sqlite3 drifted.db "DROP TRIGGER framework_updated_at_items; DROP TRIGGER floor;
    CREATE TRIGGER floor BEFORE INSERT ON items BEGIN SELECT 1; END"
exits 2 framework migrate drift --database sqlite:drifted.db
stdout_has "drop trigger framework_updated_at_items on items" "change trigger floor on items"

# What introspect writes for hand-made triggers builds the same ones.
mkdir adopted
cd adopted
write framework.json '{"targets": ["sqlite"]}'
sqlite3 old.db <<'SQL'
CREATE TABLE Notes (id INTEGER PRIMARY KEY, "the body" TEXT, edits INTEGER);
CREATE VIEW short AS SELECT id, "the body" FROM Notes;
CREATE TRIGGER IF NOT EXISTS [count edits] UPDATE OF `the body` ON notes
BEGIN -- It's counted.
  UPDATE NOTES SET edits = CASE WHEN edits IS NULL THEN 1 ELSE edits + 1 END WHERE id = old.ID;
END;
CREATE TRIGGER writable INSTEAD OF INSERT ON main.short FOR EACH ROW BEGIN INSERT INTO notes ([the body]) VALUES (new.[the body]); END;
SQL
run framework introspect --database sqlite:old.db
stdout_lacks "left alone"
run framework migrate generate
run framework migrate verify
run framework migrate up --database sqlite:new.db
run framework migrate baseline --database sqlite:old.db
for database in old new; do
    run framework migrate drift --database "sqlite:$database.db"
    same "$(sqlite3 "$database.db" "INSERT INTO short VALUES (NULL, 'a'); UPDATE notes SET [the body] = 'b'; SELECT * FROM notes")" "1|b|1"
done
written=$(cat schema/sql/*)
run framework introspect --overwrite --database sqlite:new.db
same "$(cat schema/sql/*)" "$written"
