/* What is set on an index itself. A key has these too, through its index. */
#include "migrate/kinds/index/index.h"
#include "migrate/kinds/storage/storage.h"

/* Any other option acts only when the index is built. */
static const char live_options[] = "fillfactor deduplicate_items fastupdate gin_pending_list_limit "
                                   "autosummarize buffering";

bool index_has_same_storage(Arena *arena, IndexStorage from, IndexStorage to) {
    return text_equal(from.tablespace, to.tablespace) &&
           options_differences(arena, from.options, to.options).count == 0;
}

bool index_can_alter_storage(Arena *arena, const Pair *pair, IndexStorage from, IndexStorage to) {
    Strings names = options_differences(arena, from.options, to.options);
    VECTOR_EACH(name, names) {
        if (!words_start_with(*name, live_options)) {
            return false;
        }
    }
    return storage_of(pair->parent->to)->partition_key == NULL ||
           index_has_same_storage(arena, from, to);
}

unsigned index_storage_hazards(IndexStorage from, IndexStorage to) {
    return text_equal(from.tablespace, to.tablespace) ? 0 : HAZARD_BLOCKING_SCAN;
}

void index_write_storage(Writer *writer, const Object *index, IndexStorage from, IndexStorage to) {
    const char *target = SQL("INDEX %s", QUALIFIED(object_name(index)));
    if (options_differences(writer->arena, from.options, to.options).count > 0) {
        options_write_change(writer, target, from.options, to.options);
    }
    if (!text_equal(from.tablespace, to.tablespace)) {
        EMIT("ALTER %s SET TABLESPACE %s;", target,
             NAME(to.tablespace != NULL ? to.tablespace : DEFAULT_TABLESPACE));
    }
}

void index_remember_settings(Writer *writer, const Pair *pair, bool has_own_options,
                             Strings *queries) {
    const char *name = LITERAL(QUALIFIED(object_name(pair->to)));
    Strings commands = {0};
    if (pair->kind != &index_kind || (pair->from->comment == NULL && pair->to->comment == NULL)) {
        VECTOR_PUSH(writer->arena, commands,
                    SQL("'COMMENT ON INDEX ' || %s || ' IS ' || "
                        "quote_literal(obj_description(c.oid, 'pg_class'))",
                        name));
    }
    if (!has_own_options) {
        VECTOR_PUSH(
            writer->arena, commands,
            SQL("'ALTER INDEX ' || %s || ' SET (' || array_to_string(c.reloptions, ', ') || ')'",
                name));
    }
    if (storage_of(pair->from->parent)->clustered_on == NULL &&
        storage_of(pair->to->parent)->clustered_on == NULL) {
        VECTOR_PUSH(
            writer->arena, commands,
            SQL("CASE WHEN indisclustered THEN %s END",
                LITERAL(SQL("ALTER TABLE %s CLUSTER ON %s", QUALIFIED(pair->to->parent->name),
                            NAME(pair->to->name.name)))));
    }
    if (commands.count > 0) {
        attachments_add(writer, queries,
                        attachments_relation(writer, QUALIFIED(object_name(pair->from))), "command",
                        SQL(" JOIN pg_index ON indexrelid = c.oid, unnest(ARRAY[\n      %s]) AS "
                            "command",
                            strings_join(writer->arena, &commands, ",\n      ")),
                        "command IS NOT NULL");
    }
}

const char *index_storage_phrases(Printer *printer, IndexStorage storage) {
    Arena *arena = printer->arena;
    return arena_format(arena, "%s%s%s", storage.options != NULL ? ", stored with " : "",
                        storage.options != NULL ? spelling_sql(arena, storage.options) : "",
                        printer_named(printer, "stored in tablespace", storage.tablespace, NULL));
}
