-- needs: 15
-- shared
CREATE SCHEMA app;
-- One of each user of a relation with the columns id and name. PEOPLE stands for it.
CREATE PROCEDURE pg_temp.use(name text) LANGUAGE plpgsql AS $use$ BEGIN EXECUTE replace($sql$
    CREATE FUNCTION label(p PEOPLE) RETURNS text LANGUAGE sql STABLE RETURN p.name || '!';
    CREATE CAST (PEOPLE AS text) WITH FUNCTION label;
    CREATE FUNCTION named(wanted text) RETURNS SETOF PEOPLE LANGUAGE sql STABLE BEGIN ATOMIC SELECT * FROM PEOPLE WHERE name = wanted; END;
    CREATE FUNCTION is_known(wanted bigint) RETURNS boolean LANGUAGE sql STABLE RETURN EXISTS (SELECT FROM PEOPLE WHERE id = wanted);
    CREATE FUNCTION next_id() RETURNS bigint LANGUAGE sql STABLE RETURN (SELECT max(id) FROM PEOPLE);
    CREATE DOMAIN person_id AS bigint CHECK (VALUE IS NULL OR is_known(VALUE));
    CREATE TABLE visits (id integer PRIMARY KEY, guest person_id, host bigint DEFAULT next_id() CHECK (is_known(host)));
    CREATE VIEW labels AS SELECT p.id, p.label, to_jsonb(p) AS whole FROM PEOPLE AS p;
    CREATE VIEW anns AS SELECT * FROM named('ann');
    CREATE VIEW guests AS WITH known AS (SELECT id, name FROM PEOPLE) SELECT * FROM visits JOIN known USING (id);
    CREATE MATERIALIZED VIEW roll AS SELECT name, count(*) FROM guests GROUP BY name;
    CREATE UNIQUE INDEX roll_name ON roll (name);
    CREATE STATISTICS roll_stats ON name, count FROM roll;
    CREATE RULE leave AS ON DELETE TO guests DO INSTEAD DELETE FROM PEOPLE WHERE id = OLD.id;
    CREATE PROCEDURE rename_all(text) LANGUAGE sql BEGIN ATOMIC UPDATE PEOPLE SET name = $1; END;
    CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
    CREATE TRIGGER known BEFORE INSERT ON visits FOR EACH ROW WHEN (is_known(NEW.host)) EXECUTE FUNCTION pass();
    CREATE POLICY own ON visits USING (host IN (SELECT id FROM PEOPLE WHERE name = current_user::text));
    GRANT SELECT (name), UPDATE ON PEOPLE, guests, roll TO alice;
    GRANT EXECUTE ON FUNCTION label, named TO bob;
    COMMENT ON COLUMN PEOPLE.name IS 'column';
    COMMENT ON CAST (PEOPLE AS text) IS 'cast';
    COMMENT ON RULE leave ON guests IS 'rule';
$sql$, 'PEOPLE', name); END $use$;

-- pair: columns_are_widened
CREATE TABLE people (id integer PRIMARY KEY, name varchar(20), age integer);
CALL pg_temp.use('people');
-- rows
INSERT INTO people (id, name) VALUES (1, 'ann');
INSERT INTO visits VALUES (1, 1);
-- after
CREATE TABLE people (id bigint PRIMARY KEY, name text, age integer);
CALL pg_temp.use('people');

-- pair: a_column_comes_and_one_goes
-- lossy
CREATE TABLE people (id integer PRIMARY KEY, name varchar(20), age integer);
CALL pg_temp.use('people');
-- rows
INSERT INTO people (id, name) VALUES (1, 'ann');
INSERT INTO visits VALUES (1, 1);
-- after
CREATE TABLE people (id integer PRIMARY KEY, name varchar(20), born date);
CALL pg_temp.use('people');

-- pair: a_table_moves
CREATE TABLE people (id integer PRIMARY KEY, name varchar(20), age integer);
CALL pg_temp.use('people');
-- then
ALTER TABLE people SET SCHEMA app;

-- pair: a_table_is_partitioned
CREATE TABLE people (id integer PRIMARY KEY, name varchar(20), age integer);
CALL pg_temp.use('people');
-- rows
INSERT INTO people (id, name) VALUES (1, 'ann');
INSERT INTO visits VALUES (1, 1);
-- after
CREATE TABLE people (id integer PRIMARY KEY, name varchar(20), age integer) PARTITION BY HASH (id);
CREATE TABLE people_all PARTITION OF people FOR VALUES WITH (MODULUS 1, REMAINDER 0);
CALL pg_temp.use('people');

-- pair: a_table_becomes_a_view
-- lossy
CREATE TABLE people (id integer PRIMARY KEY, name varchar(20), age integer);
CALL pg_temp.use('people');
-- rows
INSERT INTO people (id, name) VALUES (1, 'ann');
-- after
CREATE TABLE accounts (id integer PRIMARY KEY, name varchar(20), age integer);
CREATE VIEW people AS SELECT id, name, age FROM accounts;
CALL pg_temp.use('people');

-- pair: a_view_is_remade
CREATE TABLE accounts (id integer PRIMARY KEY, name varchar(20), age integer);
CREATE VIEW people AS SELECT id, name, age FROM accounts;
CALL pg_temp.use('people');
-- rows
INSERT INTO people (id, name) VALUES (1, 'ann');
INSERT INTO visits VALUES (1, 1);
-- after
CREATE TABLE accounts (id integer PRIMARY KEY, name varchar(20), age integer);
CREATE VIEW people AS SELECT id, name FROM accounts;
CALL pg_temp.use('people');

-- pair: a_table_is_dropped_with_its_users
-- lossy
CREATE TABLE people (id integer PRIMARY KEY, name varchar(20), age integer);
CALL pg_temp.use('people');
-- rows
INSERT INTO people (id, name) VALUES (1, 'ann');
-- then
DROP TABLE people CASCADE;
