-- shared
CREATE TABLE items (id serial PRIMARY KEY, code integer NOT NULL, note text);
CREATE UNIQUE INDEX by_code ON items (code);

-- pair: unlogged
-- rows
INSERT INTO items (code) VALUES (1);
-- then
ALTER TABLE items SET UNLOGGED;

-- pair: unlogged_in_a_circle
CREATE TABLE boxes (id integer PRIMARY KEY, item_id integer REFERENCES items);
ALTER TABLE items ADD CONSTRAINT boxed FOREIGN KEY (code) REFERENCES boxes;
-- then
ALTER TABLE items DROP CONSTRAINT boxed;
ALTER TABLE boxes SET UNLOGGED;
ALTER TABLE items SET UNLOGGED;
ALTER TABLE items ADD CONSTRAINT boxed FOREIGN KEY (code) REFERENCES boxes;

-- pair: new_with_everything
-- then
CREATE UNLOGGED TABLE logs (id integer PRIMARY KEY, body text)
    WITH (fillfactor = 70, autovacuum_vacuum_scale_factor = 0.05, toast.autovacuum_enabled = off) TABLESPACE spare;
ALTER TABLE logs CLUSTER ON logs_pkey, REPLICA IDENTITY USING INDEX logs_pkey;

-- pair: table_options
ALTER TABLE items SET (fillfactor = 70, parallel_workers = 2, toast.vacuum_truncate = false);
-- after
ALTER TABLE items SET (autovacuum_enabled, fillfactor = 80, log_autovacuum_min_duration = -1);

-- pair: tablespaces
-- up.sql lacks: DROP
-- then
ALTER TABLE items SET TABLESPACE spare;
ALTER INDEX by_code SET TABLESPACE spare;
ALTER INDEX items_pkey SET TABLESPACE spare;

-- pair: clustering
-- then
ALTER TABLE items CLUSTER ON by_code;

-- pair: clustering_on_another_index
ALTER TABLE items CLUSTER ON by_code;
-- then
ALTER TABLE items CLUSTER ON items_pkey;

-- pair: the_chosen_index_is_made_again
ALTER TABLE items CLUSTER ON by_code, REPLICA IDENTITY USING INDEX by_code;
-- then
DROP INDEX by_code;
CREATE UNIQUE INDEX by_code ON items (code, id);
ALTER TABLE items CLUSTER ON by_code, REPLICA IDENTITY USING INDEX by_code;

-- pair: the_chosen_index_goes
ALTER TABLE items CLUSTER ON by_code, REPLICA IDENTITY USING INDEX by_code;
-- then
ALTER TABLE items REPLICA IDENTITY DEFAULT;
DROP INDEX by_code;

-- pair: replica_identity_full
-- then
ALTER TABLE items REPLICA IDENTITY FULL;

-- pair: replica_identity_from_nothing_to_an_index
ALTER TABLE items REPLICA IDENTITY NOTHING;
-- then
ALTER TABLE items REPLICA IDENTITY USING INDEX by_code;

-- pair: index_options
-- up.sql lacks: DROP
CREATE INDEX by_note ON items (lower(note)) WITH (deduplicate_items = off) WHERE code > 0;
-- then
ALTER INDEX by_code SET (fillfactor = 50);
ALTER INDEX items_pkey SET (fillfactor = 60);
ALTER INDEX by_note RESET (deduplicate_items);

-- pair: an_option_that_needs_a_new_index
-- up.sql has: CREATE INDEX
CREATE INDEX ranges ON items USING brin (code) WITH (pages_per_range = 16);
-- then
ALTER INDEX ranges SET (pages_per_range = 32);

-- pair: index_statistics
CREATE INDEX by_note ON items (lower(note), upper(note));
ALTER INDEX by_note ALTER 1 SET STATISTICS 50;
-- then
ALTER INDEX by_note ALTER 1 SET STATISTICS -1;
ALTER INDEX by_note ALTER 2 SET STATISTICS 500;

-- pair: index_clauses
-- needs: 15
-- then
DROP INDEX by_code;
CREATE UNIQUE INDEX by_code ON items (code DESC) INCLUDE (note) NULLS NOT DISTINCT WITH (fillfactor = 80) TABLESPACE spare WHERE id > 0;
CREATE INDEX patterns ON items (note COLLATE "C" text_pattern_ops DESC NULLS LAST) TABLESPACE spare WHERE id > 1;
CREATE INDEX hashed ON items USING hash (note);
COMMENT ON INDEX hashed IS 'Quick';

