/* Validation rules that are `enforced in database`. */
#include "base/json_read.h"
#include "config/value.h"
#include "lang/spelling.h"
#include "migrate/enforce/enforcer.h"
#include "migrate/model/naming.h"

#include <string.h>

#define TEXT(...) arena_format(arena, __VA_ARGS__)
#define INEXACT "SQL would accept or refuse other values than an application does."

static const char *format_sql(Arena *arena, Engine engine, const char *field, const char *format) {
    static const char *const classes[][2] = {{"alphanumeric", "A-Za-z0-9"},
                                             {"alphanumericAndDashes", "A-Za-z0-9-"},
                                             {"lowercaseAlphanumericAndDashes", "a-z0-9-"}};
    if (text_equal(format, "currencyCode")) {
        return TEXT(engine == ENGINE_SQLITE ? "%s GLOB '[A-Z][A-Z][A-Z]'" : "%s ~ '^[A-Z]{3}$'",
                    field);
    }
    for (size_t index = 0; index < COUNT_OF(classes); index++) {
        if (text_equal(format, classes[index][0])) {
            return TEXT(engine == ENGINE_SQLITE ? "%s NOT GLOB '*[^%s]*'" : "%s ~ '^[%s]*$'", field,
                        classes[index][1]);
        }
    }
    return NULL;
}

static const char *bounds_sql(Arena *arena, const char *value, json_object *rule) {
    const char *least = value_describe(arena, rule, "min");
    const char *most = value_describe(arena, rule, "max");
    if (*least != '\0' && *most != '\0') {
        return TEXT("%s BETWEEN %s AND %s", value, least, most);
    }
    return *least != '\0' ? TEXT("%s >= %s", value, least) : TEXT("%s <= %s", value, most);
}

static const char *rule_sql(Arena *arena, const SchemaIndex *types, Engine engine,
                            const Table *table, json_object *rule, const char **why) {
    const char *type = json_get_string(rule, "type");
    Condition test = {.field = json_get_string(rule, "field")};
    const Column *column = table_column(table, test.field);
    const char *field = column != NULL ? predicate_column(arena, types, column, "")
                                       : quote_identifier(arena, test.field);
    const json_object *other = json_get(rule, "other");
    *why = INEXACT;
    if (text_equal(type, "length") || text_equal(type, "range")) {
        return bounds_sql(arena, text_equal(type, "length") ? TEXT("length(%s)", field) : field,
                          rule);
    }
    if (text_equal(type, "format")) {
        return format_sql(arena, engine, field, json_get_string(rule, "format"));
    }
    if (text_equal(type, "order")) {
        *why = "A check cannot depend on the time or on other rows.";
        return other == NULL || json_get(other, "path") != NULL
                   ? NULL
                   : TEXT("%s %s %s", field,
                          text_equal(json_get_string(rule, "operator"), "before") ? "<" : ">",
                          quote_identifier(arena, value_describe(arena, other, "field")));
    }
    if (text_equal(type, "oneOf")) {
        Strings values = {0};
        for (size_t index = 0; index < json_count(json_get(rule, "values")); index++) {
            test.value = operand_read(arena, json_at(json_get(rule, "values"), index));
            const char *equality =
                predicate_condition(arena, NULL, types, engine, table, "", &test, why);
            if (equality == NULL) {
                return NULL;
            }
            VECTOR_PUSH(arena, values, equality + strlen(field) + strlen(" = "));
        }
        return TEXT("%s IN (%s)", field, strings_join(arena, &values, ", "));
    }
    *why = text_equal(type, "unique") ? "A check sees one row. Make the field `unique` in ddl.dsl."
                                      : INEXACT;
    test.test = text_equal(type, "pattern") ? OPERATOR_MATCHES
                : text_equal(type, "empty") ? OPERATOR_EMPTY
                : text_equal(type, "required") && !json_get_boolean(rule, "optional", false)
                    ? OPERATOR_NOT_EMPTY
                    : OPERATOR_UNKNOWN;
    test.value = operand_read(arena, json_get(rule, "pattern"));
    return test.test == OPERATOR_UNKNOWN
               ? NULL
               : predicate_condition(arena, NULL, types, engine, table, "", &test, why);
}

