#include "runtime/postgres/catalog/storage.h"

#include "migrate/kinds/table/table.h"

IndexStorage storage_read_index(Arena *arena, Cell options, Cell tablespace) {
    const Options list = options != NULL ? options_read(arena, options) : (Options){0};
    return (IndexStorage){options_text(arena, &list),
                          text_equal(tablespace, DEFAULT_TABLESPACE) ? NULL : tablespace};
}

/* A table without long columns has no TOAST table, and the server drops the options for it. */
static const char *with_expected_toast(Arena *arena, const char *live, const char *expected) {
    Options options = options_read(arena, live);
    const Options wanted = options_read(arena, expected);
    VECTOR_EACH(option, wanted) {
        if (text_starts_with(option->name, "toast.")) {
            VECTOR_PUSH(arena, options, *option);
        }
    }
    return options_text(arena, &options);
}

Storage storage_read(Arena *arena, Cell options, Cell tablespace, Cell method, Cell has_toast,
                     const Object *expected) {
    const IndexStorage common = storage_read_index(arena, options, tablespace);
    Storage storage = {.options = common.options, common.tablespace, method};
    if (!cell_flag(has_toast) && expected != NULL && storage_of(expected)->options != NULL) {
        storage.options =
            with_expected_toast(arena, storage.options, storage_of(expected)->options);
    }
    return storage;
}

void storage_note_index(Object *owner, const char *name, Cell is_clustered, Cell is_identity) {
    if (cell_flag(is_clustered)) {
        ((Storage *)storage_of(owner))->clustered_on = name;
    }
    if (cell_flag(is_identity) && owner->kind == &table_kind) {
        ((Table *)owner)->replica_index = name;
    }
}
