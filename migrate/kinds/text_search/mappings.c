/* Reads CREATE and ALTER TEXT SEARCH CONFIGURATION, and works out the mappings that they come to.
 */
#include "migrate/kinds/text_search/text_search.h"
#include "migrate/statements/upkeep.h"

#define BUILT_IN "pg_catalog"
#define DEFAULT_PARSER "\"default\""

/* PostgreSQL has a configuration for each, and a dictionary such as english_stem. */
static const char languages[] =
    " arabic armenian basque catalan danish dutch english estonian finnish french german greek "
    "hindi hungarian indonesian irish italian lithuanian nepali norwegian portuguese romanian "
    "russian serbian spanish swedish tamil turkish yiddish ";

typedef enum {
    TOKEN_UNMAPPED,
    TOKEN_PLAIN,
    TOKEN_ASCII_WORD,
    TOKEN_WORD,
} TokenClass;

/* Those of the default parser, with what the built-in configurations do with them. */
static const struct {
    const char *name;
    TokenClass class;
} default_tokens[] = {
    {"asciihword", TOKEN_ASCII_WORD},
    {"asciiword", TOKEN_ASCII_WORD},
    {"blank", TOKEN_UNMAPPED},
    {"email", TOKEN_PLAIN},
    {"entity", TOKEN_UNMAPPED},
    {"file", TOKEN_PLAIN},
    {"float", TOKEN_PLAIN},
    {"host", TOKEN_PLAIN},
    {"hword", TOKEN_WORD},
    {"hword_asciipart", TOKEN_ASCII_WORD},
    {"hword_numpart", TOKEN_PLAIN},
    {"hword_part", TOKEN_WORD},
    {"int", TOKEN_PLAIN},
    {"numhword", TOKEN_PLAIN},
    {"numword", TOKEN_PLAIN},
    {"protocol", TOKEN_UNMAPPED},
    {"sfloat", TOKEN_PLAIN},
    {"tag", TOKEN_UNMAPPED},
    {"uint", TOKEN_PLAIN},
    {"url", TOKEN_PLAIN},
    {"url_path", TOKEN_PLAIN},
    {"version", TOKEN_PLAIN},
    {"word", TOKEN_WORD},
};

/* `ending` is what follows the language in such a name. */
static bool is_built_in(Arena *arena, const char *name, const char *ending) {
    return text_equal(name, "simple") ||
           (text_ends_with(name, ending) && strchr(name, ' ') == NULL &&
            strstr(languages, arena_format(arena, " %.*s ", (int)(strlen(name) - strlen(ending)),
                                           name)) != NULL);
}

/* Without a namespace, a built-in one hides the project's. */
static QualifiedName take_name(Statement *statement, const char *ending) {
    bool has_space = statement_is_at(statement, "? .");
    const char *string = statement_string(statement);
    QualifiedName name = string != NULL ? (QualifiedName){DEFAULT_NAMESPACE, string}
                                        : statement_qualified(statement);
    if (!has_space && is_built_in(statement->arena, name.name, ending)) {
        name.space = BUILT_IN;
    }
    return name;
}

static QualifiedNames take_dictionaries(Statement *statement) {
    QualifiedNames names = {0};
    do {
        VECTOR_PUSH(statement->arena, names, take_name(statement, "_stem"));
    } while (statement_take(statement, ","));
    return names;
}

QualifiedNames mapping_dictionaries(Arena *arena, const TokenMapping *mapping) {
    Statement list = statement_of(arena, mapping->dictionaries);
    return take_dictionaries(&list);
}

static const char *spell_dictionary(const Speller *speller, QualifiedName name) {
    bool is_hidden = is_built_in(speller->arena, name.name, "_stem");
    if (is_hidden && text_equal(name.space, BUILT_IN)) {
        return name.name;
    }
    bool is_declared = speller->writer != NULL &&
                       graph_find_identity(speller->writer->transition->pairing->new_graph,
                                           &search_dictionary_kind, name) != NULL;
    return is_hidden || is_declared ? SPELL("%s.%s", spell_identifier(speller, name.space),
                                            spell_identifier(speller, name.name))
                                    : statement_plain_qualified(speller->arena, name);
}

