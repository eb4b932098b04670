/* Reads the headings first, so that an item may name what is declared further down. */
#include "base/source.h"
#include "base/text.h"
#include "lang/ddl/grammar.h"
#include "lang/ddl/headings.h"

typedef struct {
    Context *context;
    DdlFile *file;
    DdlScope scope;
    Parser *parser;
} DdlReader;

typedef struct {
    DdlDeclaration *declaration;
    bool is_extensions;
    int item_start;
} SectionOwner;

DdlDeclaration *ddl_find(const DdlFile *file, Name name) {
    const NamedModel *named = names_find_declared(&file->names, name);
    return named != NULL ? file->declarations.items[named->position] : NULL;
}

static void report_clash(DdlReader *reader, Name name, const NamedModel *earlier) {
    context_error(reader->context, PARSE014, name.span,
                  "`%s` is declared already, as %s on line %zu", name.text, earlier->name,
                  source_locate(earlier->span.source, earlier->span.start).line)
        ->hint = "Give one of them another name. `stored as` keeps its name in the database.";
    reader->file->names.is_open = true;
}

static void register_form(DdlReader *reader, NamedModel *named, Name form) {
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

static void give_forms(DdlReader *reader, DdlDeclaration *declaration, NameForms forms) {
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

static DdlDeclaration *declare(DdlReader *reader, const DdlLine *heading) {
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

static SectionOwner open_section(DdlReader *reader, const DdlHeading *heading,
                                 bool takes_other_reading) {
    if (!heading->is_valid) {
        reader->file->names.is_open = true;
        return (SectionOwner){0};
    }
    bool is_other = takes_other_reading && heading->has_other_reading;
    const DdlLine *line = is_other ? &heading->other : &heading->line;
    int start = is_other ? heading->other_item_start : heading->item_start;
    if (start != DDL_TOKEN_START_MODEL && heading->stray_field.source != NULL) {
        context_warning(reader->context, PARSE015, heading->stray_field,
                        "this looks like a field, but is read as a name")
            ->hint =
            "Not every item under this heading fits a model. If you meant a model, correct "
            "the others. If not, put this name in double quotes.";
    }
    return line->kind == LINE_EXTENSIONS
               ? (SectionOwner){.is_extensions = true}
               : (SectionOwner){.declaration = declare(reader, line), .item_start = start};
}

static void read_extension(DdlReader *reader, Span item) {
    const DdlLine *line = parser_read(reader->parser, item, DDL_TOKEN_START_EXTENSION);
    if (line == NULL) {
        return;
    }
    Name name = line->name;
    name.key = name.is_exact ? name.key : text_lower(reader->context->arena, name.text);
    if (name_check_length(reader->context, name.key, name.span)) {
        VECTOR_PUSH(reader->context->arena, reader->file->extensions,
                    (DdlListed){name.key, .span = name.span});
    }
}

static void read_items(DdlReader *reader, const OutlineSection *section, SectionOwner owner) {
    DdlDeclaration *declaration = owner.declaration;
    VECTOR_EACH(item, section->items) {
        if (owner.is_extensions) {
            read_extension(reader, *item);
        } else if (declaration != NULL) {
            const DdlLine *line = parser_read(reader->parser, *item, owner.item_start);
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

static DdlFile *read_sections(Context *context, const Outline *outline, const DdlHeading *headings,
                              bool takes_other_readings) {
    Arena *arena = context->arena;
    DdlFile *file = ARENA_NEW(arena, DdlFile);
    file->names = (Names){.arena = arena,
                          .by_spelling = {.arena = arena},
                          .by_fold = {.arena = arena},
                          .is_open = outline->has_lost_heading};
    DdlReader reader = {context, file, {file, false, ARENA_NEW(arena, DdlLine)}, NULL};
    reader.parser = parser_new(context, &ddl_grammar, &reader.scope);
    SectionOwner *owners = ARENA_ARRAY(arena, SectionOwner, outline->sections.count);
    for (size_t index = 0; index < outline->sections.count; index++) {
        owners[index] = open_section(&reader, &headings[index], takes_other_readings);
    }
    for (size_t index = 0; index < outline->sections.count; index++) {
        read_items(&reader, &outline->sections.items[index], owners[index]);
    }
    ddl_pair_relations(context, file);
    ddl_resolve(context, file);
    return file;
}

static bool is_valid_reading(Arena *arena, const Outline *outline, const DdlHeading *headings,
                             bool takes_other_readings) {
    Context quiet = {.arena = arena};
    read_sections(&quiet, outline, headings, takes_other_readings);
    return quiet.error_count == 0;
}

/* Headings are weighed before any name is known, so `Enum Link:` with the values `many to one` and
 * `belongs to owner` looks like a model with two relations. Only the whole file shows that there is
 * no model Owner, or that a field has the type Link. Without this, that file would be refused. */
static bool needs_other_readings(Arena *arena, const Outline *outline, const DdlHeading *headings) {
    bool has_other = false;
    for (size_t index = 0; index < outline->sections.count; index++) {
        has_other |= headings[index].has_other_reading;
    }
    return has_other && !is_valid_reading(arena, outline, headings, false) &&
           is_valid_reading(arena, outline, headings, true);
}

DdlFile *ddl_read(Context *context, const Source *source) {
    Outline outline = outline_read(context, source, OUTLINE_SQL);
    const DdlScope trusting = {.is_declaring = true, .line = ARENA_NEW(context->arena, DdlLine)};
    const DdlHeading *headings =
        ddl_read_headings(parser_new(context, &ddl_grammar, &trusting), &outline);
    return read_sections(context, &outline, headings,
                         needs_other_readings(context->arena, &outline, headings));
}
