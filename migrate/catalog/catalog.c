#include "migrate/catalog/catalog.h"

#include "base/text.h"
#include "migrate/diff/diff.h"

#include <fnmatch.h>

bool catalog_ignores(Arena *arena, const Project *project, const char *owner, const char *name) {
    VECTOR_EACH(pattern, project->ignore) {
        if (fnmatch(*pattern, name, 0) == 0 ||
            fnmatch(*pattern, arena_format(arena, "%s.%s", owner, name), 0) == 0) {
            return true;
        }
    }
    return false;
}

#define KEEP(list, condition)                                                                      \
    do {                                                                                           \
        size_t kept = 0;                                                                           \
        VECTOR_EACH(item, list) {                                                                  \
            if (condition) {                                                                       \
                (list).items[kept++] = *item;                                                      \
            }                                                                                      \
        }                                                                                          \
        (list).count = kept;                                                                       \
    } while (0)

static bool counts(Arena *arena, const Project *project, const char *owner, const char *name) {
    return !text_starts_with(name, ARCHIVE_PREFIX) && !catalog_ignores(arena, project, owner, name);
}

static Table *trim_table(Arena *arena, const Project *project, const Table *whole) {
    Table *table = table_copy(arena, whole);
    KEEP(table->columns, counts(arena, project, table->name.name, (*item)->name));
    KEEP(table->constraints, counts(arena, project, table->name.name, (*item)->name));
    KEEP(table->indexes, counts(arena, project, table->name.name, (*item)->name));
    return table;
}

static Schema *trim(Arena *arena, const Project *project, const Schema *whole) {
    Schema *schema = schema_copy(arena, whole);
    KEEP(schema->tables, counts(arena, project, (*item)->name.space, (*item)->name.name));
    KEEP(schema->views, counts(arena, project, (*item)->name.space, (*item)->name.name));
    KEEP(schema->enumerations, counts(arena, project, (*item)->name.space, (*item)->name.name));
    KEEP(schema->guards, !catalog_ignores(arena, project, (*item)->object.name, (*item)->name));
    VECTOR_EACH(table, schema->tables) {
        *table = trim_table(arena, project, *table);
    }
    return schema;
}

/* A change that only makes way for another, or follows from one, would say the same thing twice. */
static bool is_telling(const Change *change) {
    switch (change->kind) {
    case CHANGE_ADD_NAMESPACE:
    case CHANGE_DROP_NAMESPACE:
        return false;
    case CHANGE_DROP_VIEW:
        return change->new_view == NULL;
    case CHANGE_DROP_GUARD:
        return change->new_guard == NULL;
    case CHANGE_DROP_COLUMN:
        return change->new_column == NULL;
    case CHANGE_DROP_CONSTRAINT:
        return change->new_constraint == NULL && change->new_table != NULL;
    case CHANGE_ADD_CONSTRAINT:
        return change->old_table != NULL;
    default:
        return true;
    }
}

static Strings describe(Arena *arena, const Schema *from, const Schema *to,
                        bool counts_extensions) {
    ChangeList changes = diff_schemas(arena, pairing_by_name(arena, from, to), DIFF_COMPARE);
    Strings lines = {0};
    VECTOR_EACH(slot, changes) {
        const Change *change = *slot;
        bool is_redefined =
            (change->kind == CHANGE_ADD_COLUMN && change->old_column != NULL) ||
            (change->kind == CHANGE_ADD_CONSTRAINT && change->old_constraint != NULL);
        if (is_telling(change) && (counts_extensions || change->kind != CHANGE_ADD_EXTENSION)) {
            VECTOR_PUSH(arena, lines,
                        is_redefined ? arena_format(arena, "redefine%s",
                                                    change->description + sizeof "add" - 1)
                                     : change->description);
        }
    }
    return lines;
}

Strings catalog_differences(Arena *arena, const Project *project, const Schema *expected,
                            const Schema *live) {
    return describe(arena, trim(arena, project, expected), trim(arena, project, live), false);
}

Strings catalog_changes(Arena *arena, const Catalog *before, const Catalog *after) {
    Strings lines = describe(arena, before->schema, after->schema, false);
    const Catalog *const sides[] = {before, after};
    for (size_t side = 0; side < COUNT_OF(sides); side++) {
        Map opposite = {.arena = arena};
        VECTOR_EACH(other, sides[1 - side]->others) {
            map_put(&opposite, arena_format(arena, "%s %s", other->kind, other->name),
                    other->definition);
        }
        VECTOR_EACH(other, sides[side]->others) {
            const char *definition =
                map_get(&opposite, arena_format(arena, "%s %s", other->kind, other->name));
            if (definition == NULL || (side == 1 && !text_equal(definition, other->definition))) {
                VECTOR_PUSH(arena, lines,
                            arena_format(arena, "%s %s %s",
                                         definition != NULL ? "change"
                                         : side == 0        ? "drop"
                                                            : "add",
                                         other->kind, other->name));
            }
        }
    }
    return lines;
}
