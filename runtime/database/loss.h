/* The terms in which the runner and a driver speak of values that statements discard. */
#ifndef RUNTIME_DATABASE_LOSS_H
#define RUNTIME_DATABASE_LOSS_H

#include "migrate/store/manifest.h"

/* The copy that is about to replace a SQLite table. */
typedef struct {
    const char *table, *name;
    Strings selected;     /* the words of the expressions that fill it, in lower case */
    bool has_all_columns; /* one of them is a star */
} Copy;

/* What a statement asks for in so many words, and so may do without being called a loss. */
typedef struct {
    Strings deletes_from; /* the quoted table of each DELETE ... WHERE */
    Strings updates;      /* the quoted table of each UPDATE */
    bool is_delete;       /* the statement itself is a DELETE, whatever its WITH holds */
    bool is_update;       /* it is one UPDATE and no more, so its count of rows is of that table */
    bool runs_code;       /* it is a block, or calls a function or a procedure */
    const char *fills;    /* a label for the column that it gives made-up values, or NULL */
    const Copy *copy;     /* if it drops a table to make room for that; otherwise NULL */
} Intent;

typedef enum {
    LOSS_STORED,    /* a table or column that is dropped or emptied holds values */
    LOSS_DELETED,   /* rows went that no statement named: a cascade, a trigger, a block */
    LOSS_CLEARED,   /* a foreign key's SET NULL or SET DEFAULT overwrote references */
    LOSS_INVENTED,  /* rows got a value that nobody stored */
    LOSS_HIDDEN,    /* this role may not read the rows that are dropped */
    LOSS_UNCOUNTED, /* rows were written, and the server does not say how */
    LOSS_POSITION,  /* a sequence that has handed out numbers is dropped */
    LOSS_EXTENSION, /* an extension is gone */
} LossKind;

typedef struct {
    LossKind kind;
    const char *label; /* "orders", "orders.total" or "billing.invoices" */
    long count;        /* of rows; 0 where it is not known */
    bool is_least;     /* there may be more than `count` */
} Loss;

typedef VECTOR(Loss) Losses;

/* A table or a column that exists now. */
typedef struct {
    DataPlace place;
    const char *label; /* for a part of its values; NULL if all of them go */
    /* The driver's names for it and for its partitions. They do not change with a rename. */
    Strings keys;
    const char *lock; /* a statement that keeps writers out of it; NULL if none is needed */
    /* A WHERE clause for the rows that count, as for a table that an extension fills. May be NULL.
     */
    const char *condition;
    /* If this role cannot read all rows: a query for whether there may be any. Otherwise NULL. */
    const char *hidden_query;
    /* A statement after which it can, for as long as the transaction lasts. May be NULL. */
    const char *reveal;
} Holding;

typedef VECTOR(Holding) Holdings;

/* A driver's record of what some statements of one transaction did. */
typedef struct Watch Watch;

const char *loss_label(Arena *arena, const DataPlace *place);
/* Adds it to the count of an earlier loss of its kind and place, if there is one. */
void loss_add(Arena *arena, Losses *losses, Loss loss);
/* Those of one kind, as in "orders (3 rows), notes.body (at least 1 row)". NULL if there are none.
 */
const char *loss_list(Arena *arena, const Losses *losses, LossKind kind);

#endif
