#include "migrate/kinds/access/role.h"

#include "base/text.h"

static bool is_word(const char *role) {
    return text_equal(role, ROLE_PUBLIC) || text_equal(role, ROLE_CURRENT);
}

bool role_may_migrate(const char *role) {
    return !is_word(role) && !text_starts_with(role, "pg_");
}

const char *role_read(Statement *statement) {
    static const char *const current[] = {"CURRENT_USER", "CURRENT_ROLE", "SESSION_USER", NULL};
    if (statement_choose(statement, current) != NULL) {
        return ROLE_CURRENT;
    }
    Statement at_name = *statement;
    const char *name = statement_name(statement);
    if (is_word(name)) {
        statement_fail(&at_name, SCHEMA006, "a role cannot be called \"%s\" here", name)->hint =
            "Leave the quotes out if you mean the keyword. Otherwise rename the role.";
    }
    return text_equal(name, "public") ? ROLE_PUBLIC : name;
}

Strings role_read_list(Statement *statement) {
    Strings roles = {0};
    do {
        statement_take(statement, "group");
        const char *role = role_read(statement);
        if (!strings_contain(&roles, role)) {
            VECTOR_PUSH(statement->arena, roles, role);
        }
    } while (statement_take(statement, ","));
    return roles;
}

const char *role_spell(const Speller *speller, const char *role) {
    return is_word(role) ? role : spell_identifier(speller, role);
}

const char *role_spell_list(const Speller *speller, const Strings *roles) {
    Strings spelled = {0};
    VECTOR_EACH(role, *roles) {
        VECTOR_PUSH(speller->arena, spelled, role_spell(speller, *role));
    }
    return strings_join(speller->arena, &spelled, ", ");
}
