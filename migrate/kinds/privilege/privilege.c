#include "migrate/kinds/privilege/privilege.h"

#include "base/text.h"
#include "migrate/kinds/access/clauses.h"
#include "migrate/kinds/access/role.h"
#include "migrate/kinds/grant/grant.h"
#include "migrate/kinds/ownership/ownership.h"

static bool is_column(Address address) {
    return text_equal(address.keyword, "COLUMN");
}

/* The role has the label, so a column takes the place of a signature: "COLUMN(title)". */
void privilege_identify(Arena *arena, Address address, const char *role, Object *header) {
    address_store(arena,
                  (Address){address.keyword, address.name, role,
                            is_column(address) ? address.label : address.signature},
                  header);
}

Address privilege_address(Arena *arena, const Object *privilege) {
    const Address stored = address_stored(arena, privilege);
    return is_column(stored) ? (Address){stored.keyword, stored.name, .label = stored.signature}
                             : (Address){stored.keyword, stored.name, NULL, stored.signature};
}

const Privilege *privilege_find(Graph *graph, Address address, const char *role) {
    Arena *arena = graph_arena(graph);
    Object header = {0};
    privilege_identify(arena, address, role, &header);
    return as_privilege(
        graph_find_identity(graph, &privilege_kind, object_identity(arena, &header)));
}

const char *privilege_keyword(const Object *object) {
    const Claim claim = object_claim(object);
    if (text_equal(claim.keyword, "SEQUENCE") || text_equal(claim.keyword, "PROCEDURE")) {
        return claim.keyword;
    }
    if ((claim.lookups & LOOKUP_ROUTINE) != 0) {
        return "FUNCTION";
    }
    if (as_table(object) != NULL || as_view(object) != NULL) {
        return "TABLE";
    }
    return (claim.lookups & LOOKUP_TYPE) != 0 ? "TYPE" : NULL;
}

Rights privilege_usual(Address address, const char *role, const char *owner) {
    const Securable *securable = securable_named(address.keyword);
    if (text_equal(role, ROLE_PUBLIC)) {
        return ownership_is_public_schema(address) ? RIGHT_USAGE : securable->public;
    }
    return text_equal(role, owner) && !is_column(address) ? securable->all : 0;
}

Rights privilege_generated(Graph *graph, Address address, const char *role) {
    const Grant *grant = grant_find(graph, address, role);
    return grant != NULL ? rights_parse(graph_arena(graph), grant->privileges) : 0;
}

static const Field fields[] = {
    {"granted", &codec_rights, offsetof(Privilege, terms.granted), .effect = FIELD_ALTERS},
    {"revoked", &codec_rights, offsetof(Privilege, terms.revoked), .effect = FIELD_ALTERS},
    {"place", &codec_integer, .offset = offsetof(Privilege, place)},
};

static void check_item(Members *item, const Object *object) {
    const Address address = privilege_address(item->arena, object);
    if (securable_named(address.keyword) == NULL || (is_column(address) && address.label == NULL)) {
        members_fail(item, "signature", "has an unknown value");
    }
    if (object->label == NULL) {
        members_fail(item, "label", "is missing");
    }
}

static void translate(const Pairing *pairing, Object *header) {
    const Address address = privilege_address(pairing->arena, header);
    privilege_identify(pairing->arena, address_translate(pairing, address), header->label, header);
}

static void add_order(const Speller *speller, Orders *orders, const Object *object, Terms terms) {
    const Address address = privilege_address(speller->arena, object);
    const Address whole = is_column(address) ? (Address){"TABLE", .name = address.name} : address;
    /* A file does without the word TABLE, as people do. */
    bool is_bare = speller->writer == NULL && text_equal(whole.keyword, "TABLE");
    const Privilege *privilege = as_privilege(object);
    VECTOR_PUSH(speller->arena, *orders,
                (Order){privilege->extension != NULL
                            ? SPELL("-- " TARGET_EXTENSION_MARKER " %s\n",
                                    quote_comment(speller->arena, privilege->extension))
                            : NULL,
                        (is_bare ? address_spell_name : address_spell)(speller, whole),
                        address.label, securable_named(address.keyword), object->label,
                        privilege->place, terms});
}

static const char *define_together(const Speller *speller, const ObjectList *objects) {
    Orders orders = {0};
    OBJECTS_EACH(object, *objects) {
        add_order(speller, &orders, object, as_privilege(object)->terms);
    }
    return clauses_spell(speller, &orders);
}

static void write_early(Writer *writer, const ChangeList *changes) {
    const Speller *speller = &(Speller){writer->arena, writer, true};
    Pairing *pairing = writer->transition->pairing;
    Orders orders = {0};
    Orders for_owner = {0};
    OBJECTS_EACH(change, *changes) {
        const Terms due = privilege_for_owner(pairing, change->pair);
        add_order(speller, &orders, change->from, privilege_early(pairing, change->pair));
        if (due.granted != 0) {
            add_order(speller, &for_owner, change->from, due);
        }
    }
    clauses_write(writer, &orders);
    clauses_write_for_owner(writer, &for_owner);
}

static void write_late(Writer *writer, const ChangeList *changes) {
    const Speller *speller = &(Speller){writer->arena, writer, false};
    Pairing *pairing = writer->transition->pairing;
    const ObjectList misplaced = privilege_out_of_order(pairing, changes);
    PointerMap cleared = {.arena = writer->arena};
    Orders orders = {0};
    OBJECTS_EACH(object, misplaced) {
        const Terms terms = as_privilege(object)->terms;
        add_order(speller, &orders, object, (Terms){.revoked = terms.granted | terms.revoked});
        pointer_map_put(&cleared, object, object);
    }
    clauses_write(writer, &orders);
    orders.count = 0;
    OBJECTS_EACH(change, *changes) {
        Terms terms = privilege_late(pairing, change->pair);
        terms.revoked = pointer_map_get(&cleared, change->to) == NULL ? terms.revoked : 0;
        add_order(speller, &orders, change->to, terms);
    }
    clauses_write(writer, &orders);
}

static void schedule(Writer *writer, const Change *change, Terms terms, Priority priority,
                     BatchWriter *write) {
    if ((terms.granted | terms.revoked) != 0) {
        Step *step = writer_schedule_batch(writer, change, priority, write, NULL);
        step->builds = step->removes = false;
    }
}

/* What is made again gets back exactly the privileges that it had. So the early step comes before
 * those are noted, and the late one after they are restored. But a role needs CREATE on a schema
 * before it can be given a table there. */
static void plan(Writer *writer, const Change *change) {
    Pairing *pairing = writer->transition->pairing;
    bool is_on_schema = change->to != NULL && text_equal(change->to->signature, "SCHEMA");
    schedule(writer, change,
             terms_amend(privilege_early(pairing, change->pair),
                         privilege_for_owner(pairing, change->pair)),
             PRIORITY_REVOKE, write_early);
    schedule(writer, change, privilege_late(pairing, change->pair),
             is_on_schema ? PRIORITY_RESTORE : PRIORITY_GRANT, write_late);
}

static const StatementRules statement = {.shelf = SHELF_ACCESS,
                                         .amend = privilege_amend,
                                         .translate = translate,
                                         .define_together = define_together};
static const SqlRules postgres = {.plan = plan};

const Kind privilege_kind = {
    KIND_OF(privilege, Privilege),
    .word = "privilege",
    .version = 2,
    .noun = "privileges of",
    KIND_FIELDS(fields),
    .is_attached = true,
    .has_signature = true,
    .check_item = check_item,
    .statement = &statement,
    .diff = &privilege_diff,
    .sql = {&postgres, &statement_sqlite},
};
