#include "migrate/kinds/ownership/target.h"

#include "base/text.h"
#include "migrate/catalog/catalog.h"
#include "migrate/statements/included.h"

static Target target_of_pair(const Pair *pair) {
    if (pair == NULL) {
        return (Target){0};
    }
    return (Target){pair->to, pair->to == NULL && !pair->is_taken_over,
                    pair->to == NULL || (pair->disturbances & DISTURB_GONE) != 0,
                    pair->to != NULL && pair->to->is_archived};
}

/* The default namespace is never dropped. A view's column is not in the model. */
Target target_of(const Pairing *pairing, Address address) {
    if (text_equal(address.keyword, "SCHEMA")) {
        return target_of_pair(text_equal(address.name.name, DEFAULT_NAMESPACE)
                                  ? NULL
                                  : pairing_old(pairing, &namespace_kind, address.name));
    }
    const Object *object = address_find(pairing->old_graph, address);
    if (object == NULL && text_equal(address.keyword, "COLUMN")) {
        object = graph_find(pairing->old_graph, LOOKUP_TYPE, address.name);
    }
    const Target whole =
        target_of_pair(object != NULL ? pairing_of(pairing, object_top(object)) : NULL);
    const Pair *member =
        object != NULL && object->parent != NULL ? pairing_of(pairing, object) : NULL;
    Target target = member != NULL ? target_of_pair(member) : whole;
    target.is_replaced |=
        whole.is_replaced || (member != NULL && (member->disturbances & DISTURB_NEW_COUNTER) != 0);
    target.is_archived |= whole.is_archived;
    /* What takes its name may be given its privileges, as a counter is those of a sequence. */
    target.is_dropped = target.is_dropped && address_find(pairing->new_graph, address) == NULL;
    return target;
}

const char *target_label(Arena *arena, Address address) {
    return arena_format(arena, "%s %s", text_lower(arena, address.keyword),
                        address_spell_name(&(Speller){.arena = arena}, address));
}

bool target_has_namespace(const StatementScope *scope, const char *space) {
    if (text_equal(space, DEFAULT_NAMESPACE) ||
        schema_find(scope->index, &namespace_kind, (QualifiedName){DEFAULT_NAMESPACE, space}) !=
            NULL) {
        return true;
    }
    SCHEMA_EACH(object, scope->schema) {
        if (!object->kind->is_attached && text_equal(object->name.space, space)) {
            return true;
        }
    }
    return false;
}

/* Which objects an extension makes cannot be known offline. Without the marker, a name that is not
 * declared is more likely to be misspelt, or one that was removed. */
static bool is_marked_as_extensions(Arena *arena, Span span) {
    return included_markers(arena, span, TARGET_EXTENSION_MARKER).count > 0;
}

static bool may_be_foreign(const Statement *statement, Address address) {
    const StatementScope *scope = statement->scope;
    const QualifiedName name = address.name;
    if (text_equal(address.keyword, "SCHEMA") || text_starts_with(name.name, "pg_") ||
        text_starts_with(name.name, scope->project->tracking_table) ||
        catalog_ignores(statement->arena, scope->project, name.space, name.name)) {
        return true;
    }
    return is_marked_as_extensions(statement->arena, statement->span) ||
           !target_has_namespace(scope, name.space);
}

static bool is_routine(Address address) {
    static const char *keywords[] = {"FUNCTION", "PROCEDURE", "ROUTINE", "AGGREGATE"};
    return strings_contain(&(Strings){keywords, COUNT_OF(keywords), 0}, address.keyword);
}

const Object *target_find(Statement *at_name, Address address) {
    Arena *arena = at_name->arena;
    const Object *target = address_find(at_name->scope->graph, address);
    if (target != NULL) {
        return target;
    }
    if (is_routine(address) && address.signature == NULL) {
        statement_fail(at_name, SCHEMA003, "this names no one routine that is declared")->hint =
            "Add the types of its parameters, in brackets.";
    } else if (!may_be_foreign(at_name, address)) {
        statement_fail(at_name, SCHEMA003, "there is no %s", target_label(arena, address))->hint =
            "Use the names and parameter types as they are now. If an extension makes it, write "
            "`-- " TARGET_EXTENSION_MARKER " NAME` above the statement. If it is made by other "
            "means, add it to \"ignore\" in framework.json.";
    }
    return NULL;
}

void target_refuse_dropped(Context *context, const Pairing *pairing, Address address, Span span) {
    if (text_equal(address.keyword, "COLUMN")) {
        address = (Address){"TABLE", .name = address.name};
    }
    if (span.source != NULL && !text_equal(address.keyword, "SCHEMA") &&
        target_of(pairing, address).is_dropped && !is_marked_as_extensions(context->arena, span)) {
        context_error(context, SCHEMA003, span, "this names the %s, which the migration drops",
                      target_label(context->arena, address))
            ->hint = "Remove the statement, or declare the object again.";
    }
}
