/* An aggregate. Its `signature` has the types of all its inputs. */
#ifndef MIGRATE_KINDS_AGGREGATE_AGGREGATE_H
#define MIGRATE_KINDS_AGGREGATE_AGGREGATE_H

#include "migrate/statements/properties.h"

struct Aggregate {
    OBJECT_HEADER;
    const char *parameters; /* those before any ORDER BY; may be NULL */
    const char *ordered;    /* those after it; NULL unless it is an ordered-set aggregate */
    /* Its properties. Those that start with an m are for a moving window. */
    const char *sfunc, *stype, *sspace, *initcond;
    const char *finalfunc, *finalfunc_extra, *finalfunc_modify;
    const char *combinefunc, *serialfunc, *deserialfunc;
    const char *msfunc, *minvfunc, *mstype, *msspace, *minitcond;
    const char *mfinalfunc, *mfinalfunc_extra, *mfinalfunc_modify;
    const char *sortop, *parallel, *hypothetical;
};

#endif
