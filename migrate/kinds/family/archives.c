/* What the database has of a family that the DSL does not say: archives, and the order of columns.
 */
#include "migrate/kinds/family/family.h"

static void unlink_columns(Table *table, const Parents *parents, Arena *arena) {
    OBJECTS_EACH(column, table->columns) {
        column->is_inherited &= copy_column(arena, parents, column->name) != NULL;
    }
}

/* A family that is archived together stays one, so that its parent still shows all the rows. */
static void link_archive(Pairing *pairing, Table *table) {
    VECTOR_EACH(name, table->parents) {
        const Pair *parent = pairing_old(pairing, &table_kind, *name);
        if (parent == NULL || parent->to == NULL || !parent->to->is_archived) {
            table->parents.count = 0;
            table->bounds = NULL;
            unlink_columns(table, &(Parents){0}, pairing->arena);
            return;
        }
        *name = parent->to->name;
    }
}

/* The new side as a copy that may be changed. */
static Table *edit(Pairing *pairing, Pair *pair) {
    pair_open(pair);
    Table *table = table_copy(pairing->arena, as_table(pair->to));
    PAIRS_EACH(column, pair, &column_kind) {
        column->to =
            column->to != NULL ? &table_column(table, column->to->name.name)->object : NULL;
    }
    pair->to = &table->object;
    return table;
}

static bool has_archived_column(const Table *table) {
    OBJECTS_EACH(column, table->columns) {
        if (column->is_archived) {
            return true;
        }
    }
    return false;
}

static void add_archived_columns(Pairing *pairing, Pair *pair, const Parents *parents) {
    Table *table = edit(pairing, pair);
    const Strings names = copy_column_order(pairing->arena, parents);
    VECTOR_EACH(name, names) {
        Column *copy = copy_column(pairing->arena, parents, *name);
        Column *own = table_column(table, *name);
        if (copy->is_archived && own != NULL) {
            own->is_required = copy->is_required;
            own->default_value = copy->default_value;
        } else if (copy->is_archived) {
            copy->position =
                table->columns.count > 0 ? VECTOR_LAST(table->columns)->position + 1 : 1;
            object_adopt(pairing->arena, &table->object, &copy->object);
            if (pair->from != NULL) {
                pairing_add_member(pairing, pair, NULL, &copy->object);
            }
        }
    }
    unlink_columns(table, parents, pairing->arena);
}

/* A new child gets the order that its parents have in the database, which may not be the DSL's. */
static void take_order(Pairing *pairing, Pair *pair, const Parents *parents) {
    Table *table = edit(pairing, pair);
    const Strings names = copy_column_order(pairing->arena, parents);
    int last = (int)names.count;
    OBJECTS_EACH(column, table->columns) {
        column->position = strings_contain(&names, column->name) ? 0 : ++last;
    }
    for (size_t index = 0; index < names.count; index++) {
        table_column(table, names.items[index])->position = (int)index + 1;
    }
    VECTOR_SORT(table->columns, column_kind.compare);
}

static void complete_child(Pairing *pairing, Pair *pair, const SchemaIndex *declared) {
    Arena *arena = pairing->arena;
    const Table *table = as_table(pair->to);
    const Parents parents = family_new_parents(arena, pairing, table);
    const Parents as_declared = parents_of(arena, declared, table);
    bool follows_parents = pair->from == NULL && copy_has_usual_order(arena, &as_declared, table);
    bool has_archives = has_archived_column(table);
    OBJECTS_EACH(parent, parents) {
        has_archives |= has_archived_column(parent);
    }
    if (has_archives) {
        add_archived_columns(pairing, pair, &parents);
    }
    if (follows_parents && !copy_has_usual_order(arena, &parents, as_table(pair->to))) {
        take_order(pairing, pair, &parents);
    }
}

void family_complete_archives(Pairing *pairing) {
    const SchemaIndex *declared = NULL;
    SchemaIndex index;
    OBJECTS_EACH(pair, pairing->pairs[KIND_ID_table]) {
        const Table *from = as_table(pair->from);
        Table *to = (Table *)as_table(pair->to);
        if (to == NULL || to->parents.count + (from != NULL ? from->parents.count : 0) == 0) {
            continue;
        }
        if (to->is_archived) {
            link_archive(pairing, to);
            continue;
        }
        if (declared == NULL) {
            index = schema_index(pairing->arena, pairing->to);
            declared = &index;
        }
        complete_child(pairing, pair, declared);
    }
}

bool family_keeps_rows_of(Pairing *pairing, const Pair *table) {
    const Pair *parent = family_old_parent(pairing, table);
    if (parent == NULL) {
        return false;
    }
    return (parent->to != NULL && !parent->to->is_archived &&
            table_has_other_key(pairing, parent)) ||
           family_keeps_rows_of(pairing, parent);
}
