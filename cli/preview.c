#include "cli/preview.h"

#include "base/file.h"
#include "base/text.h"
#include "cli/connect.h"
#include "cli/markdown.h"
#include "cli/outlook.h"
#include "cli/output.h"
#include "config/layout.h"
#include "migrate/sql/words.h"
#include "migrate/store/fold.h"
#include "runtime/check/held_locks.h"

#include <string.h>

enum {
    DEFAULT_TIME_LIMIT = 10000
};

typedef struct {
    Migration *migration;
    SqlStatements statements;
    Strings rules;
    Strings blocked_tables; /* whose writers wait while they are scanned or rewritten */
    bool requires_downtime;
    bool is_transactional;
} Preview;

static bool read_rules(Context *context, Preview *preview, Direction direction, Rules *rules) {
    for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
        RuleDelta delta;
        if (!migration_rule_delta(context, preview->migration, file, &rules->files[file], &delta)) {
            return false;
        }
        rules->files[file] = rule_apply(context->arena, &rules->files[file], &delta);
        delta = direction == DIRECTION_UP ? delta : rule_invert(context->arena, &delta);
        VECTOR_EACH(change, delta) {
            VECTOR_PUSH(context->arena, preview->rules,
                        layout_describe_change(context->arena, file, change));
        }
    }
    return true;
}

/* NULL if one of them could not run. */
static Preview *read_previews(Context *context, MigrationListing *listing,
                              const Selection *selection, Direction direction) {
    bool is_up = direction == DIRECTION_UP;
    Preview *previews = ARENA_ARRAY(context->arena, Preview, selection->count);
    Rules rules;
    for (size_t step = 0; step < selection->count; step++) {
        size_t index = is_up ? step : selection->count - 1 - step;
        Migration *migration = previews[index].migration = selection->items[index];
        if ((step == 0 && !fold_rules(context, listing,
                                      (size_t)(migration - listing->migrations.items), &rules)) ||
            !(is_up ? migration_up_statements
                    : migration_down_statements)(context, migration, &previews[index].statements) ||
            !read_rules(context, &previews[index], direction, &rules)) {
            return NULL;
        }
    }
    return previews;
}

/* What stands between two statements, from its first block comment on. BEGIN and COMMIT may stand
 * there too, and are left out. */
static const char *comments_in(Arena *arena, const char *gap) {
    const char *start = strstr(gap, "/*");
    Buffer comments = {.arena = arena};
    if (start == NULL) {
        return "";
    }
    const SqlTokens words = words_of(arena, gap);
    VECTOR_EACH(word, words) {
        if (word->text >= start) {
            buffer_append_bytes(&comments, start, (size_t)(word->text - start));
            start = word->text + word->length;
            start += strspn(start, " \r\n");
        }
    }
    buffer_append(&comments, start);
    return buffer_text(&comments);
}

/* Each statement with the comments before it, in running order. */
static const char *join_sql(Arena *arena, const Preview *preview) {
    Buffer sql = {.arena = arena};
    const Source *source = NULL;
    Map ends = {.arena = arena};
    VECTOR_EACH(statement, preview->statements) {
        const Span *group = statement->group;
        if (group != NULL &&
            (statement == preview->statements.items || statement[-1].group != group)) {
            buffer_format(&sql, "%sBEGIN;\n", sql.length > 0 ? "\n" : "");
        }
        const Span *last = map_get(&ends, statement->span.source->path);
        if (source != statement->span.source &&
            (source != NULL || !text_ends_with(statement->span.source->path, "/up.sql")) &&
            statement->span.source != preview->migration->files[MIGRATION_DOWN]) {
            buffer_format(&sql, "%s/* %s */\n", sql.length > 0 ? "\n" : "",
                          path_name(statement->span.source->path));
        }
        source = statement->span.source;
        size_t start = last != NULL ? last->end : 0;
        const char *gap =
            arena_copy_bytes(arena, source->text + start, statement->span.start - start);
        const char *comments = comments_in(arena, gap);
        buffer_format(&sql, "%s%s%s;\n", sql.length > 0 ? "\n" : "", comments, statement->text);
        if (group != NULL &&
            (statement == &VECTOR_LAST(preview->statements) || statement[1].group != group)) {
            buffer_append(&sql, "\nCOMMIT;\n");
        }
        map_put(&ends, source->path,
                statement->copy_data.source != NULL ? &statement->copy_data : &statement->span);
    }
    return buffer_text(&sql);
}

