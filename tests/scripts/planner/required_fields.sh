# A required field needs values for the rows that exist.
source tests/lib.sh

ddl $'Guest[s]:\n- has name as text\n- has note as text'
migrate
sql "INSERT INTO guests (name) VALUES ('Ann Lee'), (NULL)"

change "name as text" "name as text and required"
append "- has initial as text and required"
refused 2 MIG012 framework migrate generate
stderr_has guests.name guests.initial "filled with" --data

change "name as text and required" 'name as text and required, filled with "nobody"'
change "initial as text and required" 'initial as text and required, filled with `left(coalesce(name, '"'?'"'), 1)`'
migrate
sql_is "SELECT name, initial = 'A' FROM guests ORDER BY id" $'Ann Lee|t\nnobody|f'
sql_fails "not-null" "INSERT INTO guests (initial) VALUES ('x')"

# The backfill sees the old column and the new one.
sql "UPDATE guests SET note = 'vip'"
change "- has note as text" "- has rank as number and required"
run framework migrate generate --data --allow-destructive
exits 3 framework migrate up
write "$(last data.sql)" "UPDATE guests SET rank = length(note);"
write "$(last up.pre.sql)" "UPDATE guests SET note = note || '!';"
write "$(last up.post.sql)" "UPDATE guests SET rank = rank * 10;"
run framework migrate up
sql_is "SELECT DISTINCT rank FROM guests" 40
file_has "$(last down.sql)" "does not restore the data"

run framework migrate generate --empty backfill
exists migrations/004_backfill/up.sql
run framework migrate up
same_as_fresh
