/* The defaults of a view's columns, which an INSERT into the view gets. */
#include "migrate/diff/compare.h"
#include "migrate/kinds/view/view.h"

const char *view_default_of(const View *view, const char *column) {
    VECTOR_EACH(entry, view->defaults) {
        if (text_equal(entry->column, column)) {
            return entry->sql;
        }
    }
    return NULL;
}

static void write_defaults(JsonWriter *json, const Field *field, const void *value) {
    const ViewDefaults *defaults = value;
    if (defaults->count == 0) {
        return;
    }
    json_begin_array(json, field->key);
    VECTOR_EACH(entry, *defaults) {
        json_begin_object(json, NULL);
        json_put_string(json, "name", entry->column);
        json_put_string(json, "sql", entry->sql);
        json_end_object(json);
    }
    json_end_array(json);
}

static void read_defaults(Members *item, const Field *field, MemberNeed need, void *value) {
    json_object *list = members_get(item, field->key, json_type_array, need);
    for (size_t index = 0; index < json_count(list); index++) {
        Members element = members_nested(item, json_at(list, index));
        ViewDefault entry = {.column = members_element_name(&element)};
        entry.sql = members_text(&element, "sql", MEMBER_REQUIRED);
        members_finish(&element);
        VECTOR_PUSH(item->arena, *(ViewDefaults *)value, entry);
    }
}

static void unshare_defaults(Arena *arena, void *value) {
    FIELD_UNSHARE(arena, *(ViewDefaults *)value);
}

static bool may_hold(Arena *arena, const Object *object, const Field *field, const Object *type,
                     const char *label) {
    (void)field, (void)type;
    VECTOR_EACH(entry, as_view(object)->defaults) {
        if (field_sql_may_hold(arena, entry->sql, label)) {
            return true;
        }
    }
    return false;
}

const Codec view_defaults_codec = {write_defaults, read_defaults, unshare_defaults,
                                   .may_hold = may_hold};

bool view_has_same_defaults(Pairing *pairing, const Pair *pair, const Field *field) {
    const View *to = as_view(pair->to);
    (void)field;
    VECTOR_EACH(entry, as_view(pair->from)->defaults) {
        if (!compare_sql(pairing, NULL, FRAGMENT_EXPRESSION, entry->sql,
                         view_default_of(to, entry->column))) {
            return false;
        }
    }
    return as_view(pair->from)->defaults.count == to->defaults.count;
}

void view_list_default_uses(Graph *graph, const Object *object) {
    VECTOR_EACH(entry, as_view(object)->defaults) {
        graph_use_sql(graph, FRAGMENT_EXPRESSION, entry->sql);
    }
}

void view_write_defaults(Writer *writer, const Change *change) {
    VECTOR_EACH(entry, new_view(change)->defaults) {
        EMIT("ALTER VIEW %s ALTER COLUMN %s SET DEFAULT (%s);", QUALIFIED(change->to->name),
             NAME(entry->column), writer_user_sql(writer, FRAGMENT_EXPRESSION, entry->sql));
    }
}

static void write_removal(Writer *writer, const Change *change) {
    VECTOR_EACH(entry, old_view(change)->defaults) {
        EMIT("ALTER VIEW %s ALTER COLUMN %s DROP DEFAULT;",
             writer_current_name(writer, change->pair), NAME(entry->column));
    }
}

/* The old ones go early, since what they use may go too. */
void view_plan_defaults(Writer *writer, const Change *change) {
    writer_schedule(writer, change, PRIORITY_DROP_VIEW, write_removal)->builds = false;
    writer_schedule(writer, change, PRIORITY_ADD_VIEW, view_write_defaults)->removes = false;
}
