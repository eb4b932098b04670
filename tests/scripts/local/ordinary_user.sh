# `local` is the database of other commands too, whatever PG* variables say. If the tests run as
# root, this script drops to an ordinary user.
source tests/lib.sh

write_migration 001_notes "CREATE TABLE notes (text text);" "DROP TABLE notes;"
write .env DATABASE_URL=local
unset DATABASE_URL
cp "$TEST_BUILD/framework" .
chown -R "$SERVER_USER" .
as_user() {
    as_server_user env -C "$PWD" ./framework "$@"
}

PGHOST=$TEST_SERVER PGHOSTADDR=not-an-address PGPORT=1 PGUSER=none PGDATABASE=none \
    run as_user migrate up
run as_user db url
DATABASE_URL=$(cat "$STDOUT")
sql_is "SELECT count(*) FROM notes" 0

run framework db url
stdout_is "$DATABASE_URL"
run as_user db stop
stdout_has Stopped
