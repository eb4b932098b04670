#include "migrate/kinds/index/index.h"

#include "migrate/diff/compare.h"
#include "migrate/diff/rules.h"
#include "migrate/model/integrity.h"
#include "migrate/model/naming.h"

static Strings key_columns(Arena *arena, const Index *index) {
    Strings columns = {0};
    VECTOR_EACH(key, index->keys) {
        VECTOR_PUSH(arena, columns, key->column);
    }
    VECTOR_EACH(column, index->included) {
        VECTOR_PUSH(arena, columns, *column);
    }
    return columns;
}

Strings index_columns(Arena *arena, const Index *index) {
    if (index->sql != NULL) {
        return fragment_read(arena, FRAGMENT_INDEX, index->sql)->columns;
    }
    Strings columns = {0};
    if (index->predicate != NULL) {
        columns = fragment_read(arena, FRAGMENT_EXPRESSION, index->predicate)->columns;
    }
    const Strings listed = key_columns(arena, index);
    VECTOR_EACH(column, listed) {
        if (!strings_contain(&columns, *column)) {
            VECTOR_PUSH(arena, columns, *column);
        }
    }
    return columns;
}

const char *index_identity(Arena *arena, const Index *index) {
    Buffer identity = {.arena = arena};
    buffer_append(&identity, index->is_unique ? "unique index " : "index ");
    VECTOR_EACH(key, index->keys) {
        buffer_format(&identity, "%c%s" NAMING_SEPARATOR, key->is_descending ? '-' : '+',
                      key->column);
    }
    VECTOR_EACH(column, index->included) {
        buffer_format(&identity, "=%s" NAMING_SEPARATOR, *column);
    }
    buffer_append(&identity, index->has_nulls_not_distinct ? "nulls " : "");
    if (index->predicate != NULL) {
        buffer_format(&identity, "where %s", fragment_canonical(arena, index->predicate));
    }
    if (index->sql != NULL) {
        buffer_format(&identity, "sql %s", fragment_canonical(arena, index->sql));
    }
    return buffer_text(&identity);
}

static void write_keys(JsonWriter *json, const Field *field, const void *value) {
    const IndexKeys *keys = value;
    if (keys->count == 0) {
        return;
    }
    json_begin_array(json, field->key);
    VECTOR_EACH(key, *keys) {
        if (!key->is_descending) {
            json_put_string(json, NULL, key->column);
            continue;
        }
        json_begin_object(json, NULL);
        json_put_string(json, "name", key->column);
        json_put_flag(json, "descending", true);
        json_end_object(json);
    }
    json_end_array(json);
}

static void read_keys(Members *item, const Field *field, MemberNeed need, void *value) {
    json_object *list = members_get(item, field->key, json_type_array, need);
    for (size_t index = 0; index < json_count(list); index++) {
        Members element = members_nested(item, json_at(list, index));
        IndexKey key = {.column = members_element_name(&element)};
        key.is_descending = members_flag(&element, "descending");
        members_finish(&element);
        VECTOR_PUSH(item->arena, *(IndexKeys *)value, key);
    }
}

static void unshare_keys(Arena *arena, void *value) {
    FIELD_UNSHARE(arena, *(IndexKeys *)value);
}

static const Codec codec_keys = {write_keys, read_keys, .unshare = unshare_keys};

static bool has_same_keys(const Pair *owner, const IndexKeys *from, const IndexKeys *to) {
    for (size_t part = 0; from->count == to->count && part < from->count; part++) {
        if (from->items[part].is_descending != to->items[part].is_descending ||
            !text_equal(translate_member(owner, from->items[part].column),
                        to->items[part].column)) {
            return false;
        }
    }
    return from->count == to->count;
}

/* One comparison serves for all the fields that say what is indexed. */
static bool same_definition(Pairing *pairing, const Pair *pair, const Field *field) {
    const Index from = index_unfold(pairing->arena, as_index(pair->from));
    const Index to = index_unfold(pairing->arena, as_index(pair->to));
    (void)field;
    return has_same_keys(pair->parent, &from.keys, &to.keys) &&
           compare_member_names(pair->parent, &from.included, &to.included) &&
           from.has_nulls_not_distinct == to.has_nulls_not_distinct &&
           compare_sql(pairing, pair->parent, FRAGMENT_EXPRESSION, from.predicate, to.predicate) &&
           compare_sql(pairing, pair->parent, FRAGMENT_INDEX, from.sql, to.sql);
}

