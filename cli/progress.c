#include "cli/progress.h"

#include "base/text.h"
#include "cli/output.h"

#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    QUIET_START = 500,
    PLAIN_START = 2000,
    PLAIN_INTERVAL = 10000,
    EXCERPT = 60,
    DEFAULT_WIDTH = 80
};

typedef struct {
    Invocation *invocation;
    bool is_terminal;
    long printed;                /* when the last plain line was */
    const char *holder;          /* whom it has said that it waits for */
    const SqlStatement *batched; /* the statement whose batches it shows, or NULL */
} Progress;

/* A signal handler can reach nothing else. */
static volatile sig_atomic_t
    is_cancelled; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

static void cancel(int number) {
    (void)number;
    is_cancelled = 1;
}

static const char *one_line(Arena *arena, const char *text, size_t limit) {
    Buffer line = {.arena = arena};
    size_t length = text_fit(text, limit);
    for (size_t index = 0; index < length; index++) {
        bool is_blank = (unsigned char)text[index] <= ' ';
        if (!is_blank || (line.length > 0 && line.data[line.length - 1] != ' ')) {
            buffer_append_char(&line, (char)(is_blank ? ' ' : text[index]));
        }
    }
    buffer_append(&line, text[length] != '\0' ? "..." : "");
    return buffer_text(&line);
}

static void redraw(const Progress *progress, Arena *arena, const char *text) {
    struct winsize size = {0};
    size_t width = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 4 ? size.ws_col
                                                                                   : DEFAULT_WIDTH;
    if (progress->is_terminal) {
        (void)fprintf(stderr, "\r\033[K%s", one_line(arena, text, width - 4));
        progress->invocation->has_progress_line = true;
    }
}

static void show_work(Progress *progress, Arena *arena, const Event *event) {
    long now = clock_milliseconds();
    const char *line = arena_format(
        arena, "%s: %.1f s%s%s%s", event->migration->id, (double)event->elapsed / 1000,
        event->text != NULL ? ", waiting for " : "", event->text != NULL ? event->text : "",
        event->statement == NULL ? ""
                                 : arena_format(arena, ", statement %zu of %zu: %s",
                                                event->statement_number, event->statement_count,
                                                one_line(arena, event->statement->text, EXCERPT)));
    if (event->elapsed >= QUIET_START) {
        redraw(progress, arena, line);
    }
    if (!progress->is_terminal && event->elapsed >= PLAIN_START &&
        now - progress->printed >= PLAIN_INTERVAL) {
        progress->printed = now;
        output_progress(progress->invocation, "%s", line);
    }
}

const char *progress_describe_rows(Arena *arena, long rows, long percent) {
    const char *count = text_counted(arena, (size_t)rows, "row");
    return percent < 0 ? count : arena_format(arena, "%s (%ld%%)", count, percent);
}

static void show_batches(Progress *progress, Arena *arena, const Event *event) {
    long now = clock_milliseconds();
    const char *line = arena_format(
        arena, "%s: %.1f s, %s of %s%s%s", event->migration->id, (double)event->elapsed / 1000,
        progress_describe_rows(arena, event->rows, event->percent), event->table,
        event->text != NULL ? ", waiting for " : "", event->text != NULL ? event->text : "");
    progress->batched = event->statement;
    /* Batches may take hours, so their warnings do not wait for the end of the command. */
    if (progress->invocation->context->diagnostics.count >
        progress->invocation->diagnostics_shown) {
        output_diagnostics(progress->invocation);
    }
    if (event->elapsed >= QUIET_START) {
        redraw(progress, arena, line);
    }
    if (!progress->is_terminal && event->elapsed >= PLAIN_START &&
        now - progress->printed >= PLAIN_INTERVAL) {
        progress->printed = now;
        output_progress(progress->invocation, "%s", one_line(arena, line, SIZE_MAX));
    }
}

