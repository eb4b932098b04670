#include "lang/ddl/options.h"

#include <errno.h>
#include <limits.h>

static void record_marker(const Item *item, const Option *option) {
    static const OptionKind markers[] = {[DDL_MARKER_RENAMED] = OPTION_RENAMED,
                                         [DDL_MARKER_MOVED] = OPTION_MOVED,
                                         [DDL_MARKER_FILLED] = OPTION_FILLED,
                                         [DDL_MARKER_CONVERTED] = OPTION_CONVERTED,
                                         [DDL_MARKER_CONVERTED_BACK] = OPTION_CONVERTED_BACK};
    bool is_item = item->line->kind == LINE_PROPERTY;
    for (DdlMarkerKind kind = 0; kind < COUNT_OF(markers); kind++) {
        if (markers[kind] == option->kind) {
            VECTOR_PUSH(item->context->arena, item->file->markers,
                        (DdlMarker){kind,
                                    is_item ? item->declaration->span : item->line->span,
                                    {option->span.source, option->lead, option->span.end},
                                    is_item});
        }
    }
}

void item_needs_postgres(const Item *item, int version, const char *feature, Span span) {
    VECTOR_PUSH(item->context->arena, item->file->needs, (DdlNeed){version, feature, span});
}

static void record_need(const Item *item, const Option *option) {
    static const DdlNeed needs[OPTION_KIND_COUNT] = {
        [OPTION_COMPRESSED] = {14, .feature = "a choice of compression"},
        [OPTION_NULLS_NOT_DISTINCT] = {15, .feature = "`nulls not distinct`"},
        [OPTION_VIRTUAL] = {18, .feature = "a virtual field"},
        [OPTION_NOT_ENFORCED] = {18, .feature = "`not enforced`"},
        [OPTION_NOT_NULL_NOT_VALID] = {18, .feature = "`required not valid`"},
    };
    const DdlNeed *need = &needs[option->kind];
    if (need->feature != NULL) {
        item_needs_postgres(item, need->postgres, need->feature, option->span);
    }
}

Given options_check(const Item *item, OptionSet allowed, const char *place) {
    static const Option absent = {0};
    const OptionSet repeatable = BIT(UNIQUE) | BIT(REQUIRED) | BIT(INDEXED) | BIT(INDEX_STATISTICS);
    Given given = {0};
    for (size_t kind = 0; kind < COUNT_OF(given.of); kind++) {
        given.of[kind] = &absent;
    }
    VECTOR_EACH(option, item->line->options) {
        OptionSet bit = OPTION_BIT(option->kind);
        if ((allowed & bit) == 0) {
            context_error(item->context, PARSE007, option->span, "this does not apply to %s", place)
                ->hint = "Remove it. spec/ddl.md lists the options of each kind of item.";
        } else if ((given.set & bit & ~repeatable) != 0) {
            context_error(item->context, PARSE014, option->span, "this line says that twice")
                ->hint = "Keep one of the two.";
        } else if (option->name.key == NULL || option->kind == OPTION_RENAMED ||
                   name_check_length(item->context, option->name.key, option->name.span)) {
            given.set |= bit;
            given.of[option->kind] = option;
            record_marker(item, option);
            record_need(item, option);
        }
    }
    return given;
}

const Option *options_first(const Given *given, OptionSet kinds) {
    const Option *first = NULL;
    for (OptionKind kind = 0; kind < OPTION_KIND_COUNT; kind++) {
        if ((given->set & kinds & OPTION_BIT(kind)) != 0 &&
            (first == NULL || given->of[kind]->span.start < first->span.start)) {
            first = given->of[kind];
        }
    }
    return first;
}

DdlNumber item_number(const Item *item, DdlText written, long long least, long long most) {
    if (written.text == NULL) {
        return (DdlNumber){0};
    }
    char *end = NULL;
    errno = 0;
    long long value = strtoll(written.text, &end, 10);
    if (errno != 0 || *end != '\0' || value < least || value > most) {
        context_error(item->context, PARSE006, written.span, "this number is out of range")->hint =
            arena_format(item->context->arena, "Write a whole number from %lld to %lld, in digits.",
                         least, most);
        return (DdlNumber){0};
    }
    return (DdlNumber){true, value, written.span};
}

static DdlNumber any_number(const Item *item, DdlText written) {
    return item_number(item, written, LLONG_MIN, LLONG_MAX);
}

DdlCounting options_counting(const Item *item, const Given *given) {
    const Option *first = options_first(given, COUNTING_OPTIONS);
    if (first == NULL) {
        return (DdlCounting){0};
    }
    const Option *between = given->of[OPTION_BETWEEN];
    bool is_between = (given->set & BIT(BETWEEN)) != 0;
    const Option *limit = options_first(given, BIT(LEAST) | BIT(MOST));
    if (is_between && limit != NULL) {
        context_error(item->context, PARSE014, limit->span, "`between` gives this limit already")
            ->hint = "Keep one of the two.";
    }
    DdlCounting counting = {.is_cycling = (given->set & BIT(CYCLING)) != 0, .span = first->span};
    counting.start = any_number(item, given->of[OPTION_START]->text);
    counting.step = any_number(item, given->of[OPTION_STEP]->text);
    counting.least = any_number(item, is_between ? between->text : given->of[OPTION_LEAST]->text);
    counting.most = any_number(item, is_between ? between->second : given->of[OPTION_MOST]->text);
    counting.cache = item_number(item, given->of[OPTION_CACHING]->text, 1, LLONG_MAX);
    return counting;
}

void item_check_ascending(const Item *item, const DdlColumnList *columns) {
    VECTOR_EACH(column, *columns) {
        if (column->is_descending) {
            context_error(item->context, PARSE007, column->name.span, "a key has no direction")
                ->hint = "Remove `descending`, or write `unique index on`.";
        }
    }
}

DdlKeyOptions options_of_key(const Item *item, const Given *given) {
    item_check_ascending(item, &given->of[OPTION_INCLUDING]->columns);
    return (DdlKeyOptions){.is_deferrable = (given->set & DEFERRING_OPTIONS) != 0,
                           .is_initially_deferred = (given->set & BIT(DEFERRED)) != 0,
                           .is_not_valid = (given->set & BIT(NOT_VALID)) != 0,
                           .is_not_enforced = (given->set & BIT(NOT_ENFORCED)) != 0,
                           .is_no_inherit = (given->set & BIT(NO_INHERIT)) != 0,
                           .is_match_full = (given->set & BIT(MATCH_FULL)) != 0,
                           .has_nulls_not_distinct = (given->set & BIT(NULLS_NOT_DISTINCT)) != 0,
                           .included = given->of[OPTION_INCLUDING]->columns,
                           .stored_with = given->of[OPTION_STORED_WITH]->text,
                           .tablespace = given->of[OPTION_TABLESPACE]->name};
}

bool item_is_first(const Item *item, bool is_set) {
    if (is_set) {
        context_error(item->context, PARSE014, item->line->span, "%s has such a line already",
                      item->declaration->named->name)
            ->hint = "Keep one of the two.";
    }
    return !is_set;
}
