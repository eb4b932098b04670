-- shared
CREATE TABLE shops (id integer PRIMARY KEY);
CREATE TABLE events (id serial, day date NOT NULL, shop_id integer REFERENCES shops, note varchar(20) DEFAULT 'none',
    size integer CHECK (size > 0), PRIMARY KEY (id, day)) PARTITION BY RANGE (day);
CREATE INDEX by_size ON events (size);
CREATE TABLE events_y1 PARTITION OF events FOR VALUES FROM ('2021-01-01') TO ('2022-01-01');
CREATE TABLE events_y2 PARTITION OF events FOR VALUES FROM ('2022-01-01') TO ('2023-01-01');

-- pair: add_one
-- up.sql lacks: INSERT INTO
-- then
CREATE TABLE events_y3 PARTITION OF events FOR VALUES FROM ('2023-01-01') TO (MAXVALUE);

-- pair: add_the_default
-- then
CREATE TABLE leftovers PARTITION OF events DEFAULT;
COMMENT ON TABLE leftovers IS 'All the rest';

-- pair: add_in_another_schema
-- then
CREATE SCHEMA cold;
CREATE TABLE cold.events_y0 PARTITION OF events FOR VALUES FROM (MINVALUE) TO ('2021-01-01');

-- pair: remove_one
-- lossy
-- rows
INSERT INTO events (day) VALUES ('2021-05-01');
-- then
DROP TABLE events_y2;

-- pair: remove_all
-- lossy
-- then
DROP TABLE events;

-- pair: add_takes_rows_from_the_default
CREATE TABLE events_rest PARTITION OF events DEFAULT;
CREATE TABLE tickets (id integer, day date, FOREIGN KEY (id, day) REFERENCES events ON DELETE CASCADE);
COMMENT ON CONSTRAINT tickets_id_day_fkey ON tickets IS 'Kept';
-- rows
INSERT INTO events (day) VALUES ('2021-05-01'), ('2023-05-01'), ('2024-05-01');
INSERT INTO tickets SELECT id, day FROM events;
-- then
ALTER TABLE tickets DROP CONSTRAINT tickets_id_day_fkey;
CREATE TABLE events_y3 PARTITION OF events FOR VALUES FROM ('2023-01-01') TO ('2024-01-01');
ALTER TABLE tickets ADD FOREIGN KEY (id, day) REFERENCES events ON DELETE CASCADE;
COMMENT ON CONSTRAINT tickets_id_day_fkey ON tickets IS 'Kept';

-- pair: move_a_boundary
-- rows
INSERT INTO events (day) VALUES ('2021-02-01'), ('2021-11-01'), ('2022-05-01');
-- then
ALTER TABLE events DETACH PARTITION events_y1;
ALTER TABLE events DETACH PARTITION events_y2;
ALTER TABLE events ATTACH PARTITION events_y1 FOR VALUES FROM ('2021-01-01') TO ('2021-07-01');
ALTER TABLE events ATTACH PARTITION events_y2 FOR VALUES FROM ('2021-07-01') TO ('2023-01-01');

-- pair: bounds_that_leave_a_row_out
-- up fails: no partition of relation
-- rows
INSERT INTO events (day) VALUES ('2021-11-01');
-- then
ALTER TABLE events DETACH PARTITION events_y1;
ALTER TABLE events ATTACH PARTITION events_y1 FOR VALUES FROM ('2021-01-01') TO ('2021-07-01');

-- pair: becomes_the_default
-- rows
INSERT INTO events (day) VALUES ('2022-05-01');
-- then
ALTER TABLE events DETACH PARTITION events_y2;
ALTER TABLE events ATTACH PARTITION events_y2 DEFAULT;

-- pair: detach_and_keep_everything
-- up.sql lacks: CREATE INDEX
-- then
ALTER TABLE events DETACH PARTITION events_y2;

-- pair: detach_and_keep_only_the_columns
-- then
DROP TABLE events_y2;
CREATE TABLE events_y2 (id integer, day date NOT NULL, shop_id integer, note varchar(20), size integer);

-- pair: attach_a_table_with_another_order
CREATE TABLE older (size integer CONSTRAINT events_size_check CHECK (size > 0), note varchar(20), shop_id integer, day date NOT NULL,
    id integer NOT NULL);
