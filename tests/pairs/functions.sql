-- shared
CREATE TABLE items (id integer PRIMARY KEY, price numeric(8,2), title text);

-- pair: add
-- then
CREATE FUNCTION twice(n integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT n * 2';
COMMENT ON FUNCTION twice(integer) IS 'Doubles ''it''';

-- pair: every_attribute
-- then
CREATE FUNCTION all_of_it(a integer, INOUT b text DEFAULT 'x', OUT c numeric, VARIADIC d integer[] DEFAULT '{}')
  RETURNS SETOF record LANGUAGE plpgsql STABLE LEAKPROOF STRICT SECURITY DEFINER PARALLEL RESTRICTED COST 7.5 ROWS 12
  SET search_path = pg_catalog, "My Schema", '' SET work_mem = '64MB' SET TimeZone = 'UTC' SET DateStyle = ISO, DMY SET app."Tenant" = 5
  AS $$BEGIN RETURN NEXT; END$$;

-- pair: change_body
-- up.sql has: CREATE OR REPLACE FUNCTION
-- up.sql lacks: DROP
CREATE FUNCTION one() RETURNS integer LANGUAGE sql AS 'SELECT 1';
CREATE VIEW ones AS SELECT one();
-- then
CREATE OR REPLACE FUNCTION one() RETURNS integer LANGUAGE plpgsql AS 'BEGIN RETURN 1; END';

-- pair: change_attributes
-- up.sql lacks: DROP
CREATE FUNCTION one(integer) RETURNS SETOF integer LANGUAGE sql SET work_mem = '8MB' AS 'SELECT 1';
-- then
ALTER FUNCTION one IMMUTABLE STRICT SECURITY DEFINER PARALLEL SAFE COST 3 ROWS 4 LEAKPROOF RESET work_mem SET jit = off;

-- pair: change_comment
-- up.sql lacks: CREATE
CREATE FUNCTION one() RETURNS integer LANGUAGE sql AS 'SELECT 1';
COMMENT ON FUNCTION one IS 'First';
-- then
COMMENT ON FUNCTION one IS E'Second\nline';

-- pair: add_a_default_and_a_name
-- up.sql lacks: DROP
CREATE FUNCTION plus(integer, b integer) RETURNS integer LANGUAGE sql AS 'SELECT $1 + $2';
CREATE VIEW sums AS SELECT plus(id, 1) FROM items;
-- then
CREATE OR REPLACE FUNCTION plus(a integer, b integer = 5) RETURNS integer LANGUAGE sql AS 'SELECT $1 + $2';

-- pair: change_result_under_all_users
CREATE FUNCTION rank_of(n integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT n';
CREATE FUNCTION outer_rank(n integer DEFAULT rank_of(1)) RETURNS bigint LANGUAGE sql AS 'SELECT 1';
CREATE TABLE ranks (id integer DEFAULT rank_of(1) CHECK (rank_of(id) > 0), r bigint GENERATED ALWAYS AS (rank_of(id)) STORED);
CREATE INDEX by_rank ON items (rank_of(id)) WHERE rank_of(id) > 1;
CREATE VIEW ranked AS SELECT rank_of(id) FROM items;
CREATE MATERIALIZED VIEW kept AS SELECT rank_of(id) FROM items;
-- rows
INSERT INTO ranks VALUES (4);
-- after
CREATE FUNCTION rank_of(n integer) RETURNS smallint LANGUAGE sql IMMUTABLE AS 'SELECT n';
CREATE FUNCTION outer_rank(n integer DEFAULT rank_of(1)) RETURNS bigint LANGUAGE sql AS 'SELECT 1';
CREATE TABLE ranks (id integer DEFAULT rank_of(1) CHECK (rank_of(id) > 0), r bigint GENERATED ALWAYS AS (rank_of(id)) STORED);
CREATE INDEX by_rank ON items (rank_of(id)) WHERE rank_of(id) > 1;
CREATE VIEW ranked AS SELECT rank_of(id) FROM items;
CREATE MATERIALIZED VIEW kept AS SELECT rank_of(id) FROM items;

-- pair: change_parameter_type_under_users
CREATE FUNCTION is_big(n integer) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT n > 9';
CREATE INDEX big ON items (id) WHERE is_big(id);
CREATE VIEW bigs AS SELECT id FROM items WHERE is_big(3);
-- after
CREATE FUNCTION is_big(n bigint) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT n > 9';
CREATE INDEX big ON items (id) WHERE is_big(id);
CREATE VIEW bigs AS SELECT id FROM items WHERE is_big(3);

-- pair: rename_a_parameter
CREATE FUNCTION twice(n integer) RETURNS integer LANGUAGE sql AS 'SELECT $1 * 2';
-- after
CREATE FUNCTION twice(m integer) RETURNS integer LANGUAGE sql AS 'SELECT $1 * 2';

-- pair: change_outputs
CREATE FUNCTION parts(OUT a integer, OUT b text) LANGUAGE sql AS $$SELECT 1, 'x'$$;
CREATE FUNCTION listed() RETURNS TABLE (id integer, "Title" text) LANGUAGE sql AS 'SELECT id, title FROM items';
-- after
CREATE FUNCTION parts(OUT a integer, OUT c text) LANGUAGE sql AS $$SELECT 1, 'x'$$;
CREATE FUNCTION listed() RETURNS TABLE (id integer) LANGUAGE sql AS 'SELECT id FROM items';

-- pair: overloads
CREATE FUNCTION show(integer) RETURNS text LANGUAGE sql AS $$SELECT 'i'$$;
CREATE FUNCTION show(text) RETURNS text LANGUAGE sql AS $$SELECT 't'$$;
CREATE VIEW shown AS SELECT show(id) AS a, show(title) AS b FROM items;
-- then
CREATE FUNCTION show(shown) RETURNS text LANGUAGE sql AS $$SELECT 'v'$$;
CREATE FUNCTION show(timestamptz, "char", varchar(3)[], double precision, bit varying, time) RETURNS text LANGUAGE sql AS $$SELECT 'x'$$;

-- pair: rename
-- up.sql has: RENAME TO
-- up.sql lacks: DROP
CREATE FUNCTION twice(n integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT n * 2';
CREATE INDEX doubled ON items (twice(id));
CREATE VIEW doubles AS SELECT twice(id) AS n FROM items;
-- then
ALTER FUNCTION twice RENAME TO "Two Times";

-- pair: move
-- up.sql has: SET SCHEMA
CREATE FUNCTION twice(n integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT n * 2';
ALTER TABLE items ADD CHECK (twice(id) > 0);
-- then
CREATE SCHEMA maths;
ALTER FUNCTION twice SET SCHEMA maths;

-- pair: rename_one_overload
CREATE FUNCTION show(bigint) RETURNS text LANGUAGE sql AS $$SELECT 'b'$$;
CREATE FUNCTION show(integer) RETURNS text LANGUAGE sql AS $$SELECT 'i'$$;
CREATE VIEW shown AS SELECT show(id) AS a FROM items;
-- then
ALTER FUNCTION show(integer) RENAME TO display;

-- pair: procedures
-- needs: 14
CREATE PROCEDURE tidy(n integer, INOUT done boolean DEFAULT false) LANGUAGE plpgsql AS $$BEGIN done := true; END$$;
CREATE PROCEDURE gone() LANGUAGE sql AS 'DELETE FROM items';
-- then
DROP PROCEDURE gone;
CREATE OR REPLACE PROCEDURE tidy(n integer, INOUT done boolean DEFAULT true) LANGUAGE plpgsql SECURITY DEFINER AS $$BEGIN END$$;
CREATE PROCEDURE counted(t text, OUT n bigint) LANGUAGE sql BEGIN ATOMIC SELECT count(*) FROM items WHERE title = t; END;
COMMENT ON PROCEDURE counted IS 'Counts';

-- pair: function_becomes_procedure
CREATE FUNCTION tidy() RETURNS void LANGUAGE sql AS 'DELETE FROM items';
-- after
CREATE PROCEDURE tidy() LANGUAGE sql AS 'DELETE FROM items';

-- pair: on_row_types
-- then
CREATE TABLE notes (id integer, body text);
CREATE VIEW short AS SELECT id FROM notes;
CREATE FUNCTION summary(n notes) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT n.body';
CREATE FUNCTION shorts(notes[]) RETURNS SETOF short LANGUAGE sql AS 'SELECT * FROM short';
CREATE VIEW summaries AS SELECT summary(n) FROM notes n, shorts('{}');

-- pair: on_a_view_that_is_remade
CREATE VIEW priced AS SELECT id, price FROM items;
CREATE FUNCTION all_priced() RETURNS SETOF priced LANGUAGE sql AS 'SELECT * FROM priced';
CREATE VIEW again AS SELECT id FROM all_priced();
-- after
CREATE VIEW priced AS SELECT price, id FROM items;
CREATE FUNCTION all_priced() RETURNS SETOF priced LANGUAGE sql AS 'SELECT * FROM priced';
CREATE VIEW again AS SELECT id FROM all_priced();

-- pair: on_an_enum_that_is_replaced
CREATE TYPE phase AS ENUM ('open', 'shut');
CREATE FUNCTION is_open(phase) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$SELECT $1 = 'open'$$;
CREATE TABLE doors (p phase);
CREATE INDEX open_doors ON doors (p) WHERE is_open(p);
-- rows
INSERT INTO doors VALUES ('open');
-- after
CREATE TYPE phase AS ENUM ('shut', 'open');
CREATE FUNCTION is_open(phase) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$SELECT $1 = 'open'$$;
CREATE TABLE doors (p phase);
CREATE INDEX open_doors ON doors (p) WHERE is_open(p);

-- pair: names_a_new_enum_value
CREATE TYPE phase AS ENUM ('open');
-- after
CREATE TYPE phase AS ENUM ('open', 'shut');
CREATE FUNCTION is_shut(phase) RETURNS boolean LANGUAGE sql AS $$SELECT $1 = 'shut'$$;

-- pair: default_reads_its_own_table
-- rollback: forced
-- rows
INSERT INTO items VALUES (1, 2, 'a');
-- then
CREATE TABLE codes (code integer);
CREATE FUNCTION highest() RETURNS integer LANGUAGE sql STABLE AS 'SELECT coalesce(max(code), 0) FROM codes';
CREATE FUNCTION following() RETURNS integer LANGUAGE sql STABLE AS 'SELECT highest() + 1';
ALTER TABLE codes ALTER code SET DEFAULT following();
ALTER TABLE items ADD code integer NOT NULL DEFAULT following();

-- pair: goes_with_its_table
-- lossy
CREATE FUNCTION twice(n integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT n * 2';
CREATE TABLE notes (id integer DEFAULT twice(1), d integer GENERATED ALWAYS AS (twice(id)) STORED);
CREATE FUNCTION first_of(notes) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT $1.id';
CREATE INDEX ON notes (first_of(notes));
-- after

-- pair: body_under_an_index
-- up.sql has: CREATE INDEX
CREATE FUNCTION inner_key(text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT lower($1)';
CREATE FUNCTION key_of(text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT public.inner_key($1)';
CREATE INDEX by_key ON items (key_of(title));
-- then
CREATE OR REPLACE FUNCTION inner_key(text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT upper($1)';

-- pair: standard_bodies
-- needs: 14
-- then
CREATE FUNCTION cheap(most numeric) RETURNS SETOF items BEGIN ATOMIC SELECT * FROM items WHERE price < most; END;
CREATE FUNCTION a_total() RETURNS numeric RETURN (SELECT sum(price) FROM cheap(5));
CREATE FUNCTION add_item(n integer, title text) RETURNS void
  BEGIN ATOMIC INSERT INTO items VALUES (n, CASE WHEN n > 1 THEN 1 END, title); UPDATE items SET price = n WHERE id = $1; END;
CREATE FUNCTION nothing() RETURNS void BEGIN ATOMIC END;

-- pair: standard_body_over_a_retyped_column
-- needs: 14
CREATE TABLE sizes (n integer);
CREATE FUNCTION biggest() RETURNS bigint RETURN (SELECT max(n) FROM sizes);
CREATE VIEW most AS SELECT biggest();
-- after
CREATE TABLE sizes (n bigint);
CREATE FUNCTION biggest() RETURNS bigint RETURN (SELECT max(n) FROM sizes);
CREATE VIEW most AS SELECT biggest();

-- pair: standard_body_leaves_a_dropped_column
-- needs: 14
-- lossy
CREATE TABLE sizes (n integer, m integer);
CREATE VIEW listed AS SELECT m FROM sizes;
CREATE FUNCTION biggest() RETURNS integer RETURN (SELECT max(m) FROM sizes);
CREATE FUNCTION counted() RETURNS bigint RETURN (SELECT count(*) FROM listed);
-- after
CREATE TABLE sizes (n integer);
CREATE FUNCTION biggest() RETURNS integer RETURN (SELECT max(n) FROM sizes);

-- pair: standard_body_takes_a_new_column
-- needs: 14
CREATE FUNCTION biggest() RETURNS numeric RETURN (SELECT max(price) FROM items);
-- then
ALTER TABLE items ADD weight numeric;
CREATE OR REPLACE FUNCTION biggest() RETURNS numeric RETURN (SELECT max(weight) FROM items);

-- pair: odd_text
-- then
CREATE FUNCTION "select"("from" integer, "A ""b""" text DEFAULT E'a\\b') RETURNS text LANGUAGE sql AS E'SELECT ''$$ $body$''\r\n-- é\r\n';
CREATE FUNCTION same(anyelement, anyarray DEFAULT NULL) RETURNS anyelement LANGUAGE sql AS 'SELECT $1';
CREATE FUNCTION root(float8) RETURNS float8 LANGUAGE internal IMMUTABLE STRICT AS 'dsqrt';
CREATE FUNCTION numbered() RETURNS bigint LANGUAGE internal WINDOW AS 'window_row_number';
CREATE FUNCTION starts(text, text) RETURNS boolean LANGUAGE internal SUPPORT textlike_support AS 'textlike';
CREATE FUNCTION checker(oid) RETURNS void LANGUAGE c AS '$libdir/plpgsql', 'plpgsql_validator';

-- pair: table_named_like_a_built_in_type
-- then
CREATE TABLE point (x integer);
CREATE FUNCTION both_points(a public.point, b point) RETURNS public.point LANGUAGE sql AS 'SELECT a';

-- pair: broken_body_is_adopted
SET check_function_bodies = off;
CREATE FUNCTION broken() RETURNS bigint LANGUAGE sql AS 'SELECT count(*) FROM nowhere';

-- pair: broken_body_stops_a_later_migration
-- up fails: does not fit the schema
-- then
SET check_function_bodies = off;
CREATE FUNCTION broken() RETURNS bigint LANGUAGE sql AS 'SELECT count(*) FROM nowhere';
