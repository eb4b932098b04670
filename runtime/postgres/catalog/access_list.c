#include "runtime/postgres/catalog/access_list.h"

#include "base/buffer.h"
#include "base/text.h"
#include "migrate/kinds/access/role.h"

/* A name is in double quotes if it has anything but letters, digits and underscores. */
static const char *take_role(Arena *arena, const char **text) {
    const char *at = *text;
    if (*at != '"') {
        size_t length = strcspn(at, "= ");
        *text += length;
        return length > 0 ? arena_copy_bytes(arena, at, length) : ROLE_PUBLIC;
    }
    Buffer name = {.arena = arena};
    for (at++; *at != '\0' && (*at != '"' || *++at == '"'); at++) {
        buffer_append_char(&name, *at);
    }
    *text = at;
    return buffer_text(&name);
}

AccessList access_list_read(Arena *arena, const char *text) {
    AccessList list = {0};
    while (*text != '\0') {
        AccessEntry entry = {.role = take_role(arena, &text)};
        for (Rights last = 0; *text != '\0' && *text++ != '/';) {
            last = text[-1] == '*' ? rights_options_for(last) : right_lettered(text[-1]);
            entry.rights |= last;
        }
        entry.grantor = take_role(arena, &text);
        text += *text != '\0';
        VECTOR_PUSH(arena, list, entry);
    }
    return list;
}

Rights access_list_rights(const AccessList *list, const char *role) {
    Rights rights = 0;
    VECTOR_EACH(entry, *list) {
        rights |= text_equal(entry->role, role) ? entry->rights : 0;
    }
    return rights;
}

Strings access_list_roles(Arena *arena, const AccessList *list) {
    Strings roles = {0};
    VECTOR_EACH(entry, *list) {
        if (!strings_contain(&roles, entry->role)) {
            VECTOR_PUSH(arena, roles, entry->role);
        }
    }
    return roles;
}

static Rights with_maintain(Rights found, const Rights *expected) {
    const Rights both = RIGHT_MAINTAIN | rights_options_for(RIGHT_MAINTAIN);
    const Rights others = securable_named("TABLE")->all & ~both;
    found &= ~both;
    if (expected != NULL) {
        return found | (*expected & both);
    }
    return found | ((found & others) == others ? RIGHT_MAINTAIN : 0) |
           (rights_with_option(found) == others ? rights_options_for(RIGHT_MAINTAIN) : 0);
}

Terms access_assume_maintain(Terms found, const Terms *expected) {
    return (Terms){with_maintain(found.granted, expected != NULL ? &expected->granted : NULL),
                   with_maintain(found.revoked, expected != NULL ? &expected->revoked : NULL)};
}
