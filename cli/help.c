#include "cli/help.h"

#include "base/text.h"
#include "cli/table.h"

#include <string.h>

enum {
    NAME_WIDTH = 26,
    LINE_WIDTH = 96
};

const char *help_section_title(CommandSection section) {
    static const char *const titles[SECTION_COUNT] = {
        [SECTION_WRITE] = "Write migrations",
        [SECTION_RUN] = "Run them",
        [SECTION_CHECK] = "Check",
        [SECTION_MAINTAIN] = "Maintain",
    };
    return titles[section];
}

static const char *with_operand(Arena *arena, const char *name, const char *operand) {
    return operand ? arena_format(arena, "%s %s", name, operand) : name;
}

const char *help_usage(Arena *arena, const Command *command) {
    return with_operand(arena, command->name, command->argument);
}

/* Continues a line that is `indent` columns long already. */
static void append_wrapped(Buffer *help, const char *text, int indent) {
    size_t width = LINE_WIDTH - (size_t)indent;
    while (*text) {
        size_t length = strcspn(text, "\n");
        const char *space = length > width ? memrchr(text, ' ', width + 1) : NULL;
        length = space ? (size_t)(space - text) : length;
        buffer_append_bytes(help, text, length);
        text += length + (text[length] != '\0');
        buffer_format(help, "\n%*s", *text ? indent : 0, "");
    }
}

static void append_row(Buffer *help, const char *name, const char *text) {
    buffer_format(help, "  %-*s ", NAME_WIDTH, name);
    append_wrapped(help, text, NAME_WIDTH + 3);
}

static void append_flags(Buffer *help, const char *title, const Flag *flags) {
    if (flags && flags->name) {
        buffer_format(help, "\n%s:\n", title);
    }
    for (; flags && flags->name; flags++) {
        append_row(help, with_operand(help->arena, flags->name, flags->value), flags->help);
    }
}

const char *help_overview(Arena *arena, const char *group) {
    Buffer help = {.arena = arena};
    buffer_append(&help, "framework turns edits to six DSL files into migrations, and applies or "
                         "undoes schema and rules\ntogether.\n\n"
                         "Usage: framework COMMAND [FLAGS]\n");
    for (CommandSection section = 0; section < SECTION_COUNT; section++) {
        bool has_title = false;
        for (const Command *const *command = cli_commands; *command; command++) {
            if ((*command)->section != section ||
                (group && !text_starts_with((*command)->name, group))) {
                continue;
            }
            if (!has_title) {
                buffer_format(&help, "\n%s:\n", help_section_title(section));
                has_title = true;
            }
            append_row(&help, help_usage(arena, *command), (*command)->summary);
        }
    }
    append_flags(&help, "Flags of every command", cli_global_flags);
    buffer_append(&help, "\nExit codes: 0 success, 1 usage, 2 validation, 3 migration, "
                         "4 connection, 5 configuration,\n6 parse, 10 interrupted.\n\n"
                         "Start with `framework init`. `framework COMMAND --help` explains a "
                         "command.\n");
    return buffer_text(&help);
}

const char *help_command(Arena *arena, const Command *command) {
    Buffer help = {.arena = arena};
    buffer_format(&help, "Usage: framework %s [FLAGS]\n\n", help_usage(arena, command));
    append_wrapped(&help, command->description ? command->description : command->summary, 0);
    if (command->alias) {
        buffer_format(&help, "\nAlias: framework %s\n", command->alias);
    }
    append_flags(&help, "Flags", command->flags);
    append_flags(&help, "Flags of every command", cli_global_flags);
    if (command->example) {
        buffer_append(&help, "\nExample:\n  ");
        append_wrapped(&help, command->example, 2);
    }
    return buffer_text(&help);
}
