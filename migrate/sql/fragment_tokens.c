#include "migrate/sql/fragment_tokens.h"

#include "base/buffer.h"
#include "base/text.h"

#include <string.h>

static const char white_space[] = " \t\n\r\f";

FragmentFault fragment_fault(Arena *arena, const char *text, const PgQueryError *error) {
    size_t offset = 0;
    for (int position = 1; position < error->cursorpos && text[offset] != '\0'; position++) {
        do
            offset++;
        while (((unsigned char)text[offset] & 0xC0U) == 0x80U);
    }
    return (FragmentFault){arena_copy(arena, error->message), offset};
}

static const char *word_name(Arena *arena, const char *word, size_t length) {
    char *name = arena_copy_bytes(arena, word, length);
    if (*word != '"')
        return text_lower(arena, name);
    char *end = name;
    for (size_t i = 1; i + 1 < length; i++) {
        *end++ = word[i];
        if (word[i] == '"')
            i++;
    }
    *end = '\0';
    return name;
}

static FragmentToken convert(Arena *arena, const char *text, const PgQuery__ScanResult *scan,
                             size_t index) {
    const PgQuery__ScanToken *source = scan->tokens[index];
    FragmentToken token = {
        .kind = source->token, .start = (size_t)source->start, .end = (size_t)source->end};
    /* The library reports the wrong end for U&'...' and U&"...". */
    if (token.kind == PG_QUERY__TOKEN__USCONST || token.kind == PG_QUERY__TOKEN__UIDENT) {
        token.end = index + 1 < scan->n_tokens ? (size_t)scan->tokens[index + 1]->start
                                               : token.start + strlen(text + token.start);
        while (strchr(white_space, text[token.end - 1]) != NULL)
            token.end--;
    }
    if (token.kind == PG_QUERY__TOKEN__IDENT ||
        source->keyword_kind != PG_QUERY__KEYWORD_KIND__NO_KEYWORD)
        token.name = word_name(arena, text + token.start, token.end - token.start);
    token.is_reserved = source->keyword_kind == PG_QUERY__KEYWORD_KIND__RESERVED_KEYWORD ||
                        source->keyword_kind == PG_QUERY__KEYWORD_KIND__TYPE_FUNC_NAME_KEYWORD;
    return token;
}

static void free_scan(void *scan) {
    pg_query__scan_result__free_unpacked(scan, NULL);
}

static void free_result(void *result) {
    pg_query_free_scan_result(*(PgQueryScanResult *)result);
}

static FragmentTokens unpack(Arena *arena, Arena *scratch, const char *text,
                             const PgQueryProtobuf *packed) {
    PgQuery__ScanResult *scan =
        pg_query__scan_result__unpack(NULL, packed->len, (const uint8_t *)packed->data);
    if (scan == NULL)
        arena_exhausted(arena);
    arena_defer(scratch, free_scan, scan);
    FragmentTokens tokens = {0};
    int depth = 0;
    for (size_t i = 0; i < scan->n_tokens; i++) {
        int kind = (int)scan->tokens[i]->token;
        if (kind == PG_QUERY__TOKEN__SQL_COMMENT || kind == PG_QUERY__TOKEN__C_COMMENT)
            continue;
        FragmentToken token = convert(arena, text, scan, i);
        depth -= kind == ')' || kind == ']';
        token.depth = depth;
        depth += kind == '(' || kind == '[';
        VECTOR_PUSH(arena, tokens, token);
    }
    return tokens;
}

FragmentTokens fragment_tokens(Arena *arena, const char *text, FragmentFault *fault) {
    Arena *scratch = arena_child(arena);
    PgQueryScanResult *result = ARENA_NEW(scratch, PgQueryScanResult);
    *result = pg_query_scan(text);
    arena_defer(scratch, free_result, result);
    FragmentTokens tokens = {0};
    if (result->error != NULL)
        *fault = fragment_fault(arena, text, result->error);
    else
        tokens = unpack(arena, scratch, text, &result->pbuf);
    arena_free(scratch);
    return tokens;
}

size_t fragment_token_at(const FragmentTokens *tokens, size_t offset) {
    size_t low = 0;
    size_t high = tokens->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (tokens->items[middle].start < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

int fragment_token_kind(const FragmentTokens *tokens, size_t index) {
    return index < tokens->count ? (int)tokens->items[index].kind : 0;
}

/* A gap that held a comment shrinks to a space, or to its last line break and indentation. */
static void append_gap(Buffer *out, const char *gap, size_t length) {
    if (strspn(gap, white_space) >= length) {
        buffer_append_bytes(out, gap, length);
        return;
    }
    const char *line = memrchr(gap, '\n', length);
    if (line == NULL)
        buffer_append_char(out, ' ');
    else
        buffer_append_bytes(out, line, strspn(line, white_space));
}

const char *fragment_tokens_text(Arena *arena, const char *text, const FragmentTokens *tokens,
                                 size_t first, size_t last) {
    Buffer out = {.arena = arena};
    for (size_t i = first; i < last; i++) {
        const FragmentToken *token = &tokens->items[i];
        if (i > first)
            append_gap(&out, text + token[-1].end, token->start - token[-1].end);
        buffer_append_bytes(&out, text + token->start, token->end - token->start);
    }
    return buffer_text(&out);
}
