#include "migrate/generate/clean.h"

#include "base/file.h"
#include "base/source.h"
#include "base/text.h"
#include "migrate/compile.h"
#include "migrate/plan/markers.h"

#include <string.h>

typedef VECTOR(Span) Spans;

#define NOTE_RENAME(pair, is_same)                                                                 \
    do {                                                                                           \
        if ((pair)->from != NULL && (pair)->to != NULL && !(is_same)) {                            \
            VECTOR_PUSH(arena, *acting, (pair)->to->span);                                         \
            VECTOR_PUSH(arena, *acting, (pair)->to->origin.span);                                  \
        }                                                                                          \
    } while (0)

static void list_acting_rows(Arena *arena, const TablePair *pair, Spans *acting) {
    VECTOR_EACH(row, pair->to->rows) {
        VECTOR_EACH(old, pair->from->rows) {
            if (old->id == row->id && !text_equal(old->value, row->value)) {
                VECTOR_PUSH(arena, *acting, row->origin.span);
            }
        }
    }
}

/* The places of the owners and markers that the next migration would act on. */
static void list_acting(Arena *arena, const Pairing *pairing, Spans *acting) {
    VECTOR_EACH(pair, pairing->tables) {
        NOTE_RENAME(*pair, qualified_equal((*pair)->from->name, (*pair)->to->name) &&
                               text_equal((*pair)->from->model, (*pair)->to->model));
        VECTOR_EACH(column, (*pair)->columns) {
            NOTE_RENAME(column, text_equal(column->from->name, column->to->name));
        }
        if ((*pair)->from != NULL && (*pair)->to != NULL) {
            list_acting_rows(arena, *pair, acting);
        }
    }
    VECTOR_EACH(pair, pairing->views) {
        NOTE_RENAME(*pair, qualified_equal((*pair)->from->name, (*pair)->to->name));
    }
    VECTOR_EACH(pair, pairing->enums) {
        NOTE_RENAME(*pair, qualified_equal((*pair)->from->name, (*pair)->to->name));
        VECTOR_EACH(value, (*pair)->values) {
            if (value->from != NULL && value->to != NULL && !text_equal(value->from, value->to)) {
                VECTOR_PUSH(arena, *acting, enumeration_value((*pair)->to, value->to)->origin.span);
            }
        }
    }
}

static bool is_acting(const DdlMarker *marker, const Spans *acting) {
    VECTOR_EACH(span, *acting) {
        if (span->source != NULL &&
            (span->start == marker->owner.start ||
             (span->start >= marker->span.start && span->end <= marker->span.end))) {
            return true;
        }
    }
    return false;
}

static size_t blank_before(const char *text, size_t offset) {
    if (offset > 0 && (text[offset - 1] == ' ' || text[offset - 1] == '\t')) {
        return 1;
    }
    return offset > 1 && text_starts_with(text + offset - 2, "\u00a0") ? 2 : 0;
}

/* A marker on a line of its own takes the line, but leaves a comment that ends it. */
static Span extent_of(const DdlMarker *marker) {
    Span span = marker->span;
    const char *text = span.source->text;
    if (!marker->is_item) {
        for (size_t blank = blank_before(text, span.start); blank > 0;
             blank = blank_before(text, span.start)) {
            span.start -= blank;
        }
        return span;
    }
    while (span.start > 0 && text[span.start - 1] != '\n') {
        span.start--;
    }
    span.end += strcspn(text + span.end, "#\n");
    span.end += text[span.end] == '\n';
    return span;
}

/* The bytes that the character at the start of `text` has in the file. */
static size_t raw_length(Encoding encoding, const char *text, const char *raw, size_t left) {
    size_t unit = encoding == ENCODING_UTF16_LITTLE || encoding == ENCODING_UTF16_BIG ? 2 : 1;
    size_t length = text_character_length(text);
    size_t low = encoding == ENCODING_UTF16_BIG;
    if (*text == '\n') {
        bool is_pair = left >= 2 * unit && raw[low] == '\r' && raw[unit + low] == '\n' &&
                       (unit == 1 || raw[unit + 1 - low] == '\0');
        return is_pair ? 2 * unit : unit;
    }
    return encoding == ENCODING_UTF8 ? length : unit == 2 && length == 4 ? 4 : unit;
}

static bool cut(Context *context, const Source *source, const Spans *cuts) {
    Buffer raw = {.arena = context->arena};
    Buffer kept = {.arena = context->arena};
    if (!file_read(context, source->path, &raw)) {
        return false;
    }
    size_t at = 0;
    Encoding encoding = source_encoding(raw.data, raw.length, &at);
    buffer_append_bytes(&kept, raw.data, at);
    for (size_t offset = 0, next = 0; offset < source->length && at < raw.length;
         offset += text_character_length(source->text + offset)) {
        size_t length = raw_length(encoding, source->text + offset, raw.data + at, raw.length - at);
        while (next < cuts->count && cuts->items[next].end <= offset) {
            next++;
        }
        if (next == cuts->count || offset < cuts->items[next].start) {
            buffer_append_bytes(&kept, raw.data + at,
                                length < raw.length - at ? length : raw.length - at);
        }
        at += length;
    }
    return file_replace(context, source->path, buffer_text(&kept), kept.length);
}

bool clean_renames(Context *context, const Project *project, Cleaning *cleaning) {
    Arena *arena = context->arena;
    Compilation compilation;
    Spans acting = {0};
    Spans cuts = {0};
    *cleaning = (Cleaning){0};
    if (!compile_project(context, project, &compilation)) {
        return false;
    }
    for (Engine engine = 0; engine < ENGINE_COUNT; engine++) {
        MigrationListing listing;
        Snapshot snapshot;
        if (project->targets[engine] &&
            listing_open(context, project_tree(arena, project, engine), &listing) &&
            snapshot_load(context, &listing, NULL, &snapshot)) {
            list_acting(arena,
                        markers_pair(context, snapshot.state.schema, compilation.state.schema),
                        &acting);
        }
    }
    VECTOR_EACH(marker, compilation.ddl->markers) {
        if (marker->kind > DDL_MARKER_MOVED) {
            continue;
        }
        if (is_acting(marker, &acting)) {
            cleaning->kept++;
        } else {
            VECTOR_PUSH(arena, cuts, extent_of(marker));
        }
    }
    cleaning->removed = cuts.count;
    return context->error_count == 0 &&
           (cuts.count == 0 || cut(context, cuts.items[0].source, &cuts));
}
