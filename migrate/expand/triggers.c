/* The triggers that keep an old column and its new one in step.
 *
 * The first fires before all of the user's. It carries what the statement wrote over to the other
 * name, so that guards, triggers and policies see it whichever name they read. The last carries
 * over what those triggers have set. For that the first notes the values that it left: if a guard
 * puts back the stored value of `price`, the `cost` that the caller wrote must not win. */
#include "migrate/expand/bridge.h"

#include "migrate/kinds/column/postgres_conversion.h"
#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/shadow/shadow.h"

/* One column in one pair of triggers. The names are SQL, as in NEW."price". */
typedef struct {
    Writer *writer;
    const BridgedTable *table;
    const OldColumn *column;
    const char *old, *new;
    bool is_on_view;
} Sync;

static const char *indent(Writer *writer, const char *lines) {
    Buffer text = {.arena = writer->arena};
    char quote = '\0';
    for (const char *at = lines; *at != '\0'; at++) {
        buffer_append(&text, quote == '\0' && (at == lines || at[-1] == '\n') ? "  " : "");
        buffer_append_char(&text, *at);
        if (quote == '\0' && *at == '$') {
            buffer_append(&text,
                          at + 1); /* the user's string may follow, and has to stay as it is */
            break;
        }
        if (*at == quote || (quote == '\0' && (*at == '\'' || *at == '"'))) {
            quote = quote == '\0' ? *at : '\0';
        }
    }
    return buffer_text(&text);
}

static const char *when(Writer *writer, const char *condition, const char *statements) {
    return SQL("IF %s THEN\n%sEND IF;\n", condition, indent(writer, statements));
}

static const char *either(Writer *writer, const char *condition, const char *statements,
                          const char *other_condition, const char *others) {
    return SQL("IF %s THEN\n%s%s\n%sEND IF;\n", condition, indent(writer, statements),
               other_condition != NULL ? SQL("ELSIF %s THEN", other_condition) : "ELSE",
               indent(writer, others));
}

/* By their bytes, since not every type has an equality, and some ignore what a reader can see. */
static const char *differ(Writer *writer, const char *left, const char *right) {
    return SQL("record_image_ne(ROW(%s), ROW(%s))", left, right);
}

static const char *is_changed(Writer *writer, const char *column) {
    return differ(writer, SQL("NEW.%s", NAME(column)), SQL("OLD.%s", NAME(column)));
}

/* The old column has the type beneath a domain, and so has coalesce() of a domain and a NULL. */
static const char *names_differ(const Sync *sync) {
    Writer *writer = sync->writer;
    bool may_be_domain = sync->column->to->type.kind == TYPE_RAW;
    return differ(writer, sync->old,
                  may_be_domain ? SQL("coalesce(%s, NULL)", sync->new) : sync->new);
}

static const char *raise_error(const Sync *sync, const char *condition, const char *rest) {
    Writer *writer = sync->writer;
    const char *label = change_label(writer->arena, &sync->column->from->object);
    return SQL("RAISE %s USING MESSAGE = %s;\n", condition,
               LITERAL(SQL("%s is the old name of %s, %s", label, sync->column->to->name, rest)));
}

/* A restricted view leaves a counter to its own trigger. */
static bool has_default(const Sync *sync) {
    return sync->is_on_view ? sync->column->to->default_value.kind != VALUE_NONE
                            : bridge_has_default(sync->column);
}

static const char *new_default(const Sync *sync, const char *counter_function) {
    Writer *writer = sync->writer;
    const Column *column = sync->column->to;
    Value value = sync->column->default_value;
    value.text = value.kind == VALUE_SQL ? writer_user_sql(writer, FRAGMENT_EXPRESSION, value.text)
                                         : value.text;
    return column_has_sequence(column)
               ? SQL("%s(%s)", counter_function, LITERAL(postgres_sequence(writer->arena, column)))
               : postgres_value(writer->arena, &column->type, value);
}

/* Sets `other` to the row that there would be had the statement left the new column out. A default
 * that is random, or the user's SQL, cannot be worked out again, so any value may be that. */
static const char *find_unwritten(const Sync *sync) {
    Writer *writer = sync->writer;
    const char *name = NAME(sync->column->to->name);
    const ValueKind kind = sync->column->default_value.kind;
    const char *stored = SQL("other.%s := OLD.%s;\n", name, name);
    const char *usual = SQL("other.%s := %s;\n", name, new_default(sync, "currval"));
    if (column_has_sequence(sync->column->to)) {
        usual = SQL("BEGIN\n  %sEXCEPTION WHEN object_not_in_prerequisite_state THEN\n  %sEND;\n",
                    usual, stored);
    }
    return SQL("other := NEW;\n%s", kind == VALUE_SQL || kind == VALUE_RANDOM_UUID
                                        ? when(writer, "TG_OP = 'UPDATE'", stored)
                                        : either(writer, "TG_OP = 'UPDATE'", stored, NULL, usual));
}

