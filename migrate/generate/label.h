/* A new migration's name, description, time and author. */
#ifndef MIGRATE_GENERATE_LABEL_H
#define MIGRATE_GENERATE_LABEL_H

#include "migrate/generate/generate.h"

typedef struct {
    const char *name; /* in snake_case */
    const char *description;
    const char *timestamp;
    const char *author;
} Label;

/* False, with an error, for a name or a SOURCE_DATE_EPOCH that cannot be used. */
bool label_make(Context *context, const char *given, bool is_first, const Proposal *proposal,
                Label *label);

#endif
