-- pair: every_clause
CREATE SCHEMA shop;
CREATE TYPE mood AS ENUM ('glad', 'sad');
CREATE DOMAIN email AS varchar(80) COLLATE "C" DEFAULT 'a@b' NOT NULL CONSTRAINT has_at CHECK (VALUE ~ '@');
CREATE DOMAIN shop."Work Mail" AS email CHECK (VALUE LIKE '%b');
CREATE DOMAIN bare_mail AS email;
ALTER DOMAIN bare_mail DROP DEFAULT;
CREATE DOMAIN feeling AS mood DEFAULT 'glad' CHECK (VALUE <> 'sad');
CREATE DOMAIN scores AS integer[] DEFAULT '{}';
CREATE DOMAIN year AS integer DEFAULT -1;
CREATE DOMAIN day AS date DEFAULT CURRENT_DATE;
CREATE DOMAIN public.money AS numeric(12, 4);
CREATE DOMAIN stamp AS timestamp(3) DEFAULT now();
CREATE DOMAIN flag AS boolean;
CREATE DOMAIN "order" AS "char";
ALTER DOMAIN year ADD CONSTRAINT recent CHECK (VALUE > 1900) NOT VALID;
COMMENT ON DOMAIN email IS 'Where to write';
COMMENT ON CONSTRAINT has_at ON DOMAIN email IS 'It''s needed';
COMMENT ON CONSTRAINT recent ON DOMAIN year IS 'For new rows';
CREATE TABLE people (mail email DEFAULT 'x@y', work shop."Work Mail"[], feels feeling DEFAULT 'glad', born year DEFAULT 2000,
  since day DEFAULT CURRENT_DATE, owes public.money, cash pg_catalog.money, plain email DEFAULT NULL, sorted email COLLATE "POSIX",
  ok flag DEFAULT true, o "order");

-- pair: add_and_use
CREATE TABLE people (id integer);
-- rows
INSERT INTO people VALUES (1);
-- rollback: forced
-- then
CREATE DOMAIN positive AS integer DEFAULT 1 NOT NULL CHECK (VALUE > 0);
CREATE DOMAIN small AS positive CHECK (VALUE < 10);
ALTER TABLE people ADD rank small NOT NULL;

-- pair: drop_unused
CREATE DOMAIN positive AS integer CHECK (VALUE > 0);
CREATE DOMAIN small AS positive;
-- after
CREATE TABLE people (id integer);

-- pair: drop_with_its_column
-- lossy
CREATE DOMAIN positive AS integer NOT NULL;
CREATE TABLE people (id integer, rank positive);
-- rows
INSERT INTO people VALUES (1, 2);
-- after
CREATE TABLE people (id integer);

-- pair: column_takes_a_domain
CREATE TABLE people (mail text DEFAULT 'a@b', ranks integer[]);
CREATE VIEW mails AS SELECT mail FROM people;
-- rows
INSERT INTO people VALUES ('x@y', '{1,2}'), (NULL, NULL);
-- after
CREATE DOMAIN email AS text CHECK (VALUE ~ '@');
CREATE DOMAIN positive AS bigint CHECK (VALUE > 0);
CREATE TABLE people (mail email DEFAULT 'a@b', ranks positive[]);
CREATE VIEW mails AS SELECT mail FROM people;

-- pair: add_rules_in_place
-- up.sql lacks: CREATE DOMAIN
CREATE DOMAIN rank AS integer;
CREATE TABLE people (rank rank);
-- rows
INSERT INTO people VALUES (3);
-- then
ALTER DOMAIN rank SET DEFAULT 1;
ALTER DOMAIN rank SET NOT NULL;
ALTER DOMAIN rank ADD CONSTRAINT positive CHECK (VALUE > 0);
ALTER DOMAIN rank ADD CONSTRAINT high CHECK (VALUE > 5) NOT VALID;
COMMENT ON DOMAIN rank IS 'From 1 on';
COMMENT ON CONSTRAINT positive ON DOMAIN rank IS 'Not 0';

-- pair: change_rules_in_place
-- up.sql lacks: CREATE DOMAIN
-- up.sql has: VALIDATE CONSTRAINT "low"
CREATE DOMAIN rank AS integer DEFAULT 1 + 1 CONSTRAINT positive CHECK (VALUE > 0) CONSTRAINT odd CHECK (VALUE % 2 = 1);
ALTER DOMAIN rank ADD CONSTRAINT low CHECK (VALUE < 9) NOT VALID;
COMMENT ON CONSTRAINT positive ON DOMAIN rank IS 'Not 0';
COMMENT ON CONSTRAINT low ON DOMAIN rank IS 'Old';
CREATE TABLE people (rank rank);
-- rows
INSERT INTO people VALUES (3);
-- then
ALTER DOMAIN rank SET DEFAULT 3;
ALTER DOMAIN rank VALIDATE CONSTRAINT low;
ALTER DOMAIN rank RENAME CONSTRAINT odd TO uneven;
ALTER DOMAIN rank DROP CONSTRAINT positive;
ALTER DOMAIN rank ADD CONSTRAINT positive CHECK (VALUE > 1);
COMMENT ON CONSTRAINT low ON DOMAIN rank IS 'New';

