#include "base/text.h"
#include "tools/describe/describe.h"

#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments) {
    static const struct {
        const char *name;
        void (*write)(Buffer *out);
    } kinds[] = {{"man", describe_man},
                 {"bash", describe_bash},
                 {"zsh", describe_zsh},
                 {"fish", describe_fish}};
    Buffer out = {.arena = arena_new()};
    for (size_t index = 0; out.arena != NULL && count == 2 && index < COUNT_OF(kinds); index++) {
        if (text_equal(arguments[1], kinds[index].name)) {
            kinds[index].write(&out);
        }
    }
    bool is_written = out.length > 0 && fputs(out.data, stdout) >= 0 && fflush(stdout) == 0;
    arena_free(out.arena);
    return is_written ? EXIT_SUCCESS : EXIT_FAILURE;
}
