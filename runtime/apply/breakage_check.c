#include "runtime/apply/breakage_check.h"

#include "base/text.h"
#include "migrate/statements/statement.h"
#include "runtime/apply/intent.h"
#include "runtime/dependents/reading.h"
#include "runtime/dependents/removals.h"
#include "runtime/dependents/report.h"
#include "runtime/dependents/sqlite_breakage.h"

struct BreakageCheck {
    Execution *execution;
    bool *may_remove; /* by statement */
    Strings words;    /* all that a body may use as a name */
    /* The rest belongs to one attempt. */
    size_t first, last;
    bool is_active;
    bool is_followed; /* by breakage_check_foresee */
    CatalogRows before, after;
    Map sqlite_faults;
    Breakages breakages;
};

static bool is_postgres(const BreakageCheck *check) {
    return check->execution->database->driver->engine == ENGINE_POSTGRES;
}

static bool run_looking(Database *database, Requests *requests) {
    database_add(database, requests, "ROLLBACK", 0);
    if (database_run(database, requests, NULL)) {
        return true;
    }
    database->driver->abort(database);
    return false;
}

static void add_words(BreakageCheck *check, Map *known, const char *text) {
    Arena *arena = check->execution->database->context->arena;
    Arena *scratch = arena_child(arena);
    Strings words = {0};
    reading_list_words(scratch, text, &words);
    VECTOR_EACH(word, words) {
        if (map_get(known, *word) == NULL) {
            VECTOR_PUSH(arena, check->words, arena_copy(arena, *word));
            map_add(known, VECTOR_LAST(check->words));
        }
    }
    arena_free(scratch);
}

/* Leaves no words if nothing can break. */
static bool read_words(BreakageCheck *check) {
    Database *database = check->execution->database;
    const SqlStatements *statements = &check->execution->work->statements;
    Map known = {.arena = database->context->arena};
    Requests requests = {0};
    database->driver->begin_looking(database, &requests);
    const Rows *bodies = reading_add_bodies(database, &requests);
    if (!run_looking(database, &requests)) {
        return false;
    }
    for (size_t row = 0; row < bodies->count; row++) {
        add_words(check, &known, rows_text(bodies, row, 0));
    }
    VECTOR_EACH(statement, *statements) {
        if (removals_define_routine(statement->text)) {
            add_words(check, &known, statement->text);
        }
    }
    bool is_spared = true;
    for (size_t index = 0; check->words.count > 0 && index < statements->count; index++) {
        is_spared =
            is_spared && (!check->may_remove[index] ||
                          removals_spare(known.arena, statements->items[index].text, &known));
    }
    check->words.count = is_spared ? 0 : check->words.count;
    for (size_t index = 0; !is_spared && index < statements->count; index++) {
        if (check->may_remove[index]) {
            add_words(check, &known, statements->items[index].text);
        }
    }
    return true;
}

/* What is still to run after the first `done` statements of this migration. */
static LaterSql list_later(const BreakageCheck *check, size_t done) {
    Arena *arena = check->execution->database->context->arena;
    const Work *work = check->execution->work;
    LaterSql later = {0};
    VECTOR_PUSH(arena, later,
                (SqlStatements){work->statements.items + done, work->statements.count - done, 0});
    for (const Work *next = work->next; next != NULL; next = next->next) {
        VECTOR_PUSH(arena, later, next->statements);
    }
    return later;
}

/* Points at the first statement that may take the word away. */
static void locate(const BreakageCheck *check, Breakage *breakage) {
    const SqlStatement *statements = check->execution->work->statements.items;
    for (size_t index = check->first; breakage->span.source == NULL && index < check->last;
         index++) {
        if (check->may_remove[index] && words_mention(statements[index].text, breakage->word)) {
            breakage->span = statement_find_word(statements[index].span, breakage->word);
        }
    }
}

static void report(BreakageCheck *check, const char *outcome) {
    const Work *work = check->execution->work;
    VECTOR_EACH(breakage, check->breakages) {
        locate(check, breakage);
    }
    breakages_report(check->execution->database->context, &check->breakages, work->migration,
                     work->direction == DIRECTION_DOWN, outcome);
    check->breakages.count = 0;
}

static void accept_breakages(BreakageCheck *check, bool checks_routines) {
    breakages_accept(check->execution->database->context->arena, &check->breakages,
                     check->execution->work->migration, checks_routines);
}

static Outcome decide(BreakageCheck *check) {
    Arena *arena = check->execution->database->context->arena;
    if (!breakages_have_certain(&check->breakages)) {
        return OUTCOME_DONE;
    }
    report(check, check->first == 0
                      ? "Nothing of this migration was kept."
                      : arena_format(arena,
                                     "It is not transactional: %s ran, and the next run goes on "
                                     "from there.",
                                     text_counted(arena, check->first, "statement")));
    return OUTCOME_FAILED;
}

/* `unclear` has the statements that were to be followed, and could not be. */
static void find_breakages(BreakageCheck *check, Inventory *inventory, const Strings *unclear) {
    bool checks_routines = inventory->checks_routines;
    const LaterSql later = list_later(check, check->last);
    check->breakages = breakage_find(inventory);
    mending_allow_for(unclear, &check->breakages);
    mending_look_ahead(inventory, &later, &check->breakages);
    accept_breakages(check, checks_routines);
}

static Outcome fault_in_check(const BreakageCheck *check) {
    check->execution->is_blameless = true;
    return OUTCOME_FAULTED;
}

