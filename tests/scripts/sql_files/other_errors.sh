# A mistake in an aggregate, a rule or another such object is an error at its line, and nothing is
# written. SQLite refuses each by name.
source tests/lib.sh

ddl $'Include:\n- "code.sql"\nItem[s]:\n- has cost as number'

# rejects STATUS SQL TEXT...
rejects() {
    write schema/code.sql "$2"
    exits "$1" framework migrate generate
    stderr_has schema/code.sql:1: "${@:3}"
    absent migrations
}
rejects 6 "CREATE AGGREGATE a(int) (STYPE = int);" "no SFUNC"
rejects 2 "CREATE AGGREGATE a(int) (SFUNC = int4pl, STYPE = int, INITCON = 1);" code.sql:1:55 "cannot have INITCON" INITCOND
rejects 6 "CREATE AGGREGATE a(int) (SFUNC = int4pl, STYPE = int, PARALLEL = maybe);" "unsafe, restricted, safe"
rejects 6 "CREATE AGGREGATE a(int) (SFUNC = int4pl, STYPE = int, SSPACE = 1.5);" "whole number"
rejects 6 "CREATE AGGREGATE a(int) (SFUNC, STYPE = int);" "a name"
rejects 2 'CREATE RULE "_RETURN" AS ON SELECT TO items DO INSTEAD SELECT 1;' "View NAME:"
rejects 2 "CREATE RULE r AS ON UPDATE TO items DO SELECT new.price;" 'no column "price"'
rejects 2 "CREATE RULE r AS ON UPDATE TO itmes DO NOTHING;" "Did you mean"
rejects 6 "CREATE COLLATION c (PROVIDER = icu);" "no LOCALE"
rejects 2 "CREATE TYPE r AS RANGE (SUBTYPE = int, CANONICAL = f);" canonical
rejects 2 "CREATE TYPE items AS RANGE (SUBTYPE = int);" SCHEMA005
rejects 6 "CREATE OPERATOR === (FUNCTION = f);" "no RIGHTARG"
rejects 6 "CREATE TEXT SEARCH CONFIGURATION c (COPY = english, PARSER = default);" "either PARSER or COPY"
rejects 2 "CREATE TEXT SEARCH CONFIGURATION c (COPY = klingon);" "neither built in nor declared"
rejects 2 "CREATE TEXT SEARCH CONFIGURATION c (COPY = c);" "a copy of itself"
rejects 2 "CREATE TEXT SEARCH CONFIGURATION c (COPY = simple); ALTER TEXT SEARCH CONFIGURATION c DROP MAPPING FOR wrod;" '"wrod"'
rejects 2 "ALTER TEXT SEARCH CONFIGURATION english DROP MAPPING FOR word;" "no SQL file declares"
rejects 2 "CREATE STATISTICS s ON id, price FROM items;" 'no column "price"'
rejects 6 "CREATE STATISTICS s (often) ON id, cost FROM items;" "no kind of statistics"
rejects 2 "CREATE PUBLICATION p FOR TABLE items WHERE (price > 0);" 'no column "price"'
rejects 2 "CREATE PUBLICATION p FOR TABLE items, items;" twice
rejects 6 "CREATE PUBLICATION p WITH (publish = 'select');" "cannot publish"
rejects 2 "CREATE PUBLICATION p FOR ALL TABLES; ALTER PUBLICATION p ADD TABLE items;" "all tables already"
rejects 2 "ALTER PUBLICATION p ADD TABLE items;" "no SQL file declares the publication p"
rejects 2 "ALTER EVENT TRIGGER e DISABLE;" "no SQL file declares the event trigger e"

write framework.json '{"targets": ["postgres", "sqlite"]}'
for declared in "aggregate a(int) (SFUNC = int4pl, STYPE = int)" "rule r AS ON DELETE TO items DO NOTHING" \
    "collation c FROM \"C\"" "text search configuration c (COPY = english)" "statistics s ON id, cost FROM items" \
    "text search dictionary d (TEMPLATE = simple)" "operator @- (RIGHTARG = int, FUNCTION = int4abs)" \
    "cast (int AS date) WITHOUT FUNCTION" "publication p" "event trigger e ON sql_drop EXECUTE FUNCTION f()"; do
    rejects 2 "CREATE $declared;" SQLITE001 "${declared%% *}"
done
rejects 2 "CREATE TYPE r AS RANGE (SUBTYPE = int);" SQLITE001 "range type r"
