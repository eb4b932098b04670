#include "migrate/kinds/extension/extension.h"
#include "migrate/postgres/row_access.h"
#include "migrate/shadow/shadow.h"
#include "migrate/steps/blocks.h"

static void write_one_way_check(Writer *writer, const Shadow *shadow) {
    const Change *change = shadow->change;
    row_access_write_use(writer);
    blocks_write_helper(
        writer, "#variable_conflict use_column\n",
        SQL("  IF EXISTS (SELECT FROM %s WHERE NOT %s) THEN\n    RAISE data_exception USING "
            "MESSAGE = %s,\n      HINT = %s;\n  END IF;\n",
            QUALIFIED(old_table(change)->name), shadow_agreement(writer, shadow),
            LITERAL(
                SQL("%s was written after its conversion, and nothing says how to convert it back",
                    change_label(writer->arena, change->from))),
            LITERAL(SQL("Where %s is NULL, set it to the value as the old application reads it. "
                        "Then roll back again.",
                        NAME(shadow->name)))));
}

/* After `converted by` a shadow that is there holds the old values, and no cast is needed. */
const char *shadow_first_look_sql(const ShadowPlan *plan, bool has_shadows) {
    Writer own = shadow_writer(plan);
    Writer *writer = &own;
    extension_write_search_path(writer);
    size_t start = writer->sql.length;
    OBJECTS_EACH(table, plan->tables) {
        OBJECTS_EACH(shadow, table->shadows) {
            if (has_shadows && shadow_is_one_way(shadow)) {
                write_one_way_check(writer, shadow);
            } else if (has_shadows || shadow->other != NULL) {
                shadow_write_value_check(writer, shadow);
            }
        }
    }
    return writer->sql.length > start ? buffer_text(&writer->sql) : "";
}
