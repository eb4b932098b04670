#include "runtime/sqlite/catalog/traits.h"

#include "base/buffer.h"
#include "base/text.h"
#include "migrate/sql/quote.h"
#include "migrate/sql/sqlite_reading.h"

#define FORMAT(...) arena_format(parser->arena, __VA_ARGS__)

typedef struct {
    Arena *arena;
    SqlTokens rest;
    Traits traits;
    const PortableSource *table; /* may be NULL */
    const char *column;  /* that is being defined, in lower case; NULL in a table's constraint */
    const char *subject; /* the label of the last constraint, which further clauses belong to */
    const char *foreign_key; /* likewise; other constraints may come between it and DEFERRABLE */
    bool is_computed;
    bool is_key_descending;
} TraitParser;

static bool take(TraitParser *parser, const char *words) {
    return sqlite_take(&parser->rest, words);
}

static bool is_at(const TraitParser *parser, const char *const *words) {
    while (*words != NULL && !tokens_match(&parser->rest, *words)) {
        words++;
    }
    return *words != NULL;
}

static const char *take_name(TraitParser *parser) {
    return text_lower(parser->arena, sqlite_take_name(parser->arena, &parser->rest));
}

/* One token, or brackets with all that they hold. */
static const char *take_term(TraitParser *parser) {
    const SqlToken *first = parser->rest.items;
    const char *end = NULL;
    for (int depth = 0; parser->rest.count > 0 && (end == NULL || depth > 0); take(parser, "?")) {
        const SqlToken *token = parser->rest.items;
        depth += token_is(token, "(") - token_is(token, ")");
        end = token->text + token->length;
    }
    return end != NULL ? arena_copy_bytes(parser->arena, first->text, (size_t)(end - first->text))
                       : "";
}

static const char *key_of(TraitParser *parser, const char *sql) {
    const char *plain = NULL;
    SqlTokens tokens = sqlite_tokenize(parser->arena, sql, &plain);
    Buffer key = {.arena = parser->arena};
    VECTOR_EACH(token, tokens) {
        const char *text = sqlite_token_name(parser->arena, token);
        buffer_format(&key, *token->text == '\'' ? "'%s' " : "%s ",
                      *token->text == '\'' ? text : text_lower(parser->arena, text));
    }
    return buffer_text(&key);
}

static Trait *add_keyed(TraitParser *parser, const char *label, const char *key) {
    VECTOR_PUSH(parser->arena, parser->traits.list,
                (Trait){TRAIT_OTHER, label, key, NULL, parser->column});
    map_add(&parser->traits.keys, key);
    return &VECTOR_LAST(parser->traits.list);
}

static Trait *add(TraitParser *parser, const char *label) {
    parser->subject = label;
    return add_keyed(parser, label, key_of(parser, label));
}

/* introspect may have written the expression in other words. */
static void add_expression(TraitParser *parser, const char *words, const char *sql) {
    const char *portable =
        parser->table != NULL ? portable_expression(parser->arena, parser->table, sql) : sql;
    parser->subject = FORMAT("%s %s", words, sql);
    add_keyed(parser, parser->subject, key_of(parser, FORMAT("%s %s", words, portable)));
}

static Trait *add_clause(TraitParser *parser, const char *owner, const char *clause) {
    Trait *trait = add(parser, FORMAT("%s %s", owner, clause));
    trait->owner = key_of(parser, owner);
    return trait;
}

static const char *on_column(TraitParser *parser, const char *text) {
    return FORMAT("%s %s", quote_identifier(parser->arena, parser->column), text);
}

/* The bracketed list that comes next, or else the column that is being defined. */
static const char *take_columns(TraitParser *parser, bool is_key) {
    Strings parts = {0};
    const char *name = parser->column != NULL ? parser->column : "";
    if (!take(parser, "(")) {
        VECTOR_PUSH(parser->arena, parts, quote_identifier(parser->arena, name));
    } else {
        do {
            name = take_name(parser);
            VECTOR_PUSH(
                parser->arena, parts,
                FORMAT("%s%s", quote_identifier(parser->arena, name),
                       take(parser, "collate") ? FORMAT(" COLLATE %s", take_name(parser)) : ""));
            (void)(take(parser, "asc") || take(parser, "desc"));
            if (take(parser, "autoincrement")) {
                add(parser, FORMAT("%s AUTOINCREMENT", quote_identifier(parser->arena, name)));
            }
        } while (take(parser, ","));
        take(parser, ")");
    }
    if (is_key && parts.count == 1) {
        parser->traits.key = name;
    }
    return FORMAT("(%s)", strings_join(parser->arena, &parts, ", "));
}

static void add_key(TraitParser *parser, const char *words, bool is_primary) {
    const char *columns = take_columns(parser, is_primary);
    add(parser, FORMAT("%s %s", words, columns))->kind =
        strstr(columns, "\" COLLATE ") != NULL ? TRAIT_UNMODELLED : TRAIT_OTHER;
}

static void read_reference(TraitParser *parser) {
    if (parser->column != NULL || parser->foreign_key == NULL) {
        parser->foreign_key =
            add(parser, FORMAT("FOREIGN KEY %s", take_columns(parser, false)))->label;
    }
    const char *key = parser->foreign_key;
    const char *target =
        FORMAT("REFERENCES %s", quote_identifier(parser->arena, take_name(parser)));
    add_clause(parser, key, target)->kind = TRAIT_TARGET;
    if (tokens_match(&parser->rest, "(")) {
        add_clause(parser, key, FORMAT("%s %s", target, take_columns(parser, false)))->kind =
            TRAIT_TARGET;
    }
    while (take(parser, "match ?") || tokens_match(&parser->rest, "on")) {
        const char *event = take(parser, "on") ? take_name(parser) : NULL;
        if (event != NULL && !take(parser, "no action")) {
            const char *set = take(parser, "set") ? "set " : "";
            add_clause(
                parser, key,
                text_upper(parser->arena, FORMAT("on %s %s%s", event, set, take_name(parser))));
        }
    }
}

