/* What the tokens alone say of SQL that is newer than the parser, or of a PL/pgSQL body.
 *
 * A name's part follows from the token before it. Newer keywords look like names to an older
 * scanner, so a name counts as a column only where an operand can start. */
#include "migrate/sql/fragment_tree.h"

#include "base/text.h"

static const char before_operand[] =
    "and assert between both by case distinct else elseif elsif escape for from having if ilike in "
    "leading like limit not of offset on or passing perform placing return returning select set "
    "then "
    "trailing using value when where while zone";
/* These are followed by a bracket, and call nothing that has a name in the catalog. */
static const char no_functions[] =
    "between by coalesce columns conflict cube exclude exists filter greatest grouping if elsif "
    "include key least materialized nullif operator over return rollup row set sets values while";
static const char after_from_list[] =
    "except fetch for group having intersect into limit loop offset order returning select set "
    "union where window";

/* What is known inside one pair of brackets. */
typedef struct {
    bool is_query;
    bool is_in_from_list;
    bool is_call;
} Level;

typedef struct {
    FragmentReader *reader;
    const FragmentTokens *tokens;
    VECTOR(Level) levels;
    Map with_queries;
} Guesser;

static bool is_word(const Guesser *guesser, size_t index, const char *words) {
    return fragment_token_is(guesser->tokens, index, words);
}

static int kind_at(const Guesser *guesser, size_t index) {
    return fragment_token_kind(guesser->tokens, index);
}

static bool is_name(const Guesser *guesser, size_t index) {
    const FragmentTokens *tokens = guesser->tokens;
    return index < tokens->count && tokens->items[index].name != NULL &&
           !tokens->items[index].is_reserved;
}

/* name [(columns)] AS [NOT] [MATERIALIZED] (, after WITH, RECURSIVE or a comma. */
static bool is_with_query(const Guesser *guesser, size_t name) {
    if (!is_name(guesser, name) ||
        (!is_word(guesser, name - 1, "with recursive") && kind_at(guesser, name - 1) != ','))
        return false;
    size_t at = name + 1;
    if (kind_at(guesser, at) == '(')
        at = fragment_token_closer(guesser->tokens, at) + 1;
    if (!is_word(guesser, at++, "as"))
        return false;
    while (is_word(guesser, at, "not materialized"))
        at++;
    return kind_at(guesser, at) == '(';
}

static bool starts_from_list(const Guesser *guesser, size_t index) {
    return VECTOR_LAST(guesser->levels).is_query && is_word(guesser, index, "from") &&
           !(is_word(guesser, index - 1, "distinct") && is_word(guesser, index - 2, "is not"));
}

static bool starts_relation(const Guesser *guesser, size_t first) {
    size_t before = first - 1 - is_word(guesser, first - 1, "only");
    const Level *level = &VECTOR_LAST(guesser->levels);
    if (is_word(guesser, before, "into"))
        return is_word(guesser, before - 1, "insert merge");
    if (is_word(guesser, before, "update"))
        return !is_word(guesser, before - 1, "do for key on or before after") &&
               !is_word(guesser, first, "set");
    /* The table of a trigger, a policy or a grant. */
    if (is_word(guesser, before, "on"))
        return guesser->levels.count == 1 && !level->is_query &&
               is_word(guesser, 0, "create grant revoke");
    return is_word(guesser, before, "join references table truncate") ||
           starts_from_list(guesser, before) ||
           (level->is_in_from_list &&
            (kind_at(guesser, before) == ',' || is_word(guesser, before, "using") ||
             (kind_at(guesser, before) == '(')));
}

static bool starts_type(const Guesser *guesser, size_t first) {
    const Level *level = &VECTOR_LAST(guesser->levels);
    size_t opener = first;
    if (level->is_call && is_word(guesser, first - 1, "as"))
        while (opener > 0 &&
               guesser->tokens->items[opener].depth >= guesser->tokens->items[first].depth)
            opener--;
    return kind_at(guesser, first - 1) == TOKEN_CAST ||
           is_word(guesser, first - 1, "returns setof") ||
           (level->is_call && is_word(guesser, first - 1, "returning")) ||
           (opener < first && is_word(guesser, opener - 1, "cast"));
}