static void show_wait(Progress *progress, Arena *arena, const Event *event) {
    const char *name = arena_copy_bytes(arena, event->text, strcspn(event->text, "("));
    if (!text_equal(progress->holder, name)) {
        progress->holder = arena_copy(progress->invocation->context->arena, name);
        output_progress(progress->invocation, "Waiting for the migration lock, held by %s",
                        one_line(arena, event->text, SIZE_MAX));
    }
    redraw(progress, arena, arena_format(arena, "Waited %ld s", event->elapsed / 1000));
}

static void notify(void *data, const Event *event) {
    Progress *progress = data;
    Invocation *invocation = progress->invocation;
    Arena *arena = arena_child(invocation->context->arena);
    bool is_up = event->direction == DIRECTION_UP;
    switch (event->kind) {
    case EVENT_DATABASE_CREATED:
        output_progress(invocation, "Created the database %s.", event->text);
        break;
    case EVENT_WAITING:
        show_wait(progress, arena, event);
        break;
    case EVENT_ADOPTED:
        output_progress(invocation, "Adopted %s, which another tool applied.",
                        event->migration->id);
        break;
    case EVENT_STARTED:
        progress->batched = NULL;
        progress->printed = clock_milliseconds() - PLAIN_INTERVAL;
        if (invocation->is_verbose) {
            output_progress(invocation, "%s %s: %s", is_up ? "Applying" : "Rolling back",
                            event->migration->id,
                            text_counted(arena, event->statement_count, "statement"));
        }
        break;
    case EVENT_WORKING:
        if (progress->batched == NULL ||
            (event->statement != NULL && event->statement != progress->batched)) {
            progress->batched = NULL;
            show_work(progress, arena, event);
        }
        break;
    case EVENT_BATCHES:
        show_batches(progress, arena, event);
        break;
    case EVENT_BATCHES_RESUMED:
        output_progress(invocation, "Resuming %s after %s of %s", event->migration->id,
                        progress_describe_rows(arena, event->rows, event->percent),
                        one_line(arena, event->table, SIZE_MAX));
        break;
    case EVENT_RETRYING:
        output_progress(invocation, "%s: a table is locked%s%s; retrying in %ld ms",
                        event->migration->id, event->text != NULL ? " by " : "",
                        one_line(arena, event->text != NULL ? event->text : "", SIZE_MAX),
                        event->delay);
        break;
    case EVENT_BLOCKED:
        if (!text_equal(progress->holder, event->text)) {
            progress->holder = arena_copy(invocation->context->arena, event->text);
            output_progress(invocation, "Waiting for %s", one_line(arena, event->text, SIZE_MAX));
        }
        break;
    case EVENT_NOTICE:
        output_progress(invocation, "%s", one_line(arena, event->text, SIZE_MAX));
        break;
    case EVENT_FINISHED:
        output_report(invocation, "%s %s (%ldms)\n", is_up ? "Applied" : "Rolled back",
                      event->migration->id, event->elapsed);
        break;
    }
    arena_free(arena);
}

Observer progress_observe(Invocation *invocation) {
    Progress *progress = ARENA_NEW(invocation->context->arena, Progress);
    progress->invocation = invocation;
    progress->is_terminal =
        isatty(STDERR_FILENO) && !invocation->is_quiet && !text_equal(getenv("TERM"), "dumb");
    struct sigaction action = {.sa_handler = cancel, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    /* A closed terminal stops the work in the same way, unless nohup has asked for it to go on. */
    struct sigaction hang_up;
    if (sigaction(SIGHUP, NULL, &hang_up) == 0 && hang_up.sa_handler != SIG_IGN) {
        action.sa_flags = 0;
        sigaction(SIGHUP, &action, NULL);
    }
    /* A reader that goes away must not stop a migration halfway through the list. */
    (void)signal(SIGPIPE, SIG_IGN);
    return (Observer){notify, progress, &is_cancelled};
}
