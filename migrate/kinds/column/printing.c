#include "migrate/kinds/column/printing.h"

#include "migrate/kinds/column/conversion.h"
#include "migrate/kinds/column/postgres_syntax.h"
#include "migrate/kinds/column/value.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/constraint/printing.h"
#include "migrate/kinds/index/index.h"

#include <string.h>

#define TEXT(...) arena_format(printer->arena, __VA_ARGS__)

const char *spelling_type(Arena *arena, const ColumnType *type) {
    static const char *const words[TYPE_RAW + 1] = {[TYPE_TEXT] = "long text",
                                                    [TYPE_SMALLINT] = "small number",
                                                    [TYPE_INTEGER] = "number",
                                                    [TYPE_BIGINT] = "big number",
                                                    [TYPE_REAL] = "real",
                                                    [TYPE_DOUBLE] = "float",
                                                    [TYPE_BOOLEAN] = "boolean",
                                                    [TYPE_TIMESTAMPTZ] = "timestamp",
                                                    [TYPE_DATE] = "date",
                                                    [TYPE_TIME] = "time",
                                                    [TYPE_TIMESTAMP] = "local timestamp",
                                                    [TYPE_INTERVAL] = "duration",
                                                    [TYPE_JSONB] = "json",
                                                    [TYPE_UUID] = "uuid",
                                                    [TYPE_BYTEA] = "binary"};
    if (type->kind == TYPE_VARCHAR && type->size > 0) {
        return type->size == 255 ? "text" : arena_format(arena, "text(%d)", type->size);
    }
    if (type->kind == TYPE_DECIMAL && type->size > 0) {
        return type->size == 10 && type->scale == 2
                   ? "decimal"
                   : arena_format(arena, "decimal(%d, %d)", type->size, type->scale);
    }
    return words[type->kind] != NULL
               ? words[type->kind]
               : spelling_sql(arena,
                              type->kind == TYPE_RAW ? type->sql : type_info(type->kind)->name);
}

static bool has_plain_not_null(const Column *column) {
    return column->not_null.name == NULL && !column->not_null.is_not_valid &&
           !column->not_null.is_no_inherit;
}

/* No comma comes between the parts, or they would be those of the field's key. */
static const char *requirement_phrase(Printer *printer, const Column *column) {
    const NotNull *constraint = &column->not_null;
    return TEXT("required%s%s%s",
                constraint->name != NULL
                    ? TEXT(" by constraint %s", spelling_string(printer->arena, constraint->name))
                    : "",
                constraint->is_not_valid ? " not valid" : "",
                constraint->is_no_inherit ? " no inherit" : "");
}

const Constraint *column_sole_key(const Column *column, ConstraintKind kind) {
    OBJECTS_EACH(key, as_table(column->parent)->constraints) {
        if (key->kind == kind && key->columns.count == 1 &&
            text_equal(key->columns.items[0], column->name)) {
            return key;
        }
    }
    return NULL;
}

const Constraint *column_parent_key(const Printer *printer, const Column *column) {
    const Constraint *key = column_sole_key(column, CONSTRAINT_FOREIGN_KEY);
    const Table *target = key != NULL && constraint_fits_relation(key)
                              ? schema_table(&printer->index, key->target)
                              : NULL;
    const Column *referred =
        target != NULL ? table_column(target, key->target_columns.items[0]) : NULL;
    if (referred == NULL || printer_title(printer, target->name) == NULL ||
        column_sole_key(referred, CONSTRAINT_PRIMARY_KEY) == NULL ||
        !type_equal(printer->arena, &referred->type, &column->type) ||
        column->generation != GENERATION_NONE ||
        column_sole_key(referred, CONSTRAINT_FOREIGN_KEY) != NULL ||
        (column->is_required &&
         (key->on_delete == ACTION_SET_NULL || key->on_update == ACTION_SET_NULL))) {
        return NULL;
    }
    return key;
}

