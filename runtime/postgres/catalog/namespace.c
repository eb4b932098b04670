/* Database schemas. Most follow from what they hold, so the model gets only those that the project
 * lists, or for introspection all that it could list. */
#include "migrate/kinds/namespace/namespace.h"
#include "runtime/postgres/catalog/reader.h"

// clang-format off
static const char query[] =
    "SELECT n.nspname AS name, obj_description(n.oid, 'pg_namespace') AS comment, "
    "  NOT EXISTS (SELECT FROM pg_depend "
    "    WHERE refclassid = 'pg_namespace'::regclass AND refobjid = n.oid) AS is_empty "
    "FROM pg_namespace n "
    "WHERE " IN_USER_NAMESPACE " AND " NOT_IN_EXTENSION("pg_namespace", "n.oid") " "
    "ORDER BY name";
// clang-format on

ROW_TYPE(NamespaceRow, name, comment, is_empty);

/* The pattern "audit.*" leaves the schema audit alone too. */
static bool can_be_listed(const CatalogReading *reading, const char *name) {
    return !text_equal(name, DEFAULT_NAMESPACE) && !text_equal(name, PRIVATE_NAMESPACE) &&
           !text_equal(name, reading->database->project.tracking_schema) &&
           !text_starts_with(name, ARCHIVE_PREFIX) &&
           !reading_ignores(reading, (QualifiedName){name, ""}) &&
           !reading_ignores(reading, (QualifiedName){DEFAULT_NAMESPACE, name});
}

static void read_namespaces(CatalogReading *reading, const Rows *rows) {
    ROWS_EACH(row, NamespaceRow, reading->arena, rows) {
        QualifiedName name = {DEFAULT_NAMESPACE, row->name};
        if (reading->is_introspection
                ? can_be_listed(reading, row->name)
                : schema_find(&reading->expected_index, &namespace_kind, name) != NULL) {
            Namespace *namespace = schema_add(reading->arena, reading->live, &namespace_kind, name);
            namespace->comment = row->comment;
            namespace->is_listed = true;
        } else if (cell_flag(row->is_empty) && !text_equal(row->name, DEFAULT_NAMESPACE)) {
            others_add(&reading->others, (OtherEntry){OTHERS_REST, "empty schema", .name = name});
        }
    }
}

const KindReader namespace_reader = {.query = query, .read = read_namespaces};
