/* `has timestamps` on SQLite, where a trigger cannot change NEW, and so updates the row again. */
#include "migrate/build/builder.h"
#include "migrate/kinds/sqlite_trigger/reading.h"
#include "migrate/model/naming.h"

static const char *same_row(Arena *arena, const Table *table) {
    const Constraint *key = table_primary_key(table);
    Strings tests = {0};
    for (size_t index = 0; key != NULL && index < key->columns.count; index++) {
        const char *column = quote_identifier(arena, key->columns.items[index]);
        VECTOR_PUSH(arena, tests, arena_format(arena, "%s = NEW.%s", column, column));
    }
    return key != NULL ? strings_join(arena, &tests, " AND ") : "_rowid_ = NEW._rowid_";
}

/* The condition ends the recursion where PRAGMA recursive_triggers is on. */
void sqlite_trigger_define_timestamps(Builder *builder) {
    Arena *arena = builder->arena;
    OBJECTS_EACH(declaration, builder->ddl->declarations) {
        const Table *table = builder_table(builder, declaration);
        if (!builder->project->targets[ENGINE_SQLITE] || !declaration->has_timestamps ||
            table == NULL) {
            continue;
        }
        SqliteTrigger *trigger =
            schema_add(arena, builder->schema, &sqlite_trigger_kind, table->name);
        trigger->label =
            naming_fit(arena, arena_format(arena, "framework_updated_at_%s", table->name.name));
        trigger->event = "AFTER UPDATE";
        trigger->action =
            arena_format(arena,
                         "WHEN NEW.updated_at IS NOT CURRENT_TIMESTAMP\n"
                         "BEGIN\n  UPDATE %s SET updated_at = CURRENT_TIMESTAMP WHERE %s;\nEND",
                         quote_identifier(arena, table->name.name), same_row(arena, table));
        trigger->span = declaration->timestamps_span;
    }
}
