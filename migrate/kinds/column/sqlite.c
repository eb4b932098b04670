/* SQLite can add, rename and drop a column. For anything else migrate/sqlite/ rebuilds the table.
 */
#include "migrate/kinds/column/conversion.h"
#include "migrate/kinds/column/placeholder.h"
#include "migrate/kinds/column/sqlite_steps.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/model/naming.h"
#include "migrate/steps/sqlite_limits.h"

#include <string.h>

static void check_properties(Context *context, const Column *column) {
    const NotNull *constraint = &column->not_null;
    const char *lacked =
        !counting_is_plain(&column->counting) ? "options for a counter"
        : column_has_settings(column) ? "storage, compression, statistics or options for a column"
        : constraint->name != NULL || constraint->is_not_valid || constraint->is_no_inherit
            ? "names or options for a not-null constraint"
        : column->collation_space != NULL ? "collations in database schemas"
                                          : NULL;
    if (lacked != NULL) {
        sqlite_refuse(context, column->span, lacked, "");
    }
}

static void check_value(Context *context, Value value, Span span) {
    if (text_equal(value.text, VALUE_NOW_IN_UTC)) {
        return;
    }
    sqlite_check_sql(context, FRAGMENT_EXPRESSION, value.kind == VALUE_SQL ? value.text : NULL,
                     span);
}

static void check(Context *context, const Object *object) {
    static const char types[] =
        " any blob bpchar char character clob datetime double json mediumint "
        "nchar nvarchar string tinyint ";
    Arena *arena = context->arena;
    const Column *column = as_column(object);
    const Constraint *key = table_primary_key(as_table(object->parent));
    const char *raw = column->type.kind == TYPE_RAW ? text_lower(arena, column->type.sql) : NULL;
    const char *collation = sqlite_collation(arena, column);
    if (column->type.is_array) {
        sqlite_refuse(context, column->span, "arrays", "Use json, or a model of its own.");
    } else if (raw != NULL && *raw != '"' &&
               !sqlite_is_among(arena, types, arena_copy_bytes(arena, raw, strcspn(raw, " (")))) {
        sqlite_refuse(context, column->span, arena_format(arena, "type %s", raw),
                      "Use one of the DSL's own types.");
    }
    if (column_has_sequence(column) && (key == NULL || key->columns.count != 1 ||
                                        !text_equal(key->columns.items[0], column->name))) {
        sqlite_refuse(context, column->span, "counter for a field that is not the table's key", "");
    }
    if (collation != NULL && !sqlite_is_among(arena, " NOCASE RTRIM ", collation)) {
        sqlite_refuse(context, column->span,
                      arena_format(arena, "collation \"%s\"", column->collation),
                      "It has C, NOCASE and RTRIM.");
    }
    check_properties(context, column);
    check_value(context, column->default_value, column->span);
    check_value(context, column->filled_with, column->span);
    sqlite_check_sql(context, FRAGMENT_EXPRESSION, column->computed_by, column->span);
    sqlite_check_sql(context, FRAGMENT_EXPRESSION, column->converted_by, column->span);
}

/* Whether ALTER TABLE can add the column as it is wanted. */
static bool adds_natively(const Change *change) {
    const Column *column = new_column(change);
    const ColumnNote *note = column_note(change->pair);
    Value value = column->default_value;
    bool is_constant = value.kind == VALUE_NUMBER || value.kind == VALUE_BOOLEAN ||
                       (value.kind == VALUE_STRING && column->type.kind != TYPE_BYTEA &&
                        strpbrk(value.text, "\r\n") == NULL);
    return column->generation == GENERATION_NONE && note->fill.kind == VALUE_NONE &&
           !note->needs_placeholders &&
           (is_constant || (value.kind == VALUE_NONE && !column->is_required));
}

const Constraint *column_own_reference(const Change *change) {
    const Column *column = new_column(change);
    OBJECTS_EACH(key, new_table(change)->constraints) {
        if (key->kind == CONSTRAINT_FOREIGN_KEY && key->columns.count == 1 &&
            text_equal(key->columns.items[0], column->name) && adds_natively(change) &&
            column->default_value.kind == VALUE_NONE) {
            return key;
        }
    }
    return NULL;
}

/* All that a change of type can change in the column's definition. */
static const char *typed_part(Arena *arena, const Column *column) {
    Column part = *column;
    part.name = part.computed_by = "";
    part.is_required = false;
    return sqlite_column(arena, &part, NULL);
}

