#include "migrate/schema/items.h"

#include "base/json_write.h"
#include "base/text.h"
#include "migrate/schema/item_format.h"
#include "migrate/schema/model.h"
#include "migrate/schema/type.h"

#include <string.h>

typedef struct {
    Arena *arena;
    JsonWriter json; /* reused from item to item */
    ItemPlace place;
    RuleList items;
} Writer;

static void put_space(JsonWriter *json, const char *key, const char *space) {
    if (!text_equal(space, DEFAULT_NAMESPACE))
        json_put_optional(json, key, space);
}

static void put_word(JsonWriter *json, const char *key, const char *const *words, unsigned value) {
    if (value != 0)
        json_put_string(json, key, words[value]);
}

static void put_names(JsonWriter *json, const char *key, const Strings *names) {
    if (names->count > 0)
        json_put_strings(json, key, names);
}

static void put_origin(JsonWriter *json, const Origin *origin) {
    json_put_optional(json, "renamedFrom", origin->name);
    json_put_optional(json, "movedFrom", origin->space);
}

static void put_value(JsonWriter *json, const char *key, Value value) {
    if (value.kind == VALUE_NONE)
        return;
    json_begin_object(json, key);
    json_put_string(json, "kind", item_value_words[value.kind]);
    if (value.kind != VALUE_NOW && value.kind != VALUE_RANDOM_UUID)
        json_put_string(json, "text", value.text);
    json_end_object(json);
}

static JsonWriter *begin(Writer *writer, const char *owner_key) {
    JsonWriter *json = &writer->json;
    Buffer buffer = json->buffer;
    buffer_truncate(&buffer, 0);
    *json = json_writer(writer->arena, JSON_COMPACT);
    json->buffer = buffer;
    json_begin_object(json, NULL);
    json_put_string(json, "kind", item_kind_words[writer->place.kind]);
    put_space(json, "schema", writer->place.owner.space);
    json_put_string(json, owner_key, writer->place.owner.name);
    return json;
}

static JsonWriter *begin_owner(Writer *writer, ItemKind kind, QualifiedName name) {
    writer->place = (ItemPlace){.kind = kind, .owner_kind = kind, .owner = name};
    return begin(writer, "name");
}

/* Starts an item of the owner that was written last. */
static JsonWriter *begin_member(Writer *writer, ItemKind kind, const char *member) {
    writer->place.kind = kind;
    writer->place.member = member;
    return begin(writer, item_kind_words[writer->place.owner_kind]);
}

static void finish(Writer *writer, Span span) {
    json_end_object(&writer->json);
    const Buffer *text = &writer->json.buffer;
    Rule item = {.key = item_place_key(writer->arena, &writer->place),
                 .value = arena_copy_bytes(writer->arena, text->data, text->length),
                 .span = span};
    VECTOR_PUSH(writer->arena, writer->items, item);
}

static void write_enumeration(Writer *writer, const Enumeration *enumeration) {
    JsonWriter *json = begin_owner(writer, ITEM_ENUM, enumeration->name);
    json_put_optional(json, "model", enumeration->model);
    json_begin_array(json, "values");
    VECTOR_EACH(value, enumeration->values) {
        if (value->origin.name == NULL) {
            json_put_string(json, NULL, value->name);
            continue;
        }
        json_begin_object(json, NULL);
        json_put_string(json, "name", value->name);
        put_origin(json, &value->origin);
        json_end_object(json);
    }
    json_end_array(json);
    json_put_optional(json, "comment", enumeration->comment);
    put_origin(json, &enumeration->origin);
    finish(writer, enumeration->span);
}

static void write_column(Writer *writer, const Column *column) {
    JsonWriter *json = begin_member(writer, ITEM_COLUMN, column->name);
    json_put_string(json, "name", column->name);
    json_put_integer(json, "position", column->position);
    json_put_string(json, "type", type_format(writer->arena, &column->type));
    if (column->type.kind == TYPE_ENUM) {
        put_space(json, "enumSchema", column->type.enumeration.space);
        json_put_string(json, "enum", column->type.enumeration.name);
    } else if (column->type.kind == TYPE_RAW) {
        json_put_string(json, "sql", column->type.sql);
    }
    json_put_flag(json, "required", column->is_required);
    put_value(json, "default", column->default_value);
    put_word(json, "generation", item_generation_words, column->generation);
    if (column_has_sequence(column)) {
        json_put_string(json, "sequence", column->sequence);
        json_put_flag(json, "named", !column->has_derived_sequence);
    }
    if (column->generation == GENERATION_COMPUTED)
        json_put_string(json, "computedBy", column->computed_by);
    json_put_optional(json, "collation", column->collation);
    json_put_optional(json, "comment", column->comment);
    json_put_flag(json, "archived", column->is_archived);
    put_origin(json, &column->origin);
    put_value(json, "filledWith", column->filled_with);
    json_put_optional(json, "convertedBy", column->converted_by);
    finish(writer, column->span);
}