static bool starts_operand(const Guesser *guesser, size_t first) {
    if (first == 0)
        return guesser->reader->kind == FRAGMENT_EXPRESSION;
    int kind = kind_at(guesser, first - 1);
    if (guesser->tokens->items[first - 1].name == NULL)
        return kind != ')' && kind != ']' && kind != '.' && kind != ';' && kind != TOKEN_INTEGER &&
               kind != TOKEN_DECIMAL && kind != TOKEN_STRING && kind != TOKEN_PARAMETER;
    return is_word(guesser, first - 1, before_operand) && !is_word(guesser, first, "between") &&
           !(is_word(guesser, first - 1, "not") &&
             (is_word(guesser, first - 2, "is") || is_word(guesser, first, "enforced valid"))) &&
           !(is_word(guesser, first - 1, "on") &&
             is_word(guesser, first, "conflict delete empty error update"));
}

static int count_arguments(const Guesser *guesser, size_t opener) {
    size_t closer = fragment_token_closer(guesser->tokens, opener);
    int count = closer > opener + 1 && kind_at(guesser, opener + 1) != '*';
    for (size_t i = opener + 1; i < closer; i++)
        count += kind_at(guesser, i) == ',' &&
                 guesser->tokens->items[i].depth == guesser->tokens->items[opener].depth + 1;
    return count;
}

static void guess_relation(Guesser *guesser, size_t first, size_t last) {
    FragmentReader *reader = guesser->reader;
    QualifiedName name = fragment_name_of(reader, first, last);
    size_t alias = last + 1 + is_word(guesser, last + 1, "as");
    bool has_alias =
        is_name(guesser, alias) &&
        (alias > last + 1 || !is_word(guesser, alias, "before after instead loop set values"));
    const char *qualifier =
        has_alias ? arena_copy(reader->arena, guesser->tokens->items[alias].name) : NULL;
    if (first < last || map_get(&guesser->with_queries, name.name) == NULL)
        fragment_mention_tokens(reader, first, last,
                                (Mention){MENTION_RELATION, name, .qualifier = qualifier});
    else if (qualifier != NULL)
        VECTOR_PUSH(reader->arena, reader->fragment->aliases, qualifier);
}

static void guess_column(Guesser *guesser, size_t first, size_t last) {
    FragmentReader *reader = guesser->reader;
    QualifiedName name = fragment_name_of(reader, first, last);
    fragment_mention_tokens(reader, last, last,
                            (Mention){MENTION_COLUMN, .name.name = name.name,
                                      .qualifier = first < last ? name.space : NULL})
        ->qualifier_start = guesser->tokens->items[first].start;
}

/* The plain names in the lists of a key or an index are found in the same way as after parsing. */
static bool is_listed_column(const Guesser *guesser, size_t first) {
    FragmentKind kind = guesser->reader->kind;
    if (kind != FRAGMENT_INDEX && (kind != FRAGMENT_CONSTRAINT || is_word(guesser, 0, "check")))
        return false;
    for (size_t i = 0; i < first; i++)
        if (guesser->tokens->items[i].depth == 0 && is_word(guesser, i, "where"))
            return false;
    return guesser->tokens->items[first].depth <= 1;
}

static void guess_name(Guesser *guesser, size_t first, size_t last) {
    FragmentReader *reader = guesser->reader;
    QualifiedName name = fragment_name_of(reader, first, last);
    bool has_bracket = kind_at(guesser, last + 1) == '(';
    bool is_percent = kind_at(guesser, last + 1) == '%';
    bool is_own_name = is_word(guesser, first - 1, "function procedure aggregate") &&
                       is_word(guesser, first - 2, "create replace");
    if (is_own_name || is_word(guesser, first - 1, "collate") || is_with_query(guesser, first) ||
        kind_at(guesser, last + 1) == '.')
        return;
    if (is_percent && is_word(guesser, last + 2, "rowtype")) {
        fragment_mention_tokens(reader, first, last, (Mention){MENTION_RELATION, .name = name});
    } else if (is_percent && is_word(guesser, last + 2, "type") && first < last) {
        QualifiedName table = fragment_name_of(reader, first, last - 2);
        fragment_mention_tokens(reader, first, last - 2,
                                (Mention){MENTION_RELATION, .name = table});
        fragment_mention_tokens(reader, last, last,
                                (Mention){MENTION_COLUMN, .name.name = name.name, .table = table});
    } else if (starts_type(guesser, first)) {
        fragment_mention_tokens(reader, first, last, (Mention){MENTION_TYPE, .name = name});
    } else if (starts_relation(guesser, first) &&
               (!has_bracket || is_word(guesser, first - 1, "into references table"))) {
        guess_relation(guesser, first, last);
    } else if (has_bracket) {
        if ((first < last || !is_word(guesser, first, no_functions)) &&
            (first > 0 || reader->kind != FRAGMENT_CONSTRAINT) &&
            !(guesser->tokens->items[first].depth == 0 && is_listed_column(guesser, first)))
            fragment_mention_tokens(
                reader, first, last,
                (Mention){MENTION_FUNCTION, name,
                          .argument_count = count_arguments(guesser, last + 1)});
    } else if ((first < last || starts_operand(guesser, first)) &&
               !is_listed_column(guesser, first) && kind_at(guesser, last + 1) != TOKEN_STRING &&
               kind_at(guesser, last + 1) != TOKEN_ARROW &&
               !(kind_at(guesser, first - 1) == '%' && is_word(guesser, first, "type rowtype"))) {
        guess_column(guesser, first, last);
    }
}

