/* Rules and their deltas as the JSON files of a migration, and as English. The tables that drive
 * this are in config/section.h. Writing a delta and reading it gives the same keys and values. */
#ifndef CONFIG_LAYOUT_H
#define CONFIG_LAYOUT_H

#include "config/rule.h"

enum {
    LAYOUT_VERSION = 1
};

/* The text of auth.json, api.json and so on. */
const char *layout_write_delta(Arena *arena, RuleFile file, const RuleDelta *delta);

/* Reads such a file, generated or written by hand. False, with MIG009 or MIG011, if it is
 * malformed or newer.
 *
 * `before` is the rules in force before the migration. Each change's `from` is taken from it, so
 * the inverted delta restores it exactly, even where the file names only part of a rule. With
 * NULL the file is taken at its word, which is exact for generated files. */
bool layout_read_delta(Context *context, RuleFile file, const Source *source,
                       const RuleList *before, RuleDelta *delta);

/* The rules as one JSON object without a final newline: a member for each section that has
 * rules, laid out as `added` is. `indented_depth` is as for json_writer. */
const char *layout_write_rules(Arena *arena, RuleFile file, const RuleList *rules,
                               size_t indented_depth);

/* One line: "rate limit (10 creates/min) per user for Post". */
const char *layout_describe_rule(Arena *arena, RuleFile file, const Rule *rule);
/* One line: "API: Add rate limit (10 creates/min) per user for Post". */
const char *layout_describe_change(Arena *arena, RuleFile file, const RuleChange *change);

#endif
