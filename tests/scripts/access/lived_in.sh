# An owner who is no superuser manages access beside default privileges that it does not declare.
source tests/lib.sh
# shellcheck source=tests/harness/lived_in.sh
source "$TEST_ROOT/tests/harness/lived_in.sh"

lived_in_database
write framework.json '{"ignore": ["housekeeping.*"]}'
ddl $'Include:\n- "access.sql"\nEntr[y|ies]:\n- has amount as number\nDraft[s]:'
write schema/access.sql "GRANT SELECT ON entries TO $APP_ROLE;"
migrate
sql "INSERT INTO entries (amount) VALUES (1), (-1)"
dump=$(full_dump)

change "has amount as number" $'has amount as number\n- row security forced'
cat >>schema/access.sql <<END
CREATE POLICY positive ON entries TO $APP_ROLE, CURRENT_USER USING (amount > 0 OR id IN (SELECT id FROM drafts));
GRANT TRUNCATE ON drafts TO $APP_ROLE;
-- These two name the owner, which nobody can know offline.
GRANT SELECT, INSERT ON drafts TO $OWNER_ROLE;
REVOKE DELETE ON entries FROM $OWNER_ROLE;
ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO $OWNER_ROLE;
END
migrate
same "$(sql_on "$APP_URL" "SELECT amount FROM entries")" 1
sql_fails "permission denied" "DELETE FROM entries"
run framework migrate rollback
same "$(full_dump)" "$dump"
run framework migrate up

change "has amount as number" "has amount as big number"
migrate
sql_is "SELECT count(*) FROM entries" 1
same "$(sql_on "$TEST_OWN_URL" "SELECT count(*) FROM entries")" 2

# There, introspect calls the owner CURRENT_USER.
run framework introspect --overwrite
file_has schema/sql/access.sql "REVOKE DELETE ON entries FROM CURRENT_USER;" "ALTER DEFAULT PRIVILEGES GRANT USAGE ON SCHEMAS TO $APP_ROLE;"
file_lacks schema/sql/access.sql "ALTER TABLE entries OWNER"
