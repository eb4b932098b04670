#include "migrate/kinds/access/clauses.h"

#include "base/text.h"
#include "migrate/kinds/access/role.h"
#include "migrate/steps/blocks.h"

static void read_ending(Statement *statement, GrantClauses *clauses) {
    clauses->has_option |= statement_take(statement, "with grant option");
    if (statement_take(statement, "granted by")) {
        Statement at_role = *statement;
        if (!text_equal(role_read(statement), ROLE_CURRENT)) {
            statement_fail(&at_role, SCHEMA015, "a SQL file cannot say who grants a privilege")
                ->hint = "Leave GRANTED BY out. The object's owner grants it.";
        }
    }
    statement_choose(statement, (const char *[]){"CASCADE", "RESTRICT", NULL});
}

bool clauses_read(Statement *statement, GrantClauses *clauses) {
    Statement whole = *statement;
    *clauses = (GrantClauses){.is_revoke = statement_take(statement, "revoke")};
    if (!clauses->is_revoke && !statement_take(statement, "grant")) {
        return false;
    }
    clauses->has_option = statement_take(statement, "grant option for");
    Statement privileges = statement_until(statement, "on");
    if (!statement_take(statement, "on")) {
        statement_fail(&whole, SCHEMA015, "a SQL file cannot make one role a member of another")
            ->hint = "Roles belong to the server, not to the schema. Set them up beforehand.";
        return true;
    }
    clauses->privileges = statement_split(&privileges, ",");
    const char *keyword = clauses->is_revoke ? "from" : "to";
    clauses->objects = statement_until(statement, keyword);
    statement_expect(statement, keyword);
    clauses->roles = role_read_list(statement);
    read_ending(statement, clauses);
    if (clauses->has_option && !clauses->is_revoke &&
        strings_contain(&clauses->roles, ROLE_PUBLIC)) {
        statement_fail(&whole, SCHEMA004, "PUBLIC cannot have a grant option")->hint =
            "Name the roles that may pass the privilege on.";
    }
    return true;
}

static Rights read_rights(Statement *privilege, const Securable *securable) {
    Arena *arena = privilege->arena;
    if (statement_take(privilege, "all")) {
        statement_take(privilege, "privileges");
        return securable->all;
    }
    Statement at_name = *privilege;
    const char *name = statement_name(privilege);
    const Rights right = right_named(name) & securable->all;
    if (right == 0) {
        statement_fail(&at_name, SCHEMA004, "a %s has no privilege %s",
                       text_lower(arena, securable->keyword), text_upper(arena, name))
            ->hint =
            arena_format(arena, "It has %s.", rights_spell(arena, &(Securable){0}, securable->all));
    }
    return right;
}

Terms clauses_read_terms(const GrantClauses *clauses, Statement *privilege,
                         const Securable *securable) {
    const Rights rights = read_rights(privilege, securable);
    const Rights options = rights_options_for(rights);
    return clauses->is_revoke ? (Terms){.revoked = options | (clauses->has_option ? 0 : rights)}
                              : (Terms){.granted = rights | (clauses->has_option ? options : 0)};
}

/* The part of an order that one statement can carry out. */
typedef struct {
    const Order *order;
    size_t object_number;
    bool is_revoke, has_option;
    Rights privileges;
} Part;

typedef VECTOR(Part) Parts;

/* PostgreSQL lists the roles in the order in which they got their first privilege. */
static int compare_parts(const void *left, const void *right) {
    const Part *first = left;
    const Part *second = right;
    const long differences[] = {
        (long)first->object_number - (long)second->object_number,
        (first->order->column != NULL) - (second->order->column != NULL),
        first->is_revoke - second->is_revoke,
        first->order->place - second->order->place,
        strcmp(first->order->role, second->order->role),
        first->has_option - second->has_option,
        first->order - second->order,
    };
    for (size_t index = 0; index < COUNT_OF(differences); index++) {
        if (differences[index] != 0) {
            return differences[index] < 0 ? -1 : 1;
        }
    }
    return 0;
}

static Parts list_parts(Arena *arena, const Orders *orders) {
    Parts parts = {0};
    Map firsts = {.arena = arena};
    VECTOR_EACH(order, *orders) {
        const char *key = order->prefix != NULL
                              ? arena_format(arena, "%s%s", order->prefix, order->object)
                              : order->object;
        if (map_get(&firsts, key) == NULL) {
            map_put(&firsts, key, order);
        }
        const size_t number = (size_t)((const Order *)map_get(&firsts, key) - orders->items);
        const Rights revoked = rights_without_options(order->terms.revoked);
        const Rights optional = rights_with_option(order->terms.granted);
        const Part all[] = {
            {order, number, true, false, revoked},
            {order, number, true, true, rights_with_option(order->terms.revoked) & ~revoked},
            {order, number, false, false, rights_without_options(order->terms.granted) & ~optional},
            {order, number, false, true, optional}};
        for (size_t index = 0; index < COUNT_OF(all); index++) {
            if (all[index].privileges != 0) {
                VECTOR_PUSH(arena, parts, all[index]);
            }
        }
    }
    VECTOR_SORT(parts, compare_parts);
    return parts;
}

static bool share_verb(const Part *first, const Part *second) {
    return first->object_number == second->object_number &&
           (first->order->column == NULL) == (second->order->column == NULL) &&
           first->is_revoke == second->is_revoke && first->has_option == second->has_option;
}

