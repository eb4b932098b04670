/* The items that are keys, checks or indexes. */
#ifndef LANG_DDL_KEYS_H
#define LANG_DDL_KEYS_H

#include "lang/ddl/options.h"

/* For a LINE_KEY. */
void keys_add_primary(const Item *item);
/* For a LINE_CONSTRAINT. */
void keys_add_constraint(const Item *item);

#endif
