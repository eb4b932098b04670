-- pair: one_of_two_tables_of_a_name_goes
-- lossy
-- up.sql lacks: SET SCHEMA
CREATE SCHEMA auth;
CREATE TABLE auth.users (id integer);
CREATE TABLE users (id integer);
-- rows
INSERT INTO users VALUES (1);
INSERT INTO auth.users VALUES (2);
-- after
CREATE TABLE users (id integer);

-- pair: the_singular_comes_beside_the_plural
-- up.sql lacks: RENAME
CREATE TABLE items (id integer);
-- rows
INSERT INTO items VALUES (1);
-- then
CREATE TABLE item (id integer);

-- pair: a_sequence_of_the_same_name_comes
-- up.sql lacks: SET SCHEMA
CREATE SCHEMA a;
CREATE SCHEMA b;
CREATE SEQUENCE b.tickets;
-- then
CREATE SEQUENCE a.tickets;
