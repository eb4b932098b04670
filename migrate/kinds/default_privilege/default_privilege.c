#include "migrate/kinds/default_privilege/default_privilege.h"

#include "base/text.h"
#include "migrate/kinds/access/clauses.h"
#include "migrate/kinds/access/role.h"

/* The signature is one of these, and then the maker. */
#define IN_SCHEMA "in schema, for "
#define EVERYWHERE "for "

void default_privilege_identify(Arena *arena, DefaultScope scope, const char *role,
                                Object *header) {
    header->name = (QualifiedName){scope.space != NULL ? scope.space : DEFAULT_NAMESPACE,
                                   scope.securable->plural};
    header->label = role;
    header->signature =
        arena_format(arena, "%s%s", scope.space != NULL ? IN_SCHEMA : EVERYWHERE, scope.maker);
}

DefaultScope default_privilege_scope(const Object *object) {
    bool has_space = text_starts_with(object->signature, IN_SCHEMA);
    return (DefaultScope){securable_named(object->name.name), has_space ? object->name.space : NULL,
                          object->signature + strlen(has_space ? IN_SCHEMA : EVERYWHERE)};
}

static void check_item(Members *item, const Object *object) {
    const Securable *securable = securable_named(object->name.name);
    if (securable == NULL || securable->plural == NULL) {
        members_fail(item, "name", "has an unknown value");
    }
    if (!text_starts_with(object->signature, IN_SCHEMA) &&
        !text_starts_with(object->signature, EVERYWHERE)) {
        members_fail(item, "signature", "has an unknown value");
    }
    if (object->label == NULL) {
        members_fail(item, "label", "is missing");
    }
}

/* Those for one schema only add to those for all. */
Rights default_privilege_usual(DefaultScope scope, const char *role) {
    return scope.space != NULL             ? 0
           : text_equal(role, ROLE_PUBLIC) ? scope.securable->public
           : text_equal(role, scope.maker) ? scope.securable->all
                                           : 0;
}

static bool covers(const DefaultPrivilege *privilege, Address address, const char *role) {
    if (!text_equal(privilege->label, role)) {
        return false;
    }
    const DefaultScope scope = default_privilege_scope(&privilege->object);
    return (scope.space == NULL || text_equal(scope.space, address.name.space)) &&
           text_equal(scope.maker, ROLE_CURRENT) &&
           scope.securable->letter == securable_named(address.keyword)->letter;
}

Terms default_privilege_cover(const Schema *schema, Address address, const char *role) {
    Terms cover = {0};
    OBJECTS_EACH(other, schema->default_privileges) {
        if (covers(other, address, role)) {
            cover.granted |= other->terms.granted;
            cover.revoked |=
                default_privilege_scope(&other->object).space == NULL ? other->terms.revoked : 0;
        }
    }
    return (Terms){cover.granted, cover.revoked & ~cover.granted};
}

const DefaultPrivilege *default_privilege_giver(const Schema *schema, Address address,
                                                const char *role) {
    OBJECTS_EACH(other, schema->default_privileges) {
        if (other->terms.granted != 0 && covers(other, address, role)) {
            return other;
        }
    }
    return NULL;
}

static Map namespaces_of(Arena *arena, const Schema *schema) {
    const ObjectList namespaces = schema_objects(arena, schema, &namespace_kind);
    Map names = {.arena = arena};
    map_add(&names, DEFAULT_NAMESPACE);
    OBJECTS_EACH(namespace, namespaces) {
        map_add(&names, namespace->name.name);
    }
    return names;
}

void default_privilege_keep_past(const Pairing *pairing, Schema *after) {
    Arena *arena = pairing->arena;
    if (pairing->from->default_privileges.count == 0) {
        return;
    }
    const Map spaces = namespaces_of(arena, after);
    NameMap wanted = name_map(arena);
    VECTOR_EACH(slot, after->default_privileges) {
        *slot = object_copy(arena, &(*slot)->object);
        name_map_put(&wanted, object_identity(arena, &(*slot)->object), *slot);
    }
    OBJECTS_EACH(old, pairing->from->default_privileges) {
        DefaultPrivilege *kept = name_map_get(&wanted, object_identity(arena, &old->object));
        const Rights usual =
            default_privilege_usual(default_privilege_scope(&old->object), old->label);
        const Rights past =
            old->past | (old->terms.granted & ~usual) | (old->terms.revoked & usual);
        if (kept == NULL && past != 0 && map_get(&spaces, old->name.space) != NULL) {
            kept = object_copy(arena, &old->object);
            kept->terms = (Terms){0};
            schema_adopt(arena, after, &kept->object);
        }
        if (kept != NULL) {
            kept->past = past & ~((kept->terms.granted & ~usual) | (kept->terms.revoked & usual));
        }
    }
}

static const Field fields[] = {
    {"granted", &codec_rights, offsetof(DefaultPrivilege, terms.granted), .effect = FIELD_ALTERS},
    {"revoked", &codec_rights, offsetof(DefaultPrivilege, terms.revoked), .effect = FIELD_ALTERS},
    {"past", &codec_rights, .offset = offsetof(DefaultPrivilege, past)},
    {"place", &codec_integer, .offset = offsetof(DefaultPrivilege, place)},
};

static Terms terms_of(const Object *object) {
    return object != NULL ? as_default_privilege(object)->terms : (Terms){0};
}

static const Object *object_of(const Change *change) {
    return change->to != NULL ? change->to : change->from;
}

