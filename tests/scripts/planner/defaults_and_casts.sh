# Defaults through a change of type, `converted by`, and the guard on the way back.
source tests/lib.sh

ddl <<'DSL'
Item[s]:
- has size as text, default "5"
- has price as decimal
- has name as text(5)
DSL
migrate
sql "INSERT INTO items (size, price, name) VALUES ('12', 1.55, 'short')"

change 'size as text, default "5"' 'size as number, default 5'
change 'price as decimal' 'price as number, converted by `round(price * 100)`'
migrate --allow-destructive
sql "INSERT INTO items DEFAULT VALUES"
sql_is "SELECT size, price FROM items ORDER BY id" $'12|155\n5|'
refused 2 MIG024 framework migrate rollback
stderr_has "cannot restore" items.price

file=$(sql "SELECT pg_relation_filenode('items')")
change 'text(5)' 'long text'
migrate
sql_is "SELECT pg_relation_filenode('items')" "$file"
file_lacks "$(last up.sql)" FRAMEWORK:LOSSY
file_has "$(last down.sql)" FRAMEWORK:LOSSY
sql "INSERT INTO items (name) VALUES ('far too long')"
exits 3 framework migrate rollback --force
stderr_has "items.name holds a value"
sql_is "SELECT name FROM items WHERE id = 3" "far too long"
sql "DELETE FROM items WHERE id = 3"
undo
