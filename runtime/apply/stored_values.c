#include "runtime/apply/stored_values.h"

#include "base/text.h"
#include "migrate/sql/directives.h"
#include "migrate/sql/quote.h"
#include "runtime/apply/intent.h"

#define SQL(...) arena_format(database->context->arena, __VA_ARGS__)

/* A count reads no more rows than this, so that it takes no longer in a large table. */
enum {
    SAMPLE_ROWS = 10000
};

static Aliases new_aliases(const Database *database) {
    return aliases_new(database->context->arena, database->driver->engine == ENGINE_SQLITE);
}

StoredValues stored_values_new(Database *database, Look look) {
    return (StoredValues){database, look, new_aliases(database),
                          .seen = {.arena = database->context->arena}};
}

bool stored_values_are_derived(const Migration *migration, const DataPlace *place) {
    VECTOR_EACH(derived, migration->manifest.derived) {
        if (text_equal(derived->table, place->table) &&
            text_equal(derived->column, place->column) &&
            (derived->schema == NULL || place->schema == NULL ||
             text_equal(derived->schema, place->schema))) {
            return true;
        }
    }
    return intent_is_scaffolding(place);
}

static bool has_index(const StoredValues *values, const Holding *holding) {
    VECTOR_EACH(indexed, *values->indexed) {
        if (text_equal(indexed->keys.items[0], holding->keys.items[0])) {
            return true;
        }
    }
    return false;
}

static bool find_any_value(StoredValues *values, const Holding *holding, const char *query,
                           Loss *loss) {
    Database *database = values->database;
    bool needs_index = values->indexed != NULL && holding->condition == NULL &&
                       (values->look == LOOK_LOCKED || holding->reveal != NULL);
    if (needs_index && !has_index(values, holding)) {
        VECTOR_PUSH(database->context->arena, values->unindexed, *holding);
        return true;
    }
    Requests requests = {0};
    if (needs_index) {
        database_add(database, &requests, "SAVEPOINT framework_index", 0);
        database_add(database, &requests, "SET LOCAL enable_seqscan = off", 0);
    }
    const Rows *rows = database_add_kept(database, &requests, query);
    if (needs_index) {
        database_add(database, &requests, "ROLLBACK TO framework_index", 0);
        database_add(database, &requests, "RELEASE framework_index", 0);
    }
    bool is_read = database_run(database, &requests, NULL);
    loss->count = is_read ? (long)rows->count : 0;
    return is_read;
}

/* Only a column that is NULL throughout the sample has to be read to its end. */
static bool count_values(StoredValues *values, const Holding *holding, Loss *loss) {
    Database *database = values->database;
    Arena *arena = database->context->arena;
    const DataPlace *place = &holding->place;
    const char *table = SQL("%s %s", quote_qualified(arena, place->schema, place->table),
                            holding->condition != NULL ? holding->condition : "");
    const char *has_value = place->column != NULL ? SQL("%s IS DISTINCT FROM NULL",
                                                        quote_identifier(arena, place->column))
                                                  : "true";
    Rows rows;
    if (!database_query(database, &rows,
                        SQL("SELECT count(*), count(CASE WHEN has_value THEN 1 END) "
                            "FROM (SELECT %s AS has_value FROM %s LIMIT %d) AS sample",
                            has_value, table, SAMPLE_ROWS),
                        0)) {
        return false;
    }
    loss->is_least = rows_number(&rows, 0, 0) == SAMPLE_ROWS;
    loss->count = rows_number(&rows, 0, 1);
    if (loss->count > 0 || !loss->is_least) {
        return true;
    }
    return find_any_value(
        values, holding,
        SQL("SELECT 1 FROM (SELECT %s AS has_value FROM %s) AS whole WHERE has_value LIMIT 1",
            has_value, table),
        loss);
}

static bool count_revealed(StoredValues *values, const Holding *holding, Loss *loss) {
    Database *database = values->database;
    return database_query(database, NULL, "SAVEPOINT framework_reveal", 0) &&
           database_query(database, NULL, holding->reveal, 0) &&
           count_values(values, holding, loss) &&
           database_query(database, NULL, "ROLLBACK TO framework_reveal", 0) &&
           database_query(database, NULL, "RELEASE framework_reveal", 0);
}

static void mark_seen(StoredValues *values, const Holding *holding) {
    VECTOR_EACH(key, holding->keys) {
        map_add(&values->seen, *key);
    }
}