-- pair: a_check_that_rows_break
-- up fails: violate the new constraint
CREATE DOMAIN rank AS integer;
CREATE TABLE people (rank rank);
-- rows
INSERT INTO people VALUES (0);
-- then
ALTER DOMAIN rank ADD CHECK (VALUE > 0);

-- pair: add_rules_under_a_list
CREATE DOMAIN rank AS integer;
CREATE TABLE people (ranks rank[], best rank);
-- rows
INSERT INTO people VALUES ('{{1,2},{3,4}}', 1);
-- after
CREATE DOMAIN rank AS integer NOT NULL CHECK (VALUE > 0);
CREATE TABLE people (ranks rank[], best rank);

-- pair: add_a_check_under_a_composite
CREATE DOMAIN rank AS integer;
CREATE TYPE place AS (rank rank, name text);
CREATE TABLE people (place place, places place[]);
-- rows
INSERT INTO people VALUES ('(1,a)', '{"(2,)",NULL,"(,)"}'), ('(,)', '{}'), (NULL, NULL);
-- after
CREATE DOMAIN rank AS integer CHECK (VALUE > 0);
CREATE TYPE place AS (rank rank, name text);
CREATE TABLE people (place place, places place[]);

-- pair: widen_the_base
CREATE DOMAIN rank AS integer DEFAULT 1 NOT NULL CHECK (VALUE > 0);
CREATE DOMAIN top AS rank CHECK (VALUE < 10);
ALTER DOMAIN top ADD CONSTRAINT even CHECK (VALUE % 2 = 0) NOT VALID;
COMMENT ON DOMAIN rank IS 'Stays';
CREATE TABLE people (rank rank PRIMARY KEY DEFAULT 2, top top, ranks rank[], twice integer GENERATED ALWAYS AS (rank * 2) STORED,
  CHECK (rank < 100));
CREATE TABLE prizes (rank rank REFERENCES people);
CREATE INDEX ON people ((rank + 1));
CREATE VIEW ranks AS SELECT rank, 5::top AS five FROM people;
-- rows
INSERT INTO people VALUES (3, 2, '{1,2}');
INSERT INTO prizes VALUES (3);
-- after
CREATE DOMAIN rank AS bigint DEFAULT 1 NOT NULL CHECK (VALUE > 0);
CREATE DOMAIN top AS rank CHECK (VALUE < 10);
ALTER DOMAIN top ADD CONSTRAINT even CHECK (VALUE % 2 = 0) NOT VALID;
COMMENT ON DOMAIN rank IS 'Stays';
CREATE TABLE people (rank rank PRIMARY KEY DEFAULT 2, top top, ranks rank[], twice integer GENERATED ALWAYS AS (rank * 2) STORED,
  CHECK (rank < 100));
CREATE TABLE prizes (rank rank REFERENCES people);
CREATE INDEX ON people ((rank + 1));
CREATE VIEW ranks AS SELECT rank, 5::top AS five FROM people;

-- pair: narrow_the_base
-- lossy
CREATE DOMAIN code AS text;
CREATE TABLE items (code code, codes code[]);
-- rows
INSERT INTO items VALUES ('abc', '{abc}');
-- after
CREATE DOMAIN code AS varchar(3);
CREATE TABLE items (code code, codes code[]);

-- pair: narrow_the_base_under_a_long_value
-- lossy
-- up fails: items.price holds a value
CREATE DOMAIN price AS numeric(10, 3);
CREATE TABLE items (price price);
-- rows
INSERT INTO items VALUES (1.234);
-- after
CREATE DOMAIN price AS numeric(10, 2);
CREATE TABLE items (price price);

-- pair: change_the_collation
CREATE DOMAIN code AS text;
CREATE TABLE items (code code UNIQUE);
-- rows
INSERT INTO items VALUES ('abc');
-- after
CREATE DOMAIN code AS text COLLATE "C";
CREATE TABLE items (code code UNIQUE);

