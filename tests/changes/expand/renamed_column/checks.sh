before_contract() {
    try "UPDATE items SET cost = 6 RETURNING price" 6
    try "UPDATE items SET price = 7 RETURNING cost" 7
}
