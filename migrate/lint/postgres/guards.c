/* Row security, policies, triggers, rules, logging and replication. */
#include "migrate/lint/postgres/reader.h"
#include "migrate/sql/scaffolding.h"

/* Reports a guard that is lifted, unless the transaction puts it back or drops the table. */
static void unless_restored(PostgresLinter *reader, Finding *finding, LintEvent event) {
    lint_unless(reader->linter, finding, event);
    lint_unless(reader->linter, finding, (LintEvent){"drop", event.owner, NULL});
}

static bool has_permissive_policy(const KnownRelation *table) {
    VECTOR_EACH(guard, table->guards) {
        if ((*guard)->is_permissive && !(*guard)->is_dropped) {
            return true;
        }
    }
    return false;
}

/* Returns whether it takes the place of one that this transaction has dropped. */
static bool create_guard(PostgresLinter *reader, KnownRelation *table, KnownGuard *guard) {
    bool is_remade = lint_happened(reader->linter, (LintEvent){guard->noun, table, guard->name});
    reader_lock(reader, table);
    if (!is_remade && (guard->is_dropped || guard->made_in == 0)) {
        guard->made_in = reader->catalog->migration;
    }
    guard->is_dropped = false;
    return is_remade;
}

void lint_row_security(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    const char *name = reader_name(reader, table);
    bool is_in_use = !reader_is_new(reader, table);
    bool is_enabling = tree_is(command, "subtype", "AT_EnableRowSecurity");
    bool is_disabling = tree_is(command, "subtype", "AT_DisableRowSecurity");
    if (is_enabling || tree_is(command, "subtype", "AT_ForceRowSecurity")) {
        lint_happened(reader->linter, (LintEvent){is_enabling ? "secure" : "force", table, NULL});
        if (is_in_use && !has_permissive_policy(table) && is_enabling == (table->secured_in == 0)) {
            lint_unless(reader->linter, REPORT(NO_POLICY, name),
                        (LintEvent){"any policy", table, NULL});
        }
    } else if (is_in_use) {
        unless_restored(reader,
                        REPORT(ROW_SECURITY_OFF, name, is_disabling ? "any role" : "its owner"),
                        (LintEvent){is_disabling ? "secure" : "force", table, NULL});
    }
    if (is_enabling && table->secured_in == 0) {
        table->secured_in = reader->catalog->migration;
    }
}

/* It reads only the clauses that the statement has. */
static void read_conditions(PostgresLinter *reader, KnownGuard *policy,
                            const json_object *statement) {
    json_object *reads = json_get(statement, "qual");
    json_object *writes = json_get(statement, "with_check");
    if (reads != NULL) {
        policy->opens_reads = tree_is_always_true(reader_scratch(reader), reads);
    }
    if (writes != NULL) {
        policy->opens_writes = tree_is_always_true(reader_scratch(reader), writes);
    }
}

/* The roles of a policy, without those that this migration has made. */
static Strings roles_in_use(const PostgresLinter *reader, const json_object *policy) {
    Strings roles = {0};
    NODES_EACH(role, policy, "roles") {
        if (!reader_is_new_role(reader, reader_role(role))) {
            VECTOR_PUSH(reader_scratch(reader), roles, reader_role(role));
        }
    }
    strings_sort(&roles);
    return roles;
}

static const char *reach_of(const PostgresLinter *reader, const json_object *policy) {
    Strings parts = {0};
    NODES_EACH(role, policy, "roles") {
        VECTOR_PUSH(reader_scratch(reader), parts, reader_role(role));
    }
    strings_sort(&parts);
    VECTOR_PUSH(reader_scratch(reader), parts, tree_text(policy, "cmd_name"));
    return strings_join(reader->linter->arena, &parts, "\n");
}

/* Permissive policies are joined with OR, so an open one overrules the table's others. */
static bool overrules(const KnownRelation *table, const KnownGuard *policy) {
    VECTOR_EACH(guard, table->guards) {
        if (*guard != policy && (*guard)->is_permissive && !(*guard)->is_dropped) {
            return true;
        }
    }
    return false;
}

static bool opens_more(const KnownGuard *policy, const KnownGuard *former) {
    return (policy->opens_reads && !former->opens_reads) ||
           (policy->opens_writes && !former->opens_writes) ||
           ((policy->opens_reads || policy->opens_writes) &&
            !text_equal(policy->reach, former->reach));
}

