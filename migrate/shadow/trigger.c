/* The trigger that keeps a shadow in step with what the application writes. */
#include "migrate/shadow/shadow.h"

/* Whether it does more than a plain cast. */
static bool calls_function(const Shadow *shadow) {
    return shadow->way != SHADOW_CAST || shadow_is_one_way(shadow);
}

static const char *name_now(const Shadow *shadow, const char *name, SyncManner manner) {
    return manner == SYNC_RENAMED ? name : shadow_source(shadow, name)->name;
}

/* Adds the columns by which the batches go. False if there are none, and they go by pages. */
static bool add_key(Writer *writer, const Shadow *shadow, SyncManner manner, Strings *names) {
    const Pair *table = shadow->change->pair->parent;
    const Constraint *key = table_primary_key(as_table(table->from));
    for (size_t index = 0; key != NULL && index < key->columns.count; index++) {
        const char *name = key->columns.items[index];
        name = manner == SYNC_RENAMED ? pair_member_name(table, &column_kind, name) : name;
        if (name != NULL && !strings_contain(names, name)) {
            VECTOR_PUSH(writer->arena, *names, name);
        }
    }
    return key != NULL;
}

static const char *differs(Writer *writer, const Strings *names) {
    Strings old = {0};
    Strings new = {0};
    VECTOR_EACH(name, *names) {
        VECTOR_PUSH(writer->arena, old, SQL("OLD.%s", NAME(*name)));
        VECTOR_PUSH(writer->arena, new, SQL("NEW.%s", NAME(*name)));
    }
    return SQL("record_image_ne(ROW(%s), ROW(%s))", strings_join(writer->arena, &new, ", "),
               strings_join(writer->arena, &old, ", "));
}

/* An update of other columns leaves the shadow alone, so it cannot fail on a stored value that does
 * not convert. But a row that has none yet gets it if it may move behind the batches. After the
 * swap the shadow holds old values, which only a new value may replace.
 *
 * The twin of a foreign key may act before the original, and set the shadow alone to NULL. That is
 * put back here, and the original then sets both. */
static const char *condition(Writer *writer, const Shadow *shadow, SyncManner manner,
                             const Strings *sources) {
    bool keeps_originals = shadow->is_undo && shadow->other != NULL &&
                           column_conversion(shadow->other->change) != NULL;
    const char *own = name_now(shadow, shadow->change->to->name.name, manner);
    Strings watched = *sources;
    Strings key = {0};
    const char *name = shadow->name;
    FIELD_UNSHARE(writer->arena, watched);
    if (!strings_contain(&watched, own)) {
        VECTOR_PUSH(writer->arena, watched, own);
    }
    const char *is_changed =
        SQL("TG_OP = 'INSERT' OR %s\n    OR OLD.%s IS NOT NULL AND %s", differs(writer, &watched),
            NAME(shadow->name), differs(writer, &(Strings){&name, 1, 0}));
    if (keeps_originals && manner == SYNC_CAREFUL) {
        return is_changed;
    }
    return SQL("%s\n    OR NEW.%s IS NULL%s", is_changed, NAME(shadow->name),
               add_key(writer, shadow, manner, &key) ? SQL(" AND %s", differs(writer, &key)) : "");
}

static const char *body(Writer *writer, const Shadow *shadow, SyncManner manner) {
    const char *target = SQL("NEW.%s", NAME(shadow->name));
    Strings sources = {0};
    Strings values = {0};
    VECTOR_EACH(name, shadow->sources) {
        VECTOR_PUSH(writer->arena, sources, name_now(shadow, *name, manner));
        VECTOR_PUSH(writer->arena, values, SQL("NEW.%s", NAME(VECTOR_LAST(sources))));
    }
    const char *assignment = SQL("%s := %s;\n", target, shadow_convert(writer, shadow, &values));
    if (!calls_function(shadow)) {
        return SQL("  %s", assignment);
    }
    if (manner == SYNC_STRICT || manner == SYNC_RENAMED) {
        return SQL("  IF %s THEN\n    %s  END IF;\n", condition(writer, shadow, manner, &sources),
                   assignment);
    }
    if (manner == SYNC_CAREFUL && shadow_is_one_way(shadow)) {
        const char *is_right = shadow_round_trip(writer, shadow, "NEW.");
        assignment = is_right != NULL
                         ? SQL("%s      IF NOT (%s) THEN\n        %s := NULL;\n      END IF;\n",
                               assignment, is_right, target)
                         : SQL("%s := NULL;\n", target);
    }
    return SQL("  IF %s THEN\n    BEGIN\n      %s    EXCEPTION WHEN OTHERS THEN\n      %s := "
               "NULL;\n    END;\n  END IF;\n",
               condition(writer, shadow, manner, &sources), assignment, target);
}

/* No rule on a field knows of its shadow, so only the function's owner may write to that. It is the
 * current user there, and the caller is the session's role. A plain cast overwrites it anyway. */
static const char *guard(Writer *writer, const Shadow *shadow) {
    const char *name = NAME(shadow->name);
    return SQL(
        "  IF TG_OP = 'UPDATE' AND record_image_ne(ROW(NEW.%s), ROW(OLD.%s)) AND NOT "
        "pg_has_role(\n    coalesce(nullif(current_setting('role'), 'none'), "
        "session_user)::name, current_user, 'MEMBER') THEN\n    NEW.%s := OLD.%s;\n  END IF;\n",
        name, name, name, name);
}

RowTrigger shadow_trigger(Writer *writer, const Shadow *shadow, SyncManner manner) {
    return (RowTrigger){old_table(shadow->change)->name, shadow->label,
                        SQL("%s%s", calls_function(shadow) ? guard(writer, shadow) : "",
                            body(writer, shadow, manner)),
                        .has_user_sql = calls_function(shadow)};
}
