/* Puts each line into its declaration, and checks that its options belong there. */
#include "base/text.h"
#include "lang/ddl/line.h"

#include <stdint.h>
#include <string.h>

#define BIT(option) (1U << OPTION_##option)
#define COLUMN_OPTIONS                                                                             \
    (BIT(UNIQUE) | BIT(REQUIRED) | BIT(INDEXED) | BIT(DEFAULT) | BIT(FILLED) | BIT(CONVERTED) |    \
     BIT(DESCRIBED) | BIT(RENAMED) | BIT(NAMED) | BIT(INDEX_NAMED))

typedef struct {
    Context *context;
    DdlFile *file;
    DdlDeclaration *declaration;
    const DdlLine *line;
} Item;

static void record_marker(const Item *item, const Option *option) {
    static const OptionKind markers[] = {[DDL_MARKER_RENAMED] = OPTION_RENAMED,
                                         [DDL_MARKER_MOVED] = OPTION_MOVED,
                                         [DDL_MARKER_FILLED] = OPTION_FILLED,
                                         [DDL_MARKER_CONVERTED] = OPTION_CONVERTED};
    bool is_item = item->line->kind == LINE_PROPERTY;
    for (DdlMarkerKind kind = 0; kind < COUNT_OF(markers); kind++) {
        if (markers[kind] == option->kind) {
            VECTOR_PUSH(item->context->arena, item->file->markers,
                        (DdlMarker){kind,
                                    is_item ? item->declaration->span : item->line->span,
                                    {option->span.source, option->lead, option->span.end},
                                    is_item});
        }
    }
}

/* The line's options by kind. One that was not given, or is refused, is zeroed. */
typedef struct {
    const Option *of[OPTION_QUERY + 1];
    unsigned given;
} Given;

static Given check_options(const Item *item, unsigned allowed, const char *place) {
    static const Option absent = {0};
    Given given = {0};
    for (size_t kind = 0; kind < COUNT_OF(given.of); kind++) {
        given.of[kind] = &absent;
    }
    VECTOR_EACH(option, item->line->options) {
        unsigned bit = 1U << option->kind;
        if ((allowed & bit) == 0) {
            context_error(item->context, PARSE007, option->span, "this does not apply to %s", place)
                ->hint = "Remove it. spec/ddl.md lists the options of each kind of item.";
        } else if ((given.given & bit) != 0 && option->kind > OPTION_INDEXED) {
            context_error(item->context, PARSE014, option->span, "this line says that twice")
                ->hint = "Keep one of the two.";
        } else if (option->name.key == NULL || option->kind == OPTION_RENAMED ||
                   name_check_length(item->context, option->name.key, option->name.span)) {
            given.given |= bit;
            given.of[option->kind] = option;
            record_marker(item, option);
        }
    }
    return given;
}

static Given check_member_options(const Item *item, const DdlMember *member) {
    if (!member->is_relation) {
        bool refers = member->type.declared != NULL && !member->type.is_list &&
                      member->type.declared->kind == DECLARED_LOOKUP;
        return check_options(item,
                             COLUMN_OPTIONS | BIT(STORED_AS) | BIT(COMPUTED) | BIT(GENERATION) |
                                 BIT(COLLATED) | BIT(SEQUENCE_NAMED) |
                                 (refers ? BIT(ON_DELETE) | BIT(ON_UPDATE) : 0),
                             "a field");
    }
    if (member->link == LINK_BELONGS_TO) {
        return check_options(item,
                             COLUMN_OPTIONS | BIT(STORED_AS) | BIT(NO_INDEX) | BIT(ON_DELETE) |
                                 BIT(ON_UPDATE) | BIT(COLLATED),
                             "`belongs to`");
    }
    if (member->link == LINK_ARRAY) {
        return check_options(item, (COLUMN_OPTIONS & ~BIT(NAMED)) | BIT(ARRAY) | BIT(STORED_AS),
                             "an array of ids");
    }
    return check_options(item, BIT(RENAMED), "a relation without a column");
}

static const char *column_of(Arena *arena, const DdlMember *member) {
    if (!member->is_relation) {
        return member->name.key;
    }
    if (member->link != LINK_BELONGS_TO && member->link != LINK_ARRAY) {
        return NULL;
    }
    return arena_format(arena, "%s_%s",
                        member->name.key != NULL ? member->name.key
                                                 : member->target->forms.singular.key,
                        member->link == LINK_ARRAY ? "ids" : "id");
}

