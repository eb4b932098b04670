# Views are rebuilt in order around a change beneath them, and keep their grants.
source tests/lib.sh

sql "CREATE ROLE $TEST_NAME"
ddl <<'DSL'
Materialized view Top Sale[s]:
- from Big Sale
- query: `SELECT id, amount FROM big_sales`
- unique index on (id)
View Big Sale[s]:
- query: `SELECT id, amount FROM sales WHERE amount > 10`
Sale[s]:
- has amount as number
- has note as text
DSL
migrate
sql "INSERT INTO sales (amount) VALUES (5), (50); GRANT SELECT ON big_sales TO $TEST_NAME;
    GRANT SELECT (id) ON top_sales TO $TEST_NAME"

change "amount as number" "amount as big number"
migrate
sql_is "SELECT amount, pg_typeof(amount) FROM top_sales" "50|bigint"
sql_is "SELECT has_table_privilege('$TEST_NAME', 'big_sales', 'SELECT'),
    has_column_privilege('$TEST_NAME', 'top_sales', 'id', 'SELECT')" "t|t"
round_trip

change "note as text" "note as long text"
migrate
file_lacks "$(last up.sql)" VIEW

change "> 10" "> 1"
migrate
sql_is "SELECT count(*) FROM top_sales" 2
round_trip

change "FROM sales WHERE" "FROM top_sales WHERE"
refused 2 SCHEMA011 framework migrate generate
