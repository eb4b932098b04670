#include "migrate/store/snapshot.h"

#include "base/file.h"
#include "base/json_read.h"
#include "base/json_write.h"
#include "base/source.h"
#include "base/text.h"
#include "migrate/store/fold.h"
#include "migrate/store/items.h"
#include "migrate/store/version.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    ITEM_DEPTH = 2
};

static const char rebuild_hint[] =
    "Restore it from version control, or delete it: `migrate generate` rebuilds it from the "
    "migrations.";

const char *snapshot_write(Arena *arena, const char *migration, const RuleList *items,
                           const State *state) {
    JsonWriter json = json_writer(arena, ITEM_DEPTH);
    size_t size = BUFSIZ;
    VECTOR_EACH(item, *items) {
        size += strlen(item->value) + sizeof "    ,\n";
    }
    buffer_reserve(&json.buffer, size);
    json_begin_object(&json, NULL);
    json_put_integer(&json, "version", items_version(arena, state->schema, NULL));
    json_put_string(&json, "migration", migration);
    json_begin_array(&json, "ddl");
    VECTOR_EACH(item, *items) {
        json_put_raw(&json, NULL, item->value);
    }
    json_end_array(&json);
    for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
        json_begin_object(&json, rule_file_name(file));
        VECTOR_EACH(rule, state->rules.files[file]) {
            json_put_raw(&json, rule->key, rule->value);
        }
        json_end_object(&json);
    }
    json_end_object(&json);
    return json_finish(&json);
}

static bool report_member(Context *context, const Source *source, const char *member) {
    context_error(context, GEN001, NO_SPAN, "%s has no valid \"%s\"", source->path, member)->hint =
        rebuild_hint;
    return false;
}

static RuleList read_rules(Arena *arena, json_object *object) {
    RuleList rules = {0};
    json_object_object_foreach(object, key, value) {
        JsonWriter json = json_writer(arena, JSON_COMPACT);
        json_put_value(&json, NULL, value);
        VECTOR_PUSH(arena, rules,
                    (Rule){.key = arena_copy(arena, key), .value = json_finish(&json)});
    }
    rule_sort(&rules);
    return rules;
}

static bool read_members(Context *context, const Source *source, json_object *root,
                         Snapshot *snapshot) {
    int64_t version = json_get_integer(root, "version", 0);
    if (version > FORMAT_VERSION) {
        context_error(context, MIG011, NO_SPAN,
                      "%s has snapshot format version %" PRId64 ", and this release reads up to %d",
                      source->path, version, FORMAT_VERSION)
            ->hint = "Upgrade framework.";
        return false;
    }
    if (version < 1) {
        return report_member(context, source, "version");
    }
    snapshot->migration = arena_copy(context->arena, json_get_string(root, "migration"));
    if (!snapshot->migration) {
        return report_member(context, source, "migration");
    }
    for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
        json_object *rules = json_get_object(root, rule_file_name(file));
        if (!rules) {
            return report_member(context, source, rule_file_name(file));
        }
        snapshot->state.rules.files[file] = read_rules(context->arena, rules);
    }
    json_object *items = json_get_array(root, "ddl");
    if (!items) {
        return report_member(context, source, "ddl");
    }
    snapshot->state.schema = items_read(context, items, (Span){.source = source});
    return snapshot->state.schema != NULL;
}

/* The layout that snapshot_write gives needs no tree of the whole file. Any other fails in silence.
 */
