/* The batches of a fill, and the triggers that fill what the application writes meanwhile.
 *
 * A required column is filled wherever it is NULL. In an optional one, a NULL that the application
 * writes over a value is left alone. A new one has a second column, which marks the rows that await
 * a value. One that exists has none: the edit keeps the shape of its rows, and the user's routines
 * may rely on that. */
#include "migrate/kinds/column/conversion.h"
#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/kinds/family/family.h"
#include "migrate/online/fills.h"
#include "migrate/steps/gentle.h"

typedef enum {
    FILLER,   /* gives an empty row its value */
    REFILLER, /* calls the same function when the value's source changes */
    SETTER,   /* clears the mark */
} TriggerRole;

/* The column that marks the rows which await a value, or NULL. */
static const char *marker_of(Arena *arena, const Fill *fill) {
    return fill->column->is_required || fill->change->from != NULL
               ? NULL
               : gentle_shadow_name(arena, arena_format(arena, "unset:%s", fill->column->name));
}

/* The trigger of a partitioned table reaches its partitions. Tables that inherit need their own. */
static void list_tables(Writer *writer, const Pair *table, Strings *names) {
    if (!strings_contain(names, QUALIFIED(table->to->name))) {
        VECTOR_PUSH(writer->arena, *names, QUALIFIED(table->to->name));
    }
    OBJECTS_EACH(heir, family_of(table)->heirs) {
        list_tables(writer, heir, names);
    }
}

static RowTrigger trigger_of(Writer *writer, const Fill *fill, TriggerRole role) {
    static const char *const suffixes[] = {[FILLER] = "", [REFILLER] = ":again", [SETTER] = ":set"};
    const QualifiedName table = fill->column->parent->name;
    return (RowTrigger){table,
                        {table.space, SQL("%s%s", fill->name, suffixes[role])},
                        .is_first = role == SETTER,
                        .has_user_sql = role != SETTER};
}

static const char *function_of(Writer *writer, const RowTrigger *trigger) {
    return quote_qualified(writer->arena, trigger->name.space,
                           gentle_shadow_name(writer->arena, trigger->name.name));
}

static void write_trigger(Writer *writer, const Fill *fill, const RowTrigger *trigger,
                          const char *function, const char *events, const char *condition) {
    const char *name = NAME(gentle_trigger_name(writer->arena, trigger));
    Strings tables = {0};
    list_tables(writer, fill->change->pair->parent, &tables);
    VECTOR_EACH(table, tables) {
        EMIT(
            "CREATE TRIGGER %s BEFORE %s ON %s\n  FOR EACH ROW WHEN (%s)\n  EXECUTE FUNCTION %s();",
            name, events, *table, condition, function);
        EMIT("ALTER TABLE %s ENABLE ALWAYS TRIGGER %s;", *table, name);
    }
}

/* In a trigger the row is a subquery, so public.sales.id has to become sales.id. */
static const char *without_namespaces(Writer *writer, const Fragment *fragment, const char *sql) {
    Buffer text = {.arena = writer->arena};
    size_t copied = 0;
    VECTOR_EACH(mention, fragment->mentions) {
        if (mention->kind == MENTION_COLUMN && mention->qualifier != NULL) {
            buffer_format(&text, "%.*s%s.", (int)(mention->qualifier_start - copied), sql + copied,
                          NAME(mention->qualifier));
            copied = mention->start;
        }
    }
    buffer_append(&text, sql + copied);
    return buffer_text(&text);
}

/* The server works out computed columns only after the triggers. */
static const char *new_row(Writer *writer, const Table *table, const Fragment *fragment) {
    Strings columns = {0};
    bool reads_computed = false;
    OBJECTS_EACH(column, table->columns) {
        bool is_computed = column->generation == GENERATION_COMPUTED;
        if (strings_contain(&fragment->columns, column->name)) {
            reads_computed |= is_computed;
            VECTOR_PUSH(writer->arena, columns,
                        !is_computed
                            ? NAME(column->name)
                            : SQL("(%s)::%s AS %s",
                                  writer_user_sql(writer, FRAGMENT_EXPRESSION, column->computed_by),
                                  postgres_type(writer->arena, &column->type), NAME(column->name)));
        }
    }
    const char *row = SQL("(SELECT NEW.*) AS %s", NAME(table->name.name));
    return reads_computed
               ? SQL("(SELECT %s FROM %s) AS %s", strings_join(writer->arena, &columns, ", "), row,
                     NAME(table->name.name))
               : row;
}

