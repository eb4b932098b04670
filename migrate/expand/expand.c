/*   stage               up.sql                              down.sql
 *   add_old_names       prepares the old columns            drops them
 *   (the edit)          renames, and opens the bridge       closes it, and renames back
 *   (its other stages)
 *   contract            closes it, and does all the drops   prepares and opens it again
 *
 * The stages between are those of any online change. They are written in a dialect that adds the
 * bridge's steps to whichever transaction holds the renames. */
#include "migrate/expand/expand.h"

#include "migrate/diff/diff.h"
#include "migrate/expand/bridge.h"
#include "migrate/kinds/view/view.h"
#include "migrate/shadow/stages.h"
#include "migrate/stages/transition.h"

typedef struct {
    Dialect dialect; /* first, so that a writer's leads here */
    const Dialect *plain;
    const Bridge *bridge;
    BatchWriter *between; /* see write_around_views */
} BridgeDialect;

typedef struct {
    PlanHooks hooks; /* first, so that a planner's lead here */
    const Planner *planner;
    Arena *arena;
    Bridge bridge;
} Expander;

static const Bridge *bridge_of(const Writer *writer) {
    return ((const BridgeDialect *)writer->dialect)->bridge;
}

static void write_release(Writer *writer, const ChangeList *changes) {
    (void)changes;
    old_columns_write_release(writer, bridge_of(writer), NAMES_OLD);
}

static void write_opening(Writer *writer, const ChangeList *changes) {
    (void)changes;
    old_columns_write_opening(writer, bridge_of(writer));
}

static void write_completion(Writer *writer, const ChangeList *changes) {
    const Bridge *bridge = bridge_of(writer);
    (void)changes;
    if (bridge->tables.count > 0) {
        old_columns_write_attachments(writer, bridge);
    }
    if (bridge->relations.count > 0) {
        old_relations_write(writer, bridge);
    }
}

static void write_closing(Writer *writer, const ChangeList *changes) {
    const Bridge *bridge = bridge_of(writer);
    (void)changes;
    old_relations_write_drop(writer, bridge);
    if (bridge->tables.count > 0) {
        old_columns_write_closing(writer, bridge);
    }
}

static void write_return(Writer *writer, const ChangeList *changes) {
    (void)changes;
    old_columns_write_return(writer, bridge_of(writer));
}

static void write_early_drop(Writer *writer, const ChangeList *changes) {
    write_release(writer, changes);
    old_columns_write_drop(writer, bridge_of(writer), NAMES_OLD);
}

static void write_late_drop(Writer *writer, const ChangeList *changes) {
    (void)changes;
    old_columns_write_drop(writer, bridge_of(writer), NAMES_NEW);
}

static void write_reopening(Writer *writer, const ChangeList *changes) {
    old_columns_write_release(writer, bridge_of(writer), NAMES_NEW);
    write_opening(writer, changes);
}

static bool has_same_name(const Object *left, const Object *right) {
    return left != NULL && left->kind == right->kind && qualified_equal(left->name, right->name) &&
           qualified_equal(object_top(left)->name, object_top(right)->name);
}

/* The change that takes the bridge's renames from those names to the others, or NULL. */
static const Change *find_rename(const Bridge *bridge, const ChangeList *changes, Naming start) {
    const Pair *rename = bridge->rename;
    for (size_t index = 0; rename != NULL && index < changes->count; index++) {
        const Change *change = changes->items[index];
        if (has_same_name(change->from, start == NAMES_OLD ? rename->from : rename->to) &&
            has_same_name(change->to, start == NAMES_OLD ? rename->to : rename->from)) {
            return change;
        }
    }
    return NULL;
}

static void plan(Writer *writer) {
    const BridgeDialect *dialect = (const BridgeDialect *)writer->dialect;
    const ChangeList *changes = &writer->transition->changes;
    const Change *forward = find_rename(dialect->bridge, changes, NAMES_OLD);
    const Change *back = find_rename(dialect->bridge, changes, NAMES_NEW);
    if (back != NULL) {
        writer_schedule_aside(writer, back, PRIORITY_ADD_VALUE, write_return);
    }
    dialect->plain->plan(writer);
    if (forward != NULL) {
        writer_schedule_aside(writer, forward, PRIORITY_DROP_TRIGGER, write_release);
        writer_schedule_aside(writer, forward, PRIORITY_ADD_VALUE, write_opening);
    }
    if (dialect->between != NULL) {
        writer_schedule_aside(
            writer, change_new(writer->arena, VERB_RENAME, (Pair *)dialect->bridge->rename, NULL),
            PRIORITY_DROP_COLUMN, dialect->between);
    }
}

static BridgeDialect *new_dialect(const Expander *expander, BatchWriter *between) {
    BridgeDialect *dialect = ARENA_NEW(expander->arena, BridgeDialect);
    const Dialect *plain = expander->planner->dialect;
    *dialect = (BridgeDialect){*plain, plain, &expander->bridge, between};
    dialect->dialect.plan = plan;
    return dialect;
}

