#include "migrate/introspect/titles.h"

#include "base/text.h"
#include "lang/spelling.h"
#include "migrate/model/naming.h"

/* The tables choose first: of a table `orders` and an enum `order`, the table is called Order. */
static ObjectList list_titled(Arena *arena, const Schema *schema) {
    ObjectList titled = {0};
    OBJECTS_EACH(table, *schema_list(schema, &table_kind)) {
        if (!text_starts_with(table->name.name, ARCHIVE_PREFIX) &&
            !text_equal(table->name.space, PRIVATE_NAMESPACE)) {
            VECTOR_PUSH(arena, titled, table);
        }
    }
    SCHEMA_EACH(object, schema) {
        if (object->kind->print != NULL &&
            (object_claim(object).lookups & (LOOKUP_TYPE | LOOKUP_RELATION)) != 0) {
            VECTOR_PUSH(arena, titled, object);
        }
    }
    return titled;
}

/* What the object would be called if it were alone. */
static const char *wish_of(Arena *arena, const Object *object) {
    const Title *title =
        spelling_title(arena, object->name, object->kind->has_plural, &(Map){.arena = arena});
    return arena_format(arena, "%s %s", object->kind->word, name_snake(arena, title->key));
}

static const Title *title_with_namespace(Arena *arena, const Object *object, Map *taken) {
    const QualifiedName name = {
        object->name.space,
        naming_fit(arena, arena_format(arena, "%s_%s", object->name.space, object->name.name))};
    Title *title = field_duplicate(
        arena, spelling_title(arena, name, object->kind->has_plural, taken), sizeof *title);
    title->stored_as = object->name.name;
    return title;
}

void titles_give(Printer *printer, const Schema *schema) {
    Arena *arena = printer->arena;
    Arena *scratch = arena_child(arena);
    const ObjectList titled = list_titled(scratch, schema);
    Map wanted = {.arena = scratch};
    Map contested = {.arena = scratch};
    Map taken = {.arena = scratch};
    const char **wishes = ARENA_ARRAY(scratch, const char *, titled.count);
    for (size_t index = 0; index < titled.count; index++) {
        wishes[index] = wish_of(scratch, titled.items[index]);
        if (!map_add(&wanted, wishes[index])) {
            map_add(&contested, wishes[index]);
        }
    }
    for (int pass = 0; pass < 2; pass++) {
        for (size_t index = 0; index < titled.count; index++) {
            const Object *object = titled.items[index];
            if ((map_get(&contested, wishes[index]) != NULL) == (pass == 1)) {
                name_map_put(&printer->titles, object->name,
                             pass == 1 ? title_with_namespace(arena, object, &taken)
                                       : spelling_title(arena, object->name,
                                                        object->kind->has_plural, &taken));
            }
        }
    }
    arena_free(scratch);
}