static IndexStorage storage_on(Pairing *pairing, const Object *side) {
    return index_unfold(pairing->arena, as_index(side)).storage;
}

static bool same_storage(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)field;
    return index_has_same_storage(pairing->arena, storage_on(pairing, pair->from),
                                  storage_on(pairing, pair->to));
}

/* PostgreSQL carries a plain key through a change of type. SQL that it carried would keep casts to
 * the old type, or fail. */
static void list_uses(Graph *graph, const Object *object) {
    const Index *index = as_index(object);
    bool is_plain = index->predicate == NULL && index->sql == NULL;
    if (is_plain) {
        VECTOR_EACH(key, index->keys) {
            graph_use(graph, object_find(object->parent, &column_kind, key->column), DISTURB_GONE);
        }
        graph_use_members(graph, object->parent, &column_kind, &index->included, DISTURB_GONE);
        return;
    }
    Strings columns = index_columns(graph_arena(graph), index);
    graph_use_members(graph, object->parent, &column_kind, &columns,
                      DISTURB_GONE | DISTURB_CONVERTED);
    graph_use_sql(graph, FRAGMENT_EXPRESSION, index->predicate);
    graph_use_sql(graph, FRAGMENT_INDEX, index->sql);
}

static bool has_keys(const Object *object) {
    return as_index(object)->keys.count > 0;
}

static bool has_no_keys(const Object *object) {
    return !has_keys(object);
}

static const Field fields[] = {
    FIELD_NAMED,
    {"unique", &codec_flag, offsetof(Index, is_unique), .effect = FIELD_IDENTIFIES},
    {"columns", &codec_keys, offsetof(Index, keys), FIELD_IDENTIFIES, same_definition,
     .list_uses = list_uses, .keeps_results = true},
    {"included", &codec_names, .offset = offsetof(Index, included), .version = 2},
    {"nullsNotDistinct", &codec_flag, .offset = offsetof(Index, has_nulls_not_distinct),
     .version = 2},
    {"where", &codec_sql, offsetof(Index, predicate), .applies = has_keys},
    {"sql", &codec_sql, offsetof(Index, sql), .applies = has_no_keys, .need = MEMBER_REQUIRED},
    {"options", &codec_text, offsetof(Index, storage.options), FIELD_REMAKES, same_storage,
     .phrase = "change storage of index", .version = 2},
    {"tablespace", &codec_name, .offset = offsetof(Index, storage.tablespace), .version = 2},
    {"statistics", &codec_names, offsetof(Index, statistics), FIELD_ALTERS,
     .phrase = "change statistics of index", .may_be_set_by_hand = true, .version = 2},
    {"inherited", &codec_flag, .offset = offsetof(Index, is_inherited), .version = 2},
    {"original", &codec_name, .offset = offsetof(Index, original), .version = 2},
    FIELD_NEWER_COMMENT,
};

static Claim claim(const Object *object) {
    return (Claim){object->name.name, "INDEX", LOOKUP_RELATION,
                   .is_derived = object->has_derived_name};
}

static const char *usual_name(Arena *arena, const Object *object) {
    Buffer name = {.arena = arena};
    buffer_append(&name, "idx_");
    buffer_append(&name, object->parent->name.name);
    VECTOR_EACH(key, as_index(object)->keys) {
        buffer_append_char(&name, '_');
        buffer_append(&name, key->column);
    }
    return buffer_text(&name);
}

/* That of a table's index ends with the name that it wants. Stored names depend on this. */
static const char *distinction(Arena *arena, const Object *object) {
    bool is_on_table = object->parent->kind == &table_kind;
    return arena_format(arena, "%s" NAMING_SEPARATOR "%s%s%s", object->parent->name.name,
                        index_identity(arena, as_index(object)),
                        is_on_table ? NAMING_SEPARATOR : "",
                        is_on_table ? usual_name(arena, object) : "");
}

static const Derivation derivation = {offsetof(Index, name), usual_name, distinction};

