#include "migrate/build/sql.h"

#include "base/text.h"
#include "migrate/kinds/enum/enum.h"

#include <fnmatch.h>

static const struct {
    const char *noun;
    FragmentKind kind;
    bool needs_immutable;
    bool acts_once; /* it may stay in the file after what it names is gone */
} places[] = {
    [PLACE_DEFAULT] = {"a default", FRAGMENT_EXPRESSION, false, false},
    [PLACE_FILL] = {"a fill value", FRAGMENT_EXPRESSION, false, true},
    [PLACE_CONVERSION] = {"a conversion", FRAGMENT_EXPRESSION, false, true},
    [PLACE_COMPUTED] = {"a computed field", FRAGMENT_EXPRESSION, true, false},
    [PLACE_CHECK] = {"a check", FRAGMENT_EXPRESSION, false, false},
    [PLACE_PREDICATE] = {"an index condition", FRAGMENT_EXPRESSION, true, false},
    [PLACE_INDEX] = {"an index", FRAGMENT_INDEX, true, false},
    [PLACE_CONSTRAINT] = {"a constraint", FRAGMENT_CONSTRAINT, false, false},
};

/* The built-in functions that people reach for, and that are not immutable in any form. */
static const char *const changing_functions[] = {
    "now",
    "current_date",
    "current_time",
    "current_timestamp",
    "localtime",
    "localtimestamp",
    "clock_timestamp",
    "statement_timestamp",
    "transaction_timestamp",
    "current_user",
    "session_user",
    "current_setting",
    "random",
    "gen_random_uuid",
    "nextval",
    "currval",
    "concat",
    "concat_ws",
    "format",
    "to_char",
    "array_to_string",
};

static const char *const aggregates[] = {"count",     "sum",        "avg",      "min",    "max",
                                         "array_agg", "string_agg", "bool_and", "bool_or"};

static bool is_for_sqlite_alone(const Builder *builder) {
    return !builder->project->targets[ENGINE_POSTGRES];
}

static bool is_built_in(QualifiedName name, const char *const *list, size_t count) {
    if (!text_equal(name.space, DEFAULT_NAMESPACE) && !text_equal(name.space, "pg_catalog"))
        return false;
    for (size_t i = 0; i < count; i++)
        if (text_equal(name.name, list[i]))
            return true;
    return false;
}

void builder_check_literal(Builder *builder, DdlText sql, const Mention *literal,
                           QualifiedName type) {
    const Enumeration *enumeration = schema_enumeration(&builder->index, type);
    if (enumeration == NULL || enumeration_value(enumeration, literal->name.name) != NULL)
        return;
    Strings values = {0};
    OBJECTS_EACH(value, enumeration->values)
        VECTOR_PUSH(builder->arena, values, value->name);
    Diagnostic *error =
        context_error(builder->context, SCHEMA003,
                      fragment_span(sql.text, sql.span, literal->start, literal->end),
                      "the enum %s has no value \"%s\"", enumeration->model, literal->name.name);
    context_suggest(builder->context, error, literal->name.name, &values,
                    "SQL in backticks uses the values as they are now, after any rename.");
}

static bool is_foreign(const Builder *builder, QualifiedName name) {
    if (map_get(&builder->namespaces, name.space) == NULL ||
        (text_equal(name.space, DEFAULT_NAMESPACE) && text_starts_with(name.name, "pg_")) ||
        text_starts_with(name.name, builder->project->tracking_table))
        return true;
    const char *full = arena_format(builder->scratch, "%s.%s", name.space, name.name);
    VECTOR_EACH(pattern, builder->project->ignore)
        if (fnmatch(*pattern, name.name, 0) == 0 || fnmatch(*pattern, full, 0) == 0)
            return true;
    return false;
}

/* A query can read the sequence of a field's counter like a table. */
static bool is_counter(Builder *builder, QualifiedName name) {
    OBJECTS_EACH(table, builder->schema->tables) {
        if (!text_equal(table->name.space, name.space))
            continue;
        OBJECTS_EACH(column, table->columns) {
            if (column_has_sequence(column) &&
                text_equal(column->has_derived_sequence
                               ? column_kind.derivation->usual(builder->scratch, &column->object)
                               : column->sequence,
                           name.name))
                return true;
        }
    }
    return false;
}

void builder_check_relation(Builder *builder, QualifiedName name, Span span) {
    if (is_foreign(builder, name) || is_counter(builder, name))
        return;
    Arena *arena = builder->arena;
    Strings known = {0};
    SCHEMA_EACH(object, builder->schema) {
        if ((object_claim(object).lookups & LOOKUP_RELATION) != 0) {
            VECTOR_PUSH(builder->scratch, known, qualified_display(arena, object->name));
        }
    }
    const char *shown = qualified_display(arena, name);
    Diagnostic *error =
        context_error(builder->context, SCHEMA003, span, "there is no table or view \"%s\"", shown);
    error->detail = "SQL in backticks uses the names in the database, with the schema unless that "
                    "is public.";
    context_suggest(builder->context, error, shown, &known,
                    "If it is made by other means, add it to \"ignore\" in framework.json.");
}

