/* What is set on the columns of a view: defaults on a plain one, and storage and statistics on a
 * materialized one. */
#include "migrate/diff/compare.h"
#include "migrate/kinds/view/view.h"
#include "migrate/steps/blocks.h"

static const struct {
    const char *key;    /* in JSON */
    const char *phrase; /* in ddl.dsl, before the value */
} settings[VIEW_SETTING_COUNT] = {
    [VIEW_DEFAULT] = {"default", NULL},
    [VIEW_STATISTICS] = {"statistics", "statistics"},
    [VIEW_STORAGE] = {"storage", "storage"},
    [VIEW_COMPRESSION] = {"compression", "compressed with"},
    [VIEW_OPTIONS] = {"options", "stored with"},
};

const char *view_setting(const View *view, const char *column, ViewSetting setting) {
    VECTOR_EACH(entry, view->columns) {
        if (text_equal(entry->name, column)) {
            return entry->settings[setting];
        }
    }
    return NULL;
}

static void write_columns(JsonWriter *json, const Field *field, const void *value) {
    const ViewColumns *columns = value;
    if (columns->count == 0) {
        return;
    }
    json_begin_array(json, field->key);
    VECTOR_EACH(column, *columns) {
        json_begin_object(json, NULL);
        json_put_string(json, "name", column->name);
        for (size_t setting = 0; setting < VIEW_SETTING_COUNT; setting++) {
            json_put_optional(json, settings[setting].key, column->settings[setting]);
        }
        json_end_object(json);
    }
    json_end_array(json);
}

static void read_columns(Members *item, const Field *field, MemberNeed need, void *value) {
    json_object *list = members_get(item, field->key, json_type_array, need);
    for (size_t index = 0; index < json_count(list); index++) {
        Members element = members_nested(item, json_at(list, index));
        ViewColumn column = {.name = members_element_name(&element)};
        for (size_t setting = 0; setting < VIEW_SETTING_COUNT; setting++) {
            column.settings[setting] =
                members_text(&element, settings[setting].key, MEMBER_OPTIONAL);
        }
        members_finish(&element);
        VECTOR_PUSH(item->arena, *(ViewColumns *)value, column);
    }
}

static void unshare_columns(Arena *arena, void *value) {
    FIELD_UNSHARE(arena, *(ViewColumns *)value);
}

static bool may_hold(Arena *arena, const Object *object, const Field *field, const Object *type,
                     const char *label) {
    (void)field, (void)type;
    VECTOR_EACH(column, as_view(object)->columns) {
        if (field_sql_may_hold(arena, column->settings[VIEW_DEFAULT], label)) {
            return true;
        }
    }
    return false;
}

const Codec view_columns_codec = {write_columns, read_columns, unshare_columns,
                                  .may_hold = may_hold};

bool view_has_same_columns(Pairing *pairing, const Pair *pair, const Field *field) {
    const View *to = as_view(pair->to);
    (void)field;
    VECTOR_EACH(column, as_view(pair->from)->columns) {
        for (ViewSetting setting = 0; setting < VIEW_SETTING_COUNT; setting++) {
            const char *old = column->settings[setting];
            const char *wanted = view_setting(to, column->name, setting);
            if (setting == VIEW_DEFAULT
                    ? !compare_sql(pairing, NULL, FRAGMENT_EXPRESSION, old, wanted)
                    : !text_equal(old, wanted)) {
                return false;
            }
        }
    }
    return as_view(pair->from)->columns.count == to->columns.count;
}

void view_list_default_uses(Graph *graph, const Object *object) {
    VECTOR_EACH(column, as_view(object)->columns) {
        graph_use_sql(graph, FRAGMENT_EXPRESSION, column->settings[VIEW_DEFAULT]);
    }
}

