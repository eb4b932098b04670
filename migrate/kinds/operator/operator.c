#include "migrate/kinds/operator/operator.h"

#include "migrate/kinds/cast/values.h"
#include "migrate/statements/upkeep.h"
#include "migrate/steps/blocks.h"

#define NO_OPERAND "NONE"

static Object *read_operator(Statement *statement) {
    if (statement_is_at(statement, "operator class") ||
        statement_is_at(statement, "operator family") || !statement_take(statement, "operator")) {
        return NULL;
    }
    Object *object = object_new(statement->arena, &sql_operator_kind);
    const char *left = NO_OPERAND;
    const char *right = NO_OPERAND;
    object->name = statement_operator(statement);
    const Properties properties = properties_take(statement);
    VECTOR_EACH(property, properties) {
        if (text_equal(property->name, "leftarg")) {
            left = property_take_type(&property->value);
        } else if (text_equal(property->name, "rightarg")) {
            right = property_take_type(&property->value);
        } else {
            property_store(object, property);
        }
    }
    properties_check(statement, object);
    if (text_equal(left, NO_OPERAND) && text_equal(right, NO_OPERAND)) {
        statement_fail(statement, SCHEMA002, "this operator has no RIGHTARG")->hint =
            "Give it the type of what stands on its right, and LEFTARG too unless it is a prefix.";
    }
    object->signature = arena_format(statement->arena, "%s, %s", left, right);
    return object;
}

/* Of the left or the right operand. */
static const char *operand(Arena *arena, const Object *object, size_t side) {
    const Parameters types = signature_parameters(arena, object->signature);
    return side < types.count ? types.items[side].type : NO_OPERAND;
}

static const char *define(const Speller *speller, const Object *object) {
    static const char *const sides[] = {"LEFTARG", "RIGHTARG"};
    Strings spelled = {0};
    for (size_t side = 0; side < COUNT_OF(sides); side++) {
        const char *type = operand(speller->arena, object, side);
        if (!text_equal(type, NO_OPERAND)) {
            VECTOR_PUSH(speller->arena, spelled,
                        SPELL("%s = %s", sides[side], spell_type(speller, type)));
        }
    }
    const Strings properties = properties_spell(speller, object);
    VECTOR_EACH(property, properties) {
        VECTOR_PUSH(speller->arena, spelled, *property);
    }
    bool is_plain = speller->writer == NULL && text_equal(object->name.space, DEFAULT_NAMESPACE);
    return SPELL("CREATE OPERATOR %s%s %s;",
                 is_plain ? "" : SPELL("%s.", spell_identifier(speller, object->name.space)),
                 object->name.name, properties_enclose(speller, &spelled));
}

static const char *inputs_of(Arena *arena, const Object *object, const Field *field) {
    return !text_equal(field->key, "function")                 ? NULL
           : text_equal(operand(arena, object, 0), NO_OPERAND) ? operand(arena, object, 1)
                                                               : object->signature;
}

/* A commutator takes the operands the other way round. */
static Address partner_address(Arena *arena, const Object *object, const Field *field) {
    return (Address){"OPERATOR", property_name(arena, *property_value(object, field)),
                     .signature = text_equal(field->key, "commutator")
                                      ? arena_format(arena, "%s, %s", operand(arena, object, 1),
                                                     operand(arena, object, 0))
                                      : object->signature};
}

/* NULL if it has none, or that one is not declared. */
static const Object *find_partner(Graph *graph, const Object *object, const Field *field) {
    return *property_value(object, field) != NULL
               ? address_find(graph, partner_address(graph_arena(graph), object, field))
               : NULL;
}

const Object *operator_named_by(Graph *graph, const Object *object, const Field *field) {
    OBJECTS_EACH(other, *schema_list(graph_schema(graph), object->kind)) {
        const char *link = *property_value(other, field);
        if (link != NULL && text_ends_with(link, object->name.name) &&
            find_partner(graph, other, field) == object) {
            return other;
        }
    }
    return NULL;
}

/* An operator may name a partner that does not name it. The server leaves that as it is only if the
 * partner is made second, so the two are always made together. */
static void list_uses(Graph *graph, const Object *object) {
    signature_use(graph, object->signature);
    properties_use(graph, object, inputs_of);
    FIELDS_EACH(field, object->kind) {
        if (field->codec != &property_operator) {
            continue;
        }
        const Object *partner = find_partner(graph, object, field);
        if (*property_value(object, field) == NULL) {
            graph_use(graph, operator_named_by(graph, object, field), DISTURB_GONE);
        } else if (partner != NULL && *property_value(partner, field) == NULL) {
            graph_guess(graph, partner, DISTURB_GONE);
        }
    }
}

static bool is_new(const Pairing *pairing, const Object *object) {
    return object != NULL &&
           pairing_new_named(pairing, object->kind, object_identity(pairing->arena, object))
                   ->from == NULL;
}

/* The server links an operator to a new partner itself, and unlinks it from one that is dropped. */
static bool same_partner(Pairing *pairing, const Pair *pair, const Field *field) {
    const char *old = *property_value(pair->from, field);
    const char *wanted = *property_value(pair->to, field);
    if (pairing->purpose == DIFF_COMPARE) {
        return text_equal(old, wanted);
    }
    const Pair *before = pairing_of(pairing, find_partner(pairing->old_graph, pair->from, field));
    old = before != NULL && before->to == NULL ? NULL : old;
    const Object *linker = operator_named_by(pairing->new_graph, pair->to, field);
    if (old == NULL && is_new(pairing, linker)) {
        return linker == find_partner(pairing->new_graph, pair->to, field);
    }
    return text_equal(old, wanted);
}

