/* Which object of the old SQL files is which of the new ones, and whether they differ. */
#include "base/text.h"
#include "migrate/diff/compare.h"
#include "migrate/statements/rules.h"

static const Pair *owner_pair(const Pairing *pairing, const Object *old) {
    return old->kind->is_attached
               ? pairing_of(pairing, graph_find(pairing->old_graph, LOOKUP_TYPE, old->name))
               : NULL;
}

const Pair *statement_owner_pair(const Pairing *pairing, const Pair *pair) {
    return pair->from != NULL ? owner_pair(pairing, pair->from) : NULL;
}

/* The header of an old object, with the names that its table and its types have afterwards. */
static Object translated(const Pairing *pairing, const Object *old) {
    Object header = *old;
    if (old->kind->statement != NULL && old->kind->statement->translate != NULL) {
        old->kind->statement->translate(pairing, &header);
        return header;
    }
    const Pair *owner = owner_pair(pairing, old);
    header.name = owner != NULL && owner->to != NULL ? owner->to->name : old->name;
    header.signature = signature_translate(pairing, old->signature);
    return header;
}

typedef struct {
    Pairing *pairing;
    const Kind *kind;
    ObjectList going, coming; /* with no object of their identity on the other side */
} Leftovers;

static bool is_free(const Leftovers *leftovers, const Object *old, const Object *wanted) {
    const Pairing *pairing = leftovers->pairing;
    return pairing_of(pairing, old) == NULL &&
           pairing_new_named(pairing, leftovers->kind, object_identity(pairing->arena, wanted)) ==
               NULL;
}

/* What a rename leaves as it is. */
static const char *setting_of(Arena *arena, const Object *header) {
    return arena_format(arena, "%s\n%s\n%s", address_of(header).keyword,
                        header->kind->is_attached ? qualified_quote(arena, header->name) : "",
                        header->signature != NULL ? header->signature : "");
}

static const char *old_setting_of(const Pairing *pairing, const Object *old) {
    const Object header = translated(pairing, old);
    Object *copy = object_copy(pairing->arena, old);
    *copy = header;
    return setting_of(pairing->arena, copy);
}

static bool is_named_by(const Object *object, const Object *marked) {
    const Origin origin = marked->origin;
    return object->kind->is_attached
               ? text_equal(object->label, origin.name)
               : qualified_equal(
                     object->name,
                     (QualifiedName){origin.space != NULL ? origin.space : marked->name.space,
                                     origin.name});
}

/* On the way back, it is the old side that has the markers. */
static void pair_by_markers(const Leftovers *leftovers) {
    Pairing *pairing = leftovers->pairing;
    bool is_undo = pairing->purpose == DIFF_UNDO;
    const ObjectList *marked_side = is_undo ? &leftovers->going : &leftovers->coming;
    const ObjectList *other_side = is_undo ? &leftovers->coming : &leftovers->going;
    OBJECTS_EACH(marked, *marked_side) {
        for (size_t index = 0; marked->origin.name != NULL && index < other_side->count; index++) {
            const Object *other = other_side->items[index];
            const Object *old = is_undo ? marked : other;
            const Object *wanted = is_undo ? other : marked;
            if (is_named_by(other, marked) && is_free(leftovers, old, wanted) &&
                text_equal(old_setting_of(pairing, old), setting_of(pairing->arena, wanted))) {
                pairing_add(pairing, old, wanted);
            }
        }
    }
}

static const char *content_of(Arena *arena, const Object *object, const char *setting) {
    JsonWriter json = json_writer(arena, JSON_COMPACT);
    Object *bare = object_copy(arena, object);
    bare->comment = NULL;
    json_begin_object(&json, NULL);
    json_put_string(&json, "setting", setting);
    fields_write(&json, bare);
    json_end_object(&json);
    return json_finish(&json);
}

/* Of several that say the same, nobody knows which became which. */
static void pair_by_content(const Leftovers *leftovers) {
    static const Object several = {0};
    Pairing *pairing = leftovers->pairing;
    Arena *arena = pairing->arena;
    Map going = {.arena = arena};
    Map coming = {.arena = arena};
    Strings contents = {0};
    OBJECTS_EACH(old, leftovers->going) {
        const char *content = content_of(arena, old, old_setting_of(pairing, old));
        map_put(&going, content, map_get(&going, content) == NULL ? old : &several);
        VECTOR_PUSH(arena, contents, content);
    }
    OBJECTS_EACH(wanted, leftovers->coming) {
        const char *content = content_of(arena, wanted, setting_of(arena, wanted));
        map_put(&coming, content, map_get(&coming, content) == NULL ? wanted : &several);
    }
    VECTOR_EACH(content, contents) {
        const Object *old = map_get(&going, *content);
        const Object *wanted = map_get(&coming, *content);
        if (old != &several && wanted != NULL && wanted != &several &&
            is_free(leftovers, old, wanted)) {
            pairing_add(pairing, old, wanted);
        }
    }
}

