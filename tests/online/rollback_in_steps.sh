# A rollback in steps does not begin if the stored rows would stop it halfway.
source tests/lib.sh

ddl $'Item[s]:\n- has name as text and required\n- has code as unique text'
migrate
ddl $'Item[s]:\n- has name as text\n- has code as text'
migrate --online
for rows in "(NULL, 'a')" "('x', 'a'), ('y', 'a')"; do
    sql "TRUNCATE items; INSERT INTO items (name, code) VALUES $rows"
    before=$(schema_catalog)
    exits 2 framework migrate rollback --to 1
    stderr_has MIG024 "would stop halfway"
    same "$(schema_catalog)" "$before"
done
sql "DELETE FROM items WHERE name = 'y'"
undo
