#include "config/rule.h"

#include "base/json_read.h"
#include "base/text.h"

#include <string.h>

const char *rule_file_name(RuleFile file) {
    static const char *const names[RULE_FILE_COUNT] = {"auth", "validation", "api", "log",
                                                       "monitor"};
    return names[file];
}

static int compare_rules(const void *left, const void *right) {
    return strcmp(((const Rule *)left)->key, ((const Rule *)right)->key);
}

void rule_sort(RuleList *rules) {
    for (size_t index = 1; index < rules->count; index++) {
        if (compare_rules(&rules->items[index - 1], &rules->items[index]) > 0) {
            VECTOR_SORT(*rules, compare_rules);
            return;
        }
    }
}

const Rule *rule_find(const RuleList *rules, const char *key) {
    Rule wanted = {.key = key};
    return rules->count ? bsearch(&wanted, rules->items, rules->count, sizeof(Rule), compare_rules)
                        : NULL;
}

static bool same_value(Arena *arena, const char *left, const char *right) {
    if (text_equal(left, right)) {
        return true;
    }
    if (!left || !right) {
        return false;
    }
    Arena *scratch = arena_child(arena);
    json_object *value = json_read_text(scratch, left);
    bool is_same = value && json_object_equal(value, json_read_text(scratch, right));
    arena_free(scratch);
    return is_same;
}

/* Which of two sorted lists comes next, when a key is NULL past the end of its list. */
static int merge_order(const char *left, const char *right) {
    return left && right ? strcmp(left, right) : (left == NULL) - (right == NULL);
}

#define KEY_AT(list, index) ((index) < (list)->count ? (list)->items[index].key : NULL)

RuleDelta rule_diff(Arena *arena, const RuleList *before, const RuleList *after) {
    RuleDelta delta = {0};
    for (size_t old = 0, next = 0; old < before->count || next < after->count;) {
        int order = merge_order(KEY_AT(before, old), KEY_AT(after, next));
        RuleChange change = {.key = order <= 0 ? KEY_AT(before, old) : KEY_AT(after, next)};
        if (old < before->count && order <= 0) {
            change.from = before->items[old++].value;
        }
        if (next < after->count && order >= 0) {
            change.to = after->items[next++].value;
        }
        if (!same_value(arena, change.from, change.to)) {
            VECTOR_PUSH(arena, delta, change);
        }
    }
    return delta;
}

RuleList rule_apply(Arena *arena, const RuleList *before, const RuleDelta *delta) {
    if (delta->count == 0) {
        return (RuleList){before->items, before->count, before->count};
    }
    RuleList after = {.capacity = before->count + delta->count};
    after.items = ARENA_ARRAY(arena, Rule, after.capacity);
    size_t kept = 0;
    VECTOR_EACH(change, *delta) {
        for (; kept < before->count && strcmp(before->items[kept].key, change->key) < 0; kept++) {
            after.items[after.count++] = before->items[kept];
        }
        kept += text_equal(KEY_AT(before, kept), change->key);
        if (change->to) {
            after.items[after.count++] = (Rule){.key = change->key, .value = change->to};
        }
    }
    for (; kept < before->count; kept++) {
        after.items[after.count++] = before->items[kept];
    }
    return after;
}

RuleDelta rule_invert(Arena *arena, const RuleDelta *delta) {
    RuleDelta inverse = {0};
    VECTOR_EACH(change, *delta) {
        VECTOR_PUSH(arena, inverse, (RuleChange){change->key, change->to, change->from});
    }
    return inverse;
}