bool column_needs_rebuild(Arena *arena, const Change *change) {
    const Column *from = old_column(change);
    const Column *to = new_column(change);
    switch (column_change(change)) {
    case COLUMN_ADD:
        return !adds_natively(change);
    case COLUMN_DROP:
        return from->generation == GENERATION_COMPUTED || old_table(change)->columns.count == 1;
    case COLUMN_TYPE:
        return column_conversion(change) != NULL ||
               !text_equal(typed_part(arena, from), typed_part(arena, to));
    case COLUMN_DEFAULT:
        return !text_equal(sqlite_value(arena, &from->type, from->default_value),
                           sqlite_value(arena, &to->type, to->default_value));
    case COLUMN_GENERATION:
        return !column_has_sequence(from) || !column_has_sequence(to);
    case COLUMN_REQUIRE:
    case COLUMN_RELAX:
        return true;
    default:
        return false;
    }
}

const char *column_departing_name(Writer *writer, const Change *change) {
    const char *name = change->from->name.name;
    return column_drops_early(change)     ? naming_fit(writer->arena, SQL("_going:%s", name))
           : change->pair->parked != NULL ? change->pair->parked
                                          : name;
}

static const char *define(Writer *writer, const Object *object) {
    return sqlite_column(writer->arena, as_column(object),
                         table_primary_key(as_table(object->parent)));
}

static void write_add(Writer *writer, const Change *change) {
    const Column *column = new_column(change);
    const ColumnNote *note = column_note(change->pair);
    const char *table = QUALIFIED(column->parent->name);
    const Constraint *key = column_own_reference(change);
    Value first = note->fill.kind != VALUE_NONE ? note->fill : column->default_value;
    writer_mark(writer, change);
    if (adds_natively(change)) {
        EMIT("ALTER TABLE %s ADD COLUMN %s%s;", table, define(writer, change->to),
             key != NULL ? SQL(" CONSTRAINT %s%s", NAME(key->name),
                               strstr(constraint_definition(writer->arena, ENGINE_SQLITE, key),
                                      ") REFERENCES \"") +
                                   1)
                         : "");
        return;
    }
    EMIT("ALTER TABLE %s ADD COLUMN %s %s;", table, NAME(column->name),
         sqlite_type(writer->arena, column));
    if (first.kind != VALUE_NONE && note->fill.kind != VALUE_SQL && !note->needs_placeholders) {
        EMIT(SQLITE_QUIET_UPDATE " %s SET %s = %s;", table, NAME(column->name),
             sqlite_value(writer->arena, &column->type, first));
    }
}

static void write_fill(Writer *writer, const Change *change) {
    const Column *column = new_column(change);
    const char *table = QUALIFIED(column->parent->name);
    const char *name = NAME(column->name);
    Value value;
    PlaceholderKind kind = placeholder_choose_fill(writer, change, &value);
    if (kind != PLACEHOLDER_NONE) {
        EMIT(SQLITE_QUIET_UPDATE " %s SET %s = %s WHERE %s IS NULL;", table, name,
             kind == PLACEHOLDER_CONSTANT ? sqlite_value(writer->arena, &column->type, value)
             : conversion_is_number(&column->type)
                 ? SQL("(SELECT max(coalesce(max(%s), 0), 0) FROM %s) + _rowid_", name, table)
                 : "'#' || _rowid_",
             name);
    }
}

/* It can be dropped only once the table is rebuilt, and another wants its name before that. */
static void write_set_aside(Writer *writer, const Change *change) {
    EMIT("ALTER TABLE %s RENAME COLUMN %s TO %s;", QUALIFIED(old_table(change)->name),
         NAME(change->from->name.name), NAME(column_departing_name(writer, change)));
}

static void write_drop(Writer *writer, const Change *change) {
    writer_mark(writer, change);
    EMIT("ALTER TABLE %s DROP COLUMN %s;", QUALIFIED(new_table(change)->name),
         NAME(column_departing_name(writer, change)));
}

static void plan(Writer *writer, const Change *change) {
    ColumnChange what = column_change(change);
    if (what == COLUMN_ADD && new_column(change)->generation != GENERATION_COMPUTED) {
        writer_schedule(writer, change, PRIORITY_ADD_COLUMN, write_add);
    } else if (what == COLUMN_TYPE) {
        writer_schedule(writer, change, PRIORITY_CONVERT, column_write_sqlite_conversion_check);
    } else if (what == COLUMN_FILL && !column_has_sequence(new_column(change))) {
        writer_schedule(writer, change, PRIORITY_FILL, write_fill);
    } else if (what == COLUMN_DROP) {
        if (column_drops_early(change)) {
            writer_schedule(writer, change, PRIORITY_DROP_COMPUTED, write_set_aside);
        }
        if (old_column(change)->generation != GENERATION_COMPUTED) {
            writer_schedule(writer, change, PRIORITY_DROP_COLUMN, write_drop);
        }
    }
}

/* A move without a member is that of its sequence, which SQLite does not have. */
static void write_move(Writer *writer, const Move *move) {
    if (move->member != NULL) {
        EMIT("ALTER TABLE %s RENAME COLUMN %s TO %s;", QUALIFIED(move->object), NAME(move->member),
             NAME(move->to));
    }
}

const SqlRules column_sqlite = {check, plan, write_move, .define = define};