static Terms withdrawn(const Change *change) {
    const Object *object = object_of(change);
    const Rights usual = default_privilege_usual(default_privilege_scope(object), object->label);
    return terms_withdrawn(terms_of(change->from), terms_of(change->to), usual, usual);
}

static Terms for_owner(const Change *change) {
    const DefaultScope scope = default_privilege_scope(object_of(change));
    return scope.space == NULL && text_equal(scope.maker, ROLE_CURRENT) &&
                   role_may_migrate(object_of(change)->label)
               ? terms_for_owner(terms_of(change->from), terms_of(change->to))
               : (Terms){0};
}

static Terms added(const Change *change) {
    return terms_added(terms_of(change->from), terms_of(change->to));
}

static void add_order(const Speller *speller, Orders *orders, const Object *object, Terms terms) {
    const DefaultScope scope = default_privilege_scope(object);
    const char *maker =
        text_equal(scope.maker, ROLE_CURRENT) ? NULL : role_spell(speller, scope.maker);
    const char *space = scope.space != NULL ? spell_identifier(speller, scope.space) : NULL;
    VECTOR_PUSH(speller->arena, *orders,
                (Order){SPELL("ALTER DEFAULT PRIVILEGES%s%s ",
                              spell_optional(speller, " FOR ROLE ", maker, ""),
                              spell_optional(speller, " IN SCHEMA ", space, "")),
                        scope.securable->plural, NULL, scope.securable, object->label,
                        as_default_privilege(object)->place, terms});
}

static const char *define_together(const Speller *speller, const ObjectList *objects) {
    Orders orders = {0};
    OBJECTS_EACH(object, *objects) {
        add_order(speller, &orders, object, terms_of(object));
    }
    return clauses_spell(speller, &orders);
}

static Orders list_orders(Writer *writer, const ChangeList *changes,
                          Terms (*part)(const Change *)) {
    Orders orders = {0};
    OBJECTS_EACH(change, *changes) {
        const Terms terms = part(change);
        if ((terms.granted | terms.revoked) != 0) {
            add_order(&(Speller){writer->arena, writer, false}, &orders, object_of(change), terms);
        }
    }
    return orders;
}

static void write_withdrawals(Writer *writer, const ChangeList *changes) {
    const Orders orders = list_orders(writer, changes, withdrawn);
    const Orders due = list_orders(writer, changes, for_owner);
    clauses_write(writer, &orders);
    clauses_write_for_owner(writer, &due);
}

static void write_additions(Writer *writer, const ChangeList *changes) {
    const Orders orders = list_orders(writer, changes, added);
    clauses_write(writer, &orders);
}

static void schedule(Writer *writer, const Change *change, Terms terms, Priority priority,
                     BatchWriter *write) {
    if ((terms.granted | terms.revoked) != 0) {
        writer_schedule_batch(writer, change, priority, write, NULL);
    }
}

/* They are set before the objects are made that they are for, and schemas are made first of all. */
static void plan(Writer *writer, const Change *change) {
    bool is_for_schemas = default_privilege_scope(object_of(change)).securable->letter == 'n';
    schedule(writer, change, terms_amend(withdrawn(change), for_owner(change)), PRIORITY_REVOKE,
             write_withdrawals);
    schedule(writer, change, added(change),
             is_for_schemas ? PRIORITY_DROP_GENERATION : PRIORITY_SET_DEFAULT_PRIVILEGES,
             write_additions);
}

static bool judge(Pairing *pairing, Change *change) {
    const Terms from = terms_of(change->from);
    const Terms to = terms_of(change->to);
    (void)pairing;
    if (terms_loosen(from, to, object_of(change)->label)) {
        change->hazards |= HAZARD_LOOSENS;
    }
    return change->verb == VERB_ALTER
               ? (change->field == fields) == (from.granted != to.granted)
               : (from.granted | from.revoked | to.granted | to.revoked) != 0;
}

static const char *subject(Arena *arena, const Object *object) {
    const Speller *speller = &(Speller){.arena = arena};
    const DefaultScope scope = default_privilege_scope(object);
    return SPELL("new %s%s%s", text_lower(arena, scope.securable->plural),
                 text_equal(scope.maker, ROLE_CURRENT) ? "" : SPELL(" of %s", scope.maker),
                 spell_optional(speller, " in ", scope.space, ""));
}

static const char *label(Arena *arena, const Object *object) {
    return arena_format(arena, "%s on %s", object->label, subject(arena, object));
}

static const char *describe(Arena *arena, const Change *change) {
    const Object *object = object_of(change);
    return terms_describe(arena, default_privilege_scope(object).securable, terms_of(change->from),
                          terms_of(change->to), subject(arena, object), object->label);
}

static const StatementRules statement = {
    .shelf = SHELF_ACCESS, .amend = default_privilege_amend, .define_together = define_together};
static const DiffRules diff = {.judge = judge, .label = label, .describe = describe};
static const SqlRules postgres = {.plan = plan};

const Kind default_privilege_kind = {
    KIND_OF(default_privilege, DefaultPrivilege),
    .word = "defaultPrivilege",
    .version = 2,
    .noun = "default privileges of",
    KIND_FIELDS(fields),
    .is_attached = true,
    .has_signature = true,
    .check_item = check_item,
    .statement = &statement,
    .diff = &diff,
    .sql = {&postgres, &statement_sqlite},
};
