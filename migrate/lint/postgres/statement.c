/* Parses a statement, and hands it to the function for its type. */
#include "migrate/lint/postgres/reader.h"
#include "migrate/sql/directives.h"
#include "migrate/sql/effects.h"
#include "migrate/sql/scaffolding.h"
#include "migrate/sql/words.h"

PostgresLinter *postgres_lint_new(Linter *linter, int version) {
    PostgresLinter *reader = ARENA_NEW(linter->arena, PostgresLinter);
    *reader = (PostgresLinter){linter,
                               &linter->catalog,
                               version,
                               .owners.arena = linter->arena,
                               .default_grantees.arena = linter->arena,
                               .roles.arena = linter->arena};
    postgres_lint_commit(reader);
    postgres_lint_end_migration(reader);
    return reader;
}

void postgres_lint_commit(PostgresLinter *reader) {
    reader->locked = NULL;
    reader->locked_tables = reader->brief_locks = reader->new_values = reader->renamed_values =
        (Map){.arena = reader->linter->arena};
}

void postgres_lint_end_migration(PostgresLinter *reader) {
    reader->timeout_site = NULL;
    reader->prepared = (Map){.arena = reader->linter->arena};
    reader->old_names = (Map){0};
    reader->is_in_utc = false;
}

json_object *reader_parse(PostgresLinter *reader, const char *sql) {
    return json_get(json_at(json_get(effects_parse(reader_scratch(reader), sql), "stmts"), 0),
                    "stmt");
}

SqlTokens reader_words_at(const PostgresLinter *reader, const json_object *node) {
    int64_t offset = json_get_integer(node, "location", 0);
    return words_of(reader_scratch(reader),
                    reader->sql + strnlen(reader->sql, offset > 0 ? (size_t)offset : 0));
}

QualifiedName reader_take_name(const PostgresLinter *reader, SqlTokens *words) {
    QualifiedName name = {NULL, words_take_name(reader_scratch(reader), words)};
    while (words_take(words, ".")) {
        name = (QualifiedName){name.name, words_take_name(reader_scratch(reader), words)};
    }
    return name;
}

bool reader_keeps_existing(PostgresLinter *reader, const json_object *statement, KnownGroup group,
                           QualifiedName name) {
    return (reader_is_in_block(reader) || tree_flag(statement, "if_not_exists") ||
            tree_flag(statement, "replace")) &&
           known_existing(reader->catalog, group, known_place(reader->catalog, name)) != NULL;
}

static void lint_explain(PostgresLinter *reader, json_object *statement) {
    if (tree_option_is_on(reader_scratch(reader), tree_option(statement, "options", "analyze"))) {
        lint_node(reader, json_get(statement, "query"));
    }
}

static void lint_prepare(PostgresLinter *reader, json_object *statement) {
    Arena *arena = reader->linter->arena;
    map_put(&reader->prepared, arena_copy(arena, tree_text(statement, "name")),
            arena_copy(arena, reader->sql));
}

static void lint_execute(PostgresLinter *reader, json_object *statement) {
    const char *sql = map_get(&reader->prepared, tree_text(statement, "name"));
    if (sql == NULL) {
        REPORT(UNSEEN, "this migration does not prepare it");
        return;
    }
    lint_query(reader, json_get(tree_unwrap(reader_parse(reader, sql)), "query"));
}

static void lint_call_statement(PostgresLinter *reader, json_object *statement) {
    lint_query(reader, statement);
    lint_call(reader, json_get(statement, "funccall"));
}

static void lint_create_extension(PostgresLinter *reader, json_object *statement) {
    reader->has_unknown_types |= !tree_is_among(
        tree_text(statement, "extname"),
        "btree_gin btree_gist citext hstore pg_trgm pgcrypto plpgsql unaccent uuid-ossp");
    lint_happened(reader->linter, (LintEvent){"extension", NULL, tree_text(statement, "extname")});
}

static void lint_update_extension(PostgresLinter *reader, json_object *statement) {
    REPORT(UNSEEN,
           FORMAT("it runs the scripts of the extension %s", tree_text(statement, "extname")));
}

