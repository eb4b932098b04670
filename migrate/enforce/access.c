/* auth.dsl as row-level security and grants. */
#include "base/json_read.h"
#include "config/section.h"
#include "migrate/enforce/enforcer.h"
#include "migrate/kinds/grant/grant.h"
#include "migrate/kinds/policy/policy.h"
#include "migrate/kinds/privilege/privilege.h"
#include "migrate/kinds/row_security/row_security.h"
#include "migrate/model/naming.h"

#include <string.h>

static const char *const commands[] = {[PERMIT_CREATE] = "INSERT",
                                       [PERMIT_READ] = "SELECT",
                                       [PERMIT_UPDATE] = "UPDATE",
                                       [PERMIT_DELETE] = "DELETE"};

static RuleList rules_of(const Enforcer *enforcer, AuthSection section) {
    return section_rules(enforcer->arena, &enforcer->rules->files[RULE_FILE_AUTH],
                         auth_layout.sections[section].name);
}

static Access *access_of(Enforcer *enforcer, const char *model) {
    Access *access = map_get(&enforcer->access, model);
    if (access == NULL) {
        access = ARENA_NEW(enforcer->arena, Access);
        map_put(&enforcer->access, model, access);
    }
    return access;
}

static void report_unenforced(const Enforcer *enforcer, const Rule *rule, const char *why) {
    context_warning(enforcer->context, RULE002, rule->span,
                    "the database cannot enforce this rule, so there it allows nothing")
        ->detail = why;
}

static void read_permission(Enforcer *enforcer, const Rule *rule) {
    Permission permission;
    const char *why =
        "A view runs as its owner, past the rules of its tables, so it is not granted.";
    bool is_read =
        permission_read(enforcer->arena, json_read_text(enforcer->arena, rule->value), &permission);
    const Table *table = is_read ? enforcer_table(enforcer, permission.model) : NULL;
    if (table != NULL && enforcer->has_views && permission.action >= PERMIT_UPDATE &&
        table_primary_key(table) == NULL) {
        report_unenforced(enforcer, rule, "Through a view, only a row with a key can be changed.");
    } else if (table == NULL ||
               predicate_permission(enforcer, table, "", &permission, false, &why) == NULL) {
        report_unenforced(enforcer, rule, why);
    } else {
        Access *access = access_of(enforcer, permission.model);
        VECTOR_PUSH(enforcer->arena, access->permissions, permission);
        enforcer_mark(enforcer, RULE_FILE_AUTH, rule);
    }
}

static void read_field_rule(Enforcer *enforcer, const Rule *rule) {
    FieldRule field;
    const Table *table = field_rule_read(json_read_text(enforcer->arena, rule->value), &field)
                             ? enforcer_table(enforcer, field.model)
                             : NULL;
    if (table == NULL) {
        report_unenforced(enforcer, rule, "It is not on a table.");
        return;
    }
    const Constraint *key = table_primary_key(table);
    bool is_key = key != NULL && strings_contain(&key->columns, field.field);
    if (field.action == FIELD_ACTION_READ && field.effect != FIELD_ALLOW &&
        (!enforcer->has_views || is_key)) {
        context_error(enforcer->context, RULE003, rule->span,
                      "the database cannot hide this field%s", is_key ? ": it is the key" : "")
            ->hint = is_key ? "Remove the rule."
                            : "Row security hides only whole rows. Add `restricted views: true` "
                              "under `Database enforcement:`.";
    }
    if (field.subject.kind == SUBJECT_MUTATION) {
        report_unenforced(
            enforcer, rule,
            "It cannot tell which mutation is running. Make the change in a SECURITY DEFINER "
            "function.");
    } else {
        enforcer_mark(enforcer, RULE_FILE_AUTH, rule);
    }
    Access *access = access_of(enforcer, field.model);
    VECTOR_PUSH(enforcer->arena, access->field_rules, field);
}

/* Policies are joined by OR, and one that is only a test of the caller would force a scan of the
 * whole table on everybody. As a range of keys, empty for other callers, it leaves the indexes
 * usable. */
