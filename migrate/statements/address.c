#include "migrate/statements/address.h"

#include "base/text.h"
#include "migrate/statements/rules.h"

#include <string.h>
#include <strings.h>

typedef enum {
    FORM_QUALIFIED,
    FORM_RELATION,
    FORM_TYPE,
    FORM_GLOBAL,
    FORM_ROUTINE,
    FORM_OPERATOR,
    FORM_CAST,
    FORM_ON_TABLE,
    FORM_ON_DOMAIN,
    FORM_COLUMN,
    FORM_WITH_METHOD,
} Form;

/* Longer keywords come before those that they start with. */
static const struct {
    const char *keyword;
    Form form;
} forms[] = {
    {"TABLE", FORM_RELATION},
    {"VIEW", FORM_RELATION},
    {"MATERIALIZED VIEW", FORM_RELATION},
    {"FOREIGN TABLE", FORM_RELATION},
    {"INDEX", FORM_RELATION},
    {"SEQUENCE", FORM_RELATION},
    {"COLUMN", FORM_COLUMN},
    {"DOMAIN CONSTRAINT", FORM_ON_DOMAIN},
    {"TYPE", FORM_TYPE},
    {"DOMAIN", FORM_TYPE},
    {"FUNCTION", FORM_ROUTINE},
    {"PROCEDURE", FORM_ROUTINE},
    {"ROUTINE", FORM_ROUTINE},
    {"AGGREGATE", FORM_ROUTINE},
    {"TRIGGER", FORM_ON_TABLE},
    {"POLICY", FORM_ON_TABLE},
    {"RULE", FORM_ON_TABLE},
    {"CONSTRAINT", FORM_ON_TABLE},
    {"OPERATOR CLASS", FORM_WITH_METHOD},
    {"OPERATOR FAMILY", FORM_WITH_METHOD},
    {"OPERATOR", FORM_OPERATOR},
    {"CAST", FORM_CAST},
    {"COLLATION", FORM_QUALIFIED},
    {"CONVERSION", FORM_QUALIFIED},
    {"STATISTICS", FORM_QUALIFIED},
    {"TEXT SEARCH CONFIGURATION", FORM_QUALIFIED},
    {"TEXT SEARCH DICTIONARY", FORM_QUALIFIED},
    {"TEXT SEARCH PARSER", FORM_QUALIFIED},
    {"TEXT SEARCH TEMPLATE", FORM_QUALIFIED},
    {"SCHEMA", FORM_GLOBAL},
    {"EXTENSION", FORM_GLOBAL},
    {"EVENT TRIGGER", FORM_GLOBAL},
    {"PUBLICATION", FORM_GLOBAL},
    {"LANGUAGE", FORM_GLOBAL},
    {"ACCESS METHOD", FORM_GLOBAL},
    {"FOREIGN DATA WRAPPER", FORM_GLOBAL},
    {"SERVER", FORM_GLOBAL},
};

static Form form_of(const char *keyword) {
    for (size_t index = 0; index < COUNT_OF(forms); index++) {
        if (text_equal(forms[index].keyword, keyword)) {
            return forms[index].form;
        }
    }
    return FORM_QUALIFIED;
}

Address address_read(Statement *statement) {
    for (size_t index = 0; index < COUNT_OF(forms); index++) {
        if (statement_choose(statement, (const char *[]){forms[index].keyword, NULL}) != NULL) {
            return address_read_as(statement, forms[index].keyword);
        }
    }
    return (Address){0};
}

static const char *read_signature(Statement *statement) {
    Statement list = statement_group(statement);
    const Parameters parameters = signature_read_parameters(&list);
    return signature_of(statement->arena, &parameters);
}

static const char *read_cast(Statement *statement) {
    Statement types = statement_group(statement);
    const char *source = signature_read_type(&types);
    statement_expect(&types, "as");
    return arena_format(statement->arena, "%s, %s", source, signature_read_type(&types));
}

static void read_column(Statement *statement, Address *address) {
    address->name = (QualifiedName){DEFAULT_NAMESPACE, statement_name(statement)};
    statement_expect(statement, ".");
    address->label = statement_name(statement);
    if (statement_take(statement, ".")) {
        address->name = (QualifiedName){address->name.name, address->label};
        address->label = statement_name(statement);
    }
}

