/* PostgreSQL's statements for changing a table while the application uses it. */
#ifndef MIGRATE_STEPS_GENTLE_H
#define MIGRATE_STEPS_GENTLE_H

#include "migrate/steps/writer.h"

/* The name of what stands in for `name` during an online change: "_shadow:price". */
const char *gentle_shadow_name(Arena *arena, const char *name);
/* Takes all the locks of a transaction at its start. The names are quoted. */
void gentle_write_lock(Writer *writer, const Strings *relations);
/* An UPDATE in batches. It belongs in a file that is not transactional. */
void gentle_write_batches(Writer *writer, QualifiedName table, const char *assignments,
                          const char *condition);

/* A trigger that works out columns of each row that is inserted or updated. */
typedef struct {
    QualifiedName table; /* as it is called now */
    /* Its function is "_shadow:NAME" in this namespace. A rename of the table does not change it.
     */
    QualifiedName name;
    const char *body; /* statements that assign to NEW */
    bool is_first;    /* it fires before the user's triggers, and not after them */
    /* The body holds the user's SQL, which gets the rights and settings of the migration. */
    bool has_user_sql;
    bool is_order_checked; /* the caller has made sure that no trigger fires after it */
} RowTrigger;

/* The SET clauses for a function with the user's SQL, after the statement that they need. */
const char *gentle_write_user_settings(Writer *writer);
/* Makes the function, or replaces that of a trigger that is there. */
void gentle_write_trigger_function(Writer *writer, const RowTrigger *trigger);
/* Stops at a trigger of the user's that would fire after a last one. `table` is quoted. */
void gentle_write_order_check(Writer *writer, const char *table);
/* Makes both. The trigger also fires for rows that replication brings. */
void gentle_write_trigger(Writer *writer, const RowTrigger *trigger);
/* Drops both, if they are there. It reads no `body`. */
void gentle_write_trigger_drop(Writer *writer, const RowTrigger *trigger);
/* Not quoted. */
const char *gentle_trigger_name(Arena *arena, const RowTrigger *trigger);

#endif
