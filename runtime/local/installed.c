#include "runtime/local/installed.h"

#include "base/file.h"
#include "runtime/local/programs.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* It follows this in "postgres (PostgreSQL) 15.4 (Debian 15.4-1)". */
#define PRODUCT "(PostgreSQL) "

enum {
    ANSWER_SIZE = 512
};

static int read_version(int output) {
    char answer[ANSWER_SIZE] = {0};
    const char *product =
        pread(output, answer, sizeof answer - 1, 0) > 0 ? strstr(answer, PRODUCT) : NULL;
    return product != NULL ? (int)strtol(product + strlen(PRODUCT), NULL, 10) : 0;
}

int installed_version(Arena *arena) {
    Context quiet = {.arena = arena};
    const char *folder = programs_find(&quiet, 0);
    Launch launch = {0};
    if (folder == NULL || !programs_account(&quiet, 0, &launch.account)) {
        return 0;
    }
    VECTOR_PUSH(arena, launch.arguments, path_join(arena, folder, "postgres"));
    VECTOR_PUSH(arena, launch.arguments, "--version");
    launch.data = launch.log = memfd_create("version", MFD_CLOEXEC);
    if (launch.log < 0) {
        return 0;
    }
    pid_t child = programs_launch(arena, &launch);
    int version = child >= 0 && programs_wait(child) ? read_version(launch.log) : 0;
    close(launch.log);
    return version;
}