/* What happens once the statement is known to have written the old column. */
static const char *take_old_value(const Sync *sync) {
    Writer *writer = sync->writer;
    const OldColumn *column = sync->column;
    const char *name = NAME(column->to->name);
    const char *conflict = raise_error(sync, "data_exception", "and was given another value");
    const char *unwritten = has_default(sync) ? find_unwritten(sync) : "";
    const char *is_written = has_default(sync) ? differ(writer, sync->new, SQL("other.%s", name))
                                               : is_changed(writer, column->to->name);
    if (column->to->generation == GENERATION_ALWAYS_IDENTITY) {
        return when(writer,
                    column->is_converted ? SQL("%s IS DISTINCT FROM %s", sync->old, sync->new)
                                         : names_differ(sync),
                    raise_error(sync, "generated_always", "which is always generated"));
    }
    if (!column->is_converted) {
        return when(writer, names_differ(sync),
                    SQL("%s%s%s := %s;\n", unwritten, when(writer, is_written, conflict), sync->new,
                        sync->old));
    }
    const char *old = SQL("converted.%s", NAME(column->from->name));
    const char *check_both = SQL("%s%s", values_assign_old(writer, column, old, false),
                                 when(writer, differ(writer, sync->old, old), conflict));
    return SQL("converted := NEW;\n%s%s",
               values_assign_new(writer, sync->table, column, "converted."),
               when(writer, differ(writer, sync->new, SQL("converted.%s", name)),
                    SQL("%s%s", unwritten,
                        either(writer, is_written, check_both, NULL,
                               SQL("%s := converted.%s;\n", sync->new, name)))));
}

/* Each level of triggers has its own, since a trigger between the two may write to the table. */
static const char *noted_value(const Sync *sync, const char *purpose) {
    Writer *writer = sync->writer;
    return SQL("'%s_' || pg_trigger_depth()", values_setting(writer->arena, sync->column, purpose));
}

static const char *note_value(const Sync *sync, const char *purpose, const char *value) {
    Writer *writer = sync->writer;
    return SQL("PERFORM set_config(%s, ROW(%s)::text, true);\n", noted_value(sync, purpose), value);
}

static const char *is_set_since(const Sync *sync, const char *purpose, const char *value) {
    Writer *writer = sync->writer;
    return SQL("ROW(%s)::text <> current_setting(%s)", value, noted_value(sync, purpose));
}

static const char *first_part(const Sync *sync) {
    Writer *writer = sync->writer;
    const OldColumn *column = sync->column;
    const char *is_written = is_changed(writer, column->from->name);
    if (column->to->generation == GENERATION_COMPUTED) {
        return when(writer,
                    SQL("TG_OP = 'INSERT' AND num_nulls(%s) = 0 OR TG_OP = 'UPDATE' AND %s",
                        sync->old, is_written),
                    raise_error(sync, "generated_always", "which is computed"));
    }
    Buffer sql = {.arena = writer->arena};
    if (has_default(sync)) {
        buffer_append(&sql, values_read_note(writer->arena, column));
        buffer_append(&sql, when(writer, "is_omitted AND TG_OP = 'UPDATE'",
                                 SQL("%s := %s;\n", sync->new, new_default(sync, "nextval"))));
        is_written = SQL("NOT is_omitted AND (TG_OP = 'INSERT' OR %s)", is_written);
    }
    buffer_append(&sql,
                  either(writer, is_written, take_old_value(sync),
                         SQL("TG_OP = 'INSERT'%s OR %s", has_default(sync) ? " OR is_omitted" : "",
                             is_changed(writer, column->to->name)),
                         values_assign_old(writer, column, sync->old, true)));
    buffer_append(&sql, sync->is_on_view ? "" : note_value(sync, "new", sync->new));
    buffer_append(
        &sql, sync->is_on_view || !column->is_converted ? "" : note_value(sync, "old", sync->old));
    return buffer_text(&sql);
}

