-- Those that use ICU need 15, because the builds of 13 on conda-forge lack it.

-- pair: add_each_form
-- needs: 15
-- then
CREATE SCHEMA words;
CREATE COLLATION bytewise FROM "C";
CREATE COLLATION words."Mixed" (LC_COLLATE = 'C', LC_CTYPE = 'POSIX');
CREATE COLLATION german (PROVIDER = icu, LOCALE = 'de-u-co-phonebk');
CREATE COLLATION caseless (PROVIDER = icu, LOCALE = 'und-u-ks-level2', DETERMINISTIC = false);
COMMENT ON COLLATION german IS 'As in a phone book';
CREATE DOMAIN title AS text COLLATE german;
CREATE TYPE tagged AS (tag text COLLATE words."Mixed");
CREATE TABLE people (id integer PRIMARY KEY, name text COLLATE caseless, CHECK (name COLLATE bytewise > 'a'));
CREATE INDEX people_sorted ON people (name COLLATE german);
CREATE VIEW sorted AS SELECT name COLLATE bytewise AS name FROM people;
-- rollback: forced

-- pair: rules_and_the_builtin_provider
-- needs: 17
CREATE COLLATION odd (PROVIDER = icu, LOCALE = 'und', RULES = '&a < g');
-- after
CREATE COLLATION odd (PROVIDER = icu, LOCALE = 'und', RULES = '&a < h');
CREATE COLLATION fast (PROVIDER = builtin, LOCALE = 'C.UTF-8');

-- pair: replace_under_all_its_users
-- needs: 15
-- lossy
CREATE COLLATION mine (PROVIDER = icu, LOCALE = 'de');
COMMENT ON COLLATION mine IS 'Ours';
ALTER COLLATION mine OWNER TO alice;
CREATE DOMAIN title AS text COLLATE mine;
CREATE TYPE span AS RANGE (SUBTYPE = text, COLLATION = mine);
CREATE TABLE people (id integer PRIMARY KEY, name text COLLATE mine UNIQUE, job title, note text, letters span);
CREATE INDEX people_note ON people (note COLLATE mine);
CREATE VIEW sorted AS SELECT name, note COLLATE mine AS note FROM people;
-- rows
INSERT INTO people VALUES (1, 'Ann', 'cook', 'x', '[a,c)');
-- after
CREATE COLLATION mine (PROVIDER = icu, LOCALE = 'sv', DETERMINISTIC = false);
COMMENT ON COLLATION mine IS 'Ours';
ALTER COLLATION mine OWNER TO alice;
CREATE DOMAIN title AS text COLLATE mine;
CREATE TYPE span AS RANGE (SUBTYPE = text, COLLATION = mine);
CREATE TABLE people (id integer PRIMARY KEY, name text COLLATE mine UNIQUE, job title, note text, letters span);
CREATE INDEX people_note ON people (note COLLATE mine);
CREATE VIEW sorted AS SELECT name, note COLLATE mine AS note FROM people;

-- pair: rename_and_move
-- up.sql lacks: DROP
CREATE COLLATION mine FROM "C";
CREATE TABLE people (name text COLLATE mine, note text);
CREATE INDEX people_note ON people (note COLLATE mine);
-- then
CREATE SCHEMA words;
ALTER COLLATION mine RENAME TO ours;
ALTER COLLATION ours SET SCHEMA words;

-- pair: a_column_changes_to_another
-- needs: 15
CREATE COLLATION mine FROM "C";
CREATE TABLE people (name text COLLATE mine);
-- rows
INSERT INTO people VALUES ('Ann');
-- after
CREATE COLLATION yours (PROVIDER = icu, LOCALE = 'fr');
CREATE TABLE people (name text COLLATE yours);
