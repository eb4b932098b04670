/* A user's project: where its folders are, and what framework.json sets. */
#ifndef MIGRATE_PROJECT_H
#define MIGRATE_PROJECT_H

#include "base/context.h"

typedef enum {
    ENGINE_POSTGRES,
    ENGINE_SQLITE,
    ENGINE_COUNT,
} Engine;

enum {
    OLDEST_POSTGRES = 13
};

/* Paths can be opened as they are, from the current folder. Times are in milliseconds. */
typedef struct {
    const char *root;
    const char *settings_path; /* it need not exist */
    const char *schema_folder;
    const char *migrations_folder;
    const char *generated_folder;
    const char *tracking_schema; /* NULL unless it is set */
    const char *tracking_table;  /* the other tracking tables add _lock, _history and _config */
    long lock_wait;              /* for another runner to finish */
    long lock_timeout;           /* for one attempt at a table lock */
    long lock_retry_budget;      /* for all attempts at one migration */
    long statement_timeout;      /* 0 is no limit */
    long connect_timeout;
    int postgres; /* the oldest major version that the project runs on; 0 unless it is set */
    bool targets[ENGINE_COUNT];
    bool rename_instead_of_drop;
    Strings ignore; /* glob patterns of database objects that are not ours */
} Project;

/* "postgres" or "sqlite". */
const char *project_engine_name(Engine engine);
/* The folder that holds an engine's migrations and snapshot. */
const char *project_tree(Arena *arena, const Project *project, Engine engine);

/* The nearest folder, from the current one upwards, that looks like a project; else ".". */
const char *project_find_root(Arena *arena);
/* Reads `settings_path`, or the root's framework.json if that is NULL and there is one. */
bool project_load(Context *context, const char *root, const char *settings_path, Project *project);

#endif
