after_up() {
    try "UPDATE items SET cost = 6, updated_at = 'epoch' RETURNING updated_at = now(), created_at < now()" "t|t"
}
