-- needs: 15
-- shared
CREATE SCHEMA app;
-- One of each user of a function from text to text. CALLED stands for its name.
CREATE PROCEDURE pg_temp.use(name text) LANGUAGE plpgsql AS $use$ BEGIN EXECUTE replace($sql$
    CREATE DOMAIN slug AS text DEFAULT CALLED('X') CONSTRAINT tidy CHECK (VALUE = CALLED(VALUE));
    CREATE FUNCTION same(a text, b text DEFAULT CALLED('X')) RETURNS boolean LANGUAGE sql IMMUTABLE RETURN CALLED(a) = CALLED(b);
    CREATE OPERATOR === (LEFTARG = text, RIGHTARG = text, FUNCTION = same);
    CREATE AGGREGATE joined(text) (SFUNC = textcat, STYPE = text, INITCOND = '', FINALFUNC = CALLED);
    CREATE TABLE posts (id integer PRIMARY KEY, title text DEFAULT CALLED('X'), slug slug, tags slug[],
        sort text NOT NULL GENERATED ALWAYS AS (CALLED(title)) STORED UNIQUE, CONSTRAINT titled CHECK (NOT title === ''),
        CONSTRAINT alone EXCLUDE (CALLED(title) WITH =));
    CREATE INDEX posts_title ON posts (CALLED(title));
    ALTER TABLE posts CLUSTER ON posts_title, REPLICA IDENTITY USING INDEX posts_sort_key, ENABLE ROW LEVEL SECURITY;
    CREATE TABLE links (sort text REFERENCES posts (sort), body text DEFAULT CALLED('X'), CONSTRAINT said CHECK (CALLED(body) <> ''),
        short text GENERATED ALWAYS AS (CALLED(body)) STORED);
    CREATE TABLE old_links () INHERITS (links);
    CREATE TABLE hits (id integer, path text DEFAULT CALLED('X'), short text GENERATED ALWAYS AS (CALLED(path)) STORED,
        CONSTRAINT found CHECK (CALLED(path) <> '')) PARTITION BY RANGE (id);
    CREATE TABLE hits_low PARTITION OF hits FOR VALUES FROM (0) TO (100);
    CREATE INDEX hits_path ON hits (CALLED(path));
    CREATE VIEW titles AS SELECT id, sort, title FROM posts WHERE title === 'x';
    ALTER VIEW titles ALTER title SET DEFAULT CALLED('Y');
    CREATE MATERIALIZED VIEW digest AS SELECT joined(title) AS body FROM posts;
    CREATE MATERIALIZED VIEW paths AS SELECT path FROM hits;
    CREATE INDEX paths_path ON paths (CALLED(path));
    CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
    CREATE TRIGGER sorted AFTER UPDATE OF sort ON posts FOR EACH ROW EXECUTE FUNCTION pass();
    CREATE TRIGGER hit AFTER INSERT ON hits FOR EACH ROW WHEN (NEW.path === 'x') EXECUTE FUNCTION pass();
    CREATE RULE skipped AS ON INSERT TO titles WHERE CALLED(NEW.title) = '' DO INSTEAD NOTHING;
    CREATE POLICY seen ON posts USING (sort = CALLED(current_user::text));
    CREATE STATISTICS posts_stats ON CALLED(title), sort FROM posts;
    GRANT SELECT (sort) ON posts, titles TO alice;
    GRANT SELECT (short) ON hits, hits_low, old_links TO alice;
    GRANT EXECUTE ON FUNCTION CALLED, same, joined TO alice;
    COMMENT ON FUNCTION CALLED IS 'function';
    COMMENT ON OPERATOR === (text, text) IS 'operator';
    COMMENT ON COLUMN hits_low.short IS 'column of a partition';
    COMMENT ON CONSTRAINT found ON hits_low IS 'check of a partition';
    COMMENT ON CONSTRAINT said ON old_links IS 'inherited check';
    COMMENT ON CONSTRAINT tidy ON DOMAIN slug IS 'check of a domain';
    COMMENT ON INDEX hits_path IS 'index';
$sql$, 'CALLED', name); END $use$;

-- pair: a_function_is_remade
CREATE FUNCTION tidy(a text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT lower($1)';
CALL pg_temp.use('tidy');
-- rows
INSERT INTO posts (id, tags) VALUES (1, '{a}');
INSERT INTO links VALUES ('x');
INSERT INTO old_links VALUES ('x');
INSERT INTO hits VALUES (1);
-- after
CREATE FUNCTION tidy(b text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT lower($1)';
CALL pg_temp.use('tidy');

-- pair: a_function_gets_another_body
CREATE FUNCTION tidy(a text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT lower($1)';
CALL pg_temp.use('tidy');
-- rows
INSERT INTO posts (id, tags) VALUES (1, '{a}');
INSERT INTO links VALUES ('x');
INSERT INTO old_links VALUES ('x');
INSERT INTO hits VALUES (1);
-- after
CREATE FUNCTION tidy(a text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT lower(btrim($1))';
CALL pg_temp.use('tidy');

-- pair: a_function_is_renamed
CREATE FUNCTION tidy(a text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT lower($1)';
CALL pg_temp.use('tidy');
-- rows
INSERT INTO posts (id, tags) VALUES (1, '{a}');
INSERT INTO links VALUES ('x');
INSERT INTO old_links VALUES ('x');
INSERT INTO hits VALUES (1);
-- then
ALTER FUNCTION tidy RENAME TO clean;

-- pair: a_function_gives_way_to_another
CREATE FUNCTION tidy(a text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT lower($1)';
CALL pg_temp.use('tidy');
-- rows
INSERT INTO posts (id, tags) VALUES (1, '{a}');
INSERT INTO links VALUES ('x');
INSERT INTO old_links VALUES ('x');
INSERT INTO hits VALUES (1);
-- after
CREATE FUNCTION app.clean(a text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT lower(btrim($1))';
CALL pg_temp.use('app.clean');

-- pair: an_operator_and_an_aggregate_move
CREATE FUNCTION tidy(a text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT lower($1)';
CALL pg_temp.use('tidy');
-- rows
INSERT INTO posts (id, tags) VALUES (1, '{a}');
INSERT INTO links VALUES ('x');
INSERT INTO old_links VALUES ('x');
INSERT INTO hits VALUES (1);
-- then
ALTER OPERATOR === (text, text) SET SCHEMA app;
ALTER AGGREGATE joined(text) SET SCHEMA app;
ALTER FUNCTION same SET SCHEMA app;
ALTER FUNCTION pass SET SCHEMA app;

-- pair: a_function_is_dropped_with_its_users
-- lossy
CREATE FUNCTION tidy(a text) RETURNS text LANGUAGE sql IMMUTABLE AS 'SELECT lower($1)';
CALL pg_temp.use('tidy');
-- rows
INSERT INTO posts (id, tags) VALUES (1, '{a}');
INSERT INTO links VALUES ('x');
INSERT INTO old_links VALUES ('x');
INSERT INTO hits VALUES (1);
-- then
DROP FUNCTION tidy CASCADE;
