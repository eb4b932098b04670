/* Each script collects the words typed so far that are not flags, and looks up what may follow. */
#include "base/map.h"
#include "base/text.h"
#include "cli/table.h"
#include "tools/describe/describe.h"

#include <string.h>

typedef struct {
    const char *path; /* "", "migrate" or "migrate up" */
    Strings words;
    bool is_command;
} Choice;

typedef VECTOR(Choice *) Choices;

static void offer(Arena *arena, Choices *choices, Map *known, const char *path, const char *word) {
    Choice *choice = map_get(known, path);
    if (choice == NULL) {
        choice = ARENA_NEW(arena, Choice);
        choice->path = path;
        map_put(known, path, choice);
        VECTOR_PUSH(arena, *choices, choice);
    }
    choice->is_command = *word == '-';
    if (!strings_contain(&choice->words, word)) {
        VECTOR_PUSH(arena, choice->words, word);
    }
}

static void offer_command(Arena *arena, Choices *choices, Map *known, const char *name,
                          const Flag *flags) {
    const char *space = strchr(name, ' ');
    const char *first = arena_copy_bytes(arena, name, strcspn(name, " "));
    offer(arena, choices, known, "", first);
    if (space != NULL) {
        offer(arena, choices, known, first, space + 1);
    }
    const Flag *const lists[] = {flags, cli_global_flags};
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        for (const Flag *flag = lists[index]; flag != NULL && flag->name != NULL; flag++) {
            offer(arena, choices, known, name, flag->name);
        }
    }
}

/* A line for each choice: `before`, its pattern, `between`, its words and `after`. */
static void append_choices(Buffer *out, const char *before, const char *between,
                           const char *after) {
    Choices choices = {0};
    Map known = {.arena = out->arena};
    for (const Command *const *command = cli_commands; *command != NULL; command++) {
        offer_command(out->arena, &choices, &known, (*command)->name, (*command)->flags);
        if ((*command)->alias != NULL) {
            offer_command(out->arena, &choices, &known, (*command)->alias, (*command)->flags);
        }
    }
    VECTOR_EACH(choice, choices) {
        bool is_fish = strstr(before, "case") != NULL;
        const char *rest = !(*choice)->is_command ? "'" : is_fish ? "*'" : "'*";
        buffer_format(out, "%s'%s%s%s%s%s\n", before, (*choice)->path, rest, between,
                      strings_join(out->arena, &(*choice)->words, " "), after);
    }
}

/* The global flags that take a value, which may stand before the command. */
static const char *valued_flags(Arena *arena, const char *separator) {
    Strings names = {0};
    for (const Flag *flag = cli_global_flags; flag->name != NULL; flag++) {
        if (flag->value != NULL) {
            VECTOR_PUSH(arena, names, flag->name);
        }
    }
    return strings_join(arena, &names, separator);
}

static void append_bourne(Buffer *out, const char *typed_words) {
    buffer_format(
        out,
        "    local word previous= typed= choices=\n    for word in %s; do\n"
        "        case $previous in %s) ;; *) [[ $word == -* ]] || typed+=${typed:+ }$word ;; esac\n"
        "        previous=$word\n    done\n    case $typed in\n",
        typed_words, valued_flags(out->arena, "|"));
    append_choices(out, "    ", ") choices='", "' ;;");
    buffer_format(out, "    esac\n    case $previous in %s) choices= ;; esac\n",
                  valued_flags(out->arena, "|"));
}

void describe_bash(Buffer *out) {
    buffer_append(out, "_framework() {\n");
    append_bourne(out, "\"${COMP_WORDS[@]:1:COMP_CWORD-1}\"");
    buffer_append(out, "    mapfile -t COMPREPLY < <(compgen -W \"$choices\" -- "
                       "\"${COMP_WORDS[COMP_CWORD]}\")\n}\n"
                       "complete -o default -F _framework framework\n");
}

void describe_zsh(Buffer *out) {
    buffer_append(out, "#compdef framework\n");
    append_bourne(out, "${words[2,CURRENT-1]}");
    buffer_append(out, "    compadd -- ${=choices} || _files\n");
}

void describe_fish(Buffer *out) {
    buffer_format(
        out,
        "function __framework_choices\n    set -l typed\n    set -l previous ''\n"
        "    for word in (commandline -opc)[2..]\n"
        "        contains -- $previous %s; or string match -q -- '-*' $word; or set -a typed "
        "$word\n"
        "        set previous $word\n    end\n"
        "    contains -- $previous %s; and __fish_complete_path (commandline -ct); and return\n"
        "    switch \"$typed\"\n",
        valued_flags(out->arena, " "), valued_flags(out->arena, " "));
    append_choices(out, "    case ", "; printf '%s\\n' ", "");
    buffer_append(out, "    end\nend\ncomplete -c framework -f -a '(__framework_choices)'\n");
}
