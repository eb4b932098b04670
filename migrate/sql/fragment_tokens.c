#include "migrate/sql/fragment_tokens.h"

#include "base/buffer.h"
#include "base/text.h"
#include "migrate/sql/words.h"

#include <stdint.h>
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

/* The library gives its tokens as a protocol buffer. The decoder that comes with it differs from
 * one version to the next, and the message is small, so it is read here. */
typedef struct {
    const unsigned char *at;
    const unsigned char *end;
} Message;

enum {
    WIRE_BYTES = 2,
    SCAN_TOKENS = 2,
    /* The fields of a token. */
    SCANNED_START = 1,
    SCANNED_END = 2,
    SCANNED_KIND = 4,
    SCANNED_KEYWORD = 5,
    /* The least class of keyword that cannot name a column. */
    KEYWORD_TYPE_OR_FUNCTION = 3,
};

static size_t take_number(Message *message) {
    uint64_t number = 0;
    for (unsigned shift = 0; message->at < message->end && shift < 64; shift += 7) {
        unsigned char byte = *message->at++;
        number |= (uint64_t)(byte & 0x7FU) << shift;
        if (byte < 0x80U)
            break;
    }
    return (size_t)number;
}

static FragmentToken read_token(Arena *arena, const char *text, Message message) {
    size_t fields[SCANNED_KEYWORD + 1] = {0};
    while (message.at < message.end) {
        size_t field = take_number(&message) >> 3U;
        fields[field < COUNT_OF(fields) ? field : 0] = take_number(&message);
    }
    FragmentToken token = {(int)fields[SCANNED_KIND], fields[SCANNED_START], fields[SCANNED_END],
                           .is_reserved = fields[SCANNED_KEYWORD] >= KEYWORD_TYPE_OR_FUNCTION};
    if (token.kind == TOKEN_IDENTIFIER || fields[SCANNED_KEYWORD] != 0) {
        token.name = word_name(arena, text + token.start, token.end - token.start);
        token.is_word = text[token.start] != '"';
    }
    return token;
}

/* The library reports the wrong end for U&'...' and U&"...". They end where the next token starts.
 */
static void mend_last_end(FragmentTokens *tokens, const char *text, size_t next_start) {
    FragmentToken *token = tokens->count > 0 ? &VECTOR_LAST(*tokens) : NULL;
    if (token == NULL ||
        (token->kind != TOKEN_UNICODE_STRING && token->kind != TOKEN_UNICODE_IDENTIFIER))
        return;
    token->end = next_start;
    while (strchr(white_space, text[token->end - 1]) != NULL)
        token->end--;
}

static FragmentTokens unpack(Arena *arena, const char *text, const PgQueryProtobuf *packed) {
    const unsigned char *bytes = (const unsigned char *)packed->data;
    Message scan = {bytes, bytes + packed->len};
    FragmentTokens tokens = {0};
    while (scan.at < scan.end) {
        size_t key = take_number(&scan);
        size_t number = take_number(&scan);
        if ((key & 7U) != WIRE_BYTES)
            continue;
        scan.at += number;
        if (key >> 3U == SCAN_TOKENS) {
            FragmentToken token = read_token(arena, text, (Message){scan.at - number, scan.at});
            mend_last_end(&tokens, text, token.start);
            VECTOR_PUSH(arena, tokens, token);
        }
    }
    mend_last_end(&tokens, text, strlen(text));

    size_t kept = 0;
    int depth = 0;
    VECTOR_EACH(token, tokens) {
        depth -= token->kind == ')' || token->kind == ']';
        token->depth = depth;
        depth += token->kind == '(' || token->kind == '[';
        if (token->kind != TOKEN_LINE_COMMENT && token->kind != TOKEN_BLOCK_COMMENT)
            tokens.items[kept++] = *token;
    }
    tokens.count = kept;
    return tokens;
}

static void free_result(void *result) {
    pg_query_free_scan_result(*(PgQueryScanResult *)result);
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
        tokens = unpack(arena, text, &result->pbuf);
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
    return index < tokens->count ? tokens->items[index].kind : 0;
}

bool fragment_token_is(const FragmentTokens *tokens, size_t index, const char *words) {
    if (index >= tokens->count || !tokens->items[index].is_word)
        return false;
    const char *name = tokens->items[index].name;
    size_t length = strlen(name);
    for (const char *at = strstr(words, name); at != NULL; at = strstr(at + 1, name))
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

size_t fragment_token_closer(const FragmentTokens *tokens, size_t opener) {
    size_t index = opener + 1;
    while (index < tokens->count && tokens->items[index].depth > tokens->items[opener].depth)
        index++;
    return index < tokens->count ? index : tokens->count;
}

const char *fragment_tokens_text(Arena *arena, const char *text, const FragmentTokens *tokens,
                                 size_t first, size_t last) {
    Buffer out = {.arena = arena};
    for (size_t i = first; i < last; i++) {
        const FragmentToken *token = &tokens->items[i];
        if (i > first)
            words_append_gap(&out, text + token[-1].end, token->start - token[-1].end);
        buffer_append_bytes(&out, text + token->start, token->end - token->start);
    }
    return buffer_text(&out);
}
