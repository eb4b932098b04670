/* PostgreSQL can add a value to an enum and rename one. For anything else a new type takes its
 * place. SQLite has no such types, and a value there is only text. */
#include "base/text.h"
#include "migrate/diff/compare.h"
#include "migrate/kinds/enum/enum.h"

#include <string.h>

static bool has_types(const Pairing *pairing) {
    return pairing->engine == ENGINE_POSTGRES;
}

static bool may_hold_value(const Pairing *pairing, const Object *object, const Pair *type,
                           const char *value) {
    FIELDS_EACH(field, object->kind) {
        if (field->codec->may_hold != NULL &&
            field->codec->may_hold(pairing->arena, object, field, type->to, value)) {
            return true;
        }
    }
    return false;
}

static bool schema_may_hold(const Pairing *pairing, const Pair *type, const char *value) {
    SCHEMA_EACH(object, pairing->to) {
        if (may_hold_value(pairing, object, type, value)) {
            return true;
        }
        MEMBERS_EACH(member, object) {
            if (may_hold_value(pairing, member, type, value)) {
                return true;
            }
        }
    }
    return false;
}

static bool may_get_any_value(const Pairing *pairing, const Pair *type, bool is_undo) {
    KINDS_EACH(kind) {
        if (diff_rules(kind)->may_get_any_value != NULL &&
            diff_rules(kind)->may_get_any_value(pairing, type, is_undo)) {
            return true;
        }
    }
    return false;
}

bool enum_uses_added_value(const Pairing *pairing, const Pair *pair) {
    PAIRS_EACH(value, pair, &enum_value_kind) {
        if (value->from == NULL && (schema_may_hold(pairing, pair, value->to->name.name) ||
                                    may_get_any_value(pairing, pair, false))) {
            return true;
        }
    }
    return false;
}

/* Whether the old values, renamed, are all still there and in the same order. */
static bool only_grows(Arena *arena, const Pair *pair) {
    PointerMap successors = {.arena = arena};
    PAIRS_EACH(value, pair, &enum_value_kind) {
        if (value->from != NULL) {
            pointer_map_put(&successors, value->from, value->to);
        }
    }
    const ObjectList *wanted = object_members(pair->to, &enum_value_kind);
    size_t place = 0;
    OBJECTS_EACH(old, *object_members(pair->from, &enum_value_kind)) {
        const Object *successor = pointer_map_get(&successors, old);
        while (place < wanted->count && wanted->items[place] != successor) {
            place++;
        }
        if (place == wanted->count) {
            return false;
        }
    }
    return true;
}

bool enum_keeps_values(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)field;
    if (!only_grows(pairing->arena, pair)) {
        return false;
    }
    bool grows = as_enumeration(pair->to)->values.count > as_enumeration(pair->from)->values.count;
    return !grows || pairing->purpose == DIFF_COMPARE || !has_types(pairing) ||
           !(enum_uses_added_value(pairing, pair) ||
             (pairing->purpose == DIFF_UNDO && may_get_any_value(pairing, pair, true)));
}

Enumeration *enum_with_added_values(Arena *arena, const Pair *pair) {
    const Enumeration *from = as_enumeration(pair->from);
    Enumeration *grown = object_copy(arena, pair->from);
    size_t place = 0;
    OBJECTS_EACH(value, as_enumeration(pair->to)->values) {
        const Object *old = pair_new_member(pair, &enum_value_kind, value->name)->from;
        if (old != NULL) {
            for (place = 1; !text_equal(grown->values.items[place - 1]->name, old->name.name);) {
                place++;
            }
        } else if (enumeration_value(from, value->name) == NULL) {
            EnumValue *added = object_add(arena, &grown->object, &enum_value_kind, value->name);
            for (size_t index = grown->values.count - 1; index > place; index--) {
                grown->values.items[index] = grown->values.items[index - 1];
            }
            grown->values.items[place++] = added;
        }
    }
    return grown->values.count > from->values.count ? grown : NULL;
}

static void assess(Pairing *pairing, Pair *pair) {
    if (pair->to != NULL && !has_types(pairing)) {
        pair->disturbances &= ~(unsigned)DISTURB_GONE;
    }
    PAIRS_EACH(value, pair, &enum_value_kind) {
        pair->disturbances |= pair_is_renamed(value) ? DISTURB_RELABELLED : 0;
    }
}

static bool judge(Pairing *pairing, Change *change) {
    if (change->verb == VERB_DROP && change->to == NULL && has_types(pairing)) {
        change->class = CLASS_LOSSY;
    }
    return true;
}

const DiffRules enum_diff = {
    PAIR_BY_MARKER,   MENTIONED_AS(MENTION_TYPE),
    .assess = assess, .lists_members_when_remade = true,
    .judge = judge,   .remake_phrase = "change the values of enum",
};

/* Of a literal whose type is not known, only the server can say whether it follows a rename. So SQL
 * that has one is taken to differ. */
static const char *translate_value(const Pairing *pairing, const Pair *scope,
                                   const Mention *literal) {
    const char *text = literal->name.name;
    QualifiedName type = literal->cast;
    bool is_typed = translate_column_type(scope, literal->column, &type);
    const Pair *known = pairing_old(pairing, &enumeration_kind, type);
    if (!has_types(pairing)) {
        return text;
    }
    if (known != NULL) {
        const char *value = pair_member_name(known, &enum_value_kind, text);
        return value != NULL ? value : TRANSLATED_GONE;
    }
    OBJECTS_EACH(pair, pairing->pairs[KIND_ID_enumeration]) {
        PAIRS_EACH(value, pair, &enum_value_kind) {
            if (!is_typed && value->from != NULL && (value->to == NULL || pair_is_renamed(value)) &&
                (text_equal(value->from->name.name, text) || text[0] == '{')) {
                return TRANSLATED_GONE;
            }
        }
    }
    return text;
}

static bool judge_value(Pairing *pairing, Change *change) {
    if (change->verb == VERB_DROP) {
        change->class = has_types(pairing) ? CLASS_LOSSY : CLASS_SAFE;
        change->hazards = HAZARD_NARROWING;
    }
    return true;
}

const DiffRules enum_value_diff = {
    PAIR_BY_MARKER,
    MENTIONED_AS(MENTION_LITERAL),
    .translate_literal = translate_value,
    .judge = judge_value,
};
