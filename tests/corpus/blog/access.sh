# The blog's access rules for each caller, action and row.
source tests/lib.sh
# shellcheck source=tests/harness/callers.sh
source "$TEST_ROOT/tests/harness/callers.sh"

cp -r "$TEST_CORPUS" schema
chmod -R u+w schema
enforce
migrate
sql "INSERT INTO users (email, username, password) SELECT n, n, n FROM generate_series(1, 4) AS n;
    INSERT INTO categories (name, slug) VALUES ('used', 'a'), ('empty', 'b');
    INSERT INTO posts (title, slug, content, published, user_id, category_id)
        VALUES ('', 'a', '', true, 1, 1), ('', 'b', '', false, 1, 1), ('', 'c', '', true, 3, 1), ('', 'd', '', false, 1, 1);
    INSERT INTO tags (name, slug) VALUES ('used', 'a'), ('free', 'b'); INSERT INTO posts_tags VALUES (2, 1);
    INSERT INTO comments (content, is_approved, user_id, post_id, created_at) VALUES ('', true, 2, 1, now()),
        ('', false, 2, 2, now()), ('', true, 2, 1, now() - interval '1 hour'), ('', true, 1, 2, now())"

check() {
    matrix - 1 2 3:author 4:admin <<'CASES'
SELECT id FROM @posts ORDER BY 1 => 1 3,1 2 3 4,1 3,1 3,1 2 3 4
SELECT id FROM @comments ORDER BY 1 => 1 3,1 3,1 3,1 3,1 2 3 4
SELECT id FROM @users ORDER BY 1 => ,1,2,3,1 2 3 4
SELECT count(*) FROM @categories, @tags => 4,4,4,4,4
INSERT INTO @posts (title, slug, content) VALUES ('', 'n', ''); SELECT 1 => denied,1,1,1,1
WITH done AS (UPDATE @posts SET title = 'x' RETURNING id) TABLE done ORDER BY 1 => ,2 4,,3,1 2 3 4
UPDATE @posts SET published = true WHERE id = 2 RETURNING id => ,2,,,2
UPDATE @posts SET user_id = 2 WHERE id = 2 RETURNING id => ,denied,,,2
UPDATE @posts SET view_count = 9 WHERE id = 2 RETURNING id => ,denied,,,denied
DELETE FROM @posts WHERE id = 4 RETURNING id => ,4,,,4
DELETE FROM @posts WHERE id = 3 RETURNING id => ,,,3,3
WITH done AS (UPDATE @comments SET content = 'x' WHERE id IN (1, 3) RETURNING id) TABLE done ORDER BY 1 => ,,1,,1 3
DELETE FROM @comments WHERE id = 3 RETURNING id => ,,3,,3
INSERT INTO @categories (name, slug) VALUES ('n', 'n'); SELECT 1 => denied,denied,denied,denied,1
DELETE FROM @categories RETURNING id => ,,,,2
DELETE FROM @tags RETURNING id => ,,,,2
INSERT INTO @users (email, username, password) VALUES ('n', 'n', 'n'); SELECT 1 => 1,1,1,1,1
UPDATE @users SET bio = 'x' WHERE id = 2 RETURNING id => ,,2,,2
UPDATE @users SET role = 'admin' WHERE id = 2 RETURNING id => ,,denied,,2
CASES
    # Post 2 has only comments that its owner cannot read.
    matrix 1 <<<"DELETE FROM @posts WHERE id = 2; SELECT count(*) FROM @posts WHERE id = 2 => 1"
}
check
edit schema/auth.dsl "- application role" $'- restricted views: true\n- application role'
migrate
VIEW_PREFIX=V
check
