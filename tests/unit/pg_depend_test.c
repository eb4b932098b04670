/* Holds the graph's edges, which are found offline, against those that a real server records. */
#include "migrate/kinds/column/column.h"
#include "tests/unit/schemas.h"

#include <libpq-fe.h>

static const char ddl[] =
    "Enum Stage:\n- stored in schema shop\n- open\n- paid\n"
    "Enum Mood:\n- glad\n"
    "Sequence Ticket:\n- counts\n"
    "Domain Feeling:\n- based on Mood\n- check open: `'open'::shop.stage IS NOT NULL`\n"
    "Domain Feelings:\n- based on list of Feeling\n"
    "Domain Turn:\n- based on big number, default next of Ticket\n"
    "Type Visit:\n- holds feelings as Feelings\n- holds guest as `users`\n"
    "Diar[y|ies]:\n- has visits as list of Visit\n- has turn as Turn, default next of Ticket\n"
    "Lookup Colour[s]:\n- red = 1\n"
    "User[s]:\n- has mail as text and unique\n- has moods as list of Mood\n- has many Baskets\n"
    "Basket[s]:\n- stored in schema shop\n- has stage as Stage, default open\n- has colour as "
    "Colour\n"
    "- has code as text and required\n- has price as decimal\n- has count as number\n"
    "- has total as decimal, computed by `price * count`\n- belongs to User\n"
    "- unique index on (code, count)\n- index on (user, price descending) where `stage = 'open'`\n"
    "- index lower code: `(lower(code))`\n- check few: `count < 99 OR 'glad'::mood IS NULL`\n"
    "Receipt[s]:\n- has serial as number, default `nextval('users_id_seq')`\n- has buyer as "
    "`users`\n"
    "- has code as text\n- has count as number\n- has feeling as text, default "
    "`'glad'::mood::text`\n"
    "- has secret as text\n- belongs to User\n"
    "- constraint paid: `FOREIGN KEY (code, count) REFERENCES shop.baskets (code, count) "
    "DEFERRABLE`\n"
    "View Buyer[s]:\n- query: `SELECT u.id, mail, sum(total) FROM users AS u JOIN shop.baskets ON "
    "user_id = u.id "
    "WHERE stage = 'paid' GROUP BY u.id`\n"
    "View Number[s]:\n- query: `SELECT *, currval('receipts_id_seq'), 'glad'::mood FROM colours`\n"
    "Materialized view Mail[s]:\n- query: `SELECT mail FROM buyers`\n- index on (mail)\n";

static const char auth[] =
    "Roles:\n- clerk\n"
    "Rules for Baskets:\n- users can read and edit own Baskets where stage is open\n"
    "Rules for Receipts:\n- users can create and read own Receipts\n"
    "- clerks can read any Receipt where User mail is \"a\"\n"
    "Field Rules for Receipts:\n- only clerks can set secret\n"
    "Field Rules for Baskets:\n- only clerks can edit price\n"
    "Database enforcement:\n- application role: graph_test_app\n";

// clang-format off
static const char objects[] =
    "CREATE FUNCTION is_small(n integer) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT n < 9';\n"
    "CREATE FUNCTION gladder(a mood, b mood DEFAULT 'glad'::mood) RETURNS mood LANGUAGE sql AS 'SELECT a';\n"
    "CREATE FUNCTION as_stage(mood) RETURNS shop.stage LANGUAGE sql AS 'SELECT NULL::shop.stage';\n"
    "CREATE AGGREGATE gladdest(mood) (SFUNC = gladder, STYPE = mood, FINALFUNC = as_stage);\n"
    "CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';\n"
    "CREATE TRIGGER recounted BEFORE UPDATE OF code ON receipts FOR EACH ROW\n"
    "  WHEN (is_small(NEW.count) AND OLD.feeling = 'glad'::mood::text) EXECUTE FUNCTION pass();\n"
    "CREATE CONSTRAINT TRIGGER matched AFTER INSERT ON diaries FROM users FOR EACH ROW EXECUTE FUNCTION pass();\n"
    "CREATE TRIGGER bought INSTEAD OF INSERT ON buyers FOR EACH ROW EXECUTE FUNCTION pass();\n"
    "CREATE POLICY few ON diaries USING (turn IN (SELECT serial FROM receipts WHERE is_small(count)))\n"
    "  WITH CHECK (turn < currval('ticket') AND 'mood'::regtype IS NOT NULL AND 'pass'::regproc IS NOT NULL);\n"
    "CREATE RULE noted AS ON DELETE TO diaries WHERE is_small(OLD.turn::integer)\n"
    "  DO ALSO INSERT INTO receipts (secret) SELECT mail FROM mails;\n"
    "CREATE RULE forgotten AS ON DELETE TO buyers DO INSTEAD UPDATE users SET moods = NULL WHERE mail = OLD.mail;\n";

