/* Conditions and permissions as SQL. Other rows are read by functions that run as their owner: so
 * policies cannot recurse, and a row that the caller may not see still counts. */
#include "migrate/enforce/enforcer.h"
#include "migrate/kinds/lookup_row/lookup_row.h"
#include "migrate/kinds/relation/relation.h"
#include "migrate/model/naming.h"

#include <ctype.h>
#include <string.h>

#define TEXT(...) arena_format(arena, __VA_ARGS__)

const char *predicate_pattern(Arena *arena, const char *pattern) {
    Buffer out = {.arena = arena};
    bool is_in_class = false;
    for (const char *at = pattern; *at != '\0'; at++) {
        if (*at == '\\' && (at[1] == 'd' || at[1] == 'w')) {
            buffer_format(&out, is_in_class ? "%s" : "[%s]", *++at == 'd' ? "0-9" : "A-Za-z0-9_");
        } else if (*at == '\\') {
            if (!ispunct((unsigned char)at[1]) && at[1] != ' ' && at[1] != 't' && at[1] != 'n') {
                return NULL;
            }
            buffer_append_bytes(&out, at++, 2);
        } else if (is_in_class ? *at == '['
                               : (text_starts_with(at, "(?") && at[2] != ':') ||
                                     text_starts_with(at, "[]") || text_starts_with(at, "[^]") ||
                                     (strchr("*+?}", *at) != NULL && at[1] == '+') ||
                                     (*at == '{' && strspn(at + 1, "0123456789") > 2 &&
                                      strtol(at + 1, NULL, 10) > 255)) {
            return NULL;
        } else if (*at == '.' && !is_in_class) {
            buffer_append(&out, "[^\\n\\r]");
        } else {
            is_in_class = *at == '[' || (is_in_class && *at != ']');
            buffer_append_char(&out, *at);
        }
    }
    return buffer_text(&out);
}

typedef struct {
    Arena *arena;
    Enforcer *enforcer;
    const SchemaIndex *index;
    Engine engine;
    const char **why;
} Translator;

static const char *refuse(const Translator *translator, const char *why) {
    *translator->why = why;
    return NULL;
}

/* Without a size, so that a cast cuts nothing. */
static const char *plain_type(Arena *arena, const Column *column) {
    ColumnType type = column->type;
    type.size = type.scale = 0;
    type.is_array = false;
    return postgres_type(arena, &type);
}

static const char *lookup_id(const Translator *translator, const Table *table, const Column *column,
                             const char *value) {
    OBJECTS_EACH(key, table->constraints) {
        const Table *target =
            translator->enforcer != NULL && strings_contain(&key->columns, column->name)
                ? schema_table(&translator->enforcer->index, key->target)
                : NULL;
        for (size_t index = 0; target != NULL && index < target->rows.count; index++) {
            if (text_equal(target->rows.items[index]->name, value)) {
                return arena_format(translator->arena, "%d", target->rows.items[index]->id);
            }
        }
    }
    return refuse(translator,
                  "It names a lookup's row; a foreign key or a check in ddl.dsl can use its id.");
}

static const char *operand_sql(const Translator *translator, const Table *table,
                               const Column *column, const Operand *operand) {
    Arena *arena = translator->arena;
    switch (operand->kind) {
    case OPERAND_NONE:
        return "";
    case OPERAND_NUMBER:
    case OPERAND_BOOLEAN:
        return operand->text;
    case OPERAND_WORDS:
    case OPERAND_STRING:
        if (type_info(column->type.kind)->family == FAMILY_INTEGER) {
            return lookup_id(translator, table, column, operand->text);
        }
        return translator->engine == ENGINE_SQLITE ? quote_plain_literal(arena, operand->text)
                                                   : quote_literal(arena, operand->text);
    default:
        break;
    }
    if (translator->enforcer == NULL) {
        return refuse(translator, "A check cannot depend on the time or on the caller.");
    }
    if (operand->kind == OPERAND_CURRENT_USER) {
        return TEXT("(SELECT %s::%s)", enforcer_caller(translator->enforcer),
                    plain_type(arena, column));
    }
    return operand->kind == OPERAND_NOW
               ? "now()"
               : TEXT("%sinterval %s", operand->kind == OPERAND_AGO ? "now() - " : "",
                      quote_literal(arena, TEXT("%s %s", operand->text, operand->unit)));
}

static const char *emptiness_sql(Arena *arena, const Column *column, const char *field) {
    if (column->type.is_array) {
        return TEXT("coalesce(cardinality(%s), 0) = 0", field);
    }
    return type_info(column->type.kind)->family == FAMILY_TEXT
               ? TEXT("coalesce(%s, '') = ''", field)
               : TEXT("%s IS NULL", field);
}

