# The local database starts once however many ask, and keeps its data through stops and crashes.
source tests/lib.sh

# Only its owner can enter the parent, and the path is too long for a socket.
parent="$PWD/privé $(printf 'long %.0s' {1..30})it's"
mkdir -m 700 "$parent"
write "$parent/app/schema/ddl.dsl" ""
cd "$parent/app"
git init -q
git add -A

run framework db stop
stdout_has "not running"
absent .framework

for starter in 1 2 3 4; do
    spawn "starter$starter" framework db start --json
done
for starter in 1 2 3 4; do
    await "starter$starter"
    cat "$STDOUT" >>"$TEST_FOLDER/answers"
done
run jq --slurp . "$TEST_FOLDER/answers"
json_is 'map(.wasRunning) | sort' '[false,true,true,true]'
json_is 'map(.url) | unique | length' 1

DATABASE_URL=$(framework -C schema db url)
sql "CREATE TABLE notes AS SELECT upper('é') AS text"
sql_is "SHOW listen_addresses" ""
socket_folder=$(sql "SHOW unix_socket_directories")
same "$(stat -c %a "$socket_folder")" 700
same "$(git status --porcelain)" "A  schema/ddl.dsl"

restarts_with_data() {
    run framework db start --json
    json_is .wasRunning false
    json_is .url "$DATABASE_URL"
    sql_is "TABLE notes" "É"
}

run framework db stop --json
json_is .wasRunning true
absent "$socket_folder"
restarts_with_data

echo "The server is killed."
kill -KILL "$(head -n 1 .framework/postgres/postmaster.pid)"
restarts_with_data

echo "The temporary folder is cleaned while it runs."
rm -r "$socket_folder"
restarts_with_data

echo "After a power cut, another process has the id in the pid file."
cp .framework/postgres/postmaster.pid "$TEST_FOLDER/pid"
run framework db stop
spawn bystander setpriv --reuid "$(stat -c %u .framework/postgres)" sleep 1000
sed "1s/.*/${SPAWNED[bystander]}/" "$TEST_FOLDER/pid" >.framework/postgres/postmaster.pid
run framework db stop
restarts_with_data
signal bystander TERM
await bystander 143

echo "A copy of a running project is another database."
sql CHECKPOINT
cp -r . ../copy
copy_url=$(framework -C ../copy db url)
sql_on "$copy_url" "DELETE FROM notes"
run framework -C ../copy db stop
sql_is "TABLE notes" "É"

echo "A project that is moved keeps its server."
cd ..
mv app moved
run framework -C moved db start --json
json_is .wasRunning true
run framework -C moved db stop
stdout_has Stopped
