/* Refuses, at its line, whatever SQLite has nothing for. */
#include "base/text.h"
#include "migrate/enforce/enforce.h"
#include "migrate/schema/model.h"
#include "migrate/sql/expression.h"
#include "migrate/sql/fragment_tokens.h"
#include "migrate/sqlite/sqlite.h"

#include <string.h>

static const char functions[] =
    " abs avg cast char coalesce count current_date current_time current_timestamp date datetime "
    "format glob group_concat hex ifnull iif instr "
    "json json_array json_array_length json_extract json_group_array json_group_object json_object "
    "json_type json_valid julianday length lower "
    "ltrim max min nullif printf quote random randomblob replace round rtrim sign strftime substr "
    "substring sum time total trim typeof unicode "
    "unixepoch upper zeroblob row_number rank dense_rank lag lead first_value last_value ceil "
    "ceiling floor exp ln log mod pi pow power sqrt like_escape ";
static const char types[] = " any blob bpchar char character clob datetime double json mediumint "
                            "nchar nvarchar string tinyint ";
static const char foreign_words[] = " ilike similar array interval lateral exclude include any "
                                    "some unknown symmetric collation isnt overlaps ";

static void refuse(Context *context, Span span, const char *what, const char *hint) {
    context_error(context, SQLITE001, span, "SQLite has no %s", what)->hint =
        arena_format(context->arena, "%s%sOr take \"sqlite\" out of \"targets\" in framework.json.",
                     hint, *hint != '\0' ? "\n" : "");
}

static bool is_among(Arena *arena, const char *words, const char *word) {
    return word != NULL && strstr(words, arena_format(arena, " %s ", word)) != NULL;
}

/* The first thing in a fragment that only PostgreSQL reads, or NULL. */
static const char *foreign_part(Arena *arena, FragmentKind kind, const char *sql) {
    FragmentFault fault = {0};
    FragmentTokens tokens = fragment_tokens(arena, sql, &fault);
    for (size_t index = 0; index < tokens.count; index++) {
        const FragmentToken *token = &tokens.items[index];
        const char *text = arena_copy_bytes(arena, sql + token->start, token->end - token->start);
        const char *word = *text != '"' ? token->name : NULL;
        const char *next = index + 1 < tokens.count ? token[1].name : NULL;
        bool is_prefixed =
            token->name == NULL &&
            (*text == '$' || (strchr("eEuUbB", *text) != NULL && strchr(text, '\'') != NULL));
        bool is_operator = token->name == NULL && *text != '\'' && strpbrk(text, ":~@#?^[") != NULL;
        if (is_prefixed || is_operator || text_equal(text, "&&") ||
            is_among(arena, foreign_words, word) ||
            (text_equal(word, "using") && kind != FRAGMENT_QUERY) ||
            (text_equal(word, "distinct") && text_equal(next, "on")) ||
            (text_equal(word, "nulls") && kind != FRAGMENT_QUERY) ||
            (text_equal(token->name, DEFAULT_NAMESPACE) &&
             fragment_token_kind(&tokens, index + 1) == '.')) {
            return text;
        }
    }
    const Fragment *fragment = fragment_read(arena, kind, sql);
    VECTOR_EACH(mention, fragment->mentions) {
        if (mention->kind == MENTION_FUNCTION && !is_among(arena, functions, mention->name.name) &&
            !text_equal(mention->name.name, "btrim")) {
            return arena_format(arena, "%s()", mention->name.name);
        }
    }
    return NULL;
}

static void check_sql(Context *context, FragmentKind kind, const char *sql, Span span) {
    const char *part = sql != NULL ? foreign_part(context->arena, kind, sql) : NULL;
    if (part != NULL) {
        refuse(context, span, arena_format(context->arena, "`%s`", part),
               "SQL in backticks goes to both databases, so write what both read.");
    }
}

