-- pair: every_clause
-- needs: 14
CREATE TABLE notes (id serial PRIMARY KEY, body text COMPRESSION pglz COLLATE "C", price numeric, tags tsvector,
  at timestamp DEFAULT (now() AT TIME ZONE 'utc'));
ALTER TABLE notes ALTER id SET STATISTICS 0, ALTER body SET STORAGE EXTERNAL, ALTER price SET STORAGE PLAIN,
  ALTER tags SET (n_distinct_inherited = -0.5, n_distinct = 5);

-- pair: add_settings
-- needs: 14
CREATE TABLE notes (body text, tags tsvector, price numeric);
-- then
ALTER TABLE notes ALTER body SET STORAGE MAIN, ALTER body SET COMPRESSION pglz, ALTER body SET STATISTICS 500,
  ALTER body SET (n_distinct = 5), ALTER tags SET STORAGE EXTERNAL, ALTER price SET STORAGE EXTENDED, ADD title text COMPRESSION pglz;
ALTER TABLE notes ALTER title SET STATISTICS 7;

-- pair: change_settings
CREATE TABLE notes (body text);
ALTER TABLE notes ALTER body SET STORAGE MAIN, ALTER body SET STATISTICS 500, ALTER body SET (n_distinct = 5);
-- after
CREATE TABLE notes (body text);
ALTER TABLE notes ALTER body SET STORAGE PLAIN, ALTER body SET STATISTICS 0, ALTER body SET (n_distinct_inherited = -1);

-- pair: keep_settings_through_a_retype
-- needs: 14
CREATE TABLE notes (body varchar(9) COMPRESSION pglz, loud text GENERATED ALWAYS AS (upper(body)) STORED);
ALTER TABLE notes ALTER body SET STORAGE MAIN, ALTER body SET STATISTICS 5, ALTER loud SET STATISTICS 6;
-- rows
INSERT INTO notes VALUES ('a');
-- after
CREATE TABLE notes (body text COMPRESSION pglz, loud text GENERATED ALWAYS AS (upper(body)) STORED);
ALTER TABLE notes ALTER body SET STORAGE MAIN, ALTER body SET STATISTICS 5, ALTER loud SET STATISTICS 7;

-- pair: set_an_expression
-- needs: 17
-- up.sql has: SET EXPRESSION
CREATE TABLE boxes (twice integer GENERATED ALWAYS AS (size * 2) STORED, size integer);
CREATE VIEW sizes AS SELECT twice FROM boxes;
-- rows
INSERT INTO boxes (size) VALUES (3);
-- then
ALTER TABLE boxes ALTER twice SET EXPRESSION AS (size + size);

-- pair: virtual
-- needs: 18
CREATE TABLE boxes (size integer, a integer GENERATED ALWAYS AS (size * 2) VIRTUAL, b integer GENERATED ALWAYS AS (size * 3) STORED,
  c integer NOT NULL GENERATED ALWAYS AS (size * 4) VIRTUAL CHECK (c > 0));
CREATE VIEW sizes AS SELECT a, b, c FROM boxes;
-- rows
INSERT INTO boxes VALUES (3);
-- after
CREATE TABLE boxes (size integer, a integer GENERATED ALWAYS AS (size * 2) STORED, b integer GENERATED ALWAYS AS (size * 3) VIRTUAL,
  c integer NOT NULL GENERATED ALWAYS AS (4 * size) VIRTUAL CHECK (c > 0), d integer GENERATED ALWAYS AS (size) VIRTUAL);
CREATE VIEW sizes AS SELECT a, b, c FROM boxes;

-- pair: virtual_keeps_its_values_as_a_plain_column
-- needs: 18
-- rollback: forced
CREATE TABLE boxes (size integer, twice integer NOT NULL GENERATED ALWAYS AS (size * 2) VIRTUAL CHECK (twice > 0));
COMMENT ON COLUMN boxes.twice IS 'Double';
CREATE VIEW sizes AS SELECT twice FROM boxes;
-- rows
INSERT INTO boxes VALUES (3);
-- after
CREATE TABLE boxes (size integer, twice bigint NOT NULL CHECK (twice > 0));
COMMENT ON COLUMN boxes.twice IS 'Double';
CREATE VIEW sizes AS SELECT twice FROM boxes;

-- pair: every_not_null
-- needs: 18
CREATE TABLE people (id serial CONSTRAINT has_id NOT NULL PRIMARY KEY, a integer CONSTRAINT "A's" NOT NULL NO INHERIT, b integer,
  c integer CONSTRAINT counted NOT NULL GENERATED ALWAYS AS IDENTITY, boss_id integer CONSTRAINT bossed NOT NULL REFERENCES people,
  a_column_with_a_name_so_long_that_the_server_has_to_cut_it integer NOT NULL, d serial, e integer CONSTRAINT once NOT NULL UNIQUE);
