#include "migrate/store/manifest.h"

#include "base/text.h"
#include "migrate/store/version.h"

#define BATCHES_EXAMPLE "{\"time\": \"50ms\", \"pause\": \"0s\", \"maxReplicaLag\": \"10s\"}"

enum {
    DEFAULT_BATCH_TIME = 50,
    DEFAULT_REPLICA_LAG = 10000,
    LONGEST_BATCH_SETTING = 24 * 60 * 60 * 1000
};

typedef struct {
    const char *key;
    json_type type;
    bool is_required;
    const char *example;
} Member;

static const Member members[] = {
    {"id", json_type_string, true, "\"002_add_orders\""},
    {"description", json_type_string, true, "\"Add orders\""},
    {"timestamp", json_type_string, true, "\"2030-01-31T12:00:00Z\""},
    {"dslHashes", json_type_object, true, "{}"},
    {"author", json_type_string, false, "\"name\""},
    {"changes", json_type_object, false, "{}"},
    {"breaking", json_type_array, false, "[]"},
    {"dependencies", json_type_array, false, "[\"001_initial_schema\"]"},
    {"estimatedDuration", json_type_string, false, "\"< 1 second\""},
    {"requiresDowntime", json_type_boolean, false, "false"},
    {"transactional", json_type_boolean, false, "false"},
    {"downTransactional", json_type_boolean, false, "false"},
    {"contract", json_type_boolean, false, "true"},
    {"briefLock", json_type_string, false, "\"70ms\""},
    {"batches", json_type_object, false, BATCHES_EXAMPLE},
    {"accept", json_type_object, false, "{\"LINT002\": \"why that is fine\"}"},
    {"rollback", json_type_object, false, "{\"cannotRestore\": [], \"derived\": []}"},
};

typedef struct {
    Context *context;
    const Source *source;
    Arena *arena; /* outlives the tree */
} ManifestReader;

static bool check_members(const ManifestReader *reader, const json_object *root) {
    bool is_valid = true;
    for (const Member *member = members; member < members + COUNT_OF(members); member++) {
        json_object *value = json_get(root, member->key);
        if (value == NULL ? !member->is_required : json_object_is_type(value, member->type)) {
            continue;
        }
        Diagnostic *error =
            value == NULL
                ? context_error(reader->context, MIG009, NO_SPAN, "%s has no \"%s\"",
                                reader->source->path, member->key)
                : context_error(reader->context, MIG009, NO_SPAN, "\"%s\" in %s is not a JSON %s",
                                member->key, reader->source->path, json_type_to_name(member->type));
        error->hint =
            arena_format(reader->arena, "Write it like \"%s\": %s.", member->key, member->example);
        is_valid = false;
    }
    return is_valid;
}

static bool check_id(const ManifestReader *reader, const json_object *root, const char *id) {
    const char *stated = json_get_string(root, "id");
    if (text_equal(stated, id)) {
        return true;
    }
    context_error(reader->context, MIG009, NO_SPAN,
                  "%s has the id \"%s\", not its directory's name", reader->source->path, stated)
        ->hint = arena_format(reader->arena,
                              "Set \"id\" to \"%s\". If the migration was applied under the other "
                              "name, rename the directory back instead.",
                              id);
    return false;
}

static const char *copy_member(const ManifestReader *reader, const json_object *object,
                               const char *key) {
    return arena_copy(reader->arena, json_get_string(object, key));
}

static bool refuse_entry(const ManifestReader *reader, const char *key, size_t index,
                         const char *hint) {
    context_error(reader->context, MIG009, NO_SPAN, "entry %zu of \"%s\" in %s is malformed",
                  index + 1, key, reader->source->path)
        ->hint = hint;
    return false;
}

static bool read_dependencies(const ManifestReader *reader, const json_object *root, Strings *ids) {
    json_object *array = json_get(root, "dependencies");
    for (size_t index = 0; index < json_count(array); index++) {
        const char *id = json_text(json_at(array, index));
        if (id == NULL) {
            return refuse_entry(reader, "dependencies", index,
                                "Give the name of a migration's directory, in quotes.");
        }
        VECTOR_PUSH(reader->arena, *ids, arena_copy(reader->arena, id));
    }
    return true;
}

/* The format leaves the entries open, so a bare string is taken for the message. */
static void read_breaking(const ManifestReader *reader, const json_object *root,
                          MigrationManifest *manifest) {
    json_object *array = json_get(root, "breaking");
    for (size_t index = 0; index < json_count(array); index++) {
        json_object *entry = json_at(array, index);
        const char *bare = arena_copy(reader->arena, json_text(entry));
        VECTOR_PUSH(reader->arena, manifest->breaking,
                    (BreakingNote){
                        .type = copy_member(reader, entry, "type"),
                        .severity = copy_member(reader, entry, "severity"),
                        .message = bare != NULL ? bare : copy_member(reader, entry, "message"),
                        .impact = copy_member(reader, entry, "impact"),
                        .mitigation = copy_member(reader, entry, "mitigation"),
                    });
    }
}

