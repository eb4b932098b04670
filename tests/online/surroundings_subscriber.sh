# A subscriber follows an online change of type, if its steps come in the manual's order.
source tests/lib.sh

for server in publisher subscriber; do
    server_create "$TEST_FOLDER/$server"
    server_start "$TEST_FOLDER/$server" wal_level=logical wal_retrieve_retry_interval=100ms
done
DATABASE_URL=$(server_url "$TEST_FOLDER/publisher")
subscriber=$(server_url "$TEST_FOLDER/subscriber")
has_caught_up() {
    local query="SELECT id, cost, name FROM items ORDER BY id"
    [[ $(sql "$query") == "$(sql_on "$subscriber" "$query")" ]]
}

ddl $'Item[s]:\n- has cost as number\n- has name as text'
run framework migrate generate
run framework migrate up
run framework migrate up --database "$subscriber"
sql "INSERT INTO items (cost) SELECT generate_series(1, 100); CREATE PUBLICATION shop FOR TABLE items"
sql_on "$subscriber" "CREATE SUBSCRIPTION shop CONNECTION '$DATABASE_URL' PUBLICATION shop"
wait_until has_caught_up

change "has cost as number" $'identified by big number\n- has cost as big number'
run framework migrate generate wider --online
sql_on "$subscriber" 'ALTER TABLE items ALTER id TYPE bigint, ALTER cost TYPE bigint,
    ADD "_shadow:id" text, ADD "_shadow:cost" text'
for folder in migrations/00[2-9]*; do
    run framework migrate up --to "${folder:13:1}"
    [[ $folder != *add_shadows ]] || stderr_has "items is published in shop"
    sql "INSERT INTO items (cost) VALUES (7); UPDATE items SET cost = cost + 1 WHERE id % 9 = 0;
        DELETE FROM items WHERE id = (SELECT min(id) FROM items)"
done
sql "INSERT INTO items (id, cost) VALUES (3000000000, 3000000000)"
wait_until has_caught_up
sql_on "$subscriber" 'ALTER TABLE items DROP "_shadow:id", DROP "_shadow:cost"'
sql "UPDATE items SET name = 'after'"
wait_until has_caught_up
file_lacks "$TEST_FOLDER/subscriber/server.log" ERROR
