/* One migration directory: its files, its checksum and what it runs. */
#ifndef MIGRATE_STORE_MIGRATION_H
#define MIGRATE_STORE_MIGRATION_H

#include "config/rule.h"
#include "migrate/project.h"
#include "migrate/sql/script.h"
#include "migrate/store/manifest.h"

#define MIGRATION_STANDALONE_HINT                                                                  \
    "Give it a migration of its own, with \"transactional\": false in manifest.json."

/* The checksum takes the files in this order. */
typedef enum {
    MIGRATION_UP_PRE,
    MIGRATION_UP,
    MIGRATION_DATA,
    MIGRATION_UP_POST,
    MIGRATION_DDL,
    MIGRATION_RULES, /* the first of the rule deltas: add a RuleFile */
    MIGRATION_MANIFEST = MIGRATION_RULES + RULE_FILE_COUNT,
    MIGRATION_DOWN,
    MIGRATION_FILE_COUNT,
} MigrationFile;

typedef struct {
    const char *id; /* the directory's name */
    const char *path;
    long number;
    Engine engine; /* whose rules split its SQL */
    /* The rest is set by migration_read. */
    const char *checksum; /* "sha256:" and 64 digits */
    MigrationManifest manifest;
    /* NULL for a file that is absent, and for down.sql until it is asked for. */
    const Source *files[MIGRATION_FILE_COUNT];
    bool is_version_warned;
} Migration;

const char *migration_file_name(MigrationFile file);
/* Reads the files and checks the manifest; SQL and deltas are not parsed. Once it has succeeded a
 * further call does nothing. The functions below call it themselves. */
bool migration_read(Context *context, Migration *migration);
/* One file, read on first use. NULL, with an error, if it is not there. */
const Source *migration_source(Context *context, Migration *migration, MigrationFile file);
/* Whether up.sql or down.sql, which has been read, is as `migrate generate` wrote it. */
bool migration_is_as_generated(Arena *arena, const Migration *migration, MigrationFile file);
/* In running order: up.pre.sql, up.sql with data.sql at its marker or its end, up.post.sql.
 * A statement that cannot run in a transaction is refused unless the manifest allows it. */
bool migration_up_statements(Context *context, Migration *migration, SqlStatements *statements);
bool migration_down_statements(Context *context, Migration *migration, SqlStatements *statements);
/* As migration_up_statements, but it leaves such a statement for the caller to report. */
bool migration_up_statements_as_written(Context *context, Migration *migration,
                                        SqlStatements *statements);
/* Empty when the directory has no such file. `before` is as for layout_read_delta. */
bool migration_rule_delta(Context *context, Migration *migration, RuleFile file,
                          const RuleList *before, RuleDelta *delta);
bool migration_schema_delta(Context *context, Migration *migration, RuleDelta *delta);

#endif
