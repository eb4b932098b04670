# Relations come, change and go, as a column, a junction or arrays.
source tests/lib.sh

ddl $'Book[s]:\n- has title as text\nShelf[|Shelves]:\n- has room as text'
migrate
sql "INSERT INTO books VALUES (1, 'a'); INSERT INTO shelves VALUES (1, 'hall')"

change "- has title as text" $'- has title as text\n- belongs to Shelf as home\n- has many Readers\n- has many Genres, stored as array'
append $'Reader[s]:\n- has many Books\nGenre[s]:\n- has many Books, stored as array'
migrate
sql "UPDATE books SET home_id = 1, genre_ids = '{3}'; INSERT INTO readers VALUES (1); INSERT INTO books_readers VALUES (1, 1)"

change "as home" "as place, renamed from home, unique, on delete cascade"
migrate
sql_is "SELECT place_id FROM books" 1
round_trip

sed -i '/has many/d; /belongs to/d' schema/ddl.dsl
migrate --archive
sql_is 'SELECT "_deleted:place_id", "_deleted:genre_ids", reader_id FROM books, "_deleted:books_readers"' "1|{3}|1"
undo
sql "DELETE FROM shelves"
sql_is "SELECT count(*) FROM books_readers" 0
