#include "migrate/online/frozen.h"

#include "migrate/steps/gentle.h"

/* Under --expand the old application has to go on writing. */
ObjectList frozen_find(const OnlineEdit *edit, const ChangeList *drops) {
    const PlanOptions *options = edit->planner->options;
    ObjectList sources = {0};
    OBJECTS_EACH(change, *drops) {
        const Column *column = old_column(change);
        bool takes_values =
            change->verb == VERB_ARCHIVE || (change->hazards & HAZARD_DROPS_VALUES) != 0;
        if (options->with_data && !options->expand && !edit->is_undo && takes_values &&
            (column != NULL
                 ? column->generation == GENERATION_NONE && !column->is_inherited
                 : as_table(change->from) != NULL && old_table(change)->bounds == NULL)) {
            VECTOR_PUSH(edit->arena, sources, (Object *)change->from);
        }
    }
    return sources;
}

static RowTrigger trigger_of(Writer *writer, const Object *source, const char *suffix) {
    const QualifiedName table = object_top(source)->name;
    const char *column = source->parent != NULL ? SQL(".%s", source->name.name) : "";
    return (RowTrigger){
        table, {table.space, SQL("copied:%s%s%s", table.name, column, suffix)}, .is_first = true};
}

/* An action of a foreign key, which runs inside a trigger, passes. */
static void write_trigger(Writer *writer, const Object *source, const char *suffix,
                          const char *events, const char *condition) {
    RowTrigger trigger = trigger_of(writer, source, suffix);
    trigger.body = SQL("  RAISE object_not_in_prerequisite_state USING MESSAGE =\n    %s;\n",
                       LITERAL(SQL("%s has been copied by a migration, and takes no more writes",
                                   change_label(writer->arena, source))));
    gentle_write_trigger_function(writer, &trigger);
    EMIT("CREATE TRIGGER %s BEFORE %s ON %s\n  FOR EACH ROW WHEN (pg_trigger_depth() = 0%s)\n"
         "  EXECUTE FUNCTION %s();",
         NAME(gentle_trigger_name(writer->arena, &trigger)), events, QUALIFIED(trigger.table),
         condition,
         quote_qualified(writer->arena, trigger.name.space,
                         gentle_shadow_name(writer->arena, trigger.name.name)));
}

/* In a new row, a default cannot be told from a value that the application gave. */
static bool guards_inserts(const Object *source) {
    return as_column(source) != NULL && as_column(source)->default_value.kind == VALUE_NONE;
}

void frozen_write(Writer *writer, const Object *source) {
    const char *name = NAME(source->name.name);
    EMIT("/* data.sql has had its look at %s. A later write would be lost when that goes. */",
         quote_comment(writer->arena, change_label(writer->arena, source)));
    if (as_column(source) == NULL) {
        write_trigger(writer, source, "", "INSERT OR UPDATE OR DELETE", "");
        return;
    }
    write_trigger(writer, source, "", SQL("UPDATE OF %s", name),
                  guards_inserts(source)
                      ? SQL(" AND NEW.%s::text IS DISTINCT FROM OLD.%s::text", name, name)
                      : SQL(" AND NEW.%s::text <> OLD.%s::text", name, name));
    if (guards_inserts(source)) {
        write_trigger(writer, source, ":new", "INSERT", SQL(" AND NEW.%s IS NOT NULL", name));
    }
}

void frozen_write_removal(Writer *writer, const Object *source) {
    RowTrigger trigger = trigger_of(writer, source, "");
    gentle_write_trigger_drop(writer, &trigger);
    if (guards_inserts(source)) {
        trigger = trigger_of(writer, source, ":new");
        gentle_write_trigger_drop(writer, &trigger);
    }
}
