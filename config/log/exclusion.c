#include "config/log/exclusion.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

/* Shorter words within a column's name are too alike to be told from each other's misspellings. */
#define SHORTEST_WORD 4

static const char *const endings[] = {"_fields", "_field", "s", ""};

typedef struct {
    Context *context;
    Arena *arena;
    const Names *names;
    const Map *audited;
} ExclusionReader;

/* NULL if the name lacks the ending, or is nothing else. */
static const char *without_ending(Arena *arena, const char *name, const char *ending) {
    return text_ends_with(name, ending) && strlen(name) > strlen(ending)
               ? arena_copy_bytes(arena, name, strlen(name) - strlen(ending))
               : NULL;
}

static bool holds_words(Arena *arena, const char *name, const char *words) {
    return strstr(name, words) != NULL &&
           strstr(arena_format(arena, "_%s_", name), arena_format(arena, "_%s_", words)) != NULL;
}

static const char *qualify(Arena *arena, const char *model, const char *column) {
    return arena_format(arena, "%s_%s", name_snake(arena, model), name_snake(arena, column));
}

bool exclusion_hides(Arena *arena, const char *exclusion, const char *model, const char *column) {
    const char *words = name_snake(arena, column);
    for (size_t index = 0; index < COUNT_OF(endings); index++) {
        const char *stem = without_ending(arena, exclusion, endings[index]);
        if (stem != NULL && holds_words(arena, words, stem)) {
            return true;
        }
    }
    return text_equal(exclusion, column) || (text_ends_with(exclusion, words) &&
                                             text_equal(exclusion, qualify(arena, model, column)));
}

static bool hides_any(const ExclusionReader *reader, const char *exclusion) {
    Arena *scratch = arena_child(reader->arena);
    bool hides = false;
    VECTOR_EACH(model, reader->names->models) {
        if (!declared_has_rows((*model)->kind)) {
            continue;
        }
        VECTOR_EACH(field, (*model)->fields) {
            hides = hides || exclusion_hides(scratch, exclusion, (*model)->name, (*field)->column);
        }
    }
    arena_free(scratch);
    return hides;
}

/* The name of the rule that hides what the entry means, or NULL if it means no field. */
static const char *resolve(const ExclusionReader *reader, Name entry) {
    Name rest;
    const NamedModel *model = names_find_leading(reader->names, entry, &rest);
    const NamedField *field = model != NULL ? names_find_field(reader->names, model, rest) : NULL;
    if (field != NULL) {
        return qualify(reader->arena, model->name, field->column);
    }
    const char *words = name_snake(reader->arena, entry.text);
    if (hides_any(reader, entry.key)) {
        return entry.key;
    }
    return entry.is_exact && hides_any(reader, words) ? words : NULL;
}

static bool misspells(Arena *arena, const char *entry, const char *column) {
    Strings meant = {0};
    VECTOR_PUSH(arena, meant, column);
    for (const char *word = column; *word != '\0'; word += strspn(word, "_")) {
        size_t length = strcspn(word, "_");
        if (length >= SHORTEST_WORD) {
            VECTOR_PUSH(arena, meant, arena_copy_bytes(arena, word, length));
        }
        word += length;
    }
    for (size_t index = 0; index < COUNT_OF(endings); index++) {
        const char *stem = without_ending(arena, entry, endings[index]);
        const char *closest = stem != NULL ? text_closest(arena, stem, &meant) : NULL;
        if (closest != NULL && labs((long)strlen(closest) - (long)strlen(stem)) <= 1) {
            return true;
        }
    }
    return false;
}

/* As in `customer ssn`, `Usr ssn` and `ssn; pin`. */
static bool mentions(Arena *arena, const char *entry, const char *column) {
    static const char marks[] = ".,;:/&+()'\"";
    char *words = arena_copy(arena, entry);
    for (char *mark = strpbrk(words, marks); mark != NULL; mark = strpbrk(mark, marks)) {
        *mark = '_';
    }
    return holds_words(arena, words, column) ||
           holds_words(arena, words, arena_format(arena, "%ss", column));
}

static bool is_audited(const ExclusionReader *reader, const NamedModel *model) {
    return map_get(reader->audited, model->name) != NULL;
}

/* The column of the model that the entry may be meant for, or NULL. */
static const char *find_meant(const ExclusionReader *reader, const NamedModel *model,
                              const char *entry) {
    Arena *scratch = arena_child(reader->arena);
    const char *meant = NULL;
    VECTOR_EACH(field, model->fields) {
        const char *column = name_snake(scratch, (*field)->column);
        if (meant == NULL && !strings_contain(&model->key, (*field)->column) &&
            (misspells(scratch, entry, column) ||
             (is_audited(reader, model) && mentions(scratch, entry, column)))) {
            meant = (*field)->column;
        }
    }
    arena_free(scratch);
    return meant;
}

static void report(const ExclusionReader *reader, Name entry, const NamedModel *model,
                   const char *meant) {
    bool leaks = is_audited(reader, model);
    Diagnostic *diagnostic = (leaks ? context_error : context_warning)(
        reader->context, leaks ? PARSE011 : PARSE074, entry.span,
        "`%s` names no field of %s, so it hides nothing", entry.text, model->name);
    diagnostic->detail = leaks ? "The audit records every field that is not excluded." : NULL;
    diagnostic->hint =
        arena_format(reader->arena, "%s `%s %s`%s If it is prose, put it in double quotes.",
                     meant != NULL ? "Did you mean" : "Write", model->name,
                     meant != NULL ? meant : "FIELD", meant != NULL ? "?" : ".");
}

static void check_prose(const ExclusionReader *reader, Name entry) {
    if (entry.is_exact || reader->names->is_open) {
        return;
    }
    Name rest = entry;
    const NamedModel *named = names_find_model(reader->names, entry);
    named = named != NULL ? named : names_find_leading(reader->names, entry, &rest);
    if (named != NULL && is_audited(reader, named)) {
        if (!named->is_open) {
            report(reader, entry, named, find_meant(reader, named, rest.key));
        }
        return;
    }
    const NamedModel *close = named;
    const char *meant = named != NULL ? find_meant(reader, named, rest.key) : NULL;
    VECTOR_EACH(model, reader->names->models) {
        bool says_more =
            declared_has_rows((*model)->kind) &&
            (close == NULL || (is_audited(reader, *model) && !is_audited(reader, close)));
        const char *column = says_more ? find_meant(reader, *model, entry.key) : NULL;
        if (column != NULL) {
            close = *model;
            meant = column;
        }
    }
    if (close != NULL && !close->is_open) {
        report(reader, entry, close, meant);
    }
}

/* `terms and conditions` may be one field, and prose may hold commas, so a line is a list only if
 * it is no field and one of its parts is. */
Strings exclusion_read(Context *context, const Names *names, const Map *audited,
                       const LogLine *line) {
    const ExclusionReader reader = {context, context->arena, names, audited};
    Strings rules = {0};
    const char *whole = resolve(&reader, line->name);
    bool is_list = false;
    if (whole == NULL && line->fields.count <= 1) {
        check_prose(&reader, line->name);
    } else if (whole == NULL) {
        VECTOR_EACH(entry, line->fields) {
            const char *rule = resolve(&reader, *entry);
            is_list |= rule != NULL;
            VECTOR_PUSH(reader.arena, rules, rule != NULL ? rule : entry->key);
            if (rule == NULL) {
                check_prose(&reader, *entry);
            }
        }
    }
    if (!is_list) {
        rules.count = 0;
        VECTOR_PUSH(reader.arena, rules, whole != NULL ? whole : line->name.key);
    }
    return rules;
}
