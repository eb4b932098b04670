#include "migrate/kinds/domain/domain.h"

#include "migrate/diff/compare.h"
#include "migrate/dsl/declaration.h"
#include "migrate/kinds/column/printing.h"
#include "migrate/steps/sqlite_limits.h"

static void list_check_uses(Graph *graph, const Object *object) {
    graph_use_sql(graph, FRAGMENT_EXPRESSION, as_domain_check(object)->sql);
}

static const Field check_fields[] = {
    {"sql", &codec_sql, offsetof(DomainCheck, sql), FIELD_REMAKES, same_expression, list_check_uses,
     .need = MEMBER_REQUIRED},
    {"notValid", &codec_flag, offsetof(DomainCheck, is_not_valid), FIELD_REMAKES,
     .phrase = "validate check"},
    FIELD_COMMENT,
    FIELD_ORIGIN,
};

static int compare_names(const void *left, const void *right) {
    return strcmp((*(DomainCheck *const *)left)->name, (*(DomainCheck *const *)right)->name);
}

const Kind domain_check_kind = {
    KIND_OF(domain_check, DomainCheck),
    .word = "check",
    .version = 2,
    .noun = "check",
    KIND_FIELDS(check_fields),
    .can_be_ignored = true,
    .member_keyword = "CONSTRAINT",
    .compare = compare_names,
    .diff = &domain_check_diff,
    .sql = {&domain_check_postgres},
};

bool domain_default_calls_routine(Graph *graph, const Domain *domain) {
    if (domain->default_value.kind != VALUE_SQL) {
        return false;
    }
    const Fragment *sql =
        fragment_read(graph_arena(graph), FRAGMENT_EXPRESSION, domain->default_value.text);
    VECTOR_EACH(mention, sql->mentions) {
        if (mention->kind == MENTION_FUNCTION &&
            graph_find(graph, LOOKUP_ROUTINE, mention->name) != NULL) {
            return true;
        }
    }
    return false;
}

/* The function that a default calls may return the domain. Such a default is set by a statement of
 * its own, so its edges are guesses, which give way in a cycle. */
static void list_default_uses(Graph *graph, const Object *object) {
    if (!domain_default_calls_routine(graph, as_domain(object))) {
        typed_list_default_uses(graph, object);
        return;
    }
    Arena *arena = graph_arena(graph);
    const char *sql = as_domain(object)->default_value.text;
    const Fragment *fragment = fragment_read(arena, FRAGMENT_EXPRESSION, sql);
    VECTOR_EACH(mention, fragment->mentions) {
        const Object *target =
            mention->kind == MENTION_FUNCTION ? graph_find(graph, LOOKUP_ROUTINE, mention->name)
            : mention->kind == MENTION_TYPE   ? graph_find(graph, LOOKUP_TYPE, mention->name)
            : mention->kind == MENTION_LITERAL
                ? graph_find(graph, LOOKUP_RELATION,
                             fragment_relation_in_literal(arena, sql, mention))
                : NULL;
        for (; target != NULL && target != object; target = graph_next_overload(graph, target)) {
            graph_guess(graph, target, DISTURB_GONE);
        }
    }
}

static const Field fields[] = {
    [DOMAIN_FIELD_MODEL] = {"model", &codec_text, .offset = offsetof(Domain, model)},
    [DOMAIN_FIELD_TYPE] = {"type", &codec_type, offsetof(Domain, type), FIELD_REMAKES,
                           typed_same_type, typed_list_type_uses, .need = MEMBER_REQUIRED},
    [DOMAIN_FIELD_COLLATION] = {"collation", &codec_text, offsetof(Domain, collation),
                                FIELD_REMAKES, typed_same_collation,
                                .list_uses = typed_list_collation_uses},
    [DOMAIN_FIELD_COLLATION_SPACE] = FIELD_COLLATION_SPACE(Domain),
    [DOMAIN_FIELD_REQUIRED] = {"required", &codec_flag, offsetof(Domain, is_required), FIELD_ALTERS,
                               .phrase = "require a value in domain"},
    [DOMAIN_FIELD_NOT_NULL_NAME] = {"requiredName", &codec_name, offsetof(Domain, not_null_name),
                                    FIELD_ALTERS,
                                    .phrase = "rename the not-null constraint of domain",
                                    .may_be_set_by_hand = true},
    [DOMAIN_FIELD_DEFAULT] = {"default", &codec_value, offsetof(Domain, default_value),
                              FIELD_ALTERS, typed_same_default, list_default_uses,
                              .phrase = "change default of domain"},
    FIELD_COMMENT,
    FIELD_ORIGIN,
};

static const MemberList members[] = {{&domain_check_kind, offsetof(Domain, checks)}};

static Claim claim(const Object *object) {
    return (Claim){object->name.name, "DOMAIN", .lookups = LOOKUP_TYPE};
}

static void declare(Arena *arena, const DdlFile *ddl, Schema *schema) {
    OBJECTS_EACH(declaration, ddl->declarations) {
        if (declaration->kind == DECLARED_DOMAIN) {
            declaration_add(arena, schema, &domain_kind, declaration);
        }
    }
}

/* A domain on a domain takes over that one's default, unless it says otherwise. */
static const char *default_phrase(Printer *printer, const Domain *domain) {
    const Domain *base =
        domain->type.is_array
            ? NULL
            : schema_find(&printer->index, &domain_kind, type_name(printer->arena, &domain->type));
    if (value_equal(printer->arena, domain->default_value,
                    base != NULL ? base->default_value : (Value){0})) {
        return "";
    }
    return typed_default_phrase(printer, &domain->object);
}

static void print(Printer *printer, const Schema *schema) {
    Arena *arena = printer->arena;
    OBJECTS_EACH(domain, schema->domains) {
        printer_heading(printer, "Domain ", &domain->object);
        PRINT("- based on %s%s", typed_type_phrase(printer, &domain->object),
              domain->is_required ? ", required" : "");
        if (domain->not_null_name != NULL) {
            PRINT(" by constraint %s", spelling_string(arena, domain->not_null_name));
        }
        PRINT("%s%s\n", default_phrase(printer, domain),
              typed_collation_phrase(printer, &domain->object));
        OBJECTS_EACH(check, domain->checks) {
            PRINT("- check %s: %s%s%s\n", spelling_name(arena, check->name),
                  spelling_sql(arena, check->sql), check->is_not_valid ? ", not valid" : "",
                  printer_named(printer, "described as", check->comment, NULL));
        }
    }
}

static void refuse(Context *context, const Object *object) {
    sqlite_refuse(context, object->span, "domains",
                  "Give each field the base type, and a check of its own.");
}

static const SqlRules sqlite = {.check = refuse};

const Kind domain_kind = {
    KIND_OF(domain, Domain),
    .word = "domain",
    .version = 2,
    .noun = "domain",
    KIND_FIELDS(fields),
    KIND_MEMBERS(members),
    .can_be_ignored = true,
    .claim = claim,
    .find_fault = typed_find_fault,
    .declare = declare,
    .print = print,
    .diff = &domain_diff,
    .sql = {&domain_postgres, &sqlite},
};
