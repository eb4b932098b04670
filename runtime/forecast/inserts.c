/* INSERT and COPY. */
#include "runtime/forecast/statements.h"

typedef struct {
    Future *table;
    const char *alias;
    Strings columns;    /* those that it gives */
    const char *query;  /* for their values */
    bool numbers_nulls; /* VALUES says DEFAULT for a counter, and the query NULL */
} Insertion;

static const char *default_of(Forecaster *forecaster, Future *future, FutureColumn *column,
                              const char *ordinal) {
    return column->is_counter ? sequence_numbers(forecaster, future, column, ordinal)
                              : column_default(forecaster, column);
}

/* Each item of VALUES takes its column's type by itself, which it would not in a subquery. */
static const char *take_values(Forecaster *forecaster, SqlTokens *rest, Insertion *insertion) {
    Strings rows = {0};
    do {
        Strings items = clause_take_list(forecaster->arena, rest);
        insertion->columns.count =
            items.count < insertion->columns.count ? items.count : insertion->columns.count;
        items.count = insertion->columns.count;
        for (size_t index = 0; index < items.count; index++) {
            const FutureColumn *column =
                future_column(insertion->table, insertion->columns.items[index]);
            const char *value = items.items[index];
            if (words_start_with(value, "default")) {
                insertion->numbers_nulls |= column->is_counter;
                value = column->is_counter ? "NULL" : column_default(forecaster, column);
            }
            items.items[index] = type_assign(forecaster, value, column->type);
        }
        PUSH(rows, SQL("(%s)", JOIN(items, ", ")));
    } while (words_take(rest, ","));
    return SQL("VALUES %s", JOIN(rows, ", "));
}

/* A step with the new rows, under the names of all the table's columns. */
static const char *new_rows(Forecaster *forecaster, const Insertion *insertion) {
    Future *future = insertion->table;
    Strings given = {0};
    Strings generated = {0};
    VECTOR_EACH(column, future->columns) {
        const char *name = NAME(column->name);
        const char *value = SQL("framework_given.%s", name);
        if (!strings_contain(&insertion->columns, column->name)) {
            value = default_of(forecaster, future, column, "row_number() OVER ()");
        } else if (column->is_counter && insertion->numbers_nulls) {
            value = SQL(
                "coalesce(%s, %s)", value,
                default_of(forecaster, future, column,
                           SQL("count(*) FILTER (WHERE %s IS NULL) OVER (ROWS UNBOUNDED PRECEDING)",
                               value)));
        }
        if (column->generation == NULL) {
            PUSH(given, SQL("%s AS %s", column_assign(forecaster, column, value), name));
        }
        PUSH(generated,
             column->generation != NULL
                 ? SQL("%s AS %s", column_assign(forecaster, column, column->generation), name)
                 : name);
    }
    const Strings *columns = &insertion->columns;
    return query_step(
        forecaster,
        SQL("SELECT %s, %s AS ctid, %ld AS " WRITE_COLUMN " FROM (SELECT %s FROM (%s) AS "
            "framework_given%s OFFSET 0) AS %s",
            JOIN(generated, ", "), query_new_ctid(forecaster), forecaster->writes,
            JOIN(given, ", "), insertion->query,
            columns->count > 0 ? SQL(" (%s)", quote_identifiers(forecaster->arena, columns)) : "",
            NAME(future->name.name)));
}

static void insert_rows(Forecaster *forecaster, const Insertion *insertion, SqlTokens rest) {
    Future *future = insertion->table;
    bool is_only = future->partition_key == NULL;
    long number = ++forecaster->writes;
    const char *rows = new_rows(forecaster, insertion);
    const Count count = query_count(
        forecaster,
        SQL("SELECT count(*), count(ROW(framework_new.*)) FROM %s AS framework_new", rows));
    sequences_advance(forecaster, future, insertion->numbers_nulls ? NULL : &insertion->columns,
                      insertion->numbers_nulls || count.provenance.is_doubtful ? -1 : count.rows);
    Count errors = count;
    errors.rows = count.rows > 0 ? 0 : count.rows;
    errors.provenance.is_stored |= !query_is_empty(forecaster, future, is_only);
    tally_count(forecaster, VERDICT_FAILS, &errors,
                SQL("the new rows of %s", future_label(forecaster, future, NULL)));
    if (count.rows == 0 && !count.provenance.is_doubtful) {
        return;
    }
    if (count.is_runnable && words_take(&rest, "on conflict")) {
        rows = conflicts_follow(forecaster, future, insertion->alias, rows, rest);
    }
    /* The checks below look for the number of the last write. */
    long last = forecaster->writes;
    forecaster->writes = number;
    write_note(forecaster, future, is_only, EVENT_INSERT, &count, NULL);
    if (count.is_runnable) {
        partition_count_misfits(forecaster, future, rows);
        partition_insert(forecaster, future, rows);
    }
    if (count.rows > 0) {
        count_after_change(forecaster, future, is_only, NULL, true);
    }
    forecaster->writes = last;
}