void lint_create_policy(PostgresLinter *reader, json_object *statement) {
    KnownRelation *table = reader_relation(reader, json_get(statement, "table"));
    const char *name = tree_text(statement, "policy_name");
    KnownGuard *policy = known_assume_guard(reader->catalog, table, "policy", name);
    const KnownGuard former = *policy;
    const Strings roles = roles_in_use(reader, statement);
    const char *role_names = strings_join(reader_scratch(reader), &roles, ", ");
    bool was_secured = !reader_is_new(reader, table) && table->secured_in != 0 &&
                       table->secured_in != reader->catalog->migration;
    bool is_remade = create_guard(reader, table, policy);
    policy->is_permissive = tree_flag(statement, "permissive");
    policy->is_restrictive = !policy->is_permissive;
    policy->reach = reach_of(reader, statement);
    policy->opens_reads = policy->opens_writes = false;
    read_conditions(reader, policy, statement);
    /* Without WITH CHECK, USING also says what may be written. */
    policy->opens_writes |= policy->opens_reads && json_get(statement, "with_check") == NULL;
    bool is_open = policy->opens_reads || policy->opens_writes;
    if (is_remade && former.is_restrictive && policy->is_permissive) {
        REPORT(CHANGE_POLICY, "making permissive", name, reader_name(reader, table));
    } else if (roles.count > 0 &&
               (is_remade ? opens_more(policy, &former)
                          : was_secured && is_open && policy->is_permissive &&
                                (strings_contain(&roles, "PUBLIC") || overrules(table, policy)))) {
        REPORT(OPEN_POLICY, name, reader_name(reader, table),
               strings_contain(&roles, "PUBLIC") ? "every role" : role_names);
    } else if (policy->is_restrictive && was_secured && !is_remade) {
        REPORT(RESTRICTIVE_POLICY, name, reader_name(reader, table));
    }
    if (policy->is_permissive) {
        lint_happened(reader->linter, (LintEvent){"any policy", table, NULL});
    }
}

static bool is_in_force(const PostgresLinter *reader, const KnownRelation *table,
                        const KnownGuard *guard) {
    return !reader_is_new(reader, table) && !guard->is_dropped &&
           guard->made_in != reader->catalog->migration;
}

void lint_alter_policy(PostgresLinter *reader, json_object *statement) {
    KnownRelation *table = reader_relation(reader, json_get(statement, "table"));
    const char *name = tree_text(statement, "policy_name");
    reader_lock(reader, table);
    KnownGuard *policy = known_assume_guard(reader->catalog, table, "policy", name);
    read_conditions(reader, policy, statement);
    if (is_in_force(reader, table, policy)) {
        REPORT(CHANGE_POLICY, "altering", name, reader_name(reader, table));
    }
}

void lint_drop_guard(PostgresLinter *reader, const char *noun, KnownRelation *table,
                     const char *name) {
    KnownGuard *guard = known_assume_guard(reader->catalog, table, noun, name);
    const char *table_name = reader_name(reader, table);
    if (is_in_force(reader, table, guard)) {
        reader_lock(reader, table);
    }
    if (is_in_force(reader, table, guard) && !scaffolding_is_in(name)) {
        unless_restored(
            reader,
            text_equal(noun, "policy")
                ? REPORT(CHANGE_POLICY, "dropping", name, table_name)
                : REPORT(TRIGGER_OFF, FORMAT("the %s %s of %s", noun, name, table_name)),
            (LintEvent){noun, table, name});
    }
    guard->is_dropped = true;
    guard->dropped_in = reader->catalog->migration;
}

void lint_create_trigger(PostgresLinter *reader, json_object *statement) {
    KnownRelation *table = reader_relation(reader, json_get(statement, "relation"));
    KnownGuard *trigger =
        known_assume_guard(reader->catalog, table, "trigger", tree_text(statement, "trigname"));
    trigger->function =
        known_existing(reader->catalog, GROUP_ROUTINE, tree_name(json_get(statement, "funcname")));
    create_guard(reader, table, trigger);
}

void lint_create_rule(PostgresLinter *reader, json_object *statement) {
    KnownRelation *table = reader_relation(reader, json_get(statement, "relation"));
    const char *name = tree_text(statement, "rulename");
    create_guard(reader, table, known_assume_guard(reader->catalog, table, "rule", name));
    if (tree_flag(statement, "instead") && !tree_is(statement, "event", "CMD_SELECT") &&
        table->kind == RELATION_TABLE && !reader_is_new(reader, table)) {
        REPORT(RULE_INSTEAD, name, reader_name(reader, table));
    }
}

