-- pair: domain_and_function_use_each_other
-- then
CREATE FUNCTION is_code(text) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$SELECT $1 ~ '^[A-Z]+$'$$;
CREATE DOMAIN code AS text CHECK (is_code(VALUE));
CREATE FUNCTION first_code() RETURNS code LANGUAGE sql AS $$SELECT 'A'$$;
CREATE FUNCTION is_short(code) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT length($1) < 3';
CREATE DOMAIN short_code AS code DEFAULT first_code() CHECK (is_short(VALUE));
CREATE TYPE labelled AS (c short_code, n integer);
CREATE FUNCTION labels() RETURNS SETOF labelled LANGUAGE sql AS $$SELECT 'A'::short_code, 1$$;
CREATE TABLE items (l labelled DEFAULT ROW(first_code(), 1)::labelled);

-- pair: check_of_a_domain_takes_the_domain
-- then
CREATE DOMAIN code AS text;
CREATE FUNCTION is_fine(code) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT true';
CREATE FUNCTION usual() RETURNS code LANGUAGE sql AS $$SELECT 'a'$$;
ALTER DOMAIN code SET DEFAULT usual();

-- pair: function_of_a_domain_is_remade
CREATE FUNCTION is_fine(a text) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT true';
CREATE FUNCTION usual() RETURNS text LANGUAGE sql AS $$SELECT 'a'$$;
CREATE DOMAIN code AS text DEFAULT usual() CHECK (is_fine(VALUE));
CREATE TABLE items (c code);
-- rows
INSERT INTO items VALUES ('x');
-- after
CREATE FUNCTION is_fine(b text) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT true';
CREATE FUNCTION usual() RETURNS varchar LANGUAGE sql AS $$SELECT 'a'$$;
CREATE DOMAIN code AS text DEFAULT usual() CHECK (is_fine(VALUE));
CREATE TABLE items (c code);

-- pair: domain_of_a_function_is_replaced
CREATE DOMAIN amount AS integer;
CREATE FUNCTION twice(amount) RETURNS amount LANGUAGE sql IMMUTABLE AS 'SELECT $1 * 2';
CREATE TABLE items (a amount DEFAULT twice(1) CHECK (twice(a) > 0), b amount GENERATED ALWAYS AS (twice(a)) STORED);
CREATE VIEW doubles AS SELECT twice(a) FROM items;
-- rows
INSERT INTO items VALUES (4);
-- after
CREATE DOMAIN amount AS bigint;
CREATE FUNCTION twice(amount) RETURNS amount LANGUAGE sql IMMUTABLE AS 'SELECT $1 * 2';
CREATE TABLE items (a amount DEFAULT twice(1) CHECK (twice(a) > 0), b amount GENERATED ALWAYS AS (twice(a)) STORED);
CREATE VIEW doubles AS SELECT twice(a) FROM items;

-- pair: composite_of_a_function_changes
-- needs: 14
CREATE TYPE span AS (low integer, high integer);
CREATE FUNCTION width(s span) RETURNS bigint RETURN (s).high - (s).low;
CREATE FUNCTION spans() RETURNS SETOF span LANGUAGE sql AS 'SELECT * FROM unnest(NULL::span[])';
CREATE VIEW widths AS SELECT low, high FROM spans();
-- after
CREATE TYPE span AS (low integer, high bigint, note text);
CREATE FUNCTION width(s span) RETURNS bigint RETURN (s).high - (s).low;
CREATE FUNCTION spans() RETURNS SETOF span LANGUAGE sql AS 'SELECT * FROM unnest(NULL::span[])';
CREATE VIEW widths AS SELECT low, high FROM spans();

-- pair: view_reads_a_retyped_column_through_a_function
CREATE TABLE items (id integer, price integer);
CREATE FUNCTION all_items() RETURNS SETOF items LANGUAGE sql AS 'SELECT * FROM items';
CREATE VIEW prices AS SELECT price FROM all_items();
-- rows
INSERT INTO items VALUES (1, 2);
-- after
CREATE TABLE items (id integer, price bigint);
CREATE FUNCTION all_items() RETURNS SETOF items LANGUAGE sql AS 'SELECT * FROM items';
CREATE VIEW prices AS SELECT price FROM all_items();

-- pair: view_takes_a_new_column_through_a_function
CREATE TABLE items (id integer);
CREATE FUNCTION all_items() RETURNS SETOF items LANGUAGE sql AS 'SELECT * FROM items';
-- then
ALTER TABLE items ADD price integer;
CREATE VIEW prices AS SELECT price FROM all_items();

-- pair: body_reads_a_retyped_column_of_its_parameter
-- needs: 14
CREATE TABLE items (id integer, price integer);
CREATE FUNCTION price_of(i items) RETURNS bigint RETURN i.price;
-- after
CREATE TABLE items (id integer, price bigint);
CREATE FUNCTION price_of(i items) RETURNS bigint RETURN i.price;

-- pair: body_draws_on_a_sequence
-- needs: 14
-- then
CREATE SEQUENCE tickets;
CREATE FUNCTION next_ticket(step bigint DEFAULT nextval('tickets')) RETURNS bigint RETURN nextval('tickets');
CREATE TABLE items (id serial, ticket bigint DEFAULT next_ticket(1));
CREATE FUNCTION last_item() RETURNS bigint RETURN currval('items_id_seq');

