-- pair: every_clause
CREATE SCHEMA addons;
CREATE SCHEMA "Empty One";
CREATE SCHEMA shop;
COMMENT ON SCHEMA shop IS 'What is sold';
CREATE EXTENSION citext SCHEMA addons;
CREATE EXTENSION pg_trgm SCHEMA addons;
CREATE EXTENSION fuzzystrmatch SCHEMA pg_catalog;
CREATE EXTENSION "uuid-ossp";
COMMENT ON EXTENSION citext IS 'For mail';
CREATE DOMAIN email AS addons.citext CHECK (VALUE OPERATOR(addons.~) '@');
CREATE TABLE shop.memos (mail addons.citext DEFAULT 'a' CHECK (mail <> 'b'), other email, body text);
CREATE INDEX ON shop.memos USING gin (body addons.gin_trgm_ops);

-- pair: add_in_a_schema
CREATE TABLE memos (id integer);
-- then
CREATE SCHEMA addons;
CREATE EXTENSION citext SCHEMA addons;
ALTER TABLE memos ADD mail addons.citext;

-- pair: drop_from_a_schema
CREATE SCHEMA addons;
CREATE EXTENSION citext SCHEMA addons;
COMMENT ON EXTENSION citext IS 'For mail';
-- after
CREATE TABLE memos (id integer);

-- pair: move_under_columns
-- up.sql lacks: ALTER COLUMN "mail" TYPE
CREATE EXTENSION citext;
CREATE EXTENSION pg_trgm;
CREATE DOMAIN email AS citext CHECK (VALUE ~ '@');
CREATE TABLE memos (mail citext DEFAULT 'a' CHECK (mail <> 'b'), others email[], body text);
CREATE INDEX ON memos USING gin (body gin_trgm_ops);
CREATE VIEW mails AS SELECT mail FROM memos WHERE mail = 'a';
-- rows
INSERT INTO memos VALUES ('A', '{a@b}', 'text');
-- then
CREATE SCHEMA addons;
ALTER EXTENSION citext SET SCHEMA addons;
ALTER EXTENSION pg_trgm SET SCHEMA addons;

-- pair: comment_on_an_extension
CREATE EXTENSION citext;
-- then
COMMENT ON EXTENSION citext IS 'For mail';

-- pair: add_and_comment_schemas
CREATE SCHEMA first;
CREATE SCHEMA second;
CREATE TABLE second.notes (id integer);
CREATE SCHEMA gone;
COMMENT ON SCHEMA gone IS 'Soon';
-- then
COMMENT ON SCHEMA first IS 'One';
COMMENT ON SCHEMA second IS 'Two';
CREATE SCHEMA third;
DROP SCHEMA gone;

-- pair: fill_an_empty_schema
-- up.sql lacks: SCHEMA
CREATE SCHEMA shop;
-- then
CREATE TABLE shop.items (id integer);

-- pair: rename_a_schema_with_all_kinds
CREATE SCHEMA a; COMMENT ON SCHEMA a IS 'c';
CREATE TYPE a.m AS ENUM ('x'); CREATE DOMAIN a.d AS a.m; CREATE TYPE a.c AS (d a.d); CREATE SEQUENCE a.s; CREATE EXTENSION citext SCHEMA a;
CREATE TABLE a.t (id serial, c a.c, n int DEFAULT nextval('a.s'), ci a.citext);
CREATE SEQUENCE a.o OWNED BY a.t.n;
-- then
ALTER SCHEMA a RENAME TO b;
