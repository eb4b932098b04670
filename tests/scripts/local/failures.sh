# A local database that cannot start says why, and leaves nothing in the way of the next attempt.
source tests/lib.sh

write schema/ddl.dsl ""
exits 4 env FRAMEWORK_POSTGRES_BIN="$PWD/nowhere" framework db start
stderr_has LOCAL001 "$PWD/nowhere" FRAMEWORK_POSTGRES_BIN

echo "A command is killed while it creates the database."
spawn first framework db start
wait_until test -e .framework/postgres.new/PG_VERSION
signal first KILL
await first 137
run framework db url
same "$(sql_on "$(cat "$STDOUT")" "SELECT 1")" 1
absent .framework/postgres.new
socket_folder=$(sql_on "$(cat "$STDOUT")" "SHOW unix_socket_directories")
run framework db stop

echo "The server's own complaint is passed on."
echo "no_such_setting = 1" >>.framework/postgres/postgresql.conf
exits 4 framework db start
stderr_has LOCAL003 no_such_setting postgres.log
sed -i '$d' .framework/postgres/postgresql.conf

echo "A link in the place of the socket's folder is not followed."
mkdir elsewhere
rm -rf "$socket_folder"
ln -s "$PWD/elsewhere" "$socket_folder"
exits 4 framework db start
rm "$socket_folder"
stderr_has LOCAL005 "$socket_folder"

echo "The data is of a version that is not installed."
echo 7 >.framework/postgres/PG_VERSION
exits 4 env -u FRAMEWORK_POSTGRES_BIN PATH="$TEST_BUILD" framework db start
stderr_has LOCAL001 "PostgreSQL 7"
