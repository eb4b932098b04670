#include "migrate/lint/lint.h"

#include "base/text.h"
#include "migrate/lint/postgres/postgres.h"
#include "migrate/lint/sqlite/sqlite.h"
#include "migrate/sql/batched_update.h"
#include "migrate/store/fold.h"

/* How far the statements of one file have been read. data.sql runs in the middle of up.sql. */
typedef struct {
    Acceptances acceptances;
    size_t read_to;      /* for acceptances */
    size_t previous_end; /* of the last statement */
    bool is_generated;
} FileState;

typedef struct {
    Linter *linter;
    PostgresLinter *postgres; /* one of these two is set */
    SqliteLinter *sqlite;
    Map files; /* by path, to FileState */
} Run;

static FileState *file_state(Run *run, const Source *source) {
    const Linter *linter = run->linter;
    FileState *file = map_get(&run->files, source->path);
    if (file == NULL) {
        file = ARENA_NEW(linter->arena, FileState);
        file->is_generated =
            text_equal(source->path, linter->migration->files[MIGRATION_UP]->path) &&
            migration_is_as_generated(linter->scratch, linter->migration, MIGRATION_UP);
        map_put(&run->files, source->path, file);
    }
    return file;
}

/* The rows of a COPY are no SQL, so they are passed over. */
static void read_acceptances(Run *run, const SqlStatements *statements) {
    const Linter *linter = run->linter;
    VECTOR_EACH(statement, *statements) {
        Span rows = statement->copy_data;
        if (rows.source != NULL) {
            FileState *file = file_state(run, rows.source);
            acceptance_read(linter->context, linter->migration,
                            (Span){rows.source, file->read_to, rows.start}, &file->acceptances);
            file->read_to = rows.end;
        }
    }
    VECTOR_EACH(statement, *statements) {
        const Source *source = statement->span.source;
        FileState *file = file_state(run, source);
        acceptance_read(linter->context, linter->migration,
                        (Span){source, file->read_to, source->length}, &file->acceptances);
        file->read_to = source->length;
    }
}

static void end_transaction(Run *run) {
    run->linter->conditions = (Map){.arena = run->linter->arena};
    if (run->postgres != NULL) {
        postgres_lint_commit(run->postgres);
    }
}

/* What `migrate up` would refuse with MIG032. */
static void lint_batches(Run *run, const SqlStatement *statement) {
    Linter *linter = run->linter;
    Context silent = {.arena = linter->scratch};
    if (batched_update_is(statement->text) && run->sqlite != NULL) {
        LINT_REPORT(linter, LINT_BATCHES_REFUSED, "Batches are for PostgreSQL only.");
    } else if (batched_update_is(statement->text) && linter->is_in_transaction) {
        LINT_REPORT(linter, LINT_BATCHES_IN_TRANSACTION, NULL);
    } else if (!batched_update_check(&silent, statement)) {
        LINT_REPORT(linter, LINT_BATCHES_REFUSED, context_first_error(&silent)->detail);
    }
}

static void lint_statement(Run *run, const SqlStatement *statement, const LintSite *whole) {
    Linter *linter = run->linter;
    FileState *file = file_state(run, statement->span.source);
    LintSite *site = ARENA_NEW(linter->arena, LintSite);
    *site = (LintSite){
        statement->span,
        acceptance_select(linter->arena, &file->acceptances, file->previous_end, statement->span),
        whole, file->is_generated};
    file->previous_end = statement->span.end;
    linter->site = site;
    linter->is_in_transaction =
        linter->migration->manifest.is_transactional || statement->group != NULL;
    if (linter->is_in_transaction && statement->standalone_command != NULL &&
        !statement->may_run_in_transaction) {
        LINT_REPORT(linter, LINT_IN_TRANSACTION, statement->standalone_command);
    }
    if (linter->is_wanted) {
        lint_batches(run, statement);
    }
    if (run->postgres != NULL) {
        postgres_lint_statement(run->postgres, statement);
    } else {
        sqlite_lint_statement(run->sqlite, statement);
    }
}

static void renew_scratch(Linter *linter) {
    arena_free(linter->scratch);
    linter->scratch = arena_child(linter->arena);
}

static bool lint_migration(Run *run, Migration *migration) {
    Linter *linter = run->linter;
    SqlStatements statements;
    if (!migration_up_statements_as_written(linter->context, migration, &statements)) {
        return false;
    }
    linter->migration = migration;
    linter->catalog.migration = migration->number;
    linter->catalog.search_path = (Strings){0};
    VECTOR_PUSH(linter->arena, linter->catalog.search_path, DEFAULT_NAMESPACE);
    LintSite *whole = ARENA_NEW(linter->arena, LintSite);
    if (linter->is_wanted) {
        whole->acceptances = acceptance_read_manifest(linter->context, migration);
        read_acceptances(run, &statements);
    }
    for (size_t index = 0; index < statements.count;) {
        for (size_t end = script_group_end(&statements, index); index < end; index++) {
            lint_statement(run, &statements.items[index], whole);
            renew_scratch(linter);
        }
        if (!migration->manifest.is_transactional) {
            end_transaction(run);
        }
    }
    if (run->postgres != NULL) {
        postgres_lint_end_migration(run->postgres);
    } else {
        sqlite_lint_end_migration(run->sqlite);
    }
    end_transaction(run);
    map_put(&linter->catalog.schemas, TEMPORARY_SCHEMA, NULL);
    return true;
}

/* Generated SQL says all that its delta says. But the first migration of a database that was there
 * before is sometimes emptied by hand, and then only its delta tells of the tables. */
static void learn_from_delta(Run *run, MigrationListing *listing, const Migration *migration) {
    Linter *linter = run->linter;
    if (run->postgres == NULL || migration->number != 1 ||
        migration->files[MIGRATION_DDL] == NULL ||
        migration_is_as_generated(linter->scratch, migration, MIGRATION_UP)) {
        return;
    }
    const Schema *schema = fold_schema(linter->context, listing, 1);
    if (schema != NULL) {
        postgres_lint_learn_schema(run->postgres, schema);
    }
}

void lint_migrations(Context *context, MigrationListing *listing, LintOptions options,
                     Findings *findings) {
    Arena *arena = context->arena;
    Linter linter = {context,
                     arena,
                     arena_child(arena),
                     .catalog = {arena, {.arena = arena}},
                     .reported = {.arena = arena},
                     .conditions = {.arena = arena}};
    Run run = {&linter, .files = {.arena = arena}};
    if (listing->migrations.count > 0 && listing->migrations.items[0].engine == ENGINE_SQLITE) {
        run.sqlite = sqlite_lint_new(&linter);
    } else {
        run.postgres = postgres_lint_new(&linter, options.postgres);
    }

    VECTOR_EACH(migration, listing->migrations) {
        linter.is_wanted = migration->number >= options.first;
        if (migration->number > options.last) {
            break;
        }
        if (lint_migration(&run, migration)) {
            learn_from_delta(&run, listing, migration);
        }
    }
    VECTOR_EACH(finding, linter.findings) {
        if (!(*finding)->is_withdrawn) {
            VECTOR_PUSH(arena, *findings, *finding);
        }
    }
    arena_free(linter.scratch);
}
