-- shared
CREATE TABLE posts (id serial PRIMARY KEY, title text, "Body" text);

-- pair: on_each_kind
CREATE SCHEMA app;
CREATE TABLE app.items (id integer GENERATED ALWAYS AS IDENTITY);
CREATE VIEW titles AS SELECT id, title FROM posts;
CREATE MATERIALIZED VIEW counts AS SELECT count(*) FROM posts;
CREATE SEQUENCE tickets;
CREATE TYPE mood AS ENUM ('calm');
CREATE TYPE span AS RANGE (subtype = integer);
CREATE TYPE point3 AS (x integer);
CREATE DOMAIN word AS text;
CREATE FUNCTION app.twice(n integer) RETURNS integer LANGUAGE sql AS 'SELECT n * 2';
CREATE FUNCTION app.twice(m mood[], OUT r text) LANGUAGE sql AS 'SELECT 1::text';
CREATE PROCEDURE tidy(INOUT n integer) LANGUAGE sql AS 'SELECT 1';
CREATE AGGREGATE rows_of(*) (sfunc = int8inc, stype = bigint, initcond = 0);
-- then
GRANT SELECT, INSERT ON posts, titles TO bob, alice;
GRANT ALL ON app.items, counts TO alice;
GRANT USAGE ON posts_id_seq, app.items_id_seq TO alice;
GRANT ALL ON SEQUENCE tickets TO bob;
GRANT USAGE ON TYPE mood, span, point3, word TO alice;
GRANT EXECUTE ON FUNCTION app.twice(integer), rows_of() TO alice;
GRANT EXECUTE ON FUNCTION app.twice(mood[]) TO bob;
GRANT EXECUTE ON PROCEDURE tidy TO bob;
GRANT ALL ON SCHEMA app TO alice;
GRANT CREATE ON SCHEMA public TO bob;
-- up.sql has: GRANT SELECT, INSERT ON TABLE "public"."posts" TO "bob", "alice";
-- up.sql lacks: LOOSENS

-- pair: from_all_to_some
GRANT ALL ON posts TO alice;
GRANT SELECT ON posts TO bob;
-- then
REVOKE ALL ON posts FROM alice, bob;
GRANT SELECT, UPDATE ON posts TO alice;
GRANT ALL ON posts TO bob;

-- pair: grant_options
GRANT SELECT, INSERT ON posts TO alice WITH GRANT OPTION;
GRANT SELECT ON posts TO bob;
GRANT UPDATE (title) ON posts TO bob WITH GRANT OPTION;
GRANT ALL ON posts_id_seq TO bob WITH GRANT OPTION;
-- then
REVOKE GRANT OPTION FOR INSERT ON posts FROM alice;
GRANT SELECT ON posts TO bob WITH GRANT OPTION;
REVOKE GRANT OPTION FOR UPDATE (title) ON posts FROM bob;
REVOKE ALL ON posts_id_seq FROM bob;
-- up.sql has: REVOKE GRANT OPTION FOR INSERT ON TABLE "public"."posts" FROM "alice";

-- pair: columns
CREATE VIEW titles AS SELECT id, title FROM posts;
GRANT SELECT (id, title), UPDATE (title) ON posts TO alice;
-- then
REVOKE SELECT (title) ON posts FROM alice;
GRANT ALL ("Body") ON posts TO alice, bob;
GRANT SELECT (title) ON titles TO PUBLIC;
-- up.sql has: [FRAMEWORK:LOOSENS] grant SELECT on column titles.title to PUBLIC

-- pair: columns_outlive_the_grant_on_their_table
GRANT SELECT, DELETE ON posts TO alice;
GRANT SELECT (id) ON posts TO alice;
-- after
GRANT DELETE ON posts TO alice;
GRANT SELECT (id) ON posts TO alice;

-- pair: what_public_starts_with
CREATE FUNCTION one() RETURNS integer LANGUAGE sql AS 'SELECT 1';
CREATE DOMAIN word AS text;
REVOKE EXECUTE ON FUNCTION one FROM PUBLIC;
-- after
CREATE FUNCTION one() RETURNS integer LANGUAGE sql AS 'SELECT 1';
CREATE DOMAIN word AS text;
REVOKE USAGE ON DOMAIN word FROM PUBLIC;
REVOKE ALL ON SCHEMA public FROM PUBLIC;
-- up.sql has: [FRAMEWORK:LOOSENS] stop revoking EXECUTE on function one() from PUBLIC

