/* Makes a partition, or a table that inherits.
 *
 * PARTITION OF and INHERITS give the child its parents' order of columns, and index names of the
 * server's choice. Where the model wants others, the table is made alone and then linked. */
#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/kinds/family/family.h"

static Parents parents_now(Writer *writer, const Table *table) {
    return family_new_parents(writer->arena, writer->transition->pairing, table);
}

const char *family_not_null_name(Writer *writer, const Table *table, const Column *column) {
    const Parents parents = parents_now(writer, table);
    OBJECTS_EACH(parent, parents) {
        const Column *original = table_column(parent, column->name);
        if (column->not_null.name == NULL && original != NULL && original->is_required &&
            !original->not_null.is_no_inherit) {
            return family_not_null_name(writer, parent, original);
        }
    }
    return column->not_null.name != NULL
               ? column->not_null.name
               : column_usual_not_null_name(writer->arena, table->name.name, column->name);
}

void family_write_link(Writer *writer, const Table *child, QualifiedName parent) {
    const Pairing *pairing = writer->transition->pairing;
    const char *own =
        writer_current_name(writer, pairing_new_named(pairing, &table_kind, child->name));
    const char *other =
        writer_current_name(writer, pairing_new_named(pairing, &table_kind, parent));
    if (child->bounds != NULL) {
        EMIT("ALTER TABLE %s ATTACH PARTITION %s %s;", other, own,
             bounds_clause(writer->arena, child->bounds));
    } else {
        EMIT("ALTER TABLE %s INHERIT %s;", own, other);
    }
}

static void add_own_members(Arena *arena, const Table *table, Table *subset) {
    OBJECTS_EACH(constraint, table->constraints) {
        if (!constraint->is_inherited) {
            VECTOR_PUSH(arena, subset->constraints, constraint);
        }
    }
    OBJECTS_EACH(index, table->indexes) {
        if (!index->is_inherited) {
            VECTOR_PUSH(arena, subset->indexes, index);
        }
    }
}

/* The server takes the first index that fits for a copy. So they come first, in the parent's order.
 */
static void add_copies(Arena *arena, const Table *table, const Table *parent, Table *subset) {
    MEMBERS_EACH(original, &parent->object) {
        const Object *copy =
            original->name.name != NULL ? copy_find(&table->object, original) : NULL;
        if (copy != NULL) {
            ObjectList *members = object_members(&subset->object, copy->kind);
            VECTOR_PUSH(arena, *members, (Object *)copy);
        }
    }
}

static Table without_members(const Table *table) {
    Table bare = *table;
    for (size_t index = 0; index < table_kind.member_count; index++) {
        *object_members(&bare.object, table_kind.members[index].kind) = (ObjectList){0};
    }
    return bare;
}

/* A copy of the column that the step's statement treats as it would the column. */
static Column *stand_in(Writer *writer, const Column *column) {
    const Field *field = &column_kind.fields[COLUMN_FIELD_DEFAULT];
    Column *copy = object_copy(writer->arena, &column->object);
    if (writer_is_apart(writer, &column->object, field)) {
        copy->default_value = (Value){0};
    }
    return copy;
}

static void write_alone(Writer *writer, const Table *table, const Parents *parents) {
    Table whole = without_members(table);
    OBJECTS_EACH(column, table->columns) {
        Column *copy = stand_in(writer, column);
        const Column *passed = copy_column(writer->arena, parents, column->name);
        if (passed != NULL && passed->is_required) {
            copy->not_null.name = family_not_null_name(writer, table, column);
        }
        VECTOR_PUSH(writer->arena, whole.columns, copy);
    }
    add_copies(writer->arena, table, parents->items[0], &whole);
    add_own_members(writer->arena, table, &whole);
    table_write_creation(writer, &whole, "", NULL, "");
    VECTOR_EACH(parent, table->parents) {
        family_write_link(writer, table, *parent);
    }
}

/* The server names a copy after the columns of the parent's index, which keep their first names
 * through a rename. So only the copy of a primary key or of a new index is sure to get its name. */
static bool gets_its_name(Writer *writer, const Object *copy, const Table *parent) {
    const char *name = copy_original_name(copy);
    if (name == NULL || object_claim(copy).lookups == 0) {
        return true;
    }
    const Pair *owner = pairing_new_named(writer->transition->pairing, &table_kind, parent->name);
    const Pair *original = pair_new_member(owner, copy->kind, name);
    bool is_new = owner->from == NULL || owner->is_remade ||
                  (original != NULL && (original->from == NULL || original->is_remade));
    bool is_primary = copy == (const Object *)table_primary_key(as_table(copy->parent));
    return (is_new || is_primary) && index_listed_parts(original) == NULL &&
           copy_is_usual(writer->arena, copy, object_find(&parent->object, copy->kind, name));
}

static bool is_usual_partition(Writer *writer, const Table *table, const Parents *parents) {
    const Table *parent = parents->items[0];
    bool is_usual = copy_has_usual_order(writer->arena, parents, table) &&
                    text_equal(table->storage.tablespace, parent->storage.tablespace) &&
                    text_equal(table->storage.method, parent->storage.method);
    MEMBERS_EACH(member, &table->object) {
        is_usual = is_usual && (as_column(member) != NULL
                                    ? copy_is_mere_column(writer->arena, parents, as_column(member))
                                    : gets_its_name(writer, member, parent));
    }
    return is_usual;
}

