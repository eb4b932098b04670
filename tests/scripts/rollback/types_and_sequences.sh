# A rollback drops an attribute or a sequence only while nothing is stored in it.
source tests/lib.sh

write_migration 001_people "
    CREATE TYPE address AS (street text);
    CREATE DOMAIN checked AS address;
    CREATE TYPE route AS (stops checked[]);
    CREATE TABLE people (home address, commute route, id serial);" "SELECT 1;"
write_migration 002_zip "ALTER TYPE address ADD ATTRIBUTE zip text; CREATE SEQUENCE tickets;" "
    ALTER TYPE address RENAME TO place;
    ALTER TYPE place RENAME ATTRIBUTE zip TO code;
    ALTER TYPE place DROP ATTRIBUTE code;
    ALTER TYPE place RENAME TO address;
    ALTER SEQUENCE tickets RENAME TO going;
    DROP SEQUENCE going;"
run framework migrate up
sql "INSERT INTO people (home) VALUES (ROW('High Street', NULL)); UPDATE people SET commute = ROW(ARRAY[home::checked])"
run framework migrate rollback
sql_is "SELECT home FROM people" '("High Street")'

run framework migrate up
sql "UPDATE people SET home.zip = '123'"
exits 2 framework migrate rollback
stderr_has MIG024 "an attribute of the type address in people.home (1 row)"

sql "UPDATE people SET commute = ROW(ARRAY[home::checked]), home = NULL"
exits 2 framework migrate rollback
stderr_has "in people.commute (1 row)"
stderr_lacks people.home tickets

sql "UPDATE people SET commute = NULL; SELECT nextval('tickets')"
exits 2 framework migrate rollback --dry-run
exits 2 framework migrate rollback
stderr_has "would drop the sequence tickets"
run framework migrate rollback --force

# A sequence may go once another has its position. A column's own is found again from its values.
write_migration 002_zip "CREATE SEQUENCE tickets; SELECT nextval('tickets');" "
    SELECT setval('people_id_seq', last_value) FROM tickets; DROP SEQUENCE tickets;"
run framework migrate up
run framework migrate rollback
write_migration 002_zip "SELECT 1;" "ALTER TABLE people ALTER id DROP DEFAULT; DROP SEQUENCE people_id_seq;"
run framework migrate up
run framework migrate rollback
