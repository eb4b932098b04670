/* Columns, constraints and indexes. */
#include "base/text.h"
#include "migrate/catalog/shape.h"
#include "migrate/schema/type.h"
#include "runtime/postgres/catalog.h"

#include <string.h>

enum {
    COLUMN_TABLE,
    COLUMN_NAME,
    COLUMN_POSITION,
    COLUMN_TYPE_SPACE,
    COLUMN_TYPE_NAME,
    COLUMN_TYPE_TEXT,
    COLUMN_BASE_TEXT, /* the type without its size, as a cast spells it */
    COLUMN_REQUIRED,
    COLUMN_DEFAULT,
    COLUMN_GENERATION,
    COLUMN_SEQUENCE,
    COLUMN_COLLATION,
    COLUMN_COMMENT,
};

static ColumnType read_type(const SchemaIndex *index, const char **cell) {
    const char *text = cell[COLUMN_TYPE_TEXT];
    QualifiedName name = {cell[COLUMN_TYPE_SPACE], cell[COLUMN_TYPE_NAME]};
    ColumnType type = {TYPE_RAW, .is_array = text_ends_with(text, "[]")};
    const char *size = strchr(text, '(');
    if (schema_enumeration(index, name) != NULL) {
        return (ColumnType){TYPE_ENUM, .is_array = type.is_array, .enumeration = name};
    }
    type.kind = text_equal(name.space, "pg_catalog") ? type_from_catalog(name.name) : TYPE_RAW;
    if (size != NULL && (type.kind == TYPE_VARCHAR || type.kind == TYPE_DECIMAL)) {
        char *rest = NULL;
        type.size = (int)strtol(size + 1, &rest, 10);
        type.scale = *rest == ',' ? (int)strtol(rest + 1, NULL, 10) : 0;
        type.kind = type.scale < 0 || type.scale > type.size ? TYPE_RAW : type.kind;
    } else if (size != NULL || (type.kind == TYPE_INTERVAL && strchr(text, ' ') != NULL)) {
        type.kind = TYPE_RAW;
    }
    return type.kind == TYPE_RAW ? (ColumnType){TYPE_RAW, .is_array = type.is_array} : type;
}

/* The forms that the DSL has a phrase for, where that phrase gives the same default again. */
static Value read_default(Arena *arena, const ColumnType *type, const char *base, const char *sql) {
    TypeFamily family = type->is_array ? FAMILY_OTHER : type_info(type->kind)->family;
    bool is_number = family == FAMILY_INTEGER || family == FAMILY_DECIMAL || family == FAMILY_FLOAT;
    const char *now = type->kind == TYPE_DATE   ? "CURRENT_DATE"
                      : type->kind == TYPE_TIME ? "LOCALTIME"
                                                : "now()";
    if (sql == NULL || (family == FAMILY_MOMENT && text_equal(sql, now))) {
        return (Value){sql == NULL ? VALUE_NONE : VALUE_NOW, NULL};
    }
    if (type->kind == TYPE_UUID && !type->is_array && text_equal(sql, "gen_random_uuid()")) {
        return (Value){VALUE_RANDOM_UUID, NULL};
    }
    if ((family == FAMILY_BOOLEAN && (text_equal(sql, "true") || text_equal(sql, "false"))) ||
        (is_number && sql[strspn(sql, "0123456789.")] == '\0')) {
        return (Value){is_number ? VALUE_NUMBER : VALUE_BOOLEAN, sql};
    }
    char *text = arena_alloc(arena, strlen(sql));
    const char *at = sql + 1;
    for (size_t length = 0; *sql == '\'' && *at != '\0' && (*at != '\'' || at[1] == '\'');
         at += *at == '\'' ? 2 : 1) {
        text[length++] = *at;
    }
    const char *cast = *sql == '\'' && text_starts_with(at, "'::") ? at + strlen("'::") : NULL;
    if (is_number && *text == '-' && text[1 + strspn(text + 1, "0123456789.")] == '\0' &&
        text_equal(cast, strchr(text, '.') != NULL ? "numeric" : "integer")) {
        return (Value){VALUE_NUMBER, text};
    }
    return text_equal(cast, base) ? (Value){VALUE_STRING, text} : (Value){VALUE_SQL, sql};
}

