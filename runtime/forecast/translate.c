/* One pass copies the tokens. It remembers where each starts in the copy, so that on meeting a cast
 * or the end of a call it can take the operands out again and put something around them. */
#include "runtime/forecast/translate.h"

#include <stdlib.h>

/* A table that has given way to a subquery. */
typedef struct {
    const char *alias;
    Future *future;
} Replaced;

typedef struct {
    Forecaster *forecaster;
    Provenance *provenance;
    const char *sql;
    SqlTokens tokens;
    size_t *offsets; /* of each token in `out` */
    Buffer out;
    const Fragment *fragment;
    size_t next_mention;
    VECTOR(Replaced) replaced;
} Translator;

static SqlTokens tokens_from(const Translator *translator, size_t index) {
    return (SqlTokens){translator->tokens.items + index, translator->tokens.count - index, 0};
}

static bool is_before(const Translator *translator, size_t index, const char *words) {
    return index > 0 && token_is_among(&translator->tokens.items[index - 1], words);
}

static void add_names(Forecaster *forecaster, Strings *names, const Strings *more) {
    VECTOR_EACH(name, *more) {
        if (!strings_contain(names, *name)) {
            PUSH(*names, *name);
        }
    }
}

static void inherit(Translator *translator, const char *step) {
    Forecaster *forecaster = translator->forecaster;
    size_t number = strtoul(step + strlen(STEP_PREFIX), NULL, 10);
    if (number >= forecaster->steps.count) {
        return;
    }
    const Provenance *from = &forecaster->steps.items[number]->provenance;
    Provenance *to = translator->provenance;
    to->obstacle = from->obstacle != NULL ? from->obstacle : to->obstacle;
    to->is_stored |= from->is_stored;
    to->is_doubtful |= from->is_doubtful;
    add_names(forecaster, &to->doubted_columns, &from->doubted_columns);
    add_names(forecaster, &to->enum_columns, &from->enum_columns);
}

static bool reads_written_table(Forecaster *forecaster, Future *view) {
    bool is_written = false;
    stored_load_table(forecaster, view);
    view->is_expanding = true;
    VECTOR_EACH(source, view->query_sources) {
        is_written |= (*source)->is_written || ((*source)->is_view && !(*source)->is_expanding &&
                                                reads_written_table(forecaster, *source));
    }
    view->is_expanding = false;
    return is_written;
}

/* NULL where the live table or view will do. */
static const char *stand_in(Translator *translator, Future *future, bool is_only) {
    Forecaster *forecaster = translator->forecaster;
    if (future->is_view) {
        if (future->is_expanding ||
            (!future->is_changed && !reads_written_table(forecaster, future)) ||
            future->query == NULL) {
            return NULL;
        }
        const Strings *names = &future->query_columns;
        future->is_expanding = true;
        const char *step = query_step(
            forecaster,
            SQL("SELECT * FROM (%s) AS framework_view%s", future->query,
                names->count > 0 ? SQL(" (%s)", quote_identifiers(forecaster->arena, names)) : ""));
        future->is_expanding = false;
        inherit(translator, step);
        return step;
    }
    if (!future->is_changed) {
        return NULL;
    }
    const char *step =
        future->snapshot != NULL ? future->snapshot : query_rows(forecaster, future, is_only);
    const Strings names = future_column_names(forecaster, future);
    inherit(translator, step);
    return SQL("(SELECT %s%s FROM %s)", quote_identifiers(forecaster->arena, &names),
               words_mention(translator->sql, "ctid") ? ", ctid" : "", step);
}

static const Mention *relation_at(Translator *translator, size_t index) {
    size_t start = (size_t)(translator->tokens.items[index].text - translator->sql);
    for (; translator->next_mention < translator->fragment->mentions.count;
         translator->next_mention++) {
        const Mention *mention = &translator->fragment->mentions.items[translator->next_mention];
        if (mention->kind == MENTION_RELATION && mention->start >= start) {
            return mention->start == start ? mention : NULL;
        }
    }
    return NULL;
}

