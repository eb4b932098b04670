/* The state of a run of lint, and how the readers of both engines report to it. */
#ifndef MIGRATE_LINT_STATE_LINTER_H
#define MIGRATE_LINT_STATE_LINTER_H

#include "migrate/lint/rules/rules.h"
#include "migrate/lint/state/acceptance.h"
#include "migrate/lint/state/known.h"

typedef struct {
    const LintRule *rule;
    const Migration *migration;
    Span span;
    const char *message;
    const char *reason; /* why it is accepted, or NULL */
    bool is_withdrawn;
} Finding;

typedef VECTOR(Finding *) Findings;

/* The place that a finding points at. */
typedef struct LintSite {
    Span span;
    AcceptanceList acceptances;
    const struct LintSite *outer; /* the block or the migration, whose acceptances hold too */
    bool is_generated;            /* `migrate generate` wrote its file, and nobody has edited it */
} LintSite;

typedef struct {
    Context *context;
    Arena *arena;
    Arena *scratch; /* freed after each statement of a file */
    KnownCatalog catalog;
    Findings findings;
    const Migration *migration;
    bool is_wanted;         /* false for a migration that is read only for what it makes */
    bool is_in_transaction; /* of the whole migration, or of a group */
    const LintSite *site;
    const char *routine; /* the one whose body is being read, or NULL */
    Map reported;
    Map conditions; /* to the Findings that a later statement of the transaction can withdraw */
} Linter;

#define LINT_TEXT(linter, ...) arena_format((linter)->scratch, __VA_ARGS__)
/* Reports a hazard at the current site. The other arguments are the subjects of its message. */
#define LINT_REPORT(linter, hazard, ...)                                                           \
    lint_report((linter), (hazard), (const char *const[]){__VA_ARGS__, NULL})

/* NULL if it is not reported there. */
Finding *lint_report(Linter *linter, LintHazard hazard, const char *const *subjects);

/* Many hazards are none if the same transaction makes up for them, as when it drops a view and
 * makes it again. The first statement then names an event, and the second says that it has
 * happened:
 *
 *     lint_unless(linter, finding, (LintEvent){"create", schema, name});
 *     lint_happened(linter, (LintEvent){"create", schema, name}); */
typedef struct {
    const char *verb;
    const void *owner;
    const char *name; /* may be NULL */
} LintEvent;

/* `finding` may be NULL. */
void lint_unless(Linter *linter, Finding *finding, LintEvent event);
/* Returns whether a finding waited for it. */
bool lint_happened(Linter *linter, LintEvent event);

/* Whether this migration made it, so that it has no rows and no users. */
bool lint_is_new(const Linter *linter, const Known *known);
/* Also true of scaffolding, which has no users and no values of its own. */
bool lint_is_new_column(const Linter *linter, const KnownColumn *column);
/* Whether running code can know it by its present name. */
bool lint_is_in_use(const Linter *linter, const Known *known);
/* For messages: "posts", "sales.orders", "posts.title". */
const char *lint_name(const Linter *linter, const Known *known);
const char *lint_column_name(const Linter *linter, const KnownColumn *column);

/* These report a change that is alike in both engines, and follow it in the catalog. */
Finding *lint_rename_column(Linter *linter, KnownColumn *column, const char *name);
void lint_drop_column(Linter *linter, KnownColumn *column);
/* Reports a constraint or a unique index that goes, unless another takes its place. `key` is NULL
 * for one that is not known. */
Finding *lint_drop_key(Linter *linter, KnownRelation *table, KnownKey *key, const char *name);
/* Says that the key is complete, and may take the place of one that was dropped. */
void lint_key_added(Linter *linter, const KnownRelation *table, const KnownKey *key);

#endif