static Writer new_writer(const Expander *expander) {
    Transition *transition = ARENA_NEW(expander->arena, Transition);
    transition->pairing = (Pairing *)expander->bridge.pairing;
    return writer_new(expander->arena, &new_dialect(expander, NULL)->dialect, transition);
}

static bool has_star_on_bridged(const Expander *expander, const View *view, Naming names) {
    const Pairing *whole = expander->bridge.pairing;
    VECTOR_EACH(source, view->uses) {
        const Pair *table =
            (names == NAMES_OLD ? pairing_old : pairing_new_named)(whole, &table_kind, *source);
        if (table != NULL && table->from != NULL &&
            name_map_get(&expander->bridge.by_old_name, table->from->name) != NULL) {
            return fragment_read(expander->arena, FRAGMENT_QUERY, view->query)->has_star;
        }
    }
    return false;
}

/* A `SELECT *` view has the columns that its table had when it was made. So each is dropped before
 * `between` adds or takes away an old column, and made again afterwards. */
static const char *write_around_views(const Expander *expander, const Schema *schema, Naming names,
                                      BatchWriter *between) {
    const Planner *planner = expander->planner;
    if (expander->bridge.tables.count == 0) {
        return "";
    }
    Pairing *pairing = pairing_by_name(expander->arena, planner->dialect->engine, schema, schema);
    pairing->postgres = planner->options->postgres;
    OBJECTS_EACH(pair, pairing->pairs[KIND_ID_view]) {
        pair->is_remade = has_star_on_bridged(expander, as_view(pair->to), names);
    }
    const Transition transition = {pairing, diff_schemas(pairing, DIFF_UNDO), .is_undo = true};
    const char *sql =
        transition_write(planner->context, &new_dialect(expander, between)->dialect, &transition);
    return sql != NULL ? sql : "";
}

static void list_old_relations(const Expander *expander, Strings *names) {
    VECTOR_EACH(relation, expander->bridge.relations) {
        if (relation->can_be_locked) {
            VECTOR_PUSH(expander->arena, *names, qualified_quote(expander->arena, relation->from));
        }
    }
}

/* A statement through a view locks that before the table, and so does this. */
static const char *write_lock(const Expander *expander, Naming names, bool has_old_relations) {
    Writer writer = new_writer(expander);
    Strings locked = {0};
    if (has_old_relations) {
        list_old_relations(expander, &locked);
    }
    OBJECTS_EACH(table, expander->bridge.tables) {
        if (names == NAMES_NEW && table->restricted_view.name != NULL) {
            VECTOR_PUSH(expander->arena, locked,
                        qualified_quote(expander->arena, table->restricted_view));
        }
    }
    const Strings tables = old_columns_list_tables(&writer, &expander->bridge, names);
    VECTOR_EACH(table, tables) {
        VECTOR_PUSH(expander->arena, locked, *table);
    }
    gentle_write_lock(&writer, &locked);
    return buffer_text(&writer.sql);
}

static const char *join(const Expander *expander, const char *first, const char *second) {
    Buffer sql = {.arena = expander->arena};
    stage_append_sql(&sql, first, false);
    stage_append_sql(&sql, second, false);
    return buffer_text(&sql);
}

static const char *write_part(const Expander *expander, BatchWriter *part) {
    Writer writer = new_writer(expander);
    part(&writer, NULL);
    return buffer_text(&writer.sql);
}

static const char *write_preparation(const Expander *expander, Naming names) {
    Writer writer = new_writer(expander);
    if (expander->bridge.tables.count > 0) {
        old_columns_write_preparation(&writer, &expander->bridge, names);
    }
    return buffer_text(&writer.sql);
}

static void add_preparation(const Expander *expander, const Schema *before) {
    const Stage stage = {
        before,
        before,
        "add_old_names",
        .up_sql = write_preparation(expander, NAMES_OLD),
        .down_sql = join(expander, write_lock(expander, NAMES_OLD, false),
                         write_around_views(expander, before, NAMES_OLD, write_early_drop)),
        .is_down_transactional = true};
    VECTOR_PUSH(expander->arena, expander->planner->plan->stages, stage);
}

static void take_over(Arena *arena, Stage *contract, const Stage *part) {
    OBJECTS_EACH(change, part->up) {
        VECTOR_PUSH(arena, contract->up, change);
    }
    OBJECTS_EACH(change, part->down) {
        VECTOR_PUSH(arena, contract->down, change);
    }
    VECTOR_EACH(place, part->cannot_restore) {
        VECTOR_PUSH(arena, contract->cannot_restore, *place);
    }
    VECTOR_EACH(place, part->derived) {
        VECTOR_PUSH(arena, contract->derived, *place);
    }
    contract->before = part->before;
}

/* Takes the plan's last stage off, if it has that suffix. Otherwise gives one that does nothing. */
static Stage take_last(const Expander *expander, Stage *contract, const char *suffix) {
    Plan *plan = expander->planner->plan;
    if (plan->stages.count == 0 || !text_equal(VECTOR_LAST(plan->stages).suffix, suffix)) {
        return (Stage){.up_sql = "", .down_sql = "", .is_down_transactional = true};
    }
    const Stage last = plan->stages.items[--plan->stages.count];
    take_over(expander->arena, contract, &last);
    return last;
}

