# Enforced rules hold under the old names as under the new, and for what the edit removes, with
# policies and with restricted views. The audit records no excluded value.
source tests/lib.sh
# shellcheck source=tests/harness/expand.sh
source "$TEST_ROOT/tests/harness/expand.sh"

expand_database
sql "ALTER DEFAULT PRIVILEGES REVOKE ALL ON TABLES FROM $APP_ROLE"
USER_CLAIMS='{"sub": "1", "roles": []}'
ADMIN_CLAIMS='{"sub": "2", "roles": ["admin"]}'

# project PAY HAS_OLD_PARTS VIEWS
project() {
    ddl <<EOF
User[s]:
Staff[s]:
- has $1 as number, default 10${4-}
- has ${1}_code as text${4:+, renamed from salary_code}
- belongs to User
EOF
    rules auth <<EOF
Roles:
- admin

Database enforcement:
- application role: $APP_ROLE
- restricted views: $3

Rules for Staffs:
- users can create, read and edit own Staffs
- admins can read and edit any Staff

Field Rules for Staffs:
- only admins can set $1
- only admins can edit $1
EOF
    rules log $'Audit for Staffs:\n- enforced in database\n\nExclude from logs:\n- '"${1}_code"
    if [[ $3 == true ]]; then echo "- only admins can read $1" >>schema/auth.dsl; fi
    if [[ $2 == true ]]; then
        append $'- has grade as text and required\nMemo[s]:\n- has body as text\n- belongs to User'
        echo "- grade" >>schema/log.dsl
        printf '%s\n' "- only admins can edit grade" "" "Rules for Memos:" \
            "- users can create and read own Memos" >>schema/auth.dsl
    fi
}

check() {
    local staffs=${1}staffs\" memos=${1}memos\" hidden=$2
    CLAIMS=$USER_CLAIMS
    app "INSERT INTO $staffs (user_id, grade, salary_code) VALUES (1, 'grade-a', 'code-a') RETURNING salary, pay, pay_code" "$hidden|$hidden|code-a"
    app "INSERT INTO $staffs (user_id, pay_code) VALUES (1, 'code-b') RETURNING salary_code" code-b
    app "UPDATE $staffs SET salary_code = 'code-c' WHERE id = 1 RETURNING pay_code" code-c
    for statement in "UPDATE $staffs SET salary = 99" "UPDATE $staffs SET pay = 99" \
        "INSERT INTO $staffs (user_id, salary) VALUES (1, 99)" "INSERT INTO $staffs (user_id, salary) VALUES (1, NULL)" \
        "UPDATE $staffs SET grade = 'grade-b'"; do
        app_fails "no rule allows this caller" "$statement"
    done
    app_fails "null value" "INSERT INTO $staffs (user_id, grade) VALUES (1, NULL)"
    app "INSERT INTO $memos (user_id, body) VALUES (1, 'mine')"
    app "SELECT body FROM $memos" mine
    CLAIMS=$ADMIN_CLAIMS
    app "UPDATE $staffs SET salary = 20, grade = 'grade-c' WHERE id = 1 RETURNING pay, grade" "20|grade-c"
    app "SELECT count(*) FROM $memos" 0
    sql_is "SELECT count(*) FILTER (WHERE log::text ~ 'code-|grade-'), count(*) FILTER (WHERE new_values ? 'pay') > 0
        FROM framework_private.audit_log AS log" "0|t"
}

for has_views in false true; do
    project salary true "$has_views"
    run framework migrate generate
    run framework migrate up
    sql "INSERT INTO users VALUES (1), (2); INSERT INTO staffs (user_id, grade) VALUES (1, 'grade-0')"
    project pay false "$has_views" ", renamed from salary"
    expand --allow-destructive
    if [[ $has_views == true ]]; then check '"V' ""; else check '"' 10; fi
    go_back
    sql_is "SELECT salary, salary_code, grade FROM staffs WHERE id = 1" "20|code-c|grade-c"
    contract_and_back --force
    finish
    run framework migrate rollback --to 0 --force
    rm -r migrations
done
