#include "lang/ddl/values.h"

#include "base/text.h"
#include "lang/ddl/line.h"

#include <strings.h>

#define NEXT_OF "next of "

/* The enum or lookup whose values the member takes, or NULL. */
static const NamedModel *choices_of(const DdlMember *member) {
    for (;;) {
        const DdlDeclaration *type = member->is_relation ? member->target : member->type.declared;
        if (type == NULL || member->type.is_list) {
            return NULL;
        }
        if (type->base == NULL) {
            return type->kind == DECLARED_ENUM || type->kind == DECLARED_LOOKUP ? type->named
                                                                                : NULL;
        }
        member = type->base;
    }
}

static const char *find_choice(Arena *arena, const NamedModel *choices, const char *words) {
    if (strings_contain(&choices->values, words)) {
        return words;
    }
    VECTOR_EACH(known, choices->values) {
        if (text_equal(name_snake(arena, *known), words)) {
            return *known;
        }
    }
    return NULL;
}

static void resolve_sequence(Context *context, const DdlFile *file, DdlValue *value) {
    const DdlDeclaration *sequence = ddl_find(file, value->name);
    value->kind = DDL_VALUE_NEXT;
    if (sequence != NULL && sequence->kind == DECLARED_SEQUENCE) {
        value->sequence = sequence;
    } else if (sequence != NULL) {
        context_error(context, PARSE015, value->span, "`%s` is %s, not a sequence",
                      value->name.text, declared_noun(sequence->kind))
            ->hint = "Name what a `Sequence NAME:` heading declares.";
    } else if (!file->names.is_open) {
        Strings known = {0};
        for (size_t index = 0; index < file->names.models.count && names_may_suggest(context);
             index++) {
            if (file->names.models.items[index]->kind == DECLARED_SEQUENCE) {
                VECTOR_PUSH(context->arena, known, file->names.models.items[index]->name);
            }
        }
        context_suggest(context,
                        context_error(context, PARSE010, value->span, "there is no sequence `%s`",
                                      value->name.text),
                        name_pascal(context->arena, value->name.text), &known,
                        "Declare it under `Sequence NAME:`, with the item `counts`.");
    }
}

/* A bare word is a value of the field's enum or lookup, even `now` or `next of kin`. */
static void resolve_value(Context *context, const DdlFile *file, const DdlMember *member,
                          DdlValue *value) {
    if (value->kind == DDL_VALUE_NEXT) {
        resolve_sequence(context, file, value);
        return;
    }
    const NamedModel *choices = choices_of(member);
    bool is_in_words = value->name.key != NULL;
    if (!is_in_words || (value->kind != DDL_VALUE_NAME && choices == NULL)) {
        return;
    }
    value->kind = DDL_VALUE_NAME;
    const char *choice = choices != NULL ? find_choice(context->arena, choices, value->text) : NULL;
    const char *words = value->name.text;
    if (choice != NULL) {
        value->text = choice;
    } else if (choices == NULL && strncasecmp(words, NEXT_OF, strlen(NEXT_OF)) == 0) {
        value->name = name_slice(context->arena, value->name, strlen(NEXT_OF), strlen(words));
        resolve_sequence(context, file, value);
    } else if (choices == NULL) {
        context_error(context, PARSE001, value->span, "this is not a value")->hint =
            "Put text in double quotes, and SQL in backticks. For none, write `no default`.";
    } else if (!choices->is_open) {
        Diagnostic *error = context_error(context, PARSE013, value->span, "%s has no value `%s`",
                                          choices->name, value->text);
        context_suggest(context, error, value->text, &choices->values,
                        "Use one of the values that it lists.");
    }
}

void values_resolve(Context *context, const DdlFile *file, DdlMember *member) {
    resolve_value(context, file, member, &member->default_value);
    resolve_value(context, file, member, &member->filled_with);
}
