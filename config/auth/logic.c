/* What follows from a condition: the order of values, implication and exclusion. */
#include "config/auth/condition.h"

#include "base/text.h"

#include <string.h>

enum {
    MINUTE = 60,
    HOUR = 60 * MINUTE,
    DAY = 24 * HOUR
};

/* Months and years vary in length, so a time is known only to lie between two bounds. */
static const struct {
    const char *name;
    long shortest;
    long longest;
    long months;
} units[] = {
    {"second", 1, 1, 0},
    {"minute", MINUTE, MINUTE, 0},
    {"hour", HOUR, HOUR, 0},
    {"day", DAY, DAY, 0},
    {"week", 7L * DAY, 7L * DAY, 0},
    {"month", 28L * DAY, 31L * DAY, 1},
    {"year", 365L * DAY, 366L * DAY, 12},
};

typedef struct {
    long double shortest;
    long double longest;
    long double months;
} Age;

/* Not strtold, whose decimal point follows the locale of a program that embeds the library. */
static long double number_value(const char *text) {
    long double value = 0;
    long double scale = 1;
    bool in_fraction = false;
    for (const char *digit = text + (*text == '-'); *digit != '\0'; digit++) {
        if (*digit == '.') {
            in_fraction = true;
        } else {
            value = value * 10 + (*digit - '0');
            scale *= in_fraction ? 10 : 1;
        }
    }
    return (*text == '-' ? -value : value) / scale;
}

static bool is_plain_number(const Operand *operand) {
    return operand->kind == OPERAND_NUMBER &&
           operand->text[strspn(operand->text, "-.0123456789")] == '\0';
}

static bool age_of(const Operand *operand, Age *age) {
    *age = (Age){0};
    if (operand->kind != OPERAND_AGO && operand->kind != OPERAND_DURATION) {
        return operand->kind == OPERAND_NOW;
    }
    long double count = number_value(operand->text);
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (text_equal(units[i].name, operand->unit)) {
            *age =
                (Age){count * (long double)units[i].shortest, count * (long double)units[i].longest,
                      count * (long double)units[i].months};
            return true;
        }
    }
    return false;
}

static int order_of(long double left, long double right) {
    return (left > right) - (left < right);
}

/* The older of two moments is the lesser. A duration counts as the moment that long ago. */
static bool compare_ages(const Age *left, const Age *right, int *order) {
    if (left->months > 0 && right->months > 0) {
        *order = order_of(right->months, left->months);
        return true;
    }
    *order = order_of(right->shortest, left->longest);
    return *order == order_of(right->longest, left->shortest);
}

/* Written alike, two ISO dates or times sort as text. */
static bool are_alike_moments(const Operand *left, const Operand *right) {
    if (left->kind != OPERAND_STRING || right->kind != OPERAND_STRING) {
        return false;
    }
    size_t length = strlen(left->text);
    return length == strlen(right->text) && strspn(left->text, "0123456789-:.TZ") == length &&
           strspn(right->text, "0123456789-:.TZ") == length;
}

bool operand_compare(const Operand *left, const Operand *right, int *order) {
    if (is_plain_number(left) && is_plain_number(right)) {
        *order = order_of(number_value(left->text), number_value(right->text));
        return true;
    }
    if (are_alike_moments(left, right)) {
        *order = strcmp(left->text, right->text);
        return true;
    }
    Age left_age;
    Age right_age;
    return age_of(left, &left_age) && age_of(right, &right_age) &&
           compare_ages(&left_age, &right_age, order);
}

bool operand_equal(const Operand *left, const Operand *right) {
    int order = 0;
    if (operand_compare(left, right, &order)) {
        return order == 0;
    }
    return left->kind == right->kind && text_equal(left->text, right->text) &&
           text_equal(left->unit, right->unit);
}

/* Fixed values of one kind that are not the same. */
static bool are_distinct(const Operand *left, const Operand *right) {
    return left->kind == right->kind && left->kind <= OPERAND_BOOLEAN &&
           !operand_equal(left, right);
}

typedef struct {
    const Operand *value; /* NULL for no bound */
    bool is_strict;
} Bound;

typedef struct {
    Bound lower;
    Bound upper;
} Interval;

static Interval interval_of(const Condition *condition) {
    const Operand *value = &condition->value;
    switch (condition->test) {
    case OPERATOR_EQUALS:
        return (Interval){{value, false}, {value, false}};
    case OPERATOR_BETWEEN:
        return (Interval){{value, false}, {&condition->upper, false}};
    case OPERATOR_AFTER:
    case OPERATOR_NOT_BEFORE:
    case OPERATOR_WITHIN:
        return (Interval){.lower = {value, condition->test == OPERATOR_AFTER}};
    case OPERATOR_BEFORE:
    case OPERATOR_NOT_AFTER:
        return (Interval){.upper = {value, condition->test == OPERATOR_BEFORE}};
    default:
        return (Interval){0};
    }
}

