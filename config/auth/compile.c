/* From auth.dsl to its rules. Roles and settings are read first, wherever they stand. */
#include "config/compile.h"
#include "base/text.h"
#include "config/auth/access.h"
#include "config/auth/resolve.h"
#include "config/value.h"
#include "lang/auth/grammar.h"

#include <string.h>

typedef struct {
    Context *context;
    const Names *names;
    RuleList *rules;
    Map roles; /* each spelling to the role's name */
    Strings spellings;
    const NamedModel *user_model;
    const AuthLine *settings[AUTH_LINE_RESTRICTED_VIEWS + 1];
    Span settings_span;
} Compiler;

static void add(Compiler *compiler, AuthSection section, const char *value, Span span) {
    config_add_rule(compiler->context->arena, compiler->rules, &auth_layout.sections[section],
                    value, span);
}

static void spell_role(Compiler *compiler, const char *spelling, const char *role) {
    if (map_get(&compiler->roles, spelling) == NULL) {
        map_put(&compiler->roles, spelling, role);
        VECTOR_PUSH(compiler->context->arena, compiler->spellings, spelling);
    }
}

static void declare_role(Compiler *compiler, const AuthLine *line, Span span) {
    Arena *arena = compiler->context->arena;
    NameForms forms = name_forms(arena, line->subject);
    const char *role = forms.singular.key;
    if (!name_check_length(compiler->context, role, span)) {
        return;
    }
    int stem = (int)strlen(role) - 1;
    spell_role(compiler, role, role);
    map_put(&compiler->roles, role, role);
    spell_role(compiler, forms.plural.key, role);
    spell_role(compiler, arena_format(arena, "%ss", role), role);
    if (strchr("ysxh", role[stem]) != NULL) {
        spell_role(compiler,
                   role[stem] == 'y' ? arena_format(arena, "%.*sies", stem, role)
                                     : arena_format(arena, "%ses", role),
                   role);
    }
    if (role[stem] == 's') {
        spell_role(compiler, arena_copy_bytes(arena, role, (size_t)stem), role);
    }
    JsonWriter json = value_begin(arena);
    json_put_string(&json, "role", role);
    add(compiler, AUTH_ROLES, value_end(&json), span);
}

static void keep_setting(Compiler *compiler, const AuthLine *line, Span span) {
    if (compiler->settings[line->kind] != NULL) {
        context_error(compiler->context, PARSE070, span, "this setting is given twice")->hint =
            "Keep one. Several application roles go on one line, with commas.";
    }
    compiler->settings[line->kind] = line;
    compiler->settings_span = span;
}

static void add_enforcement(Compiler *compiler) {
    Context *context = compiler->context;
    const AuthLine *roles = compiler->settings[AUTH_LINE_APPLICATION_ROLES];
    const AuthLine *user = compiler->settings[AUTH_LINE_USER_MODEL];
    const AuthLine *views = compiler->settings[AUTH_LINE_RESTRICTED_VIEWS];
    compiler->user_model = user != NULL
                               ? names_require_model(context, compiler->names, user->target)
                               : names_find_model(compiler->names, (Name){"User", .key = "user"});
    if (roles == NULL) {
        if (compiler->settings_span.source != NULL) {
            context_error(context, PARSE072, compiler->settings_span,
                          "database enforcement needs an application role")
                ->hint = "Add the item `application role: NAME`: the role that it connects as.";
        }
        return;
    }
    Strings names = {0};
    VECTOR_EACH(role, roles->names) {
        if (text_equal(role->key, "public") || text_starts_with(role->key, "pg_")) {
            context_error(context, PARSE071, role->span, "`%s` cannot be the application role",
                          role->key)
                ->hint = "Create a role for the application, and name it here.";
        } else if (name_check_length(context, role->key, role->span) &&
                   !strings_contain(&names, role->key)) {
            VECTOR_PUSH(context->arena, names, role->key);
        }
    }
    strings_sort(&names);
    JsonWriter json = value_begin(context->arena);
    json_put_strings(&json, "applicationRoles", &names);
    json_put_optional(&json, "userModel", compiler->user_model ? compiler->user_model->name : NULL);
    json_put_boolean(&json, "restrictedViews", views != NULL && views->is_allowed);
    add(compiler, AUTH_ENFORCEMENT, value_end(&json), compiler->settings_span);
}

static bool read_subject(Compiler *compiler, Name name, bool may_be_mutation, Subject *subject) {
    static const char suffix[] = "_mutation";
    Context *context = compiler->context;
    const char *key = name_forms(context->arena, name).singular.key;
    const char *role = map_get(&compiler->roles, key);
    if (!name.is_exact && text_equal(key, "anyone")) {
        *subject = (Subject){SUBJECT_ANYONE, NULL};
    } else if (!name.is_exact &&
               (text_equal(key, "users") || text_equal(key, "authenticated_users"))) {
        *subject = (Subject){SUBJECT_USERS, NULL};
    } else if (role != NULL) {
        *subject = (Subject){SUBJECT_ROLE, role};
    } else if (may_be_mutation && text_ends_with(key, suffix)) {
        *subject = (Subject){SUBJECT_MUTATION,
                             arena_copy_bytes(context->arena, key, strlen(key) - strlen(suffix))};
    } else {
        Diagnostic *error =
            context_error(context, PARSE018, name.span, "there is no role `%s`", name.text);
        context_suggest(context, error, key, &compiler->spellings,
                        "List it under `Roles:`, or write `anyone` or `users`.");
        return false;
    }
    return true;
}

