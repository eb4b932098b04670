# A policy, grant or owner that cannot be is an error at its line, and nothing is written.
source tests/lib.sh

ddl <<'END'
Include:
- "access.sql"
Extensions:
- citext
Item[s]:
- has cost as number
- row security
View Bargain[s]:
- query: `SELECT id FROM items`
END

# rejects STATUS SQL TEXT...: the SQL is the file's second line.
rejects() {
    printf '%s\n%s\n' "CREATE PROCEDURE tidy() LANGUAGE sql AS '';" "$2" >schema/access.sql
    exits "$1" framework migrate generate
    stderr_has schema/access.sql:2: "${@:3}"
    absent migrations
}
rejects 2 "CREATE POLICY a ON itmes USING (true);" SCHEMA003 "Did you mean"
rejects 2 "CREATE POLICY a ON items USING (price > 0);" 'no column "price"'
rejects 2 "CREATE POLICY a ON bargains USING (true);" "only a table can have a policy"
rejects 2 "CREATE POLICY a ON items FOR INSERT USING (true);" "INSERT cannot have USING"
rejects 2 "CREATE POLICY a ON items FOR DELETE WITH CHECK (true);" "DELETE cannot have WITH CHECK"
rejects 2 "CREATE POLICY a ON items; CREATE POLICY a ON items;" SCHEMA005
rejects 2 "ALTER TABLE items FORCE ROW LEVEL SECURITY;" "- row security forced"
rejects 2 "GRANT SELECT ON itmes TO app;" SCHEMA003 "there is no table itmes"
rejects 2 "GRANT SELECT (price) ON items TO app;" 'no column "price"'
rejects 2 "GRANT DELETE (cost) ON items TO app;" "a column has no privilege DELETE"
rejects 2 "GRANT EXECUTE ON items TO app;" "a table has no privilege EXECUTE"
rejects 2 "GRANT SELECT (cost) ON items_id_seq TO app;" "only a table or a view"
rejects 2 "GRANT USAGE ON SEQUENCE items TO app;" "items is not a sequence"
rejects 2 "GRANT EXECUTE ON FUNCTION tidy() TO app;" "Say ON PROCEDURE"
rejects 2 "GRANT EXECUTE ON PROCEDURE tidy(integer) TO app;" "there is no procedure tidy(integer)"
rejects 2 "GRANT EXECUTE ON FUNCTION balanse(bigint) TO app;" "there is no function balanse(bigint)" "-- from extension"
rejects 2 "GRANT USAGE ON TYPE mod TO app;" "there is no type mod"
rejects 2 "ALTER PROCEDURE tidy(integer) OWNER TO app;" "there is no procedure tidy(integer)"
rejects 2 "GRANT SELECT ON ALL TABLES IN SCHEMA shop TO app;" 'nothing in the schema "shop"'
rejects 2 "GRANT SELECT ON items TO PUBLIC WITH GRANT OPTION;" "PUBLIC cannot have a grant option"
rejects 2 "GRANT SELECT ON items TO app GRANTED BY boss;" "Leave GRANTED BY out"
rejects 2 'GRANT SELECT ON items TO "PUBLIC";' SCHEMA006
rejects 2 "GRANT reader TO app;" "a member of another"
rejects 2 "GRANT CONNECT ON DATABASE shop TO app;" "privileges on a database"
rejects 2 "ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT USAGE ON SCHEMAS TO app;" "Leave IN SCHEMA out"
rejects 2 "ALTER DEFAULT PRIVILEGES GRANT SELECT (cost) ON TABLES TO app;" "columns have no default"
rejects 2 "ALTER DEFAULT PRIVILEGES GRANT USAGE ON TABLES TO app;" "no privilege USAGE"
rejects 2 "ALTER TABLE itmes OWNER TO app;" "there is no table itmes"
rejects 2 "ALTER TABLE items OWNER TO PUBLIC;" "PUBLIC cannot own"
rejects 2 "ALTER TABLE items OWNER TO app; ALTER TABLE items OWNER TO boss;" SCHEMA005
rejects 2 "ALTER DATABASE shop OWNER TO app;" "cannot declare who owns this"

change $'Extensions:\n- citext\n' ""
write schema/access.sql <<'END'
CREATE POLICY cheap ON items USING (cost < 10);
GRANT SELECT ON items TO app;
ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO app;
ALTER TABLE items OWNER TO boss;
END
write framework.json '{"targets": ["postgres", "sqlite"]}'
exits 2 framework migrate generate
stderr_has SQLITE001 "row security" "policy cheap on items" "app on table items" "app on new tables" "owner of table items"
absent migrations

# A statement must not outlive its routine, even where nothing else is left in that schema.
rm framework.json
routine="CREATE FUNCTION shop.total() RETURNS integer LANGUAGE sql RETURN 1;"
write schema/access.sql "$routine
GRANT EXECUTE ON FUNCTION shop.total() TO app;
ALTER FUNCTION shop.total() OWNER TO boss;"
run framework migrate generate
edit schema/access.sql "$routine" ""
exits 2 framework migrate generate
stderr_has access.sql:2: access.sql:3: "function shop.total(), which the migration drops"
