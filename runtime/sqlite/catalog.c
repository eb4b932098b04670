/* Reads SQLite's catalog into the schema model. What SQLite does not store, such as enums, comments
 * and the names of keys, is taken from the expected schema. */
#include "base/text.h"
#include "migrate/catalog/shape.h"
#include "migrate/schema/model.h"
#include "migrate/schema/naming.h"
#include "migrate/schema/type.h"
#include "migrate/sql/expression.h"
#include "migrate/sqlite/sqlite.h"
#include "runtime/sqlite/file.h"

#include <string.h>

#define TABLES "(SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table') AS t"

typedef struct {
    Database *database;
    Arena *arena;
    Catalog *catalog;
    Map tables; /* by name in lower case */
} Reader;

static Table *table_named(const Reader *reader, const char *name) {
    return map_get(&reader->tables, text_lower(reader->arena, name));
}

static const char *bare(Arena *arena, const char *sql) {
    return *sql == '(' && text_ends_with(sql, ")")
               ? arena_copy_bytes(arena, sql + 1, strlen(sql) - 2)
               : sql;
}

static Value read_default(Arena *arena, const ColumnType *type, const char *sql) {
    const char *lower = sql != NULL ? text_lower(arena, sql) : "null";
    TypeFamily family = type_info(type->kind)->family;
    if (sql == NULL || text_equal(lower, "null") ||
        (family == FAMILY_MOMENT &&
         text_equal(text_upper(arena, sql), sqlite_value(arena, type, (Value){VALUE_NOW, NULL})))) {
        return (Value){text_equal(lower, "null") ? VALUE_NONE : VALUE_NOW, NULL};
    }
    if (family == FAMILY_BOOLEAN &&
        strstr(" 0 1 true false ", arena_format(arena, " %s ", lower)) != NULL) {
        return (Value){VALUE_BOOLEAN, strchr("1t", *lower) != NULL ? "true" : "false"};
    }
    if (family >= FAMILY_INTEGER && family <= FAMILY_FLOAT &&
        sql[(*sql == '-') + strspn(sql + (*sql == '-'), "0123456789.")] == '\0') {
        return (Value){VALUE_NUMBER, sql};
    }
    const Fragment *fragment = *sql == '\'' && token_read(sql, false).length == strlen(sql)
                                   ? fragment_read(arena, FRAGMENT_EXPRESSION, sql)
                                   : NULL;
    return fragment != NULL && fragment->mentions.count == 1 && type->kind != TYPE_BYTEA
               ? (Value){VALUE_STRING, fragment->mentions.items[0].name.name}
               : (Value){VALUE_SQL, sql};
}

static ColumnType read_type(Arena *arena, const char *declared) {
    const char *lower = text_lower(arena, declared);
    if (*lower == '\0' || text_equal(lower, "blob")) {
        return (ColumnType){.kind = TYPE_BYTEA};
    }
    ColumnType type = fragment_read(arena, FRAGMENT_TYPE, lower)->type;
    return type.kind == TYPE_RAW || fragment_read(arena, FRAGMENT_TYPE, lower)->types.count == 0
               ? (ColumnType){TYPE_RAW, .sql = lower}
               : type;
}

static Constraint *add_constraint(Reader *reader, Table *table, ConstraintKind kind) {
    Constraint *constraint = ARENA_NEW(reader->arena, Constraint);
    *constraint = (Constraint){.has_derived_name = true, .kind = kind};
    VECTOR_PUSH(reader->arena, table->constraints, constraint);
    return constraint;
}

static bool read_columns(Reader *reader) {
    Rows rows;
    if (!database_query(
            reader->database, &rows,
            "SELECT t.name, c.name, c.type, c.\"notnull\" OR c.pk > 0, c.dflt_value FROM " TABLES
            ", pragma_table_xinfo(t.name) AS c ORDER BY 1, c.cid",
            0)) {
        return false;
    }
    for (size_t row = 0; row < rows.count; row++) {
        Table *table = table_named(reader, rows_text(&rows, row, 0));
        if (table != NULL) {
            Column *column = ARENA_NEW(reader->arena, Column);
            *column = (Column){rows_text(&rows, row, 1), (int)table->columns.count + 1,
                               read_type(reader->arena, rows_text(&rows, row, 2)),
                               .is_required = rows_flag(&rows, row, 3)};
            column->default_value =
                read_default(reader->arena, &column->type, rows_text(&rows, row, 4));
            VECTOR_PUSH(reader->arena, table->columns, column);
        }
    }
    return true;
}

static ReferenceAction action_of(const char *text) {
    static const char *const names[] = {"NO ACTION", "RESTRICT", "CASCADE", "SET NULL",
                                        "SET DEFAULT"};
    ReferenceAction action = ACTION_SET_DEFAULT;
    while (action > ACTION_NO_ACTION && !text_equal(names[action], text)) {
        action--;
    }
    return action;
}

