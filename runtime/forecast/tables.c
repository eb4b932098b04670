/* New tables and views. */
#include "runtime/forecast/statements.h"

static bool is_required(Forecaster *forecaster, Future *future, const char *column) {
    const FutureConstraints constraints = constraints_over(forecaster, future, true);
    VECTOR_EACH(each, constraints) {
        const FutureConstraint *constraint = *each;
        if (constraint->kind == FUTURE_NOT_NULL && !constraint->is_not_valid &&
            !constraint->is_no_inherit && text_equal(constraint->columns.items[0], column)) {
            return true;
        }
    }
    return false;
}

/* The server then takes the check's word for it, and scans nothing. */
static bool has_valid_check(Forecaster *forecaster, Future *future, const char *column) {
    const FutureConstraints constraints = constraints_over(forecaster, future, true);
    VECTOR_EACH(each, constraints) {
        const FutureConstraint *check = *each;
        if (check->kind != FUTURE_CHECK || check->is_not_valid || check->is_not_enforced ||
            check->is_dropped || check->may_be_absent ||
            (check->is_no_inherit && future->children.count > 0)) {
            continue;
        }
        const Strings conditions = syntax_conditions(forecaster->arena, check->condition);
        VECTOR_EACH(condition, conditions) {
            if (text_equal(syntax_required_column(forecaster->arena, *condition), column)) {
                return true;
            }
        }
    }
    return false;
}

/* The index of ADD PRIMARY KEY USING INDEX has been built, and only changes its name. */
static FutureConstraint *adopt_index(Forecaster *forecaster, const Future *future,
                                     const FutureConstraint *key) {
    FutureConstraint *index = constraint_find(future, key->adopted);
    if (index == NULL) {
        return NULL;
    }
    index->name = key->name != NULL ? key->name : index->name;
    index->is_primary = key->is_primary;
    index->is_deferrable = key->is_deferrable;
    index->is_deferred = key->is_deferred;
    index->columns.count = 0;
    VECTOR_EACH(element, index->keys) {
        SqlTokens words = words_of(forecaster->arena, *element);
        const char *column = words_take_name(forecaster->arena, &words);
        PUSH(index->columns, column != NULL ? column : *element);
    }
    return index;
}

void table_add_constraint(Forecaster *forecaster, Future *future, FutureConstraint *constraint) {
    if (constraint->adopted != NULL) {
        constraint = adopt_index(forecaster, future, constraint);
    } else if (constraint->kind != FUTURE_NOT_NULL || constraint->name != NULL ||
               !is_required(forecaster, future, constraint->columns.items[0])) {
        constraint->may_be_absent = forecaster->may_not_count;
        constraint_add(forecaster, future, constraint, false);
        forecast_note_lock(forecaster, constraint->target, "SHARE ROW EXCLUSIVE", false);
        bool is_spared = constraint->kind == FUTURE_NOT_NULL
                             ? has_valid_check(forecaster, future, constraint->columns.items[0])
                             : partitions_have(forecaster, future, constraint);
        forecaster->may_spare_scan |= is_spared;
        if (!constraint->is_not_valid && !is_spared) {
            forecaster->needs_scan = true;
            count_violations(forecaster, constraint);
        }
    }
    for (size_t index = 0;
         constraint != NULL && constraint->is_primary && index < constraint->columns.count;
         index++) {
        table_add_constraint(forecaster, future,
                             constraint_not_null(forecaster, constraint->columns.items[index]));
    }
}

static Strings copy_of(Forecaster *forecaster, const Strings *strings) {
    Strings copy = {0};
    VECTOR_EACH(text, *strings) {
        PUSH(copy, *text);
    }
    return copy;
}

void table_copy_constraint(Forecaster *forecaster, Future *to, const FutureConstraint *original) {
    FutureConstraint *copy = ARENA_NEW(forecaster->arena, FutureConstraint);
    *copy = *original;
    copy->name = original->kind == FUTURE_INDEX ? NULL : original->name;
    copy->columns = copy_of(forecaster, &original->columns);
    copy->keys = copy_of(forecaster, &original->keys);
    copy->included = copy_of(forecaster, &original->included);
    copy->target_columns = copy_of(forecaster, &original->target_columns);
    copy->cleared_columns = copy_of(forecaster, &original->cleared_columns);
    constraint_add(forecaster, to, copy, false);
}

void table_copy_columns(Forecaster *forecaster, Future *to, const Future *from) {
    to->is_doubtful |= from->is_unreadable;
    VECTOR_EACH(original, from->columns) {
        FutureColumn column = *original;
        column.slot = NULL;
        column.is_doubtful = column.is_refused = column.is_local = false;
        if (future_column(to, column.name) == NULL) {
            PUSH(to->columns, column);
        }
    }
}

static bool includes(const SqlTokens *options, const char *what) {
    bool is_included = false;
    for (size_t index = 1; index < options->count; index++) {
        if (token_is(&options->items[index], what) || token_is(&options->items[index], "all")) {
            is_included = token_is(&options->items[index - 1], "including");
        }
    }
    return is_included;
}

