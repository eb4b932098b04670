# Statistics, publications, rules, casts, operators, aggregates and range types follow the tables,
# columns and types that are renamed under them. What is made again keeps what was set by hand.
source tests/lib.sh

ddl <<'END'
Include:
- "objects.sql"
Enum Mood:
- sad
- glad
Item[s]:
- has cost as number
- has size as number
- has felt as `moods`
END
write schema/objects.sql <<'END'
CREATE TYPE moods AS RANGE (SUBTYPE = mood);
CREATE FUNCTION pick(mood, mood) RETURNS mood LANGUAGE sql AS 'SELECT $2';
CREATE AGGREGATE latest(mood) (SFUNC = pick, STYPE = mood);
CREATE OPERATOR ||| (LEFTARG = mood, RIGHTARG = mood, FUNCTION = pick);
CREATE CAST (mood AS name) WITH INOUT;
CREATE STATISTICS together ON cost, size FROM items;
CREATE PUBLICATION changes FOR TABLE items;
CREATE RULE keep AS ON DELETE TO items WHERE old.cost > 0 DO INSTEAD NOTHING;
CREATE FUNCTION watch() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN END';
CREATE EVENT TRIGGER watched ON sql_drop EXECUTE FUNCTION watch();
END
if (($(server_version) >= 15)); then edit schema/objects.sql "TABLE items" "TABLE items (id, cost) WHERE (cost > 0)"; fi
migrate
sql "INSERT INTO items (cost, felt) VALUES (1, '[sad,glad]')"

change "Item[s]:" $'Ware[s]:\n- renamed from Item'
change "has cost as number" "has worth as number, renamed from cost"
change "Enum Mood:" $'Enum Temper:\n- renamed from Mood'
sed -i 's/\bmood\b/temper/g; s/cost/worth/g; s/TO items/TO wares/; s/pick/choose/' schema/objects.sql
edit schema/objects.sql "CREATE FUNCTION choose" $'-- renamed from pick\nCREATE FUNCTION choose'
refused 2 MIG051 framework migrate generate
stderr_has "statistics together" "publication changes"
sed -i 's/items/wares/' schema/objects.sql
migrate
file_lacks "$(last up.sql)" DROP CREATE "ALTER PUBLICATION"
round_trip

role=${TEST_NAME}_keeper
sql "CREATE ROLE $role"
for object in "TYPE moods" "AGGREGATE latest(temper)" "OPERATOR ||| (temper, temper)" "STATISTICS together"; do
    sql "ALTER $object OWNER TO $role"
done
for object in "TYPE moods" "AGGREGATE latest(temper)" "OPERATOR ||| (temper, temper)" "STATISTICS together" \
    "CAST (temper AS name)" "RULE keep ON wares" "EVENT TRIGGER watched"; do
    sql "COMMENT ON $object IS 'By hand'"
done
sql "ALTER STATISTICS together SET STATISTICS 7; REVOKE EXECUTE ON FUNCTION latest(temper) FROM PUBLIC"
by_hand() { "$FRAMEWORK_POSTGRES_BIN/pg_dump" --schema-only "$DATABASE_URL" | grep -E "$role|By hand|SET STATISTICS|REVOKE" | sort; }
before=$(by_hand)
change $'- sad\n- glad' $'- calm\n- sad\n- glad'
migrate
change $'- calm\n- sad' $'- sad\n- calm'
change "has worth as number" "has worth as big number"
edit schema/objects.sql "ON sql_drop" "ON table_rewrite"
run framework migrate generate --allow-destructive
run framework migrate dry-run
run framework migrate up
run framework migrate drift
file_has "$(last up.sql)" "DROP TYPE" "DROP AGGREGATE" "DROP OPERATOR" "DROP STATISTICS" "DROP CAST" "DROP RULE" "DROP EVENT"
same "$(by_hand)" "$before"
sql_is "SELECT felt FROM wares" "[sad,glad]"
