/* Keeps the scaffolding of an online change from the readers, and lists it in the catalog.
 *
 * It is known by its name, or by a comment that starts with SHADOW_PREFIX where it needs an
 * ordinary name, as the view does that stands in for a renamed table. What the project declares is
 * never scaffolding. */
#ifndef RUNTIME_POSTGRES_CATALOG_SCAFFOLDING_H
#define RUNTIME_POSTGRES_CATALOG_SCAFFOLDING_H

#include "runtime/postgres/catalog/reader.h"

/* A reader's rows, without those of scaffolding and of what hangs on some. It goes by the names
 * that the queries give their columns: `space`, `name` and `comment`; `table_oid`, `owner_oid` or
 * `table_name` for the owner of a member; `member`, `label` or `detail` for a part of an object. */
Rows scaffolding_leave_out(CatalogReading *reading, const KindReader *reader, const Rows *rows);
/* Takes the table's columns that were left out off a list of names. */
void scaffolding_leave_out_columns(const CatalogReading *reading, QualifiedName table,
                                   Strings *columns);

#endif
