/* Both texts go through EXPLAIN, which parses and simplifies them alike and runs nothing. */
#include "base/json_write.h"
#include "base/text.h"
#include "migrate/catalog/shape.h"
#include "migrate/postgres/syntax.h"
#include "migrate/schema/type.h"
#include "migrate/sql/expression.h"
#include "migrate/sql/quote.h"
#include "runtime/postgres/catalog.h"

#include <string.h>

#define SQL(...) arena_format(matcher->arena, __VA_ARGS__)

/* Gives one letter for each pair: same, different, or not permitted. */
#define COMPARISON                                                                                 \
    "DO $$ DECLARE pair jsonb; plans text[]; line text; verdicts text := ''; BEGIN "               \
    "FOR pair IN SELECT jsonb_array_elements(current_setting('framework.pairs')::jsonb) LOOP "     \
    "BEGIN plans := '{\"\",\"\"}'; "                                                               \
    "FOR side IN 0..1 LOOP FOR line IN EXECUTE 'EXPLAIN (VERBOSE, COSTS OFF) ' || (pair ->> "      \
    "side) LOOP "                                                                                  \
    "IF line !~ '^Query Identifier' THEN plans[side + 1] := plans[side + 1] || line; END IF; END " \
    "LOOP; END LOOP; "                                                                             \
    "verdicts := verdicts || CASE WHEN plans[1] = plans[2] THEN 's' ELSE 'd' END; "                \
    "EXCEPTION WHEN insufficient_privilege THEN verdicts := verdicts || 'p'; "                     \
    "WHEN OTHERS THEN verdicts := verdicts || 'd'; END; END LOOP; "                                \
    "PERFORM set_config('framework.pairs', verdicts, true); END $$"

/* If all its pairs agree, `size` bytes of the expected model are copied over the live one. */
typedef struct {
    void *live;
    const void *expected;
    size_t size;
    size_t first, last;
    const char *owner;
} Claim;

typedef struct {
    Arena *arena;
    JsonWriter pairs;
    size_t count;
    VECTOR(Claim) claims;
    Strings silent;
    QualifiedName owner;
} Matcher;

static void ask(Matcher *matcher, const char *expected, const char *live) {
    json_begin_array(&matcher->pairs, NULL);
    json_put_string(&matcher->pairs, NULL, expected);
    json_put_string(&matcher->pairs, NULL, live);
    json_end_array(&matcher->pairs);
    matcher->count++;
}

/* The row type stands in for the table, which needs no privilege and brings no policy. */
static void ask_expression(Matcher *matcher, const char *expected, const char *live,
                           const char *cast) {
    const char *source =
        SQL("%s FROM unnest(NULL::%s[]) AS %s", cast, postgres_name(matcher->arena, matcher->owner),
            quote_identifier(matcher->arena, matcher->owner.name));
    if (!text_equal(expected, live)) {
        ask(matcher, SQL("SELECT (%s)%s", expected, source), SQL("SELECT (%s)%s", live, source));
    }
}

/* Covers the pairs that were asked since the last claim. */
static void claim(Matcher *matcher, void *live, const void *expected, size_t size) {
    size_t first = matcher->claims.count > 0 ? VECTOR_LAST(matcher->claims).last : 0;
    VECTOR_PUSH(matcher->arena, matcher->claims,
                (Claim){live, expected, size, first, matcher->count, matcher->owner.name});
}

static void match_text(Matcher *matcher, const char **live, const char *const *expected,
                       const char *cast) {
    if (*live != NULL && *expected != NULL) {
        ask_expression(matcher, *expected, *live, cast);
        claim(matcher, (void *)live, (const void *)expected, sizeof *live);
    }
}

static void match_column(Matcher *matcher, Column *live, const Column *expected) {
    Arena *arena = matcher->arena;
    const char *cast = SQL("::%s", postgres_type(arena, &live->type));
    if ((live->type.kind == TYPE_RAW || expected->type.kind == TYPE_RAW) &&
        !type_equal(arena, &live->type, &expected->type)) {
        ask(matcher, SQL("SELECT NULL::%s", postgres_type(arena, &expected->type)),
            SQL("SELECT NULL%s", cast));
        claim(matcher, &live->type, &expected->type, sizeof live->type);
    }
    if (!value_equal(arena, live->default_value, expected->default_value)) {
        ask_expression(matcher, postgres_value(arena, &expected->type, expected->default_value),
                       postgres_value(arena, &live->type, live->default_value), cast);
        claim(matcher, &live->default_value, &expected->default_value, sizeof live->default_value);
    }
    match_text(matcher, &live->computed_by, &expected->computed_by, cast);
    if (live->collation == NULL && text_equal(expected->collation, "default")) {
        live->collation = expected->collation;
    }
}

static bool match_shapes(Matcher *matcher, const char *expected, const char *live) {
    Shape wanted = shape_of(matcher->arena, expected, &matcher->silent);
    Shape found = shape_of(matcher->arena, live, &matcher->silent);
    if (!text_equal(wanted.skeleton, found.skeleton) ||
        wanted.expressions.count != found.expressions.count) {
        return false;
    }
    for (size_t index = 0; index < wanted.expressions.count; index++) {
        ask_expression(matcher, wanted.expressions.items[index], found.expressions.items[index],
                       "");
    }
    return true;
}

static void match_constraint(Matcher *matcher, Constraint *live, const Constraint *expected) {
    Arena *arena = matcher->arena;
    live->is_scaffold = expected->is_scaffold;
    if ((live->sql == NULL && expected->sql == NULL) ||
        (live->target_columns.count > 0 && expected->target_columns.count > 0 &&
         !strings_equal(&live->target_columns, &expected->target_columns)) ||
        !match_shapes(matcher, postgres_constraint(arena, expected),
                      postgres_constraint(arena, live))) {
        return;
    }
    Constraint *same = constraint_copy(arena, expected);
    same->is_not_valid = live->is_not_valid;
    claim(matcher, live, same, sizeof *live);
}

