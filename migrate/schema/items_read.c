#include "migrate/schema/items.h"

#include "base/text.h"
#include "migrate/schema/integrity.h"
#include "migrate/schema/item_format.h"
#include "migrate/schema/item_members.h"
#include "migrate/schema/item_reader.h"
#include "migrate/schema/model.h"
#include "migrate/schema/type.h"

typedef struct {
    ItemPlace place;
    Relation relation; /* read early, because a relation's key is made from all of it */
    Guard *guard;      /* likewise */
} Heading;

static Relation read_relation(Members *item) {
    Relation relation = {0};
    relation.kind = members_word(item, "type", item_relation_words, MEMBER_REQUIRED);
    relation.model = members_text(item, "model", MEMBER_REQUIRED);
    MemberNeed column = relation.kind == RELATION_BELONGS_TO || relation.kind == RELATION_ARRAY
                            ? MEMBER_REQUIRED
                            : MEMBER_OPTIONAL;
    MemberNeed junction = relation.kind == RELATION_MANY_TO_MANY || relation.kind == RELATION_FLAGS
                              ? MEMBER_REQUIRED
                              : MEMBER_OPTIONAL;
    relation.column = members_name(item, "column", column);
    relation.junction = members_qualified(item, "junctionSchema", "junction", junction);
    relation.role = members_text(item, "role", MEMBER_OPTIONAL);
    return relation;
}

static QualifiedNames read_qualified_list(Members *item, const char *key) {
    QualifiedNames names = {0};
    json_object *list = members_get(item, key, json_type_array, MEMBER_OPTIONAL);
    for (size_t i = 0; i < json_count(list); i++) {
        Members element = members_nested(item, json_at(list, i));
        const char *name = members_element_name(&element);
        const char *space = members_name(&element, "schema", MEMBER_OPTIONAL);
        members_finish(&element);
        VECTOR_PUSH(item->arena, names,
                    (QualifiedName){space == NULL ? DEFAULT_NAMESPACE : space, name});
    }
    return names;
}

static Guard *read_guard(Members *item) {
    Guard *guard = ARENA_NEW(item->arena, Guard);
    guard->object = members_qualified(item, "schema", "object", MEMBER_REQUIRED);
    guard->kind = members_word(item, "type", item_guard_words, MEMBER_REQUIRED);
    guard->name = members_text(item, "name", MEMBER_REQUIRED);
    guard->form = members_text(item, "form", MEMBER_REQUIRED);
    bool has_options = guard->kind == GUARD_FUNCTION || guard->kind == GUARD_GRANT;
    bool has_body =
        guard->kind == GUARD_FUNCTION || guard->kind == GUARD_VIEW || guard->kind == GUARD_TRIGGER;
    guard->options = members_text(item, "options", has_options ? MEMBER_REQUIRED : MEMBER_OPTIONAL);
    guard->body = members_text(item, "body", has_body ? MEMBER_REQUIRED : MEMBER_OPTIONAL);
    guard->check = members_text(item, "check", MEMBER_OPTIONAL);
    guard->roles = members_names(item, "roles");
    guard->uses = read_qualified_list(item, "uses");
    return guard;
}

static Heading read_heading(Members *item) {
    Heading heading = {0};
    ItemPlace *place = &heading.place;
    place->kind = members_word(item, "kind", item_kind_words, MEMBER_REQUIRED);
    if (place->kind <= ITEM_VIEW) {
        place->owner_kind = place->kind;
        place->owner = members_qualified(item, "schema", "name", MEMBER_REQUIRED);
        return heading;
    }
    if (place->kind == ITEM_GUARD) {
        heading.guard = read_guard(item);
        *place = (ItemPlace){ITEM_GUARD, ITEM_GUARD, heading.guard->object,
                             item_guard_name(item->arena, heading.guard)};
        return heading;
    }
    bool is_on_view = place->kind == ITEM_INDEX && json_get(item->object, "view") != NULL;
    place->owner_kind = is_on_view ? ITEM_VIEW : ITEM_TABLE;
    place->owner =
        members_qualified(item, "schema", item_kind_words[place->owner_kind], MEMBER_REQUIRED);
    if (place->kind == ITEM_RELATION) {
        heading.relation = read_relation(item);
        place->member = item_relation_name(item->arena, &heading.relation);
    } else if (place->kind == ITEM_ROW) {
        place->member = members_text(item, "name", MEMBER_REQUIRED);
    } else {
        place->member = members_name(item, "name", MEMBER_REQUIRED);
    }
    return heading;
}

const char *items_key(Arena *arena, json_object *item) {
    const char *fault = NULL;
    Members members = {.arena = arena, .object = item, .fault = &fault};
    Heading heading = read_heading(&members);
    return fault == NULL ? item_place_key(arena, &heading.place) : NULL;
}