static bool look_into(StoredValues *values, const Holding *holding) {
    Database *database = values->database;
    Arena *arena = database->context->arena;
    const DataPlace *place = &holding->place;
    Loss loss = {LOSS_STORED,
                 .label = holding->label != NULL ? holding->label : loss_label(arena, place)};
    Rows rows;
    mark_seen(values, holding);
    if (values->look == LOOK_LOCKED && holding->lock != NULL &&
        !database_query(database, NULL, holding->lock, 0)) {
        return false;
    }
    if (holding->hidden_query != NULL &&
        (holding->reveal == NULL || values->look == LOOK_PREVIEW)) {
        if (!database_query(database, &rows, holding->hidden_query, 0)) {
            return false;
        }
        if (rows_flag(&rows, 0, 0)) {
            loss_add(arena, &values->losses, (Loss){LOSS_HIDDEN, .label = loss.label});
        }
        return true;
    }
    if (!(holding->hidden_query != NULL ? count_revealed : count_values)(values, holding, &loss)) {
        return false;
    }
    if (loss.count > 0) {
        loss_add(arena, &values->losses, loss);
    }
    return true;
}

/* `own` follows the names from the start of this migration. */
static bool find_for_effect(StoredValues *values, const Migration *migration, const Aliases *own,
                            const SqlEffect *effect) {
    Database *database = values->database;
    if (effect->kind == EFFECT_DROP_OTHER) {
        /* The run sees the tables and columns that a cascade takes, and so does a rehearsal. */
        if (!effect->cascades) {
            loss_add(database->context->arena, &values->losses,
                     (Loss){LOSS_STORED, .label = "whatever depends on what it drops"});
        }
        return true;
    }
    SqlEffect live = *effect;
    DataPlace place = {effect->schema, effect->table, effect->column};
    DataPlace at_start = place;
    bool is_scaffolding = intent_is_scaffolding(&place);
    if (effect->table != NULL && !aliases_resolve(&values->aliases, &place)) {
        return true;
    }
    /* A shadow column that has taken its original's name holds the application's values. */
    bool is_made_again =
        is_scaffolding ||
        (effect->table != NULL && aliases_resolve(own, &at_start) &&
         !intent_is_scaffolding(&at_start) && stored_values_are_derived(migration, &at_start));
    live.schema = place.schema;
    live.table = place.table;
    live.column = place.column;
    Holdings holdings = {0};
    size_t known = values->losses.count;
    bool is_found = database->driver->losses->find_holdings(database, &live, &holdings);
    VECTOR_EACH(holding, holdings) {
        mark_seen(values, holding);
        is_found = is_found && (is_made_again || look_into(values, holding));
    }
    if (holdings.count > 0 && values->losses.count == known && effect->table != NULL &&
        effect->column == NULL && !is_made_again) {
        VECTOR_PUSH(database->context->arena, values->emptied, *effect);
    }
    return is_found;
}

/* A sequence may go once another has taken its position over. */
static bool follow_position(StoredValues *values, const SqlEffect *effect) {
    Database *database = values->database;
    Arena *arena = database->context->arena;
    DataPlace place = {effect->schema, effect->name, NULL};
    if (!aliases_resolve(&values->aliases, &place) ||
        !map_add(&values->seen, SQL("sequence %s", loss_label(arena, &place))) ||
        effect->kind == EFFECT_COPY_POSITION) {
        return true;
    }
    const SqlEffect live = {effect->kind, place.schema, .name = place.table};
    Holdings sequences = {0};
    bool is_found = database->driver->losses->find_holdings(database, &live, &sequences);
    VECTOR_EACH(sequence, sequences) {
        loss_add(arena, &values->losses,
                 (Loss){LOSS_POSITION, .label = loss_label(arena, &sequence->place)});
    }
    return is_found;
}

/* A shadow column may not have been added or filled yet, so a look ahead does not follow its
 * exchange with the original. The values under the original's name stay the same. */
static bool changes_alias(const StoredValues *values, const SqlEffect *effect) {
    return values->look == LOOK_LOCKED || effect->kind != EFFECT_RENAME_COLUMN ||
           !(text_starts_with(effect->column, SHADOW_PREFIX) ||
             text_starts_with(effect->name, SHADOW_PREFIX));
}

bool stored_values_find(StoredValues *values, const Migration *migration, const SqlEffects *effects,
                        size_t start, size_t end) {
    Aliases own = new_aliases(values->database);
    VECTOR_EACH(effect, *effects) {
        if (effect->span.start >= start && effect->span.start < end) {
            if (intent_destroys(effect) && !find_for_effect(values, migration, &own, effect)) {
                return false;
            }
            if ((effect->kind == EFFECT_DROP_SEQUENCE || effect->kind == EFFECT_COPY_POSITION) &&
                !follow_position(values, effect)) {
                return false;
            }
            if (changes_alias(values, effect)) {
                aliases_follow(&values->aliases, effect);
            }
        }
        aliases_follow(&own, effect);
    }
    return true;
}

bool stored_values_find_key(StoredValues *values, const Migration *migration, const char *key) {
    Holdings holdings = {0};
    if (!map_add(&values->seen, key)) {
        return true;
    }
    bool is_found = values->database->driver->losses->find_by_key(values->database, key, &holdings);
    VECTOR_EACH(holding, holdings) {
        is_found = is_found && (stored_values_are_derived(migration, &holding->place) ||
                                look_into(values, holding));
    }
    return is_found;
}
