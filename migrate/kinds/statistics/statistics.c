#include "migrate/kinds/statistics/statistics.h"

#include "migrate/diff/compare.h"
#include "migrate/statements/table_parts.h"
#include "migrate/statements/upkeep.h"

static const char *read_gathered(Statement *statement) {
    const char *known[] = {"ndistinct", "dependencies", "mcv"};
    Statement list = statement_group(statement);
    Statement at_names = list;
    const Strings written = statement_names(&list);
    Strings ordered = {0};
    for (size_t index = 0; index < COUNT_OF(known); index++) {
        if (strings_contain(&written, known[index])) {
            VECTOR_PUSH(statement->arena, ordered, known[index]);
        }
    }
    VECTOR_EACH(name, written) {
        if (!strings_contain(&ordered, *name)) {
            statement_fail(&at_names, SCHEMA002, "\"%s\" is no kind of statistics", *name)->hint =
                "The kinds are ndistinct, dependencies and mcv.";
        }
    }
    return ordered.count < COUNT_OF(known) ? strings_join(statement->arena, &ordered, ", ") : NULL;
}

/* A column in brackets is still a column. */
static void read_keys(Statement list, Statistics *statistics) {
    Arena *arena = list.arena;
    const Statements parts = statement_split(&list, ",");
    Strings expressions = {0};
    VECTOR_EACH(part, parts) {
        Statement enclosed =
            statement_of(arena, arena_format(arena, "(%s)", statement_text(*part)));
        Statement key = statement_of(arena, statement_condition(&enclosed));
        const char *text = key.text;
        const char *column = key.rest.count == 1 ? words_take_name(arena, &key.rest) : NULL;
        if (column != NULL) {
            VECTOR_PUSH(arena, statistics->columns, column);
        } else {
            VECTOR_PUSH(arena, expressions, arena_format(arena, "(%s)", text));
        }
    }
    strings_sort(&statistics->columns);
    if (expressions.count > 0) {
        statistics->expressions =
            arena_format(arena, "ROW(%s)", strings_join(arena, &expressions, ", "));
    }
}

static Object *read_statistics(Statement *statement) {
    if (!statement_take(statement, "statistics")) {
        return NULL;
    }
    Statistics *statistics = object_new(statement->arena, &statistics_kind);
    statement_take(statement, "if not exists");
    if (statement_is_at(statement, "on") || statement_is_at(statement, "(")) {
        statement_fail(statement, SCHEMA015, "these statistics have no name")->hint =
            "Give them one, so that a later migration can find them.";
    }
    statistics->name = statement_qualified(statement);
    statistics->gathered = statement_is_at(statement, "(") ? read_gathered(statement) : NULL;
    statement_expect(statement, "on");
    read_keys(statement_until(statement, "from"), statistics);
    statement_expect(statement, "from");
    statistics->table = statement_qualified(statement);
    return &statistics->object;
}

static bool amend(Statement *statement) {
    if (!statement_is_at(statement, "alter statistics * set statistics")) {
        return false;
    }
    statement_take(statement, "alter statistics");
    statement_take(statement, "if exists");
    Statistics *statistics = (Statistics *)upkeep_find_altered(statement, "STATISTICS");
    statement_expect(statement, "set statistics");
    const char *target = statement_value(statement);
    if (statistics != NULL) {
        statistics->target = *target == '-' || text_equal(target, "default") ? NULL : target;
    }
    return true;
}

static const char *spell_target(const Speller *speller, const Statistics *statistics) {
    return SPELL("ALTER STATISTICS %s SET STATISTICS %s;", spell_name(speller, statistics->name),
                 statistics->target != NULL ? statistics->target : "-1");
}

static const char *define(const Speller *speller, const Object *object) {
    const Statistics *statistics = as_statistics(object);
    Strings keys = {0};
    if (statistics->columns.count > 0) {
        VECTOR_PUSH(speller->arena, keys, spell_identifiers(speller, &statistics->columns));
    }
    if (statistics->expressions != NULL) {
        Statement row = statement_of(
            speller->arena, spell_sql(speller, FRAGMENT_EXPRESSION, statistics->expressions));
        statement_take(&row, "row");
        VECTOR_PUSH(speller->arena, keys, statement_text(statement_group(&row)));
    }
    return SPELL("CREATE STATISTICS %s%s ON %s FROM %s;%s", spell_name(speller, object->name),
                 spell_optional(speller, " (", statistics->gathered, ")"),
                 strings_join(speller->arena, &keys, ", "), spell_name(speller, statistics->table),
                 statistics->target != NULL ? SPELL("\n%s", spell_target(speller, statistics))
                                            : "");
}