static Origin read_origin(Members *item) {
    Origin origin = {0};
    origin.name = members_text(item, "renamedFrom", MEMBER_OPTIONAL);
    origin.space = members_text(item, "movedFrom", MEMBER_OPTIONAL);
    return origin;
}

static Value read_value(Members *item, const char *key) {
    Value value = {0};
    json_object *object = members_get(item, key, json_type_object, MEMBER_OPTIONAL);
    if (object == NULL)
        return value;
    Members members = members_nested(item, object);
    value.kind = members_word(&members, "kind", item_value_words, MEMBER_REQUIRED);
    if (value.kind != VALUE_NOW && value.kind != VALUE_RANDOM_UUID)
        value.text = members_text(&members, "text", MEMBER_REQUIRED);
    members_finish(&members);
    return value;
}

static Enumeration *read_enumeration(Members *item, QualifiedName name) {
    Enumeration *enumeration = ARENA_NEW(item->arena, Enumeration);
    enumeration->name = name;
    enumeration->model = members_text(item, "model", MEMBER_OPTIONAL);
    json_object *values = members_get(item, "values", json_type_array, MEMBER_REQUIRED);
    for (size_t i = 0; i < json_count(values); i++) {
        Members element = members_nested(item, json_at(values, i));
        EnumValue value = {.name = members_element_name(&element)};
        value.origin = read_origin(&element);
        members_finish(&element);
        VECTOR_PUSH(item->arena, enumeration->values, value);
    }
    enumeration->comment = members_text(item, "comment", MEMBER_OPTIONAL);
    enumeration->origin = read_origin(item);
    return enumeration;
}

static ColumnType read_type(Members *item) {
    ColumnType type = {0};
    const char *text = json_text(members_get(item, "type", json_type_string, MEMBER_REQUIRED));
    if (text == NULL || !type_parse(text, &type))
        members_fail(item, "type", "is not a type");
    else if (type.kind == TYPE_ENUM)
        type.enumeration = members_qualified(item, "enumSchema", "enum", MEMBER_REQUIRED);
    else if (type.kind == TYPE_RAW)
        type.sql = members_text(item, "sql", MEMBER_REQUIRED);
    return type;
}

static Column *read_column(Members *item, const char *name) {
    Column *column = ARENA_NEW(item->arena, Column);
    column->name = name;
    column->position = members_integer(item, "position");
    column->type = read_type(item);
    column->is_required = members_flag(item, "required");
    column->default_value = read_value(item, "default");
    column->generation = members_word(item, "generation", item_generation_words, MEMBER_OPTIONAL);
    if (column_has_sequence(column)) {
        column->sequence = members_name(item, "sequence", MEMBER_REQUIRED);
        column->has_derived_sequence = !members_flag(item, "named");
    }
    if (column->generation == GENERATION_COMPUTED)
        column->computed_by = members_text(item, "computedBy", MEMBER_REQUIRED);
    column->collation = members_text(item, "collation", MEMBER_OPTIONAL);
    column->comment = members_text(item, "comment", MEMBER_OPTIONAL);
    column->is_archived = members_flag(item, "archived");
    column->origin = read_origin(item);
    column->filled_with = read_value(item, "filledWith");
    column->converted_by = members_text(item, "convertedBy", MEMBER_OPTIONAL);
    return column;
}

static Constraint *read_constraint(Members *item, const char *name) {
    Constraint *constraint = ARENA_NEW(item->arena, Constraint);
    constraint->name = name;
    constraint->has_derived_name = !members_flag(item, "named");
    constraint->kind = members_word(item, "type", item_constraint_words, MEMBER_REQUIRED);
    bool is_foreign = constraint->kind == CONSTRAINT_FOREIGN_KEY;
    bool is_sql = constraint->kind == CONSTRAINT_CHECK || constraint->kind == CONSTRAINT_RAW;
    constraint->columns = members_names(item, "columns");
    constraint->target = members_qualified(item, "targetSchema", "target",
                                           is_foreign ? MEMBER_REQUIRED : MEMBER_OPTIONAL);
    constraint->target_columns = members_names(item, "targetColumns");
    constraint->on_delete = members_word(item, "onDelete", item_action_words, MEMBER_OPTIONAL);
    constraint->on_update = members_word(item, "onUpdate", item_action_words, MEMBER_OPTIONAL);
    constraint->sql = members_text(item, "sql", is_sql ? MEMBER_REQUIRED : MEMBER_OPTIONAL);
    constraint->has_index = members_flag(item, "hasIndex");
    constraint->is_not_valid = members_flag(item, "notValid");
    constraint->is_scaffold = members_flag(item, "scaffold");
    constraint->rule = members_text(item, "rule", MEMBER_OPTIONAL);
    if (!is_sql && constraint->columns.count == 0)
        members_fail(item, "columns", "is missing");
    if (is_foreign && constraint->target_columns.count != constraint->columns.count)
        members_fail(item, "targetColumns", "does not match \"columns\"");
    return constraint;
}

