# shellcheck shell=bash
after_up() {
    try "UPDATE products SET cost = 6; SELECT note FROM events" "up;"
}

after_down() {
    try "UPDATE items SET price = 6; SELECT note FROM logs" "up;"
}