static void match_indexes(Matcher *matcher, const IndexList *live, const IndexList *expected) {
    VECTOR_EACH(slot, *live) {
        Index *index = *slot;
        const Index *wanted = index_find(expected, index->name);
        if (wanted != NULL && wanted->is_unique == index->is_unique &&
            (wanted->sql != NULL || wanted->predicate != NULL) &&
            match_shapes(matcher, postgres_index(matcher->arena, wanted),
                         postgres_index(matcher->arena, index))) {
            claim(matcher, index, wanted, sizeof *index);
        }
    }
}

static void match_table(Matcher *matcher, Table *live, const Table *expected) {
    matcher->owner = live->name;
    VECTOR_EACH(column, live->columns) {
        const Column *wanted = table_column(expected, (*column)->name);
        if (wanted != NULL) {
            match_column(matcher, *column, wanted);
        }
    }
    VECTOR_EACH(constraint, live->constraints) {
        const Constraint *wanted = table_constraint(expected, (*constraint)->name);
        if (wanted != NULL) {
            match_constraint(matcher, *constraint, wanted);
        }
    }
    match_indexes(matcher, &live->indexes, &expected->indexes);
}

/* A plan does not show what the result's columns are called. */
static void match_query(Matcher *matcher, const char **live, const char *const *expected) {
    Strings wanted = fragment_read(matcher->arena, FRAGMENT_QUERY, *expected)->outputs;
    Strings found = fragment_read(matcher->arena, FRAGMENT_QUERY, *live)->outputs;
    for (size_t index = 0; wanted.count == found.count && index < wanted.count; index++) {
        if (wanted.items[index] != NULL && found.items[index] != NULL &&
            !text_equal(wanted.items[index], found.items[index])) {
            return;
        }
    }
    ask(matcher, *expected, *live);
    claim(matcher, (void *)live, (const void *)expected, sizeof *live);
}

static void match_guard(Matcher *matcher, Guard *live, const Guard *expected) {
    matcher->owner = live->object;
    if (live->kind == GUARD_FUNCTION) {
        live->form = expected->form;
    } else if (live->kind == GUARD_VIEW) {
        match_query(matcher, &live->body, &expected->body);
    } else if (live->kind == GUARD_TRIGGER &&
               fragment_equal(matcher->arena, live->body, expected->body)) {
        live->body = expected->body;
    } else if (live->kind == GUARD_POLICY) {
        match_text(matcher, &live->body, &expected->body, "");
    }
    match_text(matcher, &live->check, &expected->check, "");
}

static void match_schema(Matcher *matcher, const CatalogReader *reader) {
    const Schema *live = reader->catalog->schema;
    VECTOR_EACH(table, live->tables) {
        const Table *expected = schema_table(&reader->expected_index, (*table)->name);
        if (expected != NULL) {
            match_table(matcher, *table, expected);
        }
    }
    VECTOR_EACH(view, live->views) {
        const View *expected = schema_view(&reader->expected_index, (*view)->name);
        matcher->owner = (*view)->name;
        if (expected != NULL) {
            match_query(matcher, &(*view)->query, &expected->query);
            match_indexes(matcher, &(*view)->indexes, &expected->indexes);
        }
    }
    VECTOR_EACH(guard, live->guards) {
        const Guard *expected =
            map_get(&reader->expected_guards, guard_key(matcher->arena, *guard));
        if (expected != NULL) {
            match_guard(matcher, *guard, expected);
        }
    }
}

bool catalog_reconcile(CatalogReader *reader) {
    Database *database = reader->database;
    Matcher matcher = {reader->arena, .pairs = json_writer(reader->arena, JSON_COMPACT)};
    Rows rows;
    if (!database_query(database, &rows,
                        "SELECT opcname FROM pg_opclass GROUP BY 1 HAVING bool_and(opcdefault)",
                        0)) {
        return false;
    }
    matcher.silent = (Strings){rows.cells, rows.count, rows.count};
    json_begin_array(&matcher.pairs, NULL);
    match_schema(&matcher, reader);
    json_end_array(&matcher.pairs);
    Requests requests = {0};
    database_add(database, &requests, "SELECT FROM set_config('framework.pairs', $1, true)", 1,
                 json_finish(&matcher.pairs));
    database_add(database, &requests, COMPARISON, 0);
    database_add(database, &requests, "SELECT current_setting('framework.pairs')", 0);
    if (matcher.count > 0 && !database_run(database, &requests, &rows)) {
        return false;
    }
    const char *verdicts = matcher.count > 0 ? rows_text(&rows, 0, 0) : "";
    Strings unread = {0};
    VECTOR_EACH(wish, matcher.claims) {
        if (memchr(verdicts + wish->first, 'd', wish->last - wish->first) == NULL) {
            memcpy(wish->live, wish->expected, wish->size);
        }
        if (memchr(verdicts + wish->first, 'p', wish->last - wish->first) != NULL &&
            !strings_contain(&unread, wish->owner)) {
            VECTOR_PUSH(reader->arena, unread, wish->owner);
        }
    }
    if (unread.count > 0) {
        context_warning(database->context, DB004, NO_SPAN, "some SQL of %s was not compared",
                        strings_join(reader->arena, &unread, ", "))
            ->hint = "This role needs USAGE on every schema, " PRIVATE_NAMESPACE
                     " too, and SELECT on what the views read.";
    }
    return true;
}
