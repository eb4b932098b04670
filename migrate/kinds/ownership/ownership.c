#include "migrate/kinds/ownership/ownership.h"

#include "base/text.h"
#include "migrate/kinds/access/role.h"
#include "migrate/kinds/sequence/sequence.h"
#include "migrate/statements/included.h"

bool ownership_is_public_schema(Address address) {
    return text_equal(address.keyword, "SCHEMA") &&
           text_equal(address.name.name, DEFAULT_NAMESPACE);
}

bool ownership_has_older_public(int postgres) {
    enum {
        FIRST_WITH_OWNER_OF_PUBLIC = 15
    };
    return postgres != 0 && postgres < FIRST_WITH_OWNER_OF_PUBLIC;
}

/* ALTER TABLE will do for a view too, and ALTER TYPE for a domain. */
Address ownership_address(const Object *object, Address written) {
    const char *keyword = object != NULL ? object_claim(object).keyword : NULL;
    return keyword != NULL ? (Address){keyword, object->name, object->label, object->signature}
                           : written;
}

/* The table of a column or of a sequence that a column owns, and otherwise the object itself. */
static const Object *leader_of(Graph *graph, const Object *object) {
    if (as_sequence(object) != NULL && as_sequence(object)->owner_column != NULL) {
        return graph_find(graph, LOOKUP_TYPE, as_sequence(object)->owner_table);
    }
    return object != NULL ? object_top(object) : NULL;
}

const Ownership *ownership_find(Graph *graph, Address address) {
    if (graph_schema(graph)->ownerships.count == 0) {
        return NULL;
    }
    Arena *arena = graph_arena(graph);
    if (text_equal(address.keyword, "COLUMN")) {
        address = (Address){"TABLE", .name = address.name};
    }
    const Object *object = address_find(graph, address);
    Object header = {0};
    address_store(arena, ownership_address(leader_of(graph, object), address), &header);
    return as_ownership(
        graph_find_identity(graph, &ownership_kind, object_identity(arena, &header)));
}

const char *ownership_owner(Graph *graph, Address address) {
    const Ownership *ownership = ownership_find(graph, address);
    return ownership != NULL                     ? ownership->role
           : ownership_is_public_schema(address) ? OWNER_OF_PUBLIC
                                                 : ROLE_CURRENT;
}

static bool can_be_owned(const char *keyword) {
    static const char *without[] = {"INDEX", "EXTENSION", "FOREIGN DATA WRAPPER", "LANGUAGE",
                                    "SERVER"};
    return !strings_contain(&(Strings){without, COUNT_OF(without), 0}, keyword);
}

/* A sequence that a column owns has the owner of its table. pg_dump names that again, so it is
 * passed over. */
static bool amend(Statement *statement) {
    if (!statement_is_at(statement, "alter * owner to ? $")) {
        return false;
    }
    statement_take(statement, "alter");
    Statement at_name = *statement;
    Address address = address_read(&(Statement){statement->arena, .rest = statement->rest});
    if (address.keyword == NULL || !can_be_owned(address.keyword)) {
        statement_fail(statement, SCHEMA015, "a SQL file cannot declare who owns this")->hint =
            "Use a migration of your own.";
        return true;
    }
    statement_choose(statement, (const char *[]){address.keyword, NULL});
    statement_take(statement, "if exists");
    statement_take(statement, "only");
    address = address_read_as(statement, address.keyword);
    if (!statement_take(statement, "owner to")) {
        return false;
    }
    Statement at_role = *statement;
    const char *role = role_read(statement);
    if (text_equal(role, ROLE_PUBLIC)) {
        statement_fail(&at_role, SCHEMA004, "PUBLIC cannot own anything")->hint = "Name a role.";
    }
    const Object *target = target_find(&at_name, address);
    if (!statement_has_failed(statement) && leader_of(statement->scope->graph, target) == target) {
        Ownership *ownership = object_new(statement->arena, &ownership_kind);
        address_store(statement->arena, ownership_address(target, address), &ownership->object);
        ownership->role = role;
        ownership->span = statement->span;
        included_declare(statement->scope, &ownership->object);
    }
    return true;
}

static const Field fields[] = {
    {"role", &codec_name, offsetof(Ownership, role), FIELD_ALTERS, .need = MEMBER_REQUIRED},
};

static Address new_address(const Pairing *pairing, const Object *old) {
    const Address address = address_translate(pairing, address_stored(pairing->arena, old));
    const Object *object = address_find(pairing->new_graph, address);
    return ownership_address(object != NULL && object->parent == NULL ? object : NULL, address);
}

static void translate(const Pairing *pairing, Object *header) {
    address_store(pairing->arena, new_address(pairing, header), header);
}

static const char *spell_owner(const Speller *speller, Address address, const char *role) {
    return SPELL("ALTER %s OWNER TO %s;", address_spell(speller, address),
                 role_spell(speller, role));
}

