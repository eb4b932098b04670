/* Aggregates. */
#include "migrate/kinds/aggregate/aggregate.h"

#include "runtime/postgres/catalog/properties.h"

// clang-format off
#define MODIFY_WORD(column)                                                                        \
    "CASE " column " WHEN 'r' THEN 'read_only' WHEN 's' THEN 'shareable' ELSE 'read_write' END"

static const char query[] =
    "SELECT n.nspname AS space, p.proname AS name, 'aggregate' AS noun, d.description AS comment, "
    "  format('CREATE AGGREGATE %I.%I(%s) (%s)', n.nspname, p.proname, "
    "    pg_get_function_arguments(p.oid), concat_ws(', ', "
    "      " ROUTINE_PROPERTY("SFUNC", "aggtransfn") ", "
    "      'STYPE = ' || format_type(aggtranstype, NULL), "
    "      'SSPACE = ' || aggtransspace, "
    "      'INITCOND = ' || quote_literal(agginitval), "
    "      " ROUTINE_PROPERTY("FINALFUNC", "aggfinalfn") ", "
    "      'FINALFUNC_EXTRA = ' || aggfinalextra, "
    "      'FINALFUNC_MODIFY = ' || " MODIFY_WORD("aggfinalmodify") ", "
    "      " ROUTINE_PROPERTY("COMBINEFUNC", "aggcombinefn") ", "
    "      " ROUTINE_PROPERTY("SERIALFUNC", "aggserialfn") ", "
    "      " ROUTINE_PROPERTY("DESERIALFUNC", "aggdeserialfn") ", "
    "      " ROUTINE_PROPERTY("MSFUNC", "aggmtransfn") ", "
    "      " ROUTINE_PROPERTY("MINVFUNC", "aggminvtransfn") ", "
    "      'MSTYPE = ' || format_type(nullif(aggmtranstype, 0), NULL), "
    "      'MSSPACE = ' || aggmtransspace, "
    "      'MINITCOND = ' || quote_literal(aggminitval), "
    "      " ROUTINE_PROPERTY("MFINALFUNC", "aggmfinalfn") ", "
    "      'MFINALFUNC_EXTRA = ' || aggmfinalextra, "
    "      'MFINALFUNC_MODIFY = ' || " MODIFY_WORD("aggmfinalmodify") ", "
    "      " OPERATOR_PROPERTY("SORTOP", "aggsortop") ", "
    "      'PARALLEL = ' || CASE proparallel WHEN 's' THEN 'safe' WHEN 'r' THEN 'restricted' END, "
    "      'HYPOTHETICAL = ' || (aggkind = 'h'))) AS definition "
    "FROM pg_aggregate "
    "JOIN pg_proc p ON p.oid = aggfnoid "
    "JOIN pg_namespace n ON n.oid = p.pronamespace "
    JOIN_COMMENT("pg_proc", "p.oid")
    "WHERE p.oid >= " FIRST_USER_OID " AND " IN_USER_NAMESPACE " "
    "  AND " NOT_IN_EXTENSION("pg_proc", "p.oid") " "
    "ORDER BY space, name, oidvectortypes(p.proargtypes)";
// clang-format on

/* The types are those of the signature, which was recognised. */
static void match_list(Arena *arena, const char **live, const char *expected) {
    Parameters found = signature_parameters(arena, *live);
    const Parameters wanted = signature_parameters(arena, expected);
    if (found.count == wanted.count && found.count > 0) {
        for (size_t index = 0; index < found.count; index++) {
            found.items[index].type = wanted.items[index].type;
        }
        *live = spell_parameters(&(Speller){.arena = arena}, &found);
    }
}

static void match_aggregate(Matcher *matcher, Object *live, const Object *expected) {
    Aggregate *found = (Aggregate *)live;
    match_list(matcher->arena, &found->parameters, as_aggregate(expected)->parameters);
    match_list(matcher->arena, &found->ordered, as_aggregate(expected)->ordered);
    properties_match(matcher, live, expected);
}

const KindReader aggregate_reader = {&aggregate_kind, query, properties_read_overloads,
                                     match_aggregate};
