-- pair: add_each_form
-- rollback: forced
-- then
CREATE SCHEMA spans;
CREATE TYPE mood AS ENUM ('sad', 'glad');
CREATE DOMAIN amount AS numeric;
CREATE FUNCTION apart(time, time) RETURNS float8 LANGUAGE sql IMMUTABLE AS 'SELECT extract(epoch FROM $1 - $2)::float8';
CREATE TYPE floatrange AS RANGE (SUBTYPE = float8, SUBTYPE_DIFF = float8mi);
CREATE TYPE spans."Hours" AS RANGE (SUBTYPE = time, SUBTYPE_DIFF = apart);
CREATE TYPE letters AS RANGE (SUBTYPE = text, COLLATION = "C", SUBTYPE_OPCLASS = text_pattern_ops);
CREATE TYPE moods AS RANGE (SUBTYPE = mood);
CREATE TYPE amounts AS RANGE (SUBTYPE = amount);
COMMENT ON TYPE floatrange IS 'Of floats';
CREATE TABLE shifts (hours spans."Hours", sizes floatrange[], size floatrange DEFAULT floatrange(0, 1), EXCLUDE USING gist (hours WITH &&));
CREATE FUNCTION width(floatrange) RETURNS float8 LANGUAGE sql AS 'SELECT upper($1) - lower($1)';

-- pair: replace_under_columns
-- lossy
-- needs: 14
CREATE TYPE floatrange AS RANGE (SUBTYPE = float8);
COMMENT ON TYPE floatrange IS 'Of floats';
CREATE TABLE sizes (id integer, one floatrange DEFAULT floatrange(0, 1), list floatrange[], many floatmultirange);
CREATE INDEX sizes_one ON sizes USING gist (one);
CREATE VIEW unit AS SELECT lower(floatrange(0, 1)) AS least;
CREATE FUNCTION width(floatrange) RETURNS float8 LANGUAGE sql AS 'SELECT upper($1) - lower($1)';
-- rows
INSERT INTO sizes VALUES (1, '[1.5,2)', '{"[1,2]"}', '{[1,2],[4,5]}');
-- after
CREATE TYPE floatrange AS RANGE (SUBTYPE = float8, SUBTYPE_DIFF = float8mi);
COMMENT ON TYPE floatrange IS 'Of floats';
CREATE TABLE sizes (id integer, one floatrange DEFAULT floatrange(0, 1), list floatrange[], many floatmultirange);
CREATE INDEX sizes_one ON sizes USING gist (one);
CREATE VIEW unit AS SELECT lower(floatrange(0, 1)) AS least;
CREATE FUNCTION width(floatrange) RETURNS float8 LANGUAGE sql AS 'SELECT upper($1) - lower($1)';

-- pair: another_subtype_under_a_column
-- lossy
CREATE TYPE span AS RANGE (SUBTYPE = numeric);
CREATE TABLE sizes (size span);
-- rows
INSERT INTO sizes VALUES ('[1.5,2)');
-- after
CREATE TYPE span AS RANGE (SUBTYPE = real);
CREATE TABLE sizes (size span);

-- pair: another_subtype_of_an_unused_one
CREATE TYPE span AS RANGE (SUBTYPE = numeric);
-- after
CREATE TYPE span AS RANGE (SUBTYPE = text, COLLATION = "C");

-- pair: rename_and_move
-- up.sql lacks: DROP
CREATE TYPE floatrange AS RANGE (SUBTYPE = float8);
CREATE TABLE sizes (size floatrange);
-- rows
INSERT INTO sizes VALUES ('[1.5,2)');
-- after
CREATE SCHEMA spans;
CREATE TYPE spans.span AS RANGE (SUBTYPE = float8);
CREATE TABLE sizes (size spans.span);

-- pair: rename_the_multirange
-- needs: 14
-- up.sql lacks: DROP
CREATE TYPE floatrange AS RANGE (SUBTYPE = float8);
CREATE TABLE sizes (many floatmultirange);
-- rows
INSERT INTO sizes VALUES ('{[1.5,2)}');
-- after
CREATE TYPE floatrange AS RANGE (SUBTYPE = float8, MULTIRANGE_TYPE_NAME = floats);
CREATE TABLE sizes (many floats);

-- pair: its_subtype_is_a_replaced_enum
-- lossy
CREATE TYPE mood AS ENUM ('sad', 'calm', 'glad');
CREATE TYPE moods AS RANGE (SUBTYPE = mood);
CREATE TABLE days (felt moods);
-- rows
INSERT INTO days VALUES ('[sad,glad]');
-- after
CREATE TYPE mood AS ENUM ('calm', 'sad', 'glad');
CREATE TYPE moods AS RANGE (SUBTYPE = mood);
CREATE TABLE days (felt moods);

-- pair: its_function_gives_way_to_another
-- lossy
CREATE FUNCTION apart(float8, float8) RETURNS float8 LANGUAGE sql IMMUTABLE AS 'SELECT $1 - $2';
CREATE TYPE span AS RANGE (SUBTYPE = float8, SUBTYPE_DIFF = apart);
CREATE TABLE sizes (size span);
-- rows
INSERT INTO sizes VALUES ('[1.5,2)');
-- after
CREATE FUNCTION gap(float8, float8) RETURNS float8 LANGUAGE sql IMMUTABLE AS 'SELECT abs($1 - $2)';
CREATE TYPE span AS RANGE (SUBTYPE = float8, SUBTYPE_DIFF = gap);
CREATE TABLE sizes (size span);

-- pair: its_function_is_remade
-- refused: MIG018
CREATE FUNCTION apart(a float8, b float8) RETURNS float8 LANGUAGE sql IMMUTABLE AS 'SELECT $1 - $2';
CREATE TYPE span AS RANGE (SUBTYPE = float8, SUBTYPE_DIFF = apart);
CREATE TABLE sizes (size span);
-- rows
INSERT INTO sizes VALUES ('[1.5,2)');
-- after
CREATE FUNCTION apart(x float8, y float8) RETURNS float8 LANGUAGE sql IMMUTABLE AS 'SELECT $1 - $2';
CREATE TYPE span AS RANGE (SUBTYPE = float8, SUBTYPE_DIFF = apart);
CREATE TABLE sizes (size span);
