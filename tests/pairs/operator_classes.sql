-- shared
CREATE TABLE items (id integer PRIMARY KEY, price integer, area box);
CREATE FUNCTION backwards(integer, integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT btint4cmp($2, $1)';

-- pair: add_each_form
-- rollback: forced
-- then
CREATE SCHEMA sorting;
CREATE OPERATOR FAMILY sorting.reversed USING btree;
CREATE OPERATOR CLASS sorting.reversed_ops FOR TYPE integer USING btree FAMILY sorting.reversed AS
  OPERATOR 1 >, OPERATOR 2 >=, OPERATOR 3 =, OPERATOR 4 <=, OPERATOR 5 <, FUNCTION 1 backwards(integer, integer);
ALTER OPERATOR FAMILY sorting.reversed USING btree ADD OPERATOR 1 > (integer, bigint), FUNCTION 1 btint48cmp(integer, bigint);
CREATE OPERATOR CLASS boxes FOR TYPE box USING gist AS OPERATOR 3 &&, OPERATOR 15 <-> (box, point) FOR ORDER BY float_ops,
  FUNCTION 1 gist_box_consistent(internal, box, smallint, oid, internal), FUNCTION 2 gist_box_union(internal, internal),
  FUNCTION 5 gist_box_penalty(internal, internal, internal), FUNCTION 6 gist_box_picksplit(internal, internal),
  FUNCTION 7 gist_box_same(box, box, internal), FUNCTION 8 gist_box_distance(internal, box, smallint, oid, internal);
CREATE FUNCTION by_area(box) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT hashfloat8(area($1))';
CREATE OPERATOR CLASS area_ops DEFAULT FOR TYPE box USING hash AS OPERATOR 1 =, FUNCTION 1 by_area(box);
COMMENT ON OPERATOR CLASS boxes USING gist IS 'A class';
COMMENT ON OPERATOR FAMILY boxes USING gist IS 'A family';
CREATE INDEX items_price ON items (price sorting.reversed_ops);
CREATE INDEX items_area ON items USING gist (area boxes);
CREATE TABLE plots (area box);
CREATE INDEX plots_area ON plots USING hash (area);
CREATE TYPE countdown AS RANGE (SUBTYPE = integer, SUBTYPE_OPCLASS = sorting.reversed_ops);

-- pair: change_members_under_an_index
CREATE OPERATOR >>> (LEFTARG = integer, RIGHTARG = integer, FUNCTION = int4gt);
CREATE OPERATOR CLASS reversed FOR TYPE integer USING btree AS OPERATOR 1 >>>, OPERATOR 3 =, FUNCTION 1 backwards(integer, integer);
COMMENT ON OPERATOR CLASS reversed USING btree IS 'Downwards';
CREATE INDEX items_price ON items (price reversed);
-- after
CREATE OPERATOR CLASS reversed FOR TYPE integer USING btree AS OPERATOR 1 >, OPERATOR 3 =, OPERATOR 5 <, FUNCTION 1 backwards(integer, integer);
COMMENT ON OPERATOR CLASS reversed USING btree IS 'Downwards';
CREATE INDEX items_price ON items (price reversed);

-- pair: its_operator_is_remade
CREATE OPERATOR >>> (LEFTARG = integer, RIGHTARG = integer, FUNCTION = int4gt);
CREATE OPERATOR CLASS reversed FOR TYPE integer USING btree AS OPERATOR 1 >>>, FUNCTION 1 backwards(integer, integer);
CREATE INDEX items_price ON items (price reversed);
-- after
CREATE OPERATOR >>> (LEFTARG = integer, RIGHTARG = integer, FUNCTION = int4ge);
CREATE OPERATOR CLASS reversed FOR TYPE integer USING btree AS OPERATOR 1 >>>, FUNCTION 1 backwards(integer, integer);
CREATE INDEX items_price ON items (price reversed);

-- pair: rename_and_add_a_loose_member
CREATE OPERATOR CLASS reversed FOR TYPE integer USING btree AS OPERATOR 1 >, FUNCTION 1 backwards(integer, integer);
CREATE INDEX items_price ON items (price reversed);
-- then
ALTER OPERATOR CLASS reversed USING btree RENAME TO downwards;
ALTER OPERATOR FAMILY reversed USING btree ADD OPERATOR 1 > (integer, bigint);
