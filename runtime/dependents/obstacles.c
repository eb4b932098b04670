#include "base/text.h"
#include "migrate/sql/scaffolding.h"
#include "runtime/dependents/finder.h"
#include "runtime/dependents/report.h"

void finder_add(ObstacleFinder *finder, ObstacleKind kind, unsigned doubts, const char *message,
                const char *hint) {
    bool is_certain =
        !finder->action->is_conditional && (finder->inventory->doubts & (doubts | DOUBT_ALL)) == 0;
    /* A block that asks before it acts is as it should be, if the answer is no. */
    if (!finder->action->is_guarded &&
        map_add(&finder->said, arena_format(finder->arena, "%d %s", is_certain, message))) {
        VECTOR_PUSH(finder->arena, finder->found, (Obstacle){kind, is_certain, message, hint});
    }
}

ObstacleFinder *obstacles_start(Database *database, const char *role) {
    Arena *arena = database->context->arena;
    ObstacleFinder *finder = ARENA_NEW(arena, ObstacleFinder);
    *finder = (ObstacleFinder){database, arena, .said.arena = arena};
    Requests requests = {0};
    database->driver->begin_looking(database, &requests);
    finder->rows = reading_add_whole(database, role, &requests);
    rights_add_queries(finder, role, &requests);
    if (database_run(database, &requests, NULL)) {
        finder->inventory = inventory_new(arena);
        reading_apply(finder->inventory, &finder->rows);
        inventory_mark(finder->inventory);
        finder->checks_routines = finder->inventory->checks_routines;
    } else {
        context_warning(database->context, DB006, NO_SPAN,
                        "cannot look for dependent objects and missing rights: %s",
                        database->fault.message);
    }
    database->driver->abort(database);
    return finder;
}

void obstacles_expect(ObstacleFinder *finder, const SqlStatements *migrations, size_t count) {
    for (size_t index = 0; index < count; index++) {
        VECTOR_PUSH(finder->arena, finder->run, migrations[index]);
    }
}

Obstacles obstacles_find(ObstacleFinder *finder, const Migration *migration,
                         const SqlStatement *statement) {
    finder->found = (Obstacles){0};
    finder->is_rollback = statement->span.source == migration->files[MIGRATION_DOWN];
    if (finder->inventory == NULL) {
        return finder->found;
    }
    if (text_starts_with(statement->text, HELPER_BLOCK) &&
        strstr(statement->text, SHADOW_PREFIX "take down") != NULL) {
        finder->carrier = migration;
    }
    finder->ignores_dependents = finder->carrier == migration ||
                                 (finder->carrier != NULL && scaffolding_is_in(statement->text));
    Arena *scratch = arena_child(finder->arena);
    const Actions actions = action_read(scratch, statement->text);
    VECTOR_EACH(action, actions) {
        finder->action = action;
        rights_check(finder);
        conflicts_check(finder);
        action += follow_action(finder->inventory, action, statement->span);
    }
    finder->action = NULL;
    arena_free(scratch);
    return finder->found;
}

/* The finder's own inventory has to stay where it is, so another is brought to the same point. */
static void look_ahead(const ObstacleFinder *finder, Breakages *breakages) {
    Arena *scratch = arena_child(finder->arena);
    Inventory *inventory = inventory_new(scratch);
    reading_apply(inventory, &finder->rows);
    for (size_t index = 0; index < finder->finished; index++) {
        inventory_mark(inventory);
        VECTOR_EACH(statement, finder->run.items[index]) {
            follow_statement(inventory, statement);
        }
        follow_end_of_migration(inventory);
    }
    const LaterSql later = {finder->run.items + finder->finished,
                            finder->run.count - finder->finished, 0};
    mending_look_ahead(inventory, &later, breakages);
    arena_free(scratch);
}

void obstacles_finish_migration(ObstacleFinder *finder, const Migration *migration, bool reports) {
    Inventory *inventory = finder->inventory;
    if (inventory == NULL) {
        return;
    }
    Breakages breakages = reports ? breakage_find(inventory) : (Breakages){0};
    VECTOR_EACH(breakage, breakages) {
        breakage->is_certain &= (inventory->doubts & DOUBT_ALL) == 0;
    }
    if (++finder->finished < finder->run.count && breakages_have_certain(&breakages)) {
        look_ahead(finder, &breakages);
    }
    breakages_accept(finder->arena, &breakages, migration, inventory->checks_routines);
    breakages_report(finder->database->context, &breakages, migration, finder->is_rollback, NULL);
    follow_end_of_migration(inventory);
    inventory_mark(inventory);
    inventory->checks_routines = finder->checks_routines;
    finder->said = (Map){.arena = finder->arena};
}
