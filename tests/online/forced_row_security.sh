# An owner who is no superuser validates a foreign key online, against rows that forced row security hides.
source tests/lib.sh
# shellcheck source=tests/harness/online.sh
source "$TEST_ROOT/tests/harness/online.sh"

owner=${TEST_NAME}_owner
sql "CREATE ROLE $owner LOGIN; GRANT ALL ON SCHEMA public TO $owner"
superuser_url=$DATABASE_URL
DATABASE_URL=$(server_url "$TEST_SERVER" "$(sql 'SELECT current_database()')" "$owner")

ddl $'Shop[s]:\n- row security forced\nSale[s]:\n- row security forced\n- has shop id as number'
migrate
sql_on "$superuser_url" "INSERT INTO shops DEFAULT VALUES; INSERT INTO sales (shop_id) VALUES (1), (2)"
append "- (shop id) refers to Shop"
plan "x validate"

exits 3 framework migrate up
stderr_has "violates foreign key"
sql_is "SELECT count(*) FROM sales" 0
go_back
sql_on "$superuser_url" "DELETE FROM sales WHERE shop_id = 2"
walk "SELECT"
sql_is "SELECT count(*) FROM pg_policy" 0
