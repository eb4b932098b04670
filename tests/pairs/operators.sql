-- shared
CREATE TABLE items (id integer PRIMARY KEY, price integer, name text);
CREATE FUNCTION near(integer, integer) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT abs($1 - $2) < 2';
CREATE FUNCTION far(integer, integer) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT abs($1 - $2) >= 2';

-- pair: add_each_form
-- then
CREATE SCHEMA math;
CREATE OPERATOR === (LEFTARG = integer, RIGHTARG = integer, FUNCTION = near, COMMUTATOR = ===, NEGATOR = !==, RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES);
CREATE OPERATOR !== (LEFTARG = integer, RIGHTARG = integer, FUNCTION = far);
CREATE OPERATOR math.<<< (LEFTARG = integer, RIGHTARG = bigint, FUNCTION = int48lt, COMMUTATOR = OPERATOR(math.>>>));
CREATE OPERATOR math.>>> (LEFTARG = bigint, RIGHTARG = integer, FUNCTION = int84gt);
CREATE OPERATOR @- (RIGHTARG = integer, FUNCTION = int4abs);
CREATE OPERATOR ?* (LEFTARG = text, RIGHTARG = text, FUNCTION = textcat);
COMMENT ON OPERATOR === (integer, integer) IS 'About equal';
COMMENT ON OPERATOR @- (NONE, integer) IS 'Absolute';
CREATE AGGREGATE lowest(integer) (SFUNC = int4smaller, STYPE = integer, SORTOP = !==);
ALTER TABLE items ADD CHECK (price !== 0), ALTER price SET DEFAULT @- 5;
CREATE INDEX items_small ON items (id) WHERE price OPERATOR(math.<<<) 5::bigint;
CREATE VIEW close AS SELECT id FROM items WHERE price === id;

-- pair: change_estimators_in_place
-- up.sql lacks: DROP
CREATE OPERATOR === (LEFTARG = integer, RIGHTARG = integer, FUNCTION = near, RESTRICT = eqsel);
CREATE VIEW close AS SELECT id FROM items WHERE price === id;
-- then
ALTER OPERATOR === (integer, integer) SET (RESTRICT = NONE, JOIN = eqjoinsel);

-- pair: another_function_under_its_users
CREATE OPERATOR === (LEFTARG = integer, RIGHTARG = integer, FUNCTION = near, NEGATOR = !==);
CREATE OPERATOR !== (LEFTARG = integer, RIGHTARG = integer, FUNCTION = far);
COMMENT ON OPERATOR === (integer, integer) IS 'About equal';
CREATE TABLE boxes (size integer CHECK (size === 1), fits boolean DEFAULT 1 === 2, small boolean GENERATED ALWAYS AS (size === 1) STORED);
CREATE INDEX items_close ON items ((price === id));
CREATE VIEW close AS SELECT id FROM items WHERE price === id;
CREATE RULE keep AS ON DELETE TO items WHERE old.id === 1 DO INSTEAD NOTHING;
-- rows
INSERT INTO boxes VALUES (1);
-- after
CREATE OPERATOR === (LEFTARG = integer, RIGHTARG = integer, FUNCTION = int4eq, NEGATOR = !==, HASHES);
CREATE OPERATOR !== (LEFTARG = integer, RIGHTARG = integer, FUNCTION = far);
COMMENT ON OPERATOR === (integer, integer) IS 'About equal';
CREATE TABLE boxes (size integer CHECK (size === 1), fits boolean DEFAULT 1 === 2, small boolean GENERATED ALWAYS AS (size === 1) STORED);
CREATE INDEX items_close ON items ((price === id));
CREATE VIEW close AS SELECT id FROM items WHERE price === id;
CREATE RULE keep AS ON DELETE TO items WHERE old.id === 1 DO INSTEAD NOTHING;

-- pair: a_new_partner_leaves_it_in_place
-- up.sql lacks: DROP
CREATE OPERATOR === (LEFTARG = integer, RIGHTARG = integer, FUNCTION = near);
-- then
CREATE OPERATOR !== (LEFTARG = integer, RIGHTARG = integer, FUNCTION = far, NEGATOR = ===);

-- pair: a_new_partner_is_not_named_in_turn
CREATE OPERATOR === (LEFTARG = integer, RIGHTARG = integer, FUNCTION = near);
-- after
CREATE OPERATOR !== (LEFTARG = integer, RIGHTARG = integer, FUNCTION = far, NEGATOR = ===);
CREATE OPERATOR === (LEFTARG = integer, RIGHTARG = integer, FUNCTION = near);

-- pair: two_become_partners
CREATE OPERATOR === (LEFTARG = integer, RIGHTARG = integer, FUNCTION = near);
CREATE OPERATOR !== (LEFTARG = integer, RIGHTARG = integer, FUNCTION = far);
-- after
CREATE OPERATOR === (LEFTARG = integer, RIGHTARG = integer, FUNCTION = near, COMMUTATOR = ===);
CREATE OPERATOR !== (LEFTARG = integer, RIGHTARG = integer, FUNCTION = far, NEGATOR = ===);

-- pair: its_type_is_replaced_and_its_partner_is_a_shell
CREATE TYPE mood AS ENUM ('sad', 'glad');
CREATE FUNCTION is_called(mood, text) RETURNS boolean LANGUAGE sql STABLE AS 'SELECT $1::text = $2';
CREATE OPERATOR = (LEFTARG = mood, RIGHTARG = text, FUNCTION = is_called, NEGATOR = <>);
CREATE TABLE days (felt mood, word text);
CREATE VIEW honest AS SELECT felt = word AS is_honest FROM days;
CREATE INDEX items_free ON items (id) WHERE price = 0;
-- up.sql lacks: items_free
-- after
CREATE TYPE mood AS ENUM ('glad', 'sad');
CREATE FUNCTION is_called(mood, text) RETURNS boolean LANGUAGE sql STABLE AS 'SELECT $1::text = $2';
CREATE OPERATOR = (LEFTARG = mood, RIGHTARG = text, FUNCTION = is_called, NEGATOR = <>);
CREATE TABLE days (felt mood, word text);
CREATE VIEW honest AS SELECT felt = word AS is_honest FROM days;
CREATE INDEX items_free ON items (id) WHERE price = 0;

-- pair: a_new_body_rebuilds_an_index
-- up.sql has: CREATE INDEX
CREATE OPERATOR === (LEFTARG = integer, RIGHTARG = integer, FUNCTION = near);
CREATE INDEX items_close ON items ((price === id));
-- then
CREATE OR REPLACE FUNCTION near(integer, integer) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT abs($1 - $2) < 3';

-- pair: move
CREATE OPERATOR === (LEFTARG = integer, RIGHTARG = integer, FUNCTION = near);
CREATE VIEW close AS SELECT id FROM items WHERE price === id;
-- then
CREATE SCHEMA math;
ALTER OPERATOR === (integer, integer) SET SCHEMA math;
