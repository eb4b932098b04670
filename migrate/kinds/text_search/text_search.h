/* The four kinds of full text search: a configuration has a parser and maps its tokens to
 * dictionaries, and a dictionary has a template. */
#ifndef MIGRATE_KINDS_TEXT_SEARCH_TEXT_SEARCH_H
#define MIGRATE_KINDS_TEXT_SEARCH_TEXT_SEARCH_H

#include "migrate/statements/properties.h"

struct SearchParser {
    OBJECT_HEADER;
    const char *start, *gettoken, *end, *lextypes, *headline; /* its properties */
};

struct SearchTemplate {
    OBJECT_HEADER;
    const char *init, *lexize; /* its properties */
};

struct SearchDictionary {
    OBJECT_HEADER;
    const char *template_name;
    const char *options; /* the template's: "language = 'english', maxlen = 4"; may be NULL */
};

typedef struct {
    const char *token;
    const char *dictionaries; /* in the order in which they are asked: "unaccent, english_stem" */
} TokenMapping;

typedef VECTOR(TokenMapping) TokenMappings;

/* COPY and the ALTER statements of its file are worked out once all files are read. So two ways to
 * come to the same mappings give the same object. */
struct SearchConfiguration {
    OBJECT_HEADER;
    const char *parser;
    TokenMappings mappings; /* by token */
    /* Until then. */
    QualifiedName copied;
    Statements alterations;
    bool is_being_copied;
};

/* The dictionaries of a mapping. The built-in ones are in pg_catalog. */
QualifiedNames mapping_dictionaries(Arena *arena, const TokenMapping *mapping);
/* NULL if the token has none. */
const TokenMapping *mapping_find(const SearchConfiguration *configuration, const char *token);
/* Takes what follows the name in ALTER TEXT SEARCH CONFIGURATION, and applies it. */
void mappings_alter(SearchConfiguration *configuration, Statement *statement);
/* Its options, each as "name = value" without quotes, in the order of their names. */
Strings dictionary_sorted_options(Arena *arena, const SearchDictionary *dictionary);

/* For this folder. */
#define CONFIGURATION_KEYWORD "TEXT SEARCH CONFIGURATION"
#define DICTIONARY_KEYWORD "TEXT SEARCH DICTIONARY"
Object *configuration_read(Statement *statement);
bool configuration_amend(Statement *statement);
void configuration_complete(const StatementScope *scope, const Object *object);
const char *mapping_spell_dictionaries(const Speller *speller, const QualifiedNames *names);
/* The declared parser or template that a property names, or NULL. */
const Object *search_find(Graph *graph, const Kind *kind, const char *value);
/* Compares such a property through renames. */
bool search_is_same(const Pairing *pairing, const Kind *kind, const char *old, const char *wanted);
/* SQL names a configuration or a dictionary in a string: to_tsvector('mine', body). */
bool search_may_be_used_by(Graph *graph, const Object *object, const char *sql);

#endif
