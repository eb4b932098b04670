#include "runtime/apply/refusal.h"

#include "base/text.h"
#include "migrate/sql/directives.h"
#include "migrate/sql/words.h"
#include "runtime/apply/aliases.h"
#include "runtime/apply/executed_query.h"
#include "runtime/apply/intent.h"

#include <string.h>

static const struct {
    const char *before, *after; /* around the list of places */
    const char *hint;
} texts[] = {
    [LOSS_STORED] = {"would discard the values stored in ", "",
                     "Back them up if you need them, then pass --force."},
    [LOSS_DELETED] = {"would delete from ", "",
                      "Only a DELETE ... WHERE of that table is taken to be meant, and a cascade, "
                      "a trigger or a block is not.\n"
                      "Move those rows, or delete them by name in down.sql, or pass --force."},
    [LOSS_CLEARED] = {"would clear references in ", "",
                      "A foreign key's SET NULL or SET DEFAULT overwrites them. Point those rows "
                      "elsewhere, or pass --force."},
    [LOSS_INVENTED] =
        {"would make up values for ", "",
         "The column is required again, and those rows have no value in it. Give "
         "them one first,\nor put an UPDATE of your own in down.sql, or pass --force."},
    [LOSS_HIDDEN] = {"would discard what is stored in ", ", where this role cannot see all rows",
                     "Row security or a missing privilege hides them. Connect as a role that sees "
                     "them, or pass --force.\nA run by the table's owner can look past forced row "
                     "security, but --dry-run cannot."},
    [LOSS_UNCOUNTED] = {"would write to ", ", where the server does not count deleted rows",
                        "It is a foreign table, or track_counts is off. Check down.sql yourself, "
                        "then pass --force."},
    [LOSS_POSITION] =
        {"would drop the sequence ", ", which has handed out numbers",
         "Made again, it would hand out the same ones. Note its position, then pass --force."},
    [LOSS_EXTENSION] = {"would drop the extension ", ", which it did not install",
                        "Take the drop out of down.sql, or pass --force."},
};

void refusal_report_losses(Context *context, const Migration *migration, const Losses *losses) {
    for (LossKind kind = 0; kind < COUNT_OF(texts); kind++) {
        const char *places = loss_list(context->arena, losses, kind);
        if (places != NULL) {
            context_error(context, MIG024, NO_SPAN, "rolling back %s %s%s%s", migration->id,
                          texts[kind].before, places, texts[kind].after)
                ->hint = texts[kind].hint;
        }
    }
}

void refusal_note_unforeseen(Context *context, const Migration *migration, Span span) {
    context_note(context, MIG029, span,
                 "what the rollback of %s deletes or fills in shows only when it runs",
                 migration->id)
        ->hint = "It is checked then, before anything of that migration is committed.";
}

static bool adds_column(const SqlStatements *statements, const char *column) {
    VECTOR_EACH(statement, *statements) {
        if (words_mention(statement->text, "add") && words_mention(statement->text, column)) {
            return true;
        }
    }
    return false;
}

/* A block may never have reached its DROP, so that counts only if down.sql adds the column. */
static void add_dropped_in_blocks(Arena *arena, const Work *work, const SqlStatements *up,
                                  Strings *lost) {
    VECTOR_EACH(statement, *up) {
        SqlEffects effects = words_start_with(statement->text, "do") && !intent_is_helper(statement)
                                 ? intent_block_effects(arena, statement)
                                 : (SqlEffects){0};
        VECTOR_EACH(effect, effects) {
            if (effect->kind != EFFECT_DROP_COLUMN ||
                !adds_column(&work->statements, effect->column)) {
                continue;
            }
            const char *label =
                loss_label(arena, &(DataPlace){effect->schema, effect->table, effect->column});
            if (!strings_contain(lost, label)) {
                VECTOR_PUSH(arena, *lost, label);
            }
        }
    }
}

/* A generated manifest says it. Of a hand-written migration only its SQL can. */
static void report_unrestored(const Database *database, const Work *work, const SqlStatements *up) {
    const Migration *migration = work->migration;
    Arena *arena = database->context->arena;
    Strings lost = {0};
    VECTOR_EACH(place, migration->manifest.cannot_restore) {
        VECTOR_PUSH(arena, lost, loss_label(arena, place));
    }
    Aliases aliases = aliases_new(arena, database->driver->engine == ENGINE_SQLITE);
    SqlEffects effects =
        migration->manifest.has_rollback_notes ? (SqlEffects){0} : intent_effects(database, up);
    VECTOR_EACH(effect, effects) {
        DataPlace place = {effect->schema, effect->table, effect->column};
        if (intent_destroys(effect) && effect->table != NULL && !intent_is_scaffolding(&place) &&
            aliases_resolve(&aliases, &place)) {
            VECTOR_PUSH(arena, lost, loss_label(arena, &place));
        }
        aliases_follow(&aliases, effect);
    }
    if (!migration->manifest.has_rollback_notes) {
        add_dropped_in_blocks(arena, work, up, &lost);
    }
    if (lost.count > 0) {
        context_error(database->context, MIG024, NO_SPAN,
                      "rolling back %s cannot restore the values of %s", migration->id,
                      strings_join(arena, &lost, ", "))
            ->hint = "Only a backup has them. Pass --force to restore the structure alone.";
    }
}

