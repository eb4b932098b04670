/* The ranges of a walk by key.
 *
 * A row comparison such as (a, b) > (1, 7) serves only an index whose columns all ascend, and the
 * scan for (a, b) <= (1, 9) goes on to the last row with a = 1. So a range is cut into parts that
 * each fix some columns and bound the next. From (1, 7) to (4, 2), they are:
 *
 *     a = 1 AND b > 7        a > 1 AND a < 4        a = 4 AND b <= 2 */
#include "base/text.h"
#include "migrate/sql/quote.h"
#include "runtime/batches/walk.h"

#include <sodium.h>

/* Under these, a value's text is read back the same under any settings. */
static const char exact_output[] = "SELECT set_config('DateStyle', 'ISO', true),"
                                   "  set_config('IntervalStyle', 'iso_8601', true),"
                                   "  set_config('extra_float_digits', '3', true)";

/* Poor statistics could make it seem cheaper to sort all the rows that are left. */
static const char ordered_scan[] = "SELECT set_config('enable_sort', 'off', true),"
                                   "  set_config('enable_incremental_sort', 'off', true)";

static const char *column_sql(const Walk *walk, size_t index) {
    const KeyColumn *column = &walk->table.key.items[index];
    return SQL("%s.%s::%s%s", table_reference(walk), quote_identifier(ARENA, column->name),
               column->type, column->collation);
}

static const char *value_sql(const Walk *walk, const Strings *values, size_t index) {
    const KeyColumn *column = &walk->table.key.items[index];
    return SQL("convert_from(decode(%s, 'hex'), getdatabaseencoding())::%s%s",
               quote_literal(ARENA, values->items[index]), column->type, column->collation);
}

static const char *compare(const Walk *walk, size_t index, const char *operator,
                           const Strings * values) {
    return SQL("%s %s %s", column_sql(walk, index), operator, value_sql(walk, values, index));
}

/* The first `count` columns have these values. Each comparison is followed by AND. */
static const char *fix_columns(const Walk *walk, const Strings *values, size_t count) {
    Buffer sql = {.arena = ARENA};
    for (size_t index = 0; index < count; index++) {
        buffer_format(&sql, "%s AND ",
                      compare(walk, index, walk->table.key.items[index].equal, values));
    }
    return buffer_text(&sql);
}

static const char *part_after(const Walk *walk, const Strings *values, size_t index) {
    return SQL("%s%s", fix_columns(walk, values, index),
               compare(walk, index, walk->table.key.items[index].after, values));
}

static const char *upper_bound(const Walk *walk, const Strings *values, size_t index) {
    const KeyColumn *column = &walk->table.key.items[index];
    return compare(walk, index, index + 1 == values->count ? column->up_to : column->before,
                   values);
}

/* The keys after `low`, which may be empty, up to `high`. The first `shared` columns of the two are
 * equal. */
static Strings cut_range(const Walk *walk, const Strings *low, const Strings *high, size_t shared) {
    Strings parts = {0};
    for (size_t index = low->count; index > shared + 1; index--) {
        VECTOR_PUSH(ARENA, parts, part_after(walk, low, index - 1));
    }
    for (size_t index = shared; index < high->count; index++) {
        const char *start = index == shared && low->count > 0
                                ? SQL("%s AND ", part_after(walk, low, index))
                                : fix_columns(walk, high, index);
        VECTOR_PUSH(ARENA, parts, SQL("%s%s", start, upper_bound(walk, high, index)));
    }
    return parts;
}

/* The keys of the first rows for which the condition holds, as k0, k1 and so on. The order is that
 * of the columns themselves, since with a cast the server does not take it for the index's. */
static const char *select_keys(const Walk *walk, const char *condition, bool is_backwards,
                               long limit) {
    Strings columns = {0};
    Strings order = {0};
    VECTOR_EACH(column, walk->table.key) {
        VECTOR_PUSH(ARENA, columns, SQL("%s AS k%zu", column_sql(walk, order.count), order.count));
        VECTOR_PUSH(ARENA, order,
                    SQL("%s.%s%s %s", table_reference(walk), quote_identifier(ARENA, column->name),
                        column->collation, is_backwards ? column->backwards : column->forwards));
    }
    return SQL("(SELECT %s FROM %s WHERE %s ORDER BY %s LIMIT %ld)",
               strings_join(ARENA, &columns, ", "), table_source(walk), condition,
               strings_join(ARENA, &order, ", "), limit);
}

static const char *order_of_selected(const Walk *walk) {
    Strings order = {0};
    VECTOR_EACH(column, walk->table.key) {
        VECTOR_PUSH(ARENA, order, SQL("k%zu %s", order.count, column->forwards));
    }
    return SQL("ORDER BY %s", strings_join(ARENA, &order, ", "));
}

static const char *encoded_columns(const Walk *walk) {
    Strings columns = {0};
    for (size_t index = 0; index < walk->table.key.count; index++) {
        VECTOR_PUSH(
            ARENA, columns,
            SQL("encode(convert_to(format('%%s', k%zu), getdatabaseencoding()), 'hex')", index));
    }
    return strings_join(ARENA, &columns, ", ");
}

