#include "migrate/statements/speller.h"

#include "base/text.h"
#include "migrate/sql/quote.h"

const char *spell_identifier(const Speller *speller, const char *name) {
    return (speller->writer != NULL ? quote_identifier : statement_plain_name)(speller->arena,
                                                                               name);
}

const char *spell_identifiers(const Speller *speller, const Strings *names) {
    Strings spelled = {0};
    VECTOR_EACH(name, *names) {
        VECTOR_PUSH(speller->arena, spelled, spell_identifier(speller, *name));
    }
    return strings_join(speller->arena, &spelled, ", ");
}

const char *spell_name(const Speller *speller, QualifiedName name) {
    return (speller->writer != NULL ? qualified_quote : statement_plain_qualified)(speller->arena,
                                                                                   name);
}

/* What the migration calls the declared object of that name. Zeroed if there is none. */
static QualifiedName find_declared(const Speller *speller, Lookup lookup, QualifiedName name) {
    if (speller->writer == NULL) {
        return (QualifiedName){0};
    }
    const Pairing *pairing = speller->writer->transition->pairing;
    const Object *object =
        graph_find(speller->is_old ? pairing->old_graph : pairing->new_graph, lookup, name);
    if (object == NULL) {
        return (QualifiedName){0};
    }
    return speller->is_old && object->parent == NULL
               ? pair_name_at(pairing_of(pairing, object), speller->writer->rank)
               : name;
}

const char *spell_reference(const Speller *speller, Lookup lookup, QualifiedName name) {
    const QualifiedName declared = find_declared(speller, lookup, name);
    return declared.name != NULL                       ? spell_name(speller, declared)
           : text_equal(name.space, DEFAULT_NAMESPACE) ? spell_identifier(speller, name.name)
                                                       : spell_name(speller, name);
}

const char *spell_type(const Speller *speller, const char *type) {
    if (speller->writer == NULL) {
        return type;
    }
    const QualifiedName declared =
        find_declared(speller, LOOKUP_TYPE, signature_type_name(speller->arena, type));
    return declared.name != NULL ? SPELL("%s%s", spell_name(speller, declared),
                                         text_ends_with(type, "[]") ? "[]" : "")
                                 : type;
}

const char *spell_parameters(const Speller *speller, const Parameters *parameters) {
    Strings spelled = {0};
    VECTOR_EACH(parameter, *parameters) {
        const char *name =
            parameter->name != NULL ? spell_identifier(speller, parameter->name) : NULL;
        const char *value = spell_sql(speller, FRAGMENT_EXPRESSION, parameter->default_sql);
        VECTOR_PUSH(speller->arena, spelled,
                    SPELL("%s%s%s%s", signature_mode(parameter->mode),
                          spell_optional(speller, "", name, " "),
                          spell_type(speller, parameter->type),
                          spell_optional(speller, " DEFAULT ", value, "")));
    }
    return strings_join(speller->arena, &spelled, ", ");
}

const char *spell_sql(const Speller *speller, FragmentKind kind, const char *sql) {
    return speller->writer != NULL ? writer_user_sql(speller->writer, kind, sql) : sql;
}

const char *spell_optional(const Speller *speller, const char *before, const char *text,
                           const char *after) {
    return text != NULL ? SPELL("%s%s%s", before, text, after) : "";
}