static bool read_by_lines(Context *context, const Source *source, const ItemMemo *memo,
                          Snapshot *snapshot) {
    static const char opening[] = "\n  \"ddl\": [\n";
    size_t known = context->diagnostics.count;
    const char *start = strstr(source->text, opening);
    const char *end = start != NULL ? strstr(start + strlen(opening), "\n  ],\n") : NULL;
    if (end == NULL) {
        return false;
    }
    Span lines = {source, (size_t)(start - source->text) + strlen(opening),
                  (size_t)(end - source->text)};
    Arena *scratch = arena_child(context->arena);
    json_object *root = json_read_text(
        scratch, arena_format(scratch, "%.*s%s", (int)lines.start, source->text, end));
    bool is_read =
        read_members(context, source, root, snapshot) && snapshot->state.schema->tables.count == 0;
    arena_free(scratch);
    snapshot->state.schema =
        is_read ? items_read_lines(context, lines, memo, &snapshot->items) : NULL;
    context_rewind(context, known);
    return snapshot->state.schema != NULL;
}

bool snapshot_read(Context *context, const char *path, const ItemMemo *memo, Snapshot *snapshot) {
    *snapshot = (Snapshot){0};
    const Source *source = source_read(context, path);
    if (!source || read_by_lines(context, source, memo, snapshot)) {
        return source != NULL;
    }
    /* The parsed tree is many times the size of the model, so it does not outlive this call. */
    Arena *scratch = arena_child(context->arena);
    json_object *root = json_read_text(scratch, source->text);
    bool is_read = false;
    if (json_object_is_type(root, json_type_object)) {
        is_read = read_members(context, source, root, snapshot);
    } else if (!json_read_source(context, source, GEN001)) {
        VECTOR_LAST(context->diagnostics)->hint = rebuild_hint;
    }
    arena_free(scratch);
    snapshot->items =
        is_read ? items_write(context->arena, snapshot->state.schema, NULL) : (RuleList){0};
    return is_read;
}

static bool has_deltas(Context *context, Migration *migration) {
    bool has_any = !migration_read(context, migration);
    for (int file = MIGRATION_DDL; file < MIGRATION_MANIFEST; file++) {
        has_any |= migration->files[file] != NULL;
    }
    return has_any;
}

/* True if the snapshot follows a migration after which only plain SQL was added. */
static bool is_current(Context *context, MigrationListing *listing, const Snapshot *snapshot) {
    const Migration *followed =
        snapshot->migration ? map_get(&listing->by_id, snapshot->migration) : NULL;
    if (!followed) {
        return false;
    }
    for (size_t index = (size_t)followed->number; index < listing->migrations.count; index++) {
        if (has_deltas(context, &listing->migrations.items[index])) {
            return false;
        }
    }
    return true;
}

static bool rebuild(Context *context, MigrationListing *listing, Snapshot *snapshot) {
    size_t count = listing->migrations.count;
    *snapshot = (Snapshot){.migration = count ? VECTOR_LAST(listing->migrations).id : NULL,
                           .is_stale = count > 0};
    if (!fold_state(context, listing, count, &snapshot->state)) {
        return false;
    }
    snapshot->items = items_write(context->arena, snapshot->state.schema, NULL);
    return true;
}

bool snapshot_load(Context *context, MigrationListing *listing, const ItemMemo *memo,
                   Snapshot *snapshot) {
    const char *path = path_join(context->arena, listing->folder, SNAPSHOT_FILE);
    size_t errors = context->error_count;
    *snapshot = (Snapshot){0};
    if (file_exists(path) && !snapshot_read(context, path, memo, snapshot)) {
        return false;
    }
    if (is_current(context, listing, snapshot)) {
        return true;
    }
    const char *followed = snapshot->migration;
    if (context->error_count > errors || !rebuild(context, listing, snapshot)) {
        return false;
    }
    if (followed && !map_get(&listing->by_id, followed)) {
        context_warning(context, GEN006, NO_SPAN,
                        "%s follows %s, which is gone; going by the migrations that remain", path,
                        followed)
            ->hint = "If a database has that migration applied, restore its directory.";
    } else if (!followed && snapshot->is_stale) {
        context_warning(context, GEN006, NO_SPAN, "there is no %s; going by the migrations' deltas",
                        path)
            ->detail = "The deltas do not hold what hand-written SQL made.";
    }
    return true;
}
