/* Whether a trigger or a rule is enabled. */
#include "base/text.h"
#include "migrate/kinds/trigger/trigger.h"

const char *const firing_words[] = {[FIRES_USUALLY] = "enabled",
                                    [FIRES_NEVER] = "disabled",
                                    [FIRES_ON_REPLICA] = "replica",
                                    [FIRES_ALWAYS] = "always",
                                    NULL};

const char *firing_command(Firing firing) {
    static const char *const commands[] = {[FIRES_USUALLY] = "ENABLE",
                                           [FIRES_NEVER] = "DISABLE",
                                           [FIRES_ON_REPLICA] = "ENABLE REPLICA",
                                           [FIRES_ALWAYS] = "ENABLE ALWAYS"};
    return commands[firing];
}

bool firing_read(Statement *statement, Firing *firing) {
    if (statement_take(statement, "disable")) {
        *firing = FIRES_NEVER;
    } else if (statement_take(statement, "enable")) {
        *firing = statement_take(statement, "replica")  ? FIRES_ON_REPLICA
                  : statement_take(statement, "always") ? FIRES_ALWAYS
                                                        : FIRES_USUALLY;
    } else {
        return false;
    }
    return true;
}

Firing firing_from_letter(const char *letter) {
    return *letter == 'D'   ? FIRES_NEVER
           : *letter == 'R' ? FIRES_ON_REPLICA
           : *letter == 'A' ? FIRES_ALWAYS
                            : FIRES_USUALLY;
}

bool firing_amend(Statement *statement, const char *keyword, size_t offset) {
    Arena *arena = statement->arena;
    const char *word = text_lower(arena, keyword);
    if (!statement_take(statement, "alter table")) {
        return false;
    }
    statement_take(statement, "if exists");
    statement_take(statement, "only");
    const QualifiedName table = statement_qualified(statement);
    Firing firing = FIRES_USUALLY;
    if (!firing_read(statement, &firing) || !statement_take(statement, word)) {
        return false;
    }
    do {
        Statement at_name = *statement;
        const char *name = statement_name(statement);
        const Object *object =
            address_find(statement->scope->graph, (Address){keyword, table, .label = name});
        if (object == NULL) {
            statement_fail(&at_name, SCHEMA003, "no SQL file declares the %s %s on %s", word, name,
                           qualified_display(arena, table))
                ->hint = "Declare it, and name each one by itself.";
            return true;
        }
        *(Firing *)((char *)object + offset) = firing;
    } while (statement_take(statement, ",") && firing_read(statement, &firing) &&
             statement_take(statement, word));
    return true;
}