static bool check_member(const Item *item, const DdlMember *member) {
    Context *context = item->context;
    const DdlLine *line = item->line;
    if (member->type.size < 0 || member->type.scale < 0) {
        context_error(context, PARSE006, member->type.span, "this size is out of range")->hint =
            "Text holds 1 to 10485760 characters. A decimal has 1 to 1000 digits, and no more "
            "after the point than in all.";
    }
    if (!member->name.is_exact && member->name.text != NULL &&
        strchr(member->name.text, '[') != NULL) {
        context_error(context, PARSE005, member->name.span, "only a model's name has a plural")
            ->hint = "Remove the brackets, or put the name in double quotes.";
    }
    if (member->target != NULL &&
        (member->link == LINK_FLAGS ? member->target->kind != DECLARED_LOOKUP
                                    : member->target->kind == DECLARED_VIEW)) {
        context_error(context, PARSE015, line->target.span, "`%s` is not %s", line->target.text,
                      member->link == LINK_FLAGS ? "a lookup" : "a table")
            ->hint = member->link == LINK_FLAGS ? "Flags are the rows of a `Lookup`."
                                                : "A relation cannot refer to a view.";
        return false;
    }
    return member->column == NULL ||
           name_check_length(context, member->column,
                             member->name.key != NULL ? member->name.span : line->span);
}

static void add_member(const Item *item) {
    Arena *arena = item->context->arena;
    const DdlLine *line = item->line;
    DdlMember *member = ARENA_NEW(arena, DdlMember);
    *member = (DdlMember){.is_relation = line->target.key != NULL,
                          .link = line->link,
                          .name = line->name,
                          .type = line->type,
                          .span = line->span};
    member->target = member->is_relation ? ddl_find(item->file, line->target) : NULL;
    VECTOR_EACH(option, line->options) {
        if (option->kind == OPTION_ARRAY && member->link == LINK_HAS_MANY) {
            member->link = LINK_ARRAY;
        }
    }
    Given given = check_member_options(item, member);
    const char *stored = given.of[OPTION_STORED_AS]->name.key;
    member->column = stored != NULL ? stored : column_of(arena, member);
    member->is_required = (given.given & BIT(REQUIRED)) != 0;
    member->is_unique = (given.given & BIT(UNIQUE)) != 0;
    member->is_indexed = (given.given & (BIT(INDEXED) | BIT(INDEX_NAMED))) != 0;
    member->has_no_index = (given.given & BIT(NO_INDEX)) != 0;
    member->default_value = given.of[OPTION_DEFAULT]->value;
    member->filled_with = given.of[OPTION_FILLED]->value;
    member->converted_by = given.of[OPTION_CONVERTED]->text;
    member->computed_by = given.of[OPTION_COMPUTED]->text;
    member->generation = (DdlGeneration)given.of[OPTION_GENERATION]->choice;
    member->collation = given.of[OPTION_COLLATED]->text;
    member->description = given.of[OPTION_DESCRIBED]->text;
    member->on_delete = (DdlAction)given.of[OPTION_ON_DELETE]->choice;
    member->on_update = (DdlAction)given.of[OPTION_ON_UPDATE]->choice;
    member->renamed_from = given.of[OPTION_RENAMED]->name;
    member->constraint_name = given.of[OPTION_NAMED]->name;
    member->index_name = given.of[OPTION_INDEX_NAMED]->name;
    member->sequence_name = given.of[OPTION_SEQUENCE_NAMED]->name;
    if (!member->is_relation && !member->is_unique && member->constraint_name.key != NULL) {
        context_error(item->context, PARSE007, given.of[OPTION_NAMED]->span,
                      "this field has no constraint to name")
            ->hint = "Add `unique`. To name the column, write `stored as`.";
    }
    if (check_member(item, member)) {
        VECTOR_PUSH(arena, item->declaration->members, member);
    } else {
        item->declaration->named->is_open = true;
    }
}

static bool check_first(const Item *item, bool is_set) {
    if (is_set) {
        context_error(item->context, PARSE014, item->line->span, "%s has such a line already",
                      item->declaration->named->name)
            ->hint = "Keep one of the two.";
    }
    return !is_set;
}

static void check_ascending(const Item *item, const DdlColumnList *columns) {
    VECTOR_EACH(column, *columns) {
        if (column->is_descending) {
            context_error(item->context, PARSE007, column->name.span, "a key has no direction")
                ->hint = "Remove `descending`, or write `unique index on`.";
        }
    }
}

