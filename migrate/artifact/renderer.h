/* The steps of artifact_render, and what they share. */
#ifndef MIGRATE_ARTIFACT_RENDERER_H
#define MIGRATE_ARTIFACT_RENDERER_H

#include "base/text.h"
#include "config/value.h"
#include "migrate/artifact/artifact.h"
#include "migrate/kinds/column/column.h"

#define TEXT(...) arena_format(renderer->arena, __VA_ARGS__)

/* A rule, parsed. */
typedef struct {
    json_object *value;
    Coverage *coverage;
} Entry;

typedef VECTOR(Entry) Entries;

typedef struct {
    Arena *arena;
    const State *state;
    SchemaIndex index;
    Graph *graph;
    const char *migration; /* NULL before the first */
    Map entries;
    Map tables; /* by model */
    Artifacts *artifacts;
} Renderer;

/* A section's rules: all for a NULL `model`, else that model's, and for "" those of no model. */
Entries renderer_entries(const Renderer *renderer, RuleFile file, const char *section,
                         const char *model);
/* A section that is one rule. Zeroed when it is not there. */
Entry renderer_setting(const Renderer *renderer, RuleFile file, const char *section,
                       const char *model);
/* Records that an artifact holds the rule. `note` may be NULL. */
void renderer_cover(Renderer *renderer, Entry entry, const char *artifact, const char *note);
void renderer_add(Renderer *renderer, const char *path, const char *text);
/* ASCII letters, digits and underscores, with any other byte spelled in hex. */
const char *renderer_word(Arena *arena, const char *text);

typedef enum {
    PAYLOAD_CREATE,
    PAYLOAD_UPDATE,
    PAYLOAD_RECORD, /* as it is read */
} PayloadKind;

/* The members of a JSON Schema, into an open object. */
void payload_write(Renderer *renderer, const Table *table, PayloadKind kind, JsonWriter *json);
/* The same for one value of a column, without its validation rules. */
void payload_write_type(Renderer *renderer, const ColumnType *type, bool is_nullable,
                        JsonWriter *json);

void render_payloads(Renderer *renderer);
void render_openapi(Renderer *renderer);
void render_nginx(Renderer *renderer);
void render_alerts(Renderer *renderer);
void render_diagram(Renderer *renderer);

#endif
