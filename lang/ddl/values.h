/* Decides what the words after `default` and `filled with` mean. */
#ifndef LANG_DDL_VALUES_H
#define LANG_DDL_VALUES_H

#include "lang/ddl/tree.h"

/* The values of all enums and lookups must be listed by now. */
void values_resolve(Context *context, const DdlFile *file, DdlMember *member);

#endif
