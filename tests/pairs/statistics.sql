-- shared
CREATE TABLE places (id integer PRIMARY KEY, zip integer, city text, "State" text);

-- pair: add_each_form
-- needs: 14
-- rollback: forced
-- then
CREATE SCHEMA planner;
ALTER TABLE places ADD street text;
CREATE FUNCTION initial(text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT left($1, 1)';
CREATE STATISTICS every ON zip, city, street FROM places;
CREATE STATISTICS planner.some_kinds (mcv, ndistinct) ON "State", city FROM places;
CREATE STATISTICS one ON (zip / 100) FROM places;
CREATE STATISTICS mixed (dependencies) ON lower(city), zip, (initial("State") || 'x'), (extract(year FROM to_timestamp(zip) AT TIME ZONE 'utc')) FROM places;
ALTER STATISTICS every SET STATISTICS 0;
COMMENT ON STATISTICS one IS 'Regions';
CREATE MATERIALIZED VIEW cities AS SELECT zip, city FROM places;
CREATE STATISTICS on_view ON zip, city FROM cities;

-- pair: change_targets_in_place
-- up.sql lacks: DROP
CREATE STATISTICS one ON zip, city FROM places;
CREATE STATISTICS two ON id, city FROM places;
ALTER STATISTICS one SET STATISTICS 50;
-- then
ALTER STATISTICS one SET STATISTICS -1;
ALTER STATISTICS two SET STATISTICS 500;

-- pair: change_kinds_columns_and_table
CREATE TABLE towns (zip integer, city text);
CREATE STATISTICS one (mcv) ON zip, city FROM places;
CREATE STATISTICS two ON id, city FROM places;
CREATE STATISTICS three ON zip, city FROM places;
COMMENT ON STATISTICS one IS 'First';
-- after
CREATE TABLE towns (zip integer, city text);
CREATE STATISTICS one ON zip, city FROM places;
CREATE STATISTICS two ON id, city, zip FROM places;
CREATE STATISTICS three ON zip, city FROM towns;
COMMENT ON STATISTICS one IS 'First';

-- pair: rename_and_move
-- up.sql lacks: DROP
CREATE STATISTICS one ON zip, city FROM places;
-- then
CREATE SCHEMA planner;
ALTER STATISTICS one RENAME TO two;
ALTER STATISTICS two SET SCHEMA planner;

-- pair: a_column_is_retyped
CREATE STATISTICS one ON zip, city FROM places;
ALTER STATISTICS one SET STATISTICS 50;
-- then
ALTER TABLE places ALTER zip TYPE bigint;
ALTER STATISTICS one SET STATISTICS 50;

-- pair: a_column_goes
-- lossy
CREATE STATISTICS one ON zip, "State" FROM places;
CREATE STATISTICS two ON id, city, "State" FROM places;
-- then
ALTER TABLE places DROP "State";
CREATE STATISTICS two ON id, city FROM places;

-- pair: a_computed_column_is_remade
CREATE TABLE boxes (side integer, area integer GENERATED ALWAYS AS (side * side) STORED);
CREATE STATISTICS one ON side, area FROM boxes;
-- after
CREATE TABLE boxes (side integer, area integer GENERATED ALWAYS AS (side * side * 1) STORED);
CREATE STATISTICS one ON side, area FROM boxes;

-- pair: its_view_is_remade
CREATE MATERIALIZED VIEW cities AS SELECT zip, city FROM places;
CREATE STATISTICS kept ON zip, city FROM cities;
CREATE STATISTICS going (mcv) ON zip, city FROM cities;
-- after
CREATE MATERIALIZED VIEW cities AS SELECT zip, city, id FROM places;
CREATE STATISTICS kept ON zip, city FROM cities;

-- pair: its_table_is_partitioned
CREATE TABLE events (id integer, kind integer);
CREATE STATISTICS one ON id, kind FROM events;
-- rows
INSERT INTO events VALUES (1, 1);
-- after
CREATE TABLE events (id integer, kind integer) PARTITION BY LIST (kind);
CREATE TABLE events_rest PARTITION OF events DEFAULT;
CREATE STATISTICS one ON id, kind FROM events;