static bool ask(Walk *walk, BatchTransaction *transaction, const char *sql, const Rows **rows) {
    bool hides_rows = walk->table.suspension.hides_rows;
    walk_begin(walk, transaction);
    if (hides_rows) {
        walk_add_suspension(walk, transaction);
    }
    database_add(walk->database, &transaction->requests, exact_output, 0);
    database_add(walk->database, &transaction->requests, ordered_scan, 0);
    *rows = database_add_kept(walk->database, &transaction->requests, sql);
    if (hides_rows) {
        walk_add_resumption(walk, transaction);
    }
    return walk_finish_reading(walk, transaction);
}

bool key_find_highest(Walk *walk, BatchTransaction *transaction, BatchCursor *cursor) {
    const Rows *rows = NULL;
    if (!ask(walk, transaction,
             SQL("SELECT %s FROM %s AS highest", encoded_columns(walk),
                 select_keys(walk, "true", true, 1)),
             &rows)) {
        return false;
    }
    cursor->highest = (Strings){rows->cells, rows->count * rows->width, 0};
    return true;
}

/* SQL for how many of the first columns are equal to the cursor's. Their texts cannot tell, since
 * 1.0 equals 1.00. */
static const char *count_shared(const Walk *walk) {
    const Strings *last = &walk->cursor.last;
    Buffer sql = {.arena = ARENA};
    for (size_t index = 0; index < last->count; index++) {
        buffer_format(&sql, "WHEN NOT k%zu %s %s THEN %zu ", index,
                      walk->table.key.items[index].equal, value_sql(walk, last, index), index);
    }
    return last->count > 0 ? SQL("CASE %sELSE %zu END", buffer_text(&sql), last->count) : "0";
}

/* The range ends at the key that is a batch's size ahead, or at the highest if that comes first. */
static const char *end_query(const Walk *walk) {
    const BatchCursor *cursor = &walk->cursor;
    const char *order = order_of_selected(walk);
    Strings ahead = {0};
    Strings highest = {0};
    for (size_t index = cursor->last.count; index > 0; index--) {
        VECTOR_PUSH(
            ARENA, ahead,
            select_keys(walk, part_after(walk, &cursor->last, index - 1), false, walk->pace.size));
    }
    if (ahead.count == 0) {
        VECTOR_PUSH(ARENA, ahead, select_keys(walk, "true", false, walk->pace.size));
    }
    for (size_t index = 0; index < cursor->highest.count; index++) {
        VECTOR_PUSH(ARENA, highest, value_sql(walk, &cursor->highest, index));
    }
    return SQL("SELECT %s, %s, is_last FROM ("
               "  (SELECT *, false AS is_last FROM (%s) AS ahead %s OFFSET %ld LIMIT 1)"
               "  UNION ALL SELECT %s, true"
               ") AS ends %s, is_last DESC LIMIT 1",
               encoded_columns(walk), count_shared(walk),
               strings_join(ARENA, &ahead, " UNION ALL "), order, walk->pace.size - 1,
               strings_join(ARENA, &highest, ", "), order);
}

bool key_find_range(Walk *walk, BatchTransaction *transaction, BatchRange *range) {
    size_t width = walk->table.key.count;
    const Rows *rows = NULL;
    if (!ask(walk, transaction, end_query(walk), &rows)) {
        return false;
    }
    range->end = walk->cursor;
    range->end.last = (Strings){rows->cells, width, 0};
    range->end.is_finished = rows_flag(rows, 0, width + 1);
    range->end.rows += range->end.is_finished ? 0 : walk->pace.size;
    range->conditions =
        cut_range(walk, &walk->cursor.last, &range->end.last, (size_t)rows_number(rows, 0, width));
    return true;
}

/* A byte that is not UTF-8, or that a terminal would act on, becomes a question mark. */
static const char *decode(Arena *arena, const char *hex) {
    size_t size = strlen(hex) / 2;
    char *text = arena_alloc(arena, size + 1);
    if (sodium_hex2bin((unsigned char *)text, size, hex, size * 2, NULL, NULL, NULL) != 0) {
        return hex;
    }
    for (char *at = text; *at != '\0'; at += text_character_length(at)) {
        if (text_character_length(at) == 0 || (unsigned char)*at < ' ') {
            *at = '?';
        }
    }
    return text;
}

const char *key_describe(const Walk *walk, const Strings *values) {
    Strings names = {0};
    Strings texts = {0};
    for (size_t index = 0; index < values->count; index++) {
        VECTOR_PUSH(ARENA, names, walk->table.key.items[index].name);
        VECTOR_PUSH(ARENA, texts, decode(ARENA, values->items[index]));
    }
    return SQL("(%s) = (%s)", strings_join(ARENA, &names, ", "), strings_join(ARENA, &texts, ", "));
}
