-- pair: one_of_everything
-- needs: 15
-- after
CREATE SCHEMA "My ""Schema""";
CREATE SCHEMA "select" AUTHORIZATION alice;
COMMENT ON SCHEMA "My ""Schema""" IS 'it''s "odd" \ `here`';
CREATE EXTENSION citext SCHEMA "select";
CREATE COLLATION "My ""Schema"""."Order By" (LOCALE = 'C');
CREATE TYPE "My ""Schema"""."Enum's" AS ENUM ('it''s', 'A "b"', 'null', 'x, y', '`');
CREATE TYPE "select"."table" AS ("from" integer, "A b" text COLLATE "My ""Schema"""."Order By", "it's" "My ""Schema"""."Enum's"[]);
CREATE TYPE "select"."Range.Of" AS RANGE (SUBTYPE = text, COLLATION = "My ""Schema"""."Order By", MULTIRANGE_TYPE_NAME = "select"."Many Ranges");
CREATE SEQUENCE "My ""Schema"""."Next 'One'" AS integer START 5;
CREATE FUNCTION "My ""Schema"""."Is $body$ Ok"("in" text, "A ""b""" integer DEFAULT 1) RETURNS boolean LANGUAGE sql IMMUTABLE
    SET search_path = "My ""Schema""", "select" AS $x$SELECT $1 <> '$body$'$x$;
CREATE DOMAIN "select"."Domain %s" AS text COLLATE "My ""Schema"""."Order By" DEFAULT 'it''s' NOT NULL
    CONSTRAINT "check" CHECK ("My ""Schema"""."Is $body$ Ok"(VALUE));
