/* Finds an item of one branch that needs what the other branch takes away.
 *
 * One branch adds a view that reads pets.age, and the other drops that column. Whoever merges the
 * DSL files mends the view, but only the branch's last migration is planned from those files. One
 * before it would create the view as it was, on a column that is gone. No plan shows this, because
 * the planner takes SQL in backticks on trust. */
#include "base/buffer.h"
#include "base/json_read.h"
#include "base/text.h"
#include "migrate/generate/rebase_steps.h"
#include "migrate/store/items.h"

#include <string.h>

/* A name that goes, or a column whose values become something else. */
typedef struct {
    const char *key;
    const char *name;
    const char *table; /* NULL unless it belongs to one */
    bool is_retyped;
} Loss;

typedef VECTOR(Loss) Losses;

/* The members of an item that hold SQL or a value. */
static const char *const sql_members[] = {"query",       "sql",   "where",   "computedBy",
                                          "body",        "check", "default", "filledWith",
                                          "convertedBy", "when",  "using"};

/* What reads a type of one of these groups reads the others too. */
static const char *const type_groups[] = {" smallint integer bigint ", " varchar text "};

/* A column's place follows from those that came before it, so it is nobody's edit. */
json_object *rebase_read_edit(Arena *arena, const char *value) {
    json_object *object = value != NULL ? json_read_text(arena, value) : NULL;
    if (json_object_is_type(object, json_type_object)) {
        json_object_object_del(object, "position");
    }
    return object;
}

static const char *type_group(Arena *arena, const json_object *item) {
    const char *type = json_get_string(item, "type");
    if (type == NULL) {
        return NULL;
    }
    const char *word = arena_format(arena, " %.*s ", (int)strcspn(type, "("), type);
    for (size_t index = 0; index < COUNT_OF(type_groups); index++) {
        if (strstr(type_groups[index], word) != NULL) {
            return type_groups[index];
        }
    }
    return word;
}

static Strings enum_values(Arena *arena, const json_object *item) {
    const json_object *values = json_get_array(item, "values");
    Strings names = {0};
    for (size_t index = 0; index < json_count(values); index++) {
        json_object *value = json_at(values, index);
        VECTOR_PUSH(arena, names,
                    json_text(value) != NULL ? json_text(value) : json_get_string(value, "name"));
    }
    return names;
}

/* A conversion such as `price * 100` gives other values, even in a type of the same group. */
static bool is_converted(const json_object *from, const json_object *to) {
    const char *conversion = json_get_string(to, "convertedBy");
    return conversion != NULL && !text_equal(conversion, json_get_string(from, "convertedBy")) &&
           !text_equal(json_get_string(from, "type"), json_get_string(to, "type"));
}

static Losses list_losses(Arena *arena, const RuleDelta *delta) {
    Losses losses = {0};
    VECTOR_EACH(change, *delta) {
        const json_object *from = rebase_read_edit(arena, change->from);
        const json_object *to = rebase_read_edit(arena, change->to);
        const char *name = json_get_string(from, "name");
        /* What is attached to a table has the name of the table, which stays. */
        if (name == NULL || json_get(from, "label") != NULL || items_is_generated(change->key)) {
            continue;
        }
        if (to == NULL || !text_equal(type_group(arena, from), type_group(arena, to)) ||
            is_converted(from, to)) {
            VECTOR_PUSH(arena, losses,
                        (Loss){change->key, name, json_get_string(from, "table"), to != NULL});
            continue;
        }
        Strings old_values = enum_values(arena, from);
        Strings new_values = enum_values(arena, to);
        VECTOR_EACH(value, old_values) {
            if (*value != NULL && !strings_contain(&new_values, *value)) {
                VECTOR_PUSH(arena, losses, (Loss){.key = change->key, .name = *value});
            }
        }
    }
    return losses;
}

static bool is_name_byte(char byte) {
    return byte == '_' || (unsigned char)byte >= 0x80 || (byte >= '0' && byte <= '9') ||
           (byte >= 'a' && byte <= 'z');
}

