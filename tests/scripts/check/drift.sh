# Every hand edit to what the model holds is found, and nothing else is.
source tests/lib.sh

ddl <<'DSL'
Extensions:
- pg_trgm
Enum State:
- open
- shut
Lookup Kind[s]:
- big = 1
Door[s]:
- described as "A way in"
- has state as State, default open
- has name as unique text and required, collated as "C"
- has width as decimal, default `1 + 1`
- has area as decimal, computed by `width * 2`
- has serial as number, identity
- has old as text
- belongs to Door as twin, on delete cascade
- check known: `name IN ('front', 'back') AND width BETWEEN 0 AND 9`
- index on (name) where `state IN ('open') AND name LIKE 'f%'`
- index fuzzy: `USING gin (lower(name) gin_trgm_ops)`
View Open Door[s]:
- query: `select id, name from doors where state in ('open') and name not like 'x%'`
DSL
migrate
change $'- has old as text\n' ""
migrate --archive
append $'Pending:\n- has name as text'
run framework migrate generate
write framework.json '{"ignore": ["scratch_*"]}'
sql "CREATE TABLE scratch_1 (); CREATE EXTENSION hstore"
run framework migrate drift

while IFS='|' read -r found statement; do
    sql_on "$TEST_DATABASE_URL" "CREATE DATABASE ${TEST_NAME}_copy TEMPLATE ${TEST_NAME}_main"
    copy=$(server_url "$TEST_SERVER" "${TEST_NAME}_copy")
    sql_on "$copy" "$statement"
    exits 2 framework migrate drift --database "$copy"
    stdout_has "$found"
    sql_on "$TEST_DATABASE_URL" "DROP DATABASE ${TEST_NAME}_copy WITH (FORCE)"
done <<'CASES'
extra|CREATE TABLE extra ()
doors.extra|ALTER TABLE doors ADD extra int
doors.twin_id|ALTER TABLE doors DROP twin_id
doors.serial|ALTER TABLE doors ALTER serial TYPE bigint
doors.serial|ALTER TABLE doors ALTER serial SET GENERATED ALWAYS
doors.name|ALTER TABLE doors ALTER name DROP NOT NULL
doors.width|ALTER TABLE doors ALTER width SET DEFAULT 3
doors.state|ALTER TABLE doors ALTER state DROP DEFAULT
doors.area|ALTER TABLE doors ALTER area DROP EXPRESSION
doors|COMMENT ON TABLE doors IS 'other'
doors_name_key|ALTER TABLE doors RENAME CONSTRAINT doors_name_key TO other
doors_id_seq|ALTER SEQUENCE doors_id_seq RENAME TO other
known|ALTER TABLE doors DROP CONSTRAINT known, ADD CONSTRAINT known CHECK (name IN ('front') AND width BETWEEN 0 AND 9)
doors_twin_id_fkey|ALTER TABLE doors DROP CONSTRAINT doors_twin_id_fkey, ADD FOREIGN KEY (twin_id) REFERENCES doors
idx_doors_name|DROP INDEX idx_doors_name; CREATE INDEX idx_doors_name ON doors (name) WHERE state = 'shut'
fuzzy|DROP INDEX fuzzy; CREATE INDEX fuzzy ON doors USING gin (upper(name) gin_trgm_ops)
ajar|ALTER TYPE state ADD VALUE 'ajar'
kinds|UPDATE kinds SET value = 'small'
open_doors|CREATE OR REPLACE VIEW open_doors AS SELECT id, name FROM doors
pg_trgm|DROP EXTENSION pg_trgm CASCADE
CASES
