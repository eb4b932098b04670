/* What policies cannot say: which fields a caller may write, and which it may read. */
#include "migrate/enforce/enforcer.h"
#include "migrate/schema/naming.h"

static void add_denial(Enforcer *enforcer, Buffer *body, const char *test, const char *what) {
    buffer_format(
        body,
        "    IF %s THEN\n      RAISE insufficient_privilege USING MESSAGE = %s;\n    END IF;\n",
        test,
        quote_literal(enforcer->arena,
                      SQL("permission denied: no rule allows this caller to %s", what)));
}

/* As text, because not every type has an equality, and some ignore what a reader can see. */
static const char *differs(Enforcer *enforcer, const Column *column, const char *other) {
    return SQL("NEW.%s::text IS DISTINCT FROM %s::text", NAME(column->name), other);
}

static const char *next_value(Enforcer *enforcer, const Table *table, const Column *column) {
    return SQL("nextval(%s)",
               quote_literal(enforcer->arena, postgres_sequence(enforcer->arena, table, column)));
}

/* A field counts as set when it differs from its default. One whose default is new in every row
 * gets that default whatever the caller gave. */
static void guard_fields(Enforcer *enforcer, const Table *table, FieldAction action, Buffer *body) {
    VECTOR_EACH(slot, table->columns) {
        const Column *column = *slot;
        const char *allowed = predicate_field(enforcer, table, column->name, action);
        if (allowed == NULL || column->generation == GENERATION_COMPUTED) {
            continue;
        }
        const char *usual = postgres_value(enforcer->arena, &column->type, column->default_value);
        if (action == FIELD_ACTION_SET &&
            (column_has_sequence(column) || column->default_value.kind == VALUE_RANDOM_UUID)) {
            buffer_format(body, "    IF NOT (%s) THEN\n      NEW.%s := %s;\n    END IF;\n", allowed,
                          NAME(column->name),
                          column_has_sequence(column) ? next_value(enforcer, table, column)
                                                      : usual);
            continue;
        }
        const char *before =
            action == FIELD_ACTION_EDIT
                ? SQL("OLD.%s", NAME(column->name))
                : SQL("(%s)::%s", usual, postgres_type(enforcer->arena, &column->type));
        add_denial(enforcer, body,
                   SQL("%s AND NOT (%s)", differs(enforcer, column, before), allowed),
                   SQL("%s %s.%s", field_action_name(action), table->name.name, column->name));
    }
}

/* The server joins all USING tests by OR, and all WITH CHECK tests, so the old row could pass by
 * one rule and the new row by another. */
static bool can_mix_rules(const Enforcer *enforcer, const Table *table) {
    const Access *access = table->model != NULL ? map_get(&enforcer->access, table->model) : NULL;
    bool has_own = false;
    bool has_conditional = false;
    for (size_t index = 0; access != NULL && index < access->permissions.count; index++) {
        const Permission *permission = &access->permissions.items[index];
        has_own |= permission->action == PERMIT_UPDATE && permission->is_own;
        has_conditional |= permission->action == PERMIT_UPDATE && !permission->is_own &&
                           permission->conditions.count > 0;
    }
    return has_own && has_conditional;
}

static const char *function_name(Enforcer *enforcer, const Table *table, const char *suffix) {
    const char *name = SQL("%s_%s", table->name.name, suffix);
    return text_equal(table->name.space, DEFAULT_NAMESPACE)
               ? naming_fit(enforcer->arena, name)
               : naming_hashed(enforcer->arena, name, QUALIFIED(table->name));
}

void enforcer_trigger(Enforcer *enforcer, const Table *table) {
    Buffer inserts = {.arena = enforcer->arena};
    Buffer updates = {.arena = enforcer->arena};
    guard_fields(enforcer, table, FIELD_ACTION_SET, &inserts);
    guard_fields(enforcer, table, FIELD_ACTION_EDIT, &updates);
    if (can_mix_rules(enforcer, table)) {
        add_denial(enforcer, &updates,
                   SQL("(%s) IS NOT TRUE",
                       predicate_action(enforcer, table, PERMIT_UPDATE, "OLD.", "NEW.")),
                   SQL("change the owner of this row of %s", table->name.name));
    }
    enforcer->uses = (QualifiedNames){0};
    if (inserts.length + updates.length == 0) {
        return;
    }
    const char *function = enforcer_function(
        enforcer, function_name(enforcer, table, "guard"), "", "trigger",
        SQL("\nBEGIN\n  IF TG_OP = 'INSERT' THEN\n%s  ELSE\n%s  END IF;\n  RETURN NEW;\nEND\n",
            buffer_text(&inserts), buffer_text(&updates)));
    enforcer_use(enforcer, table->name);
    /* The owner, as in a migration, is as free of this as of the policies. */
    enforcer_add(enforcer,
                 (Guard){GUARD_TRIGGER, table->name, "framework_guard", "BEFORE INSERT OR UPDATE",
                         .body = SQL("%s()", function),
                         .check = SQL("row_security_active(%s::regclass)",
                                      quote_literal(enforcer->arena, QUALIFIED(table->name)))});
}

