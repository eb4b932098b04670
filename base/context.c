#include "base/context.h"

#include "base/text.h"

/* A suggestion compares the word with every candidate. Past this many errors nobody reads on,
 * and the cost would be quadratic. */
enum {
    MOST_SUGGESTIONS = 200
};

static Diagnostic *add(Context *context, Severity severity, Code code, Span span,
                       const char *format, va_list arguments) PRINTF_LIKE(5, 0);

static Diagnostic *add(Context *context, Severity severity, Code code, Span span,
                       const char *format, va_list arguments) {
    Diagnostic *diagnostic = ARENA_NEW(context->arena, Diagnostic);
    *diagnostic = (Diagnostic){.severity = severity, .code = code, .span = span};
    diagnostic->message = arena_format_list(context->arena, format, arguments);
    VECTOR_PUSH(context->arena, context->diagnostics, diagnostic);
    context->error_count += severity == SEVERITY_ERROR;
    context->warning_count += severity == SEVERITY_WARNING;
    return diagnostic;
}

#define DEFINE_REPORTER(name, severity)                                                            \
    Diagnostic *name(Context *context, Code code, Span span, const char *format, ...) {            \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        Diagnostic *diagnostic = add(context, severity, code, span, format, arguments);            \
        va_end(arguments);                                                                         \
        return diagnostic;                                                                         \
    }

DEFINE_REPORTER(context_error, SEVERITY_ERROR)
DEFINE_REPORTER(context_warning, SEVERITY_WARNING)
DEFINE_REPORTER(context_note, SEVERITY_NOTE)

void context_suggest(Context *context, Diagnostic *diagnostic, const char *word,
                     const Strings *candidates, const char *fallback) {
    const char *closest = context->error_count <= MOST_SUGGESTIONS
                              ? text_closest(context->arena, word, candidates)
                              : NULL;
    diagnostic->hint =
        closest ? arena_format(context->arena, "Did you mean `%s`?", closest) : fallback;
}

void context_rewind(Context *context, size_t count) {
    while (context->diagnostics.count > count) {
        Severity severity = VECTOR_LAST(context->diagnostics)->severity;
        context->error_count -= severity == SEVERITY_ERROR;
        context->warning_count -= severity == SEVERITY_WARNING;
        context->diagnostics.count--;
    }
}

void context_soften(Context *context, size_t count) {
    for (size_t index = count; index < context->diagnostics.count; index++) {
        Diagnostic *diagnostic = context->diagnostics.items[index];
        if (diagnostic->severity == SEVERITY_ERROR) {
            diagnostic->severity = SEVERITY_WARNING;
            context->error_count--;
            context->warning_count++;
        }
    }
}

const Diagnostic *context_first_error(const Context *context) {
    VECTOR_EACH(diagnostic, context->diagnostics) {
        if ((*diagnostic)->severity == SEVERITY_ERROR) {
            return *diagnostic;
        }
    }
    return NULL;
}

ExitStatus context_status(const Context *context) {
    ExitStatus status = STATUS_OK;
    VECTOR_EACH(diagnostic, context->diagnostics) {
        if ((*diagnostic)->severity == SEVERITY_ERROR &&
            code_status((*diagnostic)->code) > status) {
            status = code_status((*diagnostic)->code);
        }
    }
    return status;
}
