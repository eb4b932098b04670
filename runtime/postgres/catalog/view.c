/* Views. The catalog does not tell a restricted view from another, so the expected schema does. */
#include "migrate/kinds/view/view.h"
#include "runtime/postgres/catalog/storage.h"

// clang-format off
static const char query[] =
    "SELECT c.oid, n.nspname AS space, c.relname AS name, d.description AS comment, "
    "  c.relkind = 'm' AS is_materialized, "
    "  pg_get_viewdef(c.oid) AS definition, "
    RELATION_STORAGE_COLUMNS ", "
    "  (SELECT json_object_agg(attname, pg_get_expr(adbin, adrelid) ORDER BY attnum) "
    "   FROM pg_attrdef JOIN pg_attribute ON (attrelid, attnum) = (adrelid, adnum) "
    "   WHERE adrelid = c.oid) AS defaults, "
    "  (SELECT string_agg(DISTINCT u.refobjid::text, ' ') "
    "   FROM pg_rewrite r "
    "   JOIN pg_depend u ON u.classid = 'pg_rewrite'::regclass AND u.objid = r.oid "
    "   WHERE r.ev_class = c.oid AND u.refclassid = 'pg_class'::regclass) AS sources "
    "FROM pg_class c "
    "JOIN pg_namespace n ON n.oid = c.relnamespace "
    "LEFT JOIN pg_description d "
    "  ON d.objoid = c.oid AND d.classoid = 'pg_class'::regclass AND d.objsubid = 0 "
    "WHERE c.relkind IN ('v', 'm') AND " IN_USER_NAMESPACE " "
    "  AND " NOT_IN_EXTENSION("pg_class", "c.oid") " "
    "ORDER BY space, name";
// clang-format on

ROW_TYPE(ViewRow, oid, space, name, comment, is_materialized, definition, options, tablespace,
         method, has_toast, defaults, sources);

typedef VECTOR(const ViewRow *) ViewRows;

static QualifiedName name_of(const ViewRow *row) {
    return (QualifiedName){row->space, row->name};
}

static const char *query_of(Arena *arena, const ViewRow *row) {
    char *sql = text_trim(arena, row->definition);
    sql[strlen(sql) - text_ends_with(sql, ";")] = '\0';
    return sql;
}

/* The defaults of its columns are not read. A view that has lost its security barrier lets rows
 * leak, so it gets other defaults than the expected ones, which shows as drift. */
static void add_restricted(CatalogReading *reading, const ViewRow *row,
                           const RestrictedView *expected) {
    bool has_barrier =
        row->options != NULL && strstr(row->options, "security_barrier='true'") != NULL;
    RestrictedView *view = object_new(reading->arena, &restricted_view_kind);
    view->name = name_of(row);
    view->query = query_of(reading->arena, row);
    view->defaults = has_barrier ? expected->defaults : "no barrier";
    reading_add_generated(reading, &view->object);
}

static void leave_alone(CatalogReading *reading, const ViewRow *row, OthersSection section,
                        const char *kind) {
    others_add(&reading->others, (OtherEntry){section, kind, name_of(row),
                                              .definition = query_of(reading->arena, row)});
    map_add(&reading->left_alone, row->oid);
}

static bool is_left_alone(const CatalogReading *reading, const char *oid) {
    return map_get(&reading->left_alone, oid) != NULL;
}

static bool is_expected(const CatalogReading *reading, const ViewRow *row) {
    return schema_view(&reading->expected_index, name_of(row)) != NULL;
}

static bool has_source_left_alone(const CatalogReading *reading, const ViewRow *row) {
    for (char *rest = arena_copy(reading->arena, row->sources); rest != NULL;) {
        if (is_left_alone(reading, strsep(&rest, " "))) {
            return true;
        }
    }
    return false;
}

/* A view on a foreign table could not be built from the DSL, because that table is not in it.
 * Neither could a view on that view, so this repeats until it finds no more. */
static void leave_dependents_alone(CatalogReading *reading, const ViewRows *views) {
    for (bool has_found = true; has_found;) {
        has_found = false;
        OBJECTS_EACH(row, *views) {
            if (!is_left_alone(reading, row->oid) && !is_expected(reading, row) &&
                has_source_left_alone(reading, row)) {
                leave_alone(reading, row, OTHERS_DEPENDENTS, "view");
                has_found = true;
            }
        }
    }
}

static void add_view(CatalogReading *reading, const ViewRow *row) {
    Arena *arena = reading->arena;
    View *view = schema_add(arena, reading->live, &view_kind, name_of(row));
    view->is_materialized = cell_flag(row->is_materialized);
    view->query = query_of(arena, row);
    view->comment = row->comment;
    view->storage = storage_read(arena, row->options, row->tablespace, row->method, row->has_toast,
                                 reading_find_expected(reading, &view->object));
    map_put(&reading->relations, row->oid, view);
    if (row->defaults != NULL) {
        json_object *defaults = json_read_text(arena, row->defaults);
        json_object_object_foreach(defaults, column, sql) {
            VECTOR_PUSH(arena, view->defaults, (ViewDefault){column, json_text(sql)});
        }
    }
}

/* A project that was adopted when the DSL had no options for views does not hold those with some.
 */
static void read_views(CatalogReading *reading, const Rows *rows) {
    ViewRows ordinary = {0};
    ROWS_EACH(row, ViewRow, reading->arena, rows) {
        const RestrictedView *restricted =
            schema_find(&reading->expected_index, &restricted_view_kind, name_of(row));
        if (reading_skips_relation(reading, name_of(row))) {
            continue;
        }
        if (restricted != NULL) {
            add_restricted(reading, row, restricted);
        } else if (row->options != NULL && !cell_flag(row->is_materialized) &&
                   !reading->is_introspection && !is_expected(reading, row)) {
            leave_alone(reading, row, OTHERS_RELATIONS, "view with options");
        } else {
            VECTOR_PUSH(reading->arena, ordinary, row);
        }
    }
    leave_dependents_alone(reading, &ordinary);
    OBJECTS_EACH(row, ordinary) {
        if (!is_left_alone(reading, row->oid)) {
            add_view(reading, row);
        }
    }
}

/* A default has the type of its column, which COALESCE gives it without naming that. */
static void match_default(Matcher *matcher, ViewDefault *live, const ViewDefault *expected) {
    Arena *arena = matcher->arena;
    const char *column = quote_identifier(arena, live->column);
    matcher_ask_expression(matcher, arena_format(arena, "coalesce(%s, %s)", column, expected->sql),
                           arena_format(arena, "coalesce(%s, %s)", column, live->sql), "");
    matcher_replace(matcher, live, expected, sizeof *live);
}

static void match_view(Matcher *matcher, Object *live_object, const Object *expected) {
    View *live = (View *)live_object;
    matcher_match_query(matcher, &live->query, &as_view(expected)->query);
    VECTOR_EACH(found, live->defaults) {
        VECTOR_EACH(wanted, as_view(expected)->defaults) {
            if (text_equal(found->column, wanted->column)) {
                match_default(matcher, found, wanted);
            }
        }
    }
}

static void match_restricted(Matcher *matcher, Object *live, const Object *expected) {
    matcher_match_query(matcher, &((RestrictedView *)live)->query,
                        &as_restricted_view(expected)->query);
}

const KindReader restricted_view_reader = {&restricted_view_kind, .match = match_restricted};

const KindReader view_reader = {&view_kind, query, read_views, match_view};
