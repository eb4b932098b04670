/* A diagnostic as text for a person and as JSON for a program. */
#ifndef CLI_DIAGNOSTIC_H
#define CLI_DIAGNOSTIC_H

#include "base/context.h"
#include "base/json_write.h"

void diagnostic_render(Buffer *text, const Diagnostic *diagnostic, bool has_color);
void diagnostic_write(JsonWriter *json, const Diagnostic *diagnostic);

#endif
