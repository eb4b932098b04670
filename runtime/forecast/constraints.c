/* Reads constraints and indexes. A statement and the catalog spell them alike. */
#include "runtime/forecast/statements.h"

static FutureConstraint *constraint_of_kind(Forecaster *forecaster, FutureConstraintKind kind) {
    FutureConstraint *constraint = ARENA_NEW(forecaster->arena, FutureConstraint);
    constraint->kind = kind;
    return constraint;
}

FutureConstraint *constraint_not_null(Forecaster *forecaster, const char *column) {
    FutureConstraint *constraint = constraint_of_kind(forecaster, FUTURE_NOT_NULL);
    PUSH(constraint->columns, column);
    return constraint;
}

/* (room, during WITHOUT OVERLAPS) and (room, PERIOD during) */
static Strings take_columns(Forecaster *forecaster, SqlTokens *rest, bool *has_period) {
    Strings columns = clause_take_list(forecaster->arena, rest);
    VECTOR_EACH(column, columns) {
        SqlTokens words = words_of(forecaster->arena, *column);
        *has_period |= words.count > 1;
        if (words.count == 2) {
            words_take(&words, "period");
        }
        const char *name = words_take_name(forecaster->arena, &words);
        *column = name != NULL ? name : *column;
    }
    return columns;
}

/* Such as lower(name) COLLATE "C" text_pattern_ops DESC WITH =. An operator class for text compares
 * as text, also where the column is citext. */
static void add_element(Forecaster *forecaster, FutureConstraint *index, const char *element) {
    Arena *arena = forecaster->arena;
    SqlTokens rest = words_of(arena, element);
    SqlTokens key = rest;
    syntax_take_name(arena, &rest);
    clause_take_group(arena, &rest);
    if (words_take(&rest, "collate")) {
        syntax_take_name(arena, &rest);
    }
    key.count -= rest.count;
    const char *text = key.count > 0 ? syntax_text(arena, key) : "NULL";
    const char *class = tokens_match(&rest, "with") ? NULL : syntax_take_name(arena, &rest).name;
    bool is_text = class != NULL && words_start_with(class, "text_ops text_pattern_ops varchar_ops "
                                                            "varchar_pattern_ops");
    PUSH(index->keys, is_text ? SQL("(%s)::text", text) : text);
    syntax_take_tokens(&rest, "with");
    if (words_take(&rest, "with") && rest.count > 0) {
        PUSH(index->operators, syntax_text(arena, rest));
    }
}

static void take_elements(Forecaster *forecaster, SqlTokens *rest, FutureConstraint *index) {
    index->is_btree =
        !words_take(rest, "using") || text_equal(words_take_name(forecaster->arena, rest), "btree");
    const Strings elements = clause_take_list(forecaster->arena, rest);
    VECTOR_EACH(element, elements) {
        add_element(forecaster, index, *element);
    }
}

static ReferenceAction take_action(Forecaster *forecaster, SqlTokens *rest, Strings *columns) {
    ReferenceAction action = words_take(rest, "cascade")       ? ACTION_CASCADE
                             : words_take(rest, "restrict")    ? ACTION_RESTRICT
                             : words_take(rest, "set null")    ? ACTION_SET_NULL
                             : words_take(rest, "set default") ? ACTION_SET_DEFAULT
                                                               : ACTION_NO_ACTION;
    words_take(rest, "no action");
    if (tokens_match(rest, "(")) {
        *columns = clause_take_names(forecaster->arena, rest);
    }
    return action;
}

static bool take_index_option(Forecaster *forecaster, SqlTokens *rest, FutureConstraint *index) {
    Arena *arena = forecaster->arena;
    if (words_take(rest, "nulls not distinct")) {
        index->has_equal_nulls = true;
    } else if (words_take(rest, "include")) {
        index->included = clause_take_names(arena, rest);
    } else if (words_take(rest, "with")) {
        clause_take_group(arena, rest);
    } else if (words_take(rest, "where")) {
        index->condition = syntax_take(arena, rest, "deferrable initially");
    } else if (!words_take(rest, "using index tablespace ?") && words_take(rest, "using index")) {
        index->adopted = words_take_name(arena, rest);
    } else {
        return words_take(rest, "nulls distinct") || words_take(rest, "tablespace ?");
    }
    return true;
}

