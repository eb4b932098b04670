/* Reads UPDATE, DELETE and WITH. */
#include "migrate/sql/scaffolding.h"
#include "runtime/forecast/statements.h"

void write_give_up(Forecaster *forecaster, Future *future, const char *reason) {
    if (future == NULL) {
        return;
    }
    tally_gap(forecaster, reason,
              SQL("what is written to %s", future_label(forecaster, future, NULL)));
    forecaster->is_unsure |= future->is_view;
    const Futures family = future_family(forecaster, future, false);
    VECTOR_EACH(member, family) {
        (*member)->is_doubtful = true;
        future_mark_changed(*member, true);
    }
}

/* As in to_jsonb(notes). A step's rows have two columns more than the table's. */
static bool uses_whole_row(Forecaster *forecaster, const char *value, const char *alias) {
    for (SqlTokens rest = words_of(forecaster->arena, value); rest.count > 0;
         words_take(&rest, "?")) {
        SqlTokens name = rest;
        if (words_take(&name, "(") &&
            text_equal(words_take_name(forecaster->arena, &name), alias) &&
            (tokens_match(&name, ")") ||
             (words_take(&name, ".") && name.count > 0 && token_is(name.items, "*")))) {
            return true;
        }
    }
    return false;
}

static void add_value(Forecaster *forecaster, Write *write, const char *target, const char *value) {
    SqlTokens rest = words_of(forecaster->arena, target);
    FutureColumn *column = future_column(write->table, words_take_name(forecaster->arena, &rest));
    if (column == NULL) {
        return;
    }
    bool is_default = value != NULL && words_start_with(value, "default");
    if (is_default) {
        value =
            column->generation != NULL ? column->generation : column_default(forecaster, column);
    }
    bool is_numbered = is_next_number(forecaster, value) || (is_default && column->is_counter);
    if (is_numbered && write->table->children.count == 0) {
        value = column_next_numbers(forecaster, write->table, column);
        column->is_approximate = true;
        forecaster->sequence_moves++;
    } else if (value != NULL && uses_whole_row(forecaster, value, write->alias)) {
        column->is_doubtful = true;
    }
    /* Only a part of it is set in tags[1] = 'a' and in home.town = 'Bonn'. */
    if (rest.count > 0 || value == NULL) {
        tally_gap(forecaster, "only a part of it is set",
                  SQL("the new value of %s", future_label(forecaster, write->table, column->name)));
        value = NULL;
    }
    PUSH(write->values,
         (NewValue){column->name, value != NULL ? column_assign(forecaster, column, value) : NULL,
                    is_numbered});
}

/* (a, b) = (1, 2), and (a, b) = (SELECT ...). */
static void add_values(Forecaster *forecaster, Write *write, const Strings *targets,
                       SqlTokens rest) {
    Arena *arena = forecaster->arena;
    Strings names = {0};
    words_take(&rest, "row");
    const char *query = tokens_match(&rest, "( select") || tokens_match(&rest, "( with")
                            ? syntax_text(arena, rest)
                            : NULL;
    const Strings values = clause_take_list(arena, &rest);
    for (size_t index = 0; index < targets->count; index++) {
        PUSH(names, SQL("v%zu", index));
    }
    for (size_t index = 0; index < targets->count; index++) {
        add_value(forecaster, write, targets->items[index],
                  query != NULL ? SQL("(SELECT v%zu FROM %s AS framework_values (%s))", index,
                                      query, JOIN(names, ", "))
                  : index < values.count ? values.items[index]
                                         : NULL);
    }
}

void write_take_values(Forecaster *forecaster, SqlTokens *rest, Write *write) {
    Arena *arena = forecaster->arena;
    do {
        const Strings targets = clause_take_list(arena, rest);
        const char *target = syntax_take(arena, rest, "=");
        words_take(rest, "=");
        const SqlTokens value = syntax_take_tokens(rest, ", from where returning");
        if (targets.count > 0) {
            add_values(forecaster, write, &targets, value);
        } else if (target != NULL) {
            add_value(forecaster, write, target, syntax_text(arena, value));
        }
    } while (words_take(rest, ","));
}

