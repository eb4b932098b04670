#include "migrate/kinds/access/rights.h"

#include "base/text.h"
#include "migrate/kinds/access/role.h"

#include <strings.h>

static const char *const names[RIGHT_COUNT] = {"SELECT",   "INSERT",     "UPDATE",  "DELETE",
                                               "TRUNCATE", "REFERENCES", "TRIGGER", "MAINTAIN",
                                               "EXECUTE",  "USAGE",      "CREATE"};
static const char letters[] = "rawdDxtmXUC";

#define ON_COLUMNS (RIGHT_SELECT | RIGHT_INSERT | RIGHT_UPDATE | RIGHT_REFERENCES)

static const Securable securables[] = {
    {"TABLE", "TABLES", 'r',
     ON_COLUMNS | RIGHT_DELETE | RIGHT_TRUNCATE | RIGHT_TRIGGER | RIGHT_MAINTAIN, 0},
    {"COLUMN", NULL, 'c', ON_COLUMNS, 0},
    {"SEQUENCE", "SEQUENCES", 'S', RIGHT_SELECT | RIGHT_UPDATE | RIGHT_USAGE, 0},
    {"FUNCTION", "FUNCTIONS", 'f', RIGHT_EXECUTE, RIGHT_EXECUTE},
    {"PROCEDURE", NULL, 'f', RIGHT_EXECUTE, RIGHT_EXECUTE},
    {"ROUTINE", "ROUTINES", 'f', RIGHT_EXECUTE, RIGHT_EXECUTE},
    {"TYPE", "TYPES", 'T', RIGHT_USAGE, RIGHT_USAGE},
    {"SCHEMA", "SCHEMAS", 'n', RIGHT_USAGE | RIGHT_CREATE, 0},
    {"LARGE OBJECT", "LARGE OBJECTS", 'L', RIGHT_SELECT | RIGHT_UPDATE, 0},
};

const Securable *securable_named(const char *word) {
    for (size_t index = 0; word != NULL && index < COUNT_OF(securables); index++) {
        if (text_equal(securables[index].keyword, word) ||
            text_equal(securables[index].plural, word)) {
            return &securables[index];
        }
    }
    return NULL;
}

const Securable *securable_lettered(char letter) {
    for (size_t index = 0; index < COUNT_OF(securables); index++) {
        if (securables[index].letter == letter) {
            return &securables[index];
        }
    }
    return NULL;
}

Rights right_named(const char *name) {
    for (unsigned index = 0; index < RIGHT_COUNT; index++) {
        if (strcasecmp(names[index], name) == 0) {
            return 1U << index;
        }
    }
    return 0;
}

Rights right_lettered(char letter) {
    const char *found = letter != '\0' ? strchr(letters, letter) : NULL;
    return found != NULL ? 1U << (unsigned)(found - letters) : 0;
}

const char *rights_spell(Arena *arena, const Securable *securable, Rights privileges) {
    if (privileges == securable->all && (privileges & (privileges - 1)) != 0) {
        return "ALL";
    }
    Strings words = {0};
    for (unsigned index = 0; index < RIGHT_COUNT; index++) {
        if ((privileges & (1U << index)) != 0) {
            VECTOR_PUSH(arena, words, names[index]);
        }
    }
    return strings_join(arena, &words, ", ");
}

Rights rights_parse(Arena *arena, const char *list) {
    Rights rights = 0;
    for (; *list != '\0'; list += strspn(list, ", ")) {
        size_t length = strcspn(list, ", ");
        rights |= right_named(arena_copy_bytes(arena, list, length));
        list += length;
    }
    return rights;
}

static void write_rights(JsonWriter *json, const Field *field, const void *value) {
    const Rights rights = *(const Rights *)value;
    if (rights == 0) {
        return;
    }
    json_begin_array(json, field->key);
    for (unsigned index = 0; index < 2 * RIGHT_COUNT; index++) {
        if ((rights & (1U << index)) != 0) {
            json_put_string(json, NULL,
                            index < RIGHT_COUNT ? names[index]
                                                : arena_format(json->buffer.arena, "%s*",
                                                               names[index - RIGHT_COUNT]));
        }
    }
    json_end_array(json);
}