void constraint_read_options(Forecaster *forecaster, SqlTokens *rest,
                             FutureConstraint *constraint) {
    for (size_t left = rest->count + 1; rest->count < left;) {
        left = rest->count;
        if (take_index_option(forecaster, rest, constraint)) {
            continue;
        }
        if (words_take(rest, "on delete")) {
            constraint->on_delete = take_action(forecaster, rest, &constraint->cleared_columns);
        } else if (words_take(rest, "on update")) {
            constraint->on_update = take_action(forecaster, rest, &(Strings){0});
        } else if (words_take(rest, "not deferrable")) {
            constraint->is_deferrable = constraint->is_deferred = false;
        } else if (words_take(rest, "initially deferred")) {
            constraint->is_deferrable = constraint->is_deferred = true;
        } else if (words_take(rest, "initially immediate")) {
            constraint->is_deferred = false;
        } else if (words_take(rest, "enforced")) {
            constraint->is_not_enforced = false;
        } else if (!words_take(rest, "match simple")) {
            constraint->is_match_full |= words_take(rest, "match full");
            constraint->is_deferrable |= words_take(rest, "deferrable");
            constraint->is_not_valid |= words_take(rest, "not valid");
            constraint->is_not_enforced |= words_take(rest, "not enforced");
            constraint->is_no_inherit |= words_take(rest, "no inherit");
        }
    }
}

FutureConstraint *constraint_read_index(Forecaster *forecaster, SqlTokens *rest, bool is_unique) {
    FutureConstraint *index = constraint_of_kind(forecaster, FUTURE_INDEX);
    index->is_unique = is_unique;
    take_elements(forecaster, rest, index);
    constraint_read_options(forecaster, rest, index);
    return index;
}

static FutureConstraint *read_key(Forecaster *forecaster, SqlTokens *rest, const char *column) {
    FutureConstraint *key = constraint_of_kind(forecaster, FUTURE_INDEX);
    key->is_primary = words_take(rest, "primary key");
    words_take(rest, "unique");
    words_take(rest, "nulls distinct");
    key->has_equal_nulls = words_take(rest, "nulls not distinct");
    key->columns = take_columns(forecaster, rest, &key->has_period);
    if (column != NULL) {
        PUSH(key->columns, column);
    }
    key->is_btree = key->is_unique = !key->has_period;
    VECTOR_EACH(name, key->columns) {
        PUSH(key->keys, NAME(*name));
        if (key->has_period) {
            PUSH(key->operators, name == &VECTOR_LAST(key->columns) ? "&&" : "=");
        }
    }
    return key;
}

static FutureConstraint *read_reference(Forecaster *forecaster, SqlTokens *rest,
                                        const char *column) {
    FutureConstraint *key = constraint_of_kind(forecaster, FUTURE_FOREIGN_KEY);
    if (words_take(rest, "foreign key")) {
        key->columns = take_columns(forecaster, rest, &key->has_period);
    } else if (column != NULL) {
        PUSH(key->columns, column);
    }
    words_take(rest, "references");
    key->target =
        future_look_up(forecaster, &forecaster->futures, syntax_take_name(forecaster->arena, rest));
    key->target_columns = take_columns(forecaster, rest, &key->has_period);
    return key;
}

