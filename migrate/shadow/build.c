/* The statements that prove the shadows right, and build the twins on them. */
#include "migrate/diff/compare.h"
#include "migrate/kinds/extension/extension.h"
#include "migrate/postgres/row_access.h"
#include "migrate/shadow/surroundings.h"

/* An index or a constraint as it is built, on a table that holds rows or can pass it on. */
typedef struct {
    QualifiedName table;
    const char *name;
    const char *definition;
    bool is_unique;
    QualifiedName target; /* of a foreign key */
    bool is_validated;
} Twin;

typedef VECTOR(Twin) Twins;

typedef struct {
    Writer *writer;
    const ShadowPlan *plan;
    Twins checks, indexes, foreign_keys;
} Builder;

/* A table, for calling its columns what they are called before the swap. */
typedef struct {
    const ShadowPlan *plan;
    const Pair *table; /* NULL for one that is not declared */
} Scope;

static const char *column_by_then(const Scope *scope, const char *name) {
    const Pair *column = pair_new_member(scope->table, &column_kind, name);
    const Shadow *shadow =
        column != NULL ? shadow_of_column(scope->plan, scope->table->to->name, name) : NULL;
    return shadow != NULL                           ? shadow->name
           : column != NULL && column->from != NULL ? column->from->name.name
                                                    : name;
}

static Strings columns_by_then(const Scope *scope, const Strings *names) {
    Strings renamed = {0};
    VECTOR_EACH(name, *names) {
        VECTOR_PUSH(scope->plan->arena, renamed, column_by_then(scope, *name));
    }
    return renamed;
}

static void rename_column(void *data, const Mention *mention, QualifiedName *name) {
    name->name = mention->kind == MENTION_COLUMN ? column_by_then(data, name->name) : name->name;
}

static const char *sql_by_then(Writer *writer, Scope *scope, FragmentKind kind, const char *sql) {
    return sql != NULL ? fragment_rename(writer->arena, kind, writer_user_sql(writer, kind, sql),
                                         rename_column, scope)
                       : NULL;
}

static const char *define_index(Writer *writer, Scope *scope, Index index) {
    FIELD_UNSHARE(writer->arena, index.keys);
    VECTOR_EACH(key, index.keys) {
        key->column = column_by_then(scope, key->column);
    }
    index.included = columns_by_then(scope, &index.included);
    index.predicate = sql_by_then(writer, scope, FRAGMENT_EXPRESSION, index.predicate);
    index.sql = sql_by_then(writer, scope, FRAGMENT_INDEX, index.sql);
    return index_definition(writer->arena, &index);
}

static Index index_of_key(Arena *arena, const Constraint *key) {
    Index index = {.included = key->included,
                   .has_nulls_not_distinct = key->has_nulls_not_distinct,
                   .storage = key->storage};
    VECTOR_EACH(column, key->columns) {
        VECTOR_PUSH(arena, index.keys, (IndexKey){*column, false});
    }
    return index;
}

static void add_constraint(Builder *builder, Scope *scope, Constraint constraint, Twin twin) {
    Writer *writer = builder->writer;
    if (constraint.kind == CONSTRAINT_CHECK) {
        constraint.sql = sql_by_then(writer, scope, FRAGMENT_EXPRESSION, constraint.sql);
    } else {
        const Scope target = {builder->plan, pairing_new_named(writer->transition->pairing,
                                                               &table_kind, constraint.target)};
        constraint.columns = columns_by_then(scope, &constraint.columns);
        constraint.cleared = columns_by_then(scope, &constraint.cleared);
        constraint.target_columns = columns_by_then(&target, &constraint.target_columns);
        twin.target = constraint.target =
            target.table != NULL ? target.table->from->name : constraint.target;
    }
    twin.definition = constraint_definition(writer->arena, ENGINE_POSTGRES, &constraint);
    twin.is_validated = !constraint.is_not_valid && !constraint.is_not_enforced;
    VECTOR_PUSH(writer->arena,
                *(constraint.kind == CONSTRAINT_CHECK ? &builder->checks : &builder->foreign_keys),
                twin);
}

