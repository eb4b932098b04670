#include "cli/outlook.h"

#include "base/file.h"
#include "base/pointer_map.h"
#include "base/source.h"
#include "base/text.h"
#include "cli/markdown.h"
#include "cli/output.h"

static const char *size_text(Arena *arena, const StoredTable *table) {
    static const char *const units[] = {"kB", "MB", "GB", "TB"};
    size_t unit = 0;
    double size = (double)table->bytes / 1024;
    for (; size >= 1024 && unit + 1 < COUNT_OF(units); unit++) {
        size /= 1024;
    }
    return arena_format(arena, "%.*f %s%s%s", unit > 0 ? 1 : 0, size, units[unit],
                        table->rows > 0 ? ", about " : "",
                        table->rows > 0 ? text_counted(arena, (size_t)table->rows, "row") : "");
}

static const char *batch_text(Arena *arena, const Outlook *outlook, const TableUse *use) {
    if (use->is_conditional) {
        return "for one batch at a time, unless the role may skip triggers";
    }
    return arena_format(
        arena, "changes %s in batches%s",
        outlook->batched_rows >= 0 ? text_counted(arena, (size_t)outlook->batched_rows, "row")
                                   : "rows",
        lock_mode_blocks(use->lock) != NULL ? ", and gives up the lock after each" : "");
}

static const char *work_text(Arena *arena, const Outlook *outlook, const TableUse *use) {
    if (outlook->is_batched && (use->table == outlook->uses.items->table || use->is_conditional)) {
        return batch_text(arena, outlook, use);
    }
    return use->is_conditional ? "only if the stored rows call for it"
           : use->rewrites     ? "rewrites the table"
           : use->is_dropped   ? "drops the table"
           : use->is_truncated ? "empties the table"
           : use->scans        ? "scans the table"
           : outlook->is_brief ? "no scan, and it waits only a moment at a time"
                               : "no scan";
}

/* For people, a partition that is treated as its table is does not get a line of its own. Nor does
 * a table that is only looked up. */
static TableUses list_shown(Arena *arena, const TableUses *uses) {
    TableUse *all = ARENA_ARRAY(arena, TableUse, uses->count + 1);
    PointerMap by_table = {.arena = arena};
    TableUses shown = {0};
    for (size_t index = 0; index < uses->count; index++) {
        all[index] = uses->items[index];
        pointer_map_put(&by_table, all[index].table, &all[index]);
    }
    for (size_t index = 0; index < uses->count; index++) {
        const TableUse *use = &uses->items[index];
        for (const StoredTable *above = use->table->parent; above != NULL; above = above->parent) {
            TableUse *whole = pointer_map_get(&by_table, above);
            if (whole != NULL && whole->lock >= use->lock && whole->is_dropped == use->is_dropped &&
                whole->is_conditional == use->is_conditional && use != uses->items) {
                whole->scans |= use->scans;
                whole->rewrites |= use->rewrites;
                whole->is_truncated |= use->is_truncated;
                all[index].table = NULL;
            }
        }
    }
    for (size_t index = 0; index < uses->count; index++) {
        if (all[index].table != NULL &&
            (all[index].lock > LOCK_MODE_ROW_SHARE || all[index].scans)) {
            VECTOR_PUSH(arena, shown, all[index]);
        }
    }
    return shown;
}

static void put_uses(Arena *arena, JsonWriter *json, const TableUses *uses) {
    bool scans = false;
    bool rewrites = false;
    json_begin_array(json, "tables");
    VECTOR_EACH(use, *uses) {
        json_begin_object(json, NULL);
        json_put_string(json, "table", qualified_display(arena, use->table->name));
        json_put_string(json, "lock", lock_mode_name(use->lock));
        json_put_string(json, "held", lock_mode_name(use->held));
        json_put_boolean(json, "scans", use->scans);
        json_put_boolean(json, "rewrites", use->rewrites);
        json_put_boolean(json, "conditional", use->is_conditional);
        json_put_integer(json, "tableBytes", use->table->bytes);
        json_end_object(json);
        scans |= use->scans;
        rewrites |= use->rewrites;
    }
    json_end_array(json);
    json_put_boolean(json, "scans", scans);
    json_put_boolean(json, "rewrites", rewrites);
    if (uses->count > 0) {
        json_put_string(json, "table", qualified_display(arena, uses->items[0].table->name));
        json_put_integer(json, "tableBytes", uses->items[0].table->bytes);
    }
}

