-- needs: 15
-- shared
CREATE SCHEMA app;
-- One of each user of a type. THING stands for the type, and SAMPLE for one of its values.
CREATE PROCEDURE pg_temp.use(type text, sample text) LANGUAGE plpgsql AS $use$ BEGIN EXECUTE replace(replace($sql$
    CREATE DOMAIN wrapped AS THING DEFAULT SAMPLE CHECK (VALUE = SAMPLE OR VALUE::text <> '');
    CREATE TYPE boxed AS (label text, content THING);
    CREATE FUNCTION is_sample(THING) RETURNS boolean LANGUAGE sql IMMUTABLE RETURN $1 = SAMPLE;
    CREATE FUNCTION first_of(a THING, b THING DEFAULT SAMPLE) RETURNS THING LANGUAGE sql IMMUTABLE STRICT AS 'SELECT a';
    CREATE AGGREGATE earliest(THING) (SFUNC = first_of, STYPE = THING);
    CREATE OPERATOR !!! (RIGHTARG = THING, FUNCTION = is_sample);
    CREATE TABLE items (id integer PRIMARY KEY, v THING NOT NULL DEFAULT SAMPLE, many THING[], w wrapped, b boxed,
        is_usual boolean GENERATED ALWAYS AS (is_sample(v)) STORED, UNIQUE (id, v), CONSTRAINT sane CHECK (id > 0 OR v <> SAMPLE));
    CREATE INDEX items_usual ON items (v) INCLUDE (w) WHERE v = SAMPLE;
    CREATE TABLE notes (item_id integer, v THING, FOREIGN KEY (item_id, v) REFERENCES items (id, v));
    CREATE TABLE old_notes (reason text) INHERITS (notes);
    CREATE TABLE events (id integer, v THING) PARTITION BY RANGE (id);
    CREATE TABLE events_low PARTITION OF events FOR VALUES FROM (0) TO (100);
    CREATE INDEX events_v ON events (v);
    CREATE VIEW usual WITH (security_barrier) AS SELECT id, v, (b).content FROM items WHERE !!! v;
    ALTER VIEW usual ALTER v SET DEFAULT SAMPLE;
    CREATE MATERIALIZED VIEW summary AS SELECT id, earliest(v) AS v FROM usual GROUP BY id;
    CREATE UNIQUE INDEX summary_v ON summary (id, v);
    CREATE FUNCTION find(wanted THING) RETURNS SETOF items LANGUAGE sql STABLE BEGIN ATOMIC SELECT * FROM items WHERE v = wanted; END;
    CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
    CREATE TRIGGER changed AFTER UPDATE OF v ON items FOR EACH ROW WHEN (OLD.v IS DISTINCT FROM NEW.v) EXECUTE FUNCTION pass();
    CREATE TRIGGER arrived AFTER INSERT ON events FOR EACH ROW WHEN (NEW.v = SAMPLE) EXECUTE FUNCTION pass();
    CREATE TRIGGER instead INSTEAD OF INSERT ON usual FOR EACH ROW EXECUTE FUNCTION pass();
    CREATE RULE noted AS ON DELETE TO items DO ALSO INSERT INTO old_notes VALUES (OLD.id, OLD.v, 'deleted');
    ALTER TABLE items ENABLE ROW LEVEL SECURITY;
    CREATE POLICY seen ON items TO alice USING (v = SAMPLE OR EXISTS (SELECT FROM notes WHERE notes.v = items.v));
    CREATE STATISTICS items_stats ON id, v FROM items;
    CREATE PUBLICATION feed FOR TABLE items (id, v);
    GRANT SELECT (v), UPDATE (v, is_usual) ON items TO alice;
    GRANT SELECT (v) ON usual, summary TO bob;
    GRANT USAGE ON TYPE wrapped, boxed TO alice;
    REVOKE EXECUTE ON FUNCTION find, earliest FROM PUBLIC;
    ALTER FUNCTION is_sample OWNER TO bob;
    COMMENT ON COLUMN boxed.content IS 'attribute';
    COMMENT ON COLUMN items.is_usual IS 'computed';
    COMMENT ON COLUMN summary.v IS 'column';
    COMMENT ON CONSTRAINT sane ON items IS 'check';
    COMMENT ON CONSTRAINT wrapped_check ON DOMAIN wrapped IS 'check of a domain';
    COMMENT ON INDEX summary_v IS 'index';
    COMMENT ON TRIGGER instead ON usual IS 'trigger';
    COMMENT ON RULE noted ON items IS 'rule';
    COMMENT ON POLICY seen ON items IS 'policy';
    COMMENT ON AGGREGATE earliest(THING) IS 'aggregate';
    COMMENT ON STATISTICS items_stats IS 'statistics';
$sql$, 'THING', type), 'SAMPLE', format('%L::%s', sample, type)); END $use$;

-- pair: an_enum_loses_a_value
-- lossy
CREATE TYPE thing AS ENUM ('a', 'b', 'c');
CALL pg_temp.use('thing', 'a');
-- rows
INSERT INTO items (id) VALUES (1);
UPDATE items SET many = ARRAY[v, NULL], b = ROW('x', v);
INSERT INTO notes SELECT id, v FROM items;
INSERT INTO old_notes SELECT id, v FROM items;
INSERT INTO events SELECT id, v FROM items;
-- after
CREATE TYPE thing AS ENUM ('a', 'c');
CALL pg_temp.use('thing', 'a');