/* A partitioned table can build nothing concurrently, so its partitions get the twins. */
static void add_twin(Builder *builder, const Pair *table, const Object *member) {
    Writer *writer = builder->writer;
    Scope scope = {builder->plan, table};
    if (storage_of(table->to)->partition_key != NULL && !copy_is_check(writer->arena, member)) {
        OBJECTS_EACH(partition, family_of(table)->partitions) {
            add_twin(builder, partition, copy_find(partition->to, member));
        }
        return;
    }
    Twin twin = {table->from->name, .name = gentle_shadow_name(writer->arena, member->name.name)};
    const Index *index = as_index(member);
    const Constraint constraint =
        index == NULL ? constraint_unfold(writer->arena, as_constraint(member)) : (Constraint){0};
    if (index == NULL && !constraint_has_index(&constraint)) {
        add_constraint(builder, &scope, constraint, twin);
        return;
    }
    twin.is_unique = index == NULL || index->is_unique;
    twin.definition = define_index(
        writer, &scope, index != NULL ? *index : index_of_key(writer->arena, &constraint));
    VECTOR_PUSH(writer->arena, builder->indexes, twin);
}

/* A rollback has just brought back values that the user's conversion may not lead on from. */
static const char *agreement_of(Writer *writer, const Shadow *shadow, bool is_again) {
    return is_again && column_conversion(shadow->change) != NULL ? NULL
                                                                 : shadow_agreement(writer, shadow);
}

/* Once this check is valid, the server itself vouches for every row until the swap. It also lets
 * SET NOT NULL do without a scan. */
static void add_agreement(Builder *builder, const ShadowTable *table, bool is_again) {
    Writer *writer = builder->writer;
    Strings parts = {0};
    OBJECTS_EACH(shadow, table->shadows) {
        const char *agreement = agreement_of(writer, shadow, is_again);
        if (shadow_is_required(shadow)) {
            VECTOR_PUSH(writer->arena, parts,
                        shadow_has_value(writer, new_column(shadow->change), shadow->name));
        }
        if (agreement != NULL) {
            VECTOR_PUSH(writer->arena, parts, agreement);
        }
    }
    if (parts.count > 0) {
        VECTOR_PUSH(writer->arena, builder->checks,
                    (Twin){table->pair->from->name, SHADOW_AGREEMENT,
                           SQL("CHECK (\n  %s)", strings_join(writer->arena, &parts, "\n  AND ")),
                           .is_validated = true});
    }
}

static Builder list_twins(Writer *writer, const ShadowPlan *plan, bool is_again) {
    Builder builder = {writer, .plan = plan};
    OBJECTS_EACH(table, plan->tables) {
        add_agreement(&builder, table, is_again);
    }
    OBJECTS_EACH(change, plan->twins) {
        add_twin(&builder, change->pair->parent, change->to);
    }
    return builder;
}

/* The rows are put right before any check is added, since that would refuse updates of a wrong one.
 * This also stops at a value that does not convert, while nothing has changed for the application.
 */
static void write_mending(Writer *writer, const ShadowTable *table, bool is_again) {
    OBJECTS_EACH(shadow, table->shadows) {
        const char *agreement = agreement_of(writer, shadow, is_again);
        if (agreement != NULL && !shadow_is_one_way(shadow)) {
            EMIT("/* This normally changes no row. It catches any that was written past the "
                 "trigger. */");
            gentle_write_batches(writer, table->pair->from->name,
                                 SQL("%s = %s", NAME(shadow->name), shadow_value(writer, shadow)),
                                 SQL("NOT (%s)", agreement));
        }
    }
}

