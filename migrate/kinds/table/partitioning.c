#include "migrate/kinds/table/partitioning.h"

#include "migrate/kinds/storage/clauses.h"

static void add_element(Arena *arena, PartitionKey *key, const char *element) {
    SqlTokens rest = words_of(arena, element);
    const char *column = words_take_name(arena, &rest);
    if (words_take(&rest, ".")) {
        words_take_quoted(arena, &rest);
    }
    column = clause_take_group(arena, &rest) == NULL ? column : NULL;
    if (words_take(&rest, "collate")) {
        words_take_quoted(arena, &rest);
    }
    size_t length = rest.count > 0 ? (size_t)(rest.items->text - element) : strlen(element);
    VECTOR_PUSH(arena, key->expressions,
                text_trim(arena, arena_copy_bytes(arena, element, length)));
    VECTOR_PUSH(arena, key->columns, column);
}

PartitionKey partition_key_read(Arena *arena, const char *sql) {
    SqlTokens rest = words_of(arena, sql);
    PartitionKey key = {words_take(&rest, "range")  ? PARTITION_RANGE
                        : words_take(&rest, "list") ? PARTITION_LIST
                        : words_take(&rest, "hash") ? PARTITION_HASH
                                                    : PARTITION_UNREADABLE,
                        .elements = ""};
    key.elements = rest.count > 0 ? rest.items->text : "";
    const Strings elements = clause_take_list(arena, &rest);
    VECTOR_EACH(element, elements) {
        add_element(arena, &key, *element);
    }
    key.method = elements.count > 0 && rest.count == 0 ? key.method : PARTITION_UNREADABLE;
    return key;
}

/* The number after that word in one of the parts, or NULL. */
static const char *find_number(Arena *arena, const Strings *parts, const char *word) {
    VECTOR_EACH(part, *parts) {
        SqlTokens rest = words_of(arena, *part);
        long number = 0;
        if (words_take(&rest, word) && rest.count > 0 && text_to_count(rest.items->text, &number)) {
            return arena_format(arena, "%ld", number);
        }
    }
    return NULL;
}

Bounds bounds_read(Arena *arena, const char *sql) {
    SqlTokens rest = words_of(arena, sql);
    Bounds bounds = {0};
    if (words_take(&rest, "default")) {
        bounds.method = PARTITION_DEFAULT;
    } else if (words_take(&rest, "in")) {
        bounds.lower = clause_take_list(arena, &rest);
        bounds.method = bounds.lower.count > 0 ? PARTITION_LIST : PARTITION_UNREADABLE;
    } else if (words_take(&rest, "from")) {
        bounds.lower = clause_take_list(arena, &rest);
        bounds.upper = words_take(&rest, "to") ? clause_take_list(arena, &rest) : bounds.upper;
        bounds.method = bounds.upper.count > 0 ? PARTITION_RANGE : PARTITION_UNREADABLE;
    } else if (words_take(&rest, "with")) {
        const Strings parts = clause_take_list(arena, &rest);
        VECTOR_PUSH(arena, bounds.lower, find_number(arena, &parts, "modulus"));
        VECTOR_PUSH(arena, bounds.lower, find_number(arena, &parts, "remainder"));
        bounds.method = parts.count == 2 && !strings_contain(&bounds.lower, NULL)
                            ? PARTITION_HASH
                            : PARTITION_UNREADABLE;
    }
    return rest.count == 0 ? bounds : (Bounds){0};
}

bool bounds_is_infinite(const char *value) {
    return words_start_with(value, "minvalue maxvalue");
}

const char *bounds_clause(Arena *arena, const char *sql) {
    return text_equal(sql, DEFAULT_BOUNDS) ? sql : arena_format(arena, "FOR VALUES %s", sql);
}

/* The comparison ends at the first MINVALUE or MAXVALUE. Rows that agree with the bound up to there
 * are above the one and below the other. */
static void add_comparison(Arena *arena, Strings *tests, const PartitionKey *key, Strings values,
                           bool is_lower) {
    size_t count = 0;
    while (count < values.count && count < key->expressions.count &&
           !bounds_is_infinite(values.items[count])) {
        count++;
    }
    bool ends_high = count < values.count && words_start_with(values.items[count], "maxvalue");
    const char *sign = is_lower ? (ends_high ? ">" : ">=") : (ends_high ? "<=" : "<");
    values.count = count;
    if (count > 0) {
        VECTOR_PUSH(
            arena, *tests,
            arena_format(arena, "(%s) %s (%s)",
                         strings_join(arena, &(Strings){key->expressions.items, count, 0}, ", "),
                         sign, strings_join(arena, &values, ", ")));
    }
}

const char *bounds_condition(Arena *arena, const char *parent, const char *key_sql,
                             const char *sql) {
    const PartitionKey key = partition_key_read(arena, key_sql);
    const Bounds bounds = bounds_read(arena, sql);
    const char *expressions = strings_join(arena, &key.expressions, ", ");
    const char *values = strings_join(arena, &bounds.lower, ", ");
    if (bounds.method == PARTITION_HASH) {
        return arena_format(arena, "satisfies_hash_partition(%s::regclass, %s, %s)", parent, values,
                            expressions);
    }
    if (bounds.method == PARTITION_LIST) {
        bool has_null = false;
        VECTOR_EACH(value, bounds.lower) {
            has_null |= words_start_with(*value, "null");
        }
        return arena_format(arena, "%s IN (%s)%s", expressions, values,
                            has_null ? arena_format(arena, " OR num_nulls(%s) = 1", expressions)
                                     : "");
    }
    Strings tests = {0};
    VECTOR_PUSH(arena, tests, arena_format(arena, "num_nulls(%s) = 0", expressions));
    add_comparison(arena, &tests, &key, bounds.lower, true);
    add_comparison(arena, &tests, &key, bounds.upper, false);
    return strings_join(arena, &tests, " AND ");
}
