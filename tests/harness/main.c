/* Registers the unit tests, the scripts and the change folders with CUnit and runs them. Each
 * argument is a substring: a test runs if its name holds one of them. tests/run prepares the
 * environment. */
#include "base/file.h"
#include "base/map.h"
#include "base/text.h"
#include "tests/harness/scripts.h"
#include "tests/test.h"

#include <CUnit/TestRun.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    DEFAULT_TIME_LIMIT = 300,
};

extern const UnitTest *const unit_tests_start[] __asm__("__start_unit_tests");
extern const UnitTest *const unit_tests_end[] __asm__("__stop_unit_tests");

typedef struct {
    Arena *arena;
    Strings filters;
    Map tests; /* name to UnitTest or Script */
    ScriptPool pool;
    Context context; /* of the unit test that is running */
    double started;
    const Script *script; /* that has just finished */
    Strings failed;
} Runner;

/* CUnit's callbacks take no argument to carry it. */
static Runner runner; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

static long number_from_environment(const char *name, long fallback) {
    const char *text = getenv(name);
    long number = 0;
    return text != NULL && text_to_count(text, &number) && number > 0 ? number : fallback;
}

static bool is_selected(const char *name) {
    VECTOR_EACH(filter, runner.filters) {
        if (strstr(name, *filter) != NULL)
            return true;
    }
    return runner.filters.count == 0;
}

static void run_unit(void) {
    const UnitTest *test = map_get(&runner.tests, CU_get_current_test()->pName);
    runner.context = (Context){.arena = arena_child(runner.arena)};
    unsigned assertions = CU_get_number_of_asserts();
    alarm((unsigned)runner.pool.time_limit);
    test->run(&runner.context);
    if (CU_get_number_of_asserts() == assertions)
        test_expect((TestPlace){test->file, test->line}, false, "the test asserts nothing");
}

static void run_script(void) {
    const Script *script = map_get(&runner.tests, CU_get_current_test()->pName);
    scripts_await(&runner.pool, script);
    runner.script = script;
    test_expect((TestPlace){script->path, 1}, script->failure == NULL,
                script->failure == NULL ? "" : script->failure);
}

/* The name comes first, so that a crash shows which test it was in. */
static void report_start(CU_Test *test, __attribute__((unused)) CU_Suite *suite) {
    printf("%s ... ", test->pName);
    fflush(stdout);
    runner.started = scripts_clock();
}

static void print_log(const Script *script) {
    Context context = {.arena = runner.arena};
    Buffer log = {.arena = runner.arena};
    if (file_read(&context, script->log_path, &log))
        fwrite(buffer_text(&log), 1, log.length, stdout);
}

static void report_end(CU_Test *test, __attribute__((unused)) CU_Suite *suite,
                       CU_FailureRecord *failure) {
    alarm(0);
    arena_free(runner.context.arena);
    runner.context.arena = NULL;

    double seconds =
        runner.script != NULL ? runner.script->seconds : scripts_clock() - runner.started;
    printf("%s", failure == NULL ? "ok" : "FAILED");
    if (seconds >= 0.1)
        printf(" (%.1f s)", seconds);
    printf("\n");
    if (failure != NULL)
        VECTOR_PUSH(runner.arena, runner.failed, test->pName);
    if (runner.script != NULL && (failure != NULL || getenv("VERBOSE") != NULL))
        print_log(runner.script);
    for (; failure != NULL; failure = failure->pNext)
        printf("  %s:%u: %s\n", failure->strFileName, failure->uiLineNumber, failure->strCondition);
}

static void add_test(CU_Suite *suite, const char *name, CU_TestFunc function, const void *test) {
    map_put(&runner.tests, name, test);
    CU_add_test(suite, name, function);
}

static int compare_units(const void *left_item, const void *right_item) {
    const UnitTest *left = *(const UnitTest *const *)left_item;
    const UnitTest *right = *(const UnitTest *const *)right_item;
    int order = strcmp(left->file, right->file);
    return order != 0 ? order : left->line - right->line;
}

static void add_units(void) {
    VECTOR(const UnitTest *) units = {0};
    for (const UnitTest *const *entry = unit_tests_start; entry < unit_tests_end; entry++)
        VECTOR_PUSH(runner.arena, units, *entry);
    VECTOR_SORT(units, compare_units);

    CU_Suite *suite = CU_add_suite("units", NULL, NULL);
    VECTOR_EACH(unit, units) {
        const char *name = arena_format(runner.arena, "%s:%s", (*unit)->file, (*unit)->name);
        if (is_selected(name))
            add_test(suite, name, run_unit, *unit);
    }
}

static void add_scripts(const char *suite_name, const char *pattern, const char *script_runner) {
    CU_Suite *suite = CU_add_suite(suite_name, NULL, NULL);
    glob_t found = {0};
    glob(arena_format(runner.arena, "tests/%s/%s", suite_name, pattern), 0, NULL, &found);
    for (size_t index = 0; index < found.gl_pathc; index++) {
        const char *path = arena_copy(runner.arena, found.gl_pathv[index]);
        if (is_selected(path))
            add_test(suite, path, run_script, scripts_add(&runner.pool, path, script_runner));
    }
    globfree(&found);
}

static bool run_tests(void) {
    if (runner.tests.used == 0) {
        fprintf(stderr, "No test has such a name.\n");
        return false;
    }
    CU_set_test_start_handler(report_start);
    CU_set_test_complete_handler(report_end);
    CU_ErrorCode error = CU_run_all_tests();
    if (runner.failed.count > 0)
        printf("\nFailed:\n  %s\n", strings_join(runner.arena, &runner.failed, "\n  "));
    printf("\n");
    CU_print_run_results(stdout);
    printf("\n");
    return error == CUE_SUCCESS && CU_get_number_of_failure_records() == 0;
}

int main(int argument_count, char **arguments) {
    if (getenv("TEST_RUN") == NULL) {
        fprintf(stderr, "Start the tests with `make test`.\n");
        return EXIT_FAILURE;
    }
    runner.arena = arena_new();
    if (runner.arena == NULL || CU_initialize_registry() != CUE_SUCCESS)
        return EXIT_FAILURE;
    for (int index = 1; index < argument_count; index++)
        VECTOR_PUSH(runner.arena, runner.filters, arguments[index]);
    runner.tests = (Map){.arena = runner.arena};
    runner.pool = (ScriptPool){
        .arena = runner.arena,
        .log_folder = getenv("TEST_RUN"),
        .job_limit = number_from_environment("JOBS", sysconf(_SC_NPROCESSORS_ONLN) + 1),
        .time_limit = number_from_environment("TIME_LIMIT", DEFAULT_TIME_LIMIT),
    };
    const char *suite = getenv("SUITE");
    if (suite == NULL) {
        add_units();
        add_scripts("scripts", "*/*.sh", NULL);
        add_scripts("online", "*.sh", NULL);
        add_scripts("changes", "*/*/", "tests/harness/change.sh");
    } else {
        add_scripts(suite, strcmp(suite, "online") == 0 ? "*.sh" : "*/*.sh", NULL);
    }
    bool has_passed = run_tests();
    CU_cleanup_registry();
    arena_free(runner.arena);
    return has_passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
