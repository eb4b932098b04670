/* A constraint in backticks and the same one in phrases are one object. That is seen once the SQL
 * is unfolded into the fields. The stored form stays SQL, which format version 1 can hold. */
#include "migrate/kinds/constraint/constraint.h"

/* Takes a list such as (room, span WITHOUT OVERLAPS) or (room, PERIOD span). */
static Strings take_columns(Arena *arena, SqlTokens *rest, bool *is_temporal) {
    Strings names = clause_take_list(arena, rest);
    VECTOR_EACH(name, names) {
        SqlTokens words = words_of(arena, *name);
        *is_temporal |= words.count == 2 && words_take(&words, "period");
        *name = words_take_name(arena, &words);
        *is_temporal |= words_take(&words, "without overlaps");
        if (*name == NULL || words.count > 0) {
            return (Strings){0};
        }
    }
    return names;
}

static bool take_key(Arena *arena, SqlTokens *rest, Constraint *key) {
    key->has_nulls_not_distinct =
        !words_take(rest, "nulls distinct") && words_take(rest, "nulls not distinct");
    key->columns = take_columns(arena, rest, &key->is_temporal);
    if (words_take(rest, "include")) {
        key->included = clause_take_names(arena, rest);
    }
    return key->columns.count > 0;
}

static ReferenceAction take_action(SqlTokens *rest) {
    static const char *const words[] = {[ACTION_NO_ACTION] = "no action",
                                        [ACTION_RESTRICT] = "restrict",
                                        [ACTION_CASCADE] = "cascade",
                                        [ACTION_SET_NULL] = "set null",
                                        [ACTION_SET_DEFAULT] = "set default"};
    for (size_t action = 0; action < COUNT_OF(words); action++) {
        if (words_take(rest, words[action])) {
            return (ReferenceAction)action;
        }
    }
    return ACTION_NO_ACTION;
}

/* Where the SQL leaves out the columns of the target, the builder has filled them in. */
static bool take_reference(Arena *arena, SqlTokens *rest, Constraint *key) {
    key->columns = take_columns(arena, rest, &key->is_temporal);
    if (!words_take(rest, "references")) {
        return false;
    }
    key->target = clause_take_qualified(arena, rest);
    if (tokens_match(rest, "(")) {
        key->target_columns = take_columns(arena, rest, &key->is_temporal);
    }
    key->is_match_full = !words_take(rest, "match simple") && words_take(rest, "match full");
    for (int turn = 0; turn < 2; turn++) {
        if (words_take(rest, "on delete")) {
            key->on_delete = take_action(rest);
            key->cleared = clause_take_names(arena, rest);
        } else if (words_take(rest, "on update")) {
            key->on_update = take_action(rest);
        }
    }
    return key->columns.count > 0 && key->target.name != NULL;
}

static bool take_body(Arena *arena, SqlTokens *rest, Constraint *plain) {
    if (words_take(rest, "check")) {
        plain->kind = CONSTRAINT_CHECK;
        plain->sql = clause_take_group(arena, rest);
        return plain->sql != NULL;
    }
    if (words_take(rest, "foreign key")) {
        plain->kind = CONSTRAINT_FOREIGN_KEY;
        return take_reference(arena, rest, plain);
    }
    plain->kind = tokens_match(rest, "unique") ? CONSTRAINT_UNIQUE : CONSTRAINT_PRIMARY_KEY;
    return (words_take(rest, "unique") || words_take(rest, "primary key")) &&
           take_key(arena, rest, plain);
}

static bool take_attribute(SqlTokens *rest, Constraint *plain) {
    if (words_take(rest, "initially deferred")) {
        plain->timing = TIMING_DEFERRED;
    } else if (words_take(rest, "deferrable")) {
        plain->timing = plain->timing == TIMING_DEFERRED ? TIMING_DEFERRED : TIMING_DEFERRABLE;
    } else if (words_take(rest, "no inherit")) {
        plain->is_no_inherit = true;
    } else if (words_take(rest, "not enforced")) {
        plain->is_not_enforced = true;
    } else {
        return words_take(rest, "not deferrable") || words_take(rest, "initially immediate") ||
               words_take(rest, "enforced");
    }
    return true;
}

Constraint constraint_unfold(Arena *arena, const Constraint *constraint) {
    Constraint raw = *constraint;
    if (raw.kind != CONSTRAINT_RAW) {
        return raw;
    }
    raw.sql = clause_remove_storage(arena, raw.sql, &raw.storage);
    SqlTokens rest = words_of(arena, raw.sql);
    Constraint plain = raw;
    plain.sql = NULL;
    plain.has_index = false;
    bool is_read = take_body(arena, &rest, &plain);
    while (is_read && rest.count > 0) {
        is_read = take_attribute(&rest, &plain);
    }
    plain.is_not_valid &= !plain.is_not_enforced;
    return is_read ? plain : raw;
}
