after_up() {
    sql_is "SELECT last_value FROM events_id_seq" 2
}
