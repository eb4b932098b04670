#include "migrate/generate/clean.h"

#include "base/file.h"
#include "base/source.h"
#include "base/text.h"
#include "migrate/compile/compile.h"
#include "migrate/diff/markers.h"
#include "migrate/kinds/lookup_row/lookup_row.h"

#include <string.h>

typedef VECTOR(Span) Spans;

/* Lookup rows have no pairs before the differ has run, so they are matched here by their ids. */
static void list_active_rows(Arena *arena, const Table *from, const Table *to, Spans *active) {
    OBJECTS_EACH(row, to->rows) {
        OBJECTS_EACH(old, from->rows) {
            if (old->id == row->id && !text_equal(old->name, row->name)) {
                VECTOR_PUSH(arena, *active, row->origin.span);
            }
        }
    }
}

static void list_active_in_pair(Arena *arena, const Pair *pair, Spans *active) {
    if (!pair_is_kept(pair)) {
        return;
    }
    bool is_table = pair->kind == &table_kind;
    if (pair_is_renamed(pair) || (is_table && !text_equal(pair->from->model, pair->to->model))) {
        VECTOR_PUSH(arena, *active, pair->to->span);
        VECTOR_PUSH(arena, *active, pair->to->origin.span);
    }
    for (size_t index = 0; index < pair->kind->member_count; index++) {
        PAIRS_EACH(member, pair, pair->kind->members[index].kind) {
            list_active_in_pair(arena, member, active);
        }
    }
    if (is_table) {
        list_active_rows(arena, as_table(pair->from), as_table(pair->to), active);
    }
}

/* The places of the owners and markers that the next migration would act on. */
static void list_active(Arena *arena, const Pairing *pairing, Spans *active) {
    KINDS_EACH(kind) {
        OBJECTS_EACH(pair, pairing->pairs[kind->id]) {
            list_active_in_pair(arena, pair, active);
        }
    }
}

static bool is_active(const DdlMarker *marker, const Spans *active) {
    VECTOR_EACH(span, *active) {
        if (span->source == marker->span.source &&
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

/* Each file's cuts stand together. */
static bool cut_each_file(Context *context, const Spans *cuts) {
    for (size_t first = 0, end = 0; first < cuts->count; first = end) {
        const Source *source = cuts->items[first].source;
        while (end < cuts->count && cuts->items[end].source == source) {
            end++;
        }
        if (!cut(context, source, &(Spans){cuts->items + first, end - first, 0})) {
            return false;
        }
    }
    return true;
}

static int compare_places(const void *left, const void *right) {
    const Span *first = left;
    const Span *second = right;
    int order = strcmp(first->source->path, second->source->path);
    return order != 0 ? order : (first->start > second->start) - (first->start < second->start);
}

bool clean_renames(Context *context, const Project *project, Cleaning *cleaning) {
    Arena *arena = context->arena;
    Compilation compilation;
    Spans active = {0};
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
            list_active(
                arena,
                markers_pair(context, engine, snapshot.state.schema, compilation.state.schema),
                &active);
        }
    }
    VECTOR_EACH(marker, compilation.ddl->markers) {
        if (marker->kind > DDL_MARKER_MOVED) {
            continue;
        }
        if (is_active(marker, &active)) {
            cleaning->kept++;
        } else {
            VECTOR_PUSH(arena, cuts, extent_of(marker));
        }
    }
    cleaning->removed = cuts.count;
    VECTOR_SORT(cuts, compare_places);
    return context->error_count == 0 && cut_each_file(context, &cuts);
}
