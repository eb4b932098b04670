/* What every layer is handed: the command's arena and its diagnostics.
 *
 * A function that fails records why here and returns false or NULL. Only cli/ prints. */
#ifndef BASE_CONTEXT_H
#define BASE_CONTEXT_H

#include "base/codes.h"
#include "base/span.h"
#include "base/vector.h"

#include <stdbool.h>

typedef enum {
    SEVERITY_ERROR,
    SEVERITY_WARNING,
    SEVERITY_NOTE,
} Severity;

/* Message, detail and hint say what went wrong, why, and what to do. The message starts in lower
 * case and has no full stop; the others are sentences and may span lines. */
typedef struct {
    Severity severity;
    Code code;
    Span span;
    const char *message;
    const char *detail;
    const char *hint;
    const char *sql_state;
} Diagnostic;

/* Start with `Context context = {.arena = arena}`. */
typedef struct {
    Arena *arena;
    VECTOR(Diagnostic *) diagnostics;
    size_t error_count;
    size_t warning_count;
} Context;

/* Each returns the diagnostic, for the caller to add to: `context_error(...)->hint = "..."`. */
Diagnostic *context_error(Context *context, Code code, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);
Diagnostic *context_warning(Context *context, Code code, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);
Diagnostic *context_note(Context *context, Code code, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Sets the hint to "Did you mean ...?" if a candidate is close to `word`, else to `fallback`. */
void context_suggest(Context *context, Diagnostic *diagnostic, const char *word,
                     const Strings *candidates, const char *fallback);
/* Forgets all but the first `count` diagnostics, as when a step is tried again. */
void context_rewind(Context *context, size_t count);
/* Turns the errors after the first `count` diagnostics into warnings. */
void context_soften(Context *context, size_t count);
/* NULL when there is no error. */
const Diagnostic *context_first_error(const Context *context);
/* The highest status among the errors, so that a syntax error outranks what follows from it. */
ExitStatus context_status(const Context *context);

#endif
