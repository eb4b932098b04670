/* A policy that enforced rules do not give is a hole in them, and so it is drift. But one that a
 * hand-written migration makes has been through review like the rules themselves. */
#ifndef RUNTIME_CHECK_OWN_POLICIES_H
#define RUNTIME_CHECK_OWN_POLICIES_H

#include "migrate/catalog/catalog.h"
#include "migrate/store/listing.h"

/* Gives the catalog a schema without the policies that the first `count` migrations have made by
 * hand, and lists those among its other objects. */
void own_policies_leave_out(Context *context, MigrationListing *listing, size_t count,
                            const Schema *expected, Catalog *catalog);

#endif
