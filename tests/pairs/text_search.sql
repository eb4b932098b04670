-- shared
CREATE TABLE posts (id integer PRIMARY KEY, body text);

-- pair: add_each_form
-- rollback: forced
-- then
CREATE SCHEMA search;
CREATE EXTENSION unaccent;
CREATE TEXT SEARCH PARSER search.plain (START = prsd_start, GETTOKEN = prsd_nexttoken, END = prsd_end, LEXTYPES = prsd_lextype, HEADLINE = prsd_headline);
CREATE TEXT SEARCH TEMPLATE basic (INIT = dsimple_init, LEXIZE = dsimple_lexize);
CREATE TEXT SEARCH DICTIONARY search."Stops" (TEMPLATE = basic, STOPWORDS = english, ACCEPT = false);
CREATE TEXT SEARCH DICTIONARY public.english_stem (TEMPLATE = snowball, LANGUAGE = 'english');
CREATE TEXT SEARCH CONFIGURATION search.bare (PARSER = search.plain);
CREATE TEXT SEARCH CONFIGURATION public.english (COPY = pg_catalog.english);
CREATE TEXT SEARCH CONFIGURATION mine (COPY = french);
ALTER TEXT SEARCH CONFIGURATION mine ALTER MAPPING FOR word, hword WITH unaccent, search."Stops", public.english_stem, english_stem;
COMMENT ON TEXT SEARCH PARSER search.plain IS 'A parser';
COMMENT ON TEXT SEARCH TEMPLATE basic IS 'A template';
COMMENT ON TEXT SEARCH DICTIONARY search."Stops" IS 'A dictionary';
COMMENT ON TEXT SEARCH CONFIGURATION mine IS 'A configuration';
ALTER TABLE posts ADD words tsvector GENERATED ALWAYS AS (to_tsvector('mine', body)) STORED;
CREATE INDEX posts_words ON posts USING gin (to_tsvector('search.bare', body));

-- pair: changed_mappings_rebuild_an_index
-- up.sql has: CREATE INDEX
-- up.sql lacks: DROP TEXT SEARCH
CREATE TEXT SEARCH CONFIGURATION mine (COPY = english);
CREATE INDEX posts_words ON posts USING gin (to_tsvector('mine', body));
-- rows
INSERT INTO posts VALUES (1, 'running');
-- then
ALTER TEXT SEARCH CONFIGURATION mine DROP MAPPING FOR email, url;
ALTER TEXT SEARCH CONFIGURATION mine ADD MAPPING FOR tag WITH simple;
ALTER TEXT SEARCH CONFIGURATION mine ALTER MAPPING FOR asciiword WITH german_stem, simple;

-- pair: changed_options_rebuild_an_index
-- up.sql has: CREATE INDEX
-- up.sql lacks: DROP TEXT SEARCH
CREATE EXTENSION dict_int;
CREATE TEXT SEARCH DICTIONARY stops (TEMPLATE = simple, STOPWORDS = english, ACCEPT = false);
CREATE TEXT SEARCH DICTIONARY numbers (TEMPLATE = intdict_template, MAXLEN = 4);
CREATE TEXT SEARCH DICTIONARY bare (TEMPLATE = simple);
CREATE TEXT SEARCH CONFIGURATION mine (PARSER = default);
ALTER TEXT SEARCH CONFIGURATION mine ADD MAPPING FOR asciiword WITH stops;
CREATE INDEX posts_words ON posts USING gin (to_tsvector('mine', body));
-- then
ALTER TEXT SEARCH DICTIONARY stops (STOPWORDS = german);
ALTER TEXT SEARCH DICTIONARY numbers (MAXLEN, REJECTLONG = true);
ALTER TEXT SEARCH DICTIONARY bare (ACCEPT = true);

