/* Column types and default values: their names, their families and when two are the same. */
#ifndef MIGRATE_SCHEMA_TYPE_H
#define MIGRATE_SCHEMA_TYPE_H

#include "migrate/schema/schema.h"

typedef enum {
    FAMILY_TEXT,
    FAMILY_INTEGER,
    FAMILY_DECIMAL,
    FAMILY_FLOAT,
    FAMILY_BOOLEAN,
    FAMILY_MOMENT, /* timestamps, dates and times of day */
    FAMILY_OTHER,
} TypeFamily;

typedef struct {
    const char *name;    /* as snapshots and messages spell it: "varchar", "double precision" */
    const char *catalog; /* pg_type.typname: "varchar", "float8"; NULL for enums and raw types */
    TypeFamily family;
    int bits; /* of an integer */
} TypeInfo;

const TypeInfo *type_info(TypeKind kind);
/* "varchar(255)", "decimal(10,2)", "integer[]", "sales.status", "tsvector". Not quoted for SQL. */
const char *type_display(Arena *arena, const ColumnType *type);
/* As type_display, but an enumeration is "enum" and a raw type is "sql". */
const char *type_format(Arena *arena, const ColumnType *type);
/* Reads what type_format writes. The caller fills in the enumeration or the SQL. */
bool type_parse(const char *text, ColumnType *type);
/* The kind of a type in pg_catalog, or TYPE_RAW. */
TypeKind type_from_catalog(const char *name);
/* Raw types and SQL values are compared token by token. */
bool type_equal(Arena *arena, const ColumnType *left, const ColumnType *right);
bool value_equal(Arena *arena, Value left, Value right);

#endif
