/* Indexes, and the rows that one cannot take. */
#include "runtime/forecast/statements.h"

/* What a B-tree on pages of 8 kB takes of the values of one row, after compression. */
enum {
    LARGEST_ENTRY = 2696
};

static const char *label_of(Forecaster *forecaster, const FutureConstraint *index) {
    return SQL("(%s)", index->shown);
}

/* A step with the keys of the rows that the index holds, as k0, k1 and so on. */
static const char *keyed_rows(Forecaster *forecaster, const FutureConstraint *index,
                              const char *rows, Strings *keys) {
    Strings outputs = {0};
    *keys = (Strings){0};
    VECTOR_EACH(key, index->keys) {
        PUSH(*keys, SQL("k%zu", keys->count));
        PUSH(outputs, SQL("%s AS %s", *key, VECTOR_LAST(*keys)));
    }
    return query_step(forecaster,
                      SQL("SELECT %s, ctid AS place, " WRITE_COLUMN ", row_number() OVER () AS n "
                          "FROM %s AS %s WHERE %s",
                          JOIN(outputs, ", "), rows, NAME(index->table->name.name),
                          index->condition != NULL ? index->condition : "true"));
}

static const char *conflict_of(Forecaster *forecaster, const FutureConstraint *index) {
    Strings tests = {0};
    for (size_t key = 0; key < index->keys.count; key++) {
        PUSH(tests, SQL("a.k%zu %s b.k%zu", key, constraint_operator(forecaster, index, key), key));
    }
    return JOIN(tests, " AND ");
}

static const FutureColumn *plain_column(Forecaster *forecaster, const Future *future,
                                        const char *key) {
    SqlTokens rest = words_of(forecaster->arena, key);
    const char *name = words_take_name(forecaster->arena, &rest);
    return rest.count == 0 || tokens_match(&rest, "collate") ? future_column(future, name) : NULL;
}

static bool is_short(Forecaster *forecaster, const FutureColumn *column) {
    const TypeUse type = type_base(forecaster, column->type);
    if (type.sql == NULL || type.is_array || type.declared != NULL) {
        return !type.is_array && type.declared != NULL && type.declared->kind == FUTURE_ENUM;
    }
    const WrittenType *written = &fragment_read(forecaster->arena, FRAGMENT_TYPE, type.sql)->type;
    const char *name = written->catalog_name != NULL ? written->catalog_name : "";
    return words_start_with(name, "int2 int4 int8 float4 float8 bool uuid date time timestamp "
                                  "timestamptz interval inet numeric") ||
           (words_start_with(name, "varchar bpchar") && written->modifier_count > 0 &&
            written->modifiers[0] <= 255);
}

/* A stored value's size is that after compression, and so says whether it fits. Of a computed one
 * only its full size is known, unless it is a stored one in another case or under another type. */
static void count_large_entries(Forecaster *forecaster, const FutureConstraint *index,
                                const char *rows) {
    Strings sizes = {0};
    bool is_exact = true;
    bool is_needed = false;
    Strings keys = {0};
    VECTOR_EACH(key, index->keys) {
        PUSH(keys, *key);
    }
    VECTOR_EACH(column, index->included) {
        PUSH(keys, NAME(*column));
    }
    VECTOR_EACH(key, keys) {
        const FutureColumn *column = plain_column(forecaster, index->table, *key);
        is_needed |= column == NULL || !is_short(forecaster, column);
        is_exact &= column != NULL && (!column->is_written || is_short(forecaster, column));
        PUSH(sizes, SQL("coalesce(pg_column_size(%s), 0)", *key));
    }
    if (!is_needed) {
        return;
    }
    const char *filter = index->condition != NULL ? index->condition : "true";
    const char *alias = index->table->name.name;
    const char *what =
        SQL("the value of %s is too large for an index", label_of(forecaster, index));
    Count count = query_count_where(
        forecaster, rows, alias,
        SQL("CASE WHEN %s THEN %s > %d END", filter, JOIN(sizes, " + "), LARGEST_ENTRY));
    if (count.rows <= 0 || is_exact) {
        tally_count(forecaster, VERDICT_FAILS, &count, what);
        return;
    }
    /* The server compresses by repetition. Text in which hardly any four bytes come twice stays as
     * long as it is. */
    const char *whole = SQL("left(concat(%s), 20000)", JOIN(keys, ", "));
    const Count sure =
        query_count(forecaster, SQL("SELECT count(*) FROM (SELECT %s AS entry FROM %s AS %s "
                                    "WHERE CASE WHEN %s THEN %s > %d END OFFSET 0) AS entries "
                                    "WHERE (SELECT count(DISTINCT substr(entry, place, 4)) > "
                                    "greatest(%d, length(entry) / 2) "
                                    "FROM generate_series(1, length(entry)) AS place)",
                                    whole, rows, NAME(alias), filter, JOIN(sizes, " + "),
                                    LARGEST_ENTRY, LARGEST_ENTRY));
    if (!tally_count(forecaster, VERDICT_FAILS, &sure, what)) {
        tally_add(forecaster, VERDICT_UNSURE, count.rows,
                  SQL("%s would fail: %s, unless it is compressed",
                      text_counted(forecaster->arena, (size_t)count.rows, "row"), what));
    }
}

