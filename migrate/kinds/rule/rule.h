/* A rule of PostgreSQL's rewriter. Its name is that of its table or view, and its `label` its own.
 */
#ifndef MIGRATE_KINDS_RULE_RULE_H
#define MIGRATE_KINDS_RULE_RULE_H

#include "migrate/kinds/trigger/trigger.h"

typedef enum {
    ON_INSERT,
    ON_UPDATE,
    ON_DELETE,
} RuleEvent;

struct RewriteRule {
    OBJECT_HEADER;
    RuleEvent event;
    const char *condition; /* may be NULL */
    bool is_instead;
    const char *actions; /* statements with semicolons between them; NULL for NOTHING */
    Firing firing;
};

#endif
