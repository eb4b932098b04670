# Long names stay distinct, reserved words work, and text is stored exactly.
source tests/lib.sh

ddl <<'DSL'
Order:
- described as "closes */ a comment; $body$ 'too'"
- has user as text, default "it's \\ */ --"
- has a field whose name is long enough to fill sixty bytes one as unique text
- has a field whose name is long enough to fill sixty bytes two as unique text
- has "*/ DROP TABLE x; /*" as text
- belongs to User
User:
- has größe as number
DSL
migrate
sql 'INSERT INTO "order" DEFAULT VALUES'
sql_is 'SELECT "user" FROM "order"' "it's \\ */ --"
sql_is "SELECT obj_description('\"order\"'::regclass)" "closes */ a comment; \$body\$ 'too'"
sql_is "SELECT count(DISTINCT conname) FROM pg_constraint WHERE contype = 'u' AND conrelid = '\"order\"'::regclass" 2

change $'- has "*/ DROP TABLE x; /*" as text\n' ""
migrate --allow-destructive
round_trip --force

# The files are plain SQL.
url=$(new_database plain)
for file in migrations/*/up.sql; do
    run psql -X -1 -v ON_ERROR_STOP=1 "$url" -f "$file"
done
same "$(schema_catalog "$url")" "$(schema_catalog)"
