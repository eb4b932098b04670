/* Works out, for one tree, what becomes of each migration of the branch. */
#include "base/file.h"
#include "base/hash.h"
#include "base/json_read.h"
#include "base/json_write.h"
#include "base/source.h"
#include "base/text.h"
#include "migrate/enforce/enforce.h"
#include "migrate/generate/rebase_names.h"
#include "migrate/generate/rebase_steps.h"
#include "migrate/kinds/column/column.h"
#include "migrate/store/items.h"

#include <string.h>

typedef struct {
    Context *context;
    Arena *arena;
    const Compilation *compilation;
    int postgres;           /* the project's setting */
    MigrationListing trunk; /* what stays, and then what has been moved */
    MigrationPointers branch;
    const BranchEdit *edit; /* the one at hand; `migration` below is its holder */
    Base base;
    RuleList items;
    RuleList old_items; /* before the migration at hand, on its own branch */
    bool are_old_items_exact;
    Map lost_names;        /* those that the other branch renames or removes */
    RuleList merged_items; /* of the DSL files */
    RebasedTree *tree;
} Rebaser;

static bool refuse(Rebaser *rebaser, const char *message, const char *hint) {
    context_error(rebaser->context, CHECK010, NO_SPAN, "%s", message)->hint = hint;
    return false;
}

static bool find_named(Rebaser *rebaser, const MigrationListing *listing, const char *name,
                       Map *branch) {
    Strings rivals = {0};
    long number = 0;
    bool is_number = name != NULL && text_to_count(name, &number);
    for (size_t index = 0; index < listing->migrations.count; index++) {
        const Migration *migration = &listing->migrations.items[index];
        bool has_rival =
            (index > 0 && migration[-1].number == migration->number) ||
            (index + 1 < listing->migrations.count && migration[1].number == migration->number);
        if (has_rival && (name == NULL || (is_number && migration->number == number))) {
            VECTOR_PUSH(rebaser->arena, rivals, migration->id);
        }
    }
    if (name == NULL || rivals.count > 0) {
        context_error(rebaser->context, CLI003, NO_SPAN, "name the migration to move%s%s",
                      rivals.count > 0 ? ": one of " : "",
                      strings_join(rebaser->arena, &rivals, ", "))
            ->hint = "Give the whole name of the one that no database has applied.";
        return false;
    }
    const Migration *named = listing_find(rebaser->context, listing, name);
    return named != NULL && map_add(branch, named->id);
}

/* Follows the names of the old base through the trunk's migrations from `first` on. */
static bool find_lost_names(Rebaser *rebaser, size_t first) {
    Arena *arena = rebaser->arena;
    RuleList items = rebaser->old_items;
    SchemaHistory history = {0};
    for (size_t index = first;; index++) {
        RuleDelta delta;
        const Schema *schema = items_read_list(rebaser->context, &items, NO_SPAN);
        if (schema == NULL) {
            return false;
        }
        VECTOR_PUSH(arena, history, schema);
        if (index == rebaser->trunk.migrations.count) {
            break;
        }
        if (!migration_schema_delta(rebaser->context, &rebaser->trunk.migrations.items[index],
                                    &delta)) {
            return false;
        }
        items = rule_apply(arena, &items, &delta);
    }
    rebaser->lost_names = rebase_lost_names(arena, rebaser->base.engine, &history);
    return true;
}

/* The state that the branch left from. If an earlier rebase has moved the migration that it
 * followed, the trunk up to that number is only an approximation. */
static bool fold_old_base(Rebaser *rebaser, const Migration *first) {
    MigrationListing *trunk = &rebaser->trunk;
    size_t count = (size_t)first->number - 1;
    count = count < trunk->migrations.count ? count : trunk->migrations.count;
    rebaser->are_old_items_exact =
        first->manifest.dependencies.count == 0 ||
        (count > 0 &&
         strings_contain(&first->manifest.dependencies, trunk->migrations.items[count - 1].id));
    return fold_schema_items(rebaser->context, trunk, count, &rebaser->old_items) &&
           find_lost_names(rebaser, count);
}

