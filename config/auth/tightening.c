#include "config/auth/tightening.h"

#include "base/text.h"
#include "config/auth/access.h"
#include "config/section.h"

typedef VECTOR(Permission) Permissions;

/* The rules for one action on one field, under its new name. */
typedef struct {
    FieldRules before;
    FieldRules after;
} FieldHistory;

typedef struct {
    Arena *arena;
    const Survivors *survivors;
    Map reported; /* messages */
    Tightenings found;
} Search;

Survivors survivors_new(Arena *arena) {
    return (Survivors){{.arena = arena}, {.arena = arena}, {.arena = arena}};
}

void survivors_add(Survivors *survivors, const char *old_model, const char *old_column,
                   const char *new_model, const char *new_column) {
    Arena *arena = survivors->models.arena;
    map_put(&survivors->models, old_model, new_model);
    map_put(&survivors->fields, arena_format(arena, "%s.%s", old_model, old_column), new_column);
    map_add(&survivors->kept, arena_format(arena, "%s.%s", new_model, new_column));
}

static RuleList rules_of(Arena *arena, const Rules *rules, AuthSection section) {
    return section_rules(arena, &rules->files[RULE_FILE_AUTH], auth_layout.sections[section].name);
}

/* NULL when the column is gone. */
static const char *surviving_field(const Search *search, const char *model, const char *field) {
    return map_get(&search->survivors->fields, arena_format(search->arena, "%s.%s", model, field));
}

static void rename_field(const Search *search, const char *model, const char **field) {
    const char *renamed = *field == NULL ? NULL : surviving_field(search, model, *field);
    *field = renamed != NULL ? renamed : *field;
}

static void rename_model(const Search *search, const char **model) {
    const char *renamed = map_get(&search->survivors->models, *model);
    *model = renamed != NULL ? renamed : *model;
}

static void rename_condition(const Search *search, const char *model, Condition *condition) {
    VECTOR_EACH(step, condition->path) {
        rename_field(search, model, &step->foreign_key);
        model = step->model;
        rename_model(search, &step->model);
    }
    rename_field(search, model, &condition->field);
    if (condition->children.model != NULL) {
        VECTOR_EACH(key, condition->children.foreign_keys) {
            rename_field(search, condition->children.model, key);
        }
        strings_sort(&condition->children.foreign_keys);
        rename_model(search, &condition->children.model);
    }
}

static void rename_permission(const Search *search, Permission *permission) {
    VECTOR_EACH(condition, permission->conditions) {
        rename_condition(search, permission->model, condition);
    }
    rename_field(search, permission->model, &permission->owner_field);
    rename_model(search, &permission->model);
}

static const char *callers(Arena *arena, const Subject *subject) {
    switch (subject->kind) {
    case SUBJECT_ANYONE:
        return "Anonymous callers";
    case SUBJECT_USERS:
        return "Users";
    case SUBJECT_ROLE:
        return arena_format(arena, "Role %s", subject->name);
    default:
        return arena_format(arena, "Mutation %s", subject->name);
    }
}

static void report(Search *search, const char *model, const char *field, const char *message) {
    if (map_add(&search->reported, message)) {
        VECTOR_PUSH(search->arena, search->found, (Tightening){model, field, message});
    }
}

static const char *rows_of(Arena *arena, const Permission *permission) {
    return arena_format(arena, "%s %s%s%s", permission->is_own ? "own" : "any", permission->model,
                        permission->conditions.count > 0 ? " where " : "",
                        conditions_describe(arena, &permission->conditions));
}

/* Says what is lost, and what the same callers are left with. */
static void check_permission(Search *search, const Permission *old, const Permissions *current) {
    Arena *arena = search->arena;
    Strings left = {0};
    VECTOR_EACH(permission, *current) {
        if (permission_covers(permission, old)) {
            return;
        }
        if (permission->action == old->action &&
            subject_includes(&permission->subject, &old->subject)) {
            VECTOR_PUSH(arena, left, rows_of(arena, permission));
        }
    }
    report(search, old->model, NULL,
           arena_format(arena, "%s can no longer %s %s%s%s", callers(arena, &old->subject),
                        permit_action_name(old->action), rows_of(arena, old),
                        left.count > 0 ? ", only " : "", strings_join(arena, &left, ", or ")));
}