static bool is_on_columns(Forecaster *forecaster, const FutureConstraint *index) {
    bool is_plain = index->condition == NULL;
    VECTOR_EACH(key, index->keys) {
        is_plain &= plain_column(forecaster, index->table, *key) != NULL;
    }
    return is_plain;
}

static bool count_errors(Forecaster *forecaster, const FutureConstraint *index, const char *rows) {
    if (is_on_columns(forecaster, index)) {
        return false;
    }
    const Count count = query_count_where(forecaster, rows, index->table->name.name,
                                          SQL("CASE WHEN %s THEN num_nulls(%s) < 0 END",
                                              index->condition != NULL ? index->condition : "true",
                                              JOIN(index->keys, ", ")));
    return tally_count(forecaster, VERDICT_FAILS, &count,
                       SQL("the index on %s cannot be computed", label_of(forecaster, index))) ||
           count.gap != NULL;
}

/* A step with those among `all` whose key one of `rows` has. */
static const char *rows_with_keys_of(Forecaster *forecaster, const FutureConstraint *index,
                                     const char *all, const char *rows) {
    Strings outputs = {0};
    Strings matches = {0};
    for (size_t place = 0; place < index->keys.count; place++) {
        const char *key = index->keys.items[place];
        PUSH(outputs, SQL("%s AS framework_key%zu", key, place));
        PUSH(matches, SQL("%s %s framework_key%zu", key,
                          constraint_operator(forecaster, index, place), place));
    }
    return query_step(forecaster,
                      SQL("SELECT * FROM %s WHERE EXISTS (SELECT FROM (SELECT %s FROM %s) AS "
                          "framework_new WHERE %s)",
                          all, JOIN(outputs, ", "), rows, JOIN(matches, " AND ")));
}

void count_index_violations(Forecaster *forecaster, const FutureConstraint *index, const char *all,
                            const char *rows) {
    if (index->keys.count == 0 || count_errors(forecaster, index, rows)) {
        return;
    }
    if (index->is_btree) {
        count_large_entries(forecaster, index, rows);
    }
    if (!index->is_unique && index->operators.count == 0) {
        return;
    }
    Strings keys = {0};
    /* A few new rows are looked up in the index that the target has, however large the table. */
    if (all != rows && index->is_unique && !index->has_equal_nulls &&
        is_on_columns(forecaster, index)) {
        all = rows_with_keys_of(forecaster, index, all, rows);
    }
    const char *keyed = keyed_rows(forecaster, index, all, &keys);
    if (index->is_unique) {
        const Count count = query_count(
            forecaster,
            SQL("SELECT coalesce(sum(size), 0) FROM (SELECT count(*) AS size FROM %s WHERE %s "
                "GROUP BY %s HAVING count(*) > 1) AS groups",
                keyed, index->has_equal_nulls ? "true" : SQL("num_nulls(%s) = 0", JOIN(keys, ", ")),
                JOIN(keys, ", ")));
        tally_count(forecaster, VERDICT_FAILS, &count,
                    SQL("duplicate values of %s", label_of(forecaster, index)));
        return;
    }
    const Count count = query_count(
        forecaster, SQL("SELECT count(*) FROM %s AS a WHERE EXISTS (SELECT FROM %s AS b WHERE "
                        "a.n <> b.n AND %s)",
                        keyed, keyed, conflict_of(forecaster, index)));
    tally_count(forecaster, VERDICT_FAILS, &count,
                SQL("values of %s that exclude each other", label_of(forecaster, index)));
    if (index->has_period) {
        const Count empty =
            query_count_where(forecaster, keyed, "a", SQL("isempty(%s)", VECTOR_LAST(keys)));
        tally_count(forecaster, VERDICT_FAILS, &empty,
                    SQL("an empty period in %s", label_of(forecaster, index)));
    }
}