static bool split(Rebaser *rebaser, MigrationListing *listing, const char *name) {
    Map branch = {.arena = rebaser->arena};
    if (!find_named(rebaser, listing, name, &branch)) {
        return false;
    }
    rebaser->trunk = (MigrationListing){listing->folder, true, .by_id = {.arena = rebaser->arena}};
    VECTOR_EACH(migration, listing->migrations) {
        VECTOR_EACH(dependency, migration->manifest.dependencies) {
            if (map_get(&branch, *dependency) != NULL) {
                map_add(&branch, migration->id);
            }
        }
        if (map_get(&branch, migration->id) != NULL) {
            VECTOR_PUSH(rebaser->arena, rebaser->branch, migration);
        } else {
            VECTOR_PUSH(rebaser->arena, rebaser->trunk.migrations, *migration);
        }
    }
    VECTOR_EACH(migration, rebaser->trunk.migrations) {
        map_put(&rebaser->trunk.by_id, migration->id, migration);
    }
    size_t count = rebaser->trunk.migrations.count;
    rebaser->base.number = (long)count;
    rebaser->base.previous = count > 0 ? VECTOR_LAST(rebaser->trunk.migrations).id : NULL;
    const Migration *first = listing_find(rebaser->context, listing, name);
    if (first->number == (long)count + 1 &&
        (count == 0 || strings_contain(&first->manifest.dependencies, rebaser->base.previous))) {
        return refuse(
            rebaser,
            arena_format(rebaser->arena, "%s follows the migration before it already", first->id),
            "There is nothing to rebase.");
    }
    return listing_check_chain(rebaser->context, &rebaser->trunk) &&
           fold_rules(rebaser->context, &rebaser->trunk, count, &rebaser->base.state.rules) &&
           fold_schema_items(rebaser->context, &rebaser->trunk, count, &rebaser->items) &&
           fold_old_base(rebaser, first);
}

static json_object *manifest_of(const Rebaser *rebaser, const Migration *migration) {
    return json_read_text(rebaser->arena, migration->files[MIGRATION_MANIFEST]->text);
}

/* The manifest with a new id and dependency, and the rest as it is. */
static const char *renumber_manifest(const Rebaser *rebaser, const Migration *migration,
                                     const char *id) {
    JsonWriter json = json_writer(rebaser->arena, JSON_PRETTY);
    json_object *manifest = manifest_of(rebaser, migration);
    const char *previous = rebaser->base.previous;
    json_begin_object(&json, NULL);
    json_put_string(&json, "id", id);
    json_object_object_foreach(manifest, key, value) {
        if (!text_equal(key, "id") && !text_equal(key, "dependencies")) {
            json_put_value(&json, key, value);
        }
    }
    json_put_strings(&json, "dependencies", &(Strings){&previous, previous != NULL, 0});
    json_end_object(&json);
    return json_finish(&json);
}

static void add_draft(Rebaser *rebaser, const Draft *draft) {
    VECTOR_PUSH(rebaser->arena, rebaser->tree->drafts, *draft);
    rebaser->base.previous = draft->id;
    rebaser->base.number++;
}

static bool check_unedited(Rebaser *rebaser, Migration *migration) {
    static const MigrationFile files[] = {MIGRATION_UP, MIGRATION_DOWN};
    const json_object *record = json_get(manifest_of(rebaser, migration), "generated");
    for (size_t index = 0; index < COUNT_OF(files); index++) {
        const Source *source = migration_source(rebaser->context, migration, files[index]);
        if (source == NULL) {
            return false;
        }
        if (!text_equal(json_get_string(record, migration_file_name(files[index])),
                        hash_labelled(rebaser->arena, source->text, source->length))) {
            return refuse(rebaser,
                          arena_format(rebaser->arena,
                                       "%s was edited by hand, and a rebase would discard the edit",
                                       source->path),
                          "Move your SQL to up.pre.sql, data.sql or up.post.sql and restore the "
                          "file. Or renumber the migration by hand.");
        }
    }
    return true;
}

/* For a member that is stored inside its owner's item, which may be NULL. */
static bool lists_member(json_object *item, const Object *member) {
    if (!json_object_is_type(item, json_type_object)) {
        return false;
    }
    json_object_object_foreach(item, key, list) {
        (void)key;
        for (size_t index = 0; index < json_count(list); index++) {
            if (text_equal(json_get_string(json_at(list, index), "name"), member->name.name)) {
                return true;
            }
        }
    }
    return false;
}

/* A manifest lists only the tables and columns that lose values. For a sequence, an attribute or
 * the like, the migration's own edit has to show that it removed that object. */
