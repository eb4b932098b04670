/* Checks that a line's options belong there, and reads those that several kinds of item share. */
#ifndef LANG_DDL_OPTIONS_H
#define LANG_DDL_OPTIONS_H

#include "lang/ddl/line.h"

#include <stdint.h>

/* A bit for each OptionKind. */
typedef uint64_t OptionSet;
_Static_assert(OPTION_KIND_COUNT <= 64, "an OptionSet has no room for another kind");

#define OPTION_BIT(kind) ((OptionSet)1 << (kind))
#define BIT(option) OPTION_BIT(OPTION_##option)
#define COUNTING_OPTIONS                                                                           \
    (BIT(START) | BIT(STEP) | BIT(BETWEEN) | BIT(LEAST) | BIT(MOST) | BIT(CACHING) | BIT(CYCLING))
#define DEFERRING_OPTIONS (BIT(DEFERRABLE) | BIT(DEFERRED))
#define FOREIGN_KEY_OPTIONS                                                                        \
    (DEFERRING_OPTIONS | BIT(ON_DELETE) | BIT(ON_UPDATE) | BIT(NOT_VALID) | BIT(NOT_ENFORCED) |    \
     BIT(MATCH_FULL))

enum {
    MOST_STATISTICS = 10000
};

/* A line on its way into the tree. */
typedef struct {
    Context *context;
    DdlFile *file;
    DdlDeclaration *declaration;
    const DdlLine *line;
} Item;

/* The line's options by kind. One that was not given, or is refused, is zeroed. */
typedef struct {
    const Option *of[OPTION_KIND_COUNT];
    OptionSet set;
} Given;

/* Reports the options that are not allowed or are repeated, and records markers and needs.
 * `place` completes "this does not apply to". */
Given options_check(const Item *item, OptionSet allowed, const char *place);
/* The first of these options on the line, or NULL. */
const Option *options_first(const Given *given, OptionSet kinds);
DdlCounting options_counting(const Item *item, const Given *given);
/* All but the description, whose phrase differs from item to item. */
DdlKeyOptions options_of_key(const Item *item, const Given *given);

/* Not set if it was not written, or with an error if it is no whole number in the range. */
DdlNumber item_number(const Item *item, DdlText written, long long least, long long most);
void item_needs_postgres(const Item *item, int version, const char *feature, Span span);
/* True unless `is_set`, which is an error. */
bool item_is_first(const Item *item, bool is_set);
/* Reports `descending`. */
void item_check_ascending(const Item *item, const DdlColumnList *columns);

#endif
