# shellcheck shell=bash
after_up() {
    try "UPDATE cheap SET price = 6; SELECT note FROM logs" "6"
}

after_down() {
    try "UPDATE cheap SET price = 6; SELECT note FROM logs" "6"
}
