/* The types and collations that a schema declares, as whatever has one of them sees it: a column, a
 * domain or an attribute. All three keep their type, collation and default in the same fields.
 *
 * A column's type may be a domain on a list of a composite type that holds an enum. If any of these
 * is replaced, so is each type around it, and the column is converted. */
#ifndef MIGRATE_KINDS_COLUMN_DECLARED_TYPE_H
#define MIGRATE_KINDS_COLUMN_DECLARED_TYPE_H

#include "migrate/diff/pairing.h"
#include "migrate/kinds/column/type.h"

extern const Codec codec_type;  /* ColumnType */
extern const Codec codec_value; /* Value */

/* For a table of fields that has the keys "type", "default", "required" and "collation". The row
 * for the collation compares its namespace too. */
#define FIELD_COLLATION_SPACE(Type)                                                                \
    { "collationSchema", &codec_name, .offset = offsetof(Type, collation_space), .version = 2 }
bool typed_same_type(Pairing *pairing, const Pair *pair, const Field *field);
bool typed_same_default(Pairing *pairing, const Pair *pair, const Field *field);
bool typed_same_collation(Pairing *pairing, const Pair *pair, const Field *field);
void typed_list_type_uses(Graph *graph, const Object *object);
void typed_list_default_uses(Graph *graph, const Object *object);
void typed_list_collation_uses(Graph *graph, const Object *object);
const char *typed_find_fault(Arena *arena, const SchemaIndex *index, const Object *object);

/* Those of a column, a domain or an attribute. The first is NULL for any other object. */
const ColumnType *typed_type(const Object *object);
Value typed_default(const Object *object);
bool typed_is_required(const Object *object);
/* The namespace is NULL unless one is written. Zeroed without a collation. */
QualifiedName typed_collation(const Object *object);

/* The declared collation that it has, or NULL. */
const Object *typed_declared_collation(Graph *graph, const Object *object);
/* The disturbances of a type or a collation that whatever has it does not survive. */
unsigned typed_minded(const Object *used);

/* The type whose SQL is that name, spelled as the server prints it. */
ColumnType type_named(Arena *arena, QualifiedName name);
/* The name of the type, or of its elements. Zeroed for one of PostgreSQL's own. */
QualifiedName type_name(Arena *arena, const ColumnType *type);
/* The object that has that name, or NULL. */
const Object *type_declaration(Graph *graph, const ColumnType *type);
/* What the values are beneath all domains. A list of a domain on a list stays as it is. */
ColumnType type_underlying(Arena *arena, const SchemaIndex *index, ColumnType type);
ColumnType type_underlying_in(Graph *graph, ColumnType type);

/* Whether a type of the old schema is that of the new, through any rename. */
bool type_is_same(const Pairing *pairing, const ColumnType *from, const ColumnType *to);
/* The pair of the declared type that both sides name, or NULL. */
const Pair *type_kept(const Pairing *pairing, const ColumnType *from, const ColumnType *to);
/* Whether the declared type gives way to a new one. `pair` may be NULL. */
bool type_is_replaced(const Pairing *pairing, const Pair *pair);
/* Whether the type or the collation of a kept pair gives way to a new one. */
bool typed_is_replaced(const Pairing *pairing, const Pair *pair);
/* Whether a column of the old type is converted though it names the same type afterwards. This may
 * be asked before the differ has run, and then errs on the side of yes. */
bool type_may_be_replaced(const Pairing *pairing, const ColumnType *type);
/* The type that an archived column keeps its values in, once the edit is made. */
ColumnType type_for_archive(const Pairing *pairing, ColumnType type);

/* Which declared types the tables' rows hold. */
typedef struct {
    PointerMap all;    /* each type, to a column that holds it in any way */
    PointerMap nested; /* the same for each that is inside a list, a composite or a range */
} TypeHolders;

TypeHolders type_holders(Graph *graph);

#endif
