before_contract() {
    try "SET ROLE changes_app; UPDATE items SET cost = 6 RETURNING edits" 1
    sql_fails "permission denied" "SET ROLE changes_app; SELECT cost FROM items"
}
