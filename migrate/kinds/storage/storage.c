#include "migrate/kinds/storage/storage.h"

#include "migrate/diff/compare.h"

static const char *text_at(const Object *object, const Field *field) {
    return *(const char **)field_value(object, field);
}

bool storage_has_same_options(Pairing *pairing, const Pair *pair, const Field *field) {
    return options_differences(pairing->arena, text_at(pair->from, field), text_at(pair->to, field))
               .count == 0;
}

const Object *storage_find_index(const Object *relation, const char *name) {
    const Object *key = object_find(relation, &constraint_kind, name);
    return key != NULL && object_claim(key).lookups != 0 ? key
                                                         : object_find(relation, &index_kind, name);
}

static const Pair *find_index_pair(const Pair *relation, const char *name) {
    const Object *index = name != NULL ? storage_find_index(relation->to, name) : NULL;
    return index != NULL ? pair_new_member(relation, index->kind, name) : NULL;
}

bool storage_has_same_index(Pairing *pairing, const Pair *pair, const Field *field) {
    const Pair *index = find_index_pair(pair, text_at(pair->to, field));
    (void)pairing;
    return text_equal(text_at(pair->from, field), index != NULL && index->from != NULL
                                                      ? index->from->name.name
                                                      : text_at(pair->to, field));
}

void storage_choose_index_again(Pairing *pairing, Pair *pair, size_t offset) {
    if (!pair_is_kept(pair) || pair->is_remade || pairing->purpose == DIFF_COMPARE) {
        return;
    }
    FIELDS_EACH(field, pair->kind) {
        const Pair *index = field->offset == offset && !pair_differs_in(pair, field)
                                ? find_index_pair(pair, text_at(pair->to, field))
                                : NULL;
        if (index != NULL && (index->from == NULL || index->is_remade)) {
            Change *change = change_list(pairing, VERB_ALTER, pair, field);
            if (change != NULL) {
                change->is_incidental = true;
            }
        }
    }
}

void storage_judge(Change *change) {
    bool moves_rows = change->verb == VERB_ALTER &&
                      (change->field->offset == STORAGE_OFFSET(tablespace) ||
                       change->field->offset == STORAGE_OFFSET(method)) &&
                      storage_of(change->to)->partition_key == NULL;
    change->hazards |= moves_rows ? HAZARD_REWRITE | HAZARD_LOCK : 0;
}