static const char *as_key_range(Enforcer *enforcer, const Table *table, const Access *access,
                                const Permission *permission) {
    static const char *const ranges[TYPE_RAW + 1][2] = {
        [TYPE_SMALLINT] = {"-32768", "32767"},
        [TYPE_INTEGER] = {"-2147483648", "2147483647"},
        [TYPE_BIGINT] = {"-9223372036854775808", "9223372036854775807"},
        [TYPE_UUID] = {"'00000000-0000-0000-0000-000000000000'::uuid",
                       "'ffffffff-ffff-ffff-ffff-ffffffffffff'::uuid"}};
    const Constraint *key = table_primary_key(table);
    const Column *column = key != NULL ? table_column(table, key->columns.items[0]) : NULL;
    bool has_owner = false;
    VECTOR_EACH(other, access->permissions) {
        has_owner |= other->is_own && other->action == permission->action;
    }
    if (!has_owner || permission->action == PERMIT_CREATE || permission->is_own ||
        permission->conditions.count > 0 || permission->subject.kind != SUBJECT_ROLE ||
        column == NULL || column->type.is_array || ranges[column->type.kind][0] == NULL) {
        return NULL;
    }
    return FORMAT("%s BETWEEN CASE WHEN %s THEN %s END AND %s", QUOTE(column->name),
                  predicate_subject(enforcer, &permission->subject), ranges[column->type.kind][0],
                  ranges[column->type.kind][1]);
}

static void add_policy(Enforcer *enforcer, const Table *table, PermitAction action,
                       const char *name, const char *test, const char *after) {
    enforcer_use(enforcer, table->name);
    Policy *policy = enforcer_add(enforcer, &policy_kind, table->name, name);
    const Object *declared = schema_find(&enforcer->index, &policy_kind,
                                         object_identity(enforcer->arena, &policy->object));
    if (declared != NULL) {
        context_error(enforcer->context, SCHEMA005, declared->span,
                      "an enforced rule makes a policy %s too",
                      change_label(enforcer->arena, declared))
            ->hint = "Give this one another name, or remove it.";
    }
    policy->command = commands[action];
    policy->roles = enforcer->roles;
    policy->using = action == PERMIT_CREATE ? NULL : test;
    policy->check = action == PERMIT_CREATE ? test : after;
}

static void add_policies(Enforcer *enforcer, const Table *table) {
    const Access *access = table->model != NULL ? map_get(&enforcer->access, table->model) : NULL;
    const char *why = NULL;
    Map names = {.arena = enforcer->arena};
    for (PermitAction action = 0; table->kind == TABLE_JUNCTION && action <= PERMIT_DELETE;
         action++) {
        if (action != PERMIT_UPDATE) {
            add_policy(enforcer, table, action, FORMAT("%s_links", permit_action_name(action)),
                       predicate_action(enforcer, table, action, "", NULL), NULL);
        }
    }
    for (size_t index = 0; access != NULL && index < access->permissions.count; index++) {
        const Permission *permission = &access->permissions.items[index];
        const Subject *subject = &permission->subject;
        const char *name = naming_fit(
            enforcer->arena,
            FORMAT("%s_%s_%s",
                   subject->name != NULL ? subject->name
                                         : subject_describe(enforcer->arena, subject),
                   permit_action_name(permission->action), permission->is_own ? "own" : "any"));
        const char *range = as_key_range(enforcer, table, access, permission);
        const char *test = range != NULL
                               ? range
                               : predicate_permission(enforcer, table, "", permission, false, &why);
        add_policy(enforcer, table, permission->action,
                   map_add(&names, name)
                       ? name
                       : naming_hashed(enforcer->arena, name,
                                       permission_json(enforcer->arena, permission)),
                   test,
                   permission->action == PERMIT_UPDATE
                       ? predicate_permission(enforcer, table, "", permission, true, &why)
                       : NULL);
    }
}

static void check_not_revoked(const Enforcer *enforcer, const Grant *grant) {
    Object header = {0};
    privilege_identify(enforcer->arena, grant_address(grant), grant->label, &header);
    const Privilege *declared =
        schema_find(&enforcer->index, &privilege_kind, object_identity(enforcer->arena, &header));
    if (declared != NULL &&
        (declared->terms.revoked & rights_parse(enforcer->arena, grant->privileges)) != 0) {
        context_error(enforcer->context, RULE003, declared->span,
                      "this revokes what enforced rules grant to %s: %s", grant->label,
                      grant->privileges)
            ->hint = "The rules in auth.dsl decide what an application role may do. Change those, "
                     "or add a restrictive policy.";
    }
}