static void put_outlook(Invocation *invocation, const Outlook *outlook) {
    static const char *const verdicts[] = {
        [VERDICT_FAILS] = "fails", [VERDICT_LOSES] = "loses", [VERDICT_UNSURE] = "unknown"};
    JsonWriter *json = &invocation->json;
    const Span span = outlook->statement->span;
    json_begin_object(json, NULL);
    json_put_string(json, "file", span.source->path);
    json_put_integer(json, "line", (int64_t)source_locate(span.source, span.start).line);
    json_put_boolean(json, "rehearsed", outlook->is_rehearsed);
    json_put_string(json, "lock", outlook->lock);
    json_put_boolean(json, "batches", outlook->is_batched);
    if (outlook->is_batched && outlook->batched_rows >= 0) {
        json_put_integer(json, "batchedRows", outlook->batched_rows);
    }
    json_put_boolean(json, "brief", outlook->is_brief);
    put_uses(invocation->context->arena, json, &outlook->uses);
    json_begin_array(json, "counts");
    VECTOR_EACH(tally, outlook->tallies) {
        json_begin_object(json, NULL);
        json_put_string(json, "verdict", verdicts[tally->verdict]);
        if (tally->rows >= 0) {
            json_put_integer(json, "rows", tally->rows);
        }
        json_put_string(json, "message", tally->message);
        json_end_object(json);
    }
    json_end_array(json);
    json_end_object(json);
}

/* A scan under a lock that an earlier statement took keeps the application waiting just as long. */
static const char *held_text(Arena *arena, const TableUse *use) {
    return use->held > use->lock && lock_mode_blocks(use->held) != NULL
               ? arena_format(arena, ", while %s is still held", lock_mode_name(use->held))
               : "";
}

static void show_use(Invocation *invocation, const char *place, const Outlook *outlook,
                     const TableUse *use, bool is_first) {
    Arena *arena = invocation->context->arena;
    const char *table = qualified_display(arena, use->table->name);
    const char *lock = use->lock != LOCK_MODE_NONE ? lock_mode_name(use->lock) : "no";
    const char *blocks = lock_mode_blocks(use->held);
    output_result(invocation, "%s%s lock on %s (%s); %s%s\n",
                  is_first ? arena_format(arena, "- %s: ", place) : "    and ", lock, table,
                  size_text(arena, use->table), work_text(arena, outlook, use),
                  held_text(arena, use));
    markdown_row(invocation,
                 (const char *const[]){place, table, size_text(arena, use->table),
                                       arena_format(arena, "%s%s", lock, held_text(arena, use)),
                                       blocks != NULL ? blocks : "nothing",
                                       work_text(arena, outlook, use), NULL});
}

void outlook_show(Invocation *invocation, const Outlooks *outlooks) {
    Arena *arena = invocation->context->arena;
    bool has_heading = false;
    bool has_table = false;
    Strings counts = {0};
    json_begin_array(&invocation->json, "statements");
    VECTOR_EACH(outlook, *outlooks) {
        const TableUses shown = list_shown(arena, &outlook->uses);
        const Span span = outlook->statement->span;
        if (invocation->is_json) {
            put_outlook(invocation, outlook);
        }
        if (invocation->is_json || shown.count + outlook->tallies.count == 0) {
            continue;
        }
        const char *place = arena_format(arena, "%s:%zu", path_name(span.source->path),
                                         source_locate(span.source, span.start).line);
        output_result(invocation, "%s", has_heading ? "" : "\nAgainst the database:\n");
        has_heading = true;
        if (shown.count == 0) {
            output_result(invocation, "- %s\n", place);
        } else if (!has_table) {
            markdown_table(invocation, (const char *const[]){"Statement", "Table", "Size", "Lock",
                                                             "Blocks", "Work", NULL});
            has_table = true;
        }
        VECTOR_EACH(use, shown) {
            show_use(invocation, place, outlook, use, use == shown.items);
        }
        VECTOR_EACH(tally, outlook->tallies) {
            output_result(invocation, "    %s\n", tally->message);
            /* A failure is among the comment's errors already. */
            if (tally->verdict != VERDICT_FAILS) {
                VECTOR_PUSH(arena, counts, arena_format(arena, "%s: %s", place, tally->message));
            }
        }
    }
    json_end_array(&invocation->json);
    markdown_list(invocation, &counts);
}

void outlook_show_rehearsal(Invocation *invocation, const DryRun *dry_run) {
    Arena *arena = invocation->context->arena;
    const char *rights =
        dry_run->role != NULL
            ? arena_format(arena, " The rights that count are those of %s.", dry_run->role)
            : "";
    const char *text =
        dry_run->not_rehearsed != NULL
            ? arena_format(arena, "This was not rehearsed: %s.%s", dry_run->not_rehearsed, rights)
            : arena_format(arena, "Rehearsed on a copy of the %s.%s",
                           dry_run->migrations != NULL ? "schema" : "database", rights);
    json_put_boolean(&invocation->json, "rehearsed", dry_run->not_rehearsed == NULL);
    json_put_optional(&invocation->json, "notRehearsed", dry_run->not_rehearsed);
    json_put_optional(&invocation->json, "role", dry_run->role);
    output_result(invocation, "\n%s\n", text);
    markdown_paragraph(invocation, text);
}
