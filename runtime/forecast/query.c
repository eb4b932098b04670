#include "runtime/forecast/query.h"

#include "runtime/forecast/translate.h"

#include <stdlib.h>

/* Whoever holds a lock that keeps readers out is at work on that table, and may be for long. */
enum {
    LONGEST_LOCK_WAIT = 2000
};

/* Each count plans all the steps before it, so without a limit the time would grow with the square
 * of the statements that write to one table. */
enum {
    MOST_STEPS = 300,
    HEAVIEST_STEP = 16,
    MOST_COPIED_STEPS = 24,
    LONGEST_QUERY = 4000000,
};

bool query_run(Forecaster *forecaster, const Requests *requests, Rows *rows) {
    Database *database = forecaster->database;
    Requests all = {0};
    database->driver->begin_looking(database, &all);
    database_add(database, &all, "SET TRANSACTION READ ONLY", 0);
    VECTOR_EACH(setting, forecaster->settings) {
        database_add(database, &all, *setting, 0);
    }
    /* Compiling the long expressions of a step takes longer than running them. */
    database_add(database, &all,
                 SQL("SELECT set_config('statement_timeout', '%ld', true), "
                     "set_config('lock_timeout', '%d', true), "
                     "set_config('row_security', 'off', true), set_config('jit', 'off', true), "
                     "set_config('client_min_messages', 'error', true)",
                     forecaster->time_limit, LONGEST_LOCK_WAIT),
                 0);
    VECTOR_EACH(request, *requests) {
        PUSH(all, *request);
    }
    bool is_run = database_run(database, &all, rows);
    database->driver->abort(database);
    return is_run;
}

bool query_run_one(Forecaster *forecaster, const char *sql, Rows *rows) {
    return query_run(forecaster, &(Requests){&(Request){.sql = sql}, 1, 0}, rows);
}

const char *query_gap(const Forecaster *forecaster) {
    const Fault *fault = &forecaster->database->fault;
    return text_equal(fault->state, "57014")   ? "over the time limit"
           : text_equal(fault->state, "55P03") ? "another session has locked the table"
                                               : fault->message;
}

/* The planner copies a step into each place that reads it, which doubles the plan with every
 * statement that reads its own table. So a step that has grown too heavy is computed by itself. */
static bool stands_alone(const QueryStep *step) {
    return step->weight > HEAVIEST_STEP;
}

static const char *add_step(Forecaster *forecaster, QueryStep step) {
    step.weight = 1;
    for (const char *at = strstr(step.sql, STEP_PREFIX); at != NULL;
         at = strstr(at + 1, STEP_PREFIX)) {
        size_t number = strtoul(at + strlen(STEP_PREFIX), NULL, 10);
        if (number < forecaster->steps.count && !stands_alone(forecaster->steps.items[number])) {
            step.weight += forecaster->steps.items[number]->weight;
        }
    }
    QueryStep *kept = ARENA_NEW(forecaster->arena, QueryStep);
    *kept = step;
    PUSH(forecaster->steps, kept);
    return SQL(STEP_PREFIX "%zu", forecaster->steps.count - 1);
}

const char *query_step(Forecaster *forecaster, const char *sql) {
    QueryStep step = {0};
    step.sql = translate(forecaster, sql, &step.provenance);
    return add_step(forecaster, step);
}

static void note_columns(Forecaster *forecaster, const Future *future, Provenance *provenance) {
    provenance->is_doubtful |= future->is_doubtful;
    if (future->is_unreadable) {
        provenance->obstacle = SQL("%s could not be read", future_label(forecaster, future, NULL));
    }
    VECTOR_EACH(column, future->columns) {
        if (column->is_doubtful) {
            PUSH(provenance->doubted_columns, column->name);
        }
        if (type_is_simulated_enum(forecaster, column->type)) {
            PUSH(provenance->enum_columns, column->name);
        }
    }
}

static const char *select_member(Forecaster *forecaster, const Future *parent, const Future *member,
                                 Provenance *provenance) {
    Strings outputs = {0};
    VECTOR_EACH(wanted, parent->columns) {
        const FutureColumn *column = future_column(member, wanted->name);
        PUSH(outputs, SQL("%s AS %s",
                          member->source != NULL && column != NULL && column->slot != NULL
                              ? NAME(column->slot)
                              : type_null(forecaster, wanted->type),
                          NAME(wanted->name)));
    }
    if (member->source == NULL) {
        PUSH(outputs, "NULL::tid AS ctid, 0 AS " WRITE_COLUMN);
        return SQL("SELECT %s WHERE false", JOIN(outputs, ", "));
    }
    if (!text_starts_with(member->source, STEP_PREFIX)) {
        provenance->is_stored = true;
        PUSH(outputs, "ctid, 0 AS " WRITE_COLUMN);
        return SQL("SELECT %s FROM ONLY %s", JOIN(outputs, ", "), member->source);
    }
    /* That step names every column, so the table's own flags say better what is in doubt. */
    const QueryStep *step =
        forecaster->steps.items[strtoul(member->source + strlen(STEP_PREFIX), NULL, 10)];
    provenance->is_stored |= step->provenance.is_stored;
    if (step->provenance.obstacle != NULL) {
        provenance->obstacle = step->provenance.obstacle;
    }
    PUSH(outputs, "ctid, " WRITE_COLUMN);
    return SQL("SELECT %s FROM %s", JOIN(outputs, ", "), member->source);
}

