/* The values of api.dsl's `name: value` lines. */
#ifndef CONFIG_API_SETTING_H
#define CONFIG_API_SETTING_H

#include "lang/api/line.h"

/* The value as JSON. After an error it is still JSON. `model` is the section's, or NULL. */
const char *setting_json(Context *context, const Names *names, const NamedModel *model,
                         const ApiLine *line, Span span);
/* Whether HTTP allows it as the name of a header or a method. */
bool setting_is_token(const char *text);

#endif
