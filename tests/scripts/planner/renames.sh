# Data follows a rename once, derived names follow too, and the old name is free again.
source tests/lib.sh

ddl <<'DSL'
Client[s]:
- has mail as unique text
- has first as text
- has last as text
- has score as number and indexed
- has many Tags
Visit[s]:
- belongs to Client
Tag[s]:
- has many Clients
DSL
migrate
sql "INSERT INTO clients VALUES (DEFAULT, 'a@b', 'Ann', 'Lee', 7); INSERT INTO visits VALUES (1, 1);
    INSERT INTO tags VALUES (1); INSERT INTO clients_tags VALUES (1, 1)"

change "has mail" "has email"
refused 2 MIG007 framework migrate generate
stderr_has "perhaps email" "renamed from mail" --archive --allow-destructive
change "unique text" "unique text, renamed from mial"
refused 2 MIG013 framework migrate generate

ddl <<'DSL'
# Kept   as it is.
Patron[s]:
- renamed from Client[s]
- has email as unique text, renamed from mail
- has mail as boolean
- has first as text, renamed from last   # swapped
- has last as text, renamed from first
- has points as big number and indexed, renamed from score
- has many Tags
Visit[s]:
- belongs to Patron
Tag[s]:
- has many Patrons
Client[s]:
- has note as text
DSL
migrate
sql_is "SELECT email, mail, first, last, points FROM patrons" "a@b|f|Lee|Ann|7"
sql_is "SELECT v.patron_id, tag_id FROM visits v, patrons_tags" "1|1"
sql_is "SELECT nextval('patrons_id_seq'), nextval('clients_id_seq')" "2|1"
same_as_fresh
undo --force
sql_is "TABLE clients" "1|a@b|Ann|Lee|7"
run framework migrate up

expected=$(sed -E '/^- renamed from/d; s/, renamed from [a-z]+//' schema/ddl.dsl)
run framework migrate clean-renames
file_is schema/ddl.dsl "$expected"
run framework migrate generate
stdout_has "No changes"