const char *query_rows(Forecaster *forecaster, Future *future, bool is_only) {
    QueryStep step = {.is_cheap = true};
    Strings parts = {0};
    const Futures family = future_family(forecaster, future, is_only);
    VECTOR_EACH(member, family) {
        note_columns(forecaster, *member, &step.provenance);
        if ((*member)->source != NULL) {
            PUSH(parts, select_member(forecaster, future, *member, &step.provenance));
        }
    }
    step.sql = parts.count > 0 ? JOIN(parts, " UNION ALL ")
                               : select_member(forecaster, future, future, &step.provenance);
    return add_step(forecaster, step);
}

const char *query_from(Forecaster *forecaster, Future *future, bool is_only, const char *alias) {
    return SQL("%s AS %s", query_rows(forecaster, future, is_only), NAME(alias));
}

bool query_is_empty(Forecaster *forecaster, Future *future, bool is_only) {
    const Futures family = future_family(forecaster, future, is_only);
    VECTOR_EACH(member, family) {
        if ((*member)->source != NULL && !(*member)->is_unreadable) {
            return false;
        }
    }
    return true;
}

const char *query_columns(Forecaster *forecaster, const Future *future) {
    const Strings names = future_column_names(forecaster, future);
    return SQL("%s%sctid, " WRITE_COLUMN, quote_identifiers(forecaster->arena, &names),
               names.count > 0 ? ", " : "");
}

/* Each step takes 10,000 pages from the far end, where no table reaches. */
const char *query_new_ctid(Forecaster *forecaster) {
    return SQL(
        "format('(%%s,%%s)', 4294960000 - %zu::bigint * 10000 + row_number() OVER () / 60000, "
        "row_number() OVER () %% 60000 + 1)::tid",
        forecaster->steps.count + 1);
}

/* OFFSET 0 keeps the planner from trying a later conversion on rows that a DELETE has taken, and
 * from copying an expression into each later use of its column, which doubles with every step. */
void query_set_rows(Forecaster *forecaster, Future *future, const char *sql, bool is_cheap) {
    future->source =
        sql != NULL ? query_step(forecaster, is_cheap ? sql : SQL("%s OFFSET 0", sql)) : NULL;
    if (sql != NULL) {
        VECTOR_LAST(forecaster->steps)->is_cheap = is_cheap;
    }
    VECTOR_EACH(column, future->columns) {
        column->slot = column->name;
    }
    future_mark_changed(future, true);
}

typedef VECTOR(size_t) Numbers;

static void add_steps_in(Forecaster *forecaster, const char *sql, Map *seen, Numbers *numbers) {
    for (const char *at = strstr(sql, STEP_PREFIX); at != NULL; at = strstr(at + 1, STEP_PREFIX)) {
        size_t number = strtoul(at + strlen(STEP_PREFIX), NULL, 10);
        if (number < forecaster->steps.count && map_add(seen, SQL("%zu", number))) {
            PUSH(*numbers, number);
        }
    }
}

static int compare_numbers(const void *left, const void *right) {
    return (*(const size_t *)left > *(const size_t *)right) -
           (*(const size_t *)left < *(const size_t *)right);
}

/* Puts the steps that a translated query needs before it. NULL if they are too many. */
static const char *with_steps(Forecaster *forecaster, const char *sql) {
    Map seen = {.arena = forecaster->arena};
    Numbers numbers = {0};
    add_steps_in(forecaster, sql, &seen, &numbers);
    size_t deep_steps = 0;
    size_t length = strlen(sql);
    for (size_t index = 0; index < numbers.count; index++) {
        const char *text = forecaster->steps.items[numbers.items[index]]->sql;
        size_t known = numbers.count;
        add_steps_in(forecaster, text, &seen, &numbers);
        deep_steps += numbers.count > known;
        length += strlen(text);
        if (deep_steps > MOST_STEPS || length > LONGEST_QUERY) {
            return NULL;
        }
    }
    VECTOR_SORT(numbers, compare_numbers);
    Buffer whole = {.arena = forecaster->arena};
    VECTOR_EACH(number, numbers) {
        const QueryStep *step = forecaster->steps.items[*number];
        /* Planning many steps together takes longer than running them one by one. */
        bool is_apart = stands_alone(step) || (deep_steps > MOST_COPIED_STEPS && step->weight > 1);
        buffer_format(&whole, "%s" STEP_PREFIX "%zu AS %s(%s)\n", whole.length > 0 ? ", " : "WITH ",
                      *number,
                      is_apart         ? "MATERIALIZED "
                      : step->is_cheap ? "NOT MATERIALIZED "
                                       : "",
                      step->sql);
    }
    buffer_append(&whole, sql);
    return buffer_text(&whole);
}

