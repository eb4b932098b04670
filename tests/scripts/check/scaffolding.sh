# The scaffolding of an online change is no drift while a step is pending, and is never declared.
source tests/lib.sh

ddl <<'DSL'
Item[s]:
- has cost as number
DSL
migrate
write_migration 002_add '
ALTER TABLE items ADD "_shadow:cost" bigint, ADD price integer;
COMMENT ON COLUMN items.price IS $$_shadow: for the old application$$;
GRANT SELECT ("_shadow:cost", price) ON items TO PUBLIC;
CREATE VIEW things AS SELECT id FROM items;
COMMENT ON VIEW things IS $$_shadow: for the old application$$;
GRANT SELECT ON things TO PUBLIC;
CREATE RULE keep AS ON DELETE TO things DO INSTEAD NOTHING;
CREATE FUNCTION "_shadow:items"() RETURNS trigger LANGUAGE plpgsql
  AS $$BEGIN NEW."_shadow:cost" = NEW.cost; RETURN NEW; END$$;
REVOKE ALL ON FUNCTION "_shadow:items"() FROM PUBLIC;
CREATE TRIGGER "~_shadow:items" BEFORE INSERT ON items FOR EACH ROW EXECUTE FUNCTION "_shadow:items"();' '
DROP TRIGGER "~_shadow:items" ON items; DROP FUNCTION "_shadow:items"(); DROP VIEW things;
ALTER TABLE items DROP "_shadow:cost", DROP price;'
write_stepwise 003_build '
ALTER TABLE items ADD CONSTRAINT "_shadow:agree" CHECK ("_shadow:cost" = cost) NOT VALID;
CREATE UNIQUE INDEX CONCURRENTLY "_shadow:key" ON items ("_shadow:cost");' '
DROP INDEX IF EXISTS "_shadow:key"; ALTER TABLE items DROP CONSTRAINT "_shadow:agree";'
write_migration 004_drop "$(<migrations/002_add/down.sql)" "$(<migrations/002_add/up.sql)"

run framework migrate up --to 2
run framework migrate drift --strict
stdout_has "An online change is under way, and goes on with 003_build."

sql "INSERT INTO items (cost) VALUES (1), (1)"
exits 3 framework migrate up
run framework migrate drift --strict --json
json_is .underWay 003_build

write adopted/framework.json {}
run framework -C adopted introspect
stderr_has CHECK013 "column _shadow:cost on items" "view things"
same "$(grep -rlE '_shadow|things|price' adopted || true)" ""

# A hand edit is still seen, and so is scaffolding that no step will take away.
sql "DELETE FROM items; ALTER TABLE items ADD extra text"
exits 2 framework migrate drift
stdout_has "add column items.extra"
sql "ALTER TABLE items DROP extra"
run framework migrate up
run framework migrate drift --strict
stdout_lacks "under way"
sql 'ALTER TABLE items ADD "_shadow:cost" bigint'
write_migration 005_unrelated "SELECT 1;" "SELECT 1;"
exits 2 framework migrate drift
stdout_has "leave column _shadow:cost on items behind from an online change"

run framework migrate verify --scratch "$(new_database scratch)"
write migrations/005_unrelated/up.sql 'ALTER TABLE items ADD "_shadow:left" text;'
write migrations/005_unrelated/down.sql 'ALTER TABLE items DROP "_shadow:left";'
exits 2 framework migrate verify --scratch "$(new_database left)"
stderr_has CHECK004 "column _shadow:left on items"
write migrations/002_add/down.sql "SELECT 1;"
exits 2 framework migrate verify --scratch "$(new_database other)"
stderr_has CHECK005 "add column _shadow:cost on items"

# A step that stops after it has made its change is no drift either.
rm -r migrations/005_unrelated
sql 'ALTER TABLE items DROP "_shadow:cost"'
append "- has note as text"
run framework migrate generate note
manifest_add 005_note '"transactional": false'
echo 'ALTER TABLE items DROP "_shadow:none";' >>migrations/005_note/up.sql
exits 3 framework migrate up
sql_is "SELECT count(note) FROM items" 0
run framework migrate drift --json
json_is .underWay 005_note
