# shellcheck shell=bash
after_up() {
    try "PRAGMA recursive_triggers = ON; UPDATE memos SET body = 'x'; SELECT created_at, updated_at > '2021' FROM memos" "2020-01-01|1"
}

after_down() {
    try "PRAGMA recursive_triggers = ON; UPDATE notes SET body = 'x'; SELECT created_at, updated_at > '2021' FROM notes" "2020-01-01|1"
}
