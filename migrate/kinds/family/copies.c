#include "migrate/kinds/family/copies.h"

Parents parents_of(Arena *arena, const SchemaIndex *index, const Table *table) {
    Parents parents = {0};
    VECTOR_EACH(name, table->parents) {
        if (schema_table(index, *name) != NULL) {
            VECTOR_PUSH(arena, parents, schema_table(index, *name));
        }
    }
    return parents;
}

static Value passed_default(Arena *arena, const Column *column) {
    if (column->generation != GENERATION_SERIAL || column->sequence == NULL) {
        return column->default_value;
    }
    const char *sequence = quote_qualified(arena, column->parent->name.space, column->sequence);
    return (Value){VALUE_SQL,
                   arena_format(arena, "nextval(%s::regclass)", quote_literal(arena, sequence))};
}

static Column *copy_one(Arena *arena, const Column *original) {
    Column *copy = object_new(arena, &column_kind);
    copy->name = original->name;
    copy->is_inherited = true;
    copy->is_archived = original->is_archived;
    copy->type = original->type;
    copy->collation = original->collation;
    copy->collation_space = original->collation_space;
    copy->storage = original->storage;
    copy->compression = original->compression;
    if (original->generation == GENERATION_COMPUTED) {
        copy->generation = GENERATION_COMPUTED;
        copy->computed_by = original->computed_by;
        copy->is_virtual = original->is_virtual;
    }
    return copy;
}

Column *copy_column(Arena *arena, const Parents *parents, const char *name) {
    Column *copy = NULL;
    OBJECTS_EACH(parent, *parents) {
        const Column *original = table_column(parent, name);
        if (original == NULL) {
            continue;
        }
        copy = copy != NULL ? copy : copy_one(arena, original);
        copy->is_required |= original->is_required && !original->not_null.is_no_inherit;
        if (copy->default_value.kind == VALUE_NONE) {
            copy->default_value = passed_default(arena, original);
        }
    }
    return copy;
}

static const char *as_text(Arena *arena, Column column) {
    JsonWriter json = json_writer(arena, JSON_COMPACT);
    column.position = 0;
    json_begin_object(&json, NULL);
    fields_write(&json, &column.object);
    json_end_object(&json);
    return json_finish(&json);
}

bool copy_is_mere_column(Arena *arena, const Parents *parents, const Column *column) {
    Arena *scratch = arena_child(arena);
    const Column *copy = copy_column(scratch, parents, column->name);
    bool is_mere = copy != NULL && text_equal(as_text(scratch, *copy), as_text(scratch, *column));
    arena_free(scratch);
    return is_mere;
}

Strings copy_column_order(Arena *arena, const Parents *parents) {
    Strings names = {0};
    OBJECTS_EACH(parent, *parents) {
        OBJECTS_EACH(column, parent->columns) {
            if (parents->count == 1 || !strings_contain(&names, column->name)) {
                VECTOR_PUSH(arena, names, column->name);
            }
        }
    }
    return names;
}

bool copy_has_usual_order(Arena *arena, const Parents *parents, const Table *child) {
    const Strings names = copy_column_order(arena, parents);
    for (size_t index = 0; index < names.count; index++) {
        if (index >= child->columns.count ||
            !text_equal(names.items[index], child->columns.items[index]->name)) {
            return false;
        }
    }
    return true;
}

const char *copy_original_name(const Object *member) {
    return as_index(member) != NULL        ? as_index(member)->original
           : as_constraint(member) != NULL ? as_constraint(member)->original
                                           : NULL;
}

void copy_set_original(Object *member, const char *name) {
    if (member->kind == &index_kind) {
        ((Index *)member)->original = name;
        ((Index *)member)->is_inherited = name != NULL;
    } else {
        ((Constraint *)member)->original = name;
        ((Constraint *)member)->is_inherited = name != NULL;
    }
}

const Object *copy_find(const Object *partition, const Object *original) {
    OBJECTS_EACH(member, *object_members(partition, original->kind)) {
        if (text_equal(copy_original_name(member), original->name.name)) {
            return member;
        }
    }
    return NULL;
}

bool copy_is_check(Arena *arena, const Object *member) {
    return as_constraint(member) != NULL &&
           constraint_unfold(arena, as_constraint(member)).kind == CONSTRAINT_CHECK;
}

bool copy_is_passed_on(Arena *arena, const Object *member, bool is_to_partition) {
    if (copy_is_check(arena, member)) {
        return !constraint_unfold(arena, as_constraint(member)).is_no_inherit;
    }
    return is_to_partition && (member->kind == &constraint_kind || member->kind == &index_kind);
}