static const char *last_part(const Sync *sync) {
    Writer *writer = sync->writer;
    const OldColumn *column = sync->column;
    if (column->to->generation == GENERATION_COMPUTED) {
        return values_assign_computed(writer, column->to, sync->old);
    }
    const char *choice = either(writer, is_set_since(sync, "new", sync->new),
                                values_assign_old(writer, column, sync->old, true),
                                column->is_converted ? is_set_since(sync, "old", sync->old) : NULL,
                                values_assign_new(writer, sync->table, column, "NEW."));
    return column->is_converted ? choice : when(writer, names_differ(sync), choice);
}

/* Whether the old column can be asked to lead back to the new one. */
static bool has_round_trip(Arena *arena, const OldColumn *column) {
    const char *sql = column_note(column->pair)->conversion;
    return sql != NULL && column->to->generation != GENERATION_COMPUTED &&
           shadow_is_steady(fragment_read(arena, FRAGMENT_EXPRESSION, sql));
}

/* A rollback keeps only the old column. So 1234 mills are refused, which that would hold as 1.23.
 * A default is let through, since the old application's inserts get it too. */
static const char *check_round_trip(const Sync *sync) {
    Writer *writer = sync->writer;
    const OldColumn *column = sync->column;
    const char *name = NAME(column->to->name);
    const char *again = SQL("converted.%s", name);
    const char *is_lost =
        SQL("%s\n  AND %s::text IS DISTINCT FROM %s::text",
            column->to->type.kind == TYPE_RAW ? differ(writer, again, sync->new)
                                              : SQL("%s IS DISTINCT FROM %s", again, sync->new),
            sync->old, sync->new);
    const char *check = SQL(
        "converted := NEW;\n%s%s", values_assign_new(writer, sync->table, column, "converted."),
        when(writer, is_lost,
             raise_error(sync, "data_exception", "and cannot keep this value until the contract")));
    const char *is_written =
        has_default(sync) ? differ(writer, sync->new, SQL("other.%s", name))
                          : SQL("TG_OP = 'INSERT' OR %s", is_changed(writer, column->to->name));
    return SQL("DECLARE\n  converted record;\n%sBEGIN\n%sEND;\n",
               has_default(sync) ? "  other record;\n" : "",
               indent(writer, SQL("%s%s", has_default(sync) ? find_unwritten(sync) : "",
                                  when(writer, is_written, check))));
}

/* The shadow's own trigger has converted the new column back, which need not give what the old
 * application wrote. */
static const char *rollback_part(const Sync *sync) {
    Writer *writer = sync->writer;
    const OldColumn *column = sync->column;
    return SQL("%s%s", has_round_trip(writer->arena, column) ? check_round_trip(sync) : "",
               column->shadow != NULL ? SQL("NEW.%s := %s;\n", NAME(column->shadow), sync->old)
                                      : "");
}

static const char *each_column(Writer *writer, const BridgedTable *table, bool is_on_view,
                               const char *(*part)(const Sync *sync)) {
    Buffer sql = {.arena = writer->arena};
    VECTOR_EACH(column, table->columns) {
        const Sync sync = {writer,
                           table,
                           column,
                           SQL("NEW.%s", NAME(column->from->name)),
                           SQL("NEW.%s", NAME(column->to->name)),
                           is_on_view};
        buffer_append(&sql, part(&sync));
    }
    return indent(writer, buffer_text(&sql));
}

static const char *first_body(Writer *writer, const BridgedTable *table, bool is_on_view) {
    const char *body = each_column(writer, table, is_on_view, first_part);
    bool has_defaults = false;
    bool has_conversions = false;
    VECTOR_EACH(column, table->columns) {
        has_defaults |= bridge_has_default(column);
        has_conversions |= column->is_converted;
    }
    return !has_defaults && !has_conversions
               ? body
               : SQL("  DECLARE\n%s%s  BEGIN\n%s  END;\n",
                     has_defaults ? "    is_omitted boolean;\n    other record;\n" : "",
                     has_conversions ? "    converted record;\n" : "", indent(writer, body));
}

/* The last one's name sorts after those of the other scaffolding too, which may fill the column. */
static RowTrigger trigger_on(Writer *writer, const BridgedTable *table, Naming names,
                             bool is_first) {
    const QualifiedName name = bridge_table(table, names)->name;
    RowTrigger trigger = {
        name, {name.space, SQL("%sold:%s", is_first ? "" : "~", name.name)}, .is_first = is_first};
    /* A role that may insert need not have a right to an identity's sequence. */
    VECTOR_EACH(column, table->columns) {
        trigger.has_user_sql |= column->is_converted || column->to->generation != GENERATION_NONE;
    }
    return trigger;
}

