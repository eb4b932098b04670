/* Stands between the runner and the copy's driver. It sends the migrations' statements one at a
 * time, has the probe look after each, and passes over those that cannot be tried on the copy. */
#ifndef RUNTIME_REHEARSAL_STAGE_H
#define RUNTIME_REHEARSAL_STAGE_H

#include "runtime/rehearsal/doubt.h"
#include "runtime/rehearsal/reach.h"

typedef struct {
    const SqlStatement *statement;
    const char *why;
} Omission;

typedef struct Stage Stage;

/* The driver that the runner sees, from which its functions find the stage. */
typedef struct {
    Driver driver;
    Stage *stage;
} StageDriver;

struct Stage {
    /* The caller sets these four. */
    Probe *probe;
    Differences differences;
    Reach reach;
    Map *observations; /* by stage_key */

    VECTOR(Omission) omissions;
    Map omitted; /* their keys */
    Fault fault; /* of the statement that is sure to fail; its message is NULL until then */
    bool is_new_transaction;
    const char *brief_lock; /* the key of the last statement, if that was one in this transaction */
    bool continues_lock;    /* the request at hand is a further part of it */
    const Driver *real;
    StageDriver own;
    SessionDriver session;
};

/* From here on the database's requests pass through the stage. */
void stage_install(Stage *stage, Database *copy);
/* What tells a statement from all others, however often its file is split. */
const char *stage_key(Arena *arena, const SqlStatement *statement);

#endif
