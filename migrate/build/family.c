/* Gives a partition, or a model that inherits, the copies of what its parents have. Each step is
 * taken for a parent before its children. */
#include "migrate/build/family.h"

#include "migrate/kinds/family/copies.h"

static Parents parents_in(Builder *builder, const Table *table) {
    return parents_of(builder->scratch, &builder->index, table);
}

static void refuse(Builder *builder, Span span, const char *message, const char *hint) {
    context_error(builder->context, SCHEMA014, span, "%s", message)->hint = hint;
}

#define TEXT(...) arena_format(builder->arena, __VA_ARGS__)

static bool is_partitioned(const DdlDeclaration *declaration) {
    return declaration->partitioning.method != DDL_PARTITIONED_NOT;
}

static void link_partition(Builder *builder, const DdlDeclaration *declaration, Table *table) {
    const DdlPartition *partition = &declaration->partition;
    if (!is_partitioned(partition->parent)) {
        refuse(builder, partition->span,
               TEXT("%s is not partitioned", partition->parent->named->name),
               "Give it an item such as: partitioned by range (created at).");
        return;
    }
    const Table *parent = builder_table(builder, partition->parent);
    VECTOR_PUSH(builder->arena, table->parents, parent->name);
    table->bounds = DEFAULT_BOUNDS;
    table->storage.tablespace = parent->storage.tablespace;
    table->storage.method = parent->storage.method;
}

static void link_parents(Builder *builder, const DdlDeclaration *declaration, Table *table) {
    if (declaration->partition.parent != NULL) {
        link_partition(builder, declaration, table);
    }
    OBJECTS_EACH(parent, declaration->inherits) {
        if (is_partitioned(declaration) || declaration->partition.parent != NULL ||
            is_partitioned(parent) || parent->partition.parent != NULL) {
            refuse(builder, declaration->span,
                   TEXT("%s cannot inherit from %s: inheritance does not mix with partitions",
                        table->model, parent->named->name),
                   "Use `partition of`, or let neither be partitioned nor a partition.");
        } else if (builder_table(builder, parent) != NULL) {
            VECTOR_PUSH(builder->arena, table->parents, declaration_name(parent));
        }
    }
}

static void mark_inherited(Builder *builder, const DdlMember *member, Table *table,
                           const Strings *inherited) {
    if (member->column == NULL || (table->bounds == NULL && !member->is_inherited)) {
        return;
    }
    table_column(table, member->column)->is_inherited = true;
    if (!strings_contain(inherited, member->column)) {
        refuse(builder, member->span,
               TEXT("no parent of %s has the column \"%s\"", table->model, member->column),
               table->bounds != NULL
                   ? "A partition has exactly the fields of its parent. Declare it there."
                   : "Remove `inherited`.");
    }
}

/* The parents' columns come first, unless the model repeats them all in an order of its own. */
static void add_inherited_columns(Builder *builder, const DdlDeclaration *declaration,
                                  Table *table) {
    const Parents parents = parents_in(builder, table);
    const Strings inherited = copy_column_order(builder->scratch, &parents);
    const Table own = *table;
    bool repeats_all = true;
    OBJECTS_EACH(member, declaration->members) {
        mark_inherited(builder, member, table, &inherited);
    }
    if (table->bounds != NULL && declaration->key.kind == DDL_KEY_IMPLICIT) {
        refuse(builder, declaration->key.span, "a partition gets no column of its own for a key",
               "List fields of its parent, as in: identified by (id).");
    }
    VECTOR_EACH(name, inherited) {
        repeats_all &= table_column(&own, *name) != NULL;
    }
    if (repeats_all) {
        return;
    }
    *object_members(&table->object, &column_kind) = (ObjectList){0};
    VECTOR_EACH(name, inherited) {
        Column *column = table_column(&own, *name);
        column = column != NULL ? column : copy_column(builder->arena, &parents, *name);
        object_adopt(builder->arena, &table->object, &column->object);
    }
    OBJECTS_EACH(column, own.columns) {
        if (!strings_contain(&inherited, column->name)) {
            VECTOR_PUSH(builder->arena, table->columns, column);
        }
    }
    for (size_t index = 0; index < table->columns.count; index++) {
        table->columns.items[index]->position = (int)index + 1;
    }
}