/* A rule sees a domain as the type that it is based on. A cast to the domain itself would cut the
 * caller's id to its size, or fail for a caller who has none. NULL gives NULL. */
static const Column *without_domains(Arena *arena, const SchemaIndex *index, const Column *column) {
    if (column == NULL || index == NULL || column->type.kind != TYPE_RAW) {
        return column;
    }
    Column *plain = object_copy(arena, &column->object);
    plain->type = type_underlying(arena, index, column->type);
    return plain;
}

const char *predicate_column(Arena *arena, const SchemaIndex *index, const Column *column,
                             const char *row) {
    const ColumnType *base = &without_domains(arena, index, column)->type;
    const char *name = TEXT("%s%s", row, quote_identifier(arena, column->name));
    return base->kind == TYPE_ENUM && column->type.kind != TYPE_ENUM
               ? TEXT("%s::%s", name, postgres_type(arena, base))
               : name;
}

static const char *field_sql(const Translator *translator, const Table *table, const char *row,
                             const Condition *condition) {
    static const char *const comparisons[OPERATOR_UNKNOWN] = {[OPERATOR_EQUALS] = "=",
                                                              [OPERATOR_AFTER] = ">",
                                                              [OPERATOR_BEFORE] = "<",
                                                              [OPERATOR_NOT_AFTER] = "<=",
                                                              [OPERATOR_NOT_BEFORE] = ">="};
    Arena *arena = translator->arena;
    const Column *declared = table_column(table, condition->field);
    const Column *column = without_domains(arena, translator->index, declared);
    const char *value = column != NULL ? operand_sql(translator, table, column, &condition->value)
                                       : refuse(translator, "Its field is gone.");
    const char *upper =
        value != NULL ? operand_sql(translator, table, column, &condition->upper) : NULL;
    if (upper == NULL) {
        return NULL;
    }
    bool is_sqlite = translator->engine == ENGINE_SQLITE;
    const char *field = predicate_column(arena, translator->index, declared, row);
    const char *pattern = condition->test == OPERATOR_MATCHES && !is_sqlite
                              ? predicate_pattern(arena, condition->value.text)
                              : NULL;
    switch (condition->test) {
    case OPERATOR_NOT_EQUALS:
        return TEXT("%s IS DISTINCT FROM %s%s", field, value,
                    condition->value.kind == OPERAND_CURRENT_USER
                        ? TEXT(" AND %s IS NOT NULL", value)
                        : "");
    case OPERATOR_EMPTY:
        return emptiness_sql(arena, column, field);
    case OPERATOR_NOT_EMPTY:
        return TEXT("NOT (%s)", emptiness_sql(arena, column, field));
    case OPERATOR_CONTAINS:
        return column->type.is_array
                   ? TEXT("%s @> ARRAY[%s::%s]", field, value, plain_type(arena, column))
                   : TEXT("%s(%s, %s) > 0", is_sqlite ? "instr" : "strpos", field, value);
    case OPERATOR_STARTS_WITH:
        return TEXT("substr(%s, 1, length(%s)) = %s", field, value, value);
    case OPERATOR_ENDS_WITH:
        return TEXT("substr(%s, length(%s) - length(%s) + 1) = %s", field, field, value, value);
    case OPERATOR_MATCHES:
        return pattern != NULL ? TEXT("%s ~ %s", field, quote_literal(arena, pattern))
                               : refuse(translator, "The database would not read this regular "
                                                    "expression as an application does.");
    case OPERATOR_BETWEEN:
        return TEXT("%s BETWEEN %s%s AND %s", field, is_sqlite ? "" : "SYMMETRIC ", value, upper);
    case OPERATOR_WITHIN:
        return TEXT("%s BETWEEN now() - %s AND now() + %s", field, value, value);
    default:
        return TEXT("%s %s %s", field, comparisons[condition->test], value);
    }
}

static const Column *single_key(const Table *table) {
    const Constraint *key = table != NULL ? table_primary_key(table) : NULL;
    return key != NULL && key->columns.count == 1 ? table_column(table, key->columns.items[0])
                                                  : NULL;
}

/* A call that tells whether a query, which has the argument as $1, finds a row. */
static const char *call_helper(Enforcer *enforcer, const Table *table, const Column *argument,
                               const char *row, const char *query) {
    const char *parameter = argument->type.kind == TYPE_ENUM || argument->type.kind == TYPE_RAW
                                ? "anyelement"
                                : plain_type(enforcer->arena, argument);
    const char *body = FORMAT("BEGIN RETURN EXISTS (%s); END", query);
    const char *name =
        naming_hashed(enforcer->arena, table->name.name, FORMAT("%s %s", parameter, body));
    return FORMAT("%s(%s%s)", enforcer_function(enforcer, name, parameter, "boolean", body), row,
                  QUOTE(argument->name));
}