static const char *owner_field(Compiler *compiler, const NamedModel *model, Span span) {
    const NamedModel *user = compiler->user_model;
    if (model == user && model->key.count == 1) {
        return model->key.items[0];
    }
    const char *column = NULL;
    size_t count = 0;
    VECTOR_EACH(link, model->links) {
        if (link->kind != LINK_BELONGS_TO || link->target != user) {
            continue;
        }
        if (text_equal(link->role, "owner") ||
            text_equal(link->role, name_snake(compiler->context->arena, user->name))) {
            return link->column;
        }
        column = link->column;
        count++;
    }
    if (count != 1 && !model->is_open) {
        context_warning(compiler->context, PARSE019, span, "nothing says who owns a %s",
                        model->name)
            ->hint = count == 0 ? "Give it `belongs to User`. Until then the database allows "
                                  "nothing by this rule."
                                : "It belongs to several users. Name one `as owner`, or write "
                                  "`where ROLE is current user`.";
    }
    return count == 1 ? column : NULL;
}

static void add_permission(Compiler *compiler, const AuthLine *line, Span span) {
    const NamedModel *model = names_find_model(compiler->names, line->target);
    Permission permission = {
        .model = model->name,
        .is_own = line->is_own,
        .owner_field = line->is_own ? owner_field(compiler, model, span) : NULL,
        .conditions = resolve_conditions(compiler->context, &line->conditions)};
    if (!read_subject(compiler, line->subject, false, &permission.subject)) {
        return;
    }
    for (permission.action = 0; permission.action <= PERMIT_DELETE; permission.action++) {
        if (strings_contain(&line->actions, permit_action_name(permission.action))) {
            add(compiler, AUTH_PERMISSIONS, permission_json(compiler->context->arena, &permission),
                span);
        }
    }
}

static void add_field_rule(Compiler *compiler, const NamedModel *model, const AuthLine *line,
                           Span span) {
    const NamedField *field =
        names_require_field(compiler->context, compiler->names, model, line->target);
    FieldRule rule = {.model = model->name,
                      .effect = !line->is_allowed ? FIELD_DENY
                                : line->is_only   ? FIELD_ALLOW_ONLY
                                                  : FIELD_ALLOW};
    if (!read_subject(compiler, line->subject, true, &rule.subject) || field == NULL) {
        return;
    }
    if (line->is_only && !line->is_allowed) {
        context_error(compiler->context, PARSE001, span, "`only` does not go with `cannot`")->hint =
            "Write `only SUBJECT can ...`, or `SUBJECT cannot ...`.";
    }
    rule.field = field->column;
    for (rule.action = 0; rule.action <= FIELD_ACTION_EDIT; rule.action++) {
        if (strings_contain(&line->actions, field_action_name(rule.action))) {
            add(compiler, AUTH_FIELD_RULES, field_rule_json(compiler->context->arena, &rule), span);
        }
    }
}

static void read_sections(Compiler *compiler, Parser *parser, const Sections *sections,
                          bool wants_rules) {
    VECTOR_EACH(section, *sections) {
        int start = section->heading.start;
        if ((section->model != NULL) != wants_rules) {
            continue;
        }
        VECTOR_EACH(item, section->lines->items) {
            const AuthLine *line = parser_read(parser, *item, start);
            if (line == NULL) {
                continue;
            }
            if (start == AUTH_TOKEN_START_ROLE) {
                declare_role(compiler, line, *item);
            } else if (start == AUTH_TOKEN_START_ENFORCEMENT) {
                keep_setting(compiler, line, *item);
            } else if (start == AUTH_TOKEN_START_RULE) {
                add_permission(compiler, line, *item);
            } else if (section->model != NULL) {
                add_field_rule(compiler, section->model, line, *item);
            }
        }
    }
}

void auth_compile(Context *context, const Source *source, const Names *names, RuleList *rules) {
    Compiler compiler = {context, names, rules, .roles = {.arena = context->arena}};
    VECTOR_PUSH(context->arena, compiler.spellings, "anyone");
    VECTOR_PUSH(context->arena, compiler.spellings, "users");
    VECTOR_PUSH(context->arena, compiler.spellings, "authenticated users");
    const NamedModel *model = NULL;
    const AuthScope scope = {names, &model};
    Parser *parser = parser_new(context, &auth_grammar, &scope);
    Sections sections = sections_read(context, source, names, parser, AUTH_TOKEN_START_HEADING);
    read_sections(&compiler, parser, &sections, false);
    add_enforcement(&compiler);
    read_sections(&compiler, parser, &sections, true);
}
