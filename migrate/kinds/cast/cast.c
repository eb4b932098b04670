#include "migrate/kinds/cast/cast.h"

#include "migrate/kinds/cast/values.h"
#include "migrate/statements/upkeep.h"

static Object *read_cast(Statement *statement) {
    if (!statement_take(statement, "cast")) {
        return NULL;
    }
    Cast *cast = object_new(statement->arena, &cast_kind);
    const Address address = address_read_as(statement, "CAST");
    cast->name = address.name;
    cast->signature = address.signature;
    if (statement_take(statement, "with function")) {
        cast->function = statement_reference(statement);
        if (statement_is_at(statement, "(")) {
            Statement list = statement_group(statement);
            const Parameters parameters = signature_read_parameters(&list);
            cast->inputs = signature_of(statement->arena, &parameters);
        }
    } else if (!statement_take(statement, "without function")) {
        statement_expect(statement, "with inout");
        cast->is_through_text = true;
    }
    cast->context = statement_take(statement, "as assignment") ? CAST_ASSIGNMENT
                    : statement_take(statement, "as implicit") ? CAST_IMPLICIT
                                                               : CAST_EXPLICIT;
    return &cast->object;
}

static const char *spell_method(const Speller *speller, const Cast *cast) {
    if (cast->function.name == NULL) {
        return cast->is_through_text ? "WITH INOUT" : "WITHOUT FUNCTION";
    }
    const Parameters inputs = signature_parameters(speller->arena, cast->inputs);
    return SPELL("WITH FUNCTION %s%s", spell_reference(speller, LOOKUP_ROUTINE, cast->function),
                 cast->inputs != NULL ? SPELL("(%s)", spell_parameters(speller, &inputs)) : "");
}

static const char *define(const Speller *speller, const Object *object) {
    static const char *const clauses[] = {[CAST_EXPLICIT] = "",
                                          [CAST_ASSIGNMENT] = " AS ASSIGNMENT",
                                          [CAST_IMPLICIT] = " AS IMPLICIT"};
    return SPELL("CREATE %s %s%s;", address_spell(speller, address_of(object)),
                 spell_method(speller, as_cast(object)), clauses[as_cast(object)->context]);
}

static void list_uses(Graph *graph, const Object *object) {
    signature_use(graph, object->signature);
    statement_use_routine(graph, as_cast(object)->function, as_cast(object)->inputs);
}

static const char *const context_words[] = {[CAST_EXPLICIT] = "explicit",
                                            [CAST_ASSIGNMENT] = "assignment",
                                            [CAST_IMPLICIT] = "implicit",
                                            NULL};

static const Field fields[] = {
    {"function", &codec_qualified, offsetof(Cast, function), FIELD_REMAKES, same_routine, list_uses,
     .space_key = "functionSchema"},
    {"arguments", &codec_text, offsetof(Cast, inputs), FIELD_REMAKES, .equal = same_types},
    {"inout", &codec_flag, offsetof(Cast, is_through_text), .effect = FIELD_REMAKES},
    {"context", &codec_word, offsetof(Cast, context), FIELD_REMAKES, .words = context_words},
    FIELD_NEWER_COMMENT,
};

static bool casts_to(Arena *arena, const char *sql, const char *type) {
    if (strstr(sql, "::") == NULL && strcasestr(sql, "cast") == NULL) {
        return false;
    }
    for (Statement rest = statement_of(arena, sql); rest.rest.count > 0;) {
        if (statement_take(&rest, ": :") || statement_take(&rest, "as")) {
            Statement name = rest;
            if (text_equal(signature_read_type(&name), type)) {
                return true;
            }
        } else {
            statement_take(&rest, "?");
        }
    }
    return false;
}

/* SQL keeps calling the function that the cast had when that SQL was read. An unwritten cast from a
 * built-in type could be anywhere, and is not looked for. */
static bool may_be_used_by(Graph *graph, const Object *object, const char *sql) {
    Arena *arena = graph_arena(graph);
    const Parameters types = signature_parameters(arena, object->signature);
    if (types.count != 2) {
        return false;
    }
    const char *source = types.items[0].type;
    bool may_be_unwritten =
        as_cast(object)->context != CAST_EXPLICIT &&
        graph_find(graph, LOOKUP_TYPE, signature_type_name(arena, source)) != NULL;
    return (may_be_unwritten || casts_to(arena, sql, types.items[1].type)) &&
           values_may_have_type(graph, sql, source);
}

static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    const Speller speller = {writer->arena, writer, true};
    const Parameters types = signature_parameters(writer->arena, pair->from->signature);
    if (types.count == 2) {
        attachments_add_comment(
            writer, queries,
            (CatalogRow){"pg_cast",
                         SQL("castsource = to_regtype(%s) AND casttarget = to_regtype(%s)",
                             LITERAL(spell_type(&speller, types.items[0].type)),
                             LITERAL(spell_type(&speller, types.items[1].type)))},
            pair);
    }
}

static const StatementRules statement = {
    "CAST",
    .read = read_cast,
    .define = define,
    .create_at = PRIORITY_ADD_ROUTINE,
    .drop_at = PRIORITY_DROP_FUNCTION,
};

static const DiffRules diff = {
    .pair = statement_pair,
    .assess = upkeep_pass_on_redefinition,
    .label = statement_label,
    .remake_phrase = "remake cast",
};

static const SqlRules postgres = {
    .plan = statement_plan, .address = statement_address, .remember = remember};

const Kind cast_kind = {
    KIND_OF(cast, Cast),
    .word = "cast",
    .version = 2,
    .noun = "cast",
    KIND_FIELDS(fields),
    .has_signature = true,
    .can_be_ignored = true,
    .may_be_used_by = may_be_used_by,
    .statement = &statement,
    .diff = &diff,
    .sql = {&postgres, &statement_sqlite},
};
