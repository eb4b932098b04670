/* Tells whether a migration may keep its SQL on a new base.
 *
 * SQL is planned around more than the items that it changes. Removing an enum's value converts
 * every column of that enum, and SQLite alters a column by copying the whole table. If the other
 * branch adds a column, the first no longer applies and the second silently loses the column.
 *
 * So the edit is planned on both bases, and the SQL is compared. The file itself is not what is
 * compared, since it may have been edited, or written by an older version of the planner. */
#include "base/hash.h"
#include "base/json_read.h"
#include "base/json_write.h"
#include "base/text.h"
#include "migrate/generate/rebase_steps.h"

#include <string.h>

typedef struct {
    const char *up; /* both are NULL if the edit cannot be planned */
    const char *down;
} PlannedSql;

/* A purge drops every archive that it finds. The other branch's would make the two plans differ,
 * though the SQL that leaves them alone is right. So they pass for ordinary tables and columns. */
static RuleList with_other_archives_live(Arena *arena, const RuleList *items,
                                         const RuleDelta *purge) {
    Map purged = {.arena = arena};
    RuleList live = {0};
    VECTOR_EACH(change, *purge) {
        map_add(&purged, change->key);
    }
    VECTOR_EACH(item, *items) {
        json_object *object = json_read_text(arena, item->value);
        VECTOR_PUSH(arena, live, *item);
        if (map_get(&purged, item->key) == NULL && json_get_boolean(object, "archived", false)) {
            JsonWriter json = json_writer(arena, JSON_COMPACT);
            json_object_object_del(object, "archived");
            json_put_value(&json, NULL, object);
            VECTOR_LAST(live).value = json_finish(&json);
        }
    }
    return live;
}

static PlannedSql plan_edit(Arena *arena, Engine engine, const MovedEdit *edit,
                            const RuleList *base) {
    Context quiet = {.arena = arena};
    RuleList from =
        edit->options.purge ? with_other_archives_live(arena, base, &edit->delta) : *base;
    RuleList to = rule_apply(arena, &from, &edit->delta);
    const Schema *before = items_read_list(&quiet, &from, NO_SPAN);
    const Schema *after = items_read_list(&quiet, &to, NO_SPAN);
    PlanOptions options = edit->options;
    options.allow_destructive = options.allow_downtime = true;
    Plan plan;
    if (before == NULL || after == NULL ||
        !plan_migration(&quiet, generate_dialect(engine), before,
                        schema_without_archives(arena, after), &options, &plan)) {
        return (PlannedSql){0};
    }
    Buffer up = {.arena = arena};
    Buffer down = {.arena = arena};
    VECTOR_EACH(stage, plan.stages) {
        buffer_append(&up, stage->up_sql);
        buffer_append(&down, stage->down_sql);
    }
    return (PlannedSql){buffer_text(&up), buffer_text(&down)};
}

static bool has_hash(Arena *arena, const char *sql, const char *hash) {
    return text_equal(hash_labelled(arena, sql, strlen(sql)), hash);
}

bool rebase_sql_fits(Arena *arena, Engine engine, const MovedEdit *edit) {
    if (edit->delta.count == 0) {
        return true;
    }
    PlannedSql now = plan_edit(arena, engine, edit, edit->new_base);
    PlannedSql then = plan_edit(arena, engine, edit, edit->old_base);
    if (now.up == NULL) {
        return false;
    }
    const MigrationManifest *manifest = &edit->migration->manifest;
    return (edit->is_old_base_exact && text_equal(now.up, then.up) &&
            text_equal(now.down, then.down)) ||
           (has_hash(arena, now.up, manifest->generated_up) &&
            has_hash(arena, now.down, manifest->generated_down));
}