static bool read_places(const ManifestReader *reader, const json_object *rollback, const char *key,
                        DataPlaces *places) {
    static const char hint[] =
        "Write a list of {\"schema\": ..., \"table\": ..., \"column\": ...}; "
        "only \"table\" is required.";
    json_object *array = json_get(rollback, key);
    if (array != NULL && !json_object_is_type(array, json_type_array)) {
        return refuse_entry(reader, key, 0, hint);
    }
    for (size_t index = 0; index < json_count(array); index++) {
        json_object *entry = json_at(array, index);
        DataPlace place = {copy_member(reader, entry, "schema"),
                           copy_member(reader, entry, "table"),
                           copy_member(reader, entry, "column")};
        if (place.table == NULL) {
            return refuse_entry(reader, key, index, hint);
        }
        VECTOR_PUSH(reader->arena, *places, place);
    }
    return true;
}

/* A bare `true` counts too, since to pass over it would allow the rollback. */
static const char *read_irreversible(const ManifestReader *reader, const json_object *root) {
    const char *reason = copy_member(reader, root, "irreversible");
    bool is_marked = reason != NULL || json_get_boolean(root, "irreversible", false);
    return reason != NULL && *reason != '\0' ? reason : is_marked ? "no reason is given" : NULL;
}

static bool read_brief_lock(const ManifestReader *reader, const json_object *root, long *wait) {
    const char *text = json_get_string(root, "briefLock");
    if (text == NULL || (text_to_milliseconds(text, wait) && *wait > 0)) {
        return true;
    }
    context_error(reader->context, MIG009, NO_SPAN, "\"briefLock\" in %s is not a time above 0",
                  reader->source->path)
        ->hint = "Write it like \"briefLock\": \"70ms\".";
    return false;
}

/* Returns what is wrong with the member, or NULL. */
static const char *read_batch_setting(const char *key, const char *text, BatchSettings *settings) {
    long *setting = text_equal(key, "time")            ? &settings->time
                    : text_equal(key, "pause")         ? &settings->pause
                    : text_equal(key, "maxReplicaLag") ? &settings->max_replica_lag
                                                       : NULL;
    if (setting == NULL) {
        return "is not known";
    }
    if (setting == &settings->max_replica_lag && text_equal(text, "off")) {
        *setting = -1;
        return NULL;
    }
    if (text == NULL || !text_to_milliseconds(text, setting)) {
        return "is not a time in quotes, such as \"250ms\" or \"2s\"";
    }
    return *setting > LONGEST_BATCH_SETTING ? "is longer than a day"
           : settings->time == 0            ? "has to be more than 0"
                                            : NULL;
}

static bool read_batches(const ManifestReader *reader, const json_object *root,
                         BatchSettings *settings) {
    json_object *batches = json_get_object(root, "batches");
    *settings = (BatchSettings){DEFAULT_BATCH_TIME, 0, DEFAULT_REPLICA_LAG};
    if (batches == NULL) {
        return true;
    }
    json_object_object_foreach(batches, key, value) {
        const char *problem = read_batch_setting(key, json_text(value), settings);
        if (problem != NULL) {
            context_error(reader->context, MIG009, NO_SPAN, "\"%s\" of \"batches\" in %s %s", key,
                          reader->source->path, problem)
                ->hint =
                "Write it like \"batches\": " BATCHES_EXAMPLE ". \"maxReplicaLag\" may be \"off\".";
            return false;
        }
    }
    return true;
}

static bool read_root(const ManifestReader *reader, const json_object *root,
                      MigrationManifest *manifest) {
    json_object *rollback = json_get(root, "rollback");
    *manifest = (MigrationManifest){
        .version = (long)json_get_integer(root, "version", 1),
        .description = copy_member(reader, root, "description"),
        .estimated_duration = copy_member(reader, root, "estimatedDuration"),
        .requires_downtime = json_get_boolean(root, "requiresDowntime", false),
        .is_transactional = json_get_boolean(root, "transactional", true),
        .is_down_transactional = json_get_boolean(root, "downTransactional",
                                                  json_get_boolean(root, "transactional", true)),
        .is_contract = json_get_boolean(root, "contract", false),
        .irreversible = read_irreversible(reader, root),
        .generated_up = copy_member(reader, json_get(root, "generated"), "up.sql"),
        .generated_down = copy_member(reader, json_get(root, "generated"), "down.sql"),
        .has_rollback_notes = rollback != NULL,
    };
    if (json_get(root, "accept") != NULL) {
        manifest->accepted =
            arena_copy(reader->arena, json_object_to_json_string(json_get(root, "accept")));
    }
    read_breaking(reader, root, manifest);
    return read_brief_lock(reader, root, &manifest->brief_lock_wait) &&
           read_dependencies(reader, root, &manifest->dependencies) &&
           read_batches(reader, root, &manifest->batches) &&
           read_places(reader, rollback, "cannotRestore", &manifest->cannot_restore) &&
           read_places(reader, rollback, "derived", &manifest->derived);
}

bool manifest_is_transactional(const MigrationManifest *manifest, bool is_rollback) {
    return is_rollback ? manifest->is_down_transactional : manifest->is_transactional;
}

bool manifest_read(Context *context, const Source *source, const char *id,
                   MigrationManifest *manifest) {
    ManifestReader reader = {context, source, context->arena};
    Arena *scratch = arena_child(context->arena);
    json_object *root = version_read_source(context, scratch, source);
    bool is_read = root != NULL && check_members(&reader, root) && check_id(&reader, root, id) &&
                   read_root(&reader, root, manifest);
    arena_free(scratch);
    return is_read;
}
