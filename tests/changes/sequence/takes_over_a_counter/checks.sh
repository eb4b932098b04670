after_up() {
    sql_is "SELECT last_value, is_called FROM code" "40|t"
}

after_down() {
    sql_is "SELECT last_value, is_called FROM tickets_code_seq" "40|t"
}
