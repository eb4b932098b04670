/* SELECT u.name ... GROUP BY u.id is right only because id is the primary key of a table. A
 * subquery that stands in for the table has no key, so the other columns have to be listed too. */
#include "runtime/forecast/translate.h"

static bool lists(Forecaster *forecaster, SqlTokens list, const char *alias, const char *column) {
    for (; list.count > 0; words_take(&list, ",")) {
        SqlTokens item = syntax_take_tokens(&list, ",");
        const QualifiedName name = syntax_take_name(forecaster->arena, &item);
        if (item.count == 0 && text_equal(name.name, column) &&
            (text_equal(name.space, alias) || (name.space == NULL && alias == NULL))) {
            return true;
        }
    }
    return false;
}

static bool lists_key(Forecaster *forecaster, const Future *future, const char *alias,
                      SqlTokens list, bool is_alone) {
    VECTOR_EACH(key, future->constraints) {
        bool is_listed = (*key)->is_primary && !(*key)->is_dropped;
        VECTOR_EACH(column, (*key)->columns) {
            is_listed = is_listed && (lists(forecaster, list, alias, *column) ||
                                      (is_alone && lists(forecaster, list, NULL, *column)));
        }
        if (is_listed) {
            return true;
        }
    }
    return false;
}

const char *grouping_complete(Forecaster *forecaster, const Future *future, const char *alias,
                              SqlTokens list, const char *sql) {
    Buffer columns = {.arena = forecaster->arena};
    if (!lists_key(forecaster, future, alias, list, !words_mention(sql, "join"))) {
        return "";
    }
    /* Some types cannot be grouped by, so a column that the query does not use is left out. */
    bool uses_all =
        strstr(sql, SQL("%s.*", alias)) != NULL || strstr(sql, SQL("%s.*", NAME(alias))) != NULL;
    VECTOR_EACH(column, future->columns) {
        if (uses_all || syntax_uses(forecaster->arena, sql, column->name)) {
            buffer_format(&columns, " %s.%s,", NAME(alias), NAME(column->name));
        }
    }
    return buffer_text(&columns);
}