/* ENABLE and DISABLE. One that is enabled for replicas does not fire for the application. */
void lint_firing(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    const char *subtype = tree_text(command, "subtype");
    const char *noun = text_ends_with(subtype, "Rule") ? "rule" : "trigger";
    const char *name = json_get_string(command, "name");
    const char *table_name = reader_name(reader, table);
    if (text_starts_with(subtype, "AT_Enable") && !text_starts_with(subtype, "AT_EnableReplica")) {
        lint_happened(reader->linter, (LintEvent){name != NULL ? noun : "enable all", table, name});
    } else if (reader_is_new(reader, table)) {
        return;
    } else if (text_ends_with(subtype, "All")) {
        REPORT(ALL_TRIGGERS_OFF, table_name);
    } else {
        Finding *finding =
            REPORT(TRIGGER_OFF, name != NULL ? FORMAT("the %s %s of %s", noun, name, table_name)
                                             : FORMAT("each trigger of %s", table_name));
        unless_restored(reader, finding, (LintEvent){noun, table, name});
        if (text_equal(noun, "trigger")) {
            lint_unless(reader->linter, finding, (LintEvent){"enable all", table, NULL});
        }
    }
}

void lint_event_trigger(PostgresLinter *reader, json_object *statement) {
    const LintEvent firing = {"event trigger", NULL, tree_text(statement, "trigname")};
    if (tree_is(statement, "tgenabled", "D") || tree_is(statement, "tgenabled", "R")) {
        lint_unless(reader->linter,
                    REPORT(TRIGGER_OFF, FORMAT("the event trigger %s", firing.name)), firing);
    } else {
        lint_happened(reader->linter, firing);
    }
}

/* The types are n for NOTHING and d for DEFAULT, which is the primary key. */
void lint_replica_identity(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    const json_object *identity = tree_unwrap(json_get(command, "def"));
    bool has_primary_key = false;
    VECTOR_EACH(key, table->keys) {
        has_primary_key |= (*key)->kind == KEY_PRIMARY && !(*key)->is_dropped;
    }
    if (!tree_is(identity, "identity_type", "n") &&
        (!tree_is(identity, "identity_type", "d") || has_primary_key)) {
        lint_happened(reader->linter, (LintEvent){"identify", table, NULL});
    } else if (!reader_is_new(reader, table)) {
        unless_restored(reader, REPORT(REPLICA_IDENTITY, reader_name(reader, table)),
                        (LintEvent){"identify", table, NULL});
    }
}

void lint_persistence(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    bool is_unlogged = tree_is(command, "subtype", "AT_SetUnLogged");
    bool stays = table->known.made_in != 0 && table->is_unlogged == is_unlogged;
    table->is_unlogged = is_unlogged;
    if (stays || reader_is_new(reader, table)) {
        return;
    }
    if (table->kind == RELATION_TABLE) {
        REPORT(REWRITE, is_unlogged ? "SET UNLOGGED" : "SET LOGGED", reader_name(reader, table));
    }
    if (is_unlogged) {
        REPORT(UNLOGGED, reader_name(reader, table));
    }
}

void lint_options(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    const json_object *options = tree_unwrap(json_get(command, "def"));
    const json_object *autovacuum = tree_option(options, "items", "autovacuum_enabled");
    bool is_reset = tree_is(command, "subtype", "AT_ResetRelOptions");
    lint_view_options(reader, table, options, is_reset);
    if (autovacuum == NULL || reader_is_new(reader, table)) {
        return;
    }
    if (is_reset || tree_option_is_on(reader_scratch(reader), autovacuum)) {
        lint_happened(reader->linter, (LintEvent){"vacuum", table, NULL});
    } else {
        unless_restored(reader, REPORT(AUTOVACUUM, reader_name(reader, table)),
                        (LintEvent){"vacuum", table, NULL});
    }
}

void lint_publication(PostgresLinter *reader, json_object *statement) {
    const char *name = tree_text(statement, "pubname");
    bool adds = tree_is(statement, "action", "AP_AddObjects");
    if (tree_option(statement, "options", "publish") != NULL) {
        REPORT(REPLICATION, FORMAT("limiting what %s publishes", name));
    }
    NODES_EACH(object, statement, "pubobjects") {
        const json_object *range = json_get(json_get(object, "pubtable"), "relation");
        const LintEvent published = {"publish",
                                     range != NULL ? reader_relation(reader, range) : NULL, name};
        if (adds) {
            lint_happened(reader->linter, published);
        } else if (tree_is(statement, "action", "AP_SetObjects")) {
            REPORT(REPLICATION, FORMAT("leaving a table out of the new list of %s", name));
        } else {
            unless_restored(
                reader,
                REPORT(REPLICATION,
                       FORMAT("taking %s out of %s",
                              range != NULL ? tree_relation(range).name : "a schema", name)),
                published);
        }
    }
}

void lint_subscription(PostgresLinter *reader, json_object *statement) {
    const json_object *enabled = tree_option(statement, "options", "enabled");
    const char *name = tree_text(statement, "subname");
    if (json_get(statement, "kind") == NULL) {
        REPORT(REPLICATION, FORMAT("dropping the subscription %s", name));
    } else if (enabled != NULL && !tree_option_is_on(reader_scratch(reader), enabled)) {
        REPORT(REPLICATION, FORMAT("disabling the subscription %s", name));
    }
}
