# After `migrate generate --expand` and `up`, the application's role reads and writes renamed columns
# under either name.
source tests/lib.sh
# shellcheck source=tests/harness/expand.sh
source "$TEST_ROOT/tests/harness/expand.sh"

expand_database
ddl <<'EOF'
Member[s]:
- has email as text and unique and required
- has nick as text, default "anon"
- has number as number, identity
- has token as uuid, default random uuid
- has notes as `json`
- has updated at as timestamp
- has size as number, computed by `length(email)`
Post[s]:
- has title as text
- belongs to Member, required, on delete cascade
View Contact[s]:
- query: `SELECT m.id, m.email FROM members AS m`
View Everything[s]:
- query: `SELECT * FROM posts`
EOF
run framework migrate generate
run framework migrate up
sql <<'EOF'
CALL housekeeping.attach('members');
INSERT INTO members (email) VALUES ('a@x'), ('b@x');
INSERT INTO posts (title, member_id) VALUES ('first', 1);
CREATE TABLE housekeeping.fired (what text);
GRANT INSERT ON housekeeping.fired TO PUBLIC;
CREATE FUNCTION housekeeping.note() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS
  'BEGIN INSERT INTO housekeeping.fired VALUES (TG_NAME); RETURN NULL; END';
CREATE TRIGGER watch AFTER UPDATE OF nick, email ON members FOR EACH ROW EXECUTE FUNCTION housekeeping.note();
COMMENT ON TRIGGER watch ON members IS 'by hand';
CREATE FUNCTION housekeeping.lower_email() RETURNS trigger LANGUAGE plpgsql AS
  'BEGIN NEW.email := lower(NEW.email); RETURN NEW; END';
CREATE TRIGGER lower_email BEFORE INSERT OR UPDATE ON members FOR EACH ROW EXECUTE FUNCTION housekeeping.lower_email();
EOF
before=$(full_dump)
values=$(all_values)

change "has email as text and unique and required" "has mail as text and unique and required, renamed from email"
change "has nick as text," "has alias as text, renamed from nick,"
change "has number as number," "has serial as number, renamed from number,"
change "has token as uuid," "has secret as uuid, renamed from token,"
change "has notes as \`json\`" "has remarks as \`json\`, renamed from notes"
change "has size as number, computed by \`length(email)\`" "has width as number, renamed from size, computed by \`length(mail)\`"
change "belongs to Member, required" "belongs to Member as author, renamed from member, required"
change "m.email" "m.mail"
run framework migrate generate names --expand
run framework migrate lint

# A routine that a further column would break stops it at the start. One that it would not does not.
sql <<'EOF'
CREATE TABLE housekeeping.history (LIKE posts);
CREATE FUNCTION housekeeping.keep() RETURNS trigger LANGUAGE plpgsql AS
  'BEGIN INSERT INTO housekeeping.history SELECT NEW.*; RETURN NULL; END';
CREATE TRIGGER keep AFTER INSERT ON posts FOR EACH ROW EXECUTE FUNCTION housekeeping.keep();
CREATE FUNCTION housekeeping.harmless() RETURNS void LANGUAGE sql AS 'INSERT INTO public.posts VALUES (9, NULL, 1)';
EOF
exits 3 framework migrate up
stderr_has "it inserts NEW.*" "SET framework.check_routines = off"
stderr_lacks harmless
same "$(schema_dump | grep -c '_shadow:' || true)" 0 "mentions of scaffolding"
write migrations/002_names_add_old_names/up.pre.sql "SET framework.check_routines = off;"
run framework migrate up
sql "DROP FUNCTION housekeeping.keep, housekeeping.harmless CASCADE; DROP TABLE housekeeping.history"
run framework migrate up
stdout_has "Held back"
run framework migrate drift
same "$(all_values | grep -Fxf <(echo "$values"))" "$values" "the stored values"

# Defaults are drawn once, and a NULL that is written stays.
app "INSERT INTO members (email) VALUES ('C@x') RETURNING mail, email, nick, alias, number, serial, token = secret, size, width" \
    "c@x|c@x|anon|anon|3|3|t|3|3"