ALTER TABLE people ADD NOT NULL b NOT VALID, ALTER d DROP NOT NULL;
ALTER TABLE people ADD NOT NULL d NOT VALID;
CREATE TABLE a_b (c integer NOT NULL);
CREATE TABLE a (b_c integer NOT NULL);

-- pair: add_not_nulls
-- needs: 18
CREATE TABLE people (a integer DEFAULT 1, b integer, c integer DEFAULT 1);
-- rows
INSERT INTO people VALUES (1, NULL, 1);
-- rollback: forced
-- then
ALTER TABLE people ADD CONSTRAINT has_a NOT NULL a, ADD NOT NULL b NOT VALID, ADD NOT NULL c NO INHERIT, ADD d integer,
  ADD e integer CONSTRAINT has_e NOT NULL DEFAULT 1, ADD f integer DEFAULT 2;
ALTER TABLE people ADD CONSTRAINT has_d NOT NULL d NOT VALID, ADD NOT NULL f NOT VALID;

-- pair: change_not_nulls
-- needs: 18
CREATE TABLE people (a integer NOT NULL, b integer CONSTRAINT has_b NOT NULL, c integer, d integer NOT NULL, e integer, f integer);
ALTER TABLE people ADD NOT NULL c NOT VALID, ADD CONSTRAINT has_e NOT NULL e NOT VALID NO INHERIT, ADD NOT NULL f NOT VALID NO INHERIT;
-- rows
INSERT INTO people VALUES (1, 2, 3, 4, 5, 6);
-- after
CREATE TABLE people (a bigint CONSTRAINT has_a NOT NULL, b integer CONSTRAINT given NOT NULL NO INHERIT, c integer NOT NULL,
  d integer NOT NULL NO INHERIT, e integer NOT NULL, f integer NOT NULL NO INHERIT);

-- pair: a_new_column_takes_a_not_null_name
-- needs: 18
-- lossy
CREATE TABLE people (name text NOT NULL DEFAULT '');
-- then
ALTER TABLE people RENAME name TO title;

-- pair: on_a_function_that_is_made_again
CREATE FUNCTION twice(size integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT $1 * 2';
CREATE TABLE boxes (size integer DEFAULT twice(1), double integer GENERATED ALWAYS AS (twice(size)) STORED);
-- rows
INSERT INTO boxes VALUES (3);
-- after
CREATE FUNCTION twice(amount integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT $1 * 2';
CREATE TABLE boxes (size integer DEFAULT twice(1), double integer GENERATED ALWAYS AS (twice(size)) STORED);

-- pair: on_a_function_that_is_dropped
CREATE FUNCTION twice(integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT $1 * 2';
CREATE TABLE boxes (size integer DEFAULT twice(1), double integer GENERATED ALWAYS AS (twice(size)) STORED);
-- rows
INSERT INTO boxes VALUES (3);
-- after
CREATE TABLE boxes (size integer DEFAULT 2, double integer GENERATED ALWAYS AS (size * 2) STORED);

-- pair: on_a_function_with_another_body
-- up.sql has: SET "double" = DEFAULT
-- up.sql lacks: DROP COLUMN
CREATE FUNCTION twice(integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT $1 * 2';
CREATE TABLE boxes (double integer GENERATED ALWAYS AS (twice(size)) STORED, size integer);
-- rows
INSERT INTO boxes (size) VALUES (3);
-- then
CREATE OR REPLACE FUNCTION twice(integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT $1 + $1';

-- pair: follow_a_collation_that_is_made_again
CREATE SCHEMA a; CREATE COLLATION a.c (locale = 'C'); CREATE COLLATION pc (locale = 'C');
CREATE DOMAIN d AS text COLLATE a.c; CREATE TYPE k AS (x text COLLATE pc);
CREATE TABLE t (x text COLLATE a.c UNIQUE, y text COLLATE pc, d d, k k);
-- rows
INSERT INTO t VALUES ('q','r','s','(t)');
-- after
CREATE SCHEMA a; CREATE COLLATION a.c (locale = 'POSIX'); CREATE COLLATION pc (locale = 'POSIX');
CREATE DOMAIN d AS text COLLATE a.c; CREATE TYPE k AS (x text COLLATE pc);
CREATE TABLE t (x text COLLATE a.c UNIQUE, y text COLLATE pc, d d, k k);