FutureConstraint *constraint_read(Forecaster *forecaster, SqlTokens *rest, const char *column) {
    Arena *arena = forecaster->arena;
    const char *name = words_take(rest, "constraint") ? words_take_name(arena, rest) : NULL;
    FutureConstraint *constraint = NULL;
    if (words_take(rest, "check")) {
        constraint = constraint_of_kind(forecaster, FUTURE_CHECK);
        constraint->condition = clause_take_group(arena, rest);
        constraint = constraint->condition != NULL ? constraint : NULL;
    } else if (words_take(rest, "not null")) {
        column = column != NULL ? column : words_take_name(arena, rest);
        constraint = column != NULL ? constraint_not_null(forecaster, column) : NULL;
    } else if (tokens_match(rest, "unique") || tokens_match(rest, "primary key")) {
        constraint = read_key(forecaster, rest, column);
    } else if (tokens_match(rest, "foreign key") || tokens_match(rest, "references")) {
        constraint = read_reference(forecaster, rest, column);
    } else if (tokens_match(rest, "exclude (") || tokens_match(rest, "exclude using")) {
        words_take(rest, "exclude");
        constraint = constraint_read_index(forecaster, rest, false);
    }
    if (constraint != NULL) {
        constraint->name = name;
        constraint_read_options(forecaster, rest, constraint);
    }
    return constraint;
}

/* The name that the server gives it unless that is taken, for a later statement that drops it. */
static const char *usual_name(Forecaster *forecaster, const FutureConstraint *constraint) {
    Arena *arena = forecaster->arena;
    Strings parts = constraint->columns;
    const char *label = constraint->kind == FUTURE_NOT_NULL      ? "not_null"
                        : constraint->kind == FUTURE_CHECK       ? "check"
                        : constraint->kind == FUTURE_FOREIGN_KEY ? "fkey"
                        : constraint->is_primary                 ? "pkey"
                        : constraint->columns.count > 0          ? "key"
                        : constraint->operators.count > 0        ? "excl"
                                                                 : "idx";
    for (size_t index = 0; constraint->columns.count == 0 && index < constraint->keys.count;
         index++) {
        SqlTokens key = syntax_unwrap(arena, constraint->keys.items[index]);
        const char *name = words_take_name(arena, &key);
        PUSH(parts, name != NULL && (key.count == 0 || tokens_match(&key, "(")) ? name : "expr");
    }
    if (constraint->kind == FUTURE_CHECK) {
        parts = fragment_read(arena, FRAGMENT_EXPRESSION, constraint->condition)->columns;
    }
    if (constraint->is_primary || (constraint->kind == FUTURE_CHECK && parts.count > 1)) {
        parts.count = 0;
    }
    const char *stem = SQL("%s%s%s_%s", constraint->table->name.name, parts.count > 0 ? "_" : "",
                           JOIN(parts, "_"), label);
    const char *name = stem;
    for (int number = 1; constraint_find(constraint->table, name) != NULL; number++) {
        name = SQL("%s%d", stem, number);
    }
    return name;
}

static void link_reference(Forecaster *forecaster, FutureConstraint *key) {
    if (key->target_columns.count == 0) {
        stored_load_table(forecaster, key->target);
        VECTOR_EACH(other, key->target->constraints) {
            for (size_t index = 0;
                 (*other)->is_primary && !(*other)->is_dropped && index < (*other)->columns.count;
                 index++) {
                PUSH(key->target_columns, (*other)->columns.items[index]);
            }
        }
    }
    if (key->target_columns.count == key->columns.count) {
        PUSH(key->target->referrers, key);
    } else {
        key->target = NULL;
    }
}

void constraint_add(Forecaster *forecaster, Future *future, FutureConstraint *constraint,
                    bool is_live) {
    constraint->table = future;
    constraint->later_cascades = is_live ? 0 : forecaster->cascaded_routines.count;
    constraint->name =
        constraint->name != NULL ? constraint->name : usual_name(forecaster, constraint);
    if (constraint->shown == NULL) {
        constraint->shown =
            constraint->kind == FUTURE_CHECK
                ? syntax_text(forecaster->arena,
                              syntax_unwrap(forecaster->arena, constraint->condition))
                : JOIN(constraint->keys, ", ");
    }
    constraint->condition = type_bind(forecaster, constraint->condition, is_live);
    VECTOR_EACH(key, constraint->keys) {
        *key = type_bind(forecaster, *key, is_live);
    }
    PUSH(future->constraints, constraint);
    if (constraint->kind == FUTURE_INDEX && !is_live) {
        name_map_put(&forecaster->indexes, (QualifiedName){future->name.space, constraint->name},
                     future);
    }
    if (constraint->target != NULL) {
        link_reference(forecaster, constraint);
    }
}

