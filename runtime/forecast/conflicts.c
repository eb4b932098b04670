/* ON CONFLICT. */
#include "runtime/forecast/statements.h"

/* The unique indexes that ON CONFLICT names, or all of them. */
static FutureConstraints take_arbiters(Forecaster *forecaster, Future *future, SqlTokens *rest) {
    Arena *arena = forecaster->arena;
    const char *name = words_take(rest, "on constraint") ? words_take_name(arena, rest) : NULL;
    const Strings elements = clause_take_list(arena, rest);
    const FutureConstraints all = constraints_over(forecaster, future, true);
    FutureConstraints arbiters = {0};
    syntax_take_tokens(rest, "do");
    VECTOR_EACH(index, all) {
        bool is_named = name != NULL
                            ? text_equal((*index)->name, name)
                            : elements.count == 0 || elements.count == (*index)->keys.count;
        VECTOR_EACH(element, elements) {
            const Fragment *fragment = fragment_read(arena, FRAGMENT_EXPRESSION, *element);
            is_named &= constraint_uses(forecaster, *index, &fragment->columns);
        }
        if ((*index)->kind == FUTURE_INDEX && (*index)->is_unique && is_named) {
            PUSH(arbiters, *index);
        }
        /* Which rows give way to an exclusion constraint is not worked out. */
        future->is_doubtful |= (*index)->operators.count > 0 && is_named;
    }
    return arbiters;
}

/* The new rows that are the first with their key, among the stored ones and each other. */
static const char *without_conflicts(Forecaster *forecaster, Future *future,
                                     const FutureConstraint *index, const char *rows) {
    const char *columns = query_columns(forecaster, future);
    const char *keys = JOIN(index->keys, ", ");
    const char *is_indexed =
        SQL("(%s) IS TRUE AND %s", index->condition != NULL ? index->condition : "true",
            index->has_equal_nulls ? "true" : SQL("num_nulls(%s) = 0", keys));
    return query_step(
        forecaster,
        SQL("SELECT %s FROM (SELECT *, NOT (%s) OR row_number() OVER (PARTITION BY %s, %s "
            "ORDER BY framework_is_new, ctid) = 1 AS framework_is_first FROM (SELECT %s, false AS "
            "framework_is_new FROM %s UNION ALL SELECT %s, true FROM %s) AS %s) AS framework_all "
            "WHERE framework_is_new AND framework_is_first",
            columns, is_indexed, is_indexed, keys, columns,
            query_rows(forecaster, future, future->partition_key == NULL), columns, rows,
            NAME(future->name.name)));
}

static const char *qualified(Forecaster *forecaster, const Future *future, const char *sql,
                             const char *alias) {
    VECTOR_EACH(column, future->columns) {
        sql = syntax_replace(forecaster->arena, sql, column->name,
                             SQL("framework_alias.%s", NAME(column->name)));
    }
    return SQL("(%s)", syntax_replace(forecaster->arena, sql, "framework_alias", NAME(alias)));
}

static void update_conflicts(Forecaster *forecaster, Future *future, const char *alias,
                             const FutureConstraint *index, const char *rows, SqlTokens rest) {
    Strings matches = {0};
    for (size_t place = 0; place < index->keys.count; place++) {
        const char *stored = qualified(forecaster, future, index->keys.items[place], alias);
        const char *given = qualified(forecaster, future, index->keys.items[place], "excluded");
        const char *match =
            SQL("%s %s %s", stored, constraint_operator(forecaster, index, place), given);
        PUSH(matches, index->has_equal_nulls
                          ? SQL("(%s OR num_nulls(%s, %s) = 2)", match, stored, given)
                          : match);
    }
    if (index->condition != NULL) {
        PUSH(matches, qualified(forecaster, future, index->condition, alias));
        PUSH(matches, qualified(forecaster, future, index->condition, "excluded"));
    }
    Write write = {future, future->partition_key == NULL, alias,
                   .from = SQL("%s AS excluded", rows)};
    write_take_values(forecaster, &rest, &write);
    if (words_take(&rest, "where") && rest.count > 0) {
        PUSH(matches, SQL("(%s)", syntax_take(forecaster->arena, &rest, "returning")));
    }
    write.condition = JOIN(matches, " AND ");
    /* The server refuses to update one row twice. */
    count_index_violations(forecaster, index, rows, rows);
    if (write.values.count > 0) {
        write_update(forecaster, &write);
    }
}

const char *conflicts_follow(Forecaster *forecaster, Future *future, const char *alias,
                             const char *rows, SqlTokens rest) {
    const FutureConstraints arbiters = take_arbiters(forecaster, future, &rest);
    const char *kept = rows;
    VECTOR_EACH(index, arbiters) {
        kept = without_conflicts(forecaster, future, *index, kept);
    }
    if (arbiters.count > 0 && words_take(&rest, "do update set")) {
        update_conflicts(forecaster, future, alias, arbiters.items[0], rows, rest);
    }
    return kept;
}
