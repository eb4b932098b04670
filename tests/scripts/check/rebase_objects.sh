# A rebase knows functions, triggers, domains, composite types and sequences.
source tests/lib.sh
# shellcheck source=tests/harness/branches.sh
source "$TEST_ROOT/tests/harness/branches.sh"

# state FOLDER "DSL -- SQL": writes the project's two files. " / " is a line break.
state() {
    local text=${2// \/ /$'\n'}
    write "$1/schema/ddl.dsl" $'Include:\n- "code.sql"\n'"${text%% -- *}"
    write "$1/schema/code.sql" "$([[ $text != *" -- "* ]] || echo "${text#* -- }")"
}

# fork BASE THEIRS OURS MERGED: like `diverge`, for states with SQL.
fork() {
    rm -rf theirs schema migrations
    state . "$1"
    run framework migrate generate
    mkdir theirs
    cp -r migrations theirs
    state theirs "$2"
    run framework -C theirs migrate generate theirs --allow-destructive
    state . "$3"
    run framework migrate generate ours --allow-destructive
    if [[ -z ${IS_LAST:-} ]]; then
        append "Tag[s]:"
        run framework migrate generate tags
    fi
    merge
    state . "$4"
    [[ -n ${IS_LAST:-} ]] || append "Tag[s]:"
}

# The rebased migrations run, and give what the merged files give in one go.
rebase_works() {
    rebase_passes
    sql "DROP SCHEMA public CASCADE; CREATE SCHEMA public"
    run framework migrate up
    same_as_fresh
}

items="Item[s]: / - has price as number"
reused="Item[s]: / - has net as number, renamed from price / - has price as number"
function_of() { echo "CREATE FUNCTION $1() RETURNS int LANGUAGE plpgsql AS 'BEGIN RETURN ($2); END';"; }
one=$(function_of one 1)
two=$(function_of two 2)

# Different functions are no conflict. One function is, unless the merged files settle it.
fork "$items" "$items -- $one" "$items -- $two" "$items -- $one $two"
rebase_works
sql_is "SELECT one() + two()" 3
json_is .version 2 migrations/schema.snapshot.json
both=("$items -- $one" "$items -- $(function_of one 10)" "$items -- $(function_of one 20)" "$items -- $(function_of one 30)")
fork "${both[@]}"
rebase_refuses "both change" one
IS_LAST=1 fork "${both[@]}"
rebase_works
sql_is "SELECT one()" 30

# A body reads a column whose name is given to another, on either branch.
total() { function_of total "SELECT sum($1) FROM items"; }
fork "$items" "$reused" "$items -- $(total price)" "$reused -- $(total net)"
rebase_refuses "function total" "column items.price"
fork "$items" "$items -- $(total price)" "$reused" "$reused -- $(total net)"
rebase_refuses "function total" "column items.price"

# The last migration passes once the trigger's function is corrected.
trigger() {
    echo "CREATE FUNCTION double() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.$1 := NEW.$1 * 2; RETURN NEW; END';" \
        "CREATE TRIGGER double BEFORE INSERT ON ${2:-items} FOR EACH ROW EXECUTE FUNCTION double();"
}
IS_LAST=1 fork "$items" "$reused" "$items -- $(trigger price)" "$reused -- $(trigger price)"
rebase_refuses "trigger double on items" "column items.price"
state . "$reused -- $(trigger net)"
rebase_works
sql_is "INSERT INTO items (net, price) VALUES (1, 1) RETURNING net, price" "2|1"

# The table under a new trigger is renamed.
wares="Ware[s]: / - renamed from Item[s] / - has price as number"
renamed=("$items" "$wares" "$items -- $(trigger price)" "$wares -- $(trigger price wares)")
fork "${renamed[@]}"
rebase_refuses "do not fit together"
IS_LAST=1 fork "${renamed[@]}"
rebase_works

# A default calls a function that the other branch removes.
fork "$items -- $one" "$items" "$items / - has n as number, default \`one()\` -- $one" "$items / - has n as number"
rebase_refuses "do not fit together" one

# A new field has a domain, or draws on a sequence, whose name is given to another.
code="Domain Code: / - based on text"
codes="Domain Label: / - based on text / - renamed from Code / $code"
fork "$code / $items" "$codes / $items" "$code / $items / - has code as Code" "$codes / $items / - has code as Label"
rebase_refuses "column items.code" "domain code"
ticket="Sequence Ticket: / - counts"
tickets="Sequence Turn: / - counts / - renamed from Ticket / $ticket"
draws="$items / - has n as number, default next of"
fork "$ticket / $items" "$tickets / $items" "$ticket / $draws Ticket" "$tickets / $draws Turn"
rebase_refuses "column items.n" "sequence ticket"

# A domain's new check holds a value that the other branch renames.
mood() { echo "Enum Mood: / - calm / - $1 / Domain Temper: / - based on Mood"; }
fork "$(mood wild)" "$(mood "mad, renamed from wild")" "$(mood wild) / - check tame: \`VALUE <> 'wild'\`" \
    "$(mood "mad, renamed from wild") / - check tame: \`VALUE <> 'mad'\`"
rebase_refuses "do not fit together" mood

# An attribute that the migration dropped on purpose is dropped again. One that a bad merge lost is not.
money="Type Money: / - holds amount as number"
priced="Item[s]: / - has price as Money"
lossy=("$money / - holds a as text / - holds b as text / $priced" "$money / - holds a as text / - holds b as text / $priced / Shed:"
    "$money / - holds b as text / $priced")
IS_LAST=1 fork "${lossy[@]}" "$money / $priced / Shed:"
rebase_refuses "would now" money.b
state . "$money / - holds b as text / $priced / Shed:"
rebase_works

# One branch adds a partition, and the other changes its parent. Only the merged files can settle that.
events="Event[s]: / - identified by nothing / - has day as number / - partitioned by list (day) / - partition a: \`IN (1)\`"
partition="- partition b: \`IN (2)\`"
note="- has note as text"
fork "$events" "$events / $partition" "$events / $note" "$events / $partition / $note"
rebase_refuses "table events_b has a new parent"
fork "$events" "$events / $note" "$events / $partition" "$events / $partition / $note"
rebase_refuses "table events_b has a new parent"
IS_LAST=1 fork "$events" "$events / $partition" "$events / $note" "$events / $partition / $note"
rebase_works
IS_LAST=1 fork "$events / $note" "$events / $note / $partition" "$events" "$events / $partition"
rebase_works
fork "$events" "$events / $partition" "$events / - partition c: default" "$events / $partition / - partition c: default"
rebase_works
