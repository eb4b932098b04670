/* MERGE is followed as a DELETE, an UPDATE and an INSERT, in that order. */
#include "runtime/forecast/statements.h"

typedef struct {
    const char *table, *alias;
    const char *source, *join;
    /* The conditions of the earlier clauses, which have taken their rows. */
    Strings earlier_matched, earlier_unmatched;
    Strings deletes, updates, inserts;
} Merge;

/* False for one that cannot be followed. */
static bool add_clause(Forecaster *forecaster, Merge *merge, SqlTokens rest) {
    Arena *arena = forecaster->arena;
    bool is_matched = words_take(&rest, "matched");
    if (!is_matched && (!words_take(&rest, "not matched") || tokens_match(&rest, "by source"))) {
        return false;
    }
    words_take(&rest, "by target");
    const char *own = words_take(&rest, "and") ? syntax_take(arena, &rest, "then") : NULL;
    own = own != NULL ? own : "true";
    Strings *earlier = is_matched ? &merge->earlier_matched : &merge->earlier_unmatched;
    const char *condition = earlier->count > 0
                                ? SQL("(%s) AND (%s) IS NOT TRUE", own, JOIN(*earlier, " OR "))
                                : SQL("(%s)", own);
    const char *target = SQL("%s AS %s", merge->table, merge->alias);
    PUSH(*earlier, SQL("(%s)", own));
    if (words_take(&rest, "then delete")) {
        PUSH(merge->deletes, SQL("DELETE FROM %s USING %s WHERE (%s) AND %s", target, merge->source,
                                 merge->join, condition));
    } else if (words_take(&rest, "then update") && rest.count > 0) {
        PUSH(merge->updates, SQL("UPDATE %s %s FROM %s WHERE (%s) AND %s", target,
                                 syntax_text(arena, rest), merge->source, merge->join, condition));
    } else if (words_take(&rest, "then insert")) {
        const char *columns = syntax_take(arena, &rest, "values");
        const char *values = words_take(&rest, "values") ? clause_take_group(arena, &rest) : NULL;
        if (values == NULL || syntax_uses(arena, values, "default")) {
            return false;
        }
        PUSH(merge->inserts, SQL("INSERT INTO %s %s SELECT %s FROM %s WHERE NOT EXISTS (SELECT "
                                 "FROM %s WHERE %s) AND %s",
                                 merge->table, columns != NULL ? columns : "", values,
                                 merge->source, target, merge->join, condition));
    }
    /* A second UPDATE would judge the rows as the first has left them. */
    return merge->updates.count < 2;
}

void follow_merge(Forecaster *forecaster, SqlTokens rest) {
    Arena *arena = forecaster->arena;
    bool is_only = false;
    Future *future = take_table(forecaster, &rest, &is_only);
    if (future == NULL) {
        return;
    }
    words_take(&rest, "as");
    const char *alias = syntax_take(arena, &rest, "using");
    Merge merge = {qualified_quote(arena, future->name),
                   .alias = alias != NULL ? alias : NAME(future->name.name)};
    words_take(&rest, "using");
    merge.source = syntax_take(arena, &rest, "on");
    words_take(&rest, "on");
    merge.join = syntax_take(arena, &rest, "when on");
    bool is_plain =
        !is_only && merge.source != NULL && merge.join != NULL && tokens_match(&rest, "when");
    while (is_plain && words_take(&rest, "when")) {
        is_plain = add_clause(forecaster, &merge, syntax_take_tokens(&rest, "when returning"));
    }
    if (!is_plain) {
        write_give_up(forecaster, future, "this form of MERGE is not followed");
        return;
    }
    const Strings parts[] = {merge.deletes, merge.updates, merge.inserts};
    write_keep_snapshot(forecaster, future);
    for (size_t index = 0; index < COUNT_OF(parts); index++) {
        VECTOR_EACH(statement, parts[index]) {
            follow_tokens(forecaster, words_of(arena, *statement));
        }
    }
    write_end_statement(forecaster);
}
