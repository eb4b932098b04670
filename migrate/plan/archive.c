#include "migrate/plan/archive.h"

#include "migrate/kinds/default_privilege/default_privilege.h"
#include "migrate/kinds/family/family.h"
#include "migrate/kinds/grant/grant.h"
#include "migrate/kinds/row_security/row_security.h"
#include "migrate/model/naming.h"
#include "migrate/plan/column_order.h"

typedef struct {
    Context *context;
    Arena *arena;
    Pairing *pairing;
    const PlanOptions *options;
    Map taken; /* the names of archived tables and sequences, in any namespace */
    bool keeps_raw_type;
} Archiver;

static const char *archive_name(Arena *arena, const char *name, size_t attempt) {
    return naming_fit(arena, attempt == 1
                                 ? arena_format(arena, ARCHIVE_PREFIX "%s", name)
                                 : arena_format(arena, ARCHIVE_PREFIX "%s:%zu", name, attempt));
}

static const char *claim_name(Archiver *archiver, const char *name) {
    const char *claimed = NULL;
    size_t attempt = 1;
    do {
        claimed = archive_name(archiver->arena, name, attempt++);
    } while (!map_add(&archiver->taken, claimed));
    return claimed;
}

/* An archived value must outlive its type and its enum value, so such a column may become text. */
static void detach_column(Archiver *archiver, Column *column) {
    const ColumnType type = type_for_archive(archiver->pairing, column->type);
    archiver->keeps_raw_type |= type.kind == TYPE_RAW;
    if (column_has_sequence(column) && !text_starts_with(column->sequence, ARCHIVE_PREFIX)) {
        column->sequence = claim_name(archiver, column->sequence);
    }
    if (column->default_value.kind == VALUE_SQL ||
        type_may_be_replaced(archiver->pairing, &column->type)) {
        column->default_value = (Value){0};
    }
    column->generation =
        column->generation == GENERATION_COMPUTED ? GENERATION_NONE : column->generation;
    column->computed_by = NULL;
    column->is_virtual = false;
    column->type = type;
}

static void archive_column(Archiver *archiver, Pair *pair, Table *table) {
    Column *column = object_copy(archiver->arena, pair->from);
    detach_column(archiver, column);
    for (size_t attempt = 1; !column->is_archived; attempt++) {
        column->name = archive_name(archiver->arena, pair->from->name.name, attempt);
        column->is_archived = table_column(as_table(pair->parent->from), column->name) == NULL &&
                              table_column(table, column->name) == NULL;
    }
    column->is_required = column_has_sequence(column);
    column->not_null = (NotNull){0};
    column->origin = (Origin){0};
    object_adopt(archiver->arena, &table->object, &column->object);
    pair->to = &column->object;
}

static bool is_kept_as_archive(const Archiver *archiver, const Object *object) {
    return object->is_archived ? !archiver->options->purge : archiver->options->archive;
}

static void archive_columns(Archiver *archiver, Pair *pair) {
    Table *table = column_order_keep(archiver->context, archiver->pairing, pair);
    if (table == NULL) {
        return;
    }
    PAIRS_EACH(column, pair, &column_kind) {
        if (column->to == NULL && is_kept_as_archive(archiver, column->from)) {
            archive_column(archiver, column, table);
        }
    }
    VECTOR_SORT(table->columns, column_kind.compare);
}

static void archive_table(Archiver *archiver, Pair *pair, const Map *live_spaces) {
    Table *table = object_copy(archiver->arena, pair->from);
    if (table->kind != TABLE_AUDIT) {
        table->name.name =
            table->is_archived ? table->name.name : claim_name(archiver, table->name.name);
        if (map_get(live_spaces, table->name.space) == NULL &&
            !text_starts_with(table->name.space, ARCHIVE_PREFIX)) {
            table->name.space = archive_name(archiver->arena, table->name.space, 1);
        }
        table->is_archived = true;
        table->origin = (Origin){0};
        table->constraints.count = table->indexes.count = table->relations.count = 0;
        table->storage.clustered_on = table->replica_index = NULL;
        table->row_type = (QualifiedName){0};
        OBJECTS_EACH(column, table->columns) {
            detach_column(archiver, column);
        }
    }
    pairing_set_new(archiver->pairing, pair, &table->object);
    pairing_complete_members(archiver->pairing, pair);
}

/* An archived serial column goes on counting, so whoever may insert needs its sequence. */
static void grant_counters(Archiver *archiver, Schema *after, const Grant *grant) {
    const Pair *pair = pairing_new_named(archiver->pairing, &table_kind, grant->name);
    if (pair == NULL || !text_equal(grant->signature, GRANT_ON_TABLE)) {
        return;
    }
    OBJECTS_EACH(column, as_table(pair->to)->columns) {
        if (column->is_archived && column->generation == GENERATION_SERIAL) {
            Grant *usage = object_copy(archiver->arena, &grant->object);
            usage->name.name = column->sequence;
            usage->signature = GRANT_ON_SEQUENCE;
            usage->privileges = "USAGE";
            schema_adopt(archiver->arena, after, &usage->object);
        }
    }
}

