/* Checks the key of a partitioned table and the bounds of its partitions. Whether two ranges
 * overlap depends on the order of a type, so that is left to the server unless they start alike. */
#include "migrate/build/family.h"
#include "migrate/build/sql.h"

#define TEXT(...) arena_format(builder->arena, __VA_ARGS__)

static const char *const methods[] = {
    [PARTITION_RANGE] = "RANGE", [PARTITION_LIST] = "LIST", [PARTITION_HASH] = "HASH"};
static const char *const examples[] = {[PARTITION_RANGE] = "FROM (0) TO (100)",
                                       [PARTITION_LIST] = "IN ('a', 'b')",
                                       [PARTITION_HASH] = "WITH (MODULUS 4, REMAINDER 0)"};

static void refuse(Builder *builder, Span span, const char *message, const char *hint) {
    context_error(builder->context, SCHEMA014, span, "%s", message)->hint = hint;
}

static const char *written_key(Builder *builder, DdlText sql, const Table *table) {
    const PartitionKey key = partition_key_read(builder->scratch, sql.text);
    if (key.method == PARTITION_UNREADABLE) {
        context_error(builder->context, SCHEMA002, sql.span, "this SQL is not a partition key")
            ->hint = "Write what follows PARTITION BY, such as `RANGE (lower(name))`.";
        return NULL;
    }
    const Fragment *elements =
        builder_sql(builder, PLACE_INDEX, (DdlText){key.elements, sql.span}, table);
    return elements != NULL ? TEXT("%s %s", methods[key.method], elements->text) : NULL;
}

static const char *listed_key(Builder *builder, const DdlPartitioning *partitioning) {
    static const PartitionMethod by_phrase[] = {[DDL_PARTITIONED_BY_RANGE] = PARTITION_RANGE,
                                                [DDL_PARTITIONED_BY_LIST] = PARTITION_LIST,
                                                [DDL_PARTITIONED_BY_HASH] = PARTITION_HASH};
    Strings columns = {0};
    VECTOR_EACH(part, partitioning->columns) {
        VECTOR_PUSH(builder->scratch, columns, part->column);
    }
    return TEXT("%s (%s)", methods[by_phrase[partitioning->method]],
                quote_identifiers(builder->scratch, &columns));
}

/* The server checks each partition alone, so rows with the same key have to share one. */
static void check_unique(Builder *builder, const Object *member, const Strings *columns,
                         const PartitionKey *key) {
    VECTOR_EACH(column, key->columns) {
        if (*column == NULL) {
            refuse(builder, member->span,
                   TEXT("%s is partitioned by an expression, so it can have no unique key",
                        member->parent->model),
                   "Write `identified by nothing`, and give the partitions their own keys.");
            return;
        }
        if (!strings_contain(columns, *column)) {
            refuse(
                builder, member->span,
                TEXT("the key \"%s\" lacks \"%s\", by which %s is partitioned", member->name.name,
                     *column, member->parent->model),
                TEXT("Each unique key has to include it, as in: identified by (id, %s).", *column));
            return;
        }
    }
}

static void check_members(Builder *builder, const Table *table, const PartitionKey *key) {
    OBJECTS_EACH(constraint, table->constraints) {
        const Constraint plain = constraint_unfold(builder->scratch, constraint);
        if (plain.kind == CONSTRAINT_PRIMARY_KEY || plain.kind == CONSTRAINT_UNIQUE) {
            check_unique(builder, &constraint->object, &plain.columns, key);
        } else if (plain.is_no_inherit) {
            refuse(builder, plain.span,
                   "a check of a partitioned table holds in all its partitions",
                   "Remove `no inherit`.");
        }
    }
    OBJECTS_EACH(index, table->indexes) {
        if (index->is_unique) {
            const Strings columns = index_columns(builder->scratch, index);
            check_unique(builder, &index->object, &columns, key);
        }
    }
}

void builder_partition_key(Builder *builder, const DdlDeclaration *declaration, Table *table) {
    const DdlPartitioning *partitioning = &declaration->partitioning;
    table->has_partitions_elsewhere = declaration->has_partitions_elsewhere;
    if (partitioning->method == DDL_PARTITIONED_NOT) {
        if (table->has_partitions_elsewhere) {
            refuse(builder, table->span, TEXT("%s is not partitioned", table->model),
                   "Add `partitioned by`, or remove `partitions managed elsewhere`.");
        }
        return;
    }
    table->storage.partition_key = partitioning->method == DDL_PARTITIONED_BY_SQL
                                       ? written_key(builder, partitioning->sql, table)
                                       : listed_key(builder, partitioning);
    if (table->storage.partition_key == NULL) {
        return;
    }
    const PartitionKey key = partition_key_read(builder->scratch, table->storage.partition_key);
    if (key.method == PARTITION_LIST && key.columns.count > 1) {
        refuse(builder, partitioning->span, "a list is of the values of one field",
               "Partition by one, and its partitions by the next.");
    }
    VECTOR_EACH(name, key.columns) {
        const Column *column = *name != NULL ? table_column(table, *name) : NULL;
        if (column != NULL && column->generation == GENERATION_COMPUTED) {
            refuse(builder, partitioning->span,
                   TEXT("\"%s\" is computed, so it cannot be in a partition key", *name),
                   "Write its expression: partitioned by `RANGE ((...))`.");
        }
    }
    check_members(builder, table, &key);
}

