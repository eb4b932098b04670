#include "migrate/kinds/column/type.h"

#include "base/text.h"
#include "migrate/model/schema.h"
#include "migrate/sql/fragment_tokens.h"
#include "migrate/sql/quote.h"

#include <string.h>

static const TypeInfo types[] = {
    [TYPE_VARCHAR] = {"varchar", "varchar", FAMILY_TEXT, 0},
    [TYPE_TEXT] = {"text", "text", FAMILY_TEXT, 0},
    [TYPE_SMALLINT] = {"smallint", "int2", FAMILY_INTEGER, 16},
    [TYPE_INTEGER] = {"integer", "int4", FAMILY_INTEGER, 32},
    [TYPE_BIGINT] = {"bigint", "int8", FAMILY_INTEGER, 64},
    [TYPE_DECIMAL] = {"decimal", "numeric", FAMILY_DECIMAL, 0},
    [TYPE_REAL] = {"real", "float4", FAMILY_FLOAT, 0},
    [TYPE_DOUBLE] = {"double precision", "float8", FAMILY_FLOAT, 0},
    [TYPE_BOOLEAN] = {"boolean", "bool", FAMILY_BOOLEAN, 0},
    [TYPE_TIMESTAMPTZ] = {"timestamptz", "timestamptz", FAMILY_MOMENT, 0},
    [TYPE_TIMESTAMP] = {"timestamp", "timestamp", FAMILY_MOMENT, 0},
    [TYPE_DATE] = {"date", "date", FAMILY_MOMENT, 0},
    [TYPE_TIME] = {"time", "time", FAMILY_MOMENT, 0},
    [TYPE_INTERVAL] = {"interval", "interval", FAMILY_OTHER, 0},
    [TYPE_JSONB] = {"jsonb", "jsonb", FAMILY_OTHER, 0},
    [TYPE_UUID] = {"uuid", "uuid", FAMILY_OTHER, 0},
    [TYPE_BYTEA] = {"bytea", "bytea", FAMILY_OTHER, 0},
    [TYPE_ENUM] = {"enum", NULL, FAMILY_OTHER, 0},
    [TYPE_RAW] = {"sql", NULL, FAMILY_OTHER, 0},
};

const TypeInfo *type_info(TypeKind kind) {
    return &types[kind];
}

static const char *spell(Arena *arena, const char *name, const ColumnType *type) {
    const char *brackets = type->is_array ? "[]" : "";
    if (type->kind == TYPE_DECIMAL && type->size > 0)
        return arena_format(arena, "%s(%d,%d)%s", name, type->size, type->scale, brackets);
    /* Most columns are of this one type, and formatting it for each shows in `generate`'s time. */
    if (type->kind == TYPE_VARCHAR && type->size == 255 && !type->is_array)
        return "varchar(255)";
    if (type->kind == TYPE_VARCHAR && type->size > 0)
        return arena_format(arena, "%s(%d)%s", name, type->size, brackets);
    return type->is_array ? arena_format(arena, "%s[]", name) : name;
}

const char *type_display(Arena *arena, const ColumnType *type) {
    if (type->kind == TYPE_ENUM)
        return spell(arena, qualified_display(arena, type->enumeration), type);
    return spell(arena, type->kind == TYPE_RAW ? type->sql : types[type->kind].name, type);
}

const char *type_format(Arena *arena, const ColumnType *type) {
    return spell(arena, types[type->kind].name, type);
}

/* Reads digits up to `terminator`, and gives what follows it or NULL. */
static const char *read_modifier(const char *text, char terminator, int *value) {
    enum {
        MOST_DIGITS = 8
    };
    size_t digits = strspn(text, "0123456789");
    if (digits == 0 || digits > MOST_DIGITS || text[digits] != terminator)
        return NULL;
    *value = (int)strtol(text, NULL, 10);
    return text + digits + 1;
}