static Index *read_index(Members *item, const char *name) {
    Index *index = ARENA_NEW(item->arena, Index);
    index->name = name;
    index->has_derived_name = !members_flag(item, "named");
    index->is_unique = members_flag(item, "unique");
    json_object *keys = members_get(item, "columns", json_type_array, MEMBER_OPTIONAL);
    for (size_t i = 0; i < json_count(keys); i++) {
        Members element = members_nested(item, json_at(keys, i));
        IndexKey key = {.column = members_element_name(&element)};
        key.is_descending = members_flag(&element, "descending");
        members_finish(&element);
        VECTOR_PUSH(item->arena, index->keys, key);
    }
    if (index->keys.count > 0)
        index->predicate = members_text(item, "where", MEMBER_OPTIONAL);
    else
        index->sql = members_text(item, "sql", MEMBER_REQUIRED);
    return index;
}

static LookupRow read_row(Members *item, const char *value) {
    LookupRow row = {.value = value, .id = members_integer(item, "id")};
    row.description = members_text(item, "description", MEMBER_OPTIONAL);
    row.origin = read_origin(item);
    return row;
}

static void read_table(Members *item, Table *table) {
    table->kind = members_word(item, "type", item_table_words, MEMBER_OPTIONAL);
    table->model = members_text(item, "model", MEMBER_OPTIONAL);
    table->comment = members_text(item, "comment", MEMBER_OPTIONAL);
    table->is_archived = members_flag(item, "archived");
    table->origin = read_origin(item);
    if (table->model == NULL && table->kind != TABLE_JUNCTION && table->kind != TABLE_AUDIT &&
        !table->is_archived)
        members_fail(item, "model", "is missing");
}

static void read_view(Members *item, View *view) {
    view->model = members_text(item, "model", MEMBER_REQUIRED);
    view->is_materialized = members_flag(item, "materialized");
    view->query = members_text(item, "query", MEMBER_REQUIRED);
    view->sources = read_qualified_list(item, "sources");
    view->comment = members_text(item, "comment", MEMBER_OPTIONAL);
    view->origin = read_origin(item);
}

static Table *table_named(ItemReader *reader, QualifiedName name) {
    Table *table = name_map_get(&reader->tables, name);
    if (table == NULL) {
        table = ARENA_NEW(reader->context->arena, Table);
        table->name = name;
        name_map_put(&reader->tables, name, table);
        VECTOR_PUSH(reader->context->arena, reader->schema->tables, table);
    }
    return table;
}

static View *view_named(ItemReader *reader, QualifiedName name) {
    View *view = name_map_get(&reader->views, name);
    if (view == NULL) {
        view = ARENA_NEW(reader->context->arena, View);
        view->name = name;
        name_map_put(&reader->views, name, view);
        VECTOR_PUSH(reader->context->arena, reader->schema->views, view);
    }
    return view;
}

static void read_table_item(Members *item, const Heading *heading, Table *table) {
    const char *name = heading->place.member;
    switch (heading->place.kind) {
    case ITEM_COLUMN:
        VECTOR_PUSH(item->arena, table->columns, read_column(item, name));
        break;
    case ITEM_CONSTRAINT:
        VECTOR_PUSH(item->arena, table->constraints, read_constraint(item, name));
        break;
    case ITEM_INDEX:
        VECTOR_PUSH(item->arena, table->indexes, read_index(item, name));
        break;
    case ITEM_RELATION:
        VECTOR_PUSH(item->arena, table->relations, heading->relation);
        break;
    case ITEM_ROW:
        VECTOR_PUSH(item->arena, table->rows, read_row(item, name));
        break;
    default:
        read_table(item, table);
    }
}

static void read_body(ItemReader *reader, Members *item, const Heading *heading) {
    const ItemPlace *place = &heading->place;
    Schema *schema = reader->schema;
    if (place->kind == ITEM_EXTENSION) {
        VECTOR_PUSH(item->arena, schema->extensions, place->owner.name);
    } else if (place->kind == ITEM_GUARD) {
        VECTOR_PUSH(item->arena, schema->guards, heading->guard);
    } else if (place->kind == ITEM_ENUM) {
        VECTOR_PUSH(item->arena, schema->enumerations, read_enumeration(item, place->owner));
    } else if (place->kind == ITEM_VIEW) {
        read_view(item, view_named(reader, place->owner));
    } else if (place->owner_kind == ITEM_VIEW) {
        View *view = view_named(reader, place->owner);
        VECTOR_PUSH(item->arena, view->indexes, read_index(item, place->member));
    } else {
        read_table_item(item, heading, table_named(reader, place->owner));
    }
}

