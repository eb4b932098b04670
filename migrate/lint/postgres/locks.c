/* The locks that a transaction holds, and the statements whose only hazard is their lock. */
#include "migrate/lint/postgres/reader.h"
#include "migrate/sql/brief_lock.h"

/* The modes of LOCK, as the parser numbers them. */
enum {
    LOCK_SHARE = 5,
    LOCK_ACCESS_EXCLUSIVE = 8
};

void reader_lock(PostgresLinter *reader, KnownRelation *table) {
    Linter *linter = reader->linter;
    if (reader_is_new(reader, table) || table->kind != RELATION_TABLE) {
        return;
    }
    if (reader->timeout_site != NULL) {
        const LintSite *site = linter->site;
        linter->site = reader->timeout_site;
        REPORT(NO_LOCK_TIMEOUT, reader_name(reader, table));
        linter->site = site;
        reader->timeout_site = NULL;
    }
    reader->locked = reader->locked != NULL ? reader->locked : table;
    map_put(&reader->locked_tables, table->known.name, table);
}

const char *reader_held_lock(const PostgresLinter *reader, const KnownRelation *table) {
    const KnownRelation *held =
        map_get(&reader->locked_tables, table->known.name) == table ? table : reader->locked;
    return held != NULL ? reader_name(reader, held) : NULL;
}

void lint_lock(PostgresLinter *reader, json_object *statement) {
    int64_t mode = json_get_integer(statement, "mode", 0);
    /* The generator locks a table before the backfill if it drops one of its columns afterwards.
     * That drop has a finding of its own, so the lock adds none. */
    bool precedes_drop = mode == LOCK_ACCESS_EXCLUSIVE && reader->linter->site->is_generated;
    bool is_brief = brief_lock_read(reader_scratch(reader), reader->sql, &(BriefLock){0});
    if (is_brief && !reader->linter->is_in_transaction) {
        REPORT(LOCK_ALONE, NULL);
    }
    NODES_EACH(range, statement, "relations") {
        KnownRelation *table = reader_relation(reader, range);
        /* A brief lock is no hazard by itself, but what runs under it may be. */
        if (mode >= LOCK_SHARE && is_brief) {
            reader_lock(reader, table);
            map_put(&reader->brief_locks, table->known.name, table);
        } else if (mode >= LOCK_SHARE && !precedes_drop && !reader_is_new(reader, table)) {
            REPORT(LOCK, mode == LOCK_ACCESS_EXCLUSIVE ? "reads and writes of" : "writes to",
                   reader_name(reader, table));
            reader_lock(reader, table);
        }
    }
}

/* Without a RangeVar, it is every table. */
static void rewrite(PostgresLinter *reader, const char *command, const json_object *range) {
    KnownRelation *table = range != NULL ? reader_relation(reader, range) : NULL;
    if (table == NULL) {
        REPORT(REWRITE, command, "every table");
    } else if (!reader_is_new(reader, table)) {
        REPORT(REWRITE, command, reader_name(reader, table));
        reader_lock(reader, table);
    }
}

void lint_vacuum(PostgresLinter *reader, json_object *statement) {
    if (!tree_option_is_on(reader_scratch(reader), tree_option(statement, "options", "full"))) {
        return;
    }
    NODES_EACH(vacuumed, statement, "rels") {
        rewrite(reader, "VACUUM FULL", json_get(vacuumed, "relation"));
    }
    if (tree_count(statement, "rels") == 0) {
        rewrite(reader, "VACUUM FULL", NULL);
    }
}

void lint_cluster(PostgresLinter *reader, json_object *statement) {
    rewrite(reader, "CLUSTER", json_get(statement, "relation"));
}

void lint_move_all(PostgresLinter *reader, json_object *statement) {
    REPORT(REWRITE, "SET TABLESPACE",
           FORMAT("all that is in %s", tree_text(statement, "orig_tablespacename")));
}
