/* Follows the names of a schema through a branch's migrations.
 *
 * The two ends of the branch do not tell enough. A column `price` is at both ends of
 *
 *     - has net as number, renamed from price
 *     - has price as number
 *
 * and also if one migration drops it and the next adds it. So each migration's schemas are paired
 * as the planner paired them. */
#include "base/text.h"
#include "migrate/diff/markers.h"
#include "migrate/diff/rules.h"
#include "migrate/generate/rebase_names.h"
#include "migrate/kinds/lookup_row/lookup_row.h"

typedef struct {
    const Object *first;
    const Object *current; /* NULL once it is gone */
} Lineage;

typedef VECTOR(Lineage) Lineages;

const char *rebase_member_key(Arena *arena, const Kind *kind, QualifiedName owner,
                              const char *name) {
    return arena_format(arena, "%s %s.%s", kind->noun, qualified_display(arena, owner), name);
}

const char *rebase_key(Arena *arena, const Object *object) {
    if (object->label != NULL) {
        return arena_format(arena, "%s %s", object->kind->noun, change_label(arena, object));
    }
    return object->parent != NULL
               ? rebase_member_key(arena, object->kind, object->parent->name, object->name.name)
               : arena_format(arena, "%s %s", object->kind->noun,
                              qualified_display(arena, object->name));
}

const char *rebase_row_key(Arena *arena, const Table *lookup, long id) {
    return arena_format(arena, "the lookup row of %s with id %ld",
                        qualified_display(arena, lookup->name), id);
}

static bool follows_markers(const Object *object) {
    return diff_rules(object->kind)->way == PAIR_BY_MARKER;
}

static Lineages list_named(Arena *arena, const Schema *schema) {
    Lineages lineages = {0};
    SCHEMA_EACH(owner, schema) {
        if (owner->is_archived || owner->is_generated ||
            (!follows_markers(owner) && object_claim(owner).lookups == 0)) {
            continue;
        }
        VECTOR_PUSH(arena, lineages, (Lineage){owner, owner});
        MEMBERS_EACH(member, owner) {
            if (!member->is_archived &&
                (member->kind == &column_kind || member->kind == &enum_value_kind ||
                 member->kind == &lookup_row_kind || member->kind == &attribute_kind)) {
                VECTOR_PUSH(arena, lineages, (Lineage){member, member});
            }
        }
    }
    return lineages;
}

/* An id with another value is another row, unless a marker says that the value is only renamed. */
static const Object *follow_row(const LookupRow *row, const Table *table) {
    OBJECTS_EACH(other, table->rows) {
        if (other->id == row->id &&
            (text_equal(other->name, row->name) || text_equal(other->origin.name, row->name))) {
            return &other->object;
        }
    }
    return NULL;
}

static const Object *follow(const Pairing *pairing, const Object *object) {
    const Object *top = object_top(object);
    if (!follows_markers(top)) {
        /* A call of a routine holds while any has that name, since its arguments may be cast. */
        unsigned lookups = object_claim(top).lookups;
        return graph_find(pairing->new_graph, (Lookup)(lookups & -lookups), top->name);
    }
    const Pair *pair = pairing_old(pairing, top->kind, top->name);
    if (pair == NULL || pair->to == NULL) {
        return NULL;
    }
    if (as_lookup_row(object) != NULL) {
        return follow_row(as_lookup_row(object), as_table(pair->to));
    }
    pair = object == top ? pair : pair_old_member(pair, object->kind, object->name.name);
    return pair != NULL ? pair->to : NULL;
}

Map rebase_lost_names(Arena *arena, Engine engine, const SchemaHistory *history) {
    Lineages lineages = list_named(arena, history->items[0]);
    for (size_t step = 1; step < history->count; step++) {
        Context quiet = {.arena = arena};
        const Pairing *pairing = markers_pair(&quiet, engine, history->items[step - 1],
                                              schema_without_archives(arena, history->items[step]));
        VECTOR_EACH(lineage, lineages) {
            lineage->current = lineage->current != NULL ? follow(pairing, lineage->current) : NULL;
        }
    }
    Map lost = {.arena = arena};
    VECTOR_EACH(lineage, lineages) {
        const Object *first = lineage->first;
        const Object *last = lineage->current;
        if (last == NULL || !text_equal(first->name.name, last->name.name) ||
            !text_equal(first->name.space, last->name.space)) {
            map_put(&lost, rebase_key(arena, first), last == NULL ? "removes" : "renames");
        }
        if (last == NULL && as_lookup_row(first) != NULL) {
            map_put(&lost, rebase_row_key(arena, as_table(first->parent), as_lookup_row(first)->id),
                    "removes");
        }
    }
    return lost;
}
