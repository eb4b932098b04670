#include "lang/ddl/keys.h"

#define INDEX_OPTIONS                                                                              \
    (BIT(NAMED) | BIT(DESCRIBED) | BIT(INCLUDING) | BIT(STORED_WITH) | BIT(TABLESPACE))

enum {
    MOST_INDEX_COLUMNS = 32
};

void keys_add_primary(const Item *item) {
    DdlKey key = item->line->key;
    bool counts = key.kind == DDL_KEY_IMPLICIT && key.type != DDL_TYPE_UUID;
    Given given =
        options_check(item,
                      (key.kind == DDL_KEY_NOTHING ? 0 : INDEX_OPTIONS | DEFERRING_OPTIONS) |
                          (counts ? BIT(SEQUENCE_NAMED) | BIT(GENERATION) | COUNTING_OPTIONS : 0),
                      "this key");
    key.name = given.of[OPTION_NAMED]->name;
    key.sequence_name = given.of[OPTION_SEQUENCE_NAMED]->name;
    key.generation = (DdlGeneration)given.of[OPTION_GENERATION]->choice;
    key.counting = options_counting(item, &given);
    key.options = options_of_key(item, &given);
    key.options.description = given.of[OPTION_DESCRIBED]->text;
    key.span = item->line->span;
    item_check_ascending(item, &key.columns);
    if (item_is_first(item, item->declaration->key.span.source != NULL)) {
        item->declaration->key = key;
    }
}

static Given check_options(const Item *item, const DdlConstraint *constraint) {
    const OptionSet of_any = BIT(DESCRIBED) | BIT(RENAMED);
    switch (constraint->kind) {
    case DDL_CONSTRAINT_UNIQUE:
        return options_check(item,
                             of_any | INDEX_OPTIONS | DEFERRING_OPTIONS | BIT(NULLS_NOT_DISTINCT),
                             "`unique on`");
    case DDL_CONSTRAINT_INDEX:
        return options_check(item,
                             of_any | INDEX_OPTIONS | BIT(WHERE) |
                                 (constraint->is_unique ? BIT(NULLS_NOT_DISTINCT) : 0),
                             "an index");
    case DDL_CONSTRAINT_REFERENCE:
        return options_check(item, of_any | BIT(NAMED) | FOREIGN_KEY_OPTIONS, "`refers to`");
    case DDL_CONSTRAINT_CHECK:
        return item->declaration->kind == DECLARED_DOMAIN
                   ? options_check(item, of_any | BIT(NOT_VALID), "a domain's check")
                   : options_check(item,
                                   of_any | BIT(NOT_VALID) | BIT(NOT_ENFORCED) | BIT(NO_INHERIT),
                                   "a check");
    case DDL_CONSTRAINT_RAW_INDEX:
        return options_check(item, of_any | BIT(INDEX_STATISTICS),
                             "an item that is written in SQL");
    default:
        return options_check(item, of_any, "an item that is written in SQL");
    }
}

static void take_statistics(const Item *item, DdlKeyOptions *options) {
    bool is_given[MOST_INDEX_COLUMNS + 1] = {0};
    VECTOR_EACH(option, item->line->options) {
        if (option->kind != OPTION_INDEX_STATISTICS) {
            continue;
        }
        int target = (int)item_number(item, option->text, 0, MOST_STATISTICS).value;
        int column = (int)item_number(item, option->second, 1, MOST_INDEX_COLUMNS).value;
        if (column > 0 && is_given[column]) {
            context_error(item->context, PARSE014, option->span, "this line says that twice")
                ->hint = "Keep one of the two.";
        }
        is_given[column] = true;
        VECTOR_PUSH(item->context->arena, options->statistics,
                    (DdlIndexStatistics){column, target, option->span});
    }
}

/* False if there is no table to refer to. */
static bool take_reference(const Item *item, const Given *given, DdlReference *reference) {
    const Name *target = &item->line->target;
    const Option *on_delete = given->of[OPTION_ON_DELETE];
    reference->target = ddl_find(item->file, *target);
    reference->on_delete = (DdlAction)on_delete->choice;
    reference->cleared = on_delete->columns;
    reference->on_update = (DdlAction)given->of[OPTION_ON_UPDATE]->choice;
    if (reference->cleared.count > 0) {
        item_check_ascending(item, &reference->cleared);
        item_needs_postgres(item, 15, "a list of fields after `on delete`", on_delete->span);
    }
    if (reference->target->kind == DECLARED_VIEW) {
        context_error(item->context, PARSE015, target->span, "`%s` is not a table", target->text)
            ->hint = "A foreign key cannot refer to a view.";
    }
    return reference->target->kind != DECLARED_VIEW;
}

void keys_add_constraint(const Item *item) {
    DdlConstraint *constraint = ARENA_NEW(item->context->arena, DdlConstraint);
    *constraint = item->line->constraint;
    constraint->span = item->line->span;
    Given given = check_options(item, constraint);
    constraint->options = options_of_key(item, &given);
    constraint->options.description = given.of[OPTION_DESCRIBED]->text;
    take_statistics(item, &constraint->options);
    constraint->renamed_from = given.of[OPTION_RENAMED]->name;
    if (constraint->name.key != NULL) {
        name_check_length(item->context, constraint->name.key, constraint->name.span);
    } else {
        constraint->name = given.of[OPTION_NAMED]->name;
        constraint->sql = given.of[OPTION_WHERE]->text;
    }
    if (constraint->kind == DDL_CONSTRAINT_UNIQUE) {
        item_check_ascending(item, &constraint->columns);
    }
    if (item->declaration->kind == DECLARED_VIEW && !item->declaration->is_materialized) {
        context_error(item->context, PARSE007, constraint->span, "a plain view has no indexes")
            ->hint = "Declare it as `Materialized view`.";
    }
    if (constraint->kind != DDL_CONSTRAINT_REFERENCE ||
        take_reference(item, &given, &constraint->reference)) {
        VECTOR_PUSH(item->context->arena, item->declaration->constraints, constraint);
    }
}
