#include "lang/ddl/editions.h"

#include "lang/ddl/grammar.h"

static DdlReading *reading_of(const Parser *parser) {
    return ((const DdlScope *)parser_data(parser))->reading;
}

const DdlLine *ddl_try_first_edition(Parser *parser, Span text, int start) {
    DdlReading *reading = reading_of(parser);
    reading->is_first_edition = true;
    const DdlLine *line = parser_try(parser, text, start);
    reading->is_first_edition = false;
    return line;
}

/* `required named a not valid` parsed in the first release too, but was refused afterwards. */
static bool names_missing_key(const DdlLine *line) {
    bool is_named = false;
    bool is_unique = false;
    VECTOR_EACH(option, line->options) {
        is_named |= option->kind == OPTION_NAMED;
        is_unique |= option->kind == OPTION_UNIQUE;
    }
    return line->kind == LINE_MEMBER && line->target.key == NULL && is_named && !is_unique;
}

/* `passed_over` gets the place of a newer phrase that was read as plain words. */
static const DdlLine *try_line(Parser *parser, Span text, int start, Span *passed_over) {
    DdlReading *reading = reading_of(parser);
    const DdlLine *line = parser_try(parser, text, start);
    if (line == NULL) {
        /* More keywords make a longer search, which may have been given up. */
        return ddl_try_first_edition(parser, text, start);
    }
    if (reading->newer.source == NULL) {
        return line;
    }
    const DdlReading newer = *reading;
    line = ddl_try_first_edition(parser, text, start);
    if (line != NULL && !names_missing_key(line)) {
        *passed_over = newer.newer;
        return line;
    }
    *reading = newer;
    return &reading->line;
}

const DdlLine *ddl_try_line(Parser *parser, Span text, int start) {
    Span passed_over;
    return try_line(parser, text, start, &passed_over);
}

static void warn_if_inside(Context *context, Name name, Span phrase) {
    if (name.span.start < phrase.start && phrase.end <= name.span.end) {
        context_warning(context, PARSE007, phrase, "this is read as part of the name `%s`",
                        name.key)
            ->hint = "If it is an option, put a comma before it. If not, join the name's words "
                     "with underscores.";
    }
}

const DdlLine *ddl_read_line(Context *context, Parser *parser, Span text, int start) {
    Span passed_over = NO_SPAN;
    const DdlLine *line = try_line(parser, text, start, &passed_over);
    if (line == NULL) {
        return parser_read(parser, text, start);
    }
    if (passed_over.source != NULL &&
        (start == DDL_TOKEN_START_MODEL || start == DDL_TOKEN_START_VIEW ||
         start == DDL_TOKEN_START_DOMAIN || start == DDL_TOKEN_START_EXTENSION)) {
        warn_if_inside(context, line->name, passed_over);
        VECTOR_EACH(option, line->options) {
            warn_if_inside(context, option->name, passed_over);
        }
    }
    return line;
}
