#include "migrate/store/item_key.h"

#include <string.h>

/* Spaces separate the parts, and sort before any letter, which keeps an owner's items together.
 * Within a part they are escaped as in a URL. */
const char *item_key(Arena *arena, const char *owner_word, QualifiedName owner,
                     const char *member_word, const char *member) {
    const char *parts[] = {owner_word, owner.space, owner.name, member_word, member};
    size_t count = member == NULL ? 3 : COUNT_OF(parts);
    size_t size = count;
    bool is_plain[COUNT_OF(parts)];
    for (size_t i = 0; i < count; i++) {
        size_t length = strlen(parts[i]);
        is_plain[i] =
            memchr(parts[i], ' ', length) == NULL && memchr(parts[i], '%', length) == NULL;
        size += is_plain[i] ? length : length * strlen("%20");
    }
    char *key = arena_alloc(arena, size);
    char *end = key;
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            *end++ = ' ';
        end = is_plain[i] ? stpcpy(end, parts[i]) : end;
        for (const char *next = parts[i]; !is_plain[i] && *next != '\0'; next++) {
            if (*next == ' ' || *next == '%')
                end = stpcpy(end, *next == ' ' ? "%20" : "%25");
            else
                *end++ = *next;
        }
    }
    return key;
}

const char *item_key_of(Arena *arena, const Object *object) {
    const Kind *kind = object->kind;
    const Object *owner = object->parent;
    if (object->signature != NULL && object->label != NULL)
        return item_key(arena, kind->word, object->name, object->label, object->signature);
    if (object->signature != NULL || object->label != NULL)
        return item_key(arena, kind->word, object->name,
                        object->label != NULL ? "label" : "signature",
                        object->label != NULL ? object->label : object->signature);
    if (owner == NULL)
        return item_key(arena, kind->word, object->name, NULL, NULL);
    return item_key(arena, owner->kind->word, owner->name, kind->word,
                    kind->item_name != NULL ? kind->item_name(arena, object) : object->name.name);
}