/* A key that is not deferrable is checked row by row. So SET n = n + 1 fails where a row takes the
 * value of one that has not had its turn, although no two values are the same in the end. */
void count_passing_duplicates(Forecaster *forecaster, const FutureConstraint *index,
                              const char *before, bool is_in_stored_order) {
    Strings keys = {0};
    const char *after = query_rows(forecaster, index->table, true);
    const char *clashes =
        SQL("SELECT count(*) FROM %s AS a WHERE " WRITE_COLUMN " = %ld AND EXISTS (SELECT FROM %s "
            "AS b WHERE %s AND b.place",
            keyed_rows(forecaster, index, after, &keys), forecaster->writes,
            keyed_rows(forecaster, index, before, &keys), conflict_of(forecaster, index));
    const Count count =
        query_count(forecaster, SQL("%s %s a.place)", clashes, is_in_stored_order ? ">" : "<>"));
    const char *what = SQL("a value of %s that another row still has", label_of(forecaster, index));
    if (is_in_stored_order) {
        tally_count(forecaster, VERDICT_FAILS, &count, what);
    } else if (count.rows > 0) {
        tally_add(forecaster, VERDICT_UNSURE, count.rows,
                  SQL("%s would fail: %s, unless that row is updated first",
                      text_counted(forecaster->arena, (size_t)count.rows, "row"), what));
    }
}

void follow_create_index(Forecaster *forecaster, SqlTokens rest, bool is_unique) {
    words_take(&rest, "concurrently");
    bool is_optional = words_take(&rest, "if not exists");
    const char *name = tokens_match(&rest, "on") ? NULL : words_take_name(forecaster->arena, &rest);
    bool is_only = false;
    Future *future = words_take(&rest, "on") ? take_table(forecaster, &rest, &is_only) : NULL;
    if (future == NULL) {
        return;
    }
    const Future *holder =
        name_map_get(&forecaster->indexes, (QualifiedName){future->name.space, name});
    if (is_optional && holder != NULL && !holder->is_dropped &&
        (holder != future || constraint_find(future, name) != NULL)) {
        return;
    }
    FutureConstraint *index = constraint_read_index(forecaster, &rest, is_unique);
    index->name = name;
    constraint_add(forecaster, future, index, false);
    if (future->partition_key == NULL ||
        (!is_only && !partitions_have(forecaster, future, index))) {
        count_violations(forecaster, index);
    } else {
        forecaster->may_spare_scan = true;
    }
}

static FutureConstraint *take_index(Forecaster *forecaster, SqlTokens *rest) {
    const QualifiedName name = syntax_take_name(forecaster->arena, rest);
    Future *future = future_look_up(forecaster, &forecaster->indexes, name);
    if (future == NULL) {
        return NULL;
    }
    stored_load_table(forecaster, future);
    name_map_put(&forecaster->indexes, (QualifiedName){future->name.space, name.name}, NULL);
    return constraint_find(future, name.name);
}

void follow_drop_index(Forecaster *forecaster, SqlTokens rest) {
    const char *lock =
        words_take(&rest, "concurrently") ? "SHARE UPDATE EXCLUSIVE" : "ACCESS EXCLUSIVE";
    words_take(&rest, "if exists");
    do {
        FutureConstraint *index = take_index(forecaster, &rest);
        if (index != NULL) {
            forecast_note_lock(forecaster, index->table, lock, false);
            index->is_dropped = true;
        }
    } while (words_take(&rest, ","));
}

void follow_alter_index(Forecaster *forecaster, SqlTokens rest) {
    words_take(&rest, "if exists");
    FutureConstraint *index =
        tokens_match(&rest, "* rename to ? $") ? take_index(forecaster, &rest) : NULL;
    const char *name =
        words_take(&rest, "rename to") ? words_take_name(forecaster->arena, &rest) : NULL;
    if (index != NULL && name != NULL) {
        index->name = name;
        name_map_put(&forecaster->indexes, (QualifiedName){index->table->name.space, name},
                     index->table);
    }
}
