/* What a statement does, read from PostgreSQL's own parse tree. Names are as the server reads
 * them: unquoted ones in lower case. A type or a sequence that is renamed counts as a table, and
 * attributes as columns. */
#ifndef MIGRATE_SQL_EFFECTS_H
#define MIGRATE_SQL_EFFECTS_H

#include "migrate/sql/script.h"

typedef enum {
    EFFECT_DROP_SCHEMA,   /* schema */
    EFFECT_DROP_TABLE,    /* schema, table */
    EFFECT_DROP_COLUMN,   /* schema, table, column */
    EFFECT_DROP_TYPE,     /* schema, name: a type or domain, whose columns go with a cascade */
    EFFECT_DROP_OTHER,    /* DROP OWNED, or another cascade */
    EFFECT_TRUNCATE,      /* schema, table */
    EFFECT_DELETE,        /* schema, table; also inside WITH and MERGE */
    EFFECT_UPDATE,        /* schema, table; also inside WITH and MERGE */
    EFFECT_RETYPE_COLUMN, /* schema, table, column */
    EFFECT_RENAME_TABLE,  /* schema, table, name */
    EFFECT_RENAME_COLUMN, /* schema, table, column, name */
    EFFECT_MOVE_TABLE,    /* schema, table, name: the new schema */
    EFFECT_CREATE_TABLE,  /* schema, table; not with IF NOT EXISTS */
    EFFECT_CREATE_INDEX,  /* schema, table, name (NULL when the server chooses it) */
    EFFECT_DROP_SEQUENCE, /* schema, name */
    EFFECT_COPY_POSITION, /* schema, name: a sequence that SELECT setval(...) reads FROM */
    EFFECT_SESSION,       /* outlasts the transaction; name: the setting, when it is one */
    EFFECT_OPAQUE,        /* DO, CALL, EXECUTE, or syntax that the parser does not know */
} SqlEffectKind;

typedef struct {
    SqlEffectKind kind;
    const char *schema; /* NULL when the statement leaves it to the search path */
    const char *table;
    const char *column;
    const char *name;
    bool cascades;
    bool is_of_type;  /* the column is an attribute */
    bool is_filtered; /* a DELETE or UPDATE of only some rows */
    Span span;        /* the statement */
} SqlEffect;

typedef VECTOR(SqlEffect) SqlEffects;

/* The parse tree that libpg_query gives, or NULL. */
struct json_object *effects_parse(Arena *arena, const char *sql);

/* Appends the statement's effects in their order. It parses, so call it only where it is needed.
 * What a called function or a trigger does is not seen. */
void effects_collect(Arena *arena, const SqlStatement *statement, SqlEffects *effects);

#endif
