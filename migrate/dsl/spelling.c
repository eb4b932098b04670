#include "migrate/dsl/spelling.h"

#include "base/buffer.h"
#include "base/text.h"
#include "lang/spelling.h"
#include "migrate/model/naming.h"
#include "migrate/sql/reloading.h"

#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyz"

static bool is_plain(const char *name) {
    return *name != '\0' && strchr(LETTERS, *name) != NULL &&
           name[strspn(name, LETTERS "0123456789_")] == '\0';
}

static bool is_among(Arena *arena, const char *word, size_t length, const char *words) {
    return strstr(words, arena_format(arena, " %.*s ", (int)length, word)) != NULL;
}

const char *spelling_string(Arena *arena, const char *text) {
    static const char plain[] = "\"\\\n\r\t";
    static const char escaped[] = "\"\\nrt";
    Buffer string = {.arena = arena};
    buffer_append_char(&string, '"');
    for (const char *at = text; *at != '\0'; at++) {
        const char *special = strchr(plain, *at);
        buffer_format(&string, "%s%c", special != NULL ? "\\" : "",
                      special != NULL ? escaped[special - plain] : *at);
    }
    buffer_append_char(&string, '"');
    return buffer_text(&string);
}

const char *spelling_sql(Arena *arena, const char *sql) {
    sql = sql_for_reloading(arena, sql);
    Buffer quoted = {.arena = arena};
    buffer_append_char(&quoted, '`');
    for (const char *at = sql; *at != '\0'; at++) {
        buffer_format(&quoted, "%c%s", *at, *at == '`' ? "`" : "");
    }
    buffer_append_char(&quoted, '`');
    return buffer_text(&quoted);
}

/* Keywords that are common in names, and mean something only in these runs. */
static bool holds_phrase(Arena *arena, const char *name) {
    static const char *const phrases[] = {
        "_not_valid_",        "_not_enforced_",     "_initially_deferred_", "_match_full_",
        "_nulls_not_",        "_compressed_with_",  "_storage_plain_",      "_storage_main_",
        "_storage_external_", "_storage_extended_", "_by_constraint_",      "_without_overlaps_"};
    const char *words = arena_format(arena, "_%s_", name);
    for (size_t index = 0; index < COUNT_OF(phrases); index++) {
        if (strstr(words, phrases[index]) != NULL) {
            return true;
        }
    }
    /* `partition of x:` names a parent. */
    return text_starts_with(name, "of_");
}

/* Words, unless one of them could be read as the grammar's own. */
const char *spelling_name(Arena *arena, const char *name) {
    static const char keywords[] =
        " as and many flags ascending descending unique required "
        "indexed default no named stored renamed moved "
        "described on index where identity always auto has belongs "
        "array filled converted computed collated sequence optional virtual "
        "cycling deferrable inherited ";
    if (!is_plain(name) || is_among(arena, name, strlen(name), " array on ")) {
        return spelling_string(arena, name);
    }
    if (holds_phrase(arena, name)) {
        return name;
    }
    char *words = arena_copy(arena, name);
    for (char *word = words;;) {
        size_t length = strcspn(word, "_");
        if (length == 0 || strspn(word, LETTERS) == 0 || is_among(arena, word, length, keywords)) {
            return name;
        }
        if (word[length] == '\0') {
            return words;
        }
        word[length] = ' ';
        word += length + 1;
    }
}

const char *spelling_names(Arena *arena, const Strings *names) {
    Strings spelled = {0};
    VECTOR_EACH(name, *names) {
        VECTOR_PUSH(arena, spelled, spelling_name(arena, *name));
    }
    return strings_join(arena, &spelled, ", ");
}

static const char *inflected(Arena *arena, const char *pascal) {
    static const char *const endings[][3] = {{"ies", "", "[y|ies]"},   {"sses", "ss", "[es]"},
                                             {"tuses", "tus", "[es]"}, {"xes", "x", "[es]"},
                                             {"ches", "ch", "[es]"},   {"shes", "sh", "[es]"},
                                             {"ss", "ss", ""},         {"us", "us", ""},
                                             {"is", "is", ""},         {"s", "", "[s]"}};
    for (size_t index = 0; index < COUNT_OF(endings); index++) {
        int stem = (int)strlen(pascal) - (int)strlen(endings[index][0]);
        if (stem > 1 && text_ends_with(pascal, endings[index][0])) {
            return arena_format(arena, "%.*s%s%s", stem, pascal, endings[index][1],
                                endings[index][2]);
        }
    }
    return pascal;
}

static bool claim(Arena *arena, Map *taken, NameForms forms) {
    const char *const keys[] = {forms.singular.key, forms.plural.key,
                                name_fold(arena, forms.singular.text),
                                name_fold(arena, forms.plural.text)};
    for (size_t index = 0; index < COUNT_OF(keys); index++) {
        if (map_get(taken, keys[index]) != NULL) {
            return false;
        }
    }
    for (size_t index = 0; index < COUNT_OF(keys); index++) {
        map_add(taken, keys[index]);
    }
    return true;
}

const Title *spelling_title(Arena *arena, QualifiedName name, bool has_plural, Map *taken) {
    static const char keywords[] = " text number decimal float real boolean timestamp date time "
                                   "duration json uuid binary extensions include schemas "
                                   "unique required indexed and as ";
    /* These would be options after `default next of`. */
    static const char options[] = " identity optional virtual cycling deferrable inherited ";
    Title *title = ARENA_NEW(arena, Title);
    const char *snake = name_snake(arena, name.name);
    const char *pascal = name_pascal(arena, snake);
    const char *const headings[] = {has_plural ? inflected(arena, pascal) : pascal, pascal};
    for (size_t index = 0; is_plain(snake) && index < COUNT_OF(headings); index++) {
        NameForms forms =
            name_forms(arena, (Name){headings[index], .key = name_snake(arena, headings[index])});
        const char *key = forms.singular.key;
        bool is_keyword = is_among(arena, key, strlen(key), keywords) ||
                          (!has_plural && is_among(arena, key, strlen(key), options));
        if (!is_keyword && strlen(forms.plural.key) + strlen("_id") <= NAME_LIMIT &&
            claim(arena, taken, forms)) {
            *title =
                (Title){headings[index], forms.singular.text, forms.plural.text, forms.singular.key,
                        text_equal(forms.plural.key, name.name) ? NULL : name.name};
            return title;
        }
    }
    const char *exact = name.name;
    for (size_t attempt = 1;
         !claim(arena, taken, name_forms(arena, (Name){exact, exact, .is_exact = true}));
         attempt++) {
        exact = naming_fit(arena, attempt == 1 ? arena_format(arena, "%s.%s", name.space, name.name)
                                               : arena_format(arena, "%s %zu", name.name, attempt));
    }
    const char *quoted = spelling_string(arena, exact);
    *title =
        (Title){quoted, quoted, quoted, exact, text_equal(exact, name.name) ? NULL : name.name};
    return title;
}
