-- needs: 15
-- shared
CREATE SCHEMA app;
-- One of each user of a collation. SORTED stands for its name.
CREATE PROCEDURE pg_temp.use(name text) LANGUAGE plpgsql AS $use$ BEGIN EXECUTE replace($sql$
    CREATE DOMAIN word AS text COLLATE SORTED CHECK (VALUE > '' COLLATE SORTED);
    CREATE TYPE entry AS (head text COLLATE SORTED, word word);
    CREATE TYPE span AS RANGE (SUBTYPE = text, COLLATION = SORTED);
    CREATE FUNCTION is_early(text) RETURNS boolean LANGUAGE sql IMMUTABLE RETURN $1 < 'm' COLLATE SORTED;
    CREATE TABLE terms (id integer, name text COLLATE SORTED, word word, entry entry, span span, plain text,
        is_early boolean GENERATED ALWAYS AS (is_early(plain)) STORED, UNIQUE (id, name)) PARTITION BY RANGE (id);
    CREATE TABLE terms_all PARTITION OF terms DEFAULT;
    CREATE INDEX terms_plain ON terms (plain COLLATE SORTED);
    CREATE TABLE notes (id integer, name text COLLATE SORTED, FOREIGN KEY (id, name) REFERENCES terms (id, name));
    CREATE TABLE old_notes () INHERITS (notes);
    CREATE VIEW listed AS SELECT name, word, (entry).head FROM terms ORDER BY plain COLLATE SORTED;
    CREATE MATERIALIZED VIEW kept AS SELECT * FROM listed;
    CREATE INDEX kept_name ON kept (name);
    CREATE POLICY early ON terms USING (plain < 'm' COLLATE SORTED);
    CREATE STATISTICS terms_stats ON (lower(plain COLLATE SORTED)), name FROM terms;
    GRANT SELECT (name) ON terms, terms_all, listed TO alice;
    COMMENT ON COLLATION SORTED IS 'collation';
$sql$, 'SORTED', name); END $use$;

-- pair: a_collation_is_replaced
-- lossy
CREATE COLLATION sorted (LOCALE = 'C');
CALL pg_temp.use('sorted');
-- rows
INSERT INTO terms VALUES (1, 'a', 'b', '(c,d)', '[e,f)', 'g');
INSERT INTO notes VALUES (1, 'a');
-- after
CREATE COLLATION sorted (LOCALE = 'POSIX');
CALL pg_temp.use('sorted');

-- pair: a_collation_moves
CREATE COLLATION sorted (LOCALE = 'C');
CALL pg_temp.use('sorted');
-- rows
INSERT INTO terms VALUES (1, 'a', 'b', '(c,d)', '[e,f)', 'g');
INSERT INTO notes VALUES (1, 'a');
-- then
ALTER COLLATION sorted SET SCHEMA app;
