/* The actions of ALTER TABLE. The server takes them by kind, whatever their order in the text:
 * drops first, then changes of type, then new columns, and constraints last. */
#include "runtime/forecast/statements.h"

typedef enum {
    PASS_DROP_CONSTRAINT,
    PASS_CONVERT,
    PASS_DROP_COLUMN,
    PASS_ADD_COLUMN,
    PASS_OTHER,
    PASS_COUNT,
} Pass;

static bool starts_constraint(const SqlTokens *rest) {
    return rest->count > 0 &&
           (token_is_among(rest->items, "constraint check unique primary foreign not") ||
            tokens_match(rest, "exclude (") || tokens_match(rest, "exclude using"));
}

static Pass pass_of(SqlTokens rest) {
    if (words_take(&rest, "drop")) {
        return tokens_match(&rest, "constraint") ? PASS_DROP_CONSTRAINT : PASS_DROP_COLUMN;
    }
    if (words_take(&rest, "add")) {
        return starts_constraint(&rest) ? PASS_OTHER : PASS_ADD_COLUMN;
    }
    if (!words_take(&rest, "alter")) {
        return PASS_OTHER;
    }
    words_take(&rest, "column");
    return tokens_match(&rest, "? type") || tokens_match(&rest, "? set data type") ? PASS_CONVERT
           : tokens_match(&rest, "? drop") ? PASS_DROP_CONSTRAINT
                                           : PASS_OTHER;
}

static const char *take_column(Forecaster *forecaster, const Future *future, SqlTokens *rest) {
    words_take(rest, "column");
    bool is_optional = words_take(rest, "if exists");
    const char *name = words_take_name(forecaster->arena, rest);
    if (name != NULL && future_column(future, name) == NULL) {
        if (!is_optional && !future->is_doubtful && !future->is_view) {
            tally_existence(forecaster, "column", future_label(forecaster, future, name), false);
        }
        return NULL;
    }
    return name;
}

static void drop_not_null(const Futures *family, const char *column) {
    VECTOR_EACH(member, *family) {
        VECTOR_EACH(constraint, (*member)->constraints) {
            (*constraint)->is_dropped |= (*constraint)->kind == FUTURE_NOT_NULL &&
                                         text_equal((*constraint)->columns.items[0], column);
        }
    }
}

static void alter_default(Forecaster *forecaster, FutureColumn *column, SqlTokens rest) {
    if (words_take(&rest, "set default") || words_take(&rest, "drop default")) {
        column->default_value = type_bind(forecaster, syntax_text(forecaster->arena, rest), false);
        column->is_counter = is_next_number(forecaster, column->default_value);
        column->sequence = sequence_of_default(forecaster, column->default_value);
    } else if (words_take(&rest, "set expression as")) {
        column->generation =
            type_bind(forecaster, clause_take_group(forecaster->arena, &rest), false);
    } else if (tokens_match(&rest, "drop expression")) {
        column->generation = NULL;
    } else if (tokens_match(&rest, "drop identity")) {
        column->is_counter = false;
    } else if (tokens_match(&rest, "add generated")) {
        column->is_counter = column->is_approximate = true;
        column->sequence = NULL;
    } else if (column->sequence != NULL) {
        sequence_alter(forecaster, column->sequence, rest);
    } else {
        column->is_approximate |= tokens_match(&rest, "* restart");
    }
}

static void alter_column(Forecaster *forecaster, Future *future, bool is_only, SqlTokens rest) {
    const char *name = take_column(forecaster, future, &rest);
    const Futures family = future_family(forecaster, future, is_only);
    if (name == NULL) {
        return;
    }
    if (tokens_match(&rest, "set not null")) {
        FutureConstraint *constraint = constraint_not_null(forecaster, name);
        constraint->is_no_inherit = is_only;
        forecaster->may_spare_scan = true;
        table_add_constraint(forecaster, future, constraint);
    } else if (tokens_match(&rest, "drop not null")) {
        drop_not_null(&family, name);
    }
    VECTOR_EACH(member, family) {
        if (future_column(*member, name) != NULL) {
            alter_default(forecaster, future_column(*member, name), rest);
        }
    }
    const FutureColumn *column = future_column(future, name);
    if (tokens_match(&rest, "set expression") && column->generation != NULL) {
        columns_compute(forecaster, future, is_only, name,
                        column_assign(forecaster, column, column->generation),
                        SQL("%s cannot be computed", future_label(forecaster, future, name)));
        count_after_change(forecaster, future, is_only, &(Strings){&name, 1, 0}, false);
    }
}

