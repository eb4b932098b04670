/* A rule is a key and a JSON value. One keyed diff, apply and invert serves the five rule files
 * and the items of the schema model. */
#ifndef CONFIG_RULE_H
#define CONFIG_RULE_H

#include "base/context.h"

typedef enum {
    RULE_FILE_AUTH,
    RULE_FILE_VALIDATION,
    RULE_FILE_API,
    RULE_FILE_LOG,
    RULE_FILE_MONITOR,
    RULE_FILE_COUNT,
} RuleFile;

typedef struct {
    const char *key;   /* unique in its list; the same rule in another state has the same key */
    const char *value; /* compact JSON */
    Span span;         /* only when it was compiled from a DSL file */
} Rule;

/* Sorted by key. */
typedef VECTOR(Rule) RuleList;

typedef struct {
    RuleList files[RULE_FILE_COUNT];
} Rules;

/* An added rule has no `from`, and a removed one no `to`. */
typedef struct {
    const char *key;
    const char *from;
    const char *to;
} RuleChange;

/* Sorted by key. */
typedef VECTOR(RuleChange) RuleDelta;

/* "auth", "validation", "api", "log" or "monitor". */
const char *rule_file_name(RuleFile file);
void rule_sort(RuleList *rules);
/* NULL when there is none. */
const Rule *rule_find(const RuleList *rules, const char *key);
/* Values are compared as JSON, so the order of an object's members does not count. */
RuleDelta rule_diff(Arena *arena, const RuleList *before, const RuleList *after);
/* Sets or removes each key of the delta, whatever the list held for it. */
RuleList rule_apply(Arena *arena, const RuleList *before, const RuleDelta *delta);
RuleDelta rule_invert(Arena *arena, const RuleDelta *delta);

#endif
