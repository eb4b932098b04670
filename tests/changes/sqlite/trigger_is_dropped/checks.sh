# shellcheck shell=bash
after_up() {
    try "UPDATE items SET price = 6; SELECT note FROM logs" ""
}

after_down() {
    try "UPDATE items SET price = 6; SELECT note FROM logs" "up;"
}