static const struct {
    const char *type;
    void (*lint)(PostgresLinter *reader, json_object *statement);
} statements[] = {
    {"AlterDatabaseSetStmt", lint_lasting_setting},
    {"AlterDatabaseStmt", lint_alter_database},
    {"AlterDefaultPrivilegesStmt", lint_default_privileges},
    {"AlterDomainStmt", lint_alter_domain},
    {"AlterEnumStmt", lint_alter_enum},
    {"AlterEventTrigStmt", lint_event_trigger},
    {"AlterExtensionStmt", lint_update_extension},
    {"AlterFunctionStmt", lint_alter_routine},
    {"AlterObjectSchemaStmt", lint_set_schema},
    {"AlterPolicyStmt", lint_alter_policy},
    {"AlterPublicationStmt", lint_publication},
    {"AlterRoleSetStmt", lint_lasting_setting},
    {"AlterRoleStmt", lint_role},
    {"AlterSeqStmt", lint_alter_sequence},
    {"AlterSubscriptionStmt", lint_subscription},
    {"AlterSystemStmt", lint_lasting_setting},
    {"AlterTableMoveAllStmt", lint_move_all},
    {"AlterTableStmt", lint_alter_table},
    {"CallStmt", lint_call_statement},
    {"ClusterStmt", lint_cluster},
    {"CompositeTypeStmt", lint_create_type},
    {"CreateDomainStmt", lint_create_domain},
    {"CreateEnumStmt", lint_create_type},
    {"CreateEventTrigStmt", lint_event_trigger},
    {"CreateExtensionStmt", lint_create_extension},
    {"CreateForeignTableStmt", lint_create_foreign_table},
    {"CreateFunctionStmt", lint_create_routine},
    {"CreatePolicyStmt", lint_create_policy},
    {"CreateRangeStmt", lint_create_type},
    {"CreateRoleStmt", lint_role},
    {"CreateSchemaStmt", lint_create_schema},
    {"CreateSeqStmt", lint_create_sequence},
    {"CreateStmt", lint_create_table},
    {"CreateTableAsStmt", lint_create_table_as},
    {"CreateTrigStmt", lint_create_trigger},
    {"DefineStmt", lint_create_type},
    {"DoStmt", lint_do},
    {"DropOwnedStmt", lint_drop_everything},
    {"DropRoleStmt", lint_drop_role},
    {"DropStmt", lint_drop},
    {"DropSubscriptionStmt", lint_subscription},
    {"DropdbStmt", lint_drop_everything},
    {"ExecuteStmt", lint_execute},
    {"ExplainStmt", lint_explain},
    {"GrantRoleStmt", lint_grant_role},
    {"GrantStmt", lint_grant},
    {"IndexStmt", lint_create_index},
    {"LockStmt", lint_lock},
    {"PrepareStmt", lint_prepare},
    {"ReassignOwnedStmt", lint_reassign},
    {"RefreshMatViewStmt", lint_refresh},
    {"ReindexStmt", lint_reindex},
    {"RenameStmt", lint_rename},
    {"RuleStmt", lint_create_rule},
    {"TruncateStmt", lint_truncate},
    {"VacuumStmt", lint_vacuum},
    {"VariableSetStmt", lint_set},
    {"ViewStmt", lint_create_view},
};

void lint_node(PostgresLinter *reader, json_object *wrapped) {
    const char *type = tree_type(wrapped);
    if (tree_is_among(type, "selectstmt insertstmt updatestmt deletestmt mergestmt")) {
        lint_query(reader, wrapped);
    }
    for (size_t index = 0; index < COUNT_OF(statements); index++) {
        if (text_equal(type, statements[index].type)) {
            statements[index].lint(reader, tree_unwrap(wrapped));
        }
    }
}

bool reader_is_in_generated_file(const PostgresLinter *reader) {
    const Linter *linter = reader->linter;
    return linter->migration->manifest.has_rollback_notes &&
           text_equal(linter->site->span.source->path,
                      linter->migration->files[MIGRATION_UP]->path);
}

void lint_sql(PostgresLinter *reader, const char *sql) {
    const char *outer = reader->sql;
    reader->sql = sql;
    lint_version(reader);
    if (!lint_newer_not_null(reader)) {
        json_object *wrapped = reader_parse(reader, sql);
        if (wrapped == NULL) {
            lint_unparsed(reader);
        }
        lint_node(reader, wrapped);
        lint_new_values(reader, wrapped);
    }
    reader->sql = outer;
}

void postgres_lint_statement(PostgresLinter *reader, const SqlStatement *statement) {
    const Linter *linter = reader->linter;
    bool is_helper =
        text_starts_with(statement->text, HELPER_BLOCK) && reader_is_in_generated_file(reader);
    bool makes_nothing = words_start_with(statement->text, "insert update delete copy comment") &&
                         !scaffolding_is_in(statement->text);
    if (!is_helper && (linter->is_wanted || !makes_nothing)) {
        reader->statement_number++;
        lint_sql(reader, statement->text);
    }
}
