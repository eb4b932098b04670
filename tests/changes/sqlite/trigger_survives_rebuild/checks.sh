# shellcheck shell=bash
after_up() {
    try "UPDATE items SET price = 6; SELECT note FROM logs LIMIT 1" "up;"
}

after_down() {
    try "UPDATE items SET price = 6; SELECT note FROM logs LIMIT 1" "up;"
}
