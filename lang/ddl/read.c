/* Reads the headings first, so that an item may name what is declared further down. */
#include "base/source.h"
#include "base/text.h"
#include "lang/ddl/grammar.h"
#include "lang/outline.h"

typedef struct {
    Context *context;
    DdlFile *file;
    DdlScope scope;
    Parser *parser;
} Reader;

typedef struct {
    DdlDeclaration *declaration;
    bool is_extensions;
} SectionOwner;

DdlDeclaration *ddl_find(const DdlFile *file, Name name) {
    const NamedModel *named = names_find_declared(&file->names, name);
    return named != NULL ? file->declarations.items[named->position] : NULL;
}

static void report_clash(Reader *reader, Name name, const NamedModel *earlier) {
    context_error(reader->context, PARSE014, name.span,
                  "`%s` is declared already, as %s on line %zu", name.text, earlier->name,
                  source_locate(earlier->span.source, earlier->span.start).line)
        ->hint = "Give one of them another name. `stored as` keeps its name in the database.";
    reader->file->names.is_open = true;
}

static void register_form(Reader *reader, NamedModel *named, Name form) {
    Names *names = &reader->file->names;
    const NamedModel *earlier = map_get(&names->by_spelling, form.key);
    if (earlier != NULL && earlier != named) {
        report_clash(reader, form, earlier);
        return;
    }
    map_put(&names->by_spelling, form.key, named);
    const char *fold = name_fold(names->arena, form.text);
    if (map_get(&names->by_fold, fold) == NULL) {
        map_put(&names->by_fold, fold, named);
    }
}

static void give_forms(Reader *reader, DdlDeclaration *declaration, NameForms forms) {
    Arena *arena = reader->context->arena;
    NamedModel *named = declaration->named;
    declaration->forms = forms;
    bool is_exact = forms.singular.is_exact;
    named->name = is_exact ? forms.singular.text : name_pascal(arena, forms.singular.text);
    named->plural = is_exact ? forms.plural.text : name_pascal(arena, forms.plural.text);
    named->table = declaration->kind == DECLARED_ENUM ? forms.singular.key : forms.plural.key;
    register_form(reader, named, forms.singular);
    if (!text_equal(forms.singular.key, forms.plural.key)) {
        register_form(reader, named, forms.plural);
    }
}

static DdlDeclaration *declare(Reader *reader, const DdlLine *heading) {
    Arena *arena = reader->context->arena;
    DdlFile *file = reader->file;
    NameForms forms = name_forms(arena, heading->name);
    if (!name_check_length(reader->context, forms.singular.key, heading->name.span) ||
        !name_check_length(reader->context, forms.plural.key, heading->name.span)) {
        file->names.is_open = true;
        return NULL;
    }
    bool has_plural = !text_equal(forms.singular.key, forms.plural.key);
    const NamedModel *earlier = map_get(&file->names.by_spelling, forms.singular.key);
    if (earlier != NULL) {
        DdlDeclaration *first = file->declarations.items[earlier->position];
        bool had_plural = !text_equal(first->forms.singular.key, first->forms.plural.key);
        if (first->kind != heading->declared ||
            first->is_materialized != heading->is_materialized ||
            (has_plural && had_plural && !text_equal(first->forms.plural.key, forms.plural.key))) {
            report_clash(reader, heading->name, earlier);
            return NULL;
        }
        if (has_plural && !had_plural) {
            give_forms(reader, first, forms);
        }
        return first;
    }
    NamedModel *named = ARENA_NEW(arena, NamedModel);
    *named = (NamedModel){.kind = heading->declared,
                          .is_open = heading->declared == DECLARED_VIEW,
                          .fields_by_column = {.arena = arena},
                          .position = file->declarations.count,
                          .span = heading->span};
    DdlDeclaration *declaration = ARENA_NEW(arena, DdlDeclaration);
    *declaration = (DdlDeclaration){.kind = heading->declared,
                                    .named = named,
                                    .is_materialized = heading->is_materialized,
                                    .span = heading->span};
    VECTOR_PUSH(arena, file->declarations, declaration);
    VECTOR_PUSH(arena, file->names.models, named);
    give_forms(reader, declaration, forms);
    return declaration;
}