static bool is_writable(const Column *column) {
    return column->generation != GENERATION_COMPUTED &&
           column->generation != GENERATION_ALWAYS_IDENTITY;
}

static const char *match_key(Enforcer *enforcer, const Table *table, const char *row) {
    const Constraint *key = table_primary_key(table);
    Strings tests = {0};
    for (size_t index = 0; key != NULL && index < key->columns.count; index++) {
        const char *column = NAME(key->columns.items[index]);
        VECTOR_PUSH(enforcer->arena, tests, SQL("r.%s = %s.%s", column, row, column));
    }
    return key != NULL ? strings_join(enforcer->arena, &tests, " AND ") : "false";
}

static void write_insert(Enforcer *enforcer, const Table *table, Buffer *body) {
    Strings columns = {0};
    Strings values = {0};
    guard_fields(enforcer, table, FIELD_ACTION_SET, body);
    VECTOR_EACH(column, table->columns) {
        const char *value = SQL("NEW.%s", NAME((*column)->name));
        if (is_writable(*column)) {
            VECTOR_PUSH(enforcer->arena, columns, (*column)->name);
            VECTOR_PUSH(enforcer->arena, values,
                        column_has_sequence(*column)
                            ? SQL("coalesce(%s, %s)", value, next_value(enforcer, table, *column))
                            : value);
        }
    }
    add_denial(
        enforcer, body,
        SQL("(%s) IS NOT TRUE", predicate_action(enforcer, table, PERMIT_CREATE, "NEW.", NULL)),
        SQL("create this row of %s", table->name.name));
    buffer_format(body, "    INSERT INTO %s %s\n    RETURNING * INTO framework_new;\n",
                  QUALIFIED(table->name),
                  columns.count == 0
                      ? "DEFAULT VALUES"
                      : SQL("(%s)\n    VALUES (%s)", postgres_names(enforcer->arena, &columns),
                            strings_join(enforcer->arena, &values, ", ")));
}

/* Only what the caller changed is written, so that a hidden field keeps its value. */
static void write_update(Enforcer *enforcer, const Table *table, const char *view, Buffer *body) {
    Strings assignments = {0};
    buffer_format(
        body,
        "    IF (%s) IS NOT TRUE THEN\n      RETURN NULL;\n    END IF;\n"
        "    IF NOT EXISTS (SELECT FROM %s AS r WHERE %s AND ROW(r.*)::text = OLD::text) THEN\n"
        "      RAISE serialization_failure USING MESSAGE = 'the row was changed by another "
        "transaction';\n"
        "    END IF;\n    framework_new := framework_old;\n",
        predicate_action(enforcer, table, PERMIT_UPDATE, "framework_old.", NULL), view,
        match_key(enforcer, table, "OLD"));
    guard_fields(enforcer, table, FIELD_ACTION_EDIT, body);
    VECTOR_EACH(column, table->columns) {
        const char *name = NAME((*column)->name);
        if (is_writable(*column)) {
            buffer_format(body, "    IF %s THEN framework_new.%s := NEW.%s; END IF;\n",
                          differs(enforcer, *column, SQL("OLD.%s", name)), name, name);
            VECTOR_PUSH(enforcer->arena, assignments, SQL("%s = framework_new.%s", name, name));
        }
    }
    add_denial(enforcer, body,
               SQL("(%s) IS NOT TRUE", predicate_action(enforcer, table, PERMIT_UPDATE,
                                                        "framework_old.", "framework_new.")),
               SQL("change the owner of this row of %s", table->name.name));
    if (assignments.count > 0) {
        buffer_format(body, "    UPDATE %s AS r SET %s\n    WHERE %s;\n", QUALIFIED(table->name),
                      strings_join(enforcer->arena, &assignments, ", "),
                      match_key(enforcer, table, "OLD"));
    }
}