/* A view that only picks columns and rows of one table passes a write on to that. */
static bool look_through_view(Forecaster *forecaster, Write *write) {
    Arena *arena = forecaster->arena;
    const Future *view = write->table;
    SqlTokens rest = words_of(arena, view->query != NULL ? view->query : "");
    if (view->triggers.count > 0 || view->query_columns.count > 0 || !words_take(&rest, "select")) {
        return false;
    }
    const SqlTokens outputs = syntax_take_tokens(&rest, "from");
    VECTOR_EACH(token, outputs) {
        bool is_name = token->kind != SQL_TOKEN_SYMBOL;
        if (is_name ? token > outputs.items && token[-1].kind != SQL_TOKEN_SYMBOL
                    : !token_is_among(token, ", .") && !token_is(token, "*")) {
            return false;
        }
    }
    words_take(&rest, "from");
    Future *table = future_find(forecaster, syntax_take_name(arena, &rest));
    if (table == NULL || table->is_view || (rest.count > 0 && !words_take(&rest, "where"))) {
        return false;
    }
    write->table = table;
    write->condition =
        syntax_replace(arena, syntax_text(arena, rest), table->name.name, NAME(write->alias));
    return true;
}

bool write_take(Forecaster *forecaster, SqlTokens *rest, WriteEvent event, Write *write) {
    Arena *arena = forecaster->arena;
    *write = (Write){0};
    write->table = take_table(forecaster, rest, &write->is_only);
    if (write->table == NULL || write->table->is_unreadable) {
        return false;
    }
    words_take(rest, "as");
    write->alias = rest->count > 0 && !token_is_among(rest->items, "set using where returning")
                       ? words_take_name(arena, rest)
                       : NULL;
    write->alias = write->alias != NULL ? write->alias : write->table->name.name;
    if (write->table->is_view && !look_through_view(forecaster, write)) {
        write_give_up(forecaster, write->table, "it is a view");
        return false;
    }
    if (event == EVENT_UPDATE && words_take(rest, "set")) {
        write_take_values(forecaster, rest, write);
    }
    if (words_take(rest, event == EVENT_UPDATE ? "from" : "using")) {
        write->from = syntax_take(arena, rest, "where returning");
    }
    const char *own = words_take(rest, "where") ? syntax_take(arena, rest, "returning") : NULL;
    own = own != NULL ? own : "true";
    write->condition = write->condition != NULL ? SQL("(%s) AND (%s)", write->condition, own) : own;
    return event == EVENT_DELETE || write->values.count > 0;
}

/* Disabling a trigger keeps writers out, and disabling a rule readers too. */
static void note_batches(Forecaster *forecaster, const Write *write, WriteEvent event,
                         const Count *count) {
    Forecast *forecast = forecaster->forecast;
    const Futures family = future_family(forecaster, write->table, write->is_only);
    forecast->written_rows = count->rows;
    VECTOR_EACH(member, family) {
        VECTOR_EACH(trigger, (*member)->triggers) {
            if (forecaster->is_quiet && !trigger->is_disabled && (trigger->events & event) != 0 &&
                !scaffolding_is_in(trigger->name) &&
                (forecast->batch_lock == NULL || trigger->routine == NULL)) {
                forecast->batch_lock =
                    trigger->routine == NULL ? "ACCESS EXCLUSIVE" : "SHARE ROW EXCLUSIVE";
            }
        }
    }
}

void follow_update(Forecaster *forecaster, SqlTokens rest) {
    Write write;
    if (write_take(forecaster, &rest, EVENT_UPDATE, &write)) {
        const Count count =
            copy_is(&write) ? copy_follow(forecaster, &write) : write_update(forecaster, &write);
        note_batches(forecaster, &write, EVENT_UPDATE, &count);
        if (forecaster->fill != NULL) {
            tally_refusal(forecaster, LOSS_INVENTED, forecaster->fill, &count);
        }
    }
}

void follow_delete(Forecaster *forecaster, SqlTokens rest) {
    Write write;
    if (write_take(forecaster, &rest, EVENT_DELETE, &write)) {
        const Count count = write_delete(forecaster, &write);
        note_batches(forecaster, &write, EVENT_DELETE, &count);
    }
}