/* These return the number of tokens that they have dealt with. */
static size_t replace_relation(Translator *translator, size_t index) {
    Forecaster *forecaster = translator->forecaster;
    const Mention *mention = relation_at(translator, index);
    SqlTokens rest = tokens_from(translator, index);
    const QualifiedName name =
        mention != NULL ? syntax_take_name(forecaster->arena, &rest) : (QualifiedName){0};
    if (name.name == NULL) {
        return 0;
    }
    bool is_only = is_before(translator, index, "only");
    const char *text = name.space == NULL ? map_get(&forecaster->with_queries, name.name) : NULL;
    Future *future = future_look_up(forecaster, &forecaster->futures, name);
    if (text != NULL) {
        inherit(translator, text);
    } else if (future == NULL) {
        translator->provenance->is_stored |= !text_starts_with(name.name, STEP_PREFIX);
        return 0;
    } else if ((text = stand_in(translator, future, is_only)) == NULL) {
        translator->provenance->is_stored = true;
        text = SQL("%s%s", is_only ? "ONLY " : "",
                   future->live != NULL ? future->live : NAME(name.name));
    } else {
        PUSH(translator->replaced,
             (Replaced){mention->qualifier != NULL
                            ? arena_copy(forecaster->arena, mention->qualifier)
                            : name.name,
                        future});
    }
    size_t first = index - is_only;
    bool is_whole = is_before(translator, first, "table");
    buffer_truncate(&translator->out, translator->offsets[first - is_whole]);
    buffer_format(&translator->out, "%s%s%s", is_whole ? "SELECT * FROM " : "", text,
                  mention->qualifier == NULL ? SQL(" AS %s", NAME(name.name)) : "");
    return (size_t)(rest.items - translator->tokens.items) - index;
}

/* The copy of the tokens from `first` up to `end`. */
static const char *copy_of(const Translator *translator, size_t first, size_t end) {
    return arena_copy_bytes(translator->forecaster->arena,
                            buffer_text(&translator->out) + translator->offsets[first],
                            translator->offsets[end] - translator->offsets[first]);
}

static void replace_from(Translator *translator, size_t first, const char *text) {
    buffer_truncate(&translator->out, translator->offsets[first]);
    buffer_append(&translator->out, text);
}

/* Both x::mood and CAST(x AS mood). */
static size_t replace_cast(Translator *translator, size_t index) {
    Forecaster *forecaster = translator->forecaster;
    SqlTokens rest = tokens_from(translator, index);
    bool is_call = words_take(&rest, "as");
    if (index == 0 || (!is_call && !words_take(&rest, ": :"))) {
        return 0;
    }
    TypeUse type = {"", type_take(forecaster, &rest, false), false};
    while (words_take(&rest, "[ ]") || words_take(&rest, "array")) {
        type.is_array = true;
    }
    if (type.declared == NULL || (is_call && !words_take(&rest, ")"))) {
        return 0;
    }
    size_t end = (size_t)(rest.items - translator->tokens.items);
    size_t first = is_call ? syntax_opener(translator->tokens.items, end - 1)
                           : syntax_operand_start(translator->tokens.items, index - 1);
    if (is_call && !is_before(translator, first, "cast")) {
        return 0;
    }
    replace_from(translator, first - is_call,
                 type_cast(forecaster, copy_of(translator, first + is_call, index), type,
                           translator->provenance));
    return end - index;
}

/* At the bracket that closes it. */
static size_t replace_call(Translator *translator, size_t index) {
    Forecaster *forecaster = translator->forecaster;
    const SqlToken *tokens = translator->tokens.items;
    size_t opener =
        token_is(&tokens[index], ")") ? syntax_opener(translator->tokens.items, index) : 0;
    if (opener == 0 || !syntax_may_name_function(&tokens[opener - 1])) {
        return 0;
    }
    SqlTokens rest = tokens_from(translator, opener - 1);
    const char *name = words_take_name(forecaster->arena, &rest);

    Strings arguments = {0};
    routine_judge(forecaster, name, translator->provenance);
    for (rest = (SqlTokens){translator->tokens.items + opener + 1, index - opener - 1, 0};
         rest.count > 0; words_take(&rest, ",")) {
        size_t first = (size_t)(rest.items - tokens);
        PUSH(arguments, copy_of(translator, first, first + syntax_take_tokens(&rest, ",").count));
    }
    const char *body = routine_inline(forecaster, name, &arguments, translator->provenance);
    if (body != NULL) {
        replace_from(translator,
                     opener - (opener > 2 && is_before(translator, opener - 1, ".") ? 3 : 1), body);
    }
    return body != NULL;
}

