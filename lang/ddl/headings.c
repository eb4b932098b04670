#include "lang/ddl/headings.h"

#include "base/text.h"
#include "lang/ddl/editions.h"
#include "lang/ddl/grammar.h"
#include "lang/ddl/options.h"

/* What a section is when its items fit both readings and none is a field or a relation: it is
 * empty, say, or has only `described as`. */
typedef enum {
    UNDECIDED_IS_MODEL, /* unless the heading is repeated as the keyword */
    UNDECIDED_IS_KEYWORD,
    UNDECIDED_FOLLOWS_REPEATS, /* a model if the heading is repeated as one, and only as one */
} Undecided;

typedef struct {
    DdlLineKind kind; /* with `declared`, what the grammar makes of the heading */
    DeclaredKind declared;
    int item_start;
    Undecided undecided;
    bool takes_any_words;    /* an item is a bare name, so most lines of a model fit too */
    OptionSet entry_options; /* what a LINE_ENTRY may have */
} HeadingKeyword;

/* A new keyword needs UNDECIDED_IS_MODEL. Otherwise an empty `Domain Name[s]:`, which is a table in
 * somebody's database, would stop being one on the day that `Domain` becomes a keyword. */
static const HeadingKeyword keywords[] = {
    {LINE_EXTENSIONS, DECLARED_MODEL, DDL_TOKEN_START_EXTENSION, UNDECIDED_IS_KEYWORD, true,
     BIT(STORED_IN) | BIT(DESCRIBED)},
    {LINE_DECLARATION, DECLARED_ENUM, DDL_TOKEN_START_ENUM, UNDECIDED_IS_KEYWORD, true,
     BIT(RENAMED)},
    {LINE_DECLARATION, DECLARED_LOOKUP, DDL_TOKEN_START_LOOKUP, UNDECIDED_IS_KEYWORD, false,
     BIT(RENAMED) | BIT(DESCRIBED)},
    {LINE_DECLARATION, DECLARED_VIEW, DDL_TOKEN_START_VIEW, UNDECIDED_FOLLOWS_REPEATS, false, 0},
    {LINE_DECLARATION, DECLARED_DOMAIN, DDL_TOKEN_START_DOMAIN, UNDECIDED_IS_MODEL, false, 0},
    {LINE_DECLARATION, DECLARED_COMPOSITE, DDL_TOKEN_START_COMPOSITE, UNDECIDED_IS_MODEL, false, 0},
    {LINE_DECLARATION, DECLARED_SEQUENCE, DDL_TOKEN_START_SEQUENCE, UNDECIDED_IS_MODEL, false, 0},
    {LINE_INCLUDE, DECLARED_MODEL, DDL_TOKEN_START_INCLUDE, UNDECIDED_IS_MODEL, false, 0},
    {LINE_SCHEMAS, DECLARED_MODEL, DDL_TOKEN_START_SCHEMA, UNDECIDED_IS_MODEL, true,
     BIT(DESCRIBED)},
};

/* How the items of one section read under the keyword, and under a model. */
typedef struct {
    size_t keyword_misfits;
    size_t model_misfits;
    size_t for_model;   /* members, and whatever else fits only a model */
    size_t for_keyword; /* items that fit only the keyword */
    bool opens_with_member;
    Span field; /* the first item that reads as a field */
} Tally;

typedef struct {
    const HeadingKeyword *keyword; /* NULL if the heading has none */
    DdlLine as_keyword;
    DdlLine as_model;
    bool is_model;
    bool is_undecided;
} Readings;

static const HeadingKeyword *find_keyword(const DdlLine *heading) {
    for (size_t index = 0; index < COUNT_OF(keywords); index++) {
        if (keywords[index].kind == heading->kind &&
            keywords[index].declared == heading->declared) {
            return &keywords[index];
        }
    }
    return NULL;
}

typedef const DdlLine *LineReader(Parser *parser, Span text, int start);

