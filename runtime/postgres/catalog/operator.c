/* Operators, without the shells that stand for undeclared commutators and negators. */
#include "migrate/kinds/operator/operator.h"

#include "runtime/postgres/catalog/properties.h"

// clang-format off
static const char query[] =
    "SELECT n.nspname AS space, oprname AS name, 'operator' AS noun, d.description AS comment, "
    "  format('CREATE OPERATOR %I.%s (%s)', n.nspname, oprname, concat_ws(', ', "
    "    'LEFTARG = ' || format_type(nullif(oprleft, 0), NULL), "
    "    'RIGHTARG = ' || format_type(nullif(oprright, 0), NULL), "
    "    " ROUTINE_PROPERTY("FUNCTION", "oprcode") ", "
    "    " OPERATOR_PROPERTY("COMMUTATOR", "oprcom") ", "
    "    " OPERATOR_PROPERTY("NEGATOR", "oprnegate") ", "
    "    " ROUTINE_PROPERTY("RESTRICT", "oprrest") ", "
    "    " ROUTINE_PROPERTY("JOIN", "oprjoin") ", "
    "    'HASHES = ' || oprcanhash, "
    "    'MERGES = ' || oprcanmerge)) AS definition "
    "FROM pg_operator o "
    "JOIN pg_namespace n ON n.oid = oprnamespace "
    JOIN_COMMENT("pg_operator", "o.oid")
    "WHERE o.oid >= " FIRST_USER_OID " AND oprcode <> 0 AND " IN_USER_NAMESPACE " "
    "  AND " NOT_IN_EXTENSION("pg_operator", "o.oid") " "
    "ORDER BY space, name, definition";
// clang-format on

/* The server links an operator back to one that names it and is made later. */
static void read_operators(CatalogReading *reading, const Rows *rows) {
    Graph *graph = graph_new(reading->arena, reading->expected);
    properties_read_overloads(reading, rows);
    OBJECTS_EACH(live, *schema_list(reading->live, &sql_operator_kind)) {
        const Object *expected = reading_find_expected(reading, live);
        FIELDS_EACH(field, live->kind) {
            if (expected != NULL && field->codec == &property_operator &&
                *property_value(expected, field) == NULL &&
                operator_named_by(graph, expected, field) != NULL) {
                *property_value(live, field) = NULL;
            }
        }
    }
}

const KindReader operator_reader = {&sql_operator_kind, query, read_operators, properties_match};
