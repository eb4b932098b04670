#include "migrate/build/builder.h"

#include "base/text.h"

enum {
    MOST_KEY_COLUMNS = 32
};

static bool is_whole_key(const Table *table, const char *column) {
    const Constraint *key = table_primary_key(table);
    return key != NULL && key->columns.count == 1 && text_equal(key->columns.items[0], column);
}

static const char *comment_of(DdlText description) {
    return text_equal(description.text, "") ? NULL : description.text;
}

static Strings column_names(Builder *builder, const DdlColumnList *columns) {
    Strings names = {0};
    VECTOR_EACH(part, *columns)
        VECTOR_PUSH(builder->arena, names, part->column != NULL ? part->column : part->name.key);
    return names;
}

static bool ends_with_period(const DdlColumnList *columns) {
    return columns->count > 0 && VECTOR_LAST(*columns).is_period;
}

static IndexStorage index_storage(Builder *builder, const DdlKeyOptions *options) {
    const char *tablespace = options->tablespace.key;
    return (IndexStorage){
        options_spell(builder->context, options->stored_with.text, options->stored_with.span),
        text_equal(tablespace, DEFAULT_TABLESPACE) ? NULL : tablespace};
}

/* The server does not tell whether a constraint that is not enforced is valid. */
void builder_key_options(Builder *builder, const DdlKeyOptions *options, Constraint *key) {
    key->timing = options->is_initially_deferred ? TIMING_DEFERRED
                  : options->is_deferrable       ? TIMING_DEFERRABLE
                                                 : TIMING_IMMEDIATE;
    key->is_not_enforced = options->is_not_enforced;
    key->is_not_valid = options->is_not_valid && !options->is_not_enforced;
    key->is_no_inherit = options->is_no_inherit;
    key->is_match_full = options->is_match_full;
    key->has_nulls_not_distinct = options->has_nulls_not_distinct;
    key->included = column_names(builder, &options->included);
    key->storage = index_storage(builder, options);
    key->comment = comment_of(options->description);
}

static bool has_foreign_key(const DdlMember *member) {
    return member->is_relation ||
           (member->type.declared != NULL && member->type.declared->kind == DECLARED_LOOKUP);
}

static void add_member_keys(Builder *builder, const DdlMember *member, Table *table) {
    const char *unique_name = member->is_relation ? NULL : member->constraint_name.key;
    bool is_key = is_whole_key(table, member->column);
    if (member->is_unique && (!is_key || unique_name != NULL)) {
        Constraint *unique =
            builder_add_constraint(builder, table, CONSTRAINT_UNIQUE, unique_name, member->span);
        VECTOR_PUSH(builder->arena, unique->columns, member->column);
        if (!has_foreign_key(member))
            builder_key_options(builder, &member->key_options, unique);
    }
    /* A unique or primary key has an index already. */
    bool needs_index = member->is_relation && member->link == LINK_BELONGS_TO &&
                       !member->has_no_index && !member->is_unique && !is_key;
    if (member->is_indexed || needs_index) {
        builder_index_column(builder, table, table_column(table, member->column),
                             member->index_name.key);
        VECTOR_LAST(table->indexes)->comment = comment_of(member->index_description);
    }
}

static void check_key_columns(Builder *builder, const Strings *columns, Span span) {
    if (columns->count > MOST_KEY_COLUMNS) {
        context_error(builder->context, SCHEMA012, span,
                      "this has %zu columns, and PostgreSQL allows %d", columns->count,
                      MOST_KEY_COLUMNS)
            ->hint = "List fewer columns.";
        return;
    }
    for (size_t i = 1; i < columns->count; i++)
        if (strings_contain(&(Strings){columns->items, i, i}, columns->items[i]))
            context_error(builder->context, SCHEMA010, span, "\"%s\" is listed twice",
                          columns->items[i])
                ->hint = "Remove one.";
}

static void check_orderable(Builder *builder, const Table *table, const char *name, Span span) {
    static const char *const unordered[] = {"json", "xml",  "point",   "line",  "lseg",
                                            "box",  "path", "polygon", "circle"};
    const Column *column = table_column(table, name);
    if (column == NULL || column->type.kind != TYPE_RAW)
        return;
    const char *type = text_lower(builder->scratch, column->type.sql);
    for (size_t i = 0; i < COUNT_OF(unordered); i++)
        if (text_equal(type, unordered[i]))
            context_error(builder->context, SCHEMA010, span,
                          "\"%s\" cannot be in a key or a plain index: %s has no order", name, type)
                ->hint = "Write the index out with a method that suits the type: "
                         "index NAME: `USING gist (...)`.";
}