static bool was_removed(Arena *arena, const RuleDelta *delta, const Object *object) {
    const Object *owner = object->kind->word != NULL ? object : object_top(object);
    VECTOR_EACH(change, *delta) {
        json_object *item = rebase_read_edit(arena, change->from);
        const char *space = json_get_string(item, "schema");
        if (text_equal(json_get_string(item, "kind"), owner->kind->word) &&
            text_equal(json_get_string(item, "name"), owner->name.name) &&
            text_equal(space != NULL ? space : DEFAULT_NAMESPACE, object_top(object)->name.space)) {
            json_object *after = rebase_read_edit(arena, change->to);
            return owner == object ? after == NULL
                                   : lists_member(item, object) && !lists_member(after, object);
        }
    }
    return false;
}

static bool was_lost_before(Rebaser *rebaser, const RuleDelta *delta, const Change *change) {
    if (old_table(change) == NULL) {
        return change->from != NULL && was_removed(rebaser->arena, delta, change->from);
    }
    const char *column = old_column(change) != NULL ? old_column(change)->name : NULL;
    const Pair *owner = change->pair->parent;
    const Object *table = owner != NULL && rebaser->edit->steps.count > 1 ? owner->to : NULL;
    OBJECTS_EACH(step, rebaser->edit->steps) {
        VECTOR_EACH(place, step->manifest.cannot_restore) {
            if ((text_equal(place->table, old_table(change)->name.name) ||
                 (table != NULL && text_equal(place->table, table->name.name))) &&
                text_equal(place->column, column)) {
                return true;
            }
        }
    }
    return false;
}

static bool drops_values(const Change *change) {
    if (change_is(change, VERB_DROP, &attribute_kind) ||
        change_is(change, VERB_DROP, &sequence_kind)) {
        return change->class == CLASS_LOSSY;
    }
    return (change->hazards & HAZARD_DROPS_VALUES) != 0 && column_conversion(change) == NULL;
}

/* The flag was given for what the migration dropped then, not for what a bad merge has lost since.
 */
static bool check_losses(Rebaser *rebaser, Migration *migration, const Plan *plan) {
    RuleDelta delta;
    if (!rebase_edit_delta(rebaser->context, rebaser->edit, &delta)) {
        return false;
    }
    OBJECTS_EACH(change, plan->changes) {
        if (drops_values(change) && !was_lost_before(rebaser, &delta, change)) {
            return refuse(rebaser,
                          arena_format(rebaser->arena, "%s would now %s, which it did not before",
                                       migration->id, change->description),
                          "Check that the merged ddl.dsl has the edits of both branches.");
        }
    }
    return true;
}

static PlanOptions options_of(const Rebaser *rebaser) {
    return rebase_options(rebaser->arena, rebaser->edit, rebaser->postgres);
}

static bool plan_again(Rebaser *rebaser, Migration *migration, const Compilation *wanted) {
    const GenerateOptions options = {strchr(migration->id, '_') + 1, .plan = options_of(rebaser)};
    Proposal proposal;
    OBJECTS_EACH(step, rebaser->edit->steps) {
        if (!check_unedited(rebaser, step)) {
            return false;
        }
    }
    rebaser->base.state.schema = items_read_list(rebaser->context, &rebaser->items, NO_SPAN);
    if (rebaser->base.state.schema == NULL ||
        !generate_from(rebaser->context, &rebaser->base, wanted, &options, &proposal) ||
        !check_losses(rebaser, migration, &proposal.plan)) {
        return false;
    }
    if (proposal.drafts.count == 0) {
        return refuse(rebaser,
                      arena_format(rebaser->arena, "the merged DSL files leave %s nothing to do",
                                   migration->id),
                      "If the other branch made the same change, remove this migration. If not, "
                      "mend the merge.");
    }
    rebase_carry_files(rebaser->arena, rebaser->edit, &proposal, rebaser->tree);
    VECTOR_EACH(draft, proposal.drafts) {
        add_draft(rebaser, draft);
    }
    rebaser->base.state = proposal.state;
    rebaser->items = items_write(rebaser->arena, proposal.state.schema, NULL);
    return true;
}

typedef struct {
    const char *conflict; /* the key of something that both branches edit */
    bool is_stale;        /* what follows from the edits overlaps, so the SQL no longer fits */
} Overlap;

/* Finds the changes of the delta that do not start from what the list holds. */
static void find_overlap(Arena *arena, const RuleList *list, const RuleDelta *delta,
                         Overlap *overlap) {
    VECTOR_EACH(change, *delta) {
        const Rule *rule = rule_find(list, change->key);
        const char *found = rule != NULL ? rule->value : NULL;
        if (found == NULL || change->from == NULL
                ? found == change->from
                : json_object_equal(json_read_text(arena, found),
                                    json_read_text(arena, change->from))) {
            continue;
        }
        if (items_is_generated(change->key) ||
            json_object_equal(rebase_read_edit(arena, found),
                              rebase_read_edit(arena, change->from))) {
            overlap->is_stale = true;
        } else if (overlap->conflict == NULL) {
            overlap->conflict = change->key;
        }
    }
}