static void show_breaking(Invocation *invocation, const MigrationManifest *manifest,
                          Direction direction) {
    JsonWriter *json = &invocation->json;
    json_begin_array(json, "breaking");
    output_result(invocation, "\nBreaking Changes:\n");
    size_t count = direction == DIRECTION_UP ? manifest->breaking.count : 0;
    for (size_t index = 0; index < count; index++) {
        const BreakingNote *note = &manifest->breaking.items[index];
        output_result(invocation, "⚠️  %s%s%s%s%s%s\n", note->type != NULL ? note->type : "",
                      note->severity != NULL ? " (" : "",
                      note->severity != NULL ? note->severity : "",
                      note->severity != NULL ? ")" : "", note->type != NULL ? ": " : "",
                      note->message != NULL ? note->message : "");
        json_begin_object(json, NULL);
        json_put_optional(json, "type", note->type);
        json_put_optional(json, "severity", note->severity);
        json_put_optional(json, "message", note->message);
        json_put_optional(json, "impact", note->impact);
        json_put_optional(json, "mitigation", note->mitigation);
        json_end_object(json);
    }
    json_end_array(json);
    output_result(invocation, "%s", count == 0 ? "⚠️  None\n" : "");
}

/* The manifest's "requiresDowntime" is about up.sql. A rollback is judged by its locks. */
static void judge_manner(Arena *arena, Preview *preview, Direction direction,
                         const Outlooks *outlooks) {
    const MigrationManifest *manifest = &preview->migration->manifest;
    if (outlooks != NULL) {
        preview->blocked_tables = held_locks_blocked_tables(arena, outlooks);
    }
    preview->requires_downtime = direction == DIRECTION_DOWN && outlooks != NULL
                                     ? preview->blocked_tables.count > 0
                                     : manifest->requires_downtime;
    preview->is_transactional = manifest_is_transactional(manifest, direction == DIRECTION_DOWN);
}

static const char *describe_blocking(Arena *arena, const Preview *preview) {
    return arena_format(arena, "Writes to %s wait during a scan or a rewrite.",
                        strings_join(arena, &preview->blocked_tables, ", "));
}

static void show(Invocation *invocation, const Preview *preview, Direction direction) {
    JsonWriter *json = &invocation->json;
    const MigrationManifest *manifest = &preview->migration->manifest;
    const char *sql = join_sql(invocation->context->arena, preview);
    output_result(
        invocation,
        "Migration: %s%s\nDescription: %s\n\nSQL to execute:\n---\n%s---\n\nConfig Changes:\n",
        preview->migration->id, direction == DIRECTION_UP ? "" : " (rollback)",
        manifest->description, sql);
    VECTOR_EACH(rule, preview->rules) {
        output_result(invocation, "- %s\n", *rule);
    }
    output_result(invocation, "%s", preview->rules.count == 0 ? "- None\n" : "");
    json_put_string(json, "id", preview->migration->id);
    json_put_string(json, "description", manifest->description);
    json_put_string(json, "sql", sql);
    json_put_strings(json, "configChanges", &preview->rules);
    show_breaking(invocation, manifest, direction);
    json_put_string(json, "estimatedDuration", manifest->estimated_duration);
    json_put_boolean(json, "requiresDowntime", preview->requires_downtime);
    json_put_boolean(json, "transactional", preview->is_transactional);
    output_result(
        invocation, "\nEstimated duration: %s\n%s%s",
        manifest->estimated_duration != NULL ? manifest->estimated_duration : "unknown",
        preview->requires_downtime ? "Requires downtime.\n" : "",
        preview->is_transactional ? "" : "Runs statement by statement, not in one transaction.\n");
    json_put_strings(json, "blockedTables", &preview->blocked_tables);
    if (preview->blocked_tables.count > 0) {
        output_result(invocation, "%s\n", describe_blocking(invocation->context->arena, preview));
    }
}

/* In a comment the locks come first, and the SQL is folded away. */
static void add_to_comment(Invocation *invocation, const Preview *preview, Direction direction) {
    Arena *arena = invocation->context->arena;
    const MigrationManifest *manifest = &preview->migration->manifest;
    Strings notes = {0};
    for (size_t index = 0; direction == DIRECTION_UP && index < manifest->breaking.count; index++) {
        const char *message = manifest->breaking.items[index].message;
        VECTOR_PUSH(arena, notes,
                    arena_format(arena, "Breaking: %s", message != NULL ? message : ""));
    }
    VECTOR_EACH(rule, preview->rules) {
        VECTOR_PUSH(arena, notes, *rule);
    }
    if (preview->requires_downtime) {
        VECTOR_PUSH(arena, notes, "It requires downtime.");
    }
    if (preview->blocked_tables.count > 0) {
        VECTOR_PUSH(arena, notes, describe_blocking(arena, preview));
    }
    if (!preview->is_transactional) {
        VECTOR_PUSH(arena, notes, "It runs statement by statement, not in one transaction.");
    }
    if (notes.count > 0) {
        markdown_paragraph(invocation, "To know before it runs:");
    }
    markdown_list(invocation, &notes);
    markdown_sql(invocation, text_counted(arena, preview->statements.count, "statement"),
                 join_sql(arena, preview));
}

