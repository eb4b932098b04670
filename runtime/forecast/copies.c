/* Shadow columns: the copy that fills them, the checks on them, and their end. What is said of a
 * shadow is said of the column that it stands for, and only once. */
#include "migrate/sql/scaffolding.h"
#include "runtime/forecast/statements.h"

#define LOSSY_MARKER "[FRAMEWORK:LOSSY]"

static Count count_failing(Forecaster *forecaster, const Write *write, const NewValue *value) {
    return query_count_where(
        forecaster, query_rows(forecaster, write->table, write->is_only), write->alias,
        SQL("CASE WHEN %s THEN num_nulls(%s) < 0 END", write->condition, value->value));
}

static void mark(Forecaster *forecaster, Future *table, const char *name, const char *copy,
                 bool is_refused) {
    const Futures family = future_family(forecaster, table, false);
    VECTOR_EACH(member, family) {
        FutureColumn *column = future_column(*member, name);
        if (column != NULL) {
            column->copy = copy;
            column->is_refused |= is_refused;
        }
    }
}

/* Reports each column in which a value does not convert, and leaves those out of the write. */
static void refuse_values(Forecaster *forecaster, Write *write) {
    size_t kept = 0;
    VECTOR_EACH(value, write->values) {
        const Count count = value->value != NULL && !value->is_numbered
                                ? count_failing(forecaster, write, value)
                                : (Count){0};
        const char *type = future_column(write->table, value->column)->type.sql;
        if (count.error == NULL) {
            write->values.items[kept++] = *value;
            continue;
        }
        tally_count(forecaster, VERDICT_FAILS, &count,
                    SQL("the value of %s does not convert to %s", value->column, type));
        mark(forecaster, write->table, value->column, value->value, true);
    }
    write->values.count = kept;
}

/* A generated plan copies again in each step that relies on the copy, to catch a row that was
 * written past the trigger. */
static bool is_repeated(const Forecaster *forecaster, const Write *write) {
    VECTOR_EACH(value, write->values) {
        const char *copy = future_column(write->table, value->column)->copy;
        if (!forecaster->is_generated || copy == NULL || !text_equal(copy, value->value)) {
            return false;
        }
    }
    return true;
}

bool copy_is(const Write *write) {
    VECTOR_EACH(value, write->values) {
        if (!scaffolding_is_in(value->column)) {
            return false;
        }
    }
    return write->from == NULL;
}

Count copy_follow(Forecaster *forecaster, Write *write) {
    if (is_repeated(forecaster, write) ||
        query_is_empty(forecaster, write->table, write->is_only)) {
        return (Count){.is_runnable = true};
    }
    Count count = write_count(forecaster, write);
    if (count.error != NULL) {
        refuse_values(forecaster, write);
        count = write->values.count > 0 ? write_update(forecaster, write) : count;
    } else {
        write_update_counted(forecaster, write, &count);
    }
    VECTOR_EACH(value, write->values) {
        mark(forecaster, write->table, value->column, value->value, false);
    }
    return count;
}

bool copy_was_refused(Forecaster *forecaster, const FutureConstraint *constraint) {
    VECTOR_EACH(column, constraint->table->columns) {
        if (column->is_refused && column->copy != NULL &&
            constraint_uses(forecaster, constraint, &(Strings){&column->name, 1, 0})) {
            return true;
        }
    }
    for (size_t index = 0; constraint->target != NULL && index < constraint->target_columns.count;
         index++) {
        const FutureColumn *column =
            future_column(constraint->target, constraint->target_columns.items[index]);
        if (column != NULL && column->is_refused && column->copy != NULL) {
            return true;
        }
    }
    return false;
}

static bool follows_lossy_marker(const SqlStatement *statement) {
    const char *text = statement->span.source->text;
    const char *end = memrchr(text, ';', statement->span.start);
    const char *start = end != NULL ? end : text;
    return memmem(start, (size_t)(text + statement->span.start - start), LOSSY_MARKER,
                  strlen(LOSSY_MARKER)) != NULL;
}

bool copy_count_loss(Forecaster *forecaster, Future *future, bool is_only, const char *column) {
    if (!text_starts_with(column, SHADOW_PREFIX)) {
        return false;
    }
    const FutureColumn *kept = future_column(future, column + strlen(SHADOW_PREFIX));
    if (forecaster->is_generated ? !follows_lossy_marker(forecaster->statement)
                                 : forecaster->is_rollback) {
        return true;
    }
    if (kept != NULL && !kept->is_refused) {
        const Count count = query_count_where(
            forecaster, query_rows(forecaster, future, is_only), future->name.name,
            SQL("%s IS DISTINCT FROM NULL AND %s::text IS DISTINCT FROM %s::text", NAME(column),
                NAME(column), NAME(kept->name)));
        tally_count(forecaster, VERDICT_LOSES, &count,
                    SQL("the value of %s is altered", kept->name));
    }
    return kept != NULL;
}
