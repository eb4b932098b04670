/* PostgreSQL can alter all of a domain but its base type and collation. And it cannot hold stored
 * values against a new rule if they are inside a list, a composite type or a range. In those cases
 * a new domain takes its place, and converting the columns checks every value. */
#include "migrate/diff/rules.h"
#include "migrate/kinds/domain/domain.h"

/* What the tables hold afterwards. It is worked out once, and only if a domain gains a rule. */
static const TypeHolders *holders_of(Pairing *pairing, const Pair *pair) {
    if (pair->note == NULL) {
        TypeHolders *holders = ARENA_NEW(pairing->arena, TypeHolders);
        *holders = type_holders(pairing->new_graph);
        OBJECTS_EACH(other, pairing->pairs[KIND_ID_domain]) {
            other->note = holders;
        }
    }
    return pair->note;
}

static bool needs_validation(const Pair *check) {
    return check->to != NULL && !as_domain_check(check->to)->is_not_valid &&
           (check->from == NULL || check->is_remade || as_domain_check(check->from)->is_not_valid);
}

static bool gains_rule(const Pair *pair) {
    bool gains = as_domain(pair->to)->is_required && !as_domain(pair->from)->is_required;
    PAIRS_EACH(check, pair, &domain_check_kind) {
        gains |= needs_validation(check);
    }
    return gains;
}

static void assess(Pairing *pairing, Pair *pair) {
    if (pair_is_kept(pair) && pairing->purpose != DIFF_COMPARE && gains_rule(pair) &&
        pointer_map_get(&holders_of(pairing, pair)->nested, pair->to) != NULL) {
        pair->is_remade = true;
        pair->disturbances |= DISTURB_GONE;
    }
}

static bool has_other_checks(const Pair *pair) {
    bool differs = false;
    PAIRS_EACH(check, pair, &domain_check_kind) {
        differs |= !pair_is_kept(check) || pair_is_renamed(check) || check->differences != 0;
    }
    return differs;
}

static bool is_about(const Change *change, DomainField field) {
    return change->field == &domain_kind.fields[field];
}

static void judge_validation(Change *change) {
    change->class = CLASS_BLOCKING;
    change->hazards = HAZARD_BLOCKING_SCAN;
}

static bool judge(Pairing *pairing, Change *change) {
    const Domain *from = old_domain(change);
    const Domain *to = new_domain(change);
    (void)pairing;
    if (change->verb == VERB_CREATE && from != NULL) {
        change->is_incidental &= !has_other_checks(change->pair) && !pair_is_renamed(change->pair);
        change->class = gains_rule(change->pair) ? CLASS_BLOCKING : CLASS_SAFE;
    } else if (is_about(change, DOMAIN_FIELD_REQUIRED) && to->is_required) {
        judge_validation(change);
    }
    return !is_about(change, DOMAIN_FIELD_NOT_NULL_NAME) || (from->is_required && to->is_required);
}

static const char *describe(Arena *arena, const Change *change) {
    return is_about(change, DOMAIN_FIELD_REQUIRED) && !new_domain(change)->is_required
               ? arena_format(arena, "allow null in domain %s", change_label(arena, change->to))
               : NULL;
}

const DiffRules domain_diff = {
    PAIR_BY_MARKER, MENTIONED_AS(MENTION_TYPE), .assess = assess,
    .judge = judge, .describe = describe,       .remake_phrase = "replace domain",
};

static bool only_gets_valid(Pairing *pairing, const Pair *pair) {
    bool has_other_sql = pair_differs_in(pair, &domain_check_kind.fields[0]);
    (void)pairing;
    return !has_other_sql && !as_domain_check(pair->to)->is_not_valid;
}

static bool judge_check(Pairing *pairing, Change *change) {
    (void)pairing;
    if (needs_validation(change->pair) &&
        (change->verb == VERB_CREATE ||
         (change->verb == VERB_ALTER && change->field->effect == FIELD_REMAKES))) {
        judge_validation(change);
    }
    return true;
}

const DiffRules domain_check_diff = {
    PAIR_BY_MARKER,
    .alters_in_place = only_gets_valid,
    .judge = judge_check,
    .label = change_label_on_owner,
    .remake_phrase = "change check",
};
