-- pair: add_an_empty_value
CREATE TYPE mood AS ENUM ('glad');
CREATE TYPE nothing AS ENUM ();
CREATE TABLE people (mood mood);
-- rows
INSERT INTO people VALUES ('glad');
-- after
CREATE TYPE mood AS ENUM ('', 'glad', 'Glad', 'stored as', '1');
CREATE TYPE nothing AS ENUM ('x');
CREATE TABLE people (mood mood DEFAULT '');
