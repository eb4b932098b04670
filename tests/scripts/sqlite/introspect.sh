# What introspect writes for a hand-made database builds one that behaves the same, and can be migrated.
source tests/lib.sh
# shellcheck source=tests/harness/sqlite.sh
source "$TEST_ROOT/tests/harness/sqlite.sh"

sqlite3 old.db <"$TEST_ROOT/tests/fixtures/sqlite_adopted.sql"
run framework introspect --database sqlite:old.db
stdout_lacks "left alone"
run framework migrate generate
run framework migrate up --database sqlite:new.db
run framework migrate verify
run framework migrate baseline --database sqlite:old.db

# Each statement prints its rows or the kind of its failure.
behaviour() {
    sqlite3 "$1" 2>&1 <<'SQL' | sed -E 's/.*(CHECK|UNIQUE|FOREIGN KEY) constraint failed.*/\1/' || true
PRAGMA foreign_keys = ON;
INSERT INTO jars (extra, big, code, token, body, untyped, price) VALUES ('1', '2', 3, '4', '5', '6', '7.0');
INSERT INTO jars (body) VALUES (5);
SELECT id, quote(extra), label, shelf, quote(big), quote(code), quote(width), quote(token), quote(untyped), mask,
    ratio, quote(seal), typeof(made), length(seen), "full", quote(price) FROM jars;
INSERT INTO [Order Lines] (id, price, kind, user, end, jar, jar_text) VALUES (7, 5, 'GIFT', 'ann', 1, 1, 1);
INSERT INTO [Order Lines] (id, price, kind, user) VALUES (8, 13, 'sale', 'bo');
INSERT INTO [Order Lines] (id, price, kind, user) VALUES (8, 1, 'loan', 'bo');
INSERT INTO [Order Lines] (id, price, kind, user) VALUES (8, 1, 'sale', 'root');
INSERT INTO [Order Lines] (id, price, kind, user) VALUES (8, 5, 'sale', 'ann');
INSERT INTO [Order Lines] (id, user, jar) VALUES (8, 'bo', 99);
BEGIN;
INSERT INTO [Order Lines] (id, user, jar_text) VALUES (9, 'cy', 99);
ROLLBACK;
.headers on
SELECT _rowid_ AS position, *, typeof(jar_text) FROM [Order Lines];
SELECT name, hidden FROM pragma_table_xinfo('Order Lines') WHERE hidden;
SELECT * FROM Gifts, cheap, counted;
DELETE FROM jars;
SELECT count(*) FROM [Order Lines];
SQL
}
expected=$(behaviour old.db)
same "$(grep -cE '^(CHECK|UNIQUE|FOREIGN KEY)$' <<<"$expected")" 6
same "$(behaviour new.db)" "$expected"

written=$(cat schema/ddl.dsl)
for database in old new; do
    run framework migrate drift --database "sqlite:$database.db"
done
run framework introspect --overwrite --database sqlite:new.db
run framework migrate generate --check

# A rebuild finds all of the hand-made tables in its copies.
write schema/ddl.dsl "$written"
sed -i -E 's/^- has (label|"?Price"?) as .*/&\n- unique on (\1)/' schema/ddl.dsl
run framework migrate generate
run framework migrate up --database sqlite:old.db
same "$(behaviour old.db)" "$expected"

# The rest is listed by name, and is no drift.
rm -r schema migrations
sqlite3 rest.db <<'SQL'
CREATE TABLE pairs (
    a TEXT, b INTEGER UNIQUE ON CONFLICT REPLACE REFERENCES gone (id),
    c TEXT DEFAULT (soundex('x')) CHECK (soundex(c) <> 'A000'),
    PRIMARY KEY (a COLLATE NOCASE)
) STRICT, WITHOUT ROWID;
CREATE INDEX by_sound ON pairs (soundex(a));
CREATE VIRTUAL TABLE recipes USING fts5(body);
CREATE VIEW found AS SELECT body FROM recipes;
CREATE VIEW found_again AS SELECT * FROM found;
SQL
run framework introspect --database sqlite:rest.db
stdout_has "pairs: STRICT" "pairs: WITHOUT ROWID" 'pairs: UNIQUE ("b") ON CONFLICT REPLACE' \
    'pairs: PRIMARY KEY ("a" COLLATE nocase)' "foreign key pairs (b)" "default of pairs.c" "check pairs_check" \
    "index by_sound" "virtual table recipes" "view found" "view found_again"
run framework migrate generate
run framework migrate baseline --database sqlite:rest.db
run framework migrate drift --database sqlite:rest.db
