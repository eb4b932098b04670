#include "migrate/online/kept.h"

#include "migrate/diff/rules.h"
#include "migrate/online/blockers.h"

bool kept_is_leaving(const Pair *pair) {
    return pair != NULL && pair->from != NULL && !pair->is_taken_over &&
           (pair->to == NULL || (pair->to->is_archived && !pair->from->is_archived));
}

static QualifiedName claimed_name(const Object *object) {
    return (QualifiedName){object_top(object)->name.space, object_claim(object).name};
}

static void note_claim(Keeper *keeper, const Object *object) {
    const Claim claim = object_claim(object);
    if (claim.name != NULL && claim.lookups != 0) {
        name_map_put(&keeper->claims[claim.lookups == LOOKUP_ROUTINE], claimed_name(object),
                     object);
    }
}

/* A routine counts as taken by any of its name, because a call could come to mean the old one. */
bool kept_is_claimed(const Keeper *keeper, const Object *old) {
    const Claim claim = object_claim(old);
    return claim.name != NULL && claim.lookups != 0 &&
           name_map_get(&keeper->claims[claim.lookups == LOOKUP_ROUTINE], claimed_name(old)) !=
               NULL;
}

static bool is_safe(Keeper *keeper, const Object *used) {
    const Object *top = object_top(used);
    const Pair *owner = pairing_of(keeper->pairing, top);
    if (kept_is_leaving(owner)) {
        return kept_obstacle(keeper, top) == NULL && !kept_is_claimed(keeper, top);
    }
    const Pair *pair = pairing_of(keeper->pairing, used);
    if (owner != NULL && (owner->disturbances & ~(unsigned)DISTURB_RESHAPED) != 0) {
        return false;
    }
    if (kept_is_leaving(pair)) {
        return owner != NULL && used->kind == &column_kind && kept_obstacle(keeper, used) == NULL &&
               object_find(owner->to, &column_kind, used->name.name) == NULL;
    }
    return pair == NULL || pair == owner || pair->disturbances == 0;
}

bool kept_uses_are_safe(Keeper *keeper, const Object *old, const Field *field) {
    Edges edges = *graph_edges(keeper->pairing->old_graph, old);
    FIELD_UNSHARE(keeper->arena, edges);
    VECTOR_EACH(edge, edges) {
        if ((field == NULL || edge->field == field) && !is_safe(keeper, edge->target)) {
            return false;
        }
    }
    return true;
}

static const char *find_obstacle(Keeper *keeper, const Object *old) {
    const Pair *pair = pairing_of(keeper->pairing, old);
    if (old->kind == &table_kind) {
        return kept_table_obstacle(keeper, pair);
    }
    if (old->kind == &column_kind) {
        return kept_column_obstacle(keeper, pair);
    }
    bool has_safe_uses = kept_uses_are_safe(keeper, old, NULL);
    MEMBERS_EACH(member, old) {
        has_safe_uses = has_safe_uses && !kept_is_claimed(keeper, member) &&
                        kept_uses_are_safe(keeper, member, NULL);
    }
    return kept_is_claimed(keeper, old) ? "something new takes its name"
           : has_safe_uses              ? NULL
                                        : "the edit changes something that it uses";
}

/* Objects that use each other in a circle do not stand in each other's way. */
const char *kept_obstacle(Keeper *keeper, const Object *old) {
    const char *verdict = pointer_map_get(&keeper->verdicts, old);
    if (verdict == NULL) {
        pointer_map_put(&keeper->verdicts, old, "");
        verdict = find_obstacle(keeper, old);
        pointer_map_put(&keeper->verdicts, old, verdict != NULL ? verdict : "");
    }
    return verdict != NULL && *verdict != '\0' ? verdict : NULL;
}

void kept_add_used(Keeper *keeper, const Object *old) {
    Edges edges = *graph_edges(keeper->pairing->old_graph, old);
    FIELD_UNSHARE(keeper->arena, edges);
    VECTOR_EACH(edge, edges) {
        kept_add(keeper, object_top(edge->target));
    }
}

void kept_add(Keeper *keeper, const Object *old) {
    if (old->kind == &table_kind || old->kind == &namespace_kind ||
        schema_list(keeper->schema, old->kind) == NULL ||
        pointer_map_get(&keeper->kept, old) != NULL ||
        !kept_is_leaving(pairing_of(keeper->pairing, old)) || kept_obstacle(keeper, old) != NULL) {
        return;
    }
    pointer_map_put(&keeper->kept, old, old);
    schema_adopt(keeper->arena, keeper->schema, (Object *)old);
    kept_add_used(keeper, old);
    MEMBERS_EACH(member, old) {
        kept_add_used(keeper, member);
    }
}

/* Whatever has a name may be called by the old application or by a fill. An old index that serves
 * for a while may need more, such as an operator class. */
static void add_objects(Keeper *keeper) {
    OBJECTS_EACH(change, keeper->edit->changes) {
        if (change->verb != VERB_DROP || change->to != NULL) {
            continue;
        }
        if (change->pair->parent != NULL) {
            kept_add_used(keeper, change->from);
        } else if (change->pair->kind == &extension_kind ||
                   (object_claim(change->from).lookups != 0 && !change->from->is_generated)) {
            kept_add(keeper, change->from);
        }
    }
}

/* A counter that takes a sequence's place gets its position in the statement that drops it. */
static void note_handovers(Keeper *keeper) {
    OBJECTS_EACH(change, keeper->edit->changes) {
        if (column_change(change) != COLUMN_GENERATION) {
            continue;
        }
        const Edges *edges = graph_edges(keeper->pairing->old_graph, change->from);
        VECTOR_EACH(edge, *edges) {
            if (edge->target->kind == &sequence_kind) {
                pointer_map_put(&keeper->verdicts, edge->target, "a counter takes its place");
            }
        }
    }
}

