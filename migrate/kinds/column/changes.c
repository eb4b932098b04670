/* What the differences between two columns mean for their values. */
#include "migrate/diff/rules.h"
#include "migrate/kinds/column/column.h"
#include "migrate/kinds/column/conversion.h"
#include "migrate/kinds/column/declared_conversion.h"
#include "migrate/kinds/column/filling.h"
#include "migrate/kinds/constraint/constraint.h"

ColumnChange column_change(const Change *change) {
    static const ColumnChange by_verb[] = {
        [VERB_CREATE] = COLUMN_ADD,         [VERB_DROP] = COLUMN_DROP,
        [VERB_RENAME] = COLUMN_RENAME,      [VERB_ARCHIVE] = COLUMN_ARCHIVE,
        [VERB_RESTORE] = COLUMN_RESTORE,    [VERB_FILL] = COLUMN_FILL,
        [VERB_TRANSLATE] = COLUMN_TRANSLATE};
    static const ColumnChange by_field[] = {[COLUMN_FIELD_TYPE] = COLUMN_TYPE,
                                            [COLUMN_FIELD_REQUIRED] = COLUMN_REQUIRE,
                                            [COLUMN_FIELD_DEFAULT] = COLUMN_DEFAULT,
                                            [COLUMN_FIELD_GENERATION] = COLUMN_GENERATION,
                                            [COLUMN_FIELD_SEQUENCE] = COLUMN_SEQUENCE,
                                            [COLUMN_FIELD_COLLATION] = COLUMN_TYPE,
                                            [COLUMN_FIELD_COMMENT] = COLUMN_COMMENT,
                                            [COLUMN_FIELD_COMPUTED_BY] = COLUMN_EXPRESSION,
                                            [COLUMN_FIELD_RESULTS] = COLUMN_RECOMPUTE,
                                            [COLUMN_FIELD_COUNTING] = COLUMN_COUNTING,
                                            [COLUMN_FIELD_NOT_NULL_NAME] = COLUMN_NOT_NULL,
                                            [COLUMN_FIELD_NOT_NULL_VALIDITY] = COLUMN_NOT_NULL,
                                            [COLUMN_FIELD_NOT_NULL_INHERITANCE] = COLUMN_NOT_NULL,
                                            [COLUMN_FIELD_STORAGE] = COLUMN_SETTING,
                                            [COLUMN_FIELD_COMPRESSION] = COLUMN_SETTING,
                                            [COLUMN_FIELD_STATISTICS] = COLUMN_SETTING,
                                            [COLUMN_FIELD_OPTIONS] = COLUMN_SETTING};
    if (change->pair->kind != &column_kind) {
        return COLUMN_NONE;
    }
    ColumnChange what = change->verb == VERB_ALTER ? by_field[change->field - column_kind.fields]
                                                   : by_verb[change->verb];
    return what == COLUMN_REQUIRE && !new_column(change)->is_required ? COLUMN_RELAX : what;
}

const ColumnNote *column_note(const Pair *pair) {
    static const ColumnNote none = {0};
    return pair->note != NULL ? pair->note : &none;
}

ColumnNote *column_own_note(Arena *arena, Pair *pair) {
    pair->note = pair->note != NULL ? pair->note : ARENA_NEW(arena, ColumnNote);
    return pair->note;
}

const char *column_conversion(const Change *change) {
    return column_change(change) == COLUMN_TYPE ? column_note(change->pair)->conversion : NULL;
}

bool column_drops_early(const Change *change) {
    return change->to != NULL || old_column(change)->generation == GENERATION_COMPUTED;
}

bool column_is_retyped(const Pairing *pairing, const Pair *pair) {
    if (!pair_is_kept(pair)) {
        return false;
    }
    return column_differs_in(pair, COLUMN_FIELD_TYPE) ||
           column_differs_in(pair, COLUMN_FIELD_COLLATION) || typed_is_replaced(pairing, pair);
}

bool column_has_declared_conversion(const Pairing *pairing, const Pair *pair) {
    return conversion_is_declared(pairing->old_graph, &as_column(pair->from)->type) ||
           conversion_is_declared(pairing->new_graph, &as_column(pair->to)->type);
}

