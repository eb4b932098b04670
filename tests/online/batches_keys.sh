# Batches reach each row once by any kind of key, by index scans, under the lived-in database's odd settings.
source tests/lib.sh
source "$TEST_ROOT/tests/harness/lived_in.sh"
source "$TEST_ROOT/tests/harness/batches.sh"

lived_in_database
sql "CREATE TYPE mood AS ENUM ('sad', 'fine', 'glad'); CREATE DOMAIN feeling AS mood;
    CREATE DOMAIN code AS char(6); CREATE TYPE pair AS (a int, b text)"
if sql_true "SELECT count(*) > 0 FROM pg_collation WHERE collprovider = 'i'"; then
    sql "CREATE COLLATION swedish (provider = icu, locale = 'sv');
        CREATE COLLATION folded (provider = icu, locale = 'und-u-ks-level2', deterministic = false)"
else
    sql 'CREATE COLLATION swedish FROM "C"; CREATE COLLATION folded FROM "C"'
fi

# Each line has a table's name, its columns, their values for row g, and its unique index.
tables=()
setup="" statements="SET search_path = public;"
while IFS='|' read -r name columns values index; do
    tables+=("$name")
    setup+="CREATE TABLE $name ($columns, n int DEFAULT 0) WITH (autovacuum_enabled = off);
        INSERT INTO $name SELECT $values FROM generate_series(1, 600) AS g ORDER BY md5(g::text);
        CREATE UNIQUE INDEX ON $name ($index);"
    statements+="$UPDATE $name SET n = n + 1;"
done <<'TABLES'
integers|a bigint NOT NULL|g - 300|a
descending|a int NOT NULL|g|a DESC NULLS LAST
uuids|a uuid NOT NULL|md5(g::text)::uuid|a
texts|a text COLLATE swedish NOT NULL|concat(chr(32 + g % 90), $$'"\ż😀$$, g)|a
patterns|a varchar(20) COLLATE swedish NOT NULL|concat(chr(60 + g % 60), g)|a varchar_pattern_ops
recollated|a text NOT NULL|concat(chr(60 + g % 60), g)|a COLLATE swedish
citexts|a extensions.citext NOT NULL|concat(chr(60 + g % 60), g)|a
folds|a text COLLATE folded NOT NULL, b int NOT NULL|(ARRAY['a', 'A', 'b', 'B'])[g % 4 + 1], g|a, b
floats|a float8 NOT NULL|1 + g * 2.3e-16::float8|a
moments|a timestamptz NOT NULL|timestamptz '1919-12-01' + g * interval '1 day 1 microsecond'|a
spans|a interval NOT NULL|make_interval(months => -1, secs => g * 0.5)|a
ranges|a daterange NOT NULL|daterange(date '2001-01-01' + g, NULL)|a
bytes|a bytea NOT NULL|int4send(g)|a
bits|a bit(12) NOT NULL|g::bit(12)|a
domains|a feeling NOT NULL, b code NOT NULL|(enum_range(NULL::mood))[g % 3 + 1], g|a, b
records|a pair NOT NULL|(g % 5, g::text)::pair|a
scales|a numeric NOT NULL, b int NOT NULL|round(g % 2, g % 5), g|a, b
mixed|a int NOT NULL, "B c" text NOT NULL, d date NOT NULL|g % 3, g % 7, date '2001-01-01' + g|a, "B c" DESC, d NULLS FIRST
TABLES
sql "$setup
    CREATE TABLE parted (a int, b int, n int DEFAULT 0, PRIMARY KEY (a, b)) PARTITION BY HASH (b);
    CREATE TABLE part_0 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 0);
    CREATE TABLE part_1 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 1);
    INSERT INTO parted SELECT g % 3, g FROM generate_series(1, 600) AS g; ANALYZE parted, mixed, texts"
write_batches 001_count "$statements $UPDATE parted SET n = n + 1;"

scans="SELECT string_agg(format('%s %s', relname, seq_scan), ', ' ORDER BY relname)
    FROM pg_stat_user_tables WHERE schemaname = 'public' AND relname !~ '^_migrations|^parted'"