/* No rule names an archive, so what is generated for one is worked out here each time. */
static bool is_carried_over(const Object *object, const void *data) {
    (void)data;
    return object->kind != &table_kind &&
           !(object->is_generated && text_starts_with(object->name.name, ARCHIVE_PREFIX));
}

static void note_taken_names(Archiver *archiver) {
    OBJECTS_EACH(table, archiver->pairing->from->tables) {
        if (table->is_archived) {
            map_add(&archiver->taken, table->name.name);
        }
        OBJECTS_EACH(column, table->columns) {
            if (column_has_sequence(column) && text_starts_with(column->sequence, ARCHIVE_PREFIX)) {
                map_add(&archiver->taken, column->sequence);
            }
        }
    }
}

static void add_tables(Archiver *archiver, Schema *after) {
    Map live_spaces = {.arena = archiver->arena};
    map_add(&live_spaces, DEFAULT_NAMESPACE);
    SCHEMA_EACH(object, archiver->pairing->to) {
        map_add(&live_spaces, object->name.space);
    }
    OBJECTS_EACH(pair, archiver->pairing->pairs[KIND_ID_table]) {
        if (pair_is_kept(pair)) {
            archive_columns(archiver, pair);
        } else if (pair->from != NULL &&
                   (as_table(pair->from)->kind == TABLE_AUDIT ||
                    is_kept_as_archive(archiver, pair->from)) &&
                   !family_keeps_rows_of(archiver->pairing, pair)) {
            archive_table(archiver, pair, &live_spaces);
        }
    }
    family_complete_archives(archiver->pairing);
    OBJECTS_EACH(pair, archiver->pairing->pairs[KIND_ID_table]) {
        if (pair->to != NULL) {
            schema_adopt(archiver->arena, after, (Object *)pair->to);
        }
    }
}

/* An archived column may have an extension's type. */
static void keep_extensions(Archiver *archiver, Schema *after) {
    Map wanted = {.arena = archiver->arena};
    OBJECTS_EACH(extension, *schema_list(after, &extension_kind)) {
        map_add(&wanted, extension->name.name);
    }
    OBJECTS_EACH(extension, *schema_list(archiver->pairing->from, &extension_kind)) {
        if (map_add(&wanted, extension->name.name)) {
            schema_adopt(archiver->arena, after, extension);
        }
    }
}

/* Adds what SQL files have declared, if the object uses it and it would be dropped. */
static void keep_used(Archiver *archiver, Schema *after, SchemaIndex *kept, const Object *user) {
    Edges edges = *graph_edges(archiver->pairing->old_graph, user);
    FIELD_UNSHARE(archiver->arena, edges);
    VECTOR_EACH(edge, edges) {
        const Object *used = edge->target;
        QualifiedName identity = object_identity(archiver->arena, used);
        if (used->kind->statement != NULL && schema_find(kept, used->kind, identity) == NULL) {
            name_map_put(&kept->by_kind[used->kind->id], identity, used);
            schema_adopt(archiver->arena, after, (Object *)used);
            keep_used(archiver, after, kept, used);
        }
    }
}

/* An archive may still need a collation, or a function in its partition key. */
static void keep_what_archives_use(Archiver *archiver, Schema *after) {
    ObjectList archived = {0};
    OBJECTS_EACH(table, after->tables) {
        if (table->is_archived) {
            VECTOR_PUSH(archiver->arena, archived, &table->object);
        }
        OBJECTS_EACH(column, table->columns) {
            if (table->is_archived || column->is_archived) {
                VECTOR_PUSH(archiver->arena, archived, &column->object);
            }
        }
    }
    if (archived.count > 0) {
        SchemaIndex kept = schema_index(archiver->arena, after);
        OBJECTS_EACH(user, archived) {
            keep_used(archiver, after, &kept, user);
        }
    }
}

void archive_complete_schema(Context *context, Pairing *pairing, const PlanOptions *options) {
    Arena *arena = context->arena;
    Archiver archiver = {context, arena, pairing, options, .taken = {.arena = arena}};
    Schema *after = schema_filter(arena, pairing->to, is_carried_over, NULL);
    note_taken_names(&archiver);
    add_tables(&archiver, after);
    keep_what_archives_use(&archiver, after);
    if (archiver.keeps_raw_type) {
        keep_extensions(&archiver, after);
    }
    OBJECTS_EACH(grant, pairing->to->grants) {
        grant_counters(&archiver, after, grant);
    }
    row_security_keep_on_archives(pairing, after);
    default_privilege_keep_past(pairing, after);
    schema_sort(after);
    pairing_set_schema(pairing, after);
}
