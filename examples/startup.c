/* An application that migrates its database when it starts, and then reads its rules.
 *
 *     cc startup.c $(pkg-config --cflags --libs framework) -o startup
 *     ./startup PROJECT_FOLDER [DATABASE_URL]
 */
#include <framework.h>

#include <stdio.h>

static framework_result start(framework *handle) {
    const framework_migration *migrations = NULL;
    const char *rules = NULL;
    size_t count = 0;

    framework_result result = framework_migrate(handle, FRAMEWORK_CREATE_DATABASE, &count);
    if (result != FRAMEWORK_OK) {
        return result;
    }
    printf("applied now: %zu\n", count);

    result = framework_status(handle, &migrations, &count);
    if (result != FRAMEWORK_OK) {
        return result;
    }
    for (size_t index = 0; index < count; index++) {
        printf("%s: %s\n", migrations[index].id, migrations[index].state);
    }

    result = framework_rules(handle, "api", &rules);
    if (result == FRAMEWORK_OK) {
        printf("api rules: %s\n", rules);
    }
    return result;
}

int main(int count, char **arguments) {
    framework *handle =
        framework_open(count > 1 ? arguments[1] : ".", count > 2 ? arguments[2] : NULL);
    framework_result result = start(handle);
    const framework_error *error = framework_last_error(handle);
    if (error != NULL) {
        fprintf(stderr, "%s: %s\n", error->code, error->message);
    }
    if (error != NULL && error->file != NULL) {
        fprintf(stderr, "at %s:%zu\n", error->file, error->line);
    }
    framework_close(handle);
    return (int)result;
}