-- pair: replace_the_enum_beneath
CREATE TYPE mood AS ENUM ('glad', 'sad');
CREATE DOMAIN feeling AS mood DEFAULT 'glad' CHECK (VALUE <> 'sad');
CREATE DOMAIN moods AS mood[];
CREATE TABLE people (feels feeling DEFAULT 'glad', felt moods, lists moods[]);
-- rows
INSERT INTO people VALUES ('glad', '{sad,glad}', '{"{sad}","{glad,sad}"}');
-- after
CREATE TYPE mood AS ENUM ('sad', 'glad');
CREATE DOMAIN feeling AS mood DEFAULT 'glad' CHECK (VALUE <> 'sad');
CREATE DOMAIN moods AS mood[];
CREATE TABLE people (feels feeling DEFAULT 'glad', felt moods, lists moods[]);

-- pair: default_to_a_new_enum_value
CREATE TYPE mood AS ENUM ('glad');
CREATE DOMAIN feeling AS mood DEFAULT 'glad';
CREATE TABLE people (feels feeling);
-- rows
INSERT INTO people VALUES ('glad');
-- after
CREATE TYPE mood AS ENUM ('glad', 'calm', 'sad');
CREATE DOMAIN feeling AS mood DEFAULT 'calm';
CREATE TABLE people (feels feeling DEFAULT 'sad');

-- pair: change_the_default_beneath
CREATE DOMAIN rank AS integer DEFAULT 1;
CREATE DOMAIN top AS rank;
-- then
ALTER DOMAIN rank SET DEFAULT 2;
CREATE DOMAIN bottom AS rank;

-- pair: default_from_a_sequence
-- lossy
CREATE SEQUENCE old_numbers;
CREATE DOMAIN ticket AS bigint DEFAULT nextval('old_numbers');
-- after
CREATE SEQUENCE new_numbers;
CREATE DOMAIN ticket AS bigint DEFAULT nextval('new_numbers');

-- pair: becomes_an_enum
-- lossy
CREATE DOMAIN mood AS text CHECK (VALUE IN ('glad', 'sad'));
CREATE TABLE people (mood mood DEFAULT 'glad', moods mood[]);
-- rows
INSERT INTO people VALUES ('sad', '{glad}');
-- after
CREATE TYPE mood AS ENUM ('glad', 'sad');
CREATE TABLE people (mood mood DEFAULT 'glad', moods mood[]);

-- pair: move_without_a_marker
CREATE DOMAIN rank AS integer NOT NULL;
CREATE TABLE people (rank rank);
-- rows
INSERT INTO people VALUES (1);
-- then
CREATE SCHEMA sport;
ALTER DOMAIN rank SET SCHEMA sport;

-- pair: rename_without_a_marker
CREATE DOMAIN rank AS integer NOT NULL CHECK (VALUE > 0);
CREATE TABLE people (rank rank, ranks rank[]);
-- rows
INSERT INTO people VALUES (1, '{2}');
-- then
ALTER DOMAIN rank RENAME TO place;

-- pair: name_the_not_null
-- needs: 17
CREATE DOMAIN first AS integer NOT NULL;
CREATE DOMAIN second AS integer CONSTRAINT present NOT NULL;
CREATE DOMAIN third AS integer;
-- after
CREATE DOMAIN first AS integer CONSTRAINT given NOT NULL;
CREATE DOMAIN second AS integer NOT NULL;
CREATE DOMAIN third AS integer CONSTRAINT there NOT NULL;

-- pair: on_a_function_that_is_made_again
CREATE FUNCTION fits(size integer) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT $1 > 0';
CREATE FUNCTION first(start integer) RETURNS integer LANGUAGE sql AS 'SELECT $1';
CREATE DOMAIN rank AS integer DEFAULT first(1) CHECK (fits(VALUE));
CREATE DOMAIN score AS integer CHECK (fits(VALUE));
CREATE TABLE people (rank rank, scores score[]);
-- rows
INSERT INTO people VALUES (1, '{2}');
-- after
CREATE FUNCTION fits(amount integer) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT $1 > 0';
CREATE FUNCTION first(amount integer) RETURNS integer LANGUAGE sql AS 'SELECT $1';
CREATE DOMAIN rank AS integer DEFAULT first(1) CHECK (fits(VALUE));
CREATE DOMAIN score AS integer CHECK (fits(VALUE));
CREATE TABLE people (rank rank, scores score[]);

-- pair: checked_by_a_function_of_itself
-- after
CREATE DOMAIN rank AS integer;
CREATE FUNCTION is_top(rank) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT $1 < 4';
CREATE FUNCTION top(integer) RETURNS rank LANGUAGE sql IMMUTABLE AS 'SELECT $1::rank';
CREATE FUNCTION fits(integer, rank DEFAULT NULL) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT $1 > 0';
CREATE DOMAIN podium AS rank CHECK (is_top(VALUE));
ALTER DOMAIN rank ADD CHECK (fits(VALUE));
ALTER DOMAIN rank SET DEFAULT top(1);
CREATE TABLE people (ranks rank[], podium podium);