static void report(ItemReader *reader, const char *detail) {
    Diagnostic *error =
        context_error(reader->context, SCHEMA001, reader->where, "the stored schema is damaged");
    error->detail = detail;
    error->hint = "Restore the file from version control. To change the schema, edit ddl.dsl.";
}

bool item_reader_add(ItemReader *reader, json_object *object) {
    Arena *arena = reader->context->arena;
    const char *fault = NULL;
    Members item = {.arena = arena, .object = object, .fault = &fault};
    Heading heading = read_heading(&item);
    if (fault == NULL) {
        read_body(reader, &item, &heading);
        members_finish(&item);
    }
    if (fault == NULL && !map_add(&reader->keys, item_place_key(reader->scratch, &heading.place)))
        fault = "it is there twice";
    if (fault != NULL)
        report(reader,
               arena_format(arena, "An item is wrong: %s.\n%s", fault,
                            json_object_to_json_string_ext(object, JSON_C_TO_STRING_PLAIN)));
    return fault == NULL;
}

static bool is_declared(ItemReader *reader, ItemKind kind, QualifiedName name) {
    ItemPlace place = {.kind = kind, .owner_kind = kind, .owner = name};
    if (map_get(&reader->keys, item_place_key(reader->scratch, &place)) != NULL)
        return true;
    Arena *arena = reader->context->arena;
    report(reader, arena_format(arena, "Some items belong to the %s \"%s\", which is not there.",
                                item_kind_words[kind], qualified_display(arena, name)));
    return false;
}

static int compare_positions(const void *left, const void *right) {
    int first = (*(Column *const *)left)->position;
    int second = (*(Column *const *)right)->position;
    return (first > second) - (first < second);
}

static int compare_rows(const void *left, const void *right) {
    long first = ((const LookupRow *)left)->id;
    long second = ((const LookupRow *)right)->id;
    return (first > second) - (first < second);
}

static bool assemble(ItemReader *reader) {
    Schema *schema = reader->schema;
    VECTOR_EACH(table, schema->tables) {
        if (name_map_get(&reader->shared, (*table)->name) == *table)
            continue;
        if (name_map_get(&reader->shared, (*table)->name) != NULL) {
            report(reader, "A table is there twice.");
            return false;
        }
        if (!is_declared(reader, ITEM_TABLE, (*table)->name))
            return false;
        VECTOR_SORT((*table)->columns, compare_positions);
        VECTOR_SORT((*table)->rows, compare_rows);
    }
    VECTOR_EACH(view, schema->views)
        if (!is_declared(reader, ITEM_VIEW, (*view)->name))
            return false;
    schema_sort(schema);
    const char *fault = integrity_fault(reader->scratch, schema);
    if (fault != NULL)
        report(reader, arena_copy(reader->context->arena, fault));
    return fault == NULL;
}

ItemReader item_reader_open(Context *context, Span where) {
    Arena *scratch = arena_child(context->arena);
    return (ItemReader){.context = context,
                        .scratch = scratch,
                        .where = where,
                        .schema = ARENA_NEW(context->arena, Schema),
                        .tables = name_map(scratch),
                        .views = name_map(scratch),
                        .keys = {.arena = scratch},
                        .shared = name_map(scratch)};
}

Schema *item_reader_close(ItemReader *reader, bool is_sound) {
    is_sound = is_sound && assemble(reader);
    arena_free(reader->scratch);
    return is_sound ? reader->schema : NULL;
}

Schema *items_read(Context *context, json_object *array, Span where) {
    ItemReader reader = item_reader_open(context, where);
    bool is_sound = json_object_is_type(array, json_type_array);
    if (!is_sound)
        report(&reader, "Its items are not a JSON array.");
    for (size_t i = 0; is_sound && i < json_count(array); i++)
        is_sound = item_reader_add(&reader, json_at(array, i));
    return item_reader_close(&reader, is_sound);
}

Schema *items_read_list(Context *context, const RuleList *items, Span where) {
    ItemReader reader = item_reader_open(context, where);
    bool is_sound = true;
    for (size_t i = 0; is_sound && i < items->count; i++) {
        Arena *tree = arena_child(reader.scratch);
        is_sound = item_reader_add(&reader, json_read_text(tree, items->items[i].value));
        arena_free(tree);
    }
    return item_reader_close(&reader, is_sound);
}
