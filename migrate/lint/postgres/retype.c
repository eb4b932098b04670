/* ALTER COLUMN ... TYPE. The server leaves the rows alone if the new type stores every old value as
 * it is: varchar(10) to varchar(20), but not integer to bigint. */
#include "migrate/lint/postgres/reader.h"

enum {
    FULL_TIME_PRECISION = 6
};

static bool is_same_type(TypeUse from, TypeUse to) {
    return from.is_array == to.is_array && from.declared == to.declared &&
           (from.declared != NULL || text_equal(from.name, to.name));
}

static bool has_same_modifiers(TypeUse from, TypeUse to) {
    return from.modifier_count == to.modifier_count && from.modifiers[0] == to.modifiers[0] &&
           from.modifiers[1] == to.modifiers[1];
}

/* An interval's first modifier is its set of fields, and the second its precision. */
static bool has_wider_modifiers(TypeUse from, TypeUse to) {
    if (to.modifier_count == 0 || has_same_modifiers(from, to)) {
        return true;
    }
    bool is_time = tree_is_among(to.name, "timestamp timestamptz time timetz");
    if (from.is_array || from.modifier_count == 0) {
        return !from.is_array && is_time && to.modifiers[0] >= FULL_TIME_PRECISION;
    }
    if (text_equal(to.name, "interval")) {
        return from.modifier_count == 2 && to.modifiers[0] == from.modifiers[0] &&
               (to.modifier_count == 1 || to.modifiers[1] >= from.modifiers[1]);
    }
    return (is_time || tree_is_among(to.name, "varchar varbit numeric")) &&
           to.modifiers[0] >= from.modifiers[0] && to.modifiers[1] == from.modifiers[1];
}

static bool changes_zone(TypeUse from, TypeUse to) {
    return tree_is_among(from.name, "timestamp timestamptz") &&
           tree_is_among(to.name, "timestamp timestamptz") && !text_equal(from.name, to.name);
}

static bool is_stored_alike(const PostgresLinter *reader, TypeUse from, TypeUse to) {
    static const struct {
        const char *from, *to;
    } alike[] = {{"text varchar citext xml", "text varchar"},
                 {"text varchar", "citext"},
                 {"cidr", "inet"},
                 {"bit", "varbit"}};
    if (is_same_type(from, to) && has_same_modifiers(from, to)) {
        return true;
    }
    bool is_domain = from.declared != NULL && from.declared->base.name != NULL && !from.is_array;
    reader_strip_domains(&from);
    /* The server does not look at the length that a domain gives its values. */
    from.modifier_count = is_domain ? 0 : from.modifier_count;
    if (reader_strip_domains(&to)) {
        return false;
    }
    if (is_same_type(from, to)) {
        return has_wider_modifiers(from, to);
    }
    bool is_alike = reader->is_in_utc && changes_zone(from, to);
    for (size_t index = 0; index < COUNT_OF(alike); index++) {
        is_alike |=
            tree_is_among(from.name, alike[index].from) && tree_is_among(to.name, alike[index].to);
    }
    return is_alike && !from.is_array && !to.is_array && to.modifier_count == 0;
}

/* Follows the casts of USING from the column outwards. False if a step rewrites. */
static bool follow_using(PostgresLinter *reader, const KnownColumn *column, json_object *value,
                         TypeUse *type) {
    const json_object *cast = json_get(value, "TypeCast");
    if (cast == NULL) {
        return value == NULL || text_equal(tree_column(value), column->name);
    }
    const TypeUse to = reader_type(reader, json_get(cast, "typeName"));
    bool is_alike = follow_using(reader, column, json_get(cast, "arg"), type) &&
                    is_stored_alike(reader, *type, to);
    *type = to;
    return is_alike;
}

