after_up() {
    try "INSERT INTO users (id) VALUES (9) RETURNING id" 9
}
