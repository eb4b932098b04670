#include "lang/ddl/actions.h"

#include "base/text.h"

#include <strings.h>

enum {
    LONGEST_TEXT = 10485760,
    MOST_DIGITS = 1000
};

static DdlReading *reading_of(const Parser *parser) {
    return ((const DdlScope *)parser_data(parser))->reading;
}

void ddl_start_reading(Parser *parser) {
    reading_of(parser)->newer = NO_SPAN;
}

bool ddl_takes_newer(Parser *parser, Span phrase) {
    DdlReading *reading = reading_of(parser);
    if (reading->newer.source == NULL) {
        reading->newer = phrase;
    }
    return !reading->is_first_edition;
}

DdlLine *ddl_line(Parser *parser, const DdlLine *line) {
    DdlReading *reading = reading_of(parser);
    reading->line = *line;
    return &reading->line;
}

DdlLine *ddl_property(Parser *parser, Option option, Span span) {
    Options options = ddl_option(parser, (Options){0}, option, span, span);
    return ddl_line(parser, &(DdlLine){LINE_PROPERTY, .options = options});
}

Options ddl_option(Parser *parser, Options options, Option option, Span lead, Span span) {
    option.span = span;
    option.lead = lead.start;
    VECTOR_PUSH(parser_arena(parser), options, option);
    return options;
}

Options ddl_join(Parser *parser, Options first, Options second) {
    if (first.count == 0) {
        return second;
    }
    VECTOR_EACH(option, second) {
        VECTOR_PUSH(parser_arena(parser), first, *option);
    }
    return first;
}

static int read_size(Parser *parser, Span span, long least, long most) {
    long size = 0;
    return text_to_count(parser_text(parser, span), &size) && size >= least && size <= most
               ? (int)size
               : -1;
}

DdlType ddl_sized(Parser *parser, DdlTypeKind kind, Span size, Span scale) {
    DdlType type = {kind, .size = read_size(parser, size, 1,
                                            kind == DDL_TYPE_TEXT ? LONGEST_TEXT : MOST_DIGITS)};
    type.scale = scale.source != NULL ? read_size(parser, scale, 0, type.size) : 0;
    return type;
}

DdlValue ddl_word_value(DdlValueKind kind, Name words) {
    return (DdlValue){kind, words.key, words.span, .name = words};
}

DdlColumn ddl_period(Parser *parser, Name name, Span whole) {
    return (DdlColumn){.name = name,
                       .is_period = true,
                       .whole = name.is_exact ? (Name){0} : parser_name(parser, whole)};
}

bool ddl_starts_with_of(Name name) {
    return !name.is_exact && strncasecmp(name.text, "of ", strlen("of ")) == 0;
}

static bool is_type(DeclaredKind kind) {
    return kind == DECLARED_ENUM || kind == DECLARED_LOOKUP || kind == DECLARED_DOMAIN ||
           kind == DECLARED_COMPOSITE;
}

static void complain_of_model(Context *context, const void *data, Name name) {
    names_require_model(context, &((const DdlScope *)data)->file->names, name);
}

bool ddl_knows_model(Parser *parser, Name name) {
    const DdlScope *scope = parser_data(parser);
    if (scope->is_declaring || names_find_model(&scope->file->names, name) != NULL) {
        return true;
    }
    parser_reject(parser, name, complain_of_model);
    return false;
}

static void complain_of_type(Context *context, const void *data, Name name) {
    static const char *const built_in[] = {
        "text",  "long text", "number",  "small number", "big number",      "decimal",
        "float", "real",      "boolean", "timestamp",    "local timestamp", "date",
        "time",  "duration",  "json",    "uuid",         "binary"};
    static const char *const foreign[][2] = {{"string", "text"},       {"varchar", "text"},
                                             {"int", "number"},        {"integer", "number"},
                                             {"bool", "boolean"},      {"datetime", "timestamp"},
                                             {"bigint", "big number"}, {"double", "float"}};
    const Names *names = &((const DdlScope *)data)->file->names;
    const NamedModel *declared = names_find_declared(names, name);
    if (declared != NULL) {
        context_error(context, PARSE015, name.span, "`%s` is %s, not a type", name.text,
                      declared_noun(declared->kind))
            ->hint = arena_format(context->arena,
                                  declared->kind == DECLARED_SEQUENCE
                                      ? "Write: big number, default next of %s."
                                      : "Write: belongs to %s.",
                                  name.text);
        return;
    }
    Strings known = {0};
    for (size_t index = 0; index < COUNT_OF(built_in); index++) {
        VECTOR_PUSH(context->arena, known, built_in[index]);
    }
    for (size_t index = 0; index < names->models.count && names_may_suggest(context); index++) {
        const NamedModel *model = names->models.items[index];
        if (is_type(model->kind)) {
            VECTOR_PUSH(context->arena, known, model->name);
        }
    }
    const char *word = name.text;
    for (size_t index = 0; index < COUNT_OF(foreign); index++) {
        word = text_equal(name.key, foreign[index][0]) ? foreign[index][1] : word;
    }
    Diagnostic *error =
        context_error(context, PARSE012, name.span, "there is no type `%s`", name.text);
    context_suggest(context, error, word, &known,
                    "Use a built-in type, declare an enum, or put a PostgreSQL type in backticks.");
    if (word != name.text) {
        error->hint = arena_format(context->arena, "Did you mean `%s`?", word);
    }
}

bool ddl_named_type(Parser *parser, Name name, DdlType *type) {
    const DdlScope *scope = parser_data(parser);
    const DdlDeclaration *declared = scope->is_declaring ? NULL : ddl_find(scope->file, name);
    *type = (DdlType){DDL_TYPE_DECLARED, .declared = declared};
    if (scope->is_declaring || (declared != NULL && is_type(declared->kind))) {
        return true;
    }
    parser_reject(parser, name, complain_of_type);
    return false;
}
