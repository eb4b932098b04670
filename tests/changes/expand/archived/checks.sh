before_contract() {
    sql_is "SELECT cost FROM prices JOIN notes ON item_id = prices.id" 5
    try "INSERT INTO items (name) VALUES ('new') RETURNING cost" 0
}
