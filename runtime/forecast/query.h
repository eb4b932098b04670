/* Builds and runs the queries that stand for the rows after pending statements.
 *
 * Each change of a table's rows is a step: a WITH query on the step before it. After
 * UPDATE notes SET n = 0 WHERE n IS NULL, the table is
 *
 *     SELECT id, CASE WHEN n IS NULL THEN 0 ELSE n END AS n FROM notes
 *
 * SQL that is given to these functions uses the names of the schema as the statements so far leave
 * it, and those of steps. It is translated here. */
#ifndef RUNTIME_FORECAST_QUERY_H
#define RUNTIME_FORECAST_QUERY_H

#include "runtime/forecast/forecaster.h"

#define STEP_PREFIX "framework_rows_"
/* Beside a table's columns and its ctid, its rows have the number of the last write to them. */
#define WRITE_COLUMN "framework_write"

/* What is known of the rows that a query reads. */
typedef struct {
    const char *obstacle;    /* why it must not or cannot run, or NULL */
    bool is_stored;          /* some come from the target */
    bool is_doubtful;        /* SQL that cannot be followed may have changed what it reads */
    Strings doubted_columns; /* the same for whoever reads these */
    Strings enum_columns;    /* text stands in for them, and it has another order */
} Provenance;

struct QueryStep {
    const char *sql; /* translated */
    Provenance provenance;
    size_t weight; /* the steps that the planner copies into it, with itself */
    bool is_cheap; /* it only names or adds columns, so the planner may look through it */
};

typedef struct {
    long rows;         /* -1 if it was not counted */
    const char *error; /* that a row has raised, or NULL */
    const char *gap;   /* why it was not counted otherwise, or NULL */
    bool is_runnable;  /* the server took the query, even if it did not finish */
    Provenance provenance;
} Count;

/* In a read-only transaction with the time limit. Nothing is translated. */
bool query_run(Forecaster *forecaster, const Requests *requests, Rows *rows);
bool query_run_one(Forecaster *forecaster, const char *sql, Rows *rows);
/* Why the last of those failed, in a few words. */
const char *query_gap(const Forecaster *forecaster);

/* These return the step's name. */
const char *query_step(Forecaster *forecaster, const char *sql);
/* The rows of a table under its columns' names, with ctid and WRITE_COLUMN. */
const char *query_rows(Forecaster *forecaster, Future *future, bool is_only);
/* The same as an item of FROM. */
const char *query_from(Forecaster *forecaster, Future *future, bool is_only, const char *alias);
/* Whether the table is known to have no rows, without asking. */
bool query_is_empty(Forecaster *forecaster, Future *future, bool is_only);
/* A list for SELECT of what query_rows gives. */
const char *query_columns(Forecaster *forecaster, const Future *future);
/* SQL that gives each new row a ctid which no other row has. */
const char *query_new_ctid(Forecaster *forecaster);
/* Makes `sql`, which gives those columns, the table's own rows. NULL leaves it none. */
void query_set_rows(Forecaster *forecaster, Future *future, const char *sql, bool is_cheap);

/* `rows` takes the result, and the count is its number of rows. */
Count query_read(Forecaster *forecaster, const char *sql, Rows *rows);
/* `sql` gives the number as its first value. */
Count query_count(Forecaster *forecaster, const char *sql);
/* The rows of a step for which the condition is true or raises an error. */
Count query_count_where(Forecaster *forecaster, const char *step, const char *alias,
                        const char *condition);

/* tallies.c */

void tally_add(Forecaster *forecaster, Verdict verdict, long rows, const char *message);
/* Says that `what` was not counted, and why. */
void tally_gap(Forecaster *forecaster, const char *reason, const char *what);
/* Says nothing of a count of 0. Returns whether there were rows. */
bool tally_count(Forecaster *forecaster, Verdict verdict, const Count *count, const char *what);
/* A table or column that is there and must not be, or the reverse. */
void tally_existence(Forecaster *forecaster, const char *noun, const char *label, bool exists);
/* Notes that a rollback may be refused for what the statement at hand does. */
void tally_unforeseen(Forecaster *forecaster);
/* Keeps it for forecast_report_refusals. */
void tally_refusal(Forecaster *forecaster, LossKind kind, const char *label, const Count *count);

#endif
