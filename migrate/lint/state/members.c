/* Changes to columns and keys that are judged alike in both engines. */
#include "base/text.h"
#include "migrate/lint/state/linter.h"
#include "migrate/sql/scaffolding.h"

Finding *lint_rename_column(Linter *linter, KnownColumn *column, const char *name) {
    Finding *finding = NULL;
    if (!lint_is_new_column(linter, column) &&
        column->table->served_in != linter->catalog.migration &&
        column->renamed_in != linter->catalog.migration) {
        finding = LINT_REPORT(linter, LINT_RENAME, lint_column_name(linter, column));
    }
    if (column->renamed_in != linter->catalog.migration) {
        column->first_name = column->name;
    }
    column->name = arena_copy(linter->arena, name);
    column->renamed_in = linter->catalog.migration;
    return finding;
}

void lint_drop_column(Linter *linter, KnownColumn *column) {
    if (!lint_is_new_column(linter, column)) {
        Finding *finding = LINT_REPORT(linter, LINT_DROP_COLUMN, lint_column_name(linter, column));
        if (column->is_computed) {
            lint_unless(linter, finding, (LintEvent){"compute", column->table, column->name});
        }
    }
    lint_happened(linter, (LintEvent){"drop", column, NULL});
    known_drop_column(column);
}

/* Keys of one shape stand in for each other. Any primary key stands in for another. */
static const char *shape_of(const Linter *linter, const KnownKey *key) {
    Strings columns = {0};
    VECTOR_EACH(column, key->columns) {
        VECTOR_PUSH(linter->scratch, columns, LINT_TEXT(linter, "%p", (void *)*column));
    }
    strings_sort(&columns);
    return LINT_TEXT(linter, "%d %s", key->kind == KEY_PRIMARY ? KEY_UNIQUE : key->kind,
                     strings_join(linter->scratch, &columns, " "));
}

static const char *name_with_kind(const Linter *linter, const KnownKey *key) {
    return LINT_TEXT(linter, "%s\n%d", key->name != NULL ? key->name : "", key->kind);
}

static bool is_unique_within(const KnownKey *key, const KnownKey *wider) {
    bool is_within = known_key_is_unique(key);
    VECTOR_EACH(column, key->columns) {
        is_within = is_within && known_columns_contain(&wider->columns, *column);
    }
    return is_within;
}

/* Two checks on one column may say different things, so only a later one counts as a successor. */
static bool has_successor(const Linter *linter, const KnownRelation *table, const KnownKey *key) {
    bool is_later = false;
    VECTOR_EACH(slot, table->keys) {
        const KnownKey *other = *slot;
        if (other != key && !other->is_dropped && (other->is_valid || !key->is_valid) &&
            ((key->kind == KEY_UNIQUE && is_unique_within(other, key)) ||
             (is_later && other->made_in > key->made_in && key->kind != KEY_PRIMARY &&
              text_equal(shape_of(linter, other), shape_of(linter, key))))) {
            return true;
        }
        is_later |= other == key;
    }
    return false;
}

static bool is_redundant(const Linter *linter, const KnownRelation *table, const KnownKey *key) {
    bool is_implied = key->only_forbids_nulls;
    VECTOR_EACH(column, key->columns) {
        is_implied = is_implied && (*column)->is_required;
    }
    return is_implied || key->kind == KEY_INDEX || key->made_in == linter->catalog.migration ||
           has_successor(linter, table, key);
}

Finding *lint_drop_key(Linter *linter, KnownRelation *table, KnownKey *key, const char *name) {
    if (key != NULL) {
        key->is_dropped = true;
    }
    if (lint_is_new(linter, &table->known) || scaffolding_is_in(name) ||
        (key != NULL && is_redundant(linter, table, key))) {
        return NULL;
    }
    Finding *finding =
        LINT_REPORT(linter, LINT_DROP_CONSTRAINT, name, lint_name(linter, &table->known));
    lint_unless(linter, finding,
                (LintEvent){"add key", table, key != NULL ? name_with_kind(linter, key) : name});
    lint_unless(linter, finding, (LintEvent){"drop", table, NULL});
    if (key == NULL) {
        return finding;
    }
    lint_unless(linter, finding,
                key->kind == KEY_PRIMARY ? (LintEvent){"add primary key", table, NULL}
                                         : (LintEvent){"add shape", table, shape_of(linter, key)});
    if (key->target != NULL) {
        lint_unless(linter, finding, (LintEvent){"drop", key->target, NULL});
    }
    VECTOR_EACH(column, key->columns) {
        lint_unless(linter, finding, (LintEvent){"drop", *column, NULL});
        if (key->only_forbids_nulls && key->columns.count == 1) {
            lint_unless(linter, finding, (LintEvent){"require", *column, NULL});
        }
    }
    return finding;
}

void lint_key_added(Linter *linter, const KnownRelation *table, const KnownKey *key) {
    if (key->kind == KEY_INDEX || linter->conditions.used == 0) {
        return;
    }
    lint_happened(linter, (LintEvent){"add key", table, key->name});
    lint_happened(linter, (LintEvent){"add key", table, name_with_kind(linter, key)});
    lint_happened(linter, (LintEvent){"add shape", table, shape_of(linter, key)});
    if (key->kind == KEY_PRIMARY) {
        lint_happened(linter, (LintEvent){"add primary key", table, NULL});
    }
}
