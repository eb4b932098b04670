#include "migrate/introspect/introspect.h"

#include "base/buffer.h"
#include "base/text.h"
#include "migrate/introspect/spelling.h"
#include "migrate/postgres/syntax.h"
#include "migrate/schema/type.h"
#include "migrate/schema/value.h"

#include <string.h>

#define TEXT(...) arena_format(writer->arena, __VA_ARGS__)
#define WRITE(...) buffer_format(&writer->text, __VA_ARGS__)
#define NAME(name) spelling_name(writer->arena, name)

typedef struct {
    Arena *arena;
    Buffer text;
    SchemaIndex index;
    NameMap titles;
    NameMap children; /* a table's name to the Strings of those that belong to it */
    Map said; /* the constraints and indexes of this table that a field's line has covered */
} Writer;

static const Title *title_of(const Writer *writer, QualifiedName name) {
    return name_map_get(&writer->titles, name);
}

static bool is_archived(const char *name) {
    return text_starts_with(name, ARCHIVE_PREFIX);
}

static void write_heading(Writer *writer, const char *kind, QualifiedName name,
                          const char *comment) {
    const Title *title = title_of(writer, name);
    WRITE("\n%s%s:\n", kind, title->heading);
    if (!text_equal(name.space, DEFAULT_NAMESPACE)) {
        WRITE("- stored in schema %s\n", NAME(name.space));
    }
    if (title->stored_as != NULL) {
        WRITE("- stored as %s\n", spelling_string(writer->arena, title->stored_as));
    }
    if (comment != NULL) {
        WRITE("- described as %s\n", spelling_string(writer->arena, comment));
    }
}

/* Nothing where the name is the default one. */
static const char *named(Writer *writer, const char *phrase, const char *name, const char *usual) {
    return name == NULL || text_equal(name, usual)
               ? ""
               : TEXT(", %s %s", phrase, spelling_string(writer->arena, name));
}

static const char *column_list(Writer *writer, const Strings *columns) {
    Strings names = {0};
    VECTOR_EACH(column, *columns) {
        VECTOR_PUSH(writer->arena, names, NAME(*column));
    }
    return strings_join(writer->arena, &names, ", ");
}

static const Constraint *single(const Table *table, ConstraintKind kind, const Column *column) {
    VECTOR_EACH(key, table->constraints) {
        if ((*key)->kind == kind && (*key)->columns.count == 1 &&
            text_equal((*key)->columns.items[0], column->name)) {
            return *key;
        }
    }
    return NULL;
}

/* The foreign key of a column, if `belongs to` would make the same one. */
static const Constraint *parent_key(const Writer *writer, const Table *table,
                                    const Column *column) {
    const Constraint *key = single(table, CONSTRAINT_FOREIGN_KEY, column);
    const Table *target =
        key != NULL && !key->is_not_valid ? schema_table(&writer->index, key->target) : NULL;
    const Column *referred =
        target != NULL ? table_column(target, key->target_columns.items[0]) : NULL;
    if (referred == NULL || title_of(writer, target->name) == NULL ||
        single(target, CONSTRAINT_PRIMARY_KEY, referred) == NULL ||
        !type_equal(writer->arena, &referred->type, &column->type) ||
        column->generation != GENERATION_NONE ||
        single(target, CONSTRAINT_FOREIGN_KEY, referred) != NULL ||
        (column->is_required &&
         (key->on_delete == ACTION_SET_NULL || key->on_update == ACTION_SET_NULL))) {
        return NULL;
    }
    return key;
}

