/* GRANT and REVOKE in a SQL file. Where two speak of the same privilege, the later one counts. */
#include "base/text.h"
#include "migrate/kinds/access/clauses.h"
#include "migrate/kinds/ownership/target.h"
#include "migrate/kinds/privilege/privilege.h"

typedef VECTOR(Address) Addresses;
typedef VECTOR(Privilege *) Privileges;

/* Those on one object and its columns. The scope's index has them under an identity without a role.
 */
static Privileges *privileges_on(const StatementScope *scope, Address address) {
    Arena *arena = scope->context->arena;
    NameMap *lists = &scope->index->by_kind[KIND_ID_privilege];
    Object header = {0};
    privilege_identify(arena, address, NULL, &header);
    const QualifiedName key = object_identity(arena, &header);
    if (name_map_get(lists, key) == NULL) {
        name_map_put(lists, key, ARENA_NEW(arena, Privileges));
    }
    return name_map_get(lists, key);
}

/* `column` may be NULL. */
static void say(const Statement *statement, Address address, const char *column, const char *role,
                Terms terms) {
    Arena *arena = statement->arena;
    Privileges *others = privileges_on(statement->scope, address);
    Privilege said = {.terms = terms};
    said.object.kind = &privilege_kind;
    said.span = statement->span;
    privilege_identify(
        arena, column != NULL ? (Address){"COLUMN", address.name, .label = column} : address, role,
        &said.object);
    bool is_new = true;
    OBJECTS_EACH(other, *others) {
        bool is_same_place = text_equal(other->signature, said.signature);
        said.place += is_same_place;
        if (is_same_place && text_equal(other->label, role)) {
            other->terms = terms_amend(other->terms, terms);
            is_new = false;
        } else if (column == NULL && text_equal(other->label, role)) {
            const Rights all = securable_named("COLUMN")->all;
            other->terms = terms_amend(
                other->terms, (Terms){.revoked = terms.revoked & (all | rights_options_for(all))});
        }
    }
    if (is_new) {
        VECTOR_PUSH(arena, *others, field_duplicate(arena, &said, sizeof said));
        schema_adopt(arena, statement->scope->schema, &VECTOR_LAST(*others)->object);
    }
}

static void say_on_columns(const GrantClauses *clauses, Statement *privilege, Address address) {
    const Terms terms = clauses_read_terms(clauses, privilege, securable_named("COLUMN"));
    Statement list = statement_group(privilege);
    const Strings columns = statement_names(&list);
    if (!text_equal(address.keyword, "TABLE")) {
        statement_fail(privilege, SCHEMA004, "only a table or a view has privileges on columns")
            ->hint = "Leave the list of columns out.";
        return;
    }
    statement_check_columns(
        privilege->scope, &(Object){.name = address.name, .span = privilege->span}, &columns, NULL);
    VECTOR_EACH(role, clauses->roles) {
        VECTOR_EACH(column, columns) {
            say(privilege, address, *column, *role, terms);
        }
    }
}

static void say_on(const GrantClauses *clauses, Statement privilege, Address address) {
    if (statement_is_at(&privilege, "* (")) {
        say_on_columns(clauses, &privilege, address);
        return;
    }
    const Terms terms = clauses_read_terms(clauses, &privilege, securable_named(address.keyword));
    VECTOR_EACH(role, clauses->roles) {
        say(&privilege, address, NULL, *role, terms);
    }
}

static void add_if_chosen(Arena *arena, Addresses *addresses, const Object *object,
                          const char *plural) {
    const char *keyword = privilege_keyword(object);
    if (keyword != NULL &&
        (text_equal(plural, "ROUTINES") ? (object_claim(object).lookups & LOOKUP_ROUTINE) != 0
                                        : text_starts_with(plural, keyword))) {
        VECTOR_PUSH(arena, *addresses,
                    (Address){keyword,
                              {object_top(object)->name.space, object_claim(object).name},
                              .signature = object->signature});
    }
}