static void check_column(Builder *builder, SqlPlace place, const Mention *mention, Span span,
                         const Table *table) {
    const char *name = mention->name.name;
    if (place == PLACE_DEFAULT) {
        context_error(builder->context, SCHEMA004, span, "a default cannot read the column \"%s\"",
                      name)
            ->hint = "For text, use single quotes. For a value that follows other columns, use "
                     "\"computed by\".";
        return;
    }
    if (table == NULL)
        return;
    const Column *column = table_column(table, name);
    if (column == NULL) {
        Strings known = {0};
        OBJECTS_EACH(other, table->columns)
            VECTOR_PUSH(builder->scratch, known, other->name);
        Diagnostic *error = context_error(builder->context, SCHEMA003, span,
                                          "%s has no column \"%s\"", table->model, name);
        context_suggest(
            builder->context, error, name, &known,
            "SQL in backticks uses the column names as they are now, after any rename.");
    } else if (mention->qualifier != NULL) {
        context_error(builder->context, SCHEMA004, span, "%s names its own columns without a table",
                      places[place].noun)
            ->hint = arena_format(builder->arena, "Remove \"%s.\".", mention->qualifier);
    } else if (place == PLACE_COMPUTED && column->generation == GENERATION_COMPUTED &&
               !is_for_sqlite_alone(builder)) {
        context_error(builder->context, SCHEMA004, span,
                      "a computed field cannot read \"%s\", which is computed too", name)
            ->hint = "Repeat that field's expression here.";
    }
}

static void check_function(Builder *builder, SqlPlace place, const Mention *mention, Span span) {
    /* In SQLite max(a, b) works on one row, and format gives the same result every time. */
    if (is_for_sqlite_alone(builder) && !mention->is_aggregate && mention->argument_count > 1 &&
        !text_equal(mention->name.name, "string_agg"))
        return;
    if (mention->is_aggregate || is_built_in(mention->name, aggregates, COUNT_OF(aggregates)))
        context_error(builder->context, SCHEMA004, span,
                      "%s cannot use %s, which works on many rows", places[place].noun,
                      mention->name.name)
            ->hint = "Use only the values of one row.";
    else if (places[place].needs_immutable &&
             is_built_in(mention->name, changing_functions, COUNT_OF(changing_functions)))
        context_error(builder->context, SCHEMA004, span, "%s cannot use %s, which is not immutable",
                      places[place].noun, mention->name.name)
            ->hint = "The result must depend on the row alone, not on the time or on settings. To "
                     "join text, use ||.";
}

static QualifiedName literal_type(const Mention *literal, const Table *table) {
    const Column *column =
        table == NULL || literal->column == NULL ? NULL : table_column(table, literal->column);
    return column != NULL && !column->type.is_array ? column->type.enumeration : literal->cast;
}

const Fragment *builder_check_sql(Builder *builder, FragmentKind kind, DdlText sql) {
    return is_for_sqlite_alone(builder)
               ? fragment_check_sqlite(builder->context, kind, sql.text, sql.span)
               : fragment_check_for(builder->context, kind, sql.text, sql.span,
                                    builder->project->postgres);
}

/* A keyword that is newer than the parser may have been taken for a column. */
static const Fragment *with_known_columns(Arena *arena, const Fragment *guessed,
                                          const Table *table) {
    Fragment *fragment = ARENA_NEW(arena, Fragment);
    *fragment = *guessed;
    fragment->columns = (Strings){0};
    VECTOR_EACH(name, guessed->columns)
        if (table != NULL && table_column(table, *name) != NULL)
            VECTOR_PUSH(arena, fragment->columns, *name);
    return fragment;
}

const Fragment *builder_sql(Builder *builder, SqlPlace place, DdlText sql, const Table *table) {
    const Fragment *fragment = builder_check_sql(builder, places[place].kind, sql);
    if (fragment == NULL || place == PLACE_FILL)
        return fragment;
    if (fragment->has_subquery) {
        context_error(builder->context, SCHEMA004, sql.span, "%s cannot hold a subquery",
                      places[place].noun)
            ->hint = "Use only the values of one row, or call a function.";
        return fragment;
    }
    if (fragment->is_guessed)
        return with_known_columns(builder->arena, fragment, table);
    VECTOR_EACH(mention, fragment->mentions) {
        Span span = fragment_span(sql.text, sql.span, mention->start, mention->end);
        if (mention->kind == MENTION_COLUMN)
            check_column(builder, place, mention, span, table);
        else if (mention->kind == MENTION_FUNCTION)
            check_function(builder, place, mention, span);
        else if (mention->kind == MENTION_LITERAL && !places[place].acts_once)
            builder_check_literal(builder, sql, mention, literal_type(mention, table));
    }
    return fragment;
}
