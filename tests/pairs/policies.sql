-- shared
CREATE TABLE teams (id integer PRIMARY KEY, lead name);
CREATE TABLE posts (id integer PRIMARY KEY, team integer, author varchar(20), score integer);

-- pair: enable_row_security
-- rows
INSERT INTO posts VALUES (1, 1, 'alice', 5);
-- then
ALTER TABLE posts ENABLE ROW LEVEL SECURITY;
-- up.sql lacks: LOOSENS

-- pair: disable_forced_row_security
ALTER TABLE posts ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
-- after
-- up.sql has: [FRAMEWORK:LOOSENS] drop row security on posts

-- pair: stop_forcing_row_security
ALTER TABLE posts ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
-- then
ALTER TABLE posts NO FORCE ROW LEVEL SECURITY;
-- up.sql has: [FRAMEWORK:LOOSENS] stop forcing row security on posts
-- up.sql lacks: DISABLE

-- pair: forced_but_not_enabled
ALTER TABLE posts ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
-- then
ALTER TABLE posts DISABLE ROW LEVEL SECURITY;
ALTER TABLE teams FORCE ROW LEVEL SECURITY;
-- up.sql has: [FRAMEWORK:LOOSENS] drop row security on posts

-- pair: every_command_and_role
-- then
ALTER TABLE posts ENABLE ROW LEVEL SECURITY;
CREATE POLICY bare ON posts;
CREATE POLICY "Read all" ON posts FOR SELECT TO PUBLIC USING (true);
CREATE POLICY adds ON posts FOR INSERT TO bob, alice WITH CHECK (author = current_user);
CREATE POLICY edits ON posts FOR UPDATE TO CURRENT_USER USING (score BETWEEN 1 AND 5 AND id > 0) WITH CHECK (score > 0);
CREATE POLICY removes ON posts AS RESTRICTIVE FOR DELETE TO alice USING (author IN ('a', 'b'));
COMMENT ON POLICY adds ON posts IS 'It''s their own';
-- up.sql has: [FRAMEWORK:LOOSENS] add policy adds on posts
-- up.sql lacks: [FRAMEWORK:LOOSENS] add policy removes

-- pair: alter_in_place
CREATE POLICY mine ON posts TO alice USING (score > 0);
CREATE POLICY open ON posts TO alice USING (score > 1) WITH CHECK (score > 2);
-- then
ALTER POLICY mine ON posts TO alice, bob USING (score > 5) WITH CHECK (score < 9);
ALTER POLICY open ON posts TO PUBLIC;
-- up.sql lacks: DROP POLICY
-- up.sql has: [FRAMEWORK:LOOSENS] change policy mine on posts

-- pair: remake_for_command_and_kind
CREATE POLICY one ON posts FOR SELECT USING (score > 0);
CREATE POLICY two ON posts USING (score > 1);
CREATE POLICY three ON posts USING (score > 2) WITH CHECK (score > 3);
COMMENT ON POLICY one ON posts IS 'Stays';
-- after
CREATE POLICY one ON posts FOR DELETE USING (score > 0);
CREATE POLICY two ON posts AS RESTRICTIVE USING (score > 1);
CREATE POLICY three ON posts WITH CHECK (score > 3);
COMMENT ON POLICY one ON posts IS 'Stays';
-- up.sql has: [FRAMEWORK:LOOSENS] change policy three on posts

-- pair: rename_and_comment
CREATE POLICY mine ON posts USING (score > 0);
COMMENT ON POLICY mine ON posts IS 'Old';
-- then
ALTER POLICY mine ON posts RENAME TO positive;
COMMENT ON POLICY positive ON posts IS 'New';
-- up.sql has: RENAME TO "positive"
-- up.sql lacks: LOOSENS

-- pair: drop_a_policy
CREATE POLICY mine ON posts AS RESTRICTIVE USING (score > 0);
-- after
-- up.sql has: [FRAMEWORK:LOOSENS] drop policy mine on posts

-- pair: around_a_retyped_column_of_a_subquery
CREATE POLICY led ON posts USING (EXISTS (SELECT FROM teams t WHERE t.id = posts.team AND t.lead = current_user));
CREATE POLICY signed ON posts USING (author IS NOT NULL);
-- rows
INSERT INTO teams VALUES (1, 'alice');
-- after
ALTER TABLE teams ALTER id TYPE bigint;
ALTER TABLE posts ALTER author TYPE varchar(40);
CREATE POLICY led ON posts USING (EXISTS (SELECT FROM teams t WHERE t.id = posts.team AND t.lead = current_user));
CREATE POLICY signed ON posts USING (author IS NOT NULL);
-- up.sql lacks: LOOSENS

-- pair: around_a_remade_function_and_view
CREATE FUNCTION least_score(usual integer DEFAULT 1) RETURNS integer LANGUAGE sql STABLE AS 'SELECT 1';
CREATE VIEW leads AS SELECT id, lead FROM teams;
CREATE POLICY good ON posts USING (score > least_score());
CREATE POLICY led ON posts USING (team IN (SELECT id FROM leads));
-- after
CREATE FUNCTION least_score() RETURNS bigint LANGUAGE sql STABLE AS 'SELECT 1';
CREATE VIEW leads AS SELECT id FROM teams;
CREATE POLICY good ON posts USING (score > least_score());
CREATE POLICY led ON posts USING (team IN (SELECT id FROM leads));

-- pair: moves_to_a_new_column_and_function
-- lossy
CREATE FUNCTION old_rule(integer) RETURNS boolean LANGUAGE sql AS 'SELECT $1 > 0';
CREATE POLICY good ON posts USING (old_rule(score));
-- after
ALTER TABLE posts DROP score, ADD rank integer;
CREATE FUNCTION new_rule(integer) RETURNS boolean LANGUAGE sql AS 'SELECT $1 > 1';
CREATE POLICY good ON posts USING (new_rule(rank));