static const char *start_again_hint(const Rebaser *rebaser) {
    const char *folder = rebaser->trunk.folder;
    return arena_format(rebaser->arena,
                        "Move this branch's migrations out of %s, delete %s, and run "
                        "`framework migrate generate`. Then bring back the SQL that you wrote.",
                        folder, path_join(rebaser->arena, folder, SNAPSHOT_FILE));
}

static bool refuse_overlap(Rebaser *rebaser, const char *message) {
    return refuse(rebaser, message, start_again_hint(rebaser));
}

static MovedEdit edit_of(const Rebaser *rebaser, const Migration *migration,
                         const RuleDelta *delta) {
    return (MovedEdit){migration,           options_of(rebaser),          *delta,
                       &rebaser->old_items, rebaser->are_old_items_exact, &rebaser->items};
}

/* `merged` is the schema after the migration. Only that of the DSL files can be corrected there. */
static bool check_meaning(Rebaser *rebaser, const MovedEdit *edit, const Schema *merged) {
    bool is_from_dsl = merged == rebaser->compilation->state.schema;
    const char *fault = rebase_find_changed_meaning(rebaser->arena, rebaser->base.engine, edit,
                                                    &rebaser->lost_names, merged, is_from_dsl);
    if (fault == NULL) {
        return true;
    }
    const char *hint = start_again_hint(rebaser);
    return refuse(
        rebaser,
        arena_format(rebaser->arena, "%s and the other branch do not fit together: %s",
                     edit->migration->id, fault),
        is_from_dsl
            ? arena_format(
                  rebaser->arena,
                  "Correct it in ddl.dsl or its included files and try again, or start afresh. %s",
                  hint)
            : hint);
}

static bool plan_from_dsl(Rebaser *rebaser, Migration *migration, const RuleDelta *schema_delta) {
    const MovedEdit edit = edit_of(rebaser, migration, schema_delta);
    return check_meaning(rebaser, &edit, rebaser->compilation->state.schema) &&
           plan_again(rebaser, migration, rebaser->compilation);
}

/* No DSL files describe the state after a migration in the middle of a branch. Its own edits on
 * top of the other branch do, once the rules have generated their objects. */
static bool plan_from_edits(Rebaser *rebaser, Migration *migration, const State *edited) {
    bool is_whole = migration->manifest.has_rollback_notes;
    Compilation wanted = *rebaser->compilation;
    wanted.state =
        (State){is_whole ? enforce_regenerate(rebaser->arena, edited) : NULL, edited->rules};
    if (wanted.state.schema != NULL) {
        return plan_again(rebaser, migration, &wanted);
    }
    return refuse_overlap(
        rebaser,
        arena_format(rebaser->arena,
                     "%s overlaps the other branch, and cannot be planned again: %s", migration->id,
                     is_whole ? "the rules of one branch do not fit the tables of the other"
                              : "it is hand-written"));
}

static void keep_sql(Rebaser *rebaser, const Migration *migration) {
    Arena *arena = rebaser->arena;
    Draft draft = {
        .id = arena_format(arena, "%03ld%s", rebaser->base.number + 1, strchr(migration->id, '_'))};
    for (MigrationFile file = 0; file < MIGRATION_FILE_COUNT; file++) {
        draft.files[file] = migration->files[file] != NULL ? migration->files[file]->text : NULL;
    }
    draft.files[MIGRATION_MANIFEST] = renumber_manifest(rebaser, migration, draft.id);
    VECTOR_PUSH(arena, rebaser->tree->moved, (Renumbering){migration->id, draft.id});
    add_draft(rebaser, &draft);
}

/* Moves a migration that is not planned from the merged DSL files. It keeps its SQL if the other
 * branch has left alone both the items that it changes and those that its SQL was planned around.
 */
