/* Collations. The catalog's column for the locale has had three names, so rows are read as JSON. */
#include "migrate/kinds/collation/collation.h"

#include "runtime/postgres/catalog/properties.h"

// clang-format off
#define ALL_BUT_ITS_NAME(row)                                                                      \
    "to_jsonb(" row ") - '{oid,collname,collnamespace,collowner,collversion,collencoding}'::text[]"

static const char query[] =
    "SELECT n.nspname AS space, c.collname AS name, d.description AS comment, "
    "  format('CREATE COLLATION %I.%I (%s)', n.nspname, c.collname, concat_ws(', ', "
    "    'PROVIDER = ' || CASE c.collprovider WHEN 'i' THEN 'icu' WHEN 'b' THEN 'builtin' END, "
    "    'LOCALE = ' || quote_literal(coalesce(j ->> 'colllocale', j ->> 'colliculocale')), "
    "    'LC_COLLATE = ' || quote_literal(c.collcollate), "
    "    'LC_CTYPE = ' || quote_literal(c.collctype), "
    "    'DETERMINISTIC = ' || c.collisdeterministic, "
    "    'RULES = ' || quote_literal(j ->> 'collicurules'))) AS definition, "
    "  alike.names AS alike "
    "FROM pg_collation c "
    "JOIN pg_namespace n ON n.oid = c.collnamespace "
    "CROSS JOIN to_jsonb(c) AS j "
    "JOIN (SELECT " ALL_BUT_ITS_NAME("o") " AS properties, "
    "    string_agg(format('%s.%I', o.collnamespace::regnamespace, o.collname), ', ') AS names "
    "  FROM pg_collation o "
    "  WHERE EXISTS (SELECT FROM pg_collation WHERE oid >= " FIRST_USER_OID ") "
    "  GROUP BY 1) AS alike ON alike.properties = " ALL_BUT_ITS_NAME("c") " "
    JOIN_COMMENT("pg_collation", "c.oid")
    "WHERE c.oid >= " FIRST_USER_OID " AND " IN_USER_NAMESPACE " "
    "  AND " NOT_IN_EXTENSION("pg_collation", "c.oid") " "
    "ORDER BY space, name";
// clang-format on

ROW_TYPE(CollationRow, space, name, comment, definition, alike);

/* The server does not record what a collation was copied from. Any with its properties will do. */
static bool is_copy(Arena *arena, const Collation *expected, const char *alike) {
    const QualifiedName source = property_name(arena, expected->from);
    Statement names = statement_of(arena, alike);
    do {
        if (qualified_equal(statement_reference(&names), source)) {
            return true;
        }
    } while (statement_take(&names, ","));
    return false;
}

static void read_collations(CatalogReading *reading, const Rows *rows) {
    ROWS_EACH(row, CollationRow, reading->arena, rows) {
        Object *collation = declared_parse(reading, row->definition, "collation",
                                           (QualifiedName){row->space, row->name});
        if (collation == NULL) {
            continue;
        }
        const Collation *expected = as_collation(reading_find_expected(reading, collation));
        if (expected != NULL && expected->from != NULL &&
            is_copy(reading->arena, expected, row->alike)) {
            collation = object_copy(reading->arena, &expected->object);
        }
        collation->comment = row->comment;
        declared_add(reading, collation, row->definition);
    }
}

/* Parts of ICU's older spelling, with what a language tag has for them. */
static const char *const icu_words[][2] = {
    {"collation", "co"},
    {"phonebook", "phonebk"},
    {"traditional", "trad"},
    {"dictionary", "dict"},
    {"colalternate", "ka"},
    {"colbackwards", "kb"},
    {"colcaselevel", "kc"},
    {"colcasefirst", "kf"},
    {"colnormalization", "kk"},
    {"colnumeric", "kn"},
    {"colreorder", "kr"},
    {"colstrength", "ks"},
    {"primary", "level1"},
    {"secondary", "level2"},
    {"tertiary", "level3"},
    {"quaternary", "level4"},
    {"identical", "identic"},
    {"no", "false"},
    {"yes", NULL},
    {"true", NULL},
    {"u", NULL},
    {"und", NULL},
    {"root", NULL},
    {"utf8", NULL},
    {"utf", NULL},
    {"8", NULL},
};

static Strings icu_parts(Arena *arena, const char *locale) {
    Strings parts = {0};
    char *place = NULL;
    for (char *text = text_lower(arena, locale);; text = NULL) {
        const char *part = strtok_r(text, "-_@=;.", &place);
        if (part == NULL) {
            strings_sort(&parts);
            return parts;
        }
        for (size_t index = 0; index < COUNT_OF(icu_words); index++) {
            part = text_equal(part, icu_words[index][0]) ? icu_words[index][1] : part;
        }
        if (part != NULL) {
            VECTOR_PUSH(arena, parts, part);
        }
    }
}

/* From 16 on, the server stores an ICU locale as a language tag: de@collation=phonebook becomes
 * de-u-co-phonebk. The version is the library's, and changes without anybody's edit. */
static void match_collation(Matcher *matcher, Object *live_object, const Object *expected_object) {
    Collation *live = (Collation *)live_object;
    const Collation *expected = as_collation(expected_object);
    live->version = expected->version;
    if (live->provider != NULL && live->locale != NULL && expected->locale != NULL) {
        const Strings found = icu_parts(matcher->arena, live->locale);
        const Strings wanted = icu_parts(matcher->arena, expected->locale);
        live->locale = strings_equal(&found, &wanted) ? expected->locale : live->locale;
    }
}

const KindReader collation_reader = {&collation_kind, query, read_collations, match_collation};
