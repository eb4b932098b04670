/* How a trigger gets the value of an old column from the new one, and the other way round. */
#include "migrate/expand/bridge.h"

#include "migrate/kinds/column/postgres_conversion.h"
#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/model/naming.h"

/* It tells one statement from the next, and reads the same under any settings. */
#define STATEMENT_MARK "encode(timestamptz_send(statement_timestamp()), 'hex')"

/* The user's SQL names columns, so it gets a row of that table's name that has them:
 *
 *     (SELECT price * 100 FROM (SELECT NEW."cost" AS "price") AS "items")
 *
 * With `old_columns`, each of those stands in for its new one. */
static const char *evaluate(Writer *writer, const Column *column, const char *sql,
                            const OldColumns *old_columns) {
    const Table *table = as_table(column->parent);
    Strings sources = {0};
    const Fragment *fragment = fragment_read(writer->arena, FRAGMENT_EXPRESSION, sql);
    VECTOR_EACH(name, fragment->columns) {
        const char *source = *name;
        VECTOR_EACH(old, *old_columns) {
            source = text_equal(old->to->name, *name) ? old->from->name : source;
        }
        if (table_column(table, *name) != NULL) {
            VECTOR_PUSH(writer->arena, sources, SQL("NEW.%s AS %s", NAME(source), NAME(*name)));
        }
    }
    return SQL("(SELECT %s FROM (SELECT %s) AS %s)",
               writer_user_sql(writer, FRAGMENT_EXPRESSION, sql),
               strings_join(writer->arena, &sources, ", "), NAME(table->name.name));
}

static Conversion convert(Writer *writer, const OldColumn *column, const char *row, Naming target) {
    ColumnType old = column->type;
    ColumnType wanted =
        type_underlying_in(writer->transition->pairing->new_graph, column->to->type);
    old.sql = writer_user_sql(writer, FRAGMENT_TYPE, old.sql);
    wanted.sql = writer_user_sql(writer, FRAGMENT_TYPE, wanted.sql);
    const char *value =
        SQL("%s%s", row, NAME(target == NAMES_NEW ? column->from->name : column->to->name));
    return !column->is_converted ? (Conversion){.expression = value}
           : target == NAMES_NEW ? convert_value(writer->arena, value, &old, &wanted)
                                 : convert_value(writer->arena, value, &wanted, &old);
}

static const char *check_loss(Writer *writer, const OldColumn *column, Naming target) {
    const char *loss = convert(writer, column, "NEW.", target).loss;
    const Column *source = target == NAMES_NEW ? column->from : column->to;
    const Column *other = target == NAMES_NEW ? column->to : column->from;
    if (loss == NULL) {
        return "";
    }
    return SQL(
        "IF num_nulls(NEW.%s) = 0 THEN\n  IF %s THEN\n    RAISE data_exception USING MESSAGE "
        "= %s;\n  END IF;\nEND IF;\n",
        NAME(source->name), loss,
        LITERAL(SQL("%s, of the type %s, cannot keep this value of %s unchanged",
                    change_label(writer->arena, &other->object),
                    type_display(writer->arena, &other->type), source->name)));
}

const char *values_assign_new(Writer *writer, const BridgedTable *table, const OldColumn *column,
                              const char *row) {
    const char *sql = column_note(column->pair)->conversion;
    return SQL("%s%s%s := %s;\n", sql == NULL ? check_loss(writer, column, NAMES_NEW) : "", row,
               NAME(column->to->name),
               sql != NULL ? evaluate(writer, column->to, sql, &table->columns)
                           : convert(writer, column, "NEW.", NAMES_NEW).expression);
}

const char *values_old(Writer *writer, const OldColumn *column, const char *row) {
    const char *sql = column_note(column->pair)->back_conversion;
    return sql == NULL    ? convert(writer, column, row, NAMES_OLD).expression
           : *row == '\0' ? SQL("(%s)", writer_user_sql(writer, FRAGMENT_EXPRESSION, sql))
                          : evaluate(writer, column->to, sql, &(OldColumns){0});
}

const char *values_assign_old(Writer *writer, const OldColumn *column, const char *target,
                              bool is_checked) {
    is_checked &= column_note(column->pair)->back_conversion == NULL;
    return SQL("%s%s := %s;\n", is_checked ? check_loss(writer, column, NAMES_OLD) : "", target,
               values_old(writer, column, "NEW."));
}

const char *values_assign_computed(Writer *writer, const Column *column, const char *target) {
    return SQL("%s := %s;\n", target,
               evaluate(writer, column, column->computed_by, &(OldColumns){0}));
}

/* A partition shares the triggers of its parent, so the table has no part in the name. */
const char *values_setting(Arena *arena, const OldColumn *column, const char *purpose) {
    return arena_format(arena, "framework.%s", naming_hashed(arena, purpose, column->from->name));
}

const char *values_noting_default(Arena *arena, const OldColumn *column) {
    return arena_format(
        arena, "CASE WHEN set_config('%s', " STATEMENT_MARK ", true) IS NULL THEN NULL::%s END",
        values_setting(arena, column, "omitted"), postgres_type(arena, &column->type));
}

/* A row that never reaches the trigger, as one that COPY filters out, leaves its note behind. */
const char *values_read_note(Arena *arena, const OldColumn *column) {
    const char *setting = values_setting(arena, column, "omitted");
    return arena_format(arena,
                        "is_omitted := num_nulls(NEW.%s) = 1\n"
                        "  AND current_setting('%s', true) IS NOT DISTINCT FROM " STATEMENT_MARK
                        ";\nPERFORM set_config('%s', '', true);\n",
                        quote_identifier(arena, column->from->name), setting, setting);
}
