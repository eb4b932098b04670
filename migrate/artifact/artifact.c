#include "config/layout.h"
#include "config/section.h"
#include "migrate/artifact/renderer.h"
#include "migrate/enforce/enforce.h"
#include "migrate/store/fold.h"

#include <string.h>

static const char *entries_key(Arena *arena, RuleFile file, const char *section,
                               const char *model) {
    return arena_format(arena, "%d %s%s%s", (int)file, section, model != NULL ? " " : "",
                        model != NULL ? model : "");
}

Entries renderer_entries(const Renderer *renderer, RuleFile file, const char *section,
                         const char *model) {
    const Entries *entries =
        map_get(&renderer->entries, entries_key(renderer->arena, file, section, model));
    return entries != NULL ? *entries : (Entries){0};
}

Entry renderer_setting(const Renderer *renderer, RuleFile file, const char *section,
                       const char *model) {
    Entries entries = renderer_entries(renderer, file, section, model);
    return entries.count > 0 ? entries.items[0] : (Entry){0};
}

void renderer_cover(Renderer *renderer, Entry entry, const char *artifact, const char *note) {
    if (entry.coverage != NULL && !strings_contain(&entry.coverage->artifacts, artifact)) {
        VECTOR_PUSH(renderer->arena, entry.coverage->artifacts, artifact);
    }
    if (entry.coverage != NULL && note != NULL) {
        entry.coverage->note = note;
    }
}

void renderer_add(Renderer *renderer, const char *path, const char *text) {
    VECTOR_PUSH(renderer->arena, renderer->artifacts->files, (ArtifactFile){path, text});
}

const char *renderer_word(Arena *arena, const char *text) {
    Buffer word = {.arena = arena};
    for (const char *at = text; *at != '\0'; at++) {
        if (strchr("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_", *at) !=
            NULL) {
            buffer_append_char(&word, *at);
        } else {
            buffer_format(&word, "_%02x", (unsigned)(unsigned char)*at);
        }
    }
    return buffer_text(&word);
}

static void file_entry(Renderer *renderer, const char *key, Entry entry) {
    Entries *entries = map_get(&renderer->entries, key);
    if (entries == NULL) {
        entries = ARENA_NEW(renderer->arena, Entries);
        map_put(&renderer->entries, key, entries);
    }
    VECTOR_PUSH(renderer->arena, *entries, entry);
}

static void list_rules(Renderer *renderer) {
    Arena *arena = renderer->arena;
    Map enforced = {.arena = arena};
    /* What enforcing has to say was said when the migration was generated. */
    Context silent = {.arena = arena};
    enforce_rules(&silent, renderer->state, &enforced);
    for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
        VECTOR_EACH(rule, renderer->state->rules.files[file]) {
            VECTOR_PUSH(
                arena, renderer->artifacts->coverage,
                (Coverage){file, rule,
                           .is_enforced = map_get(&enforced, TEXT("%s %s", rule_file_name(file),
                                                                  rule->key)) != NULL});
        }
    }
    VECTOR_EACH(coverage, renderer->artifacts->coverage) {
        Entry entry = {json_read_text(arena, coverage->rule->value), coverage};
        const char *section = section_of_key(arena, coverage->rule->key);
        file_entry(renderer, entries_key(arena, coverage->file, section, NULL), entry);
        file_entry(renderer,
                   entries_key(arena, coverage->file, section,
                               value_describe(arena, entry.value, "model")),
                   entry);
    }
}

static void render_rules(Renderer *renderer) {
    JsonWriter json = json_writer(renderer->arena, JSON_PRETTY);
    json_begin_object(&json, NULL);
    json_put_integer(&json, "version", LAYOUT_VERSION);
    json_put_string(&json, "migration", renderer->migration);
    for (RuleFile file = 0; file < RULE_FILE_COUNT; file++) {
        const char *text = layout_write_rules(renderer->arena, file,
                                              &renderer->state->rules.files[file], JSON_COMPACT);
        json_put_value(&json, rule_file_name(file), json_read_text(renderer->arena, text));
    }
    json_end_object(&json);
    renderer_add(renderer, "rules.json", json_finish(&json));
}

const char *artifact_stamp(Arena *arena, const MigrationListing *listing, size_t count) {
    const Migration *last = count > 0 ? &listing->migrations.items[count - 1] : NULL;
    return arena_format(arena, "framework %s: %s %s", FRAMEWORK_VERSION,
                        last != NULL ? last->id : "none", last != NULL ? last->checksum : "");
}

bool artifact_render(Context *context, MigrationListing *listing, size_t count,
                     Artifacts *artifacts) {
    Arena *arena = context->arena;
    State *state = ARENA_NEW(arena, State);
    if (!fold_state(context, listing, count, state)) {
        return false;
    }
    *artifacts = (Artifacts){.stamp = artifact_stamp(arena, listing, count)};
    Renderer renderer = {arena,
                         state,
                         schema_index(arena, state->schema),
                         graph_new(arena, state->schema),
                         count > 0 ? listing->migrations.items[count - 1].id : NULL,
                         {.arena = arena},
                         {.arena = arena},
                         artifacts};
    OBJECTS_EACH(table, state->schema->tables) {
        if (table->model != NULL && !table->is_archived && table->bounds == NULL) {
            map_put(&renderer.tables, table->model, table);
        }
    }
    list_rules(&renderer);
    render_rules(&renderer);
    render_payloads(&renderer);
    render_openapi(&renderer);
    render_nginx(&renderer);
    render_alerts(&renderer);
    render_diagram(&renderer);
    return true;
}