/* Only CASCADE needs the whole catalog, for its dependencies. */
static Outcome follow_statements(BreakageCheck *check) {
    Database *database = check->execution->database;
    const Work *work = check->execution->work;
    bool cascades = false;
    check->first = work->done_before < work->statements.count ? work->done_before : 0;
    check->last = work->statements.count;
    for (size_t index = check->first; index < check->last; index++) {
        cascades |= check->may_remove[index] &&
                    words_mention(work->statements.items[index].text, "cascade");
    }
    Requests requests = {0};
    database->driver->begin_looking(database, &requests);
    const CatalogRows rows = cascades ? reading_add_whole(database, NULL, &requests)
                                      : reading_add_named(database, &check->words, &requests);
    if (!run_looking(database, &requests)) {
        return fault_in_check(check);
    }
    Inventory *inventory = inventory_new(database->context->arena);
    reading_apply(inventory, &rows);
    inventory_mark(inventory);
    SqlStatements pending = {0};
    for (size_t index = 0; index < check->last; index++) {
        const SqlStatement *statement = &work->statements.items[index];
        if (index >= check->first ||
            (statement->group == NULL && words_start_with(statement->text, "set reset"))) {
            VECTOR_PUSH(inventory->arena, pending, *statement);
        }
    }
    /* What is in doubt is left to the check of each statement, and so are the warnings. */
    const Strings unclear = mending_follow(inventory, &pending);
    find_breakages(check, inventory, &unclear);
    return decide(check);
}

Outcome breakage_check_plan(Execution *execution) {
    Database *database = execution->database;
    const Work *work = execution->work;
    bool *may_remove = removals_list(database->context->arena, &work->statements);
    if (may_remove == NULL) {
        return OUTCOME_DONE;
    }
    BreakageCheck *check = ARENA_NEW(database->context->arena, BreakageCheck);
    *check = (BreakageCheck){execution, .may_remove = may_remove};
    if (is_postgres(check) && !read_words(check)) {
        if (database->fault.kind != FAULT_DENIED) {
            return fault_in_check(check);
        }
        context_warning(database->context, MIG031, NO_SPAN,
                        "cannot tell whether %s breaks a routine or a trigger: %s",
                        work->migration->id, database->fault.message);
    }
    if (is_postgres(check) && check->words.count == 0) {
        return OUTCOME_DONE;
    }
    execution->breakage_check = check;
    return is_postgres(check) && !work_is_transactional(work) ? follow_statements(check)
                                                              : OUTCOME_DONE;
}

bool breakage_check_begin(BreakageCheck *check, size_t first, size_t last) {
    if (check == NULL) {
        return true;
    }
    Database *database = check->execution->database;
    check->first = first;
    check->last = last;
    check->breakages.count = 0;
    check->is_active = check->is_followed = false;
    for (size_t index = first; index < last; index++) {
        check->is_active |= check->may_remove[index];
    }
    check->sqlite_faults = (Map){.arena = database->context->arena};
    return !check->is_active || is_postgres(check) ||
           sqlite_breakage_find(database, &check->execution->work->statements,
                                &check->sqlite_faults, NULL);
}

static bool reads_catalog(const BreakageCheck *check) {
    return check != NULL && check->is_active && is_postgres(check);
}

void breakage_check_add_before(BreakageCheck *check, Requests *requests) {
    if (reads_catalog(check)) {
        check->before = reading_add_named(check->execution->database, &check->words, requests);
    }
}

/* Whether all that the statements rename and drop shows in their words. */
static bool follow_step(const BreakageCheck *check, Inventory *inventory) {
    SqlStatement *statements = check->execution->work->statements.items;
    for (size_t index = check->first; index < check->last; index++) {
        SqlStatement *statement = &statements[index];
        const Strings unclear = mending_follow(inventory, &(SqlStatements){statement, 1, 0});
        if (check->may_remove[index] && !intent_is_helper(statement) &&
            (unclear.count > 0 || words_mention(statement->text, "cascade"))) {
            return false;
        }
    }
    return true;
}

void breakage_check_foresee(BreakageCheck *check) {
    if (!reads_catalog(check) || check->is_followed) {
        return;
    }
    check->is_followed = true;
    Arena *arena = check->execution->database->context->arena;
    Inventory *inventory = inventory_new(arena);
    reading_apply(inventory, &check->before);
    inventory_mark(inventory);
    if (follow_step(check, inventory)) {
        find_breakages(check, inventory, &(Strings){0});
        check->is_active = breakages_have_certain(&check->breakages);
    }
}

void breakage_check_add_after(BreakageCheck *check, Requests *requests) {
    if (!reads_catalog(check)) {
        return;
    }
    Database *database = check->execution->database;
    check->after = reading_add_named(database, &check->words, requests);
}

Outcome breakage_check_judge(BreakageCheck *check) {
    if (check == NULL || !check->is_active) {
        return OUTCOME_DONE;
    }
    Database *database = check->execution->database;
    if (is_postgres(check)) {
        Inventory *inventory = inventory_new(database->context->arena);
        reading_apply(inventory, &check->before);
        inventory_mark(inventory);
        reading_apply(inventory, &check->after);
        find_breakages(check, inventory, &(Strings){0});
        return decide(check);
    }
    if (!sqlite_breakage_find(database, &check->execution->work->statements, &check->sqlite_faults,
                              &check->breakages)) {
        return fault_in_check(check);
    }
    const LaterSql later = list_later(check, check->last);
    sqlite_breakage_look_ahead(&later, &check->breakages);
    accept_breakages(check, true);
    return decide(check);
}

void breakage_check_warn(BreakageCheck *check) {
    if (check != NULL) {
        report(check, NULL);
    }
}