static void write_lock(Writer *writer, const Twins *twins) {
    Strings tables = {0};
    Map seen = {.arena = writer->arena};
    VECTOR_EACH(twin, *twins) {
        const QualifiedName ends[] = {twin->target, twin->table};
        for (size_t end = 0; end < COUNT_OF(ends); end++) {
            if (ends[end].name != NULL && map_add(&seen, QUALIFIED(ends[end]))) {
                VECTOR_PUSH(writer->arena, tables, QUALIFIED(ends[end]));
            }
        }
    }
    gentle_write_lock(writer, &tables);
}

static void write_validation(Writer *writer, const Twin *twin) {
    if (twin->target.name != NULL) {
        EMIT("BEGIN;");
        row_access_write_use(writer);
    }
    EMIT("ALTER TABLE %s VALIDATE CONSTRAINT %s;%s", QUALIFIED(twin->table), NAME(twin->name),
         twin->target.name != NULL ? "\nCOMMIT;" : "");
}

/* Each table has a transaction of its own, so that few locks are needed at once. */
static void write_constraints(Writer *writer, const Twins *twins, bool is_drop) {
    for (size_t first = 0, last = 0; first < twins->count; first = last) {
        while (last < twins->count &&
               qualified_equal(twins->items[last].table, twins->items[first].table)) {
            last++;
        }
        const Twins group = {twins->items + first, last - first, 0};
        EMIT("BEGIN;");
        write_lock(writer, &group);
        VECTOR_EACH(twin, group) {
            if (is_drop) {
                EMIT("ALTER TABLE %s DROP CONSTRAINT IF EXISTS %s;", QUALIFIED(twin->table),
                     NAME(twin->name));
            } else {
                EMIT("ALTER TABLE %s ADD CONSTRAINT %s %s NOT VALID;", QUALIFIED(twin->table),
                     NAME(twin->name), twin->definition);
            }
        }
        EMIT("COMMIT;");
    }
    VECTOR_EACH(twin, *twins) {
        if (!is_drop && twin->is_validated) {
            write_validation(writer, twin);
        }
    }
}

const char *shadow_build_sql(const ShadowPlan *plan, bool is_again) {
    Transition outside = plan->transition;
    Writer own = shadow_writer(plan);
    Writer *writer = &own;
    outside.is_concurrent = true;
    writer->transition = &outside;
    if (plan->tables.count == 0) {
        return "";
    }
    const Builder builder = list_twins(writer, plan, is_again);
    extension_write_search_path(writer);
    OBJECTS_EACH(table, plan->tables) {
        write_mending(writer, table, is_again);
    }
    write_constraints(writer, &builder.checks, false);
    VECTOR_EACH(twin, builder.indexes) {
        EMIT("CREATE %sINDEX CONCURRENTLY IF NOT EXISTS %s ON %s %s;",
             twin->is_unique ? "UNIQUE " : "", NAME(twin->name), QUALIFIED(twin->table),
             twin->definition);
    }
    surroundings_write_indexes(writer, plan);
    write_constraints(writer, &builder.foreign_keys, false);
    surroundings_write_constraints(writer, plan);
    EMIT("/* Without statistics for the shadows, queries would get bad plans after the swap. */");
    OBJECTS_EACH(table, plan->tables) {
        EMIT("ANALYZE %s;", QUALIFIED(table->pair->from->name));
    }
    return buffer_text(&writer->sql);
}

const char *shadow_unbuild_sql(const ShadowPlan *plan) {
    Writer own = shadow_writer(plan);
    Writer *writer = &own;
    const Builder builder = list_twins(writer, plan, false);
    surroundings_write_constraint_drops(writer, plan);
    write_constraints(writer, &builder.foreign_keys, true);
    surroundings_write_index_drops(writer, plan);
    VECTOR_EACH(twin, builder.indexes) {
        EMIT("DROP INDEX CONCURRENTLY IF EXISTS %s;",
             quote_qualified(writer->arena, twin->table.space, twin->name));
    }
    write_constraints(writer, &builder.checks, true);
    return buffer_text(&writer->sql);
}