/* ALL TABLES IN SCHEMA stands for those that the project declares there. */
static Addresses read_all_in_schemas(Statement *objects) {
    static const char *const plurals[] = {"TABLES",     "SEQUENCES", "FUNCTIONS",
                                          "PROCEDURES", "ROUTINES",  NULL};
    const char *plural = statement_choose(objects, plurals);
    statement_expect(objects, "in schema");
    Statement at_names = *objects;
    const Strings spaces = statement_names(objects);
    Addresses addresses = {0};
    VECTOR_EACH(space, spaces) {
        if (!target_has_namespace(objects->scope, *space)) {
            statement_fail(&at_names, SCHEMA003,
                           "the project declares nothing in the schema \"%s\"", *space)
                ->hint = "ALL stands for the declared objects. Name any others one by one.";
        }
    }
    SCHEMA_EACH(object, objects->scope->schema) {
        if (plural != NULL && !object->kind->is_attached &&
            strings_contain(&spaces, object->name.space)) {
            add_if_chosen(objects->arena, &addresses, object, plural);
            MEMBERS_EACH(member, object) {
                add_if_chosen(objects->arena, &addresses, member, plural);
            }
        }
    }
    return addresses;
}

/* As in PostgreSQL, TABLE will do for a sequence, and ROUTINE for any routine. */
static Address read_address(Statement *objects, const char *keyword) {
    Statement at_name = *objects;
    Address address = address_read_as(objects, text_equal(keyword, "DOMAIN") ? "TYPE" : keyword);
    const Object *target = target_find(&at_name, address);
    if (target == NULL || text_equal(keyword, "SCHEMA") || text_equal(address.keyword, "TYPE")) {
        return address;
    }
    const char *own = privilege_keyword(target);
    if (!text_equal(own, keyword) && !text_equal(keyword, "ROUTINE") &&
        !(text_equal(keyword, "TABLE") && text_equal(own, "SEQUENCE"))) {
        statement_fail(&at_name, SCHEMA004, "%s is not a %s",
                       qualified_display(objects->arena, address.name),
                       text_lower(objects->arena, keyword))
            ->hint = own != NULL ? arena_format(objects->arena, "Say ON %s.", own)
                                 : "It has no privileges of its own.";
        return address;
    }
    return (Address){own, address.name, .signature = target->signature};
}

static Addresses read_addresses(Statement *objects) {
    static const char *const keywords[] = {"TABLE", "SEQUENCE", "FUNCTION", "PROCEDURE", "ROUTINE",
                                           "TYPE",  "DOMAIN",   "SCHEMA",   NULL};
    static const char *const outside[] = {
        "DATABASE",     "TABLESPACE",     "LANGUAGE", "PARAMETER", "FOREIGN DATA WRAPPER",
        "LARGE OBJECT", "FOREIGN SERVER", NULL};
    Addresses addresses = {0};
    if (statement_take(objects, "all")) {
        return read_all_in_schemas(objects);
    }
    /* Most of these words can be the name of a table too. */
    bool starts_with_name = objects->rest.count == 1 || statement_is_at(objects, "? .") ||
                            statement_is_at(objects, "? ,");
    Statement at_keyword = *objects;
    const char *keyword = starts_with_name ? NULL : statement_choose(objects, outside);
    if (keyword != NULL) {
        statement_fail(&at_keyword, SCHEMA015, "a SQL file cannot declare privileges on a %s",
                       text_lower(objects->arena, keyword))
            ->hint = "It is not part of the schema. Use a migration of your own.";
        return addresses;
    }
    keyword = starts_with_name ? NULL : statement_choose(objects, keywords);
    do {
        VECTOR_PUSH(objects->arena, addresses,
                    read_address(objects, keyword != NULL ? keyword : "TABLE"));
    } while (statement_take(objects, ","));
    statement_finish(objects);
    return addresses;
}

bool privilege_amend(Statement *statement) {
    GrantClauses clauses;
    if (!clauses_read(statement, &clauses)) {
        return false;
    }
    const Addresses addresses =
        statement_has_failed(statement) ? (Addresses){0} : read_addresses(&clauses.objects);
    VECTOR_EACH(address, addresses) {
        VECTOR_EACH(privilege, clauses.privileges) {
            if (!statement_has_failed(statement)) {
                say_on(&clauses, *privilege, *address);
            }
        }
    }
    return true;
}
