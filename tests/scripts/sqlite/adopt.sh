# An existing SQLite database is introspected and adopted.
source tests/lib.sh

write framework.json '{"targets": ["sqlite"]}'
export DATABASE_URL=sqlite:app.db
sqlite3 app.db <<'SQL'
CREATE TABLE [Artist] ([ArtistId] INTEGER PRIMARY KEY AUTOINCREMENT, [Name] NVARCHAR(120) COLLATE NOCASE);
CREATE TABLE albums (id INTEGER PRIMARY KEY, title TEXT NOT NULL DEFAULT 'none', cover BLOB,
    artist INTEGER REFERENCES Artist ON DELETE CASCADE, price REAL CHECK (price >= 0), UNIQUE (title, artist));
CREATE INDEX by_price ON albums (price DESC) WHERE price > 0;
CREATE VIEW titles AS SELECT title FROM albums;
INSERT INTO Artist VALUES (1, 'Band'); INSERT INTO albums VALUES (1, 'First', x'00ff', 1, 2.5);
SQL
run framework introspect
run framework migrate generate
run framework migrate baseline
run framework migrate drift
run framework migrate verify

change "has price as real" "has price as real and required, filled with 0"
run framework migrate generate
run framework migrate up
run framework migrate drift
same "$(sqlite3 app.db "SELECT title, hex(cover), artist, price FROM albums")" "First|00FF|1|2.5"
run framework migrate history --json
json_is '[.history[].action]' '["baseline","apply"]'
