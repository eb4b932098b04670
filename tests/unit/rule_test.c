#include "config/rule.h"
#include "tests/test.h"

TEST(a_delta_applies_and_inverts) {
    Rule old[] = {{"a", .value = "1"}, {"b", .value = "{\"x\":1,\"y\":2}"}, {"c", .value = "3"}};
    Rule wanted[] = {{"b", .value = "{\"y\":2,\"x\":1}"}, {"c", .value = "4"}, {"d", .value = "5"}};
    const RuleList before = {old, COUNT_OF(old), 0};
    const RuleList after = {wanted, COUNT_OF(wanted), 0};
    RuleDelta delta = rule_diff(context->arena, &before, &after);
    EXPECT_NUMBER(delta.count, 3);

    RuleList applied = rule_apply(context->arena, &before, &delta);
    EXPECT_NUMBER(rule_diff(context->arena, &applied, &after).count, 0);
    RuleDelta inverse = rule_invert(context->arena, &delta);
    RuleList undone = rule_apply(context->arena, &applied, &inverse);
    EXPECT_NUMBER(rule_diff(context->arena, &undone, &before).count, 0);
}
