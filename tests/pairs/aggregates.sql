-- shared
CREATE TABLE items (id integer PRIMARY KEY, price integer, name text);
CREATE FUNCTION plus(integer, integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT $1 + $2';
CREATE FUNCTION minus(integer, integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT $1 - $2';
CREATE FUNCTION twice(integer) RETURNS integer LANGUAGE sql IMMUTABLE AS 'SELECT $1 * 2';

-- pair: add_each_form
-- then
CREATE SCHEMA math;
CREATE AGGREGATE math."Total"(amount integer) (SFUNC = plus, STYPE = integer, SSPACE = 8, INITCOND = '0',
  FINALFUNC = twice, FINALFUNC_MODIFY = SHAREABLE, COMBINEFUNC = plus, MSFUNC = plus, MINVFUNC = minus, MSTYPE = integer,
  MSSPACE = 16, MINITCOND = '1', MFINALFUNC = twice, MFINALFUNC_MODIFY = READ_WRITE, PARALLEL = SAFE);
CREATE AGGREGATE tally(*) (SFUNC = int8inc, STYPE = bigint, INITCOND = '0');
CREATE AGGREGATE greatest_of(integer) (SFUNC = int4larger, STYPE = integer, SORTOP = >, PARALLEL = RESTRICTED);
CREATE AGGREGATE gather(anynonarray) (SFUNC = array_agg_transfn, STYPE = internal, FINALFUNC = array_agg_finalfn, FINALFUNC_EXTRA);
CREATE AGGREGATE mean(numeric) (SFUNC = numeric_avg_accum, STYPE = internal, FINALFUNC = numeric_avg,
  COMBINEFUNC = numeric_avg_combine, SERIALFUNC = numeric_avg_serialize, DESERIALFUNC = numeric_avg_deserialize);
CREATE AGGREGATE quantile(float8 ORDER BY anyelement) (SFUNC = ordered_set_transition, STYPE = internal,
  FINALFUNC = percentile_disc_final, FINALFUNC_EXTRA, FINALFUNC_MODIFY = SHAREABLE);
CREATE AGGREGATE commonest(ORDER BY anyelement) (SFUNC = ordered_set_transition, STYPE = internal, FINALFUNC = mode_final, FINALFUNC_EXTRA);
CREATE AGGREGATE place(VARIADIC "any" ORDER BY VARIADIC "any") (SFUNC = ordered_set_transition_multi, STYPE = internal,
  FINALFUNC = rank_final, FINALFUNC_EXTRA, HYPOTHETICAL);
CREATE FUNCTION plus_all(integer, VARIADIC integer[]) RETURNS integer LANGUAGE sql AS 'SELECT $1 + $2[1]';
CREATE AGGREGATE total_all(VARIADIC parts integer[]) (SFUNC = plus_all, STYPE = integer);
COMMENT ON AGGREGATE tally(*) IS 'Counts';
COMMENT ON AGGREGATE place(VARIADIC "any" ORDER BY VARIADIC "any") IS 'It''s a rank';

-- pair: change_properties_in_place
-- up.sql lacks: DROP
CREATE AGGREGATE total(integer) (SFUNC = plus, STYPE = integer, INITCOND = '0', MSFUNC = plus, MINVFUNC = minus, MSTYPE = integer);
CREATE VIEW totals AS SELECT total(price) FROM items;
-- then
CREATE OR REPLACE AGGREGATE total(integer) (SFUNC = minus, STYPE = integer, FINALFUNC = twice, COMBINEFUNC = plus, PARALLEL = SAFE);

-- pair: change_result_under_a_view
CREATE AGGREGATE total(integer) (SFUNC = plus, STYPE = integer);
CREATE VIEW totals AS SELECT total(price) FROM items;
COMMENT ON AGGREGATE total(integer) IS 'Sums';
ALTER AGGREGATE total(integer) OWNER TO alice;
-- after
CREATE AGGREGATE total(integer) (SFUNC = int4_sum, STYPE = bigint);
CREATE VIEW totals AS SELECT total(price) FROM items;
COMMENT ON AGGREGATE total(integer) IS 'Sums';
ALTER AGGREGATE total(integer) OWNER TO alice;

-- pair: remake_one_without_inputs
CREATE AGGREGATE tally(*) (SFUNC = int8inc, STYPE = bigint, INITCOND = '0');
-- after
CREATE AGGREGATE tally(*) (SFUNC = int4inc, STYPE = integer, INITCOND = '0');

-- pair: change_inputs
CREATE AGGREGATE total(a integer) (SFUNC = plus, STYPE = integer);
CREATE AGGREGATE total(bigint) (SFUNC = int8pl, STYPE = bigint);
CREATE VIEW totals AS SELECT total(price), total(price::bigint) AS big FROM items;
-- after
CREATE AGGREGATE total(b integer) (SFUNC = plus, STYPE = integer);
CREATE AGGREGATE total(numeric) (SFUNC = numeric_add, STYPE = numeric);
CREATE VIEW totals AS SELECT total(price), total(price::bigint) AS big FROM items;

-- pair: rename_and_move
-- up.sql lacks: DROP AGGREGATE
CREATE AGGREGATE total(integer) (SFUNC = plus, STYPE = integer);
CREATE VIEW totals AS SELECT total(price) FROM items;
-- then
CREATE SCHEMA math;
ALTER AGGREGATE total(integer) RENAME TO added;
ALTER AGGREGATE added(integer) SET SCHEMA math;

-- pair: its_function_is_remade
CREATE FUNCTION joined(a text, b text) RETURNS text LANGUAGE sql AS 'SELECT $1 || $2';
CREATE AGGREGATE names(text) (SFUNC = joined, STYPE = text, INITCOND = 'it''s\');
CREATE FUNCTION all_names() RETURNS text RETURN (SELECT names(name) FROM items);
-- after
CREATE FUNCTION joined(so_far text, more text) RETURNS text LANGUAGE sql AS 'SELECT $1 || $2';
CREATE AGGREGATE names(text) (SFUNC = joined, STYPE = text, INITCOND = 'it''s\');
CREATE FUNCTION all_names() RETURNS text RETURN (SELECT names(name) FROM items);
-- needs: 14

-- pair: its_function_gives_way_to_another
CREATE FUNCTION joined(text, text) RETURNS text LANGUAGE sql AS 'SELECT $1 || $2';
CREATE AGGREGATE names(text) (SFUNC = joined, STYPE = text);
-- after
CREATE FUNCTION prefixed(text, text) RETURNS text LANGUAGE sql AS 'SELECT $2 || $1';
CREATE AGGREGATE names(text) (SFUNC = prefixed, STYPE = text);

-- pair: its_state_is_a_replaced_enum
CREATE TYPE mood AS ENUM ('sad', 'glad');
CREATE FUNCTION later(mood, mood) RETURNS mood LANGUAGE sql AS 'SELECT $2';
CREATE AGGREGATE last_mood(mood) (SFUNC = later, STYPE = mood, INITCOND = 'sad');
-- after
CREATE TYPE mood AS ENUM ('sad', 'glad', 'calm');
CREATE FUNCTION later(mood, mood) RETURNS mood LANGUAGE sql AS 'SELECT $2';
CREATE AGGREGATE last_mood(mood) (SFUNC = later, STYPE = mood, INITCOND = 'calm');
-- rollback: forced

-- pair: add_with_a_row_type_and_a_view
-- rollback: forced
-- then
CREATE TABLE boxes (id integer PRIMARY KEY);
CREATE FUNCTION later(boxes, boxes) RETURNS boxes LANGUAGE sql AS 'SELECT $2';
CREATE AGGREGATE last_box(boxes) (SFUNC = later, STYPE = boxes);
CREATE MATERIALIZED VIEW latest AS SELECT (last_box(boxes)).id FROM boxes;