CREATE INDEX older_by_size ON older (size);
-- then
ALTER TABLE events ATTACH PARTITION older FOR VALUES FROM ('2020-01-01') TO ('2021-01-01');

-- pair: add_with_things_of_its_own
-- then
CREATE TABLE events_y3 PARTITION OF events (note DEFAULT 'new', size NOT NULL, CHECK (size < 9), UNIQUE (note))
    FOR VALUES FROM ('2023-01-01') TO ('2024-01-01') WITH (fillfactor = 60) TABLESPACE spare;
CREATE INDEX second_by_size ON events_y3 (size);
ALTER TABLE events_y3 ADD CONSTRAINT size_is_shop FOREIGN KEY (size) REFERENCES shops;
COMMENT ON COLUMN events_y3.note IS 'Its own';
ALTER TABLE events_y3 REPLICA IDENTITY FULL;

-- pair: add_nested
-- then
CREATE TABLE events_y3 PARTITION OF events FOR VALUES FROM ('2023-01-01') TO ('2024-01-01') PARTITION BY HASH (id);
CREATE TABLE events_y3_a PARTITION OF events_y3 FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE events_y3_b PARTITION OF events_y3 FOR VALUES WITH (MODULUS 2, REMAINDER 1);
CREATE INDEX by_note ON events (lower(note)) INCLUDE (size);

-- pair: a_partition_is_partitioned
-- rows
INSERT INTO events (day) VALUES ('2022-02-01'), ('2022-11-01');
-- then
DROP TABLE events_y2;
CREATE TABLE events_y2 PARTITION OF events FOR VALUES FROM ('2022-01-01') TO ('2023-01-01') PARTITION BY RANGE (day);
CREATE TABLE events_y2_h1 PARTITION OF events_y2 FOR VALUES FROM ('2022-01-01') TO ('2022-07-01');
CREATE TABLE events_y2_h2 PARTITION OF events_y2 DEFAULT;

-- pair: columns_change_once
-- up.sql lacks: ALTER TABLE "public"."events_y1"
-- rollback: forced
-- rows
INSERT INTO events (day, size) VALUES ('2021-02-01', 1);
-- then
ALTER TABLE events ADD extra text NOT NULL DEFAULT 'x', ALTER size TYPE bigint, ALTER note SET DEFAULT 'other',
    ALTER note SET NOT NULL;

-- pair: drop_a_column_and_add_a_partition
-- lossy
-- then
ALTER TABLE events DROP size;
CREATE TABLE events_y3 PARTITION OF events FOR VALUES FROM ('2023-01-01') TO ('2024-01-01');

-- pair: a_partition_keeps_its_own_default_and_requirement
ALTER TABLE events_y1 ALTER note SET DEFAULT 'first', ALTER size SET NOT NULL;
-- then
ALTER TABLE events ALTER note TYPE text, ALTER note SET DEFAULT 'other', ALTER size SET DEFAULT 1, ALTER size SET NOT NULL;
ALTER TABLE events_y1 ALTER note SET DEFAULT 'first';

-- pair: constraints_come_and_go
-- rows
INSERT INTO events (day, size) VALUES ('2021-02-01', 1);
-- then
ALTER TABLE events DROP CONSTRAINT events_size_check, DROP CONSTRAINT events_shop_id_fkey;
DROP INDEX by_size;
ALTER TABLE events ADD CONSTRAINT small CHECK (size < 99), ADD UNIQUE (note, day) DEFERRABLE;

-- pair: constraints_are_renamed
-- up.sql lacks: DROP
-- then
ALTER TABLE events RENAME CONSTRAINT events_size_check TO positive;
ALTER TABLE events RENAME CONSTRAINT events_pkey TO events_key;
ALTER TABLE events RENAME CONSTRAINT events_shop_id_fkey TO to_shop;
ALTER INDEX by_size RENAME TO sizes;
ALTER INDEX events_y1_size_idx RENAME TO first_sizes;

-- pair: a_foreign_key_is_deferred
-- then
ALTER TABLE events ALTER CONSTRAINT events_shop_id_fkey DEFERRABLE INITIALLY DEFERRED;

