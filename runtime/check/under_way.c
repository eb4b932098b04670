#include "runtime/check/under_way.h"

#include "base/map.h"
#include "base/text.h"
#include "migrate/sql/scaffolding.h"

static const char *sql_of(Context *context, const StatusRow *row, MigrationFile file) {
    const size_t known = context->diagnostics.count;
    const Source *source =
        row->migration != NULL ? migration_source(context, row->migration, file) : NULL;
    context_rewind(context, known);
    return source != NULL ? source->text : "";
}

static const StatusRow *find_half_run(const Status *status) {
    VECTOR_EACH(row, status->rows) {
        if (text_equal(row->id, status->half_run.id)) {
            return row;
        }
    }
    return NULL;
}

static bool is_online_step(Context *context, const Status *status, const StatusRow *row) {
    const char *sql =
        sql_of(context, row, status->half_run.is_rollback ? MIGRATION_DOWN : MIGRATION_UP);
    return scaffolding_is_in(sql) || strstr(sql, "framework:batches") != NULL;
}

static bool awaits_scaffolding(Context *context, const Status *status) {
    VECTOR_EACH(row, status->rows) {
        if (row->applied == NULL && scaffolding_is_in(sql_of(context, row, MIGRATION_UP))) {
            return true;
        }
    }
    return false;
}

static bool read_other_side(Runner *runner, const Status *status, DriftMode mode, Drift *other) {
    const size_t count =
        status->half_run.is_rollback ? status->applied_count - 1 : status->applied_count + 1;
    return runner_drift(runner, count, mode, other);
}

/* A half-run step may have committed the group that makes its change, and the rest of it is
 * scaffolding. Then the database is already as on its other side. */
static bool try_other_side(Runner *runner, const Status *status, DriftMode mode, Drift *drift) {
    Drift other;
    if (!read_other_side(runner, status, mode, &other)) {
        return false;
    }
    if (other.differences.count < drift->differences.count) {
        *drift = other;
    }
    return true;
}

/* A hand edit differs from both sides of a half-run migration, and that one's own work does not. */
static bool leave_out_own_work(Arena *arena, Runner *runner, const Status *status, DriftMode mode,
                               DifferenceList *differences) {
    Drift other;
    if (!read_other_side(runner, status, mode, &other)) {
        return false;
    }
    Map lasting = {.arena = arena};
    VECTOR_EACH(difference, other.differences) {
        map_add(&lasting, difference->description);
    }
    size_t kept = 0;
    VECTOR_EACH(difference, *differences) {
        if (map_get(&lasting, difference->description) != NULL) {
            differences->items[kept++] = *difference;
        }
    }
    differences->count = kept;
    return true;
}

bool under_way_drift(Context *context, Runner *runner, const Status *status, DriftMode mode,
                     Drift *drift, const char **next) {
    Arena *arena = context->arena;
    const StatusRow *half_run = find_half_run(status);
    const bool is_in_step = half_run != NULL && is_online_step(context, status, half_run);
    *next = is_in_step ? half_run->id : NULL;
    if (!runner_drift(runner, status->applied_count, mode, drift) ||
        (is_in_step && drift->differences.count > 0 &&
         !try_other_side(runner, status, mode, drift))) {
        return false;
    }
    if (is_in_step) {
        return true;
    }
    if (half_run != NULL && half_run->state == STATE_HALF_RUN &&
        status_has_run(&status->half_run)) {
        if (drift->differences.count > 0 && half_run->migration != NULL &&
            !leave_out_own_work(arena, runner, status, mode, &drift->differences)) {
            return false;
        }
        VECTOR_PUSH(
            arena, drift->differences,
            (Difference){.description = arena_format(arena, "%s is half run", half_run->id)});
    }
    if (drift->catalog.scaffolding.count > 0 && awaits_scaffolding(context, status)) {
        *next = status->rows.items[status->applied_count].id;
        return true;
    }
    VECTOR_EACH(name, drift->catalog.scaffolding) {
        VECTOR_PUSH(arena, drift->differences,
                    (Difference){.description = arena_format(
                                     arena, "leave %s behind from an online change", *name)});
    }
    return true;
}