static void add_primary_key(Builder *builder, const DdlKey *key, Table *table) {
    Constraint *primary =
        builder_add_constraint(builder, table, CONSTRAINT_PRIMARY_KEY, key->name.key, key->span);
    VECTOR_EACH(part, key->columns) {
        Column *column = table_column(table, part->column);
        if (column != NULL) {
            VECTOR_PUSH(builder->arena, primary->columns, column->name);
            column->is_required = true;
        }
    }
}

void builder_family_columns(Builder *builder, const DdlDeclaration *declaration, Table *table) {
    DdlDeclaration own = *declaration;
    link_parents(builder, declaration, table);
    bool may_list_inherited =
        own.key.kind == DDL_KEY_COLUMNS && (own.partition.parent != NULL || own.inherits.count > 0);
    own.key.kind = may_list_inherited ? DDL_KEY_NOTHING : own.key.kind;
    builder_columns(builder, &own, table);
    add_inherited_columns(builder, declaration, table);
    if (may_list_inherited) {
        add_primary_key(builder, &declaration->key, table);
    }
}

static void check_repeated(Builder *builder, const Column *column, const Parents *parents) {
    OBJECTS_EACH(parent, *parents) {
        const Column *original = table_column(parent, column->name);
        if (original != NULL && (!type_equal(builder->scratch, &column->type, &original->type) ||
                                 !text_equal(column->collation, original->collation))) {
            refuse(builder, column->span.source != NULL ? column->span : column->parent->span,
                   TEXT("\"%s\" has another type or collation in %s than in its parent %s",
                        column->name, column->parent->model, parent->model),
                   TEXT("Make it a %s in both, collated alike.",
                        type_display(builder->arena, &original->type)));
        }
    }
}

/* A copy has no span. It is taken again, since the parent's column has been completed meanwhile. */
void builder_refresh_copies(Builder *builder, Table *table) {
    const Parents parents = parents_in(builder, table);
    OBJECTS_EACH(column, table->columns) {
        Column *copy = copy_column(builder->arena, &parents, column->name);
        if (copy == NULL) {
            continue;
        }
        column->is_required |= copy->is_required;
        if (column->span.source == NULL) {
            copy->parent = column->parent;
            copy->position = column->position;
            copy->is_required = column->is_required;
            *column = *copy;
        }
    }
}

/* In a child, no name stands for the parent's constraint. So even the default one has to be kept.
 */
static void keep_not_null_names(Builder *builder, const DdlDeclaration *declaration, Table *table,
                                const Parents *parents) {
    OBJECTS_EACH(member, declaration->members) {
        const Column *copy = member->column != NULL && member->not_null.name.key != NULL
                                 ? copy_column(builder->scratch, parents, member->column)
                                 : NULL;
        if (copy != NULL && copy->is_required) {
            table_column(table, member->column)->not_null.name = member->not_null.name.key;
        }
    }
}

static void take_names(const Builder *builder, NameMap *taken) {
    SCHEMA_EACH(owner, builder->schema) {
        if (object_claim(owner).lookups != 0) {
            name_map_put(taken, owner->name, owner);
        }
        MEMBERS_EACH(member, owner) {
            if (object_claim(member).name != NULL) {
                name_map_put(taken, (QualifiedName){owner->name.space, object_claim(member).name},
                             member);
            }
        }
    }
}

/* Of two that say what the original does, the one with the usual name is the copy. */
static Object *find_declared_copy(Builder *builder, const Table *table, const Object *original) {
    const char *identity = copy_identity(builder->scratch, original);
    Object *found = NULL;
    OBJECTS_EACH(member, *object_members(&table->object, original->kind)) {
        if (copy_original_name(member) == NULL &&
            text_equal(copy_identity(builder->scratch, member), identity) &&
            (found == NULL ||
             text_equal(member->name.name,
                        copy_usual_name(builder->scratch, table->name.name, original, 0)))) {
            found = member;
        }
    }
    return found;
}

