-- shared
CREATE TABLE shops (tenant integer, id integer, code varchar(9), PRIMARY KEY (tenant, id));
CREATE TABLE items (id integer PRIMARY KEY, tenant integer, shop integer, parent_id integer, price integer, state varchar(9));

-- pair: composite
-- needs: 15
-- then
ALTER TABLE items ADD FOREIGN KEY (tenant, shop) REFERENCES shops MATCH FULL ON DELETE SET NULL (shop) ON UPDATE CASCADE;
ALTER TABLE items ADD CONSTRAINT reversed FOREIGN KEY (shop, tenant) REFERENCES shops (id, tenant) DEFERRABLE;

-- pair: match_full
ALTER TABLE items ADD CONSTRAINT sold_in FOREIGN KEY (tenant, shop) REFERENCES shops;
-- after
ALTER TABLE items ADD CONSTRAINT sold_in FOREIGN KEY (tenant, shop) REFERENCES shops MATCH FULL;

-- pair: a_foreign_key_is_deferred
-- up.sql has: ALTER CONSTRAINT
ALTER TABLE items ADD FOREIGN KEY (parent_id) REFERENCES items;
-- then
ALTER TABLE items ALTER CONSTRAINT items_parent_id_fkey DEFERRABLE INITIALLY DEFERRED;

-- pair: keys_are_deferred
ALTER TABLE items ADD UNIQUE (price);
-- then
ALTER TABLE items DROP CONSTRAINT items_price_key, DROP CONSTRAINT items_pkey;
ALTER TABLE items ADD UNIQUE (price) DEFERRABLE, ADD PRIMARY KEY (id) INITIALLY DEFERRED;

-- pair: key_clauses
-- needs: 15
ALTER TABLE items ADD CONSTRAINT priced UNIQUE (price);
-- then
ALTER TABLE items DROP CONSTRAINT priced, DROP CONSTRAINT items_pkey;
ALTER TABLE items ADD CONSTRAINT priced UNIQUE NULLS NOT DISTINCT (price) INCLUDE (state) WITH (fillfactor = 70)
    USING INDEX TABLESPACE spare DEFERRABLE, ADD PRIMARY KEY (id) INCLUDE (price);

-- pair: two_keys_say_the_same
-- then
CREATE TABLE codes (id integer PRIMARY KEY, code integer UNIQUE);
ALTER TABLE codes ADD UNIQUE (id);
ALTER TABLE codes ADD UNIQUE (code);
CREATE INDEX idx_codes_code ON codes (code);
CREATE INDEX again ON codes (code);

-- pair: not_valid
-- rows
INSERT INTO items (id, parent_id, price) VALUES (1, 9, -1);
-- then
ALTER TABLE items ADD FOREIGN KEY (parent_id) REFERENCES items NOT VALID, ADD CHECK (price > 0) NO INHERIT NOT VALID;

-- pair: validated
-- up.sql has: VALIDATE CONSTRAINT
ALTER TABLE items ADD CONSTRAINT sold_in FOREIGN KEY (tenant, shop) REFERENCES shops DEFERRABLE NOT VALID;
-- then
ALTER TABLE items VALIDATE CONSTRAINT sold_in;

-- pair: exclusion
CREATE TABLE stays (during int4range, CONSTRAINT apart EXCLUDE USING gist (during WITH &&) WHERE (NOT isempty(during)));
-- after
CREATE TABLE stays (during int4range, CONSTRAINT apart EXCLUDE USING gist (during WITH &&) WITH (fillfactor = 70)
    USING INDEX TABLESPACE spare WHERE (NOT isempty(during)) DEFERRABLE);

-- pair: comments
ALTER TABLE items ADD CHECK (price > 0), ADD UNIQUE (price), ADD FOREIGN KEY (parent_id) REFERENCES items;
CREATE INDEX idx_items_state ON items (state);
COMMENT ON CONSTRAINT items_price_check ON items IS 'Goes';
-- then
COMMENT ON CONSTRAINT items_price_check ON items IS NULL;
COMMENT ON CONSTRAINT items_price_key ON items IS 'A key';
COMMENT ON CONSTRAINT items_pkey ON items IS 'The key';
COMMENT ON CONSTRAINT items_parent_id_fkey ON items IS 'It''s a reference';
COMMENT ON INDEX idx_items_state IS 'An index';

-- pair: an_index_named_like_a_foreign_key
-- then
ALTER TABLE items ADD FOREIGN KEY (parent_id) REFERENCES items;
CREATE INDEX items_parent_id_fkey ON items (parent_id);

-- pair: sql_that_the_server_prints_differently_the_second_time
-- then
ALTER TABLE items ADD CHECK (state IN ('new', 'sold')), ADD CHECK (price BETWEEN 1 AND 9 AND state NOT IN ('x', 'y')),
    ADD CHECK (tenant NOT BETWEEN 1 AND 9 OR shop = 1);
CREATE INDEX open ON items (id) WHERE state IN ('new', 'held');
CREATE VIEW sold AS SELECT id FROM items WHERE price BETWEEN 1 AND 5 AND state IN ('sold', 'gone');
CREATE VIEW all_ids AS SELECT id, price, state FROM items UNION SELECT id, NULL, 'x' FROM shops;

-- pair: not_enforced
-- needs: 18
ALTER TABLE items ADD CONSTRAINT positive CHECK (price > 0), ADD FOREIGN KEY (parent_id) REFERENCES items DEFERRABLE;
-- after
ALTER TABLE items ADD CONSTRAINT positive CHECK (price > 0) NOT ENFORCED,
    ADD FOREIGN KEY (parent_id) REFERENCES items DEFERRABLE NOT ENFORCED;

-- pair: temporal
-- needs: 18
CREATE TABLE rates (room int4range, span daterange, PRIMARY KEY (room, span));
CREATE TABLE stays (room int4range, span daterange);
-- after
CREATE TABLE rates (room int4range, span daterange, PRIMARY KEY (room, span WITHOUT OVERLAPS));
CREATE TABLE stays (room int4range, span daterange, UNIQUE (room, span WITHOUT OVERLAPS),
    FOREIGN KEY (room, PERIOD span) REFERENCES rates (room, PERIOD span));
