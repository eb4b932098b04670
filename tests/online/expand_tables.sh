# A renamed or moved table, its junction and a renamed view go on working under their old names,
# with the same grants and row security.
source tests/lib.sh
# shellcheck source=tests/harness/expand.sh
source "$TEST_ROOT/tests/harness/expand.sh"

expand_database
ddl <<'EOF'
Post[s]:
- has title as text and unique, default "untitled"
- has many Tags
Tag[s]:
- has name as text
- has secret as text
- has many Posts
Invoice[s]:
- stored in schema billing
- has total as number
View Headline[s]:
- query: `SELECT id, title FROM posts`
EOF
run framework migrate generate
run framework migrate up
sql <<EOF
INSERT INTO posts (title) VALUES ('open'), ('hidden');
INSERT INTO tags (name, secret) VALUES ('red', 's');
GRANT USAGE ON SCHEMA billing TO $APP_ROLE;
REVOKE UPDATE ON billing.invoices FROM $APP_ROLE;
GRANT USAGE ON ALL SEQUENCES IN SCHEMA billing TO $APP_ROLE;
REVOKE ALL ON tags FROM $APP_ROLE;
GRANT SELECT (id, name), UPDATE (name) ON tags TO $APP_ROLE;
REVOKE DELETE ON posts FROM $APP_ROLE;
EOF
if (($(server_version) >= 15)); then
    sql "ALTER TABLE posts ENABLE ROW LEVEL SECURITY; CREATE POLICY shown ON posts USING (title <> 'hidden')"
else
    sql "DELETE FROM posts WHERE title = 'hidden'"
fi

ddl <<'EOF'
Article[s]:
- renamed from Post
- has heading as text and unique, renamed from title, default "untitled"
- has title length as number
- has many Labels
Label[s]:
- renamed from Tag
- has caption as text, renamed from name
- has secret as text
- has many Articles
Invoice[s]:
- has total as number
View Banner[s]:
- renamed from Headline
- query: `SELECT id, heading FROM articles`
EOF
expand
app "SELECT * FROM posts" "1|open"
app "INSERT INTO posts DEFAULT VALUES RETURNING *" "3|untitled"
app "UPDATE posts SET title = 'x' WHERE id = 3; UPDATE posts SET title = DEFAULT WHERE id = 3 RETURNING title" untitled
app "INSERT INTO posts (id) VALUES (3) ON CONFLICT (id) DO UPDATE SET title = DEFAULT RETURNING title" untitled
app "INSERT INTO posts (title) VALUES ('open') ON CONFLICT (title) DO UPDATE SET title = 'again' RETURNING id" 1
app "SELECT heading FROM articles ORDER BY id" $'again\nuntitled'
app "INSERT INTO posts_tags (post_id, tag_id) VALUES (1, 1)"
app "SELECT article_id, label_id FROM articles_labels" "1|1"
app "SELECT title FROM headlines WHERE id = 1" again
app "INSERT INTO billing.invoices (total) VALUES (5) RETURNING id" 1
app "SELECT total FROM public.invoices" 5

# The views have their tables' grants, and none from the default privileges.
app_fails "permission denied" "DELETE FROM posts"
app_fails "permission denied" "UPDATE billing.invoices SET total = 0"
app "UPDATE tags SET name = 'blue' WHERE id = 1 RETURNING name" blue
app_fails "permission denied" "SELECT secret FROM tags"
app_fails "permission denied" "UPDATE tags SET secret = ''"
if (($(server_version) >= 15)); then
    app_fails "row-level security" "UPDATE posts SET title = 'hidden' WHERE id = 3"
fi

if (($(server_version) >= 15)); then
    sql "ALTER VIEW posts RESET (security_invoker)"
    exits 2 framework migrate drift
    stdout_has "take security_invoker from view posts"
    sql "ALTER VIEW posts SET (security_invoker = on)"
    run framework migrate drift
fi

go_back
app "SELECT title FROM posts ORDER BY id" $'again\nuntitled'

# No view can keep both row security and grants on single columns.
sql "ALTER TABLE tags ENABLE ROW LEVEL SECURITY"
exits 3 framework migrate up
stderr_has "could keep the row security of"
sql "ALTER TABLE tags DISABLE ROW LEVEL SECURITY"

contract_and_back
app "SELECT name FROM tags" blue
finish
app_fails "does not exist" "SELECT FROM posts"
