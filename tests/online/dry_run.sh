# A dry run follows an online change: its batches, its short locks, and what the rows would fail at.
source tests/lib.sh
scratch=$(new_database scratch)

# foresees STATUS MESSAGES [ARGUMENT...]: all that is counted, with and without a rehearsal.
foresees() {
    local way command=(dry-run)
    (($# == 2)) || command=("${@:3}")
    for way in --no-rehearsal "--scratch=$scratch"; do
        exits "$1" framework migrate "${command[@]}" --json "$way"
        json_is '[.migrations[].statements[].counts[].message] | join("; ")' "$2"
        json_is '[.diagnostics[] | select(.code == "CHECK011")]' "[]"
        json_is 'any(.migrations[]; .requiresDowntime or .blockedTables != [])' false
    done
}

ddl <<'DSL'
Item[s]:
- has amount as unique decimal and required
- has code as text and required
DSL
migrate
sql "INSERT INTO items (amount, code) VALUES (1, '1'), (2.5, '01'), (3, '')"
change "unique decimal" "unique number"
change "code as text and required" "code as unique number and required, converted by \`nullif(code, '')::integer\`"
run framework migrate generate wide --online --allow-destructive

exits 2 framework migrate dry-run --no-rehearsal
stdout_has "1 row would fail: the value of amount does not convert to INTEGER" "BEGIN;" "COMMIT;" \
    'would fail: duplicate values of ("code")' "1 row would fail: NULL in items.code"
sql "UPDATE items SET amount = id, code = '0' || id"
foresees 0 "3 rows would lose data: the value of code is altered"
json_is '[.migrations[] | select(.id | endswith("_copy")) | .statements[] | select(.batches) | [.batchedRows, .lock]]' '[[3,"ROW EXCLUSIVE"]]'

for _ in 1 2 3 4; do
    run framework migrate up --steps 1
    foresees 0 "3 rows would lose data: the value of code is altered"
done
run framework migrate up
run framework migrate rollback --dry-run --force --to 1 --json --scratch "$scratch"
json_is 'any(.migrations[]; .requiresDowntime)' false

# Each group has its own locks, and a rollback is judged by them.
next=$(printf %03d $(($(applied_count) + 1)))
write_stepwise "${next}_check" "
BEGIN; ALTER TABLE items ADD CONSTRAINT small CHECK (amount < 9) NOT VALID; COMMIT;
ALTER TABLE items VALIDATE CONSTRAINT small;" "
BEGIN; ALTER TABLE items DROP CONSTRAINT small, ADD CONSTRAINT big CHECK (amount > 0) NOT VALID;
ALTER TABLE items VALIDATE CONSTRAINT big; COMMIT;"
foresees 0 ""
run framework migrate up
for way in --no-rehearsal "--scratch=$scratch"; do
    run framework migrate rollback --dry-run "$way"
    stdout_has "Requires downtime." "Writes to items wait" "while ACCESS EXCLUSIVE is still held"
done

# The runner takes a brief lock table by table, and all of them are shown.
sql "CREATE TABLE a (); CREATE TABLE b ()"
write_migration "$(printf %03d $(($(applied_count) + 1)))_lock" \
    "LOCK /* framework:brief */ TABLE a, b, items IN ACCESS EXCLUSIVE MODE;" "SELECT 1;"
foresees 0 ""
json_is '[.migrations[].statements[].tables[] | "\(.table) \(.lock)"] | sort | join(", ")' \
    "a ACCESS EXCLUSIVE, b ACCESS EXCLUSIVE, items ACCESS EXCLUSIVE"
