/* A test on a row, as access and validation rules hold it, and its JSON. Names are those of
 * models and columns. */
#ifndef CONFIG_AUTH_CONDITION_H
#define CONFIG_AUTH_CONDITION_H

#include "base/json_read.h"
#include "base/json_write.h"
#include "lang/auth/operator.h"

/* From a row to the one that it belongs to. */
typedef struct {
    const char *model;
    const char *foreign_key;
} ParentStep;

typedef VECTOR(ParentStep) ParentPath;

/* The rows that `has` and `has no` look for. */
typedef struct {
    const char *model;
    Strings foreign_keys; /* the child's columns, any of which counts; none for many-to-many */
} Children;

typedef struct {
    ParentPath path;   /* to the row that is tested; empty for the rule's own */
    const char *field; /* NULL for `has` and `has no` */
    Operator test;
    Operand value;
    Operand upper; /* of `between` */
    Children children;
} Condition;

/* All must hold. */
typedef VECTOR(Condition) Conditions;

void operand_write(JsonWriter *writer, const char *key, const Operand *operand);
/* OPERAND_NONE for NULL and for any shape that operand_write does not give. */
Operand operand_read(Arena *arena, json_object *value);
/* As the DSL spells it. */
const char *operand_describe(Arena *arena, const Operand *operand);
/* Sets `order` as strcmp would. False when the two have no order that holds at every moment. */
bool operand_compare(const Operand *left, const Operand *right, int *order);
bool operand_equal(const Operand *left, const Operand *right);

const char *operator_name(Operator test);
Operator operator_named(const char *name);

/* Writes nothing for an empty path. */
void parent_path_write(JsonWriter *writer, const ParentPath *path);
ParentPath parent_path_read(Arena *arena, const json_object *holder);
void children_write(JsonWriter *writer, const Children *children);

/* Sorted, so that their order in the DSL does not count. */
void conditions_write(JsonWriter *writer, const char *key, const Conditions *conditions);
/* An element of an unexpected shape is read as OPERATOR_UNKNOWN, with its JSON as the value. */
Conditions conditions_read(Arena *arena, const json_object *array);
/* "published is true and created_at is within 5 minutes". */
const char *conditions_describe(Arena *arena, const Conditions *conditions);

/* These two answer false when in doubt. Whether every row that passes `left` passes `right`: */
bool condition_implies(const Condition *left, const Condition *right);
/* Whether no row passes both: */
bool condition_excludes(const Condition *left, const Condition *right);
bool conditions_imply(const Conditions *left, const Conditions *right);

#endif
