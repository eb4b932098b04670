# A dry run of an online change on a lived-in database: what was made by hand is counted and is in
# nobody's way, and the lock that keeps triggers out of a batch is shown as a short one.
source tests/lib.sh
scratch=$(new_database scratch)
source "$TEST_ROOT/tests/harness/lived_in.sh"
lived_in_database
write framework.json '{"ignore": ["housekeeping.*"]}'

ddl <<'DSL'
Item[s]:
- has cost as number
DSL
run framework migrate generate
run framework migrate up
sql "INSERT INTO items (cost) VALUES (10), (11), (30);
    CREATE UNIQUE INDEX one_cost ON items (cost);
    ALTER TABLE items ADD CONSTRAINT dear CHECK (cost > 1);
    CREATE VIEW costs AS SELECT cost FROM items;
    CREATE FUNCTION same() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
    CREATE TRIGGER same BEFORE UPDATE ON items FOR EACH ROW EXECUTE FUNCTION same()"
change "as number" 'as big number, converted by `cost / 10`'
run framework migrate generate wide --online --allow-destructive

exits 2 framework migrate dry-run --no-rehearsal
stdout_has '2 rows would fail: duplicate values of (cost)' "2 rows would fail: the check" \
    "for one batch at a time, unless the role may skip triggers"
sql "UPDATE items SET cost = id * 100"
run framework migrate dry-run --no-rehearsal
stderr_lacks CHECK0
run framework migrate dry-run --scratch "$scratch"
stderr_lacks CHECK0
stdout_has "SHARE ROW EXCLUSIVE lock on items" "changes 3 rows in batches, and gives up the lock after each"
stdout_lacks "Requires downtime" "Writes to"
run framework migrate up

# A contract is left out until it is asked for, and a mistake in batches is found on the copy.
next=$(printf %03d $(($(applied_count) + 1)))
write_stepwise "${next}_contract" "UPDATE /* framework:batches */ items SET cost = nothing" "SELECT 1;"
manifest_add "${next}_contract" '"contract": true'
run framework migrate dry-run --json
json_is '[.held, .migrations]' "[\"${next}_contract\",[]]"
exits 2 framework migrate dry-run --contract --scratch "$scratch"
stderr_has CHECK008 'column "nothing" does not exist'
write "migrations/${next}_contract/up.sql" "UPDATE /* framework:batches */ items SET cost = cost + 1"
sql "REVOKE UPDATE ON items FROM CURRENT_USER"
exits 2 framework migrate dry-run --contract --scratch "$scratch"
stderr_has CHECK008 "permission denied for table items"