void view_print_columns(Printer *printer, const View *view) {
    VECTOR_EACH(column, view->columns) {
        const char *name = spelling_name(printer->arena, column->name);
        if (column->settings[VIEW_DEFAULT] != NULL) {
            PRINT("- default of %s: %s\n", name,
                  spelling_sql(printer->arena, column->settings[VIEW_DEFAULT]));
            continue;
        }
        PRINT("- column %s", name);
        for (size_t setting = VIEW_STATISTICS; setting < VIEW_SETTING_COUNT; setting++) {
            const char *value = column->settings[setting];
            if (value != NULL) {
                PRINT(", %s %s", settings[setting].phrase,
                      setting == VIEW_OPTIONS ? spelling_sql(printer->arena, value) : value);
            }
        }
        PRINT("\n");
    }
}

static const char *alteration(Writer *writer, const Object *view, const char *name,
                              const ViewColumn *column) {
    return SQL("ALTER %s %s ALTER COLUMN %s", object_claim(view).keyword, name, NAME(column->name));
}

void view_write_columns(Writer *writer, const Change *change) {
    static const char *const forms[][2] = {[VIEW_DEFAULT] = {"DEFAULT (", ")"},
                                           [VIEW_STATISTICS] = {"STATISTICS ", ""},
                                           [VIEW_STORAGE] = {"STORAGE ", ""},
                                           [VIEW_COMPRESSION] = {"COMPRESSION ", ""},
                                           [VIEW_OPTIONS] = {"(", ")"}};
    VECTOR_EACH(column, new_view(change)->columns) {
        for (size_t setting = 0; setting < VIEW_SETTING_COUNT; setting++) {
            const char *value = column->settings[setting];
            if (value != NULL) {
                EMIT("%s SET %s%s%s;",
                     alteration(writer, change->to, QUALIFIED(change->to->name), column),
                     forms[setting][0],
                     setting == VIEW_DEFAULT ? writer_user_sql(writer, FRAGMENT_EXPRESSION, value)
                                             : value,
                     forms[setting][1]);
            }
        }
    }
}

/* Only the server knows the column's type, and SET STORAGE DEFAULT needs PostgreSQL 16. */
static void write_usual_storage(Writer *writer, const char *start, const char *view,
                                const char *column) {
    blocks_write_helper(
        writer, "",
        SQL("  EXECUTE %s || (SELECT CASE typstorage WHEN 'p' THEN 'PLAIN' WHEN 'm' THEN 'MAIN'\n"
            "      WHEN 'e' THEN 'EXTERNAL' ELSE 'EXTENDED' END\n"
            "    FROM pg_attribute JOIN pg_type AS t ON t.oid = atttypid\n"
            "    WHERE attrelid = %s::regclass AND attname = %s);\n",
            LITERAL(SQL("%s SET STORAGE ", start)), LITERAL(view), LITERAL(column)));
}

static void write_removal(Writer *writer, const Change *change) {
    static const char *const actions[VIEW_SETTING_COUNT] = {
        [VIEW_DEFAULT] = "DROP DEFAULT",
        [VIEW_STATISTICS] = "SET STATISTICS -1",
        [VIEW_COMPRESSION] = "SET COMPRESSION default",
        [VIEW_OPTIONS] = "RESET (n_distinct, n_distinct_inherited)"};
    const char *name = writer_current_name(writer, change->pair);
    VECTOR_EACH(column, old_view(change)->columns) {
        const char *start = alteration(writer, change->from, name, column);
        for (size_t setting = 0; setting < VIEW_SETTING_COUNT; setting++) {
            if (column->settings[setting] != NULL && setting == VIEW_STORAGE) {
                write_usual_storage(writer, start, name, column->name);
            } else if (column->settings[setting] != NULL) {
                EMIT("%s %s;", start, actions[setting]);
            }
        }
    }
}

/* The old ones go early, since what a default uses may go too. */
void view_plan_columns(Writer *writer, const Change *change) {
    writer_schedule(writer, change, PRIORITY_DROP_VIEW, write_removal)->builds = false;
    writer_schedule(writer, change, PRIORITY_ADD_VIEW, view_write_columns)->removes = false;
}
