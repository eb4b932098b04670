/* Making and dropping a table is the same in both dialects. The members bring their own parts. */
#include "migrate/kinds/table/partitioning.h"
#include "migrate/kinds/table/table.h"
#include "migrate/steps/sqlite_limits.h"

static void add_lines(Writer *writer, const Table *table, const MemberList *list, Strings *lines) {
    const SqlRules *rules = writer_rules(writer, list->kind);
    OBJECTS_EACH(member, *object_members(&table->object, list->kind)) {
        const char *line = rules->define != NULL && !writer_is_apart(writer, member, NULL)
                               ? rules->define(writer, member)
                               : NULL;
        if (line != NULL) {
            VECTOR_PUSH(writer->arena, *lines, line);
        }
    }
}

static Strings list_lines(Writer *writer, const Table *table, const Strings *extras) {
    Strings lines = {0};
    for (const MemberList *list = table_kind.members;
         list < table_kind.members + table_kind.member_count; list++) {
        add_lines(writer, table, list, &lines);
        for (size_t index = 0;
             list->kind == &column_kind && extras != NULL && index < extras->count; index++) {
            VECTOR_PUSH(writer->arena, lines, extras->items[index]);
        }
    }
    return lines;
}

static const char *in_brackets(Writer *writer, const Strings *lines) {
    return SQL(" (%s%s\n)", lines->count > 0 ? "\n  " : "",
               strings_join(writer->arena, lines, ",\n  "));
}

void table_write_definition(Writer *writer, const char *name, const Table *table,
                            const Strings *extras) {
    const Strings lines = list_lines(writer, table, extras);
    EMIT("CREATE TABLE %s%s;", name, in_brackets(writer, &lines));
}

static void write_before_members(Writer *writer, const Table *table) {
    MEMBERS_EACH(member, &table->object) {
        if (writer_rules(writer, member->kind)->write_before_owner != NULL) {
            writer_rules(writer, member->kind)->write_before_owner(writer, member);
        }
    }
}

static void write_table_and_members(Writer *writer, const Table *table, const char *after_name,
                                    const Strings *extras, const char *after_columns) {
    const Strings lines = list_lines(writer, table, extras);
    Storage storage = table->storage;
    if (storage.partition_key != NULL) {
        const char *elements = partition_key_read(writer->arena, storage.partition_key).elements;
        storage.partition_key =
            SQL("%.*s%s", (int)(elements - storage.partition_key), storage.partition_key,
                writer_user_sql(writer, FRAGMENT_INDEX, elements));
    }
    EMIT("CREATE %sTABLE %s%s%s%s%s;", table->is_unlogged ? "UNLOGGED " : "",
         QUALIFIED(table->name), after_name,
         lines.count > 0 || *after_name == '\0' ? in_brackets(writer, &lines) : "", after_columns,
         storage_clauses(writer, &storage));
    writer_first_comment(writer, &table->object);
    MEMBERS_EACH(member, &table->object) {
        if (writer_rules(writer, member->kind)->write_after_owner != NULL) {
            writer_rules(writer, member->kind)->write_after_owner(writer, member);
        }
    }
}

void table_write_creation(Writer *writer, const Table *table, const char *after_name,
                          const Strings *extras, const char *after_columns) {
    write_before_members(writer, table);
    write_table_and_members(writer, table, after_name, extras, after_columns);
}

static void write_create(Writer *writer, const Change *change) {
    write_before_members(writer, new_table(change));
    writer_mark(writer, change);
    write_table_and_members(writer, new_table(change), "", NULL, "");
}

void table_write_drop(Writer *writer, const Change *change) {
    writer_mark(writer, change);
    EMIT("DROP TABLE IF EXISTS %s;", writer_current_name(writer, change->pair));
}

static void plan_whole(Writer *writer, const Change *change) {
    writer_schedule_whole(writer, change, PRIORITY_DROP_TABLE, table_write_drop, PRIORITY_ADD_TABLE,
                          write_create);
}

const char *table_replica_identity(Writer *writer, const Table *table) {
    static const char *const words[] = {"DEFAULT", "FULL", "NOTHING"};
    return table->replica_index != NULL ? SQL("USING INDEX %s", NAME(table->replica_index))
                                        : words[table->replica_identity];
}

