#include "migrate/build/types.h"

#include "base/text.h"
#include "migrate/kinds/column/options.h"

enum {
    MOST_COLUMNS = 1600
};

static void give_sequence(Column *column, DdlGeneration generation, const char *name) {
    column->generation = generation == DDL_GENERATION_IDENTITY          ? GENERATION_IDENTITY
                         : generation == DDL_GENERATION_ALWAYS_IDENTITY ? GENERATION_ALWAYS_IDENTITY
                                                                        : GENERATION_SERIAL;
    column->sequence = name;
    column->has_derived_sequence = name == NULL;
    column->is_required = true;
}

static Origin member_origin(Builder *builder, const DdlMember *member) {
    const Name *old = &member->renamed_from;
    Origin origin = {.name = old->key, .span = old->span};
    if (old->key != NULL && member->is_relation && !old->is_exact) {
        const char *suffix = member->link == LINK_ARRAY ? "_ids" : "_id";
        if (!text_ends_with(old->key, suffix))
            origin.name = arena_format(builder->arena, "%s%s", old->key, suffix);
    }
    return origin;
}

static void read_settings(Builder *builder, const DdlMember *member, Column *column) {
    static const ColumnStorage storages[] = {[DDL_STORAGE_PLAIN] = STORAGE_PLAIN,
                                             [DDL_STORAGE_MAIN] = STORAGE_MAIN,
                                             [DDL_STORAGE_EXTERNAL] = STORAGE_EXTERNAL,
                                             [DDL_STORAGE_EXTENDED] = STORAGE_EXTENDED};
    static const ColumnCompression compressions[] = {
        [DDL_COMPRESSION_PGLZ] = COMPRESSION_PGLZ, [DDL_COMPRESSION_LZ4] = COMPRESSION_LZ4};
    column->storage = storages[member->storage];
    column->compression = compressions[member->compression];
    column->statistics = (WholeNumber){member->statistics.is_set, member->statistics.value};
    if (member->stored_with.text == NULL)
        return;
    column->options = column_options_read(builder->arena, member->stored_with.text);
    if (column->options == NULL)
        context_error(builder->context, SCHEMA002, member->stored_with.span,
                      "these are not the options of a column")
            ->hint = "It has n_distinct and n_distinct_inherited, each a number of -1 or more: "
                     "`n_distinct = -0.5`.";
}

static void add_member(Builder *builder, const DdlMember *member, Table *table) {
    Column *column = builder_add_column(builder, table, member->column, member->span);
    if (!member->is_relation)
        column->type = builder_type(builder, &member->type);
    column->is_required = member->is_required;
    if (member->generation != DDL_GENERATION_NONE)
        give_sequence(column, member->generation, member->sequence_name.key);
    else if (member->computed_by.text != NULL)
        column->generation = GENERATION_COMPUTED;
    column->is_virtual = member->is_virtual;
    column->not_null = (NotNull){member->not_null.name.key, member->not_null.is_not_valid,
                                 member->not_null.is_no_inherit};
    if (column->not_null.name != NULL &&
        text_equal(column->not_null.name,
                   column_usual_not_null_name(builder->scratch, table->name.name, column->name)))
        column->not_null.name = NULL;
    column->collation = member->collation.text;
    column->collation_space = member->collation_schema.text;
    read_settings(builder, member, column);
    column->comment = text_equal(member->description.text, "") ? NULL : member->description.text;
    column->origin = member_origin(builder, member);
}

static void add_implicit_columns(Builder *builder, const DdlKey *key, Table *table) {
    Column *id = builder_add_column(builder, table, "id", table->span);
    id->type = builder_type(
        builder, &(DdlType){.kind = key->type == DDL_TYPE_NONE ? DDL_TYPE_NUMBER : key->type});
    if (table->kind == TABLE_LOOKUP) {
        Column *value = builder_add_column(builder, table, "value", table->span);
        value->type.kind = TYPE_TEXT;
        value->is_required = true;
        builder_add_column(builder, table, "description", table->span)->type.kind = TYPE_TEXT;
    } else if (key->type == DDL_TYPE_UUID) {
        id->default_value.kind = VALUE_RANDOM_UUID;
    } else {
        give_sequence(id, key->generation, key->sequence_name.key);
        id->counting = builder_counting(builder, &key->counting, id->type.kind);
    }
}

void builder_columns(Builder *builder, const DdlDeclaration *declaration, Table *table) {
    const DdlKey *key = &declaration->key;
    if (key->kind == DDL_KEY_IMPLICIT)
        add_implicit_columns(builder, key, table);
    OBJECTS_EACH(member, declaration->members)
        if (member->column != NULL)
            add_member(builder, member, table);
    if (table->columns.count > MOST_COLUMNS)
        context_error(builder->context, SCHEMA012, table->span,
                      "%s has %zu columns, and PostgreSQL allows %d", table->model,
                      table->columns.count, MOST_COLUMNS)
            ->hint = "Split it into several models.";
    if (key->kind == DDL_KEY_NOTHING)
        return;
    Constraint *primary =
        builder_add_constraint(builder, table, CONSTRAINT_PRIMARY_KEY, key->name.key,
                               key->span.source != NULL ? key->span : table->span);
    if (key->kind == DDL_KEY_IMPLICIT) {
        VECTOR_PUSH(builder->arena, primary->columns, "id");
    } else {
        VECTOR_EACH(part, key->columns)
            VECTOR_PUSH(builder->arena, primary->columns, part->column);
    }
    VECTOR_EACH(name, primary->columns)
        table_column(table, *name)->is_required = true;
}