/* `text` is in lower case. */
static bool has_word(Arena *arena, const char *text, const char *word) {
    word = text_lower(arena, word);
    for (const char *at = strstr(text, word); at != NULL && *at != '\0';
         at = strstr(at + 1, word)) {
        if ((at == text || !is_name_byte(at[-1])) && !is_name_byte(at[strlen(word)])) {
            return true;
        }
    }
    return false;
}

static const char *sql_of(Arena *arena, const json_object *item) {
    Buffer sql = {.arena = arena};
    for (size_t index = 0; index < COUNT_OF(sql_members); index++) {
        json_object *member = json_get(item, sql_members[index]);
        const char *text =
            json_text(member) != NULL ? json_text(member) : json_get_string(member, "text");
        buffer_format(&sql, "%s ", text != NULL ? text : "");
    }
    return text_lower(arena, buffer_text(&sql));
}

static bool refers_by_key(Arena *arena, const json_object *item, const Loss *loss) {
    Strings columns = json_get_strings(arena, item, "targetColumns");
    return text_equal(json_get_string(item, "target"), loss->table) &&
           strings_contain(&columns, loss->name);
}

static bool mentions(Arena *arena, const json_object *item, const char *sql, const Loss *loss) {
    return has_word(arena, sql, loss->name) &&
           (loss->table == NULL || text_equal(json_get_string(item, "table"), loss->table) ||
            text_equal(json_get_string(item, "object"), loss->table) ||
            has_word(arena, sql, loss->table));
}

/* A word in SQL may be another table's column of the same name, and a view may read a column of
 * either type. The merged DSL files tell: if they have the same SQL and the same loss, it fits. */
static bool is_proven(Arena *arena, const RuleChange *user, const char *sql, const Loss *loss,
                      const RuleList *merged) {
    const Rule *kept = rule_find(merged, user->key);
    const json_object *used = NULL;
    const Rule *used_item = rule_find(merged, loss->key);
    if (used_item != NULL && !loss->is_retyped) {
        used = json_read_text(arena, used_item->value);
    }
    Strings values = enum_values(arena, used);
    bool is_back = used != NULL && (values.count == 0 || strings_contain(&values, loss->name));
    return !is_back && kept != NULL &&
           text_equal(sql, sql_of(arena, json_read_text(arena, kept->value)));
}

/* Looks at the items that `users` brings, as far as they are still in `state`. */
static void find_use(Arena *arena, const RuleDelta *users, const RuleDelta *takers,
                     const RuleList *state, const RuleList *merged, BrokenUse *found) {
    Losses losses = list_losses(arena, takers);
    VECTOR_EACH(user, *users) {
        const Rule *current = rule_find(state, user->key);
        if (losses.count == 0 || current == NULL || !text_equal(current->value, user->to)) {
            continue;
        }
        const json_object *item = json_read_text(arena, user->to);
        /* A check that enforces a rule lists its column, and its SQL differs between engines. */
        const char *sql = json_get(item, "rule") == NULL ? sql_of(arena, item) : "";
        VECTOR_EACH(loss, losses) {
            bool is_broken =
                refers_by_key(arena, item, loss) ||
                (mentions(arena, item, sql, loss) && !is_proven(arena, user, sql, loss, merged));
            if (is_broken && (found->user == NULL || found->is_derived)) {
                *found = (BrokenUse){user->key, loss->key, items_is_generated(user->key)};
            }
        }
    }
}

BrokenUse rebase_find_broken_use(Arena *arena, const MovedEdit *edit, const RuleList *merged) {
    RuleDelta other = rule_diff(arena, edit->old_base, edit->new_base);
    RuleList state = rule_apply(arena, edit->new_base, &edit->delta);
    BrokenUse found = {0};
    find_use(arena, &other, &edit->delta, &state, merged, &found);
    find_use(arena, &edit->delta, &other, &state, merged, &found);
    return found;
}
