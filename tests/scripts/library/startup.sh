# The example application, on both libraries.
source tests/lib.sh

example_project
run framework migrate generate
echo "${TEST_NAME}_new" >>"$TEST_FOLDER/databases"
url=$(server_url "$TEST_SERVER" "${TEST_NAME}_new")

run startup-static . "$url"
stdout_has "applied now: 1" "001_initial_schema: applied" '"maxAge":3600'
stderr_is ""
run startup-shared . "$url"
stdout_has "applied now: 0"

write_migration 002_broken $'DO $$ BEGIN RAISE NOTICE \'unheard\'; END $$;\nSELECT 1 / 0;' ""
exits 3 startup-shared . "$url"
stderr_is $'MIG004: 002_broken failed: division by zero\nat migrations/002_broken/up.sql:2'
exits 4 startup-static . "postgresql:///none?host=$TEST_FOLDER"
exits 5 startup-static nowhere

for library in "--dynamic $TEST_BUILD/libframework.so.0" "$TEST_BUILD/libframework.a"; do
    read -ra words <<<"$library"
    same "$(nm --extern-only --defined-only "${words[@]}" | awk '$2 == "T" { print $3 }' | xargs)" \
        "framework_close framework_last_error framework_migrate framework_open framework_rules framework_status framework_version"
done