/* Takes one role's parts: those for some columns, or the one for the whole object. */
static const char *take_privileges(const Speller *speller, Parts *rest) {
    const Part *first = rest->items;
    const Securable *securable = first->order->securable;
    size_t count = 1;
    while (first->order->column != NULL && count < rest->count &&
           share_verb(first, &first[count]) &&
           text_equal(first->order->role, first[count].order->role)) {
        count++;
    }
    *rest = (Parts){rest->items + count, rest->count - count, 0};
    if (first->order->column == NULL) {
        return rights_spell(speller->arena, securable, first->privileges);
    }
    Strings lists = {0};
    for (Rights right = 1; right <= securable->all; right <<= 1U) {
        Strings columns = {0};
        for (const Part *part = first; part < rest->items; part++) {
            if ((part->privileges & right) != 0) {
                VECTOR_PUSH(speller->arena, columns, part->order->column);
            }
        }
        if (columns.count > 0) {
            VECTOR_PUSH(speller->arena, lists,
                        SPELL("%s (%s)", rights_spell(speller->arena, securable, right),
                              spell_identifiers(speller, &columns)));
        }
    }
    return strings_join(speller->arena, &lists, ", ");
}

/* Takes the parts of the next roles that have the same privileges. */
static const char *take_statement(const Speller *speller, Parts *rest) {
    const Part *first = rest->items;
    const char *privileges = take_privileges(speller, rest);
    Strings roles = {0};
    VECTOR_PUSH(speller->arena, roles, first->order->role);
    while (rest->count > 0 && share_verb(first, rest->items)) {
        Parts after = *rest;
        if (!text_equal(take_privileges(speller, &after), privileges)) {
            break;
        }
        VECTOR_PUSH(speller->arena, roles, rest->items->order->role);
        *rest = after;
    }
    return SPELL("%s%s %s ON %s %s %s%s;", spell_optional(speller, "", first->order->prefix, ""),
                 !first->is_revoke   ? "GRANT"
                 : first->has_option ? "REVOKE GRANT OPTION FOR"
                                     : "REVOKE",
                 privileges, first->order->object, first->is_revoke ? "FROM" : "TO",
                 role_spell_list(speller, &roles),
                 first->has_option && !first->is_revoke ? " WITH GRANT OPTION" : "");
}

static Strings spell_parts(const Speller *speller, Parts parts) {
    Strings statements = {0};
    while (parts.count > 0) {
        VECTOR_PUSH(speller->arena, statements, take_statement(speller, &parts));
    }
    return statements;
}

const char *clauses_spell(const Speller *speller, const Orders *orders) {
    const Strings statements = spell_parts(speller, list_parts(speller->arena, orders));
    return statements.count > 0 ? strings_join(speller->arena, &statements, "\n") : NULL;
}

static const char *spell_if(Writer *writer, const char *condition, const Strings *statements) {
    return statements->count > 0 ? SQL("  IF %s THEN\n    %s\n  END IF;\n", condition,
                                       strings_join(writer->arena, statements, "\n    "))
                                 : "";
}

/* ALL includes MAINTAIN where the server has it. So the step from ALL to SELECT has to name it
 * there, and must not on an older server. Those statements go into `newer`. */
static Strings spell_for_servers(Writer *writer, const Orders *orders, Strings *newer) {
    const Speller *speller = &(Speller){writer->arena, writer, false};
    const Parts parts = list_parts(writer->arena, orders);
    Parts always = {0};
    Parts maintaining = {0};
    VECTOR_EACH(part, parts) {
        if (writer->transition->pairing->postgres < FIRST_WITH_MAINTAIN &&
            (part->privileges & RIGHT_MAINTAIN) != 0 &&
            part->privileges != part->order->securable->all) {
            VECTOR_PUSH(writer->arena, maintaining, *part);
            VECTOR_LAST(maintaining).privileges = RIGHT_MAINTAIN;
            part->privileges &= ~(Rights)RIGHT_MAINTAIN;
        }
        if (part->privileges != 0) {
            VECTOR_PUSH(writer->arena, always, *part);
        }
    }
    *newer = spell_parts(speller, maintaining);
    return spell_parts(speller, always);
}

#define HAS_MAINTAIN "current_setting('server_version_num')::integer >= 170000"

void clauses_write(Writer *writer, const Orders *orders) {
    Strings newer;
    const Strings statements = spell_for_servers(writer, orders, &newer);
    if (statements.count > 0) {
        EMIT("%s", strings_join(writer->arena, &statements, "\n"));
    }
    if (newer.count > 0) {
        blocks_write_helper(writer, "", spell_if(writer, HAS_MAINTAIN, &newer));
    }
}

void clauses_write_for_owner(Writer *writer, const Orders *orders) {
    Map by_role = {.arena = writer->arena};
    Strings roles = {0};
    VECTOR_EACH(order, *orders) {
        if (map_get(&by_role, order->role) == NULL) {
            map_put(&by_role, order->role, ARENA_NEW(writer->arena, Orders));
            VECTOR_PUSH(writer->arena, roles, order->role);
        }
        VECTOR_PUSH(writer->arena, *(Orders *)map_get(&by_role, order->role), *order);
    }
    Buffer body = {.arena = writer->arena};
    VECTOR_EACH(role, roles) {
        const char *is_current = SQL("current_user = %s", LITERAL(*role));
        Strings newer;
        const Strings statements = spell_for_servers(writer, map_get(&by_role, *role), &newer);
        buffer_append(&body, spell_if(writer, is_current, &statements));
        buffer_append(&body, spell_if(writer, SQL("%s AND " HAS_MAINTAIN, is_current), &newer));
    }
    if (roles.count > 0) {
        EMIT("/* If one of these roles runs the migration, it keeps what is its due as the owner. "
             "*/");
        blocks_write_helper(writer, "", buffer_text(&body));
    }
}
