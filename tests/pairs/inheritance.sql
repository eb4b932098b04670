-- shared
CREATE TABLE places (id serial PRIMARY KEY, name varchar(20) NOT NULL DEFAULT 'none', size integer CONSTRAINT positive CHECK (size > 0));
CREATE TABLE marked (mark text, name varchar(20));

-- pair: add_an_heir
-- then
CREATE TABLE towns (mayor text, PRIMARY KEY (id)) INHERITS (places);
CREATE INDEX ON towns (name);
CREATE TABLE capitals () INHERITS (towns);

-- pair: add_with_two_parents
-- then
CREATE TABLE towns (size integer DEFAULT 5, mayor text, CONSTRAINT positive CHECK (size > 0)) INHERITS (places, marked);

-- pair: add_with_its_own_settings
-- then
CREATE TABLE towns (CHECK (size < 9) NO INHERIT) INHERITS (places);
ALTER TABLE towns ALTER name SET DEFAULT 'town', ALTER id DROP DEFAULT, ALTER size SET NOT NULL, ALTER size SET STATISTICS 7;
COMMENT ON COLUMN towns.name IS 'Its own';

-- pair: remove_an_heir
-- lossy
CREATE TABLE towns () INHERITS (places);
-- then
DROP TABLE towns;

-- pair: remove_the_family
-- lossy
CREATE TABLE towns () INHERITS (places);
-- then
DROP TABLE towns, places;

-- pair: a_table_starts_to_inherit
-- up.sql lacks: INSERT INTO
CREATE TABLE towns (mayor text, name varchar(20), mark text);
-- then
ALTER TABLE towns INHERIT marked;

-- pair: an_heir_leaves
-- up.sql lacks: INSERT INTO
CREATE TABLE towns (mayor text UNIQUE) INHERITS (places);
-- then
ALTER TABLE towns NO INHERIT places;

-- pair: a_table_gets_its_columns_from_a_parent
-- rollback: forced
CREATE TABLE towns (id serial PRIMARY KEY, mark text);
CREATE TABLE streets (town_id integer REFERENCES towns);
-- after
CREATE TABLE towns (id serial PRIMARY KEY) INHERITS (marked);
CREATE TABLE streets (town_id integer REFERENCES towns);

-- pair: a_second_parent
CREATE TABLE towns () INHERITS (places);
-- after
CREATE TABLE towns () INHERITS (places, marked);

-- pair: the_parents_change_places
CREATE TABLE towns () INHERITS (places, marked);
-- rows
INSERT INTO towns (name, mark) VALUES ('a', 'b');
-- after
CREATE TABLE towns () INHERITS (marked, places);

-- pair: columns_change_once
-- up.sql lacks: ALTER TABLE "public"."towns"
-- rollback: forced
CREATE TABLE towns () INHERITS (places);
-- rows
INSERT INTO towns (size) VALUES (1);
-- then
ALTER TABLE places ADD extra text DEFAULT 'x', ALTER name TYPE text, ALTER name SET DEFAULT 'other', ALTER name DROP NOT NULL,
    ADD CONSTRAINT small CHECK (size < 9), DROP CONSTRAINT positive;

-- pair: the_parent_drops_a_column
-- lossy
CREATE TABLE towns () INHERITS (places);
CREATE TABLE villages (size integer) INHERITS (places);
CREATE TABLE hamlets (size integer) INHERITS (places);
-- then
ALTER TABLE places DROP size;
ALTER TABLE hamlets DROP size;

-- pair: an_heir_keeps_what_the_parent_drops
-- lossy
CREATE TABLE towns () INHERITS (marked);
-- rows
INSERT INTO towns VALUES ('kept', 'a');
-- then
ALTER TABLE ONLY marked DROP mark;

-- pair: a_column_moves_up
CREATE TABLE towns (mayor text) INHERITS (marked);
-- after
ALTER TABLE marked ADD mayor text;
CREATE TABLE towns () INHERITS (marked);

-- pair: a_shared_column_changes_type
CREATE TABLE towns () INHERITS (places, marked);
-- rows
INSERT INTO towns (name) VALUES ('a');
-- after
ALTER TABLE places ALTER name TYPE text;
ALTER TABLE marked ALTER name TYPE text;
CREATE TABLE towns () INHERITS (places, marked);

-- pair: a_check_stops_at_the_parent
CREATE TABLE towns () INHERITS (places);
-- then
ALTER TABLE places DROP CONSTRAINT positive, ADD CONSTRAINT positive CHECK (size > 0) NO INHERIT;

-- pair: a_check_is_renamed
CREATE TABLE towns (CONSTRAINT positive CHECK (size > 0)) INHERITS (places);
CREATE TABLE villages () INHERITS (places);
-- then
ALTER TABLE places RENAME CONSTRAINT positive TO above_zero;

-- pair: a_check_moves_up
CREATE TABLE towns (CONSTRAINT short CHECK (length(mark) < 5)) INHERITS (marked);
-- after
ALTER TABLE marked ADD CONSTRAINT short CHECK (length(mark) < 5);
CREATE TABLE towns () INHERITS (marked);

-- pair: an_heir_gets_its_own_default
CREATE TABLE towns () INHERITS (places);
-- then
ALTER TABLE towns ALTER name SET DEFAULT 'town', ALTER size SET DEFAULT 1, ALTER size SET NOT NULL;

-- pair: only_the_parent_gets_a_default
CREATE TABLE towns () INHERITS (places);
CREATE TABLE capitals () INHERITS (towns);
-- then
ALTER TABLE ONLY places ALTER size SET DEFAULT 3;

-- pair: a_computed_column_becomes_plain_in_three_generations
ALTER TABLE marked ADD loud text GENERATED ALWAYS AS (upper(mark)) STORED;
CREATE TABLE towns () INHERITS (marked);
CREATE TABLE capitals () INHERITS (towns);
-- rows
INSERT INTO capitals (mark) VALUES ('a');
-- rollback: forced
-- after
ALTER TABLE marked ADD loud text;
CREATE TABLE towns () INHERITS (marked);
CREATE TABLE capitals () INHERITS (towns);

-- pair: a_copied_heir_keeps_its_own_requirement_and_key
CREATE TABLE towns () INHERITS (places);
ALTER TABLE towns ALTER size SET NOT NULL, ADD PRIMARY KEY (id);
-- after
CREATE TABLE towns () INHERITS (places, marked);
ALTER TABLE towns ALTER size SET NOT NULL, ADD PRIMARY KEY (id);

-- pair: a_computed_column_of_its_own_too
ALTER TABLE marked ADD loud text GENERATED ALWAYS AS (upper(mark)) STORED;
-- then
CREATE TABLE towns (LIKE marked INCLUDING ALL);
ALTER TABLE towns INHERIT marked;
