#include "migrate/generate/manifest_write.h"

#include "base/hash.h"
#include "base/json_write.h"
#include "base/text.h"
#include "migrate/api/endpoint.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/family/family.h"
#include "migrate/kinds/relation/relation.h"

#include <string.h>

/* Lists of text by model, in the order in which the models first come. */
typedef struct {
    Strings models;
    Map lists;
} Grouped;

typedef struct {
    Grouped models; /* only the keys count */
    Grouped fields;
    Grouped relationships;
    Strings endpoints;
} Tally;

typedef struct {
    Arena *arena;
    Tally added, modified, removed;
} Summary;

static void group(Arena *arena, Grouped *grouped, const char *model, const char *text) {
    grouped->lists.arena = arena;
    Strings *list = map_get(&grouped->lists, model);
    if (list == NULL) {
        list = ARENA_NEW(arena, Strings);
        map_put(&grouped->lists, model, list);
        VECTOR_PUSH(arena, grouped->models, model);
    }
    if (text != NULL && !strings_contain(list, text)) {
        VECTOR_PUSH(arena, *list, text);
    }
}

static void count_relation(Arena *arena, Tally *tally, const Table *table,
                           const Relation *relation) {
    static const char *const words[] = {[RELATION_BELONGS_TO] = "belongs_to",
                                        [RELATION_HAS_MANY] = "has_many",
                                        [RELATION_MANY_TO_MANY] = "has_many",
                                        [RELATION_ARRAY] = "has_many",
                                        [RELATION_FLAGS] = "has_flags"};
    group(arena, &tally->relationships, table->model,
          arena_format(arena, "%s:%s", words[relation->kind], relation->model));
}

static void count_endpoints(Arena *arena, Tally *tally, const Table *table) {
    Strings endpoints = endpoint_list(arena, table);
    VECTOR_EACH(endpoint, endpoints) {
        VECTOR_PUSH(arena, tally->endpoints, *endpoint);
    }
}

static void count_table(Arena *arena, Tally *tally, const Table *table) {
    group(arena, &tally->models, table->model, NULL);
    OBJECTS_EACH(column, table->columns) {
        if (!text_equal(column->name, "id") && !column->is_archived) {
            group(arena, &tally->fields, table->model, column->name);
        }
    }
    OBJECTS_EACH(relation, table->relations) {
        count_relation(arena, tally, table, relation);
    }
    count_endpoints(arena, tally, table);
}

static void count_change(Summary *summary, const Change *change) {
    Arena *arena = summary->arena;
    bool is_gone =
        change_is(change, VERB_DROP, &table_kind) || change_is(change, VERB_ARCHIVE, &table_kind);
    const Table *table = is_gone ? old_table(change) : new_table(change);
    if (change->is_incidental || table == NULL || table->model == NULL || table->is_archived) {
        return;
    }
    if (is_gone || change_is(change, VERB_CREATE, &table_kind)) {
        count_table(arena, is_gone ? &summary->removed : &summary->added, table);
        return;
    }
    group(arena, &summary->modified.models, table->model, NULL);
    const Constraint *constraint =
        new_constraint(change) != NULL ? new_constraint(change) : old_constraint(change);
    if (change_is(change, VERB_RENAME, &table_kind)) {
        count_endpoints(arena, &summary->removed, old_table(change));
        count_endpoints(arena, &summary->added, table);
    } else if (change_is(change, VERB_CREATE, &relation_kind)) {
        count_relation(arena, &summary->added, table, new_relation(change));
    } else if (change_is(change, VERB_DROP, &relation_kind)) {
        count_relation(arena, &summary->removed, table, old_relation(change));
    } else if (column_change(change) == COLUMN_DROP || column_change(change) == COLUMN_ARCHIVE) {
        group(arena, &summary->removed.fields, table->model, old_column(change)->name);
    } else if (new_column(change) != NULL) {
        group(arena,
              old_column(change) == NULL ? &summary->added.fields : &summary->modified.fields,
              table->model, new_column(change)->name);
    } else if (constraint != NULL && constraint->columns.count == 1 &&
               table_column(old_table(change), constraint->columns.items[0]) != NULL) {
        group(arena, &summary->modified.fields, table->model, constraint->columns.items[0]);
    }
}

