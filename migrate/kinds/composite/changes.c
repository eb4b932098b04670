/* PostgreSQL can rename an attribute, drop one, and add one at the end. It can give one another
 * type only while no value of the composite type is stored. For anything else a new type takes its
 * place, and the columns are converted attribute by attribute. */
#include "migrate/diff/rules.h"
#include "migrate/kinds/composite/composite.h"

#include "migrate/sql/words.h"

/* How the old schema uses its composite types. It is worked out once, and only when it matters. */
typedef struct {
    TypeHolders holders;
    PointerMap used; /* each type that more than routines use */
    Map read;        /* the names of the attributes that views, routines and policies may read */
} Usage;

static void note_uses(Graph *graph, const Object *user, Usage *usage) {
    const Edges *edges = graph_edges(graph, user);
    VECTOR_EACH(edge, *edges) {
        pointer_map_put(&usage->used, edge->target, user);
    }
}

/* SQL reads an attribute as (value).name, or as a column of what a function returns. A name too
 * many only has the type replaced without need. */
static void note_names(Arena *arena, const char *sql, bool takes_all, Usage *usage) {
    for (SqlTokens rest = words_of(arena, sql); rest.count > 0;) {
        const char *name =
            takes_all || words_take(&rest, ") .") ? words_take_name(arena, &rest) : NULL;
        if (name != NULL) {
            map_add(&usage->read, name);
        } else {
            words_take(&rest, "?");
        }
    }
}

static void note_sql(Graph *graph, const Object *object, Usage *usage) {
    const Edges *edges = graph_edges(graph, object);
    bool takes_all = false;
    VECTOR_EACH(edge, *edges) {
        takes_all |= (object_claim(edge->target).lookups & LOOKUP_ROUTINE) != 0 ||
                     as_composite(edge->target) != NULL;
    }
    FIELDS_EACH(field, object->kind) {
        const char *sql =
            field->codec == &codec_sql ? *(const char **)field_value(object, field) : NULL;
        if (sql != NULL) {
            note_names(graph_arena(graph), sql, takes_all, usage);
        }
    }
}

static const Usage *usage_of(Pairing *pairing, const Pair *pair) {
    if (pair->note != NULL) {
        return pair->note;
    }
    Graph *graph = pairing->old_graph;
    Usage *usage = ARENA_NEW(pairing->arena, Usage);
    *usage = (Usage){type_holders(graph), {.arena = pairing->arena}, {.arena = pairing->arena}};
    SCHEMA_EACH(object, pairing->from) {
        if (!object->kind->is_attached && (object_claim(object).lookups & LOOKUP_ROUTINE) == 0) {
            note_uses(graph, object, usage);
        }
        note_sql(graph, object, usage);
        MEMBERS_EACH(member, object) {
            note_uses(graph, member, usage);
        }
    }
    OBJECTS_EACH(other, pairing->pairs[KIND_ID_composite]) {
        other->note = usage;
    }
    return usage;
}

/* Whether the kept attributes are in their old order, and, with `comes_first`, before the new. */
static bool keeps_order(const Pair *pair, bool comes_first) {
    int last = 0;
    bool has_new = false;
    OBJECTS_EACH(wanted, as_composite(pair->to)->attributes) {
        const Attribute *old =
            as_attribute(pair_new_member(pair, &attribute_kind, wanted->name)->from);
        if (old != NULL && (old->position < last || (has_new && comes_first))) {
            return false;
        }
        last = old != NULL ? old->position : last;
        has_new |= old == NULL;
    }
    return true;
}

/* Drift is told attribute by attribute, so there only their order counts here. */
bool composite_has_same_attributes(Pairing *pairing, const Pair *pair, const Field *field) {
    bool is_same = keeps_order(pair, false);
    (void)field;
    PAIRS_EACH(attribute, pairing->purpose != DIFF_COMPARE ? pair : NULL, &attribute_kind) {
        is_same &= pair_is_kept(attribute) && !attribute_is_retyped(attribute);
    }
    return is_same;
}

/* A default or a view may hold a constant of the type, which the server would misread once an
 * attribute has another type. SQL that reads an attribute keeps it from changing. */
static bool alters_in_place(Pairing *pairing, const Pair *pair) {
    if (pairing->purpose == DIFF_COMPARE || !keeps_order(pair, true)) {
        return false;
    }
    PAIRS_EACH(attribute, pair, &attribute_kind) {
        if (pair_is_kept(attribute) && typed_is_replaced(pairing, attribute)) {
            return false;
        }
        if (attribute->from == NULL ||
            (attribute->to != NULL && !attribute_is_retyped(attribute))) {
            continue;
        }
        const Usage *usage = usage_of(pairing, pair);
        if (map_get(&usage->read, attribute->from->name.name) != NULL ||
            (attribute->to != NULL && pointer_map_get(&usage->used, pair->from) != NULL)) {
            return false;
        }
    }
    return true;
}

/* The attributes' own changes say what happens. */
static bool judge(Pairing *pairing, Change *change) {
    (void)pairing;
    if (change->verb == VERB_ALTER && change->field->effect == FIELD_REMAKES) {
        change->is_incidental = true;
    }
    return true;
}

const DiffRules composite_diff = {
    PAIR_BY_MARKER,
    MENTIONED_AS(MENTION_TYPE),
    .alters_in_place = alters_in_place,
    .lists_members_when_remade = true,
    .judge = judge,
    .remake_phrase = "replace type",
};

static bool judge_attribute(Pairing *pairing, Change *change) {
    if (change->verb == VERB_DROP && pairing->purpose != DIFF_COMPARE &&
        pointer_map_get(&usage_of(pairing, change->pair->parent)->holders.all,
                        change->from->parent) != NULL) {
        change->class = CLASS_LOSSY;
    }
    return true;
}

static const char *loss_hint(Arena *arena, const Change *change) {
    const Usage *usage = change->pair->parent->note;
    const Object *column = pointer_map_get(&usage->holders.all, change->from->parent);
    return arena_format(arena,
                        "%s holds this type. If the attribute has a new name, mark that with "
                        "`renamed from %s`.\nTo drop it with its values, pass --allow-destructive.",
                        change_label(arena, column), change->from->name.name);
}

const DiffRules attribute_diff = {PAIR_BY_MARKER, .judge = judge_attribute, .loss_hint = loss_hint};
