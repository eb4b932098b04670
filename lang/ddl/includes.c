#include "lang/ddl/includes.h"

#include "base/pointer_map.h"
#include "lang/ddl/grammar.h"
#include "lang/ddl/headings.h"

enum {
    DEEPEST_INCLUDE = 100
};

typedef struct {
    bool is_open; /* its own `Include:` items are being followed */
} IncludedFile;

typedef struct {
    Context *context;
    Parser *parser;
    const DdlIncluder *includer;
    PointerMap files; /* an IncludedFile for each Source */
    size_t depth;
    Outline outline;
    SourceList sql_files;
} IncludeReader;

static void read_file(IncludeReader *reader, const Source *source);

static IncludedFile *add_file(IncludeReader *reader, const Source *source) {
    IncludedFile *file = ARENA_NEW(reader->context->arena, IncludedFile);
    pointer_map_put(&reader->files, source, file);
    return file;
}

static bool find_files(IncludeReader *reader, DdlText pattern, SourceList *dsl_files,
                       SourceList *sql_files) {
    if (reader->depth > DEEPEST_INCLUDE) {
        context_error(reader->context, SCHEMA018, pattern.span,
                      "files include each other more than %d deep", DEEPEST_INCLUDE)
            ->hint = "List them in ddl.dsl, or match them there with a pattern.";
        return false;
    }
    return reader->includer->find(reader->includer->data, pattern, dsl_files, sql_files);
}

/* A pattern for a whole folder may stand in one of its files, so it leads back to itself only if
 * it matches nothing else. */
static bool follow(IncludeReader *reader, DdlText pattern) {
    SourceList dsl_files = {0};
    SourceList sql_files = {0};
    if (!find_files(reader, pattern, &dsl_files, &sql_files)) {
        return false;
    }
    VECTOR_EACH(source, sql_files) {
        if (pointer_map_get(&reader->files, *source) == NULL) {
            add_file(reader, *source);
            VECTOR_PUSH(reader->context->arena, reader->sql_files, *source);
        }
    }
    size_t open_count = 0;
    VECTOR_EACH(source, dsl_files) {
        const IncludedFile *file = pointer_map_get(&reader->files, *source);
        if (file == NULL) {
            read_file(reader, *source);
        } else {
            open_count += file->is_open;
        }
    }
    if (open_count > 0 && open_count == dsl_files.count + sql_files.count) {
        context_error(reader->context, SCHEMA018, pattern.span, "this leads back to %s",
                      dsl_files.items[0]->path)
            ->hint = "Remove it. Every file sees what all the others declare.";
    }
    return true;
}

static void read_file(IncludeReader *reader, const Source *source) {
    IncludedFile *file = add_file(reader, source);
    Outline own = outline_read(reader->context, source, OUTLINE_SQL);
    reader->outline.has_lost_heading |= own.has_lost_heading;
    VECTOR_EACH(section, own.sections) {
        VECTOR_PUSH(reader->context->arena, reader->outline.sections, *section);
    }
    file->is_open = true;
    reader->depth++;
    VECTOR_EACH(section, own.sections) {
        if (!ddl_is_include(reader->parser, section)) {
            continue;
        }
        VECTOR_EACH(item, section->items) {
            const DdlLine *line = parser_read(reader->parser, *item, DDL_TOKEN_START_INCLUDE);
            if (line == NULL || !follow(reader, line->text)) {
                reader->outline.has_lost_heading = true;
            }
        }
    }
    reader->depth--;
    file->is_open = false;
}

Outline includes_read(Context *context, Parser *parser, const Source *source,
                      const DdlIncluder *includer, SourceList *sql_files) {
    IncludeReader reader = {context, parser, includer, .files = {.arena = context->arena}};
    read_file(&reader, source);
    *sql_files = reader.sql_files;
    return reader.outline;
}