/* `inward` is 1 for lower bounds and -1 for upper ones. */
static bool bound_within(Bound inner, Bound outer, int inward) {
    int order = 0;
    if (outer.value == NULL) {
        return true;
    }
    if (inner.value == NULL || !operand_compare(inner.value, outer.value, &order)) {
        return false;
    }
    return order == 0 ? inner.is_strict || !outer.is_strict : (order > 0) == (inward > 0);
}

static bool leaves_no_room(Bound lower, Bound upper) {
    int order = 0;
    return lower.value != NULL && upper.value != NULL &&
           operand_compare(lower.value, upper.value, &order) &&
           (order > 0 || (order == 0 && (lower.is_strict || upper.is_strict)));
}

static bool test_same_thing(const Condition *left, const Condition *right) {
    if (left->path.count != right->path.count || !text_equal(left->field, right->field) ||
        !text_equal(left->children.model, right->children.model) ||
        !strings_equal(&left->children.foreign_keys, &right->children.foreign_keys)) {
        return false;
    }
    for (size_t i = 0; i < left->path.count; i++) {
        if (!text_equal(left->path.items[i].foreign_key, right->path.items[i].foreign_key)) {
            return false;
        }
    }
    return true;
}

/* The empty string is empty, and a pattern may match it. */
static bool needs_a_value(const Condition *condition) {
    switch (condition->test) {
    case OPERATOR_EMPTY:
    case OPERATOR_NOT_EQUALS:
    case OPERATOR_MATCHES:
    case OPERATOR_UNKNOWN:
        return false;
    default:
        return !text_equal(condition->value.text, "");
    }
}

static bool text_implies(const Condition *left, const Condition *right) {
    if (left->value.kind != OPERAND_STRING || right->value.kind != OPERAND_STRING) {
        return false;
    }
    const char *known = left->value.text;
    bool at_start = left->test == OPERATOR_EQUALS || left->test == OPERATOR_STARTS_WITH;
    bool at_end = left->test == OPERATOR_EQUALS || left->test == OPERATOR_ENDS_WITH;
    if (right->test == OPERATOR_CONTAINS) {
        /* `contains` on both sides may be about the elements of a list. */
        return (at_start || at_end) && strstr(known, right->value.text) != NULL;
    }
    return right->test == OPERATOR_STARTS_WITH
               ? at_start && text_starts_with(known, right->value.text)
               : at_end && text_ends_with(known, right->value.text);
}

bool condition_implies(const Condition *left, const Condition *right) {
    if (!test_same_thing(left, right)) {
        return false;
    }
    if (left->test == right->test && operand_equal(&left->value, &right->value) &&
        operand_equal(&left->upper, &right->upper)) {
        return true;
    }
    switch (right->test) {
    case OPERATOR_NOT_EMPTY:
        return needs_a_value(left);
    case OPERATOR_NOT_EQUALS: {
        Condition opposite = *right;
        opposite.test = OPERATOR_EQUALS;
        return condition_excludes(left, &opposite);
    }
    case OPERATOR_CONTAINS:
    case OPERATOR_STARTS_WITH:
    case OPERATOR_ENDS_WITH:
        return text_implies(left, right);
    default: {
        Interval inner = interval_of(left);
        Interval outer = interval_of(right);
        return (outer.lower.value != NULL || outer.upper.value != NULL) &&
               bound_within(inner.lower, outer.lower, 1) &&
               bound_within(inner.upper, outer.upper, -1);
    }
    }
}

static bool rules_out(const Condition *left, const Condition *right) {
    switch (left->test) {
    case OPERATOR_EMPTY:
        return needs_a_value(right);
    case OPERATOR_HAS:
        return right->test == OPERATOR_HAS_NO;
    case OPERATOR_NOT_EQUALS:
        return right->test == OPERATOR_EQUALS && operand_equal(&left->value, &right->value);
    default:
        return (left->test == OPERATOR_EQUALS && right->test == OPERATOR_EQUALS &&
                are_distinct(&left->value, &right->value)) ||
               leaves_no_room(interval_of(left).lower, interval_of(right).upper);
    }
}

bool condition_excludes(const Condition *left, const Condition *right) {
    return test_same_thing(left, right) && (rules_out(left, right) || rules_out(right, left));
}

bool conditions_imply(const Conditions *left, const Conditions *right) {
    VECTOR_EACH(wanted, *right) {
        bool follows = false;
        VECTOR_EACH(given, *left) {
            follows = follows || condition_implies(given, wanted);
        }
        if (!follows) {
            return false;
        }
    }
    return true;
}
