/* Which `filled with`, `converted by` and `converted back by` act in an edit, and on which columns.
 *
 * A marker acts once, in the edit that adds or changes it. Otherwise ``converted by `price * 100`
 * `` would multiply the prices again whenever the column next changes its type. */
#include "migrate/diff/compare.h"
#include "migrate/kinds/column/column.h"
#include "migrate/kinds/constraint/constraint.h"

/* A marker that was only brought up to date with the edit's renames is still the old one. This may
 * be asked before the differ has run, so nothing of the translation is kept. */
static bool is_same_sql(const Pairing *pairing, const Pair *column, const char *from,
                        const char *to) {
    Pairing trial = *pairing;
    trial.has_no_renames = false;
    trial.translations = (PointerMap){.arena = pairing->arena};
    return fragment_equal(pairing->arena, from, to) ||
           compare_sql(&trial, column->parent, FRAGMENT_EXPRESSION, from, to);
}

bool column_has_other_conversion(Pairing *pairing, const Pair *pair) {
    return !is_same_sql(pairing, pair, as_column(pair->from)->converted_by,
                        as_column(pair->to)->converted_by);
}

bool column_has_other_back_conversion(Pairing *pairing, const Pair *pair) {
    return !is_same_sql(pairing, pair, as_column(pair->from)->converted_back_by,
                        as_column(pair->to)->converted_back_by);
}

bool column_has_other_fill(Pairing *pairing, const Pair *pair) {
    Value from = as_column(pair->from)->filled_with;
    Value to = as_column(pair->to)->filled_with;
    if (from.kind == VALUE_SQL && to.kind == VALUE_SQL) {
        return !is_same_sql(pairing, pair, from.text, to.text);
    }
    const Pair *type =
        pairing_old(pairing, &enumeration_kind, as_column(pair->from)->type.enumeration);
    bool is_renamed = type != NULL && from.kind == VALUE_STRING && to.kind == VALUE_STRING &&
                      text_equal(pair_member_name(type, &enum_value_kind, from.text), to.text);
    return !is_renamed && !value_equal(pairing->arena, from, to);
}

static void rename_column(void *data, const Mention *mention, QualifiedName *name) {
    name->name = mention->kind == MENTION_COLUMN ? data : name->name;
}

/* The key's conversion for a column that refers to it. NULL if it reads more than the key. */
static const char *inherit(Arena *arena, const Pair *key, const char *conversion,
                           const char *column) {
    if (conversion == NULL) {
        return NULL;
    }
    const Fragment *fragment = fragment_read(arena, FRAGMENT_EXPRESSION, conversion);
    if (fragment->has_subquery || fragment->columns.count != 1 ||
        !text_equal(fragment->columns.items[0], key->to->name.name)) {
        return NULL;
    }
    return arena_format(
        arena, "CASE WHEN %s IS NOT NULL THEN %s END", quote_identifier(arena, column),
        fragment_rename(arena, FRAGMENT_EXPRESSION, conversion, rename_column, (void *)column));
}

/* Whether the column gained a conversion. One with a `converted by` of its own needs its own way
 * back too. */
static bool follow_key(Arena *arena, const Pair *key, Pair *column) {
    const ColumnNote *own = column_note(column);
    if (own->conversion != NULL || own->back_conversion != NULL) {
        return false;
    }
    const char *name = column->to->name.name;
    ColumnNote *note = column_own_note(arena, column);
    note->conversion = inherit(arena, key, column_note(key)->conversion, name);
    note->back_conversion = inherit(arena, key, column_note(key)->back_conversion, name);
    return note->conversion != NULL || note->back_conversion != NULL;
}

/* Whether a column of the table gained a conversion. */
static bool follow_keys(Pairing *pairing, const Pair *table) {
    bool has_gained = false;
    OBJECTS_EACH(foreign, as_table(table->from)->constraints) {
        const Pair *target = pairing_old(pairing, &table_kind, foreign->target);
        if (target == NULL || foreign->kind != CONSTRAINT_FOREIGN_KEY ||
            foreign->columns.count != foreign->target_columns.count) {
            continue;
        }
        for (size_t part = 0; part < foreign->columns.count; part++) {
            const Pair *key =
                pair_old_member(target, &column_kind, foreign->target_columns.items[part]);
            Pair *column = pair_old_member(table, &column_kind, foreign->columns.items[part]);
            if (key != NULL && column != NULL && column_is_retyped(pairing, column)) {
                has_gained |= follow_key(pairing->arena, key, column);
            }
        }
    }
    return has_gained;
}

/* Whether one of the column's own conversions acts. */
static bool take_own(Pairing *pairing, Pair *column) {
    const Column *from = as_column(column->from);
    const Column *to = as_column(column->to);
    ColumnNote *note = column_own_note(pairing->arena, column);
    bool has_way_back = column_has_other_back_conversion(pairing, column);
    if (pairing->purpose == DIFF_FORWARD) {
        note->conversion = column_has_other_conversion(pairing, column) ? to->converted_by : NULL;
        note->back_conversion = has_way_back ? to->converted_back_by : NULL;
    } else if (has_way_back && from->converted_back_by != NULL) {
        note->conversion =
            translate_sql(pairing, column->parent, FRAGMENT_EXPRESSION, from->converted_back_by);
    }
    return note->conversion != NULL || note->back_conversion != NULL;
}

void column_find_conversions(Pairing *pairing) {
    bool has_gained = false;
    if (pairing->purpose == DIFF_COMPARE) {
        return;
    }
    OBJECTS_EACH(table, pairing->pairs[KIND_ID_table]) {
        PAIRS_EACH(column, table->unopened == NULL ? table : NULL, &column_kind) {
            has_gained |= column_is_retyped(pairing, column) && take_own(pairing, column);
        }
    }
    /* A key may itself refer to another. */
    while (has_gained) {
        has_gained = false;
        OBJECTS_EACH(table, pairing->pairs[KIND_ID_table]) {
            has_gained |= table->from != NULL && follow_keys(pairing, table);
        }
    }
}
