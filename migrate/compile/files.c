#include "migrate/compile/files.h"

#include "base/file.h"
#include "base/text.h"
#include "migrate/compile/pattern.h"

#include <strings.h>

struct FileReader {
    Context *context;
    const SchemaFolder *folder;
    Strings top_names;       /* all that is directly in the folder */
    VECTOR(DslFile *) files; /* one that could not be read has no source */
    Map by_name;
    Map by_identity;
    Map misnamed;
    bool has_lost_pattern; /* an `Include:` item had an error */
};

static const char *rule_dsl_name(Arena *arena, RuleFile file) {
    return arena_format(arena, "%s.dsl", rule_file_name(file));
}

/* DeclareLang's other files, which are hashed and not parsed. */
static bool is_companion(const char *name) {
    return text_equal(name, "dml.dsl") || text_equal(name, "seed.dsl") ||
           text_equal(name, "security.dsl");
}

/* A file under the wrong name would count as absent, and all its rules would be removed. A name
 * that is merely close may be meant, so it gets only a warning. */
static void check_misnamed(FileReader *reader, const char *name, const Strings *absent) {
    Context *context = reader->context;
    Arena *arena = context->arena;
    const char *lower = text_lower(arena, name);
    const char *stem = arena_copy_bytes(arena, lower, strcspn(lower, "."));
    const char *ending = lower + strlen(stem);
    const char *meant = is_companion(name) ? NULL : text_closest(arena, stem, absent);
    if (!meant) {
        return;
    }
    bool is_certain =
        text_equal(stem, meant) && (text_equal(ending, ".dsl") || text_equal(ending, ".dsl.txt"));
    bool is_close = text_equal(ending, ".dsl") ||
                    (text_equal(stem, meant) && (!*ending || text_equal(ending, ".dls")));
    if (is_certain || is_close) {
        (is_certain ? context_error : context_warning)(context, GEN005, NO_SPAN,
                                                       "%s is not read, and there is no %s.dsl",
                                                       folder_path(reader->folder, name), meant)
            ->hint = arena_format(arena, "If you meant %s.dsl, rename it.", meant);
        map_add(&reader->misnamed, name);
    }
}

static bool is_rule_file(Arena *arena, const char *name) {
    for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
        if (text_equal(name, rule_dsl_name(arena, file))) {
            return true;
        }
    }
    return false;
}

static bool has_ending(const char *name, const char *ending) {
    size_t length = strlen(name);
    return length >= strlen(ending) && strcasecmp(name + length - strlen(ending), ending) == 0;
}

static bool is_includable(const char *name) {
    return has_ending(name, ".dsl") || has_ending(name, ".sql");
}

static DslFile *read_file(FileReader *reader, const char *name, const char *identity) {
    DslFile *file = ARENA_NEW(reader->context->arena, DslFile);
    *file = (DslFile){.name = name, .source = folder_read(reader->context, reader->folder, name)};
    VECTOR_PUSH(reader->context->arena, reader->files, file);
    map_put(&reader->by_name, name, file);
    if (map_get(&reader->by_identity, identity) == NULL) {
        map_put(&reader->by_identity, identity, file);
    }
    return file;
}

FileReader *files_open(Context *context, const SchemaFolder *folder) {
    Arena *arena = context->arena;
    FileReader *reader = ARENA_NEW(arena, FileReader);
    *reader = (FileReader){context, folder, .by_name = {.arena = arena},
                           .by_identity = {.arena = arena}, .misnamed = {.arena = arena}};
    if (folder_entry(folder, ".").kind != ENTRY_ABSENT &&
        !folder_list(context, folder, ".", &reader->top_names)) {
        return NULL;
    }
    if (!strings_contain(&reader->top_names, DDL_FILE)) {
        context_error(context, CONFIG005, NO_SPAN, "there is no %s", folder_path(folder, DDL_FILE))
            ->hint = "Run this in a project's folder, or start one with `framework init`.";
    }
    VECTOR_EACH(name, reader->top_names) {
        if (**name != '.' && text_ends_with(*name, ".dsl")) {
            read_file(reader, *name, folder_entry(folder, *name).identity);
        }
    }
    return reader;
}

static const Source *claim_file(FileReader *reader, const char *name) {
    DslFile *file = map_get(&reader->by_name, name);
    if (file == NULL) {
        return NULL;
    }
    file->is_parsed = true;
    return file->source;
}

const Source *files_ddl(FileReader *reader) {
    return claim_file(reader, DDL_FILE);
}

const Source *files_rules(FileReader *reader, RuleFile file) {
    return claim_file(reader, rule_dsl_name(reader->context->arena, file));
}

static bool refuse(const FileReader *reader, DdlText pattern, const char *message,
                   const char *hint) {
    context_error(reader->context, SCHEMA018, pattern.span, "%s", message)->hint = hint;
    return false;
}

static bool refuse_outside(const FileReader *reader, DdlText pattern, const char *path) {
    return refuse(reader, pattern,
                  arena_format(reader->context->arena, "%s is outside the project", path),
                  "Move the files into the project, and give their path from the schema folder. A "
                  "symbolic link counts as what it leads to.");
}