/* A row for each column of each key, the first with place 0. */
static bool read_keys(Reader *reader) {
    Rows rows;
    if (!database_query(
            reader->database, &rows,
            "SELECT t.name, 0, '', c.pk - 1, c.name, NULL, NULL, NULL, NULL FROM " TABLES
            ", pragma_table_xinfo(t.name) AS c WHERE c.pk > 0 "
            "UNION ALL SELECT t.name, 1, i.name, c.seqno, c.name, NULL, NULL, NULL, NULL "
            "FROM " TABLES ", pragma_index_list(t.name) AS i, "
            "pragma_index_info(i.name) AS c WHERE i.origin = 'u' "
            "UNION ALL SELECT t.name, 2, -f.id, f.seq, f.\"from\", f.\"table\", coalesce(f.\"to\", "
            "(SELECT name FROM pragma_table_xinfo(f.\"table\") WHERE pk = f.seq + 1), 'id'), "
            "f.on_delete, f.on_update FROM " TABLES
            ", pragma_foreign_key_list(t.name) AS f ORDER BY 1, 2, 3, 4",
            0)) {
        return false;
    }
    for (size_t row = 0; row < rows.count; row++) {
        const char **cell = rows.cells + row * rows.width;
        Table *table = table_named(reader, cell[0]);
        if (table == NULL) {
            continue;
        }
        Constraint *key =
            rows_number(&rows, row, 3) == 0
                ? add_constraint(reader, table, (ConstraintKind)rows_number(&rows, row, 1))
                : VECTOR_LAST(table->constraints);
        VECTOR_PUSH(reader->arena, key->columns, cell[4]);
        if (key->kind == CONSTRAINT_FOREIGN_KEY) {
            const Table *target = table_named(reader, cell[5]);
            key->target =
                target != NULL ? target->name : (QualifiedName){DEFAULT_NAMESPACE, cell[5]};
            VECTOR_PUSH(reader->arena, key->target_columns, cell[6]);
            key->on_delete = action_of(cell[7]);
            key->on_update = action_of(cell[8]);
        }
    }
    return true;
}

static void add_object(Reader *reader, const char **cell) {
    Arena *arena = reader->arena;
    Schema *schema = reader->catalog->schema;
    Table *table = table_named(reader, cell[2]);
    if (text_equal(cell[0], "table") && table != NULL) {
        definition_read_table(arena, cell[3], table);
    } else if (text_equal(cell[0], "index") && table != NULL) {
        Index *index = ARENA_NEW(arena, Index);
        *index = (Index){
            cell[1], .is_unique = text_starts_with(text_upper(arena, cell[3]), "CREATE UNIQUE")};
        shape_read_index(arena, definition_after(arena, cell[3], "on", 1), index);
        VECTOR_EACH(key, index->keys) {
            VECTOR_EACH(column, table->columns) {
                key->column =
                    strcasecmp((*column)->name, key->column) == 0 ? (*column)->name : key->column;
            }
        }
        VECTOR_PUSH(arena, table->indexes, index);
    } else if (text_equal(cell[0], "view")) {
        View *view = ARENA_NEW(arena, View);
        *view = (View){{DEFAULT_NAMESPACE, cell[1]},
                       .query = definition_after(arena, cell[3], "as", 0)};
        VECTOR_PUSH(arena, schema->views, view);
    } else if (text_equal(cell[0], "trigger") || text_equal(cell[0], "virtual")) {
        VECTOR_PUSH(arena, reader->catalog->others,
                    (OtherObject){*cell[0] == 't' ? "trigger" : "virtual table", cell[1],
                                  fragment_canonical(arena, cell[3])});
    }
}

static void match_column(Arena *arena, Column *live, const Column *expected) {
    if (text_equal(sqlite_type(arena, live), sqlite_type(arena, expected)) ||
        (live->type.kind == TYPE_RAW &&
         fragment_equal(arena, live->type.sql, sqlite_type(arena, expected)))) {
        if (fragment_equal(
                arena, bare(arena, sqlite_value(arena, &live->type, live->default_value)),
                bare(arena, sqlite_value(arena, &expected->type, expected->default_value)))) {
            live->default_value = expected->default_value;
        }
        live->type = expected->type;
    }
    /* Without its key, as in an archive, a column counts no more. */
    if (column_has_sequence(expected) &&
        (column_has_sequence(live) || text_starts_with(expected->sequence, ARCHIVE_PREFIX))) {
        live->generation = expected->generation;
        live->sequence = expected->sequence;
        live->is_required = true;
    }
    live->collation = text_equal(sqlite_collation(arena, live), sqlite_collation(arena, expected))
                          ? expected->collation
                          : live->collation;
    live->comment = expected->comment;
}