/* Stored values cannot become computed ones: the one column goes, and another comes. */
static bool can_become(const Object *from, const Object *to) {
    return as_column(to)->generation != GENERATION_COMPUTED ||
           as_column(from)->generation == GENERATION_COMPUTED;
}

static bool can_remake(const Pair *pair) {
    return as_column(pair->to)->generation == GENERATION_COMPUTED;
}

/* SET EXPRESSION came with PostgreSQL 17. It keeps the column in its place, with all that uses it.
 * A virtual column refuses it in a table that has a check. */
static bool alters_in_place(Pairing *pairing, const Pair *pair) {
    const Column *from = as_column(pair->from);
    const Column *to = as_column(pair->to);
    return pairing->engine == ENGINE_POSTGRES && pairing->postgres >= FIRST_WITH_SET_EXPRESSION &&
           from->generation == GENERATION_COMPUTED && !from->is_virtual && !to->is_virtual;
}

static QualifiedName literal_type(const Object *object) {
    const ColumnType *type = &as_column(object)->type;
    return type->is_array            ? (QualifiedName){0}
           : type->kind == TYPE_ENUM ? type->enumeration
                                     : (QualifiedName){"pg_catalog", type_info(type->kind)->name};
}

static QualifiedName enum_of(Graph *graph, const Column *column) {
    return type_underlying_in(graph, column->type).enumeration;
}

/* Values that are converted or worked out may be any of the enum's. So may the placeholders that an
 * undo makes up for a required column that comes back. */
static bool may_get_any_value(const Pairing *pairing, const Pair *type, bool is_placeholder) {
    OBJECTS_EACH(table, pairing->pairs[KIND_ID_table]) {
        PAIRS_EACH(pair, table, &column_kind) {
            const Column *from = as_column(pair->from);
            const Column *to = as_column(pair->to);
            if (to != NULL && qualified_equal(enum_of(pairing->new_graph, to), type->to->name) &&
                (is_placeholder ? (from == NULL || from->is_archived) && to->is_required
                 : from == NULL
                     ? to->filled_with.kind == VALUE_SQL
                     : !qualified_equal(enum_of(pairing->old_graph, from), type->from->name))) {
                return true;
            }
        }
    }
    return false;
}

static void assess(Pairing *pairing, Pair *pair) {
    const Column *from = as_column(pair->from);
    const Column *to = as_column(pair->to);
    if (from == NULL) {
        remake_disturb_owner(pair, DISTURB_RESHAPED);
    }
    if (from == NULL || to == NULL) {
        return;
    }
    if (column_is_retyped(pairing, pair)) {
        bool is_carried = column_note(pair)->conversion == NULL &&
                          from->type.kind == to->type.kind && from->type.kind < TYPE_ENUM &&
                          !from->type.is_array && !to->type.is_array;
        pair->is_remade |= can_remake(pair);
        pair->disturbances |= DISTURB_RETYPED | (is_carried ? 0 : DISTURB_CONVERTED) |
                              (pair->is_remade ? DISTURB_GONE : 0);
    }
    if (from->generation != to->generation &&
        (column_has_sequence(from) || column_has_sequence(to))) {
        pair->disturbances |= DISTURB_NEW_COUNTER;
    }
    if (from->is_virtual && to->generation != GENERATION_COMPUTED) {
        pair->disturbances |= DISTURB_GONE;
    }
}

static bool calls_more_than_now(Arena *arena, const char *sql) {
    const Fragment *fragment = fragment_read(arena, FRAGMENT_EXPRESSION, sql);
    VECTOR_EACH(mention, fragment->mentions) {
        if (mention->kind == MENTION_FUNCTION && !text_equal(mention->name.name, "now")) {
            return true;
        }
    }
    return false;
}

/* Whether the rows get their values from ADD COLUMN itself. */
static bool comes_filled(const Pair *pair) {
    const ColumnNote *note = column_note(pair);
    const Column *to = as_column(pair->to);
    Value first = note->fill.kind != VALUE_NONE ? note->fill : to->default_value;
    return to->generation != GENERATION_NONE || note->has_domain_default ||
           (first.kind != VALUE_NONE && note->fill.kind != VALUE_SQL && !note->needs_placeholders);
}