static void drop_constraint(Forecaster *forecaster, Future *future, SqlTokens rest) {
    words_take(&rest, "if exists");
    FutureConstraint *constraint =
        constraint_find(future, words_take_name(forecaster->arena, &rest));
    if (constraint == NULL) {
        return;
    }
    drop_constraint_with_locks(forecaster, constraint);
    if (constraint->kind == FUTURE_NOT_NULL) {
        const Futures family = future_family(forecaster, future, false);
        drop_not_null(&family, constraint->columns.items[0]);
    }
    if (constraint->kind == FUTURE_INDEX && tokens_match(&rest, "cascade")) {
        stored_load_referrers(forecaster, future);
        VECTOR_EACH(key, future->referrers) {
            if (strings_equal(&(*key)->target_columns, &constraint->columns)) {
                drop_constraint_with_locks(forecaster, *key);
            }
        }
    }
}

/* VALIDATE CONSTRAINT, and ALTER CONSTRAINT, which validates one that is enforced again. */
static void alter_constraint(Forecaster *forecaster, Future *future, SqlTokens rest,
                             bool validates) {
    FutureConstraint *constraint =
        constraint_find(future, words_take_name(forecaster->arena, &rest));
    if (constraint == NULL) {
        return;
    }
    bool was_enforced = !constraint->is_not_enforced;
    bool spreads = words_take(&rest, "inherit") && constraint->is_no_inherit;
    constraint->is_no_inherit &= !spreads;
    constraint_read_options(forecaster, &rest, constraint);
    if ((validates && constraint->is_not_valid) || (spreads && !constraint->is_not_valid) ||
        (!was_enforced && !constraint->is_not_enforced)) {
        constraint->is_not_valid = false;
        forecaster->needs_scan = true;
        count_violations(forecaster, constraint);
    }
}

static void rename_table(Forecaster *forecaster, Future *future, QualifiedName name) {
    if (name.name == NULL || name.space == NULL) {
        return;
    }
    name_map_put(&forecaster->futures, future->name, NULL);
    name_map_put(&forecaster->futures, name, future);
    VECTOR_EACH(index, future->constraints) {
        if ((*index)->kind == FUTURE_INDEX && !(*index)->is_dropped) {
            name_map_put(&forecaster->indexes, (QualifiedName){future->name.space, (*index)->name},
                         NULL);
            name_map_put(&forecaster->indexes, (QualifiedName){name.space, (*index)->name}, future);
        }
    }
    future->name = name;
}

static void rename_part(Forecaster *forecaster, Future *future, SqlTokens rest) {
    Arena *arena = forecaster->arena;
    if (words_take(&rest, "to")) {
        rename_table(forecaster, future,
                     (QualifiedName){future->name.space, words_take_name(arena, &rest)});
        return;
    }
    bool is_constraint = words_take(&rest, "constraint");
    const char *from =
        is_constraint ? words_take_name(arena, &rest) : take_column(forecaster, future, &rest);
    const char *to = words_take(&rest, "to") ? words_take_name(arena, &rest) : NULL;
    if (from == NULL || to == NULL) {
        return;
    }
    if (!is_constraint) {
        column_rename(forecaster, future, from, to);
    } else if (constraint_find(future, from) != NULL) {
        constraint_find(future, from)->name = to;
    }
}

/* ENABLE or DISABLE, with TRIGGER or RULE. */
static void switch_triggers(Forecaster *forecaster, Future *future, SqlTokens rest) {
    bool is_disabled = tokens_match(&rest, "disable") || tokens_match(&rest, "enable replica");
    syntax_take_tokens(&rest, "trigger rule");
    if (!words_take(&rest, "?")) {
        return;
    }
    bool is_all = tokens_match(&rest, "all");
    bool is_any = is_all || tokens_match(&rest, "user");
    const char *name = words_take_name(forecaster->arena, &rest);
    const Futures family = future_family(forecaster, future, future->partition_key == NULL);
    VECTOR_EACH(member, family) {
        (*member)->ignores_keys = is_all ? is_disabled : (*member)->ignores_keys;
        VECTOR_EACH(trigger, (*member)->triggers) {
            if (is_any ? trigger->routine != NULL : text_equal(trigger->name, name)) {
                trigger->is_disabled = is_disabled;
            }
        }
    }
}