static void write_constraint(Writer *writer, const Constraint *constraint) {
    JsonWriter *json = begin_member(writer, ITEM_CONSTRAINT, constraint->name);
    json_put_string(json, "name", constraint->name);
    json_put_flag(json, "named", !constraint->has_derived_name);
    json_put_string(json, "type", item_constraint_words[constraint->kind]);
    put_names(json, "columns", &constraint->columns);
    if (constraint->target.name != NULL) {
        put_space(json, "targetSchema", constraint->target.space);
        json_put_string(json, "target", constraint->target.name);
    }
    put_names(json, "targetColumns", &constraint->target_columns);
    put_word(json, "onDelete", item_action_words, constraint->on_delete);
    put_word(json, "onUpdate", item_action_words, constraint->on_update);
    json_put_optional(json, "sql", constraint->sql);
    json_put_flag(json, "hasIndex", constraint->has_index);
    json_put_flag(json, "notValid", constraint->is_not_valid);
    json_put_flag(json, "scaffold", constraint->is_scaffold);
    json_put_optional(json, "rule", constraint->rule);
    finish(writer, constraint->span);
}

static void write_index(Writer *writer, const Index *index) {
    JsonWriter *json = begin_member(writer, ITEM_INDEX, index->name);
    json_put_string(json, "name", index->name);
    json_put_flag(json, "named", !index->has_derived_name);
    json_put_flag(json, "unique", index->is_unique);
    if (index->keys.count > 0) {
        json_begin_array(json, "columns");
        VECTOR_EACH(key, index->keys) {
            if (!key->is_descending) {
                json_put_string(json, NULL, key->column);
                continue;
            }
            json_begin_object(json, NULL);
            json_put_string(json, "name", key->column);
            json_put_flag(json, "descending", true);
            json_end_object(json);
        }
        json_end_array(json);
    }
    json_put_optional(json, "where", index->predicate);
    json_put_optional(json, "sql", index->sql);
    finish(writer, index->span);
}

static void write_relation(Writer *writer, const Relation *relation, Span span) {
    JsonWriter *json =
        begin_member(writer, ITEM_RELATION, item_relation_name(writer->arena, relation));
    json_put_string(json, "type", item_relation_words[relation->kind]);
    json_put_string(json, "model", relation->model);
    json_put_optional(json, "column", relation->column);
    json_put_optional(json, "role", relation->role);
    if (relation->junction.name != NULL) {
        put_space(json, "junctionSchema", relation->junction.space);
        json_put_string(json, "junction", relation->junction.name);
    }
    finish(writer, span);
}

static void write_row(Writer *writer, const LookupRow *row, Span span) {
    JsonWriter *json = begin_member(writer, ITEM_ROW, row->value);
    json_put_string(json, "name", row->value);
    json_put_integer(json, "id", row->id);
    json_put_optional(json, "description", row->description);
    put_origin(json, &row->origin);
    finish(writer, span);
}

static void write_table(Writer *writer, const Table *table) {
    JsonWriter *json = begin_owner(writer, ITEM_TABLE, table->name);
    put_word(json, "type", item_table_words, table->kind);
    json_put_optional(json, "model", table->model);
    json_put_optional(json, "comment", table->comment);
    json_put_flag(json, "archived", table->is_archived);
    put_origin(json, &table->origin);
    finish(writer, table->span);
    VECTOR_EACH(column, table->columns)
        write_column(writer, *column);
    VECTOR_EACH(constraint, table->constraints)
        write_constraint(writer, *constraint);
    VECTOR_EACH(index, table->indexes)
        write_index(writer, *index);
    VECTOR_EACH(relation, table->relations)
        write_relation(writer, relation, table->span);
    VECTOR_EACH(row, table->rows)
        write_row(writer, row, table->span);
}