const char *enforce_check_sql(Arena *arena, const SchemaIndex *types, Engine engine,
                              const Table *table, const char *rule, const char **why) {
    json_object *value = json_read_text(arena, rule);
    *why = INEXACT;
    const char *sql = json_get_string(value, "field") != NULL
                          ? rule_sql(arena, types, engine, table, value, why)
                          : NULL;
    Conditions conditions = conditions_read(arena, json_get(value, "conditions"));
    Strings parts = {0};
    VECTOR_EACH(condition, conditions) {
        const char *part =
            sql != NULL ? predicate_condition(arena, NULL, types, engine, table, "", condition, why)
                        : NULL;
        sql = part != NULL ? sql : NULL;
        VECTOR_PUSH(arena, parts, part);
    }
    return sql == NULL || parts.count == 0
               ? sql
               : TEXT("%s OR (%s) IS NOT TRUE", sql, strings_join(arena, &parts, " AND "));
}

/* The rule's own field comes first. */
static Strings columns_of(Arena *arena, json_object *rule) {
    Strings columns = {0};
    VECTOR_PUSH(arena, columns, json_get_string(rule, "field"));
    Conditions conditions = conditions_read(arena, json_get(rule, "conditions"));
    VECTOR_PUSH(arena, conditions,
                (Condition){.field = json_get_string(json_get(rule, "other"), "field")});
    VECTOR_EACH(condition, conditions) {
        if (condition->field != NULL && !strings_contain(&columns, condition->field)) {
            VECTOR_PUSH(arena, columns, condition->field);
        }
    }
    return columns;
}

static void add_check(Enforcer *enforcer, const Rule *rule, json_object *value) {
    Arena *arena = enforcer->arena;
    Table **slot = map_get(&enforcer->slots, value_describe(arena, value, "model"));
    const char *why = "A view has no checks.";
    const char *sql = slot != NULL ? enforce_check_sql(arena, &enforcer->index, ENGINE_POSTGRES,
                                                       *slot, rule->value, &why)
                                   : NULL;
    if (sql == NULL) {
        Diagnostic *error = context_error(enforcer->context, RULE001, rule->span,
                                          "the database cannot enforce this rule exactly");
        error->detail = why;
        error->hint = "Remove `enforced in database`, or write a check of your own in ddl.dsl.";
        return;
    }
    Table *table = *slot = table_copy(arena, *slot);
    const char *kind = text_equal(json_get_string(value, "format"), "currencyCode")
                           ? "currency"
                           : name_snake(arena, json_get_string(value, "type"));
    const char *name = naming_fit(
        arena, TEXT("%s_%s_%s_check", table->name.name, json_get_string(value, "field"), kind));
    if (table_constraint(table, name) != NULL) {
        name = naming_hashed(arena, name, rule->key);
    }
    Constraint *check = object_add(arena, &table->object, &constraint_kind, name);
    check->kind = CONSTRAINT_CHECK;
    check->columns = columns_of(arena, value);
    check->sql = sql;
    check->rule = rule->value;
    check->span = rule->span;
    enforcer_mark(enforcer, RULE_FILE_VALIDATION, rule);
}

void enforcer_checks(Enforcer *enforcer) {
    VECTOR_EACH(rule, enforcer->rules->files[RULE_FILE_VALIDATION]) {
        json_object *value = strstr(rule->value, "\"enforced\"") != NULL
                                 ? json_read_text(enforcer->arena, rule->value)
                                 : NULL;
        if (json_get_boolean(value, "enforced", false)) {
            add_check(enforcer, rule, value);
        }
    }
}
