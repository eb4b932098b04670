/* Rules, without those that hold the queries of views. */
#include "migrate/kinds/rule/rule.h"

#include "runtime/postgres/catalog/properties.h"

// clang-format off
static const char query[] =
    "SELECT n.nspname AS space, c.relname AS table_name, r.rulename AS name, "
    "  pg_get_ruledef(r.oid) AS definition, r.ev_enabled AS firing, d.description AS comment "
    "FROM pg_rewrite r "
    "JOIN pg_class c ON c.oid = r.ev_class "
    "JOIN pg_namespace n ON n.oid = c.relnamespace "
    JOIN_COMMENT("pg_rewrite", "r.oid")
    "WHERE r.ev_type <> '1' AND " IN_USER_NAMESPACE " "
    "  AND " NOT_IN_EXTENSION("pg_class", "c.oid") " "
    "ORDER BY space, table_name, r.rulename";
// clang-format on

ROW_TYPE(RuleRow, space, table_name, definition, firing, comment);

static void read_rules(CatalogReading *reading, const Rows *rows) {
    ROWS_EACH(row, RuleRow, reading->arena, rows) {
        RewriteRule *rule = (RewriteRule *)declared_parse(
            reading, row->definition, "rule on", (QualifiedName){row->space, row->table_name});
        if (rule != NULL) {
            rule->firing = firing_from_letter(row->firing);
            rule->comment = row->comment;
            declared_add(reading, &rule->object,
                         arena_format(reading->arena, "%s %s", row->firing, row->definition));
        }
    }
}

static void match_rule(Matcher *matcher, Object *live_object, const Object *expected_object) {
    RewriteRule *live = (RewriteRule *)live_object;
    const RewriteRule *expected = as_rewrite_rule(expected_object);
    declared_match_condition(matcher, &live->condition, &expected->condition);
    declared_match_actions(matcher, &live->actions, &expected->actions);
}

const KindReader rule_reader = {&rewrite_rule_kind, query, read_rules, match_rule};