static bool read_column_clause(TraitParser *parser) {
    if (take(parser, "not null")) {
        add(parser, on_column(parser, "NOT NULL"));
    } else if (take(parser, "autoincrement")) {
        add(parser, on_column(parser, "AUTOINCREMENT"));
    } else if (take(parser, "as")) {
        parser->is_computed = true;
        add_expression(parser, on_column(parser, "AS"), take_term(parser));
    } else if (take(parser, "collate binary") || take(parser, "collate \"binary\"") ||
               take(parser, "default null") || take(parser, "default ( null )")) {
        return true;
    } else if (take(parser, "collate")) {
        add(parser, on_column(parser, FORMAT("COLLATE %s", take_name(parser))));
    } else if (take(parser, "default")) {
        /* One value has too many spellings to compare. */
        add(parser, on_column(parser, "DEFAULT"));
        take_term(parser);
    } else {
        return false;
    }
    return true;
}

static void read_clause(TraitParser *parser) {
    if (take(parser, "constraint ?") || take(parser, "not deferrable") ||
        take(parser, "on conflict abort") ||
        (parser->column != NULL && read_column_clause(parser))) {
        return;
    }
    if (take(parser, "primary key")) {
        parser->is_key_descending = take(parser, "desc");
        add_key(parser, "PRIMARY KEY", true);
    } else if (take(parser, "unique")) {
        add_key(parser, "UNIQUE", false);
    } else if (take(parser, "check")) {
        add_expression(parser, "CHECK", take_term(parser));
    } else if (take(parser, "foreign key")) {
        parser->foreign_key =
            add(parser, FORMAT("FOREIGN KEY %s", take_columns(parser, false)))->label;
    } else if (take(parser, "references")) {
        read_reference(parser);
    } else if (parser->foreign_key != NULL && take(parser, "deferrable initially deferred")) {
        add_clause(parser, parser->foreign_key, "DEFERRABLE INITIALLY DEFERRED");
    } else if (parser->subject != NULL && take(parser, "on conflict")) {
        add_clause(parser, parser->subject,
                   FORMAT("ON CONFLICT %s", text_upper(parser->arena, take_name(parser))))
            ->kind = TRAIT_UNMODELLED;
    } else {
        take_term(parser);
    }
}

/* By SQLite's rules, in their order. INTEGER stores what NUMERIC does. */
const char *traits_affinity(const char *type) {
    static const char *const rules[][2] = {{"int", "NUMERIC"}, {"char", "TEXT"}, {"clob", "TEXT"},
                                           {"text", "TEXT"},   {"blob", "BLOB"}, {"real", "REAL"},
                                           {"floa", "REAL"},   {"doub", "REAL"}};
    for (size_t index = 0; index < COUNT_OF(rules); index++) {
        if (strstr(type, rules[index][0]) != NULL) {
            return rules[index][1];
        }
    }
    return *type == '\0' ? "BLOB" : "NUMERIC";
}

static const char *const item_ends[] = {",", ")", "$", NULL};
static const char *const constraint_starts[] = {"constraint", "primary", "unique",
                                                "check",      "foreign", NULL};

static void read_column(TraitParser *parser) {
    static const char *const clause_starts[] = {"not",     "null",       "default",
                                                "collate", "references", "generated always",
                                                "as",      "deferrable", NULL};
    Strings words = {0};
    parser->column = take_name(parser);
    if (is_at(parser, item_ends)) {
        map_add(&parser->traits.bare, parser->column);
    }
    while (!is_at(parser, item_ends) && !is_at(parser, constraint_starts) &&
           !is_at(parser, clause_starts)) {
        VECTOR_PUSH(parser->arena, words,
                    tokens_match(&parser->rest, "(") ? take_term(parser) : take_name(parser));
    }
    const char *type = strings_join(parser->arena, &words, " ");
    const char *affinity = traits_affinity(type);
    map_put(&parser->traits.types, parser->column, type);
    add_keyed(parser,
              on_column(parser,
                        FORMAT("%s (its %s affinity)", text_upper(parser->arena, type), affinity)),
              on_column(parser, affinity))
        ->kind = TRAIT_COLUMN;
}

Traits traits_read(Arena *arena, const char *sql, const PortableSource *table) {
    const char *plain = NULL;
    TraitParser parser = {
        arena, sqlite_tokenize(arena, sql, &plain), .table = table,
        .traits = {.keys = {.arena = arena}, .types = {.arena = arena}, .bare = {.arena = arena}}};
    while (!take(&parser, "(") && take(&parser, "?")) {
    }
    do {
        parser.column = parser.subject = NULL;
        parser.is_computed = false;
        if (!is_at(&parser, item_ends) && !is_at(&parser, constraint_starts)) {
            read_column(&parser);
        }
        while (!is_at(&parser, item_ends)) {
            read_clause(&parser);
        }
        if (parser.column != NULL && !parser.is_computed) {
            add(&parser, on_column(&parser, "(its own values)"));
        }
    } while (take(&parser, ","));
    Traits *traits = &parser.traits;
    traits->is_key_rowid = traits->key != NULL && !parser.is_key_descending &&
                           text_equal(map_get(&traits->types, traits->key), "integer");
    return *traits;
}
