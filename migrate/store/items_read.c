#include "migrate/store/items.h"

#include "base/text.h"
#include "migrate/model/integrity.h"
#include "migrate/store/guard.h"
#include "migrate/store/item_key.h"
#include "migrate/store/item_reader.h"

/* What an item starts with. */
typedef struct {
    const Kind *kind;       /* NULL for a guard, and after a fault */
    const Kind *owner_kind; /* the same as `kind`, unless it is a member */
    QualifiedName owner;
    const char *label, *signature;
} Heading;

static bool can_own(const Kind *owner, const Kind *member) {
    for (size_t index = 0; index < owner->member_count; index++) {
        if (owner->members[index].kind == member) {
            return true;
        }
    }
    return false;
}

/* An index says "view": NAME where it is not that of a table. */
static const Kind *find_owner_kind(const Members *item, const Kind *member) {
    const Kind *found = member;
    KINDS_EACH(kind) {
        if (can_own(kind, member) &&
            (found == member || json_get(item->object, kind->word) != NULL)) {
            found = kind;
        }
    }
    return found;
}

static Heading read_heading(Members *item) {
    const char *word = json_text(members_get(item, "kind", json_type_string, MEMBER_REQUIRED));
    Heading heading = {0};
    KINDS_EACH(kind) {
        heading.kind = word != NULL && text_equal(kind->word, word) ? kind : heading.kind;
    }
    if (heading.kind == NULL) {
        if (!text_equal(word, GUARD_WORD)) {
            members_fail(item, "kind", "has an unknown value");
        }
        return heading;
    }
    heading.owner_kind = find_owner_kind(item, heading.kind);
    heading.owner = members_qualified(
        item, "schema", heading.owner_kind == heading.kind ? "name" : heading.owner_kind->word,
        MEMBER_REQUIRED);
    if (heading.kind->statement != NULL) {
        heading.label = members_text(item, "label",
                                     heading.kind->has_label ? MEMBER_REQUIRED : MEMBER_OPTIONAL);
        heading.signature = members_text(
            item, "signature", heading.kind->has_signature ? MEMBER_REQUIRED : MEMBER_OPTIONAL);
    }
    return heading;
}

/* Its fields are yet to be read. */
static Object *start_member(Members *item, const Kind *kind, const Object *owner) {
    Object *member = object_new(item->arena, kind);
    member->parent = owner;
    if (kind->item_name == NULL) {
        member->name.name =
            (kind->has_free_name ? members_text : members_name)(item, "name", MEMBER_REQUIRED);
    }
    return member;
}

const char *items_key(Arena *arena, json_object *object) {
    const char *fault = NULL;
    Members item = {.arena = arena, .object = object, .fault = &fault};
    Heading heading = read_heading(&item);
    const Object owner = {heading.owner_kind, heading.owner, .label = heading.label,
                          .signature = heading.signature};
    const Object *keyed = &owner;
    if (fault != NULL) {
        return NULL;
    }
    if (heading.kind == NULL) {
        keyed = guard_read(&item);
    } else if (heading.kind != heading.owner_kind) {
        Object *member = start_member(&item, heading.kind, &owner);
        if (heading.kind->item_name != NULL) {
            fields_read(&item, member);
        }
        keyed = member;
    }
    return fault != NULL ? NULL : (heading.kind == NULL ? guard_key : item_key_of)(arena, keyed);
}

static Object *find_owner(ItemReader *reader, const Heading *heading) {
    const Object header = {
        .name = heading->owner, .label = heading->label, .signature = heading->signature};
    const QualifiedName identity = object_identity(reader->scratch, &header);
    Object *owner = schema_find(&reader->owners, heading->owner_kind, identity);
    if (owner == NULL) {
        owner =
            schema_add(reader->context->arena, reader->schema, heading->owner_kind, heading->owner);
        owner->label = heading->label;
        owner->signature = heading->signature;
        name_map_put(&reader->owners.by_kind[owner->kind->id], identity, owner);
    }
    return owner;
}

static const Object *read_body(ItemReader *reader, Members *item, const Heading *heading) {
    if (heading->kind == NULL) {
        Object *generated = guard_read(item);
        schema_adopt(item->arena, reader->schema, generated);
        return generated;
    }
    Object *object = find_owner(reader, heading);
    if (heading->kind != heading->owner_kind) {
        Object *owner = object;
        object = start_member(item, heading->kind, owner);
        object_adopt(item->arena, owner, object);
    }
    fields_read(item, object);
    return object;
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
        const Object *read = read_body(reader, &item, &heading);
        members_finish(&item);
        if (fault == NULL && !map_add(&reader->keys, (read->is_generated ? guard_key : item_key_of)(
                                                         reader->scratch, read))) {
            fault = "it is there twice";
        }
    }
    if (fault != NULL) {
        report(reader,
               arena_format(arena, "An item is wrong: %s.\n%s", fault,
                            json_object_to_json_string_ext(object, JSON_C_TO_STRING_PLAIN)));
    }
    return fault == NULL;
}

static const char *finish_owner(ItemReader *reader, Object *owner) {
    Arena *arena = reader->context->arena;
    const Kind *kind = owner->kind;
    if (pointer_map_get(&reader->shared, owner) != NULL) {
        return schema_find(&reader->owners, kind, owner->name) != NULL
                   ? arena_format(arena, "A %s is there twice.", kind->noun)
                   : NULL;
    }
    if (!owner->is_generated &&
        map_get(&reader->keys, item_key_of(reader->scratch, owner)) == NULL) {
        return arena_format(arena, "Some items belong to the %s \"%s\", which is not there.",
                            kind->noun, qualified_display(arena, owner->name));
    }
    for (size_t index = 0; index < kind->member_count; index++) {
        const Kind *member_kind = kind->members[index].kind;
        if (member_kind->compare != NULL) {
            VECTOR_SORT(*object_members(owner, member_kind), member_kind->compare);
        }
    }
    return NULL;
}

static const char *assemble(ItemReader *reader) {
    SCHEMA_EACH(owner, reader->schema) {
        const char *fault = finish_owner(reader, owner);
        if (fault != NULL) {
            return fault;
        }
    }
    schema_sort(reader->schema);
    return arena_copy(reader->context->arena, integrity_fault(reader->scratch, reader->schema));
}

ItemReader item_reader_open(Context *context, Span where) {
    Arena *scratch = arena_child(context->arena);
    Schema *schema = ARENA_NEW(context->arena, Schema);
    return (ItemReader){context,
                        scratch,
                        where,
                        schema,
                        schema_index(scratch, schema),
                        .keys = {.arena = scratch},
                        .shared = {.arena = scratch}};
}

Schema *item_reader_close(ItemReader *reader, bool is_sound) {
    const char *fault = is_sound ? assemble(reader) : NULL;
    if (fault != NULL) {
        report(reader, fault);
    }
    arena_free(reader->scratch);
    return is_sound && fault == NULL ? reader->schema : NULL;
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