static void write_relation(Writer *writer, const Table *table, const Column *column,
                           const Constraint *key) {
    static const char *const actions[] = {[ACTION_RESTRICT] = "restrict",
                                          [ACTION_CASCADE] = "cascade",
                                          [ACTION_SET_NULL] = "set null",
                                          [ACTION_SET_DEFAULT] = "set default"};
    const Title *target = title_of(writer, key->target);
    const char *role =
        text_ends_with(column->name, "_id")
            ? arena_copy_bytes(writer->arena, column->name, strlen(column->name) - strlen("_id"))
            : "";
    WRITE("- belongs to %s", target->singular);
    if (*role == '\0' || table_column(table, role) != NULL) {
        WRITE(" as %s, stored as %s", NAME(column->name),
              spelling_string(writer->arena, column->name));
    } else if (!text_equal(role, target->key)) {
        WRITE(" as %s", NAME(role));
    }
    WRITE("%s%s", column->is_required ? ", required" : "",
          named(writer, "named", key->name, TEXT("%s_%s_fkey", table->name.name, column->name)));
    if (key->on_delete != ACTION_NO_ACTION) {
        WRITE(", on delete %s", actions[key->on_delete]);
    }
    if (key->on_update != ACTION_NO_ACTION) {
        WRITE(", on update %s", actions[key->on_update]);
    }
    map_add(&writer->said, key->name);
}

static const char *default_phrase(Writer *writer, const Column *column, bool is_relation) {
    Arena *arena = writer->arena;
    Value value = column->default_value;
    bool is_stamp =
        column->type.kind == TYPE_TIMESTAMPTZ &&
        (text_equal(column->name, "created_at") || text_equal(column->name, "updated_at"));
    bool has_implied = !is_relation && !column->type.is_array &&
                       column->generation == GENERATION_NONE &&
                       (is_stamp || column->type.kind == TYPE_BOOLEAN);
    if (value.kind == VALUE_NONE ||
        (has_implied &&
         value_equal(arena, value,
                     is_stamp ? (Value){VALUE_NOW, NULL} : (Value){VALUE_BOOLEAN, "false"}))) {
        return value.kind == VALUE_NONE && has_implied ? ", no default" : "";
    }
    if (value.kind == VALUE_SQL ||
        value_misfit(arena, &writer->index, &column->type, value) != NULL) {
        return TEXT(", default %s",
                    spelling_sql(arena, value.kind == VALUE_SQL
                                            ? value.text
                                            : postgres_value(arena, &column->type, value)));
    }
    return TEXT(", default %s", value.kind == VALUE_STRING ? spelling_string(arena, value.text)
                                : value.kind == VALUE_NOW  ? "now"
                                : value.kind == VALUE_RANDOM_UUID ? "random uuid"
                                                                  : value.text);
}

static void write_keys(Writer *writer, const Table *table, const Column *column, bool is_relation) {
    const Constraint *unique = single(table, CONSTRAINT_UNIQUE, column);
    const Index *index =
        index_find(&table->indexes, TEXT("idx_%s_%s", table->name.name, column->name));
    bool is_key = single(table, CONSTRAINT_PRIMARY_KEY, column) != NULL;
    bool is_unique = unique != NULL && !is_key &&
                     text_equal(unique->name, TEXT("%s_%s_key", table->name.name, column->name));
    bool is_indexed = index != NULL && !index->is_unique && index->predicate == NULL &&
                      index->keys.count == 1 && !index->keys.items[0].is_descending &&
                      text_equal(index->keys.items[0].column, column->name);
    bool is_implied = is_relation && !is_unique && !is_key;
    WRITE("%s%s", is_unique ? ", unique" : "",
          is_indexed == is_implied ? ""
          : is_indexed             ? ", indexed"
                                   : ", no index");
    if (is_unique) {
        map_add(&writer->said, unique->name);
    }
    if (is_indexed) {
        map_add(&writer->said, index->name);
    }
}

static void write_column(Writer *writer, const Table *table, const Column *column) {
    static const char *const generations[] = {[GENERATION_NONE] = "",
                                              [GENERATION_SERIAL] = ", auto increment",
                                              [GENERATION_IDENTITY] = ", identity",
                                              [GENERATION_ALWAYS_IDENTITY] = ", always identity",
                                              [GENERATION_COMPUTED] = ", computed by "};
    Arena *arena = writer->arena;
    const Constraint *key = parent_key(writer, table, column);
    const ColumnType *type = &column->type;
    if (key != NULL) {
        write_relation(writer, table, column, key);
    } else {
        WRITE("- has %s as %s%s%s", NAME(column->name), type->is_array ? "list of " : "",
              type->kind == TYPE_ENUM ? title_of(writer, type->enumeration)->singular
                                      : spelling_type(arena, type),
              column->is_required && !column_has_sequence(column) ? " and required" : "");
    }
    write_keys(writer, table, column, key != NULL);
    WRITE("%s%s%s%s", default_phrase(writer, column, key != NULL), generations[column->generation],
          column->computed_by != NULL ? spelling_sql(arena, column->computed_by) : "",
          named(writer, "sequence named", column->sequence,
                TEXT("%s_%s_seq", table->name.name, column->name)));
    WRITE("%s%s\n", named(writer, "collated as", column->collation, NULL),
          named(writer, "described as", column->comment, NULL));
}

