#include "lang/ddl/members.h"

#include "base/text.h"

#define NOT_NULL_OPTIONS                                                                           \
    (BIT(REQUIRED) | BIT(NOT_NULL_NAMED) | BIT(NOT_NULL_NOT_VALID) | BIT(NO_INHERIT))
#define SETTING_OPTIONS (BIT(STORAGE) | BIT(COMPRESSED) | BIT(STATISTICS) | BIT(STORED_WITH))
#define COLUMN_OPTIONS                                                                             \
    (NOT_NULL_OPTIONS | BIT(OPTIONAL) | BIT(UNIQUE) | BIT(INDEXED) | BIT(DEFAULT) | BIT(FILLED) |  \
     BIT(CONVERTED) | BIT(DESCRIBED) | BIT(RENAMED) | BIT(STORED_AS) | BIT(INDEX_NAMED) |          \
     BIT(INDEX_DESCRIBED) | SETTING_OPTIONS | BIT(INHERITED) | BIT(CONVERTED_BACK))
#define UNIQUE_OPTIONS (DEFERRING_OPTIONS | BIT(NULLS_NOT_DISTINCT) | BIT(CONSTRAINT_DESCRIBED))

static bool has_foreign_key(const DdlMember *member) {
    return member->is_relation ? member->link == LINK_BELONGS_TO
                               : member->type.declared != NULL && !member->type.is_list &&
                                     member->type.declared->kind == DECLARED_LOOKUP;
}

static size_t count_options(const DdlLine *line, OptionKind kind) {
    size_t count = 0;
    VECTOR_EACH(option, line->options) {
        count += option->kind == kind;
    }
    return count;
}

/* `named` and `not valid` may be about a key or about `required`. Straight after `required` they
 * are about that, except that a line's only `named` has always named its key, if it has one. */
static void attach_to_required(const DdlLine *line, const DdlMember *member) {
    bool is_name_taken = (member->is_relation || count_options(line, OPTION_UNIQUE) > 0) &&
                         count_options(line, OPTION_NAMED) == 1;
    const Option *previous = NULL;
    VECTOR_EACH(option, line->options) {
        bool follows_required =
            previous != NULL && (OPTION_BIT(previous->kind) & NOT_NULL_OPTIONS) != 0 &&
            option->lead == option->span.start && previous->span.start > member->type.span.start;
        if (option->kind == OPTION_NAMED && follows_required && !is_name_taken) {
            option->kind = OPTION_NOT_NULL_NAMED;
        } else if (option->kind == OPTION_NOT_VALID &&
                   (follows_required || !has_foreign_key(member))) {
            option->kind = OPTION_NOT_NULL_NOT_VALID;
        }
        previous = option;
    }
}

