# At no step does a shadow column get past an enforced rule, or make a caller's statement fail.
# shellcheck source=tests/harness/callers.sh
source tests/lib.sh

source "$TEST_ROOT/tests/harness/callers.sh"
ddl <<'END'
User[s]:
Page[s]:
- has title as text
- has rank as number
- has pin as long text
- belongs to User
END
rules auth <<'END'
Rules for Pages:
- users can create, read and edit own Pages
Field Rules for Pages:
- users cannot set and edit rank
- users cannot set and edit pin
END
rules log $'Audit for Pages:\n- enforced in database\nExclude from logs:\n- pin fields'
enforce
migrate
sql "INSERT INTO users VALUES (1), (2); INSERT INTO pages (title, rank, pin, user_id) VALUES ('a', 1, '1234', 1)"

check_rules() {
    matrix 1 2 <<'END'
UPDATE @pages SET title = 'b' RETURNING title, rank => b|1,
UPDATE @pages SET rank = 2 RETURNING rank => denied,
INSERT INTO @pages (title, user_id) VALUES ('c', 1) RETURNING title => c,denied
END
}

# The application writes to the shadows, and the owner to the field that the audit leaves out.
write_shadows() {
    sql "SET ROLE $TEST_NAME; SET request.jwt.claims = '{\"sub\": \"1\"}';
        UPDATE pages SET \"_shadow:rank\" = 9, \"_shadow:pin\" = '666'; RESET ROLE"
    sql_is 'SELECT "_shadow:rank", "_shadow:pin" FROM pages' "1|1234"
    sql "UPDATE pages SET pin = '4321'; UPDATE pages SET pin = '1234'"
}

change "User[s]:" $'User[s]:\n- identified by big number'
change "rank as number" "rank as big number"
change "pin as long text" 'pin as number, converted by `pin::int`, converted back by `pin::text`'
run framework migrate generate retype --online --allow-destructive
for move in "up --to "{2..5} "rollback --to 4" "up --to 6" "rollback --to 5"; do
    read -ra words <<<"$move"
    run framework migrate "${words[@]}"
    check_rules
    run framework migrate drift
    [[ $move == *[26] ]] || write_shadows
done
run framework migrate up
run framework migrate drift
sql_is "SELECT rank, pin FROM pages" "1|1234"
sql_is "SELECT count(*) > 5, count(*) FILTER (WHERE concat(old_values, new_values) ~ '1234|4321|666|shadow')
    FROM framework_private.audit_log" "t|0"

printf -- '- restricted views: true\nField Rules for Pages:\n- users cannot read pin\n' >>schema/auth.dsl
migrate --allow-destructive
VIEW_PREFIX=V
change "Page[s]:" $'Page[s]:\n- identified by big number'
change 'pin as number, converted by `pin::int`, converted back by `pin::text`' "pin as big number"
run framework migrate generate wider --online
for step in 8 10 11 12; do
    run framework migrate up --to "$step"
    check_rules
    matrix 1 <<<"SELECT to_jsonb(p) ->> 'pin' IS NULL AND to_jsonb(p)::text !~ '1234' FROM @pages p => t"
done
same_as_fresh
