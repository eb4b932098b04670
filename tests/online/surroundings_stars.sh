# A declared view with a star gets no shadow column, keeps its order, and can be edited afterwards.
source tests/lib.sh

ddl <<'END'
Item[s]:
- has cost as number
- has name as text
Relic[s]:
- has cost as big number
- has name as text
View Bargain[s]:
- query: `SELECT * FROM items WHERE cost < 10`
View Cheapest[s]:
- query: `SELECT * FROM bargains ORDER BY cost LIMIT 1`
View Thing[s]:
- query: `SELECT * FROM items UNION ALL SELECT * FROM relics`
View Tally[s]:
- query: `SELECT i.*, count(r.id) AS twins FROM items i LEFT JOIN relics r USING (name) GROUP BY i.id`
View Pair[s]:
- query: `SELECT * FROM items JOIN (SELECT id, name AS other FROM relics) r USING (id)`
END
migrate
sql "INSERT INTO items (cost, name) VALUES (5, 'pen'); INSERT INTO relics (cost, name) VALUES (7, 'quill')"
rows() { sql "TABLE bargains; TABLE cheapests; TABLE things; TABLE tallys; TABLE pairs"; }
before=$(rows)

change "cost as number" "cost as big number"
run framework migrate generate wider --online
for step in 2 5 6; do
    run framework migrate up --to "$step"
    run framework migrate drift
    same "$(rows)" "$before"
done
same_as_fresh

change '* FROM items WHERE' '*, cost * 2 AS double FROM items WHERE'
migrate
sql_is "TABLE bargains" "1|5|pen|10"
change "UNION ALL" "WHERE true UNION ALL"
migrate
sql_is "TABLE things" $'1|5|pen\n1|7|quill'

run framework migrate rollback --to 1
same "$(rows)" "$before"
run framework migrate drift

# A view that was changed by hand is still drift.
sql "CREATE OR REPLACE VIEW bargains AS SELECT id, cost, name FROM items WHERE cost < 11"
exits 2 framework migrate drift
stdout_has "change view bargains"