static Given check_options(const Item *item, const DdlMember *member) {
    if (item->declaration->kind == DECLARED_DOMAIN) {
        return options_check(item,
                             BIT(REQUIRED) | BIT(NOT_NULL_NAMED) | BIT(OPTIONAL) | BIT(DEFAULT) |
                                 BIT(COLLATED),
                             "`based on`");
    }
    if (item->declaration->kind == DECLARED_COMPOSITE) {
        return options_check(item, BIT(COLLATED) | BIT(DESCRIBED) | BIT(RENAMED) | BIT(STORED_AS),
                             "an attribute");
    }
    if (item->declaration->kind == DECLARED_VIEW) {
        return options_check(item, SETTING_OPTIONS, "a view's column");
    }
    OptionSet key_options =
        has_foreign_key(member) ? FOREIGN_KEY_OPTIONS | BIT(CONSTRAINT_DESCRIBED) : UNIQUE_OPTIONS;
    if (!member->is_relation) {
        return options_check(item,
                             COLUMN_OPTIONS | key_options | BIT(NAMED) | BIT(COMPUTED) |
                                 BIT(VIRTUAL) | BIT(GENERATION) | COUNTING_OPTIONS | BIT(COLLATED) |
                                 BIT(SEQUENCE_NAMED),
                             "a field");
    }
    if (member->link == LINK_BELONGS_TO) {
        return options_check(
            item, COLUMN_OPTIONS | key_options | BIT(NAMED) | BIT(NO_INDEX) | BIT(COLLATED),
            "`belongs to`");
    }
    if (member->link == LINK_ARRAY) {
        return options_check(item, COLUMN_OPTIONS | BIT(ARRAY), "an array of ids");
    }
    return options_check(item, BIT(RENAMED), "a relation without a column");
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

static void take_options(const Item *item, const Given *given, DdlMember *member) {
    const char *stored = given->of[OPTION_STORED_AS]->name.key;
    member->column = stored != NULL ? stored : column_of(item->context->arena, member);
    member->is_required = (given->set & BIT(REQUIRED)) != 0;
    member->is_optional = (given->set & BIT(OPTIONAL)) != 0;
    member->not_null = (DdlNotNull){given->of[OPTION_NOT_NULL_NAMED]->name,
                                    (given->set & BIT(NOT_NULL_NOT_VALID)) != 0,
                                    (given->set & BIT(NO_INHERIT)) != 0};
    member->is_inherited = (given->set & BIT(INHERITED)) != 0;
    member->is_unique = (given->set & BIT(UNIQUE)) != 0;
    member->is_indexed =
        (given->set & (BIT(INDEXED) | BIT(INDEX_NAMED) | BIT(INDEX_DESCRIBED))) != 0;
    member->has_no_index = (given->set & BIT(NO_INDEX)) != 0;
    member->default_value = given->of[OPTION_DEFAULT]->value;
    member->filled_with = given->of[OPTION_FILLED]->value;
    member->converted_by = given->of[OPTION_CONVERTED]->text;
    member->converted_back_by = given->of[OPTION_CONVERTED_BACK]->text;
    member->computed_by = given->of[OPTION_COMPUTED]->text;
    member->is_virtual = (given->set & BIT(VIRTUAL)) != 0;
    member->generation = (DdlGeneration)given->of[OPTION_GENERATION]->choice;
    member->counting = options_counting(item, given);
    member->collation = given->of[OPTION_COLLATED]->text;
    member->collation_schema = given->of[OPTION_COLLATED]->second;
    member->storage = (DdlStorage)given->of[OPTION_STORAGE]->choice;
    member->compression = (DdlCompression)given->of[OPTION_COMPRESSED]->choice;
    member->statistics = item_number(item, given->of[OPTION_STATISTICS]->text, 0, MOST_STATISTICS);
    member->stored_with = given->of[OPTION_STORED_WITH]->text;
    member->description = given->of[OPTION_DESCRIBED]->text;
    member->on_delete = (DdlAction)given->of[OPTION_ON_DELETE]->choice;
    member->on_update = (DdlAction)given->of[OPTION_ON_UPDATE]->choice;
    member->key_options = options_of_key(item, given);
    member->key_options.description = given->of[OPTION_CONSTRAINT_DESCRIBED]->text;
    /* On a member, these two are about the column. */
    member->key_options.is_no_inherit = false;
    member->key_options.stored_with = (DdlText){0};
    member->index_description = given->of[OPTION_INDEX_DESCRIBED]->text;
    member->renamed_from = given->of[OPTION_RENAMED]->name;
    member->constraint_name = given->of[OPTION_NAMED]->name;
    member->index_name = given->of[OPTION_INDEX_NAMED]->name;
    member->sequence_name = given->of[OPTION_SEQUENCE_NAMED]->name;
}

static void check_companions(const Item *item, const Given *given, const DdlMember *member) {
    bool is_counter = member->generation != DDL_GENERATION_NONE;
    const struct {
        OptionSet options;
        bool is_allowed;
        const char *message;
        const char *hint;
    } rules[] = {
        {BIT(NAMED), member->is_relation || member->is_unique,
         "this field has no constraint to name",
         "Add `unique`. To name the column, write `stored as`."},
        {UNIQUE_OPTIONS, has_foreign_key(member) || member->is_unique,
         "this field has no key for this to apply to", "Add `unique`, or remove this."},
        {NOT_NULL_OPTIONS, member->is_required, "this field is not required",
         "Write `required` before this, or remove it."},
        {BIT(OPTIONAL), !member->is_required && !is_counter, "this cannot be optional",
         is_counter ? "A counter always has a value. Remove `optional`."
                    : "Keep one of `required` and `optional`."},
        {BIT(VIRTUAL), member->computed_by.text != NULL, "only a computed field can be virtual",
         "Add: computed by `SQL`."},
        {COUNTING_OPTIONS, is_counter, "this field does not count",
         "Add `identity` or `auto increment`."},
        {BIT(ON_DELETE), given->of[OPTION_ON_DELETE]->columns.count == 0,
         "this key has only one column", "Remove the list of fields."},
    };
    for (size_t index = 0; index < COUNT_OF(rules); index++) {
        const Option *option =
            rules[index].is_allowed ? NULL : options_first(given, rules[index].options);
        if (option != NULL) {
            context_error(item->context, PARSE007, option->span, "%s", rules[index].message)->hint =
                rules[index].hint;
        }
    }
}

static void record_needs(const Item *item, const Given *given) {
    if ((given->set & BIT(NOT_NULL_NAMED)) != 0) {
        item_needs_postgres(item, item->declaration->kind == DECLARED_DOMAIN ? 17 : 18,
                            "a name for `required`", given->of[OPTION_NOT_NULL_NAMED]->span);
    }
    if ((given->set & BIT(NO_INHERIT)) != 0) {
        item_needs_postgres(item, 18, "`required no inherit`", given->of[OPTION_NO_INHERIT]->span);
    }
}

static void check_type(const Item *item, const DdlType *type) {
    if (type->size < 0 || type->scale < 0) {
        context_error(item->context, PARSE006, type->span, "this size is out of range")->hint =
            "Text holds 1 to 10485760 characters. A decimal has 1 to 1000 digits, and no more "
            "after the point than in all.";
    }
    if (type->declared != NULL && type->declared->kind == DECLARED_LOOKUP &&
        item->declaration->kind != DECLARED_MODEL) {
        context_error(item->context, PARSE015, type->span, "%s cannot hold a lookup",
                      declared_noun(item->declaration->kind))
            ->hint = "A lookup needs a foreign key, which only a table has. Use an enum.";
    }
}

static bool check_member(const Item *item, const DdlMember *member) {
    Context *context = item->context;
    const DdlLine *line = item->line;
    check_type(item, &member->type);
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

static void add_view_column(const Item *item, DdlMember *column) {
    DdlDeclaration *view = item->declaration;
    bool is_set = false;
    VECTOR_EACH(earlier, view->view_columns) {
        is_set |= text_equal((*earlier)->column, column->column);
    }
    if (!view->is_materialized) {
        context_error(item->context, PARSE007, column->span, "a plain view stores no columns")
            ->hint = "Declare it as `Materialized view`, or remove this item.";
    } else if (item_is_first(item, is_set)) {
        VECTOR_PUSH(item->context->arena, view->view_columns, column);
    }
}

void members_add(const Item *item) {
    Arena *arena = item->context->arena;
    const DdlLine *line = item->line;
    DdlDeclaration *declaration = item->declaration;
    DdlMember *member = ARENA_NEW(arena, DdlMember);
    *member = (DdlMember){.is_relation = line->target.key != NULL,
                          .link = line->link,
                          .name = line->name,
                          .type = line->type,
                          .span = line->span};
    member->target = member->is_relation ? ddl_find(item->file, line->target) : NULL;
    if (member->link == LINK_HAS_MANY && count_options(line, OPTION_ARRAY) > 0) {
        member->link = LINK_ARRAY;
    }
    attach_to_required(line, member);
    Given given = check_options(item, member);
    take_options(item, &given, member);
    check_companions(item, &given, member);
    record_needs(item, &given);
    if (!check_member(item, member)) {
        declaration->named->is_open = true;
    } else if (line->kind == LINE_BASE) {
        declaration->base =
            item_is_first(item, declaration->base != NULL) ? member : declaration->base;
    } else if (line->kind == LINE_VIEW_COLUMN) {
        add_view_column(item, member);
    } else if (member->link == LINK_HAS_ONE) {
        VECTOR_PUSH(arena, declaration->has_ones, member);
    } else {
        VECTOR_PUSH(arena, declaration->members, member);
    }
}

void members_add_timestamps(const Item *item) {
    static const char *const names[][2] = {{"created at", "created_at"},
                                           {"updated at", "updated_at"}};
    Span span = item->line->span;
    for (size_t index = 0; index < COUNT_OF(names); index++) {
        DdlMember *member = ARENA_NEW(item->context->arena, DdlMember);
        *member = (DdlMember){.name = {names[index][0], names[index][1], .span = span},
                              .column = names[index][1],
                              .type = {DDL_TYPE_TIMESTAMP, .span = span},
                              .is_required = true,
                              .default_value = {DDL_VALUE_NOW, "now", .span = span},
                              .span = span};
        VECTOR_PUSH(item->context->arena, item->declaration->members, member);
    }
}