/* Takes the table and the list of columns. False if the rows cannot be followed. */
static bool take_target(Forecaster *forecaster, SqlTokens *rest, Insertion *insertion) {
    Arena *arena = forecaster->arena;
    Future *future = insertion->table = take_table(forecaster, rest, NULL);
    if (future == NULL || future->is_unreadable) {
        return false;
    }
    const char *alias = words_take(rest, "as") ? words_take_name(arena, rest) : NULL;
    bool has_list = tokens_match(rest, "(") && !tokens_match(rest, "( select") &&
                    !tokens_match(rest, "( with") && !tokens_match(rest, "( values (");
    insertion->alias = alias != NULL ? alias : future->name.name;
    insertion->columns =
        has_list ? clause_take_names(arena, rest) : future_column_names(forecaster, future);
    bool is_known = !future->is_view && insertion->columns.count > 0;
    VECTOR_EACH(column, insertion->columns) {
        is_known &= future_column(future, *column) != NULL;
    }
    if (!is_known) {
        write_give_up(forecaster, future,
                      future->is_view ? "it is a view" : "its columns are not known");
    }
    return is_known;
}

/* The ON of a join does not end the query. */
static SqlTokens take_query(SqlTokens *rest) {
    SqlTokens query = *rest;
    syntax_take_tokens(rest, "on returning");
    while (tokens_match(rest, "on") && !tokens_match(rest, "on conflict")) {
        words_take(rest, "on");
        syntax_take_tokens(rest, "on returning");
    }
    query.count -= rest->count;
    return query;
}

static bool is_list_of_rows(SqlTokens query) {
    return words_take(&query, "values") &&
           syntax_take_tokens(&query, "union except intersect order limit offset").count > 0 &&
           query.count == 0;
}

void follow_insert(Forecaster *forecaster, SqlTokens rest) {
    Insertion insertion = {0};
    if (!take_target(forecaster, &rest, &insertion)) {
        return;
    }
    words_take(&rest, "overriding ? value");
    SqlTokens query = take_query(&rest);
    if (query.count == 0) {
        return;
    }
    if (forecaster->is_moving_rows) {
        SqlTokens source = query;
        syntax_take_tokens(&source, "from");
        words_take(&source, "from");
        Future *giver = future_find(forecaster, syntax_take_name(forecaster->arena, &source));
        if (giver != NULL) {
            giver->was_moved = true;
        }
    }
    if (tokens_match(&query, "default values")) {
        insertion.columns.count = 0;
        insertion.query = "SELECT";
    } else if (is_list_of_rows(query)) {
        words_take(&query, "values");
        insertion.query = take_values(forecaster, &query, &insertion);
    } else {
        Rows none = {0};
        insertion.query = syntax_text(forecaster->arena, query);
        insertion.table->is_doubtful |=
            reads_catalog(insertion.query) && gets_other_answer(forecaster, insertion.query);
        if (query_read(forecaster,
                       SQL("SELECT * FROM (%s) AS framework_query LIMIT 0", insertion.query), &none)
                    .rows == 0 &&
            none.width < insertion.columns.count) {
            insertion.columns.count = none.width;
        }
    }
    insert_rows(forecaster, &insertion, rest);
}

/* A field of COPY's text format, whose escapes are those of an E'' string. */
static const char *copied_value(Forecaster *forecaster, const char *field, size_t length) {
    Buffer value = {.arena = forecaster->arena};
    if (length == 2 && text_starts_with(field, "\\N")) {
        return "NULL";
    }
    for (size_t at = 0; at < length; at++) {
        bool is_escape = field[at] == '\\' && at + 1 < length;
        buffer_append(&value, is_escape || field[at] == '\'' || field[at] == '\\' ? "\\" : "");
        at += is_escape;
        buffer_append_char(&value, field[at]);
    }
    return SQL("E'%s'", buffer_text(&value));
}

void follow_copy(Forecaster *forecaster, SqlTokens rest) {
    enum {
        MOST_BYTES = 1000000
    };
    const Span *data = &forecaster->statement->copy_data;
    Insertion insertion = {0};
    if (tokens_match(&rest, "(") || tokens_match(&rest, "* to") ||
        !take_target(forecaster, &rest, &insertion)) {
        return;
    }
    if (data->source == NULL || !tokens_match(&rest, "from stdin $") ||
        data->end - data->start > MOST_BYTES) {
        write_give_up(forecaster, insertion.table,
                      "only a short COPY in the text format is followed");
        return;
    }
    const char *text = arena_copy_bytes(forecaster->arena, data->source->text + data->start,
                                        data->end - data->start);
    Strings rows = {0};
    for (Strings fields = {0}; *text != '\0'; text += *text != '\0') {
        size_t length = strcspn(text, "\t\r\n");
        PUSH(fields, copied_value(forecaster, text, length));
        text += length + (text[length] == '\r');
        if (*text != '\t') {
            PUSH(rows, SQL("(%s)", JOIN(fields, ", ")));
            fields.count = 0;
        }
    }
    if (rows.count > 0) {
        insertion.query = SQL("VALUES %s", JOIN(rows, ", "));
        insert_rows(forecaster, &insertion, (SqlTokens){0});
    }
}
