/* The lines of validation.dsl. */
#ifndef LANG_VALIDATION_LINE_H
#define LANG_VALIDATION_LINE_H

#include "lang/auth/operator.h"
#include "lang/sections.h"

typedef enum {
    CHECK_FORMAT,
    CHECK_LENGTH,
    CHECK_RANGE,
    CHECK_ONE_OF,
    CHECK_PATTERN,
    CHECK_UNIQUE,
    CHECK_CONTAINS,
    CHECK_CONTENT, /* must not contain */
    CHECK_NOT_IN_LIST,
    CHECK_REQUIRED,
    CHECK_EMPTY,
    CHECK_ORDER, /* before or after another field, or now */
} CheckKind;

typedef VECTOR(Operand) Operands;

/* What follows `must`. */
typedef struct {
    CheckKind kind;
    const char *text; /* a format or a pattern */
    const char *minimum;
    const char *maximum;
    Operands values;
    NameList names; /* requirements; or one model, list or field */
    Operator order;
    Span span;
} Check;

typedef struct {
    Name subject;
    Check check;
    Span condition; /* after `when` */
    bool is_optional;
    bool is_enforced;
    /* A rate limit. */
    Name action;
    Name counted; /* zeroed for `times` */
    const char *limit;
    Period period;
} ValidationLine;

#endif
