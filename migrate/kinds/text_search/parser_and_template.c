/* A parser and a template are each only a list of functions. Neither has an owner. */
#include "migrate/kinds/text_search/text_search.h"
#include "migrate/statements/upkeep.h"

static Object *read_as(Statement *statement, const Kind *kind) {
    if (!statement_take(statement, kind->noun)) {
        return NULL;
    }
    Object *object = object_new(statement->arena, kind);
    object->name = statement_qualified(statement);
    properties_read(statement, object);
    return object;
}

static Object *read_parser(Statement *statement) {
    return read_as(statement, &search_parser_kind);
}

static Object *read_template(Statement *statement) {
    return read_as(statement, &search_template_kind);
}

static void list_uses(Graph *graph, const Object *object) {
    properties_use(graph, object, NULL);
}

#define ROW(Type, member) PROPERTY(Type, member, routine), .effect = FIELD_REMAKES

static const Field parser_fields[] = {
    {ROW(SearchParser, start), .list_uses = list_uses, .need = MEMBER_REQUIRED},
    {ROW(SearchParser, gettoken), .need = MEMBER_REQUIRED},
    {ROW(SearchParser, end), .need = MEMBER_REQUIRED},
    {ROW(SearchParser, lextypes), .need = MEMBER_REQUIRED},
    {ROW(SearchParser, headline)},
    FIELD_NEWER_COMMENT,
};

static const Field template_fields[] = {
    {ROW(SearchTemplate, init), .list_uses = list_uses},
    {ROW(SearchTemplate, lexize), .need = MEMBER_REQUIRED},
    FIELD_NEWER_COMMENT,
};

static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    bool is_parser = pair->kind == &search_parser_kind;
    attachments_add_comment(writer, queries,
                            upkeep_named_row(writer, is_parser ? "pg_ts_parser" : "pg_ts_template",
                                             is_parser ? "prs" : "tmpl", pair->from->name),
                            pair);
}

static const StatementRules parser_statement = {
    "TEXT SEARCH PARSER",
    .read = read_parser,
    .define = properties_define,
    .create_at = PRIORITY_ADD_TYPE,
    .drop_at = PRIORITY_DROP_FUNCTION,
    .drop_late_at = PRIORITY_DROP_ROUTINE,
    .can_be_renamed = true,
};

static const StatementRules template_statement = {
    "TEXT SEARCH TEMPLATE",
    .read = read_template,
    .define = properties_define,
    .create_at = PRIORITY_ADD_TYPE,
    .drop_at = PRIORITY_DROP_FUNCTION,
    .drop_late_at = PRIORITY_DROP_ROUTINE,
    .can_be_renamed = true,
};

static const DiffRules parser_diff = {.pair = statement_pair,
                                      .remake_phrase = "remake text search parser"};
static const DiffRules template_diff = {.pair = statement_pair,
                                        .remake_phrase = "remake text search template"};

static const SqlRules postgres = {
    .plan = statement_plan, .address = statement_address, .remember = remember};

const Kind search_parser_kind = {
    KIND_OF(search_parser, SearchParser),
    .word = "searchParser",
    .version = 2,
    .noun = "text search parser",
    KIND_FIELDS(parser_fields),
    .can_be_ignored = true,
    .statement = &parser_statement,
    .diff = &parser_diff,
    .sql = {&postgres, &statement_sqlite},
};

const Kind search_template_kind = {
    KIND_OF(search_template, SearchTemplate),
    .word = "searchTemplate",
    .version = 2,
    .noun = "text search template",
    KIND_FIELDS(template_fields),
    .can_be_ignored = true,
    .statement = &template_statement,
    .diff = &template_diff,
    .sql = {&postgres, &statement_sqlite},
};