/* Only the plain form, 'it''s'. */
static void guess_literal(Guesser *guesser, size_t index) {
    FragmentReader *reader = guesser->reader;
    const FragmentToken *token = &guesser->tokens->items[index];
    if (reader->text[token->start] != '\'')
        return;
    char *value =
        arena_copy_bytes(reader->arena, reader->text + token->start, token->end - token->start);
    char *end = value;
    for (size_t at = token->start + 1; at + 1 < token->end; at += reader->text[at] == '\'' ? 2 : 1)
        *end++ = reader->text[at];
    *end = '\0';
    Mention mention = {MENTION_LITERAL, .name.name = value};
    if (kind_at(guesser, index + 1) == TOKEN_CAST && is_name(guesser, index + 2)) {
        size_t last = fragment_name_end(guesser->tokens, index + 2);
        if (kind_at(guesser, last + 1) != '[')
            mention.cast = fragment_name_of(reader, index + 2, last);
    } else if ((kind_at(guesser, index - 1) == '=' ||
                kind_at(guesser, index - 1) == TOKEN_NOT_EQUALS) &&
               is_name(guesser, index - 2)) {
        mention.column = arena_copy(reader->arena, token[-2].name);
    }
    fragment_mention_tokens(reader, index, index, mention);
}

static void follow_brackets(Guesser *guesser, Arena *scratch, size_t index) {
    Fragment *fragment = guesser->reader->fragment;
    Level *level = &VECTOR_LAST(guesser->levels);
    int kind = kind_at(guesser, index);
    if (kind == '(' || kind == '[') {
        /* Brackets may stand around the joins of a FROM list. */
        bool holds_joins = level->is_in_from_list && (is_word(guesser, index - 1, "from join") ||
                                                      kind_at(guesser, index - 1) == ',' ||
                                                      kind_at(guesser, index - 1) == '(');
        VECTOR_PUSH(
            scratch, guesser->levels,
            (Level){.is_in_from_list = holds_joins,
                    .is_call = is_name(guesser, index - 1) || is_word(guesser, index - 1, "cast")});
    } else if ((kind == ')' || kind == ']') && guesser->levels.count > 1) {
        guesser->levels.count--;
    } else if (kind == ';') {
        *level = (Level){0};
    } else if (kind == '*') {
        fragment->has_star |= kind_at(guesser, index - 1) == '.' ||
                              kind_at(guesser, index - 1) == ',' ||
                              is_word(guesser, index - 1, "select distinct");
    } else if (starts_from_list(guesser, index)) {
        level->is_in_from_list = true;
    } else if (is_word(guesser, index, after_from_list)) {
        level->is_in_from_list = false;
    }
    bool is_command = is_word(guesser, index, "select delete update perform") &&
                      !is_word(guesser, index - 1, "after before for grant on or revoke");
    if (is_command) {
        *level = (Level){.is_query = true};
        fragment->has_subquery |=
            is_word(guesser, index, "select") &&
            (guesser->levels.count > 1 || guesser->reader->kind == FRAGMENT_EXPRESSION);
    }
}

