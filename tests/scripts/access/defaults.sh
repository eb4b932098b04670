# Default privileges reach what is made from then on, and what they have given is no drift.
source tests/lib.sh

reader=$TEST_NAME
sql "CREATE ROLE $reader"
readable() {
    sql_is "SELECT string_agg(relname, ' ' ORDER BY relname) FROM pg_class
        WHERE relname IN ('olds', 'news', 'laters') AND has_table_privilege('$reader', oid, 'SELECT')" "$1"
}
default="ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT SELECT ON TABLES TO $reader;"

ddl $'Include:\n- "access.sql"\nOld[s]:'
write schema/access.sql "GRANT USAGE ON SCHEMA public TO $reader;"
migrate
echo "$default" >>schema/access.sql
append "New[s]:"
migrate
readable news
round_trip

sql "ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT DELETE ON TABLES TO $reader"
exits 2 framework migrate drift
stdout_has "grant DELETE on new tables in public to $reader"
sql "ALTER DEFAULT PRIVILEGES IN SCHEMA public REVOKE DELETE ON TABLES FROM $reader"

echo "REVOKE SELECT ON news FROM $reader;" >>schema/access.sql
migrate
readable ""
sql "GRANT SELECT ON news TO $reader"
exits 2 framework migrate drift
sql "REVOKE SELECT ON news FROM $reader"
round_trip
edit schema/access.sql "REVOKE SELECT ON news FROM $reader;" ""
migrate
readable news
json_is .loosensAccess "[\"stop revoking SELECT on table news from $reader\"]" "$(last manifest.json)"

# An exception to a wider grant is a revocation too, and so is one in default privileges.
exceptions="REVOKE DELETE ON olds FROM $reader; ALTER DEFAULT PRIVILEGES REVOKE TRUNCATE ON TABLES FROM CURRENT_USER;"
echo "GRANT SELECT, DELETE ON olds TO $reader; $exceptions" >>schema/access.sql
migrate
file_lacks "$(last up.sql)" LOOSENS
edit schema/access.sql "$exceptions" ""
migrate
file_has "$(last up.sql)" "LOOSENS] grant DELETE on table olds" "LOOSENS] stop revoking TRUNCATE on new tables"
edit schema/access.sql "GRANT SELECT, DELETE ON olds TO $reader;" ""
migrate

# Without the statement, the tables of that time stay as they were made.
edit schema/access.sql "$default" ""
append "Later[s]:"
migrate
readable news
round_trip
append "- has title as text"
migrate
run framework migrate verify
