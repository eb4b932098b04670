#include "migrate/enforce/enforcer.h"

const Table *enforcer_table(const Enforcer *enforcer, const char *model) {
    Table *const *slot = model != NULL ? map_get(&enforcer->slots, model) : NULL;
    return slot != NULL ? *slot : NULL;
}

void enforcer_mark(Enforcer *enforcer, RuleFile file, const Rule *rule) {
    if (enforcer->enforced != NULL) {
        map_add(enforcer->enforced, SQL("%s %s", rule_file_name(file), rule->key));
    }
}

void enforcer_use(Enforcer *enforcer, QualifiedName name) {
    VECTOR_EACH(used, enforcer->uses) {
        if (qualified_equal(*used, name)) {
            return;
        }
    }
    VECTOR_PUSH(enforcer->arena, enforcer->uses, name);
}

void enforcer_add(Enforcer *enforcer, Guard guard) {
    Guard *added = ARENA_NEW(enforcer->arena, Guard);
    *added = guard;
    added->name = guard.name != NULL ? guard.name : "";
    added->form = guard.form != NULL ? guard.form : "";
    added->span = enforcer->span;
    /* The server records nothing of what a PL/pgSQL body uses. */
    if (guard.kind != GUARD_FUNCTION) {
        added->uses = enforcer->uses;
        enforcer->uses = (QualifiedNames){0};
    }
    VECTOR_PUSH(enforcer->arena, enforcer->schema->guards, added);
}

const char *enforcer_function(Enforcer *enforcer, const char *name, const char *parameter,
                              const char *result, const char *body) {
    QualifiedName function = {PRIVATE_NAMESPACE, name};
    if (map_add(&enforcer->functions, name)) {
        enforcer_add(
            enforcer,
            (Guard){GUARD_FUNCTION, function, .form = parameter, .body = body,
                    .options = SQL("RETURNS %s LANGUAGE plpgsql%s SECURITY DEFINER "
                                   "SET search_path = pg_catalog, pg_temp",
                                   result, text_equal(result, "trigger") ? "" : " STABLE")});
    }
    enforcer_use(enforcer, function);
    return QUALIFIED(function);
}

/* After a SET LOCAL has ended, the setting reads as '' and not as NULL. */
#define CLAIMS "nullif(current_setting('request.jwt.claims', true), '')::jsonb"

static const char *claims_function(Enforcer *enforcer, const char *name, const char *parameter,
                                   const char *result, const char *expression) {
    QualifiedName function = {PRIVATE_NAMESPACE, name};
    if (map_add(&enforcer->functions, name)) {
        enforcer_add(enforcer,
                     (Guard){GUARD_FUNCTION, function, .form = parameter,
                             .body = SQL("BEGIN RETURN %s; END", expression),
                             .options = SQL("RETURNS %s LANGUAGE plpgsql STABLE", result)});
    }
    enforcer_use(enforcer, function);
    return QUALIFIED(function);
}

const char *enforcer_caller(Enforcer *enforcer) {
    return SQL("%s()",
               claims_function(enforcer, "caller", "", "text", "nullif(" CLAIMS " ->> 'sub', '')"));
}

/* In a subquery, a call is made once for the statement and can feed an index. */
const char *predicate_subject(Enforcer *enforcer, const Subject *subject) {
    switch (subject->kind) {
    case SUBJECT_ANYONE:
        return "true";
    case SUBJECT_USERS:
        return SQL("(SELECT %s IS NOT NULL)", enforcer_caller(enforcer));
    case SUBJECT_ROLE:
        return SQL("(SELECT %s(%s))",
                   claims_function(enforcer, "has_role", "text", "boolean",
                                   "coalesce(" CLAIMS
                                   " -> 'roles' @> jsonb_build_array($1), false)"),
                   quote_literal(enforcer->arena, subject->name));
    default:
        return "false";
    }
}

const Schema *enforce_rules(Context *context, const State *state, Map *enforced) {
    Arena *arena = context->arena;
    if (state->rules.files[RULE_FILE_AUTH].count + state->rules.files[RULE_FILE_VALIDATION].count +
            state->rules.files[RULE_FILE_LOG].count ==
        0) {
        return state->schema;
    }
    Enforcer enforcer = {context,
                         arena,
                         &state->rules,
                         schema_copy(arena, state->schema),
                         schema_index(arena, state->schema),
                         {.arena = arena},
                         {.arena = arena},
                         {.arena = arena},
                         .enforced = enforced};
    enforcer.schema->guards.count = 0;
    VECTOR_EACH(slot, enforcer.schema->tables) {
        if ((*slot)->model != NULL && !(*slot)->is_archived) {
            map_put(&enforcer.slots, (*slot)->model, slot);
        }
    }
    enforcer_checks(&enforcer);
    enforcer_access(&enforcer);
    enforcer_audits(&enforcer);
    schema_sort(enforcer.schema);
    return enforcer.schema;
}