const char *mapping_spell_dictionaries(const Speller *speller, const QualifiedNames *names) {
    Strings spelled = {0};
    VECTOR_EACH(name, *names) {
        VECTOR_PUSH(speller->arena, spelled, spell_dictionary(speller, *name));
    }
    return strings_join(speller->arena, &spelled, ", ");
}

const TokenMapping *mapping_find(const SearchConfiguration *configuration, const char *token) {
    VECTOR_EACH(mapping, configuration->mappings) {
        if (text_equal(mapping->token, token)) {
            return mapping;
        }
    }
    return NULL;
}

static int compare_mappings(const void *left, const void *right) {
    return strcmp(((const TokenMapping *)left)->token, ((const TokenMapping *)right)->token);
}

/* NULL takes the mapping away. */
static void set_mapping(Arena *arena, SearchConfiguration *configuration, const char *token,
                        const char *dictionaries) {
    TokenMappings mappings = {0};
    VECTOR_EACH(mapping, configuration->mappings) {
        if (!text_equal(mapping->token, token)) {
            VECTOR_PUSH(arena, mappings, *mapping);
        }
    }
    if (dictionaries != NULL) {
        VECTOR_PUSH(arena, mappings, (TokenMapping){token, dictionaries});
    }
    VECTOR_SORT(mappings, compare_mappings);
    configuration->mappings = mappings;
}

static Strings take_tokens(const SearchConfiguration *configuration, Statement *statement) {
    Statement at_names = *statement;
    const Strings tokens = statement_names(statement);
    Strings known = {0};
    for (size_t index = 0; index < COUNT_OF(default_tokens); index++) {
        VECTOR_PUSH(statement->arena, known, default_tokens[index].name);
    }
    VECTOR_EACH(token, tokens) {
        if (text_equal(configuration->parser, DEFAULT_PARSER) && !strings_contain(&known, *token)) {
            statement_fail(&at_names, SCHEMA003, "the default parser has no token type \"%s\"",
                           *token)
                ->hint = arena_format(statement->arena, "It has %s.",
                                      strings_join(statement->arena, &known, ", "));
        }
    }
    return tokens;
}

/* No tokens stand for all. */
static void replace_dictionary(SearchConfiguration *configuration, const Strings *tokens,
                               Statement *statement) {
    const QualifiedName old = take_name(statement, "_stem");
    statement_expect(statement, "with");
    const QualifiedName replacement = take_name(statement, "_stem");
    VECTOR_EACH(mapping, configuration->mappings) {
        const QualifiedNames names = mapping_dictionaries(statement->arena, mapping);
        VECTOR_EACH(name, names) {
            bool is_meant = tokens->count == 0 || strings_contain(tokens, mapping->token);
            *name = is_meant && qualified_equal(*name, old) ? replacement : *name;
        }
        mapping->dictionaries =
            mapping_spell_dictionaries(&(Speller){.arena = statement->arena}, &names);
    }
}

void mappings_alter(SearchConfiguration *configuration, Statement *statement) {
    Arena *arena = statement->arena;
    bool is_drop = statement_is_at(statement, "drop");
    statement_expect(statement, "? mapping");
    statement_take(statement, "if exists");
    const Strings tokens =
        statement_take(statement, "for") ? take_tokens(configuration, statement) : (Strings){0};
    if (statement_take(statement, "replace")) {
        replace_dictionary(configuration, &tokens, statement);
        return;
    }
    const char *dictionaries = NULL;
    if (!is_drop) {
        statement_expect(statement, "with");
        const QualifiedNames names = take_dictionaries(statement);
        dictionaries = mapping_spell_dictionaries(&(Speller){.arena = arena}, &names);
    }
    VECTOR_EACH(token, tokens) {
        set_mapping(arena, configuration, *token, dictionaries);
    }
}

