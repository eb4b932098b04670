/* Statistics objects. */
#include "migrate/kinds/statistics/statistics.h"

#include "runtime/postgres/catalog/properties.h"

// clang-format off
static const char query[] =
    "SELECT n.nspname AS space, stxname AS name, pg_get_statisticsobjdef(s.oid) AS definition, "
    "  nullif(stxstattarget, -1) AS target, d.description AS comment "
    "FROM pg_statistic_ext s "
    "JOIN pg_namespace n ON n.oid = stxnamespace "
    JOIN_COMMENT("pg_statistic_ext", "s.oid")
    "WHERE " IN_USER_NAMESPACE " AND " NOT_IN_EXTENSION("pg_class", "stxrelid") " "
    "ORDER BY space, name";
// clang-format on

ROW_TYPE(StatisticsRow, space, name, definition, target, comment);

/* Those of an archive, or of a table that is only listed, are only listed. */
static bool can_be_declared(CatalogReading *reading, const Statistics *statistics,
                            const char *definition) {
    return reading_find_expected(reading, &statistics->object) != NULL ||
           (reading_has_relation(reading, statistics->table) &&
            strstr(definition, ARCHIVE_PREFIX) == NULL);
}

static void read_statistics(CatalogReading *reading, const Rows *rows) {
    ROWS_EACH(row, StatisticsRow, reading->arena, rows) {
        const QualifiedName name = {row->space, row->name};
        Statistics *statistics =
            (Statistics *)declared_parse(reading, row->definition, "statistics", name);
        if (statistics == NULL) {
            continue;
        }
        statistics->target = row->target;
        statistics->comment = row->comment;
        if (can_be_declared(reading, statistics, row->definition)) {
            declared_add(reading, &statistics->object, row->definition);
        } else if (!reading_ignores(reading, statistics->table)) {
            others_add(&reading->others, (OtherEntry){OTHERS_REST, "statistics", name,
                                                      .definition = row->definition});
        }
    }
}

static void match_statistics(Matcher *matcher, Object *live_object, const Object *expected) {
    Statistics *live = (Statistics *)live_object;
    matcher->owner = live->table;
    matcher_match_expression(matcher, &live->expressions, &as_statistics(expected)->expressions,
                             "");
}

const KindReader statistics_reader = {&statistics_kind, query, read_statistics, match_statistics};