/* The domain that is the column's type, or NULL. */
static const Object *domain_of(Graph *graph, const ColumnType *type) {
    const Object *declared =
        type->kind == TYPE_RAW && !type->is_array ? type_declaration(graph, type) : NULL;
    return as_domain(declared) != NULL ? declared : NULL;
}

/* Whether the type is a domain that refuses some values. `domain` may be NULL. */
static bool is_constrained(Graph *graph, const Object *domain, bool only_nulls) {
    return domain != NULL &&
           (typed_is_required(domain) ||
            (!only_nulls && object_members(domain, &domain_check_kind)->count > 0) ||
            is_constrained(graph, domain_of(graph, typed_type(domain)), only_nulls));
}

bool column_has_constrained_domain(Graph *graph, const Column *column) {
    return is_constrained(graph, domain_of(graph, &column->type), false);
}

bool column_has_required_domain(Graph *graph, const Column *column) {
    return is_constrained(graph, domain_of(graph, &column->type), true);
}

static void judge_addition(Pairing *pairing, Change *change) {
    const Column *to = new_column(change);
    ColumnNote *note = column_own_note(pairing->arena, change->pair);
    bool is_undo = pairing->purpose == DIFF_UNDO;
    note->fill = is_undo || to->generation != GENERATION_NONE ? (Value){0} : to->filled_with;
    Value first = note->fill.kind != VALUE_NONE ? note->fill : to->default_value;
    /* One default for all the rows would break the key. */
    note->needs_placeholders = is_undo && first.kind != VALUE_RANDOM_UUID &&
                               first.kind != VALUE_NONE &&
                               table_is_unique_on(pairing->arena, new_table(change), to->name);
    bool is_volatile =
        first.kind == VALUE_RANDOM_UUID ||
        (first.kind == VALUE_SQL && note->fill.kind == VALUE_NONE && !note->needs_placeholders &&
         calls_more_than_now(pairing->arena, first.text));
    const Object *domain = domain_of(pairing->new_graph, &to->type);
    note->has_domain_default =
        first.kind == VALUE_NONE && domain != NULL && typed_default(domain).kind != VALUE_NONE;
    bool rewrites = (to->generation != GENERATION_NONE && !to->is_virtual) || is_volatile ||
                    is_constrained(pairing->new_graph, domain, false);
    change->hazards = rewrites ? HAZARD_REWRITE | HAZARD_LOCK : 0;
    change->hazards |= is_undo && to->generation != GENERATION_COMPUTED ? HAZARD_NOT_RESTORED : 0;
    if (pairing->purpose != DIFF_COMPARE && !comes_filled(change->pair)) {
        note->starts_as_base = is_constrained(pairing->new_graph, domain, true);
        bool needs_values = column_has_no_nulls(to) || note->starts_as_base;
        note->is_filled = note->fill.kind == VALUE_SQL || (is_undo && needs_values);
        change->class = needs_values ? CLASS_BLOCKING : CLASS_SAFE;
    }
}

static void judge_drop(Change *change) {
    const Column *from = old_column(change);
    bool is_derived =
        from->generation == GENERATION_COMPUTED || (change->to != NULL && from->is_archived);
    change->is_incidental |= change->to != NULL;
    change->class = change->to != NULL && is_derived ? CLASS_SAFE : CLASS_LOSSY;
    change->hazards = is_derived ? 0 : HAZARD_DROPS_VALUES;
}

/* A column that only follows its type to the new one is no news, unless values may not fit. */
static void judge_declared_type(Pairing *pairing, Change *change) {
    const ColumnType *from = &old_column(change)->type;
    const ColumnType *to = &new_column(change)->type;
    const Pair *kept = from->is_array == to->is_array ? type_kept(pairing, from, to) : NULL;
    if (kept == NULL || type_is_replaced(pairing, kept)) {
        change->hazards = HAZARD_REWRITE | conversion_declared_hazards(pairing, from, to);
        change->is_incidental |= kept != NULL && (change->hazards & HAZARD_NARROWING) == 0;
    }
}

