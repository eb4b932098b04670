/* Unit tests. `TEST(name) { ... }` in any C file under tests/unit/ is found by the runner. The body
 * gets a fresh `context`, whose arena is freed afterwards, and may use CUnit's assertions too. */
#ifndef TESTS_TEST_H
#define TESTS_TEST_H

#include "base/context.h"

#include <CUnit/CUnit.h>

typedef struct {
    const char *file;
    int line;
    const char *name;
    void (*run)(Context *context);
} UnitTest;

/* The linker gathers the entries of every file into one section. */
#define TEST(name)                                                                                 \
    static void test_##name(Context *context);                                                     \
    static const UnitTest unit_##name = {__FILE__, __LINE__, #name, test_##name};                  \
    __attribute__((used, section("unit_tests"))) static const UnitTest *const entry_##name =       \
        &unit_##name;                                                                              \
    static void test_##name(__attribute__((unused)) Context *context)

#define TEST_HERE ((TestPlace){__FILE__, __LINE__})

/* A failed EXPECT shows the values and lets the test go on. A failed REQUIRE ends the test. */
#define EXPECT(condition) test_expect(TEST_HERE, (condition), #condition)
#define REQUIRE(condition) (EXPECT(condition) ? (void)0 : test_abandon(TEST_HERE))
#define EXPECT_NUMBER(actual, expected)                                                            \
    test_expect_number(TEST_HERE, (long long)(actual), (long long)(expected))
#define EXPECT_TEXT(actual, expected) test_expect_text(TEST_HERE, (actual), (expected))
#define EXPECT_CONTAINS(text, part) test_expect_contains(TEST_HERE, (text), (part))
/* The context holds an error with this code, whose message, detail or hint contains `part`. */
#define EXPECT_ERROR(code, part) test_expect_error(TEST_HERE, context, (code), (part))
#define EXPECT_NO_ERRORS() test_expect_no_errors(TEST_HERE, context)
#define REQUIRE_NO_ERRORS() (EXPECT_NO_ERRORS() ? (void)0 : test_abandon(TEST_HERE))

typedef struct {
    const char *file;
    int line;
} TestPlace;

/* Inline, so that static analysis sees that a required condition holds afterwards. */
static inline bool test_expect(TestPlace place, bool holds, const char *what) {
    CU_assertImplementation(holds, (unsigned)place.line, what, place.file, "", CU_FALSE);
    return holds;
}

_Noreturn void test_abandon(TestPlace place);
bool test_expect_number(TestPlace place, long long actual, long long expected);
/* Either text may be NULL. */
bool test_expect_text(TestPlace place, const char *actual, const char *expected);
bool test_expect_contains(TestPlace place, const char *text, const char *part);
bool test_expect_error(TestPlace place, const Context *context, Code code, const char *part);
bool test_expect_no_errors(TestPlace place, const Context *context);

/* A new empty folder, removed when the run ends. */
const char *test_folder(Context *context);

#endif
