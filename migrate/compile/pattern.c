#include "migrate/compile/pattern.h"

#include "base/file.h"
#include "base/map.h"
#include "base/text.h"

typedef struct {
    Context *context;
    const SchemaFolder *folder;
    Strings parts;
    Map visited; /* each folder with each part, so that no symbolic link leads in a circle */
    PatternMatches matches;
    bool has_failed;
} Search;

bool pattern_has_wildcard(const char *pattern) {
    return strpbrk(pattern, "*?") != NULL;
}

static size_t character_length(const char *text) {
    size_t length = text_character_length(text);
    return length > 0 ? length : 1;
}

/* After a mismatch, the latest `*` takes one more character. */
static bool part_matches(const char *part, const char *name) {
    const char *after_star = NULL;
    const char *taken = NULL;
    if (*name == '.' && *part != '.') {
        return false;
    }
    while (*name != '\0') {
        if (*part == '*') {
            after_star = ++part;
            taken = name;
        } else if (*part == '?' || *part == *name) {
            name += *part++ == '?' ? character_length(name) : 1;
        } else if (after_star != NULL) {
            part = after_star;
            name = taken += character_length(taken);
        } else {
            return false;
        }
    }
    return part[strspn(part, "*")] == '\0';
}

static Strings split(Arena *arena, const char *pattern) {
    Strings parts = {0};
    for (char *rest = arena_copy(arena, pattern); rest != NULL;) {
        const char *part = strsep(&rest, "/");
        if (text_starts_with(part, "**") && part[strspn(part, "*")] != '\0') {
            /* `**.sql` is taken for `**` and then `*.sql`. */
            VECTOR_PUSH(arena, parts, "**");
        }
        if (*part != '\0' && !text_equal(part, ".")) {
            VECTOR_PUSH(arena, parts, part);
        }
    }
    if (parts.count > 0 && text_equal(VECTOR_LAST(parts), "**")) {
        VECTOR_PUSH(arena, parts, "*");
    }
    return parts;
}

static void visit(Search *search, const char *name, size_t position, bool is_named);

static void visit_children(Search *search, const char *name, size_t position) {
    Arena *arena = search->context->arena;
    const char *part = search->parts.items[position];
    if (!pattern_has_wildcard(part)) {
        visit(search, path_join(arena, name, part), position + 1, true);
        return;
    }
    bool is_any_depth = text_equal(part, "**");
    if (is_any_depth) {
        visit(search, name, position + 1, true);
    }
    Strings children;
    search->has_failed |= !folder_list(search->context, search->folder, name, &children);
    VECTOR_EACH(child, children) {
        if (part_matches(part, *child)) {
            visit(search, path_join(arena, name, *child), position + !is_any_depth, false);
        }
    }
}

/* `name` has matched the parts before `position`. Only a pattern that names the folder of the
 * migrations or the artifacts enters it. */
static void visit(Search *search, const char *name, size_t position, bool is_named) {
    Arena *arena = search->context->arena;
    FolderEntry entry = folder_entry(search->folder, name);
    bool is_folder = entry.kind == ENTRY_FOLDER || (entry.kind == ENTRY_OUTPUT && is_named);
    bool is_last = position == search->parts.count;
    if (entry.kind == ENTRY_OUTSIDE) {
        if (is_last || file_is_folder(entry.identity)) {
            VECTOR_PUSH(arena, search->matches.outside, name);
        }
    } else if (is_last) {
        /* What is listed and yet absent is a broken link. Reading it reports that. */
        if (entry.kind == ENTRY_FILE || (entry.kind == ENTRY_ABSENT && !is_named)) {
            VECTOR_PUSH(arena, search->matches.files, name);
        }
    } else if (is_folder &&
               map_add(&search->visited, arena_format(arena, "%zu %s", position, entry.identity))) {
        visit_children(search, name, position);
    }
}

bool pattern_match(Context *context, const SchemaFolder *folder, const char *pattern,
                   PatternMatches *matches) {
    Search search = {context, folder, split(context->arena, pattern),
                     .visited = {.arena = context->arena}};
    visit(&search, ".", 0, true);
    strings_sort(&search.matches.files);
    *matches = search.matches;
    return !search.has_failed;
}
