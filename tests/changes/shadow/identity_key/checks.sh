after_up() {
    sql_is "SELECT last_value FROM folders_id_seq" 25
    sql_is "SELECT attname FROM pg_attribute WHERE attrelid = 'folders_pkey'::regclass" id
}

after_down() {
    sql_is "SELECT last_value FROM folders_id_seq" 25
}
