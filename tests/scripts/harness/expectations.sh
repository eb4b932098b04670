# Every other script rests on these helpers failing when they should.
source tests/lib.sh

# inner LINES: runs them as a test script of their own.
inner() {
    env -C "$TEST_ROOT" bash -c "source tests/lib.sh; $1"
}

run inner '
    exits 3 bash -c "echo \"{\\\"a\\\": [1, 2]}\"; echo oh >&2; exit 3"
    json_is .a "[1,2]"
    stdout_has "1, 2"
    stderr_is oh
    sql_is "SELECT 1, NULL" "1|"
    spawn sleeper sh -c "echo ready; exec sleep 100"
    wait_until has_printed sleeper ready
    signal sleeper INT
    await sleeper 130'

for lines in 'run false' 'exits 1 true' 'false | true' 'run echo a; stdout_has a b' \
    'run echo a; stdout_lacks a' 'run echo ab; stdout_is a' 'sql_is "SELEC" ""' \
    'run echo 1; json_is . 2' '(same a b) || true'; do
    exits 1 inner "$lines; true"
    stderr_has FAILED
done

exits 1 inner 'TRANSCRIPT=1; run sh -c "echo a.c:1:1: runtime error: overflow >&2"'
stdout_has "a sanitizer reported"
exits 1 inner 'echo leak >"$TEST_FOLDER/reports/report.1"'