static void add_key(const Item *item) {
    DdlKey key = item->line->key;
    bool counts = key.kind == DDL_KEY_IMPLICIT && key.type != DDL_TYPE_UUID;
    Given given = check_options(
        item, (key.kind == DDL_KEY_NOTHING ? 0 : BIT(NAMED)) | (counts ? BIT(SEQUENCE_NAMED) : 0),
        "this key");
    key.name = given.of[OPTION_NAMED]->name;
    key.sequence_name = given.of[OPTION_SEQUENCE_NAMED]->name;
    key.span = item->line->span;
    check_ascending(item, &key.columns);
    if (check_first(item, item->declaration->key.span.source != NULL)) {
        item->declaration->key = key;
    }
}

static void add_constraint(const Item *item) {
    DdlConstraint *constraint = ARENA_NEW(item->context->arena, DdlConstraint);
    *constraint = item->line->constraint;
    constraint->span = item->line->span;
    if (constraint->name.key != NULL) {
        check_options(item, 0, "an item that is written in SQL");
        name_check_length(item->context, constraint->name.key, constraint->name.span);
    } else {
        bool is_index = constraint->kind == DDL_CONSTRAINT_INDEX;
        Given given = check_options(item, BIT(NAMED) | (is_index ? BIT(WHERE) : 0),
                                    is_index ? "an index" : "`unique on`");
        constraint->name = given.of[OPTION_NAMED]->name;
        constraint->sql = given.of[OPTION_WHERE]->text;
    }
    if (constraint->kind == DDL_CONSTRAINT_UNIQUE) {
        check_ascending(item, &constraint->columns);
    }
    if (item->declaration->kind == DECLARED_VIEW && !item->declaration->is_materialized) {
        context_error(item->context, PARSE007, constraint->span, "a plain view has no indexes")
            ->hint = "Declare it as `Materialized view`.";
    }
    VECTOR_PUSH(item->context->arena, item->declaration->constraints, constraint);
}

static void add_entry(const Item *item) {
    const DdlLine *line = item->line;
    bool is_row = item->declaration->kind == DECLARED_LOOKUP;
    Given given = check_options(item, BIT(RENAMED) | (is_row ? BIT(DESCRIBED) : 0),
                                is_row ? "a lookup's row" : "an enum's value");
    DdlEntry *entry = ARENA_NEW(item->context->arena, DdlEntry);
    *entry = (DdlEntry){.name = line->name,
                        .description = given.of[OPTION_DESCRIBED]->text,
                        .renamed_from = given.of[OPTION_RENAMED]->name,
                        .span = line->span};
    if (is_row) {
        char *end = NULL;
        entry->id = strtol(line->number.text, &end, 10);
        if (*end != '\0' || entry->id > INT32_MAX || entry->id < INT32_MIN) {
            context_error(item->context, PARSE006, line->number.span, "this id is out of range")
                ->hint = "An id is a whole number from -2147483648 to 2147483647.";
        }
    }
    name_check_length(item->context, entry->name.key, entry->name.span);
    VECTOR_PUSH(item->context->arena, item->declaration->entries, entry);
}

static void add_property(const Item *item) {
    DdlDeclaration *declaration = item->declaration;
    const Option *option = &item->line->options.items[0];
    if (check_options(item, ~0U, "").given == 0) {
        return;
    }
    if (option->kind == OPTION_DESCRIBED || option->kind == OPTION_QUERY) {
        DdlText *text =
            option->kind == OPTION_QUERY ? &declaration->query : &declaration->description;
        *text = check_first(item, text->text != NULL) ? option->text : *text;
    } else if (option->kind == OPTION_RENAMED) {
        if (check_first(item, declaration->renamed_from.singular.key != NULL)) {
            declaration->renamed_from = name_forms(item->context->arena, option->name);
        }
    } else {
        Name *name = option->kind == OPTION_STORED_AS   ? &declaration->stored_as
                     : option->kind == OPTION_STORED_IN ? &declaration->stored_in
                                                        : &declaration->moved_from;
        *name = check_first(item, name->key != NULL) ? option->name : *name;
    }
}

void ddl_add_item(Context *context, DdlFile *file, DdlDeclaration *declaration,
                  const DdlLine *line) {
    const Item item = {context, file, declaration, line};
    switch (line->kind) {
    case LINE_MEMBER:
        add_member(&item);
        break;
    case LINE_KEY:
        add_key(&item);
        break;
    case LINE_CONSTRAINT:
        add_constraint(&item);
        break;
    case LINE_ENTRY:
        add_entry(&item);
        break;
    case LINE_SOURCES:
        VECTOR_EACH(source, line->sources) {
            VECTOR_PUSH(context->arena, declaration->sources, ddl_find(file, *source));
        }
        break;
    default:
        add_property(&item);
    }
}