-- pair: view_options
-- needs: 15
-- up.sql lacks: DROP
CREATE VIEW cheap WITH (security_barrier) AS SELECT id, code FROM items WHERE code < 9 WITH LOCAL CHECK OPTION;
-- after
CREATE VIEW cheap WITH (security_invoker = true) AS SELECT id, code FROM items WHERE code < 9 WITH CHECK OPTION;

-- pair: a_replaced_view_loses_an_option
CREATE VIEW cheap WITH (security_barrier) AS SELECT id FROM items WHERE code < 9 WITH CHECK OPTION;
-- after
CREATE VIEW cheap AS SELECT DISTINCT id FROM items WHERE code < 5;

-- pair: a_remade_view_changes_options_and_defaults
CREATE VIEW cheap WITH (security_barrier) AS SELECT id, code, note FROM items;
ALTER VIEW cheap ALTER code SET DEFAULT 1;
-- after
CREATE VIEW cheap WITH (check_option = local) AS SELECT note, code FROM items;
ALTER VIEW cheap ALTER note SET DEFAULT 'x';

-- pair: view_defaults
CREATE VIEW cheap AS SELECT id, code, note FROM items;
ALTER VIEW cheap ALTER code SET DEFAULT 1;
-- then
ALTER VIEW cheap ALTER code DROP DEFAULT, ALTER note SET DEFAULT 'x';

-- pair: materialized_view_storage
-- up.sql lacks: DROP
CREATE MATERIALIZED VIEW codes AS SELECT code, note FROM items;
CREATE INDEX codes_by_code ON codes (code);
-- then
ALTER MATERIALIZED VIEW codes SET (fillfactor = 50, toast.autovacuum_enabled = false), CLUSTER ON codes_by_code, SET TABLESPACE spare;
ALTER INDEX codes_by_code SET (fillfactor = 40);

-- pair: a_remade_materialized_view_changes_storage
CREATE MATERIALIZED VIEW codes WITH (fillfactor = 50) AS SELECT code FROM items;
CREATE INDEX codes_by_code ON codes (code) WITH (fillfactor = 40);
COMMENT ON INDEX codes_by_code IS 'Old';
ALTER MATERIALIZED VIEW codes CLUSTER ON codes_by_code;
-- after
CREATE MATERIALIZED VIEW codes TABLESPACE spare AS SELECT code, id FROM items;
CREATE INDEX codes_by_code ON codes (code);

-- pair: materialized_view_columns
-- needs: 14
-- up.sql lacks: DROP
CREATE MATERIALIZED VIEW codes AS SELECT code, note FROM items;
ALTER MATERIALIZED VIEW codes ALTER note SET STORAGE EXTERNAL, ALTER note SET COMPRESSION pglz, ALTER code SET STATISTICS 5;
-- after
CREATE MATERIALIZED VIEW codes AS SELECT code, note FROM items;
ALTER MATERIALIZED VIEW codes ALTER note SET STATISTICS 50, ALTER code SET (n_distinct = 5);

-- pair: a_table_gets_a_type
CREATE TYPE point_3 AS (x integer, y integer, name text);
CREATE TABLE points (x integer PRIMARY KEY, y integer, name text);
-- then
ALTER TABLE points OF point_3;
CREATE TABLE corners OF point_3 (x WITH OPTIONS NOT NULL DEFAULT 0);

-- pair: the_type_of_a_table_changes
-- lossy
CREATE TYPE point_3 AS (x integer, y integer, name text);
CREATE TABLE points OF point_3;
CREATE TABLE corners OF point_3;
-- rows
INSERT INTO points VALUES (1, 2, 'a');
-- then
DROP TABLE corners;
ALTER TYPE point_3 ALTER ATTRIBUTE x TYPE bigint CASCADE, DROP ATTRIBUTE name CASCADE, ADD ATTRIBUTE z integer CASCADE;

-- pair: a_comment_on_the_index_of_a_key
-- then
COMMENT ON INDEX items_pkey IS 'The index of a key';