static void apply_replacements(Keeper *keeper) {
    KINDS_EACH(kind) {
        ObjectList *list = schema_list(keeper->schema, kind);
        size_t count = 0;
        for (size_t index = 0; list != NULL && index < list->count; index++) {
            Object *object = list->items[index];
            Object *other = pointer_map_get(&keeper->replaced, object);
            if (other != object) {
                list->items[count++] = other != NULL ? other : object;
            }
        }
        if (list != NULL) {
            list->count = count;
        }
    }
    schema_sort(keeper->schema);
}

static void point_members_at(const Keeper *keeper, Pair *owner) {
    PAIRS_EACH(column, owner, &column_kind) {
        const Object *kept =
            column->from != NULL ? pointer_map_get(&keeper->kept, column->from) : NULL;
        const Object *own = kept != NULL ? kept : column->to;
        column->to = own != NULL ? object_find(owner->to, &column_kind, own->name.name) : NULL;
    }
}

/* The edit's own pairs, in which what is kept stays. */
static Pairing *pair_up_to_drops(const Keeper *keeper) {
    Pairing *pairing = pairing_invert(pairing_invert(keeper->pairing));
    pairing_set_schema(pairing, keeper->schema);
    KINDS_EACH(kind) {
        OBJECTS_EACH(pair, pairing->pairs[kind->id]) {
            const Object *kept =
                pair->from != NULL ? pointer_map_get(&keeper->kept, pair->from) : NULL;
            const Object *other =
                pair->to != NULL ? pointer_map_get(&keeper->replaced, pair->to) : NULL;
            if (kept == NULL && other == NULL) {
                continue;
            }
            pair_open(pair);
            pairing_set_new(pairing, pair, kept != NULL ? kept : other);
            point_members_at(keeper, pair);
            pairing_complete_members(pairing, pair);
        }
    }
    return pairing;
}

static void pair_archives(const Keeper *keeper, Pairing *pairing, const Pair *table) {
    const Object *kept = table->from != NULL ? pointer_map_get(&keeper->kept, table->from) : NULL;
    const Object *held = kept != NULL ? kept : pointer_map_get(&keeper->tables, table);
    if (held == NULL || table->to == NULL) {
        return;
    }
    Pair *pair = pairing_add(pairing, held, table->to);
    PAIRS_EACH(column, kept == NULL ? table : NULL, &column_kind) {
        const Object *own =
            pair_is_kept(column) ? pointer_map_get(&keeper->kept, column->from) : NULL;
        if (own != NULL) {
            pairing_add_member(pairing, pair, own, column->to);
        }
    }
}

static Pairing *pair_drops(const Keeper *keeper) {
    const Pairing *whole = keeper->pairing;
    Pairing *pairing = pairing_new(keeper->arena, whole->engine, keeper->schema, whole->to);
    pairing->postgres = whole->postgres;
    OBJECTS_EACH(table, whole->pairs[KIND_ID_table]) {
        pair_archives(keeper, pairing, table);
    }
    pairing_complete_by_name(pairing);
    return pairing;
}

/* An archive loses nothing by being made early, but the old application does. */
static void report_early_drops(Keeper *keeper) {
    const Planner *planner = keeper->edit->planner;
    OBJECTS_EACH(change, keeper->edit->changes) {
        bool is_drop = change->verb == VERB_DROP && change->to == NULL;
        bool is_missed =
            planner->options->expand
                ? change->verb == VERB_ARCHIVE || (is_drop && (change->class == CLASS_LOSSY ||
                                                               change->pair->kind == &view_kind))
                : is_drop && (change->hazards & HAZARD_DROPS_VALUES) != 0;
        if (is_missed && !change->from->is_archived && !change->is_incidental &&
            pointer_map_get(&keeper->kept, change->from) == NULL &&
            (change->pair->parent == NULL || change->pair->kind == &column_kind) &&
            kept_obstacle(keeper, change->from) != NULL) {
            blockers_report_early_drop(planner, change, kept_obstacle(keeper, change->from));
        }
    }
}

KeptPairings kept_split(OnlineEdit *edit) {
    Arena *arena = edit->arena;
    const PointerMap empty = {.arena = arena};
    Keeper keeper = {arena,
                     edit,
                     edit->pairing,
                     schema_copy(arena, edit->pairing->to),
                     {name_map(arena), name_map(arena)},
                     empty,
                     empty,
                     empty,
                     empty};
    SCHEMA_EACH(object, keeper.schema) {
        note_claim(&keeper, object);
        MEMBERS_EACH(member, object) {
            note_claim(&keeper, member);
        }
    }
    note_handovers(&keeper);
    kept_add_tables(&keeper);
    add_objects(&keeper);
    kept_add_rules(&keeper);
    if (!edit->is_undo) {
        report_early_drops(&keeper);
    }
    const PlanHooks *hooks = edit->is_undo ? NULL : edit->planner->hooks;
    apply_replacements(&keeper);
    Schema *amended = hooks != NULL ? hooks->amend_kept(edit->planner, keeper.schema) : NULL;
    if (keeper.kept.used == 0 && amended == NULL) {
        return (KeptPairings){0};
    }
    Pairing *first = pair_up_to_drops(&keeper);
    if (amended != NULL) {
        keeper.schema = amended;
        first = pairing_retarget(first, amended);
    }
    return (KeptPairings){first, pair_drops(&keeper)};
}