static void judge_type(Pairing *pairing, Change *change) {
    const Column *from = old_column(change);
    const Column *to = new_column(change);
    const Pair *kept =
        from->type.kind == TYPE_ENUM ? column_kept_type(pairing, change->pair) : NULL;
    bool is_declared = column_has_declared_conversion(pairing, change->pair);
    if (is_declared) {
        judge_declared_type(pairing, change);
    } else if (kept != NULL) {
        bool is_swap = from->type.is_array == to->type.is_array;
        change->is_incidental |= is_swap;
        change->hazards = HAZARD_REWRITE | (is_swap ? 0 : HAZARD_INCOMPATIBLE) |
                          (from->type.is_array && !is_swap ? HAZARD_NARROWING : 0);
        PAIRS_EACH(value, kept, &enum_value_kind) {
            change->hazards |= value->to == NULL ? HAZARD_NARROWING : 0;
        }
    } else if (!type_equal(pairing->arena, &from->type, &to->type)) {
        change->hazards = conversion_hazards(&from->type, &to->type);
    }
    if (column_conversion(change) != NULL) {
        change->hazards |= HAZARD_REWRITE | HAZARD_REPLACES;
        change->hazards |=
            column_note(change->pair)->back_conversion == NULL ? HAZARD_DROPS_VALUES : 0;
    } else if (pairing->purpose == DIFF_UNDO && from->converted_by != NULL &&
               column_has_other_conversion(pairing, change->pair)) {
        change->hazards |= HAZARD_NOT_RESTORED;
    }
    change->hazards |= (change->hazards & HAZARD_REWRITE) != 0 ? HAZARD_LOCK : 0;
    bool is_checked =
        is_declared && (change->hazards & HAZARD_REWRITE) != 0 &&
        is_constrained(pairing->new_graph, domain_of(pairing->new_graph, &to->type), false);
    change->class = (change->hazards & HAZARD_NARROWING) != 0 ? CLASS_LOSSY
                    : is_checked                              ? CLASS_BLOCKING
                                                              : CLASS_SAFE;
}

/* A valid check has shown that no row lacks a value. */
static bool is_proven(const Pair *pair) {
    return pair->from != NULL &&
           table_has_scaffold(as_table(pair->parent->from), pair->from->name.name);
}

/* For a column that stays: notes what its empty rows get, if anything. */
static void choose_fill(Pairing *pairing, Pair *pair) {
    const Column *from = as_column(pair->from);
    const Column *to = as_column(pair->to);
    if (from->is_required || to->generation == GENERATION_COMPUTED ||
        pairing->purpose == DIFF_COMPARE || is_proven(pair)) {
        return;
    }
    bool needs_value =
        column_has_no_nulls(to) || table_has_scaffold(as_table(pair->parent->to), to->name);
    bool has_marker = to->filled_with.kind != VALUE_NONE;
    Value fill = has_marker ? to->filled_with : to->default_value;
    if (needs_value && (column_has_sequence(to) || from->is_archived)) {
        fill = from->is_archived ? to->default_value : (Value){0};
    } else if (pairing->purpose != DIFF_FORWARD || fill.kind == VALUE_NONE ||
               !(needs_value || (has_marker && column_has_other_fill(pairing, pair)))) {
        return;
    }
    ColumnNote *note = column_own_note(pairing->arena, pair);
    note->fill = fill;
    note->is_filled = true;
}

static void judge_requirement(Pairing *pairing, Change *change) {
    Pair *pair = change->pair;
    if (new_column(change)->not_null.is_not_valid) {
        change->is_incidental |= pair->from == NULL;
        return;
    }
    if (pair->from != NULL) {
        choose_fill(pairing, pair);
    }
    bool has_values = column_note(pair)->is_filled || is_proven(pair) ||
                      new_column(change)->generation == GENERATION_COMPUTED;
    change->class = has_values ? CLASS_SAFE : CLASS_BLOCKING;
    change->hazards = is_proven(pair) ? 0 : HAZARD_BLOCKING_SCAN;
    change->is_incidental |= pair->from == NULL;
}