const char *triggers_name(Writer *writer, const BridgedTable *table, bool is_first) {
    const RowTrigger trigger = trigger_on(writer, table, NAMES_NEW, is_first);
    return gentle_trigger_name(writer->arena, &trigger);
}

static RowTrigger trigger_on_view(Writer *writer, const BridgedTable *table) {
    RowTrigger trigger = trigger_on(writer, table, NAMES_NEW, true);
    trigger.table = table->restricted_view;
    trigger.name.name = SQL("old:%s", table->restricted_view.name);
    return trigger;
}

/* A function keeps the settings under which it is made. */
static void write_settings(Writer *writer, const BridgedTable *table, bool is_reset) {
    ConversionSettings settings = {0};
    VECTOR_EACH(column, table->columns) {
        if (column->is_converted && column_note(column->pair)->conversion == NULL) {
            convert_add_settings(writer->arena, &column->type, &column->to->type, &settings);
            convert_add_settings(writer->arena, &column->to->type, &column->type, &settings);
        }
    }
    VECTOR_EACH(setting, settings) {
        EMIT("SET LOCAL %s TO %s;", (*setting)->name, is_reset ? "DEFAULT" : (*setting)->value);
    }
}

void triggers_write_one_way(Writer *writer, const BridgedTable *table, Naming names) {
    RowTrigger trigger = trigger_on(writer, table, names, false);
    Buffer body = {.arena = writer->arena};
    bool has_user_sql = false;
    VECTOR_EACH(column, table->columns) {
        const Column *source = names == NAMES_OLD ? column->from : column->to;
        const char *target = SQL("NEW.%s", NAME(column->spare_name));
        bool is_computed = source->generation == GENERATION_COMPUTED;
        buffer_append(&body, is_computed ? values_assign_computed(writer, source, target)
                             : names == NAMES_NEW
                                 ? values_assign_old(writer, column, target, true)
                                 : SQL("%s := NEW.%s;\n", target, NAME(source->name)));
        has_user_sql |= is_computed || (names == NAMES_NEW && column->is_converted);
    }
    trigger.body = indent(writer, buffer_text(&body));
    trigger.has_user_sql = has_user_sql;
    if (has_user_sql) {
        write_settings(writer, table, false);
    }
    gentle_write_trigger(writer, &trigger);
    if (has_user_sql) {
        write_settings(writer, table, true);
    }
}

void triggers_write_two_way(Writer *writer, const BridgedTable *table) {
    RowTrigger first = trigger_on(writer, table, NAMES_NEW, true);
    RowTrigger last = trigger_on(writer, table, NAMES_NEW, false);
    first.body = first_body(writer, table, false);
    last.body = SQL("%s%s", each_column(writer, table, false, last_part),
                    each_column(writer, table, false, rollback_part));
    write_settings(writer, table, false);
    EMIT("/* Before all other triggers, what was written to either name goes to both. */");
    gentle_write_trigger(writer, &first);
    EMIT("/* After all others, so does what those have set. */");
    gentle_write_trigger(writer, &last);
    write_settings(writer, table, true);
}

/* The view's own trigger then checks and writes the new column, and reads the row back. */
void triggers_write_on_view(Writer *writer, const BridgedTable *table) {
    RowTrigger trigger = trigger_on_view(writer, table);
    trigger.body = first_body(writer, table, true);
    write_settings(writer, table, false);
    gentle_write_trigger_function(writer, &trigger);
    write_settings(writer, table, true);
    EMIT("CREATE TRIGGER %s INSTEAD OF INSERT OR UPDATE ON %s\n  FOR EACH ROW EXECUTE FUNCTION "
         "%s();",
         NAME(gentle_trigger_name(writer->arena, &trigger)), QUALIFIED(trigger.table),
         quote_qualified(writer->arena, trigger.name.space,
                         gentle_shadow_name(writer->arena, trigger.name.name)));
}

void triggers_write_one_way_drop(Writer *writer, const BridgedTable *table, Naming names) {
    const RowTrigger trigger = trigger_on(writer, table, names, false);
    gentle_write_trigger_drop(writer, &trigger);
}

void triggers_write_two_way_drop(Writer *writer, const BridgedTable *table) {
    const RowTrigger first = trigger_on(writer, table, NAMES_NEW, true);
    gentle_write_trigger_drop(writer, &first);
    triggers_write_one_way_drop(writer, table, NAMES_NEW);
}

void triggers_write_on_view_drop(Writer *writer, const BridgedTable *table) {
    const RowTrigger trigger = trigger_on_view(writer, table);
    gentle_write_trigger_drop(writer, &trigger);
}
