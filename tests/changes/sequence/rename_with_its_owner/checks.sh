after_up() {
    sql_is "SELECT last_value, is_called FROM desk.serial_number" "1000|t"
}
