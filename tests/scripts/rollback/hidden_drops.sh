# A rollback needs --force even where down.sql does not name what it destroys.
source tests/lib.sh

# guarded PLACE UP DOWN FILL EMPTY: refused while FILL's row is there, and free after EMPTY.
guarded() {
    rm -rf migrations
    write_migration 001_hidden "$2" "$3"
    run framework migrate up
    sql "$4"
    local before
    before=$(schema_catalog)
    exits 2 framework migrate rollback
    stderr_has MIG024 "stored in $1"
    same "$(schema_catalog)" "$before" "the schema"
    sql_is "SELECT count(*) FROM ${1%.b}" 1
    run framework migrate status --json
    json_is '.migrations[0].state' applied
    sql "$5"
    run framework migrate rollback
    sql "DROP TABLE IF EXISTS t, parent, child CASCADE"
}
table="CREATE TABLE t (a int, b int);"
fill="INSERT INTO t VALUES (1, 2)"

guarded t "$table" "DO 'BEGIN IF true THEN DROP TABLE t; END IF; END';" "$fill" "DELETE FROM t"
guarded t.b "$table" "DO \$\$ BEGIN EXECUTE format('ALTER TABLE %I DROP b', 't'); END \$\$;" "$fill" "UPDATE t SET b = NULL"
guarded t "$table CREATE FUNCTION wipe() RETURNS void LANGUAGE sql AS 'TRUNCATE t';" "SELECT wipe();" "$fill" "DELETE FROM t"
guarded s.t "CREATE SCHEMA s; CREATE TABLE s.t (a int);" "SET LOCAL search_path = s; DROP TABLE t;" \
    "INSERT INTO s.t VALUES (1)" "DELETE FROM s.t"
guarded t.b "CREATE TYPE e AS ENUM ('x'); CREATE DOMAIN d AS e; CREATE TABLE t (a int, b d);" "DROP TYPE e CASCADE;" \
    "INSERT INTO t VALUES (1, 'x')" "UPDATE t SET b = NULL"
guarded t "CREATE TABLE parent (id int PRIMARY KEY); CREATE TABLE child (id int PRIMARY KEY, a int REFERENCES parent);
    CREATE TABLE t (a int REFERENCES child);" "TRUNCATE parent CASCADE;" "INSERT INTO t VALUES (NULL)" "DELETE FROM t"

# A rewrite destroys nothing.
rm -rf migrations
write_migration 001_rewrite "$table $fill;" "DO 'BEGIN ALTER TABLE t ALTER b TYPE bigint; END';"
run framework migrate up
run framework migrate rollback
sql_is "TABLE t" "1|2"

rm -rf migrations
write_migration 001_type "CREATE TYPE address AS (street text, zip text);
    CREATE TABLE homes AS SELECT ROW(NULL, 123)::address AS place;" "ALTER TYPE address DROP ATTRIBUTE zip;"
run framework migrate up
exits 2 framework migrate rollback
stderr_has MIG024 "stored in an attribute of the type address"