static void put_qualified_list(JsonWriter *json, const char *key, const QualifiedName *names,
                               size_t count) {
    if (count == 0) {
        return;
    }
    json_begin_array(json, key);
    for (const QualifiedName *name = names; name < names + count; name++) {
        if (text_equal(name->space, DEFAULT_NAMESPACE)) {
            json_put_string(json, NULL, name->name);
            continue;
        }
        json_begin_object(json, NULL);
        json_put_string(json, "schema", name->space);
        json_put_string(json, "name", name->name);
        json_end_object(json);
    }
    json_end_array(json);
}

static void write_guard(Writer *writer, const Guard *guard) {
    writer->place =
        (ItemPlace){ITEM_GUARD, ITEM_GUARD, guard->object, item_guard_name(writer->arena, guard)};
    JsonWriter *json = begin(writer, "object");
    json_put_string(json, "type", item_guard_words[guard->kind]);
    json_put_string(json, "name", guard->name);
    json_put_string(json, "form", guard->form);
    json_put_optional(json, "options", guard->options);
    json_put_optional(json, "body", guard->body);
    json_put_optional(json, "check", guard->check);
    put_names(json, "roles", &guard->roles);
    put_qualified_list(json, "uses", guard->uses.items, guard->uses.count);
    finish(writer, guard->span);
}

static void write_view(Writer *writer, const View *view) {
    JsonWriter *json = begin_owner(writer, ITEM_VIEW, view->name);
    json_put_optional(json, "model", view->model);
    json_put_flag(json, "materialized", view->is_materialized);
    json_put_string(json, "query", view->query);
    put_qualified_list(json, "sources", view->sources.items, view->sources.count);
    json_put_optional(json, "comment", view->comment);
    put_origin(json, &view->origin);
    finish(writer, view->span);
    VECTOR_EACH(index, view->indexes)
        write_index(writer, *index);
}

const ItemMemo *items_memo(Arena *arena, const Schema *schema) {
    Writer writer = {.arena = arena, .json = json_writer(arena, JSON_COMPACT)};
    ItemMemo *memo = ARENA_NEW(arena, ItemMemo);
    *memo = (ItemMemo){{.arena = arena}, name_map(arena)};
    VECTOR_EACH(table, schema->tables) {
        writer.items.count = 0;
        write_table(&writer, *table);
        rule_sort(&writer.items);
        WrittenTable *written = ARENA_NEW(arena, WrittenTable);
        size_t count = writer.items.count;
        *written = (WrittenTable){*table, {ARENA_ARRAY(arena, Rule, count), count, count}};
        memcpy(written->items.items, writer.items.items, count * sizeof(Rule));
        map_put(&memo->by_first_item, written->items.items[0].value, written);
        name_map_put(&memo->by_name, (*table)->name, written);
    }
    return memo;
}

static void recall_table(Writer *writer, const Table *table, const ItemMemo *memo) {
    const WrittenTable *written = memo != NULL ? name_map_get(&memo->by_name, table->name) : NULL;
    if (written == NULL || written->table != table) {
        size_t first = writer->items.count;
        write_table(writer, table);
        rule_sort(&(RuleList){writer->items.items + first, writer->items.count - first, 0});
        return;
    }
    VECTOR_EACH(item, written->items)
        VECTOR_PUSH(writer->arena, writer->items, *item);
}

RuleList items_write(Arena *arena, const Schema *schema, const ItemMemo *memo) {
    Writer writer = {.arena = arena, .json = json_writer(arena, JSON_COMPACT)};
    VECTOR_EACH(extension, schema->extensions) {
        begin_owner(&writer, ITEM_EXTENSION, (QualifiedName){DEFAULT_NAMESPACE, *extension});
        finish(&writer, NO_SPAN);
    }
    VECTOR_EACH(enumeration, schema->enumerations)
        write_enumeration(&writer, *enumeration);
    VECTOR_EACH(table, schema->tables)
        recall_table(&writer, *table, memo);
    VECTOR_EACH(view, schema->views)
        write_view(&writer, *view);
    VECTOR_EACH(guard, schema->guards)
        write_guard(&writer, *guard);
    rule_sort(&writer.items);
    return writer.items;
}