-- pair: what_the_owner_starts_with
REVOKE DELETE, TRUNCATE ON posts FROM CURRENT_USER;
-- then
GRANT DELETE ON posts TO CURRENT_USER;
REVOKE ALL ON posts_id_seq FROM CURRENT_USER;

-- pair: maintain
-- needs: 17
GRANT MAINTAIN ON posts TO alice;
GRANT ALL ON posts TO bob;
-- then
GRANT SELECT ON posts TO alice;
REVOKE MAINTAIN ON posts FROM alice, bob;
-- up.sql lacks: server_version_num

-- pair: on_what_is_remade
CREATE VIEW titles AS SELECT id, title FROM posts;
CREATE FUNCTION one() RETURNS integer LANGUAGE sql AS 'SELECT 1';
GRANT SELECT, DELETE ON titles TO alice;
GRANT UPDATE (title), INSERT (id) ON titles TO bob;
REVOKE ALL ON FUNCTION one FROM PUBLIC;
GRANT ALL ON FUNCTION one TO alice;
-- after
CREATE VIEW titles AS SELECT title FROM posts;
CREATE FUNCTION one() RETURNS bigint LANGUAGE sql AS 'SELECT 1';
GRANT SELECT, INSERT ON titles TO alice;
GRANT UPDATE (title) ON titles TO bob;
REVOKE ALL ON FUNCTION one FROM PUBLIC;
GRANT ALL ON FUNCTION one TO bob;
-- up.sql lacks: LOOSENS

-- pair: on_what_gives_way_to_another_kind
-- lossy
CREATE TABLE things (id integer);
CREATE FUNCTION run() RETURNS void LANGUAGE sql AS '';
GRANT SELECT ON things TO alice;
GRANT EXECUTE ON ROUTINE run TO alice;
ALTER TABLE things OWNER TO bob;
ALTER ROUTINE run OWNER TO bob;
-- after
CREATE VIEW things AS SELECT 1 AS id;
CREATE PROCEDURE run() LANGUAGE sql AS '';
GRANT SELECT ON things TO alice;
GRANT EXECUTE ON ROUTINE run TO alice;
ALTER TABLE things OWNER TO bob;
ALTER ROUTINE run OWNER TO bob;

-- pair: on_what_is_dropped
-- lossy
CREATE SCHEMA app;
CREATE TABLE app.items (id serial);
CREATE FUNCTION app.one() RETURNS integer LANGUAGE sql AS 'SELECT 1';
REVOKE ALL ON FUNCTION app.one FROM PUBLIC;
GRANT SELECT ON app.items, app.items_id_seq TO bob, alice;
GRANT SELECT (title, "Body") ON posts TO bob;
GRANT USAGE ON SCHEMA app TO bob;
ALTER SCHEMA app OWNER TO alice;
-- after
ALTER TABLE posts DROP "Body";
GRANT SELECT (title) ON posts TO bob;
-- up.sql lacks: REVOKE
-- up.sql lacks: LOOSENS

-- pair: on_a_counter_of_another_sort
CREATE TABLE items (id serial);
GRANT USAGE ON items_id_seq TO alice;
-- after
CREATE TABLE items (id integer GENERATED BY DEFAULT AS IDENTITY);
GRANT USAGE ON items_id_seq TO alice;

-- pair: on_what_an_extension_makes
CREATE EXTENSION citext;
CREATE EXTENSION pg_buffercache;
CREATE FUNCTION same(citext) RETURNS boolean LANGUAGE sql AS 'SELECT true';
-- then
REVOKE EXECUTE ON FUNCTION citext_eq(citext, citext), same FROM PUBLIC;
GRANT SELECT ON pg_buffercache TO alice;
GRANT USAGE ON TYPE citext TO alice;

-- pair: owners_of_each_kind
CREATE SCHEMA app;
CREATE VIEW titles AS SELECT id, title FROM posts;
CREATE MATERIALIZED VIEW counts AS SELECT count(*) FROM posts;
CREATE SEQUENCE tickets;
CREATE TYPE mood AS ENUM ('calm');
CREATE DOMAIN word AS text;
CREATE COLLATION plain (locale = 'C');
CREATE FUNCTION one(mood) RETURNS integer LANGUAGE sql AS 'SELECT 1';
CREATE AGGREGATE rows_of(*) (sfunc = int8inc, stype = bigint, initcond = 0);
ALTER TYPE mood OWNER TO bob;
-- then
ALTER SCHEMA app OWNER TO alice;
ALTER SCHEMA public OWNER TO CURRENT_USER;
ALTER TABLE posts OWNER TO alice;
ALTER VIEW titles OWNER TO bob;
ALTER MATERIALIZED VIEW counts OWNER TO alice;
ALTER SEQUENCE tickets OWNER TO bob;
ALTER TYPE mood OWNER TO alice;
ALTER DOMAIN word OWNER TO bob;
ALTER COLLATION plain OWNER TO bob;
ALTER FUNCTION one OWNER TO bob;
ALTER AGGREGATE rows_of(*) OWNER TO alice;