FutureConstraint *constraint_find(const Future *future, const char *name) {
    VECTOR_EACH(constraint, future->constraints) {
        if (!(*constraint)->is_dropped && text_equal((*constraint)->name, name)) {
            return *constraint;
        }
    }
    return NULL;
}

bool constraint_uses(Forecaster *forecaster, const FutureConstraint *constraint,
                     const Strings *columns) {
    VECTOR_EACH(column, *columns) {
        if (strings_contain(&constraint->columns, *column) ||
            strings_contain(&constraint->included, *column)) {
            return true;
        }
    }
    return syntax_uses_any(forecaster->arena, constraint->condition, columns) ||
           (constraint->columns.count == 0 &&
            syntax_uses_any(forecaster->arena, JOIN(constraint->keys, ", "), columns));
}

bool constraint_is_inherited(const FutureConstraint *constraint) {
    return constraint->table->partition_key != NULL ||
           (constraint->kind <= FUTURE_CHECK && !constraint->is_no_inherit);
}

static bool has_lost_routine(Forecaster *forecaster, const FutureConstraint *constraint) {
    for (size_t index = constraint->later_cascades; index < forecaster->cascaded_routines.count;
         index++) {
        const Strings calls =
            syntax_calls(forecaster->arena,
                         SQL("%s, %s", constraint->condition != NULL ? constraint->condition : "",
                             JOIN(constraint->keys, ", ")));
        if (strings_contain(&calls, forecaster->cascaded_routines.items[index])) {
            return true;
        }
    }
    return false;
}

static void add_constraints(Forecaster *forecaster, const Futures *tables, bool are_ancestors,
                            FutureConstraints *found) {
    VECTOR_EACH(table, *tables) {
        VECTOR_EACH(constraint, (*table)->constraints) {
            if (!(*constraint)->is_dropped && !(*constraint)->is_not_enforced &&
                !has_lost_routine(forecaster, *constraint) &&
                (!are_ancestors || constraint_is_inherited(*constraint))) {
                PUSH(*found, *constraint);
            }
        }
    }
}

FutureConstraints constraints_over(Forecaster *forecaster, Future *future, bool is_only) {
    const Futures family = future_family(forecaster, future, is_only);
    const Futures ancestors = future_ancestors(forecaster, future);
    FutureConstraints found = {0};
    add_constraints(forecaster, &family, false, &found);
    add_constraints(forecaster, &ancestors, true, &found);
    return found;
}

/* A key's type is that of its column, or the one that it is cast to. */
static TypeUse type_of_key(Forecaster *forecaster, const Future *future, const char *key) {
    SqlTokens rest = syntax_unwrap(forecaster->arena, key);
    const char *name = words_take_name(forecaster->arena, &rest);
    const FutureColumn *column = future_column(future, name);
    if (column != NULL && (rest.count == 0 || tokens_match(&rest, "collate"))) {
        return column->type;
    }
    clause_take_group(forecaster->arena, &rest);
    return type_read(forecaster,
                     words_take(&rest, ": :") ? syntax_text(forecaster->arena, rest) : NULL, false);
}

const char *constraint_operator(Forecaster *forecaster, const FutureConstraint *constraint,
                                size_t place) {
    if (place < constraint->operators.count) {
        return constraint->operators.items[place];
    }
    return type_equality(
        forecaster,
        constraint->kind == FUTURE_FOREIGN_KEY
            ? type_of_key(forecaster, constraint->target,
                          NAME(constraint->target_columns.items[place]))
            : type_of_key(forecaster, constraint->table, constraint->keys.items[place]));
}
