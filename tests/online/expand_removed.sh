# What an edit removes stays for the old application, and does not hinder the new one.
source tests/lib.sh
# shellcheck source=tests/harness/expand.sh
source "$TEST_ROOT/tests/harness/expand.sh"

expand_database
# The grants below make PUBLIC a managed role, which before PostgreSQL 15 is expected to have this.
if (($(server_version) < 15)); then sql_on "$TEST_OWN_URL" "GRANT CREATE ON SCHEMA public TO PUBLIC"; fi
ddl <<'EOF'
Include:
- "grants.sql"
View Range[s]:
- query: `SELECT id, low, high FROM posts`
User[s]:
Coupon[s]:
- belongs to User
Post[s]:
- belongs to User, on delete cascade
- has low as number
- has high as number
- check ordered: `low < high`
- check positive: `low > 0`
EOF
write schema/grants.sql "GRANT SELECT (id, low, high) ON ranges TO PUBLIC;"
run framework migrate generate
run framework migrate up
sql "INSERT INTO users VALUES (1), (2); INSERT INTO coupons (user_id) VALUES (1);
    INSERT INTO posts (user_id, low, high) VALUES (2, 1, 2)"
ddl <<'EOF'
Include:
- "grants.sql"
View Span[s]:
- renamed from Range
- query: `SELECT id, high FROM posts`
User[s]:
Post[s]:
- has high as number
EOF
write schema/grants.sql "GRANT SELECT (id, high) ON spans TO PUBLIC;"
expand --allow-destructive
sql_is "SELECT has_column_privilege('public', name, 'low', 'SELECT') FROM unnest('{ranges,spans}'::text[]) AS name" $'t\nt'
app "DELETE FROM users; UPDATE posts SET high = 0"
app "SELECT user_id, low FROM posts UNION ALL SELECT user_id, NULL FROM coupons" $'2|1\n1|'
app_fails positive "UPDATE posts SET low = 0"

# A rollback needs rows that fit the old rules again.
exits 2 framework migrate rollback --to 1
stderr_has "would stop halfway"
app "INSERT INTO users VALUES (1), (2); UPDATE posts SET high = 2"
run framework migrate rollback --to 1
run framework migrate drift
run framework migrate up
finish