static void add_grants(Enforcer *enforcer, QualifiedName object, const char *on,
                       const char *privileges, const QualifiedName *owner) {
    VECTOR_EACH(role, enforcer->roles) {
        if (owner != NULL) {
            enforcer_use(enforcer, *owner);
        }
        Grant *grant = enforcer_add(enforcer, &grant_kind, object, *role);
        grant->signature = on;
        grant->privileges = privileges;
        check_not_revoked(enforcer, grant);
    }
}

static int compare_columns(const void *left, const void *right) {
    const char *first = (*(Column *const *)left)->name;
    const char *second = (*(Column *const *)right)->name;
    int order = text_equal(second, "id") - text_equal(first, "id");
    return order != 0 ? order : strcmp(first, second);
}

/* A table that declares row security needs no second one. */
static void add_row_security(Enforcer *enforcer, const Table *table) {
    const RowSecurity *declared = schema_find(&enforcer->index, &row_security_kind, table->name);
    if (declared == NULL) {
        enforcer_use(enforcer, table->name);
        enforcer_add(enforcer, &row_security_kind, table->name, NULL);
    } else if (declared->is_off) {
        context_error(enforcer->context, SCHEMA015, declared->span,
                      "enforced rules turn row security on, so this belongs in ddl.dsl")
            ->hint = "Say `row security forced` under the table's heading.";
    }
}

/* The SQL takes the columns by name, so that their order in ddl.dsl does not count. */
static void protect_table(Enforcer *enforcer, const Table *declared) {
    Table *table = table_copy(enforcer->arena, declared);
    VECTOR_SORT(table->columns, compare_columns);
    QualifiedName exposed = table->name;
    enforcer->uses = (QualifiedNames){0};
    add_row_security(enforcer, table);
    if (enforcer->has_views) {
        exposed = enforcer_view(enforcer, table);
    } else {
        add_policies(enforcer, table);
        enforcer_trigger(enforcer, table);
        enforcer_archives(enforcer, table);
    }
    enforcer->uses = (QualifiedNames){0};
    add_grants(enforcer, exposed, GRANT_ON_TABLE, "DELETE, INSERT, SELECT, UPDATE", &exposed);
    OBJECTS_EACH(column, table->columns) {
        if (!enforcer->has_views && column->generation == GENERATION_SERIAL) {
            add_grants(enforcer, (QualifiedName){table->name.space, column->sequence},
                       GRANT_ON_SEQUENCE, "USAGE", &table->name);
        }
    }
}

void enforcer_access(Enforcer *enforcer) {
    RuleList settings = rules_of(enforcer, AUTH_ENFORCEMENT);
    if (settings.count == 0) {
        return;
    }
    json_object *setting = json_read_text(enforcer->arena, settings.items[0].value);
    enforcer->roles = json_get_strings(enforcer->arena, setting, "applicationRoles");
    enforcer->has_views = json_get_boolean(setting, "restrictedViews", false);
    enforcer->span = settings.items[0].span;
    enforcer_mark(enforcer, RULE_FILE_AUTH, &settings.items[0]);
    RuleList permissions = rules_of(enforcer, AUTH_PERMISSIONS);
    RuleList field_rules = rules_of(enforcer, AUTH_FIELD_RULES);
    VECTOR_EACH(rule, permissions) {
        read_permission(enforcer, rule);
    }
    VECTOR_EACH(rule, field_rules) {
        read_field_rule(enforcer, rule);
    }
    Map spaces = {.arena = enforcer->arena};
    map_add(&spaces, DEFAULT_NAMESPACE);
    OBJECTS_EACH(table, enforcer->schema->tables) {
        const char *space = table->name.space;
        if (table->is_archived || table->kind == TABLE_AUDIT) {
            continue;
        }
        protect_table(enforcer, table);
        if (map_add(&spaces, space)) {
            add_grants(enforcer, (QualifiedName){space, space}, GRANT_ON_SCHEMA, "USAGE", NULL);
        }
    }
}
