# Edits that mix several kinds of step go up and down one step at a time, without a scan under a lock.
source tests/lib.sh
# shellcheck source=tests/harness/online.sh
source "$TEST_ROOT/tests/harness/online.sh"

watch_scans

# try_edit NAME BEFORE ROWS AFTER SUFFIXES QUERY RESULT
try_edit() {
    [[ $1 == *"${EDIT:-}"* ]] || return 0
    echo "=== $1" >&"$TRANSCRIPT"
    start_afresh
    ddl "$2"
    migrate
    sql "$3"
    ddl "$4"
    plan "$5" --allow-destructive
    walk "SELECT"
    sql_is "$6" "$7"
    go_back
}

try_edit "a random key takes the place of a serial one" \
    $'Item[s]:\n- has n as number' "INSERT INTO items (n) VALUES (1), (2)" \
    $'Item[s]:\n- identified by (token)\n- has token as uuid and required, default random uuid\n- has n as number' \
    "x fill validate build_indexes attach drop" "SELECT count(DISTINCT token), sum(n) FROM items" "2|3"

try_edit "renames take the names of what is dropped" \
    $'Item[s]:\n- has a as text and indexed\n- has b as unique text and required\nThing[s]:\n- has a as unique text' \
    "INSERT INTO items (a, b) VALUES ('x', 'y'), (NULL, 'z'); INSERT INTO things (a) VALUES ('t')" \
    $'Thing[s]:\n- renamed from Item\n- has b as unique text and required, renamed from a, filled with `\'n\' || things.id`' \
    "x fill validate build_indexes attach drop_indexes drop" "SELECT b FROM things ORDER BY id" $'x\nn2'

try_edit "a counter and a fill reach partitions and heirs" \
    $'Event[s]:\n- identified by (id, n)\n- has n as number and required\n- partitioned by list (n)\n- partition one: `IN (1)`\nNote[s]:\n- has a as text\nMemo[s]:\n- inherits from Note' \
    "INSERT INTO events (n) VALUES (1), (1); INSERT INTO memos (a) VALUES ('m')" \
    $'Event[s]:\n- identified by (id, n)\n- has n as number and required\n- has turn as number, auto increment\n- partitioned by list (n)\n- partition one: `IN (1)`\nNote[s]:\n- has loud as text and required, filled with `upper(a)`\nMemo[s]:\n- inherits from Note' \
    "x fill validate attach drop" "SELECT count(DISTINCT turn), (SELECT loud FROM memos) FROM events" "2|M"

try_edit "checks and foreign keys are replaced, and one is validated" \
    $'Shop[s]:\nSale[s]:\n- belongs to Shop\n- has n as number\n- check low: `n < 9`\n- check high: `n > 0`, not valid' \
    "INSERT INTO shops DEFAULT VALUES; INSERT INTO sales (shop_id, n) VALUES (1, 1)" \
    $'Shop[s]:\nSale[s]:\n- belongs to Shop, on delete restrict\n- has n as number\n- check low: `n < 5`\n- check high: `n > 0`' \
    "x validate attach" "SELECT count(*), bool_and(convalidated) FROM pg_constraint WHERE conrelid = 'sales'::regclass AND contype IN ('c', 'f')" "3|t"

try_edit "a table that goes refers to a key that grows" \
    $'Shop[s]:\n- has n as number\nSale[s]:\n- belongs to Shop' "INSERT INTO shops (n) VALUES (1)" \
    $'Shop[s]:\n- identified by big number\n- has n as number and indexed' \
    "add_shadows copy build_shadows x build_indexes drop drop_shadows" "TABLE shops" "1|1"
