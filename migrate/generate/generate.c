#include "migrate/generate/generate.h"

#include "base/json_write.h"
#include "base/text.h"
#include "config/layout.h"
#include "migrate/generate/label.h"
#include "migrate/generate/manifest_write.h"
#include "migrate/postgres/postgres.h"
#include "migrate/sqlite/sqlite.h"
#include "migrate/store/items.h"
#include <string.h>

enum {
    ITEM_DEPTH = 2
};

const Dialect *generate_dialect(Engine engine) {
    return engine == ENGINE_SQLITE ? &sqlite_dialect : &postgres_dialect;
}

static void put_items(JsonWriter *json, const char *key, const RuleDelta *delta, bool has_old,
                      bool has_new) {
    json_begin_array(json, key);
    VECTOR_EACH(change, *delta) {
        if ((change->from != NULL) != has_old || (change->to != NULL) != has_new) {
            continue;
        }
        if (has_old && has_new) {
            json_begin_object(json, NULL);
            json_put_raw(json, "from", change->from);
            json_put_raw(json, "to", change->to);
            json_end_object(json);
        } else {
            json_put_raw(json, NULL, has_old ? change->from : change->to);
        }
    }
    json_end_array(json);
}

static const char *write_schema_delta(Arena *arena, const RuleDelta *delta, int version) {
    JsonWriter json = json_writer(arena, ITEM_DEPTH);
    json_begin_object(&json, NULL);
    json_put_integer(&json, "version", version);
    put_items(&json, "added", delta, false, true);
    put_items(&json, "modified", delta, true, true);
    put_items(&json, "removed", delta, true, false);
    json_end_object(&json);
    return json_finish(&json);
}

typedef struct {
    Arena *arena;
    const Base *base;
    const GenerateOptions *options;
    Proposal *proposal;
    Label label;
    ManifestFacts facts;
    RuleList items; /* of the schema so far */
} Drafter;

static const char *sql_or(const char *sql, const char *comment) {
    return sql != NULL && *sql != '\0' ? sql : comment;
}

/* Whether the first release would take the stage for damaged, or run it in the wrong way. */
static bool needs_newer_runner(const Stage *stage) {
    const char *const files[] = {sql_or(stage->up_sql, ""), sql_or(stage->down_sql, "")};
    bool is_newer = stage->is_contract || stage->is_down_transactional != stage->is_transactional;
    for (size_t index = 0; index < COUNT_OF(files); index++) {
        is_newer |= strstr(files[index], BATCHED_UPDATE) != NULL ||
                    strstr(files[index], SHADOW_PREFIX) != NULL ||
                    (!stage->is_transactional && strstr(files[index], "BEGIN;\n") != NULL);
    }
    return is_newer;
}

/* The edit's own migration holds the rules, the backfill and the account of the changes. */
static void add_draft(Drafter *drafter, const Stage *stage, bool holds_edit) {
    static const ChangeList none = {0};
    Arena *arena = drafter->arena;
    Proposal *proposal = drafter->proposal;
    ManifestFacts *facts = &drafter->facts;
    const char *suffix = holds_edit ? NULL : stage->suffix;
    Draft draft = {.id = arena_format(arena, "%03ld_%s%s%s",
                                      drafter->base->number + (long)proposal->drafts.count + 1,
                                      drafter->label.name, suffix != NULL ? "_" : "",
                                      suffix != NULL ? suffix : "")};
    bool is_empty = drafter->options->is_empty;
    draft.files[MIGRATION_UP] =
        sql_or(stage != NULL ? stage->up_sql : NULL,
               is_empty ? "/* Write the migration's SQL here. */\n" : "/* No table changes. */\n");
    draft.files[MIGRATION_DOWN] = sql_or(stage != NULL ? stage->down_sql : NULL,
                                         is_empty ? "/* Write the SQL that undoes up.sql here. */\n"
                                                  : "/* No table changes. */\n");
    facts->version = 1;
    if (stage != NULL) {
        RuleList items = items_write(arena, stage->after, drafter->base->memo);
        const RuleDelta delta = rule_diff(arena, &drafter->items, &items);
        int old_version = items_version(arena, stage->before, &delta);
        int new_version = items_version(arena, stage->after, &delta);
        facts->version = old_version > new_version ? old_version : new_version;
        draft.files[MIGRATION_DDL] = write_schema_delta(arena, &delta, facts->version);
        facts->version = needs_newer_runner(stage) ? 2 : facts->version;
        drafter->items = items;
        proposal->state.schema = stage->after;
    }
    for (RuleFile file = 0; holds_edit && file < RULE_FILE_COUNT; file++) {
        if (proposal->rules[file].count > 0) {
            draft.files[MIGRATION_RULES + file] =
                layout_write_delta(arena, file, &proposal->rules[file]);
        }
    }
    draft.files[MIGRATION_DATA] = holds_edit ? proposal->plan.data_sql : NULL;
    proposal->holder = holds_edit ? proposal->drafts.count : proposal->holder;
    facts->up_sql = draft.files[MIGRATION_UP];
    facts->down_sql = draft.files[MIGRATION_DOWN];
    facts->has_data = draft.files[MIGRATION_DATA] != NULL;
    facts->id = draft.id;
    facts->description = suffix == NULL ? drafter->label.description
                                        : arena_format(arena, "%s" STEP_REMARK "%s)",
                                                       drafter->label.description, suffix);
    facts->stage = stage;
    facts->changes = holds_edit ? &proposal->plan.changes : &none;
    facts->breaking = holds_edit ? proposal->breaking : (BreakingNotes){0};
    draft.files[MIGRATION_MANIFEST] = manifest_write(arena, facts);
    facts->previous = draft.id;
    VECTOR_PUSH(arena, proposal->drafts, draft);
}

