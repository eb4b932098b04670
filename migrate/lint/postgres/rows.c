/* Statements that read and write rows, wherever they stand: at the top, in WITH or in MERGE. */
#include "migrate/lint/postgres/reader.h"

static bool is_catalog(PostgresLinter *reader, const json_object *range) {
    const QualifiedName name = tree_relation(range);
    return name.space != NULL ? tree_is_among(name.space, "pg_catalog information_schema")
                              : text_starts_with(name.name, "pg_") &&
                                    known_existing(reader->catalog, GROUP_RELATION, name) == NULL;
}

/* NULL for a table that is new, or is the server's own. */
static KnownRelation *written_table(PostgresLinter *reader, const json_object *statement) {
    const json_object *range = json_get(statement, "relation");
    if (is_catalog(reader, range)) {
        REPORT(WRITE_CATALOG, FORMAT("writing to %s", tree_relation(range).name));
        return NULL;
    }
    KnownRelation *table = reader_relation(reader, range);
    return reader_is_new(reader, table) ? NULL : table;
}

/* Whether an index leads straight to the rows: `id = 3`, or `code IN ('a', 'b') AND ...`. */
static bool is_key_lookup(PostgresLinter *reader, const KnownRelation *table, json_object *where) {
    const json_object *node = tree_unwrap(where);
    for (size_t index = 0; tree_is(node, "boolop", "AND_EXPR") && index < tree_count(node, "args");
         index++) {
        if (is_key_lookup(reader, table, json_at(json_get(node, "args"), index))) {
            return true;
        }
    }
    json_object *right = json_get(node, "rexpr");
    json_object *list = json_get(json_get(right, "List"), "items");
    const char *name = tree_column(json_get(node, "lexpr"));
    const KnownColumn *column = known_find_column(table, name);
    return text_equal(tree_name(json_get(node, "name")).name, "=") &&
           reader_test(reader, "=", list != NULL ? list : right) != NULL &&
           (column != NULL && column->made_in != 0 ? known_is_unique(column)
                                                   : text_equal(name, "id"));
}

/* Returns whether it is reported. */
static bool check_lock(PostgresLinter *reader, const KnownRelation *table, const char *verb,
                       json_object *where) {
    const char *held = reader_held_lock(reader, table);
    return held != NULL && !is_key_lookup(reader, table, where) &&
           REPORT(WORK_UNDER_LOCK, held, verb, reader_name(reader, table)) != NULL;
}

/* A column that is new has nothing to lose, and `c = coalesce(c, ...)` keeps what there is. */
static bool overwrites(PostgresLinter *reader, const KnownRelation *table,
                       const json_object *update) {
    NODES_EACH(target, update, "targetList") {
        const char *name = tree_text(target, "name");
        const KnownColumn *column = known_find_column(table, name);
        json_object *value = json_get(target, "val");
        json_object *first = json_at(json_get(json_get(value, "CoalesceExpr"), "args"), 0);
        if ((column == NULL || !lint_is_new_column(reader->linter, column)) &&
            !text_equal(tree_column(first != NULL ? first : value), name)) {
            return true;
        }
    }
    return false;
}

static void check_assignments(PostgresLinter *reader, const KnownRelation *table,
                              const json_object *update) {
    Map assigned = {.arena = reader_scratch(reader)};
    NODES_EACH(target, update, "targetList") {
        const char *name = tree_text(target, "name");
        const KnownColumn *column = known_find_column(table, name);
        if (json_get(target, "indirection") != NULL) {
            continue;
        }
        if (!map_add(&assigned, name)) {
            REPORT(ASSIGNED_TWICE, FORMAT("%s.%s", reader_name(reader, table), name));
        } else if (column != NULL && column->is_required && tree_is_null(json_get(target, "val"))) {
            REPORT(NULL_ASSIGNED, lint_column_name(reader->linter, column));
        }
    }
}

/* The columns in a condition, by whether they may be the written table's. */
typedef struct {
    const char *alias;
    size_t own_count, other_count;
} ColumnCount;

static void visit_column(void *data, const char *type, json_object *node) {
    ColumnCount *count = data;
    if (text_equal(type, "ColumnRef")) {
        const char *qualifier = tree_name(json_get(node, "fields")).space;
        ++*(qualifier == NULL || text_equal(qualifier, count->alias) ? &count->own_count
                                                                     : &count->other_count);
    }
}

/* A join whose condition says nothing of the table, as in `DELETE FROM a USING b WHERE b.id = 1`,
 * filters none of its rows. */
static bool is_for_every_row(PostgresLinter *reader, const KnownRelation *table,
                             const json_object *statement) {
    json_object *where = json_get(statement, "whereClause");
    const json_object *test = json_get(where, "NullTest");
    const KnownColumn *column = known_find_column(table, tree_column(json_get(test, "arg")));
    const char *alias =
        json_get_string(json_get(json_get(statement, "relation"), "alias"), "aliasname");
    ColumnCount count = {.alias = alias != NULL ? alias : table->known.name};
    tree_walk(where, visit_column, &count);
    return tree_is_always_true(reader_scratch(reader), where) ||
           (count.own_count == 0 && count.other_count > 0) ||
           (tree_is(test, "nulltesttype", "IS_NOT_NULL") && column != NULL && column->is_required);
}