CREATE FUNCTION "select"."end"("left" text, "right" text) RETURNS text LANGUAGE sql IMMUTABLE RETURN "left" || "right";
CREATE AGGREGATE "select"."All Of"("The Value" text) (SFUNC = "select"."end", STYPE = text, INITCOND = '''');
CREATE OPERATOR "My ""Schema""".%% (LEFTARG = text, RIGHTARG = text, FUNCTION = "select"."end");
CREATE FUNCTION "select"."As Number"("select"."table") RETURNS integer LANGUAGE sql IMMUTABLE RETURN ($1)."from";
CREATE CAST ("select"."table" AS integer) WITH FUNCTION "select"."As Number" AS ASSIGNMENT;
CREATE TEXT SEARCH PARSER "select"."My Parser" (START = prsd_start, GETTOKEN = prsd_nexttoken, END = prsd_end, LEXTYPES = prsd_lextype);
CREATE TEXT SEARCH TEMPLATE "select"."My Template" (INIT = dsimple_init, LEXIZE = dsimple_lexize);
CREATE TEXT SEARCH DICTIONARY "select"."It's Words" (TEMPLATE = "select"."My Template", STOPWORDS = english);
CREATE TEXT SEARCH CONFIGURATION "My ""Schema"""."It's Search" (PARSER = "select"."My Parser");
ALTER TEXT SEARCH CONFIGURATION "My ""Schema"""."It's Search" ADD MAPPING FOR asciiword WITH "select"."It's Words";

CREATE TABLE "My ""Schema"""."User" (
    "Id" integer GENERATED ALWAYS AS IDENTITY (SEQUENCE NAME "My ""Schema"""."Id's Counter") CONSTRAINT "Primary Key" PRIMARY KEY,
    "order" serial CONSTRAINT "unique" UNIQUE DEFERRABLE,
    "Ticket #" integer DEFAULT nextval('"My ""Schema"""."Next ''One''"'),
    "a ""b""" "select"."Domain %s" CONSTRAINT "It's, Checked" CHECK ("a ""b""" <> '`'),
    "it's" "My ""Schema"""."Enum's" DEFAULT 'it''s',
    "back`tick" "select"."table"[],
    "back\slash" "select"."Range.Of" DEFAULT '[a,b)',
    "a, b" "select"."Many Ranges",
    "1st" "select".citext,
    " größe " text COLLATE "My ""Schema"""."Order By",
    "as" tsvector GENERATED ALWAYS AS (to_tsvector('"My ""Schema"""."It''s Search"', " größe ")) STORED,
    CONSTRAINT "No Overlap" EXCLUDE USING gist ("back\slash" WITH &&));
ALTER SEQUENCE "My ""Schema"""."Next 'One'" OWNED BY "My ""Schema"""."User"."Ticket #";
CREATE INDEX "Index; --" ON "My ""Schema"""."User" ((" größe " OPERATOR("My ""Schema""".%%) 'x') DESC, "1st") INCLUDE ("order") WHERE "it's" = 'A "b"';
ALTER TABLE "My ""Schema"""."User" CLUSTER ON "Primary Key", REPLICA IDENTITY USING INDEX "Primary Key", ENABLE ROW LEVEL SECURITY,
    ALTER "a, b" SET STATISTICS 10;
CREATE TABLE "user" ("user" integer CONSTRAINT "foreign" REFERENCES "My ""Schema"""."User" ON DELETE SET NULL ("user"), "User" text);
CREATE TABLE "USER" ("/* more */" text) INHERITS ("user");
CREATE TABLE "Of A Type" OF "select"."table";
CREATE TABLE "select"."group" ("By" "My ""Schema"""."Enum's", "limit" integer, PRIMARY KEY ("By", "limit")) PARTITION BY LIST ("By");
CREATE TABLE "My ""Schema"""."Part 'A'" PARTITION OF "select"."group" FOR VALUES IN ('it''s', '`') PARTITION BY HASH ("limit");
CREATE TABLE "Part ""B""" PARTITION OF "My ""Schema"""."Part 'A'" FOR VALUES WITH (MODULUS 1, REMAINDER 0);
CREATE TABLE "default" PARTITION OF "select"."group" DEFAULT;
CREATE VIEW "select"."View: `All`" AS SELECT "Id" AS "where", "it's", "back`tick" FROM "My ""Schema"""."User" WITH CHECK OPTION;
ALTER VIEW "select"."View: `All`" ALTER "it's" SET DEFAULT 'null';
CREATE MATERIALIZED VIEW "Kept [View]" AS SELECT "select"."All Of"("User") AS "All ""Of""" FROM "user";
CREATE UNIQUE INDEX "index" ON "Kept [View]" ("All ""Of""");

CREATE FUNCTION "select"."Rows Of"() RETURNS TABLE ("A b" integer, "table" "My ""Schema"""."User") LANGUAGE sql
    BEGIN ATOMIC SELECT "Id", "U" FROM "My ""Schema"""."User" AS "U"; END;
CREATE PROCEDURE "Do It"(INOUT "do" integer) LANGUAGE plpgsql AS 'BEGIN "do" := 1; END';
CREATE FUNCTION "select"."trigger"() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
CREATE TRIGGER "On ""Update""" BEFORE UPDATE OF "it's", "a, b" ON "My ""Schema"""."User" FOR EACH ROW WHEN (NEW."order" > 0)
    EXECUTE FUNCTION "select"."trigger"('it''s', 'A "b"');
CREATE TRIGGER "after" AFTER UPDATE ON "USER" REFERENCING OLD TABLE AS "Old Rows" NEW TABLE AS "new" EXECUTE FUNCTION "select"."trigger"();
CREATE CONSTRAINT TRIGGER "constraint" AFTER INSERT ON "user" FROM "select"."group" DEFERRABLE FOR EACH ROW EXECUTE FUNCTION "select"."trigger"();
ALTER TABLE "USER" DISABLE TRIGGER "after";
CREATE RULE "Rule's" AS ON DELETE TO "user" DO ALSO NOTIFY "A Channel", 'it''s';
ALTER TABLE "user" ENABLE REPLICA RULE "Rule's";
CREATE POLICY "For ""All""" ON "My ""Schema"""."User" AS RESTRICTIVE TO alice USING ("a ""b""" = current_user::text);
CREATE STATISTICS "select"."Stats, Too" ON "order", "a ""b""", lower(" größe ") FROM "My ""Schema"""."User";
CREATE PUBLICATION "All; Of It" FOR TABLE "My ""Schema"""."User" ("Id", "it's") WHERE ("Id" > 0);
CREATE PUBLICATION "table" FOR TABLES IN SCHEMA "select";
CREATE FUNCTION "On Ddl"() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN END';
CREATE EVENT TRIGGER "Event's" ON ddl_command_end WHEN TAG IN ('CREATE SERVER') EXECUTE FUNCTION "On Ddl"();

GRANT USAGE ON SCHEMA "My ""Schema""" TO bob;
GRANT SELECT ("a ""b""", "a, b"), UPDATE ("order"), DELETE ON "My ""Schema"""."User" TO bob WITH GRANT OPTION;
GRANT SELECT ("where") ON "select"."View: `All`" TO bob;
GRANT USAGE ON SEQUENCE "My ""Schema"""."Next 'One'", "My ""Schema"""."Id's Counter", "My ""Schema"""."User_order_seq" TO bob;
GRANT USAGE ON TYPE "select"."table", "select"."Domain %s", "select"."Range.Of" TO bob;
REVOKE ALL ON ROUTINE "My ""Schema"""."Is $body$ Ok", "select"."All Of", "select"."As Number", "Do It" FROM PUBLIC;
ALTER DEFAULT PRIVILEGES FOR ROLE alice IN SCHEMA "My ""Schema""" GRANT SELECT ON TABLES TO bob;
ALTER TABLE "select"."group" OWNER TO alice;
ALTER TYPE "My ""Schema"""."Enum's" OWNER TO alice;
ALTER OPERATOR "My ""Schema""".%% (text, text) OWNER TO alice;
ALTER TEXT SEARCH DICTIONARY "select"."It's Words" OWNER TO alice;
ALTER STATISTICS "select"."Stats, Too" OWNER TO alice;

COMMENT ON COLLATION "My ""Schema"""."Order By" IS 'it''s';
COMMENT ON TYPE "My ""Schema"""."Enum's" IS E'two\nlines';
COMMENT ON COLUMN "select"."table"."A b" IS '"';
COMMENT ON TYPE "select"."Range.Of" IS '$body$';
COMMENT ON SEQUENCE "My ""Schema"""."Next 'One'" IS '\';
COMMENT ON SEQUENCE "My ""Schema"""."Id's Counter" IS 'counter';
COMMENT ON FUNCTION "My ""Schema"""."Is $body$ Ok" IS '*/';
COMMENT ON CONSTRAINT "check" ON DOMAIN "select"."Domain %s" IS '%s';
COMMENT ON AGGREGATE "select"."All Of"(text) IS '--';
COMMENT ON OPERATOR "My ""Schema""".%% (text, text) IS ';';
COMMENT ON CAST ("select"."table" AS integer) IS 'cast';
COMMENT ON TEXT SEARCH CONFIGURATION "My ""Schema"""."It's Search" IS 'search';
COMMENT ON TABLE "Part ""B""" IS '# part';
COMMENT ON COLUMN "My ""Schema"""."User"."back`tick" IS '`';
COMMENT ON COLUMN "select"."View: `All`"."where" IS 'column';
COMMENT ON CONSTRAINT "It's, Checked" ON "My ""Schema"""."User" IS 'check';
COMMENT ON INDEX "My ""Schema"""."Index; --" IS 'index';
COMMENT ON MATERIALIZED VIEW "Kept [View]" IS 'kept';
COMMENT ON TRIGGER "On ""Update""" ON "My ""Schema"""."User" IS 'trigger';
COMMENT ON RULE "Rule's" ON "user" IS 'rule';
COMMENT ON POLICY "For ""All""" ON "My ""Schema"""."User" IS 'policy';
COMMENT ON STATISTICS "select"."Stats, Too" IS 'statistics';
COMMENT ON PUBLICATION "All; Of It" IS 'publication';
COMMENT ON EVENT TRIGGER "Event's" IS 'event';
