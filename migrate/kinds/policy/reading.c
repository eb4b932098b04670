/* CREATE POLICY. */
#include "base/text.h"
#include "migrate/kinds/access/role.h"
#include "migrate/kinds/policy/policy.h"

static void refuse_clause(Statement *statement, const Policy *policy, const char *clause,
                          const char *other) {
    statement_fail(statement, SCHEMA004, "a policy for %s cannot have %s", policy->command, clause)
        ->hint = arena_format(statement->arena, "Put the condition into %s.", other);
}

Object *policy_read(Statement *statement) {
    static const char *const commands[] = {"ALL", "SELECT", "INSERT", "UPDATE", "DELETE", NULL};
    if (!statement_take(statement, "policy")) {
        return NULL;
    }
    Policy *policy = object_new(statement->arena, &policy_kind);
    policy->label = statement_name(statement);
    statement_expect(statement, "on");
    policy->name = statement_qualified(statement);
    policy->is_restrictive = statement_take(statement, "as restrictive");
    statement_take(statement, "as permissive");
    policy->command =
        statement_take(statement, "for") ? statement_choose(statement, commands) : commands[0];
    if (statement_take(statement, "to")) {
        policy->roles = role_read_list(statement);
        policy->roles.count =
            strings_contain(&policy->roles, ROLE_PUBLIC) ? 0 : policy->roles.count;
    }
    if (statement_is_at(statement, "using") && text_equal(policy->command, "INSERT")) {
        refuse_clause(statement, policy, "USING", "WITH CHECK");
    } else if (statement_take(statement, "using")) {
        policy->using = statement_condition(statement);
    }
    if (statement_is_at(statement, "with check") &&
        (text_equal(policy->command, "SELECT") || text_equal(policy->command, "DELETE"))) {
        refuse_clause(statement, policy, "WITH CHECK", "USING");
    } else if (statement_take(statement, "with check")) {
        policy->check = statement_condition(statement);
    }
    return &policy->object;
}

/* A name in a subquery may be any table's. The table's own name stands for its whole row. */
static void check_columns(const StatementScope *scope, const Object *object, const char *sql) {
    Arena *arena = scope->context->arena;
    const Fragment *fragment = sql != NULL ? fragment_read(arena, FRAGMENT_EXPRESSION, sql) : NULL;
    if (fragment == NULL || fragment->has_subquery || fragment->is_guessed) {
        return;
    }
    Strings columns = {0};
    VECTOR_EACH(mention, fragment->mentions) {
        static const char *system[] = {"xmin", "xmax", "cmin", "cmax", "ctid"};
        const char *name = mention->name.name;
        if (mention->kind == MENTION_COLUMN && !text_equal(name, object->name.name) &&
            !strings_contain(&(Strings){system, COUNT_OF(system), 0}, name) &&
            !strings_contain(&columns, name)) {
            VECTOR_PUSH(arena, columns, name);
        }
    }
    statement_check_columns(scope, object, &columns, NULL);
}

void policy_check(const StatementScope *scope, const Object *object) {
    const Object *table = graph_find(scope->graph, LOOKUP_TYPE, object->name);
    if (table != NULL && as_table(table) == NULL) {
        context_error(scope->context, SCHEMA004,
                      statement_find_word(object->span, object->name.name),
                      "only a table can have a policy, and %s is a %s",
                      qualified_display(scope->context->arena, object->name), table->kind->noun)
            ->hint = "Put it on the table. A view heeds it if it is `stored with` "
                     "`security_invoker = true`.";
        return;
    }
    check_columns(scope, object, as_policy(object)->using);
    check_columns(scope, object, as_policy(object)->check);
}
