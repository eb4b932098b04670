/* The steps of schema_build, and what they share. Each step reports its errors and goes on. */
#ifndef MIGRATE_BUILD_BUILDER_H
#define MIGRATE_BUILD_BUILDER_H

#include "migrate/build/build.h"
#include "migrate/dsl/declaration.h"
#include "migrate/kinds/column/column.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/index/index.h"

/* A foreign key from `refers to` or in backticks. It is checked once every table has its keys. */
typedef struct {
    Table *table;
    Constraint *constraint;
    Strings columns; /* as the key lists them */
    const char *sql; /* NULL for a phrase */
} WrittenReference;

typedef struct Builder {
    Context *context;
    Arena *arena;
    Arena *scratch; /* freed when the build ends */
    const Project *project;
    const DdlFile *ddl;
    Schema *schema;
    SchemaIndex index;
    Table **tables; /* by declaration; NULL for one that is no table */
    Map namespaces; /* those that the file stores something in, and the default one */
    VECTOR(WrittenReference) references;
} Builder;

/* The declared object that SQL finds under that name, or NULL. */
const Object *builder_find(const Builder *builder, Lookup lookup, QualifiedName name);
Table *builder_table(const Builder *builder, const DdlDeclaration *declaration);
/* Its own, or the one that a partition is going to get. NULL if it has none. */
const Constraint *builder_primary_key(const Builder *builder, const Table *table);
/* Appends a column with the next position. */
Column *builder_add_column(Builder *builder, Table *table, const char *name, Span span);
/* With a NULL name these get a derived one. */
Constraint *builder_add_constraint(Builder *builder, Table *table, ConstraintKind kind,
                                   const char *name, Span span);
Index *builder_add_index(Builder *builder, Object *owner, const char *name, Span span);
/* A foreign key from one column to the one-column key of `target`. */
Constraint *builder_add_reference(Builder *builder, Table *table, const Column *column,
                                  const Table *target, const char *name);
/* A plain index on one column. */
void builder_index_column(Builder *builder, Table *table, const Column *column, const char *name);

/* columns.c: the columns, those of relations still without a type, and the primary key. */
void builder_columns(Builder *builder, const DdlDeclaration *declaration, Table *table);
/* columns.c: defaults and what else depends on a column's type. */
void builder_column_options(Builder *builder, const DdlMember *member, Table *table);
/* relations.c: the types and foreign keys of relations, and the junctions. */
void builder_relations(Builder *builder);
/* constraints.c */
void builder_constraints(Builder *builder, const DdlDeclaration *declaration, Table *table);
/* constraints.c: `table` is what its SQL is checked against, or NULL. */
Index *builder_declared_index(Builder *builder, const DdlConstraint *declared, const Table *table,
                              Object *owner);
/* constraints.c: leaves out an index without a name of its own if another says the same. */
void builder_merge_indexes(Builder *builder, IndexList *indexes);
/* constraints.c: gives a key or a check the options that follow its phrase. */
void builder_key_options(Builder *builder, const DdlKeyOptions *options, Constraint *key);
/* storage.c: the second is for when all indexes have their names. */
void builder_storage(Builder *builder, const DdlDeclaration *declaration, Table *table);
void builder_check_storage(Builder *builder, const DdlDeclaration *declaration, const Table *table);
/* references.c */
ReferenceAction builder_action(DdlAction action);
void builder_check_reference(Builder *builder, const WrittenReference *reference);
/* name_checks.c: clashes and reserved names, after the derived names are given. */
void builder_check_names(Builder *builder);

/* Where SQL stands decides what it may use. */
typedef enum {
    PLACE_DEFAULT,
    PLACE_FILL,
    PLACE_CONVERSION,
    PLACE_COMPUTED,
    PLACE_CHECK,
    PLACE_PREDICATE,
    PLACE_INDEX,
    PLACE_CONSTRAINT,
} SqlPlace;

/* sql.c: parses SQL and checks it against `table`, if that is not NULL. NULL if it does not parse.
 */
const Fragment *builder_sql(Builder *builder, SqlPlace place, DdlText sql, const Table *table);
/* sql.c: reports a literal that is meant as a value of `type` and is none. */
void builder_check_literal(Builder *builder, DdlText sql, const Mention *literal,
                           QualifiedName type);
/* sql.c: reports a relation that the file should declare and does not. */
void builder_check_relation(Builder *builder, QualifiedName name, Span span);

#endif