-- pair: a_grantee_becomes_the_owner
REVOKE TRUNCATE ON posts FROM CURRENT_USER;
GRANT SELECT ON posts TO alice;
GRANT SELECT (title) ON posts TO bob;
-- after
ALTER TABLE posts OWNER TO alice;
REVOKE DELETE ON posts FROM alice;
REVOKE UPDATE ON posts_id_seq FROM alice;
GRANT SELECT ON posts TO CURRENT_USER;
GRANT SELECT (title) ON posts TO bob;

-- pair: defaults_come_and_leave_what_is_there
CREATE FUNCTION one() RETURNS integer LANGUAGE sql AS 'SELECT 1';
-- then
CREATE SCHEMA early;
ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO bob, alice;
ALTER DEFAULT PRIVILEGES IN SCHEMA public, early GRANT INSERT ON TABLES TO alice WITH GRANT OPTION;
ALTER DEFAULT PRIVILEGES GRANT ALL ON SEQUENCES TO alice;
ALTER DEFAULT PRIVILEGES GRANT USAGE ON SCHEMAS TO PUBLIC;
ALTER DEFAULT PRIVILEGES REVOKE EXECUTE ON FUNCTIONS FROM PUBLIC;
ALTER DEFAULT PRIVILEGES REVOKE USAGE ON TYPES FROM PUBLIC;
ALTER DEFAULT PRIVILEGES REVOKE TRUNCATE ON TABLES FROM CURRENT_USER;
ALTER DEFAULT PRIVILEGES FOR ROLE bob GRANT ALL ON TABLES TO alice;
CREATE SCHEMA late;
CREATE TABLE items (id serial);
CREATE DOMAIN word AS text;
CREATE FUNCTION two() RETURNS integer LANGUAGE sql AS 'SELECT 2';
-- up.sql has: [FRAMEWORK:LOOSENS] grant USAGE on new schemas to PUBLIC

-- pair: defaults_go_and_leave_what_is_there
ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO alice;
ALTER DEFAULT PRIVILEGES GRANT USAGE ON SCHEMAS TO bob;
ALTER DEFAULT PRIVILEGES REVOKE EXECUTE ON FUNCTIONS FROM PUBLIC;
CREATE TABLE items (id integer);
CREATE FUNCTION one() RETURNS integer LANGUAGE sql AS 'SELECT 1';
-- then
ALTER DEFAULT PRIVILEGES REVOKE ALL ON TABLES FROM alice;
ALTER DEFAULT PRIVILEGES REVOKE ALL ON SCHEMAS FROM bob;
ALTER DEFAULT PRIVILEGES GRANT EXECUTE ON FUNCTIONS TO PUBLIC;
CREATE SCHEMA app;
CREATE TABLE app.notes (id integer);
CREATE FUNCTION two() RETURNS integer LANGUAGE sql AS 'SELECT 2';
-- up.sql has: [FRAMEWORK:LOOSENS] stop revoking EXECUTE on new functions from PUBLIC

-- pair: defaults_change_around_a_remade_view
CREATE EXTENSION citext;
CREATE VIEW titles AS SELECT id, title FROM posts;
ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO alice WITH GRANT OPTION;
ALTER DEFAULT PRIVILEGES GRANT EXECUTE ON FUNCTIONS TO alice;
CREATE TABLE items (id integer);
-- then
DROP VIEW titles;
ALTER DEFAULT PRIVILEGES REVOKE GRANT OPTION FOR ALL ON TABLES FROM alice;
ALTER DEFAULT PRIVILEGES REVOKE DELETE ON TABLES FROM alice;
CREATE VIEW titles AS SELECT title FROM posts;
REVOKE GRANT OPTION FOR SELECT ON items FROM alice;

-- pair: defaults_go_with_their_schema
CREATE SCHEMA app;
ALTER DEFAULT PRIVILEGES FOR ROLE alice IN SCHEMA app GRANT SELECT ON TABLES TO bob;
-- after

