# introspect names what no project can declare, and says what needs it.
source tests/lib.sh

sql <<'END'
CREATE FOREIGN DATA WRAPPER wrapper;
CREATE SERVER elsewhere FOREIGN DATA WRAPPER wrapper;
CREATE USER MAPPING FOR PUBLIC SERVER elsewhere;
CREATE FOREIGN TABLE remote (id integer) SERVER elsewhere;
CREATE CONVERSION latin FOR 'LATIN1' TO 'UTF8' FROM iso8859_1_to_utf8;
CREATE LANGUAGE dialect HANDLER plpgsql_call_handler;
CREATE FUNCTION spoken() RETURNS void LANGUAGE dialect AS 'BEGIN END';
CREATE ACCESS METHOD pile TYPE TABLE HANDLER heap_tableam_handler;
CREATE TRANSFORM FOR integer LANGUAGE sql (FROM SQL WITH FUNCTION prsd_lextype(internal));
CREATE TYPE unfinished;
CREATE TYPE tiny;
CREATE FUNCTION tiny_in(cstring) RETURNS tiny LANGUAGE internal IMMUTABLE STRICT AS 'int4in';
CREATE FUNCTION tiny_out(tiny) RETURNS cstring LANGUAGE internal IMMUTABLE STRICT AS 'int4out';
CREATE TYPE tiny (INPUT = tiny_in, OUTPUT = tiny_out, LIKE = integer);
CREATE TABLE things (size tiny);
END
sql "CREATE SUBSCRIPTION follower CONNECTION 'dbname=none' PUBLICATION changes WITH (connect = false, slot_name = NONE)"
run framework introspect
stdout_has "foreign data wrapper wrapper" "foreign server elsewhere" "user mapping public on elsewhere" \
    "foreign table remote" "conversion latin" "language dialect" "access method pile" \
    "transform for integer language sql" "shell type unfinished" "base type tiny" "subscription follower"
stderr_has "the language dialect cannot be declared, and is needed by function spoken()" "column size of table things"
sql "DROP SUBSCRIPTION follower"
