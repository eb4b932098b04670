# Each target has its own tree. What SQLite lacks is refused at its line.
source tests/lib.sh

write framework.json '{"targets": ["postgres", "sqlite"]}'
example_project
refused 2 SQLITE001 framework migrate generate
stderr_has schema/log.dsl:
edit schema/log.dsl "- enforced in database" ""
migrate
for runner in {1..8}; do
    spawn "runner$runner" framework migrate up --database sqlite:app.db
done
for runner in {1..8}; do
    await "runner$runner"
done
same "$(sqlite3 app.db "SELECT count(*) FROM _migrations_history")" 1
exits 19 sqlite3 app.db "INSERT INTO tools (name, deposit) VALUES ('saw', 501)"
stderr_has tools_deposit_range_check
same "$(framework config show --json | jq -S .rules)" "$(framework config show --json --database sqlite:app.db | jq -S .rules)"
run framework migrate verify

cp schema/ddl.dsl pristine.dsl
while read -r lines; do
    cp pristine.dsl schema/ddl.dsl
    printf '%b\n' "$lines" >>schema/ddl.dsl
    refused 2 SQLITE001 framework migrate generate
    stderr_has schema/ddl.dsl: "^"
done <<'CASES'
Shed:\n- stored in schema yard
Shed:\n- has sizes as list of number
Shed:\n- has words as `tsvector`
Shed:\n- has name as text\n- check odd: `name::int > 0`
Shed:\n- has name as text\n- index on (name) where `name ILIKE 'a%'`
Materialized view Sum[s]:\n- query: `SELECT 1 AS one`
Extensions:\n- citext
CASES
cp pristine.dsl schema/ddl.dsl

sqlite3 app.db "ALTER TABLE tools ADD extra; DROP INDEX one_open_loan"
exits 2 framework migrate drift --database sqlite:app.db
stdout_has tools.extra one_open_loan