/* It is one transaction, so that either all of the old application's names are there or none. */
static void add_contract(const Expander *expander, const Schema *after) {
    const bool has_bridge = expander->bridge.rename != NULL;
    Stage contract = {after, after, "contract", .is_transactional = true, .is_contract = true};
    const Stage shadows = take_last(expander, &contract, "drop_shadows");
    const Stage drops = take_last(expander, &contract, "drop");
    if (!has_bridge && shadows.suffix == NULL && drops.suffix == NULL) {
        return;
    }
    Buffer up = {.arena = expander->arena};
    stage_append_sql(&up, write_lock(expander, NAMES_NEW, true), false);
    stage_append_sql(&up, write_part(expander, write_closing), false);
    stage_append_sql(&up, drops.up_sql, false);
    stage_append_sql(&up, write_around_views(expander, after, NAMES_NEW, write_late_drop), false);
    stage_append_sql(&up, shadows.up_sql, false);
    contract.up_sql = buffer_text(&up);

    const char *lock = write_lock(expander, NAMES_NEW, false);
    Buffer down = {.arena = expander->arena};
    stage_append_sql(&down, shadows.down_sql, shadows.is_down_transactional);
    stage_append_sql(&down, write_preparation(expander, NAMES_NEW), false);
    stage_append_sql(
        &down,
        join(expander, lock, write_around_views(expander, after, NAMES_NEW, write_reopening)),
        true);
    stage_append_sql(&down, drops.down_sql, drops.is_down_transactional);
    stage_append_sql(&down, join(expander, lock, write_part(expander, write_completion)), true);
    contract.is_down_transactional =
        !has_bridge && shadows.suffix == NULL && drops.is_down_transactional;
    contract.down_sql = contract.is_down_transactional ? drops.down_sql : buffer_text(&down);
    VECTOR_PUSH(expander->arena, expander->planner->plan->stages, contract);
}

static Schema *amend_kept(const Planner *planner, const Schema *kept) {
    const Bridge *bridge = &((const Expander *)planner->hooks)->bridge;
    Schema *schema = schema_copy(planner->context->arena, kept);
    VECTOR_EACH(stage, planner->plan->stages) {
        if (text_equal(stage->suffix, "add_shadows")) {
            bridge_note_shadows(bridge, stage);
        }
    }
    bool is_amended = bridge_amend_defaults(planner, bridge, schema);
    is_amended |= bridge_amend_views(planner->context, bridge, schema);
    bridge_amend_references(bridge, schema);
    is_amended |= bridge_amend_namespaces(bridge, schema);
    is_amended |= bridge_amend_rules(planner, bridge, schema);
    schema_sort(schema);
    return is_amended ? schema : NULL;
}

/* These parts come first and last of all. A shadow column's swap would otherwise take the bridge
 * for hand-made, or put triggers back that do not know of it. */
static void surround(const Planner *planner, const ChangeList *changes, Strings *names,
                     Buffer *before, Buffer *after) {
    const Expander *expander = (const Expander *)planner->hooks;
    Strings all = {0};
    if (find_rename(&expander->bridge, changes, NAMES_NEW) != NULL) {
        list_old_relations(expander, &all);
        VECTOR_EACH(name, *names) {
            VECTOR_PUSH(expander->arena, all, *name);
        }
        *names = all;
        stage_append_sql(before, write_part(expander, write_closing), false);
    } else if (find_rename(&expander->bridge, changes, NAMES_OLD) != NULL) {
        stage_append_sql(after, write_part(expander, write_completion), false);
    }
}

void expand_add_stages(const Planner *planner, const Pairing *pairing, const ChangeList *up) {
    Context *context = planner->context;
    const size_t errors = context->error_count;
    const Expander expander = {
        {amend_kept, surround}, planner, context->arena, bridge_find(pairing)};
    bridge_report_obstacles(context, &expander.bridge, up);
    if (context->error_count > errors) {
        return;
    }
    if (expander.bridge.tables.count > 0) {
        add_preparation(&expander, pairing->from);
    }
    Planner bridging = *planner;
    bridging.dialect = &new_dialect(&expander, NULL)->dialect;
    bridging.hooks = &expander.hooks;
    shadow_add_stages(&bridging, pairing, up);
    if (context->error_count == errors) {
        add_contract(&expander, pairing->to);
    }
}

void expand_warn_of_no_effect(Context *context, const ChangeList *up) {
    OBJECTS_EACH(change, *up) {
        const Kind *kind = change->pair->kind;
        if ((kind == &table_kind || kind == &column_kind || kind == &view_kind) &&
            !change->is_incidental &&
            (change->verb == VERB_RENAME || change->verb == VERB_ARCHIVE ||
             (change->verb == VERB_DROP && change->to == NULL))) {
            context_warning(context, MIG057, change_span(change),
                            "--expand has no effect on SQLite, so this happens at once: %s",
                            change->description)
                ->hint = "Stop the old application before you migrate a SQLite database.";
            return;
        }
    }
}