static void put_grouped(JsonWriter *json, const char *key, const Grouped *grouped) {
    json_begin_object(json, key);
    VECTOR_EACH(model, grouped->models) {
        json_put_strings(json, *model, map_get(&grouped->lists, *model));
    }
    json_end_object(json);
}

static void put_tally(JsonWriter *json, const char *key, const Tally *tally) {
    json_begin_object(json, key);
    json_put_strings(json, "models", &tally->models.models);
    put_grouped(json, "fields", &tally->fields);
    put_grouped(json, "relationships", &tally->relationships);
    json_put_strings(json, "endpoints", &tally->endpoints);
    json_end_object(json);
}

static void put_changes(JsonWriter *json, Arena *arena, const ChangeList *changes) {
    Summary summary = {.arena = arena};
    OBJECTS_EACH(change, *changes) {
        count_change(&summary, change);
    }
    json_begin_object(json, "changes");
    put_tally(json, "added", &summary.added);
    put_tally(json, "modified", &summary.modified);
    put_tally(json, "removed", &summary.removed);
    json_end_object(json);
}

static void put_breaking(JsonWriter *json, const BreakingNotes *notes) {
    json_begin_array(json, "breaking");
    VECTOR_EACH(note, *notes) {
        json_begin_object(json, NULL);
        json_put_string(json, "type", note->type);
        json_put_string(json, "severity", note->severity);
        json_put_string(json, "message", note->message);
        json_put_string(json, "impact", note->impact);
        json_put_string(json, "mitigation", note->mitigation);
        json_end_object(json);
    }
    json_end_array(json);
}

static void put_loosening(JsonWriter *json, Arena *arena, const ChangeList *up) {
    Strings descriptions = {0};
    OBJECTS_EACH(change, *up) {
        if ((change->hazards & HAZARD_LOOSENS) != 0) {
            VECTOR_PUSH(arena, descriptions, change->description);
        }
    }
    if (descriptions.count > 0) {
        json_put_strings(json, "loosensAccess", &descriptions);
    }
}

/* The number of rows is not known offline, so the estimate says what it depends on. */
static void put_cost(JsonWriter *json, Arena *arena, const ManifestFacts *facts,
                     const ChangeList *up) {
    Grouped tables = {0};
    Strings reasons = {0};
    OBJECTS_EACH(change, *up) {
        if ((change->hazards & (HAZARD_REWRITE | HAZARD_SCAN)) != 0) {
            group(arena, &tables, qualified_display(arena, object_top(change->to)->name), NULL);
        }
        if ((change->hazards & HAZARD_REWRITE) != 0) {
            VECTOR_PUSH(arena, reasons,
                        arena_format(arena, "%s rewrites the table under an exclusive lock",
                                     change->description));
        } else if ((change->hazards & HAZARD_LOCK) != 0 && facts->is_online) {
            VECTOR_PUSH(arena, reasons,
                        arena_format(arena, "%s reads every row under a lock that blocks writes",
                                     change->description));
        }
    }
    json_put_string(json, "estimatedDuration",
                    facts->is_hand_written ? "unknown"
                    : facts->has_data && facts->is_online
                        ? "depends on data.sql, which runs under this step's locks"
                    : tables.models.count == 0
                        ? "< 1 second"
                        : arena_format(arena, "depends on the size of %s",
                                       strings_join(arena, &tables.models, ", ")));
    json_put_boolean(json, "requiresDowntime", reasons.count > 0);
    if (reasons.count > 0) {
        json_put_strings(json, "downtimeReasons", &reasons);
    }
}

static void put_place(JsonWriter *json, DataPlace place) {
    json_begin_object(json, NULL);
    json_put_string(json, "schema", place.schema);
    json_put_string(json, "table", place.table);
    json_put_optional(json, "column", place.column);
    json_end_object(json);
}