wait_until sql_true "SELECT n_tup_ins > 0 FROM pg_stat_user_tables WHERE relname = 'part_1'"
scans_before=$(sql "$scans")
run framework migrate up
wait_until sql_true "SELECT sum(n_tup_upd) >= 600 FROM pg_stat_user_tables WHERE relname ~ '^part_'"
sql_is "$scans" "$scans_before"
# No index is read more than a few times over.
sql_is "SELECT relname FROM pg_stat_user_indexes WHERE relname !~ '^_' AND idx_tup_read > 600 * 6" ""
for name in "${tables[@]}" parted; do
    checks+="SELECT '$name' FROM $name HAVING bool_and(n = 1) IS NOT TRUE OR count(DISTINCT xmin::text) < 4;"
done
same "$(sql <<<"$checks")" "" "the tables that were not counted once, in batches"

# A join, an alias, a DELETE, and a primary key that gives way to another key because it is set.
sql "CREATE TABLE rates (a int, rate int); INSERT INTO rates VALUES (0, 10), (1, 20);
    ALTER TABLE folds ADD id int, ADD UNIQUE (id); UPDATE folds SET id = b; ALTER TABLE folds ADD PRIMARY KEY (id)"
write_batches 002_forms "update /*framework:batches*/ ONLY public.mixed AS m -- each
    SET (n) = ROW(r.rate) FROM rates r WHERE r.a = m.a AND m.n IS DISTINCT FROM 7 OR false;
    $DELETE FROM parted USING rates WHERE rates.a = parted.a;
    $UPDATE folds SET id = id + 1000;"
run framework migrate up
sql_is "SELECT a, min(n), max(n) FROM mixed GROUP BY a ORDER BY a" $'0|10|10\n1|20|20\n2|1|1'
sql_is "SELECT a, count(*) FROM parted GROUP BY a" "2|200"
sql_is "SELECT count(*) FROM folds WHERE id = b + 1000" 600

# Partitions are taken one by one, and the next run goes on in the same one.
sql "UPDATE parted SET n = 0; ALTER TABLE parted DROP CONSTRAINT parted_pkey, ADD PRIMARY KEY (b)"
write_batches 003_parts "$UPDATE parted SET n = parted.n + 1 + 0 / (b - $(sql 'SELECT max(b) FROM part_1'));"
exits 3 framework migrate up
stderr_has "the row of part_1 with (b)"
sql_is "SELECT tableoid::regclass, b = (SELECT max(b) FROM part_1) FROM parted WHERE n <> 1" "part_1|t"
sql "DELETE FROM parted WHERE n = 0"
run framework migrate up
stderr_has "Resuming 003_parts"
sql_is "SELECT n, count(*) FROM parted GROUP BY n" "1|199"

# Without a key it goes by pages, and starts again when the table has been rewritten.
sql "CREATE TABLE heap (a int, b int) PARTITION BY LIST ((a % 2));
    CREATE TABLE even PARTITION OF heap FOR VALUES IN (0); CREATE TABLE odd PARTITION OF heap DEFAULT;
    INSERT INTO heap SELECT generate_series(1, 5000); ALTER PUBLICATION changes ADD TABLE heap"
write_batches 004_pages "$UPDATE heap SET b = 1 / (a - 4000) WHERE b IS NULL;"
exits 3 framework migrate up
stderr_has "heap has no key" "division by zero" "with ctid = '(8,192)'"
sql "ALTER TABLE even REPLICA IDENTITY FULL; DELETE FROM even WHERE a = 4000; ALTER TABLE even REPLICA IDENTITY NOTHING"
sql "VACUUM FULL heap"
run framework migrate up
sql_is "SELECT count(*), count(b) FROM heap" "4999|4999"
sql_is "SELECT relreplident FROM pg_class WHERE relname IN ('even', 'odd') ORDER BY relname" $'n\nd'

# A statement that moves rows to other partitions goes through the table itself.
write_batches 005_moves "$UPDATE heap SET a = 2 WHERE b = 1;"
run framework migrate up
sql_is "SELECT tableoid::regclass, a FROM heap WHERE b = 1" "even|2"