/* The values without comments, and with commas between them. */
static const char *check_values(Builder *builder, Strings values, Span span) {
    VECTOR_EACH(value, values) {
        const Fragment *fragment =
            builder_check_sql(builder, FRAGMENT_EXPRESSION, (DdlText){*value, span});
        if (fragment == NULL) {
            continue;
        }
        bool is_infinite = bounds_is_infinite(fragment->text);
        if (fragment->has_subquery || (fragment->columns.count > 0 && !is_infinite)) {
            context_error(builder->context, SCHEMA004, span,
                          "a bound cannot read a column or a table, as %s does", fragment->text)
                ->hint = "For text, use single quotes.";
        }
        *value = is_infinite ? text_upper(builder->arena, fragment->text) : fragment->text;
    }
    return strings_join(builder->arena, &values, ", ");
}

static const char *check_bounds(Builder *builder, const Bounds *bounds, const PartitionKey *key,
                                Span span) {
    if (bounds->method == PARTITION_HASH) {
        if (strtol(bounds->lower.items[1], NULL, 10) >= strtol(bounds->lower.items[0], NULL, 10)) {
            refuse(builder, span, "the remainder is not below the modulus",
                   "With a modulus of 4, the remainders are 0 to 3.");
        }
        return TEXT("WITH (MODULUS %s, REMAINDER %s)", bounds->lower.items[0],
                    bounds->lower.items[1]);
    }
    const char *lower = check_values(builder, bounds->lower, span);
    if (bounds->method == PARTITION_LIST) {
        return TEXT("IN (%s)", lower);
    }
    if (bounds->lower.count != key->columns.count || bounds->upper.count != key->columns.count) {
        refuse(builder, span,
               TEXT("each end of this range needs %s",
                    text_counted(builder->arena, key->columns.count, "value")),
               "Give one for each part of the partition key. MINVALUE and MAXVALUE count.");
    }
    return TEXT("FROM (%s) TO (%s)", lower, check_values(builder, bounds->upper, span));
}

static void claim_values(Builder *builder, const Table *table, const char *values, Span span,
                         NameMap *seen) {
    QualifiedName key = {qualified_quote(builder->scratch, table->parents.items[0]),
                         fragment_canonical(builder->scratch, values)};
    const Table *earlier = name_map_get(seen, key);
    if (earlier != NULL && earlier != table) {
        refuse(builder, span,
               TEXT("the partition \"%s\" overlaps \"%s\"", table->name.name, earlier->name.name),
               "Each row has one partition, and there is at most one default.");
    }
    name_map_put(seen, key, table);
}

void builder_bounds(Builder *builder, const DdlPartition *partition, Table *table, NameMap *seen) {
    const Table *parent = builder_table(builder, partition->parent);
    const DdlText *sql = &partition->bounds;
    if (parent->storage.partition_key == NULL) {
        return;
    }
    const PartitionKey key = partition_key_read(builder->scratch, parent->storage.partition_key);
    const Bounds bounds =
        bounds_read(builder->scratch, sql->text != NULL ? sql->text : DEFAULT_BOUNDS);
    const Span span = sql->text != NULL ? sql->span : partition->span;
    if (bounds.method == PARTITION_DEFAULT && key.method != PARTITION_HASH) {
        claim_values(builder, table, DEFAULT_BOUNDS, span, seen);
    } else if (bounds.method != key.method) {
        refuse(builder, span,
               TEXT("these are not the bounds of a partition by %s",
                    text_lower(builder->arena, methods[key.method])),
               TEXT("Write what follows FOR VALUES, such as `%s`.", examples[key.method]));
    } else {
        table->bounds = check_bounds(builder, &bounds, &key, span);
        for (size_t index = 0; index < (key.method == PARTITION_LIST ? bounds.lower.count : 1);
             index++) {
            claim_values(builder, table,
                         key.method == PARTITION_LIST
                             ? bounds.lower.items[index]
                             : strings_join(builder->scratch, &bounds.lower, ", "),
                         span, seen);
        }
    }
}
