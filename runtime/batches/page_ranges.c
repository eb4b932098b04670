/* The ranges of a walk through a table without a key.
 *
 * The places for rows are numbered through, page after page. With 293 places on a page, place 600
 * is the ctid (2,14). A range takes the same places in each partition. */
#include "runtime/batches/walk.h"

enum {
    /* For a table that has no statistics yet. */
    USUAL_ROWS_PER_PAGE = 100
};

static double places_per_row(const Walk *walk) {
    long estimate = walk->table.estimate;
    double places = estimate > 0 ? (double)walk->cursor.place_count / (double)estimate
                                 : (double)walk->table.page_places / USUAL_ROWS_PER_PAGE;
    double most = (double)walk->table.page_places;
    return places < 1 ? 1 : places < most ? places : most;
}

static const char *ctid_of(const Walk *walk, long place) {
    return SQL("(%ld,%ld)", place / walk->table.page_places, place % walk->table.page_places);
}

const char *pages_describe(const Walk *walk, long place) {
    return SQL("ctid = '%s'", ctid_of(walk, place));
}

/* PostgreSQL 13 cannot scan a range of pages, so it is given each place. */
BatchRange pages_find_range(const Walk *walk) {
    const char *table = table_reference(walk);
    long places = walk->table.page_places;
    long size = walk->pace.size;
    long first = walk->cursor.place;
    BatchRange range = {.end = walk->cursor};
    BatchCursor *end = &range.end;
    /* A small batch takes fewer places for each row, down to one, in case they are all filled. */
    double spacing = places_per_row(walk);
    end->place += (double)size < spacing ? size * size : (long)((double)size * spacing);
    end->is_finished = end->place >= end->place_count;
    end->place = end->is_finished ? end->place_count : end->place;
    end->rows += (long)((double)end->place / spacing) - (long)((double)first / spacing);
    VECTOR_PUSH(ARENA, range.conditions,
                walk->table.scans_page_ranges
                    ? SQL("%s.ctid >= '%s' AND %s.ctid < '%s'", table, ctid_of(walk, first), table,
                          ctid_of(walk, end->place))
                    : SQL("%s.ctid = ANY (ARRAY(SELECT format('(%%s,%%s)', n / %ld, n %% %ld)::tid "
                          "FROM generate_series(%ld, %ld) AS places (n) WHERE n %% %ld > 0))",
                          table, places, places, first, end->place - 1, places));
    return range;
}