static void read_rights(Members *item, const Field *field, MemberNeed need, void *value) {
    const Strings words = members_names(item, field->key);
    (void)need;
    VECTOR_EACH(word, words) {
        bool is_option = text_ends_with(*word, "*");
        Rights right = right_named(arena_copy_bytes(item->arena, *word, strlen(*word) - is_option));
        if (right == 0) {
            members_fail(item, field->key, "has an unknown value");
        }
        *(Rights *)value |= is_option ? rights_options_for(right) : right;
    }
}

static bool same_rights(const void *left, const void *right) {
    return *(const Rights *)left == *(const Rights *)right;
}

const Codec codec_rights = {write_rights, read_rights, NULL, same_rights, NULL};

Terms terms_amend(Terms terms, Terms later) {
    return (Terms){(terms.granted & ~later.revoked) | later.granted,
                   (terms.revoked & ~later.granted) | later.revoked};
}

Terms terms_withdrawn(Terms from, Terms to, Rights kept, Rights usual) {
    const Rights unsaid = ~(to.granted | to.revoked);
    return (Terms){from.revoked & unsaid & usual, from.granted & unsaid & ~kept};
}

Terms terms_for_owner(Terms from, Terms to) {
    return (Terms){.granted = rights_without_options((from.granted | from.revoked) &
                                                     ~(to.granted | to.revoked))};
}

Terms terms_added(Terms from, Terms to) {
    return (Terms){to.granted & ~from.granted, to.revoked & ~from.revoked};
}

bool terms_loosen(Terms from, Terms to, const char *role) {
    return (from.revoked & ~to.revoked) != 0 ||
           (text_equal(role, ROLE_PUBLIC) && terms_added(from, to).granted != 0);
}

/* Revoking a privilege revokes its grant option too. */
Terms terms_found(Rights held, Rights usual, Rights said, Rights tolerated) {
    const Rights told = said | ((held ^ usual) & ~tolerated);
    const Rights revoked = ~held & told;
    return (Terms){held & told, revoked | rights_options_for(rights_without_options(revoked))};
}

/* An option is named only where it does not go with its privilege. */
static const char *describe_set(Arena *arena, const Securable *securable, Rights rights,
                                bool is_grant) {
    const Rights privileges = rights_without_options(rights);
    const Rights optional = rights_with_option(rights) & (is_grant ? ~0U : ~privileges);
    const Rights plain = privileges & ~optional;
    if (optional == 0) {
        return rights_spell(arena, securable, plain);
    }
    return arena_format(arena, "%s%s%s%s%s", rights_spell(arena, securable, plain),
                        plain != 0 ? " and " : "", is_grant ? "" : "the grant option for ",
                        rights_spell(arena, securable, optional),
                        is_grant ? " with grant option" : "");
}

const char *terms_describe(Arena *arena, const Securable *securable, Terms from, Terms to,
                           const char *subject, const char *role) {
    const Terms added = terms_added(from, to);
    const Terms withdrawn = terms_withdrawn(from, to, 0, ~0U);
    const Rights revoked = added.revoked | withdrawn.revoked;
    const struct {
        const char *verb;
        Rights rights;
    } parts[] = {
        {"grant", added.granted},
        {"revoke", revoked},
        {"stop revoking", rights_without_options(withdrawn.granted) != 0 || added.granted != 0
                              ? rights_without_options(withdrawn.granted)
                              : withdrawn.granted}};
    Strings phrases = {0};
    for (size_t index = 0; index < COUNT_OF(parts); index++) {
        if (parts[index].rights != 0) {
            VECTOR_PUSH(
                arena, phrases,
                arena_format(arena, "%s %s", parts[index].verb,
                             describe_set(arena, securable, parts[index].rights, index == 0)));
        }
    }
    if (phrases.count == 0) {
        return arena_format(arena, "keep the privileges on %s for %s", subject, role);
    }
    return arena_format(arena, "%s on %s %s %s", strings_join(arena, &phrases, " and "), subject,
                        added.granted == 0  ? "from"
                        : phrases.count > 1 ? "for"
                                            : "to",
                        role);
}
