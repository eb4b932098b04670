#include "cli/output.h"

#include "base/text.h"
#include "cli/diagnostic.h"
#include "cli/markdown.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Finding a diagnostic's line takes a pass over its file, so a file of junk needs a bound. */
enum {
    MOST_DIAGNOSTICS = 1000
};

static void wipe_progress(Invocation *invocation) {
    if (invocation->has_progress_line) {
        (void)fputs("\r\033[K", stderr);
        invocation->has_progress_line = false;
    }
}

void output_result(Invocation *invocation, const char *format, ...) {
    if (!invocation->is_json && !invocation->is_markdown) {
        va_list arguments;
        va_start(arguments, format);
        (void)vprintf(format, arguments);
        va_end(arguments);
    }
}

void output_report(Invocation *invocation, const char *format, ...) {
    if (!invocation->is_json && !invocation->is_markdown && !invocation->is_quiet) {
        wipe_progress(invocation);
        va_list arguments;
        va_start(arguments, format);
        (void)vprintf(format, arguments);
        va_end(arguments);
        (void)fflush(stdout);
    }
}

/* Flushing stdout first keeps the order when both streams go to one log. */
static void print_aside(Invocation *invocation, const char *text, const char *ending) {
    wipe_progress(invocation);
    (void)fflush(stdout);
    (void)fprintf(stderr, "%s%s", text, ending);
}

void output_progress(Invocation *invocation, const char *format, ...) {
    if (!invocation->is_quiet) {
        va_list arguments;
        va_start(arguments, format);
        /* A trigger may raise a notice for each row of a table. */
        Arena *arena = arena_child(invocation->context->arena);
        const char *line = arena_format_list(arena, format, arguments);
        va_end(arguments);
        print_aside(invocation, line, "\n");
        arena_free(arena);
    }
}

const char *output_time(Arena *arena, const char *time) {
    const char *clock = time != NULL ? strchr(time, 'T') : NULL;
    return clock != NULL ? arena_format(arena, "%.*s %.8s", (int)(clock - time), time, clock + 1)
                         : "at an unknown time";
}

void output_record(Invocation *invocation, const char *json) {
    print_aside(invocation, json, "\n");
}

static bool has_color(const Invocation *invocation) {
    const char *refusal = getenv("NO_COLOR");
    return isatty(STDERR_FILENO) && !cli_has(invocation, "--no-color") && !(refusal && *refusal) &&
           !text_equal(getenv("TERM"), "dumb");
}

void output_diagnostics(Invocation *invocation) {
    const Context *context = invocation->context;
    Buffer text = {.arena = context->arena};
    size_t count = context->diagnostics.count;
    size_t first = invocation->diagnostics_shown;
    for (size_t index = first; index < count && index < first + MOST_DIAGNOSTICS; index++) {
        const Diagnostic *diagnostic = context->diagnostics.items[index];
        if (diagnostic->severity != SEVERITY_NOTE || !invocation->is_quiet) {
            diagnostic_render(&text, diagnostic, has_color(invocation));
        }
    }
    if (count > first + MOST_DIAGNOSTICS) {
        buffer_format(&text, "... and %zu more\n", count - first - MOST_DIAGNOSTICS);
    }
    invocation->diagnostics_shown = count;
    print_aside(invocation, buffer_text(&text), "");
}

void output_document(Invocation *invocation) {
    if (invocation->is_markdown) {
        (void)fputs(markdown_finish(invocation), stdout);
    }
    if (!invocation->is_json) {
        return;
    }
    const Context *context = invocation->context;
    JsonWriter *json = &invocation->json;
    json_put_boolean(json, "ok", context->error_count == 0);
    json_begin_array(json, "diagnostics");
    for (size_t index = 0; index < context->diagnostics.count && index < MOST_DIAGNOSTICS;
         index++) {
        diagnostic_write(json, context->diagnostics.items[index]);
    }
    json_end_array(json);
    json_end_object(json);
    (void)fputs(json_finish(json), stdout);
}
