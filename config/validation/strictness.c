#include "config/validation/strictness.h"

#include "base/json_read.h"
#include "base/text.h"
#include "config/auth/condition.h"

/* `sign` is 1 for an upper bound and -1 for a lower one. */
static bool is_within(Arena *arena, json_object *old, json_object *wanted, int sign) {
    Operand was = operand_read(arena, old);
    Operand now = operand_read(arena, wanted);
    int order = 0;
    return wanted == NULL ||
           (old != NULL && operand_compare(&now, &was, &order) && order * sign >= 0);
}

static bool is_subset(json_object *old, json_object *wanted) {
    for (size_t index = 0; index < json_count(old); index++) {
        bool is_kept = false;
        for (size_t other = 0; other < json_count(wanted); other++) {
            is_kept = is_kept || json_object_equal(json_at(old, index), json_at(wanted, other));
        }
        if (!is_kept) {
            return false;
        }
    }
    return true;
}

bool strictness_implies(Arena *arena, const char *old_rule, const char *new_rule) {
    static const char *const fixed[] = {"type", "format", "pattern", "operator", "other"};
    json_object *old = json_read_text(arena, old_rule);
    json_object *wanted = json_read_text(arena, new_rule);
    for (size_t index = 0; index < COUNT_OF(fixed); index++) {
        if (!json_object_equal(json_get(old, fixed[index]), json_get(wanted, fixed[index]))) {
            return false;
        }
    }
    Conditions was = conditions_read(arena, json_get(old, "conditions"));
    Conditions now = conditions_read(arena, json_get(wanted, "conditions"));
    return conditions_imply(&now, &was) &&
           is_within(arena, json_get(old, "min"), json_get(wanted, "min"), -1) &&
           is_within(arena, json_get(old, "max"), json_get(wanted, "max"), 1) &&
           is_subset(json_get(old, "values"), json_get(wanted, "values"));
}
