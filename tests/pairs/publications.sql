-- shared
CREATE TABLE items (id integer PRIMARY KEY, price integer, name text);
CREATE TABLE orders (id integer PRIMARY KEY, total integer);

-- pair: add_plain_forms
-- rollback: forced
-- then
CREATE TABLE special_items () INHERITS (items);
CREATE PUBLICATION nothing_yet WITH (publish = '');
CREATE PUBLICATION "Everything" FOR ALL TABLES WITH (publish = 'insert, truncate', publish_via_partition_root);
CREATE PUBLICATION family FOR TABLE items, orders;
CREATE PUBLICATION parent FOR TABLE ONLY items;
COMMENT ON PUBLICATION family IS 'With children';

-- pair: add_lists_filters_and_schemas
-- needs: 15
-- then
CREATE SCHEMA sales;
CREATE PUBLICATION narrow FOR TABLE items (name, id) WHERE (id > 0 AND id <> 5), orders WHERE (id < 9);
CREATE PUBLICATION wide FOR TABLES IN SCHEMA sales, TABLE orders;

-- pair: change_each_clause_in_place
-- needs: 15
-- up.sql lacks: DROP PUBLICATION
CREATE SCHEMA sales;
CREATE SCHEMA stock;
CREATE PUBLICATION one FOR TABLE items (id, name) WHERE (id > 0), orders WITH (publish = 'insert');
CREATE PUBLICATION two FOR TABLES IN SCHEMA sales, TABLE items;
CREATE PUBLICATION three FOR TABLES IN SCHEMA stock;
-- then
ALTER PUBLICATION one SET TABLE items (id, price), orders WHERE (id > 1);
ALTER PUBLICATION one SET (publish = 'insert, update, delete, truncate', publish_via_partition_root = true);
ALTER PUBLICATION two SET TABLES IN SCHEMA stock, TABLE orders;
ALTER PUBLICATION three SET TABLE items (id);
DROP SCHEMA sales;

-- pair: generated_columns
-- needs: 18
CREATE PUBLICATION one FOR TABLE items;
-- then
ALTER PUBLICATION one SET (publish_generated_columns = stored);

-- pair: rename
-- up.sql has: RENAME TO
CREATE PUBLICATION one FOR TABLE items;
-- then
ALTER PUBLICATION one RENAME TO two;

-- pair: to_all_tables
-- lossy
CREATE PUBLICATION one FOR TABLE items;
COMMENT ON PUBLICATION one IS 'Ours';
-- after
CREATE PUBLICATION one FOR ALL TABLES;
COMMENT ON PUBLICATION one IS 'Ours';

-- pair: listed_and_filtered_columns_are_retyped
-- needs: 15
-- up.sql lacks: DROP PUBLICATION
CREATE PUBLICATION one FOR TABLE items (id, price), orders WHERE (id > 0);
-- rows
INSERT INTO items VALUES (1, 5, 'pen');
INSERT INTO orders VALUES (1, 5);
-- then
ALTER PUBLICATION one DROP TABLE items, orders;
ALTER TABLE items ALTER price TYPE text;
ALTER TABLE orders ALTER id TYPE bigint;
ALTER PUBLICATION one ADD TABLE items (id, price), orders WHERE (id > 0);

-- pair: a_listed_column_and_a_table_come_and_go
-- needs: 15
-- lossy
CREATE PUBLICATION one FOR TABLE items (id, price), orders;
-- then
ALTER TABLE items ADD weight integer;
CREATE TABLE boxes (id integer PRIMARY KEY);
ALTER PUBLICATION one SET TABLE items (id, weight), boxes;
ALTER TABLE items DROP price;
DROP TABLE orders;

-- pair: its_table_is_partitioned
CREATE TABLE events (id integer PRIMARY KEY);
CREATE PUBLICATION one FOR TABLE events, items;
-- rows
INSERT INTO events VALUES (1);
-- after
CREATE TABLE events (id integer PRIMARY KEY) PARTITION BY RANGE (id);
CREATE TABLE events_rest PARTITION OF events DEFAULT;
CREATE PUBLICATION one FOR TABLE events, items;

-- pair: a_table_leaves_and_becomes_unlogged
CREATE PUBLICATION one FOR TABLE items, orders;
-- then
ALTER PUBLICATION one DROP TABLE orders;
ALTER TABLE orders SET UNLOGGED;