static void follow_like(Forecaster *forecaster, Future *future, SqlTokens rest) {
    Future *model = take_table(forecaster, &rest, NULL);
    size_t known = future->columns.count;
    if (model == NULL) {
        future->is_doubtful = true;
        return;
    }
    table_copy_columns(forecaster, future, model);
    for (size_t index = known; index < future->columns.count; index++) {
        FutureColumn *column = &future->columns.items[index];
        column->is_counter &=
            includes(&rest, column->default_value != NULL ? "defaults" : "identity");
        column->default_value = includes(&rest, "defaults") ? column->default_value : NULL;
        column->generation = includes(&rest, "generated") ? column->generation : NULL;
        column->sequence = sequence_of_default(forecaster, column->default_value);
    }
    const FutureConstraints constraints = constraints_over(forecaster, model, true);
    VECTOR_EACH(constraint, constraints) {
        FutureConstraintKind kind = (*constraint)->kind;
        if (kind == FUTURE_NOT_NULL || (kind == FUTURE_CHECK && includes(&rest, "constraints")) ||
            (kind == FUTURE_INDEX && includes(&rest, "indexes"))) {
            table_copy_constraint(forecaster, future, *constraint);
        }
    }
}

static void add_element(Forecaster *forecaster, Future *future, const char *element,
                        FutureConstraints *constraints) {
    SqlTokens rest = words_of(forecaster->arena, element);
    if (words_take(&rest, "like")) {
        follow_like(forecaster, future, rest);
        return;
    }
    FutureConstraint *constraint = constraint_read(forecaster, &rest, NULL);
    if (constraint != NULL) {
        PUSH(*constraints, constraint);
        return;
    }
    const FutureColumn column = column_read(forecaster, &rest, constraints);
    FutureColumn *inherited = future_column(future, column.name);
    if (inherited != NULL && column.default_value != NULL) {
        inherited->default_value = column.default_value;
        inherited->is_counter = column.is_counter;
    } else if (inherited == NULL && column.name != NULL) {
        PUSH(future->columns, column);
    }
}

/* Only the server knows the names and the types of a query's columns. */
static bool take_columns_of(Forecaster *forecaster, Future *future, const char *query) {
    Rows names = {0};
    Rows types = {0};
    Strings tests = {0};
    const char *none = SQL("SELECT * FROM (%s) AS framework_query LIMIT 0", query);
    Count count = query_read(forecaster, none, &names);
    for (size_t index = 0; count.rows == 0 && index < names.width; index++) {
        PUSH(tests, SQL("pg_typeof(%s)", NAME(names.names[index])));
    }
    if (count.rows == 0 && tests.count > 0) {
        query_read(forecaster,
                   SQL("SELECT %s FROM (SELECT) AS one LEFT JOIN (%s) AS framework_none ON true",
                       JOIN(tests, ", "), none),
                   &types);
    }
    for (size_t index = 0; index < tests.count; index++) {
        /* pg_typeof leaves out the length, and a bare "character" has a length of 1. */
        const char *type = types.count > 0 ? rows_text(&types, 0, index) : NULL;
        PUSH(future->columns,
             (FutureColumn){index < future->query_columns.count ? future->query_columns.items[index]
                                                                : names.names[index],
                            .type = type_read(forecaster,
                                              text_equal(type, "character") ? "bpchar"
                                              : text_equal(type, "bit")     ? "varbit"
                                                                            : type,
                                              true)});
    }
    tally_count(forecaster, VERDICT_FAILS, &count,
                SQL("the query of %s fails", future_label(forecaster, future, NULL)));
    return count.rows == 0;
}

/* Runs the query of a materialized view or of CREATE TABLE AS, and gives the table its rows. */
static void fill_from_query(Forecaster *forecaster, Future *future, const char *query) {
    const Strings names = future_column_names(forecaster, future);
    const char *list = quote_identifiers(forecaster->arena, &names);
    if (names.count == 0) {
        return;
    }
    const char *rows = SQL("(%s) AS framework_query (%s)", query, list);
    const Count count = query_count(
        forecaster, SQL("SELECT count(*), count(ROW(framework_query.*)) FROM %s", rows));
    Count errors = count;
    errors.rows = errors.rows > 0 ? 0 : errors.rows;
    tally_count(forecaster, VERDICT_FAILS, &errors,
                SQL("the query of %s fails", future_label(forecaster, future, NULL)));
    future->is_doubtful = !count.is_runnable || count.provenance.is_doubtful;
    query_set_rows(forecaster, future,
                   count.is_runnable && count.rows != 0
                       ? SQL("SELECT %s, %s AS ctid, 0 AS " WRITE_COLUMN " FROM %s", list,
                             query_new_ctid(forecaster), rows)
                       : NULL,
                   false);
}