-- pair: an_enum_gains_the_value_that_all_name
CREATE TYPE thing AS ENUM ('a', 'b', 'c');
CALL pg_temp.use('thing', 'a');
-- rows
INSERT INTO items (id) VALUES (1);
UPDATE items SET many = ARRAY[v, NULL], b = ROW('x', v);
INSERT INTO notes SELECT id, v FROM items;
INSERT INTO old_notes SELECT id, v FROM items;
INSERT INTO events SELECT id, v FROM items;
-- after
CREATE TYPE thing AS ENUM ('a', 'b', 'c', 'd');
CALL pg_temp.use('thing', 'd');

-- pair: an_enum_moves
CREATE TYPE thing AS ENUM ('a', 'b', 'c');
CALL pg_temp.use('thing', 'a');
-- rows
INSERT INTO items (id) VALUES (1);
UPDATE items SET many = ARRAY[v, NULL], b = ROW('x', v);
INSERT INTO notes SELECT id, v FROM items;
INSERT INTO old_notes SELECT id, v FROM items;
INSERT INTO events SELECT id, v FROM items;
-- then
ALTER TYPE thing SET SCHEMA app;

-- pair: text_gives_way_to_an_enum
-- lossy
CALL pg_temp.use('text', 'a');
-- rows
INSERT INTO items (id) VALUES (1);
UPDATE items SET many = ARRAY[v, NULL], b = ROW('x', v);
INSERT INTO notes SELECT id, v FROM items;
INSERT INTO old_notes SELECT id, v FROM items;
INSERT INTO events SELECT id, v FROM items;
-- after
CREATE TYPE thing AS ENUM ('a', 'b', 'c');
CALL pg_temp.use('thing', 'a');

-- pair: a_domain_is_widened
CREATE DOMAIN thing AS varchar(10) CHECK (VALUE <> '');
CALL pg_temp.use('thing', 'a');
-- rows
INSERT INTO items (id) VALUES (1);
UPDATE items SET many = ARRAY[v, NULL], b = ROW('x', v);
INSERT INTO notes SELECT id, v FROM items;
INSERT INTO old_notes SELECT id, v FROM items;
INSERT INTO events SELECT id, v FROM items;
-- after
CREATE DOMAIN thing AS text CHECK (VALUE <> '');
CALL pg_temp.use('thing', 'a');

-- pair: a_domain_gains_a_check
CREATE DOMAIN thing AS varchar(10) CHECK (VALUE <> '');
CALL pg_temp.use('thing', 'a');
-- rows
INSERT INTO items (id) VALUES (1);
UPDATE items SET many = ARRAY[v, NULL], b = ROW('x', v);
INSERT INTO notes SELECT id, v FROM items;
INSERT INTO old_notes SELECT id, v FROM items;
INSERT INTO events SELECT id, v FROM items;
-- after
CREATE DOMAIN thing AS varchar(10) CHECK (VALUE <> '') CHECK (VALUE <> 'z');
CALL pg_temp.use('thing', 'a');

-- pair: a_composite_is_widened
CREATE TYPE thing AS (x integer, y text);
CALL pg_temp.use('thing', '(1,a)');
-- rows
INSERT INTO items (id) VALUES (1);
UPDATE items SET many = ARRAY[v, NULL], b = ROW('x', v);
INSERT INTO notes SELECT id, v FROM items;
INSERT INTO old_notes SELECT id, v FROM items;
INSERT INTO events SELECT id, v FROM items;
-- after
CREATE TYPE thing AS (x bigint, y text);
CALL pg_temp.use('thing', '(1,a)');

-- pair: a_composite_gains_an_attribute
CREATE TYPE thing AS (x integer, y text);
CALL pg_temp.use('thing', '(1,a)');
-- rows
INSERT INTO items (id) VALUES (1);
UPDATE items SET many = ARRAY[v, NULL], b = ROW('x', v);
INSERT INTO notes SELECT id, v FROM items;
INSERT INTO old_notes SELECT id, v FROM items;
INSERT INTO events SELECT id, v FROM items;
-- then
ALTER TYPE thing ADD ATTRIBUTE z date;

-- pair: a_range_is_widened
-- lossy
CREATE TYPE thing AS RANGE (SUBTYPE = integer);
CALL pg_temp.use('thing', '[1,2)');
-- rows
INSERT INTO items (id) VALUES (1);
UPDATE items SET many = ARRAY[v, NULL], b = ROW('x', v);
INSERT INTO notes SELECT id, v FROM items;
INSERT INTO old_notes SELECT id, v FROM items;
INSERT INTO events SELECT id, v FROM items;
-- after
CREATE TYPE thing AS RANGE (SUBTYPE = bigint);
CALL pg_temp.use('thing', '[1,2)');

-- pair: an_integer_is_widened
CALL pg_temp.use('integer', '1');
-- rows
INSERT INTO items (id) VALUES (1);
UPDATE items SET many = ARRAY[v, NULL], b = ROW('x', v);
INSERT INTO notes SELECT id, v FROM items;
INSERT INTO old_notes SELECT id, v FROM items;
INSERT INTO events SELECT id, v FROM items;
-- after
CALL pg_temp.use('bigint', '1');