static void check_permissions(Search *search, const Rules *before, const Rules *after) {
    Arena *arena = search->arena;
    Map by_model = {.arena = arena};
    Permission permission;
    RuleList rules = rules_of(arena, after, AUTH_PERMISSIONS);
    VECTOR_EACH(rule, rules) {
        if (permission_read(arena, json_read_text(arena, rule->value), &permission)) {
            Permissions *list = map_get(&by_model, permission.model);
            if (list == NULL) {
                list = ARENA_NEW(arena, Permissions);
                map_put(&by_model, permission.model, list);
            }
            VECTOR_PUSH(arena, *list, permission);
        }
    }
    rules = rules_of(arena, before, AUTH_PERMISSIONS);
    VECTOR_EACH(rule, rules) {
        if (permission_read(arena, json_read_text(arena, rule->value), &permission) &&
            map_get(&search->survivors->models, permission.model) != NULL) {
            rename_permission(search, &permission);
            const Permissions *current = map_get(&by_model, permission.model);
            check_permission(search, &permission, current != NULL ? current : &(Permissions){0});
        }
    }
}

static const char *field_key(Arena *arena, const FieldRule *rule) {
    return arena_format(arena, "%d/%s.%s", (int)rule->action, rule->model, rule->field);
}

static bool check_caller(Search *search, const FieldHistory *history, const Subject *caller) {
    if (!field_rules_allow(&history->before, caller) ||
        field_rules_allow(&history->after, caller)) {
        return false;
    }
    const FieldRule *rule = &history->after.items[0];
    report(search, rule->model, rule->field,
           arena_format(search->arena, "%s can no longer %s %s.%s", callers(search->arena, caller),
                        field_action_name(rule->action), rule->model, rule->field));
    return true;
}

/* A role that no rule names fares as `users` do, so these callers stand for all. */
static void check_field(Search *search, const FieldHistory *history) {
    if (!check_caller(search, history, &(Subject){.kind = SUBJECT_USERS})) {
        check_caller(search, history, &(Subject){.kind = SUBJECT_ANYONE});
    }
    const FieldRules *sides[] = {&history->before, &history->after};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        VECTOR_EACH(rule, *sides[i]) {
            if (rule->subject.kind >= SUBJECT_ROLE) {
                check_caller(search, history, &rule->subject);
            }
        }
    }
}

static void check_field_rules(Search *search, const Rules *before, const Rules *after) {
    Arena *arena = search->arena;
    Map by_field = {.arena = arena};
    VECTOR(FieldHistory *) histories = {0};
    FieldRule rule;
    RuleList rules = rules_of(arena, after, AUTH_FIELD_RULES);
    VECTOR_EACH(stored, rules) {
        if (!field_rule_read(json_read_text(arena, stored->value), &rule) ||
            map_get(&search->survivors->kept,
                    arena_format(arena, "%s.%s", rule.model, rule.field)) == NULL) {
            continue;
        }
        const char *key = field_key(arena, &rule);
        FieldHistory *history = map_get(&by_field, key);
        if (history == NULL) {
            history = ARENA_NEW(arena, FieldHistory);
            map_put(&by_field, key, history);
            VECTOR_PUSH(arena, histories, history);
        }
        VECTOR_PUSH(arena, history->after, rule);
    }
    rules = rules_of(arena, before, AUTH_FIELD_RULES);
    VECTOR_EACH(stored, rules) {
        if (!field_rule_read(json_read_text(arena, stored->value), &rule) ||
            surviving_field(search, rule.model, rule.field) == NULL) {
            continue;
        }
        rename_field(search, rule.model, &rule.field);
        rename_model(search, &rule.model);
        FieldHistory *history = map_get(&by_field, field_key(arena, &rule));
        if (history != NULL) {
            VECTOR_PUSH(arena, history->before, rule);
        }
    }
    VECTOR_EACH(history, histories) {
        check_field(search, *history);
    }
}

Tightenings auth_tightenings(Arena *arena, const Rules *before, const Rules *after,
                             const Survivors *survivors) {
    Search search = {.arena = arena, .survivors = survivors, .reported = {.arena = arena}};
    check_permissions(&search, before, after);
    check_field_rules(&search, before, after);
    return search.found;
}
