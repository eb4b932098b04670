# The rows of a lookup table are migrated, and one that is in use cannot go.
source tests/lib.sh

ddl <<'DSL'
Lookup Level[s]:
- bronze = 1
- silver = 2
- gold = 4
Member[s]:
- identified by uuid
- has flags Level
DSL
migrate
sql "INSERT INTO members DEFAULT VALUES; INSERT INTO members_levels SELECT id, 4 FROM members"

change "- silver = 2" $'- steel = 2, renamed from silver, described as "Sturdy"\n- jade = 8'
migrate
sql_is "SELECT * FROM levels ORDER BY id" $'1|bronze|\n2|steel|Sturdy\n4|gold|\n8|jade|'
undo
sql_is "SELECT * FROM levels ORDER BY id" $'1|bronze|\n2|silver|\n4|gold|'
run framework migrate up

change $'- gold = 4\n' ""
refused 2 MIG007 framework migrate generate
run framework migrate generate --allow-destructive
exits 3 framework migrate up
sql_is "SELECT level_id FROM members_levels" 4
sql "DELETE FROM members"
run framework migrate up
sql_is "SELECT count(*) FROM levels" 3