-- pair: a_dictionary_gets_another_template
-- up.sql lacks: DROP TEXT SEARCH CONFIGURATION
CREATE TEXT SEARCH DICTIONARY stems (TEMPLATE = simple);
CREATE TEXT SEARCH DICTIONARY going (TEMPLATE = simple, ACCEPT = false);
CREATE TEXT SEARCH CONFIGURATION mine (PARSER = default);
ALTER TEXT SEARCH CONFIGURATION mine ADD MAPPING FOR asciiword WITH stems;
ALTER TEXT SEARCH CONFIGURATION mine ADD MAPPING FOR word WITH going;
CREATE VIEW stemmed AS SELECT ts_lexize('stems', body) FROM posts;
-- after
CREATE TEXT SEARCH DICTIONARY stems (TEMPLATE = snowball, LANGUAGE = english);
CREATE TEXT SEARCH CONFIGURATION mine (PARSER = default);
ALTER TEXT SEARCH CONFIGURATION mine ADD MAPPING FOR asciiword, word WITH stems;
CREATE VIEW stemmed AS SELECT ts_lexize('stems', body) FROM posts;

-- pair: a_parser_and_a_template_are_remade
CREATE TEXT SEARCH PARSER plain (START = prsd_start, GETTOKEN = prsd_nexttoken, END = prsd_end, LEXTYPES = prsd_lextype);
CREATE TEXT SEARCH TEMPLATE basic (LEXIZE = dsimple_lexize);
CREATE TEXT SEARCH DICTIONARY words (TEMPLATE = basic);
CREATE TEXT SEARCH CONFIGURATION mine (PARSER = plain);
ALTER TEXT SEARCH CONFIGURATION mine ADD MAPPING FOR email WITH words;
CREATE TABLE notes (body text, words tsvector GENERATED ALWAYS AS (to_tsvector('mine', body)) STORED, other tsvector DEFAULT to_tsvector('mine', 'x'));
-- after
CREATE TEXT SEARCH PARSER plain (START = prsd_start, GETTOKEN = prsd_nexttoken, END = prsd_end, LEXTYPES = prsd_lextype, HEADLINE = prsd_headline);
CREATE TEXT SEARCH TEMPLATE basic (INIT = dsimple_init, LEXIZE = dsimple_lexize);
CREATE TEXT SEARCH DICTIONARY words (TEMPLATE = basic);
CREATE TEXT SEARCH CONFIGURATION mine (PARSER = plain);
ALTER TEXT SEARCH CONFIGURATION mine ADD MAPPING FOR email WITH words;
CREATE TABLE notes (body text, words tsvector GENERATED ALWAYS AS (to_tsvector('mine', body)) STORED, other tsvector DEFAULT to_tsvector('mine', 'x'));

-- pair: rename_each
CREATE TEXT SEARCH PARSER plain (START = prsd_start, GETTOKEN = prsd_nexttoken, END = prsd_end, LEXTYPES = prsd_lextype);
CREATE TEXT SEARCH TEMPLATE basic (INIT = dsimple_init, LEXIZE = dsimple_lexize);
CREATE TEXT SEARCH DICTIONARY words (TEMPLATE = basic);
CREATE TEXT SEARCH DICTIONARY stems (TEMPLATE = snowball, LANGUAGE = english);
CREATE TEXT SEARCH CONFIGURATION ours (PARSER = plain);
ALTER TEXT SEARCH CONFIGURATION ours ADD MAPPING FOR word WITH words, stems;
CREATE TEXT SEARCH CONFIGURATION mine (COPY = simple);
CREATE INDEX posts_words ON posts USING gin (to_tsvector('mine', body));
-- then
CREATE SCHEMA search;
ALTER TEXT SEARCH PARSER plain RENAME TO usual;
ALTER TEXT SEARCH TEMPLATE basic SET SCHEMA search;
ALTER TEXT SEARCH DICTIONARY stems RENAME TO roots;
ALTER TEXT SEARCH CONFIGURATION mine SET SCHEMA search;

-- pair: drop_one_that_a_column_may_hold
-- lossy
CREATE TABLE notes (language regconfig);
CREATE TEXT SEARCH CONFIGURATION mine (COPY = simple);
-- then
DROP TEXT SEARCH CONFIGURATION mine;
