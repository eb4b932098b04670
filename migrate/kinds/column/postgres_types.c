/* Changes of type. Those of one table share a statement, so that it is rewritten once. */
#include "migrate/kinds/column/declared_conversion.h"
#include "migrate/kinds/column/postgres_steps.h"
#include "migrate/steps/blocks.h"

/* USING allows no subquery, so each renamed value is replaced in turn. Two may have swapped their
 * names, so all are parked first. */
static const char *list_with_old_names(Writer *writer, const char *column, const Pair *type) {
    const char *list = column;
    for (int pass = 0; pass < 2; pass++) {
        PAIRS_EACH(value, type, &enum_value_kind) {
            if (pair_is_renamed(value)) {
                const char *parked = SQL(PARKED_PREFIX "%s", value->from->name.name);
                list = SQL("array_replace(%s%s, %s, %s)", list, list == column ? "::text[]" : "",
                           LITERAL(pass == 0 ? value->from->name.name : parked),
                           LITERAL(pass == 0 ? parked : value->to->name.name));
            }
        }
    }
    return list;
}

/* A column that left an enum took the new names of its values along. An undo gives them back. */
static const char *value_of(Writer *writer, const Change *change, const char *column) {
    const ColumnType *from = &old_column(change)->type;
    const Pair *type = pairing_new_named(writer->transition->pairing, &enumeration_kind,
                                         new_column(change)->type.enumeration);
    bool is_json = from->kind == TYPE_JSONB && !from->is_array;
    Buffer cases = {.arena = writer->arena};
    if (!writer->transition->is_undo ||
        (!is_json && type_info(from->kind)->family != FAMILY_TEXT)) {
        return column;
    }
    if (from->is_array) {
        return list_with_old_names(writer, column, type);
    }
    PAIRS_EACH(value, type, &enum_value_kind) {
        if (pair_is_renamed(value)) {
            buffer_format(&cases,
                          is_json ? " WHEN to_jsonb(%s::text) THEN to_jsonb(%s::text)"
                                  : " WHEN %s THEN %s",
                          LITERAL(value->from->name.name), LITERAL(value->to->name.name));
        }
    }
    return cases.length == 0 ? column
                             : SQL("(CASE %s%s ELSE %s END)", column, buffer_text(&cases), column);
}

Conversion column_convert(Writer *writer, const Change *change, const char *value,
                          ListConverters *converters) {
    if (column_has_declared_conversion(writer->transition->pairing, change->pair)) {
        return convert_declared(writer, value, &old_column(change)->type, &new_column(change)->type,
                                converters);
    }
    const Column from = column_as_written(writer, old_column(change));
    const Column to = column_as_written(writer, new_column(change));
    return convert_value(writer->arena, value_of(writer, change, value), &from.type, &to.type);
}

static bool needs_check(const Change *change) {
    return column_conversion(change) == NULL && (change->hazards & HAZARD_NARROWING) != 0;
}

/* A row with one null among its attributes is not NOT NULL. */
static void write_conversion_check(Writer *writer, const Change *change, const char *loss) {
    Arena *arena = writer->arena;
    bool may_be_row = type_declaration(writer->transition->pairing->old_graph,
                                       &old_column(change)->type) != NULL &&
                      old_column(change)->type.kind == TYPE_RAW;
    const char *message = arena_format(arena, "%s holds a value that %s cannot keep unchanged",
                                       change_label(arena, change->to),
                                       type_display(arena, &new_column(change)->type));
    const char *hint = writer->transition->is_undo
                           ? "Change those values, then roll back again."
                           : "Change those values first, or say how with `converted by`.";
    blocks_write_helper(
        writer, "#variable_conflict use_column\n",
        arena_format(
            arena,
            "  IF EXISTS (SELECT FROM %s WHERE %s IS %s NULL AND (%s)) THEN\n"
            "    RAISE data_exception USING MESSAGE = 'It would be cut, rounded or altered.';\n"
            "  END IF;\n"
            "EXCEPTION WHEN data_exception THEN\n"
            "  RAISE data_exception USING MESSAGE = %s,\n"
            "    DETAIL = SQLERRM, HINT = %s;\n",
            QUALIFIED(new_table(change)->name), NAME(new_column(change)->name),
            may_be_row ? "DISTINCT FROM" : "NOT", loss, LITERAL(message), LITERAL(hint)));
}