static void write_target(Writer *writer, const Change *change) {
    EMIT("%s", spell_target(&(Speller){writer->arena, writer, false}, new_statistics(change)));
}

static void list_uses(Graph *graph, const Object *object) {
    const Statistics *statistics = as_statistics(object);
    table_parts_use(graph, statistics->table, &statistics->columns, statistics->expressions);
}

static const Pair *table_pair(const Pairing *pairing, const Pair *pair) {
    return pairing_of(
        pairing, graph_find(pairing->old_graph, LOOKUP_TYPE, as_statistics(pair->from)->table));
}

static bool same_keys(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)field;
    return table_parts_are_same(pairing->arena, table_pair(pairing, pair),
                                &as_statistics(pair->from)->columns,
                                &as_statistics(pair->to)->columns);
}

static bool same_expressions(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)field;
    return compare_sql(pairing, table_pair(pairing, pair), FRAGMENT_EXPRESSION,
                       as_statistics(pair->from)->expressions,
                       as_statistics(pair->to)->expressions);
}

static const Field fields[] = {
    {"table", &codec_qualified, offsetof(Statistics, table), FIELD_REMAKES, same_relation_name,
     list_uses, .need = MEMBER_REQUIRED, .space_key = "tableSchema"},
    {"kinds", &codec_text, offsetof(Statistics, gathered), .effect = FIELD_REMAKES},
    {"columns", &codec_names, offsetof(Statistics, columns), FIELD_REMAKES, .equal = same_keys},
    {"expressions", &codec_sql, offsetof(Statistics, expressions), FIELD_REMAKES,
     .equal = same_expressions},
    {"target", &codec_text, offsetof(Statistics, target), FIELD_ALTERS,
     .phrase = "change target of statistics", .may_be_set_by_hand = true},
    FIELD_NEWER_COMMENT,
};

static void check(const StatementScope *scope, const Object *object) {
    const Statistics *statistics = as_statistics(object);
    table_parts_check(scope, object, statistics->table, &statistics->columns,
                      statistics->expressions);
}

static void refuse(Context *context, Pairing *pairing, const Change *change) {
    if (change->to != NULL && change->verb != VERB_DROP) {
        table_parts_refuse_lost(context, pairing, change->to, new_statistics(change)->table);
    }
}

static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    const CatalogRow row = upkeep_named_row(writer, "pg_statistic_ext", "stx", pair->from->name);
    if (as_statistics(pair->from)->target == NULL && as_statistics(pair->to)->target == NULL) {
        attachments_add(writer, queries, row,
                        SQL("format('ALTER %%s SET STATISTICS %%s', %s, stxstattarget)",
                            LITERAL(statement_address(writer, pair->to))),
                        "", "stxstattarget >= 0");
    }
    upkeep_remember(writer, pair, queries, row, "stx");
}

static const StatementRules statement = {
    "STATISTICS",
    .read = read_statistics,
    .amend = amend,
    .check = check,
    .define = define,
    .create_at = PRIORITY_ADD_INDEX,
    .drop_at = PRIORITY_DROP_TRIGGER,
    .can_be_renamed = true,
    .alter = write_target,
};

static const DiffRules diff = {
    .pair = statement_pair, .refuse = refuse, .remake_phrase = "remake statistics"};

static const SqlRules postgres = {
    .plan = statement_plan, .address = statement_address, .remember = remember};

const Kind statistics_kind = {
    KIND_OF(statistics, Statistics),
    .word = "statistics",
    .version = 2,
    .noun = "statistics",
    KIND_FIELDS(fields),
    .can_be_ignored = true,
    .statement = &statement,
    .diff = &diff,
    .sql = {&postgres, &statement_sqlite},
};