static bool fits_keyword(Parser *parser, LineReader *read, const HeadingKeyword *keyword,
                         Span item) {
    const DdlLine *line = read(parser, item, keyword->item_start);
    if (line == NULL || line->kind != LINE_ENTRY) {
        return line != NULL;
    }
    VECTOR_EACH(option, line->options) {
        if ((keyword->entry_options & OPTION_BIT(option->kind)) == 0) {
            return false;
        }
    }
    return true;
}

/* The short form of `has many` does not count: `many to one` is a likely value of an enum. */
static bool is_member(const DdlLine *line) {
    return line != NULL && line->kind == LINE_MEMBER &&
           (line->target.key == NULL || line->link != LINK_HAS_MANY ||
            line->target.span.start - line->span.start > sizeof "many");
}

static Tally tally_items(Parser *parser, LineReader *read, const HeadingKeyword *keyword,
                         const OutlineSection *section) {
    Tally tally = {0};
    VECTOR_EACH(item, section->items) {
        bool is_keyword_item = fits_keyword(parser, read, keyword, *item);
        const DdlLine *line = read(parser, *item, DDL_TOKEN_START_MODEL);
        tally.keyword_misfits += !is_keyword_item;
        tally.model_misfits += line == NULL;
        tally.for_model += is_member(line) || (line != NULL && !is_keyword_item);
        tally.for_keyword += line == NULL && is_keyword_item;
        tally.opens_with_member |= item == section->items.items && is_member(line);
        if (is_member(line) && line->target.key == NULL && tally.field.source == NULL) {
            tally.field = *item;
        }
    }
    return tally;
}

/* If neither reading fits, the one that explains more items wins, so that the error points at the
 * misspelt line and not at all the others. */
static bool is_model(const HeadingKeyword *keyword, const Tally *tally) {
    if (tally->keyword_misfits == 0) {
        return tally->model_misfits == 0 &&
               (tally->for_model > 0 || keyword->undecided == UNDECIDED_IS_MODEL);
    }
    return tally->for_model > tally->for_keyword ||
           (keyword->takes_any_words && tally->for_model > 0 &&
            tally->for_model == tally->for_keyword);
}

/* Newer phrases count only in a section that the first release would have refused. An enum whose
 * values are `unlogged` and `has timestamps` stays an enum. */
static Tally tally_section(Parser *parser, const HeadingKeyword *keyword,
                           const OutlineSection *section) {
    if (keyword->undecided != UNDECIDED_IS_MODEL) {
        Tally first = tally_items(parser, ddl_try_first_edition, keyword, section);
        if (first.keyword_misfits == 0 || first.model_misfits == 0) {
            return first;
        }
    }
    return tally_items(parser, ddl_try_line, keyword, section);
}

static Readings weigh_section(Parser *parser, const OutlineSection *section, const DdlLine *line,
                              DdlHeading *heading) {
    heading->is_valid = true;
    Readings readings = {find_keyword(line), *line, *line, .is_model = true};
    if (readings.keyword == NULL) {
        return readings;
    }
    if (readings.keyword->undecided == UNDECIDED_IS_MODEL) {
        /* `Type has:` is the model Type, and `Type "x":` can be no model at all. */
        line = ddl_try_first_edition(parser, section->heading, DDL_TOKEN_START_HEADING);
        if (line == NULL) {
            readings.is_model = false;
            return readings;
        }
        readings.as_model = *line;
    } else {
        readings.as_model = (DdlLine){LINE_DECLARATION, DECLARED_MODEL, .span = line->span,
                                      .name = parser_name(parser, section->heading)};
    }
    Tally tally = tally_section(parser, readings.keyword, section);
    readings.is_model = is_model(readings.keyword, &tally);
    readings.is_undecided = tally.keyword_misfits + tally.model_misfits + tally.for_model == 0;
    if (tally.keyword_misfits == 0) {
        heading->stray_field = tally.field;
        heading->has_other_reading = tally.for_model > 0 && readings.is_model &&
                                     !tally.opens_with_member &&
                                     readings.keyword->undecided != UNDECIDED_IS_MODEL;
        heading->other = readings.as_keyword;
        heading->other_item_start = readings.keyword->item_start;
    }
    return readings;
}