/* What follows the name, up to AS and the query. Returns whether it is run at once. */
static bool take_query(Forecaster *forecaster, Future *future, SqlTokens rest) {
    future->query_columns = clause_take_names(forecaster->arena, &rest);
    syntax_take_tokens(&rest, "as");
    words_take(&rest, "as");
    bool is_run = !tokens_match(&rest, "* with no data $");
    rest.count -= !is_run || tokens_match(&rest, "* with check option $") ? 3
                  : tokens_match(&rest, "* with ? check option $")        ? 4
                  : tokens_match(&rest, "* with data $")                  ? 2
                                                                          : 0;
    future->query = type_bind(forecaster, syntax_text(forecaster->arena, rest), false);
    future->is_changed = true;
    return is_run;
}

static void create_from_query(Forecaster *forecaster, Future *future, SqlTokens rest) {
    bool is_run = take_query(forecaster, future, rest);
    if (future->query == NULL || !take_columns_of(forecaster, future, future->query)) {
        future->is_doubtful = true;
    } else if (is_run) {
        fill_from_query(forecaster, future, future->query);
    }
}

/* NULL if IF NOT EXISTS finds one. */
static Future *take_new_table(Forecaster *forecaster, SqlTokens *rest, bool is_temporary) {
    bool is_optional = words_take(rest, "if not exists");
    QualifiedName name = future_place(forecaster, syntax_take_name(forecaster->arena, rest));
    name.space = is_temporary ? "pg_temp" : name.space;
    /* Otherwise a namesake has gone with a cascade or a commit, or the statement fails anyway. */
    if (name.name == NULL || (is_optional && name_map_get(&forecaster->futures, name) != NULL)) {
        return NULL;
    }
    Future *future = future_create(forecaster, name);
    future->is_changed = true;
    return future;
}

static void inherit_from(Forecaster *forecaster, Future *future, SqlTokens rest) {
    syntax_take_tokens(&rest, "inherits");
    words_take(&rest, "inherits");
    const Strings parents = clause_take_list(forecaster->arena, &rest);
    VECTOR_EACH(name, parents) {
        SqlTokens words = words_of(forecaster->arena, *name);
        Future *parent = take_table(forecaster, &words, NULL);
        if (parent != NULL && parent != future) {
            table_copy_columns(forecaster, future, parent);
            future_link(forecaster, parent, future);
        }
    }
}

void follow_create_table(Forecaster *forecaster, SqlTokens rest, bool is_temporary) {
    Arena *arena = forecaster->arena;
    Future *future = take_new_table(forecaster, &rest, is_temporary);
    SqlTokens query = rest;
    syntax_take_tokens(&query, "as");
    if (future == NULL || query.count > 0) {
        if (future != NULL) {
            create_from_query(forecaster, future, rest);
        }
        return;
    }
    Future *parent = words_take(&rest, "partition of") ? take_table(forecaster, &rest, NULL) : NULL;
    future->is_doubtful = words_take(&rest, "of") && syntax_take_name(arena, &rest).name != NULL;
    if (parent != NULL && parent != future) {
        table_copy_columns(forecaster, future, parent);
    }
    const Strings elements = clause_take_list(arena, &rest);
    FutureConstraints constraints = {0};
    inherit_from(forecaster, future, rest);
    VECTOR_EACH(element, elements) {
        add_element(forecaster, future, *element, &constraints);
    }
    SqlTokens key = rest;
    syntax_take_tokens(&key, "partition");
    if (words_take(&key, "partition by")) {
        future->partition_key = syntax_take(arena, &key, "using with tablespace on");
    }
    /* A foreign key may refer to the primary key of its own table. */
    for (int is_reference = 0; is_reference < 2; is_reference++) {
        VECTOR_EACH(constraint, constraints) {
            if (((*constraint)->kind == FUTURE_FOREIGN_KEY) == is_reference) {
                (*constraint)->is_not_valid = false;
                table_add_constraint(forecaster, future, *constraint);
            }
        }
    }
    if (parent != NULL && parent != future) {
        partition_attach(forecaster, parent, future, &rest);
    }
}

void follow_create_view(Forecaster *forecaster, SqlTokens rest) {
    const QualifiedName name = syntax_take_name(forecaster->arena, &rest);
    if (name.name != NULL) {
        Future *view = future_create(forecaster, name);
        view->is_view = true;
        take_query(forecaster, view, rest);
    }
}

void follow_create_materialized_view(Forecaster *forecaster, SqlTokens rest) {
    Future *view = take_new_table(forecaster, &rest, false);
    if (view != NULL) {
        view->is_materialized = true;
        create_from_query(forecaster, view, rest);
    }
}

void follow_refresh(Forecaster *forecaster, SqlTokens rest) {
    words_take(&rest, "concurrently");
    Future *view = take_table(forecaster, &rest, NULL);
    if (view == NULL || view->query == NULL) {
        return;
    }
    if (tokens_match(&rest, "with no data")) {
        query_set_rows(forecaster, view, NULL, true);
        return;
    }
    fill_from_query(forecaster, view, view->query);
    VECTOR_EACH(column, view->columns) {
        column->is_written = true;
    }
    count_after_change(forecaster, view, true, NULL, false);
}
