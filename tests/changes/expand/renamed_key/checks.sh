before_contract() {
    try "INSERT INTO items (code) VALUES (1) ON CONFLICT (code) DO NOTHING RETURNING serial" ""
    try "INSERT INTO items (code) VALUES (50) RETURNING serial" 50
    try "INSERT INTO items DEFAULT VALUES RETURNING code = serial" t
    sql_fails "foreign key" "UPDATE items SET code = 9"
    sql_fails "was given another value" "INSERT INTO items (code, serial) VALUES (60, 61)"
}