void write_keep_snapshot(Forecaster *forecaster, Future *future) {
    forecaster->has_several_writes = true;
    if (future != NULL && !future->is_view && future->snapshot == NULL) {
        future->snapshot = query_rows(forecaster, future, false);
        PUSH(forecaster->snapshots, future);
    }
}

void write_end_statement(Forecaster *forecaster) {
    forecaster->has_several_writes = false;
    VECTOR_EACH(future, forecaster->snapshots) {
        (*future)->snapshot = NULL;
    }
    VECTOR_EACH(key, forecaster->unchecked_keys) {
        count_violations(forecaster, *key);
    }
    forecaster->snapshots.count = forecaster->unchecked_keys.count = 0;
}

/* The query for what a write in WITH returns, after following that write. */
static const char *follow_returning(Forecaster *forecaster, SqlTokens body) {
    Arena *arena = forecaster->arena;
    SqlTokens list = body;
    syntax_take_tokens(&list, "returning");
    const char *outputs = words_take(&list, "returning") ? syntax_text(arena, list) : NULL;
    SqlTokens rest = body;
    Write write = {0};
    if (words_take(&rest, "delete from") && write_take(forecaster, &rest, EVENT_DELETE, &write)) {
        const char *step =
            query_step(forecaster,
                       SQL("SELECT %s FROM %s%s AS %s%s%s WHERE %s", outputs != NULL ? outputs : "",
                           write.is_only ? "ONLY " : "", qualified_quote(arena, write.table->name),
                           NAME(write.alias), write.from != NULL ? ", " : "",
                           write.from != NULL ? write.from : "", write.condition));
        write_keep_snapshot(forecaster, write.table);
        write_delete(forecaster, &write);
        return SQL("SELECT * FROM %s", step);
    }
    long write_number = forecaster->writes + 1;
    rest = body;
    if (!words_take(&rest, "insert into")) {
        words_take(&rest, "update");
    }
    words_take(&rest, "only");
    Future *future = future_find(forecaster, syntax_take_name(arena, &rest));
    write_keep_snapshot(forecaster, future);
    follow_tokens(forecaster, body);
    if (future == NULL || future->is_view) {
        return "SELECT";
    }
    words_take(&rest, "as");
    const char *alias = tokens_match(&rest, "? set") ? words_take_name(arena, &rest) : NULL;
    const Strings names = future_column_names(forecaster, future);
    return SQL("SELECT %s FROM (SELECT %s FROM %s WHERE " WRITE_COLUMN
               " BETWEEN %ld AND %ld) AS %s",
               outputs != NULL ? outputs : "", quote_identifiers(arena, &names),
               query_rows(forecaster, future, false), write_number, forecaster->writes,
               NAME(alias != NULL ? alias : future->name.name));
}

/* Each of its queries becomes a step. */
void follow_with(Forecaster *forecaster, SqlTokens rest) {
    Arena *arena = forecaster->arena;
    const Map outer = forecaster->with_queries;
    bool is_recursive = words_take(&rest, "recursive");
    forecaster->with_queries = (Map){.arena = arena};
    do {
        const char *name = words_take_name(arena, &rest);
        const char *columns = clause_take_group(arena, &rest);
        syntax_take_tokens(&rest, "(");
        const char *query = clause_take_group(arena, &rest);
        if (name == NULL || query == NULL) {
            break;
        }
        if (words_start_with(query, "insert update delete merge")) {
            query = follow_returning(forecaster, words_of(arena, query));
        }
        map_put(&forecaster->with_queries, name,
                query_step(forecaster,
                           SQL("WITH %s%s%s AS (%s) SELECT * FROM %s",
                               is_recursive ? "RECURSIVE " : "", NAME(name),
                               columns != NULL ? SQL(" (%s)", columns) : "", query, NAME(name))));
    } while (words_take(&rest, ","));
    follow_tokens(forecaster, rest);
    write_end_statement(forecaster);
    forecaster->with_queries = outer;
}
