/* ALTER DEFAULT PRIVILEGES in a SQL file. */
#include "base/text.h"
#include "migrate/kinds/access/clauses.h"
#include "migrate/kinds/access/role.h"
#include "migrate/kinds/default_privilege/default_privilege.h"
#include "migrate/statements/included.h"

/* The scope's index has the last one of each DefaultScope under an identity without a role. */
static int take_place(const StatementScope *files, DefaultScope scope,
                      const DefaultPrivilege *added) {
    Arena *arena = files->context->arena;
    NameMap *index = &files->index->by_kind[KIND_ID_default_privilege];
    Object header = {0};
    default_privilege_identify(arena, scope, NULL, &header);
    const DefaultPrivilege *last = name_map_get(index, object_identity(arena, &header));
    name_map_put(index, object_identity(arena, &header), added);
    return last != NULL ? last->place + 1 : 0;
}

static void say(const Statement *statement, DefaultScope scope, const char *role, Terms terms) {
    Arena *arena = statement->arena;
    DefaultPrivilege *said = object_new(arena, &default_privilege_kind);
    default_privilege_identify(arena, scope, role, &said->object);
    DefaultPrivilege *earlier = schema_find(statement->scope->index, &default_privilege_kind,
                                            object_identity(arena, &said->object));
    if (earlier != NULL) {
        earlier->terms = terms_amend(earlier->terms, terms);
        return;
    }
    said->terms = terms;
    said->span = statement->span;
    said->place = take_place(statement->scope, scope, said);
    included_declare(statement->scope, &said->object);
}

static void read_scope(Statement *statement, Strings *makers, Strings *spaces) {
    for (bool is_found = true; is_found;) {
        if (statement_choose(statement, (const char *[]){"FOR ROLE", "FOR USER", NULL}) != NULL) {
            *makers = role_read_list(statement);
        } else if ((is_found = statement_take(statement, "in schema"))) {
            *spaces = statement_names(statement);
        }
    }
    if (makers->count == 0) {
        VECTOR_PUSH(statement->arena, *makers, ROLE_CURRENT);
    }
    if (spaces->count == 0) {
        VECTOR_PUSH(statement->arena, *spaces, NULL);
    }
}

/* NULL after an error. */
static const Securable *read_securable(Statement *objects, bool has_space) {
    static const char *const plurals[] = {"TABLES", "SEQUENCES", "FUNCTIONS",     "ROUTINES",
                                          "TYPES",  "SCHEMAS",   "LARGE OBJECTS", NULL};
    Statement at_plural = *objects;
    const Securable *securable = securable_named(statement_choose(objects, plurals));
    statement_finish(objects);
    if (securable != NULL && has_space && strchr("nL", securable->letter) != NULL) {
        statement_fail(&at_plural, SCHEMA004, "%s are not in a schema",
                       text_lower(objects->arena, securable->plural))
            ->hint = "Leave IN SCHEMA out.";
    }
    return securable != NULL ? securable_lettered(securable->letter) : NULL;
}

bool default_privilege_amend(Statement *statement) {
    if (!statement_take(statement, "alter default privileges")) {
        return false;
    }
    Strings makers = {0};
    Strings spaces = {0};
    GrantClauses clauses;
    read_scope(statement, &makers, &spaces);
    if (!clauses_read(statement, &clauses) || statement_has_failed(statement)) {
        return true;
    }
    const Securable *securable = read_securable(&clauses.objects, spaces.items[0] != NULL);
    if (securable == NULL) {
        return true;
    }
    Terms terms = {0};
    VECTOR_EACH(privilege, clauses.privileges) {
        terms = terms_amend(terms, clauses_read_terms(&clauses, privilege, securable));
        if (statement_is_at(privilege, "(")) {
            statement_fail(privilege, SCHEMA004, "columns have no default privileges")->hint =
                "Use GRANT on the table's columns.";
        }
    }
    VECTOR_EACH(maker, makers) {
        VECTOR_EACH(space, spaces) {
            VECTOR_EACH(role, clauses.roles) {
                say(statement, (DefaultScope){securable, *space, *maker}, *role, terms);
            }
        }
    }
    return true;
}
