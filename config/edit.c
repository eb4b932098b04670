#include "config/edit.h"

#include "base/json_write.h"
#include "base/text.h"

#include <string.h>

static const char *compact(Arena *arena, json_object *value) {
    if (value == NULL) {
        return NULL;
    }
    JsonWriter writer = json_writer(arena, JSON_COMPACT);
    json_put_value(&writer, NULL, value);
    return json_finish(&writer);
}

json_object *edit_overlay(Arena *arena, json_object *base, json_object *over) {
    JsonWriter writer = json_writer(arena, JSON_COMPACT);
    json_begin_object(&writer, NULL);
    if (json_object_is_type(base, json_type_object)) {
        json_object_object_foreach(base, name, member) {
            json_object *replacement = NULL;
            if (!json_object_object_get_ex(over, name, &replacement)) {
                replacement = member;
            }
            if (replacement != NULL) {
                json_put_value(&writer, name, replacement);
            }
        }
    }
    if (json_object_is_type(over, json_type_object)) {
        json_object_object_foreach(over, name, member) {
            if (member != NULL && !json_object_object_get_ex(base, name, NULL)) {
                json_put_value(&writer, name, member);
            }
        }
    }
    json_end_object(&writer);
    return json_read_text(arena, json_finish(&writer));
}

static const char *value_before(const Edits *edits, const char *key) {
    const Rule *rule = edits->before != NULL ? rule_find(edits->before, key) : NULL;
    return rule != NULL ? rule->value : NULL;
}

/* The rule as the edits so far leave it. */
static json_object *current(const Edits *edits, const char *key) {
    const RuleChange *change = map_get(&edits->by_key, key);
    const char *value = change != NULL ? change->to : value_before(edits, key);
    return value != NULL ? json_read_text(edits->arena, value) : NULL;
}

static void record(Edits *edits, const char *key, json_object *stated_from, json_object *to) {
    RuleChange *change = map_get(&edits->by_key, key);
    if (change == NULL) {
        change = ARENA_NEW(edits->arena, RuleChange);
        change->key = key;
        map_put(&edits->by_key, key, change);
        VECTOR_PUSH(edits->arena, edits->changes, change);
    }
    if (change->from == NULL) {
        change->from =
            edits->before != NULL ? value_before(edits, key) : compact(edits->arena, stated_from);
    }
    change->to = compact(edits->arena, to);
}

static void put_unseen(JsonWriter *writer, Map *seen, json_object *list) {
    for (size_t i = 0; i < json_count(list); i++) {
        const char *element = compact(seen->arena, json_at(list, i));
        if (element != NULL && map_add(seen, element) && writer != NULL) {
            json_put_raw(writer, NULL, element);
        }
    }
}

/* `value` merged with `second`, their collections joined, less the elements of `without`. */
static json_object *with_collection(Arena *arena, const char *member, json_object *value,
                                    json_object *second, json_object *without) {
    Map seen = {.arena = arena};
    JsonWriter writer = json_writer(arena, JSON_COMPACT);
    json_begin_object(&writer, NULL);
    json_begin_array(&writer, member);
    put_unseen(NULL, &seen, json_get(without, member));
    put_unseen(&writer, &seen, json_get(value, member));
    put_unseen(&writer, &seen, json_get(second, member));
    json_end_array(&writer);
    json_end_object(&writer);
    return edit_overlay(arena, edit_overlay(arena, value, second),
                        json_read_text(arena, json_finish(&writer)));
}

void edit_add(Edits *edits, const RuleSection *section, json_object *value) {
    const char *base = section_key(edits->arena, section, value);
    json_object *existing = current(edits, base);
    if (existing != NULL && section->collection != NULL) {
        record(edits, base, NULL,
               with_collection(edits->arena, section->collection, existing, value, NULL));
        return;
    }
    /* A file may list two rules that our keys do not tell apart. Both are kept. */
    const char *key = base;
    if (existing != NULL && section->shape == SHAPE_LIST && map_get(&edits->by_key, base) != NULL &&
        !json_object_equal(existing, value)) {
        const RuleSection *whole = section_unknown(edits->arena, "", SHAPE_LIST);
        key =
            arena_format(edits->arena, "%s#%s", base, section_key(edits->arena, whole, value) + 1);
    }
    record(edits, key, NULL, value);
}

static bool includes(json_object *value, json_object *pattern) {
    if (!json_object_is_type(pattern, json_type_object)) {
        return json_object_equal(value, pattern);
    }
    json_object_object_foreach(pattern, name, member) {
        if (!includes(json_get(value, name), member)) {
            return false;
        }
    }
    return true;
}