/* These need PostgreSQL 14. */
static const char standard_bodies[] =
    "CREATE FUNCTION cost(basket shop.baskets) RETURNS numeric LANGUAGE sql RETURN basket.price * nextval('ticket');\n"
    "CREATE FUNCTION small_receipts() RETURNS SETOF receipts LANGUAGE sql\n"
    "  BEGIN ATOMIC SELECT * FROM receipts WHERE is_small(count); END;\n"
    "CREATE FUNCTION secrets() RETURNS text LANGUAGE sql\n"
    "  RETURN (SELECT max(secret) || gladdest('glad'::mood)::text FROM small_receipts());\n"
    "CREATE PROCEDURE tidy() LANGUAGE sql BEGIN ATOMIC\n"
    "  UPDATE shop.baskets SET code = '' WHERE user_id IN (SELECT id FROM buyers);\n"
    "  INSERT INTO diaries (turn) SELECT length(mail) FROM users GROUP BY id;\n"
    "END;\n";
// clang-format on

/* The model has no object for a default, a view's rule, a counter, a key's index or a table's row
 * type. Each of them stands for what it is a part of. So do a view's columns and a
 * type's attributes. */
// clang-format off
static const char recorded_edges[] =
    "WITH named (class, id, part, name) AS ("
    "  SELECT tableoid, oid, 0, relname::text FROM pg_class WHERE relkind IN ('r', 'v', 'm') OR relname = 'ticket'"
    "  UNION ALL SELECT c.tableoid, c.oid, attnum, relname || CASE relkind WHEN 'r' THEN '.' || attname ELSE '' END"
    "    FROM pg_class AS c JOIN pg_attribute ON attrelid = c.oid WHERE relkind IN ('r', 'v', 'm', 'c')"
    "  UNION ALL SELECT i.tableoid, i.oid, 0, c.relname || '.' || i.relname"
    "    FROM pg_index JOIN pg_class AS i ON i.oid = indexrelid JOIN pg_class AS c ON c.oid = indrelid"
    "  UNION ALL SELECT s.tableoid, s.oid, 0, c.relname || '.' || attname"
    "    FROM pg_class AS s JOIN pg_depend ON objid = s.oid JOIN pg_class AS c ON c.oid = refobjid"
    "    JOIN pg_attribute ON (attrelid, attnum) = (c.oid, refobjsubid) WHERE s.relkind = 'S'"
    "  UNION ALL SELECT d.tableoid, d.oid, 0, relname || CASE relkind WHEN 'r' THEN '.' || attname ELSE '' END"
    "    FROM pg_attrdef AS d JOIN pg_class AS c ON c.oid = adrelid"
    "    JOIN pg_attribute ON (attrelid, attnum) = (adrelid, adnum)"
    "  UNION ALL SELECT r.tableoid, r.oid, 0, relname || CASE ev_type WHEN '1' THEN '' ELSE '.' || rulename END"
    "    FROM pg_rewrite AS r JOIN pg_class AS c ON c.oid = ev_class"
    "  UNION ALL SELECT k.tableoid, k.oid, 0, relname || '.' || conname"
    "    FROM pg_constraint AS k JOIN pg_class AS c ON c.oid = conrelid WHERE contype <> 'n'"
    "  UNION ALL SELECT k.tableoid, k.oid, 0, typname || '.' || conname"
    "    FROM pg_constraint AS k JOIN pg_type AS t ON t.oid = contypid WHERE contype = 'c'"
    "  UNION ALL SELECT p.tableoid, p.oid, 0, relname || '.' || polname"
    "    FROM pg_policy AS p JOIN pg_class AS c ON c.oid = polrelid"
    "  UNION ALL SELECT t.tableoid, t.oid, 0, relname || '.' || tgname"
    "    FROM pg_trigger AS t JOIN pg_class AS c ON c.oid = tgrelid WHERE NOT tgisinternal"
    "  UNION ALL SELECT tableoid, oid, 0, proname FROM pg_proc"
    "  UNION ALL SELECT tableoid, unnest(ARRAY[oid, typarray]), 0, typname FROM pg_type WHERE typtype IN ('e', 'c', 'd')"
    "    AND typrelid NOT IN (SELECT seqrelid FROM pg_sequence)) "
    "SELECT DISTINCT used_by.name, used.name "
    "FROM pg_depend"
    "  JOIN named AS used_by ON (used_by.class, used_by.id, used_by.part) = (classid, objid, objsubid)"
    "  JOIN named AS used ON (used.class, used.id, used.part) = (refclassid, refobjid, refobjsubid) "
    "WHERE pg_depend.xmin = pg_current_xact_id()::xid AND refobjid > 16383 AND used_by.name <> used.name";