static Value implied_default(const DdlMember *member, const Column *column) {
    if (member->type.is_list || column->generation != GENERATION_NONE)
        return (Value){0};
    if (member->type.kind == DDL_TYPE_BOOLEAN)
        return (Value){VALUE_BOOLEAN, "false"};
    bool is_stamp =
        text_equal(column->name, "created_at") || text_equal(column->name, "updated_at");
    return (Value){member->type.kind == DDL_TYPE_TIMESTAMP && is_stamp ? VALUE_NOW : VALUE_NONE,
                   NULL};
}

static void conflict(Builder *builder, Span span, const Column *column, const char *problem,
                     const char *hint) {
    context_error(builder->context, SCHEMA008, span, "\"%s\" %s", column->name, problem)->hint =
        hint;
}

static void check_options(Builder *builder, const DdlMember *member, const Column *column) {
    TypeFamily family = type_info(column->type.kind)->family;
    bool is_counter = column_has_sequence(column);
    if (is_counter && (family != FAMILY_INTEGER || column->type.is_array ||
                       member->type.kind == DDL_TYPE_DECLARED))
        conflict(builder, member->span, column, "cannot count, because it is not a whole number",
                 "Make it a small number, a number or a big number.");
    if (is_counter && member->computed_by.text != NULL)
        conflict(builder, member->computed_by.span, column, "cannot both count and be computed",
                 "Remove one of the two.");
    if (column->generation != GENERATION_NONE && column->default_value.kind != VALUE_NONE)
        conflict(builder, member->default_value.span, column,
                 "gets its value from the database, so it cannot have a default",
                 "Remove the default.");
    if (!is_counter && member->sequence_name.key != NULL)
        conflict(builder, member->sequence_name.span, column, "has no sequence to name",
                 "Add: auto increment.");
}

static void check_not_null(Builder *builder, const DdlMember *member, const Column *column) {
    const Constraint *key = table_primary_key(as_table(column->parent));
    bool is_key = key != NULL && strings_contain(&key->columns, column->name);
    if ((column->not_null.is_not_valid || column->not_null.is_no_inherit) &&
        (is_key || column_has_sequence(column)))
        conflict(builder, member->span, column,
                 "counts or is part of the key, so it is required in every row",
                 "Remove \"not valid\" and \"no inherit\".");
}

static void check_settings(Builder *builder, const DdlMember *member, const Column *column) {
    const ColumnType type = type_underlying(builder->scratch, &builder->index, column->type);
    bool is_packed =
        column->storage > STORAGE_PLAIN || column->compression != COMPRESSION_OF_SERVER;
    if (is_packed && column_usual_storage(&type) == STORAGE_PLAIN)
        conflict(builder, member->span, column,
                 "has values of a fixed size, which are always stored plain",
                 "Remove \"storage\" and \"compressed with\".");
    if (column->is_virtual && column->statistics.is_set)
        conflict(builder, member->statistics.span, column, "is virtual, so it has no statistics",
                 "Remove one of the two.");
    if (column->is_virtual && column->generation != GENERATION_COMPUTED)
        conflict(builder, member->span, column, "is not computed, so it cannot be virtual",
                 "Add: computed by `SQL`.");
    if (!column_has_sequence(column) && member->counting.span.source != NULL)
        conflict(builder, member->counting.span, column, "has no sequence to count with",
                 "Add: auto increment, or identity.");
}

static const char *stored_sql(Builder *builder, SqlPlace place, DdlText sql, const Table *table) {
    const Fragment *fragment = sql.text == NULL ? NULL : builder_sql(builder, place, sql, table);
    return fragment == NULL ? NULL : fragment->text;
}

void builder_column_options(Builder *builder, const DdlMember *member, Table *table) {
    Column *column = table_column(table, member->column);
    column->default_value = member->default_value.kind == DDL_VALUE_ABSENT
                                ? implied_default(member, column)
                                : builder_value(builder, member, &column->object, PLACE_DEFAULT);
    column->filled_with = builder_value(builder, member, &column->object, PLACE_FILL);
    column->computed_by = stored_sql(builder, PLACE_COMPUTED, member->computed_by, table);
    column->converted_by = stored_sql(builder, PLACE_CONVERSION, member->converted_by, NULL);
    column->converted_back_by =
        stored_sql(builder, PLACE_CONVERSION, member->converted_back_by, NULL);
    if (column_has_sequence(column) && type_info(column->type.kind)->family == FAMILY_INTEGER)
        column->counting = builder_counting(builder, &member->counting, column->type.kind);
    check_options(builder, member, column);
    check_not_null(builder, member, column);
    check_settings(builder, member, column);
    builder_check_collation(builder, member, &column->object);
}
