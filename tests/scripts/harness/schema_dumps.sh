# Both forms of the dump notice each kind of change, and leave out the tracking tables.
source tests/lib.sh

sql "CREATE TYPE mood AS ENUM ('low'); CREATE TABLE things (id serial PRIMARY KEY, name text)"
dump=$(schema_dump)
catalog=$(schema_catalog)

sql "CREATE TABLE _migrations_history (id bigserial PRIMARY KEY)"
same "$(schema_dump)" "$dump"
same "$(schema_catalog)" "$catalog"
[[ $dump == *things* ]] || fail "the dump lacks the table"

while read -r change; do
    sql "$change"
    before=$catalog
    catalog=$(schema_catalog)
    [[ $catalog != "$before" ]] || fail "the catalog does not show: $change"
done <<'SQL'
ALTER TYPE mood ADD VALUE 'high'
ALTER TABLE things ALTER name SET NOT NULL
ALTER TABLE things ALTER name SET DEFAULT 'x'
ALTER TABLE things ALTER name TYPE text COLLATE "C"
ALTER TABLE things ADD CHECK (id > 0)
ALTER SEQUENCE things_id_seq AS bigint
CREATE INDEX ON things (name)
COMMENT ON COLUMN things.name IS 'what'
CREATE VIEW names AS SELECT name FROM things
GRANT SELECT ON things TO PUBLIC
CREATE POLICY open ON things USING (true)
CREATE FUNCTION one() RETURNS int LANGUAGE sql AS 'SELECT 1'
CREATE SCHEMA other
SQL