/* Returns whether it has covered the first column too. */
static bool write_primary_key(Writer *writer, const Table *table) {
    const Constraint *key = table_primary_key(table);
    if (key == NULL) {
        WRITE("- identified by nothing\n");
        return false;
    }
    const Column *id = table->columns.items[0];
    const char *name = named(writer, "named", key->name, TEXT("%s_pkey", table->name.name));
    bool is_id = key->columns.count == 1 && text_equal(key->columns.items[0], "id");
    bool is_usual =
        id->generation == GENERATION_SERIAL || id->default_value.kind == VALUE_RANDOM_UUID;
    map_add(&writer->said, key->name);
    if (is_id && text_equal(id->name, "id") && is_usual && id->comment == NULL) {
        const char *sequence =
            named(writer, "sequence named", id->sequence, TEXT("%s_id_seq", table->name.name));
        if (id->type.kind != TYPE_INTEGER || *name != '\0' || *sequence != '\0') {
            WRITE("- identified by %s%s%s\n", spelling_type(writer->arena, &id->type), name,
                  sequence);
        }
        return true;
    }
    if (!is_id || *name != '\0') {
        WRITE("- identified by (%s)%s\n", column_list(writer, &key->columns), name);
    }
    return false;
}

static void write_indexes(Writer *writer, QualifiedName owner, const IndexList *indexes) {
    VECTOR_EACH(slot, *indexes) {
        const Index *index = *slot;
        Strings columns = {0};
        Strings keys = {0};
        if (map_get(&writer->said, index->name) != NULL) {
            continue;
        }
        WRITE("- %sindex ", index->is_unique ? "unique " : "");
        if (index->sql != NULL) {
            WRITE("%s: %s\n", NAME(index->name), spelling_sql(writer->arena, index->sql));
            continue;
        }
        VECTOR_EACH(key, index->keys) {
            VECTOR_PUSH(writer->arena, columns, key->column);
            VECTOR_PUSH(writer->arena, keys,
                        TEXT("%s%s", NAME(key->column), key->is_descending ? " descending" : ""));
        }
        const char *usual =
            TEXT("idx_%s_%s", owner.name, strings_join(writer->arena, &columns, "_"));
        WRITE("on (%s)%s%s%s\n", strings_join(writer->arena, &keys, ", "),
              index->predicate != NULL ? " where " : "",
              index->predicate != NULL ? spelling_sql(writer->arena, index->predicate) : "",
              named(writer, "named", index->name, usual));
    }
}

static void write_constraints(Writer *writer, const Table *table) {
    Arena *arena = writer->arena;
    VECTOR_EACH(slot, table->constraints) {
        const Constraint *constraint = *slot;
        if (map_get(&writer->said, constraint->name) != NULL) {
            continue;
        }
        if (constraint->kind == CONSTRAINT_UNIQUE) {
            const char *usual =
                TEXT("%s_%s_key", table->name.name, strings_join(arena, &constraint->columns, "_"));
            WRITE("- unique on (%s)%s\n", column_list(writer, &constraint->columns),
                  named(writer, "named", constraint->name, usual));
        } else if (constraint->kind == CONSTRAINT_CHECK && !constraint->is_not_valid) {
            WRITE("- check %s: %s\n", NAME(constraint->name), spelling_sql(arena, constraint->sql));
        } else {
            WRITE("- constraint %s: %s\n", NAME(constraint->name),
                  spelling_sql(arena, TEXT("%s%s", postgres_constraint(arena, constraint),
                                           constraint->is_not_valid ? " NOT VALID" : "")));
        }
    }
}

