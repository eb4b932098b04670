/* Views. The catalog does not tell a restricted view from another, so the expected schema does. */
#include "migrate/kinds/view/view.h"
#include "migrate/catalog/stars.h"
#include "migrate/kinds/column/options.h"
#include "migrate/sql/words.h"
#include "migrate/statements/statement.h"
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

/* As the actions of an ALTER VIEW, in the order of the columns. */
static const char *restricted_defaults(Arena *arena, const ViewRow *row) {
    const json_object *columns = row->columns != NULL ? json_read_text(arena, row->columns) : NULL;
    Strings actions = {0};
    for (size_t index = 0; index < json_count(columns); index++) {
        const json_object *cells = json_at(columns, index);
        const char *sql = json_text(json_at(cells, VIEW_DEFAULT + 1));
        if (sql != NULL) {
            VECTOR_PUSH(arena, actions,
                        arena_format(arena, "ALTER COLUMN %s SET DEFAULT %s",
                                     quote_identifier(arena, json_text(json_at(cells, 0))), sql));
        }
    }
    return actions.count > 0 ? strings_join(arena, &actions, ",\n  ") : NULL;
}

static bool is_only_barrier(Arena *arena, const char *options) {
    const Options list = options_read(arena, options);
    const char *value = options_value(&list, "security_barrier");
    return list.count == 1 && value != NULL && words_start_with(value, "true on yes 1");
}

/* A view that has lost its security barrier lets rows leak, and other options change whose rights
 * it runs with. The model has no field for them, so such a view is given other defaults. */
static void add_restricted(CatalogReading *reading, const ViewRow *row) {
    Arena *arena = reading->arena;
    RestrictedView *view = object_new(arena, &restricted_view_kind);
    view->name = name_of(row);
    view->query = query_of(arena, row);
    view->defaults = restricted_defaults(arena, row);
    if (!is_only_barrier(arena, row->options)) {
        view->defaults =
            arena_format(arena, "options: %s", row->options != NULL ? row->options : "none");
    }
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
            add_restricted(reading, row);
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
static void ask_about_default(Matcher *matcher, const char *name, const char *expected,
                              const char *live) {
    Arena *arena = matcher->arena;
    const char *column = quote_identifier(arena, name);
    matcher_ask_expression(matcher, arena_format(arena, "coalesce(%s, %s)", column, expected),
                           arena_format(arena, "coalesce(%s, %s)", column, live), "");
}

static void match_default(Matcher *matcher, const char *name, const char **live,
                          const char *const *expected) {
    if (*live != NULL && *expected != NULL) {
        ask_about_default(matcher, name, *expected, *live);
        matcher_replace(matcher, (void *)live, (const void *)expected, sizeof *live);
    }
}

/* The live query is as expected if it has the plan of any one of the spellings. */
static void match_stars(Matcher *matcher, const char **live, const char *const *expected) {
    Arena *arena = matcher->arena;
    const char *const spellings[] = {stars_spell_out(arena, matcher->expected, *expected),
                                     stars_narrow_tables(arena, matcher->expected, *expected)};
    for (size_t index = 0; index < COUNT_OF(spellings); index++) {
        matcher_ask_query_as(matcher, *expected, spellings[index], *live);
        matcher_replace(matcher, (void *)live, (const void *)expected, sizeof *live);
    }
}

static void match_view(Matcher *matcher, Object *live_object, const Object *expected) {
    View *live = (View *)live_object;
    const char *const *wanted_query = &as_view(expected)->query;
    size_t known = matcher->replacements.count;
    matcher_match_query(matcher, &live->query, wanted_query);
    if (matcher->replacements.count > known &&
        fragment_read(matcher->arena, FRAGMENT_QUERY, *wanted_query)->has_star) {
        match_stars(matcher, &live->query, wanted_query);
    }
    VECTOR_EACH(found, live->columns) {
        VECTOR_EACH(wanted, as_view(expected)->columns) {
            if (text_equal(found->name, wanted->name)) {
                match_default(matcher, found->name, &found->settings[VIEW_DEFAULT],
                              &wanted->settings[VIEW_DEFAULT]);
            }
        }
    }
}

/* The server stores no default for DEFAULT NULL, so that one is left out. */
static ViewColumns read_actions(Arena *arena, const char *sql) {
    Statement text = statement_of(arena, sql != NULL ? sql : "");
    const Statements actions = statement_split(&text, ",");
    ViewColumns columns = {0};
    VECTOR_EACH(action, actions) {
        ViewColumn column = {.name = statement_take(action, "alter column") ? statement_name(action)
                                                                            : ""};
        statement_take(action, "set default");
        if (action->rest.count > 0 && !tokens_match(&action->rest, "null $") &&
            !tokens_match(&action->rest, "( null ) $")) {
            column.settings[VIEW_DEFAULT] = statement_text(*action);
            VECTOR_PUSH(arena, columns, column);
        }
    }
    return columns;
}

static void match_restricted(Matcher *matcher, Object *live_object, const Object *expected_object) {
    RestrictedView *live = (RestrictedView *)live_object;
    const RestrictedView *expected = as_restricted_view(expected_object);
    matcher_match_query(matcher, &live->query, &expected->query);
    const ViewColumns found = read_actions(matcher->arena, live->defaults);
    const ViewColumns wanted = read_actions(matcher->arena, expected->defaults);
    bool is_alike = found.count == wanted.count;
    for (size_t index = 0; is_alike && index < found.count; index++) {
        is_alike = text_equal(found.items[index].name, wanted.items[index].name);
    }
    if (!is_alike) {
        return;
    }
    for (size_t index = 0; index < found.count; index++) {
        ask_about_default(matcher, found.items[index].name,
                          wanted.items[index].settings[VIEW_DEFAULT],
                          found.items[index].settings[VIEW_DEFAULT]);
    }
    matcher_replace(matcher, (void *)&live->defaults, (const void *)&expected->defaults,
                    sizeof live->defaults);
}

const KindReader restricted_view_reader = {&restricted_view_kind, .match = match_restricted};

const KindReader view_reader = {&view_kind, query, read_views, match_view};
