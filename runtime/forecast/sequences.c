/* Where sequences stand. A read-only transaction cannot call nextval(), but a sequence that is
 * behind the stored keys is a common cause of failure, so its position is followed. */
#include "runtime/forecast/statements.h"

#include <ctype.h>
#include <stdlib.h>

/* A standby knows only a position that is up to 32 ahead. */
// clang-format off
ROW_TYPE(SequenceRow, start, step, cycles, may_select, last);
#define SEQUENCE_QUERY \
    "SELECT seqstart AS start, seqincrement AS step, seqcycle AS cycles, " \
    "  has_sequence_privilege(seqrelid, 'SELECT') AND NOT pg_is_in_recovery() AS may_select, " \
    "  CASE WHEN has_sequence_privilege(seqrelid, 'SELECT, USAGE') AND NOT pg_is_in_recovery() " \
    "    THEN pg_sequence_last_value(seqrelid) END AS last " \
    "FROM pg_catalog.pg_sequence WHERE seqrelid = %s"
// clang-format on

/* The next number is so many steps past `number`. */
static void place(Forecaster *forecaster, FutureSequence *sequence, long number, long steps) {
    long distance = 0;
    sequence->has_next = !forecaster->may_not_count &&
                         !__builtin_mul_overflow(steps, sequence->step, &distance) &&
                         !__builtin_add_overflow(number, distance, &sequence->next);
    sequence->moves = forecaster->sequence_moves;
}

static void load(Forecaster *forecaster, FutureSequence *sequence) {
    Rows rows = {0};
    Rows unused = {0};
    if (sequence->is_loaded || sequence->oid == NULL ||
        !query_run_one(forecaster, SQL(SEQUENCE_QUERY, sequence->oid), &rows)) {
        return;
    }
    sequence->is_loaded = true;
    ROWS_EACH(row, SequenceRow, forecaster->arena, &rows) {
        sequence->start = cell_number(row->start);
        sequence->step = cell_number(row->step);
        sequence->is_regular = !cell_flag(row->cycles);
        if (row->last != NULL) {
            place(forecaster, sequence, cell_number(row->last), 1);
        } else if (cell_flag(row->may_select) &&
                   query_run_one(forecaster, SQL("SELECT last_value FROM %s", sequence->live),
                                 &unused)) {
            place(forecaster, sequence, rows_number(&unused, 0, 0), 0);
        }
    }
    /* That is where it stands before any pending statement. */
    sequence->moves = 0;
}

static bool is_placed(Forecaster *forecaster, FutureSequence *sequence) {
    load(forecaster, sequence);
    return sequence->is_regular && sequence->has_next &&
           sequence->moves == forecaster->sequence_moves;
}

const char *sequence_numbers(Forecaster *forecaster, Future *future, FutureColumn *column,
                             const char *ordinal) {
    FutureSequence *sequence = column->sequence;
    if (sequence != NULL && is_placed(forecaster, sequence)) {
        return SQL("(%ld + (%s - 1) * %ld)", sequence->next, ordinal, sequence->step);
    }
    column->is_approximate |= forecaster->sequence_moves > 0 || future->oid != NULL;
    return column_next_numbers(forecaster, future, column);
}

void sequences_advance(Forecaster *forecaster, const Future *future, const Strings *given,
                       long rows) {
    VECTOR_EACH(column, future->columns) {
        FutureSequence *sequence = column->sequence;
        if (sequence == NULL || (given != NULL && strings_contain(given, column->name))) {
            continue;
        }
        if (is_placed(forecaster, sequence) && rows >= 0) {
            place(forecaster, sequence, sequence->next, rows);
        } else {
            sequence->has_next = false;
        }
    }
}

/* False if no number comes next. One such as 0x10 or 1_000 makes the sequence irregular. */
static bool take_number(FutureSequence *sequence, SqlTokens *rest, long *number) {
    char *end = NULL;
    long value = rest->count > 0 ? strtol(rest->items->text, &end, 10) : 0;
    if (rest->count == 0 || end == rest->items->text) {
        return false;
    }
    while (rest->count > 0 && rest->items->text < end) {
        words_take(rest, "?");
    }
    sequence->is_regular &= *end != '_' && !isalpha((unsigned char)*end);
    *number = value;
    return true;
}

