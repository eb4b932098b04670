/* The JSON of what follows `must`. */
#ifndef CONFIG_VALIDATION_CHECK_H
#define CONFIG_VALIDATION_CHECK_H

#include "base/json_write.h"
#include "lang/auth/line.h"
#include "lang/validation/line.h"

/* Writes "type" and that type's members, and reports what does not suit the field. */
void check_write(Context *context, const Names *names, const Reference *subject, const Check *check,
                 JsonWriter *json);

#endif
