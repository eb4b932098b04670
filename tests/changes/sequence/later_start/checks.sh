at_end() {
    sql_is "SELECT nextval('fresh'), nextval('used'), nextval('behind')" "100|2|100"
}