/* What comes back is read through the view, so RETURNING shows no more than SELECT does. */
static const char *write_function(Enforcer *enforcer, const Table *table, const char *view) {
    const char *name = QUALIFIED(table->name);
    const char *old_key = match_key(enforcer, table, "OLD");
    Buffer body = {.arena = enforcer->arena};
    buffer_format(
        &body,
        "\nDECLARE\n  framework_old %s;\n  framework_new %s;\nBEGIN\n  IF TG_OP <> 'INSERT' THEN\n"
        "    SELECT * INTO framework_old FROM %s AS r WHERE %s FOR UPDATE;\n"
        "    IF NOT FOUND THEN\n      RETURN NULL;\n    END IF;\n  END IF;\n  IF TG_OP = 'INSERT' "
        "THEN\n",
        name, name, name, old_key);
    write_insert(enforcer, table, &body);
    buffer_append(&body, "  ELSIF TG_OP = 'UPDATE' THEN\n");
    write_update(enforcer, table, view, &body);
    buffer_format(&body,
                  "  ELSIF (%s) IS NOT TRUE THEN\n    RETURN NULL;\n  ELSE\n    DELETE FROM %s AS "
                  "r WHERE %s;\n    RETURN OLD;\n"
                  "  END IF;\n  SELECT * INTO NEW FROM %s AS r WHERE %s;\n  RETURN NEW;\n"
                  "EXCEPTION WHEN not_null_violation OR check_violation THEN\n"
                  "  /* The server's detail would show the whole row. */\n"
                  "  RAISE USING ERRCODE = SQLSTATE, MESSAGE = SQLERRM;\nEND\n",
                  predicate_action(enforcer, table, PERMIT_DELETE, "framework_old.", NULL), name,
                  old_key, view, match_key(enforcer, table, "framework_new"));
    return buffer_text(&body);
}

QualifiedName enforcer_view(Enforcer *enforcer, const Table *table) {
    Arena *arena = enforcer->arena;
    QualifiedName view = {table->name.space, naming_fit(arena, SQL("V%s", table->name.name))};
    Strings columns = {0};
    Strings defaults = {0};
    if (schema_table(&enforcer->index, view) != NULL ||
        schema_view(&enforcer->index, view) != NULL) {
        context_error(enforcer->context, SCHEMA005, table->span,
                      "the restricted view \"%s\" needs a name that is taken", view.name)
            ->hint = "Give the other table or view another name.";
    }
    VECTOR_EACH(slot, table->columns) {
        const Column *column = *slot;
        const char *name = NAME(column->name);
        const char *allowed = predicate_field(enforcer, table, column->name, FIELD_ACTION_READ);
        VECTOR_PUSH(arena, columns,
                    allowed == NULL ? name
                                    : SQL("CASE WHEN %s THEN %s END AS %s", allowed, name, name));
        if (column->default_value.kind != VALUE_NONE) {
            VECTOR_PUSH(arena, defaults,
                        SQL("ALTER COLUMN %s SET DEFAULT %s", name,
                            postgres_value(arena, &column->type, column->default_value)));
        }
    }
    const char *query =
        SQL("SELECT %s\nFROM %s\nWHERE %s", strings_join(arena, &columns, ", "),
            QUALIFIED(table->name), predicate_action(enforcer, table, PERMIT_READ, "", NULL));
    enforcer_use(enforcer, table->name);
    enforcer_add(
        enforcer,
        (Guard){GUARD_VIEW, view, .body = query,
                .options = defaults.count > 0 ? strings_join(arena, &defaults, ",\n  ") : NULL});
    const char *body = write_function(enforcer, table, QUALIFIED(view));
    enforcer->uses = (QualifiedNames){0};
    const char *function =
        enforcer_function(enforcer, function_name(enforcer, table, "write"), "", "trigger", body);
    enforcer_use(enforcer, view);
    enforcer_add(enforcer,
                 (Guard){GUARD_TRIGGER, view, "framework_write",
                         "INSTEAD OF INSERT OR DELETE OR UPDATE", .body = SQL("%s()", function)});
    return view;
}
