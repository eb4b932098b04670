/* Operator classes and families. */
#include "migrate/kinds/operator_class/operator_class.h"

#include "runtime/postgres/catalog/properties.h"

// clang-format off
/* The members that belong to the class or family `o`. */
#define MEMBERS                                                                                    \
    "(SELECT string_agg(member, ', ' ORDER BY member) FROM pg_depend m, LATERAL ("                 \
    "  SELECT format('OPERATOR %s %s%s', amopstrategy, amopopr::regoperator, "                     \
    "    (SELECT format(' FOR ORDER BY %s.%I', opfnamespace::regnamespace, opfname) "              \
    "      FROM pg_opfamily WHERE oid = amopsortfamily)) "                                         \
    "  FROM pg_amop a WHERE a.tableoid = m.classid AND a.oid = m.objid "                           \
    "    AND (m.refclassid = 'pg_opclass'::regclass OR amopfamily = o.oid) "                       \
    "  UNION ALL "                                                                                 \
    "  SELECT format('FUNCTION %s (%s, %s) %s', amprocnum, amproclefttype::regtype, "              \
    "    amprocrighttype::regtype, amproc::regprocedure) "                                         \
    "  FROM pg_amproc a WHERE a.tableoid = m.classid AND a.oid = m.objid) AS members (member) "    \
    "WHERE m.refclassid = o.tableoid AND m.refobjid = o.oid)"

static const char class_query[] =
    "SELECT n.nspname AS space, opcname AS name, 'operator class' AS noun, d.description AS comment, "
    "  format('CREATE OPERATOR CLASS %I.%I %s FOR TYPE %s USING %I FAMILY %s.%I AS %s', "
    "    n.nspname, opcname, CASE WHEN opcdefault THEN 'DEFAULT' END, opcintype::regtype, amname, "
    "    f.opfnamespace::regnamespace, f.opfname, "
    "    concat_ws(', ', " MEMBERS ", "
    "      'STORAGE ' || coalesce(nullif(opckeytype, 0), opcintype)::regtype)) AS definition "
    "FROM pg_opclass o "
    "JOIN pg_namespace n ON n.oid = opcnamespace "
    "JOIN pg_am am ON am.oid = opcmethod "
    "JOIN pg_opfamily f ON f.oid = opcfamily "
    JOIN_COMMENT("pg_opclass", "o.oid")
    "WHERE o.oid >= " FIRST_USER_OID " AND " IN_USER_NAMESPACE " "
    "  AND " NOT_IN_EXTENSION("pg_opclass", "o.oid") " "
    "ORDER BY space, name, amname";

static const char family_query[] =
    "SELECT n.nspname AS space, opfname AS name, d.description AS comment, "
    "  format('CREATE OPERATOR FAMILY %I.%I USING %I', n.nspname, opfname, amname) AS definition, "
    "  coalesce(" MEMBERS ", '') AS members "
    "FROM pg_opfamily o "
    "JOIN pg_namespace n ON n.oid = opfnamespace "
    "JOIN pg_am am ON am.oid = opfmethod "
    JOIN_COMMENT("pg_opfamily", "o.oid")
    "WHERE o.oid >= " FIRST_USER_OID " AND " IN_USER_NAMESPACE " "
    "  AND " NOT_IN_EXTENSION("pg_opfamily", "o.oid") " "
    "ORDER BY space, name, amname";
// clang-format on

ROW_TYPE(FamilyRow, space, name, comment, definition, members);

/* The server shares the members out between a family and its classes as it sees fit. The classes
 * have been read. */
static void match_members(CatalogReading *reading, OperatorFamily *live,
                          const OperatorFamily *expected) {
    const Strings found = operator_family_outline(reading->arena, reading->live, live);
    const Strings wanted = operator_family_outline(reading->arena, reading->expected, expected);
    if (!strings_equal(&found, &wanted)) {
        return;
    }
    live->members = expected->members;
    OBJECTS_EACH(class, reading->live->operator_classes) {
        const OperatorClass *declared =
            as_operator_class(reading_find_expected(reading, &class->object));
        if (declared != NULL && operator_class_is_in(class, &live->object)) {
            class->members = declared->members;
        }
    }
}

static void read_families(CatalogReading *reading, const Rows *rows) {
    ROWS_EACH(row, FamilyRow, reading->arena, rows) {
        OperatorFamily *family = (OperatorFamily *)declared_parse(
            reading, row->definition, "operator family", (QualifiedName){row->space, row->name});
        if (family == NULL) {
            continue;
        }
        Statement members = statement_of(reading->arena, row->members);
        operator_family_add(family, &members);
        family->comment = row->comment;
        const Object *expected = reading_find_expected(reading, &family->object);
        if (expected != NULL) {
            match_members(reading, family, as_operator_family(expected));
        }
        declared_add(reading, &family->object, row->members);
    }
}

const KindReader operator_class_reader = {&operator_class_kind, class_query, .read = declared_read};
const KindReader operator_family_reader = {&operator_family_kind, family_query,
                                           .read = read_families};
