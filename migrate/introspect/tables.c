#include "migrate/introspect/tables.h"

#include "migrate/kinds/column/printing.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/constraint/printing.h"
#include "migrate/kinds/index/index.h"

#define TEXT(...) arena_format(printer->arena, __VA_ARGS__)

/* The table with only those keys and indexes that a field's line can stand for. That line names
 * them in one set, so an index is left out if a constraint has its name. */
static const Table *with_plain_members(Printer *printer, const Table *table) {
    Table *plain = table_copy(printer->arena, table);
    OBJECTS_EACH(constraint, table->constraints) {
        if (constraint->kind == CONSTRAINT_FOREIGN_KEY
                ? !constraint_fits_relation(constraint)
                : constraint->kind != CONSTRAINT_PRIMARY_KEY && !constraint_is_plain(constraint)) {
            object_remove(&plain->object, &constraint_kind, constraint->name);
        }
    }
    OBJECTS_EACH(index, table->indexes) {
        if (index->comment != NULL || index->is_inherited || index->included.count > 0 ||
            index->has_nulls_not_distinct || index->storage.options != NULL ||
            index->storage.tablespace != NULL || table_constraint(table, index->name) != NULL) {
            object_remove(&plain->object, &index_kind, index->name);
        }
    }
    return plain;
}

/* Returns whether it has covered the first column too. */
static bool print_primary_key(Printer *printer, const Table *table, Map *covered) {
    const Constraint *key = table_primary_key(table);
    if (key == NULL) {
        PRINT("- identified by nothing\n");
        return false;
    }
    const Column *id = table->columns.items[0];
    const char *name =
        TEXT("%s%s", printer_named(printer, "named", key->name, TEXT("%s_pkey", table->name.name)),
             constraint_option_phrases(printer, key));
    bool is_id = key->columns.count == 1 && text_equal(key->columns.items[0], "id");
    map_add(covered, key->name);
    if (is_id && text_equal(id->name, "id") && column_fits_implicit_key(id)) {
        const char *sequence = column_counter_phrases(printer, id);
        if (id->type.kind != TYPE_INTEGER || *name != '\0' || *sequence != '\0') {
            PRINT("- identified by %s%s%s\n", spelling_type(printer->arena, &id->type), name,
                  sequence);
        }
        return true;
    }
    if (!is_id || *name != '\0') {
        PRINT("- identified by (%s)%s\n", constraint_column_phrases(printer, key), name);
    }
    return false;
}

static void print_storage(Printer *printer, const Table *table) {
    if (table->is_unlogged) {
        PRINT("- unlogged\n");
    }
    storage_print(printer, &table->storage, NULL);
    if (table->replica_index != NULL) {
        PRINT("- replica identity index %s\n",
              spelling_string(printer->arena, table->replica_index));
    } else if (table->replica_identity != REPLICA_DEFAULT) {
        PRINT("- replica identity %s\n",
              table->replica_identity == REPLICA_FULL ? "full" : "nothing");
    }
}

/* `children` may be NULL. */
static void print_table(Printer *printer, const Table *table, const Strings *children) {
    Map covered = {.arena = printer->arena};
    const Table *plain = with_plain_members(printer, table);
    printer_heading(printer, "", &table->object);
    for (size_t index = print_primary_key(printer, table, &covered) ? 1 : 0;
         index < table->columns.count; index++) {
        if (!text_starts_with(table->columns.items[index]->name, ARCHIVE_PREFIX)) {
            column_print(printer, plain->columns.items[index], &covered);
        }
    }
    for (size_t index = 0; children != NULL && index < children->count; index++) {
        PRINT("- has many %s\n", children->items[index]);
    }
    OBJECTS_EACH(constraint, table->constraints) {
        if (map_get(&covered, constraint->name) == NULL) {
            constraint_print(printer, constraint);
        }
    }
    OBJECTS_EACH(index, table->indexes) {
        if (map_get(&covered, index->name) == NULL ||
            table_constraint(table, index->name) != NULL) {
            index_print(printer, index);
        }
    }
    print_storage(printer, table);
}

/* Adds the table's plural to the Strings of each table that can have many of it. */
static void list_as_child(Printer *printer, const Table *table, NameMap *by_parent) {
    const char *child = printer_title(printer, table->name)->plural;
    OBJECTS_EACH(column, table->columns) {
        const Constraint *key = column_parent_key(printer, column);
        if (key == NULL || column_sole_key(column, CONSTRAINT_UNIQUE) != NULL ||
            column_sole_key(column, CONSTRAINT_PRIMARY_KEY) != NULL) {
            continue;
        }
        Strings *children = name_map_get(by_parent, key->target);
        if (children == NULL) {
            children = ARENA_NEW(printer->arena, Strings);
            name_map_put(by_parent, key->target, children);
        }
        if (children->count == 0 || VECTOR_LAST(*children) != child) {
            VECTOR_PUSH(printer->arena, *children, child);
        }
    }
}

void introspect_print_tables(Printer *printer, const Schema *schema) {
    NameMap children = name_map(printer->arena);
    OBJECTS_EACH(table, schema->tables) {
        if (printer_title(printer, table->name) != NULL) {
            list_as_child(printer, with_plain_members(printer, table), &children);
        }
    }
    OBJECTS_EACH(table, schema->tables) {
        if (printer_title(printer, table->name) != NULL) {
            print_table(printer, table, name_map_get(&children, table->name));
        }
    }
}