-- pair: defaults_for_large_objects
-- needs: 18
-- then
ALTER DEFAULT PRIVILEGES GRANT SELECT ON LARGE OBJECTS TO alice;

-- pair: a_counter_on_a_table_of_another_owner
CREATE TABLE items (id integer NOT NULL, code integer NOT NULL, kept serial);
ALTER TABLE items OWNER TO alice;
-- after
CREATE TABLE items (id serial, code integer GENERATED ALWAYS AS IDENTITY, kept serial, added serial);
ALTER TABLE items OWNER TO alice;
GRANT USAGE ON items_id_seq, items_code_seq TO bob;
-- rollback: forced

-- pair: a_sequence_of_a_table_of_another_owner
CREATE TABLE items (id integer, code integer);
CREATE SEQUENCE tickets;
ALTER TABLE items OWNER TO alice;
ALTER SEQUENCE tickets OWNER TO bob;
-- then
ALTER SEQUENCE tickets OWNER TO alice;
ALTER SEQUENCE tickets OWNED BY items.id;
CREATE SEQUENCE codes;
ALTER SEQUENCE codes OWNER TO alice;
ALTER SEQUENCE codes OWNED BY items.code;

-- pair: a_sequence_becomes_a_counter
CREATE SEQUENCE items_id_seq AS integer;
CREATE TABLE items (id integer NOT NULL DEFAULT nextval('items_id_seq'));
GRANT USAGE, SELECT ON items_id_seq TO alice;
-- then
ALTER SEQUENCE items_id_seq OWNED BY items.id;
REVOKE SELECT ON items_id_seq FROM alice;

-- pair: a_counter_becomes_a_sequence_and_a_type_is_replaced
CREATE TABLE items (id serial);
CREATE TYPE size AS (x integer);
CREATE TABLE boxes (size size);
GRANT USAGE ON items_id_seq TO alice;
REVOKE ALL ON TYPE size FROM PUBLIC;
GRANT USAGE ON TYPE size TO alice;
ALTER TYPE size OWNER TO bob;
-- after
CREATE TABLE items (id serial);
ALTER SEQUENCE items_id_seq AS bigint;
CREATE TYPE size AS (x bigint);
CREATE TABLE boxes (size size);
GRANT SELECT ON items_id_seq TO bob;
GRANT USAGE ON TYPE size TO bob;

-- pair: a_sequence_leaves_a_table_of_another_owner
CREATE TABLE items (id integer);
CREATE SEQUENCE tickets OWNED BY items.id;
CREATE SEQUENCE codes OWNED BY items.id;
ALTER TABLE items OWNER TO alice;
-- then
ALTER SEQUENCE tickets OWNED BY NONE;
ALTER SEQUENCE codes OWNED BY NONE;
ALTER SEQUENCE codes OWNER TO CURRENT_USER;

-- pair: an_owner_without_privileges_becomes_a_grantee
ALTER TABLE posts OWNER TO alice;
REVOKE ALL ON posts FROM alice;
-- after
ALTER TABLE posts OWNER TO bob;
GRANT ALL ON posts TO alice WITH GRANT OPTION;

-- pair: owners_of_what_has_no_privileges
CREATE STATISTICS together ON id, title FROM posts;
CREATE PUBLICATION changes;
CREATE TEXT SEARCH DICTIONARY plain (template = simple);
CREATE TEXT SEARCH CONFIGURATION prose (copy = simple);
CREATE OPERATOR === (leftarg = integer, rightarg = integer, function = int4eq);
CREATE OPERATOR !!! (rightarg = integer, function = int4um);
CREATE TYPE span AS RANGE (subtype = integer);
-- then
ALTER STATISTICS together OWNER TO alice;
ALTER PUBLICATION changes OWNER TO alice;
ALTER TEXT SEARCH DICTIONARY plain OWNER TO bob;
ALTER TEXT SEARCH CONFIGURATION prose OWNER TO bob;
ALTER OPERATOR === (integer, integer) OWNER TO bob;
ALTER OPERATOR !!! (NONE, integer) OWNER TO alice;
ALTER TYPE span OWNER TO alice;

-- pair: roles_in_another_order_than_the_defaults_have
ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT ALL ON TABLES TO CURRENT_USER, alice, bob;
CREATE TABLE usual (id integer);
-- then
CREATE TABLE items (id integer);
REVOKE ALL ON items FROM alice;
GRANT SELECT, UPDATE (id) ON items TO alice;
-- up.sql lacks: FROM "bob"
