# An online fill fires no trigger unless it is told to, also for an owner who is no superuser.
source tests/lib.sh

owner=${TEST_NAME}_owner
sql "CREATE ROLE $owner LOGIN; GRANT ALL ON SCHEMA public TO $owner"
superuser_url=$DATABASE_URL
DATABASE_URL=$(server_url "$TEST_SERVER" "$(sql 'SELECT current_database()')" "$owner")

ddl $'Recipe[s]:\n- has serves as number\n- has edits as number'
migrate
sql "CREATE FUNCTION count_edit() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.edits := NEW.edits + 1; RETURN NEW; END';
    CREATE TRIGGER counter BEFORE UPDATE ON recipes FOR EACH ROW EXECUTE FUNCTION count_edit();
    INSERT INTO recipes VALUES (1, NULL, 0)"
change "serves as number" "serves as number and required, filled with 2"
run framework migrate generate --online

# was_filled EDITS: checks the row and the trigger, and goes back to before the fill.
was_filled() {
    sql_is "SELECT serves, edits, tgenabled FROM recipes, pg_trigger WHERE tgname = 'counter'" "2|$1|O"
    run framework migrate rollback --to 1
    sql "TRUNCATE recipes; INSERT INTO recipes VALUES (1, NULL, 0)"
}

exits 3 env PGOPTIONS="-c framework.fill_triggers=never" framework migrate up
stderr_has "framework.fill_triggers is fire or disable"
sql_is "TABLE recipes" "1||0"

run framework migrate up
was_filled 0
run env PGOPTIONS="-c framework.fill_triggers=fire" framework migrate up
was_filled 1
run env PGOPTIONS="-c framework.fill_triggers=disable" framework migrate up
was_filled 0
run framework migrate up --database "$superuser_url"
was_filled 0

# session_replication_role does not hold back a trigger that is always enabled.
sql "ALTER TABLE recipes ENABLE ALWAYS TRIGGER counter"
run framework migrate up --database "$superuser_url"
sql_is "SELECT serves, edits, tgenabled FROM recipes, pg_trigger WHERE tgname = 'counter'" "2|0|A"