/* The attribute in (home).town, and the schema in public.users.name, which no alias has. */
static size_t replace_qualified(Translator *translator, size_t index) {
    Forecaster *forecaster = translator->forecaster;
    SqlTokens rest = tokens_from(translator, index);
    if (is_before(translator, index, ".") && is_before(translator, index - 1, ") ]")) {
        const char *name = words_take_name(forecaster->arena, &rest);
        const char *live = name != NULL ? map_get(&forecaster->attributes, name) : NULL;
        buffer_append(&translator->out, live != NULL ? NAME(live) : "");
        return live != NULL;
    }
    if (!tokens_match(&rest, "? . ? .")) {
        return 0;
    }
    rest.count = 3;
    return name_map_get(&forecaster->futures, syntax_take_name(forecaster->arena, &rest)) != NULL
               ? 2
               : 0;
}

static size_t replace_grouping(Translator *translator, size_t index) {
    SqlTokens rest = tokens_from(translator, index);
    if (!words_take(&rest, "group by")) {
        return 0;
    }
    const SqlTokens list =
        syntax_take_tokens(&rest, ") having window order limit offset union except intersect");
    Strings seen = {0};
    buffer_append(&translator->out, "GROUP BY");
    for (size_t number = translator->replaced.count; number-- > 0;) {
        const Replaced *table = &translator->replaced.items[number];
        if (!strings_contain(&seen, table->alias)) {
            VECTOR_PUSH(translator->forecaster->arena, seen, table->alias);
            buffer_append(&translator->out, grouping_complete(translator->forecaster, table->future,
                                                              table->alias, list, translator->sql));
        }
    }
    return 2;
}

static void note_name(Translator *translator, size_t index) {
    Arena *arena = translator->forecaster->arena;
    SqlTokens rest = tokens_from(translator, index);
    if (text_starts_with(rest.items->text, STEP_PREFIX)) {
        inherit(translator, rest.items->text);
    }
    if (translator->provenance->enum_columns.count > 0 &&
        strings_contain(&translator->provenance->enum_columns, words_take_name(arena, &rest))) {
        translator->provenance->is_doubtful |=
            (tokens_match(&rest, "<") && !tokens_match(&rest, "< >") &&
             !tokens_match(&rest, "< @")) ||
            tokens_match(&rest, ">") || tokens_match(&rest, "between");
    }
}

static const char *translate_as(Forecaster *forecaster, FragmentKind kind, const char *sql,
                                Provenance *provenance) {
    static size_t (*const replacers[])(Translator *, size_t) = {
        replace_relation, replace_cast, replace_call, replace_qualified, replace_grouping};
    Arena *scratch = arena_child(forecaster->arena);
    Translator translator = {forecaster,
                             provenance,
                             sql,
                             words_of(scratch, sql),
                             .out = {.arena = scratch},
                             .fragment = fragment_read(scratch, kind, sql)};
    const SqlToken *tokens = translator.tokens.items;
    translator.offsets = ARENA_ARRAY(scratch, size_t, translator.tokens.count + 1);
    for (size_t index = 0, taken = 0; index < translator.tokens.count; index += taken) {
        if (index > 0 && tokens[index - 1].text + tokens[index - 1].length < tokens[index].text) {
            buffer_append_char(&translator.out, ' ');
        }
        translator.offsets[index] = translator.out.length;
        taken = 0;
        for (size_t way = 0; taken == 0 && way < COUNT_OF(replacers); way++) {
            taken = replacers[way](&translator, index);
        }
        for (size_t skipped = 1; skipped < taken; skipped++) {
            translator.offsets[index + skipped] = translator.out.length;
        }
        if (taken == 0) {
            buffer_append_bytes(&translator.out, tokens[index].text, tokens[index].length);
            taken = 1;
        }
    }
    /* FROM comes after the columns that are read from it. */
    for (size_t index = 0; index < 2 * translator.tokens.count; index++) {
        note_name(&translator, index % translator.tokens.count);
    }
    provenance->is_doubtful |= syntax_uses_any(scratch, sql, &provenance->doubted_columns);
    const char *result = arena_copy(forecaster->arena, buffer_text(&translator.out));
    arena_free(scratch);
    return result;
}

const char *translate(Forecaster *forecaster, const char *sql, Provenance *provenance) {
    return translate_as(forecaster, FRAGMENT_QUERY, sql, provenance);
}

const char *translate_expression(Forecaster *forecaster, const char *sql, Provenance *provenance) {
    return translate_as(forecaster, FRAGMENT_EXPRESSION, sql, provenance);
}