bool type_parse(const char *text, ColumnType *type) {
    size_t length = strcspn(text, "([");
    size_t kind = 0;
    while (kind < COUNT_OF(types) &&
           (strncmp(types[kind].name, text, length) != 0 || types[kind].name[length] != '\0'))
        kind++;
    if (kind == COUNT_OF(types))
        return false;
    *type = (ColumnType){.kind = (TypeKind)kind};
    const char *rest = text + length;
    if (*rest == '(' && kind == TYPE_VARCHAR) {
        rest = read_modifier(rest + 1, ')', &type->size);
    } else if (*rest == '(' && kind == TYPE_DECIMAL) {
        rest = read_modifier(rest + 1, ',', &type->size);
        rest = rest == NULL ? NULL : read_modifier(rest, ')', &type->scale);
    }
    type->is_array = text_equal(rest, "[]");
    return type->is_array || text_equal(rest, "");
}

TypeKind type_from_catalog(const char *name) {
    for (size_t kind = 0; kind < TYPE_ENUM; kind++)
        if (text_equal(types[kind].catalog, name))
            return (TypeKind)kind;
    return TYPE_RAW;
}

bool type_is_built_in(const char *name) {
    return fragment_is_built_in_type("", &(Mention){MENTION_TYPE, .name = {NULL, name}});
}

static const char *spell_identifier(Arena *arena, const char *name) {
    FragmentFault fault = {0};
    bool is_plain = name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_")] == '\0';
    const FragmentTokens tokens = fragment_tokens(arena, is_plain ? name : "", &fault);
    /* A keyword such as `year` may name a type. Those that the grammar reads as types may not. */
    bool is_free = tokens.count == 1 && tokens.items[0].is_word && !tokens.items[0].is_reserved &&
                   (tokens.items[0].kind == TOKEN_IDENTIFIER ||
                    !fragment_read(arena, FRAGMENT_TYPE, name)->is_guessed) &&
                   !fragment_token_is(
                       &tokens, 0,
                       "bigint bit boolean char character dec decimal double float int integer "
                       "interval json national nchar numeric real smallint time timestamp varchar");
    return is_free ? name : quote_identifier(arena, name);
}

const char *type_spell_name(Arena *arena, QualifiedName name) {
    const char *own = spell_identifier(arena, name.name);
    return text_equal(name.space, DEFAULT_NAMESPACE) && !type_is_built_in(name.name)
               ? own
               : arena_format(arena, "%s.%s", spell_identifier(arena, name.space), own);
}

bool type_equal(Arena *arena, const ColumnType *left, const ColumnType *right) {
    if (left->kind != right->kind || left->is_array != right->is_array)
        return false;
    if (left->kind == TYPE_ENUM)
        return qualified_equal(left->enumeration, right->enumeration);
    if (left->kind == TYPE_RAW)
        return fragment_equal(arena, left->sql, right->sql);
    return left->size == right->size && left->scale == right->scale;
}

bool value_equal(Arena *arena, Value left, Value right) {
    if (left.kind != right.kind)
        return false;
    if (left.kind == VALUE_NONE || left.kind == VALUE_NOW || left.kind == VALUE_RANDOM_UUID)
        return true;
    return left.kind == VALUE_SQL ? fragment_equal(arena, left.text, right.text)
                                  : text_equal(left.text, right.text);
}

static bool take_modifiers(const WrittenType *written, ColumnType *type) {
    enum {
        LONGEST_VARCHAR = 10485760,
        MOST_DECIMAL_DIGITS = 1000
    };
    if (written->modifier_count == 0)
        return true;
    type->size = written->modifiers[0];
    type->scale = written->modifiers[1];
    if (type->kind == TYPE_VARCHAR)
        return written->modifier_count == 1 && type->size > 0 && type->size <= LONGEST_VARCHAR;
    return type->kind == TYPE_DECIMAL && written->modifier_count <= 2 && type->size > 0 &&
           type->size <= MOST_DECIMAL_DIGITS && type->scale >= 0 && type->scale <= type->size;
}

ColumnType type_from_written(const WrittenType *written) {
    ColumnType type = {written->catalog_name != NULL ? type_from_catalog(written->catalog_name)
                                                     : TYPE_RAW,
                       .is_array = written->is_array};
    return type.kind != TYPE_RAW && take_modifiers(written, &type)
               ? type
               : (ColumnType){TYPE_RAW, .is_array = written->is_array, .sql = written->sql};
}
