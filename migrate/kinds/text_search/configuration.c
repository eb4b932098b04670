#include "migrate/kinds/column/declared_type.h"
#include "migrate/kinds/text_search/text_search.h"
#include "migrate/statements/upkeep.h"

static void write_mappings(JsonWriter *json, const Field *field, const void *value) {
    json_begin_array(json, field->key);
    VECTOR_EACH(mapping, *(const TokenMappings *)value) {
        json_begin_object(json, NULL);
        json_put_string(json, "token", mapping->token);
        json_put_string(json, "dictionaries", mapping->dictionaries);
        json_end_object(json);
    }
    json_end_array(json);
}

static void read_mappings(Members *item, const Field *field, MemberNeed need, void *value) {
    json_object *list = members_get(item, field->key, json_type_array, need);
    for (size_t index = 0; index < json_count(list); index++) {
        Members element = members_nested(item, json_at(list, index));
        TokenMapping mapping = {.token = members_name(&element, "token", MEMBER_REQUIRED)};
        mapping.dictionaries = members_text(&element, "dictionaries", MEMBER_REQUIRED);
        members_finish(&element);
        VECTOR_PUSH(item->arena, *(TokenMappings *)value, mapping);
    }
}

static void unshare_mappings(Arena *arena, void *value) {
    FIELD_UNSHARE(arena, *(TokenMappings *)value);
}

static const Codec codec_mappings = {write_mappings, read_mappings, .unshare = unshare_mappings};

static void list_parser_uses(Graph *graph, const Object *object) {
    graph_use(graph,
              search_find(graph, &search_parser_kind, as_search_configuration(object)->parser),
              DISTURB_GONE);
}

static void list_dictionary_uses(Graph *graph, const Object *object) {
    VECTOR_EACH(mapping, as_search_configuration(object)->mappings) {
        const QualifiedNames names = mapping_dictionaries(graph_arena(graph), mapping);
        VECTOR_EACH(name, names) {
            graph_use(graph, graph_find_identity(graph, &search_dictionary_kind, *name),
                      DISTURB_GONE);
        }
    }
}

static bool same_parser(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)field;
    return search_is_same(pairing, &search_parser_kind, as_search_configuration(pair->from)->parser,
                          as_search_configuration(pair->to)->parser);
}

/* `old` may be NULL. */
static bool is_kept(const Pairing *pairing, const TokenMapping *old, const TokenMapping *wanted) {
    if (old == NULL) {
        return false;
    }
    const QualifiedNames names = mapping_dictionaries(pairing->arena, old);
    VECTOR_EACH(name, names) {
        const Pair *pair = pairing_old(pairing, &search_dictionary_kind, *name);
        *name = pair != NULL && pair->to != NULL ? pair->to->name : *name;
    }
    return text_equal(mapping_spell_dictionaries(&(Speller){.arena = pairing->arena}, &names),
                      wanted->dictionaries);
}

static bool same_mappings(Pairing *pairing, const Pair *pair, const Field *field) {
    const SearchConfiguration *from = as_search_configuration(pair->from);
    const SearchConfiguration *to = as_search_configuration(pair->to);
    (void)field;
    VECTOR_EACH(mapping, to->mappings) {
        if (!is_kept(pairing, mapping_find(from, mapping->token), mapping)) {
            return false;
        }
    }
    return from->mappings.count == to->mappings.count;
}

enum {
    CONFIGURATION_FIELD_PARSER,
    CONFIGURATION_FIELD_MAPPINGS,
};

static const Field fields[] = {
    [CONFIGURATION_FIELD_PARSER] = {"parser", &property_reference,
                                    offsetof(SearchConfiguration, parser), FIELD_REMAKES,
                                    same_parser, list_parser_uses, .need = MEMBER_REQUIRED},
    [CONFIGURATION_FIELD_MAPPINGS] = {"mappings", &codec_mappings,
                                      offsetof(SearchConfiguration, mappings), FIELD_ALTERS,
                                      same_mappings, list_dictionary_uses,
                                      .phrase = "change mappings of text search configuration"},
    FIELD_NEWER_COMMENT,
};

/* One statement for the tokens that share their dictionaries. */
static void spell_mappings(const Speller *speller, const Object *object, const char *verb,
                           const TokenMappings *mappings, Strings *statements) {
    Map seen = {.arena = speller->arena};
    VECTOR_EACH(mapping, *mappings) {
        if (!map_add(&seen, mapping->dictionaries)) {
            continue;
        }
        Strings tokens = {0};
        VECTOR_EACH(other, *mappings) {
            if (text_equal(other->dictionaries, mapping->dictionaries)) {
                VECTOR_PUSH(speller->arena, tokens, other->token);
            }
        }
        const QualifiedNames names = mapping_dictionaries(speller->arena, mapping);
        VECTOR_PUSH(speller->arena, *statements,
                    SPELL("ALTER %s\n  %s MAPPING FOR %s WITH %s;",
                          address_spell(speller, address_of(object)), verb,
                          spell_identifiers(speller, &tokens),
                          mapping_spell_dictionaries(speller, &names)));
    }
}

