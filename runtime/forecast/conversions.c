/* Changes of a column's type. */
#include "migrate/kinds/column/conversion.h"
#include "migrate/kinds/column/postgres_conversion.h"
#include "migrate/kinds/column/type.h"
#include "runtime/forecast/statements.h"

typedef struct {
    FutureColumn from, to;
    const char *using; /* may be NULL */
    const char *value;
    bool is_doubtful;
    bool is_approximate; /* lower case stands in for its values */
} Retyping;

static ColumnType as_modelled(Forecaster *forecaster, TypeUse type) {
    type = type_base(forecaster, type);
    if (type.sql == NULL || type.declared != NULL) {
        return (ColumnType){TYPE_RAW, .sql = "text", .is_array = type.is_array};
    }
    ColumnType modelled =
        type_from_written(&fragment_read(forecaster->arena, FRAGMENT_TYPE, type.sql)->type);
    modelled.is_array = type.is_array;
    return modelled;
}

/* Nothing but casts. `converted by` is always in brackets. */
static bool is_plain(Forecaster *forecaster, const char *using) {
    if (using == NULL) {
        return true;
    }
    const Fragment *fragment = fragment_read(forecaster->arena, FRAGMENT_EXPRESSION, using);
    return fragment->columns.count == 1 && fragment->types.count > 0 && *using != '(' &&
           fragment->types.count + 1 >= fragment->mentions.count;
}

/* Hand-written SQL cuts and rounds in silence. Generated SQL has a check of its own before it,
 * unless it says `converted by`. */
static void count_altered(Forecaster *forecaster, Future *future, const char *rows,
                          const Retyping *retyping) {
    const char *column = NAME(retyping->from.name);
    const ColumnType from = as_modelled(forecaster, retyping->from.type);
    const ColumnType to = as_modelled(forecaster, retyping->to.type);
    if (forecaster->is_generated && (retyping->using == NULL || *retyping->using != '(')) {
        return;
    }
    const char *loss =
        is_plain(forecaster, retyping->using) && from.kind != TYPE_RAW && to.kind != TYPE_RAW
            ? convert_value(forecaster->arena, column, &from, &to).loss
            : SQL("(%s)::text IS DISTINCT FROM %s::text", retyping->value, column);
    Count count = query_count_where(forecaster, rows, future->name.name,
                                    SQL("%s IS DISTINCT FROM NULL AND (%s)", column, loss));
    count.error = count.rows > 0 ? NULL : count.error;
    tally_count(forecaster, VERDICT_LOSES, &count,
                SQL("the value of %s is altered", retyping->from.name));
}

static void count_conversion(Forecaster *forecaster, Future *future, Retyping *retyping) {
    if (retyping->from.is_refused) {
        retyping->value = NULL;
        return;
    }
    /* Until its extension is there, lower case finds the same duplicates as citext. */
    if (retyping->using == NULL && words_mention(retyping->to.type.sql, "citext") &&
        !retyping->to.type.is_array && type_is_missing(forecaster, retyping->to.type)) {
        retyping->value = SQL("lower(%s)", NAME(retyping->from.name));
        retyping->is_approximate = true;
        return;
    }
    const char *rows = query_rows(forecaster, future, false);
    const Count count = query_count_where(forecaster, rows, future->name.name,
                                          SQL("num_nulls(%s) < 0", retyping->value));
    tally_count(
        forecaster, VERDICT_FAILS, &count,
        SQL("the value of %s does not convert to %s", retyping->from.name, retyping->to.type.sql));
    if (count.rows == 0) {
        count_altered(forecaster, future, rows, retyping);
    }
    retyping->is_doubtful = count.provenance.is_doubtful;
    retyping->value = count.is_runnable ? retyping->value : NULL;
}

static bool read_retyping(Forecaster *forecaster, const Future *future, SqlTokens rest,
                          Retyping *retyping) {
    Arena *arena = forecaster->arena;
    const FutureColumn *column = future_column(future, words_take_name(arena, &rest));
    words_take(&rest, "set data");
    words_take(&rest, "type");
    const char *type = syntax_take(arena, &rest, "collate using");
    if (column == NULL || type == NULL) {
        return false;
    }
    *retyping = (Retyping){.from = *column, .to = *column};
    retyping->to.type = type_read(forecaster, type, false);
    retyping->to.collation = words_take(&rest, "collate") ? words_take_quoted(arena, &rest) : NULL;
    retyping->using = words_take(&rest, "using") ? syntax_text(arena, rest) : NULL;
    retyping->value = column_assign(forecaster, &retyping->to,
                                    retyping->using != NULL ? retyping->using : NAME(column->name));
    return true;
}

typedef VECTOR(Retyping) Retypings;

/* Every USING reads the row as it was before the statement. */
static void convert_member(Forecaster *forecaster, Future *member, const char *alias,
                           const Retypings *retypings) {
    NewValues values = {0};
    VECTOR_EACH(retyping, *retypings) {
        PUSH(values,
             (NewValue){retyping->from.name,
                        .value = retyping->value != NULL ? retyping->value
                                 : type_is_missing(forecaster, retyping->to.type)
                                     ? "NULL::text"
                                     : type_assign(forecaster, "NULL",
                                                   type_base(forecaster, retyping->to.type))});
    }
    columns_set(forecaster, member, alias, &values, false);
    VECTOR_EACH(retyping, *retypings) {
        FutureColumn *column = future_column(member, retyping->from.name);
        if (column != NULL) {
            column->type = retyping->to.type;
            column->collation = retyping->to.collation;
            column->is_refused = false;
            column->is_approximate = retyping->is_approximate;
            column->is_doubtful = retyping->value == NULL || retyping->is_doubtful;
        }
    }
}

void follow_conversions(Forecaster *forecaster, Future *future, const Actions *actions) {
    Retypings retypings = {0};
    Strings columns = {0};
    bool is_empty = query_is_empty(forecaster, future, false);
    forecaster->spares_rewrite = true;
    VECTOR_EACH(action, *actions) {
        Retyping retyping;
        if (!read_retyping(forecaster, future, *action, &retyping)) {
            continue;
        }
        const ColumnType from = as_modelled(forecaster, retyping.from.type);
        const ColumnType to = as_modelled(forecaster, retyping.to.type);
        forecaster->spares_rewrite &= retyping.using == NULL && retyping.to.type.declared == NULL &&
                                      (conversion_hazards(&from, &to) & HAZARD_REWRITE) == 0;
        if (!is_empty) {
            count_conversion(forecaster, future, &retyping);
        }
        if (retyping.value != NULL) {
            PUSH(columns, retyping.from.name);
        }
        PUSH(retypings, retyping);
    }
    const Futures family = future_family(forecaster, future, false);
    VECTOR_EACH(member, family) {
        convert_member(forecaster, *member, future->name.name, &retypings);
    }
    if (!is_empty) {
        count_after_change(forecaster, future, false, &columns, false);
    }
}