static void write_table(Writer *writer, const Table *table) {
    const Strings *children = name_map_get(&writer->children, table->name);
    write_heading(writer, "", table->name, table->comment);
    for (size_t index = write_primary_key(writer, table) ? 1 : 0; index < table->columns.count;
         index++) {
        if (!is_archived(table->columns.items[index]->name)) {
            write_column(writer, table, table->columns.items[index]);
        }
    }
    for (size_t index = 0; children != NULL && index < children->count; index++) {
        WRITE("- has many %s\n", children->items[index]);
    }
    write_constraints(writer, table);
    write_indexes(writer, table->name, &table->indexes);
    writer->said = (Map){.arena = writer->arena};
}

static void list_children(Writer *writer, const Table *table) {
    VECTOR_EACH(column, table->columns) {
        const Constraint *key = parent_key(writer, table, *column);
        Strings *children = key != NULL ? name_map_get(&writer->children, key->target) : NULL;
        if (key != NULL && children == NULL) {
            children = ARENA_NEW(writer->arena, Strings);
            name_map_put(&writer->children, key->target, children);
        }
        const char *child = title_of(writer, table->name)->plural;
        if (children != NULL && (children->count == 0 || VECTOR_LAST(*children) != child) &&
            single(table, CONSTRAINT_UNIQUE, *column) == NULL &&
            single(table, CONSTRAINT_PRIMARY_KEY, *column) == NULL) {
            VECTOR_PUSH(writer->arena, *children, child);
        }
    }
}

static void give_titles(Writer *writer, const Schema *schema) {
    Map taken = {.arena = writer->arena};
    VECTOR_EACH(table, schema->tables) {
        if (!is_archived((*table)->name.name) &&
            !text_equal((*table)->name.space, PRIVATE_NAMESPACE)) {
            name_map_put(&writer->titles, (*table)->name,
                         spelling_title(writer->arena, (*table)->name, true, &taken));
        }
    }
    VECTOR_EACH(type, schema->enumerations) {
        name_map_put(&writer->titles, (*type)->name,
                     spelling_title(writer->arena, (*type)->name, false, &taken));
    }
    VECTOR_EACH(view, schema->views) {
        name_map_put(&writer->titles, (*view)->name,
                     spelling_title(writer->arena, (*view)->name, true, &taken));
    }
    VECTOR_EACH(table, schema->tables) {
        if (title_of(writer, (*table)->name) != NULL) {
            list_children(writer, *table);
        }
    }
}

const char *introspect_write(Arena *arena, const Schema *schema) {
    Writer state = {arena,           {.arena = arena}, schema_index(arena, schema),
                    name_map(arena), name_map(arena),  {.arena = arena}};
    Writer *writer = &state;
    give_titles(writer, schema);
    WRITE("# The tables, as `framework introspect` read them.\n%s",
          schema->extensions.count > 0 ? "\nExtensions:\n" : "");
    VECTOR_EACH(extension, schema->extensions) {
        WRITE("- %s\n", (*extension)[strspn(*extension, "abcdefghijklmnopqrstuvwxyz_")] == '\0'
                            ? *extension
                            : spelling_string(arena, *extension));
    }
    VECTOR_EACH(type, schema->enumerations) {
        write_heading(writer, "Enum ", (*type)->name, (*type)->comment);
        VECTOR_EACH(value, (*type)->values) {
            WRITE("- %s\n", NAME(value->name));
        }
    }
    VECTOR_EACH(table, schema->tables) {
        if (title_of(writer, (*table)->name) != NULL) {
            write_table(writer, *table);
        }
    }
    VECTOR_EACH(view, schema->views) {
        write_heading(writer, (*view)->is_materialized ? "Materialized view " : "View ",
                      (*view)->name, (*view)->comment);
        WRITE("- query: %s\n", spelling_sql(arena, (*view)->query));
        write_indexes(writer, (*view)->name, &(*view)->indexes);
    }
    return buffer_text(&writer->text);
}
