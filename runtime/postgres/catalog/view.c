/* Views. The catalog does not tell a restricted view from another, so the expected schema does. */
#include "migrate/kinds/view/view.h"
#include "migrate/kinds/column/options.h"
#include "runtime/postgres/catalog/storage.h"

/* Each of `columns` is a name, the settings in the order of ViewSetting, and the type's storage. */
// clang-format off
#define STORAGE_WORD(letter)                                                                       \
    "CASE " letter " WHEN 'p' THEN 'plain' WHEN 'm' THEN 'main' WHEN 'e' THEN 'external' "         \
    "ELSE 'extended' END"
static const char query[] =
    "SELECT c.oid, n.nspname AS space, c.relname AS name, d.description AS comment, "
    "  c.relkind = 'm' AS is_materialized, "
    "  pg_get_viewdef(c.oid) AS definition, "
    RELATION_STORAGE_COLUMNS ", "
    "  (SELECT json_agg(json_build_array(attname, pg_get_expr(adbin, adrelid), "
    "       nullif(attstattarget, -1)::text, "
    "       CASE WHEN attstorage <> typstorage THEN " STORAGE_WORD("attstorage") " END, "
    "       CASE to_jsonb(a) ->> 'attcompression' WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END, "
    "       array_to_string(attoptions, ','), " STORAGE_WORD("typstorage") ") ORDER BY attnum) "
    "   FROM pg_attribute a JOIN pg_type t ON t.oid = atttypid "
    "   LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum) "
    "   WHERE attrelid = c.oid AND attnum > 0 AND (c.relkind = 'm' OR atthasdef)) AS columns, "
    "  (SELECT string_agg(DISTINCT u.refobjid::text, ' ') "
    "   FROM pg_rewrite r "
    "   JOIN pg_depend u ON u.classid = 'pg_rewrite'::regclass AND u.objid = r.oid "
    "   WHERE r.ev_class = c.oid AND r.ev_type = '1' AND u.refclassid = 'pg_class'::regclass "
    "     AND (u.refobjid <> c.oid OR u.refobjsubid > 0)) AS sources "
    "FROM pg_class c "
    "JOIN pg_namespace n ON n.oid = c.relnamespace "
    "LEFT JOIN pg_description d "
    "  ON d.objoid = c.oid AND d.classoid = 'pg_class'::regclass AND d.objsubid = 0 "
    "WHERE c.relkind IN ('v', 'm') AND " IN_USER_NAMESPACE " "
    "  AND " NOT_IN_EXTENSION("pg_class", "c.oid") " "
    "ORDER BY space, name";
// clang-format on

ROW_TYPE(ViewRow, oid, space, name, comment, is_materialized, definition, options, tablespace,
         method, has_toast, columns, sources);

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

/* A view on a foreign table could not be built from the DSL, because that table is not in it. Nor
 * could one that reads itself, or a view on either. `open` has the rows of the views that have not
 * been looked at, and `reading_itself` in their place while they are. */
static void leave_dependent_alone(CatalogReading *reading, Map *open, const char *oid) {
    static const ViewRow reading_itself = {0};
    const ViewRow *row = map_get(open, oid);
    bool is_dependent = false;
    if (row == NULL) {
        return;
    }
    map_put(open, oid, &reading_itself);
    for (char *rest = arena_copy(reading->arena, row->sources); rest != NULL;) {
        const char *source = strsep(&rest, " ");
        bool is_circle = map_get(open, source) == &reading_itself;
        if (!is_circle) {
            leave_dependent_alone(reading, open, source);
        }
        is_dependent |= is_circle || is_left_alone(reading, source);
    }
    map_put(open, oid, NULL);
    if (is_dependent && !is_expected(reading, row)) {
        leave_alone(reading, row, OTHERS_DEPENDENTS, "view");
    }
}

static void leave_dependents_alone(CatalogReading *reading, const ViewRows *views) {
    Map open = {.arena = reading->arena};
    OBJECTS_EACH(row, *views) {
        map_put(&open, row->oid, row);
    }
    OBJECTS_EACH(row, *views) {
        leave_dependent_alone(reading, &open, row->oid);
    }
}

/* The storage that the type brings counts only where the project spells it out. */
static void add_column(Arena *arena, View *view, const View *expected, const json_object *cells) {
    ViewColumn column = {.name = json_text(json_at(cells, 0))};
    bool is_set = false;
    for (size_t setting = 0; setting < VIEW_SETTING_COUNT; setting++) {
        const char *value = json_text(json_at(cells, setting + 1));
        if (setting == VIEW_OPTIONS && value != NULL) {
            value = column_options_read(arena, value);
        } else if (setting == VIEW_STORAGE && value == NULL && expected != NULL &&
                   view_setting(expected, column.name, VIEW_STORAGE) != NULL) {
            value = json_text(json_at(cells, VIEW_SETTING_COUNT + 1));
        }
        column.settings[setting] = value;
        is_set |= value != NULL;
    }
    if (is_set) {
        VECTOR_PUSH(arena, view->columns, column);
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
    const json_object *columns = row->columns != NULL ? json_read_text(arena, row->columns) : NULL;
    for (size_t index = 0; index < json_count(columns); index++) {
        add_column(arena, view, schema_view(&reading->expected_index, view->name),
                   json_at(columns, index));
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
static void match_default(Matcher *matcher, const char *name, const char **live,
                          const char *const *expected) {
    Arena *arena = matcher->arena;
    const char *column = quote_identifier(arena, name);
    if (*live != NULL && *expected != NULL) {
        matcher_ask_expression(matcher, arena_format(arena, "coalesce(%s, %s)", column, *expected),
                               arena_format(arena, "coalesce(%s, %s)", column, *live), "");
        matcher_replace(matcher, (void *)live, (const void *)expected, sizeof *live);
    }
}

static void match_view(Matcher *matcher, Object *live_object, const Object *expected) {
    View *live = (View *)live_object;
    matcher_match_query(matcher, &live->query, &as_view(expected)->query);
    VECTOR_EACH(found, live->columns) {
        VECTOR_EACH(wanted, as_view(expected)->columns) {
            if (text_equal(found->name, wanted->name)) {
                match_default(matcher, found->name, &found->settings[VIEW_DEFAULT],
                              &wanted->settings[VIEW_DEFAULT]);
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
