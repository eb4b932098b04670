#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/kinds/extension/extension.h"
#include "migrate/postgres/row_access.h"
#include "migrate/shadow/shadow.h"
#include "migrate/steps/blocks.h"

static void write_one_way_check(Writer *writer, const Shadow *shadow) {
    const Change *change = shadow->change;
    const char *message =
        SQL("%s was written after its conversion, and nothing says how to convert it back: give "
            "its shadow column the old value where that is NULL",
            change_label(writer->arena, change->from));
    row_access_write_use(writer);
    blocks_write_helper(writer, "#variable_conflict use_column\n",
                        SQL("  IF EXISTS (SELECT FROM %s WHERE NOT %s) THEN\n    RAISE "
                            "data_exception USING MESSAGE = %s;\n  END IF;\n",
                            QUALIFIED(old_table(change)->name), shadow_agreement(writer, shadow),
                            LITERAL(message)));
}

/* The next value of a counter has to fit too, or the application's inserts would be refused. */
static void write_counter_check(Writer *writer, const Change *change) {
    const Column *from = old_column(change);
    const Column *to = new_column(change);
    if (!column_has_sequence(from) || !column_has_sequence(to) ||
        type_info(to->type.kind)->bits >= type_info(from->type.kind)->bits) {
        return;
    }
    const char *sequence = postgres_sequence(writer->arena, from);
    const long long largest = counting_largest(to->type.kind);
    blocks_write_helper(
        writer, "",
        SQL("  IF EXISTS (SELECT FROM %s WHERE last_value NOT BETWEEN %lld AND %lld) THEN\n"
            "    RAISE data_exception USING MESSAGE = %s,\n      HINT = 'Set it back with setval "
            "first.';\n  END IF;\n",
            sequence, -largest - 1, largest,
            LITERAL(SQL("the sequence %s has counted past what %s can hold", from->sequence,
                        type_display(writer->arena, &to->type)))));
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
                write_counter_check(writer, shadow->change);
            }
        }
    }
    return writer->sql.length > start ? buffer_text(&writer->sql) : "";
}
