# Rules that refer to each other, rows that the caller cannot see, and handing a row over.
# shellcheck source=tests/harness/callers.sh
source tests/lib.sh

source "$TEST_ROOT/tests/harness/callers.sh"
ddl <<'DSL'
Account[s]:
- identified by uuid
Thread[s]:
- has is open as boolean
- belongs to Account
- has many Replies
Repl[y|ies]:
- belongs to Thread
- belongs to Account
View All Thread[s]:
- query: `SELECT id FROM threads`
DSL
rules auth <<'DSL'
Rules for Threads:
- users can read own Threads
- anyone can read Threads where Thread has Replies
- users can edit own Threads
- users can edit Threads where is open is true
- users can delete own Threads where Thread has no Replies
Rules for Replies:
- users can read own Replies where Thread is open is true
- anyone can create Replies
Rules for All Threads:
- anyone can read All Threads
Database enforcement:
- application role: nobody_made_this
- user model: Account
DSL
run framework migrate generate
stderr_has RULE002 "allows nothing"
exits 3 framework migrate up
stderr_has nobody_made_this "CREATE ROLE"
run framework migrate verify
rm -r migrations
edit schema/auth.dsl $'- application role: nobody_made_this\n' ""
enforce
migrate

ann=00000000-0000-4000-8000-00000000000a bob=00000000-0000-4000-8000-00000000000b
sql "INSERT INTO accounts VALUES ('$ann'), ('$bob');
    INSERT INTO threads VALUES (1, true, '$ann'), (2, false, '$ann'), (3, false, '$ann');
    INSERT INTO replies (thread_id, account_id) VALUES (1, '$bob'), (2, '$bob')"
matrix - $ann $bob <<CASES
SELECT id FROM threads ORDER BY 1 => 1 2,1 2 3,1 2
SELECT id FROM replies => ,,1
DELETE FROM threads RETURNING id => ,3,
UPDATE threads SET account_id = '$bob' WHERE id = 2 RETURNING id => ,denied,
UPDATE threads SET account_id = '$bob', is_open = true WHERE id = 2 RETURNING id => ,denied,
INSERT INTO replies (thread_id) VALUES (3) RETURNING id => denied,denied,denied
SELECT id FROM all_threads => denied,denied,denied
SELECT framework_private.caller() => denied,denied,denied
CASES

# After a SET LOCAL has ended, the caller is nobody.
same "$(sql <<<"BEGIN; SET LOCAL request.jwt.claims = '{\"sub\": \"$ann\"}'; COMMIT; SET ROLE $TEST_NAME; SELECT count(*) FROM threads")" 2
undo --force
