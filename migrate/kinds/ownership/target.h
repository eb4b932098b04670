/* The object that a privilege or an owner is about. */
#ifndef MIGRATE_KINDS_OWNERSHIP_TARGET_H
#define MIGRATE_KINDS_OWNERSHIP_TARGET_H

#include "migrate/statements/rules.h"

/* The comment above a statement about an object that an extension makes. */
#define TARGET_EXTENSION_MARKER "from extension"

/* What a migration does to it. All is zero for an object that the project does not declare. */
typedef struct {
    const Object *to;
    bool is_dropped;  /* and nothing takes its place */
    bool is_replaced; /* it is dropped, or its counter is, even if it is made again */
    bool is_archived; /* afterwards */
} Target;

/* `address` has the old schema's names. */
Target target_of(const Pairing *pairing, Address address);
/* "table posts", for messages. */
const char *target_label(Arena *arena, Address address);

/* The declared object, or NULL. It reports a name that cannot be somebody else's object either. */
const Object *target_find(Statement *at_name, Address address);
/* Reports the statement at `span` if the migration drops what it names. target_find lets that pass
 * when the last object of a namespace goes. */
void target_refuse_dropped(Context *context, const Pairing *pairing, Address address, Span span);
/* Whether the project declares the namespace, or anything in it. */
bool target_has_namespace(const StatementScope *scope, const char *space);

#endif
