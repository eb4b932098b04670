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

# A value that does not convert back is one error, and no NULL as well.
change "Item[s]:" $'Item[s]:\n- identified by big number'
run framework migrate generate wider --online
run framework migrate up
sql "INSERT INTO items (id, name) VALUES (3000000000, 'large')"
exits 2 framework migrate rollback --steps 3
stderr_has "the value of id does not convert"
same "$(grep -c "would stop halfway" "$STDERR")" 1 "the number of errors"