static bool says_the_same(Arena *arena, const Constraint *live, const Constraint *expected) {
    const Fragment *written = expected->kind == CONSTRAINT_RAW
                                  ? fragment_read(arena, FRAGMENT_CONSTRAINT, expected->sql)
                                  : NULL;
    if (written == NULL) {
        return text_equal(constraint_identity(arena, live), constraint_identity(arena, expected));
    }
    return written->form == live->kind && qualified_equal(live->target, expected->target) &&
           (live->kind == CONSTRAINT_CHECK ? strstr(fragment_canonical(arena, expected->sql),
                                                    fragment_canonical(arena, live->sql)) != NULL
                                           : strings_equal(&written->key_columns, &live->columns));
}

static void match_table(Arena *arena, Table *live, const Table *expected) {
    live->kind = expected->kind;
    live->comment = expected->comment;
    VECTOR_EACH(column, live->columns) {
        const Column *wanted = table_column(expected, (*column)->name);
        if (wanted != NULL) {
            match_column(arena, *column, wanted);
        }
    }
    Map taken = {.arena = arena};
    VECTOR_EACH(constraint, live->constraints) {
        VECTOR_EACH(wanted, expected->constraints) {
            if (says_the_same(arena, *constraint, *wanted) && map_add(&taken, (*wanted)->name)) {
                *constraint = *wanted;
                break;
            }
        }
    }
    VECTOR_EACH(index, live->indexes) {
        const Index *wanted = index_find(&expected->indexes, (*index)->name);
        Index written = {.is_unique = wanted != NULL && wanted->is_unique};
        if (wanted != NULL && wanted->sql != NULL) {
            shape_read_index(arena, wanted->sql, &written);
            *index = text_equal(index_identity(arena, &written), index_identity(arena, *index))
                         ? (Index *)wanted
                         : *index;
        }
    }
}

static void match_schema(Arena *arena, Schema *live, const Schema *expected) {
    SchemaIndex index = schema_index(arena, expected);
    VECTOR_EACH(type, expected->enumerations) {
        VECTOR_PUSH(arena, live->enumerations, *type);
    }
    VECTOR_EACH(table, live->tables) {
        if (schema_table(&index, (*table)->name) != NULL) {
            match_table(arena, *table, schema_table(&index, (*table)->name));
        }
    }
    VECTOR_EACH(view, live->views) {
        const View *wanted = schema_view(&index, (*view)->name);
        (*view)->comment = wanted != NULL ? wanted->comment : NULL;
    }
}

bool sqlite_read_catalog(Database *database, const Schema *expected, Catalog *catalog) {
    Arena *arena = database->context->arena;
    Reader reader = {database, arena, catalog, {.arena = arena}};
    Rows objects;
    if (((File *)database)->is_missing) {
        database->fault =
            (Fault){FAULT_LOST, .message = SQL("there is no file %s", ((File *)database)->path)};
        return false;
    }
    if (!database_query(database, NULL, "BEGIN", 0) ||
        !database_query(database, &objects,
                        "SELECT coalesce(l.type, s.type), s.name, s.tbl_name, s.sql FROM "
                        "sqlite_schema AS s LEFT JOIN pragma_table_list AS l ON l.name = s.name "
                        "AND l.schema = 'main' AND s.type = 'table' WHERE s.sql IS NOT NULL AND "
                        "s.name NOT GLOB 'sqlite_*' "
                        "AND s.tbl_name NOT IN ($1, $1 || '_lock', $1 || '_history', $1 || "
                        "'_config', $1 || '_progress') ORDER BY 2",
                        1, database->project.tracking_table)) {
        return false;
    }
    for (size_t row = 0; row < objects.count; row++) {
        const char *name = rows_text(&objects, row, 1);
        if (text_equal(rows_text(&objects, row, 0), "table") &&
            !catalog_ignores(arena, &database->project, DEFAULT_NAMESPACE, name)) {
            Table *table = ARENA_NEW(arena, Table);
            table->name = (QualifiedName){DEFAULT_NAMESPACE, name};
            map_put(&reader.tables, text_lower(arena, name), table);
            VECTOR_PUSH(arena, catalog->schema->tables, table);
        }
    }
    if (!read_columns(&reader) || !read_keys(&reader) ||
        !database_query(database, NULL, "COMMIT", 0)) {
        return false;
    }
    for (size_t row = 0; row < objects.count; row++) {
        add_object(&reader, objects.cells + row * objects.width);
    }
    naming_derive(arena, catalog->schema);
    match_schema(arena, catalog->schema, expected);
    return true;
}