void fragment_guess_mentions(FragmentReader *reader) {
    Arena *scratch = arena_child(reader->arena);
    const FragmentTokens *tokens = &reader->tokens;
    Guesser guesser = {reader, tokens, .with_queries = {.arena = scratch}};
    VECTOR_PUSH(scratch, guesser.levels, (Level){0});
    for (size_t i = 0; i < tokens->count; i++)
        if (is_with_query(&guesser, i) && map_add(&guesser.with_queries, tokens->items[i].name))
            VECTOR_PUSH(reader->arena, reader->fragment->aliases,
                        arena_copy(reader->arena, tokens->items[i].name));
    for (size_t i = 0; i < tokens->count; i++) {
        if (tokens->items[i].kind == TOKEN_STRING) {
            guess_literal(&guesser, i);
        } else if (is_name(&guesser, i) && !is_word(&guesser, i, "values")) {
            size_t last = fragment_name_end(tokens, i);
            guess_name(&guesser, i, last);
            if (last > i) {
                i = last;
                continue;
            }
        }
        follow_brackets(&guesser, scratch, i);
    }
    reader->fragment->has_opaque_source = true;
    arena_free(scratch);
}

static ConstraintKind guess_form(const FragmentTokens *tokens) {
    static const char *const words[] = {[CONSTRAINT_PRIMARY_KEY] = "primary",
                                        [CONSTRAINT_UNIQUE] = "unique",
                                        [CONSTRAINT_FOREIGN_KEY] = "foreign",
                                        [CONSTRAINT_CHECK] = "check"};
    for (size_t form = 0; form < COUNT_OF(words); form++)
        if (fragment_token_is(tokens, 0, words[form]))
            return (ConstraintKind)form;
    return CONSTRAINT_RAW;
}

static ReferenceAction guess_action(const FragmentTokens *tokens, const char *event) {
    static const char *const words[] = {[ACTION_RESTRICT] = "restrict",
                                        [ACTION_CASCADE] = "cascade",
                                        [ACTION_SET_NULL] = "null",
                                        [ACTION_SET_DEFAULT] = "default"};
    for (size_t i = 0; i < tokens->count; i++) {
        if (!fragment_token_is(tokens, i, "on") || !fragment_token_is(tokens, i + 1, event))
            continue;
        size_t word = i + 2 + fragment_token_is(tokens, i + 2, "set");
        for (size_t action = ACTION_RESTRICT; action < COUNT_OF(words); action++)
            if (fragment_token_is(tokens, word, words[action]))
                return (ReferenceAction)action;
    }
    return ACTION_NO_ACTION;
}

static void guess_keys(FragmentReader *reader, WrittenConstraint *constraint) {
    const FragmentTokens *tokens = &reader->tokens;
    size_t opener = 0;
    while (opener < tokens->count && tokens->items[opener].kind != '(')
        opener++;
    size_t closer = opener < tokens->count ? fragment_token_closer(tokens, opener) : opener;
    VECTOR_EACH(mention, reader->fragment->mentions) {
        if (mention->kind == MENTION_COLUMN && fragment_token_at(tokens, mention->start) < closer)
            VECTOR_PUSH(reader->arena, constraint->key_columns, mention->name.name);
        else if (mention->kind == MENTION_TARGET_COLUMN)
            VECTOR_PUSH(reader->arena, constraint->target_columns, mention->name.name);
        else if (mention->kind == MENTION_RELATION)
            constraint->target = mention->name;
    }
    constraint->on_delete = guess_action(tokens, "delete");
    constraint->on_update = guess_action(tokens, "update");
}

static void guess_constraint(FragmentReader *reader, WrittenConstraint *constraint) {
    const FragmentTokens *tokens = &reader->tokens;
    size_t count = tokens->count;
    constraint->form = guess_form(tokens);
    constraint->is_not_valid = fragment_token_is(tokens, count - 2, "not") &&
                               fragment_token_is(tokens, count - 1, "valid");
    count -= constraint->is_not_valid ? 2 : 0;
    constraint->is_plain = constraint->form == CONSTRAINT_CHECK &&
                           fragment_token_kind(tokens, 1) == '(' &&
                           fragment_token_closer(tokens, 1) == count - 1;
    constraint->sql = constraint->is_plain
                          ? fragment_tokens_text(reader->arena, reader->text, tokens, 2, count - 1)
                          : fragment_tokens_text(reader->arena, reader->text, tokens, 0, count);
    if (constraint->form < CONSTRAINT_CHECK)
        guess_keys(reader, constraint);
    if (constraint->form == CONSTRAINT_FOREIGN_KEY && constraint->target.name == NULL)
        constraint->form = CONSTRAINT_RAW;
}

void fragment_guess_shape(FragmentReader *reader) {
    if (reader->kind == FRAGMENT_CONSTRAINT)
        guess_constraint(reader, &reader->fragment->constraint);
    else if (reader->kind == FRAGMENT_QUERY)
        VECTOR_PUSH(reader->arena, reader->fragment->outputs, NULL);
}
