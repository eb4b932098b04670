# A primary key is replaced without a scan under a lock, and is never missing. Neither is a foreign key on the old one.
source tests/lib.sh
# shellcheck source=tests/harness/online.sh
source "$TEST_ROOT/tests/harness/online.sh"

ddl <<'DSL'
Shop[s]:
- has code as text and required
Sale[s]:
- belongs to Shop
Visit[s]:
- belongs to Shop
Event[s]:
- identified by (id, day)
- has day as date and required
- has size as number and required
- has shop code as text
- belongs to Shop
- partitioned by range (day)
- partition y1: `FROM ('2021-01-01') TO ('2022-01-01')`
Second:
- partition of Event: `FROM ('2022-01-01') TO ('2023-01-01')`
- partitioned by hash (id)
- partition all: `WITH (MODULUS 1, REMAINDER 0)`
DSL
migrate
sql "INSERT INTO shops (code) VALUES ('a'), ('b'); INSERT INTO sales (shop_id) VALUES (1);
    INSERT INTO events (day, size, shop_code, shop_id) VALUES ('2021-05-05', 1, 'a', 1), ('2022-05-05', 2, 'b', 2);
    CREATE PUBLICATION everything FOR TABLE shops, events WITH (publish = 'update')"
watch_scans

# A concurrent build runs between two commits, so it finds what the application does.
sql <<'SQL'
CREATE PROCEDURE watch.keys() LANGUAGE plpgsql AS $$ BEGIN
    ASSERT (SELECT count(*) FROM pg_constraint WHERE contype = 'p'
        AND conrelid::regclass::text IN ('shops', 'events_y1', 'second_all')) = 3, 'a primary key is missing';
    ASSERT (SELECT count(DISTINCT conrelid) FROM pg_constraint WHERE pg_get_constraintdef(oid) LIKE 'FOREIGN KEY (shop_id)%'
        AND conrelid::regclass::text IN ('sales', 'visits', 'events_y1', 'second_all')) = 4, 'a foreign key is missing';
END $$;
CREATE FUNCTION watch.builds() RETURNS event_trigger LANGUAGE plpgsql AS $$ BEGIN
    IF current_query() LIKE '%INDEX CONCURRENTLY%' THEN CALL watch.keys(); END IF;
END $$;
CREATE EVENT TRIGGER watch_builds ON ddl_command_start EXECUTE FUNCTION watch.builds();
SQL

change "- has code as text and required" $'- identified by (code)\n- has id as unique number, auto increment\n- has code as text and required'
# One foreign key is replaced. The others only come to rest on another key.
for clause in ", on delete cascade" "" ""; do
    change "- belongs to Shop" $'- has shop id as number and indexed\n- (shop id) refers to Shop (id)'"$clause"
done
change "identified by (id, day)" $'identified by (id, day, size)\n- index on (size)\n- (shop code) refers to Shop (code)'
plan "x build_indexes attach validate_keys attach_keys"
walk "UPDATE shops SET code = code; UPDATE events SET size = size; CALL watch.keys()"
go_back
