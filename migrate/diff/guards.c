/* A guard is made again when it differs, or when something that it uses changes beneath it. */
#include "base/text.h"
#include "migrate/diff/differ.h"

static bool is_same(const Guard *from, const Guard *to) {
    return text_equal(from->form, to->form) && text_equal(from->options, to->options) &&
           text_equal(from->body, to->body) && text_equal(from->check, to->check) &&
           strings_equal(&from->roles, &to->roles);
}

static bool table_disturbs(const Differ *differ, const TablePair *table, const Guard *guard) {
    if (table->to == NULL || !qualified_equal(table->from->name, table->to->name)) {
        return true;
    }
    bool reads_columns = guard->kind == GUARD_POLICY || guard->kind == GUARD_VIEW;
    VECTOR_EACH(column, table->columns) {
        if (column->from == NULL) {
            continue;
        }
        const EnumPair *type =
            name_map_get(&differ->pairing->enum_index.by_old, column->from->type.enumeration);
        bool is_moved = column->to == NULL || column->is_remade ||
                        !text_equal(column->from->name, column->to->name);
        if (reads_columns ? is_moved || column->is_retyped || (type != NULL && differ->has_renames)
                          : guard->kind == GUARD_GRANT && text_equal(guard->form, "SEQUENCE") &&
                                column_has_sequence(column->from) &&
                                (is_moved || column->from->generation != column->to->generation)) {
            return true;
        }
    }
    return false;
}

static bool is_disturbed(const Differ *differ, const NameMap *gone, const Guard *guard) {
    VECTOR_EACH(name, guard->uses) {
        const TablePair *table = name_map_get(&differ->pairing->table_index.by_old, *name);
        const EnumPair *type = name_map_get(&differ->pairing->enum_index.by_old, *name);
        if (name_map_get(gone, *name) != NULL ||
            (table != NULL && table_disturbs(differ, table, guard)) ||
            (type != NULL && (type->to == NULL || type->is_replaced))) {
            return true;
        }
    }
    return false;
}

void differ_guards(Differ *differ) {
    Arena *arena = differ->arena;
    const Schema *from = differ->pairing->from;
    const Schema *to = differ->pairing->to;
    Map wanted = {.arena = arena};
    Map old = {.arena = arena};
    Map kept = {.arena = arena};
    NameMap gone = name_map(arena);
    VECTOR(const Guard *) dropped = {0};
    VECTOR_EACH(guard, to->guards) {
        map_put(&wanted, guard_key(arena, *guard), *guard);
    }
    VECTOR_EACH(guard, from->guards) {
        const char *key = guard_key(arena, *guard);
        const Guard *heir = map_get(&wanted, key);
        map_put(&old, key, *guard);
        if (heir != NULL && is_same(*guard, heir) &&
            (differ->purpose == DIFF_COMPARE || !is_disturbed(differ, &gone, *guard))) {
            map_add(&kept, key);
            continue;
        }
        VECTOR_PUSH(arena, dropped, *guard);
        if ((*guard)->kind == GUARD_FUNCTION || (*guard)->kind == GUARD_VIEW) {
            name_map_put(&gone, (*guard)->object, *guard);
        }
    }
    for (size_t index = dropped.count; index > 0; index--) {
        const Guard *guard = dropped.items[index - 1];
        const Guard *heir = map_get(&wanted, guard_key(arena, guard));
        differ_add(differ, (Change){CHANGE_DROP_GUARD, .is_incidental = heir != NULL,
                                    .old_guard = guard, .new_guard = heir});
    }
    VECTOR_EACH(guard, to->guards) {
        const char *key = guard_key(arena, *guard);
        const Guard *before = map_get(&old, key);
        if (map_get(&kept, key) == NULL) {
            differ_add(differ, (Change){CHANGE_ADD_GUARD,
                                        .is_incidental = before != NULL && is_same(before, *guard),
                                        .old_guard = before, .new_guard = *guard});
        }
    }
}
