/* The sections of auth.json, and each rule in English. */
#include "base/text.h"
#include "config/auth/access.h"
#include "config/section.h"

static const char *describe_permission(Arena *arena, json_object *value) {
    static const char *const nouns[] = {"creation", "reading", "update", "deletion"};
    Permission permission;
    if (!permission_read(arena, value, &permission)) {
        return NULL;
    }
    return arena_format(arena, "rule for %s %s (%s%s)%s%s", permission.model,
                        nouns[permission.action], subject_describe(arena, &permission.subject),
                        permission.is_own ? ", own" : "",
                        permission.conditions.count > 0 ? " where " : "",
                        conditions_describe(arena, &permission.conditions));
}

static const char *describe_role(Arena *arena, json_object *value) {
    const char *role = json_get_string(value, "role");
    return role == NULL ? NULL : arena_format(arena, "role %s", role);
}

static const char *describe_field_rule(Arena *arena, json_object *value) {
    FieldRule rule;
    if (!field_rule_read(value, &rule)) {
        return NULL;
    }
    return arena_format(
        arena, "field rule for %s.%s (%s%s %s %s)", rule.model, rule.field,
        rule.effect == FIELD_ALLOW_ONLY ? "only " : "", subject_describe(arena, &rule.subject),
        rule.effect == FIELD_DENY ? "cannot" : "can", field_action_name(rule.action));
}

static const char *describe_enforcement(Arena *arena, json_object *value) {
    Strings roles = json_get_strings(arena, value, "applicationRoles");
    const char *user_model = json_get_string(value, "userModel");
    if (roles.count == 0) {
        return NULL;
    }
    return arena_format(
        arena, "database enforcement (application role %s%s%s%s)",
        strings_join(arena, &roles, ", "), user_model != NULL ? "; user model " : "",
        user_model != NULL ? user_model : "",
        json_get_boolean(value, "restrictedViews", false) ? "; restricted views" : "");
}

static const RuleSection sections[] = {
    [AUTH_PERMISSIONS] = {.name = "permissions",
                          .top_level = true,
                          .always = true,
                          .identity = {"model", "action", "subject.type", "subject.role"},
                          .variant = {"ownership", "conditions"},
                          .describe = describe_permission},
    [AUTH_ROLES] = {.name = "roles", .identity = {"role"}, .describe = describe_role},
    [AUTH_FIELD_RULES] = {.name = "fieldRules",
                          .identity = {"model", "field", "action", "subject.type", "subject.role",
                                       "subject.mutation"},
                          .variant = {"effect"},
                          .describe = describe_field_rule},
    [AUTH_ENFORCEMENT] = {.name = "enforcement",
                          .shape = SHAPE_SETTING,
                          .describe = describe_enforcement},
};

const RuleLayout auth_layout = {"Auth", sections, COUNT_OF(sections)};