static const char *define(const Speller *speller, const Object *object) {
    Strings statements = {0};
    VECTOR_PUSH(speller->arena, statements, properties_define(speller, object));
    spell_mappings(speller, object, "ADD", &as_search_configuration(object)->mappings, &statements);
    return strings_join(speller->arena, &statements, "\n");
}

static bool loses_dictionary(const Pairing *pairing, const TokenMapping *old) {
    const QualifiedNames names = mapping_dictionaries(pairing->arena, old);
    VECTOR_EACH(name, names) {
        const Pair *pair = pairing_old(pairing, &search_dictionary_kind, *name);
        if (pair != NULL && (pair->disturbances & DISTURB_GONE) != 0) {
            return true;
        }
    }
    return false;
}

/* The tokens that lose their mapping for good, or until a dictionary is made again. */
static Strings dropped_tokens(const Pairing *pairing, const Change *change) {
    Strings tokens = {0};
    VECTOR_EACH(old, old_search_configuration(change)->mappings) {
        if (mapping_find(new_search_configuration(change), old->token) == NULL ||
            loses_dictionary(pairing, old)) {
            VECTOR_PUSH(pairing->arena, tokens, old->token);
        }
    }
    return tokens;
}

static void write_dropped_mappings(Writer *writer, const Change *change) {
    const Strings tokens = dropped_tokens(writer->transition->pairing, change);
    if (tokens.count > 0) {
        EMIT("ALTER " CONFIGURATION_KEYWORD " %s DROP MAPPING IF EXISTS FOR %s;",
             writer_current_name(writer, change->pair), quote_identifiers(writer->arena, &tokens));
    }
}

static void write_new_mappings(Writer *writer, const Change *change) {
    const Pairing *pairing = writer->transition->pairing;
    TokenMappings changed = {0};
    Strings statements = {0};
    VECTOR_EACH(mapping, new_search_configuration(change)->mappings) {
        const TokenMapping *old = mapping_find(old_search_configuration(change), mapping->token);
        if (!is_kept(pairing, old, mapping) || loses_dictionary(pairing, old)) {
            VECTOR_PUSH(writer->arena, changed, *mapping);
        }
    }
    spell_mappings(&(Speller){writer->arena, writer, false}, change->to, "ALTER", &changed,
                   &statements);
    VECTOR_EACH(text, statements) {
        EMIT("%s", *text);
    }
}

static void plan(Writer *writer, const Change *change) {
    if (change->field == &fields[CONFIGURATION_FIELD_MAPPINGS]) {
        writer_schedule(writer, change, PRIORITY_DROP_FUNCTION, write_dropped_mappings)->builds =
            false;
        writer_schedule(writer, change, PRIORITY_ADD_TYPE, write_new_mappings)->removes = false;
    } else {
        statement_plan(writer, change);
    }
}

/* An index or a computed column holds the lexemes that the old mappings gave. */
static void assess(Pairing *pairing, Pair *pair) {
    if (pair_differs_in(pair, &fields[CONFIGURATION_FIELD_MAPPINGS])) {
        pair->disturbances |= DISTURB_REDEFINED;
    }
    upkeep_pass_on_redefinition(pairing, pair);
}

static const Object *find_regconfig_column(const Schema *schema) {
    OBJECTS_EACH(table, *schema_list(schema, &table_kind)) {
        OBJECTS_EACH(column, *object_members(table, &column_kind)) {
            if (text_equal(typed_type(column)->sql, "regconfig")) {
                return column;
            }
        }
    }
    return NULL;
}

/* Such a column holds a configuration's number, and the server does not keep track of that. */
static bool judge(Pairing *pairing, Change *change) {
    if (change->verb == VERB_DROP && pairing->purpose == DIFF_FORWARD &&
        find_regconfig_column(pairing->to) != NULL) {
        change->class = CLASS_LOSSY;
        change->is_incidental = false;
    }
    return true;
}

static const char *loss_hint(Arena *arena, const Change *change) {
    (void)arena, (void)change;
    return "A column of the type regconfig may hold it, and would be left with a number that names "
           "nothing.\nIf no row does, pass --allow-destructive.";
}

static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    upkeep_remember_named(writer, pair, queries, "pg_ts_config", "cfg");
}

static const StatementRules statement = {
    CONFIGURATION_KEYWORD,
    .read = configuration_read,
    .amend = configuration_amend,
    .check = configuration_complete,
    .define = define,
    .create_at = PRIORITY_ADD_TYPE,
    .drop_at = PRIORITY_DROP_FUNCTION,
    .drop_late_at = PRIORITY_DROP_ROUTINE,
    .can_be_renamed = true,
};

static const DiffRules diff = {
    .pair = statement_pair,
    .assess = assess,
    .judge = judge,
    .loss_hint = loss_hint,
    .remake_phrase = "remake text search configuration",
};

static const SqlRules postgres = {.plan = plan, .address = statement_address, .remember = remember};

const Kind search_configuration_kind = {
    KIND_OF(search_configuration, SearchConfiguration),
    .word = "searchConfiguration",
    .version = 2,
    .noun = "text search configuration",
    KIND_FIELDS(fields),
    .can_be_ignored = true,
    .may_be_used_by = search_may_be_used_by,
    .statement = &statement,
    .diff = &diff,
    .sql = {&postgres, &statement_sqlite},
};