-- pair: new_index_with_named_parts
-- then
CREATE INDEX first_notes ON events_y1 (note);
CREATE INDEX notes ON events (note);
CREATE INDEX notes_down ON events (note DESC);
COMMENT ON INDEX first_notes IS 'A part';

-- pair: the_parent_takes_an_index_over
CREATE INDEX first_notes ON events_y1 (note);
-- then
CREATE INDEX notes ON events (note);

-- pair: another_primary_key
-- then
ALTER TABLE events DROP CONSTRAINT events_pkey, ADD PRIMARY KEY (day, id);

-- pair: index_options_reach_the_parts
-- then
DROP INDEX by_size;
CREATE INDEX by_size ON events (size) WITH (fillfactor = 50);
ALTER INDEX events_y1_size_idx SET (fillfactor = 40);

-- pair: referred_to
-- then
CREATE TABLE tickets (id integer, day date, FOREIGN KEY (id, day) REFERENCES events,
    CONSTRAINT in_first FOREIGN KEY (id, day) REFERENCES events_y1);

-- pair: a_view_on_a_partition_follows_the_parent
CREATE VIEW firsts AS SELECT size FROM events_y1;
-- then
DROP VIEW firsts;
ALTER TABLE events ALTER size TYPE bigint;
CREATE VIEW firsts AS SELECT size FROM events_y1;

-- pair: a_named_part_outlasts_a_change_of_type
ALTER INDEX events_y1_size_idx RENAME TO first_sizes;
-- then
ALTER TABLE events ALTER size TYPE bigint;
ALTER INDEX events_y1_size_idx RENAME TO first_sizes;

-- pair: a_referred_partition_is_partitioned_under_other_bounds
CREATE TABLE tickets (id integer, day date, FOREIGN KEY (id, day) REFERENCES events ON DELETE CASCADE);
-- rows
INSERT INTO events (day) VALUES ('2022-02-01'), ('2022-11-01');
INSERT INTO tickets SELECT id, day FROM events;
-- after
DROP TABLE events_y1, events_y2;
CREATE TABLE events_y1 PARTITION OF events FOR VALUES FROM ('2021-01-01') TO ('2022-07-01');
CREATE TABLE events_y2 PARTITION OF events FOR VALUES FROM ('2022-07-01') TO ('2023-01-01') PARTITION BY HASH (id);
CREATE TABLE events_y2_all PARTITION OF events_y2 FOR VALUES WITH (MODULUS 1, REMAINDER 0);
CREATE TABLE tickets (id integer, day date, FOREIGN KEY (id, day) REFERENCES events ON DELETE CASCADE);

-- pair: a_partition_leaves_with_the_foreign_key_that_its_parent_drops
-- then
ALTER TABLE events DETACH PARTITION events_y2;
ALTER TABLE events DROP CONSTRAINT events_shop_id_fkey;

-- pair: a_partition_goes_with_the_table_that_it_refers_to
-- lossy
CREATE TABLE a_sizes (id integer PRIMARY KEY);
CREATE TABLE z_sizes (id integer PRIMARY KEY);
ALTER TABLE events_y1 ADD FOREIGN KEY (size) REFERENCES a_sizes, ADD FOREIGN KEY (size) REFERENCES z_sizes;
-- then
DROP TABLE events, a_sizes, z_sizes;

-- pair: exclusion
-- needs: 17
CREATE TABLE stays (room int4range, span int4range, EXCLUDE USING gist (room WITH =, span WITH &&)) PARTITION BY RANGE (room);
CREATE TABLE stays_a PARTITION OF stays FOR VALUES FROM ('[1,2)') TO ('[5,6)');
-- then
CREATE TABLE stays_b PARTITION OF stays FOR VALUES FROM ('[5,6)') TO ('[9,10)');

-- pair: a_default_of_its_own_goes_with_a_change_of_type
ALTER TABLE events_y1 ALTER size SET DEFAULT 5;
-- after
ALTER TABLE events ALTER size TYPE numeric;

-- pair: a_partition_goes_with_the_table_that_refers_to_its_rows
-- lossy
CREATE TABLE tickets (id integer, day date, FOREIGN KEY (id, day) REFERENCES events);
-- rows
INSERT INTO events (day) VALUES ('2022-02-01');
INSERT INTO tickets SELECT id, day FROM events;
-- then
DROP TABLE tickets, events_y2;
