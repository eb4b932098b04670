# Directories and tables that were made from the format alone are adopted as they are.
source tests/lib.sh

write_migration 001_first "CREATE TABLE posts (id int);" "DROP TABLE posts;"
write migrations/001_first/auth.json '{"version": 1, "modified": [], "removed": [], "added": [
    {"model": "Post", "subject": {"type": "role", "role": "editor"}, "action": "read", "ownership": "any", "conditions": []}]}'
write migrations/001_first/validation.json '{"version": 1, "added": {"Post": {"id": [{"type": "length", "min": 2}]}}}'
write_migration 002_second "ALTER TABLE posts ADD body text;" "ALTER TABLE posts DROP body;"
write migrations/002_second/api.json '{"version": 1, "cors": {"changed": false}, "pagination": {"added": {"Post": {"maxLimit": 9}}}}'
sql <<'SQL'
CREATE TABLE posts (id int);
CREATE TABLE _migrations (id varchar(255) PRIMARY KEY, applied_at timestamptz NOT NULL DEFAULT now(),
    duration_ms int, success boolean NOT NULL, error text);
INSERT INTO _migrations VALUES ('001_first', '2024-05-06 07:08:09Z', 12, true, NULL), ('002_second', now(), 1, false, 'broke');
SQL
run framework migrate status
stdout_has "001_first     Applied: 2024-05-06 07:08:09 (12ms)" Pending
run framework migrate up
stderr_has "Adopted 001_first"
run framework config show
stdout_has editor "maxLimit 9"
run framework migrate rollback --to 0
sql_is "SELECT count(*) FROM _migrations_config" 0

sql "UPDATE _migrations_history SET format_version = 2"
exits 3 framework migrate status
stderr_has MIG011 "version 2"
