# Each row of a query with framework:execute runs alone. After a failure the query is asked again.
source tests/lib.sh

sql "CREATE TABLE notes (a int, b int); INSERT INTO notes VALUES (1, 1), (2, 1)"
write_stepwise 001_indexes "SELECT /* framework:execute */ format('CREATE UNIQUE INDEX CONCURRENTLY %I ON notes (%1\$I)', name)
    FROM unnest('{a,b}'::text[]) AS name WHERE to_regclass(name) IS NULL;" \
    "SELECT /* framework:execute */ 'DROP INDEX CONCURRENTLY ' || indexname FROM pg_indexes WHERE tablename = 'notes';"
indexes="SELECT string_agg(indexrelid::regclass || ' ' || indisvalid, ', ' ORDER BY indexrelid) FROM pg_index WHERE indrelid = 'notes'::regclass"

exits 3 framework migrate up
stderr_has "could not create unique index" up.sql:1
sql_is "$indexes" "a true"

# The server goes on with the build of a runner that was killed, and the next one waits for that.
sql "UPDATE notes SET b = a"
hold writer "UPDATE notes SET a = a"
spawn killed framework migrate up
wait_until is_running "CREATE UNIQUE INDEX CONCURRENTLY b"
signal killed KILL
await killed 137
spawn next framework migrate up
release writer
await next
sql_is "$indexes" "a true, b true"
run framework migrate rollback 1
sql_is "$indexes" ""

rm -r migrations/001_indexes
write_stepwise 001_drop "SELECT /* framework:execute */ 'DROP TABLE notes';" "SELECT 1;"
exits 3 framework migrate up
stderr_has "the query gave a command that it may not: DROP TABLE notes"
sql_is "SELECT count(*) FROM notes" 2
