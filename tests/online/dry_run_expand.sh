# Lint, drift and a dry run between the steps of --expand, beside code that uses the old names.
source tests/lib.sh
scratch=$(new_database scratch)

ddl <<'DSL'
Member[s]:
- has email as unique text and required
- has age as number
- has fax as text
Post[s]:
- has title as text
DSL
migrate
sql "INSERT INTO members (email, age, fax) VALUES ('a', 1, '1'), ('b', 2, NULL); INSERT INTO posts (title) VALUES ('x');
    CREATE FUNCTION titles() RETURNS bigint LANGUAGE plpgsql AS 'BEGIN RETURN (SELECT count(title) FROM posts); END'"
ddl <<'DSL'
Member[s]:
- has mail as unique text and required, renamed from email
- has age as big number
Article[s]:
- renamed from Post[s]
- has heading as text, renamed from title
DSL
run framework migrate generate names --expand --allow-destructive

# Only the values of fax are lost, and nothing breaks.
exits 2 framework migrate lint --json
json_is '[.findings[], .unchecked[] | .message]' '["dropping members.fax loses its values"]'
for way in --no-rehearsal "--scratch=$scratch"; do
    run framework migrate dry-run --json "$way"
    json_is '[.diagnostics[].message, .migrations[].statements[].counts[], .migrations[].blockedTables[]]' "[]"
    json_is '.held != null' true
done

run framework migrate up
sql "DROP FUNCTION titles"
run framework migrate drift --strict
stdout_has "under way"
for way in --no-rehearsal "--scratch=$scratch"; do
    run framework migrate dry-run --contract --json "$way"
    json_is '[.diagnostics[].message, .migrations[].statements[].counts[].message]' \
        '["1 row would lose data: members.fax is dropped"]'
    run framework migrate rollback --dry-run --to 1 --json "$way"
    json_is '[.diagnostics[].message, .migrations[].statements[].counts[], .migrations[].blockedTables[]]' "[]"
done
run framework migrate verify --scratch "$scratch"
