/* The steps of an online change make sense only together: one adds a trigger that another removes,
 * and no schema model shows it. So a rebase keeps them all, or plans them all again. */
#include "base/json_read.h"
#include "base/source.h"
#include "base/text.h"
#include "migrate/generate/rebase_steps.h"

#include <string.h>

static json_object *manifest_of(Arena *arena, const Migration *migration) {
    return json_read_text(arena, migration->files[MIGRATION_MANIFEST]->text);
}

static Strings flags_of(Arena *arena, const Migration *migration) {
    return json_get_strings(arena, json_get(manifest_of(arena, migration), "generated"), "flags");
}

static bool is_step(const Migration *migration) {
    return migration->manifest.description != NULL &&
           strstr(migration->manifest.description, STEP_REMARK) != NULL;
}

/* One run of `migrate generate` gives its migrations one time and the same hashes of the DSL. */
static bool continues(Arena *arena, const BranchEdit *edit, const Migration *next) {
    const Migration *first = edit->steps.items[0];
    const Strings flags = flags_of(arena, first);
    const Strings next_flags = flags_of(arena, next);
    json_object *left = manifest_of(arena, first);
    json_object *right = manifest_of(arena, next);
    return strings_contain(&flags, "--online") && strings_equal(&flags, &next_flags) &&
           (is_step(next) || is_step(edit->holder)) &&
           text_equal(json_get_string(left, "timestamp"), json_get_string(right, "timestamp")) &&
           json_object_equal(json_get(left, "dslHashes"), json_get(right, "dslHashes"));
}

BranchEdits rebase_group_edits(Arena *arena, const MigrationPointers *branch) {
    BranchEdits edits = {0};
    OBJECTS_EACH(migration, *branch) {
        if (edits.count == 0 || !continues(arena, &VECTOR_LAST(edits), migration)) {
            VECTOR_PUSH(arena, edits, (BranchEdit){.holder = migration});
        }
        BranchEdit *edit = &VECTOR_LAST(edits);
        VECTOR_PUSH(arena, edit->steps, migration);
        edit->holder = is_step(migration) ? edit->holder : migration;
    }
    return edits;
}

/* The first release went ahead with what would block, and its steps take no brief locks. */
static bool had_downtime(const BranchEdit *edit) {
    bool has_downtime = false;
    bool is_newer = false;
    OBJECTS_EACH(step, edit->steps) {
        const Source *up = step->files[MIGRATION_UP];
        has_downtime |= step->manifest.requires_downtime;
        is_newer |= up != NULL && strstr(up->text, BRIEF_LOCK) != NULL;
    }
    return has_downtime || !is_newer;
}

PlanOptions rebase_options(Arena *arena, const BranchEdit *edit, int postgres) {
    const Strings flags = flags_of(arena, edit->holder);
    bool is_online = strings_contain(&flags, "--online");
    return (PlanOptions){.allow_destructive = strings_contain(&flags, "--allow-destructive"),
                         .archive = strings_contain(&flags, "--archive"),
                         .with_data = edit->holder->files[MIGRATION_DATA] != NULL,
                         .purge = strings_contain(&flags, "purge"),
                         .online = is_online,
                         .expand = strings_contain(&flags, "--expand"),
                         .allow_downtime = strings_contain(&flags, "--allow-downtime") ||
                                           (is_online && had_downtime(edit)),
                         .postgres = postgres};
}

/* The branch's base may be only an approximation, so the first step to touch an item says what it
 * was. */
bool rebase_edit_delta(Context *context, const BranchEdit *edit, RuleDelta *delta) {
    Arena *arena = context->arena;
    RuleList before = {0};
    RuleList after = {0};
    Map seen = {.arena = arena};
    OBJECTS_EACH(step, edit->steps) {
        if (!migration_schema_delta(context, step, delta)) {
            return false;
        }
        VECTOR_EACH(change, *delta) {
            if (map_add(&seen, change->key) && change->from != NULL) {
                VECTOR_PUSH(arena, before, (Rule){.key = change->key, .value = change->from});
            }
        }
        after = rule_apply(arena, &after, delta);
    }
    if (edit->steps.count > 1) {
        rule_sort(&before);
        *delta = rule_diff(arena, &before, &after);
    }
    return true;
}

/* A step that the new plan lacks leaves its files to the edit's own migration. */
void rebase_carry_files(Arena *arena, const BranchEdit *edit, Proposal *proposal,
                        RebasedTree *tree) {
    static const MigrationFile own_files[] = {MIGRATION_UP_PRE, MIGRATION_DATA, MIGRATION_UP_POST};
    OBJECTS_EACH(step, edit->steps) {
        Draft *heir = step == edit->holder ? &proposal->drafts.items[proposal->holder] : NULL;
        VECTOR_EACH(draft, proposal->drafts) {
            if (heir == NULL && text_equal(strchr(draft->id, '_'), strchr(step->id, '_'))) {
                heir = draft;
            }
        }
        heir = heir != NULL ? heir : &proposal->drafts.items[proposal->holder];
        for (size_t index = 0; index < COUNT_OF(own_files); index++) {
            const Source *source = step->files[own_files[index]];
            const char **file = &heir->files[own_files[index]];
            if (source != NULL) {
                *file = *file != NULL && own_files[index] != MIGRATION_DATA
                            ? arena_format(arena, "%s\n%s", *file, source->text)
                            : source->text;
            }
        }
        VECTOR_PUSH(arena, tree->moved, (Renumbering){step->id, heir->id});
    }
}
