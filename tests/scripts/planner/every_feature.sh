# All of ddl.dsl at once: it gives the expected objects, and its rollback leaves nothing behind.
source tests/lib.sh

ddl <<'DSL'
Extensions:
- citext
- btree_gist
Enum Stage:
- stored in schema shop
- open
- paid
Lookup Right[s]:
- read = 1
- write = 2, described as "May change things"
Person[|People]:
- has mail as `citext` and unique
- has flags Right
- has main right as Right, default read
- has many Topics, stored as array
- has many Baskets
Topic[s]:
- has many People, stored as array
Basket[s]:
- stored in schema shop
- stored as "OldBaskets"
- described as "One visit"
- has stage as Stage, default open
- has code as text(12) and required, collated as "C", described as "Printed"
- has count as small number, default -1
- has price as decimal(8, 3), default 0.5
- has total as decimal, computed by `price * count`
- has weight as float
- has ratio as real
- has day as date, default now
- has opens as time
- has seen as local timestamp
- has lasts as duration, default "1 hour"
- has photo as binary
- has extra as json, default `'{}'::jsonb`
- has token as uuid, default random uuid
- has is gift as boolean, no default
- has sizes as list of number
- has during as `tstzrange`
- has created at as timestamp
- belongs to Person as buyer, on delete set null
- unique on (buyer, code), named one_code
- index on (buyer, created at descending) where `stage IN ('open', 'paid')`
- unique index lower code: `(lower(code))`
- index words: `USING gin (to_tsvector('simple', code))`
- check few: `count BETWEEN -1 AND 99`
- constraint apart: `EXCLUDE USING gist (buyer_id WITH =, during WITH &&)`
DSL
migrate
same "$(grep -c 'CREATE TABLE' "$(last up.sql)")" 5
file_lacks "$(last up.sql)" "CASCADE;" "BEGIN;" "-- "
sql "INSERT INTO people (mail, topic_ids) VALUES ('A@b', '{1}'); INSERT INTO people_rights VALUES (1, 2);
    INSERT INTO shop.\"OldBaskets\" (code, buyer_id, count, during) VALUES ('x', 1, 3, '[2024-01-01,2024-02-01)')"
sql_is "SELECT stage, total, lasts, extra, is_gift IS NULL, day = current_date FROM shop.\"OldBaskets\"" "open|1.50|01:00:00|{}|t|t"
sql_is "SELECT main_right FROM people WHERE mail = 'a@B'" 1
sql_is "TABLE rights" $'1|read|\n2|write|May change things'
sql_fails apart "INSERT INTO shop.\"OldBaskets\" (code, buyer_id, during) VALUES ('y', 1, '[2024-01-15,)')"
sql_fails lower_code "INSERT INTO shop.\"OldBaskets\" (code) VALUES ('X')"
run framework migrate verify --scratch "$(new_database scratch)"

refused 2 MIG024 framework migrate rollback
stderr_has people shop.OldBaskets
round_trip --force
undo
same "$(schema_catalog)" ""
