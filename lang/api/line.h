/* The lines of api.dsl. */
#ifndef LANG_API_LINE_H
#define LANG_API_LINE_H

#include "lang/sections.h"

/* What a setting's value is. */
typedef enum {
    API_COUNT,
    API_BYTES,
    API_SWITCH,
    API_TEXT,
    API_HEADER,
    API_ORIGINS,
    API_METHODS,
    API_HEADERS,
    API_FORMATS,
    API_SORT,
    API_FIELDS,
} ApiValueKind;

typedef struct {
    const char *key; /* a setting's JSON member, a filter's type or a rate limit's scope */
    ApiValueKind kind;
    Name name;        /* an action, a field, a header, a unit of size or a part of a response */
    const char *text; /* a number, a switch, a direction, a header's value or a description */
    NameList values;  /* `text` holds each as written */
    Period period;
} ApiLine;

#endif