/* The step of an online change that validates a constraint has nothing to undo. */
bool refusal_is_empty_down(Arena *arena, const Migration *migration, const SqlStatements *up,
                           const SqlStatements *down) {
    if (down->count > 0 || up->count == 0) {
        return false;
    }
    VECTOR_EACH(statement, *up) {
        if (statement->span.source != migration->files[MIGRATION_UP]) {
            return true;
        }
    }
    return !migration_is_as_generated(arena, migration, MIGRATION_UP) ||
           !migration_is_as_generated(arena, migration, MIGRATION_DOWN);
}

/* As in ALTER TABLE t DROP CONSTRAINT IF EXISTS a, DROP CONSTRAINT IF EXISTS b. */
static bool only_drops_constraints(Arena *arena, SqlTokens rest) {
    bool is_drop = words_take(&rest, "alter table");
    words_take(&rest, "if exists");
    words_take(&rest, "only");
    is_drop = is_drop && words_take_quoted(arena, &rest) != NULL;
    do {
        is_drop = is_drop && words_take(&rest, "drop constraint if exists ?");
    } while (is_drop && words_take(&rest, ","));
    return is_drop && rest.count == 0;
}

/* Such a block or query looks in the catalog for what is there to drop. */
static bool drops_scaffolding(const SqlStatement *statement) {
    return (intent_is_helper(statement) || executed_query_is(statement)) &&
           strstr(statement->text, SHADOW_PREFIX) != NULL;
}

/* Whether it is right whichever of up.sql's statements have run. */
static bool undoes_any_part(Arena *arena, const SqlStatements *down) {
    VECTOR_EACH(statement, *down) {
        SqlTokens tokens = words_of(arena, statement->text);
        if (!tokens_match(&tokens, "drop index * if exists") &&
            !tokens_match(&tokens, "create index * if not exists") &&
            !tokens_match(&tokens, "create unique index * if not exists") &&
            !only_drops_constraints(arena, tokens) && !drops_scaffolding(statement) &&
            !words_start_with(statement->text, "set reset lock")) {
            return false;
        }
    }
    return true;
}

static void report_half_run(Context *context, const Work *work, const SqlStatements *up) {
    const HalfRun *half_run = work->half_run;
    const Migration *migration = work->migration;
    if (half_run->is_rollback || half_run->done >= up->count ||
        undoes_any_part(context->arena, &work->statements)) {
        return;
    }
    context_error(context, MIG024, NO_SPAN,
                  "%s is half run, and its down.sql is written for the whole of it", migration->id)
        ->hint = arena_format(
        context->arena,
        "%zu of its %s ran%s. Finish it with `framework migrate up`, and roll back then.\n"
        "Or undo them by hand and run `framework migrate repair %ld`, or pass --force to run all "
        "of down.sql.",
        half_run->done, text_counted(context->arena, up->count, "statement"),
        half_run->is_started ? ", and the next was begun" : "", migration->number);
}

void refusal_report_files(const Database *database, const Work *work, const SqlStatements *up) {
    Context *context = database->context;
    const Migration *migration = work->migration;
    if (migration->manifest.irreversible != NULL) {
        context_error(context, MIG024, NO_SPAN, "%s is irreversible: %s", migration->id,
                      migration->manifest.irreversible)
            ->hint = "With --force, its down.sql runs as it is, and it is recorded as not applied.";
    } else if (refusal_is_empty_down(context->arena, migration, up, &work->statements)) {
        context_error(context, MIG024, NO_SPAN,
                      "the down.sql of %s has no statement, so it would undo nothing",
                      migration->id)
            ->hint = REFUSAL_EMPTY_DOWN_HINT
            "\nWith --force it is recorded as not applied, and the next `up` runs it again.";
    } else if (work->half_run != NULL) {
        report_half_run(context, work, up);
    }
    report_unrestored(database, work, up);
    VECTOR_EACH(statement, work->statements) {
        if (!work_is_transactional(work) && intent_stands_alone(statement) &&
            intent_is_unforeseeable(statement) && !executed_query_is(statement)) {
            context_error(context, MIG024, statement->span,
                          "rolling back %s runs code that may commit as it goes", migration->id)
                ->hint =
                "What it deletes could not be undone. Check it yourself, then pass --force.";
        }
    }
}