static const char *assignment(Writer *writer, const Fill *fill) {
    const Fragment *fragment = fragment_read(writer->arena, FRAGMENT_EXPRESSION, fill->value);
    const char *target = NAME(fill->column->name);
    if (fragment->columns.count == 0 && !fragment->has_subquery) {
        return SQL("  NEW.%s := %s;\n", target, fill->value);
    }
    return SQL("  NEW.%s := (SELECT %s FROM %s);\n", target,
               without_namespaces(writer, fragment, fill->value),
               new_row(writer, as_table(fill->column->parent), fragment));
}

/* A NULL over a NULL is no write, since applications and views write whole rows back. */
static void write_marker(Writer *writer, const Fill *fill, const char *marker, bool is_undo) {
    const char *table = QUALIFIED(fill->column->parent->name);
    const char *column = NAME(fill->column->name);
    bool fills_new_rows = fill->column->default_value.kind == VALUE_NONE;
    RowTrigger trigger = trigger_of(writer, fill, SETTER);
    trigger.body = SQL("  NEW.%s := false;\n", marker);
    EMIT("/* This marks the rows that await a value, so that a NULL which the application writes "
         "stays. */");
    EMIT("ALTER TABLE %s ADD COLUMN %s boolean DEFAULT %s;", table, marker,
         is_undo ? "false" : "true");
    if (fills_new_rows == is_undo) {
        EMIT("ALTER TABLE %s ALTER COLUMN %s SET DEFAULT %s;", table, marker,
             fills_new_rows ? "true" : "false");
    }
    gentle_write_trigger_function(writer, &trigger);
    write_trigger(writer, fill, &trigger, function_of(writer, &trigger),
                  SQL("UPDATE OF %s", column),
                  SQL("OLD.%s AND OLD.%s IS NOT NULL", marker, column));
}

/* Otherwise what the old application writes to a column would be lost when that is dropped. Values
 * are compared as text, because not every type has an equality. */
static void write_refill(Writer *writer, const Fill *fill, const char *function) {
    const char *column = NAME(fill->column->name);
    const RowTrigger trigger = trigger_of(writer, fill, REFILLER);
    Strings tests = {0};
    VECTOR_EACH(source, fill->sources) {
        VECTOR_PUSH(
            writer->arena, tests,
            SQL("NEW.%s::text IS DISTINCT FROM OLD.%s::text", NAME(*source), NAME(*source)));
    }
    EMIT("/* Until it is dropped, a change to what the value comes from is carried over. */");
    write_trigger(writer, fill, &trigger, function, "UPDATE",
                  SQL("(%s)\n    AND NEW.%s::text IS NOT DISTINCT FROM OLD.%s::text",
                      strings_join(writer->arena, &tests, " OR "), column, column));
}

static void write_triggers(Writer *writer, const Fill *fill, bool is_undo) {
    const char *marker = marker_of(writer->arena, fill);
    RowTrigger trigger = trigger_of(writer, fill, FILLER);
    const char *function = function_of(writer, &trigger);
    bool is_unmarked = marker == NULL && !fill->column->is_required;
    bool fills_new_rows = !is_unmarked || fill->column->default_value.kind == VALUE_NONE;
    trigger.body = assignment(writer, fill);
    if (is_unmarked) {
        trigger.body = SQL("  IF OLD.%s IS NULL THEN\n  %s  END IF;\n", NAME(fill->column->name),
                           trigger.body);
    }

    Strings tables = {0};
    list_tables(writer, fill->change->pair->parent, &tables);
    VECTOR_EACH(table, tables) {
        gentle_write_order_check(writer, *table);
    }
    if (marker != NULL) {
        write_marker(writer, fill, NAME(marker), is_undo);
    }
    EMIT("/* Rows that the application writes meanwhile get their %s from a trigger. */",
         quote_comment(writer->arena, NAME(fill->column->name)));
    gentle_write_trigger_function(writer, &trigger);
    write_trigger(writer, fill, &trigger, function, fills_new_rows ? "INSERT OR UPDATE" : "UPDATE",
                  SQL("NEW.%s IS NULL%s", NAME(fill->column->name),
                      marker != NULL ? SQL(" AND NEW.%s", NAME(marker)) : ""));
    if (fill->sources.count > 0) {
        write_refill(writer, fill, function);
    }
}