/* The column of a junction that refers to a table. */
static const char *junction_side(const Table *junction, const Table *table) {
    OBJECTS_EACH(key, junction->constraints) {
        if (qualified_equal(key->target, table->name)) {
            return key->columns.items[0];
        }
    }
    return NULL;
}

static const char *children_sql(const Translator *translator, const Table *table, const char *row,
                                const Condition *condition) {
    Enforcer *enforcer = translator->enforcer;
    const Table *source = enforcer_table(enforcer, condition->children.model);
    const Column *key = single_key(table);
    Strings tests = {0};
    VECTOR_EACH(column, condition->children.foreign_keys) {
        VECTOR_PUSH(enforcer->arena, tests, FORMAT("r.%s = $1", QUOTE(*column)));
    }
    OBJECTS_EACH(relation, table->relations) {
        const Table *junction = schema_table(&enforcer->index, relation->junction);
        if (tests.count > 0 || !text_equal(relation->model, condition->children.model)) {
            continue;
        }
        if (relation->kind == RELATION_ARRAY) {
            return FORMAT("coalesce(cardinality(%s%s), 0) %s 0", row, QUOTE(relation->column),
                          condition->test == OPERATOR_HAS ? ">" : "=");
        }
        if (junction != NULL) {
            source = junction;
            VECTOR_PUSH(enforcer->arena, tests,
                        FORMAT("r.%s = $1", QUOTE(junction_side(junction, table))));
        }
    }
    if (source == NULL || key == NULL || tests.count == 0) {
        return refuse(translator, "No foreign key stores that relation.");
    }
    const char *query = FORMAT("SELECT FROM %s AS r WHERE %s", QUOTE_QUALIFIED(source->name),
                               strings_join(enforcer->arena, &tests, " OR "));
    return FORMAT("%s%s", condition->test == OPERATOR_HAS ? "" : "NOT ",
                  call_helper(enforcer, source, key, row, query));
}

const char *predicate_condition(Arena *arena, Enforcer *enforcer, const SchemaIndex *index,
                                Engine engine, const Table *table, const char *row,
                                const Condition *condition, const char **why) {
    const Translator translator = {arena, enforcer, index, engine, why};
    if (condition->test == OPERATOR_UNKNOWN) {
        return refuse(&translator, "One of its conditions is not known.");
    }
    if (condition->path.count == 0 && condition->field != NULL) {
        return field_sql(&translator, table, row, condition);
    }
    if (enforcer == NULL) {
        return refuse(&translator, "A check cannot read other rows.");
    }
    if (condition->path.count == 0) {
        return children_sql(&translator, table, row, condition);
    }
    const Table *parent = enforcer_table(enforcer, condition->path.items[0].model);
    const Column *key = single_key(parent);
    const Column *link = table_column(table, condition->path.items[0].foreign_key);
    Condition rest = *condition;
    rest.path.items++;
    rest.path.count--;
    const char *test =
        key != NULL && link != NULL
            ? predicate_condition(arena, enforcer, index, engine, parent, "r.", &rest, why)
            : refuse(&translator, "No foreign key stores that relation.");
    return test == NULL
               ? NULL
               : call_helper(enforcer, parent, link, row,
                             FORMAT("SELECT FROM %s AS r WHERE r.%s = $1 AND %s",
                                    QUOTE_QUALIFIED(parent->name), QUOTE(key->name), test));
}

const char *predicate_permission(Enforcer *enforcer, const Table *table, const char *row,
                                 const Permission *permission, bool is_after, const char **why) {
    Strings parts = {0};
    Conditions conditions = {0};
    if (permission->is_own && permission->owner_field == NULL) {
        *why = "Nothing says who owns the row.";
        return NULL;
    }
    if (permission->is_own) {
        VECTOR_PUSH(enforcer->arena, conditions,
                    (Condition){.field = permission->owner_field,
                                .test = OPERATOR_EQUALS,
                                .value.kind = OPERAND_CURRENT_USER});
    }
    if (permission->subject.kind > (permission->is_own ? SUBJECT_USERS : SUBJECT_ANYONE)) {
        VECTOR_PUSH(enforcer->arena, parts, predicate_subject(enforcer, &permission->subject));
    }
    for (size_t index = 0; !is_after && index < permission->conditions.count; index++) {
        VECTOR_PUSH(enforcer->arena, conditions, permission->conditions.items[index]);
    }
    VECTOR_EACH(condition, conditions) {
        const char *part = predicate_condition(enforcer->arena, enforcer, &enforcer->index,
                                               ENGINE_POSTGRES, table, row, condition, why);
        if (part == NULL) {
            return NULL;
        }
        VECTOR_PUSH(enforcer->arena, parts, part);
    }
    return parts.count > 0 ? strings_join(enforcer->arena, &parts, " AND ") : "true";
}

