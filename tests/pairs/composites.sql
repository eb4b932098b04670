-- pair: every_clause
CREATE SCHEMA shop;
CREATE TYPE mood AS ENUM ('glad');
CREATE DOMAIN code AS text;
CREATE TYPE nothing AS ();
CREATE TYPE public.money AS (amount numeric(10, 2), "Currency" varchar(3) COLLATE "C", gone integer);
ALTER TYPE public.money DROP ATTRIBUTE gone;
CREATE TABLE people (id integer);
CREATE TYPE shop.line AS (price public.money, prices public.money[], mood mood, code code, buyer people, at timestamp(0));
CREATE DOMAIN paid AS public.money CHECK ((VALUE).amount > 0);
COMMENT ON TYPE public.money IS 'An amount';
COMMENT ON COLUMN public.money.amount IS 'Net';
CREATE TABLE orders (total public.money DEFAULT '(1,EUR)', line shop.line, paid paid, other public.money DEFAULT ROW(2, 'USD'));

-- pair: add_attributes_in_place
-- up.sql lacks: CREATE TYPE "public"."place"
CREATE TYPE place AS (street text);
CREATE TABLE people (home place DEFAULT '(x)', homes place[]);
-- rows
INSERT INTO people VALUES (NULL, NULL);
-- then
CREATE TYPE land AS ENUM ('de');
ALTER TYPE place ADD ATTRIBUTE town text COLLATE "C", ADD ATTRIBUTE land land;
COMMENT ON COLUMN place.town IS 'New';
COMMENT ON COLUMN place.street IS 'Old';
COMMENT ON TYPE place IS 'Where';

-- pair: drop_an_attribute_in_place
-- lossy
-- up.sql has: DROP ATTRIBUTE "land"
CREATE TYPE land AS ENUM ('de');
CREATE TYPE place AS (street text, land land);
CREATE TABLE people (home place);
-- then
ALTER TYPE place DROP ATTRIBUTE land;
DROP TYPE land;

-- pair: drop_an_attribute_that_a_view_reads
-- lossy
CREATE TYPE place AS (street text, town text);
CREATE TABLE people (home place);
CREATE VIEW homes AS SELECT (home).town AS part FROM people;
-- after
CREATE TYPE place AS (street text);
CREATE TABLE people (home place);
CREATE VIEW homes AS SELECT (home).street AS part FROM people;

-- pair: alter_an_unused_type_in_place
-- up.sql lacks: CREATE TYPE
CREATE TYPE place AS (street varchar(9), number text, town text);
-- then
ALTER TYPE place ALTER ATTRIBUTE street TYPE text COLLATE "C", ALTER ATTRIBUTE number TYPE integer, DROP ATTRIBUTE town;

-- pair: retype_under_columns
CREATE TYPE place AS (street varchar(9), number integer);
CREATE TYPE route AS (start place, stops place[]);
CREATE DOMAIN home AS place CHECK ((VALUE).number > 0);
CREATE TABLE people (work place DEFAULT '(a,1)', homes home[], route route, routes route[]);
CREATE INDEX ON people (((work).number));
CREATE VIEW numbers AS SELECT (work).number FROM people;
-- rows
INSERT INTO people VALUES ('("a b",1)', '{"(c,2)"}', ROW('(d,3)', '{"(e,)",NULL}'), ARRAY[ROW('(,)', '{"(f,4)"}')::route]), ('(,)', NULL, NULL, '{}');
-- after
CREATE TYPE place AS (street text COLLATE "C", number bigint);
CREATE TYPE route AS (start place, stops place[]);
CREATE DOMAIN home AS place CHECK ((VALUE).number > 0);
CREATE TABLE people (work place DEFAULT '(a,1)', homes home[], route route, routes route[]);
CREATE INDEX ON people (((work).number));
CREATE VIEW numbers AS SELECT (work).number FROM people;

-- pair: narrow_under_a_long_value
-- lossy
-- up fails: people.homes holds a value
CREATE TYPE place AS (street text, number integer);
CREATE TABLE people (homes place[]);
-- rows
INSERT INTO people VALUES ('{"(long,)"}');
-- after
CREATE TYPE place AS (street varchar(3), number integer);
CREATE TABLE people (homes place[]);

