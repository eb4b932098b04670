#include "runtime/forecast/forecaster.h"

void *future_look_up(const Forecaster *forecaster, const NameMap *map, QualifiedName name) {
    if (name.space != NULL || name.name == NULL) {
        return name_map_get(map, name);
    }
    void *found = name_map_get(map, (QualifiedName){"pg_temp", name.name});
    VECTOR_EACH(space, forecaster->path) {
        found = found != NULL ? found : name_map_get(map, (QualifiedName){*space, name.name});
    }
    return found;
}

QualifiedName future_place(const Forecaster *forecaster, QualifiedName name) {
    if (name.space == NULL) {
        name.space = forecaster->path.count > 0 ? forecaster->path.items[0] : DEFAULT_NAMESPACE;
    }
    return name;
}

Future *future_find(Forecaster *forecaster, QualifiedName name) {
    Future *future = future_look_up(forecaster, &forecaster->futures, name);
    if (future != NULL) {
        stored_load_table(forecaster, future);
    }
    return future;
}

Future *future_create(Forecaster *forecaster, QualifiedName name) {
    Future *future = ARENA_NEW(forecaster->arena, Future);
    future->name = future_place(forecaster, name);
    future->creator = forecaster->has_names ? forecaster->migration : NULL;
    name_map_put(&forecaster->futures, future->name, future);
    PUSH(forecaster->all_futures, future);
    return future;
}

/* With multiple inheritance, two ways may lead to one table. */
static Futures relatives(Forecaster *forecaster, Future *future, bool goes_down) {
    Futures found = {0};
    Map seen = {.arena = forecaster->arena};
    PUSH(found, future);
    for (size_t index = 0; index < found.count; index++) {
        Future *member = found.items[index];
        stored_load_table(forecaster, member);
        const Futures next = goes_down ? member->children : member->parents;
        VECTOR_EACH(other, next) {
            if (*other != future && map_add(&seen, SQL("%p", (void *)*other))) {
                PUSH(found, *other);
            }
        }
    }
    return found;
}

Futures future_family(Forecaster *forecaster, Future *future, bool is_only) {
    Futures alone = {0};
    if (!is_only) {
        return relatives(forecaster, future, true);
    }
    stored_load_table(forecaster, future);
    PUSH(alone, future);
    return alone;
}

Futures future_ancestors(Forecaster *forecaster, Future *future) {
    const Futures all = relatives(forecaster, future, false);
    return (Futures){all.items + 1, all.count - 1, 0};
}

FutureColumn *future_column(const Future *future, const char *name) {
    VECTOR_EACH(column, future->columns) {
        if (text_equal(column->name, name)) {
            return column;
        }
    }
    return NULL;
}

Strings future_column_names(Forecaster *forecaster, const Future *future) {
    Strings names = {0};
    VECTOR_EACH(column, future->columns) {
        PUSH(names, column->name);
    }
    return names;
}

void future_mark_changed(Future *future, bool is_written) {
    if (future->is_changed && (future->is_written || !is_written)) {
        return;
    }
    future->is_changed = true;
    future->is_written |= is_written;
    VECTOR_EACH(parent, future->parents) {
        future_mark_changed(*parent, is_written);
    }
}

void future_link(Forecaster *forecaster, Future *parent, Future *child) {
    PUSH(parent->children, child);
    PUSH(child->parents, parent);
}

static void remove_from(Futures *futures, const Future *future) {
    size_t kept = 0;
    VECTOR_EACH(other, *futures) {
        if (*other != future) {
            futures->items[kept++] = *other;
        }
    }
    futures->count = kept;
}

void future_unlink(Future *parent, Future *child) {
    remove_from(&parent->children, child);
    remove_from(&child->parents, parent);
    future_mark_changed(parent, true);
}

const char *future_label(Forecaster *forecaster, const Future *future, const char *column) {
    return loss_label(forecaster->arena,
                      &(DataPlace){future->name.space, future->name.name, column});
}