static void print_relation(Printer *printer, const Table *table, const Column *column,
                           const Constraint *key) {
    static const char *const actions[] = {[ACTION_RESTRICT] = "restrict",
                                          [ACTION_CASCADE] = "cascade",
                                          [ACTION_SET_NULL] = "set null",
                                          [ACTION_SET_DEFAULT] = "set default"};
    const Title *target = printer_title(printer, key->target);
    const char *role =
        text_ends_with(column->name, "_id")
            ? arena_copy_bytes(printer->arena, column->name, strlen(column->name) - strlen("_id"))
            : "";
    PRINT("- belongs to %s", target->singular);
    if (*role == '\0' || table_column(table, role) != NULL) {
        PRINT(" as %s, stored as %s", spelling_name(printer->arena, column->name),
              spelling_string(printer->arena, column->name));
    } else if (!text_equal(role, target->key)) {
        PRINT(" as %s", spelling_name(printer->arena, role));
    }
    PRINT("%s%s", column->is_required ? TEXT(", %s", requirement_phrase(printer, column)) : "",
          printer_named(printer, "named", key->name,
                        TEXT("%s_%s_fkey", table->name.name, column->name)));
    if (key->on_delete != ACTION_NO_ACTION) {
        PRINT(", on delete %s", actions[key->on_delete]);
    }
    if (key->on_update != ACTION_NO_ACTION) {
        PRINT(", on update %s", actions[key->on_update]);
    }
    PRINT("%s", constraint_relation_phrases(printer, key));
}

const char *typed_type_phrase(Printer *printer, const Object *object) {
    const ColumnType *type = typed_type(object);
    QualifiedName name = type_name(printer->arena, type);
    bool is_declared = type->kind == TYPE_ENUM ||
                       schema_find(&printer->index, &domain_kind, name) != NULL ||
                       schema_find(&printer->index, &composite_kind, name) != NULL;
    return TEXT("%s%s", type->is_array ? "list of " : "",
                is_declared ? printer_title(printer, name)->singular
                            : spelling_type(printer->arena, type));
}

/* The title of the sequence, if the SQL only draws its next number. */
static const Title *sequence_in(Printer *printer, const char *sql) {
    if (!text_starts_with(sql, "nextval('") || !text_ends_with(sql, "'::regclass)")) {
        return NULL;
    }
    const Fragment *call = fragment_read(printer->arena, FRAGMENT_EXPRESSION, sql);
    QualifiedName name =
        call->mentions.count == 3
            ? fragment_relation_in_literal(printer->arena, sql, &call->mentions.items[1])
            : (QualifiedName){0};
    return schema_find(&printer->index, &sequence_kind, name) != NULL ? printer_title(printer, name)
                                                                      : NULL;
}

const char *typed_default_phrase(Printer *printer, const Object *object) {
    Arena *arena = printer->arena;
    const ColumnType type = type_underlying(arena, &printer->index, *typed_type(object));
    Value value = typed_default(object);
    if (value.kind == VALUE_NONE) {
        return ", no default";
    }
    if (value.kind == VALUE_SQL) {
        const Title *sequence =
            conversion_is_number(&type) && !type.is_array ? sequence_in(printer, value.text) : NULL;
        bool is_utc = type.kind == TYPE_TIMESTAMP && !type.is_array &&
                      text_equal(value.text, VALUE_NOW_IN_UTC);
        return sequence != NULL ? TEXT(", default next of %s", sequence->singular)
               : is_utc         ? ", default now in utc"
                                : TEXT(", default %s", spelling_sql(arena, value.text));
    }
    if (value_misfit(arena, &printer->index, &type, value) != NULL) {
        return TEXT(", default %s", spelling_sql(arena, postgres_value(arena, &type, value)));
    }
    return TEXT(", default %s", value.kind == VALUE_STRING ? spelling_string(arena, value.text)
                                : value.kind == VALUE_NOW  ? "now"
                                : value.kind == VALUE_RANDOM_UUID ? "random uuid"
                                                                  : value.text);
}

const char *typed_collation_phrase(Printer *printer, const Object *object) {
    QualifiedName name = typed_collation(object);
    if (name.name == NULL || name.space == NULL) {
        return printer_named(printer, "collated as", name.name, NULL);
    }
    return TEXT(", collated as %s.%s", spelling_string(printer->arena, name.space),
                spelling_string(printer->arena, name.name));
}

static const char *default_phrase(Printer *printer, const Column *column, bool is_relation) {
    bool is_stamp =
        column->type.kind == TYPE_TIMESTAMPTZ &&
        (text_equal(column->name, "created_at") || text_equal(column->name, "updated_at"));
    bool has_implied = !is_relation && !column->type.is_array &&
                       column->generation == GENERATION_NONE &&
                       (is_stamp || column->type.kind == TYPE_BOOLEAN);
    const Value implied = !has_implied ? (Value){0}
                          : is_stamp   ? (Value){VALUE_NOW, NULL}
                                       : (Value){VALUE_BOOLEAN, "false"};
    return value_equal(printer->arena, column->default_value, implied)
               ? ""
               : typed_default_phrase(printer, &column->object);
}

