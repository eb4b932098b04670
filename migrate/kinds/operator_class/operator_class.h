/* An operator class and an operator family. The `label` of each is its access method.
 *
 * The server gives some of a class's members to the family, where they would outlast the class. So
 * a family and its classes are always made again together. */
#ifndef MIGRATE_KINDS_OPERATOR_CLASS_OPERATOR_CLASS_H
#define MIGRATE_KINDS_OPERATOR_CLASS_OPERATOR_CLASS_H

#include "migrate/statements/rules.h"

/* Members are sorted, with commas between them, and may be NULL:
 * "FUNCTION 1 (point, point) compare(point, point), OPERATOR 1 <(point, point)". */
struct OperatorFamily {
    OBJECT_HEADER;
    const char *members; /* beside those of its classes */
};

struct OperatorClass {
    OBJECT_HEADER;
    const char *type;
    bool is_default;
    QualifiedName family;
    const char *storage; /* NULL if it is `type` */
    const char *members;
};

/* Takes a list of members, and gives the family those too. */
void operator_family_add(OperatorFamily *family, Statement *statement);
/* The members of a family and of its classes, without what a file may leave to the server. */
Strings operator_family_outline(Arena *arena, const Schema *schema, const OperatorFamily *family);
bool operator_class_is_in(const OperatorClass *class, const Object *family);

/* For this folder. */
Object *operator_family_read(Statement *statement);
Object *operator_class_read(Statement *statement);
bool operator_family_amend(Statement *statement);

#endif
