#include "cli/command.h"

#include "base/text.h"

bool cli_has(const Invocation *invocation, const char *flag) {
    return cli_value(invocation, flag) != NULL;
}

const char *cli_value(const Invocation *invocation, const char *flag) {
    return map_get(&invocation->flags, flag);
}

static bool read_number(Invocation *invocation, const char *flag,
                        bool (*convert)(const char *, long *), long *number, const char *hint) {
    const char *value = cli_value(invocation, flag);
    if (!value || convert(value, number)) {
        return true;
    }
    context_error(invocation->context, CLI003, NO_SPAN, "%s cannot be `%s`", flag, value)->hint =
        hint;
    return false;
}

bool cli_count(Invocation *invocation, const char *flag, long *count) {
    return read_number(invocation, flag, text_to_count, count, "Give a whole number.");
}

bool cli_milliseconds(Invocation *invocation, const char *flag, long *milliseconds) {
    return read_number(invocation, flag, text_to_milliseconds, milliseconds,
                       "Give a duration such as 250ms, 30s or 5m.");
}

bool cli_exclusive(Invocation *invocation, const char *flag, const char *other) {
    if (!cli_has(invocation, flag) || !cli_has(invocation, other)) {
        return true;
    }
    context_error(invocation->context, CLI003, NO_SPAN, "%s and %s exclude each other", flag, other)
        ->hint = "Give one of them.";
    return false;
}