static const char *define(const Speller *speller, const Object *object) {
    return spell_owner(speller, address_stored(speller->arena, object), as_ownership(object)->role);
}

/* An object that loses its statement goes back to the role that would own a new one. */
static void write_owners(Writer *writer, const ChangeList *changes) {
    const Speller *speller = &(Speller){writer->arena, writer, false};
    const Pairing *pairing = writer->transition->pairing;
    bool may_be_older = ownership_has_older_public(pairing->postgres);
    Strings lines = {0};
    OBJECTS_EACH(change, *changes) {
        const Address address = change->to != NULL ? address_stored(writer->arena, change->to)
                                                   : new_address(pairing, change->from);
        const char *role = change->to != NULL ? new_ownership(change)->role
                           : ownership_is_public_schema(address) && !may_be_older ? OWNER_OF_PUBLIC
                                                                                  : ROLE_CURRENT;
        VECTOR_PUSH(writer->arena, lines, spell_owner(speller, address, role));
    }
    EMIT("%s", strings_join(writer->arena, &lines, "\n"));
}

/* A schema comes first, since the new owner of a table needs CREATE on it. */
static void plan(Writer *writer, const Change *change) {
    if (change->to == NULL && change->is_incidental) {
        return;
    }
    bool is_schema =
        text_equal((change->to != NULL ? change->to : change->from)->signature, "SCHEMA");
    Step *step = writer_schedule_batch(
        writer, change, is_schema ? PRIORITY_RESTORE : PRIORITY_SET_OWNER, write_owners, NULL);
    step->builds = step->removes = false;
}

static Target old_target(const Pairing *pairing, const Pair *pair) {
    return target_of(pairing, address_stored(pairing->arena, pair->from));
}

/* A sequence that its column lets go of would keep the owner of that table. */
static void prepare(Pairing *pairing) {
    if (pairing->purpose == DIFF_COMPARE || pairing->from->ownerships.count == 0) {
        return;
    }
    OBJECTS_EACH(pair, pairing->pairs[KIND_ID_sequence]) {
        if (!pair_is_kept(pair) || as_sequence(pair->from)->owner_column == NULL ||
            as_sequence(pair->to)->owner_column != NULL) {
            continue;
        }
        const Address old = ownership_address(pair->from, (Address){0});
        const Ownership *of_table = ownership_find(pairing->old_graph, old);
        if (of_table != NULL &&
            ownership_find(pairing->new_graph, ownership_address(pair->to, old)) == NULL) {
            Object *own = object_copy(pairing->arena, &of_table->object);
            address_store(pairing->arena, old, own);
            pairing_add(pairing, own, NULL);
        }
    }
}

static void add_consequences(Pairing *pairing, Pair *pair) {
    if (pairing->purpose != DIFF_COMPARE && pair_is_kept(pair) && pair->differences == 0 &&
        old_target(pairing, pair).is_replaced) {
        change_list(pairing, VERB_ALTER, pair, fields);
    }
}

/* Whether nothing is left that could be given back. */
static bool has_no_owner_afterwards(Pairing *pairing, const Pair *pair) {
    const Target target = old_target(pairing, pair);
    if (target.to != NULL) {
        return target.is_archived || leader_of(pairing->new_graph, target.to) != target.to;
    }
    return target.is_dropped || target.is_replaced;
}

static bool judge(Pairing *pairing, Change *change) {
    if (change->verb == VERB_DROP) {
        change->is_incidental = has_no_owner_afterwards(pairing, change->pair);
    } else if (change->verb == VERB_ALTER) {
        change->is_incidental = change->pair->differences == 0;
    }
    return change->verb != VERB_RENAME;
}

static void refuse(Context *context, Pairing *pairing, const Change *change) {
    if (change->to != NULL) {
        target_refuse_dropped(context, pairing, address_stored(pairing->arena, change->to),
                              change->to->span);
    }
}

static const char *label(Arena *arena, const Object *object) {
    return target_label(arena, address_stored(arena, object));
}

static const char *describe(Arena *arena, const Change *change) {
    return change->to != NULL
               ? arena_format(arena, "give %s to %s", label(arena, change->to),
                              new_ownership(change)->role)
               : arena_format(arena, "take %s back from %s", label(arena, change->from),
                              old_ownership(change)->role);
}

static const StatementRules statement = {
    .shelf = SHELF_ACCESS, .amend = amend, .translate = translate, .define = define};

static const DiffRules diff = {
    .pair = statement_pair,
    .prepare = prepare,
    .judge = judge,
    .add_consequences = add_consequences,
    .refuse = refuse,
    .label = label,
    .describe = describe,
};

static const SqlRules postgres = {.plan = plan};

const Kind ownership_kind = {
    KIND_OF(ownership, Ownership),
    .word = "owner",
    .version = 2,
    .noun = "owner of",
    KIND_FIELDS(fields),
    .is_attached = true,
    .has_signature = true,
    .statement = &statement,
    .diff = &diff,
    .sql = {&postgres, &statement_sqlite},
};