static bool refuse_unmatched(const FileReader *reader, DdlText pattern) {
    Arena *arena = reader->context->arena;
    const char *path = folder_path(reader->folder, pattern.text);
    if (folder_entry(reader->folder, pattern.text).kind == ENTRY_FOLDER) {
        return refuse(reader, pattern, arena_format(arena, "%s is a folder", path),
                      arena_format(arena, "To include all its files, write \"%s\".",
                                   path_join(arena, *pattern.text ? pattern.text : ".", "**")));
    }
    return refuse(reader, pattern, arena_format(arena, "no file to include matches %s", path),
                  strpbrk(pattern.text, "\\\t\r\n") != NULL
                      ? "Write `/` between the parts of a path."
                      : "A path starts at the schema folder, whichever file it is in.");
}

/* The names of the .dsl and .sql files that the pattern matches, without the rule files. */
static bool match_names(FileReader *reader, DdlText pattern, Strings *names) {
    Arena *arena = reader->context->arena;
    PatternMatches matches;
    if (pattern.text[0] == '/') {
        return refuse(reader, pattern, "an included path cannot be absolute",
                      "Keep the files in the project, and give their path from the schema folder.");
    }
    if (!pattern_match(reader->context, reader->folder, pattern.text, &matches)) {
        return false;
    }
    if (matches.outside.count > 0) {
        return refuse_outside(reader, pattern,
                              folder_path(reader->folder, matches.outside.items[0]));
    }
    VECTOR_EACH(name, matches.files) {
        const DslFile *known =
            map_get(&reader->by_identity, folder_entry(reader->folder, *name).identity);
        const char *first_name = known != NULL ? known->name : *name;
        bool has_known_ending = is_includable(*name);
        bool is_other = is_rule_file(arena, first_name) || is_companion(first_name);
        if (has_known_ending && !is_other) {
            VECTOR_PUSH(arena, *names, *name);
        } else if (!pattern_has_wildcard(pattern.text)) {
            return refuse(
                reader, pattern,
                arena_format(arena, "%s cannot be included", folder_path(reader->folder, *name)),
                is_other ? "That name is kept for a file in another language. An included "
                           ".dsl file is more of ddl.dsl."
                         : "An included file ends in .dsl or .sql.");
        }
    }
    return names->count > 0 || refuse_unmatched(reader, pattern);
}

static bool find_included(void *data, DdlText pattern, SourceList *dsl_files,
                          SourceList *sql_files) {
    FileReader *reader = data;
    Strings names = {0};
    bool is_found = match_names(reader, pattern, &names);
    VECTOR_EACH(name, names) {
        const char *identity = folder_entry(reader->folder, *name).identity;
        DslFile *file = map_get(&reader->by_identity, identity);
        file = file != NULL ? file : read_file(reader, *name, identity);
        file->is_parsed = true;
        is_found &= file->source != NULL;
        SourceList *list = has_ending(file->name, ".sql") ? sql_files : dsl_files;
        VECTOR_PUSH(reader->context->arena, *list, file->source);
    }
    reader->has_lost_pattern |= !is_found;
    return is_found;
}

DdlIncluder files_includer(FileReader *reader) {
    return (DdlIncluder){find_included, reader};
}

static bool is_parsed(const FileReader *reader, const char *name) {
    const DslFile *named = map_get(&reader->by_name, name);
    const DslFile *file =
        map_get(&reader->by_identity, folder_entry(reader->folder, name).identity);
    return (named != NULL && named->is_parsed) || (file != NULL && file->is_parsed);
}

static void check_top_names(FileReader *reader) {
    Arena *arena = reader->context->arena;
    Strings absent = {0};
    if (!strings_contain(&reader->top_names, DDL_FILE)) {
        VECTOR_PUSH(arena, absent, "ddl");
    }
    for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
        if (!strings_contain(&reader->top_names, rule_dsl_name(arena, file))) {
            VECTOR_PUSH(arena, absent, rule_file_name(file));
        }
    }
    VECTOR_EACH(name, reader->top_names) {
        /* A pattern may have caught `Auth.dsl`, which is then still no rule file. */
        bool is_other_case = is_rule_file(arena, text_lower(arena, *name));
        if (is_other_case || !is_parsed(reader, *name)) {
            check_misnamed(reader, *name, &absent);
        }
    }
}

void files_check_unread(FileReader *reader) {
    Context *context = reader->context;
    check_top_names(reader);
    if (reader->has_lost_pattern || files_ddl(reader) == NULL) {
        return;
    }
    /* A folder that cannot be listed is no error if nothing is included from it. */
    Context quiet = {.arena = context->arena};
    PatternMatches all;
    pattern_match(&quiet, reader->folder, "**", &all);
    VECTOR_EACH(name, all.files) {
        if (is_includable(*name) && !is_companion(*name) && !is_parsed(reader, *name) &&
            map_get(&reader->misnamed, *name) == NULL) {
            context_warning(context, GEN005, NO_SPAN, "%s is not read, because nothing includes it",
                            folder_path(reader->folder, *name))
                ->hint = arena_format(context->arena,
                                      "List \"%s\" under `Include:` in ddl.dsl, or move it out of "
                                      "the schema folder.",
                                      *name);
        }
    }
}

static int compare_names(const void *left, const void *right) {
    return strcmp(((const DslFile *)left)->name, ((const DslFile *)right)->name);
}

DslFiles files_list(const FileReader *reader) {
    DslFiles files = {0};
    VECTOR_EACH(file, reader->files) {
        if ((*file)->source != NULL) {
            VECTOR_PUSH(reader->context->arena, files, **file);
        }
    }
    VECTOR_SORT(files, compare_names);
    return files;
}
