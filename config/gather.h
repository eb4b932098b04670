/* Rules that several lines make together, such as the CORS settings or a model's metrics. The
 * lines may be in any order and in repeated sections. */
#ifndef CONFIG_GATHER_H
#define CONFIG_GATHER_H

#include "base/map.h"
#include "config/section.h"

typedef struct GatheredRule GatheredRule;

/* Start with `{context, .by_head = {.arena = arena}}`. */
typedef struct {
    Context *context;
    Map by_head;
    VECTOR(GatheredRule *) rules;
} Gathering;

/* A line's part of the rule that starts with the members of the JSON object `head`. */
typedef struct {
    const RuleSection *section;
    const char *head;
    const char *member;
    const char *json;
    bool is_element; /* of the list `member`, which is kept sorted */
    Span span;
} Contribution;

/* Reports a member or an element that is given twice. */
void gather_add(Gathering *gathering, Contribution part);
void gather_finish(const Gathering *gathering, RuleList *rules);
/* A string as JSON. */
const char *gather_text(Arena *arena, const char *text);

#endif
