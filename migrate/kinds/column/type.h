/* Column types and default values: their names, their families and when two are the same. */
#ifndef MIGRATE_KINDS_COLUMN_TYPE_H
#define MIGRATE_KINDS_COLUMN_TYPE_H

#include "migrate/sql/expression.h"

typedef enum {
    TYPE_VARCHAR,
    TYPE_TEXT,
    TYPE_SMALLINT,
    TYPE_INTEGER,
    TYPE_BIGINT,
    TYPE_DECIMAL,
    TYPE_REAL,
    TYPE_DOUBLE,
    TYPE_BOOLEAN,
    TYPE_TIMESTAMPTZ,
    TYPE_TIMESTAMP,
    TYPE_DATE,
    TYPE_TIME,
    TYPE_INTERVAL,
    TYPE_JSONB,
    TYPE_UUID,
    TYPE_BYTEA,
    TYPE_ENUM,
    TYPE_RAW,
} TypeKind;

typedef struct {
    TypeKind kind;
    int size;  /* a varchar's length or a decimal's precision; 0 is unlimited */
    int scale; /* of a decimal */
    bool is_array;
    QualifiedName enumeration; /* TYPE_ENUM */
    const char *sql;           /* TYPE_RAW, without the array brackets */
} ColumnType;

typedef enum {
    VALUE_NONE,
    VALUE_STRING, /* an enum's value too */
    VALUE_NUMBER,
    VALUE_BOOLEAN, /* "true" or "false" */
    VALUE_NOW,
    VALUE_RANDOM_UUID,
    VALUE_SQL,
} ValueKind;

typedef struct {
    ValueKind kind;
    const char *text;
} Value;

/* The VALUE_SQL that `now in utc` stands for, as the server prints it. */
#define VALUE_NOW_IN_UTC "(now() AT TIME ZONE 'utc'::text)"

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
/* It is TYPE_RAW unless the model has a kind for it. */
ColumnType type_from_written(const WrittenType *written);
/* The kind of a type in pg_catalog, or TYPE_RAW. */
TypeKind type_from_catalog(const char *name);
/* Whether that name, without a namespace, means one of PostgreSQL's own types. */
bool type_is_built_in(const char *name);
/* The name of a type or a sequence as SQL, with quotes and the namespace only where needed. */
const char *type_spell_name(Arena *arena, QualifiedName name);
/* Raw types and SQL values are compared token by token. */
bool type_equal(Arena *arena, const ColumnType *left, const ColumnType *right);
bool value_equal(Arena *arena, Value left, Value right);

#endif
