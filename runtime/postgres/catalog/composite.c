/* Composite types, with a row for each attribute. One that is not expected is only listed. */
#include "migrate/kinds/composite/composite.h"
#include "runtime/postgres/catalog/column_type.h"

// clang-format off
static const char query[] =
    "SELECT n.nspname AS space, c.relname AS name, obj_description(c.reltype, 'pg_type') AS comment, "
    "  part.* "
    "FROM pg_class c "
    "JOIN pg_namespace n ON n.oid = c.relnamespace "
    "LEFT JOIN LATERAL ( "
    "  SELECT a.attnum AS position, a.attname AS attribute, "
    "    col_description(a.attrelid, a.attnum)  AS attribute_comment, "
    TYPE_COLUMNS("a.atttypmod", "a.attcollation") " "
    "  FROM pg_attribute a "
    TYPE_JOINS("a.atttypid")
    "  WHERE a.attrelid = c.oid AND NOT a.attisdropped OFFSET 0 "
    ") AS part ON true "
    "WHERE c.relkind = 'c' AND " IN_USER_NAMESPACE " AND " NOT_IN_EXTENSION("pg_type", "c.reltype") " "
    "ORDER BY space, name, position";
// clang-format on

ROW_TYPE(CompositeRow, space, name, comment, attribute, attribute_comment, type, element_space,
         element_name, collation, collation_space);

static Composite *add_composite(CatalogReading *reading, QualifiedName name, const char *comment) {
    if (reading_ignores(reading, name)) {
        return NULL;
    }
    if (!reading->is_introspection &&
        schema_find(&reading->expected_index, &composite_kind, name) == NULL) {
        others_add(&reading->others, (OtherEntry){OTHERS_REST, "type", .name = name});
        return NULL;
    }
    Composite *composite = schema_add(reading->arena, reading->live, &composite_kind, name);
    composite->comment = comment;
    return composite;
}

static void read_composites(CatalogReading *reading, const Rows *rows) {
    Arena *arena = reading->arena;
    const SchemaIndex index = schema_index(arena, reading->live);
    QualifiedName last = {0};
    Composite *composite = NULL;
    ROWS_EACH(row, CompositeRow, arena, rows) {
        if (!qualified_equal(last, (QualifiedName){row->space, row->name})) {
            last = (QualifiedName){row->space, row->name};
            composite = add_composite(reading, last, row->comment);
        }
        if (composite != NULL && row->attribute != NULL) {
            Attribute *attribute =
                object_add(arena, &composite->object, &attribute_kind, row->attribute);
            attribute->position = (int)composite->attributes.count;
            attribute->type = ROW_COLUMN_TYPE(arena, &index, row);
            attribute->collation = row->collation;
            attribute->collation_space = row->collation_space;
            attribute->comment = row->attribute_comment;
        }
    }
}

static void match_composite(Matcher *matcher, Object *live, const Object *expected) {
    OBJECTS_EACH(attribute, as_composite(live)->attributes) {
        const Attribute *wanted = object_find(expected, &attribute_kind, attribute->name);
        if (wanted != NULL) {
            column_type_match(matcher, &attribute->type, &wanted->type);
            column_type_match_collation(&attribute->collation, wanted->collation);
        }
    }
}

const KindReader composite_reader = {&composite_kind, query, read_composites, match_composite};