/* Whether `value` has each of these members that the pattern states. */
static bool agrees(Arena *arena, const char *const *paths, size_t limit, json_object *value,
                   json_object *pattern) {
    for (size_t i = 0; i < limit && paths[i] != NULL; i++) {
        json_object *stated = section_member(arena, pattern, paths[i]);
        if (stated != NULL && !includes(section_member(arena, value, paths[i]), stated)) {
            return false;
        }
    }
    return true;
}

static RuleList in_force(const Edits *edits, const RuleSection *section) {
    return edits->before != NULL ? section_rules(edits->arena, edits->before, section->name)
                                 : (RuleList){0};
}

/* The keys of the rules that a new value may be a change to: those of its family, or else those
 * that agree with as much of an identity as it has. */
static Strings candidates(const Edits *edits, const RuleSection *section, json_object *to,
                          bool *partial) {
    Arena *arena = edits->arena;
    const char *family = section_family(arena, section, to);
    Strings same = {0};
    Strings agreeing = {0};
    RuleList rules = in_force(edits, section);
    VECTOR_EACH(rule, rules) {
        json_object *value = json_read_text(arena, rule->value);
        if (text_equal(section_family(arena, section, value), family)) {
            VECTOR_PUSH(arena, same, rule->key);
        } else if (agrees(arena, section->groups, SECTION_MAX_GROUPS, value, to) &&
                   agrees(arena, section->identity, SECTION_MAX_IDENTITY, value, to)) {
            VECTOR_PUSH(arena, agreeing, rule->key);
        }
    }
    *partial = same.count == 0;
    return *partial ? agreeing : same;
}

bool edit_modify(Edits *edits, const RuleSection *section, json_object *from, json_object *to) {
    Arena *arena = edits->arena;
    const char *old_key = section_key(arena, section, from != NULL ? from : to);
    bool partial = section->shape != SHAPE_LIST && from == NULL;
    if (section->shape == SHAPE_LIST && edits->before != NULL &&
        value_before(edits, old_key) == NULL) {
        Strings keys = candidates(edits, section, from != NULL ? from : to, &partial);
        if (keys.count > 1) {
            return false;
        }
        old_key = keys.count == 1 ? keys.items[0] : old_key;
    }
    if (partial) {
        to = edit_overlay(arena, current(edits, old_key), to);
    }
    record(edits, old_key, from, NULL);
    record(edits, section_key(arena, section, to), NULL, to);
    return true;
}

bool edit_remove(Edits *edits, const RuleSection *section, json_object *pattern) {
    Arena *arena = edits->arena;
    const char *key = section_key(arena, section, pattern);
    json_object *existing = current(edits, key);
    if (existing != NULL && section->collection != NULL &&
        json_count(json_get(pattern, section->collection)) > 0) {
        json_object *rest = with_collection(arena, section->collection, existing, NULL, pattern);
        record(edits, key, NULL, json_count(json_get(rest, section->collection)) ? rest : NULL);
        return true;
    }
    if (existing != NULL || edits->before == NULL) {
        record(edits, key, pattern, NULL);
        return true;
    }
    bool found = false;
    RuleList rules = in_force(edits, section);
    VECTOR_EACH(rule, rules) {
        if (includes(json_read_text(arena, rule->value), pattern)) {
            record(edits, rule->key, NULL, NULL);
            found = true;
        }
    }
    return found;
}

void edit_set(Edits *edits, const RuleSection *section, json_object *from, json_object *to) {
    record(edits, section->name, from, to);
}

static int compare_changes(const void *left, const void *right) {
    return strcmp(((const RuleChange *)left)->key, ((const RuleChange *)right)->key);
}

static bool changes_nothing(Arena *arena, const RuleChange *change) {
    if (change->from == NULL || change->to == NULL) {
        return change->from == change->to;
    }
    return json_object_equal(json_read_text(arena, change->from),
                             json_read_text(arena, change->to));
}

RuleDelta edit_finish(Arena *arena, const Edits *edits) {
    RuleDelta delta = {0};
    VECTOR_EACH(item, edits->changes) {
        const RuleChange *change = *item;
        if (!changes_nothing(edits->arena, change)) {
            VECTOR_PUSH(arena, delta,
                        (RuleChange){arena_copy(arena, change->key),
                                     arena_copy(arena, change->from),
                                     arena_copy(arena, change->to)});
        }
    }
    VECTOR_SORT(delta, compare_changes);
    return delta;
}