Index *builder_declared_index(Builder *builder, const DdlConstraint *declared, const Table *table,
                              Object *owner) {
    Index *index = builder_add_index(builder, owner, declared->name.key, declared->span);
    index->is_unique = declared->is_unique;
    index->included = column_names(builder, &declared->options.included);
    index->has_nulls_not_distinct = declared->options.has_nulls_not_distinct;
    index->storage = index_storage(builder, &declared->options);
    index->comment = comment_of(declared->options.description);
    VECTOR_EACH(entry, declared->options.statistics)
        VECTOR_PUSH(builder->arena, index->statistics,
                    arena_format(builder->arena, "%d=%d", entry->column, entry->target));
    strings_sort(&index->statistics);
    Strings columns = {0};
    VECTOR_EACH(part, declared->columns) {
        const char *column = part->column != NULL ? part->column : part->name.key;
        VECTOR_PUSH(builder->arena, index->keys, (IndexKey){column, part->is_descending});
        VECTOR_PUSH(builder->scratch, columns, column);
    }
    check_key_columns(builder, &columns, declared->span);
    if (declared->sql.text == NULL)
        return index;
    bool is_raw = declared->kind == DDL_CONSTRAINT_RAW_INDEX;
    const Fragment *fragment =
        builder_sql(builder, is_raw ? PLACE_INDEX : PLACE_PREDICATE, declared->sql, table);
    *(is_raw ? &index->sql : &index->predicate) =
        fragment == NULL ? declared->sql.text : fragment->text;
    return index;
}

static void add_check(Builder *builder, const DdlConstraint *declared, Table *table) {
    const Fragment *fragment = builder_sql(builder, PLACE_CHECK, declared->sql, table);
    if (fragment == NULL)
        return;
    Constraint *check = builder_add_constraint(builder, table, CONSTRAINT_CHECK, declared->name.key,
                                               declared->span);
    check->sql = fragment->text;
    check->columns = fragment->columns;
    builder_key_options(builder, &declared->options, check);
}

static void adopt_primary_key(Builder *builder, const Fragment *fragment, Table *table, Span span) {
    if (table_primary_key(table) != NULL)
        context_error(builder->context, SCHEMA010, span, "%s has a primary key already",
                      table->model)
            ->hint = "Add the item: identified by nothing.";
    VECTOR_EACH(name, fragment->constraint.key_columns) {
        Column *column = table_column(table, *name);
        if (column != NULL)
            column->is_required = true;
    }
}

static void add_written(Builder *builder, const DdlConstraint *declared, Table *table) {
    const Fragment *fragment = builder_sql(builder, PLACE_CONSTRAINT, declared->sql, table);
    if (fragment == NULL)
        return;
    if (fragment->constraint.form == CONSTRAINT_PRIMARY_KEY)
        adopt_primary_key(builder, fragment, table, declared->span);
    Constraint *constraint = constraint_from_fragment(builder->arena, fragment);
    constraint->name = declared->name.key;
    constraint->has_derived_name = constraint->name == NULL;
    constraint->span = declared->span;
    constraint->comment = comment_of(declared->options.description);
    object_adopt(builder->arena, &table->object, &constraint->object);
    if (fragment->constraint.form == CONSTRAINT_FOREIGN_KEY)
        VECTOR_PUSH(builder->scratch, builder->references,
                    (WrittenReference){table, constraint, fragment->constraint.key_columns,
                                       fragment->text});
}

static Constraint *add_key(Builder *builder, const DdlConstraint *declared, Table *table,
                           ConstraintKind kind) {
    Constraint *key =
        builder_add_constraint(builder, table, kind, declared->name.key, declared->span);
    key->columns = column_names(builder, &declared->columns);
    key->is_temporal = ends_with_period(&declared->columns);
    builder_key_options(builder, &declared->options, key);
    return key;
}

