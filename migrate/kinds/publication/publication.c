#include "migrate/kinds/publication/publication.h"

#include "migrate/diff/compare.h"
#include "migrate/statements/table_parts.h"

static void write_tables(JsonWriter *json, const Field *field, const void *value) {
    json_begin_array(json, field->key);
    VECTOR_EACH(table, *(const PublishedTables *)value) {
        json_begin_object(json, NULL);
        field_put_space(json, "schema", table->name.space);
        json_put_string(json, "name", table->name.name);
        if (table->columns.count > 0) {
            json_put_strings(json, "columns", &table->columns);
        }
        json_put_optional(json, "where", table->filter);
        json_end_object(json);
    }
    json_end_array(json);
}

static void read_tables(Members *item, const Field *field, MemberNeed need, void *value) {
    json_object *list = members_get(item, field->key, json_type_array, need);
    for (size_t index = 0; index < json_count(list); index++) {
        Members element = members_nested(item, json_at(list, index));
        PublishedTable table = {.name =
                                    members_qualified(&element, "schema", "name", MEMBER_REQUIRED)};
        table.columns = members_names(&element, "columns");
        table.filter = members_text(&element, "where", MEMBER_OPTIONAL);
        members_finish(&element);
        VECTOR_PUSH(item->arena, *(PublishedTables *)value, table);
    }
}

static void unshare_tables(Arena *arena, void *value) {
    FIELD_UNSHARE(arena, *(PublishedTables *)value);
}

static const Codec codec_tables = {write_tables, read_tables, .unshare = unshare_tables};

static void list_uses(Graph *graph, const Object *object) {
    VECTOR_EACH(table, as_publication(object)->tables) {
        table_parts_use(graph, table->name, &table->columns, table->filter);
    }
}

const Pair *publication_table_pair(const Pairing *pairing, const PublishedTable *old) {
    return pairing_old(pairing, &table_kind, old->name);
}

const PublishedTable *publication_successor(const Pairing *pairing, const Pair *pair,
                                            const PublishedTable *old) {
    const Pair *table = publication_table_pair(pairing, old);
    return table != NULL && table->to == NULL && pairing->purpose != DIFF_COMPARE
               ? NULL
               : publication_table(as_publication(pair->to), table != NULL && table->to != NULL
                                                                 ? table->to->name
                                                                 : old->name);
}

bool publication_is_same_entry(Pairing *pairing, const PublishedTable *old,
                               const PublishedTable *wanted) {
    const Pair *table = publication_table_pair(pairing, old);
    return wanted != NULL &&
           table_parts_are_same(pairing->arena, table, &old->columns, &wanted->columns) &&
           compare_sql(pairing, table, FRAGMENT_EXPRESSION, old->filter, wanted->filter);
}

static bool same_tables(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)field;
    VECTOR_EACH(old, as_publication(pair->from)->tables) {
        if (!publication_is_same_entry(pairing, old, publication_successor(pairing, pair, old))) {
            return false;
        }
    }
    return as_publication(pair->from)->tables.count == as_publication(pair->to)->tables.count;
}

static const char *const generated_words[] = {"none", "stored", NULL};

#define ROW(member, form) PROPERTY(Publication, member, form), .effect = FIELD_ALTERS

static const Field fields[] = {
    {"allTables", &codec_flag, offsetof(Publication, has_all_tables), .effect = FIELD_REMAKES},
    {"tables", &codec_tables, offsetof(Publication, tables), FIELD_ALTERS, same_tables,
     .list_uses = list_uses},
    {"schemas", &codec_names, offsetof(Publication, spaces), .effect = FIELD_ALTERS},
    {ROW(publish, text)},
    {ROW(publish_via_partition_root, word), .words = property_off},
    {ROW(publish_generated_columns, word), .words = generated_words},
    FIELD_NEWER_COMMENT,
};

/* Only FOR ALL TABLES, which PostgreSQL cannot alter, has one made again. */
static bool judge(Pairing *pairing, Change *change) {
    if (change->verb == VERB_DROP && change->to != NULL && pairing->purpose == DIFF_FORWARD) {
        change->class = CLASS_LOSSY;
        change->is_incidental = false;
    }
    return statement_judge(pairing, change);
}

static const char *loss_hint(Arena *arena, const Change *change) {
    (void)arena, (void)change;
    return "PostgreSQL cannot add or remove FOR ALL TABLES, so the publication would be made "
           "again, and its subscribers would miss what the migration does to rows.\nDeclare a "
           "second one and move them there, or pass --allow-destructive.";
}

static void refuse(Context *context, Pairing *pairing, const Change *change) {
    if (change->to != NULL && change->verb != VERB_DROP) {
        VECTOR_EACH(table, new_publication(change)->tables) {
            table_parts_refuse_lost(context, pairing, change->to, table->name);
        }
    }
}

static const StatementRules statement = {
    "PUBLICATION",
    .read = publication_read,
    .amend = publication_amend,
    .check = publication_complete,
    .define = publication_define,
    .create_at = PRIORITY_ADD_TRIGGER,
    .drop_at = PRIORITY_DROP_TRIGGER,
    .can_be_renamed = true,
};

static const DiffRules diff = {
    .pair = statement_pair,
    .judge = judge,
    .refuse = refuse,
    .loss_hint = loss_hint,
    .remake_phrase = "remake publication",
};

const Kind publication_kind = {
    KIND_OF(publication, Publication),
    .word = "publication",
    .version = 2,
    .noun = "publication",
    KIND_FIELDS(fields),
    .can_be_ignored = true,
    .statement = &statement,
    .diff = &diff,
    .sql = {&publication_postgres, &statement_sqlite},
};
