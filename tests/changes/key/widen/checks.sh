after_up() {
    try "SELECT setval('accounts_id_seq', 5000000000); INSERT INTO accounts DEFAULT VALUES;
        INSERT INTO entries (account_id) VALUES (5000000001); INSERT INTO tags VALUES (1);
        INSERT INTO accounts_tags (account_id, tag_id) VALUES (5000000001, 1)" 5000000000
    sql_is "SELECT setval('accounts_id_seq', 1)" 1
}
