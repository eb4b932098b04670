/* What declarations take from others: a model from its parents, and a type from those it holds. */
#ifndef LANG_DDL_ANCESTRY_H
#define LANG_DDL_ANCESTRY_H

#include "lang/ddl/tree.h"

typedef VECTOR(DdlDeclaration *) DdlDeclarations;

/* All declarations, each after its parents, and a type after the types that it is made of. A circle
 * is reported and cut, so that what follows may walk up without fear. */
DdlDeclarations ancestry_order(Context *context, const DdlFile *file);

/* The name of the model that `partition NAME:` declares under this parent. */
Name ancestry_partition_name(Arena *arena, Name parent, Name name);
/* Gives such a partition the schema, the table's name and the old name that follow from its
 * parent's. Call it once the items of both are read. */
void ancestry_follow_parent(Context *context, DdlDeclaration *partition, Name name);

#endif