// clang-format on

typedef struct {
    Arena *arena;
    Map known;
    Strings listed;
} EdgeSet;

static const char *name_of(Arena *arena, const Object *object) {
    const char *own = object->parent != NULL ? object->name.name : object->label;
    return own != NULL ? arena_format(arena, "%s.%s", object_top(object)->name.name, own)
                       : object->name.name;
}

/* To use a member is to use its owner. That a member uses its own owner goes without saying. */
static void add_edge(EdgeSet *set, const char *user, const char *target, bool is_listed) {
    const char *owner = arena_copy_bytes(set->arena, target, strcspn(target, "."));
    const char *edge = arena_format(set->arena, "%s uses %s", user, target);
    map_add(&set->known, edge);
    map_add(&set->known, arena_format(set->arena, "%s uses %s", user, owner));
    if (is_listed && !text_starts_with(user, arena_format(set->arena, "%s.", target))) {
        VECTOR_PUSH(set->arena, set->listed, edge);
    }
}

/* A guess may be one too many. So may the edge of a generated object, since the server does not
 * look into a function's body. */
static void add_own_edges(EdgeSet *set, Graph *graph, const Object *user) {
    const Edges *edges = graph_edges(graph, user);
    VECTOR_EACH(edge, *edges) {
        add_edge(set, name_of(set->arena, user), name_of(set->arena, edge->target),
                 !edge->is_guess && !user->is_generated);
        /* The server also notes the enum behind a literal, as in stage = 'open'. The graph gets
         * there by way of the column. */
        const Column *column = as_column(edge->target);
        if (column != NULL && column->type.kind == TYPE_ENUM) {
            add_edge(set, name_of(set->arena, user), column->type.enumeration.name, false);
        }
        /* It notes the type of an aggregate's result too, which is that of one of its functions. */
        if (as_aggregate(user) != NULL && as_function(edge->target) != NULL) {
            const QualifiedName result = function_kind.result_type(set->arena, edge->target);
            add_edge(set, name_of(set->arena, user), result.name, false);
        }
    }
}

/* The schema is built in a transaction that is never committed. */
static void add_recorded_edges(EdgeSet *set, PGconn *connection, const char *sql) {
    PGresult *result =
        PQexec(connection, arena_format(set->arena, "BEGIN; CREATE ROLE graph_test_app; %s%s", sql,
                                        recorded_edges));
    EXPECT_TEXT(PQerrorMessage(connection), "");
    for (int row = 0; row < PQntuples(result); row++) {
        add_edge(set, PQgetvalue(result, row, 0), PQgetvalue(result, row, 1), true);
    }
    PQclear(result);
}

static const char *missing_from(const EdgeSet *set, const EdgeSet *other) {
    Strings missing = {0};
    VECTOR_EACH(edge, other->listed) {
        if (map_get(&set->known, *edge) == NULL) {
            VECTOR_PUSH(set->arena, missing, *edge);
        }
    }
    return strings_join(set->arena, &missing, "\n");
}

static void compare_edges(Context *context, const char *enforcement) {
    Arena *arena = context->arena;
    REQUIRE(getenv("TEST_DATABASE_URL") != NULL);
    PGconn *connection = PQconnectdb(getenv("TEST_DATABASE_URL"));
    const Schema *schema = test_schema_with_sql(
        context, ddl, arena_format(arena, "%s%s", auth, enforcement),
        arena_format(arena, "%s%s", objects,
                     PQserverVersion(connection) >= 140000 ? standard_bodies : ""));
    const Plan plan = test_plan(context, test_schema(context, ""), schema);
    REQUIRE(plan.stages.count == 1);
    EdgeSet ours = {arena, {.arena = arena}, {0}};
    EdgeSet recorded = ours;
    Graph *graph = graph_new(arena, schema);
    SCHEMA_EACH(object, schema) {
        add_own_edges(&ours, graph, object);
        MEMBERS_EACH(member, object) {
            add_own_edges(&ours, graph, member);
        }
    }
    add_recorded_edges(&recorded, connection, plan.stages.items[0].up_sql);
    PQfinish(connection);
    EXPECT(recorded.listed.count > 60);
    EXPECT_TEXT(missing_from(&ours, &recorded), "");
    EXPECT_TEXT(missing_from(&recorded, &ours), "");
}

TEST(the_edges_are_those_of_pg_depend) {
    compare_edges(context, "");
}

TEST(the_edges_are_those_of_pg_depend_with_restricted_views) {
    compare_edges(context, "- restricted views: true\n");
}
