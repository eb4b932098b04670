# A table moves between database schemas, which come with their first table and go with their last.
source tests/lib.sh

ddl <<'DSL'
Parcel[s]:
- identified by uuid
- has is fragile as boolean
- has label as text
- belongs to Depot, required, on delete restrict, on update cascade
Depot[s]:
- stored as "Depots"
DSL
migrate
sql 'INSERT INTO "Depots" DEFAULT VALUES; INSERT INTO parcels (is_fragile, depot_id) VALUES (true, 1)'

change "Parcel[s]:" $'Package[s]:\n- renamed from Parcel[s]\n- stored in schema post\n- moved from schema public'
change "as boolean" "as text, unique"
change "on update cascade" "on update restrict"
append "- stored in schema post"
migrate
sql_is "SELECT is_fragile, depot_id FROM post.packages" "true|1"
sql_is "SELECT nextval('post.\"Depots_id_seq\"')" 2
same_as_fresh
round_trip

change "as text, unique" "as json"
append $'- has many Packages'
migrate --allow-destructive
sql_is "SELECT is_fragile FROM post.packages" true

sed -i '/schema/d' schema/ddl.dsl
migrate
sql_is "SELECT to_regnamespace('post') IS NULL, count(*) FROM packages" "t|1"
round_trip
