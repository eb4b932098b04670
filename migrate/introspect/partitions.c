#include "migrate/introspect/partitions.h"

#include "migrate/kinds/table/partitioning.h"

bool partitions_is_implied(Printer *printer, const Parents *parents, const Object *member) {
    if (parents->count == 0) {
        return false;
    }
    if (as_column(member) != NULL) {
        return copy_is_mere_column(printer->arena, parents, as_column(member));
    }
    const char *name = copy_original_name(member);
    if (name == NULL || as_table(member->parent)->bounds == NULL) {
        return name != NULL;
    }
    return copy_is_usual(printer->arena, member,
                         object_find(&parents->items[0]->object, member->kind, name));
}

/* A dump shows only the columns that an heir declares, so the others may stand anywhere. */
bool partitions_has_own_order(Printer *printer, const Parents *parents, const Table *table) {
    return table->bounds != NULL && !copy_has_usual_order(printer->arena, parents, table);
}

/* On one line it is called by its table's name, which no other model may be spelt like. */
static bool has_own_spelling(Printer *printer, const Table *table) {
    const Title *title = printer_title(printer, table->name);
    return title->stored_as == NULL || text_equal(name_fold(printer->arena, title->plural),
                                                  name_fold(printer->arena, table->name.name));
}

bool partitions_fits_one_line(Printer *printer, const Table *table) {
    const Storage *storage = &table->storage;
    if (table->bounds == NULL || !has_own_spelling(printer, table)) {
        return false;
    }
    const Parents parents = parents_of(printer->arena, &printer->index, table);
    const Storage *inherited = &parents.items[0]->storage;
    bool fits = storage->partition_key == NULL && storage->options == NULL &&
                storage->clustered_on == NULL &&
                text_equal(storage->tablespace, inherited->tablespace) &&
                text_equal(storage->method, inherited->method) && !table->is_unlogged &&
                table->replica_identity == REPLICA_DEFAULT && table->replica_index == NULL &&
                schema_find(&printer->index, &row_security_kind, table->name) == NULL &&
                !partitions_has_own_order(printer, &parents, table);
    MEMBERS_EACH(member, &table->object) {
        fits = fits && partitions_is_implied(printer, &parents, member);
    }
    return fits;
}

static const char *bounds_phrase(Printer *printer, const Table *table) {
    return text_equal(table->bounds, DEFAULT_BOUNDS) ? "default"
                                                     : spelling_sql(printer->arena, table->bounds);
}

void partitions_print_parents(Printer *printer, const Table *table) {
    Strings titles = {0};
    VECTOR_EACH(name, table->parents) {
        VECTOR_PUSH(printer->arena, titles, printer_title(printer, *name)->singular);
    }
    if (titles.count == 0) {
        return;
    }
    if (table->bounds != NULL) {
        PRINT("- partition of %s: %s\n", titles.items[0], bounds_phrase(printer, table));
    } else {
        PRINT("- inherits from %s\n", strings_join(printer->arena, &titles, ", "));
    }
}

void partitions_print_key(Printer *printer, const Table *table) {
    static const char *const methods[] = {
        [PARTITION_RANGE] = "range", [PARTITION_LIST] = "list", [PARTITION_HASH] = "hash"};
    Arena *arena = printer->arena;
    const char *sql = table->storage.partition_key;
    if (sql == NULL) {
        return;
    }
    const PartitionKey key = partition_key_read(arena, sql);
    SqlTokens rest = words_of(arena, key.elements);
    const Strings columns = clause_take_names(arena, &rest);
    if (columns.count > 0) {
        PRINT("- partitioned by %s (%s)\n", methods[key.method], spelling_names(arena, &columns));
    } else {
        PRINT("- partitioned by %s\n", spelling_sql(arena, sql));
    }
}

/* A name that is not in quotes comes after the parent's. */
static const char *line_name(Printer *printer, const Table *partition) {
    Arena *arena = printer->arena;
    const char *name = partition->name.name;
    const QualifiedName parent = partition->parents.items[0];
    const char *prefix = arena_format(arena, "%s_", parent.name);
    bool has_prefix =
        text_starts_with(name, prefix) && printer_title(printer, parent)->stored_as == NULL;
    const char *words = has_prefix ? spelling_name(arena, name + strlen(prefix)) : NULL;
    return words != NULL && *words != '"' && !words_start_with(words, "of")
               ? words
               : spelling_string(arena, name);
}

void partitions_print_line(Printer *printer, const Table *partition) {
    const char *space = partition->name.space;
    PRINT("- partition %s: %s", line_name(printer, partition), bounds_phrase(printer, partition));
    if (!text_equal(space, partition->parents.items[0].space)) {
        PRINT(", stored in schema %s", spelling_name(printer->arena, space));
    }
    PRINT("%s\n", printer_named(printer, "described as", partition->comment, NULL));
}
