#include "base/codes.h"

static const struct {
    const char *name;
    ExitStatus status;
} codes[] = {
#define CODE(name, status, meaning) {#name, status},
#include "base/codes/all.def"
#undef CODE
};

const char *code_name(Code code) {
    return codes[code].name;
}

ExitStatus code_status(Code code) {
    return codes[code].status;
}