static void add_copy(Builder *builder, Table *table, const Object *original, NameMap *taken) {
    Object *copy = object_copy(builder->arena, original);
    bool is_relation = object_claim(original).lookups != 0;
    QualifiedName name = {table->name.space, NULL};
    for (int attempt = 0;
         name.name == NULL || (is_relation ? name_map_get(taken, name) != NULL
                                           : table_constraint(table, name.name) != NULL);
         attempt++) {
        name.name = copy_usual_name(builder->arena, table->name.name, original, attempt);
    }
    name_map_put(taken, name, copy);
    copy->name.name = name.name;
    copy->has_derived_name = true;
    copy->comment = NULL;
    copy->span = table->span;
    if (copy->kind == &index_kind) {
        ((Index *)copy)->statistics = (Strings){0};
    }
    copy_set_original(copy, original->name.name);
    object_adopt(builder->arena, &table->object, copy);
}

static void pass_on(Builder *builder, Table *table, const Object *original, NameMap *taken) {
    const Constraint *key = as_constraint(original);
    Object *declared = find_declared_copy(builder, table, original);
    bool is_check = copy_is_check(builder->scratch, original);
    const Constraint *namesake = is_check ? table_constraint(table, original->name.name) : NULL;
    if (namesake != NULL &&
        !fragment_equal(builder->scratch, constraint_unfold(builder->scratch, namesake).sql,
                        constraint_unfold(builder->scratch, key).sql)) {
        refuse(builder, namesake->span,
               TEXT("%s has another constraint \"%s\" than its parent %s", table->model, key->name,
                    original->parent->model),
               "Give one of the two another name.");
    } else if (declared == NULL && key != NULL && key->kind == CONSTRAINT_PRIMARY_KEY &&
               table_primary_key(table) != NULL) {
        refuse(builder, table_primary_key(table)->span,
               TEXT("%s has another primary key than its parent %s", table->model,
                    original->parent->model),
               "Remove this one, or make it `unique on`.");
    } else if (declared != NULL && table->bounds != NULL) {
        copy_set_original(declared, original->name.name);
    } else if (declared == NULL && namesake == NULL) {
        add_copy(builder, table, original, taken);
    }
}

static int compare_names(const void *left, const void *right) {
    return strcmp((*(Object *const *)left)->name.name, (*(Object *const *)right)->name.name);
}

/* They are taken by name, so that the order of the items has no say in which gets a number. */
static void add_copies(Builder *builder, Table *table, const Table *parent, NameMap *taken) {
    ObjectList originals = {0};
    MEMBERS_EACH(member, &parent->object) {
        if (copy_is_passed_on(builder->scratch, member, table->bounds != NULL)) {
            VECTOR_PUSH(builder->scratch, originals, member);
        }
    }
    VECTOR_SORT(originals, compare_names);
    OBJECTS_EACH(original, originals) {
        pass_on(builder, table, original, taken);
    }
}

void builder_complete_families(Builder *builder, const DdlDeclarations *order) {
    NameMap taken = name_map(builder->scratch);
    NameMap bounds = name_map(builder->scratch);
    OBJECTS_EACH(declaration, *order) {
        Table *table = builder_table(builder, declaration);
        if (table == NULL) {
            continue;
        }
        const Parents parents = parents_in(builder, table);
        if (parents.count > 0 && taken.spaces.used == 0) {
            take_names(builder, &taken);
        }
        builder_refresh_copies(builder, table);
        keep_not_null_names(builder, declaration, table, &parents);
        OBJECTS_EACH(column, table->columns) {
            check_repeated(builder, column, &parents);
        }
        OBJECTS_EACH(parent, parents) {
            add_copies(builder, table, parent, &taken);
        }
        builder_partition_key(builder, declaration, table);
        if (table->bounds != NULL) {
            builder_bounds(builder, &declaration->partition, table, &bounds);
        }
    }
}
