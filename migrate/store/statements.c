#include "migrate/store/migration.h"

#include "base/hash.h"
#include "base/source.h"
#include "base/text.h"
#include "migrate/sql/batched_update.h"
#include "migrate/sql/directives.h"

bool migration_is_as_generated(Arena *arena, const Migration *migration, MigrationFile file) {
    const Source *source = migration->files[file];
    const char *hash = file == MIGRATION_UP ? migration->manifest.generated_up
                                            : migration->manifest.generated_down;
    return hash != NULL && text_equal(hash, hash_labelled(arena, source->text, source->length));
}

static bool check_standalone(Context *context, SqlStatements *statements, bool is_transactional,
                             const char *hint) {
    VECTOR_EACH(statement, *statements) {
        if (!is_transactional && statement->group == NULL) {
            continue;
        }
        if (statement->may_run_in_transaction) {
            statement->standalone_command = NULL;
        }
        if (statement->standalone_command != NULL) {
            context_error(context, MIG043, statement->span, "%s cannot run in a transaction",
                          statement->standalone_command)
                ->hint = is_transactional ? hint : "Move it before the BEGIN or after the COMMIT.";
            return false;
        }
    }
    return true;
}

static bool check_batches(Context *context, const Migration *migration,
                          const SqlStatements *statements, bool is_transactional,
                          const char *hint) {
    VECTOR_EACH(statement, *statements) {
        bool is_batched = batched_update_is(statement->text);
        if (is_batched && migration->engine == ENGINE_SQLITE) {
            context_error(context, MIG032, statement->span, "batches are for PostgreSQL only")
                ->hint =
                "Leave out the directive. SQLite then changes all rows in one transaction.";
            return false;
        }
        if (is_batched && (is_transactional || statement->group != NULL)) {
            context_error(context, MIG032, statement->span,
                          "batches cannot run in a transaction, since each commits")
                ->hint = is_transactional ? hint : "Move it before the BEGIN or after the COMMIT.";
            return false;
        }
        if (!batched_update_check(context, statement)) {
            return false;
        }
    }
    return true;
}

/* What the first release would refuse, or run in another way. NULL if there is nothing. */
static const char *find_newer_feature(const MigrationManifest *manifest, const SqlScript *script) {
    VECTOR_EACH(statement, script->statements) {
        if (statement->group != NULL) {
            return "BEGIN and COMMIT in a file that is not transactional";
        }
        if (batched_update_is(statement->text)) {
            return "a statement in batches";
        }
        if (text_starts_with(statement->text, EXECUTED_QUERY)) {
            return "a query whose rows are executed";
        }
    }
    return manifest->is_contract                                           ? "\"contract\""
           : manifest->is_down_transactional != manifest->is_transactional ? "\"downTransactional\""
                                                                           : NULL;
}

/* This release does what the migration means, whichever version it states. */
static void warn_of_version(Context *context, Migration *migration, const SqlScript *script) {
    const char *feature = migration->manifest.version == 1 && !migration->is_version_warned
                              ? find_newer_feature(&migration->manifest, script)
                              : NULL;
    if (feature != NULL) {
        migration->is_version_warned = true;
        context_warning(context, MIG035, NO_SPAN, "%s says \"version\": 1, but uses %s",
                        migration->id, feature)
            ->hint = "Put \"version\": 2 in its manifest.json. An older release then asks to be "
                     "upgraded, and does not run it in the wrong way.";
    }
}

/* An absent file gives an empty script. */
static bool split_file(Context *context, Migration *migration, MigrationFile file,
                       SqlScript *script) {
    const Source *source = migration->files[file];
    bool is_sqlite = migration->engine == ENGINE_SQLITE;
    *script = (SqlScript){0};
    if (source == NULL || !source_check_merged(context, source)) {
        return source == NULL;
    }
    bool is_split = manifest_is_transactional(&migration->manifest, file == MIGRATION_DOWN)
                        ? (is_sqlite ? script_split_sqlite : script_split)(context, source, script)
                        : script_split_grouped(context, source, is_sqlite, script);
    if (is_split) {
        warn_of_version(context, migration, script);
    }
    return is_split;
}

/* Where the marker stands in a group, all of data.sql belongs to that group. */
static void join_group(SqlScript *data, const Span *group) {
    VECTOR_EACH(statement, data->statements) {
        statement->group = group != NULL ? group : statement->group;
    }
}

static void append(Arena *arena, SqlStatements *statements, const SqlScript *script, size_t start,
                   size_t end) {
    for (size_t index = start; index < end; index++) {
        VECTOR_PUSH(arena, *statements, script->statements.items[index]);
    }
}

bool migration_up_statements_as_written(Context *context, Migration *migration,
                                        SqlStatements *statements) {
    SqlScript pre;
    SqlScript up;
    SqlScript data;
    SqlScript post;
    *statements = (SqlStatements){0};
    if (!migration_read(context, migration) ||
        !split_file(context, migration, MIGRATION_UP_PRE, &pre) ||
        !split_file(context, migration, MIGRATION_UP, &up) ||
        !split_file(context, migration, MIGRATION_DATA, &data) ||
        !split_file(context, migration, MIGRATION_UP_POST, &post)) {
        return false;
    }
    Arena *arena = context->arena;
    join_group(&data, up.data_group);
    append(arena, statements, &pre, 0, pre.statements.count);
    append(arena, statements, &up, 0, up.data_index);
    append(arena, statements, &data, 0, data.statements.count);
    append(arena, statements, &up, up.data_index, up.statements.count);
    append(arena, statements, &post, 0, post.statements.count);
    return true;
}

bool migration_up_statements(Context *context, Migration *migration, SqlStatements *statements) {
    return migration_up_statements_as_written(context, migration, statements) &&
           check_standalone(context, statements, migration->manifest.is_transactional,
                            MIGRATION_STANDALONE_HINT) &&
           check_batches(context, migration, statements, migration->manifest.is_transactional,
                         MIGRATION_STANDALONE_HINT);
}

bool migration_down_statements(Context *context, Migration *migration, SqlStatements *statements) {
    SqlScript down;
    *statements = (SqlStatements){0};
    if (!migration_read(context, migration) ||
        migration_source(context, migration, MIGRATION_DOWN) == NULL ||
        !split_file(context, migration, MIGRATION_DOWN, &down)) {
        return false;
    }
    *statements = down.statements;
    bool is_transactional = migration->manifest.is_down_transactional;
    const char *hint = "Put \"downTransactional\": false in manifest.json, with \"version\": 2.";
    return check_standalone(context, statements, is_transactional, hint) &&
           check_batches(context, migration, statements, is_transactional, hint);
}