static bool keeps_values(TypeUse from, TypeUse to) {
    reader_strip_domains(&from);
    reader_strip_domains(&to);
    if (is_same_type(from, to) && has_same_modifiers(from, to)) {
        return true;
    }
    return from.is_array == to.is_array && to.modifier_count == 0 &&
           (tree_is_among(to.name, "text varchar") ||
            (text_equal(from.name, "int2") && text_equal(to.name, "int4")) ||
            (tree_is_among(from.name, "int2 int4") && tree_is_among(to.name, "int8 float8")) ||
            (tree_is_among(from.name, "int2 int4 int8") && text_equal(to.name, "numeric")));
}

/* Without a rewrite, the server still validates the column's checks again. It keeps an index only
 * if that has plain columns and orders them as before. */
static void judge_dependents(PostgresLinter *reader, const KnownColumn *column, bool reorders) {
    const char *name = lint_column_name(reader->linter, column);
    VECTOR_EACH(slot, column->table->keys) {
        const KnownKey *key = *slot;
        if (key->is_dropped || !key->is_valid || !known_columns_contain(&key->columns, column)) {
            continue;
        }
        if (key->kind == KEY_CHECK) {
            REPORT(RETYPE_VALIDATES, name, key->name);
        } else if (key->kind >= KEY_PRIMARY && (reorders || key->has_expression)) {
            REPORT(RETYPE_REINDEXES, name, key->name);
        }
    }
}

static void judge(PostgresLinter *reader, const KnownColumn *column, const KnownColumn *after,
                  json_object *value) {
    const char *name = lint_column_name(reader->linter, column);
    const TypeUse from = column->type;
    const TypeUse to = after->type;
    TypeUse converted = from;
    if (from.name == NULL) {
        /* The generator writes USING wherever it converts values. */
        if (value != NULL || !reader->linter->site->is_generated) {
            REPORT(RETYPE_UNKNOWN, name, reader_type_name(reader, to));
        }
    } else if (follow_using(reader, column, value, &converted) &&
               is_stored_alike(reader, converted, to)) {
        judge_dependents(reader, column,
                         !text_equal(column->collation, after->collation) ||
                             changes_zone(from, to) ||
                             text_equal(from.name, "citext") != text_equal(to.name, "citext"));
    } else {
        bool is_plain =
            value == NULL || text_equal(tree_column(tree_without_casts(value)), column->name);
        LINT_REPORT(reader->linter,
                    is_plain && keeps_values(from, to) ? LINT_RETYPE_WIDER : LINT_RETYPE, name,
                    reader_type_name(reader, from), reader_type_name(reader, to));
    }
}

static bool is_called_breaking(const PostgresLinter *reader, const KnownColumn *column) {
    VECTOR_EACH(note, reader->linter->migration->manifest.breaking) {
        if (note->message != NULL && strstr(note->message, FORMAT(".%s ", column->name)) != NULL) {
            return true;
        }
    }
    return false;
}

/* The generator knows more conversions that keep every value, and marks the others. */
void reader_judge_conversion(PostgresLinter *reader, const KnownColumn *old,
                             const KnownColumn *shadow) {
    const Linter *linter = reader->linter;
    const TypeUse from = old->type;
    const TypeUse to = shadow->type;
    const bool keeps =
        from.name != NULL && (keeps_values(from, to) || is_stored_alike(reader, from, to));
    if (linter->site->is_generated ? !keeps && is_called_breaking(reader, shadow)
                                   : !keeps || shadow->is_converted) {
        REPORT(CONVERT, lint_column_name(linter, shadow), reader_type_name(reader, to));
    }
}

void lint_retype(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    const json_object *definition = tree_unwrap(json_get(command, "def"));
    const json_object *collation = json_get(json_get(definition, "collClause"), "collname");
    KnownColumn *column = known_assume_column(reader->catalog, table, tree_text(command, "name"));
    KnownColumn after = *column;
    after.type = reader_type(reader, json_get(definition, "typeName"));
    after.collation =
        collation != NULL ? arena_copy(reader->linter->arena, tree_name(collation).name) : NULL;
    if (!reader_is_new(reader, table) && !column->is_virtual) {
        judge(reader, column, &after, json_get(definition, "raw_default"));
    }
    *column = after;
}