static void lint_write(PostgresLinter *reader, const json_object *statement, bool is_update) {
    const KnownRelation *table = written_table(reader, statement);
    json_object *where = json_get(statement, "whereClause");
    if (table == NULL) {
        return;
    }
    check_assignments(reader, table, statement);
    reader_note_copy(table, statement);
    if (is_for_every_row(reader, table, statement) &&
        (!is_update || overwrites(reader, table, statement))) {
        REPORT(EVERY_ROW, is_update ? "overwrites" : "deletes", reader_name(reader, table));
    } else {
        check_lock(reader, table, is_update ? "updates" : "deletes from", where);
    }
}

/* Every row finds a partner if the join has no real condition, or the source is the table. */
static void lint_merge(PostgresLinter *reader, const json_object *statement) {
    const KnownRelation *table = written_table(reader, statement);
    const json_object *source = json_get(json_get(statement, "sourceRelation"), "RangeVar");
    Arena *arena = reader_scratch(reader);
    if (table == NULL) {
        return;
    }
    bool matches_all =
        tree_is_always_true(arena, json_get(statement, "joinCondition")) ||
        known_existing(reader->catalog, GROUP_RELATION, tree_relation(source)) == table;
    NODES_EACH(clause, statement, "mergeWhenClauses") {
        bool is_update = tree_is(clause, "commandType", "CMD_UPDATE");
        bool is_for_rest = tree_is(clause, "matchKind", "MERGE_WHEN_NOT_MATCHED_BY_SOURCE");
        if (is_update) {
            check_assignments(reader, table, clause);
        }
        if (matches_all && !is_for_rest &&
            tree_is_always_true(arena, json_get(clause, "condition")) &&
            (is_update ? overwrites(reader, table, clause)
                       : tree_is(clause, "commandType", "CMD_DELETE"))) {
            REPORT(EVERY_ROW, is_update ? "overwrites" : "deletes", reader_name(reader, table));
            return;
        }
    }
    check_lock(reader, table, "merges into", NULL);
}

typedef struct {
    PostgresLinter *reader;
    Map queries; /* the names that WITH gives */
    bool is_reported;
} Copying;

static void visit_with(void *data, const char *type, json_object *node) {
    if (text_equal(type, "CommonTableExpr")) {
        map_add(&((Copying *)data)->queries, tree_text(node, "ctename"));
    }
}

static void visit_source(void *data, const char *type, json_object *node) {
    Copying *copying = data;
    PostgresLinter *reader = copying->reader;
    if (!text_equal(type, "SelectStmt") || json_get(node, "limitCount") != NULL) {
        return;
    }
    NODES_EACH(item, node, "fromClause") {
        const json_object *range = item;
        while (json_get(range, "larg") != NULL) {
            range = tree_unwrap(json_get(range, "larg"));
        }
        const char *name = json_get_string(range, "relname");
        if (!copying->is_reported && name != NULL && map_get(&copying->queries, name) == NULL &&
            !is_catalog(reader, range) && !reader_is_new(reader, reader_relation(reader, range))) {
            copying->is_reported = check_lock(reader, reader_relation(reader, range),
                                              "copies rows of", json_get(node, "whereClause"));
        }
    }
}

void lint_copying(PostgresLinter *reader, json_object *statement) {
    const json_object *query = tree_unwrap(
        json_get(statement, json_get(statement, "query") != NULL ? "query" : "selectStmt"));
    Copying copying = {reader, .queries.arena = reader_scratch(reader)};
    /* A query without FROM gives a few rows, whatever its subqueries look up. */
    if (reader->locked != NULL &&
        (json_get(query, "fromClause") != NULL || json_get(query, "larg") != NULL)) {
        tree_walk(statement, visit_with, &copying);
        tree_walk(statement, visit_source, &copying);
    }
}

static void visit(void *data, const char *type, json_object *node) {
    PostgresLinter *reader = data;
    if (text_equal(type, "UpdateStmt") || text_equal(type, "DeleteStmt")) {
        lint_write(reader, node, text_equal(type, "UpdateStmt"));
    } else if (text_equal(type, "MergeStmt")) {
        lint_merge(reader, node);
    } else if (text_equal(type, "InsertStmt")) {
        written_table(reader, node);
        lint_copying(reader, node);
    } else if (text_equal(type, "FuncCall")) {
        lint_call(reader, node);
    } else if (text_equal(type, "SelectStmt") && json_get(node, "intoClause") != NULL) {
        reader_create_relation(reader, node, json_get(json_get(node, "intoClause"), "rel"),
                               RELATION_TABLE);
    }
}

void lint_query(PostgresLinter *reader, json_object *wrapped) {
    tree_walk(wrapped, visit, reader);
}

void lint_truncate(PostgresLinter *reader, json_object *statement) {
    NODES_EACH(range, statement, "relations") {
        KnownRelation *table = reader_relation(reader, range);
        if (!reader_is_new(reader, table)) {
            REPORT(EVERY_ROW, "deletes", reader_name(reader, table));
            lint_cascade(reader, statement);
            reader_lock(reader, table);
        }
    }
}
