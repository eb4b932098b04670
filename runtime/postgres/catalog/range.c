/* Range types. One with a canonical function is only listed, by unmodelled.c. */
#include "migrate/kinds/range/range.h"

#include "runtime/postgres/catalog/properties.h"

// clang-format off
static const char query[] =
    "SELECT n.nspname AS space, t.typname AS name, d.description AS comment, opclass, collated, "
    "  format('CREATE TYPE %I.%I AS RANGE (%s)', n.nspname, t.typname, concat_ws(', ', "
    "    'SUBTYPE = ' || format_type(r.rngsubtype, NULL), "
    "    CASE WHEN NOT o.opcdefault THEN 'SUBTYPE_OPCLASS = ' || opclass END, "
    "    CASE WHEN r.rngcollation <> s.typcollation THEN 'COLLATION = ' || collated END, "
    "    " ROUTINE_PROPERTY("SUBTYPE_DIFF", "r.rngsubdiff") ", "
    "    'MULTIRANGE_TYPE_NAME = ' || m.typnamespace::regnamespace || '.' || quote_ident(m.typname) "
    "  )) AS definition "
    "FROM pg_range r "
    "JOIN pg_type t ON t.oid = r.rngtypid "
    "JOIN pg_namespace n ON n.oid = t.typnamespace "
    "JOIN pg_type s ON s.oid = r.rngsubtype "
    "JOIN pg_opclass o ON o.oid = r.rngsubopc "
    "LEFT JOIN pg_type m ON m.oid = (to_jsonb(r) ->> 'rngmultitypid')::oid "
    "CROSS JOIN format('%s.%I', o.opcnamespace::regnamespace, o.opcname) AS opclass "
    "CROSS JOIN LATERAL (SELECT nullif(r.rngcollation, 0)::regcollation::text AS collated) AS c "
    JOIN_COMMENT("pg_type", "t.oid")
    "WHERE t.oid >= " FIRST_USER_OID " AND r.rngcanonical = 0 AND " IN_USER_NAMESPACE " "
    "  AND " NOT_IN_EXTENSION("pg_type", "t.oid") " "
    "ORDER BY space, name";
// clang-format on

ROW_TYPE(RangeRow, space, name, comment, opclass, collated, definition);

/* The project may name what would be the default anyway. */
static void spell_out(Arena *arena, const char **live, const char *actual, const char *expected) {
    if (expected != NULL && actual != NULL) {
        Statement name = statement_of(arena, actual);
        *live = statement_plain_qualified(arena, statement_reference(&name));
    }
}

static void read_ranges(CatalogReading *reading, const Rows *rows) {
    Arena *arena = reading->arena;
    ROWS_EACH(row, RangeRow, arena, rows) {
        RangeType *range = (RangeType *)declared_parse(reading, row->definition, "range type",
                                                       (QualifiedName){row->space, row->name});
        if (range == NULL) {
            continue;
        }
        const RangeType *expected = as_range_type(reading_find_expected(reading, &range->object));
        if (expected != NULL) {
            spell_out(arena, &range->subtype_opclass, row->opclass, expected->subtype_opclass);
            spell_out(arena, &range->collation, row->collated, expected->collation);
        }
        range->comment = row->comment;
        size_t count = reading->live->range_types.count;
        declared_add(reading, &range->object, row->definition);
        if (reading->live->range_types.count > count) {
            schema_adopt(arena, reading->live, multirange_new(arena, range));
        }
    }
}

const KindReader range_reader = {&range_type_kind, query, read_ranges, properties_match};
