-- shared
CREATE TABLE items (id serial PRIMARY KEY, code integer GENERATED ALWAYS AS IDENTITY UNIQUE);
CREATE VIEW listed AS SELECT id FROM items;
CREATE MATERIALIZED VIEW kept AS SELECT id FROM items;

-- pair: add
-- then
COMMENT ON COLUMN listed.id IS 'Of a view';
COMMENT ON COLUMN kept.id IS 'Of a materialized view';
COMMENT ON SEQUENCE items_id_seq IS 'Of a counter';
COMMENT ON SEQUENCE items_code_seq IS 'Of an identity';
COMMENT ON INDEX items_pkey IS 'Of a key''s index';
COMMENT ON SCHEMA public IS 'Ours';

-- pair: change
COMMENT ON COLUMN listed.id IS 'One';
COMMENT ON SCHEMA public IS 'Ours';
-- then
COMMENT ON COLUMN listed.id IS 'Two';
COMMENT ON SCHEMA public IS NULL;

-- pair: follows_a_renamed_index
COMMENT ON INDEX items_pkey IS 'The key';
-- then
ALTER INDEX items_pkey RENAME TO the_key;

-- pair: on_a_not_null_constraint
-- needs: 18
-- then
COMMENT ON CONSTRAINT items_id_not_null ON items IS 'Required';
