#include "migrate/generate/clean.h"

#include "base/source_edit.h"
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

/* Each file's cuts stand together. */
static bool cut_each_file(Context *context, const Spans *cuts) {
    SourceEdit *edits = ARENA_ARRAY(context->arena, SourceEdit, cuts->count);
    for (size_t first = 0, end = 0; first < cuts->count; first = end) {
        for (; end < cuts->count && cuts->items[end].source == cuts->items[first].source; end++) {
            edits[end] = (SourceEdit){cuts->items[end], ""};
        }
        if (!source_edit(context, edits + first, end - first)) {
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
