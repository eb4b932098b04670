#include "migrate/kinds/rule/rule.h"

#include "migrate/steps/attachments.h"

static const char *const event_words[] = {
    [ON_INSERT] = "INSERT", [ON_UPDATE] = "UPDATE", [ON_DELETE] = "DELETE", NULL};

/* The brackets around several actions hold all that is left. Those of a query may not. */
static const char *read_actions(Statement *statement) {
    Statement list = statement_until(statement, "");
    if (statement_is_at(&list, "(")) {
        Statement after = list;
        const Statement inner = statement_group(&after);
        list = after.rest.count == 0 ? inner : list;
    }
    const Statements parts = statement_split(&list, ";");
    Strings actions = {0};
    VECTOR_EACH(part, parts) {
        VECTOR_PUSH(statement->arena, actions, statement_text(*part));
    }
    return actions.count > 0 ? strings_join(statement->arena, &actions, ";\n") : NULL;
}

static const char *read_condition(Statement *statement) {
    const char *text = statement_text(statement_until(statement, "do"));
    Statement enclosed =
        statement_of(statement->arena, arena_format(statement->arena, "(%s)", text));
    return statement_condition(&enclosed);
}

static Object *read_rule(Statement *statement) {
    if (!statement_take(statement, "rule")) {
        return NULL;
    }
    RewriteRule *rule = object_new(statement->arena, &rewrite_rule_kind);
    rule->label = statement_name(statement);
    statement_expect(statement, "as on");
    const char *event = statement_choose(statement, event_words);
    if (event == NULL) {
        statement_fail(statement, SCHEMA015, "a rule on SELECT makes a view")->hint =
            "Declare that in ddl.dsl:\nView NAME:\n- query: `SELECT ...`";
    }
    while (event != NULL && event_words[rule->event] != event) {
        rule->event++;
    }
    statement_expect(statement, "to");
    rule->name = statement_qualified(statement);
    rule->condition = statement_take(statement, "where") ? read_condition(statement) : NULL;
    statement_expect(statement, "do");
    statement_take(statement, "also");
    rule->is_instead = statement_take(statement, "instead");
    rule->actions = statement_take(statement, "nothing") ? NULL : read_actions(statement);
    return &rule->object;
}

static const char *spell_actions(const Speller *speller, const RewriteRule *rule) {
    if (rule->actions == NULL) {
        return " NOTHING";
    }
    Statement list = statement_of(speller->arena, rule->actions);
    const Statements parts = statement_split(&list, ";");
    Strings actions = {0};
    VECTOR_EACH(part, parts) {
        VECTOR_PUSH(speller->arena, actions,
                    spell_sql(speller, FRAGMENT_STATEMENT, statement_text(*part)));
    }
    const char *joined = strings_join(speller->arena, &actions, ";\n  ");
    return actions.count == 1 ? SPELL("\n  %s", joined) : SPELL(" (\n  %s\n)", joined);
}

static const char *spell_firing(const Speller *speller, const RewriteRule *rule) {
    return SPELL("ALTER TABLE %s %s RULE %s;", spell_name(speller, rule->name),
                 firing_command(rule->firing), spell_identifier(speller, rule->label));
}

static const char *spell_rule(const Speller *speller, const RewriteRule *rule,
                              const char *command) {
    return SPELL("%s RULE %s AS ON %s TO %s%s DO %s%s;", command,
                 spell_identifier(speller, rule->label), event_words[rule->event],
                 spell_name(speller, rule->name),
                 spell_optional(speller, "\n  WHERE ",
                                spell_sql(speller, FRAGMENT_EXPRESSION, rule->condition), ""),
                 rule->is_instead ? "INSTEAD" : "ALSO", spell_actions(speller, rule));
}

static const char *define(const Speller *speller, const Object *object) {
    const RewriteRule *rule = as_rewrite_rule(object);
    const char *creation = spell_rule(speller, rule, "CREATE");
    return rule->firing != FIRES_USUALLY ? SPELL("%s\n%s", creation, spell_firing(speller, rule))
                                         : creation;
}

/* Replacing a rule leaves it enabled or not, as it was. */
static void write_alteration(Writer *writer, const Change *change) {
    const Speller speller = {writer->arena, writer, false};
    const RewriteRule *rule = new_rewrite_rule(change);
    if (change->field->effect == FIELD_REMAKES) {
        EMIT("%s", spell_rule(&speller, rule, "CREATE OR REPLACE"));
    }
    if (old_rewrite_rule(change)->firing != rule->firing) {
        EMIT("%s", spell_firing(&speller, rule));
    }
}

static void list_uses(Graph *graph, const Object *object) {
    const Object *owner = statement_use_owner(graph, object);
    statement_use_words(graph, owner, as_rewrite_rule(object)->condition);
    statement_use_words(graph, owner, as_rewrite_rule(object)->actions);
}

static const Field fields[] = {
    {"event", &codec_word, offsetof(RewriteRule, event), FIELD_REMAKES, .list_uses = list_uses,
     .need = MEMBER_REQUIRED, .words = event_words},
    {"where", &codec_sql, offsetof(RewriteRule, condition), FIELD_REMAKES, .equal = same_condition},
    {"instead", &codec_flag, offsetof(RewriteRule, is_instead), .effect = FIELD_REMAKES},
    {"actions", &codec_sql, offsetof(RewriteRule, actions), FIELD_REMAKES, .equal = same_tokens},
    {"state", &codec_word, offsetof(RewriteRule, firing), FIELD_ALTERS, .words = firing_words,
     .phrase = "change state of rule"},
    FIELD_NEWER_COMMENT,
};

/* CREATE OR REPLACE can change all of it. */
static bool can_be_replaced(Pairing *pairing, const Pair *pair) {
    (void)pairing, (void)pair;
    return true;
}

static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    attachments_add_comment(
        writer, queries,
        (CatalogRow){"pg_rewrite",
                     SQL("ev_class = to_regclass(%s) AND rulename = %s",
                         LITERAL(QUALIFIED(pair->from->name)), LITERAL(pair->from->label))},
        pair);
}

static bool amend(Statement *statement) {
    return firing_amend(statement, "RULE", offsetof(RewriteRule, firing));
}

static void check(const StatementScope *scope, const Object *object) {
    statement_check_columns(scope, object, NULL, as_rewrite_rule(object)->condition);
    statement_check_columns(scope, object, NULL, as_rewrite_rule(object)->actions);
}

static const StatementRules statement = {
    "RULE",
    .shelf = SHELF_TRIGGERS,
    .read = read_rule,
    .amend = amend,
    .check = check,
    .define = define,
    .create_at = PRIORITY_ADD_TRIGGER,
    .drop_at = PRIORITY_DROP_TRIGGER,
    .can_be_renamed = true,
    .alter = write_alteration,
};

static const DiffRules diff = {
    .pair = statement_pair,
    .alters_in_place = can_be_replaced,
    .judge = statement_judge,
    .remake_phrase = "remake rule",
};

static const SqlRules postgres = {
    .plan = statement_plan, .address = statement_address, .remember = remember};

const Kind rewrite_rule_kind = {
    KIND_OF(rewrite_rule, RewriteRule),
    .word = "rule",
    .version = 2,
    .noun = "rule",
    KIND_FIELDS(fields),
    .is_attached = true,
    .has_label = true,
    .can_be_ignored = true,
    .statement = &statement,
    .diff = &diff,
    .sql = {&postgres, &statement_sqlite},
};