/* The keyword and the form of a name under which sections find each other. */
static const char *repeat_key(Arena *arena, const Readings *readings, char form, Name name) {
    return arena_format(arena, "%td %c %s", readings->keyword - keywords, form,
                        name.key != NULL ? name.key : "");
}

static NameForms forms_of(Arena *arena, const Readings *readings) {
    Name name = readings->as_keyword.name;
    return name.key != NULL ? name_forms(arena, name) : (NameForms){name, name};
}

static void record_repeat(Map *decided, const Readings *readings) {
    NameForms forms = forms_of(decided->arena, readings);
    map_add(decided, repeat_key(decided->arena, readings, 's', forms.singular));
    map_add(decided, repeat_key(decided->arena, readings, 'p', forms.plural));
}

static bool is_repeated(const Map *decided, const Readings *own) {
    NameForms forms = forms_of(decided->arena, own);
    return map_get(decided, repeat_key(decided->arena, own, 's', forms.singular)) != NULL ||
           map_get(decided, repeat_key(decided->arena, own, 'p', forms.singular)) != NULL ||
           map_get(decided, repeat_key(decided->arena, own, 's', forms.plural)) != NULL;
}

/* Sections may repeat. A second `View Count[s]:` that holds only `index on (total)` belongs to the
 * model that the first one declares, and a second `Domain Email:` to the domain. */
static bool is_keyword(const Readings *own, const Map *models, const Map *others) {
    if (own->keyword == NULL || !own->is_undecided) {
        return !own->is_model;
    }
    switch (own->keyword->undecided) {
    case UNDECIDED_IS_KEYWORD:
        return true;
    case UNDECIDED_IS_MODEL:
        return is_repeated(others, own);
    default:
        return is_repeated(others, own) || !is_repeated(models, own);
    }
}

DdlHeading *ddl_read_headings(Parser *parser, const Outline *outline) {
    Arena *arena = parser_arena(parser);
    Arena *scratch = arena_child(arena);
    size_t count = outline->sections.count;
    DdlHeading *headings = ARENA_ARRAY(arena, DdlHeading, count);
    Readings *all = ARENA_ARRAY(scratch, Readings, count);
    Map models = {.arena = scratch};
    Map others = {.arena = scratch};
    for (size_t index = 0; index < count; index++) {
        const OutlineSection *section = &outline->sections.items[index];
        const DdlLine *line = parser_read(parser, section->heading, DDL_TOKEN_START_HEADING);
        all[index] = line != NULL ? weigh_section(parser, section, line, &headings[index])
                                  : (Readings){.is_model = true};
        if (all[index].keyword != NULL && !all[index].is_undecided) {
            record_repeat(all[index].is_model ? &models : &others, &all[index]);
        }
    }
    for (size_t index = 0; index < count; index++) {
        const Readings *own = &all[index];
        bool takes_keyword = own->keyword != NULL && is_keyword(own, &models, &others);
        headings[index].line = takes_keyword ? own->as_keyword : own->as_model;
        headings[index].item_start =
            takes_keyword ? own->keyword->item_start : DDL_TOKEN_START_MODEL;
    }
    arena_free(scratch);
    return headings;
}

bool ddl_is_include(Parser *parser, const OutlineSection *section) {
    if (section->heading.end - section->heading.start != strlen("include")) {
        return false;
    }
    const DdlLine *line = parser_try(parser, section->heading, DDL_TOKEN_START_HEADING);
    return line != NULL && line->kind == LINE_INCLUDE &&
           !weigh_section(parser, section, line, &(DdlHeading){0}).is_model;
}
