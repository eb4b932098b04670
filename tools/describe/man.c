#include "cli/help.h"
#include "cli/table.h"
#include "tools/describe/describe.h"

/* One line of roff, which no character of the text can turn into a request. */
static void append_line(Buffer *out, const char *text) {
    buffer_append(out, "\\&");
    for (; *text != '\0'; text++) {
        if (*text == '\\' || *text == '-') {
            buffer_append(out, *text == '-' ? "\\-" : "\\e");
        } else {
            buffer_append_char(out, (char)(*text == '\n' ? ' ' : *text));
        }
    }
    buffer_append_char(out, '\n');
}

static void append_item(Buffer *out, const char *name, const char *text) {
    buffer_append(out, ".TP\n.B ");
    append_line(out, name);
    append_line(out, text);
}

static void append_flags(Buffer *out, const Flag *flags) {
    for (; flags != NULL && flags->name != NULL; flags++) {
        append_item(out,
                    arena_format(out->arena, "%s %s", flags->name,
                                 flags->value != NULL ? flags->value : ""),
                    flags->help);
    }
}

static void append_command(Buffer *out, const Command *command) {
    append_item(out, help_usage(out->arena, command),
                arena_format(out->arena, "%s. %s", command->summary, command->description));
    if (command->alias != NULL) {
        append_line(out, arena_format(out->arena, "Alias: %s.", command->alias));
    }
    buffer_append(out, ".RS\n");
    append_flags(out, command->flags);
    buffer_append(out, ".RE\n");
}

void describe_man(Buffer *out) {
    buffer_append(out, ".TH FRAMEWORK 1 \"\" \"framework " FRAMEWORK_VERSION "\"\n.SH NAME\n"
                       "framework \\- migrate a database's schema and rules together\n"
                       ".SH SYNOPSIS\n.B framework\n.I COMMAND\n.RI [ FLAGS ]\n.SH COMMANDS\n");
    for (CommandSection section = 0; section < SECTION_COUNT; section++) {
        buffer_format(out, ".SS %s\n", help_section_title(section));
        for (const Command *const *command = cli_commands; *command != NULL; command++) {
            if ((*command)->section == section) {
                append_command(out, *command);
            }
        }
    }
    buffer_append(out, ".SH FLAGS OF EVERY COMMAND\n");
    append_flags(out, cli_global_flags);
    buffer_append(out, ".SH ENVIRONMENT\n");
    append_item(out, "DATABASE_URL",
                "The database, unless --database gives it. It is also read from .env.");
    append_item(out, "NO_COLOR", "Turns colour off.");
    buffer_append(out,
                  ".SH EXIT STATUS\n0 success, 1 usage, 2 validation, 3 migration, 4 connection, "
                  "5 configuration, 6 parse, 10 interrupted.\n"
                  ".SH SEE ALSO\nThe manual is in share/doc/framework.\n");
}
