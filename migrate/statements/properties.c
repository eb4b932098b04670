#include "migrate/statements/properties.h"

#include "migrate/diff/compare.h"

static void write_value(JsonWriter *json, const Field *field, const void *value) {
    codec_text.write(json, field, value);
}

static void read_value(Members *item, const Field *field, MemberNeed need, void *value) {
    codec_text.read(item, field, need, value);
}

/* The server reads an aggregate's first state as a value of its type. */
static bool may_hold(Arena *arena, const Object *object, const Field *field, const Object *type,
                     const char *label) {
    const char *text = *property_value(object, field);
    (void)arena, (void)type;
    return text != NULL && strstr(text, label) != NULL;
}

const Codec property_routine = {write_value, .read = read_value};
const Codec property_collation = {write_value, .read = read_value};
const Codec property_reference = {write_value, .read = read_value};
const Codec property_operator = {write_value, .read = read_value};
const Codec property_type = {write_value, .read = read_value};
const Codec property_text = {write_value, .read = read_value, .may_hold = may_hold};
const Codec property_number = {write_value, .read = read_value};
const Codec property_word = {write_value, .read = read_value};

const char *const property_off[] = {"false", "true", NULL};
const char *const property_on[] = {"true", "false", NULL};

bool field_is_property(const Field *field) {
    return field->codec->write == write_value;
}

const char **property_value(const Object *object, const Field *field) {
    return (const char **)field_value(object, field);
}

QualifiedName property_name(Arena *arena, const char *value) {
    if (value == NULL) {
        return (QualifiedName){0};
    }
    Statement text = statement_of(arena, value);
    bool is_operator = text.rest.count > 0 && VECTOR_LAST(text.rest).kind == SQL_TOKEN_SYMBOL;
    return is_operator ? statement_operator(&text) : statement_qualified(&text);
}

Properties properties_take(Statement *statement) {
    Properties properties = {0};
    Statement list = statement_group(statement);
    const Statements parts = statement_split(&list, ",");
    VECTOR_EACH(part, parts) {
        Property property = {.at_name = *part};
        property.name = statement_name(part);
        statement_take(part, "=");
        property.value = *part;
        VECTOR_PUSH(statement->arena, properties, property);
    }
    return properties;
}

/* Gives "true" or "false" for each way to say those. */
static const char *take_word(Statement *value) {
    const char *word =
        value->rest.count > 0 ? text_lower(value->arena, statement_value(value)) : "true";
    return text_equal(word, "on") || text_equal(word, "1")    ? "true"
           : text_equal(word, "off") || text_equal(word, "0") ? "false"
                                                              : word;
}

static const char *take_choice(Property *property, const Field *field) {
    const char *word = take_word(&property->value);
    Strings choices = {0};
    if (field->words == NULL) {
        return word;
    }
    for (const char *const *choice = field->words; *choice != NULL; choice++) {
        VECTOR_PUSH(property->value.arena, choices, *choice);
    }
    if (!strings_contain(&choices, word)) {
        Arena *arena = property->value.arena;
        statement_fail(&property->at_name, SCHEMA002, "%s cannot be \"%s\"",
                       text_upper(arena, field->key), word)
            ->hint = arena_format(arena, "It is one of: %s.", strings_join(arena, &choices, ", "));
    }
    return text_equal(word, field->words[0]) ? NULL : word;
}

static const char *take_number(Property *property) {
    const char *text = statement_value(&property->value);
    long number = 0;
    if (!text_to_count(text, &number)) {
        statement_fail(&property->at_name, SCHEMA002, "\"%s\" is not a whole number", text)->hint =
            "Give it in digits.";
    }
    return number != 0 ? arena_format(property->value.arena, "%ld", number) : NULL;
}

static const char *take_operator(Statement *value) {
    Arena *arena = value->arena;
    const QualifiedName name = statement_operator(value);
    return text_equal(name.space, DEFAULT_NAMESPACE)
               ? name.name
               : arena_format(arena, "%s.%s", statement_plain_name(arena, name.space), name.name);
}

/* A name may be given as a string too, which then has no namespace. */
static void unquote_name(Statement *value) {
    const char *string = statement_string(value);
    if (string != NULL) {
        *value = statement_of(value->arena, quote_identifier(value->arena, string));
    }
}

const char *property_take_type(Statement *value) {
    unquote_name(value);
    return signature_read_type(value);
}

static const char *take_value(Property *property, const Field *field) {
    Statement *value = &property->value;
    if (field->codec == &property_word) {
        return take_choice(property, field);
    }
    if (field->codec == &property_number) {
        return take_number(property);
    }
    if (field->codec == &property_text) {
        return statement_value(value);
    }
    if (field->codec == &property_operator) {
        return take_operator(value);
    }
    if (field->codec == &property_type) {
        return property_take_type(value);
    }
    unquote_name(value);
    return statement_plain_qualified(value->arena, statement_reference(value));
}