static void write_replica_identity(Writer *writer, const Change *change) {
    EMIT("ALTER TABLE %s REPLICA IDENTITY %s;", QUALIFIED(change->to->name),
         table_replica_identity(writer, new_table(change)));
}

static void write_logging(Writer *writer, const Change *change) {
    EMIT("ALTER TABLE %s SET %s;", writer_current_name(writer, change->pair),
         new_table(change)->is_unlogged ? "UNLOGGED" : "LOGGED");
}

static void write_untyping(Writer *writer, const Change *change) {
    EMIT("ALTER TABLE %s NOT OF;", writer_current_name(writer, change->pair));
}

static void write_typing(Writer *writer, const Change *change) {
    EMIT("ALTER TABLE %s OF %s;", QUALIFIED(change->to->name),
         QUALIFIED(new_table(change)->row_type));
}

/* The type may be altered before a table that goes is dropped. */
static void plan_row_type(Writer *writer, const Change *change) {
    bool is_altered = table_change_is(change, TABLE_FIELD_ROW_TYPE);
    if ((is_altered || change->verb == VERB_DROP) && old_table(change)->row_type.name != NULL) {
        Step *step = writer_schedule(writer, change, PRIORITY_DETACH, write_untyping);
        step->builds = step->removes = false;
    }
    if ((is_altered || change->verb == VERB_CREATE) && new_table(change)->row_type.name != NULL) {
        Step *step = writer_schedule(writer, change, PRIORITY_ATTACH, write_typing);
        step->builds = step->removes = false;
    }
}

/* A table is logged before a logged one refers to it, and unlogged once none does any longer. */
static void plan(Writer *writer, const Change *change) {
    const Table *to = new_table(change);
    bool is_new = change->verb == VERB_CREATE;
    if (!family_plan(writer, change)) {
        plan_whole(writer, change);
    }
    storage_plan(writer, change);
    plan_row_type(writer, change);
    if (table_change_is(change, TABLE_FIELD_UNLOGGED)) {
        Step *step = writer_schedule(writer, change,
                                     to->is_unlogged ? PRIORITY_COPY_ROWS : PRIORITY_ALTER_TYPE,
                                     write_logging);
        step->builds = step->removes = false;
    } else if (is_new ? to->replica_identity != REPLICA_DEFAULT || to->replica_index != NULL
                      : table_change_is(change, TABLE_FIELD_REPLICA_IDENTITY) ||
                            table_change_is(change, TABLE_FIELD_REPLICA_INDEX)) {
        Step *step = writer_schedule(writer, change, PRIORITY_CHOOSE_INDEX, write_replica_identity);
        step->builds = step->removes = false;
    }
}

static const char *address(Writer *writer, const Object *object) {
    return SQL("TABLE %s", QUALIFIED(object->name));
}

const SqlRules table_postgres = {.plan = plan, .address = address, .remember = family_remember};

static void check_for_sqlite(Context *context, const Object *object) {
    const Table *table = as_table(object);
    Map names = {.arena = context->arena};
    storage_check_for_sqlite(context, object);
    if (table->parents.count > 0) {
        sqlite_refuse(context, table->span,
                      table->bounds != NULL ? "partitions" : "inheritance between tables", "");
    }
    if (table->is_unlogged) {
        sqlite_refuse(context, table->span, "unlogged tables", "Remove `unlogged`.");
    }
    if (table->replica_identity != REPLICA_DEFAULT || table->replica_index != NULL) {
        sqlite_refuse(context, table->span, "replica identities", "Remove `replica identity`.");
    }
    if (table->columns.count == 0) {
        sqlite_refuse(context, table->span, "tables without columns", "");
    }
    OBJECTS_EACH(column, *object_members(object, &column_kind)) {
        if (!map_add(&names, text_lower(context->arena, column->name.name))) {
            sqlite_refuse(context, column->span, "names that differ only in case", "");
        }
    }
}

static void write_sqlite_move(Writer *writer, const Move *move) {
    EMIT("ALTER TABLE %s RENAME TO %s;", QUALIFIED(move->object), NAME(move->to));
}

const SqlRules table_sqlite = {check_for_sqlite, plan_whole, .write_move = write_sqlite_move};