/* A link may be read when both rows may, and be made or broken by who may edit one and read the
 * other. */
static const char *junction_sql(Enforcer *enforcer, const Table *junction, PermitAction action,
                                const char *row) {
    const char *tests[2][2] = {{"false", "false"}, {"false", "false"}};
    size_t side = 0;
    OBJECTS_EACH(key, junction->constraints) {
        const Table *target = side < 2 ? schema_table(&enforcer->index, key->target) : NULL;
        for (size_t edits = 0; target != NULL && edits <= (action != PERMIT_READ); edits++) {
            const char *test =
                predicate_action(enforcer, target, edits ? PERMIT_UPDATE : PERMIT_READ, "r.", "r.");
            tests[side][edits] = call_helper(
                enforcer, target, table_column(junction, key->columns.items[0]), row,
                FORMAT("SELECT FROM %s AS r WHERE r.%s = $1 AND (%s)",
                       QUOTE_QUALIFIED(target->name), QUOTE(key->target_columns.items[0]), test));
        }
        side += target != NULL;
    }
    return action == PERMIT_READ ? FORMAT("%s AND %s", tests[0][0], tests[1][0])
                                 : FORMAT("(%s AND %s) OR (%s AND %s)", tests[0][1], tests[1][0],
                                          tests[0][0], tests[1][1]);
}

const char *predicate_action(Enforcer *enforcer, const Table *table, PermitAction action,
                             const char *row, const char *new_row) {
    if (table->kind == TABLE_JUNCTION) {
        return action == PERMIT_UPDATE ? "false" : junction_sql(enforcer, table, action, row);
    }
    const Access *access = map_get(&enforcer->access, table->model);
    Strings parts = {0};
    const char *why = NULL;
    for (size_t index = 0; access != NULL && index < access->permissions.count; index++) {
        const Permission *permission = &access->permissions.items[index];
        if (permission->action == action) {
            bool binds_after = new_row != NULL && !text_equal(row, new_row) && permission->is_own;
            VECTOR_PUSH(enforcer->arena, parts,
                        FORMAT("(%s%s%s)",
                               predicate_permission(enforcer, table, row, permission, false, &why),
                               binds_after ? " AND " : "",
                               binds_after ? predicate_permission(enforcer, table, new_row,
                                                                  permission, true, &why)
                                           : ""));
        }
    }
    return parts.count > 0 ? strings_join(enforcer->arena, &parts, "\n    OR ") : "false";
}

/* The strongest kind of subject that has a rule for the caller decides, and in it `cannot` wins. */
const char *predicate_field(Enforcer *enforcer, const Table *table, const char *column,
                            FieldAction action) {
    static const FieldEffect effects[] = {FIELD_DENY, FIELD_ALLOW, FIELD_ALLOW_ONLY};
    const Access *access = table->model != NULL ? map_get(&enforcer->access, table->model) : NULL;
    Buffer cases = {.arena = enforcer->arena};
    Strings only = {0};
    bool has_denial = false;
    for (size_t step = 0; access != NULL && step < (SUBJECT_MUTATION + 1) * COUNT_OF(effects);
         step++) {
        VECTOR_EACH(rule, access->field_rules) {
            if (rule->action != action || !text_equal(rule->field, column) ||
                rule->effect != effects[step % COUNT_OF(effects)] ||
                rule->subject.kind != SUBJECT_MUTATION - step / COUNT_OF(effects)) {
                continue;
            }
            const char *subject = predicate_subject(enforcer, &rule->subject);
            buffer_format(&cases, " WHEN %s THEN %s", subject,
                          rule->effect == FIELD_DENY ? "false" : "true");
            has_denial |= rule->effect == FIELD_DENY;
            if (rule->effect == FIELD_ALLOW_ONLY) {
                VECTOR_PUSH(enforcer->arena, only, subject);
            }
            /* As in field_rules_allow. */
            if (rule->effect == FIELD_DENY && rule->subject.kind == SUBJECT_USERS) {
                buffer_format(&cases, " WHEN NOT %s THEN false", subject);
            }
        }
    }
    Strings parts = {0};
    if (only.count > 0) {
        VECTOR_PUSH(enforcer->arena, parts,
                    FORMAT("(%s)", strings_join(enforcer->arena, &only, " OR ")));
    }
    if (has_denial) {
        VECTOR_PUSH(enforcer->arena, parts, FORMAT("(CASE%s ELSE true END)", buffer_text(&cases)));
    }
    return parts.count > 0 ? strings_join(enforcer->arena, &parts, " AND ") : NULL;
}
