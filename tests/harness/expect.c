#include "tests/test.h"

#include "base/buffer.h"
#include "base/text.h"

#include <string.h>

static const char *shown(const char *text) {
    return text == NULL ? "(null)" : text;
}

static bool contains(const char *text, const char *part) {
    return text != NULL && strstr(text, part) != NULL;
}

static Arena *message_arena(void) {
    Arena *arena = arena_new();
    if (arena == NULL)
        abort();
    return arena;
}

PRINTF_LIKE(3, 4) static bool record(TestPlace place, bool holds, const char *format, ...) {
    if (holds)
        return test_expect(place, true, "");
    Arena *arena = message_arena();
    va_list arguments;
    va_start(arguments, format);
    test_expect(place, false, arena_format_list(arena, format, arguments));
    va_end(arguments);
    arena_free(arena);
    return false;
}

static bool record_diagnostics(TestPlace place, bool holds, const Context *context,
                               const char *expected) {
    Buffer found = {.arena = context->arena};
    VECTOR_EACH(item, context->diagnostics) {
        const Diagnostic *diagnostic = *item;
        buffer_format(&found, "\n%s: %s", code_name(diagnostic->code), diagnostic->message);
        if (diagnostic->detail != NULL)
            buffer_format(&found, "\n  %s", diagnostic->detail);
        if (diagnostic->hint != NULL)
            buffer_format(&found, "\n  %s", diagnostic->hint);
    }
    return record(place, holds, "expected %s, found:%s", expected,
                  found.length == 0 ? " nothing" : buffer_text(&found));
}

void test_abandon(TestPlace place) {
    CU_assertImplementation(CU_FALSE, (unsigned)place.line, "the test cannot go on", place.file, "",
                            CU_TRUE);
    abort();
}

bool test_expect_number(TestPlace place, long long actual, long long expected) {
    return record(place, actual == expected, "expected %lld, found %lld", expected, actual);
}

bool test_expect_text(TestPlace place, const char *actual, const char *expected) {
    return record(place, text_equal(actual, expected), "expected:\n%s\nfound:\n%s", shown(expected),
                  shown(actual));
}

bool test_expect_contains(TestPlace place, const char *text, const char *part) {
    return record(place, contains(text, part), "expected to find:\n%s\nin:\n%s", part, shown(text));
}

bool test_expect_error(TestPlace place, const Context *context, Code code, const char *part) {
    bool is_found = false;
    VECTOR_EACH(item, context->diagnostics) {
        const Diagnostic *error = *item;
        if (error->severity == SEVERITY_ERROR && error->code == code)
            is_found = is_found || contains(error->message, part) ||
                       contains(error->detail, part) || contains(error->hint, part);
    }
    return record_diagnostics(place, is_found, context,
                              arena_format(context->arena, "%s \"%s\"", code_name(code), part));
}

bool test_expect_no_errors(TestPlace place, const Context *context) {
    return record_diagnostics(place, context->error_count == 0, context, "no errors");
}

const char *test_folder(Context *context) {
    char *folder = arena_format(context->arena, "%s/unit.XXXXXX", getenv("TEST_RUN"));
    REQUIRE(mkdtemp(folder) != NULL);
    return folder;
}