static bool alter_family(Forecaster *forecaster, Future *future, SqlTokens rest) {
    bool attaches = words_take(&rest, "attach partition");
    bool detaches = words_take(&rest, "detach partition");
    bool inherits = words_take(&rest, "inherit");
    if (!attaches && !detaches && !inherits && !words_take(&rest, "no inherit")) {
        return false;
    }
    Future *other = take_table(forecaster, &rest, NULL);
    if (other == NULL || other == future) {
        return true;
    }
    if (attaches) {
        partition_attach(forecaster, future, other, &rest);
    } else if (inherits) {
        future_link(forecaster, other, future);
        future_mark_changed(other, true);
    } else {
        partition_detach(forecaster, detaches ? future : other, detaches ? other : future);
    }
    return true;
}

static void follow_action(Forecaster *forecaster, Future *future, bool is_only, SqlTokens rest) {
    if (words_take(&rest, "add")) {
        if (!starts_constraint(&rest)) {
            words_take(&rest, "column");
            column_add(forecaster, future, rest);
            return;
        }
        FutureConstraint *constraint = constraint_read(forecaster, &rest, NULL);
        if (constraint != NULL) {
            table_add_constraint(forecaster, future, constraint);
        }
    } else if (words_take(&rest, "drop constraint")) {
        drop_constraint(forecaster, future, rest);
    } else if (words_take(&rest, "drop")) {
        const char *column = take_column(forecaster, future, &rest);
        if (column != NULL) {
            drop_column(forecaster, future, is_only, column);
        }
    } else if (words_take(&rest, "validate constraint")) {
        alter_constraint(forecaster, future, rest, true);
    } else if (words_take(&rest, "alter constraint")) {
        alter_constraint(forecaster, future, rest, false);
    } else if (words_take(&rest, "alter")) {
        alter_column(forecaster, future, is_only, rest);
    } else if (words_take(&rest, "rename")) {
        rename_part(forecaster, future, rest);
    } else if (words_take(&rest, "set schema")) {
        rename_table(forecaster, future,
                     (QualifiedName){words_take_name(forecaster->arena, &rest), future->name.name});
    } else if (!alter_family(forecaster, future, rest) &&
               (tokens_match(&rest, "enable") || tokens_match(&rest, "disable"))) {
        switch_triggers(forecaster, future, rest);
    }
}

void follow_alter_table(Forecaster *forecaster, SqlTokens rest) {
    const SqlTokens whole = rest;
    bool is_only = false;
    Future *future = tokens_match(&rest, "all in") ? NULL : take_table(forecaster, &rest, &is_only);
    Actions actions[PASS_COUNT] = {0};
    if (future == NULL) {
        follow_alter_index(forecaster, whole);
        return;
    }
    for (; !future->is_unreadable && rest.count > 0; words_take(&rest, ",")) {
        SqlTokens action = syntax_take_tokens(&rest, ",");
        Pass pass = pass_of(action);
        if (pass == PASS_CONVERT) {
            words_take(&action, "alter");
            words_take(&action, "column");
            take_column(forecaster, future, &(SqlTokens){action.items, action.count, 0});
        }
        /* What follows may find the columns as they were. */
        future->is_doubtful |=
            forecaster->may_not_count &&
            (pass == PASS_CONVERT || pass == PASS_DROP_COLUMN || tokens_match(&action, "rename"));
        PUSH(actions[pass], action);
    }
    if (future->is_unreadable && (words_take(&rest, "rename") && tokens_match(&rest, "to"))) {
        rename_part(forecaster, future, rest);
    }
    for (Pass pass = 0; pass < PASS_COUNT; pass++) {
        if (pass == PASS_CONVERT && actions[pass].count > 0) {
            follow_conversions(forecaster, future, &actions[pass]);
            continue;
        }
        VECTOR_EACH(action, actions[pass]) {
            follow_action(forecaster, future, is_only, *action);
        }
    }
}
