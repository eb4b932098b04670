#include "runtime/check/held_locks.h"

void held_locks_carry(Arena *arena, Outlooks *outlooks, bool is_transactional) {
    Map held = {.arena = arena}; /* by the table's name, to its last use */
    const Span *group = NULL;
    VECTOR_EACH(outlook, *outlooks) {
        if (!is_transactional && (group == NULL || outlook->statement->group != group)) {
            held = (Map){.arena = arena};
        }
        group = outlook->statement->group;
        VECTOR_EACH(use, outlook->uses) {
            const char *name = qualified_display(arena, use->table->name);
            const TableUse *earlier = map_get(&held, name);
            if (!outlook->is_rehearsed && earlier != NULL && earlier->held > use->held) {
                use->held = earlier->held;
            }
            if (!use->is_conditional) {
                map_put(&held, name, use);
            }
        }
    }
}

Strings held_locks_blocked_tables(Arena *arena, const Outlooks *outlooks) {
    Map seen = {.arena = arena};
    Strings names = {0};
    VECTOR_EACH(outlook, *outlooks) {
        VECTOR_EACH(use, outlook->uses) {
            const StoredTable *table = use->table;
            while (table->parent != NULL) {
                table = table->parent;
            }
            const char *name = qualified_display(arena, table->name);
            if ((use->scans || use->rewrites) && lock_mode_blocks(use->held) != NULL &&
                !use->is_conditional && !use->is_dropped && !outlook->is_batched &&
                map_add(&seen, name)) {
                VECTOR_PUSH(arena, names, name);
            }
        }
    }
    return names;
}
