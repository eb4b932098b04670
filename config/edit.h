/* Turns what a delta file says of one section into exact changes to the rules in force. A file
 * written by hand may give only the new value of a rule, or only enough of one to find it. */
#ifndef CONFIG_EDIT_H
#define CONFIG_EDIT_H

#include "base/map.h"
#include "config/section.h"

/* Start with the arena, `before` and `by_key = {.arena = arena}`. */
typedef struct {
    Arena *arena;
    const RuleList *before; /* NULL when unknown: the file is then taken at its word */
    VECTOR(RuleChange *) changes;
    Map by_key;
} Edits;

void edit_add(Edits *edits, const RuleSection *section, json_object *value);
/* `from` may be NULL. False when the change could mean more than one rule in force. */
bool edit_modify(Edits *edits, const RuleSection *section, json_object *from, json_object *to);
/* Removes the rule with the pattern's key, or else every rule that has all its members. False
 * when there is none. */
bool edit_remove(Edits *edits, const RuleSection *section, json_object *pattern);
/* Sets a section that is one rule. A NULL `to` removes it. */
void edit_set(Edits *edits, const RuleSection *section, json_object *from, json_object *to);
/* The sorted delta, copied to `arena`. */
RuleDelta edit_finish(Arena *arena, const Edits *edits);

/* A new object: the members of `base`, replaced by and followed by those of `over`. Either may
 * be NULL, and a null member of `over` takes that member away. */
json_object *edit_overlay(Arena *arena, json_object *base, json_object *over);

#endif
