#include "migrate/kinds/composite/composite.h"

#include "migrate/dsl/declaration.h"
#include "migrate/kinds/column/printing.h"
#include "migrate/steps/sqlite_limits.h"

static const Field attribute_fields[] = {
    {"position", &codec_integer, .offset = offsetof(Attribute, position)},
    {"type", &codec_type, offsetof(Attribute, type), FIELD_ALTERS, typed_same_type,
     .need = MEMBER_REQUIRED, .phrase = "change type of attribute"},
    {"collation", &codec_text, offsetof(Attribute, collation), FIELD_ALTERS, typed_same_collation,
     .phrase = "change collation of attribute"},
    FIELD_COLLATION_SPACE(Attribute),
    FIELD_COMMENT,
    FIELD_ORIGIN,
};

bool attribute_is_retyped(const Pair *pair) {
    FIELDS_EACH(field, &attribute_kind) {
        if (pair_differs_in(pair, field) && field->offset != offsetof(Object, comment)) {
            return true;
        }
    }
    return false;
}

static int compare_positions(const void *left, const void *right) {
    int first = (*(Attribute *const *)left)->position;
    int second = (*(Attribute *const *)right)->position;
    return (first > second) - (first < second);
}

const Kind attribute_kind = {
    KIND_OF(attribute, Attribute),
    .word = "attribute",
    .version = 2,
    .noun = "attribute",
    KIND_FIELDS(attribute_fields),
    .member_keyword = "ATTRIBUTE",
    .compare = compare_positions,
    .find_fault = typed_find_fault,
    .diff = &attribute_diff,
    .sql = {&attribute_postgres},
};

static void use_softly(Graph *graph, const Object *target) {
    if (target != NULL) {
        graph_use(graph, target, typed_minded(target));
        graph_soften(graph, DISTURB_GONE);
    }
}

/* One statement alters all the attributes, so the type as a whole has their edges. It survives the
 * loss of what only a dropped attribute used. */
static void list_uses(Graph *graph, const Object *object) {
    OBJECTS_EACH(attribute, as_composite(object)->attributes) {
        use_softly(graph, type_declaration(graph, &attribute->type));
        use_softly(graph, typed_declared_collation(graph, &attribute->object));
    }
}

static const Field fields[] = {
    {"model", &codec_text, .offset = offsetof(Composite, model)},
    {"attributes", &codec_nothing, offsetof(Composite, attributes), FIELD_REMAKES,
     composite_has_same_attributes, list_uses, .phrase = "change the attributes of type"},
    FIELD_COMMENT,
    FIELD_ORIGIN,
};

static const MemberList members[] = {{&attribute_kind, offsetof(Composite, attributes)}};

/* It has a row in pg_class, so no index or sequence can share its name. */
static Claim claim(const Object *object) {
    return (Claim){object->name.name, "TYPE", .lookups = LOOKUP_TYPE | LOOKUP_RELATION};
}

static void declare(Arena *arena, const DdlFile *ddl, Schema *schema) {
    OBJECTS_EACH(declaration, ddl->declarations) {
        if (declaration->kind == DECLARED_COMPOSITE) {
            declaration_add(arena, schema, &composite_kind, declaration);
        }
    }
}

static void print(Printer *printer, const Schema *schema) {
    OBJECTS_EACH(composite, schema->composites) {
        printer_heading(printer, "Type ", &composite->object);
        PRINT("%s", composite->attributes.count == 0 ? "- holds nothing\n" : "");
        OBJECTS_EACH(attribute, composite->attributes) {
            PRINT("- holds %s as %s%s%s\n", spelling_name(printer->arena, attribute->name),
                  typed_type_phrase(printer, &attribute->object),
                  typed_collation_phrase(printer, &attribute->object),
                  printer_named(printer, "described as", attribute->comment, NULL));
        }
    }
}

static void refuse(Context *context, const Object *object) {
    sqlite_refuse(context, object->span, "composite types", "Use json, or a field for each part.");
}

static const SqlRules sqlite = {.check = refuse};

const Kind composite_kind = {
    KIND_OF(composite, Composite),
    .word = "composite",
    .version = 2,
    .noun = "type",
    KIND_FIELDS(fields),
    KIND_MEMBERS(members),
    .can_be_ignored = true,
    .claim = claim,
    .declare = declare,
    .print = print,
    .diff = &composite_diff,
    .sql = {&composite_postgres, &sqlite},
};