/* The classes of errors that values raise, as against those of the schema or the server. */
static bool is_raised_by_row(const char *state) {
    static const char *const classes[] = {"20", "21", "22", "23", "2F", "38", "39", "54000", "P0"};
    for (size_t index = 0; state != NULL && index < COUNT_OF(classes); index++) {
        if (text_starts_with(state, classes[index])) {
            return true;
        }
    }
    return false;
}

/* A dry run's output is posted and logged, so the value that the message quotes is left out. */
static const char *error_without_value(Arena *arena, const char *message) {
    const char *own = strstr(message, SIMULATED_ERROR);
    if (own != NULL) {
        own += strlen(SIMULATED_ERROR);
        return arena_copy_bytes(arena, own, strlen(own) - text_ends_with(own, "\""));
    }
    const char *first = strchr(message, '"');
    if (first == NULL || strstr(message, "constraint \"") != NULL) {
        return message;
    }
    size_t length = (size_t)(first - message);
    const char *last = strrchr(message, '"');
    return last[1] == '\0' && length > 1 && first[-2] == ':'
               ? arena_copy_bytes(arena, message, length - 2)
               : arena_format(arena, "%.*s...%s", (int)length, message, last + 1);
}

Count query_read(Forecaster *forecaster, const char *sql, Rows *rows) {
    Count count = {.rows = -1};
    const char *whole = with_steps(forecaster, translate(forecaster, sql, &count.provenance));
    const Fault *fault = &forecaster->database->fault;
    if (count.provenance.obstacle != NULL) {
        count.gap = count.provenance.obstacle;
    } else if (whole == NULL) {
        count.gap = "too much SQL changes these rows";
    } else if (query_run_one(forecaster, whole, rows)) {
        count.rows = (long)rows->count;
        count.is_runnable = true;
    } else if (is_raised_by_row(fault->state)) {
        count.error = error_without_value(forecaster->arena, fault->message);
    } else {
        count.gap = query_gap(forecaster);
        count.is_runnable = text_equal(fault->state, "57014") ||
                            text_equal(fault->state, "55P03") || text_equal(fault->state, "42501");
    }
    return count;
}

Count query_count(Forecaster *forecaster, const char *sql) {
    Rows rows = {0};
    Count count = query_read(forecaster, sql, &rows);
    count.rows = count.rows > 0 ? rows_number(&rows, 0, 0) : count.rows;
    return count;
}

// clang-format off
#define ROW_BY_ROW \
    "#variable_conflict use_column\n" \
    "DECLARE framework_row record; framework_count bigint := 0; " \
    "BEGIN " \
    "  FOR framework_row IN %s LOOP " \
    "    BEGIN " \
    "      framework_count := framework_count + (%s); " \
    "    EXCEPTION WHEN OTHERS THEN " \
    "      IF SQLSTATE LIKE '42%%' OR SQLSTATE LIKE '0A%%' THEN RAISE; END IF; " \
    "      framework_count := framework_count + 1; " \
    "    END; " \
    "  END LOOP; " \
    "  PERFORM set_config('framework.count', framework_count::text, true); " \
    "END"
// clang-format on

/* The first error ends a plain count, so then the rows are tried one by one. */
Count query_count_where(Forecaster *forecaster, const char *step, const char *alias,
                        const char *condition) {
    const char *counting = SQL("SELECT count(*) FILTER (WHERE %s) FROM", condition);
    Count count = query_count(forecaster, SQL("%s %s AS %s", counting, step, NAME(alias)));
    Rows rows = {0};
    Strings fields = {0};
    if (count.error == NULL ||
        query_read(forecaster, SQL("SELECT * FROM %s LIMIT 0", step), &rows).rows != 0) {
        return count;
    }
    for (size_t index = 0; index < rows.width; index++) {
        const char *name = NAME(rows.names[index]);
        PUSH(fields, SQL("framework_row.%s AS %s", name, name));
    }
    const char *one = translate(
        forecaster, SQL("%s (SELECT %s OFFSET 0) AS %s", counting, JOIN(fields, ", "), NAME(alias)),
        &(Provenance){0});
    const char *body = SQL(ROW_BY_ROW, with_steps(forecaster, SQL("SELECT * FROM %s", step)),
                           with_steps(forecaster, one));
    const char *tag = quote_dollar_tag(forecaster->arena, body);
    Request requests[] = {{.sql = SQL("DO %s%s%s", tag, body, tag)},
                          {.sql = "SELECT current_setting('framework.count')"}};
    if (query_run(forecaster, &(Requests){requests, COUNT_OF(requests), 0}, &rows) &&
        rows_number(&rows, 0, 0) > 0) {
        count.rows = rows_number(&rows, 0, 0);
    }
    return count;
}