static void check_column(Context *context, const Table *table, const Column *column) {
    Arena *arena = context->arena;
    const Constraint *key = table_primary_key(table);
    const char *raw = column->type.kind == TYPE_RAW ? text_lower(arena, column->type.sql) : NULL;
    const char *collation = sqlite_collation(arena, column);
    if (column->type.is_array) {
        refuse(context, column->span, "arrays", "Use json, or a model of its own.");
    } else if (raw != NULL &&
               !is_among(arena, types, arena_copy_bytes(arena, raw, strcspn(raw, " (")))) {
        refuse(context, column->span, arena_format(arena, "type %s", raw),
               "Use one of the DSL's own types.");
    }
    if (column_has_sequence(column) && (key == NULL || key->columns.count != 1 ||
                                        !text_equal(key->columns.items[0], column->name))) {
        refuse(context, column->span, "counter for a field that is not the table's key", "");
    }
    if (collation != NULL && !is_among(arena, " NOCASE RTRIM ", collation)) {
        refuse(context, column->span, arena_format(arena, "collation \"%s\"", column->collation),
               "It has C, NOCASE and RTRIM.");
    }
    check_sql(context, FRAGMENT_EXPRESSION,
              column->default_value.kind == VALUE_SQL ? column->default_value.text : NULL,
              column->span);
    check_sql(context, FRAGMENT_EXPRESSION,
              column->filled_with.kind == VALUE_SQL ? column->filled_with.text : NULL,
              column->span);
    check_sql(context, FRAGMENT_EXPRESSION, column->computed_by, column->span);
    check_sql(context, FRAGMENT_EXPRESSION, column->converted_by, column->span);
}

static void check_place(Context *context, QualifiedName name, Span span, Map *names) {
    if (!text_equal(name.space, DEFAULT_NAMESPACE)) {
        refuse(context, span, "database schemas", "Remove `stored in schema`.");
    } else if (text_starts_with(name.name, "sqlite_") ||
               !map_add(names, text_lower(context->arena, name.name))) {
        refuse(context, span, arena_format(context->arena, "room for the name \"%s\"", name.name),
               "It ignores the case of names, and keeps those that start with sqlite_.");
    }
}

static Table *adapt_table(Context *context, Table *table) {
    Arena *arena = context->arena;
    Map columns = {.arena = arena};
    if (table->columns.count == 0) {
        refuse(context, table->span, "tables without columns", "");
    }
    VECTOR_EACH(column, table->columns) {
        check_column(context, table, *column);
        if (!map_add(&columns, text_lower(arena, (*column)->name))) {
            refuse(context, (*column)->span, "names that differ only in case", "");
        }
    }
    VECTOR_EACH(index, table->indexes) {
        check_sql(context, FRAGMENT_EXPRESSION, (*index)->predicate, (*index)->span);
        check_sql(context, FRAGMENT_INDEX, (*index)->sql, (*index)->span);
    }
    for (size_t index = 0; index < table->constraints.count; index++) {
        const Constraint *constraint = table->constraints.items[index];
        const char *why = NULL;
        if (constraint->rule == NULL) {
            check_sql(context,
                      constraint->kind == CONSTRAINT_CHECK ? FRAGMENT_EXPRESSION
                                                           : FRAGMENT_CONSTRAINT,
                      constraint->sql, constraint->span);
            continue;
        }
        table = table_copy(arena, table);
        table->constraints.items[index]->sql =
            enforce_check_sql(arena, ENGINE_SQLITE, table, constraint->rule, &why);
        if (table->constraints.items[index]->sql == NULL) {
            refuse(context, constraint->span, "regular expressions",
                   "Remove `enforced in database`.");
        }
    }
    return table;
}

const Schema *sqlite_adapt(Context *context, const Schema *wanted) {
    size_t errors = context->error_count;
    Schema *schema = schema_copy(context->arena, wanted);
    Map names = {.arena = context->arena};
    Map places = {.arena = context->arena};
    if (schema->extensions.count > 0) {
        refuse(context, schema->extensions_span, "extensions that a migration can create", "");
    }
    VECTOR_EACH(table, schema->tables) {
        if ((*table)->kind != TABLE_AUDIT) {
            check_place(context, (*table)->name, (*table)->span, &names);
            *table = adapt_table(context, *table);
        }
    }
    VECTOR_EACH(view, schema->views) {
        check_place(context, (*view)->name, (*view)->span, &names);
        check_sql(context, FRAGMENT_QUERY, (*view)->query, (*view)->span);
        if ((*view)->is_materialized) {
            refuse(context, (*view)->span, "materialized views", "Make it a plain view.");
        }
    }
    VECTOR_EACH(guard, schema->guards) {
        Span span = (*guard)->span;
        if (map_add(&places, arena_format(context->arena, "%p %zu", (const void *)span.source,
                                          span.start))) {
            refuse(context, span, "roles, row-level security or caller to audit",
                   "Leave this rule to the application.");
        }
    }
    return context->error_count == errors ? schema : NULL;
}