-- pair: replace_under_a_function
CREATE DOMAIN rank AS integer;
CREATE FUNCTION next(rank) RETURNS rank LANGUAGE sql IMMUTABLE AS 'SELECT ($1 + 1)::public.rank';
CREATE TABLE people (rank rank DEFAULT next(1) CHECK (next(rank) < 9));
CREATE INDEX ON people (next(rank));
-- rows
INSERT INTO people VALUES (1);
-- after
CREATE DOMAIN rank AS bigint;
CREATE FUNCTION next(rank) RETURNS rank LANGUAGE sql IMMUTABLE AS 'SELECT ($1 + 1)::public.rank';
CREATE TABLE people (rank rank DEFAULT next(1) CHECK (next(rank) < 9));
CREATE INDEX ON people (next(rank));

-- pair: lose_a_function
CREATE FUNCTION fits(integer) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT $1 > 0';
CREATE FUNCTION first() RETURNS integer LANGUAGE sql AS 'SELECT 1';
CREATE DOMAIN rank AS integer DEFAULT first() CONSTRAINT sane CHECK (fits(VALUE));
CREATE DOMAIN gone AS integer DEFAULT first() CHECK (fits(VALUE));
-- after
CREATE DOMAIN rank AS integer DEFAULT 1 CONSTRAINT sane CHECK (VALUE > 0);

-- pair: column_leaves_its_domain
CREATE DOMAIN d AS varchar(20) NOT NULL DEFAULT 'x';
CREATE TABLE t (a d DEFAULT 'y', b d[] DEFAULT '{q}', c d PRIMARY KEY);
-- rows
INSERT INTO t VALUES ('a','{b}','c');
-- after
CREATE TABLE t (a varchar(20) DEFAULT 'y', b varchar(20)[] DEFAULT '{q}', c varchar(20) PRIMARY KEY);

-- pair: swap_which_is_the_base
CREATE DOMAIN a AS int CHECK (VALUE > 0);
CREATE DOMAIN b AS a;
CREATE TABLE t (x b, y a);
-- rows
INSERT INTO t VALUES (1,2);
-- after
CREATE DOMAIN b AS int;
CREATE DOMAIN a AS b CHECK (VALUE > 0);
CREATE TABLE t (x b, y a);

-- pair: names_that_are_phrases
CREATE DOMAIN a AS varchar(5);
CREATE DOMAIN b AS char(5);
CREATE DOMAIN c AS timestamptz(0) DEFAULT CURRENT_TIMESTAMP;
CREATE DOMAIN e AS interval year to month DEFAULT '1 year';
CREATE DOMAIN j AS jsonb DEFAULT '{}' CHECK (jsonb_typeof(VALUE) = 'object');
CREATE DOMAIN u AS uuid DEFAULT gen_random_uuid();
CREATE DOMAIN f AS boolean DEFAULT false CHECK (VALUE);
CREATE DOMAIN g AS numeric DEFAULT 1.5 CHECK (VALUE IN (1.5, 2));
CREATE DOMAIN text AS int;
CREATE DOMAIN "Number" AS int;
CREATE DOMAIN list AS int; CREATE DOMAIN "list of x" AS int; CREATE DOMAIN nothing AS int; CREATE DOMAIN big_number AS int; CREATE DOMAIN long_text AS int; CREATE DOMAIN created_at AS timestamptz;
CREATE TABLE t (a a, b b DEFAULT 'q', c c DEFAULT now(), e e, j j DEFAULT '{"a": 1}', u u DEFAULT gen_random_uuid(), f f, g g DEFAULT 2, h public.text, i pg_catalog.text, n "Number", l list, lx "list of x"[], no nothing, bn big_number, lt long_text, created_at created_at);
CREATE TYPE k AS (nothing nothing, "as" list, "stored as" int);

-- pair: replace_under_a_policy_and_a_trigger
CREATE DOMAIN a AS int;
CREATE TABLE t (x a);
CREATE POLICY p ON t USING (x > 0);
CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
CREATE TRIGGER g BEFORE UPDATE OF x ON t FOR EACH ROW WHEN (NEW.x > 1) EXECUTE FUNCTION f();
GRANT USAGE ON DOMAIN a TO alice;
-- rows
INSERT INTO t VALUES (1);
-- after
CREATE DOMAIN a AS bigint;
CREATE TABLE t (x a);
CREATE POLICY p ON t USING (x > 0);
CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
CREATE TRIGGER g BEFORE UPDATE OF x ON t FOR EACH ROW WHEN (NEW.x > 1) EXECUTE FUNCTION f();
GRANT USAGE ON DOMAIN a TO alice;
