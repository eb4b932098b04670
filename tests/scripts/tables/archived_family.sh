# A partitioned table is archived with its partitions, and comes back.
source tests/lib.sh

sql <<'SQL'
CREATE TABLE notes (size int);
CREATE TABLE visits (id int NOT NULL) PARTITION BY RANGE (id);
CREATE TABLE visits_rest PARTITION OF visits DEFAULT;
INSERT INTO visits VALUES (1);
SQL
run framework introspect
run framework migrate generate
run framework migrate baseline

ddl "$(sed '/^Visit/,$d' schema/ddl.dsl)"
migrate --archive
sql_is 'SELECT id FROM "_deleted:visits"' 1
run framework migrate rollback
sql_is "SELECT id FROM visits_rest" 1
