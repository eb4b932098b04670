/* Finds the branch in each target's tree, plans them all, and only then writes. */
#include "migrate/generate/rebase.h"

#include "base/json_read.h"
#include "base/source.h"
#include "base/text.h"
#include "migrate/generate/rebase_steps.h"

#include <string.h>

static const char *name_of(const char *id) {
    const char *gap = strchr(id, '_');
    return gap != NULL ? gap + 1 : id;
}

static bool is_forked(Arena *arena, const MigrationListing *listing) {
    Context quiet = {.arena = arena};
    return !listing_check_chain(&quiet, listing);
}

static bool holds(Arena *arena, const MigrationListing *listing, const char *name) {
    Context quiet = {.arena = arena};
    return name == NULL || listing_find(&quiet, listing, name) != NULL;
}

/* NULL if the manifest records none. */
static json_object *dsl_hashes(Arena *arena, const Migration *migration) {
    json_object *hashes = json_get_object(
        json_read_text(arena, migration->files[MIGRATION_MANIFEST]->text), "dslHashes");
    return hashes != NULL && json_object_object_length(hashes) > 0 ? hashes : NULL;
}

static bool is_moved(const RebasedTree *tree, const char *id) {
    VECTOR_EACH(move, tree->moved) {
        if (text_equal(move->from, id)) {
            return true;
        }
    }
    return false;
}

/* Ids do not pair the trees: a change can be 004_tags and 005_tags_validate for PostgreSQL, and
 * 003_tags for SQLite. But one `migrate generate` records the same hashes of the DSL files in both.
 * The name settles what they leave open, as between migrations that were written by hand. */
static bool is_on_branch(Arena *arena, const Migration *migration, const MigrationListing *lead,
                         const RebasedTree *lead_tree) {
    json_object *hashes = dsl_hashes(arena, migration);
    int best_moved = 0;
    int best_staying = 0;
    VECTOR_EACH(other, lead->migrations) {
        int likeness = (hashes != NULL && json_object_equal(hashes, dsl_hashes(arena, other))) * 2 +
                       text_equal(name_of(migration->id), name_of(other->id));
        int *best = is_moved(lead_tree, other->id) ? &best_moved : &best_staying;
        *best = likeness > *best ? likeness : *best;
    }
    return best_moved > best_staying;
}

static bool has_rival(const MigrationListing *listing, const Migration *migration) {
    VECTOR_EACH(other, listing->migrations) {
        if (other != migration && other->number == migration->number) {
            return true;
        }
    }
    return false;
}

/* The first migration of the same branch in another tree, or NULL. The branch may open with
 * migrations that only this tree has. */
static const Migration *find_counterpart(Arena *arena, const MigrationListing *listing,
                                         const MigrationListing *lead,
                                         const RebasedTree *lead_tree) {
    const Migration *first = NULL;
    bool is_past_fork = false;
    VECTOR_EACH(migration, listing->migrations) {
        is_past_fork = is_past_fork || has_rival(listing, migration);
        if (first == NULL && is_past_fork && is_on_branch(arena, migration, lead, lead_tree)) {
            first = migration;
        }
    }
    while (first != NULL && first->manifest.dependencies.count > 0) {
        const Migration *parent = map_get(&listing->by_id, first->manifest.dependencies.items[0]);
        if (parent == NULL || parent->number >= first->number || !has_rival(listing, parent)) {
            break;
        }
        first = parent;
    }
    return first;
}

static bool plan_counterpart(Context *context, const Project *project, MigrationListing *listings,
                             Engine engine, Engine lead, const Compilation *compilation,
                             RebasedTree *trees) {
    MigrationListing *listing = &listings[engine];
    const Migration *first =
        find_counterpart(context->arena, listing, &listings[lead], &trees[lead]);
    if (first != NULL) {
        return rebase_plan_tree(context, project, listing, engine, first->id, compilation,
                                &trees[engine]);
    }
    listing_check_chain(context, listing);
    context_error(context, CHECK010, NO_SPAN, "cannot tell which migration in %s goes with %s",
                  listing->folder, trees[lead].moved.items[0].from)
        ->hint = "Move the SQLite tree's migration first, with `framework migrate rebase --sqlite "
                 "ID`. Then name the PostgreSQL tree's, without the flag.";
    return false;
}

/* A script may run `migrate rebase 002_tags` and then the same with --sqlite. The first command has
 * made it 003_tags in both trees, and the second must not fail for that. */
static bool was_moved_before(Arena *arena, const MigrationListing *listing, const char *name) {
    if (name == NULL || listing_number_of(name) == 0 || is_forked(arena, listing) ||
        holds(arena, listing, name)) {
        return false;
    }
    VECTOR_EACH(migration, listing->migrations) {
        if (migration->number > listing_number_of(name) &&
            text_equal(name_of(migration->id), name_of(name))) {
            return true;
        }
    }
    return false;
}

/* The tree that the name refers to: the first that needs a rebase and holds it. */
static Engine find_lead(Arena *arena, const MigrationListing *listings, const bool *is_wanted,
                        const char *name) {
    for (Engine engine = 0; engine < ENGINE_COUNT; engine++) {
        if (is_wanted[engine] && is_forked(arena, &listings[engine]) &&
            holds(arena, &listings[engine], name)) {
            return engine;
        }
    }
    return is_wanted[ENGINE_POSTGRES] ? ENGINE_POSTGRES : ENGINE_SQLITE;
}

bool rebase_project(Context *context, const Project *project, const Compilation *compilation,
                    const char *name, bool is_sqlite_only, RebasedTree *trees) {
    Arena *arena = context->arena;
    MigrationListing listings[ENGINE_COUNT] = {0};
    bool is_wanted[ENGINE_COUNT];
    for (Engine engine = 0; engine < ENGINE_COUNT; engine++) {
        const char *folder = project_tree(arena, project, engine);
        trees[engine] = (RebasedTree){.folder = folder};
        is_wanted[engine] = is_sqlite_only ? engine == ENGINE_SQLITE : project->targets[engine];
        if (is_wanted[engine] && !(rebase_check_finished(context, folder) &&
                                   listing_scan(context, folder, &listings[engine]) &&
                                   listing_read_all(context, &listings[engine]))) {
            return false;
        }
    }
    if (is_sqlite_only && project->targets[ENGINE_POSTGRES] &&
        was_moved_before(arena, &listings[ENGINE_SQLITE], name)) {
        return true;
    }
    Engine lead = find_lead(arena, listings, is_wanted, name);
    if (!rebase_plan_tree(context, project, &listings[lead], lead, name, compilation,
                          &trees[lead])) {
        return false;
    }
    for (Engine engine = 0; engine < ENGINE_COUNT; engine++) {
        if (engine != lead && is_wanted[engine] && is_forked(arena, &listings[engine]) &&
            !plan_counterpart(context, project, listings, engine, lead, compilation, trees)) {
            return false;
        }
    }
    return rebase_store(context, trees);
}
