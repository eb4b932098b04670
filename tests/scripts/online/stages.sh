# --online leaves no scan under a lock that blocks writes, and ends at the same schema.
source tests/lib.sh

ddl <<'DSL'
Shop[s]:
Sale[s]:
- has code as text
- has amount as number and indexed
- has shop id as number
- has note as text
DSL
migrate
sql "INSERT INTO shops DEFAULT VALUES; INSERT INTO sales SELECT n, n, n, 1, 'x' FROM generate_series(1, 500) AS n"
file=$(sql "SELECT pg_relation_filenode('sales')")

change "code as text" "code as unique text"
change "amount as number and indexed" $'amount as number\n- index on (amount descending), named idx_sales_amount'
change "has shop id as number" "belongs to Shop"
change "note as text" $'note as text and required, filled with ""\n- check positive: `amount > 0`'
migrate --online tighten
same "$(cd migrations && echo 00[2-9]*)" "002_tighten 003_tighten_fill 004_tighten_validate 005_tighten_build_indexes 006_tighten_attach 007_tighten_drop_indexes 008_tighten_drop"
same "$(grep -c 'NOT VALID' migrations/002_*/up.sql)" 2
same "$(grep -oE '^(UPDATE|ALTER)' migrations/003_*/up.sql | xargs)" "UPDATE ALTER"
file_has migrations/005_*/up.sql "UNIQUE INDEX CONCURRENTLY"
file_has migrations/006_*/up.sql "UNIQUE USING INDEX" "SET NOT NULL"
file_has migrations/007_*/up.sql "DROP INDEX CONCURRENTLY"
same "$(jq -sc 'map(.transactional == false), any(.requiresDowntime)' migrations/00[2-7]*/manifest.json)" $'[false,true,false,true,false,true]\nfalse'
sql_is "SELECT pg_relation_filenode('sales')" "$file"
run framework migrate lint
same_as_fresh
round_trip
run framework migrate verify --scratch "$(new_database scratch)"

append '- has double as number, computed by `amount * 2`'
refused 2 MIG053 framework migrate generate --online
stderr_has "computed column" --allow-downtime
run framework migrate generate --online --allow-downtime
stderr_has MIG016 rewrites
json_is '[.requiresDowntime, (.downtimeReasons[0] | contains("sales.double"))]' '[true,true]' "$(last manifest.json)"