app "INSERT INTO members (mail) VALUES ('D@x') RETURNING mail, email, nick, number, token = secret" "d@x|d@x|anon|4|t"
app "INSERT INTO members (email, nick) VALUES ('e@x', NULL), ('f@x', DEFAULT), ('g@x', 'gus') RETURNING alias" $'\nanon\ngus'
app "INSERT INTO members (mail, alias) VALUES ('h@x', NULL) RETURNING nick IS NULL" t
app "INSERT INTO members (email, number, notes) VALUES ('i@x', 100, '{\"a\":  1}') RETURNING serial, remarks" '100|{"a":  1}'
printf 'j@x\t\\N\nk@x\tkim\n' | sql_unchanged "$APP_URL" "COPY members (email, nick) FROM STDIN"
printf 'l@x\n' | sql_unchanged "$APP_URL" "COPY members (email) FROM STDIN"
app "SELECT string_agg(coalesce(alias, '-'), ' ' ORDER BY mail) FROM members WHERE mail > 'j'" "- kim anon"
app "UPDATE members SET nick = DEFAULT WHERE email = 'g@x' RETURNING alias, nick" "anon|anon"
app "UPDATE members SET alias = 'al' WHERE id = 1 RETURNING nick" al

# Required, unique and foreign keys hold under both names, and so do upserts.
app_fails "null value" "INSERT INTO members (nick) VALUES ('x')"
app_fails "null value" "UPDATE members SET email = NULL WHERE id = 1"
app_fails "duplicate key" "INSERT INTO members (email) VALUES ('a@x')"
app_fails "foreign key" "INSERT INTO posts (member_id) VALUES (999)"
app "INSERT INTO members (email, nick) VALUES ('a@x', 'old') ON CONFLICT (email) DO UPDATE SET nick = excluded.nick RETURNING id, alias" "1|old"
app "INSERT INTO members (mail, alias) VALUES ('a@x', 'new') ON CONFLICT (mail) DO UPDATE SET alias = excluded.alias RETURNING id, nick" "1|new"
app "INSERT INTO posts (member_id) VALUES (2) RETURNING author_id" 2

# The two names cannot be given two values.
app_fails "members.email is the old name of mail" "INSERT INTO members (email, mail) VALUES ('y@x', 'z@x')"
app_fails "members.nick is the old name of alias" "INSERT INTO members (mail, nick, alias) VALUES ('y@x', 'y', 'z')"
app_fails "members.nick is the old name of alias" "UPDATE members SET nick = 'y', alias = 'z' WHERE id = 1"
app_fails "which is computed" "UPDATE members SET size = 1"
app "UPDATE members SET nick = 'same', alias = 'same' WHERE id = 1 RETURNING alias" same

# A trigger on UPDATE OF fires once, for either name.
sql "DELETE FROM housekeeping.fired"
app "UPDATE members SET nick = 'n', email = 'a@y' WHERE id = 1"
app "UPDATE members SET alias = 'm' WHERE id = 1"
app "UPDATE members SET notes = '1' WHERE id = 1"
sql_is "SELECT count(*) FROM housekeeping.fired" 2

# Declared views have both names.
app "SELECT email, mail FROM contacts WHERE id = 1" "a@y|a@y"
app "SELECT member_id, author_id FROM everythings WHERE title = 'first'" "1|1"

# A rollback needs no --force, and keeps what either has written.
rows=$(sql "SELECT id, mail, alias, serial, secret, remarks FROM members ORDER BY id")
run framework migrate rollback --to 1
same "$(full_dump)" "$before" "the schema after the rollback"
sql_is "SELECT id, email, nick, number, token, notes FROM members ORDER BY id" "$rows"

# The contract stops at a trigger that still uses an old name.
run framework migrate up
exits 2 framework migrate up --contract
stderr_has lower_email
sql "DROP TRIGGER lower_email ON members; DROP FUNCTION housekeeping.lower_email"
expanded=$(schema_catalog)
finish
app_fails "does not exist" "SELECT email FROM members"

# Its rollback builds the bridge again, with what was written since.
app "INSERT INTO members (mail) VALUES ('late@x')"
run framework migrate rollback --steps 1
same "$(schema_catalog)" "$expanded" "the schema after the contract's rollback"
app "INSERT INTO members (email) VALUES ('late@x') ON CONFLICT (email) DO UPDATE SET nick = 'again' RETURNING alias" again
run framework migrate up --contract
run framework migrate verify
