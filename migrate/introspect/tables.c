#include "migrate/introspect/tables.h"

#include "migrate/introspect/partitions.h"
#include "migrate/kinds/column/printing.h"
#include "migrate/kinds/constraint/printing.h"
#include "migrate/kinds/row_security/row_security.h"
#include "migrate/kinds/sequence/sequence.h"

#define TEXT(...) arena_format(printer->arena, __VA_ARGS__)

typedef VECTOR(const Table *) Tables;

/* What a table's section needs to know of the others. */
typedef struct {
    Printer *printer;
    NameMap holders;    /* each name of a member, to the one that has it or to `shared` */
    NameMap referred;   /* the tables that some item names */
    NameMap children;   /* each table, to the Strings of the plurals that it has many of */
    NameMap partitions; /* each table, to the Tables that get a line under it */
    NameMap lined;      /* those partitions */
} Survey;

static const char shared = 0;

/* A default name has to be written where something else has it too, or it would be given a hash.
 * So has that of a key or an index that says what another does, or the two would be merged. */
static bool has_shared_name(const Survey *survey, const Object *member) {
    return name_map_get(&survey->holders, object_name(member)) == &shared;
}

static bool fits_field_line(const Survey *survey, const Object *member) {
    const Constraint *key = as_constraint(member);
    const Index *index = as_index(member);
    if (has_shared_name(survey, member) || as_table(member->parent)->bounds != NULL) {
        return false;
    }
    if (key != NULL) {
        return key->kind == CONSTRAINT_FOREIGN_KEY ? constraint_fits_relation(key)
                                                   : constraint_is_plain(key);
    }
    return index->comment == NULL && index->included.count == 0 && !index->has_nulls_not_distinct &&
           index->storage.options == NULL && index->storage.tablespace == NULL;
}

/* The table with only those keys and indexes that a field's line can stand for. */
static const Table *with_plain_members(const Survey *survey, const Table *table) {
    Table *plain = table_copy(survey->printer->arena, table);
    MEMBERS_EACH(member, &table->object) {
        if (as_column(member) == NULL && member != (const Object *)table_primary_key(table) &&
            member->name.name != NULL && member->kind != &lookup_row_kind &&
            !fits_field_line(survey, member)) {
            object_remove(&plain->object, member->kind, member->name.name);
        }
    }
    return plain;
}

/* Returns whether it has covered the first column too. A table with parents has no implied key. */
static bool print_primary_key(const Survey *survey, const Table *table, const Parents *parents) {
    Printer *printer = survey->printer;
    const Constraint *key = table_primary_key(table);
    if (key == NULL || partitions_is_implied(printer, parents, &key->object)) {
        PRINT("%s", parents->count == 0 ? "- identified by nothing\n" : "");
        return false;
    }
    const Column *id = table->columns.items[0];
    const char *usual =
        has_shared_name(survey, &key->object) ? NULL : TEXT("%s_pkey", table->name.name);
    const char *options = TEXT("%s%s", printer_named(printer, "named", key->name, usual),
                               constraint_option_phrases(printer, key));
    bool is_id =
        parents->count == 0 && key->columns.count == 1 && text_equal(key->columns.items[0], "id");
    if (is_id && text_equal(id->name, "id") && column_fits_implicit_key(id)) {
        const char *sequence = column_counter_phrases(printer, id);
        if (id->type.kind != TYPE_INTEGER || *options != '\0' || *sequence != '\0') {
            PRINT("- identified by %s%s%s\n", spelling_type(printer->arena, &id->type), options,
                  sequence);
        }
        return true;
    }
    if (!is_id || *options != '\0') {
        PRINT("- identified by (%s)%s\n", constraint_column_phrases(printer, key), options);
    }
    return false;
}

static void print_columns(const Survey *survey, const Table *table, const Parents *parents,
                          Map *covered) {
    Printer *printer = survey->printer;
    const Table *plain = with_plain_members(survey, table);
    bool has_own_order = partitions_has_own_order(printer, parents, table);
    for (size_t index = print_primary_key(survey, table, parents) ? 1 : 0;
         index < table->columns.count; index++) {
        const Column *column = plain->columns.items[index];
        if (text_starts_with(column->name, ARCHIVE_PREFIX) ||
            (!has_own_order && partitions_is_implied(printer, parents, &column->object))) {
            continue;
        }
        column_print(printer, column, covered);
        if (column->is_inherited && table->bounds == NULL) {
            buffer_truncate(&printer->text, printer->text.length - 1);
            PRINT(", inherited\n");
        }
    }
}

/* Of two that say what a parent's does, the first is taken for the copy. */
static void print_members(const Survey *survey, const Table *table, const Parents *parents,
                          const Map *covered, bool are_copies) {
    Printer *printer = survey->printer;
    MEMBERS_EACH(member, &table->object) {
        const Constraint *constraint = as_constraint(member);
        if ((constraint == NULL && as_index(member) == NULL) ||
            (copy_original_name(member) != NULL) != are_copies ||
            map_get(covered, member->name.name) != NULL ||
            partitions_is_implied(printer, parents, member)) {
            continue;
        }
        if (constraint == NULL) {
            index_print(printer, as_index(member), has_shared_name(survey, member));
        } else if (constraint->kind != CONSTRAINT_PRIMARY_KEY) {
            constraint_print(printer, constraint, has_shared_name(survey, member));
        }
    }
}

