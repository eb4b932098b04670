# A rebuild stops rather than lose a part of the table that ddl.dsl does not say.
source tests/lib.sh

# shellcheck source=tests/harness/sqlite.sh
source "$TEST_ROOT/tests/harness/sqlite.sh"
contents() { sqlite3 -quote app.db "SELECT sql FROM sqlite_schema WHERE name = 'items'; SELECT * FROM items"; }

# stops TEXT...
stops() {
    local before
    before=$(contents)
    exits 3 framework migrate up
    stderr_has "$@"
    same "$(contents)" "$before" "the table"
}

# adopt COLUMNS ROWS [OLD NEW]: and generates a rebuild, for the column note and that edit.
# MISTYPE is a sed script that gives ddl.dsl other types or options than introspect chose.
adopt() {
    rm -rf migrations schema app.db
    sqlite3 app.db "CREATE TABLE items (note TEXT, $1); INSERT INTO items VALUES $2"
    run framework introspect
    sed -i "${MISTYPE:-}" schema/ddl.dsl
    run framework migrate generate
    run framework migrate baseline
    change "note as long text" 'note as long text, default "it'\''s"'
    if (($# > 2)); then change "$3" "$4"; fi
    run framework migrate generate
}

# The types that introspect chooses survive a rebuild.
for key in "INT PRIMARY KEY" "INTEGER PRIMARY KEY DESC"; do
    adopt "id $key, span INTERVAL" "('a', 7, 0.5)"
    run framework migrate up
    lite_is "SELECT rowid, id, typeof(span) FROM items" "1|7|real"
done

MISTYPE='s/span as .*/span as duration/' adopt "id INTEGER PRIMARY KEY, span INTERVAL" "('a', 1, 0.12345678901234568)"
stops '"span" INTERVAL (its NUMERIC affinity)'
edit "$(last up.sql)" '"span" TEXT' '"span" INTERVAL'
run framework migrate up
lite_is "SELECT span = 0.12345678901234568, typeof(span) FROM items" "1|real"

MISTYPE='s/, initially deferred//' adopt "id INTEGER PRIMARY KEY, code TEXT UNIQUE ON CONFLICT REPLACE, size INT NOT NULL ON CONFLICT IGNORE,
    parent INT REFERENCES items DEFERRABLE INITIALLY DEFERRED" "('a', 1, 'x', 2, 1)"
stops 'UNIQUE ("code") ON CONFLICT REPLACE' '"size" NOT NULL ON CONFLICT IGNORE' 'FOREIGN KEY ("parent") DEFERRABLE'
edit "$(last up.sql)" '("note" TEXT' '("note" TEXT, code TEXT UNIQUE ON CONFLICT REPLACE, size INT NOT NULL ON CONFLICT IGNORE,
    FOREIGN KEY (parent) DEFERRABLE INITIALLY DEFERRED'
run framework migrate up

adopt "id INTEGER PRIMARY KEY, code TEXT, UNIQUE (code COLLATE NOCASE)" "('a', 1, 'x')"
stops 'UNIQUE ("code" COLLATE nocase)'

for key in "INT PRIMARY KEY" "INTEGER PRIMARY KEY DESC"; do
    MISTYPE='s/big number/number/' adopt "id $key" "('a', 7), ('b', NULL)"
    stops "would make the key items.id the rowid"
done
edit "$(last up.sql)" '("note" TEXT' '("note" TEXT, "id" INT'
stops "items.id is the key, and a row has no value"
MISTYPE='s/big number/number/' adopt "id INT PRIMARY KEY" "('a', 7)" "id as number" "id as big number"
run framework migrate up
lite_is "SELECT rowid, id FROM items" "1|7"

# Other spellings of what ddl.dsl says are no loss.
adopt "[Id] integer, \`on\` BOOLEAN DEFAULT TRUE, raw, code varchar(9) COLLATE \"NOCASE\" NOT NULL ON CONFLICT ABORT DEFAULT 'a,b', -- (
    up INT DEFAULT NULL REFERENCES ITEMS ON DELETE SET NULL ON UPDATE NO ACTION NOT DEFERRABLE, twice INT AS (up*2),
    PRIMARY KEY (Id ASC), CONSTRAINT [a check] CHECK ([code]<>'X') UNIQUE (CODE, up DESC)" "('a', 3, 1, x'00', 'c', 3)"
run framework migrate up
lite_is "SELECT rowid, hex(raw), twice FROM items" "3|00|6"

# What was made by hand after the table was generated.
rm -r migrations app.db
ddl $'Item[s]:\n- has body as long text\n- has size as number\n- check big: `size > 0`'
run framework migrate generate
run framework migrate up
change "size > 0" "size > 1"
run framework migrate generate --allow-destructive
cp app.db clean.db
while IFS='|' read -r body text; do
    cp clean.db app.db
    sqlite3 app.db "DROP TABLE items; CREATE TABLE items (id INTEGER PRIMARY KEY AUTOINCREMENT, size INTEGER CHECK (size > 0), body TEXT $body;
        INSERT INTO items (id, size, body) VALUES (1, 5, '1')"
    stops "$text"
done <<'CASES'
, letters INT AS (length(body)))|items has the column letters
, letters INT AS (length(body)) STORED)|items has the column letters
CHECK (body <> ''))|CHECK (body <> '')
, CHECK (size < 9))|CHECK (size < 9)
UNIQUE)|UNIQUE ("body")
REFERENCES items)|FOREIGN KEY ("body")
COLLATE NOCASE)|"body" COLLATE nocase
NOT NULL)|"body" NOT NULL
DEFAULT 'x')|"body" DEFAULT
) STRICT|STRICT or WITHOUT ROWID
CASES

# Saying it in ddl.dsl keeps it.
cp clean.db app.db
run framework migrate up
sqlite3 app.db "DROP TABLE items; CREATE TABLE items (id INTEGER PRIMARY KEY AUTOINCREMENT, size INTEGER CHECK (size > 1), body TEXT UNIQUE)"
change "body as long text" "body as unique long text"
run framework migrate generate
run framework migrate up
run framework migrate drift