static Column *read_column(Arena *arena, const SchemaIndex *index, const char **cell) {
    static const char letters[] = "nqdas";
    static const Generation generations[] = {GENERATION_NONE, GENERATION_SERIAL,
                                             GENERATION_IDENTITY, GENERATION_ALWAYS_IDENTITY,
                                             GENERATION_COMPUTED};
    const char *letter = strchr(letters, *cell[COLUMN_GENERATION]);
    Column *column = ARENA_NEW(arena, Column);
    *column =
        (Column){cell[COLUMN_NAME],
                 (int)strtol(cell[COLUMN_POSITION], NULL, 10),
                 read_type(index, cell),
                 *cell[COLUMN_REQUIRED] == 't',
                 .generation = letter != NULL ? generations[letter - letters] : GENERATION_COMPUTED,
                 .collation = cell[COLUMN_COLLATION],
                 .comment = cell[COLUMN_COMMENT]};
    if (column->type.kind == TYPE_RAW) {
        const char *text = cell[COLUMN_TYPE_TEXT];
        column->type.sql = arena_copy_bytes(
            arena, text, strlen(text) - (column->type.is_array ? strlen("[]") : 0));
    }
    if (column->generation == GENERATION_COMPUTED) {
        column->computed_by = cell[COLUMN_DEFAULT];
    } else if (column->generation == GENERATION_NONE) {
        column->default_value =
            read_default(arena, &column->type, cell[COLUMN_BASE_TEXT], cell[COLUMN_DEFAULT]);
    } else {
        column->sequence = cell[COLUMN_SEQUENCE];
    }
    return column;
}

static bool read_columns(CatalogReader *reader) {
    Rows rows;
    if (!database_query(
            reader->database, &rows,
            "SELECT a.attrelid, a.attname, a.attnum, en.nspname, e.typname, "
            "format_type(a.atttypid, a.atttypmod), format_type(a.atttypid, -1), "
            "a.attnotnull, pg_get_expr(f.adbin, f.adrelid), "
            "CASE WHEN a.attidentity <> '' THEN a.attidentity::text WHEN a.attgenerated <> '' THEN "
            "a.attgenerated::text "
            "WHEN s.oid IS NOT NULL AND e.typname IN ('int2', 'int4', 'int8') "
            "AND pg_get_expr(f.adbin, f.adrelid) = format('nextval(''%s''::regclass)', "
            "replace(s.oid::regclass::text, '''', '''''')) THEN 'q' ELSE 'n' END, "
            "s.relname, (SELECT collname FROM pg_collation WHERE oid = a.attcollation AND "
            "a.attcollation <> t.typcollation), d.description "
            "FROM pg_attribute a JOIN pg_class c ON c.oid = a.attrelid AND c.relkind IN ('r', 'p', "
            "'f') JOIN pg_type t ON t.oid = a.atttypid "
            "JOIN pg_type e ON e.oid = CASE WHEN t.typcategory = 'A' AND t.typtype = 'b' THEN "
            "t.typelem ELSE t.oid END "
            "JOIN pg_namespace en ON en.oid = e.typnamespace "
            "LEFT JOIN pg_attrdef f ON f.adrelid = a.attrelid AND f.adnum = a.attnum "
            "LEFT JOIN pg_description d ON d.objoid = a.attrelid AND d.classoid = "
            "'pg_class'::regclass AND d.objsubid = a.attnum "
            "LEFT JOIN (SELECT DISTINCT ON (p.refobjid, p.refobjsubid) p.refobjid, p.refobjsubid, "
            "q.oid, q.relname FROM pg_depend p "
            "JOIN pg_class q ON q.oid = p.objid AND q.relkind = 'S' WHERE p.classid = "
            "'pg_class'::regclass AND p.refclassid = 'pg_class'::regclass "
            "AND p.deptype IN ('a', 'i') ORDER BY 1, 2, p.deptype DESC) AS s ON s.refobjid = "
            "a.attrelid AND s.refobjsubid = a.attnum "
            "WHERE a.attrelid >= 16384 AND a.attnum > 0 AND NOT a.attisdropped ORDER BY 1, 3",
            0)) {
        return false;
    }
    SchemaIndex index = schema_index(reader->arena, reader->catalog->schema);
    for (size_t row = 0; row < rows.count; row++) {
        Table *table = map_get(&reader->tables, rows_text(&rows, row, COLUMN_TABLE));
        if (table != NULL) {
            VECTOR_PUSH(reader->arena, table->columns,
                        read_column(reader->arena, &index, rows.cells + row * rows.width));
        }
    }
    return true;
}

/* The names for a list of column numbers such as {1,3}. */
static Strings column_names(Arena *arena, const Table *table, const char *numbers) {
    Strings names = {0};
    for (char *at = (char *)numbers; table != NULL && at != NULL && *at != '}' && *at != '\0';) {
        long position = strtol(at + 1, &at, 10);
        VECTOR_EACH(column, table->columns) {
            if ((*column)->position == position) {
                VECTOR_PUSH(arena, names, (*column)->name);
            }
        }
    }
    return names;
}

static ReferenceAction action_of(const char *letter) {
    static const char letters[] = "arcnd";
    const char *found = *letter != '\0' ? strchr(letters, *letter) : NULL;
    return found != NULL ? (ReferenceAction)(found - letters) : ACTION_NO_ACTION;
}

