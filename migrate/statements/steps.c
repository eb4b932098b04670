/* The statements that are alike for all kinds of SQL files. */
#include "base/text.h"
#include "migrate/sql/quote.h"
#include "migrate/statements/rules.h"
#include "migrate/steps/sqlite_limits.h"

#include <string.h>

const char *statement_address(Writer *writer, const Object *object) {
    return address_spell(&(Speller){writer->arena, writer, false}, address_of(object));
}

/* A collation may have been parked under another name. The address of a type sees to that itself.
 */
const char *statement_old_address(Writer *writer, const Pair *pair) {
    Address address = address_of(pair->from);
    if (pair->parked != NULL && writer->rank >= PRIORITY_RENAMES &&
        (object_claim(pair->from).lookups & LOOKUP_COLLATION) != 0) {
        address.name.name = pair->parked;
    }
    return address_spell(&(Speller){writer->arena, writer, true}, address);
}

static void write_create(Writer *writer, const Change *change) {
    const Speller speller = {writer->arena, writer, false};
    EMIT("%s", change->to->kind->statement->define(&speller, change->to));
    writer_first_comment(writer, change->to);
}

static void write_drop(Writer *writer, const Change *change) {
    const char *keyword = address_of(change->from).keyword;
    writer_mark(writer, change);
    EMIT("DROP %s IF EXISTS%s;", keyword,
         statement_old_address(writer, change->pair) + strlen(keyword));
}

/* With both a new name and a new namespace, the name in between may be taken on either way. The
 * new name in the old namespace is the less likely to be. */
static void write_rename(Writer *writer, const Change *change) {
    const Speller speller = {writer->arena, writer, true};
    const Object *to = change->to;
    Address address = address_of(change->from);
    if (to->kind->is_attached) {
        EMIT("ALTER %s RENAME TO %s;", address_spell(&speller, address), NAME(to->label));
        return;
    }
    if (!text_equal(address.name.name, to->name.name)) {
        EMIT("ALTER %s RENAME TO %s;", address_spell(&speller, address), NAME(to->name.name));
        address.name.name = to->name.name;
    }
    if (!text_equal(address.name.space, to->name.space)) {
        EMIT("ALTER %s SET SCHEMA %s;", address_spell(&speller, address), NAME(to->name.space));
    }
}

static bool has_overload_afterwards(const Pairing *pairing, const Object *old) {
    return (object_claim(old).lookups & LOOKUP_ROUTINE) != 0 &&
           graph_find(pairing->new_graph, LOOKUP_ROUTINE, old->name) != NULL;
}

/* A view or a key is dropped before the renames. What holds values goes late. */
static bool goes_before_renames(const Object *object) {
    const Claim claim = object_claim(object);
    return claim.is_renamed_through_owner ||
           (claim.keyword != NULL && text_ends_with(claim.keyword, "VIEW"));
}

static bool drops_early(Pairing *pairing, const Pair *pair, PointerMap *seen) {
    if (pair->to != NULL || pair->kind->statement->drop_late_at == 0 ||
        has_overload_afterwards(pairing, pair->from)) {
        return true;
    }
    pointer_map_put(seen, pair, pair);
    Edges edges = *graph_edges(pairing->old_graph, pair->from);
    FIELD_UNSHARE(seen->arena, edges);
    VECTOR_EACH(edge, edges) {
        const Pair *used = pairing_of(pairing, edge->target);
        if (used == NULL || (edge->minds & used->disturbances) == 0 ||
            pointer_map_get(seen, used) != NULL) {
            continue;
        }
        if (used->kind->statement != NULL ? drops_early(pairing, used, seen)
                                          : used->to != NULL || goes_before_renames(used->from)) {
            return true;
        }
    }
    return false;
}

/* A function that only goes is kept until data.sql has run, and until the columns are gone whose
 * defaults call it. But a call could be ambiguous beside a new overload, and a view that the
 * function reads could not be dropped. */
bool statement_drops_early(Pairing *pairing, const Pair *pair) {
    Arena *scratch = arena_child(pairing->arena);
    bool is_early = drops_early(pairing, pair, &(PointerMap){.arena = scratch});
    arena_free(scratch);
    return is_early;
}

static bool is_first_alteration(const Writer *writer, const Change *change) {
    OBJECTS_EACH(other, *writer_changes_of(writer, change->pair)) {
        if (other->verb == VERB_ALTER && other->field->offset != offsetof(Object, comment)) {
            return other == change;
        }
    }
    return false;
}

void statement_plan(Writer *writer, const Change *change) {
    const StatementRules *rules = change->pair->kind->statement;
    if (change->verb == VERB_CREATE) {
        writer_schedule(writer, change, rules->create_at, write_create);
    } else if (change->verb == VERB_DROP) {
        bool is_early = statement_drops_early(writer->transition->pairing, change->pair);
        writer_schedule(writer, change, is_early ? rules->drop_at : rules->drop_late_at,
                        write_drop);
    } else if (change->verb == VERB_RENAME) {
        /* The planner orders the renames of types and collations, among those of tables. */
        if ((object_claim(change->from).lookups & (LOOKUP_TYPE | LOOKUP_COLLATION)) == 0) {
            writer_schedule(writer, change, PRIORITY_RENAMES, write_rename);
        }
    } else if (rules->alter != NULL && is_first_alteration(writer, change)) {
        writer_schedule(writer, change, rules->create_at, rules->alter);
    }
}

static void refuse(Context *context, const Object *object) {
    sqlite_refuse(context, object->span,
                  arena_format(context->arena, "place for the %s %s", object->kind->noun,
                               change_label(context->arena, object)),
                  "A file whose name ends in .postgres.sql is for PostgreSQL only.");
}

const SqlRules statement_sqlite = {.check = refuse};
