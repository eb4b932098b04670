# More tables than a default server can lock: generate warns, and the failure names the setting.
source tests/lib.sh

server_create "$TEST_FOLDER/small"
server_start "$TEST_FOLDER/small" max_connections=10 max_locks_per_transaction=10
for ((number = 0; number < 1500; number++)); do
    echo "Table$number:"$'\n'"- has code as unique long text"
done | ddl
run framework migrate generate
stderr_has MIG015 max_locks_per_transaction
DATABASE_URL=$(server_url "$TEST_FOLDER/small")
exits 3 framework migrate up
stderr_has "Raise max_locks_per_transaction"
same "$(schema_catalog)" ""
