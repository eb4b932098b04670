#include "lang/symbols.h"

#include "base/text.h"

#include <string.h>

#define SUGGESTION_LIMIT 100

bool declared_has_rows(DeclaredKind kind) {
    return kind == DECLARED_MODEL || kind == DECLARED_LOOKUP || kind == DECLARED_VIEW;
}

const char *declared_noun(DeclaredKind kind) {
    static const char *const nouns[] = {
        [DECLARED_MODEL] = "a model",      [DECLARED_LOOKUP] = "a lookup",
        [DECLARED_VIEW] = "a view",        [DECLARED_ENUM] = "an enum",
        [DECLARED_DOMAIN] = "a domain",    [DECLARED_COMPOSITE] = "a composite type",
        [DECLARED_SEQUENCE] = "a sequence"};
    return nouns[kind];
}

const NamedModel *names_find_declared(const Names *names, Name name) {
    Name singular = name_forms(names->arena, name).singular;
    const NamedModel *model = map_get(&names->by_spelling, singular.key);
    if (model == NULL && !name.is_exact) {
        model = map_get(&names->by_fold, name_fold(names->arena, singular.text));
    }
    return model;
}

const NamedModel *names_find_model(const Names *names, Name name) {
    const NamedModel *model = names_find_declared(names, name);
    return model != NULL && declared_has_rows(model->kind) ? model : NULL;
}

const NamedModel *names_find_leading(const Names *names, Name name, Name *rest) {
    const NamedModel *model = NULL;
    const char *space = strchr(name.text, ' ');
    for (; space != NULL && space - name.text <= NAME_BYTE_LIMIT; space = strchr(space + 1, ' ')) {
        size_t length = (size_t)(space - name.text);
        const NamedModel *found =
            names_find_model(names, name_slice(names->arena, name, 0, length));
        if (found != NULL) {
            model = found;
            *rest = name_slice(names->arena, name, length + 1, strlen(name.text));
        }
    }
    return model;
}

static const NamedLink *find_role(const NamedModel *model, const char *role) {
    VECTOR_EACH(link, model->links) {
        if (text_equal(link->role, role)) {
            return link;
        }
    }
    return NULL;
}

const NamedLink *names_find_link(const Names *names, const NamedModel *model, Name name) {
    const NamedLink *by_role = find_role(model, name.key);
    if (by_role != NULL) {
        return by_role;
    }
    const NamedModel *target = names_find_model(names, name);
    VECTOR_EACH(link, model->links) {
        if (link->target == target) {
            return link;
        }
    }
    return NULL;
}

const NamedField *names_find_field(const Names *names, const NamedModel *model, Name name) {
    const NamedField *field = map_get(&model->fields_by_column, name.key);
    if (field != NULL) {
        return field;
    }
    const NamedLink *link = find_role(model, name.key);
    if (link != NULL && link->column != NULL) {
        return map_get(&model->fields_by_column, link->column);
    }
    /* A column that was declared in quotes, such as "createdAt", answers to `created at`. */
    if (!name.is_exact) {
        VECTOR_EACH(other, model->exact_fields) {
            if (text_equal(name_snake(names->arena, (*other)->column), name.key)) {
                return *other;
            }
        }
    }
    return NULL;
}

bool names_may_suggest(const Context *context) {
    return context->error_count <= SUGGESTION_LIMIT;
}

static void report_model(Context *context, const Names *names, Name name) {
    Diagnostic *diagnostic =
        context_error(context, PARSE010, name.span, "there is no model `%s`", name.text);
    Strings candidates = {0};
    for (size_t index = 0; index < names->models.count && names_may_suggest(context); index++) {
        const NamedModel *model = names->models.items[index];
        if (declared_has_rows(model->kind)) {
            VECTOR_PUSH(context->arena, candidates, model->name);
            VECTOR_PUSH(context->arena, candidates, model->plural);
        }
    }
    context_suggest(context, diagnostic,
                    name_pascal(context->arena, name_forms(context->arena, name).singular.text),
                    &candidates, "Declare it in ddl.dsl.");
}

const NamedModel *names_require_model(Context *context, const Names *names, Name name) {
    const NamedModel *model = names_find_declared(names, name);
    if (model != NULL && !declared_has_rows(model->kind)) {
        context_error(context, PARSE015, name.span, "`%s` is %s, not a model", name.text,
                      declared_noun(model->kind))
            ->hint = arena_format(context->arena,
                                  model->kind == DECLARED_SEQUENCE
                                      ? "A field takes numbers from it with: default next of %s."
                                      : "It is the type of a field: has NAME as %s.",
                                  name.text);
        return NULL;
    }
    if (model == NULL && !names->is_open) {
        report_model(context, names, name);
    }
    return model;
}

static const char *spell_column(Arena *arena, const char *column) {
    if (!text_equal(name_snake(arena, column), column)) {
        return arena_format(arena, "\"%s\"", column);
    }
    char *words = arena_copy(arena, column);
    for (char *mark = strchr(words, '_'); mark != NULL; mark = strchr(mark, '_')) {
        *mark = ' ';
    }
    return words;
}

static void report_field(Context *context, const NamedModel *model, Name name) {
    Arena *arena = context->arena;
    Diagnostic *diagnostic =
        context_error(context, PARSE011, name.span, "%s has no field `%s`", model->name, name.text);
    Strings candidates = {0};
    for (size_t index = 0; index < model->fields.count && names_may_suggest(context); index++) {
        VECTOR_PUSH(arena, candidates, spell_column(arena, model->fields.items[index]->column));
    }
    context_suggest(context, diagnostic, spell_column(arena, name.key), &candidates,
                    arena_format(arena, "Declare it under %s in ddl.dsl.", model->name));
}

const NamedField *names_require_field(Context *context, const Names *names, const NamedModel *model,
                                      Name name) {
    if (model == NULL) {
        return NULL;
    }
    const NamedField *field = names_find_field(names, model, name);
    if (field == NULL && model->kind == DECLARED_VIEW) {
        NamedField *trusted = ARENA_NEW(context->arena, NamedField);
        *trusted = (NamedField){.column = name.key, .span = name.span};
        return trusted;
    }
    if (field == NULL && !model->is_open) {
        report_field(context, model, name);
    }
    return field;
}