static void add_constraint(CatalogReader *reader, Table *table, const char **cell) {
    static const char letters[] = "pufc";
    static const char unchecked[] = " NOT VALID";
    Arena *arena = reader->arena;
    const char *letter = strchr(letters, *cell[2]);
    const Table *target = map_get(&reader->tables, cell[6]);
    const Table *expected = schema_table(&reader->expected_index, table->name);
    char *sql = arena_copy(arena, cell[3]);
    Constraint *constraint = ARENA_NEW(arena, Constraint);
    *constraint = (Constraint){
        cell[1], .kind = letter != NULL ? (ConstraintKind)(letter - letters) : CONSTRAINT_RAW,
        .columns = column_names(arena, table, cell[5]),
        .is_not_valid = text_ends_with(sql, unchecked)};
    sql[strlen(sql) - (constraint->is_not_valid ? strlen(unchecked) : 0)] = '\0';
    if (*cell[2] == 'f') {
        constraint->target = (QualifiedName){cell[10], cell[11]};
        constraint->target_columns = column_names(arena, target, cell[7]);
        constraint->on_delete = action_of(cell[8]);
        constraint->on_update = action_of(cell[9]);
    }
    if (map_get(&reader->others, cell[6]) != NULL &&
        (expected == NULL || table_constraint(expected, cell[1]) == NULL)) {
        catalog_add_other(reader, "foreign key", table->name, cell[1], sql);
        return;
    }
    if (*cell[4] == 't' || letter == NULL || (*cell[2] == 'f' && target == NULL)) {
        constraint->has_index = strchr("pux", *cell[2]) != NULL;
        constraint->kind = CONSTRAINT_RAW;
        constraint->sql = sql;
    } else if (constraint->kind == CONSTRAINT_CHECK) {
        constraint->sql =
            arena_copy_bytes(arena, sql + strlen("CHECK ("), strlen(sql) - strlen("CHECK ()"));
    }
    VECTOR_PUSH(arena, table->constraints, constraint);
}

static bool read_constraints(CatalogReader *reader) {
    Rows rows;
    if (!database_query(
            reader->database, &rows,
            "SELECT k.conrelid, k.conname, k.contype, d.text, "
            "regexp_replace(d.text, '\"[^\"]*\"', '', 'g') ~ CASE k.contype WHEN 'c' THEN ' (NO "
            "INHERIT|NOT ENFORCED)( NOT VALID)?$' "
            "ELSE ' (INCLUDE|DEFERRABLE|NULLS|MATCH|WITH|WITHOUT|PERIOD|ENFORCED|SET "
            "(NULL|DEFAULT) [(])' END, "
            "k.conkey, k.confrelid, k.confkey, k.confdeltype, k.confupdtype, n.nspname, t.relname "
            "FROM pg_constraint k LEFT JOIN pg_class t ON t.oid = k.confrelid LEFT JOIN "
            "pg_namespace n ON n.oid = t.relnamespace, "
            "pg_get_constraintdef(k.oid) AS d (text) "
            "WHERE k.conrelid >= 16384 AND k.contype IN ('p', 'u', 'f', 'c', 'x') AND "
            "k.conparentid = 0 ORDER BY 1, 2",
            0)) {
        return false;
    }
    for (size_t row = 0; row < rows.count; row++) {
        Table *table = map_get(&reader->tables, rows_text(&rows, row, 0));
        if (table != NULL) {
            add_constraint(reader, table, rows.cells + row * rows.width);
        }
    }
    return true;
}

static bool read_indexes(CatalogReader *reader) {
    Rows rows;
    if (!database_query(
            reader->database, &rows,
            "SELECT i.indrelid, c.relname, i.indisunique, i.indisvalid, "
            "substring(pg_get_indexdef(i.indexrelid) FROM '^(?:[^\"]|\"[^\"]*\")*? (USING .*)$') "
            "FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid WHERE i.indrelid >= 16384 AND "
            "c.relnamespace <> 'pg_toast'::regnamespace "
            "AND i.indexrelid NOT IN (SELECT conindid FROM pg_constraint WHERE contype IN ('p', "
            "'u', 'x')) ORDER BY 1, 2",
            0)) {
        return false;
    }
    for (size_t row = 0; row < rows.count; row++) {
        Table *table = map_get(&reader->tables, rows_text(&rows, row, 0));
        View *view = map_get(&reader->views, rows_text(&rows, row, 0));
        IndexList *indexes = table != NULL ? &table->indexes : view != NULL ? &view->indexes : NULL;
        if (indexes == NULL) {
            continue;
        }
        /* One whose build failed serves no query, so it counts as missing. */
        if (!rows_flag(&rows, row, 3)) {
            catalog_add_other(reader, "invalid index", table != NULL ? table->name : view->name,
                              rows_text(&rows, row, 1), NULL);
            continue;
        }
        Index *index = ARENA_NEW(reader->arena, Index);
        *index = (Index){rows_text(&rows, row, 1), .is_unique = rows_flag(&rows, row, 2)};
        shape_read_index(reader->arena, rows_text(&rows, row, 4), index);
        VECTOR_PUSH(reader->arena, *indexes, index);
    }
    return true;
}

bool catalog_read_members(CatalogReader *reader) {
    return read_columns(reader) && read_constraints(reader) && read_indexes(reader);
}
