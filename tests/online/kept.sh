# What an online change drops or archives stays, guarded as before, until all else has been validated.
source tests/lib.sh
# shellcheck source=tests/harness/online.sh
source "$TEST_ROOT/tests/harness/online.sh"

role=${TEST_NAME}_app
sql "CREATE ROLE $role"
ddl <<'DSL'
Enum Mood:
- glad
- sad
User[s]:
- has name as unique text and required
- has rank as number
- has mood as Mood, default glad
- has gone as number, auto increment
Note[s]:
- belongs to User
- has body as text and indexed
DSL
rules auth <<DSL
Roles:
- admin
Rules for Users:
- anyone can read and edit Users
Rules for Notes:
- users can read own Notes
Field rules for Users:
- only admin can edit rank
Database enforcement:
- application role: $role
DSL
migrate
sql "INSERT INTO users (name, rank) VALUES ('Ada Stone', 1), ('Mononym', 2); INSERT INTO notes (user_id, body) VALUES (1, 'secret')"
watch_scans

ddl <<'DSL'
Enum Mood:
- glad
- sad
User[s]:
- has surname as text and required and indexed, filled with `nullif(split_part(name, ' ', 2), '')`
Materialized view Surname[s]:
- query: `SELECT surname FROM users`
DSL
rules auth <<DSL
Roles:
- admin
Rules for Users:
- anyone can read and edit Users
Database enforcement:
- application role: $role
DSL
for flag in --archive --allow-destructive; do
    cp -r migrations before
    plan "x fill validate build_indexes attach materialize drop" "$flag"
    exits 3 framework migrate up
    sql_is "SELECT name, mood, body FROM users LEFT JOIN notes ON user_id = users.id ORDER BY 1" $'Ada Stone|glad|secret\nMononym|glad|'
    sql_is "SET ROLE $role; SELECT count(*) FROM notes" 0
    sql_fails "permission denied" "SET ROLE $role; UPDATE users SET rank = 9 WHERE id = 1"
    sql "INSERT INTO users (surname) VALUES ('Newcomer'); UPDATE users SET name = 'Mono Nym' WHERE id = 2"
    watched up
    is_finished
    sql_is "SELECT * FROM surnames ORDER BY 1" $'Newcomer\nNym\nStone'
    go_back
    sql "DELETE FROM users WHERE id > 2; UPDATE users SET name = 'Mononym' WHERE id = 2"
    rm -r migrations
    mv before migrations
done

# What data.sql has copied takes no more writes, which would be lost.
sql "UPDATE users SET name = 'Some Body' || id"
plan "x fill validate build_indexes attach materialize drop" --allow-destructive --data
watched up --steps 1
sql_fails "takes no more writes" "UPDATE users SET name = 'Other'"
sql_fails "takes no more writes" "INSERT INTO notes (user_id) VALUES (1)"
sql "INSERT INTO users (surname) VALUES ('Newcomer')"
watched up
is_finished
go_back
