/* A trigger on changes to the schema. It is dropped or disabled first of all, and made or enabled
 * last, so that it does not fire on the migration that changes it. */
#ifndef MIGRATE_KINDS_EVENT_TRIGGER_EVENT_TRIGGER_H
#define MIGRATE_KINDS_EVENT_TRIGGER_EVENT_TRIGGER_H

#include "migrate/kinds/trigger/trigger.h"

struct EventTrigger {
    OBJECT_HEADER;
    const char *event; /* "ddl_command_end" */
    Strings tags;      /* in upper case; empty for all commands */
    QualifiedName function;
    Firing firing;
};

#endif