-- pair: tables_that_read_each_other_go
-- lossy
CREATE SCHEMA app;
CREATE TYPE app.state AS ENUM ('draft', 'live');
CREATE TABLE app.a (id integer, state app.state);
CREATE TABLE app.b (id integer);
ALTER TABLE app.a ENABLE ROW LEVEL SECURITY;
CREATE POLICY by_b ON app.a USING (state = 'live' AND id IN (SELECT id FROM app.b));
CREATE POLICY by_a ON app.b USING (id IN (SELECT id FROM app.a));
-- after
-- up.sql lacks: LOOSENS

-- pair: on_a_partition
CREATE TABLE events (id integer) PARTITION BY RANGE (id);
CREATE TABLE events_low PARTITION OF events FOR VALUES FROM (0) TO (10);
ALTER TABLE events ENABLE ROW LEVEL SECURITY;
-- then
ALTER TABLE events_low ENABLE ROW LEVEL SECURITY;
CREATE POLICY even ON events_low USING (id % 2 = 0);
CREATE POLICY odd ON events USING (id % 2 = 1);

-- pair: on_a_table_that_is_replaced
CREATE TABLE events (id serial, kind integer);
CREATE TABLE logs (id integer);
ALTER TABLE events ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY, OWNER TO bob;
ALTER TABLE logs ENABLE ROW LEVEL SECURITY;
CREATE POLICY even ON events USING (id % 2 = 0);
CREATE POLICY known ON posts USING (id IN (SELECT id FROM events));
GRANT SELECT, UPDATE (kind) ON events TO alice;
GRANT USAGE ON events_id_seq TO alice;
-- rows
INSERT INTO events (kind) VALUES (1), (2);
-- after
CREATE TABLE events (id serial, kind integer) PARTITION BY LIST (kind);
CREATE TABLE events_rest PARTITION OF events DEFAULT;
CREATE TABLE logs (id integer) PARTITION BY LIST (id);
ALTER TABLE events ENABLE ROW LEVEL SECURITY, OWNER TO bob;
CREATE POLICY even ON events USING (id % 2 = 0);
CREATE POLICY known ON posts USING (id IN (SELECT id FROM events));
GRANT INSERT, UPDATE (kind) ON events TO alice;
GRANT USAGE ON events_id_seq TO alice;

-- pair: on_an_enum_that_loses_a_value
-- lossy
CREATE TYPE state AS ENUM ('draft', 'live', 'gone');
CREATE TABLE pages (state state);
CREATE POLICY shown ON pages USING (state = 'live');
GRANT USAGE ON TYPE state TO alice;
ALTER TYPE state OWNER TO bob;
-- after
CREATE TYPE state AS ENUM ('draft', 'live');
CREATE TABLE pages (state state);
CREATE POLICY shown ON pages USING (state = 'live');
GRANT USAGE ON TYPE state TO bob;

-- pair: with_a_whole_row_a_domain_and_a_sequence
CREATE DOMAIN level AS integer;
CREATE SEQUENCE turns;
CREATE FUNCTION is_open(posts) RETURNS boolean LANGUAGE sql AS 'SELECT true';
CREATE POLICY whole ON posts USING (is_open(posts) AND posts.is_open AND score::level > 0 AND id < nextval('turns'));
-- after
CREATE DOMAIN level AS bigint;
CREATE SEQUENCE turns;
CREATE FUNCTION is_open(posts) RETURNS boolean LANGUAGE sql AS 'SELECT true';
CREATE POLICY whole ON posts USING (is_open(posts) AND score::level > 0);

-- pair: new_partition_without_row_security
CREATE TABLE events (id integer) PARTITION BY LIST (id);
CREATE TABLE events_low PARTITION OF events FOR VALUES IN (1, 2) PARTITION BY LIST (id);
CREATE TABLE logs (id integer) PARTITION BY LIST (id);
ALTER TABLE events ENABLE ROW LEVEL SECURITY;
-- then
CREATE TABLE events_one PARTITION OF events_low FOR VALUES IN (1);
CREATE TABLE events_open PARTITION OF events FOR VALUES IN (3);
CREATE TABLE events_shut PARTITION OF events FOR VALUES IN (4);
ALTER TABLE events_shut ENABLE ROW LEVEL SECURITY;
CREATE TABLE logs_one PARTITION OF logs FOR VALUES IN (1);
-- up.sql has: [FRAMEWORK:LOOSENS] add partition events_one
-- up.sql has: [FRAMEWORK:LOOSENS] add partition events_open
-- up.sql lacks: [FRAMEWORK:LOOSENS] add partition events_shut
-- up.sql lacks: [FRAMEWORK:LOOSENS] add partition logs_one

-- pair: attached_partition_without_row_security
CREATE TABLE events (id integer) PARTITION BY LIST (id);
CREATE TABLE strays (id integer);
ALTER TABLE events ENABLE ROW LEVEL SECURITY;
-- then
ALTER TABLE events ATTACH PARTITION strays FOR VALUES IN (1);
-- up.sql has: [FRAMEWORK:LOOSENS]

-- pair: new_heir_whose_row_security_is_not_forced
CREATE TABLE events (id integer);
ALTER TABLE events ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
-- then
CREATE TABLE alarms () INHERITS (events);
ALTER TABLE alarms ENABLE ROW LEVEL SECURITY;
-- up.sql has: [FRAMEWORK:LOOSENS] add table alarms
