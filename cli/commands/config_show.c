#include "base/json_read.h"
#include "base/text.h"
#include "cli/connect.h"
#include "cli/output.h"
#include "config/layout.h"

#include <string.h>

/* RULE_FILE_COUNT for all of them, or after an error. */
static RuleFile choose_file(Invocation *invocation) {
    Context *context = invocation->context;
    const char *name = invocation->argument;
    Strings names = {0};
    for (RuleFile file = 0; name != NULL && file < RULE_FILE_COUNT; file++) {
        VECTOR_PUSH(context->arena, names, rule_file_name(file));
        if (text_equal(arena_copy_bytes(context->arena, name, strcspn(name, ".")),
                       rule_file_name(file))) {
            return file;
        }
    }
    if (name != NULL) {
        context_suggest(context,
                        context_error(context, CLI003, NO_SPAN, "`%s` is not a rule file", name),
                        name, &names, "Give auth, validation, api, log or monitor.");
    }
    return RULE_FILE_COUNT;
}

static void run(Invocation *invocation) {
    Arena *arena = invocation->context->arena;
    RuleFile chosen = choose_file(invocation);
    Runner *runner = invocation->context->error_count == 0 ? cli_connect(invocation) : NULL;
    Rules rules;
    if (runner == NULL || !runner_rules(runner, &rules)) {
        return;
    }
    json_begin_object(&invocation->json, "rules");
    for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
        if (chosen != RULE_FILE_COUNT && chosen != file) {
            continue;
        }
        const char *text = layout_write_rules(arena, file, &rules.files[file], JSON_COMPACT);
        json_put_value(&invocation->json, rule_file_name(file), json_read_text(arena, text));
        output_result(invocation, "%s: %s\n", rule_file_name(file),
                      text_counted(arena, rules.files[file].count, "rule"));
        VECTOR_EACH(rule, rules.files[file]) {
            output_result(invocation, "- %s\n", layout_describe_rule(arena, file, rule));
        }
    }
    json_end_object(&invocation->json);
}

const Command command_config_show = {
    .name = "config show",
    .section = SECTION_RUN,
    .argument = "[FILE]",
    .summary = "Show the rules in force in the database",
    .description = "FILE is auth, validation, api, log or monitor. --json gives each rule whole.",
    .example = "framework config show auth --json",
    .run = run,
};