const char *copy_identity(Arena *arena, const Object *member) {
    if (as_index(member) != NULL) {
        const Index index = index_unfold(arena, as_index(member));
        return index_identity(arena, &index);
    }
    const Constraint key = constraint_unfold(arena, as_constraint(member));
    return key.kind == CONSTRAINT_CHECK
               ? arena_format(arena, "check %s", key.name)
               : arena_format(arena, "%d %s", (int)key.timing, constraint_identity(arena, &key));
}

/* The server calls an expression after its column or its function, if it is no more than that. */
static const char *element_name(Arena *arena, const char *element) {
    SqlTokens rest = words_of(arena, element);
    const char *inner = clause_take_group(arena, &rest);
    if (inner != NULL) {
        rest = words_of(arena, inner);
    }
    const char *name = tokens_match(&rest, "(") ? element_name(arena, inner) : NULL;
    if (name == NULL) {
        name = clause_take_qualified(arena, &rest).name;
    }
    clause_take_group(arena, &rest);
    bool is_all = inner == NULL || rest.count == 0 || tokens_match(&rest, ": :");
    return name != NULL && is_all ? name : "expr";
}

static void add_part(Arena *arena, Strings *parts, const char *name) {
    const char *unique = name;
    for (int number = 1; strings_contain(parts, unique); number++) {
        unique = arena_format(arena, "%s%d", name, number);
    }
    VECTOR_PUSH(arena, *parts, unique);
}

static const char *joined_columns(Arena *arena, const char *definition) {
    Strings parts = {0};
    SqlTokens rest = words_of(arena, definition);
    while (rest.count > 0 && !tokens_match(&rest, "(")) {
        words_take(&rest, "?");
    }
    do {
        const Strings elements = clause_take_list(arena, &rest);
        VECTOR_EACH(element, elements) {
            add_part(arena, &parts, element_name(arena, *element));
        }
    } while (words_take(&rest, "include"));
    return strings_join(arena, &parts, "_");
}

/* The server shortens the longer of the table's name and the columns' until all fits. */
static const char *fitted(Arena *arena, const char *table, const char *columns, const char *label) {
    size_t room = NAME_LIMIT - strlen(label) - (*columns != '\0' ? 2 : 1);
    size_t first = strlen(table);
    size_t second = strlen(columns);
    while (first + second > room) {
        *(first > second ? &first : &second) -= 1;
    }
    return arena_format(arena, "%.*s%s%.*s_%s", (int)text_fit(table, first), table,
                        *columns != '\0' ? "_" : "", (int)text_fit(columns, second), columns,
                        label);
}

const char *copy_usual_name(Arena *arena, const char *table, const Object *member, int attempt) {
    const char *number = attempt > 0 ? arena_format(arena, "%d", attempt) : "";
    if (as_index(member) != NULL) {
        return fitted(arena, table,
                      joined_columns(arena, index_definition(arena, as_index(member))),
                      arena_format(arena, "idx%s", number));
    }
    const Constraint key = constraint_unfold(arena, as_constraint(member));
    if (!constraint_has_index(&key)) {
        return attempt == 0 ? key.name : fitted(arena, key.name, "", number);
    }
    if (key.kind == CONSTRAINT_PRIMARY_KEY) {
        return fitted(arena, table, "", arena_format(arena, "pkey%s", number));
    }
    return fitted(arena, table,
                  joined_columns(arena, constraint_definition(arena, ENGINE_POSTGRES, &key)),
                  arena_format(arena, key.kind == CONSTRAINT_UNIQUE ? "key%s" : "excl%s", number));
}

static IndexStorage storage_on(Arena *arena, const Object *member) {
    return as_index(member) != NULL ? index_unfold(arena, as_index(member)).storage
                                    : constraint_unfold(arena, as_constraint(member)).storage;
}

bool copy_is_usual(Arena *arena, const Object *copy, const Object *original) {
    Arena *scratch = arena_child(arena);
    const char *table = copy->parent->name.name;
    const char *name = copy->name.name;
    bool is_usual =
        original != NULL && copy->comment == NULL &&
        (as_index(copy) == NULL || as_index(copy)->statistics.count == 0) &&
        text_equal(name, copy_usual_name(scratch, table, original, 0)) &&
        index_has_same_storage(scratch, storage_on(scratch, copy), storage_on(scratch, original));
    const char *identity = copy_identity(scratch, copy);
    OBJECTS_EACH(other, *object_members(copy->parent, copy->kind)) {
        if (is_usual && other != copy) {
            is_usual = copy_original_name(other) != NULL && object_claim(other).lookups != 0
                           ? !text_equal(name, copy_usual_name(scratch, table, other, 0))
                           : !text_equal(identity, copy_identity(scratch, other));
        }
    }
    arena_free(scratch);
    return is_usual;
}
