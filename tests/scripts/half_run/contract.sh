# A contract runs when it is asked for, or where no application can be using the database.
source tests/lib.sh

write_migration 001_t "CREATE TABLE t (a int, b int, c int);" "DROP TABLE t;"
run framework migrate up
write_migration 002_expand "ALTER TABLE t ADD d int;" "ALTER TABLE t DROP d;"
write_migration 003_contract "ALTER TABLE t DROP a;" "ALTER TABLE t ADD a int;"
manifest_add 003_contract '"contract": true'

refused 3 MIG036 framework migrate up --to 3
run framework migrate up --steps 2
stdout_has "Applied 002_expand" "Held back 003_contract" "migrate up --contract"
run framework migrate up --json
json_is '[.held, .current, .applied]' '["003_contract","002_expand",[]]'
state_is 003_contract held
stderr_lacks MIG

# What arrives behind it can be neither applied nor left out in silence.
write_migration 004_expand "ALTER TABLE t ADD e int;" "ALTER TABLE t DROP e;"
write_migration 005_contract "ALTER TABLE t DROP b;" "ALTER TABLE t ADD b int;"
manifest_add 005_contract '"contract": true'
refused 3 MIG036 framework migrate up
stderr_has "004_expand cannot be applied" 003_contract
run framework migrate up --contract --json
json_is '[.held, .applied[].id]' '["005_contract","003_contract","004_expand"]'
sql_is "SELECT count(b) FROM t" 0
run framework migrate up --contract
state_is 005_contract applied

for url in "$(new_database fresh)" sqlite:fresh.db; do
    [[ $url != sqlite:* ]] || cp -r migrations/[0-9]* "$(mkdir migrations/sqlite && echo migrations/sqlite)"
    run framework migrate up --database "$url" --json
    json_is '[.held, .current]' '[null,"005_contract"]'
done

# Without a record, a database that has tables may still be in use.
url=$(new_database used)
sql_on "$url" "CREATE TABLE earlier ()"
exits 3 framework migrate up --database "$url"
stderr_has MIG036 "up --to 2"
