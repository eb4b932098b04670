/* What a condition does to a field, and what it compares the field with. */
#ifndef LANG_AUTH_OPERATOR_H
#define LANG_AUTH_OPERATOR_H

#include "base/span.h"

typedef enum {
    OPERATOR_EQUALS,
    OPERATOR_NOT_EQUALS,
    OPERATOR_EMPTY,
    OPERATOR_NOT_EMPTY,
    OPERATOR_CONTAINS,
    OPERATOR_STARTS_WITH,
    OPERATOR_ENDS_WITH,
    OPERATOR_MATCHES,
    OPERATOR_AFTER,
    OPERATOR_BEFORE,
    OPERATOR_NOT_AFTER,
    OPERATOR_NOT_BEFORE,
    OPERATOR_BETWEEN,
    OPERATOR_WITHIN,
    OPERATOR_HAS,
    OPERATOR_HAS_NO,
    OPERATOR_UNKNOWN, /* only in JSON that was written by hand */
} Operator;

typedef enum {
    OPERAND_NONE,
    OPERAND_WORDS, /* unquoted; only in a syntax tree, as the field's type decides their meaning */
    OPERAND_STRING,
    OPERAND_NUMBER,
    OPERAND_BOOLEAN, /* "true" or "false" */
    OPERAND_NOW,
    OPERAND_AGO,
    OPERAND_DURATION,
    OPERAND_CURRENT_USER,
} OperandKind;

typedef struct {
    OperandKind kind;
    const char *text; /* for a time, the count of units */
    const char *unit; /* "minute", "day" and so on, in the singular */
    Span span;
} Operand;

#endif