static void add_drafts(Drafter *drafter, bool has_more) {
    const Plan *plan = &drafter->proposal->plan;
    size_t holder = 0;
    while (holder < plan->stages.count && plan->stages.items[holder].suffix != NULL) {
        holder++;
    }
    /* Where no stage is the edit's own, the first will do, unless it cannot hold what there is. */
    bool is_apart = holder == plan->stages.count && has_more;
    bool comes_first =
        plan->stages.count == 0 || !text_equal(plan->stages.items[0].suffix, "enum_values");
    holder = holder < plan->stages.count || is_apart ? holder : 0;
    for (size_t index = 0; index <= plan->stages.count; index++) {
        if (is_apart && index == (comes_first ? 0U : 1U)) {
            add_draft(drafter, NULL, true);
        }
        if (index < plan->stages.count) {
            add_draft(drafter, &plan->stages.items[index], index == holder);
        }
    }
}

bool generate_from(Context *context, const Base *base, const Compilation *compilation,
                   const GenerateOptions *options, Proposal *proposal) {
    Arena *arena = context->arena;
    State wanted = compilation->state;
    if (options->is_empty || options->plan.purge) {
        wanted = (State){schema_without_archives(arena, base->state.schema), base->state.rules};
    }
    *proposal = (Proposal){.state = {base->state.schema, wanted.rules}};
    PlanOptions with_rules = options->plan;
    with_rules.old_rules = &base->state.rules;
    with_rules.new_rules = &wanted.rules;
    if (!plan_migration(context, generate_dialect(base->engine), base->state.schema, wanted.schema,
                        &with_rules, &proposal->plan)) {
        return false;
    }
    bool has_more = options->is_empty || options->plan.with_data;
    for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
        proposal->rules[file] =
            rule_diff(arena, &base->state.rules.files[file], &wanted.rules.files[file]);
        has_more |= proposal->rules[file].count > 0;
    }
    if (proposal->plan.stages.count == 0 && !has_more) {
        return true;
    }
    proposal->breaking = breaking_find(arena, &proposal->plan, &base->state.rules, &wanted.rules);
    Drafter drafter = {arena, base, options, proposal,
                       .items = base->items != NULL ? *base->items
                                                    : items_write(arena, base->state.schema, NULL)};
    if (!label_make(context, options->name, base->previous == NULL && !options->is_empty, proposal,
                    &drafter.label)) {
        return false;
    }
    drafter.facts = (ManifestFacts){.previous = base->previous,
                                    .timestamp = drafter.label.timestamp,
                                    .author = drafter.label.author,
                                    .compilation = compilation,
                                    .options = &options->plan,
                                    .is_online = options->plan.online &&
                                                 generate_dialect(base->engine)->has_online_changes,
                                    .is_hand_written = options->is_empty};
    add_drafts(&drafter, has_more);
    proposal->snapshot =
        snapshot_write(arena, drafter.facts.previous, &drafter.items, &proposal->state);
    return true;
}

static void note_contract(Context *context, Migration *last) {
    Context silent = {.arena = context->arena};
    if (migration_read(&silent, last) && last->manifest.is_contract) {
        context_note(context, MIG058, NO_SPAN, "this comes after the contract %s", last->id)->hint =
            "Where that is still held back, run `framework migrate up --contract` before you "
            "deploy this.";
    }
}

bool generate_next(Context *context, const Project *project, Engine engine,
                   const Compilation *compilation, const GenerateOptions *options,
                   Proposal *proposal) {
    Arena *arena = context->arena;
    const char *folder = project_tree(arena, project, engine);
    GenerateOptions for_project = *options;
    for_project.plan.postgres = project->postgres;
    options = &for_project;
    MigrationListing listing;
    Snapshot snapshot;
    const ItemMemo *memo = items_memo(arena, compilation->state.schema);
    if (!listing_open(context, folder, &listing) ||
        !snapshot_load(context, &listing, memo, &snapshot)) {
        return false;
    }
    size_t count = listing.migrations.count;
    const Base base = {
        engine,      snapshot.state,  count > 0 ? VECTOR_LAST(listing.migrations).id : NULL,
        (long)count, &snapshot.items, memo};
    if (!generate_from(context, &base, compilation, options, proposal)) {
        return false;
    }
    proposal->folder = folder;
    if (proposal->drafts.count > 0 && count > 0) {
        note_contract(context, &VECTOR_LAST(listing.migrations));
    }
    if (proposal->snapshot == NULL && snapshot.is_stale) {
        proposal->snapshot =
            snapshot_write(arena, snapshot.migration, &snapshot.items, &snapshot.state);
    }
    return true;
}
