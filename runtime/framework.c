#include "runtime/framework.h"

#include "base/json_write.h"
#include "base/source.h"
#include "base/text.h"
#include "config/layout.h"
#include "runtime/runner.h"
#include "runtime/sqlite/descriptors.h"

#include <string.h>

struct framework {
    char *folder;
    char *database;
    Arena *results; /* of the last call */
    framework_error error;
};

/* One call of the API, with what it takes and gives. */
typedef struct Call Call;
struct Call {
    void (*work)(Call *call, Runner *runner, Arena *results);
    unsigned flags;
    const char *file;
    size_t count;
    const void *value;
    Context context;
};

framework *framework_open(const char *folder, const char *database) {
    framework *handle = calloc(1, sizeof *handle);
    if (handle == NULL) {
        return NULL;
    }
    handle->folder = strdup(folder != NULL ? folder : ".");
    handle->database = database != NULL ? strdup(database) : NULL;
    if (handle->folder == NULL || (database != NULL && handle->database == NULL)) {
        framework_close(handle);
        return NULL;
    }
    return handle;
}

void framework_close(framework *handle) {
    if (handle != NULL) {
        arena_free(handle->results);
        free(handle->folder);
        free(handle->database);
        free(handle);
        descriptors_close_parked();
    }
}

static void keep_error(framework *handle, const Context *context) {
    Arena *arena = handle->results;
    const Diagnostic *error = context_first_error(context);
    const Source *source = error != NULL ? error->span.source : NULL;
    if (error != NULL) {
        handle->error =
            (framework_error){(framework_result)context_status(context),
                              code_name(error->code),
                              arena_copy(arena, error->message),
                              arena_copy(arena, error->detail),
                              arena_copy(arena, error->hint),
                              arena_copy(arena, error->sql_state),
                              source != NULL ? arena_copy(arena, source->path) : NULL,
                              source != NULL ? source_locate(source, error->span.start).line : 0};
    }
}

static void attempt(framework *handle, Call *call) {
    const RunnerOptions options = {
        handle->database, .create_database = (call->flags & FRAMEWORK_CREATE_DATABASE) != 0};
    Project project;
    call->context.arena = arena_child(handle->results);
    Runner *runner = project_load(&call->context, handle->folder, NULL, &project)
                         ? runner_open(&call->context, &project, &options)
                         : NULL;
    if (runner != NULL) {
        call->work(call, runner, handle->results);
    }
    keep_error(handle, &call->context);
    arena_free(call->context.arena);
}

static framework_result perform(framework *handle, Call *call) {
    if (handle == NULL) {
        return FRAMEWORK_GENERAL;
    }
    /* An argument may be a result of the call before. */
    Arena *earlier = handle->results;
    jmp_buf exhausted;
    handle->error = (framework_error){0};
    handle->results = arena_new();
    if (handle->results != NULL) {
        if (setjmp(exhausted) == 0) {
            arena_catch(handle->results, &exhausted);
            attempt(handle, call);
            arena_catch(handle->results, NULL);
            arena_free(earlier);
            return handle->error.result;
        }
    }
    arena_free(earlier);
    arena_free(handle->results);
    handle->results = NULL;
    handle->error =
        (framework_error){FRAMEWORK_GENERAL, code_name(CLI006), .message = "out of memory"};
    call->value = NULL;
    call->count = 0;
    return FRAMEWORK_GENERAL;
}

static void migrate(Call *call, Runner *runner, Arena *results) {
    RunResult result;
    (void)results;
    runner_up(runner, &(Range){.with_contract = (call->flags & FRAMEWORK_CONTRACT) != 0}, &result);
    call->count = result.steps.count;
}

framework_result framework_migrate(framework *handle, unsigned flags, size_t *applied) {
    Call call = {migrate, .flags = flags};
    framework_result result = perform(handle, &call);
    if (applied != NULL) {
        *applied = call.count;
    }
    return result;
}

static void read_status(Call *call, Runner *runner, Arena *results) {
    Status status;
    if (!runner_status(runner, &status)) {
        return;
    }
    framework_migration *migrations = ARENA_ARRAY(results, framework_migration, status.rows.count);
    VECTOR_EACH(row, status.rows) {
        migrations[call->count++] = (framework_migration){
            arena_copy(results, row->id), status_describe(&status, row),
            row->applied != NULL ? arena_copy(results, row->applied->applied_at) : NULL};
    }
    call->value = migrations;
}

framework_result framework_status(framework *handle, const framework_migration **migrations,
                                  size_t *count) {
    Call call = {.work = read_status};
    framework_result result = perform(handle, &call);
    *migrations = call.value;
    *count = call.count;
    return result;
}

static void read_rules(Call *call, Runner *runner, Arena *results) {
    Rules rules;
    RuleFile file = 0;
    while (file < RULE_FILE_COUNT && !text_equal(rule_file_name(file), call->file)) {
        file++;
    }
    if (file == RULE_FILE_COUNT) {
        context_error(&call->context, CLI003, NO_SPAN, "there is no such rule file")->hint =
            "Give auth, validation, api, log or monitor.";
    } else if (runner_rules(runner, &rules)) {
        call->value = layout_write_rules(results, file, &rules.files[file], JSON_COMPACT);
    }
}

framework_result framework_rules(framework *handle, const char *file, const char **json) {
    Call call = {read_rules, .file = file};
    framework_result result = perform(handle, &call);
    *json = call.value;
    return result;
}

const framework_error *framework_last_error(const framework *handle) {
    return handle != NULL && handle->error.result != FRAMEWORK_OK ? &handle->error : NULL;
}

const char *framework_version(void) {
    return FRAMEWORK_VERSION;
}