static DataPlace old_place(const Change *change) {
    const QualifiedName table = old_table(change)->name;
    return (DataPlace){table.space, table.name,
                       old_column(change) != NULL ? old_column(change)->name : NULL};
}

static void put_rollback(JsonWriter *json, const Stage *stage) {
    json_begin_object(json, "rollback");
    json_begin_array(json, "cannotRestore");
    VECTOR_EACH(place, stage->cannot_restore) {
        put_place(json, *place);
    }
    OBJECTS_EACH(change, stage->up) {
        if ((change->hazards & HAZARD_DROPS_VALUES) != 0 && old_table(change) != NULL) {
            put_place(json, old_place(change));
        }
    }
    json_end_array(json);
    json_begin_array(json, "derived");
    VECTOR_EACH(place, stage->derived) {
        put_place(json, *place);
    }
    OBJECTS_EACH(change, stage->down) {
        bool is_drop =
            change_is(change, VERB_DROP, &table_kind) || change_is(change, VERB_DROP, &column_kind);
        if ((is_drop && (change->hazards & HAZARD_DROPS_VALUES) == 0) ||
            family_copy_keeps_all(change)) {
            put_place(json, old_place(change));
        }
    }
    json_end_array(json);
    json_end_object(json);
}

/* What `migrate rebase` needs to plan it again, and to see that the SQL has been edited. */
static void put_record(JsonWriter *json, Arena *arena, const ManifestFacts *facts) {
    json_begin_object(json, "generated");
    json_begin_array(json, "flags");
    json_put_optional(json, NULL, facts->options->allow_destructive ? "--allow-destructive" : NULL);
    json_put_optional(json, NULL, facts->options->archive ? "--archive" : NULL);
    json_put_optional(json, NULL, facts->options->online ? "--online" : NULL);
    json_put_optional(json, NULL, facts->options->expand ? "--expand" : NULL);
    json_put_optional(json, NULL, facts->options->allow_downtime ? "--allow-downtime" : NULL);
    json_put_optional(json, NULL, facts->options->purge ? "purge" : NULL);
    json_end_array(json);
    json_put_string(json, "up.sql", hash_labelled(arena, facts->up_sql, strlen(facts->up_sql)));
    json_put_string(json, "down.sql",
                    hash_labelled(arena, facts->down_sql, strlen(facts->down_sql)));
    json_end_object(json);
}

const char *manifest_write(Arena *arena, const ManifestFacts *facts) {
    static const Stage no_stage = {.is_transactional = true, .is_down_transactional = true};
    const Stage *stage = facts->stage != NULL ? facts->stage : &no_stage;
    JsonWriter json = json_writer(arena, JSON_PRETTY);
    json_begin_object(&json, NULL);
    json_put_string(&json, "id", facts->id);
    json_put_integer(&json, "version", facts->version);
    json_put_string(&json, "description", facts->description);
    json_put_string(&json, "timestamp", facts->timestamp);
    json_put_string(&json, "author", facts->author);
    json_begin_object(&json, "dslHashes");
    VECTOR_EACH(file, facts->compilation->files) {
        json_put_string(&json, file->name,
                        hash_labelled(arena, file->source->text, file->source->length));
    }
    json_end_object(&json);
    put_changes(&json, arena, facts->changes);
    put_breaking(&json, &facts->breaking);
    put_loosening(&json, arena, &stage->up);
    const char *previous = facts->previous;
    json_put_strings(&json, "dependencies", &(Strings){&previous, previous != NULL, 0});
    put_cost(&json, arena, facts, &stage->up);
    if (!stage->is_transactional) {
        json_put_boolean(&json, "transactional", false);
    }
    if (stage->is_down_transactional != stage->is_transactional) {
        json_put_boolean(&json, "downTransactional", stage->is_down_transactional);
    }
    if (stage->is_contract) {
        json_put_boolean(&json, "contract", true);
    }
    if (!facts->is_hand_written) {
        put_rollback(&json, stage);
        put_record(&json, arena, facts);
    }
    json_end_object(&json);
    return json_finish(&json);
}
