#include "migrate/kinds/index/index.h"
#include "migrate/steps/sqlite_limits.h"

const char *index_definition(Arena *arena, const Index *index) {
    if (index->sql != NULL) {
        return clause_add_storage(arena, index->sql, index->storage, "TABLESPACE");
    }
    Buffer sql = {.arena = arena};
    VECTOR_EACH(key, index->keys) {
        buffer_format(&sql, "%s%s%s", sql.length > 0 ? ", " : "(",
                      quote_identifier(arena, key->column), key->is_descending ? " DESC" : "");
    }
    buffer_append_char(&sql, ')');
    if (index->included.count > 0) {
        buffer_format(&sql, " INCLUDE (%s)", quote_identifiers(arena, &index->included));
    }
    buffer_append(&sql, index->has_nulls_not_distinct ? " NULLS NOT DISTINCT" : "");
    if (index->predicate != NULL) {
        buffer_format(&sql, " WHERE %s", index->predicate);
    }
    return clause_add_storage(arena, buffer_text(&sql), index->storage, "TABLESPACE");
}

static void write_statistics(Writer *writer, const Index *index, const char *entry, int target) {
    EMIT("ALTER INDEX %s ALTER COLUMN %d SET STATISTICS %d;",
         QUALIFIED(object_name(&index->object)), index_statistics_place(entry), target);
}

static void write_on(Writer *writer, const Index *index, const char *modifiers, bool is_only) {
    Index written = *index;
    written.predicate = writer_user_sql(writer, FRAGMENT_EXPRESSION, index->predicate);
    written.sql = writer_user_sql(writer, FRAGMENT_INDEX, index->sql);
    EMIT("CREATE %sINDEX %s%s ON %s%s %s;", index->is_unique ? "UNIQUE " : "", modifiers,
         NAME(index->name), is_only ? "ONLY " : "", QUALIFIED(index->parent->name),
         index_definition(writer->arena, &written));
    VECTOR_EACH(entry, index->statistics) {
        write_statistics(writer, index, *entry, index_statistics_target(*entry));
    }
    writer_first_comment(writer, &index->object);
}

void index_write(Writer *writer, const Index *index, const char *modifiers) {
    write_on(writer, index, modifiers, false);
}

static void write_new(Writer *writer, const Object *object) {
    index_write(writer, as_index(object),
                writer->transition->is_concurrent ? "CONCURRENTLY IF NOT EXISTS " : "");
}

static void write_create(Writer *writer, const Change *change) {
    const ObjectList *parts = index_listed_parts(change->pair);
    if (parts == NULL) {
        write_new(writer, change->to);
        return;
    }
    write_on(writer, new_index(change), "", true);
    OBJECTS_EACH(part, *parts) {
        EMIT("ALTER INDEX %s ATTACH PARTITION %s;", QUALIFIED(object_name(change->to)),
             QUALIFIED(object_name(part)));
    }
}

static void write_drop(Writer *writer, const Change *change) {
    EMIT("DROP INDEX %sIF EXISTS %s;", writer->transition->is_concurrent ? "CONCURRENTLY " : "",
         QUALIFIED(writer_current_claim(writer, change->pair)));
}

static void write_storage(Writer *writer, const Change *change) {
    index_write_storage(writer, change->to, index_unfold(writer->arena, old_index(change)).storage,
                        index_unfold(writer->arena, new_index(change)).storage);
}

static void write_other_statistics(Writer *writer, const Change *change) {
    const Index *from = old_index(change);
    const Index *to = new_index(change);
    VECTOR_EACH(entry, from->statistics) {
        if (!strings_contain(&to->statistics, *entry)) {
            write_statistics(writer, to, *entry, -1);
        }
    }
    VECTOR_EACH(entry, to->statistics) {
        write_statistics(writer, to, *entry, index_statistics_target(*entry));
    }
}

/* Partitions are listed after their parents, and here the lowest have to come first. */
static void write_parts(Writer *writer, const ChangeList *changes) {
    for (size_t index = changes->count; index-- > 0;) {
        write_create(writer, changes->items[index]);
    }
}