-- pair: body_relies_on_a_key
-- needs: 14
-- then
CREATE TABLE items (id integer PRIMARY KEY, title text CONSTRAINT one_title UNIQUE);
CREATE FUNCTION titles() RETURNS SETOF text BEGIN ATOMIC SELECT title FROM items GROUP BY id; END;
CREATE FUNCTION add(t text) RETURNS void BEGIN ATOMIC INSERT INTO items VALUES (1, t) ON CONFLICT ON CONSTRAINT one_title DO NOTHING; END;

-- pair: body_relies_on_a_key_that_comes
-- needs: 14
CREATE TABLE items (id integer NOT NULL, title text);
-- then
ALTER TABLE items ADD PRIMARY KEY (id), ADD CONSTRAINT one_title UNIQUE (title);
CREATE FUNCTION titles() RETURNS SETOF text BEGIN ATOMIC SELECT title FROM items GROUP BY id; END;
CREATE FUNCTION add(t text) RETURNS void BEGIN ATOMIC INSERT INTO items VALUES (1, t) ON CONFLICT ON CONSTRAINT one_title DO NOTHING; END;

-- pair: body_calls_itself
-- needs: 14
-- then
CREATE FUNCTION factorial_of(n integer) RETURNS integer RETURN 1;
CREATE OR REPLACE FUNCTION factorial_of(n integer) RETURNS integer RETURN CASE WHEN n < 2 THEN 1 ELSE n * factorial_of(n - 1) END;

-- pair: body_has_a_renamed_enum_value
-- needs: 14
CREATE TYPE phase AS ENUM ('open', 'shut');
CREATE FUNCTION is_open(p phase) RETURNS boolean RETURN p = 'open';
-- after
CREATE TYPE phase AS ENUM ('open', 'ajar', 'shut');
CREATE FUNCTION is_open(p phase) RETURNS boolean RETURN p IN ('open', 'ajar');

-- pair: partition_key_calls_a_function
-- then
CREATE FUNCTION bucket(integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT $1 % 2';
CREATE TABLE events (id integer) PARTITION BY LIST (bucket(id));
CREATE TABLE events_even PARTITION OF events FOR VALUES IN (0);

-- pair: triggers_on_partitions
CREATE FUNCTION noop() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
CREATE TABLE events (id integer, size integer) PARTITION BY LIST (id);
CREATE TABLE events_one PARTITION OF events FOR VALUES IN (1);
CREATE TRIGGER on_all AFTER UPDATE OF size ON events FOR EACH ROW EXECUTE FUNCTION noop();
CREATE TRIGGER on_one BEFORE UPDATE OF size ON events_one FOR EACH ROW EXECUTE FUNCTION noop();
-- rows
INSERT INTO events VALUES (1, 5);
-- after
CREATE FUNCTION noop() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
CREATE TABLE events (id integer, size bigint) PARTITION BY LIST (id);
CREATE TABLE events_one PARTITION OF events FOR VALUES IN (1);
CREATE TABLE events_two PARTITION OF events FOR VALUES IN (2);
CREATE TRIGGER on_all AFTER UPDATE OF size ON events FOR EACH ROW EXECUTE FUNCTION noop();
CREATE TRIGGER on_one BEFORE UPDATE OF size ON events_one FOR EACH ROW EXECUTE FUNCTION noop();

-- pair: table_under_a_function_becomes_partitioned
CREATE TABLE events (id integer);
CREATE FUNCTION noop() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
CREATE FUNCTION all_events() RETURNS SETOF events LANGUAGE sql AS 'SELECT * FROM events';
CREATE TRIGGER on_all AFTER UPDATE ON events FOR EACH ROW EXECUTE FUNCTION noop();
-- rows
INSERT INTO events VALUES (1);
-- after
CREATE TABLE events (id integer) PARTITION BY LIST (id);
CREATE TABLE events_rest PARTITION OF events DEFAULT;
CREATE FUNCTION noop() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
CREATE FUNCTION all_events() RETURNS SETOF events LANGUAGE sql AS 'SELECT * FROM events';
CREATE TRIGGER on_all AFTER UPDATE ON events FOR EACH ROW EXECUTE FUNCTION noop();

-- pair: extension_type_in_another_schema
-- then
CREATE SCHEMA extensions;
CREATE EXTENSION citext SCHEMA extensions;
CREATE EXTENSION moddatetime SCHEMA extensions;
CREATE FUNCTION same(extensions.citext DEFAULT 'a') RETURNS extensions.citext LANGUAGE sql AS 'SELECT $1';
CREATE TABLE items (changed timestamptz);
CREATE TRIGGER touch BEFORE UPDATE ON items FOR EACH ROW EXECUTE FUNCTION extensions.moddatetime(changed);

-- pair: function_hides_a_built_in_one
CREATE TABLE items (price numeric, weight double precision);
CREATE VIEW prices AS SELECT round(price, 1) FROM items;
-- then
CREATE FUNCTION round(double precision, integer) RETURNS numeric LANGUAGE sql AS 'SELECT round($1::numeric, $2)';
CREATE VIEW weights AS SELECT round(weight, 1) AS w, round(price, 1) AS p FROM items;

-- pair: signature_moves_to_another_schema_with_a_new_body
CREATE SCHEMA a;
CREATE FUNCTION a.one() RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT 1';
CREATE TABLE items (n integer DEFAULT a.one());
-- after
CREATE SCHEMA b;
CREATE FUNCTION b.one() RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT 0 + 1';
CREATE TABLE items (n integer DEFAULT b.one());
