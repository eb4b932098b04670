/* Shadow columns. One takes the place of a column by an exchange of names:
 *
 *     ALTER TABLE items RENAME cost TO "_shadow:old";
 *     ALTER TABLE items RENAME "_shadow:cost" TO cost;
 *
 * That breaks no code, and dropping the old column then loses nothing, provided that the shadow was
 * prepared: a trigger has kept it in step since before it was filled, and a valid check has
 * compared the two. */
#include "migrate/lint/postgres/reader.h"
#include "migrate/sql/scaffolding.h"

static bool calls_for(const KnownGuard *trigger, const KnownColumn *column) {
    VECTOR_EACH(routine, trigger->function->routines) {
        if (!(*routine)->is_dropped && (*routine)->body != NULL &&
            strstr((*routine)->body, column->name) != NULL) {
            return true;
        }
    }
    return strchr(column->name, '"') != NULL;
}

static const KnownGuard *find_keeper(const KnownColumn *column) {
    VECTOR_EACH(guard, column->table->guards) {
        if (!(*guard)->is_dropped && (*guard)->function != NULL && calls_for(*guard, column)) {
            return *guard;
        }
    }
    return NULL;
}

void reader_note_copy(const KnownRelation *table, const json_object *update) {
    NODES_EACH(target, update, "targetList") {
        KnownColumn *column = known_find_column(table, tree_text(target, "name"));
        if (column != NULL && column->is_scaffolding) {
            column->is_filled = true;
            column->is_converted = tree_column(tree_without_casts(json_get(target, "val"))) == NULL;
            column->keeper = find_keeper(column);
        }
    }
}

/* The check may be gone by now, since the trigger goes on keeping it true. */
static bool were_compared(const KnownColumn *old, const KnownColumn *shadow) {
    VECTOR_EACH(key, old->table->keys) {
        if ((*key)->kind == KEY_CHECK && (*key)->is_valid &&
            known_columns_contain(&(*key)->columns, old) &&
            known_columns_contain(&(*key)->columns, shadow)) {
            return true;
        }
    }
    return false;
}

/* NULL if each row has its value. */
static const char *why_out_of_step(const PostgresLinter *reader, const KnownColumn *shadow) {
    const KnownGuard *keeper = shadow->keeper;
    if (!shadow->is_filled) {
        return "no UPDATE has filled it";
    }
    return keeper == NULL ||
                   (keeper->dropped_in != 0 && keeper->dropped_in != reader->catalog->migration)
               ? "no trigger has kept it in step since before it was filled"
               : NULL;
}

/* NULL if it is prepared. The generator leaves the check out where a value is made up anew each
 * time, and then its triggers are all there is to go by. */
static const char *why_unprepared(const PostgresLinter *reader, const KnownColumn *old,
                                  const KnownColumn *shadow) {
    const char *why = why_out_of_step(reader, shadow);
    return why != NULL || were_compared(old, shadow) || reader->linter->site->is_generated
               ? why
               : "no valid check has compared the two";
}

/* A generated migration's helpers move what it does not name itself. */
static void carry_keys(const KnownColumn *old, KnownColumn *shadow) {
    VECTOR_EACH(key, old->table->keys) {
        if ((*key)->is_dropped || scaffolding_is_in((*key)->name)) {
            continue;
        }
        VECTOR_EACH(column, (*key)->columns) {
            *column = *column == old ? shadow : *column;
        }
        VECTOR_EACH(fact, (*key)->facts) {
            fact->column = fact->column == old ? shadow : fact->column;
        }
    }
}

static KnownColumn *find_set_aside(const PostgresLinter *reader, const KnownRelation *table,
                                   const char *name) {
    VECTOR_EACH(column, table->columns) {
        if (!(*column)->is_dropped && (*column)->renamed_in == reader->catalog->migration &&
            text_equal((*column)->former_name, name)) {
            return *column;
        }
    }
    return NULL;
}

static void take_over(PostgresLinter *reader, KnownColumn *old, KnownColumn *shadow) {
    Linter *linter = reader->linter;
    const char *why = why_unprepared(reader, old, shadow);
    lint_happened(linter, (LintEvent){"replace", old, shadow->name});
    if (why != NULL) {
        REPORT(SHADOW_UNPREPARED, lint_column_name(linter, shadow), why);
        return;
    }
    old->is_scaffolding = true;
    if (reader_is_in_generated_file(reader)) {
        carry_keys(old, shadow);
    }
    reader_judge_conversion(reader, old, shadow);
    reader_judge_successor(reader, old, shadow);
}

/* The column that had the name before this migration, and goes on under another. */
static const KnownColumn *find_renamed(const PostgresLinter *reader, const KnownRelation *table,
                                       const char *name) {
    VECTOR_EACH(column, table->columns) {
        if (!(*column)->is_dropped && (*column)->renamed_in == reader->catalog->migration &&
            text_equal((*column)->first_name, name)) {
            return *column;
        }
    }
    return NULL;
}

/* Scaffolding gets an ordinary name. It stays scaffolding if it only serves the code that knows a
 * renamed column by that name, and so does an old column that gets its own name back for that. */
static void come_into_use(PostgresLinter *reader, KnownColumn *column) {
    const bool was_in_use = column->former_name != NULL;
    column->former_name = NULL;
    KnownColumn *old = find_set_aside(reader, column->table, column->name);
    const KnownColumn *renamed = find_renamed(reader, column->table, column->name);
    column->is_scaffolding = old == NULL && renamed != NULL;
    if (old != NULL) {
        take_over(reader, old, column);
    } else if (renamed != NULL && (was_in_use || why_out_of_step(reader, column) == NULL)) {
        lint_happened(reader->linter, (LintEvent){"replace", renamed, column->name});
    }
}

void reader_rename_column(PostgresLinter *reader, KnownColumn *column, const char *name) {
    const char *before = column->name;
    lint_unless(reader->linter, lint_rename_column(reader->linter, column, name),
                (LintEvent){"replace", column, before});
    if (scaffolding_is_in(name) && !scaffolding_is_in(before)) {
        column->former_name = before;
    } else if (column->is_scaffolding && scaffolding_is_in(before) && !scaffolding_is_in(name)) {
        come_into_use(reader, column);
    }
}

void reader_check_twins(PostgresLinter *reader, const KnownColumn *old) {
    VECTOR_EACH(key, old->table->keys) {
        if (old->is_scaffolding && old->former_name != NULL && !(*key)->is_dropped &&
            (*key)->kind != KEY_INDEX && (*key)->kind != KEY_NOT_NULL &&
            !scaffolding_is_in((*key)->name) && known_columns_contain(&(*key)->columns, old)) {
            REPORT(DROP_CONSTRAINT, (*key)->name, reader_name(reader, old->table));
        }
    }
}
