#include "migrate/kinds/operator_class/operator_class.h"

#include "migrate/statements/included.h"
#include "migrate/statements/upkeep.h"

/* Each on a line of its own. */
static const char *spell_members(const Speller *speller, const char *members) {
    Statement list = statement_of(speller->arena, members);
    const Statements parts = statement_split(&list, ",");
    Strings lines = {0};
    VECTOR_EACH(part, parts) {
        VECTOR_PUSH(speller->arena, lines, statement_text(*part));
    }
    return strings_join(speller->arena, &lines, ",\n  ");
}

static const char *define_family(const Speller *speller, const Object *object) {
    const char *address = address_spell(speller, address_of(object));
    const char *members = as_operator_family(object)->members;
    return members == NULL ? SPELL("CREATE %s;", address)
                           : SPELL("CREATE %s;\nALTER %s ADD\n  %s;", address, address,
                                   spell_members(speller, members));
}

static const Object *find_family(Graph *graph, const OperatorClass *class) {
    return address_find(graph, (Address){"OPERATOR FAMILY", class->family, .label = class->label});
}

/* The list cannot be empty, so a class without members names its storage. */
static const char *define_class(const Speller *speller, const Object *object) {
    const OperatorClass *class = as_operator_class(object);
    const char *storage =
        class->storage == NULL && class->members == NULL ? class->type : class->storage;
    Strings parts = {0};
    if (class->members != NULL) {
        VECTOR_PUSH(speller->arena, parts, spell_members(speller, class->members));
    }
    if (storage != NULL) {
        VECTOR_PUSH(speller->arena, parts, SPELL("STORAGE %s", spell_type(speller, storage)));
    }
    return SPELL("CREATE OPERATOR CLASS %s%s FOR TYPE %s USING %s FAMILY %s AS\n  %s;",
                 spell_name(speller, object->name), class->is_default ? " DEFAULT" : "",
                 spell_type(speller, class->type), spell_identifier(speller, class->label),
                 statement_plain_qualified(speller->arena, class->family),
                 strings_join(speller->arena, &parts, ",\n  "));
}

/* A class without FAMILY is in one of its own name, which the server makes unless it is there. */
static void declare_family(const StatementScope *scope, const Object *object) {
    Arena *arena = scope->context->arena;
    Object *family = object_new(arena, &operator_family_kind);
    family->name = object->name;
    family->label = object->label;
    family->span = object->span;
    if (operator_class_is_in(as_operator_class(object), family) &&
        schema_find(scope->index, family->kind, object_identity(arena, family)) == NULL) {
        included_declare(scope, family);
    }
}

static void list_family_uses(Graph *graph, const Object *object) {
    statement_use_words(graph, NULL, as_operator_family(object)->members);
    OBJECTS_EACH(class, graph_schema(graph)->operator_classes) {
        graph_guess(graph, operator_class_is_in(class, object) ? &class->object : NULL,
                    DISTURB_GONE);
    }
}

static void list_class_uses(Graph *graph, const Object *object) {
    const OperatorClass *class = as_operator_class(object);
    graph_use(graph, find_family(graph, class), DISTURB_GONE);
    signature_use(graph, class->type);
    signature_use(graph, class->storage);
    statement_use_words(graph, NULL, class->members);
}

static const Field family_fields[] = {
    {"members", &codec_text, offsetof(OperatorFamily, members), FIELD_REMAKES,
     .list_uses = list_family_uses},
    FIELD_NEWER_COMMENT,
};

static bool same_family(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)pairing, (void)field;
    return qualified_equal(as_operator_class(pair->from)->family,
                           as_operator_class(pair->to)->family);
}

static const Field class_fields[] = {
    {"for", &codec_text, offsetof(OperatorClass, type), FIELD_REMAKES, same_types, list_class_uses,
     .need = MEMBER_REQUIRED},
    {"isDefault", &codec_flag, offsetof(OperatorClass, is_default), .effect = FIELD_REMAKES},
    {"family", &codec_qualified, offsetof(OperatorClass, family), FIELD_REMAKES, same_family,
     .need = MEMBER_REQUIRED, .space_key = "familySchema"},
    {"storage", &codec_text, offsetof(OperatorClass, storage), FIELD_REMAKES, .equal = same_types},
    {"members", &codec_text, offsetof(OperatorClass, members), .effect = FIELD_REMAKES},
    FIELD_NEWER_COMMENT,
};

static bool has_default_afterwards(const Pairing *pairing, const OperatorClass *old) {
    OBJECTS_EACH(class, pairing->to->operator_classes) {
        if (class->is_default && text_equal(class->label, old->label) &&
            text_equal(class->type, signature_translate(pairing, old->type))) {
            return true;
        }
    }
    return false;
}

/* A key uses a default class without naming it, and may go only with its table. */
static void plan(Writer *writer, const Change *change) {
    const OperatorClass *old = old_operator_class(change);
    statement_plan(writer, change);
    if (change->to == NULL && old != NULL && old->is_default &&
        !has_default_afterwards(writer->transition->pairing, old)) {
        VECTOR_LAST(writer->steps)->priority = PRIORITY_DROP_ROUTINE;
    }
}

static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    bool is_class = pair->kind == &operator_class_kind;
    const char *prefix = is_class ? "opc" : "opf";
    CatalogRow row =
        upkeep_named_row(writer, is_class ? "pg_opclass" : "pg_opfamily", prefix, pair->from->name);
    row.condition = SQL("%s AND %smethod = (SELECT oid FROM pg_am WHERE amname = %s)",
                        row.condition, prefix, LITERAL(pair->from->label));
    upkeep_remember(writer, pair, queries, row, prefix);
}

static bool may_be_used_by(Graph *graph, const Object *object, const char *sql) {
    return strcasestr(sql, object->name.name) != NULL &&
           graph_has_word(graph, sql, object->name.name);
}

static const StatementRules family_statement = {
    "OPERATOR FAMILY",       .read = operator_family_read,      .amend = operator_family_amend,
    .define = define_family, .create_at = PRIORITY_ADD_ROUTINE, .drop_at = PRIORITY_DROP_GENERATION,
};

static const StatementRules class_statement = {
    "OPERATOR CLASS",       .read = operator_class_read,       .check = declare_family,
    .define = define_class, .create_at = PRIORITY_ADD_ROUTINE, .drop_at = PRIORITY_DROP_GENERATION,
};

static const DiffRules family_diff = {.label = statement_label,
                                      .remake_phrase = "remake operator family"};
static const DiffRules class_diff = {.assess = upkeep_pass_on_redefinition,
                                     .label = statement_label,
                                     .remake_phrase = "remake operator class"};

static const SqlRules postgres = {.plan = plan, .address = statement_address, .remember = remember};

const Kind operator_family_kind = {
    KIND_OF(operator_family, OperatorFamily),
    .word = "operatorFamily",
    .version = 2,
    .noun = "operator family",
    KIND_FIELDS(family_fields),
    .has_label = true,
    .can_be_ignored = true,
    .may_be_used_by = may_be_used_by,
    .statement = &family_statement,
    .diff = &family_diff,
    .sql = {&postgres, &statement_sqlite},
};

const Kind operator_class_kind = {
    KIND_OF(operator_class, OperatorClass),
    .word = "operatorClass",
    .version = 2,
    .noun = "operator class",
    KIND_FIELDS(class_fields),
    .has_label = true,
    .can_be_ignored = true,
    .may_be_used_by = may_be_used_by,
    .statement = &class_statement,
    .diff = &class_diff,
    .sql = {&postgres, &statement_sqlite},
};