/* A column that becomes required or optional gains or loses its constraint whole. */
static bool judge_not_null(Change *change) {
    if (change->field == &column_kind.fields[COLUMN_FIELD_NOT_NULL_VALIDITY] &&
        column_has_no_nulls(new_column(change))) {
        change->class = CLASS_BLOCKING;
        change->hazards = HAZARD_BLOCKING_SCAN;
    }
    change->is_incidental |= !pair_differs_in(change->pair, change->field);
    return old_column(change)->is_required && new_column(change)->is_required;
}

static void judge_generation(Change *change) {
    const Column *from = old_column(change);
    const Column *to = new_column(change);
    change->hazards =
        column_has_sequence(to) && !column_has_sequence(from) ? HAZARD_BLOCKING_SCAN : 0;
    change->hazards |= from->is_virtual ? HAZARD_REWRITE | HAZARD_LOCK : 0;
    if (column_has_sequence(from) &&
        (!column_has_sequence(to) || from->generation == GENERATION_SERIAL ||
         to->generation == GENERATION_SERIAL)) {
        change->claim_fate = CLAIM_GIVEN_UP;
    }
}

static bool judge(Pairing *pairing, Change *change) {
    const Pair *pair = change->pair;
    const Pair *table = pair->parent;
    change->is_incidental =
        pair_is_kept(pair) && (pair->from->is_archived || pair->to->is_archived ||
                               table->from->is_archived || table->to->is_archived);
    switch (column_change(change)) {
    case COLUMN_ADD:
        judge_addition(pairing, change);
        break;
    case COLUMN_DROP:
        judge_drop(change);
        break;
    case COLUMN_RENAME:
    case COLUMN_ARCHIVE:
    case COLUMN_RESTORE:
        change->is_incidental = false;
        break;
    case COLUMN_TYPE:
        judge_type(pairing, change);
        /* One statement sets both. */
        return change->field != &column_kind.fields[COLUMN_FIELD_COLLATION] ||
               !column_differs_in(pair, COLUMN_FIELD_TYPE);
    case COLUMN_DEFAULT:
        /* A change of type sets the default too. */
        return !column_is_retyped(pairing, pair);
    case COLUMN_GENERATION:
        judge_generation(change);
        break;
    case COLUMN_FILL:
        change->class = CLASS_BLOCKING;
        change->hazards = pair->from == NULL ? HAZARD_REWRITE | HAZARD_LOCK : HAZARD_SCAN;
        change->is_incidental |= pair->from == NULL || new_column(change)->is_required;
        break;
    case COLUMN_REQUIRE:
        judge_requirement(pairing, change);
        break;
    case COLUMN_EXPRESSION:
        change->hazards = HAZARD_REWRITE | HAZARD_LOCK;
        return new_column(change)->generation == GENERATION_COMPUTED;
    case COLUMN_RECOMPUTE:
        change->class = CLASS_BLOCKING;
        change->hazards = HAZARD_REWRITE | HAZARD_LOCK;
        return new_column(change)->generation == GENERATION_COMPUTED &&
               !column_differs_in(pair, COLUMN_FIELD_COMPUTED_BY);
    case COLUMN_NOT_NULL:
        return judge_not_null(change);
    case COLUMN_COUNTING:
        return column_has_sequence(old_column(change)) && column_has_sequence(new_column(change));
    case COLUMN_SETTING:
        change->is_incidental |= !pair_differs_in(pair, change->field);
        break;
    case COLUMN_SEQUENCE:
        change->claim_fate = CLAIM_RENAMED;
        change->is_incidental |=
            old_column(change)->has_derived_sequence && new_column(change)->has_derived_sequence;
        break;
    case COLUMN_TRANSLATE:
        change->class = CLASS_BLOCKING;
        change->hazards = HAZARD_DROPS_VALUES;
        change->is_incidental = false;
        break;
    default:
        break;
    }
    return true;
}

