-- shared
CREATE TYPE mood AS ENUM ('sad', 'glad');
CREATE TABLE days (id integer PRIMARY KEY, felt mood, note varchar);

-- pair: add_each_form
-- then
CREATE FUNCTION score(mood) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT 1';
CREATE FUNCTION sized(mood, integer, boolean) RETURNS numeric LANGUAGE sql AS 'SELECT 1.0';
CREATE FUNCTION said(days) RETURNS text LANGUAGE sql AS 'SELECT $1.note';
CREATE CAST (mood AS integer) WITH FUNCTION score(mood) AS IMPLICIT;
CREATE CAST (mood AS numeric) WITH FUNCTION sized(mood, integer, boolean);
CREATE CAST (varchar AS mood) WITH INOUT AS ASSIGNMENT;
CREATE CAST (integer AS date) WITHOUT FUNCTION;
CREATE CAST (days AS text) WITH FUNCTION said;
COMMENT ON CAST (mood AS integer) IS 'A score';
ALTER TABLE days ADD CHECK (felt + 1 > 0);
CREATE VIEW scores AS SELECT felt::integer AS score, days::text AS said FROM days;

-- pair: change_context_and_method
CREATE FUNCTION felt(varchar) RETURNS mood LANGUAGE sql AS 'SELECT ''sad''::mood';
CREATE CAST (varchar AS mood) WITH FUNCTION felt(varchar);
CREATE CAST (mood AS name) WITH INOUT AS IMPLICIT;
COMMENT ON CAST (mood AS name) IS 'Its label';
CREATE VIEW guesses AS SELECT note::mood AS guess FROM days;
-- after
CREATE CAST (varchar AS mood) WITH INOUT AS ASSIGNMENT;
CREATE CAST (mood AS name) WITH INOUT;
COMMENT ON CAST (mood AS name) IS 'Its label';
CREATE VIEW guesses AS SELECT note::mood AS guess FROM days;

-- pair: its_function_is_remade_under_its_users
CREATE FUNCTION score(a mood) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT 1';
CREATE CAST (mood AS integer) WITH FUNCTION score(mood) AS IMPLICIT;
CREATE INDEX days_score ON days ((felt::integer));
CREATE INDEX days_note ON days ((note::integer));
CREATE VIEW scores AS SELECT felt + 1 AS score FROM days;
-- up.sql lacks: days_note
-- after
CREATE FUNCTION score(b mood) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT 2';
CREATE CAST (mood AS integer) WITH FUNCTION score(mood) AS IMPLICIT;
CREATE INDEX days_score ON days ((felt::integer));
CREATE INDEX days_note ON days ((note::integer));
CREATE VIEW scores AS SELECT felt + 1 AS score FROM days;

-- pair: its_type_is_replaced
CREATE TYPE size AS ENUM ('s', 'l');
CREATE CAST (text AS size) WITH INOUT AS IMPLICIT;
CREATE TABLE shirts (fits size DEFAULT 's');
-- rows
INSERT INTO shirts VALUES ('l');
-- after
CREATE TYPE size AS ENUM ('l', 's');
CREATE CAST (text AS size) WITH INOUT AS IMPLICIT;
CREATE TABLE shirts (fits size DEFAULT 's');
