#include "config/compile.h"

#include "base/map.h"
#include "base/source.h"
#include "config/layout.h"

void config_add_rule(Arena *arena, RuleList *rules, const RuleSection *section, const char *value,
                     Span span) {
    Arena *scratch = arena_child(arena);
    const char *key = section_key(scratch, section, json_read_text(scratch, value));
    VECTOR_PUSH(arena, *rules, (Rule){.key = arena_copy(arena, key), .value = value, .span = span});
    arena_free(scratch);
}

static void report_repeat(Context *context, RuleFile file, const Rule *first, const Rule *again) {
    Diagnostic *error = context_error(context, PARSE070, again->span, "this repeats the %s",
                                      layout_describe_rule(context->arena, file, first));
    if (first->span.source != NULL) {
        error->hint = arena_format(context->arena, "Keep either this or line %zu.",
                                   source_locate(first->span.source, first->span.start).line);
    }
}

bool config_compile(Context *context, RuleFile file, const Source *source, const Names *names,
                    RuleList *rules) {
    static RuleCompiler *const compilers[RULE_FILE_COUNT] = {
        [RULE_FILE_AUTH] = auth_compile,       [RULE_FILE_VALIDATION] = validation_compile,
        [RULE_FILE_API] = api_compile,         [RULE_FILE_LOG] = log_compile,
        [RULE_FILE_MONITOR] = monitor_compile,
    };
    *rules = (RuleList){0};
    if (source == NULL) {
        return true;
    }
    size_t errors = context->error_count;
    RuleList found = {0};
    compilers[file](context, source, names, &found);
    Map by_key = {.arena = context->arena};
    VECTOR_EACH(rule, found) {
        const Rule *first = map_get(&by_key, rule->key);
        if (first != NULL) {
            report_repeat(context, file, first, rule);
        } else {
            map_put(&by_key, rule->key, rule);
            VECTOR_PUSH(context->arena, *rules, *rule);
        }
    }
    rule_sort(rules);
    return context->error_count == errors;
}