static void pair_renamed(Leftovers *leftovers) {
    Pairing *pairing = leftovers->pairing;
    const Kind *kind = leftovers->kind;
    OBJECTS_EACH(wanted, *schema_list(pairing->to, kind)) {
        QualifiedName identity = object_identity(pairing->arena, wanted);
        if (!wanted->is_generated &&
            graph_find_identity(pairing->old_graph, kind, identity) == NULL &&
            pairing_new_named(pairing, kind, identity) == NULL) {
            VECTOR_PUSH(pairing->arena, leftovers->coming, wanted);
        }
    }
    if (leftovers->coming.count > 0) {
        pair_by_markers(leftovers);
        pair_by_content(leftovers);
    }
}

/* The rest keep their identities, and the differ pairs those itself. */
void statement_pair(Pairing *pairing, const Kind *kind) {
    Leftovers leftovers = {.pairing = pairing, .kind = kind};
    if (pairing->purpose == DIFF_COMPARE) {
        return;
    }
    OBJECTS_EACH(old, *schema_list(pairing->from, kind)) {
        if (old->is_generated) {
            continue;
        }
        const Object header = translated(pairing, old);
        QualifiedName identity = object_identity(pairing->arena, &header);
        const Object *wanted = graph_find_identity(pairing->new_graph, kind, identity);
        if (wanted == NULL) {
            VECTOR_PUSH(pairing->arena, leftovers.going, old);
        } else if (!qualified_equal(identity, object_identity(pairing->arena, old)) &&
                   is_free(&leftovers, old, wanted)) {
            pairing_add(pairing, old, wanted);
        }
    }
    if (kind->statement != NULL && kind->statement->can_be_renamed && leftovers.going.count > 0) {
        pair_renamed(&leftovers);
    }
    /* Another table may have taken the name of its own, and have a trigger of the same name. */
    OBJECTS_EACH(old, leftovers.going) {
        if (pairing_of(pairing, old) == NULL) {
            pairing_add(pairing, old, NULL);
        }
    }
}

bool statement_judge(Pairing *pairing, Change *change) {
    const Pair *owner = statement_owner_pair(pairing, change->pair);
    if (change->verb == VERB_DROP && owner != NULL && !change->from->is_generated &&
        (owner->to == NULL || owner->to->is_archived)) {
        change->is_incidental = true;
    }
    if (change->verb == VERB_ALTER && change->field->phrase == NULL) {
        FIELDS_EACH(field, change->pair->kind) {
            if (field->phrase == NULL && pair_differs_in(change->pair, field)) {
                return field == change->field;
            }
        }
    }
    return change->verb != VERB_RENAME || !change->from->kind->is_attached ||
           !text_equal(change->from->label, change->to->label);
}

const char *statement_label(Arena *arena, const Object *object) {
    const char *name = qualified_display(arena, object->name);
    if (object->kind->is_attached) {
        return object->label != NULL ? arena_format(arena, "%s on %s", object->label, name) : name;
    }
    return object->is_generated
               ? name
               : address_spell_name(&(Speller){.arena = arena}, address_of(object));
}

static const char *text_in(const Object *object, const Field *field) {
    return *(const char **)field_value(object, field);
}

bool same_tokens(Pairing *pairing, const Pair *pair, const Field *field) {
    return fragment_equal(pairing->arena, text_in(pair->from, field), text_in(pair->to, field));
}

/* In a subquery, a column of the same name may be another table's. */
bool same_condition(Pairing *pairing, const Pair *pair, const Field *field) {
    const char *old = text_in(pair->from, field);
    if (pair->from->is_generated || pair->to->is_generated) {
        return text_equal(old, text_in(pair->to, field));
    }
    bool has_scope = old != NULL && !pairing->has_no_renames && !words_mention(old, "select");
    return compare_sql(pairing, has_scope ? owner_pair(pairing, pair->from) : NULL,
                       FRAGMENT_EXPRESSION, old, text_in(pair->to, field));
}

bool same_columns(Pairing *pairing, const Pair *pair, const Field *field) {
    const Strings *old = field_value(pair->from, field);
    return compare_member_names(old->count > 0 ? owner_pair(pairing, pair->from) : NULL, old,
                                field_value(pair->to, field));
}

bool same_types(Pairing *pairing, const Pair *pair, const Field *field) {
    return text_equal(signature_translate(pairing, text_in(pair->from, field)),
                      text_in(pair->to, field));
}

bool same_routine(Pairing *pairing, const Pair *pair, const Field *field) {
    const QualifiedName *old = field_value(pair->from, field);
    return qualified_equal(translate_name(pairing, MENTION_FUNCTION, *old),
                           *(const QualifiedName *)field_value(pair->to, field));
}
