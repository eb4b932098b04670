at_end() {
    sql_is "INSERT INTO tickets DEFAULT VALUES RETURNING id" 3
}
