/* Sets of privileges, and which of them each type of object has. */
#ifndef MIGRATE_KINDS_ACCESS_RIGHTS_H
#define MIGRATE_KINDS_ACCESS_RIGHTS_H

#include "migrate/model/field.h"

/* A bit for each privilege, and one for each grant option, as in PostgreSQL's own lists. */
typedef unsigned Rights;

enum {
    RIGHT_SELECT = 1 << 0,
    RIGHT_INSERT = 1 << 1,
    RIGHT_UPDATE = 1 << 2,
    RIGHT_DELETE = 1 << 3,
    RIGHT_TRUNCATE = 1 << 4,
    RIGHT_REFERENCES = 1 << 5,
    RIGHT_TRIGGER = 1 << 6,
    RIGHT_MAINTAIN = 1 << 7,
    RIGHT_EXECUTE = 1 << 8,
    RIGHT_USAGE = 1 << 9,
    RIGHT_CREATE = 1 << 10,
    RIGHT_COUNT = 11,
    FIRST_WITH_MAINTAIN = 17,
};

static inline Rights rights_options_for(Rights privileges) {
    return privileges << (unsigned)RIGHT_COUNT;
}

/* The privileges whose grant options are in the set. */
static inline Rights rights_with_option(Rights rights) {
    return rights >> (unsigned)RIGHT_COUNT;
}

static inline Rights rights_without_options(Rights rights) {
    return rights & (rights_options_for(1) - 1);
}

/* What is said of one role. The two sets share no bit, and whatever is in neither is left as
 * PostgreSQL gives it. */
typedef struct {
    Rights granted, revoked;
} Terms;

/* A type of object that has privileges. */
typedef struct {
    const char *keyword; /* as in GRANT ... ON TABLE */
    const char *plural;  /* as in ALTER DEFAULT PRIVILEGES; NULL if that has none */
    char letter;         /* as in pg_default_acl */
    Rights all;          /* which its owner starts with */
    Rights public;       /* what PUBLIC starts with */
} Securable;

/* By its keyword or its plural. NULL if there is none. */
const Securable *securable_named(const char *word);
const Securable *securable_lettered(char letter);

/* By its name in any case, or by its letter in an access list. 0 if there is none. */
Rights right_named(const char *name);
Rights right_lettered(char letter);
/* "SELECT, INSERT", or "ALL". The set has no grant options. */
const char *rights_spell(Arena *arena, const Securable *securable, Rights privileges);
/* What rights_spell gives, other than "ALL". */
Rights rights_parse(Arena *arena, const char *list);

/* A list of names. A grant option is the name with a star after it. */
extern const Codec codec_rights;

/* The terms after a later statement, which has the last word. */
Terms terms_amend(Terms terms, Terms later);
/* What to grant and revoke so that nothing is left of the old terms that the new ones pass over.
 * The role keeps `kept`, and gets back whatever of `usual` was revoked. */
Terms terms_withdrawn(Terms from, Terms to, Rights kept, Rights usual);
/* What an owner gets back of all that the new terms no longer speak of. */
Terms terms_for_owner(Terms from, Terms to);
/* What the new terms say and the old ones did not. */
Terms terms_added(Terms from, Terms to);
/* Whether the new terms give up a revocation, or grant more to PUBLIC. */
bool terms_loosen(Terms from, Terms to, const char *role);
/* How a role's privileges differ from the `usual` ones. It says all of `said`, and nothing else of
 * `tolerated`. */
Terms terms_found(Rights held, Rights usual, Rights said, Rights tolerated);
/* "grant SELECT on SUBJECT to ROLE", for a summary. */
const char *terms_describe(Arena *arena, const Securable *securable, Terms from, Terms to,
                           const char *subject, const char *role);

#endif
