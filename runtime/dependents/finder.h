/* What the files behind obstacles.h share. */
#ifndef RUNTIME_DEPENDENTS_FINDER_H
#define RUNTIME_DEPENDENTS_FINDER_H

#include "runtime/dependents/follow.h"
#include "runtime/dependents/mending.h"
#include "runtime/dependents/obstacles.h"
#include "runtime/dependents/reading.h"

struct ObstacleFinder {
    Database *database;
    Arena *arena;
    CatalogRows rows;
    LaterSql run;           /* all its migrations */
    size_t finished;        /* of those */
    Inventory *inventory;   /* NULL if the catalog could not be read */
    const Rows *server;     /* what the role may do in the database as a whole */
    const Rows *extensions; /* those that can be installed */
    bool checks_routines;   /* as a session starts */
    bool is_rollback;       /* the current migration's statements are those of down.sql */
    Map said;               /* the messages of this migration, each of which is given once */
    /* An online change drops what was made by hand on its columns, and makes it again, with a
     * helper. The inventory does not follow that. */
    const Migration *carrier; /* the last migration that did so */
    bool ignores_dependents;  /* of the statement at hand */
    const Action *action;     /* the one that is being checked */
    Obstacles found;          /* for its statement */
};

/* It is certain unless the action is conditional, or there are `doubts` or DOUBT_ALL. */
void finder_add(ObstacleFinder *finder, ObstacleKind kind, unsigned doubts, const char *message,
                const char *hint);
/* Appends the queries for `server` and `extensions`. */
void rights_add_queries(ObstacleFinder *finder, const char *role, Requests *requests);
/* These check the finder's action against the inventory, before it is followed. */
void rights_check(ObstacleFinder *finder);
void conflicts_check(ObstacleFinder *finder);

#endif
