#include "migrate/catalog/catalog.h"

#include "base/text.h"
#include "migrate/diff/diff.h"

#include <fnmatch.h>
#include <string.h>

bool catalog_ignores(Arena *arena, const Project *project, const char *owner, const char *name) {
    VECTOR_EACH(pattern, project->ignore) {
        if (fnmatch(*pattern, name, 0) == 0 ||
            fnmatch(*pattern, arena_format(arena, "%s.%s", owner, name), 0) == 0) {
            return true;
        }
    }
    return false;
}

typedef struct {
    Arena *arena;
    const Project *project;
} IgnoreFilter;

/* A pattern may have the owner before the name: the namespace of a table, and the table of a column
 * or a policy. So "posts.*" covers all that is generated for that table too. */
static bool is_compared(const Object *object, const void *data) {
    const IgnoreFilter *filter = data;
    if (!object->kind->can_be_ignored) {
        return true;
    }
    if (object->is_generated || object->label != NULL) {
        return !catalog_ignores(filter->arena, filter->project, object->name.name,
                                object->label != NULL ? object->label : "");
    }
    const char *owner = object->parent != NULL ? object->parent->name.name : object->name.space;
    return !text_starts_with(object->name.name, ARCHIVE_PREFIX) &&
           !catalog_ignores(filter->arena, filter->project, owner, object->name.name);
}

/* A pattern such as "posts.*" is meant for what is on the table, so a column has to be named. */
static bool is_ignored_member(const IgnoreFilter *filter, const Object *member) {
    if (!member->kind->can_be_ignored) {
        return false;
    }
    const char *name =
        arena_format(filter->arena, "%s.%s", member->parent->name.name, member->name.name);
    VECTOR_EACH(pattern, filter->project->ignore) {
        if (member->kind->member_keyword != NULL
                ? strcmp(*pattern, name) == 0
                : strchr(*pattern, '.') != NULL && fnmatch(*pattern, name, 0) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_kept(const Object *object, const void *left_out) {
    return pointer_map_get(left_out, object) == NULL;
}

static bool uses_any(Graph *graph, const Object *user, const PointerMap *objects) {
    const Edges *edges = graph_edges(graph, user);
    VECTOR_EACH(edge, *edges) {
        if (!edge->is_guess && pointer_map_get(objects, edge->target) != NULL) {
            return true;
        }
    }
    return false;
}

void catalog_leave_out_members(Arena *arena, const Project *project, Catalog *catalog) {
    const IgnoreFilter filter = {arena, project};
    PointerMap left_out = {.arena = arena};
    SCHEMA_EACH(owner, catalog->schema) {
        MEMBERS_EACH(member, owner) {
            if (project->ignore.count > 0 && is_ignored_member(&filter, member)) {
                pointer_map_put(&left_out, member, member);
            }
        }
    }
    Graph *graph = graph_new(arena, catalog->schema);
    for (size_t known = 0; known < left_out.used;) {
        known = left_out.used;
        SCHEMA_EACH(owner, catalog->schema) {
            MEMBERS_EACH(member, owner) {
                if (is_kept(member, &left_out) && uses_any(graph, member, &left_out)) {
                    pointer_map_put(&left_out, member, member);
                    VECTOR_PUSH(arena, catalog->others,
                                (OtherObject){member->kind->noun, change_label(arena, member),
                                              .definition = ""});
                }
            }
        }
    }
    if (left_out.used > 0) {
        catalog->schema = schema_filter(arena, catalog->schema, is_kept, &left_out);
    }
}

void catalog_add_difference(Arena *arena, const Project *project, Catalog *catalog,
                            QualifiedName owner, const char *member, Difference difference) {
    if (!text_starts_with(owner.name, ARCHIVE_PREFIX) &&
        !catalog_ignores(arena, project, owner.space, owner.name) &&
        (member == NULL || (!text_starts_with(member, ARCHIVE_PREFIX) &&
                            !catalog_ignores(arena, project, owner.name, member)))) {
        difference.subject = owner.name;
        VECTOR_PUSH(arena, catalog->differences, difference);
    }
}

DifferenceList catalog_compare(Arena *arena, const Project *project, const Schema *expected,
                               const Schema *live) {
    const IgnoreFilter filter = {arena, project};
    return differences_between(arena, schema_filter(arena, expected, is_compared, &filter),
                               schema_filter(arena, live, is_compared, &filter));
}

static Strings describe(Arena *arena, DifferenceList differences, bool counts_aspects) {
    Strings lines = {0};
    VECTOR_EACH(difference, differences) {
        if (counts_aspects || difference->aspect == ASPECT_NONE) {
            VECTOR_PUSH(arena, lines, difference->description);
        }
    }
    return lines;
}

Strings catalog_differences(Arena *arena, const Project *project, const Schema *expected,
                            const Schema *live) {
    return describe(arena, catalog_compare(arena, project, expected, live), false);
}

Strings catalog_changes(Arena *arena, const Catalog *before, const Catalog *after) {
    Strings lines =
        describe(arena, differences_between(arena, before->schema, after->schema), true);
    catalog_add_other_changes(arena, &before->others, &after->others, &lines);
    /* A step of an online change may bring back its scaffolding in another form. */
    for (size_t index = 0; before->scaffolding.count == 0 && index < after->scaffolding.count;
         index++) {
        VECTOR_PUSH(arena, lines, arena_format(arena, "add %s", after->scaffolding.items[index]));
    }
    return lines;
}

void catalog_add_other_changes(Arena *arena, const OtherObjects *before, const OtherObjects *after,
                               Strings *lines) {
    const OtherObjects *const sides[] = {before, after};
    for (size_t side = 0; side < COUNT_OF(sides); side++) {
        Map opposite = {.arena = arena};
        VECTOR_EACH(other, *sides[1 - side]) {
            map_put(&opposite, arena_format(arena, "%s %s", other->kind, other->name),
                    other->definition);
        }
        VECTOR_EACH(other, *sides[side]) {
            const char *definition =
                map_get(&opposite, arena_format(arena, "%s %s", other->kind, other->name));
            if (definition == NULL || (side == 1 && !text_equal(definition, other->definition))) {
                VECTOR_PUSH(arena, *lines,
                            arena_format(arena, "%s %s %s",
                                         definition != NULL ? "change"
                                         : side == 0        ? "drop"
                                                            : "add",
                                         other->kind, other->name));
            }
        }
    }
}
