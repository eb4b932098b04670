/* A trigger in PostgreSQL. Its name is that of its table or view, and its `label` its own. */
#ifndef MIGRATE_KINDS_TRIGGER_TRIGGER_H
#define MIGRATE_KINDS_TRIGGER_TRIGGER_H

#include "migrate/statements/rules.h"

/* When a trigger or a rule fires, as ALTER TABLE ... ENABLE says. */
typedef enum {
    FIRES_USUALLY,
    FIRES_NEVER,
    FIRES_ON_REPLICA,
    FIRES_ALWAYS,
} Firing;

struct Trigger {
    OBJECT_HEADER;
    const char *events; /* "BEFORE INSERT OR UPDATE", in the server's order */
    Strings columns;    /* of UPDATE OF */
    bool is_for_statement;
    bool is_constraint;
    QualifiedName referenced; /* FROM, of a constraint trigger */
    const char *deferral;     /* "DEFERRABLE INITIALLY DEFERRED"; may be NULL */
    const char *old_table;    /* the names of its transition tables; may be NULL */
    const char *new_table;
    const char *when; /* may be NULL */
    const char *call; /* the function, with its arguments as strings */
    Firing firing;
};

/* The function of a `call`. `arguments` may be NULL. */
QualifiedName trigger_callee(Arena *arena, const char *call, Strings *arguments);

/* For codec_word. */
extern const char *const firing_words[];
/* Takes ENABLE [REPLICA | ALWAYS] or DISABLE, if that comes next. */
bool firing_read(Statement *statement, Firing *firing);
/* "ENABLE REPLICA" and so on. */
const char *firing_command(Firing firing);
/* From the catalog's letter. */
Firing firing_from_letter(const char *letter);
/* For `amend`: reads ALTER TABLE ... ENABLE TRIGGER or the like, where `keyword` is that of a kind
 * which keeps a Firing at `offset`. */
bool firing_amend(Statement *statement, const char *keyword, size_t offset);

/* For this folder. */
Object *trigger_read(Statement *statement);
/* Adds the triggers of `has timestamps`, and their functions. */
void trigger_declare_timestamps(Arena *arena, const struct DdlFile *ddl, Schema *schema);

#endif
