/* Reads the headings first, so that an item may name what is declared further down. */
#include "base/source.h"
#include "base/text.h"
#include "lang/ddl/ancestry.h"
#include "lang/ddl/editions.h"
#include "lang/ddl/grammar.h"
#include "lang/ddl/headings.h"
#include "lang/ddl/includes.h"

#include <strings.h>

/* What an item `partition NAME:` declares. */
typedef struct {
    DdlDeclaration *declaration;
    Name name;
} ListedPartition;

typedef struct {
    Context *context;
    DdlFile *file;
    DdlScope scope;
    Parser *parser;
    VECTOR(ListedPartition) partitions;
} DdlReader;

typedef struct {
    DdlLineKind heading;
    DdlDeclaration *declaration;
    int item_start;
} SectionOwner;

DdlDeclaration *ddl_find(const DdlFile *file, Name name) {
    const NamedModel *named = names_find_declared(&file->names, name);
    return named != NULL ? file->declarations.items[named->position] : NULL;
}

static Diagnostic *report_clash(DdlReader *reader, Name name, const NamedModel *earlier) {
    const Source *source = earlier->span.source;
    bool is_elsewhere = source != name.span.source;
    Diagnostic *error = context_error(
        reader->context, PARSE014, name.span, "`%s` is declared already, as %s on line %zu%s%s",
        name.text, earlier->name, source_locate(source, earlier->span.start).line,
        is_elsewhere ? " of " : "", is_elsewhere ? source->path : "");
    error->hint = "Give one of them another name. `stored as` keeps its name in the database.";
    reader->file->names.is_open = true;
    return error;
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
    named->table = declared_has_rows(declaration->kind) ? forms.plural.key : forms.singular.key;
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
        return (SectionOwner){.heading = LINE_DECLARATION};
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
    return (SectionOwner){line->kind, line->kind == LINE_DECLARATION ? declare(reader, line) : NULL,
                          start};
}

static bool starts_like_partition(Span item) {
    return strncasecmp(item.source->text + item.start, "partition", strlen("partition")) == 0;
}

static void declare_partition(DdlReader *reader, DdlDeclaration *parent, const DdlLine *line) {
    Arena *arena = reader->context->arena;
    Name name = ancestry_partition_name(arena, parent->forms.plural, line->name);
    const NamedModel *earlier = map_get(&reader->file->names.by_spelling, name.key);
    if (earlier != NULL) {
        report_clash(reader, name, earlier)->hint =
            "Declare a partition once: on one line under its parent, or under a heading of its own "
            "with `partition of`.";
        return;
    }
    if (!name.is_exact && strchr(name.text, '[') != NULL) {
        context_error(reader->context, PARSE005, name.span, "only a model's name has a plural")
            ->hint = "Remove the brackets, or put the name in double quotes.";
        return;
    }
    DdlDeclaration *partition = declare(
        reader, &(DdlLine){LINE_DECLARATION, DECLARED_MODEL, .name = name, .span = line->span});
    if (partition != NULL) {
        partition->partition = (DdlPartition){parent, line->text, line->span};
        ddl_add_item(reader->context, reader->file, partition, line);
        VECTOR_PUSH(arena, reader->partitions, (ListedPartition){partition, line->name});
    }
}

/* `partition NAME:` declares a model, which other items may name. */
static void declare_partitions(DdlReader *reader, const OutlineSection *section,
                               SectionOwner owner) {
    if (owner.declaration == NULL || owner.item_start != DDL_TOKEN_START_MODEL) {
        return;
    }
    VECTOR_EACH(item, section->items) {
        const DdlLine *line = starts_like_partition(*item)
                                  ? ddl_try_line(reader->parser, *item, owner.item_start)
                                  : NULL;
        if (line != NULL && line->kind == LINE_PARTITION) {
            declare_partition(reader, owner.declaration, line);
        }
    }
}

static void read_items(DdlReader *reader, const OutlineSection *section, SectionOwner owner) {
    DdlDeclaration *declaration = owner.declaration;
    bool is_list = owner.heading == LINE_EXTENSIONS || owner.heading == LINE_SCHEMAS;
    if (declaration == NULL && !is_list) {
        return;
    }
    bool has_lost_line = section->has_lost_line;
    VECTOR_EACH(item, section->items) {
        const DdlLine *line =
            ddl_read_line(reader->context, reader->parser, *item, owner.item_start);
        if (line == NULL) {
            has_lost_line = true;
        } else if (is_list) {
            ddl_add_listed(reader->context, reader->file, owner.heading, line);
        } else if (line->kind != LINE_PARTITION) {
            ddl_add_item(reader->context, reader->file, declaration, line);
        }
    }
    if (declaration != NULL) {
        declaration->named->is_open |= has_lost_line;
    }
}

static DdlFile *read_sections(Context *context, const Outline *outline, const DdlHeading *headings,
                              bool takes_other_readings) {
    Arena *arena = context->arena;
    DdlFile *file = ARENA_NEW(arena, DdlFile);
    file->extensions.positions.arena = file->schemas.positions.arena = arena;
    file->names = (Names){.arena = arena,
                          .by_spelling = {.arena = arena},
                          .by_fold = {.arena = arena},
                          .is_open = outline->has_lost_heading};
    DdlReader reader = {context, file, .scope = {file, false, ARENA_NEW(arena, DdlReading)}};
    reader.parser = parser_new(context, &ddl_grammar, &reader.scope);
    const OutlineSection *sections = outline->sections.items;
    SectionOwner *owners = ARENA_ARRAY(arena, SectionOwner, outline->sections.count);
    for (size_t index = 0; index < outline->sections.count; index++) {
        owners[index] = open_section(&reader, &headings[index], takes_other_readings);
    }
    for (size_t index = 0; index < outline->sections.count; index++) {
        declare_partitions(&reader, &sections[index], owners[index]);
    }
    for (size_t index = 0; index < outline->sections.count; index++) {
        read_items(&reader, &sections[index], owners[index]);
    }
    VECTOR_EACH(partition, reader.partitions) {
        ancestry_follow_parent(context, partition->declaration, partition->name);
    }
    ddl_pair_relations(context, file);
    ddl_resolve(context, file);
    ddl_check_has_ones(context, file);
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

DdlFile *ddl_read(Context *context, const Source *source, const DdlIncluder *includer) {
    const DdlScope trusting = {.is_declaring = true,
                               .reading = ARENA_NEW(context->arena, DdlReading)};
    Parser *parser = parser_new(context, &ddl_grammar, &trusting);
    SourceList sql_files;
    Outline outline = includes_read(context, parser, source, includer, &sql_files);
    const DdlHeading *headings = ddl_read_headings(parser, &outline);
    DdlFile *file = read_sections(context, &outline, headings,
                                  needs_other_readings(context->arena, &outline, headings));
    file->sql_files = sql_files;
    return file;
}
