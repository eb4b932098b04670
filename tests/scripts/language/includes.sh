# `Include:` reads more DSL and SQL files, each once, and treats them as it treats ddl.dsl.
source tests/lib.sh

hashed() { json_is '.dslHashes | keys_unsorted | join(" ")' "$1" "$(last manifest.json)"; }

ddl <<'DSL'
Include:
- "billing/*.dsl"
- "billing/invoices.dsl"
- "./deep/**/??.dsl"
- "../common/notes.sql"

Customer[s]:
- has name as text
DSL
write schema/billing/invoices.dsl $'Invoice[s]:\n- belongs to Customer\n- has state as State'
write schema/billing/more.dsl $'Include:\n- "billing/*.dsl"\n- "alias.dsl"\nCustomer[s]:\n- has limit as number'
write schema/billing/.draft.dsl 'this is never read'
write schema/billing/README.md 'nor is this'
write schema/deep/ab.dsl $'Enum State:\n- open'
write schema/deep/er/est/éé.dsl $'Enum State:\n- paid'
write common/notes.sql '-- Nothing yet.'
ln -s billing/invoices.dsl schema/alias.dsl
ln -s .. schema/deep/er/up
run framework validate --strict
migrate
hashed "../common/notes.sql alias.dsl billing/more.dsl ddl.dsl deep/ab.dsl deep/er/est/éé.dsl"
sql "INSERT INTO customers (name, \"limit\") VALUES ('Ann', 5)"
sql "INSERT INTO invoices (customer_id, state) VALUES (1, 'paid')"
sql_is "SELECT enum_range(NULL::state)" "{open,paid}"

# An edit to an included file is a change, and its marker is cleaned where it stands. The marker in
# ddl.dsl is on a line at the same offset, and has yet to act.
first_hash=$(jq -r '.dslHashes["billing/more.dsl"]' "$(last manifest.json)")
printf 'Customer[s]:\r\n- has credit as number, renamed from limit\r\n' >schema/billing/more.dsl
exits 2 framework migrate generate --check
migrate
[[ $(jq -r '.dslHashes["billing/more.dsl"]' "$(last manifest.json)") != "$first_hash" ]] || fail "the hash stayed"
sql_is "SELECT credit FROM customers" 5
ddl $'Customer[s]:\n- has title as text, renamed from name\nInclude:\n- "**/*.dsl"'
run framework migrate clean-renames
same "$(cat schema/billing/more.dsl)" $'Customer[s]:\r\n- has credit as number\r'
file_has schema/ddl.dsl "renamed from name"
migrate

# An error points into the file that has it.
write schema/billing/bad.dsl $'\nRefund[s]:\n- belongs to Invoyce'
exits 2 framework validate
stderr_has "schema/billing/bad.dsl:3:14: error[PARSE010]"
write schema/billing/bad.dsl $'Enum Customer:\n- new'
exits 2 framework validate
stderr_has "schema/billing/bad.dsl:1:6: error[PARSE014]" "on line 1 of schema/ddl.dsl"

# A file that nothing includes gets a warning, unless it is one of DeclareLang's others.
rm -r schema migrations
ddl 'Shed[s]:'
touch schema/{extra.dsl,seed.dsl,notes.txt}
write schema/sql/audit.sql ''
run framework validate
stderr_has "schema/extra.dsl is not read" "schema/sql/audit.sql is not read"
same "$(grep -c GEN005 "$STDERR")" 2
exits 2 framework validate --strict

mkdir -p project/schema/{empty,linked,loop} elsewhere
write elsewhere/secret.dsl 'Secret[s]:'
cd project
touch schema/{auth.dsl,notes.txt}
ln -s ../../../elsewhere/secret.dsl schema/linked/file.dsl
ln -s ../../elsewhere schema/away
write schema/loop/a.dsl $'Include:\n- "loop/b.dsl"'
write schema/loop/b.dsl $'Include:\n- "loop/a.dsl"'
# PATTERN | the place | what the error holds
while IFS='|' read -r pattern place text; do
    ddl $'Include:\n'"- \"$pattern\""$'\nShed[s]:\n- belongs to Secret'
    refused 2 SCHEMA018 framework migrate generate
    stderr_has "schema/$place:2:3: error[SCHEMA018]" "$text"
done <<CASES
../../elsewhere/secret.dsl|ddl.dsl|outside the project
../../nowhere/*.dsl|ddl.dsl|outside the project
$PWD/schema/loop/a.dsl|ddl.dsl|cannot be absolute
linked/*.dsl|ddl.dsl|schema/linked/file.dsl is outside the project
away/secret.dsl|ddl.dsl|schema/away is outside the project
**/secret.dsl|ddl.dsl|schema/away is outside the project
empty/*.sql|ddl.dsl|no file to include matches schema/empty/*.sql
missing.dsl|ddl.dsl|no file to include matches
loop\\a.dsl|ddl.dsl|between the parts of a path
loop|ddl.dsl|"loop/**"
notes.txt|ddl.dsl|ends in .dsl or .sql
auth.dsl|ddl.dsl|another language
ddl.dsl|ddl.dsl|leads back to schema/ddl.dsl
loop/a.dsl|loop/b.dsl|leads back to schema/loop/a.dsl
CASES

# A link that leads nowhere is not passed over, or its tables would be dropped.
ln -s gone.dsl schema/empty/broken.dsl
ddl $'Include:\n- "empty/*.dsl"'
exits 1 framework validate
stderr_has FILE001 schema/empty/broken.dsl
