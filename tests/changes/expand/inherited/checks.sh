before_contract() {
    sql_is "SELECT name FROM places ORDER BY id" $'hill\nport'
    try "INSERT INTO towns (name) VALUES ('spa') RETURNING title" spa
}