static void add_reference(Builder *builder, const DdlConstraint *declared, Table *table) {
    const DdlReference *reference = &declared->reference;
    Constraint *key = add_key(builder, declared, table, CONSTRAINT_FOREIGN_KEY);
    key->target = declaration_name(reference->target);
    key->target_columns = column_names(builder, &reference->columns);
    key->on_delete = builder_action(reference->on_delete);
    key->on_update = builder_action(reference->on_update);
    key->cleared = column_names(builder, &reference->cleared);
    check_key_columns(builder, &key->columns, key->span);
    VECTOR_PUSH(builder->scratch, builder->references,
                (WrittenReference){table, key, key->columns, NULL});
}

static void add_declared(Builder *builder, const DdlConstraint *declared, Table *table) {
    if (declared->kind == DDL_CONSTRAINT_UNIQUE) {
        add_key(builder, declared, table, CONSTRAINT_UNIQUE);
    } else if (declared->kind == DDL_CONSTRAINT_REFERENCE) {
        add_reference(builder, declared, table);
    } else if (declared->kind == DDL_CONSTRAINT_CHECK) {
        add_check(builder, declared, table);
    } else if (declared->kind == DDL_CONSTRAINT_RAW) {
        add_written(builder, declared, table);
    } else {
        builder_declared_index(builder, declared, table, &table->object);
    }
}

static bool is_key(const Constraint *constraint) {
    return constraint->kind == CONSTRAINT_PRIMARY_KEY || constraint->kind == CONSTRAINT_UNIQUE;
}

/* CREATE TABLE takes two keys for one if they agree in all this. */
static const char *key_identity(Arena *arena, const Constraint *key) {
    Constraint unique = *key;
    unique.kind = CONSTRAINT_UNIQUE;
    return arena_format(arena, "%d %s", (int)key->timing, constraint_identity(arena, &unique));
}

/* A key that says what another says is left out, unless both are primary or have names of their
 * own. */
static void merge_repeated_keys(Builder *builder, Table *table) {
    Map first = {.arena = builder->scratch};
    size_t kept = 0;
    OBJECTS_EACH(key, table->constraints) {
        const char *identity = is_key(key) ? key_identity(builder->scratch, key) : NULL;
        Constraint **earlier = identity != NULL ? map_get(&first, identity) : NULL;
        if (earlier == NULL) {
            if (identity != NULL)
                map_put(&first, identity, &table->constraints.items[kept]);
            table->constraints.items[kept++] = key;
        } else if ((*earlier)->has_derived_name && (*earlier)->kind == CONSTRAINT_UNIQUE) {
            *earlier = key;
        } else if (!key->has_derived_name) {
            table->constraints.items[kept++] = key;
        }
    }
    table->constraints.count = kept;
}

void builder_merge_indexes(Builder *builder, IndexList *indexes) {
    Map seen = {.arena = builder->scratch};
    OBJECTS_EACH(index, *indexes)
        if (!index->has_derived_name)
            map_add(&seen, index_identity(builder->scratch, index));
    size_t kept = 0;
    OBJECTS_EACH(index, *indexes)
        if (!index->has_derived_name || map_add(&seen, index_identity(builder->scratch, index)))
            indexes->items[kept++] = index;
    indexes->count = kept;
}

void builder_constraints(Builder *builder, const DdlDeclaration *declaration, Table *table) {
    Constraint *primary = table_primary_key(table);
    if (primary != NULL) {
        primary->is_temporal = ends_with_period(&declaration->key.columns);
        builder_key_options(builder, &declaration->key.options, primary);
    }
    OBJECTS_EACH(member, declaration->members)
        if (member->column != NULL)
            add_member_keys(builder, member, table);
    OBJECTS_EACH(declared, declaration->constraints)
        add_declared(builder, declared, table);
    merge_repeated_keys(builder, table);
    if (declaration->constraints.count > 0)
        builder_merge_indexes(builder, &table->indexes);
    OBJECTS_EACH(key, table->constraints) {
        if (!is_key(key))
            continue;
        check_key_columns(builder, &key->columns, key->span);
        VECTOR_EACH(column, key->columns)
            check_orderable(builder, table, *column, key->span);
    }
    OBJECTS_EACH(index, table->indexes)
        VECTOR_EACH(key, index->keys)
            check_orderable(builder, table, key->column, index->span);
}
