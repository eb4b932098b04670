/* Calls of functions and procedures. */
#include "migrate/lint/postgres/reader.h"
#include "migrate/sql/scaffolding.h"

#include <stdlib.h>

/* Each list is sorted. tools/built-in-functions writes them. */
static const char *const steady_functions[] = {
#include "migrate/lint/postgres/steady_functions.def"
};
static const char *const volatile_functions[] = {
#include "migrate/lint/postgres/volatile_functions.def"
};

/* Those of pgcrypto, uuid-ossp, unaccent and pg_trgm. They change no table. */
#define STEADY_OF_EXTENSIONS                                                                       \
    "digest hmac crypt encrypt decrypt pgp_sym_decrypt uuid_nil uuid_generate_v3 "                 \
    "uuid_generate_v5 unaccent similarity"
#define VOLATILE_OF_EXTENSIONS                                                                     \
    "gen_random_uuid gen_random_bytes gen_salt pgp_sym_encrypt uuid_generate_v1 "                  \
    "uuid_generate_v1mc uuid_generate_v4"

typedef enum {
    CALLEE_STEADY, /* immutable or stable, so it cannot write */
    CALLEE_VOLATILE,
    CALLEE_UNKNOWN,
} Callee;

static int compare_names(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static bool is_listed(const char *name, const char *const *list, size_t count) {
    return bsearch((const void *)&name, (const void *)list, count, sizeof *list, compare_names) !=
           NULL;
}

static Callee built_in_callee(QualifiedName name) {
    bool may_be_built_in = name.space == NULL || text_equal(name.space, "pg_catalog");
    if (tree_is_among(name.name, VOLATILE_OF_EXTENSIONS) ||
        (may_be_built_in &&
         is_listed(name.name, volatile_functions, COUNT_OF(volatile_functions)))) {
        return CALLEE_VOLATILE;
    }
    return tree_is_among(name.name, STEADY_OF_EXTENSIONS) ||
                   (may_be_built_in &&
                    is_listed(name.name, steady_functions, COUNT_OF(steady_functions)))
               ? CALLEE_STEADY
               : CALLEE_UNKNOWN;
}

typedef VECTOR(KnownRoutine *) Candidates;

/* The types of the arguments are not known, so each routine that takes so many may be meant. */
static Candidates candidates_for(PostgresLinter *reader, const json_object *call) {
    const KnownOverloads *overloads =
        known_existing(reader->catalog, GROUP_ROUTINE, tree_name(json_get(call, "funcname")));
    size_t count = tree_count(call, "args");
    Candidates candidates = {0};
    for (size_t index = 0; overloads != NULL && index < overloads->routines.count; index++) {
        KnownRoutine *routine = overloads->routines.items[index];
        if (!routine->is_dropped && routine->fewest_arguments <= count &&
            count <= routine->most_arguments) {
            VECTOR_PUSH(reader_scratch(reader), candidates, routine);
        }
    }
    return candidates;
}

typedef struct {
    PostgresLinter *reader;
    const char *why;
} Volatility;

static void visit_call(void *data, const char *type, json_object *call) {
    Volatility *volatility = data;
    PostgresLinter *reader = volatility->reader;
    if (!text_equal(type, "FuncCall")) {
        return;
    }
    const QualifiedName name = tree_name(json_get(call, "funcname"));
    const Candidates candidates = candidates_for(reader, call);
    Callee callee = candidates.count > 0 ? CALLEE_STEADY : built_in_callee(name);
    VECTOR_EACH(routine, candidates) {
        callee = (*routine)->is_volatile ? CALLEE_VOLATILE : callee;
    }
    if (callee != CALLEE_STEADY) {
        volatility->why =
            FORMAT("%s(), which %s", name.name,
                   callee == CALLEE_VOLATILE ? "is volatile" : "is not known and may be volatile");
    }
}

const char *reader_volatility(PostgresLinter *reader, json_object *expression) {
    Volatility volatility = {.reader = reader};
    tree_walk(expression, visit_call, &volatility);
    return volatility.why;
}

static void lint_set_config(PostgresLinter *reader, const json_object *call) {
    Arena *arena = reader_scratch(reader);
    const char *name = tree_constant(arena, json_at(json_get(call, "args"), 0));
    const char *value = tree_constant(arena, json_at(json_get(call, "args"), 1));
    Strings values = {0};
    for (const char *at = value; at != NULL && *at != '\0'; at += strspn(at, ", \"")) {
        size_t length = strcspn(at, ", \"");
        if (length > 0) {
            VECTOR_PUSH(arena, values, arena_copy_bytes(arena, at, length));
        }
        at += length;
    }
    if (name != NULL && value != NULL) {
        reader_set(reader, name, &values);
    }
}

static void lint_built_in(PostgresLinter *reader, QualifiedName name, const json_object *call) {
    if (built_in_callee(name) == CALLEE_UNKNOWN) {
        REPORT(UNSEEN, FORMAT("it calls %s(), whose body is not known", name.name));
    } else if (text_equal(name.name, "setval")) {
        lint_setval(reader, call);
    } else if (text_equal(name.name, "set_config")) {
        lint_set_config(reader, call);
    } else if (text_equal(name.name, "pg_drop_replication_slot")) {
        REPORT(REPLICATION, "dropping a replication slot");
    } else if (text_starts_with(name.name, "pg_sleep") && reader->locked != NULL) {
        REPORT(WORK_UNDER_LOCK, reader_name(reader, reader->locked), "statement", "sleeps");
    }
}

/* Each routine is read once for a statement, which also ends a recursion. */
void lint_call(PostgresLinter *reader, const json_object *call) {
    Linter *linter = reader->linter;
    const QualifiedName name = tree_name(json_get(call, "funcname"));
    const Candidates candidates = candidates_for(reader, call);
    /* Like a helper block, such a function only works on the scaffolding. */
    if (scaffolding_is_in(name.name) && reader_is_in_generated_file(reader)) {
        return;
    }
    if (candidates.count == 0) {
        lint_built_in(reader, name, call);
    }
    VECTOR_EACH(slot, candidates) {
        KnownRoutine *routine = *slot;
        if (routine->is_volatile && routine->visited_in != reader->statement_number) {
            const char *caller = linter->routine;
            routine->visited_in = reader->statement_number;
            linter->routine = FORMAT("%s()", name.name);
            lint_body(reader, routine->language, routine->body, NO_SPAN);
            linter->routine = caller;
        }
    }
}
