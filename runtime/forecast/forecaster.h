/* The state that the files of this folder share. */
#ifndef RUNTIME_FORECAST_FORECASTER_H
#define RUNTIME_FORECAST_FORECASTER_H

#include "runtime/database/database.h"
#include "runtime/forecast/future.h"

/* The header on clauses brings those of the SQL writer along, and nothing here has a writer. */
#undef SQL
#undef NAME
#undef LITERAL
#define SQL(...) arena_format(forecaster->arena, __VA_ARGS__)
#define NAME(name) quote_identifier(forecaster->arena, name)
#define LITERAL(text) quote_literal(forecaster->arena, text)
#define JOIN(strings, separator) strings_join(forecaster->arena, &(strings), separator)
#define PUSH(vector, ...) VECTOR_PUSH(forecaster->arena, vector, __VA_ARGS__)

typedef struct QueryStep QueryStep;

/* What the rollback of one migration would be refused for. */
typedef struct {
    const Migration *migration;
    Losses losses;
    Span unforeseen; /* the first statement that could not be followed; no source if none */
} Refusal;

typedef struct {
    DataPlace place;
    Future *table; /* NULL until the statement begins, or if there is none */
    bool is_truncated;
} ExpectedLoss;

typedef VECTOR(ExpectedLoss) ExpectedLosses;

/* A statement that has been followed, and that no ROLLBACK TO has undone. */
typedef struct {
    const Migration *migration;
    SqlStatement statement;
    ExpectedLosses expected;
} PastStatement;

typedef VECTOR(PastStatement) PastStatements;

struct Forecaster {
    Database *database;
    Arena *arena;
    long time_limit;

    /* The schema. */
    NameMap futures;
    NameMap indexes; /* to their tables */
    NameMap sequences;
    NameMap types;
    NameMap live_types; /* by the names that they have in the target */
    Map futures_by_oid;
    Map sequences_by_oid;
    Map types_by_key; /* an oid or a handle */
    Map built_in_types;
    Map found_types;   /* the text of another type to whether the target has it */
    Map equalities;    /* the text of a type to the operator that its keys are compared with */
    Map routines;      /* a name to FutureRoutines */
    Map live_routines; /* the names of those that stored_routines has to ask about */
    Map attributes;    /* the new name of a composite type's attribute to its live one */
    Futures all_futures;
    VECTOR(FutureType *) all_types;
    Strings default_path;
    Strings
        event_routines; /* those of event triggers, until a change of the schema sets them off */
    bool has_names;

    /* What the statements so far have done. */
    bool is_unsure;             /* code has run that may have done anything */
    bool has_altered_sequences; /* their bounds may be others by now */
    bool has_unknown_tables;    /* such as those of a new extension */
    VECTOR(QueryStep *) steps;
    Strings statements;
    Strings cascaded_routines; /* dropped with what calls them */
    long writes;               /* the number of the last one, which the rows that it wrote carry */
    long sequence_moves;       /* how often any sequence may have been moved to who knows where */
    Strings copy_settings;     /* those with which the functions of shadow columns were made */
    VECTOR(Refusal) refusals;
    PastStatements past;
    size_t rewinds; /* to a savepoint */

    /* The migration at hand. */
    const Migration *migration;
    SqlStatements remaining; /* empty until they are needed */
    size_t merged;           /* the next statements that have been followed with an earlier one */
    size_t previous_end;     /* of the statement before, in down.sql */
    Strings path;
    Strings settings; /* SET LOCAL statements */
    FutureConstraints deferred;
    Strings deferred_names;
    bool defers_all;
    bool is_rollback;
    bool is_generated_down; /* its down.sql has not been edited */
    bool has_rows_aside;    /* generated SQL is moving rows between partitions */
    bool is_replica; /* session_replication_role keeps triggers and foreign keys from acting */

    /* The statement at hand. */
    bool is_generated;
    bool is_lookup_removal; /* which fails where a foreign key would act */
    bool is_in_code;        /* a block or a routine runs it */
    bool may_not_count;     /* it may not be reached, or a handler may catch its error */
    bool is_moving_rows;    /* between partitions, which sets nothing off */
    bool spares_rewrite;    /* its changes of type need none */
    bool may_spare_scan; /* the schema may make a part of it needless, as a check does SET NOT NULL
                          */
    bool needs_scan;     /* another part, or that one after all, has to see the rows */
    bool is_quiet;       /* its batches keep triggers and rules out */
    bool has_several_writes; /* so foreign keys are checked at its end */
    const SqlStatement *statement;
    Forecast *forecast;
    ExpectedLosses expected;
    Map with_queries;  /* a name to its step */
    Futures snapshots; /* the tables that a part of it has written to */
    FutureConstraints unchecked_keys;
    const char *before_update; /* the step for the rows before the UPDATE that is being checked */
    const char *fill;          /* the column that it gives made-up values in a rollback, or NULL */
};

#endif