static void print_storage(Printer *printer, const Table *table, const Parents *parents) {
    if (table->row_type.name != NULL) {
        PRINT("- of type %s\n", printer_title(printer, table->row_type)->singular);
    }
    if (table->is_unlogged) {
        PRINT("- unlogged\n");
    }
    storage_print(printer, &table->storage,
                  table->bounds != NULL ? &parents->items[0]->storage : NULL);
    if (table->replica_index != NULL) {
        PRINT("- replica identity index %s\n",
              spelling_string(printer->arena, table->replica_index));
    } else if (table->replica_identity != REPLICA_DEFAULT) {
        PRINT("- replica identity %s\n",
              table->replica_identity == REPLICA_FULL ? "full" : "nothing");
    }
}

static void print_table(const Survey *survey, const Table *table) {
    Printer *printer = survey->printer;
    const Parents parents = parents_of(printer->arena, &printer->index, table);
    const Strings *children = name_map_get(&survey->children, table->name);
    const Tables *partitions = name_map_get(&survey->partitions, table->name);
    Map covered = {.arena = printer->arena};
    printer_heading(printer, "", &table->object);
    partitions_print_parents(printer, table);
    print_columns(survey, table, &parents, &covered);
    for (size_t index = 0; children != NULL && index < children->count; index++) {
        PRINT("- has many %s\n", children->items[index]);
    }
    print_members(survey, table, &parents, &covered, true);
    print_members(survey, table, &parents, &covered, false);
    print_storage(printer, table, &parents);
    row_security_print(printer, table->name);
    partitions_print_key(printer, table);
    for (size_t index = 0; partitions != NULL && index < partitions->count; index++) {
        partitions_print_line(printer, partitions->items[index]);
    }
}

static void *list_for(Arena *arena, NameMap *lists, QualifiedName name, size_t size) {
    if (name_map_get(lists, name) == NULL) {
        name_map_put(lists, name, arena_alloc(arena, size));
    }
    return name_map_get(lists, name);
}

/* Adds the table's plural to the Strings of each table that can have many of it. */
static void list_as_child(Survey *survey, const Table *table) {
    Printer *printer = survey->printer;
    const char *child = printer_title(printer, table->name)->plural;
    if (table->parents.count > 0) {
        return;
    }
    const Table *plain = with_plain_members(survey, table);
    OBJECTS_EACH(column, plain->columns) {
        const Constraint *key = column_parent_key(printer, column);
        if (key == NULL || column_sole_key(column, CONSTRAINT_UNIQUE) != NULL ||
            column_sole_key(column, CONSTRAINT_PRIMARY_KEY) != NULL) {
            continue;
        }
        Strings *children =
            list_for(printer->arena, &survey->children, key->target, sizeof(Strings));
        if (children->count == 0 || VECTOR_LAST(*children) != child) {
            VECTOR_PUSH(printer->arena, *children, child);
        }
    }
}

/* A plain copy of a check or a foreign key shares its parent's name, and gets it after all others.
 */
static void note_names(Survey *survey, const Object *owner) {
    MEMBERS_EACH(member, owner) {
        const Claim claim = object_claim(member);
        const QualifiedName name = {owner->name.space, claim.name};
        if (claim.name != NULL &&
            (!text_equal(copy_original_name(member), claim.name) || member->comment != NULL)) {
            name_map_put(&survey->holders, name,
                         name_map_get(&survey->holders, name) == NULL ? (const void *)member
                                                                      : &shared);
        }
        if (as_constraint(member) != NULL && as_constraint(member)->target.name != NULL) {
            name_map_put(&survey->referred, as_constraint(member)->target, member);
        }
    }
}

static void note_twins(Survey *survey, const Table *table) {
    Arena *scratch = arena_child(survey->printer->arena);
    Map first = {.arena = scratch};
    MEMBERS_EACH(member, &table->object) {
        if (as_column(member) != NULL || object_claim(member).lookups == 0) {
            continue;
        }
        Object *alike = object_copy(scratch, member);
        if (member == (const Object *)table_primary_key(table)) {
            ((Constraint *)alike)->kind = CONSTRAINT_UNIQUE;
        }
        const char *identity = copy_identity(scratch, alike);
        const Object *twin = map_get(&first, identity);
        map_put(&first, identity, member);
        if (twin != NULL) {
            name_map_put(&survey->holders, object_name(twin), &shared);
            name_map_put(&survey->holders, object_name(member), &shared);
        }
    }
    arena_free(scratch);
}

void introspect_print_tables(Printer *printer, const Schema *schema) {
    Arena *arena = printer->arena;
    Survey survey = {printer,         name_map(arena), name_map(arena),
                     name_map(arena), name_map(arena), name_map(arena)};
    Tables tables = {0};
    SCHEMA_EACH(object, schema) {
        if ((object_claim(object).lookups & LOOKUP_TYPE) != 0) {
            name_map_put(&survey.holders, object->name, object);
        }
    }
    SCHEMA_EACH(object, schema) {
        note_names(&survey, object);
        if (as_sequence(object) != NULL && as_sequence(object)->owner_table.name != NULL) {
            name_map_put(&survey.referred, as_sequence(object)->owner_table, object);
        }
        if (as_table(object) != NULL && printer_title(printer, object->name) != NULL) {
            VECTOR_PUSH(arena, tables, as_table(object));
        }
    }
    OBJECTS_EACH(table, tables) {
        note_twins(&survey, table);
        list_as_child(&survey, table);
        if (name_map_get(&survey.referred, table->name) == NULL &&
            partitions_fits_one_line(printer, table)) {
            Tables *siblings =
                list_for(arena, &survey.partitions, table->parents.items[0], sizeof(Tables));
            VECTOR_PUSH(arena, *siblings, table);
            name_map_put(&survey.lined, table->name, table);
        }
    }
    OBJECTS_EACH(table, tables) {
        if (name_map_get(&survey.lined, table->name) == NULL) {
            print_table(&survey, table);
        }
    }
}