static bool carry_over(Rebaser *rebaser, Migration *migration, const RuleDelta *schema_delta) {
    Arena *arena = rebaser->arena;
    Rules rules = rebaser->base.state.rules;
    Overlap overlap = {0};
    bool is_generated = migration->manifest.has_rollback_notes;
    OBJECTS_EACH(step, rebaser->edit->steps) {
        if (migration_source(rebaser->context, step, MIGRATION_DOWN) == NULL) {
            return false;
        }
    }
    find_overlap(arena, &rebaser->items, schema_delta, &overlap);
    RuleList items = rule_apply(arena, &rebaser->items, schema_delta);
    for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
        RuleDelta delta;
        if (!migration_rule_delta(rebaser->context, migration, file,
                                  is_generated ? NULL : &rules.files[file], &delta)) {
            return false;
        }
        find_overlap(arena, &rules.files[file], &delta, &overlap);
        rules.files[file] = rule_apply(arena, &rules.files[file], &delta);
    }
    if (overlap.conflict != NULL) {
        return refuse_overlap(rebaser,
                              arena_format(arena, "%s and the other branch both change `%s`",
                                           migration->id, overlap.conflict));
    }
    Context quiet = {.arena = arena};
    const State edited = {items_read_list(&quiet, &items, NO_SPAN), rules};
    if (edited.schema == NULL) {
        return refuse_overlap(
            rebaser,
            arena_format(arena, "the changes of %s and the other branch do not fit together",
                         migration->id));
    }
    const MovedEdit edit = edit_of(rebaser, migration, schema_delta);
    BrokenUse use = rebase_find_broken_use(arena, &edit, &rebaser->merged_items);
    if (use.user != NULL && !use.is_derived) {
        return refuse_overlap(
            rebaser,
            arena_format(arena,
                         "%s and the other branch do not fit together: `%s` needs `%s` as it was",
                         migration->id, use.user, use.used));
    }
    if (!check_meaning(rebaser, &edit, edited.schema)) {
        return false;
    }
    if (overlap.is_stale || use.user != NULL ||
        !rebase_sql_fits(arena, rebaser->base.engine, &edit)) {
        return plan_from_edits(rebaser, migration, &edited);
    }
    rebaser->items = items;
    rebaser->base.state.rules = rules;
    OBJECTS_EACH(step, rebaser->edit->steps) {
        keep_sql(rebaser, step);
    }
    return true;
}

/* Whether a step of an online change has been edited or tuned, which planning it again would
 * discard. */
static bool is_customised(const Rebaser *rebaser) {
    Arena *arena = rebaser->arena;
    OBJECTS_EACH(step, rebaser->edit->steps) {
        json_object *manifest = manifest_of(rebaser, step);
        bool is_edited = step->files[MIGRATION_UP] == NULL || step->files[MIGRATION_DOWN] == NULL ||
                         !migration_is_as_generated(arena, step, MIGRATION_UP) ||
                         !migration_is_as_generated(arena, step, MIGRATION_DOWN);
        if (json_get(manifest, "batches") != NULL || step->manifest.brief_lock_wait != 0 ||
            (is_edited && (rebaser->edit->steps.count > 1 || !step->manifest.is_transactional))) {
            return true;
        }
    }
    return false;
}

bool rebase_plan_tree(Context *context, const Project *project, MigrationListing *listing,
                      Engine engine, const char *name, const Compilation *compilation,
                      RebasedTree *tree) {
    Arena *arena = context->arena;
    Rebaser rebaser = {context,
                       arena,
                       compilation,
                       project->postgres,
                       .base.engine = engine,
                       .tree = tree,
                       .merged_items = items_write(arena, compilation->state.schema, NULL)};
    if (!split(&rebaser, listing, name)) {
        return false;
    }
    const BranchEdits edits = rebase_group_edits(arena, &rebaser.branch);
    const BranchEdit *last_generated = NULL;
    VECTOR_EACH(edit, edits) {
        last_generated = edit->holder->manifest.has_rollback_notes ? edit : last_generated;
    }
    VECTOR_EACH(edit, edits) {
        RuleDelta delta;
        rebaser.edit = edit;
        if (!rebase_edit_delta(context, edit, &delta) ||
            !(edit == last_generated && !is_customised(&rebaser)
                  ? plan_from_dsl(&rebaser, edit->holder, &delta)
                  : carry_over(&rebaser, edit->holder, &delta))) {
            return false;
        }
        rebaser.old_items = rule_apply(arena, &rebaser.old_items, &delta);
    }
    /* A migration that kept its SQL has changed only the items. The snapshot's version follows from
     * the schema. */
    rebaser.base.state.schema = items_read_list(context, &rebaser.items, NO_SPAN);
    if (rebaser.base.state.schema == NULL) {
        return false;
    }
    tree->snapshot =
        snapshot_write(arena, rebaser.base.previous, &rebaser.items, &rebaser.base.state);
    return true;
}
