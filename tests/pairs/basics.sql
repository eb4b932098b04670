-- One pair for each thing that the runner can be told.
-- shared
CREATE TABLE items (id integer PRIMARY KEY, price integer);

-- pair: round_trip
CREATE VIEW bargains AS SELECT id FROM items WHERE price < 10;

-- pair: add_a_check
-- up.sql has: ADD CONSTRAINT "positive"
-- up.sql lacks: DROP
-- rows
INSERT INTO items VALUES (1, 5), (2, NULL);
-- then
ALTER TABLE items ADD CONSTRAINT positive CHECK (price > 0);

-- pair: add_a_check_that_a_row_breaks
-- up fails: positive
-- rows
INSERT INTO items VALUES (1, -5);
-- then
ALTER TABLE items ADD CONSTRAINT positive CHECK (price > 0);

-- pair: widen_a_column
-- rows
INSERT INTO items VALUES (1, 5), (2, NULL);
-- then
ALTER TABLE items ALTER price TYPE text;

-- pair: drop_a_column
-- lossy
CREATE TABLE notes (id serial, title text, body text);
-- rows
INSERT INTO notes (title, body) VALUES ('a', 'b');
-- after
CREATE TABLE notes (id serial, body text);

-- pair: add_a_counter
-- rollback: forced
-- rows
INSERT INTO items VALUES (1, 5);
-- then
ALTER TABLE items ADD number integer GENERATED ALWAYS AS IDENTITY;
