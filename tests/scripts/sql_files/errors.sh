# A statement that a SQL file cannot hold is an error at its line, and nothing is written.
source tests/lib.sh

write schema/ddl.dsl <<'END'
Include:
- "code.sql"
Item[s]:
- has cost as number
- described as "For sale"
END
noop="CREATE FUNCTION noop() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';"

# rejects STATUS SQL TEXT...: the SQL is the file's second line.
rejects() {
    printf '%s\n%s\n' "$noop" "$2" >schema/code.sql
    exits "$1" framework migrate generate
    stderr_has schema/code.sql:2: "${@:3}"
    absent migrations
}
rejects 2 "CREATE TABLE IF NOT EXISTS blog_posts (id integer);" SCHEMA015 "BlogPosts:"
rejects 2 "CREATE OR REPLACE VIEW cheap AS SELECT 1;" SCHEMA015 "View Cheap:"
rejects 2 "CREATE TYPE mood AS ENUM ('glad');" SCHEMA015 "Enum Mood:"
rejects 2 "ALTER TABLE items ENABLE ROW LEVEL SECURITY;" SCHEMA015 "- row security"
rejects 2 "INSERT INTO items VALUES (1);" SCHEMA015 "change rows"
rejects 2 "DROP TRIGGER IF EXISTS a ON items;" SCHEMA015 "not how to get there"
rejects 2 "SET search_path = app;" SCHEMA015 "no settings"
rejects 2 "CREATE ROLE reader;" SCHEMA015 "a migration of your own"
rejects 6 "CREATE FUNCTION f(a integer,) RETURNS integer AS '';" code.sql:2:29 SCHEMA002
rejects 6 "CREATE FUNCTION f() RETURNS integer AS 'SELECT 1';" SCHEMA002 "lacks LANGUAGE"
rejects 2 "CREATE FUNCTION f(items.price%TYPE) RETURNS integer LANGUAGE sql AS 'SELECT 1';" SCHEMA003 items.price
rejects 2 "${noop/CREATE/CREATE OR REPLACE}" SCHEMA005 "line 1 of schema/code.sql"
rejects 2 "CREATE TRIGGER a BEFORE INSERT ON itmes EXECUTE FUNCTION noop();" code.sql:2:35 'Did you mean' items
rejects 2 "CREATE TRIGGER a BEFORE UPDATE OF cots ON items EXECUTE FUNCTION noop();" SCHEMA003 'no column "cots"'
rejects 2 "CREATE TRIGGER a BEFORE INSERT ON items FOR ROW WHEN (NEW.price > 0) EXECUTE FUNCTION noop();" 'no column "price"'
rejects 6 "CREATE TRIGGER $(printf 'a%.0s' {1..64}) BEFORE INSERT ON items EXECUTE FUNCTION noop();" "63 bytes"
rejects 2 "ALTER TABLE items DISABLE TRIGGER missing;" SCHEMA003 "trigger missing on items"
rejects 2 "COMMENT ON COLUMN items.price IS 'What';" SCHEMA003
rejects 2 "COMMENT ON TABLE items IS 'Again';" SCHEMA005 "has a comment already"
write framework.json '{"postgres": 13}'
rejects 2 "CREATE FUNCTION one() RETURNS integer RETURN 1;" SCHEMA016 "needs PostgreSQL 14"
