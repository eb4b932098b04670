/* Triggers, without the copies that partitions get from their parent. */
#include "migrate/kinds/trigger/trigger.h"

#include "base/text.h"
#include "runtime/postgres/catalog/declared.h"
#include "runtime/postgres/catalog/scaffolding.h"

// clang-format off
static const char query[] =
    "SELECT n.nspname AS space, c.relname AS table_name, t.tgname AS name, "
    "  pg_get_triggerdef(t.oid) AS definition, t.tgenabled AS firing, "
    "  t.tgparentid <> 0 AS is_copy, d.description AS comment "
    "FROM pg_trigger t "
    "JOIN pg_class c ON c.oid = t.tgrelid "
    "JOIN pg_namespace n ON n.oid = c.relnamespace "
    "LEFT JOIN pg_trigger parent ON parent.oid = t.tgparentid "
    "LEFT JOIN pg_description d ON d.objoid = t.oid AND d.classoid = 'pg_trigger'::regclass "
    "WHERE CASE t.tgparentid WHEN 0 THEN NOT t.tgisinternal ELSE t.tgenabled <> parent.tgenabled END "
    "  AND " IN_USER_NAMESPACE " AND " NOT_IN_EXTENSION("pg_class", "c.oid") " "
    "ORDER BY space, table_name, name";
// clang-format on

ROW_TYPE(TriggerRow, space, table_name, name, definition, firing, is_copy, comment);

/* An enforced rule still holds if its trigger fires on a replica too, so that is a setting. */
static void note_firing(CatalogReading *reading, Trigger *trigger) {
    const Object *expected = reading_find_expected(reading, &trigger->object);
    if (expected != NULL && expected->is_generated && trigger->firing == FIRES_ALWAYS) {
        trigger->firing = FIRES_USUALLY;
        reading_add_difference(
            reading, trigger->name, trigger->label,
            (Difference){arena_format(reading->arena, "change state of trigger %s on %s",
                                      trigger->label,
                                      qualified_display(reading->arena, trigger->name)),
                         ASPECT_FIRING, .expected = "enabled", .found = "enabled always"});
    }
}

static void read_triggers(CatalogReading *reading, const Rows *rows) {
    ROWS_EACH(row, TriggerRow, reading->arena, rows) {
        const QualifiedName table = {row->space, row->table_name};
        if (cell_flag(row->is_copy)) {
            others_add(&reading->others, (OtherEntry){OTHERS_REST, "state of trigger", table,
                                                      row->name, .definition = row->firing});
            continue;
        }
        Trigger *trigger = (Trigger *)declared_parse(reading, row->definition, "trigger on", table);
        if (trigger != NULL) {
            trigger->firing = firing_from_letter(row->firing);
            trigger->comment = row->comment;
            scaffolding_leave_out_columns(reading, table, &trigger->columns);
            note_firing(reading, trigger);
            declared_add(reading, &trigger->object,
                         arena_format(reading->arena, "%s %s", row->firing, row->definition));
        }
    }
}

static void match_trigger(Matcher *matcher, Object *live_object, const Object *expected_object) {
    Trigger *live = (Trigger *)live_object;
    const Trigger *expected = as_trigger(expected_object);
    Strings found = {0};
    Strings wanted = {0};
    QualifiedName callee = trigger_callee(matcher->arena, live->call, &found);
    const QualifiedName expected_callee = trigger_callee(matcher->arena, expected->call, &wanted);
    matcher_match_reference(matcher, &callee, expected_callee);
    if (qualified_equal(callee, expected_callee) && strings_equal(&found, &wanted)) {
        live->call = expected->call;
    }
    declared_match_condition(matcher, &live->when, &expected->when);
}

const KindReader trigger_reader = {&trigger_kind, query, read_triggers, match_trigger};
