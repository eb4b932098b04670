#include "migrate/kinds/text_search/text_search.h"
#include "migrate/statements/upkeep.h"

/* The server keeps a number apart from a string, and takes a word for a string. */
static const char *read_option(Property *property) {
    Statement *value = &property->value;
    Arena *arena = value->arena;
    bool is_number = value->rest.count > 0 && strchr("+-.0123456789", *value->rest.items->text);
    const char *text = statement_value(value);
    statement_finish(value);
    return arena_format(arena, "%s = %s", statement_plain_name(arena, property->name),
                        is_number ? text : quote_literal(arena, text));
}

static Object *read_dictionary(Statement *statement) {
    if (!statement_take(statement, "text search dictionary")) {
        return NULL;
    }
    SearchDictionary *dictionary = object_new(statement->arena, &search_dictionary_kind);
    dictionary->name = statement_qualified(statement);
    const Properties properties = properties_take(statement);
    Strings options = {0};
    VECTOR_EACH(property, properties) {
        if (text_equal(property->name, "template")) {
            property_store(&dictionary->object, property);
        } else {
            VECTOR_PUSH(statement->arena, options, read_option(property));
        }
    }
    dictionary->options = options.count > 0 ? strings_join(statement->arena, &options, ", ") : NULL;
    properties_check(statement, &dictionary->object);
    return &dictionary->object;
}

static Properties options_of(Arena *arena, const SearchDictionary *dictionary) {
    Statement list = statement_of(
        arena, arena_format(arena, "(%s)", dictionary->options != NULL ? dictionary->options : ""));
    return properties_take(&list);
}

Strings dictionary_sorted_options(Arena *arena, const SearchDictionary *dictionary) {
    const Properties options = options_of(arena, dictionary);
    Strings sorted = {0};
    VECTOR_EACH(option, options) {
        VECTOR_PUSH(arena, sorted,
                    arena_format(arena, "%s = %s", option->name, statement_value(&option->value)));
    }
    strings_sort(&sorted);
    return sorted;
}

static const char *define(const Speller *speller, const Object *object) {
    const SearchDictionary *dictionary = as_search_dictionary(object);
    return SPELL("CREATE %s (TEMPLATE = %s%s);", address_spell(speller, address_of(object)),
                 dictionary->template_name, spell_optional(speller, ", ", dictionary->options, ""));
}

/* An option without a value is removed. */
static void write_alteration(Writer *writer, const Change *change) {
    const Properties old = options_of(writer->arena, old_search_dictionary(change));
    const Properties wanted = options_of(writer->arena, new_search_dictionary(change));
    Map kept = {.arena = writer->arena};
    Strings parts = {0};
    VECTOR_EACH(option, wanted) {
        map_add(&kept, option->name);
    }
    VECTOR_EACH(option, old) {
        if (map_get(&kept, option->name) == NULL) {
            VECTOR_PUSH(writer->arena, parts, NAME(option->name));
        }
    }
    if (wanted.count > 0) {
        VECTOR_PUSH(writer->arena, parts, new_search_dictionary(change)->options);
    }
    EMIT("ALTER %s (%s);", statement_address(writer, change->to),
         strings_join(writer->arena, &parts, ", "));
}

static void list_uses(Graph *graph, const Object *object) {
    graph_use(
        graph,
        search_find(graph, &search_template_kind, as_search_dictionary(object)->template_name),
        DISTURB_GONE);
}

static bool same_template(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)field;
    return search_is_same(pairing, &search_template_kind,
                          as_search_dictionary(pair->from)->template_name,
                          as_search_dictionary(pair->to)->template_name);
}

enum {
    DICTIONARY_FIELD_TEMPLATE,
    DICTIONARY_FIELD_OPTIONS,
};

static const Field fields[] = {
    [DICTIONARY_FIELD_TEMPLATE] = {"template", &property_reference,
                                   offsetof(SearchDictionary, template_name), FIELD_REMAKES,
                                   same_template, list_uses, .need = MEMBER_REQUIRED},
    [DICTIONARY_FIELD_OPTIONS] = {"options", &codec_text, offsetof(SearchDictionary, options),
                                  FIELD_ALTERS,
                                  .phrase = "change options of text search dictionary"},
    FIELD_NEWER_COMMENT,
};

static void assess(Pairing *pairing, Pair *pair) {
    (void)pairing;
    if (pair_differs_in(pair, &fields[DICTIONARY_FIELD_OPTIONS])) {
        pair->disturbances |= DISTURB_REDEFINED;
    }
}

static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    upkeep_remember_named(writer, pair, queries, "pg_ts_dict", "dict");
}

static const StatementRules statement = {
    DICTIONARY_KEYWORD,
    .read = read_dictionary,
    .define = define,
    .create_at = PRIORITY_ADD_TYPE,
    .drop_at = PRIORITY_DROP_FUNCTION,
    .drop_late_at = PRIORITY_DROP_ROUTINE,
    .can_be_renamed = true,
    .alter = write_alteration,
};

static const DiffRules diff = {
    .pair = statement_pair, .assess = assess, .remake_phrase = "remake text search dictionary"};

static const SqlRules postgres = {
    .plan = statement_plan, .address = statement_address, .remember = remember};

const Kind search_dictionary_kind = {
    KIND_OF(search_dictionary, SearchDictionary),
    .word = "searchDictionary",
    .version = 2,
    .noun = "text search dictionary",
    KIND_FIELDS(fields),
    .can_be_ignored = true,
    .may_be_used_by = search_may_be_used_by,
    .statement = &statement,
    .diff = &diff,
    .sql = {&postgres, &statement_sqlite},
};