static void write_comments_of_checks(Writer *writer, const Table *table) {
    OBJECTS_EACH(check, table->constraints) {
        if (check->is_inherited && !writer_is_apart(writer, &check->object, NULL)) {
            writer_first_comment(writer, &check->object);
        }
    }
}

static void write_partition_of(Writer *writer, const Table *table) {
    Table own = without_members(table);
    add_own_members(writer->arena, table, &own);
    table_write_creation(writer, &own, SQL(" PARTITION OF %s", QUALIFIED(table->parents.items[0])),
                         NULL, SQL(" %s", bounds_clause(writer->arena, table->bounds)));
    write_comments_of_checks(writer, table);
}

static void write_column_of_heir(Writer *writer, const Column *column, const Column *passed) {
    const char *alter =
        SQL("ALTER TABLE %s ALTER COLUMN %s", QUALIFIED(column->parent->name), NAME(column->name));
    Value value = stand_in(writer, column)->default_value;
    if (column->generation == GENERATION_NONE &&
        !value_equal(writer->arena, value, passed->default_value) &&
        (column->is_inherited || value.kind == VALUE_NONE)) {
        family_write_default(writer, column, value);
    }
    if (!column->is_inherited) {
        return;
    }
    if (column->not_null.name == NULL && column->is_required && !passed->is_required) {
        EMIT("%s SET NOT NULL;", alter);
    }
    writer_rules(writer, &column_kind)->write_after_owner(writer, &column->object);
}

/* From PostgreSQL 18 on, a primary key in CREATE TABLE makes an inherited NOT NULL the table's own.
 */
static void write_heir(Writer *writer, const Table *table, const Parents *parents) {
    const Constraint *key = table_primary_key(table);
    Table own = without_members(table);
    Strings not_nulls = {0};
    Strings names = {0};
    OBJECTS_EACH(column, table->columns) {
        const Column *passed = copy_column(writer->arena, parents, column->name);
        Column *copy = stand_in(writer, column);
        copy->is_required &= passed == NULL || !passed->is_required ||
                             copy->not_null.name != NULL || column_has_sequence(copy);
        /* Before PostgreSQL 16 an heir cannot repeat its parent's expression. */
        if (passed != NULL && passed->computed_by != NULL &&
            fragment_equal(writer->arena, passed->computed_by, column->computed_by)) {
            copy->generation = GENERATION_NONE;
        }
        if (!column->is_inherited) {
            VECTOR_PUSH(writer->arena, own.columns, copy);
        } else if (column->not_null.name != NULL) {
            VECTOR_PUSH(
                writer->arena, not_nulls,
                SQL("CONSTRAINT %s NOT NULL %s", NAME(column->not_null.name), NAME(column->name)));
        }
    }
    VECTOR_EACH(parent, table->parents) {
        VECTOR_PUSH(writer->arena, names, QUALIFIED(*parent));
    }
    add_own_members(writer->arena, table, &own);
    if (key != NULL) {
        object_remove(&own.object, &constraint_kind, key->name);
    }
    table_write_creation(writer, &own, "", &not_nulls,
                         SQL(" INHERITS (%s)", strings_join(writer->arena, &names, ", ")));
    OBJECTS_EACH(column, table->columns) {
        const Column *passed = copy_column(writer->arena, parents, column->name);
        if (passed != NULL) {
            write_column_of_heir(writer, column, passed);
        }
    }
    if (key != NULL) {
        EMIT("ALTER TABLE %s ADD %s;", QUALIFIED(table->name),
             writer_rules(writer, &constraint_kind)->define(writer, &key->object));
        writer_first_comment(writer, &key->object);
    }
    write_comments_of_checks(writer, table);
}

static bool has_copies(const Table *table) {
    MEMBERS_EACH(member, &table->object) {
        if (as_column(member) != NULL ? as_column(member)->is_inherited
                                      : copy_original_name(member) != NULL) {
            return true;
        }
    }
    return false;
}

void family_write_default(Writer *writer, const Column *column, Value value) {
    if (value.kind == VALUE_SQL) {
        value.text = writer_user_sql(writer, FRAGMENT_EXPRESSION, value.text);
    }
    EMIT("ALTER TABLE %s ALTER COLUMN %s %s;", QUALIFIED(column->parent->name), NAME(column->name),
         value.kind == VALUE_NONE
             ? "DROP DEFAULT"
             : SQL("SET DEFAULT %s", postgres_value(writer->arena, &column->type, value)));
}

void family_write_creation(Writer *writer, const Table *table) {
    const Parents parents = parents_now(writer, table);
    if (table->bounds != NULL && is_usual_partition(writer, table, &parents)) {
        write_partition_of(writer, table);
    } else if (table->bounds == NULL &&
               (has_copies(table) || copy_has_usual_order(writer->arena, &parents, table))) {
        write_heir(writer, table, &parents);
    } else {
        write_alone(writer, table, &parents);
    }
}