void property_store(Object *object, Property *property) {
    static const char *const older_names[][2] = {{"sfunc1", "sfunc"},
                                                 {"stype1", "stype"},
                                                 {"initcond1", "initcond"},
                                                 {"procedure", "function"}};
    Arena *arena = property->value.arena;
    const char *name = property->name;
    Strings known = {0};
    for (size_t index = 0; index < COUNT_OF(older_names); index++) {
        name = text_equal(name, older_names[index][0]) ? older_names[index][1] : name;
    }
    FIELDS_EACH(field, object->kind) {
        if (field_is_property(field) && text_equal(field->key, name)) {
            *property_value(object, field) = take_value(property, field);
            statement_finish(&property->value);
            return;
        }
    }
    FIELDS_EACH(field, object->kind) {
        if (field_is_property(field)) {
            VECTOR_PUSH(arena, known, text_upper(arena, field->key));
        }
    }
    statement_fail(&property->at_name, SCHEMA015, "this %s cannot have %s", object->kind->noun,
                   text_upper(arena, name))
        ->hint = arena_format(arena, "It can have %s.", strings_join(arena, &known, ", "));
}

void properties_check(Statement *statement, const Object *object) {
    FIELDS_EACH(field, object->kind) {
        if (field_is_property(field) && field->need == MEMBER_REQUIRED &&
            *property_value(object, field) == NULL) {
            statement_fail(statement, SCHEMA002, "this %s has no %s", object->kind->noun,
                           text_upper(statement->arena, field->key))
                ->hint = "PostgreSQL needs one. Add it to the list in brackets.";
        }
    }
}

void properties_read(Statement *statement, Object *object) {
    const Properties properties = properties_take(statement);
    VECTOR_EACH(property, properties) {
        property_store(object, property);
    }
    properties_check(statement, object);
}

/* An operator's commutator may come later. The server then makes a shell for it, which without a
 * namespace would go wherever the search path says. */
static const char *spell_operator(const Speller *speller, const Object *object, const char *value) {
    const QualifiedName name = property_name(speller->arena, value);
    bool is_partner = speller->writer != NULL && text_equal(address_of(object).keyword, "OPERATOR");
    return is_partner || !text_equal(name.space, DEFAULT_NAMESPACE)
               ? SPELL("OPERATOR(%s.%s)", spell_identifier(speller, name.space), name.name)
               : name.name;
}

static const char *spell_value(const Speller *speller, const Object *object, const Field *field) {
    const char *value = *property_value(object, field);
    const Codec *codec = field->codec;
    if (codec == &property_routine || codec == &property_collation) {
        return spell_reference(speller,
                               codec == &property_routine ? LOOKUP_ROUTINE : LOOKUP_COLLATION,
                               property_name(speller->arena, value));
    }
    return codec == &property_type       ? spell_type(speller, value)
           : codec == &property_text     ? quote_literal(speller->arena, value)
           : codec == &property_operator ? spell_operator(speller, object, value)
                                         : value;
}

Strings properties_spell(const Speller *speller, const Object *object) {
    Strings spelled = {0};
    FIELDS_EACH(field, object->kind) {
        if (field_is_property(field) && *property_value(object, field) != NULL) {
            const char *name = text_upper(speller->arena, field->key);
            VECTOR_PUSH(speller->arena, spelled,
                        field->words == property_off
                            ? name
                            : SPELL("%s = %s", name, spell_value(speller, object, field)));
        }
    }
    return spelled;
}

const char *properties_enclose(const Speller *speller, const Strings *spelled) {
    enum {
        MOST_ON_ONE_LINE = 3
    };
    return spelled->count <= MOST_ON_ONE_LINE
               ? SPELL("(%s)", strings_join(speller->arena, spelled, ", "))
               : SPELL("(\n  %s\n)", strings_join(speller->arena, spelled, ",\n  "));
}

const char *properties_define(const Speller *speller, const Object *object) {
    const Strings spelled = properties_spell(speller, object);
    return SPELL("CREATE %s %s;", address_spell(speller, address_of(object)),
                 properties_enclose(speller, &spelled));
}

bool property_is_same(Pairing *pairing, const Pair *pair, const Field *field) {
    Arena *arena = pairing->arena;
    const char *old = *property_value(pair->from, field);
    const Codec *codec = field->codec;
    if (codec == &property_type) {
        old = signature_translate(pairing, old);
    } else if (old != NULL && !pairing->has_no_renames &&
               (codec == &property_routine || codec == &property_collation)) {
        MentionKind mention = codec == &property_routine ? MENTION_FUNCTION : MENTION_COLLATION;
        old = statement_plain_qualified(
            arena, translate_name(pairing, mention, property_name(arena, old)));
    }
    return text_equal(old, *property_value(pair->to, field));
}

void properties_use(Graph *graph, const Object *object, PropertyInputs *inputs) {
    Arena *arena = graph_arena(graph);
    FIELDS_EACH(field, object->kind) {
        const char *value = field_is_property(field) ? *property_value(object, field) : NULL;
        if (value == NULL) {
            continue;
        }
        if (field->codec == &property_type) {
            signature_use(graph, value);
        } else if (field->codec == &property_routine) {
            statement_use_routine(graph, property_name(arena, value),
                                  inputs != NULL ? inputs(arena, object, field) : NULL);
        } else if (field->codec == &property_collation) {
            graph_use(graph, graph_find(graph, LOOKUP_COLLATION, property_name(arena, value)),
                      DISTURB_GONE);
        }
    }
}
