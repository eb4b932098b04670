#include "migrate/kinds/policy/policy.h"

#include "base/text.h"
#include "migrate/kinds/access/role.h"
#include "migrate/kinds/column/column.h"
#include "migrate/steps/attachments.h"

/* A generated policy has the tables and functions that it uses in its header. */
static void list_uses(Graph *graph, const Object *object) {
    const Policy *policy = as_policy(object);
    if (object->is_generated) {
        graph_use_listed(graph, object);
        column_use_mentioned(graph, object, policy->using);
        column_use_mentioned(graph, object, policy->check);
        return;
    }
    const Object *table = statement_use_owner(graph, object);
    statement_use_words(graph, table, policy->using);
    statement_use_words(graph, table, policy->check);
}

/* One that passes from the rules to a SQL file, or back, is made again. */
static bool same_command(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)pairing, (void)field;
    return pair->from->is_generated == pair->to->is_generated &&
           text_equal(as_policy(pair->from)->command, as_policy(pair->to)->command);
}

static bool same_roles(Pairing *pairing, const Pair *pair, const Field *field) {
    const Strings *from = &as_policy(pair->from)->roles;
    const Strings *to = &as_policy(pair->to)->roles;
    (void)pairing, (void)field;
    VECTOR_EACH(role, *from) {
        if (!strings_contain(to, *role)) {
            return false;
        }
    }
    return from->count == to->count;
}

static const Field fields[] = {
    {"command", &codec_text, offsetof(Policy, command), FIELD_REMAKES, same_command,
     .need = MEMBER_REQUIRED},
    {"restrictive", &codec_flag, offsetof(Policy, is_restrictive), .effect = FIELD_REMAKES},
    {"using", &codec_sql, offsetof(Policy, using), FIELD_REMAKES, .equal = same_condition},
    {"check", &codec_sql, offsetof(Policy, check), FIELD_REMAKES, .equal = same_condition},
    {"roles", &codec_names, offsetof(Policy, roles), FIELD_REMAKES, .equal = same_roles},
    FIELD_USES(list_uses),
    FIELD_NEWER_COMMENT,
};

static const char *spell_condition(const Speller *speller, const char *keyword, const char *sql) {
    return sql != NULL ? SPELL("\n  %s (%s)", keyword, spell_sql(speller, FRAGMENT_EXPRESSION, sql))
                       : "";
}

static const char *define(const Speller *speller, const Object *object) {
    const Policy *policy = as_policy(object);
    const char *roles = policy->roles.count > 0 ? role_spell_list(speller, &policy->roles) : NULL;
    return SPELL("CREATE %s%s%s%s%s%s;", address_spell(speller, address_of(object)),
                 policy->is_restrictive ? " AS RESTRICTIVE" : "",
                 text_equal(policy->command, "ALL") ? "" : SPELL(" FOR %s", policy->command),
                 spell_optional(speller, " TO ", roles, ""),
                 spell_condition(speller, "USING", policy->using),
                 spell_condition(speller, "WITH CHECK", policy->check));
}

static void write_generated(Writer *writer, const Change *change) {
    const Policy *policy = new_policy(change);
    EMIT("CREATE %s FOR %s TO %s%s%s;", statement_address(writer, change->to), policy->command,
         quote_identifiers(writer->arena, &policy->roles),
         writer_clause(writer, "USING", policy->using),
         writer_clause(writer, "WITH CHECK", policy->check));
}

static bool differs_at(const Pair *pair, size_t offset) {
    FIELDS_EACH(field, pair->kind) {
        if (field->offset == offset) {
            return pair_differs_in(pair, field);
        }
    }
    return false;
}

static void write_alteration(Writer *writer, const Change *change) {
    const Speller *speller = &(Speller){writer->arena, writer, false};
    const Policy *policy = new_policy(change);
    const Pair *pair = change->pair;
    const char *roles =
        policy->roles.count > 0 ? role_spell_list(speller, &policy->roles) : ROLE_PUBLIC;
    EMIT("ALTER %s%s%s%s;", statement_address(writer, change->to),
         differs_at(pair, offsetof(Policy, roles)) ? SPELL(" TO %s", roles) : "",
         spell_condition(speller, "USING",
                         differs_at(pair, offsetof(Policy, using)) ? policy->using : NULL),
         spell_condition(speller, "WITH CHECK",
                         differs_at(pair, offsetof(Policy, check)) ? policy->check : NULL));
}

/* ALTER POLICY can replace a condition, but cannot take one away. */
static bool can_be_altered(Pairing *pairing, const Pair *pair) {
    const Policy *from = as_policy(pair->from);
    const Policy *to = as_policy(pair->to);
    return !from->is_generated && same_command(pairing, pair, NULL) &&
           from->is_restrictive == to->is_restrictive &&
           (from->using == NULL || to->using != NULL) && (from->check == NULL || to->check != NULL);
}

static bool is_redefined(const Pair *pair) {
    FIELDS_EACH(field, pair->kind) {
        if (field->effect == FIELD_REMAKES && pair_differs_in(pair, field)) {
            return true;
        }
    }
    return false;
}

/* Nobody can tell offline which of two conditions lets more through, so any change counts. Enforced
 * rules are reported as rules, and not by what they generate. */
static bool loosens(const Change *change) {
    if (change->is_incidental || (change->to != NULL ? change->to : change->from)->is_generated) {
        return false;
    }
    if (change->from == NULL) {
        return !new_policy(change)->is_restrictive;
    }
    bool is_about_rule = change->verb == VERB_CREATE ||
                         (change->verb == VERB_ALTER && change->field->effect == FIELD_REMAKES);
    return change->to == NULL || (is_about_rule && is_redefined(change->pair));
}

static bool judge(Pairing *pairing, Change *change) {
    bool is_listed = statement_judge(pairing, change);
    change->hazards |= loosens(change) ? HAZARD_LOOSENS : 0;
    return is_listed;
}

static void plan(Writer *writer, const Change *change) {
    if (change->verb == VERB_CREATE && change->to->is_generated) {
        writer_schedule(writer, change, PRIORITY_ADD_POLICY, write_generated);
    } else {
        statement_plan(writer, change);
    }
}

static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    attachments_add_comment(
        writer, queries,
        (CatalogRow){"pg_policy",
                     SQL("polrelid = to_regclass(%s) AND polname = %s",
                         LITERAL(QUALIFIED(pair->from->name)), LITERAL(pair->from->label))},
        pair);
}

static const StatementRules statement = {
    "POLICY",
    .shelf = SHELF_ACCESS,
    .read = policy_read,
    .check = policy_check,
    .define = define,
    .create_at = PRIORITY_ADD_POLICY,
    .drop_at = PRIORITY_DROP_POLICY,
    .can_be_renamed = true,
    .alter = write_alteration,
};

static const DiffRules diff = {
    .pair = statement_pair,
    .alters_in_place = can_be_altered,
    .judge = judge,
    .remake_phrase = "change policy",
};

static const SqlRules postgres = {.plan = plan, .address = statement_address, .remember = remember};

const Kind policy_kind = {
    KIND_OF(policy, Policy),
    .word = "policy",
    .version = 2,
    .noun = "policy",
    KIND_FIELDS(fields),
    .is_attached = true,
    .has_label = true,
    .can_be_ignored = true,
    .statement = &statement,
    .diff = &diff,
    .sql = {&postgres, &statement_sqlite},
};