/* The server leaves a not-null constraint its name when the table or the column gets another. An
 * archive keeps the old one. */
static bool has_not_null_name_to_follow(const Pairing *pairing, const Pair *pair) {
    const Column *from = as_column(pair->from);
    const Column *to = as_column(pair->to);
    return pairing->engine == ENGINE_POSTGRES && pairing->postgres >= FIRST_WITH_NOT_NULL_NAMES &&
           from != NULL && from->not_null.name == NULL && to->not_null.name == NULL &&
           !to->is_inherited && !from->parent->is_archived && !to->parent->is_archived &&
           (pair_is_renamed(pair) || !text_equal(from->parent->name.name, to->parent->name.name));
}

/* A change of type takes a column back to that type's storage and compression. */
static void list_lost_settings(Pairing *pairing, Pair *pair) {
    static const ColumnField lost[] = {COLUMN_FIELD_STORAGE, COLUMN_FIELD_COMPRESSION};
    for (size_t index = 0; index < COUNT_OF(lost); index++) {
        const Field *field = &column_kind.fields[lost[index]];
        if (!pair_differs_in(pair, field) && field_is_set(pairing->arena, pair->to, field)) {
            change_list(pairing, VERB_ALTER, pair, field);
        }
    }
}

/* A new column that ADD COLUMN cannot fill is added empty, then filled, and only then required. */
static void add_consequences(Pairing *pairing, Pair *pair) {
    const Column *to = as_column(pair->to);
    if (to == NULL || pair->is_remade || pairing->purpose == DIFF_COMPARE) {
        return;
    }
    if (pair->from != NULL) {
        choose_fill(pairing, pair);
    }
    if (has_not_null_name_to_follow(pairing, pair)) {
        change_list(pairing, VERB_ALTER, pair, &column_kind.fields[COLUMN_FIELD_NOT_NULL_NAME]);
    }
    if ((pair->disturbances & DISTURB_RETYPED) != 0) {
        list_lost_settings(pairing, pair);
    }
    if (column_note(pair)->is_filled) {
        change_list(pairing, VERB_FILL, pair, NULL);
    }
    if (pair->from == NULL && to->is_required && !comes_filled(pair)) {
        change_list(pairing, VERB_ALTER, pair, &column_kind.fields[COLUMN_FIELD_REQUIRED]);
    }
}

static const char *describe_type(Arena *arena, const Change *change) {
    const char *label = change_label(arena, change->to);
    const char *from = type_display(arena, &old_column(change)->type);
    const char *to = type_display(arena, &new_column(change)->type);
    if (!text_equal(from, to)) {
        return arena_format(arena, "change type of %s from %s to %s", label, from, to);
    }
    if (!column_differs_in(change->pair, COLUMN_FIELD_TYPE)) {
        return NULL;
    }
    const ColumnType *type = &new_column(change)->type;
    return type->kind == TYPE_ENUM
               ? arena_format(arena, "convert %s to the new values of %s", label,
                              qualified_display(arena, type->enumeration))
               : arena_format(arena, "convert %s to the new %s", label, type->sql);
}

static const char *describe(Arena *arena, const Change *change) {
    switch (column_change(change)) {
    case COLUMN_TYPE:
        return describe_type(arena, change);
    case COLUMN_RELAX:
        return arena_format(arena, "allow null in %s", change_label(arena, change->to));
    case COLUMN_SEQUENCE:
        return arena_format(arena, "rename sequence %s to %s", old_column(change)->sequence,
                            new_column(change)->sequence);
    default:
        return NULL;
    }
}

const DiffRules column_diff = {
    PAIR_BY_MARKER,
    MENTIONED_AS(MENTION_COLUMN),
    .revives_markers = true,
    .can_become = can_become,
    .literal_type = literal_type,
    .may_get_any_value = may_get_any_value,
    .alters_in_place = alters_in_place,
    .prepare = column_find_conversions,
    .assess = assess,
    .can_remake = can_remake,
    .judge = judge,
    .add_consequences = add_consequences,
    .describe = describe,
    .remake_phrase = "change computed column",
};