Address address_read_as(Statement *statement, const char *keyword) {
    Address address = {.keyword = keyword};
    switch (form_of(keyword)) {
    case FORM_GLOBAL:
        address.name = (QualifiedName){DEFAULT_NAMESPACE, statement_name(statement)};
        break;
    case FORM_ROUTINE:
        address.name = statement_qualified(statement);
        address.signature = statement_is_at(statement, "(") ? read_signature(statement) : NULL;
        break;
    case FORM_OPERATOR:
        address.name = statement_operator(statement);
        address.signature = read_signature(statement);
        break;
    case FORM_CAST:
        address.name = (QualifiedName){DEFAULT_NAMESPACE, "cast"};
        address.signature = read_cast(statement);
        break;
    case FORM_ON_TABLE:
        address.label = statement_name(statement);
        statement_expect(statement, "on");
        if (text_equal(keyword, "CONSTRAINT") && !statement_is_at(statement, "domain is") &&
            statement_take(statement, "domain")) {
            address.keyword = "DOMAIN CONSTRAINT";
        }
        address.name = statement_qualified(statement);
        break;
    case FORM_COLUMN:
        read_column(statement, &address);
        break;
    case FORM_WITH_METHOD:
        address.name = statement_qualified(statement);
        statement_expect(statement, "using");
        address.label = statement_name(statement);
        break;
    default:
        address.name = statement_qualified(statement);
    }
    return address;
}

Address address_of(const Object *object) {
    const char *claimed = object_claim(object).keyword;
    return (Address){claimed != NULL ? claimed : object->kind->statement->keyword, object->name,
                     object->label, object->signature};
}

/* The signature is "TABLE", or "FUNCTION(integer)". */
void address_store(Arena *arena, Address address, Object *header) {
    header->name = address.name;
    header->label = address.label;
    header->signature = address.signature != NULL
                            ? arena_format(arena, "%s(%s)", address.keyword, address.signature)
                            : address.keyword;
}

Address address_stored(Arena *arena, const Object *header) {
    const char *stored = header->signature;
    size_t length = strcspn(stored, "(");
    bool has_signature = stored[length] != '\0' && text_ends_with(stored, ")");
    return (Address){arena_copy_bytes(arena, stored, length), header->name, header->label,
                     has_signature
                         ? arena_copy_bytes(arena, stored + length + 1, strlen(stored) - length - 2)
                         : NULL};
}

/* Without a signature, the name has to be that of only one. */
static const Object *find_routine(Graph *graph, Address address) {
    const Object *routine = graph_find(graph, LOOKUP_ROUTINE, address.name);
    if (address.signature == NULL) {
        return routine != NULL && graph_next_overload(graph, routine) == NULL ? routine : NULL;
    }
    while (routine != NULL && !text_equal(routine->signature, address.signature)) {
        routine = graph_next_overload(graph, routine);
    }
    return routine;
}

static const Object *find_constraint(const Object *owner, const char *name) {
    MEMBERS_EACH(member, owner) {
        if (text_equal(member->name.name, name) && member->kind->word != NULL &&
            !object_is_column(member) &&
            (object_claim(member).lookups == 0 || object_claim(member).is_renamed_through_owner)) {
            return member;
        }
    }
    return NULL;
}

static const Object *find_by_identity(Graph *graph, Address address) {
    const Object wanted = {
        .name = address.name, .label = address.label, .signature = address.signature};
    KINDS_EACH(kind) {
        const char *keyword = kind->statement != NULL ? kind->statement->keyword : kind->noun;
        if (keyword != NULL && strcasecmp(keyword, address.keyword) == 0) {
            const Object *found =
                graph_find_identity(graph, kind, object_identity(graph_arena(graph), &wanted));
            if (found != NULL) {
                return found;
            }
        }
    }
    return NULL;
}

const Object *address_find(Graph *graph, Address address) {
    const Form form = form_of(address.keyword);
    if (form == FORM_RELATION || form == FORM_TYPE) {
        return graph_find(graph, form == FORM_TYPE ? LOOKUP_TYPE : LOOKUP_RELATION, address.name);
    }
    if (form == FORM_COLUMN || form == FORM_ON_DOMAIN ||
        text_equal(address.keyword, "CONSTRAINT")) {
        const Object *owner = graph_find(graph, LOOKUP_TYPE, address.name);
        return owner == NULL         ? NULL
               : form == FORM_COLUMN ? object_find_column(owner, address.label)
                                     : find_constraint(owner, address.label);
    }
    return (form == FORM_ROUTINE ? find_routine : find_by_identity)(graph, address);
}