static void write_trigger_drop(Writer *writer, const Fill *fill, const RowTrigger *trigger) {
    Strings tables = {0};
    list_tables(writer, fill->change->pair->parent, &tables);
    VECTOR_EACH(table, tables) {
        EMIT("DROP TRIGGER IF EXISTS %s ON %s;", NAME(gentle_trigger_name(writer->arena, trigger)),
             *table);
    }
}

static void write_removal(Writer *writer, const Fill *fill) {
    const char *marker = marker_of(writer->arena, fill);
    const RowTrigger filler = trigger_of(writer, fill, FILLER);
    const RowTrigger refiller = trigger_of(writer, fill, REFILLER);
    const RowTrigger setter = trigger_of(writer, fill, SETTER);
    EMIT("/* The fill of %s needs its trigger no longer. */",
         quote_comment(writer->arena, NAME(fill->column->name)));
    write_trigger_drop(writer, fill, &filler);
    if (fill->sources.count > 0) {
        write_trigger_drop(writer, fill, &refiller);
    }
    EMIT("DROP FUNCTION IF EXISTS %s();", function_of(writer, &filler));
    if (marker != NULL) {
        write_trigger_drop(writer, fill, &setter);
        EMIT("DROP FUNCTION IF EXISTS %s();", function_of(writer, &setter));
        EMIT("ALTER TABLE %s DROP COLUMN IF EXISTS %s;", QUALIFIED(fill->column->parent->name),
             NAME(marker));
    }
}

static void write_position(Writer *writer, const char *from, const char *to) {
    EMIT("SELECT setval(%s, last_value, is_called) FROM %s;", LITERAL(to), from);
}

void fills_write_before(Writer *writer, const Fill *fill, OnlineStep step, bool is_undo) {
    const Column *column = fill->column;
    if (step == (is_undo ? ONLINE_PREPARE : fill->end)) {
        write_removal(writer, fill);
    } else if (step == (is_undo ? fill->end : ONLINE_PREPARE) && fill->counter != NULL) {
        EMIT("/* This numbers the rows for %s. */",
             quote_comment(writer->arena, NAME(column->name)));
        EMIT("CREATE SEQUENCE %s%s;", fill->counter,
             fill->is_new_counter ? SQL(" AS %s%s", postgres_type(writer->arena, &column->type),
                                        counting_clauses(writer->arena, &column->counting))
                                  : "");
        if (is_undo && fill->is_new_counter) {
            write_position(writer, postgres_sequence(writer->arena, column), fill->counter);
        }
    }
}

void fills_write_after(Writer *writer, const Fill *fill, OnlineStep step, bool is_undo) {
    if (step == (is_undo ? fill->end : ONLINE_PREPARE)) {
        write_triggers(writer, fill, is_undo);
    } else if (step == (is_undo ? ONLINE_PREPARE : fill->end) && fill->counter != NULL) {
        if (!is_undo && fill->is_new_counter) {
            write_position(writer, fill->counter, postgres_sequence(writer->arena, fill->column));
        }
        EMIT("DROP SEQUENCE IF EXISTS %s;", fill->counter);
    }
}

void fills_write_batches(Writer *writer, const Fill *fill) {
    const char *column = NAME(fill->column->name);
    const char *marker = marker_of(writer->arena, fill);
    const ColumnType type =
        type_underlying_in(writer->transition->pairing->new_graph, fill->column->type);
    if (fill->counter != NULL && !fill->is_new_counter && conversion_is_number(&type) &&
        !type.is_array) {
        EMIT("SELECT setval(%s, max(%s)::bigint) FROM %s WHERE %s >= 1;", LITERAL(fill->counter),
             column, QUALIFIED(fill->column->parent->name), column);
    }
    if (*fill->remark != '\0') {
        buffer_format(&writer->sql, "%s%s", writer->sql.length > 0 ? "\n" : "", fill->remark);
    }
    gentle_write_batches(
        writer, fill->column->parent->name, SQL("%s = %s", column, fill->value),
        SQL("%s IS NULL%s", column, marker != NULL ? SQL(" AND %s", NAME(marker)) : ""));
}
