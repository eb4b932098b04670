names="SELECT string_agg(conname, ' ' ORDER BY conname) FROM pg_constraint WHERE contype = 'n' AND conrelid ="

after_up() {
    sql_is "$names 'members'::regclass" "has_mail members_id_not_null members_title_not_null"
}

after_down() {
    sql_is "$names 'users'::regclass" "has_mail users_id_not_null users_name_not_null"
}
