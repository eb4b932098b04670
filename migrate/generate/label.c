#include "migrate/generate/label.h"

#include "base/buffer.h"
#include "base/text.h"
#include "lang/spelling.h"
#include "migrate/kinds/column/column.h"

#include <pwd.h>
#include <string.h>
#include <unistd.h>

enum {
    LONGEST_NAME = 60,
    MOST_PHRASES = 3,
    PASSWD_SIZE = 4096
};

#define LAST_SECOND 253402300799L /* of the year 9999 */

static const char *directory_name(Arena *arena, const char *text) {
    Buffer name = {.arena = arena};
    bool follows_gap = false;
    for (const char *at = name_snake(arena, text); *at != '\0' && name.length < LONGEST_NAME;
         at++) {
        if ((*at >= 'a' && *at <= 'z') || (*at >= '0' && *at <= '9')) {
            buffer_format(&name, "%s%c", follows_gap && name.length > 0 ? "_" : "", *at);
        }
        follows_gap =
            (unsigned char)*at < 0x80 && !(*at >= 'a' && *at <= 'z') && !(*at >= '0' && *at <= '9');
    }
    return buffer_text(&name);
}

/* Whether it is what a person would call the edit. */
static bool is_main(const Change *change) {
    switch (column_change(change)) {
    case COLUMN_NONE:
        return change->pair->kind == &table_kind && change->verb != VERB_ALTER;
    case COLUMN_RELAX:
    case COLUMN_SEQUENCE:
    case COLUMN_COMMENT:
    case COLUMN_TRANSLATE:
        return false;
    default:
        return true;
    }
}

static const char *without_signature(Arena *arena, const char *text, const Object *object) {
    if (object == NULL || object->signature == NULL) {
        return text;
    }
    const char *signature = arena_format(arena, "(%s)", object->signature);
    const char *found = strstr(text, signature);
    return found != NULL
               ? arena_format(arena, "%.*s%s", (int)(found - text), text, found + strlen(signature))
               : text;
}

static const char *phrase_of(Arena *arena, const Change *change) {
    return without_signature(arena, without_signature(arena, change->description, change->from),
                             change->to);
}

static Strings list_phrases(Arena *arena, const Proposal *proposal) {
    Strings phrases = {0};
    /* The main changes come first. */
    for (int pass = 0; pass < 2; pass++) {
        OBJECTS_EACH(change, proposal->plan.changes) {
            if (!change->is_incidental && is_main(change) == (pass == 0)) {
                VECTOR_PUSH(arena, phrases, phrase_of(arena, change));
            }
        }
    }
    for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
        if (proposal->rules[file].count > 0) {
            VECTOR_PUSH(arena, phrases,
                        arena_format(arena, "update %s rules", rule_file_name(file)));
        }
    }
    if (phrases.count == 0) {
        VECTOR_PUSH(arena, phrases,
                    proposal->plan.changes.count > 0 ? "update schema" : "custom SQL");
    }
    return phrases;
}

static const char *find_author(Arena *arena) {
    static const char *const variables[] = {"GIT_AUTHOR_EMAIL", "EMAIL", "USER"};
    for (size_t index = 0; index < COUNT_OF(variables); index++) {
        const char *value = getenv(variables[index]);
        if (value != NULL && *value != '\0') {
            return value;
        }
    }
    struct passwd entry;
    struct passwd *found = NULL;
    getpwuid_r(geteuid(), &entry, arena_alloc(arena, PASSWD_SIZE), PASSWD_SIZE, &found);
    return found != NULL ? found->pw_name : "unknown";
}

bool label_make(Context *context, const char *given, bool is_first, const Proposal *proposal,
                Label *label) {
    Arena *arena = context->arena;
    const char *epoch = getenv("SOURCE_DATE_EPOCH");
    long moment = time(NULL);
    if (epoch != NULL && *epoch != '\0' &&
        (!text_to_count(epoch, &moment) || moment > LAST_SECOND)) {
        context_error(context, CONFIG002, NO_SPAN, "SOURCE_DATE_EPOCH cannot be `%s`", epoch)
            ->hint = "Give a number of seconds since 1970, or unset it.";
        return false;
    }
    Strings phrases = list_phrases(arena, proposal);
    size_t total = phrases.count;
    phrases.count = total < MOST_PHRASES ? total : MOST_PHRASES;
    char *description = arena_format(
        arena, "%s%s", strings_join(arena, &phrases, ", "),
        total > phrases.count ? arena_format(arena, ", and %zu more", total - phrases.count) : "");
    description[0] = text_upper(arena, description)[0];
    const char *name = given != NULL ? given : is_first ? "initial schema" : phrases.items[0];
    *label = (Label){directory_name(arena, name), description, text_timestamp(arena, moment),
                     find_author(arena)};
    if (*label->name == '\0' || (given != NULL && strpbrk(given, "/\\") != NULL)) {
        context_error(context, CLI003, NO_SPAN, "`%s` cannot name a migration", name)->hint =
            "Use ASCII letters, digits and underscores, as in add_orders.";
        return false;
    }
    return true;
}