static void add_actions(Writer *writer, const Change *change, const char *expression,
                        Strings *actions, Strings *defaults) {
    Arena *arena = writer->arena;
    const Column *from = old_column(change);
    const Column written = column_as_written(writer, new_column(change));
    const Column *to = &written;
    const char *conversion =
        writer_user_sql(writer, FRAGMENT_EXPRESSION, column_conversion(change));
    const char *prefix = arena_format(arena, "ALTER COLUMN %s", NAME(to->name));
    bool rewrites = (change->hazards & HAZARD_REWRITE) != 0;
    bool keeps_default = !rewrites && from->type.kind == to->type.kind &&
                         !column_differs_in(change->pair, COLUMN_FIELD_DEFAULT);
    if (from->default_value.kind != VALUE_NONE && !keeps_default) {
        VECTOR_PUSH(arena, *actions, arena_format(arena, "%s DROP DEFAULT", prefix));
    }
    const char *how = conversion != NULL ? arena_format(arena, "(%s)", conversion)
                      : rewrites         ? expression
                                         : NULL;
    VECTOR_PUSH(arena, *actions,
                arena_format(arena, "%s TYPE %s%s%s", prefix, postgres_column_type(arena, to),
                             how != NULL ? " USING " : "", how != NULL ? how : ""));
    if (to->default_value.kind != VALUE_NONE && !keeps_default) {
        VECTOR_PUSH(arena, *defaults,
                    arena_format(arena, "%s SET DEFAULT %s", prefix,
                                 postgres_value(arena, &to->type, to->default_value)));
    }
}

static ConversionSettings pin_settings(Writer *writer, const ChangeList *changes) {
    ConversionSettings settings = {0};
    OBJECTS_EACH(change, *changes) {
        if (column_conversion(change) == NULL && (change->hazards & HAZARD_REWRITE) != 0) {
            convert_add_settings(writer->arena, &old_column(change)->type,
                                 &new_column(change)->type, &settings);
        }
    }
    VECTOR_EACH(setting, settings) {
        EMIT("SET LOCAL %s = %s;", (*setting)->name, (*setting)->value);
    }
    return settings;
}

/* A default is read under the session's own settings, as that of a new column is. */
static void release_settings(Writer *writer, const ConversionSettings *settings, const char *table,
                             const Strings *defaults) {
    VECTOR_EACH(setting, *settings) {
        EMIT("SET LOCAL %s TO DEFAULT;", (*setting)->name);
    }
    VECTOR_EACH(action, *defaults) {
        EMIT("ALTER TABLE %s %s;", table, *action);
    }
}

/* A conversion may have made numbers that the counter has yet to give. */
void column_write_catch_up(Writer *writer, const Table *table, const Column *column) {
    EMIT("SELECT setval(counter, greatest(nextval(counter), (SELECT max(%s) FROM %s)))\n"
         "FROM pg_get_serial_sequence(%s, %s) AS counter;",
         NAME(column->name), QUALIFIED(table->name), LITERAL(QUALIFIED(table->name)),
         LITERAL(column->name));
}

void column_write_types(Writer *writer, const ChangeList *changes) {
    const char *table = QUALIFIED(new_table(changes->items[0])->name);
    ConversionSettings settings = pin_settings(writer, changes);
    bool is_locked = false;
    ListConverters converters = {0};
    Strings actions = {0};
    Strings defaults = {0};
    OBJECTS_EACH(change, *changes) {
        size_t known = converters.creations.count;
        const Conversion conversion =
            column_conversion(change) == NULL
                ? column_convert(writer, change, NAME(new_column(change)->name), &converters)
                : (Conversion){0};
        add_actions(writer, change, conversion.expression, &actions,
                    settings.count > 0 ? &defaults : &actions);
        if (needs_check(change) || converters.creations.count > known) {
            if (!is_locked) {
                EMIT("LOCK TABLE %s IN ACCESS EXCLUSIVE MODE;", table);
            }
            is_locked = true;
            write_conversion_check(writer, change, conversion.loss);
        }
    }
    VECTOR_EACH(creation, converters.creations) {
        EMIT("%s", *creation);
    }
    OBJECTS_EACH(change, *changes) {
        writer_mark(writer, change);
    }
    EMIT("ALTER TABLE %s%s%s;", table, actions.count > 1 ? "\n  " : " ",
         strings_join(writer->arena, &actions, ",\n  "));
    if (converters.signatures.count > 0) {
        EMIT("DROP FUNCTION %s;", strings_join(writer->arena, &converters.signatures, ", "));
    }
    release_settings(writer, &settings, table, &defaults);
    OBJECTS_EACH(change, *changes) {
        const Column *from = old_column(change);
        const Column *to = new_column(change);
        if (to->generation == GENERATION_SERIAL && from->generation == GENERATION_SERIAL) {
            EMIT("ALTER SEQUENCE %s AS %s;", postgres_sequence(writer->arena, to),
                 postgres_type(writer->arena, &to->type));
        }
        if (column_conversion(change) != NULL && column_has_sequence(from) &&
            column_has_sequence(to)) {
            column_write_catch_up(writer, new_table(change), to);
        }
    }
}
