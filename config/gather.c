#include "config/gather.h"

#include "base/text.h"
#include "config/compile.h"
#include "config/value.h"

#include <string.h>

struct GatheredRule {
    VECTOR(Contribution) parts;
    Map seen;
};

void gather_add(Gathering *gathering, Contribution part) {
    Arena *arena = gathering->context->arena;
    const char *key = arena_format(arena, "%s%s", part.section->name, part.head);
    GatheredRule *rule = map_get(&gathering->by_head, key);
    if (rule == NULL) {
        rule = ARENA_NEW(arena, GatheredRule);
        rule->seen.arena = arena;
        map_put(&gathering->by_head, key, rule);
        VECTOR_PUSH(arena, gathering->rules, rule);
    }
    if (map_add(&rule->seen, part.is_element ? part.json : part.member)) {
        VECTOR_PUSH(arena, rule->parts, part);
    } else {
        context_error(gathering->context, PARSE070, part.span, "an earlier line sets this already")
            ->hint = "Keep one of the two.";
    }
}

static int compare_parts(const void *left, const void *right) {
    const Contribution *first = left;
    const Contribution *second = right;
    int order = strcmp(first->member, second->member);
    return order != 0 ? order : strcmp(first->json, second->json);
}

static void finish_rule(Arena *arena, GatheredRule *rule, RuleList *rules) {
    const Contribution first = rule->parts.items[0];
    JsonWriter json = value_begin(arena);
    json_object *head = json_read_text(arena, first.head);
    json_object_object_foreach(head, key, value) {
        json_put_value(&json, key, value);
    }
    VECTOR_SORT(rule->parts, compare_parts);
    const char *open_list = NULL;
    VECTOR_EACH(part, rule->parts) {
        if (open_list != NULL && !text_equal(open_list, part->member)) {
            json_end_array(&json);
            open_list = NULL;
        }
        if (part->is_element && open_list == NULL) {
            open_list = part->member;
            json_begin_array(&json, open_list);
        }
        json_put_raw(&json, part->is_element ? NULL : part->member, part->json);
    }
    if (open_list != NULL) {
        json_end_array(&json);
    }
    config_add_rule(arena, rules, first.section, value_end(&json), first.span);
}

void gather_finish(const Gathering *gathering, RuleList *rules) {
    VECTOR_EACH(rule, gathering->rules) {
        finish_rule(gathering->context->arena, *rule, rules);
    }
}

const char *gather_text(Arena *arena, const char *text) {
    JsonWriter json = json_writer(arena, JSON_COMPACT);
    json_put_string(&json, NULL, text);
    return json_finish(&json);
}