void index_plan_part(Writer *writer, const Change *change, BatchWriter *write) {
    writer_schedule_batch(writer, change, PRIORITY_ADD_PARTITION_INDEX, write, NULL)->builds =
        false;
}

static void plan(Writer *writer, const Change *change) {
    if (change->verb == VERB_CREATE && new_index(change)->is_inherited) {
        index_plan_part(writer, change, write_parts);
    } else if (change->verb != VERB_ALTER) {
        writer_schedule_whole(writer, change, PRIORITY_DROP_INDEX, write_drop, PRIORITY_ADD_INDEX,
                              write_create);
    } else if (change->field->offset != offsetof(Index, comment)) {
        Step *step = writer_schedule(
            writer, change, PRIORITY_CHOOSE_INDEX,
            change->field->effect == FIELD_REMAKES ? write_storage : write_other_statistics);
        step->builds = step->removes = false;
    }
}

static const char *address(Writer *writer, const Object *object) {
    return SQL("INDEX %s", QUALIFIED(object_name(object)));
}

void index_remember(Writer *writer, const Pair *pair, Strings *queries) {
    bool has_own_options =
        index_unfold(writer->arena, as_index(pair->from)).storage.options != NULL ||
        index_unfold(writer->arena, as_index(pair->to)).storage.options != NULL;
    index_remember_settings(writer, pair, has_own_options, queries);
}

static void write_with_table(Writer *writer, const Object *object) {
    if (!writer_is_apart(writer, object, NULL)) {
        write_new(writer, object);
    }
}

/* Its SQL may call a function that takes a row of its table. */
static bool can_stand_apart(const Object *object) {
    return object->parent->kind == &table_kind && !as_index(object)->is_inherited;
}

const SqlRules index_postgres = {.plan = plan,
                                 .address = address,
                                 .remember = index_remember,
                                 .write_after_owner = write_with_table,
                                 .can_stand_apart = can_stand_apart};

void index_check_clauses_for_sqlite(Context *context, Span span, const Strings *included,
                                    bool has_nulls_not_distinct, IndexStorage storage) {
    if (included->count > 0) {
        sqlite_refuse(context, span, "INCLUDE", "Remove `including`.");
    }
    if (has_nulls_not_distinct) {
        sqlite_refuse(context, span, "NULLS NOT DISTINCT", "Remove `nulls not distinct`.");
    }
    if (storage.options != NULL || storage.tablespace != NULL) {
        sqlite_refuse(context, span, "storage parameters or tablespaces",
                      "Remove `stored with` and `stored in tablespace`.");
    }
}

static void check_for_sqlite(Context *context, const Object *object) {
    const Index *index = as_index(object);
    index_check_clauses_for_sqlite(context, object->span, &index->included,
                                   index->has_nulls_not_distinct, index->storage);
    if (index->statistics.count > 0) {
        sqlite_refuse(context, object->span, "statistics targets", "Remove `statistics`.");
    }
    sqlite_check_sql(context, FRAGMENT_EXPRESSION, as_index(object)->predicate, object->span);
    sqlite_check_sql(context, FRAGMENT_INDEX, as_index(object)->sql, object->span);
}

/* SQLite cannot rename an index. A table that it rebuilds gets all its indexes then. */
static void plan_for_sqlite(Writer *writer, const Change *change) {
    if (change->verb == VERB_ALTER) {
        return;
    }
    if (change->verb != VERB_CREATE) {
        writer_schedule(writer, change, PRIORITY_DROP_INDEX, write_drop);
    }
    if (change->verb != VERB_DROP &&
        pointer_map_get(&writer->rebuilt, change->pair->parent) == NULL) {
        writer_schedule(writer, change, PRIORITY_ADD_INDEX, write_create);
    }
}

/* One that is in the way belongs to a table that is dropped later. */
static void write_sqlite_move(Writer *writer, const Move *move) {
    if (text_starts_with(move->to, PARKED_PREFIX)) {
        EMIT("DROP INDEX IF EXISTS %s;", QUALIFIED(move->object));
    }
}

const SqlRules index_sqlite = {check_for_sqlite, plan_for_sqlite, write_sqlite_move,
                               .write_after_owner = write_new};