static const Field fields[] = {
    {PROPERTY(SqlOperator, function, routine), .effect = FIELD_REMAKES, .list_uses = list_uses,
     .need = MEMBER_REQUIRED},
    {"commutator", &property_operator, offsetof(SqlOperator, commutator), FIELD_REMAKES,
     .equal = same_partner},
    {"negator", &property_operator, offsetof(SqlOperator, negator), FIELD_REMAKES,
     .equal = same_partner},
    {"restrict", &property_routine, offsetof(SqlOperator, restrict_estimator), FIELD_ALTERS,
     .equal = property_is_same},
    {"join", &property_routine, offsetof(SqlOperator, join_estimator), FIELD_ALTERS,
     .equal = property_is_same},
    {PROPERTY(SqlOperator, hashes, word), .effect = FIELD_REMAKES, .words = property_off},
    {PROPERTY(SqlOperator, merges, word), .effect = FIELD_REMAKES, .words = property_off},
    FIELD_NEWER_COMMENT,
};

static const char *spell_estimator(Writer *writer, const char *name) {
    return name != NULL ? spell_reference(&(Speller){writer->arena, writer, false}, LOOKUP_ROUTINE,
                                          property_name(writer->arena, name))
                        : "NONE";
}

static void write_estimators(Writer *writer, const Change *change) {
    EMIT("ALTER %s SET (RESTRICT = %s, JOIN = %s);", statement_address(writer, change->to),
         spell_estimator(writer, new_sql_operator(change)->restrict_estimator),
         spell_estimator(writer, new_sql_operator(change)->join_estimator));
}

/* For a partner that nobody declares, the server has made a shell. That would keep the operands'
 * types from being dropped. */
static void write_shell_drops(Writer *writer, const Change *change) {
    FIELDS_EACH(field, change->from->kind) {
        if (field->codec != &property_operator || *property_value(change->from, field) == NULL ||
            find_partner(writer->transition->pairing->old_graph, change->from, field) != NULL) {
            continue;
        }
        const char *shell = address_spell_name(&(Speller){writer->arena, writer, true},
                                               partner_address(writer->arena, change->from, field));
        blocks_write_helper(
            writer, "",
            SQL("  IF (SELECT oprcode = 0 FROM pg_operator WHERE oid = to_regoperator(%s)) THEN\n"
                "    DROP OPERATOR %s;\n  END IF;\n",
                LITERAL(shell), shell));
    }
}

static void plan(Writer *writer, const Change *change) {
    statement_plan(writer, change);
    if (change->verb == VERB_DROP) {
        writer_schedule(writer, change, PRIORITY_DROP_FUNCTION, write_shell_drops);
    }
}

static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    const char *name =
        address_spell_name(&(Speller){writer->arena, writer, true}, address_of(pair->from));
    upkeep_remember(writer, pair, queries,
                    (CatalogRow){"pg_operator", SQL("c.oid = to_regoperator(%s)", LITERAL(name))},
                    "opr");
}

/* The words by which SQL calls an operator without its signs. */
static const struct {
    const char *signs;
    const char *words[5];
} implied[] = {
    {"=", {"in", "distinct", "nullif", "case", NULL}},
    {"<>", {"in", NULL}},
    {"<=", {"between", NULL}},
    {">=", {"between", NULL}},
    {"~~", {"like", NULL}},
    {"!~~", {"like", NULL}},
    {"~~*", {"ilike", NULL}},
    {"!~~*", {"ilike", NULL}},
};

/* In `a=-1` the signs are two operators, so a sign at the end may be another's. */
static bool has_signs(const char *sql, const char *signs) {
    static const char all[] = "+-*/<>=~!@#%^&|`?";
    for (const char *at = strstr(sql, signs); at != NULL; at = strstr(at + 1, signs)) {
        const char *after = at + strlen(signs);
        if ((at == sql || strchr(all, at[-1]) == NULL) &&
            strspn(after, all) == strspn(after, "+-")) {
            return true;
        }
    }
    return false;
}

static bool is_called(Graph *graph, const char *signs, const char *sql) {
    for (size_t index = 0; index < COUNT_OF(implied); index++) {
        for (const char *const *word = implied[index].words;
             *word != NULL && text_equal(implied[index].signs, signs); word++) {
            if (graph_has_word(graph, sql, *word)) {
                return true;
            }
        }
    }
    return has_signs(sql, signs) || (text_equal(signs, "<>") && has_signs(sql, "!="));
}

/* Most SQL has an =, and only some of it has values of the types that a declared = is for. */
static bool may_be_used_by(Graph *graph, const Object *object, const char *sql) {
    Arena *arena = graph_arena(graph);
    return is_called(graph, object->name.name, sql) &&
           (graph_user(graph)->kind == &aggregate_kind ||
            (values_may_have_type(graph, sql, operand(arena, object, 0)) &&
             values_may_have_type(graph, sql, operand(arena, object, 1))));
}

static const StatementRules statement = {
    "OPERATOR",
    .read = read_operator,
    .define = define,
    .create_at = PRIORITY_ADD_ROUTINE,
    .drop_at = PRIORITY_DROP_FUNCTION,
    .alter = write_estimators,
};

static const DiffRules diff = {
    .pair = statement_pair,
    .assess = upkeep_pass_on_redefinition,
    .judge = statement_judge,
    .label = statement_label,
    .remake_phrase = "remake operator",
};

static const SqlRules postgres = {.plan = plan, .address = statement_address, .remember = remember};

const Kind sql_operator_kind = {
    KIND_OF(sql_operator, SqlOperator),
    .word = "operator",
    .version = 2,
    .noun = "operator",
    KIND_FIELDS(fields),
    .has_signature = true,
    .can_be_ignored = true,
    .may_be_used_by = may_be_used_by,
    .statement = &statement,
    .diff = &diff,
    .sql = {&postgres, &statement_sqlite},
};