static void show_all(Invocation *invocation, Preview *previews, size_t count, Direction direction,
                     const DryRun *dry_run) {
    json_begin_array(&invocation->json, "migrations");
    for (size_t index = 0; index < count; index++) {
        const Migration *migration = previews[index].migration;
        output_result(invocation, "%s", index > 0 ? "\n" : "");
        markdown_heading(invocation, arena_format(invocation->context->arena, "%s%s", migration->id,
                                                  direction == DIRECTION_UP ? "" : " (rollback)"));
        markdown_paragraph(invocation, migration->manifest.description);
        json_begin_object(&invocation->json, NULL);
        judge_manner(invocation->context->arena, &previews[index], direction,
                     dry_run->migrations != NULL ? &dry_run->migrations[index] : NULL);
        show(invocation, &previews[index], direction);
        if (dry_run->migrations != NULL) {
            outlook_show(invocation, &dry_run->migrations[index]);
        }
        json_end_object(&invocation->json);
        if (invocation->is_markdown) {
            add_to_comment(invocation, &previews[index], direction);
        }
    }
    json_end_array(&invocation->json);
}

/* Says why no more migrations are shown, if that is not plain. */
static void show_end(Invocation *invocation, const Status *status, size_t count,
                     Direction direction) {
    const size_t next = status->applied_count + count;
    const char *held = direction == DIRECTION_UP && next < status->rows.count &&
                               status_is_held(status, &status->rows.items[next])
                           ? status->rows.items[next].id
                           : NULL;
    const char *text =
        held != NULL
            ? arena_format(
                  invocation->context->arena,
                  "%s is held back: it removes what the old application uses. --contract shows it.",
                  held)
        : count > 0                 ? NULL
        : direction == DIRECTION_UP ? "Up to date: nothing to apply."
                                    : "Nothing to roll back.";
    json_put_optional(&invocation->json, "held", held);
    if (text != NULL) {
        output_result(invocation, "%s\n", text);
        markdown_paragraph(invocation, text);
    }
}

static bool read_options(Invocation *invocation, Direction direction, const Range *range,
                         DryRunOptions *options) {
    *options = (DryRunOptions){{direction, *range, cli_has(invocation, "--force"),
                                cli_value(invocation, "--scratch"), cli_value(invocation, "--role"),
                                DEFAULT_TIME_LIMIT},
                               cli_has(invocation, "--no-rehearsal")};
    return markdown_check_format(invocation, NULL) &&
           cli_exclusive(invocation, "--scratch", "--no-rehearsal") &&
           cli_milliseconds(invocation, "--time-limit", &options->rehearsal.time_limit);
}

/* False, with an error, for a flag that would otherwise pass for having had its effect. */
static bool refuse_flags(Invocation *invocation, const char *const *flags, const char *need,
                         const char *hint) {
    for (; *flags != NULL; flags++) {
        if (cli_has(invocation, *flags)) {
            context_error(invocation->context, CLI003, NO_SPAN, "%s needs %s", *flags, need)->hint =
                hint;
            return false;
        }
    }
    return true;
}

bool cli_check_no_preview(Invocation *invocation) {
    static const char *const flags[] = {"--scratch",    "--no-rehearsal", "--role",
                                        "--time-limit", "--format",       NULL};
    return refuse_flags(invocation, flags, "--dry-run",
                        "Add --dry-run, or leave the flag out. Nothing has run.");
}

void cli_preview(Invocation *invocation, Direction direction, const Range *range) {
    static const char *const server_flags[] = {"--scratch", "--role", NULL};
    Context *context = invocation->context;
    bool is_up = direction == DIRECTION_UP;
    DryRunOptions options;
    if (!read_options(invocation, direction, range, &options)) {
        return;
    }
    bool is_offline = is_up && !cli_has_database(invocation);
    Runner *runner = is_offline ? NULL : cli_connect(invocation);
    Status status;
    Selection selection;
    if (!(is_offline ? cli_offline_status(invocation, &status)
                     : runner != NULL && runner_status(runner, &status)) ||
        !(is_up ? status_select_up : status_select_rollback)(context, &status, range, &selection) ||
        ((is_offline || runner_engine(runner) != ENGINE_POSTGRES) &&
         !refuse_flags(invocation, server_flags, "a PostgreSQL database to look at",
                       "Pass --database URL, or leave the flag out."))) {
        return;
    }
    Preview *previews = read_previews(context, status.listing, &selection, direction);
    if (previews == NULL) {
        return;
    }
    SqlStatements *statements = ARENA_ARRAY(context->arena, SqlStatements, selection.count + 1);
    for (size_t index = 0; index < selection.count; index++) {
        statements[index] = previews[index].statements;
    }
    DryRun dry_run = {.not_rehearsed = "no database is set"};
    if (runner != NULL && selection.count > 0 &&
        !dry_run_make(runner, &status, &selection, statements, &options, &dry_run)) {
        return;
    }
    show_all(invocation, previews, selection.count, direction, &dry_run);
    if (selection.count > 0) {
        outlook_show_rehearsal(invocation, &dry_run);
    }
    show_end(invocation, &status, selection.count, direction);
}
