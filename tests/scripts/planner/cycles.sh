# Models that refer to each other or to themselves, and a foreign key that needs a new unique key.
source tests/lib.sh

ddl <<'DSL'
Team[s]:
- has code as text
- belongs to Player as captain
Player[s]:
- belongs to Team
- belongs to Player as mentor
DSL
migrate
same "$(grep -c 'CREATE TABLE' "$(last up.sql)")" 2
sql "INSERT INTO teams (code) VALUES ('red'); INSERT INTO players VALUES (1, 1, 1); UPDATE teams SET captain_id = 1"

change "as text" "as unique text"
append <<'DSL'
Shirt[s]:
- has team code as text
- constraint of team: `FOREIGN KEY (team_code) REFERENCES teams (code)`
DSL
migrate
round_trip
sql_fails of_team "INSERT INTO shirts (team_code) VALUES ('blue')"
same_as_fresh

ddl ""
migrate --allow-destructive
same "$(schema_catalog)" ""
round_trip --force
