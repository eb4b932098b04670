# A new project runs on its own private server.
source tests/lib.sh

unset DATABASE_URL
run framework init .
run framework migrate generate
run framework migrate up
run framework db url
sql_on "$(cat "$STDOUT")" "INSERT INTO users (email) VALUES ('a@b')"
run framework migrate verify
run framework db stop
run framework migrate status --json
json_is '.migrations[0].state' applied
same "$(sql_on "$(framework db url)" "SELECT email FROM users")" a@b