static const char *find_fault(Arena *arena, const SchemaIndex *index, const Object *object) {
    Strings columns = key_columns(arena, as_index(object));
    (void)index;
    return object->parent->kind == &table_kind
               ? integrity_missing_member(arena, object->parent, &column_kind, &columns)
               : NULL;
}

static void print_keys(Printer *printer, const Index *index, bool needs_name) {
    Arena *arena = printer->arena;
    Strings keys = {0};
    VECTOR_EACH(key, index->keys) {
        VECTOR_PUSH(arena, keys,
                    arena_format(arena, "%s%s", spelling_name(arena, key->column),
                                 key->is_descending ? " descending" : ""));
    }
    PRINT("on (%s)%s%s%s", strings_join(arena, &keys, ", "),
          index->predicate != NULL ? " where " : "",
          index->predicate != NULL ? spelling_sql(arena, index->predicate) : "",
          printer_named(printer, "named", index->name,
                        needs_name ? NULL : usual_name(arena, &index->object)));
    if (index->included.count > 0) {
        PRINT(", including (%s)", spelling_names(arena, &index->included));
    }
    PRINT("%s%s", index->has_nulls_not_distinct ? ", nulls not distinct" : "",
          index_storage_phrases(printer, index->storage));
}

void index_print(Printer *printer, const Index *index, bool needs_name) {
    Arena *arena = printer->arena;
    PRINT("- %sindex ", index->is_unique ? "unique " : "");
    if (index->sql != NULL) {
        PRINT("%s: %s", spelling_name(arena, index->name),
              spelling_sql(arena, index_definition(arena, index)));
    } else {
        print_keys(printer, index, needs_name);
    }
    VECTOR_EACH(entry, index->statistics) {
        PRINT(", statistics %d on column %d", index_statistics_target(*entry),
              index_statistics_place(*entry));
    }
    PRINT("%s\n", printer_named(printer, "described as", index->comment, NULL));
}

int index_statistics_place(const char *entry) {
    return (int)strtol(entry, NULL, 10);
}

int index_statistics_target(const char *entry) {
    return (int)strtol(entry + strcspn(entry, "=") + (strchr(entry, '=') != NULL), NULL, 10);
}

bool index_follows_columns(const Pair *owner, const Strings *columns, bool is_new) {
    VECTOR_EACH(name, *columns) {
        const Pair *column =
            (is_new ? pair_new_member : pair_old_member)(owner, &column_kind, *name);
        if (column != NULL && (is_new ? column->from != NULL && column->from->is_archived
                                      : column->to == NULL || column->to->is_archived)) {
            return true;
        }
    }
    return owner->from->is_archived || owner->to->is_archived;
}

static bool judge(Pairing *pairing, Change *change) {
    if (change->verb == VERB_CREATE) {
        change->class = new_index(change)->is_unique ? CLASS_BLOCKING : CLASS_SAFE;
        change->hazards = HAZARD_BLOCKING_SCAN;
    } else if (change->verb == VERB_DROP) {
        Strings columns = index_columns(pairing->arena, old_index(change));
        change->is_incidental |= index_follows_columns(change->pair->parent, &columns, false);
    } else if (change->verb == VERB_ALTER && change->field->effect == FIELD_REMAKES) {
        change->hazards = index_storage_hazards(storage_on(pairing, change->from),
                                                storage_on(pairing, change->to));
    }
    return true;
}

static bool can_alter(Pairing *pairing, const Pair *pair) {
    return pairing->engine == ENGINE_POSTGRES &&
           index_can_alter_storage(pairing->arena, pair, storage_on(pairing, pair->from),
                                   storage_on(pairing, pair->to));
}

static const DiffRules diff = {PAIR_BY_CONTENT, .alters_in_place = can_alter, .judge = judge,
                               .label = change_label_on_owner};

const Kind index_kind = {
    KIND_OF(index, Index),
    .word = "index",
    .noun = "index",
    KIND_FIELDS(fields),
    .can_be_ignored = true,
    .claim = claim,
    .derivation = &derivation,
    .find_fault = find_fault,
    .diff = &diff,
    .sql = {&index_postgres, &index_sqlite},
};
