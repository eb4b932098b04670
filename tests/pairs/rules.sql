-- shared
CREATE TABLE items (id integer PRIMARY KEY, price integer, name text);
CREATE TABLE log (id integer, note text);

-- pair: add_each_form
-- then
CREATE VIEW cheap AS SELECT id, price FROM items WHERE price < 10;
CREATE RULE keep AS ON DELETE TO items DO INSTEAD NOTHING;
CREATE RULE "Log it" AS ON UPDATE TO items WHERE new.price <> old.price AND new.name IN ('a;', 'b') DO ALSO INSERT INTO log VALUES (new.id, 'price');
CREATE RULE several AS ON INSERT TO items DO (INSERT INTO log (id) VALUES (new.id); NOTIFY changes, 'it''s new'; DELETE FROM log WHERE id < 0);
CREATE RULE through AS ON INSERT TO cheap DO INSTEAD INSERT INTO items (id, price) VALUES (new.id, new.price) RETURNING id, price;
CREATE RULE asked AS ON DELETE TO cheap DO INSTEAD SELECT old.id;
CREATE RULE idle AS ON UPDATE TO log DO ALSO NOTHING;
ALTER TABLE items DISABLE RULE keep, ENABLE REPLICA RULE several, ENABLE ALWAYS RULE "Log it";
COMMENT ON RULE keep ON items IS 'Nothing goes';

-- pair: change_each_clause_in_place
-- up.sql lacks: DROP
CREATE RULE one AS ON UPDATE TO items DO ALSO NOTHING;
CREATE RULE two AS ON UPDATE TO items WHERE old.id > 0 DO INSTEAD DELETE FROM log;
CREATE RULE three AS ON UPDATE TO items DO NOTIFY changes;
ALTER TABLE items DISABLE RULE two, DISABLE RULE three;
COMMENT ON RULE one ON items IS 'First';
-- then
CREATE OR REPLACE RULE one AS ON DELETE TO items WHERE old.id > 1 DO INSTEAD (DELETE FROM log; SELECT old.id);
CREATE OR REPLACE RULE two AS ON UPDATE TO items DO ALSO DELETE FROM log;
ALTER TABLE items ENABLE RULE three, ENABLE ALWAYS RULE one;
COMMENT ON RULE one ON items IS NULL;

-- pair: rename
-- up.sql has: RENAME TO
CREATE RULE keep AS ON DELETE TO items DO INSTEAD NOTHING;
-- then
ALTER RULE keep ON items RENAME TO protect;

-- pair: columns_are_retyped
CREATE TABLE orders (id integer, total integer);
CREATE TABLE copies (id integer, total integer);
CREATE RULE copy AS ON INSERT TO orders WHERE new.total > 0 DO ALSO INSERT INTO copies VALUES (new.*);
ALTER TABLE orders ENABLE ALWAYS RULE copy;
-- rows
INSERT INTO orders VALUES (1, 5);
-- then
DROP RULE copy ON orders;
ALTER TABLE orders ALTER total TYPE bigint;
ALTER TABLE copies ALTER id TYPE bigint;
CREATE RULE copy AS ON INSERT TO orders WHERE new.total > 0 DO ALSO INSERT INTO copies VALUES (new.*);
ALTER TABLE orders ENABLE ALWAYS RULE copy;

-- pair: its_view_is_remade
CREATE VIEW cheap AS SELECT id, price FROM items;
CREATE RULE through AS ON DELETE TO cheap DO INSTEAD DELETE FROM items WHERE items.id = old.id;
COMMENT ON RULE through ON cheap IS 'Passes it on';
-- after
CREATE VIEW cheap AS SELECT id, name FROM items;
CREATE RULE through AS ON DELETE TO cheap DO INSTEAD DELETE FROM items WHERE items.id = old.id;
COMMENT ON RULE through ON cheap IS 'Passes it on';

-- pair: its_function_is_remade
CREATE FUNCTION tell(integer) RETURNS integer LANGUAGE sql AS 'SELECT 1';
CREATE RULE told AS ON INSERT TO items DO ALSO SELECT tell(new.id) AS told;
-- after
CREATE FUNCTION tell(integer) RETURNS text LANGUAGE sql AS 'SELECT ''one''';
CREATE RULE told AS ON INSERT TO items DO ALSO SELECT tell(new.id) AS told;

-- pair: the_table_that_it_writes_goes
-- lossy
CREATE TABLE old_log (id integer);
CREATE RULE noted AS ON INSERT TO items DO ALSO INSERT INTO old_log VALUES (new.id);
CREATE RULE keep AS ON DELETE TO old_log DO INSTEAD NOTHING;
-- after
CREATE RULE noted AS ON INSERT TO items DO ALSO INSERT INTO log (id) VALUES (new.id);
