/* Writes names and SQL, so that one function can print an object both for a migration and for a
 * file that people keep.
 *
 * A migration quotes each name and gives it a namespace, so that it means the same under any search
 * path: "public"."posts". A file has just posts. */
#ifndef MIGRATE_STATEMENTS_SPELLER_H
#define MIGRATE_STATEMENTS_SPELLER_H

#include "migrate/statements/signature.h"
#include "migrate/steps/writer.h"

typedef struct Speller {
    Arena *arena;
    Writer *writer; /* NULL for a file */
    /* The names are the old schema's, and are written as they are by the time of this step. */
    bool is_old;
} Speller;

/* This wants a `speller`. */
#define SPELL(...) arena_format(speller->arena, __VA_ARGS__)

const char *spell_identifier(const Speller *speller, const char *name);
const char *spell_identifiers(const Speller *speller, const Strings *names);
/* A name that is known to be in its namespace. */
const char *spell_name(const Speller *speller, QualifiedName name);
/* A name of what may be built in or an extension's. It gets the default namespace only if the
 * project declares it there. */
const char *spell_reference(const Speller *speller, Lookup lookup, QualifiedName name);
/* These take what migrate/statements/signature.h gives. */
const char *spell_type(const Speller *speller, const char *type);
const char *spell_parameters(const Speller *speller, const Parameters *parameters);
/* The user's SQL. NULL gives NULL. */
const char *spell_sql(const Speller *speller, FragmentKind kind, const char *sql);
/* `before`, the text and `after`; "" if the text is NULL. */
const char *spell_optional(const Speller *speller, const char *before, const char *text,
                           const char *after);

#endif