void sequence_alter(Forecaster *forecaster, FutureSequence *sequence, SqlTokens options) {
    bool restarts = false;
    bool has_number = false;
    long number = 0;
    while (options.count > 0 && !token_is_among(options.items, "owned owner")) {
        if (token_is_among(options.items, "restart start increment cycle")) {
            load(forecaster, sequence);
        }
        if (words_take(&options, "restart")) {
            words_take(&options, "with");
            restarts = true;
            has_number = take_number(sequence, &options, &number);
        } else if (words_take(&options, "start")) {
            words_take(&options, "with");
            take_number(sequence, &options, &sequence->start);
        } else if (words_take(&options, "increment")) {
            words_take(&options, "by");
            take_number(sequence, &options, &sequence->step);
            sequence->has_next = false;
        } else if (!words_take(&options, "no cycle")) {
            sequence->is_regular &= !token_is_among(options.items, "cycle");
            forecaster->has_altered_sequences |=
                token_is_among(options.items, "as minvalue maxvalue");
            words_take(&options, "?");
        }
    }
    if (restarts) {
        place(forecaster, sequence, has_number ? number : sequence->start, 0);
    }
}

void follow_create_sequence(Forecaster *forecaster, SqlTokens rest) {
    bool is_optional = words_take(&rest, "if not exists");
    const QualifiedName name = future_place(forecaster, syntax_take_name(forecaster->arena, &rest));
    if (name.name != NULL && (!is_optional || name_map_get(&forecaster->sequences, name) == NULL)) {
        name_map_put(&forecaster->sequences, name, ARENA_NEW(forecaster->arena, FutureSequence));
    }
}

void follow_alter_sequence(Forecaster *forecaster, SqlTokens rest) {
    words_take(&rest, "if exists");
    FutureSequence *sequence = future_look_up(forecaster, &forecaster->sequences,
                                              syntax_take_name(forecaster->arena, &rest));
    if (sequence != NULL && !tokens_match(&rest, "rename") && !tokens_match(&rest, "set schema")) {
        sequence_alter(forecaster, sequence, rest);
    } else {
        forecaster->has_altered_sequences = true;
        forecaster->sequence_moves++;
    }
}

static FutureSequence *find_by_text(Forecaster *forecaster, const char *text) {
    SqlTokens name = words_of(forecaster->arena, text != NULL ? text : "");
    return future_look_up(forecaster, &forecaster->sequences,
                          syntax_take_name(forecaster->arena, &name));
}

FutureSequence *sequence_of_default(Forecaster *forecaster, const char *value) {
    if (!is_next_number(forecaster, value)) {
        return NULL;
    }
    SqlTokens rest = syntax_unwrap(forecaster->arena, value);
    syntax_take_name(forecaster->arena, &rest);
    words_take(&rest, "(");
    return find_by_text(forecaster, syntax_take_string(forecaster->arena, &rest));
}

/* SELECT setval('ids', count(*)) FROM notes fails where that is outside the sequence's bounds. */
static void count_setval(Forecaster *forecaster, const char *wanted) {
    const Count count =
        query_count(forecaster, SQL("SELECT count(*) FROM (%s) AS wanted "
                                    "JOIN pg_catalog.pg_sequence ON seqrelid = to_regclass(name) "
                                    "WHERE position NOT BETWEEN seqmin AND seqmax",
                                    wanted));
    if (count.rows > 0) {
        tally_count(forecaster, VERDICT_FAILS, &count,
                    "setval() is outside the bounds of the sequence");
    }
}

/* False if it cannot be told which sequence goes where. */
static bool follow_setval(Forecaster *forecaster, SqlTokens rest) {
    bool is_call = text_equal(syntax_take_name(forecaster->arena, &rest).name, "setval");
    const Strings arguments = clause_take_list(forecaster->arena, &rest);
    if (!is_call || arguments.count < 2) {
        return false;
    }
    const char *clauses = rest.count > 0 ? syntax_text(forecaster->arena, rest) : "";
    const char *wanted =
        SQL("SELECT (%s)::text AS name, (%s)::bigint AS position, (%s)::boolean AS is_used %s",
            arguments.items[0], arguments.items[1],
            arguments.count > 2 ? arguments.items[2] : "true", clauses);
    if (!forecaster->has_altered_sequences) {
        count_setval(forecaster, wanted);
    }
    Rows rows = {0};
    const Count count =
        query_read(forecaster, SQL("SELECT * FROM (%s) AS wanted LIMIT 2", wanted), &rows);
    /* The target's sequences have not been moved by the statements before this. */
    if (count.rows != 1 || count.provenance.is_doubtful || words_mention(wanted, "last_value") ||
        words_mention(clauses, "setval")) {
        return false;
    }
    FutureSequence *sequence = find_by_text(forecaster, rows_text(&rows, 0, 0));
    if (sequence != NULL && rows_text(&rows, 0, 1) != NULL) {
        load(forecaster, sequence);
        place(forecaster, sequence, rows_number(&rows, 0, 1), cell_flag(rows_text(&rows, 0, 2)));
    }
    return sequence != NULL;
}

void follow_sequence_calls(Forecaster *forecaster, SqlTokens rest) {
    const char *text = syntax_text(forecaster->arena, rest);
    forecaster->sequence_moves +=
        (words_mention(text, "setval") && !follow_setval(forecaster, rest)) ||
        words_mention(text, "nextval");
}
