/* Stable error codes and the exit status that each gives. The rows are in base/codes/, as
 * CODE(name, exit status, meaning). A released code keeps its number and its meaning. */
#ifndef BASE_CODES_H
#define BASE_CODES_H

typedef enum {
    STATUS_OK = 0,
    STATUS_GENERAL = 1,
    STATUS_VALIDATION = 2,
    STATUS_MIGRATION = 3,
    STATUS_CONNECTION = 4,
    STATUS_CONFIGURATION = 5,
    STATUS_PARSE = 6,
    STATUS_INTERRUPTED = 10,
} ExitStatus;

typedef enum {
#define CODE(name, status, meaning) name,
#include "base/codes/all.def"
#undef CODE
} Code;

const char *code_name(Code code);
ExitStatus code_status(Code code);

#endif