Object *configuration_read(Statement *statement) {
    if (!statement_take(statement, "text search configuration")) {
        return NULL;
    }
    SearchConfiguration *configuration = object_new(statement->arena, &search_configuration_kind);
    configuration->name = statement_qualified(statement);
    const Properties properties = properties_take(statement);
    VECTOR_EACH(property, properties) {
        if (text_equal(property->name, "copy")) {
            configuration->copied = take_name(&property->value, "");
        } else {
            property_store(&configuration->object, property);
        }
    }
    if ((configuration->parser == NULL) == (configuration->copied.name == NULL)) {
        statement_fail(statement, SCHEMA002, "a configuration has either PARSER or COPY")->hint =
            "For example: (COPY = english)";
    }
    return &configuration->object;
}

bool configuration_amend(Statement *statement) {
    if (!statement_is_at(statement, "alter text search configuration * mapping ?")) {
        return false;
    }
    statement_take(statement, "alter text search configuration");
    SearchConfiguration *configuration =
        (SearchConfiguration *)upkeep_find_altered(statement, CONFIGURATION_KEYWORD);
    const Statement rest = statement_until(statement, "");
    if (configuration != NULL) {
        VECTOR_PUSH(statement->arena, configuration->alterations, rest);
    }
    return true;
}

/* Russian and Hindi are not written in ASCII, so such words are taken for English there. */
static void copy_built_in(Arena *arena, SearchConfiguration *configuration, const char *language) {
    const char *stem =
        text_equal(language, "simple") ? language : arena_format(arena, "%s_stem", language);
    const char *const dictionaries[] = {[TOKEN_UNMAPPED] = NULL,
                                        [TOKEN_PLAIN] = "simple",
                                        [TOKEN_ASCII_WORD] = text_equal(language, "russian") ||
                                                                     text_equal(language, "hindi")
                                                                 ? "english_stem"
                                                                 : stem,
                                        [TOKEN_WORD] = stem};
    configuration->parser = DEFAULT_PARSER;
    for (size_t index = 0; index < COUNT_OF(default_tokens); index++) {
        set_mapping(arena, configuration, default_tokens[index].name,
                    dictionaries[default_tokens[index].class]);
    }
}

static void copy_source(const StatementScope *scope, SearchConfiguration *configuration) {
    Arena *arena = scope->context->arena;
    const QualifiedName name = configuration->copied;
    const SearchConfiguration *source = schema_find(scope->index, &search_configuration_kind, name);
    if (text_equal(name.space, BUILT_IN) && is_built_in(arena, name.name, "")) {
        copy_built_in(arena, configuration, name.name);
    } else if (source == NULL || source->is_being_copied) {
        context_error(scope->context, SCHEMA003, statement_find_word(configuration->span, "copy"),
                      "the configuration %s %s", qualified_display(arena, name),
                      source == NULL ? "is neither built in nor declared" : "is a copy of itself")
            ->hint = "Write (PARSER = default), and then ADD MAPPING for each token type.";
    } else {
        configuration_complete(scope, &source->object);
        configuration->parser = source->parser;
        configuration->mappings = source->mappings;
        FIELD_UNSHARE(arena, configuration->mappings);
    }
}

void configuration_complete(const StatementScope *scope, const Object *object) {
    SearchConfiguration *configuration = (SearchConfiguration *)object;
    if (configuration->copied.name != NULL) {
        configuration->is_being_copied = true;
        copy_source(scope, configuration);
        configuration->is_being_copied = false;
        configuration->copied = (QualifiedName){0};
    }
    VECTOR_EACH(alteration, configuration->alterations) {
        alteration->earlier_errors = scope->context->error_count;
        mappings_alter(configuration, alteration);
        statement_finish(alteration);
    }
    configuration->alterations = (Statements){0};
}