-- pair: narrow_beside_a_null
-- lossy
-- up fails: people.home holds a value
CREATE TYPE place AS (street text, number integer);
CREATE TABLE people (home place);
-- rows
INSERT INTO people VALUES ('(long,)');
-- after
CREATE TYPE place AS (street varchar(3), number integer);
CREATE TABLE people (home place);

-- pair: reorder
CREATE TYPE place AS (street text, number integer);
CREATE TABLE people (home place);
-- after
CREATE TYPE place AS (number integer, town text, street text);
CREATE TABLE people (home place);

-- pair: replace_the_enum_inside
CREATE TYPE mood AS ENUM ('glad', 'sad');
CREATE TYPE day AS (mood mood, moods mood[]);
CREATE TABLE diary (day day);
-- rows
INSERT INTO diary VALUES (ROW('sad', '{glad}'));
-- after
CREATE TYPE mood AS ENUM ('sad', 'glad');
CREATE TYPE day AS (mood mood, moods mood[]);
CREATE TABLE diary (day day);

-- pair: add_around_a_row_type
-- after
CREATE TABLE people (id integer);
CREATE TYPE couple AS (one people, other people);
CREATE DOMAIN pair AS couple;
CREATE TYPE dance AS (pair pair);
CREATE TABLE balls (dance dance);

-- pair: move_without_a_marker
CREATE TYPE place AS (street text);
CREATE TABLE people (home place);
-- rows
INSERT INTO people VALUES ('(a)');
-- then
CREATE SCHEMA post;
ALTER TYPE place SET SCHEMA post;

-- pair: becomes_a_table
CREATE TYPE place AS (street text);
-- after
CREATE TABLE place (street text);

-- pair: change_under_functions
CREATE TYPE place AS (street text, number integer);
CREATE TYPE answer AS (size integer);
CREATE FUNCTION street(place) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT ($1).street';
CREATE FUNCTION ask() RETURNS SETOF answer LANGUAGE sql AS 'SELECT 1';
CREATE TABLE people (home place);
CREATE VIEW answers AS SELECT size FROM ask();
-- rows
INSERT INTO people VALUES ('(a,1)');
-- after
CREATE TYPE place AS (street text, number bigint);
CREATE TYPE answer AS (size bigint, note text);
CREATE FUNCTION street(place) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT ($1).street';
CREATE FUNCTION ask() RETURNS SETOF answer LANGUAGE sql AS 'SELECT 1::bigint, NULL';
CREATE TABLE people (home place);
CREATE VIEW answers AS SELECT size, note FROM ask();

-- pair: drop_an_attribute_that_a_function_returns_to_a_view
CREATE TYPE answer AS (size integer, note text);
CREATE FUNCTION ask() RETURNS SETOF answer LANGUAGE plpgsql AS 'BEGIN END';
CREATE VIEW answers AS SELECT size FROM ask() WHERE note <> '';
-- after
CREATE TYPE answer AS (size integer);
CREATE FUNCTION ask() RETURNS SETOF answer LANGUAGE plpgsql AS 'BEGIN END';
CREATE VIEW answers AS SELECT size FROM ask();

-- pair: change_under_a_parsed_body
-- needs: 14
CREATE TYPE place AS (street text, town text);
CREATE FUNCTION label(p place) RETURNS text RETURN (p).town;
CREATE TYPE size AS (width integer);
CREATE FUNCTION wide(s size) RETURNS boolean RETURN (s).width > 1;
-- after
CREATE TYPE place AS (street text, land text);
CREATE FUNCTION label(p place) RETURNS text RETURN (p).land;
CREATE TYPE size AS (width bigint);
CREATE FUNCTION wide(s size) RETURNS boolean RETURN (s).width > 1;

-- pair: drop_with_a_required_column
-- lossy
CREATE TYPE place AS (street text, town text);
CREATE TABLE people (id integer, home place NOT NULL);
-- rows
INSERT INTO people VALUES (1, '(a,b)');
-- after
CREATE TABLE people (id integer);
