/* Where a walk starts: at an earlier run's cursor if that still fits, and else at the first row. */
#include "base/hash.h"
#include "base/text.h"
#include "runtime/batches/walk.h"

static const char *hash_statement(Arena *arena, const SqlStatement *statement) {
    return hash_hex(arena, statement->text, strlen(statement->text));
}

static void refuse_cursor(Context *context, const Migration *migration, Span span,
                          const char *change) {
    context_error(context, MIG027, span, "%s cannot go on: %s since a part of its batches ran",
                  migration->id, change)
        ->hint = arena_format(context->arena,
                              "To start again would change some rows twice. Restore it. Or undo "
                              "the batches by hand, and start over after `framework migrate "
                              "repair %ld`.",
                              migration->number);
}

bool batches_check_cursor(Database *database, const Migration *migration,
                          const SqlStatement *statement, HalfRun *note) {
    Arena *arena = database->context->arena;
    BatchCursor cursor = cursor_read(arena, note->batches);
    if (cursor.statement == NULL ||
        (statement != NULL && text_equal(cursor.statement, hash_statement(arena, statement)))) {
        return true;
    }
    if (!cursor.is_repeatable) {
        refuse_cursor(database->context, migration, statement != NULL ? statement->span : NO_SPAN,
                      "the statement has changed");
        return false;
    }
    note->batches = NULL;
    note->is_started = false;
    return true;
}

Walk walk_start(const BatchJob *job) {
    Context *context = job->database->context;
    BatchSettings settings = job->event.migration->manifest.batches;
    Walk walk = {job,
                 job->database,
                 context,
                 job->event.statement,
                 .settings = settings,
                 .pace = pace_start(settings.time)};
    batched_update_read(context->arena, walk.statement->text, &walk.written);
    walk.update = walk.written;
    return walk;
}

/* Sets the cursor before the first row of the table or partition, or at the end if that is empty.
 */
static bool rewind_cursor(Walk *walk, BatchTransaction *transaction) {
    const WalkedTable *table = &walk->table;
    const BatchCursor *old = &walk->cursor;
    BatchCursor cursor = {hash_statement(ARENA, walk->statement),
                          table->order,
                          walk->update.is_repeatable,
                          .table = old->table,
                          .partition = old->partition,
                          .rows = old->partition != 0 ? old->rows : 0,
                          .estimate = old->partition != 0 ? old->estimate : table->estimate};
    if (table->key.count == 0) {
        cursor.place_count = table->page_count * table->page_places;
    } else if (!key_find_highest(walk, transaction, &cursor)) {
        return false;
    }
    cursor.is_finished = cursor.place_count == 0 && cursor.highest.count == 0;
    if (cursor.is_finished && cursor.partition == 0 && !batch_validate(walk, transaction)) {
        return false;
    }
    if (cursor.place_count > 0 && !walk->update.is_quiet) {
        walk_warn(walk, SQL("%s has no key, so its batches go by pages", walk->whole.label),
                  "A row that the application updates meanwhile moves, and may be passed over. "
                  "Check for such rows afterwards.");
    }
    walk->cursor = cursor;
    return true;
}

static bool fits_table(const Walk *walk) {
    const BatchCursor *cursor = &walk->cursor;
    return text_equal(cursor->order, walk->table.order) &&
           cursor->highest.count == walk->table.key.count &&
           (cursor->last.count == 0 || cursor->last.count == cursor->highest.count);
}

static BatchOutcome refuse_change(const Walk *walk, const char *what) {
    refuse_cursor(walk->database->context, walk->job->event.migration, walk->statement->span,
                  SQL("the %s of %s changed", what, walk->table.label));
    return BATCHES_REFUSED;
}

/* A walk that began on the whole table stays on it. */
static BatchOutcome plan(Walk *walk, BatchTransaction *transaction) {
    BatchCursor *cursor = &walk->cursor;
    long oid = cell_number(walk->table.oid);
    Partitions partitions = {0};
    if ((cursor->statement == NULL || cursor->partition != 0) &&
        !partitions_list(walk, transaction, &partitions)) {
        return BATCHES_FAULTED;
    }
    if ((partitions.count > 0 && !batch_validate(walk, transaction)) ||
        ((walk->table.key.count > 0 || partitions.count > 0) &&
         !table_protect_cursor(walk, transaction))) {
        return BATCHES_FAULTED;
    }
    if (cursor->partition != 0 && (partitions.count == 0 || cursor->table != oid)) {
        if (!cursor->is_repeatable) {
            return refuse_change(walk, "partitions");
        }
        *cursor = (BatchCursor){0};
    }
    if (partitions.count > 0 && cursor->partition == 0) {
        *cursor = (BatchCursor){.table = oid, .estimate = walk->table.estimate};
    }
    walk->is_planned = true;
    walk->whole = walk->table;
    walk->partitions = partitions;
    if (cursor->partition != 0 || fits_table(walk)) {
        walk_notify(walk, EVENT_BATCHES_RESUMED, NULL);
    }
    return BATCHES_DONE;
}

BatchOutcome walk_survey(Walk *walk, BatchTransaction *transaction) {
    BatchOutcome outcome = table_survey(walk, transaction);
    if (outcome != BATCHES_DONE) {
        return outcome;
    }
    if (walk->table.oid == NULL && walk->partitions.count > 0) {
        walk->cursor.is_finished = true;
        return BATCHES_DONE;
    }
    if (walk->table.oid == NULL) {
        walk->database->fault =
            (Fault){.message = SQL("relation %s does not exist", walk->update.table), "42P01"};
        return BATCHES_FAULTED;
    }
    if (!walk->is_planned) {
        outcome = plan(walk, transaction);
        if (outcome != BATCHES_DONE || walk->partitions.count > 0) {
            return outcome;
        }
    }
    if (!fits_table(walk) && walk->cursor.last.count > 0 && !walk->cursor.is_repeatable) {
        return refuse_change(walk, "key");
    }
    walk->is_surveyed = fits_table(walk) || rewind_cursor(walk, transaction);
    return walk->is_surveyed ? BATCHES_DONE : BATCHES_FAULTED;
}