bool column_fits_implicit_key(const Column *column) {
    bool is_random =
        column->type.kind == TYPE_UUID && column->default_value.kind == VALUE_RANDOM_UUID;
    return (column_has_sequence(column) || is_random) && column->comment == NULL &&
           has_plain_not_null(column) && !column_has_settings(column);
}

const char *column_counter_phrases(Printer *printer, const Column *column) {
    const char *counting = counting_phrases(printer->arena, &column->counting);
    return TEXT("%s%s%s",
                column->generation == GENERATION_IDENTITY          ? ", identity"
                : column->generation == GENERATION_ALWAYS_IDENTITY ? ", always identity"
                : *counting != '\0'                                ? ", auto increment"
                                                                   : "",
                counting,
                printer_named(printer, "sequence named", column->sequence,
                              TEXT("%s_%s_seq", column->parent->name.name, column->name)));
}

static void print_generation(Printer *printer, const Column *column) {
    if (column->generation == GENERATION_COMPUTED) {
        PRINT(", computed by %s%s", spelling_sql(printer->arena, column->computed_by),
              column->is_virtual ? ", virtual" : "");
    } else if (column_has_sequence(column)) {
        bool is_unsaid =
            column->generation == GENERATION_SERIAL && counting_is_plain(&column->counting);
        PRINT("%s%s", is_unsaid ? ", auto increment" : "", column_counter_phrases(printer, column));
    }
}

static void print_settings(Printer *printer, const Column *column) {
    if (column->storage != STORAGE_OF_TYPE) {
        PRINT(", storage %s", column_storage_words[column->storage]);
    }
    if (column->compression != COMPRESSION_OF_SERVER) {
        PRINT(", compressed with %s", column_compression_words[column->compression]);
    }
    if (column->statistics.is_set) {
        PRINT(", statistics %lld", column->statistics.value);
    }
    if (column->options != NULL) {
        PRINT(", stored with %s", spelling_sql(printer->arena, column->options));
    }
}

static void print_keys(Printer *printer, const Table *table, const Column *column, bool is_relation,
                       Map *covered) {
    const Constraint *unique = column_sole_key(column, CONSTRAINT_UNIQUE);
    const Index *index =
        object_find(&table->object, &index_kind, TEXT("idx_%s_%s", table->name.name, column->name));
    bool is_key = column_sole_key(column, CONSTRAINT_PRIMARY_KEY) != NULL;
    bool is_unique = unique != NULL && !is_key &&
                     text_equal(unique->name, TEXT("%s_%s_key", table->name.name, column->name));
    bool is_indexed = index != NULL && !index->is_unique && index->predicate == NULL &&
                      index->keys.count == 1 && !index->keys.items[0].is_descending &&
                      text_equal(index->keys.items[0].column, column->name);
    bool is_implied = is_relation && !is_unique && !is_key;
    PRINT("%s%s", is_unique ? ", unique" : "",
          is_indexed == is_implied ? ""
          : is_indexed             ? ", indexed"
                                   : ", no index");
    if (is_unique) {
        map_add(covered, unique->name);
    }
    if (is_indexed) {
        map_add(covered, index->name);
    }
}

void column_print(Printer *printer, const Column *column, Map *covered) {
    const Table *table = as_table(column->parent);
    const Constraint *key = column_parent_key(printer, column);
    if (key != NULL) {
        print_relation(printer, table, column, key);
        map_add(covered, key->name);
    } else {
        PRINT("- has %s as %s", spelling_name(printer->arena, column->name),
              typed_type_phrase(printer, &column->object));
        if (column->is_required && (!column_has_sequence(column) || !has_plain_not_null(column))) {
            PRINT(" and %s", requirement_phrase(printer, column));
        }
    }
    print_keys(printer, table, column, key != NULL, covered);
    PRINT("%s", default_phrase(printer, column, key != NULL));
    print_generation(printer, column);
    PRINT("%s", typed_collation_phrase(printer, &column->object));
    print_settings(printer, column);
    PRINT("%s\n", printer_named(printer, "described as", column->comment, NULL));
}
