#include "migrate/store/items.h"

#include "base/text.h"
#include "migrate/store/guard.h"
#include "migrate/store/item_key.h"

typedef struct {
    Arena *arena;
    JsonWriter json; /* reused from item to item */
    RuleList items;
} ItemWriter;

static void write_heading(JsonWriter *json, const Object *object) {
    const Object *owner = object->parent;
    json_put_string(json, "kind", object->kind->word);
    field_put_space(json, "schema", object_top(object)->name.space);
    if (owner != NULL) {
        json_put_string(json, owner->kind->word, owner->name.name);
    }
    json_put_optional(json, "name", object->name.name);
    json_put_optional(json, "label", object->label);
    json_put_optional(json, "signature", object->signature);
}

static void write_item(ItemWriter *writer, const Object *object) {
    JsonWriter *json = &writer->json;
    Buffer buffer = json->buffer;
    buffer_truncate(&buffer, 0);
    *json = json_writer(writer->arena, JSON_COMPACT);
    json->buffer = buffer;
    json_begin_object(json, NULL);
    if (object->is_generated) {
        json_put_string(json, "kind", GUARD_WORD);
        guard_write(json, object);
    } else {
        write_heading(json, object);
        fields_write(json, object);
    }
    json_end_object(json);
    VECTOR_PUSH(writer->arena, writer->items,
                (Rule){(object->is_generated ? guard_key : item_key_of)(writer->arena, object),
                       arena_copy_bytes(writer->arena, json->buffer.data, json->buffer.length),
                       object->span.source != NULL ? object->span : object_top(object)->span});
}

static void write_owner(ItemWriter *writer, const Object *owner) {
    size_t first = writer->items.count;
    write_item(writer, owner);
    MEMBERS_EACH(member, owner) {
        if (member->kind->word != NULL) {
            write_item(writer, member);
        }
    }
    rule_sort(&(RuleList){writer->items.items + first, writer->items.count - first, 0});
}

const ItemMemo *items_memo(Arena *arena, const Schema *schema) {
    ItemWriter writer = {.arena = arena, .json = json_writer(arena, JSON_COMPACT)};
    ItemMemo *memo = ARENA_NEW(arena, ItemMemo);
    *memo = (ItemMemo){{.arena = arena}, {.arena = arena}};
    SCHEMA_EACH(owner, schema) {
        if (owner->kind->member_count == 0) {
            continue;
        }
        writer.items.count = 0;
        write_owner(&writer, owner);
        WrittenOwner *written = ARENA_NEW(arena, WrittenOwner);
        *written = (WrittenOwner){owner, writer.items};
        FIELD_UNSHARE(arena, written->items);
        map_put(&memo->by_first_item, written->items.items[0].value, written);
        pointer_map_put(&memo->by_owner, owner, written);
    }
    return memo;
}

RuleList items_write(Arena *arena, const Schema *schema, const ItemMemo *memo) {
    ItemWriter writer = {.arena = arena, .json = json_writer(arena, JSON_COMPACT)};
    SCHEMA_EACH(owner, schema) {
        const WrittenOwner *written = memo != NULL ? pointer_map_get(&memo->by_owner, owner) : NULL;
        if (written == NULL) {
            write_owner(&writer, owner);
            continue;
        }
        VECTOR_EACH(item, written->items) {
            VECTOR_PUSH(arena, writer.items, *item);
        }
    }
    rule_sort(&writer.items);
    return writer.items;
}

typedef struct {
    Arena *arena;
    const RuleDelta *delta;
    Map touched; /* its keys, once they are needed */
    int version;
} VersionSearch;

static void raise_version(VersionSearch *search, const Object *object) {
    int version = fields_version(search->arena, object);
    if (version <= search->version) {
        return;
    }
    if (search->delta != NULL && search->touched.used == 0) {
        VECTOR_EACH(change, *search->delta) {
            map_add(&search->touched, change->key);
        }
    }
    const Object *stored = object->kind->word != NULL ? object : object_top(object);
    if (search->delta == NULL ||
        map_get(&search->touched,
                (stored->is_generated ? guard_key : item_key_of)(search->arena, stored)) != NULL) {
        search->version = version;
    }
}

int items_version(Arena *arena, const Schema *schema, const RuleDelta *delta) {
    Arena *scratch = arena_child(arena);
    VersionSearch search = {scratch, delta, {.arena = scratch}, 1};
    SCHEMA_EACH(owner, schema) {
        raise_version(&search, owner);
        MEMBERS_EACH(member, owner) {
            raise_version(&search, member);
        }
    }
    arena_free(scratch);
    return search.version;
}

bool items_is_generated(const char *key) {
    return text_starts_with(key, GUARD_WORD " ");
}
