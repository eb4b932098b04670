#include "migrate/schema/item_format.h"

#include <string.h>

const char *const item_kind_words[] = {
    [ITEM_EXTENSION] = "extension",
    [ITEM_ENUM] = "enum",
    [ITEM_TABLE] = "table",
    [ITEM_VIEW] = "view",
    [ITEM_GUARD] = "guard",
    [ITEM_COLUMN] = "column",
    [ITEM_CONSTRAINT] = "constraint",
    [ITEM_INDEX] = "index",
    [ITEM_RELATION] = "relation",
    [ITEM_ROW] = "row",
    NULL,
};
const char *const item_table_words[] = {
    [TABLE_MODEL] = "model",
    [TABLE_JUNCTION] = "junction",
    [TABLE_LOOKUP] = "lookup",
    [TABLE_AUDIT] = "audit",
    NULL,
};
const char *const item_guard_words[] = {
    [GUARD_FUNCTION] = "function",
    [GUARD_ROW_SECURITY] = "rowSecurity",
    [GUARD_POLICY] = "policy",
    [GUARD_VIEW] = "view",
    [GUARD_TRIGGER] = "trigger",
    [GUARD_GRANT] = "grant",
    NULL,
};
const char *const item_value_words[] = {
    [VALUE_NONE] = "none",     [VALUE_STRING] = "string",
    [VALUE_NUMBER] = "number", [VALUE_BOOLEAN] = "boolean",
    [VALUE_NOW] = "now",       [VALUE_RANDOM_UUID] = "randomUuid",
    [VALUE_SQL] = "sql",       NULL,
};
const char *const item_generation_words[] = {
    [GENERATION_NONE] = "none",         [GENERATION_SERIAL] = "serial",
    [GENERATION_IDENTITY] = "identity", [GENERATION_ALWAYS_IDENTITY] = "alwaysIdentity",
    [GENERATION_COMPUTED] = "computed", NULL,
};
const char *const item_constraint_words[] = {
    [CONSTRAINT_PRIMARY_KEY] = "primaryKey",
    [CONSTRAINT_UNIQUE] = "unique",
    [CONSTRAINT_FOREIGN_KEY] = "foreignKey",
    [CONSTRAINT_CHECK] = "check",
    [CONSTRAINT_RAW] = "sql",
    NULL,
};
const char *const item_action_words[] = {
    [ACTION_NO_ACTION] = "noAction",     [ACTION_RESTRICT] = "restrict",
    [ACTION_CASCADE] = "cascade",        [ACTION_SET_NULL] = "setNull",
    [ACTION_SET_DEFAULT] = "setDefault", NULL,
};
const char *const item_relation_words[] = {
    [RELATION_BELONGS_TO] = "belongsTo",
    [RELATION_HAS_MANY] = "hasMany",
    [RELATION_MANY_TO_MANY] = "manyToMany",
    [RELATION_ARRAY] = "array",
    [RELATION_FLAGS] = "flags",
    NULL,
};

static bool needs_escape(char character) {
    return character == ' ' || character == '%';
}

/* Spaces separate the parts, and sort before any letter, which keeps an owner's items together.
 * Within a part they are escaped as in a URL. */
const char *item_place_key(Arena *arena, const ItemPlace *place) {
    const char *parts[] = {item_kind_words[place->owner_kind], place->owner.space,
                           place->owner.name, item_kind_words[place->kind], place->member};
    size_t count = place->member == NULL ? 3 : COUNT_OF(parts);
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
            if (needs_escape(*next))
                end = stpcpy(end, *next == ' ' ? "%20" : "%25");
            else
                *end++ = *next;
        }
    }
    return key;
}

const char *item_relation_name(Arena *arena, const Relation *relation) {
    const char *carrier = relation->column != NULL ? relation->column : relation->junction.name;
    return arena_format(arena, "%s:%s:%s", item_relation_words[relation->kind], relation->model,
                        carrier == NULL ? "" : carrier);
}

const char *item_guard_name(Arena *arena, const Guard *guard) {
    return arena_format(arena, "%s:%s:%s", item_guard_words[guard->kind], guard->name,
                        guard->kind == GUARD_GRANT ? guard->form : "");
}
