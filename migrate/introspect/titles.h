/* Chooses the name under which the DSL knows each object that has a heading.
 *
 * `migrate generate` pairs objects by that name first. If auth.users were User today, and
 * public.users were after auth.users is dropped, a second `introspect` would give a migration that
 * drops the wrong table. So a name that two of one kind want goes to neither: they are AuthUser and
 * PublicUser. */
#ifndef MIGRATE_INTROSPECT_TITLES_H
#define MIGRATE_INTROSPECT_TITLES_H

#include "migrate/dsl/printer.h"

/* Archives get none. */
void titles_give(Printer *printer, const Schema *schema);

#endif
