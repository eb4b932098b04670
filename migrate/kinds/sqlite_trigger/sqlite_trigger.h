/* A trigger in SQLite. Its name is that of its table or view, and its `label` its own.
 *
 * SQLite keeps a trigger as text, and so does the model. It finds a name in any letter case. */
#ifndef MIGRATE_KINDS_SQLITE_TRIGGER_SQLITE_TRIGGER_H
#define MIGRATE_KINDS_SQLITE_TRIGGER_SQLITE_TRIGGER_H

#include "migrate/model/schema.h"

struct SqliteTrigger {
    OBJECT_HEADER;
    const char *event;  /* "AFTER UPDATE OF price" */
    const char *action; /* all that follows its table, up to the last END */
};

/* From the text of CREATE TRIGGER, as sqlite_schema has it. It is in no schema yet. */
SqliteTrigger *sqlite_trigger_parse(Arena *arena, const char *sql);

#endif
