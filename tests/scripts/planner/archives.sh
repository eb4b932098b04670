# An archive keeps every value, gets in nobody's way, and goes only with `migrate purge`.
source tests/lib.sh

ddl <<'DSL'
Owner[s]:
- has name as text
Pet[s]:
- has chip as unique text and required
- belongs to Owner, required
Note[s]:
- stored in schema diary
- has body as text
DSL
migrate
sql "INSERT INTO owners VALUES (1, 'Kim'); INSERT INTO pets VALUES (DEFAULT, 'first', 1); INSERT INTO diary.notes VALUES (1, 'hi')"

ddl $'Owner[s]:\n- has name as text\nPet[s]:\n- has age as number'
refused 2 MIG007 framework migrate generate
stderr_has pets.chip pets.owner_id diary.notes
migrate --archive
sql_is 'TABLE "_deleted:diary"."_deleted:notes"' "1|hi"
undo
sql_is "SELECT chip, owner_id, body FROM pets, diary.notes" "first|1|hi"
run framework migrate up
sql "INSERT INTO pets (age) VALUES (1), (2); DELETE FROM owners"

append "- has chip as text"
migrate
sql "UPDATE pets SET chip = 'second' WHERE id = 1"
change "- has chip as text" ""
write framework.json '{"renameInsteadOfDrop": true}'
migrate
sql_is 'SELECT "_deleted:chip", "_deleted:chip:2" FROM pets WHERE id = 1' "first|second"

run framework migrate purge
file_has "$(last up.sql)" "[FRAMEWORK:DESTRUCTIVE]"
run framework migrate up
[[ $(schema_catalog) != *_deleted:* ]] || fail "an archive is left"
same_as_fresh
refused 2 MIG024 framework migrate rollback