static bool is_on_owner(Form form) {
    return form == FORM_ON_TABLE || form == FORM_ON_DOMAIN || form == FORM_COLUMN;
}

Address address_translate(const Pairing *pairing, Address address) {
    const Form form = form_of(address.keyword);
    const Pair *pair = pairing_of(pairing, address_find(pairing->old_graph, address));
    const Object *to = pair != NULL ? pair->to : NULL;
    if (to != NULL && to->parent == NULL) {
        return (Address){address.keyword, to->name, to->label, to->signature};
    }
    if (to != NULL && is_on_owner(form)) {
        return (Address){address.keyword, to->parent->name, .label = to->name.name};
    }
    if (to != NULL && object_claim(to).name != NULL) {
        address.name = (QualifiedName){to->parent->name.space, object_claim(to).name};
    } else if (is_on_owner(form)) {
        pair = pairing_of(pairing, graph_find(pairing->old_graph, LOOKUP_TYPE, address.name));
        address.name = pair != NULL && pair->to != NULL ? pair->to->name : address.name;
    }
    address.signature = signature_translate(pairing, address.signature);
    return address;
}

static const char *spell_signature(const Speller *speller, Address address) {
    if (address.signature == NULL) {
        return "";
    }
    const Parameters types = signature_parameters(speller->arena, address.signature);
    if (form_of(address.keyword) == FORM_CAST && types.count == 2) {
        return SPELL("(%s AS %s)", spell_type(speller, types.items[0].type),
                     spell_type(speller, types.items[1].type));
    }
    return SPELL("(%s)", spell_parameters(speller, &types));
}

/* A table has its new name after the renames, whatever becomes of the trigger on it. */
static const char *spell_owner(const Speller *speller, QualifiedName name) {
    const Pairing *pairing = speller->is_old ? speller->writer->transition->pairing : NULL;
    const Pair *pair = pairing != NULL
                           ? pairing_of(pairing, graph_find(pairing->old_graph, LOOKUP_TYPE, name))
                           : NULL;
    return spell_name(speller, pair != NULL ? pair_name_at(pair, speller->writer->rank) : name);
}

const char *address_spell_name(const Speller *speller, Address address) {
    const Form form = form_of(address.keyword);
    const char *label = address.label != NULL ? spell_identifier(speller, address.label) : "";
    switch (form) {
    case FORM_GLOBAL:
        return spell_identifier(speller, address.name.name);
    case FORM_OPERATOR:
        return speller->writer == NULL && text_equal(address.name.space, DEFAULT_NAMESPACE)
                   ? SPELL("%s %s", address.name.name, spell_signature(speller, address))
                   : SPELL("%s.%s %s", spell_identifier(speller, address.name.space),
                           address.name.name, spell_signature(speller, address));
    case FORM_CAST:
        return spell_signature(speller, address);
    case FORM_ON_TABLE:
    case FORM_ON_DOMAIN:
        return SPELL("%s ON %s%s", label, form == FORM_ON_DOMAIN ? "DOMAIN " : "",
                     spell_owner(speller, address.name));
    case FORM_COLUMN:
        return SPELL("%s.%s", spell_owner(speller, address.name), label);
    case FORM_WITH_METHOD:
        return SPELL("%s USING %s", spell_name(speller, address.name), label);
    case FORM_RELATION:
    case FORM_TYPE:
        return spell_owner(speller, address.name);
    default:
        return SPELL("%s%s", spell_name(speller, address.name), spell_signature(speller, address));
    }
}

const char *address_spell(const Speller *speller, Address address) {
    if (text_equal(address.keyword, "AGGREGATE") && text_equal(address.signature, "")) {
        return SPELL("AGGREGATE %s(*)", spell_name(speller, address.name));
    }
    return SPELL("%s %s",
                 form_of(address.keyword) == FORM_ON_DOMAIN ? "CONSTRAINT" : address.keyword,
                 address_spell_name(speller, address));
}
