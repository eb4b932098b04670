/* The items that hold values: fields, relations, a composite's attributes and a domain's base. */
#ifndef LANG_DDL_MEMBERS_H
#define LANG_DDL_MEMBERS_H

#include "lang/ddl/options.h"

/* For a LINE_MEMBER, a LINE_BASE or a LINE_VIEW_COLUMN. */
void members_add(const Item *item);
/* The two fields of `has timestamps`. */
void members_add_timestamps(const Item *item);

#endif
