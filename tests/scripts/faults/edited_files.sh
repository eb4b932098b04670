# An edit to an applied migration stops `up` until it is reviewed. So does a broken chain.
source tests/lib.sh

write_migration 001_first "CREATE TABLE a ();" "DROP TABLE a;"
write_migration 002_second "CREATE TABLE b ();" "DROP TABLE nothing;"
run framework migrate up
write_migration 003_third "CREATE TABLE c ();" "DROP TABLE c;"
cp -r migrations pristine
restore() { rm -rf migrations && cp -r pristine migrations; }
stops() {
    exits 3 framework migrate up
    stderr_has "$@"
    sql_is "SELECT to_regclass('c') IS NULL" t
    restore
}

for file in up.sql up.pre.sql data.sql up.post.sql; do
    echo "SELECT 1;" >>"migrations/001_first/$file"
    run framework migrate status --json
    json_is '[.migrations[].state]' '["modified","applied","pending"]'
    stops MIG020 001_first "migrate repair 1"
done
write migrations/001_first/api.json '{"version": 1, "cors": {"changed": false}}'
stops MIG020
rm -r migrations/002_second migrations/003_third
run framework migrate status --json
json_is '.migrations[1].state' missing
stops MIG021 002_second
write_migration 003_other "" ""
stops MIG010 003_other 003_third "migrate rebase"
write_migration 005_gap "" ""
stops MIG010 005_gap
write_migration 4_short "" ""
stops MIG009 4_short
rm migrations/003_third/down.sql
stops MIG009 down.sql
write migrations/003_third/manifest.json '{"id": '
stops MIG009 manifest.json
edit migrations/003_third/manifest.json '"version": 1' '"version": 3'
stops MIG011 "version 3"
edit migrations/003_third/manifest.json 002_second 002_elsewhere
stops MIG010 002_elsewhere
sql "UPDATE _migrations SET id = 'x' WHERE id = '001_first'; UPDATE _migrations SET success = false WHERE id = 'x'"
stops MIG022 001_first 002_second
sql "UPDATE _migrations SET id = '001_first', success = true WHERE id = 'x'"

echo "/* reviewed */" >>migrations/001_first/up.sql
run framework migrate repair 1
run framework migrate history
stdout_has repair "accepted an edit"

# A down.sql that fails blocks `up`, and may be mended.
exits 3 framework migrate rollback
stderr_has MIG005 "DROP TABLE nothing;"
run framework migrate status --json
json_is '.migrations[1].state' partial_rollback
exits 3 framework migrate up
stderr_has MIG023
run framework migrate repair 2
exits 3 framework migrate rollback
write migrations/002_second/down.sql "DROP TABLE b;"
run framework migrate rollback
run framework migrate up --steps 1
sql "DROP TABLE b"
run framework migrate repair 2 --forget
run framework migrate up
sql_is "SELECT count(*) FROM b, c" 0
