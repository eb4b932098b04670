/* The blocks of generated SQL. Most only read the catalog, and a rehearsal shows what they do.
 * Those that concern rows either check them, or move them between partitions. */
#include "migrate/sql/directives.h"
#include "runtime/forecast/statements.h"

Count count_guard(Forecaster *forecaster, const char *query) {
    Arena *arena = forecaster->arena;
    SqlTokens rest = words_of(arena, query);
    Future *future = words_take(&rest, "select from") || words_take(&rest, "select 1 from")
                         ? future_find(forecaster, syntax_take_name(arena, &rest))
                         : NULL;
    const char *condition = words_take(&rest, "where")
                                ? syntax_take(arena, &rest,
                                              "group having limit offset order union "
                                              "except intersect for")
                                : NULL;
    if (future == NULL || future->is_view || condition == NULL || rest.count > 0) {
        return query_count(forecaster, SQL("SELECT count(*) FROM (%s) AS framework_guard", query));
    }
    return query_is_empty(forecaster, future, false)
               ? (Count){.is_runnable = true, .provenance.is_doubtful = future->is_doubtful}
               : query_count_where(forecaster, query_rows(forecaster, future, false),
                                   future->name.name, condition);
}

/* IF EXISTS (SELECT FROM notes WHERE size IS NOT NULL AND (...)) THEN RAISE. Its last message is
 * the one that `up` would show. */
static void follow_check(Forecaster *forecaster, SqlTokens rest) {
    Arena *arena = forecaster->arena;
    SqlTokens query = rest;
    const char *sql = clause_take_group(arena, &rest);
    const char *message = NULL;
    for (; rest.count > 0; words_take(&rest, "?")) {
        message = words_take(&rest, "message =") ? syntax_take_string(arena, &rest) : message;
    }
    words_take(&query, "( select from");
    Future *future = future_find(forecaster, syntax_take_name(arena, &query));
    if (future == NULL || sql == NULL || message == NULL) {
        return;
    }
    const Count count = count_guard(forecaster, sql);
    words_take(&query, "where");
    FutureColumn *column = future_column(future, words_take_name(arena, &query));
    const char *type = strstr(message, " holds a value that ");
    const char *end = type != NULL ? strstr(type, " cannot keep unchanged") : NULL;
    if (column != NULL && end != NULL) {
        type += strlen(" holds a value that ");
        message = SQL("the value of %s does not convert to %.*s unchanged", column->name,
                      (int)(end - type), type);
    }
    if (tally_count(forecaster, VERDICT_FAILS, &count, message) && column != NULL && end != NULL) {
        column->is_refused = true;
    }
}

/* CREATE UNLOGGED TABLE waiting AS SELECT (NULL::parent).* */
static void create_waiting_table(Forecaster *forecaster, SqlTokens rest) {
    const QualifiedName name = syntax_take_name(forecaster->arena, &rest);
    words_take(&rest, "as select ( null : :");
    const Future *parent = future_find(forecaster, syntax_take_name(forecaster->arena, &rest));
    if (name.name == NULL || parent == NULL) {
        return;
    }
    Future *waiting = future_create(forecaster, name);
    waiting->is_changed = forecaster->has_rows_aside = true;
    table_copy_columns(forecaster, waiting, parent);
}

/* An extension is not dropped while its tables hold rows that did not come with it. */
static void follow_extension_check(Forecaster *forecaster, SqlTokens rest) {
    ROW_TYPE(PartRow, extension, id, condition);
    Rows rows = {0};
    while (rest.count > 0 && !words_take(&rest, "extname in")) {
        words_take(&rest, "?");
    }
    // clang-format off
    const char *query = SQL(
        "SELECT e.extname AS extension, d.objid AS id, "
        "  e.extcondition[array_position(e.extconfig, d.objid)] AS condition "
        "FROM pg_catalog.pg_extension e "
        "JOIN pg_catalog.pg_depend d ON d.refclassid = e.tableoid AND d.refobjid = e.oid "
        "WHERE e.extname IN %s AND d.classid = 'pg_class'::regclass AND d.deptype = 'e'",
        rest.count > 0 ? syntax_take(forecaster->arena, &rest, "and") : "(NULL)");
    // clang-format on
    if (!query_run_one(forecaster, query, &rows)) {
        tally_gap(forecaster, query_gap(forecaster), "the rows of the extension's tables");
        return;
    }
    ROWS_EACH(row, PartRow, forecaster->arena, &rows) {
        Future *future = map_get(&forecaster->futures_by_oid, row->id);
        if (future != NULL && !future->is_view && !future->is_materialized) {
            const Count count = query_count(
                forecaster, SQL("SELECT count(*) FROM %s %s",
                                query_from(forecaster, future, false, future->name.name),
                                row->condition != NULL ? row->condition : ""));
            tally_count(forecaster, VERDICT_FAILS, &count,
                        SQL("the extension %s holds rows in %s", row->extension,
                            future_label(forecaster, future, NULL)));
        }
    }
}

/* Someone may have added a block of their own to a generated file, so those without a mark are
 * known by how they start. */
bool is_generated_block(Forecaster *forecaster, const char *body) {
    const SqlTokens words = words_of(forecaster->arena, body);
    return text_starts_with(forecaster->statement->text, HELPER_BLOCK) ||
           (forecaster->migration->manifest.has_rollback_notes &&
            (tokens_match(&words, "declare own name ; begin for own in select conname") ||
             tokens_match(&words, "begin execute * pg_available_extensions") ||
             tokens_match(&words, "begin execute * typstorage") ||
             tokens_match(&words, "begin alter sequence * is_called") ||
             tokens_match(&words, "# variable_conflict use_column begin if exists * raise "
                                  "foreign_key_violation using message")));
}

void follow_generated_block(Forecaster *forecaster, const char *body) {
    SqlTokens rest = words_of(forecaster->arena, body);
    forecaster->sequence_moves +=
        strstr(body, "setval(") != NULL || strstr(body, "RESTART") != NULL;
    if (tokens_match(&rest, "declare part record ; has_rows")) {
        follow_extension_check(forecaster, rest);
        return;
    }
    syntax_take_tokens(&rest, "begin");
    if (tokens_match(&rest, "begin if exists ( select from")) {
        words_take(&rest, "begin if exists");
        follow_check(forecaster, rest);
        return;
    }
    forecaster->is_moving_rows = forecaster->is_in_code = true;
    for (words_take(&rest, "begin"); rest.count > 0; words_take(&rest, ";")) {
        SqlTokens statement = syntax_take_tokens(&rest, ";");
        if (words_take(&statement, "create unlogged table")) {
            create_waiting_table(forecaster, statement);
        } else if (forecaster->has_rows_aside && (tokens_match(&statement, "insert into") ||
                                                  tokens_match(&statement, "with moved") ||
                                                  tokens_match(&statement, "drop table"))) {
            follow_tokens(forecaster, statement);
        }
    }
    forecaster->is_moving_rows = forecaster->is_in_code = false;
}