/* No keyword is reserved: `View Count:` or `Lookup Table:` with fields under it is a model. */
static bool starts_with_member(const Reader *reader, const OutlineSection *section) {
    const DdlLine *first =
        section->items.count > 0
            ? parser_try(reader->parser, section->items.items[0], DDL_TOKEN_START_MODEL)
            : NULL;
    return first != NULL && first->kind == LINE_MEMBER &&
           (first->target.key == NULL || first->link != LINK_HAS_MANY ||
            first->target.span.start - first->span.start > sizeof "many");
}

static SectionOwner read_heading(Reader *reader, const OutlineSection *section) {
    const DdlLine *line = parser_read(reader->parser, section->heading, DDL_TOKEN_START_HEADING);
    if (line == NULL) {
        reader->file->names.is_open = true;
        return (SectionOwner){0};
    }
    DdlLine heading = *line;
    if ((heading.kind == LINE_EXTENSIONS || heading.declared != DECLARED_MODEL) &&
        starts_with_member(reader, section)) {
        heading = (DdlLine){LINE_DECLARATION, DECLARED_MODEL, .span = heading.span,
                            .name = parser_name(reader->parser, section->heading)};
    }
    return heading.kind == LINE_EXTENSIONS
               ? (SectionOwner){.is_extensions = true}
               : (SectionOwner){.declaration = declare(reader, &heading)};
}

static void read_extension(Reader *reader, Span item) {
    const DdlLine *line = parser_read(reader->parser, item, DDL_TOKEN_START_EXTENSION);
    if (line == NULL) {
        return;
    }
    Name name = line->name;
    name.key = name.is_exact ? name.key : text_lower(reader->context->arena, name.text);
    if (name_check_length(reader->context, name.key, name.span)) {
        VECTOR_PUSH(reader->context->arena, reader->file->extensions, name);
    }
}

static void read_items(Reader *reader, const OutlineSection *section, SectionOwner owner) {
    static const int starts[] = {[DECLARED_MODEL] = DDL_TOKEN_START_MODEL,
                                 [DECLARED_LOOKUP] = DDL_TOKEN_START_LOOKUP,
                                 [DECLARED_VIEW] = DDL_TOKEN_START_VIEW,
                                 [DECLARED_ENUM] = DDL_TOKEN_START_ENUM};
    DdlDeclaration *declaration = owner.declaration;
    VECTOR_EACH(item, section->items) {
        if (owner.is_extensions) {
            read_extension(reader, *item);
        } else if (declaration != NULL) {
            const DdlLine *line = parser_read(reader->parser, *item, starts[declaration->kind]);
            if (line != NULL) {
                ddl_add_item(reader->context, reader->file, declaration, line);
            }
            declaration->named->is_open |= line == NULL;
        }
    }
    if (declaration != NULL) {
        declaration->named->is_open |= section->has_lost_line;
    }
}

DdlFile *ddl_read(Context *context, const Source *source) {
    Arena *arena = context->arena;
    DdlFile *file = ARENA_NEW(arena, DdlFile);
    Outline outline = outline_read(context, source, OUTLINE_SQL);
    file->names = (Names){.arena = arena,
                          .by_spelling = {.arena = arena},
                          .by_fold = {.arena = arena},
                          .is_open = outline.has_lost_heading};
    Reader reader = {context, file, {file, true, ARENA_NEW(arena, DdlLine)}, NULL};
    reader.parser = parser_new(context, &ddl_grammar, &reader.scope);
    SectionOwner *owners = ARENA_ARRAY(arena, SectionOwner, outline.sections.count);
    for (size_t index = 0; index < outline.sections.count; index++) {
        owners[index] = read_heading(&reader, &outline.sections.items[index]);
    }
    reader.scope.is_declaring = false;
    for (size_t index = 0; index < outline.sections.count; index++) {
        read_items(&reader, &outline.sections.items[index], owners[index]);
    }
    ddl_pair_relations(context, file);
    ddl_resolve(context, file);
    return file;
}
