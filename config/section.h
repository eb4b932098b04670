/* The kinds of rule in each rule file: where they sit in its JSON, what tells two of them apart,
 * and how they read in English. Each file's folder defines its table. */
#ifndef CONFIG_SECTION_H
#define CONFIG_SECTION_H

#include "base/json_read.h"
#include "config/rule.h"

/* What `added`, `modified` and `removed` hold, below the objects named by `groups`. */
typedef enum {
    SHAPE_LIST,    /* a list of rules */
    SHAPE_OBJECT,  /* one rule; needs a group */
    SHAPE_SETTING, /* the section is one rule: {"changed": true, "from": ..., "to": ...} */
} SectionShape;

enum {
    SECTION_MAX_GROUPS = 2,
    SECTION_MAX_IDENTITY = 8
};

/* The group of a rule that lacks the member, such as the pagination of every model. */
#define SECTION_ANY_GROUP "*"

typedef struct {
    const char *name; /* its member in the file, and the start of its rules' keys */
    SectionShape shape;
    bool top_level; /* `added`, `modified` and `removed` are members of the file itself */
    bool always;    /* written even when nothing in it changed */
    /* String members of a value that nest it in the file, outermost first: {"model", "field"}.
     * The file holds the value without them. Put them first in the value. */
    const char *groups[SECTION_MAX_GROUPS];
    /* The members that, after the groups, make the key. A dot reaches into an object
     * ("window.unit"); a member may be absent, or be an object or a list. "" is the whole value. */
    const char *identity[SECTION_MAX_IDENTITY];
    /* Members that end the key, for rules that may be in force side by side and differ only in
     * these. When one such rule goes and one comes, the file shows them as `modified`. */
    const char *variant[SECTION_MAX_IDENTITY];
    /* A list member whose elements a file may add and remove without restating the others. */
    const char *collection;
    /* A noun phrase: "rule for Post creation (users)". A value written by hand may lack any
     * member: return NULL to have its JSON shown instead. */
    const char *(*describe)(Arena *arena, json_object *value);
} RuleSection;

typedef struct {
    const char *label; /* "Auth", "API" */
    const RuleSection *sections;
    size_t count;
} RuleLayout;

extern const RuleLayout auth_layout;
extern const RuleLayout validation_layout;
extern const RuleLayout api_layout;
extern const RuleLayout log_layout;
extern const RuleLayout monitor_layout;

const RuleLayout *section_layout(RuleFile file);
/* NULL for a name that this version does not know. */
const RuleSection *section_named(RuleFile file, const char *name);
/* The section's name, then its groups, identity and variant, joined by "/": "pagination/Post". */
const char *section_key(Arena *arena, const RuleSection *section, json_object *value);
/* The key without the variant. */
const char *section_family(Arena *arena, const RuleSection *section, json_object *value);
/* The member of a value at a path such as "window.unit", or NULL. */
json_object *section_member(Arena *arena, json_object *value, const char *path);
size_t section_group_count(const RuleSection *section);
/* Stands in for a section that this version does not know, whose rules are kept as they are. */
const RuleSection *section_unknown(Arena *arena, const char *name, SectionShape shape);
/* The section of a rule, known or not. */
const RuleSection *section_for_key(Arena *arena, RuleFile file, const char *key);
/* The name of the section that a key belongs to. */
const char *section_of_key(Arena *arena, const char *key);
/* The rules of one section, as a view into `rules`. */
RuleList section_rules(Arena *arena, const RuleList *rules, const char *name);

#endif
