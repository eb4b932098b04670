#include "migrate/kinds/storage/storage.h"
#include "migrate/steps/sqlite_limits.h"

const char *storage_clauses(Writer *writer, const Storage *storage) {
    Buffer sql = {.arena = writer->arena};
    if (storage->partition_key != NULL) {
        buffer_format(&sql, " PARTITION BY %s", storage->partition_key);
    }
    if (storage->method != NULL) {
        buffer_format(&sql, " USING %s", NAME(storage->method));
    }
    if (storage->options != NULL) {
        buffer_format(&sql, " WITH (%s)", storage->options);
    }
    if (storage->tablespace != NULL) {
        buffer_format(&sql, " TABLESPACE %s", NAME(storage->tablespace));
    }
    return buffer_text(&sql);
}

static const char *target_of(Writer *writer, const Change *change) {
    return SQL("%s %s", object_claim(change->to).keyword,
               change->verb == VERB_ALTER ? writer_current_name(writer, change->pair)
                                          : QUALIFIED(change->to->name));
}

static void write_clustering(Writer *writer, const Change *change) {
    const char *index = storage_of(change->to)->clustered_on;
    EMIT("ALTER %s %s;", target_of(writer, change),
         index != NULL ? SQL("CLUSTER ON %s", NAME(index)) : "SET WITHOUT CLUSTER");
}

static void write_options(Writer *writer, const Change *change) {
    options_write_change(writer, target_of(writer, change), storage_of(change->from)->options,
                         storage_of(change->to)->options);
}

static void write_tablespace(Writer *writer, const Change *change) {
    const char *tablespace = storage_of(change->to)->tablespace;
    EMIT("ALTER %s SET TABLESPACE %s;", target_of(writer, change),
         NAME(tablespace != NULL ? tablespace : DEFAULT_TABLESPACE));
}

/* A partitioned table holds no rows, and so can be without a method. */
static void write_method(Writer *writer, const Change *change) {
    const Storage *storage = storage_of(change->to);
    EMIT("ALTER %s SET ACCESS METHOD %s;", target_of(writer, change),
         storage->method != NULL          ? NAME(storage->method)
         : storage->partition_key != NULL ? "DEFAULT"
                                          : NAME(DEFAULT_ACCESS_METHOD));
}

static void schedule(Writer *writer, const Change *change, Priority priority, StepWriter *write) {
    Step *step = writer_schedule(writer, change, priority, write);
    step->builds = step->removes = false;
}

/* A view's options come after its new query, which may be what allows them. */
void storage_plan(Writer *writer, const Change *change) {
    size_t offset = change->verb == VERB_ALTER ? change->field->offset : 0;
    Priority priority =
        change->pair->kind == &table_kind ? PRIORITY_ALTER_TABLE : PRIORITY_ADD_VIEW;
    if (offset == STORAGE_OFFSET(clustered_on) ||
        (change->verb == VERB_CREATE && storage_of(change->to)->clustered_on != NULL)) {
        schedule(writer, change,
                 change->pair->kind == &table_kind ? PRIORITY_CHOOSE_INDEX : PRIORITY_ADD_VIEW,
                 write_clustering);
    } else if (offset == STORAGE_OFFSET(options)) {
        schedule(writer, change, priority, write_options);
    } else if (offset == STORAGE_OFFSET(tablespace)) {
        schedule(writer, change, priority, write_tablespace);
    } else if (offset == STORAGE_OFFSET(method)) {
        schedule(writer, change, priority, write_method);
    }
}

void storage_check_for_sqlite(Context *context, const Object *relation) {
    const Storage *storage = storage_of(relation);
    const struct {
        const char *value, *what, *hint;
    } parts[] = {
        {storage->partition_key, "partitioned tables", "Remove `partitioned by`."},
        {storage->options, "storage parameters or view options", "Remove `stored with`."},
        {storage->tablespace, "tablespaces", "Remove `stored in tablespace`."},
        {storage->method, "access methods", "Remove `stored using`."},
        {storage->clustered_on, "clustering", "Remove `clustered on`."},
    };
    for (size_t index = 0; index < COUNT_OF(parts); index++) {
        if (parts[index].value != NULL) {
            sqlite_refuse(context, relation->span, parts[index].what, parts[index].hint);
        }
    }
}
