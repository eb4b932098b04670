#include "migrate/kinds/view/view.h"

#include "migrate/diff/compare.h"
#include "migrate/diff/rules.h"
#include "migrate/kinds/index/index.h"
#include "migrate/model/integrity.h"

static bool same_query(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)field;
    return compare_sql(pairing, NULL, FRAGMENT_QUERY, as_view(pair->from)->query,
                       as_view(pair->to)->query);
}

static const Field fields[] = {
    {"model", &codec_text, offsetof(View, model), .need = MEMBER_REQUIRED},
    {"materialized", &codec_flag, offsetof(View, is_materialized), .effect = FIELD_REMAKES},
    {"query", &codec_sql, offsetof(View, query), FIELD_REMAKES, same_query, view_list_uses,
     .need = MEMBER_REQUIRED},
    {"sources", &codec_qualifieds, .offset = offsetof(View, uses)},
    {"columns", &view_columns_codec, offsetof(View, columns), FIELD_ALTERS, view_has_same_columns,
     view_list_default_uses, .phrase = "change column settings of", .may_be_set_by_hand = true,
     .version = 2},
    STORAGE_FIELDS,
    FIELD_COMMENT,
    FIELD_ORIGIN,
};

static const MemberList members[] = {{&index_kind, offsetof(View, indexes)}};

static Claim claim(const Object *object) {
    return (Claim){object->name.name,
                   as_view(object)->is_materialized ? "MATERIALIZED VIEW" : "VIEW",
                   .lookups = LOOKUP_RELATION | LOOKUP_TYPE};
}

static const char *find_fault(Arena *arena, const SchemaIndex *index, const Object *object) {
    VECTOR_EACH(source, object->uses) {
        if (schema_table(index, *source) == NULL && schema_view(index, *source) == NULL &&
            schema_find(index, &sequence_kind, *source) == NULL) {
            return integrity_dangling(arena, object, "table or view", *source);
        }
    }
    return NULL;
}

static void print(Printer *printer, const Schema *schema) {
    Graph *graph = graph_new(printer->arena, schema);
    OBJECTS_EACH(view, schema->views) {
        printer_heading(printer, view->is_materialized ? "Materialized view " : "View ",
                        &view->object);
        PRINT("- query: %s\n",
              spelling_sql(printer->arena, view_without_needless_names(graph, view->query)));
        view_print_columns(printer, view);
        storage_print(printer, &view->storage, NULL);
        OBJECTS_EACH(index, view->indexes) {
            index_print(printer, index, false);
        }
    }
}

static bool feeds_materialized_view(const Schema *schema, QualifiedName name) {
    OBJECTS_EACH(view, schema->views) {
        VECTOR_EACH(source, view->uses) {
            if (qualified_equal(*source, name) &&
                (view->is_materialized || feeds_materialized_view(schema, view->name))) {
                return true;
            }
        }
    }
    return false;
}

/* Then the views that others have made on top of it can stay. A materialized one would go on
 * showing the rows of the old query, so it is made again. */
static bool can_be_replaced(Pairing *pairing, const Pair *pair) {
    const View *from = as_view(pair->from);
    const View *to = as_view(pair->to);
    if (pairing->engine != ENGINE_POSTGRES || from->is_materialized || to->is_materialized) {
        return false;
    }
    KeptResult kept = view_kept_result(
        pairing->arena, translate_sql(pairing, NULL, FRAGMENT_QUERY, from->query), to->query);
    return kept == KEEPS_COLUMNS_AND_ROWS ||
           (kept == KEEPS_COLUMNS && !feeds_materialized_view(pairing->from, from->name));
}

/* SQLite has no way to rename a view, so those that read it would go on using the old name. */
static void assess(Pairing *pairing, Pair *pair) {
    FIELDS_EACH(field, &view_kind) {
        if (field->effect == FIELD_REMAKES && pair_differs_in(pair, field)) {
            pair->disturbances |= DISTURB_RESHAPED;
        }
    }
    if (pairing->engine == ENGINE_SQLITE && pair_is_renamed(pair)) {
        pair->disturbances |= DISTURB_GONE;
    }
    /* Each new index takes over the settings of its old one. */
    if (pair->is_remade) {
        compare_pair_members(pairing, pair);
    }
}

/* How strict a value of one of a view's options is. All are 0 where they are not set. */
static int strictness(const char *value) {
    return value == NULL || words_start_with(value, "false off no f n 0") ? 0
           : text_equal(value, "local")                                   ? 1
                                                                          : 2;
}

/* Each option of a plain view keeps some role from seeing or writing some rows. */
static bool loosens(Arena *arena, const View *from, const View *to) {
    const Options old = options_read(arena, from->is_materialized ? NULL : from->storage.options);
    const Options wanted = options_read(arena, to->storage.options);
    VECTOR_EACH(option, old) {
        if (strictness(options_value(&wanted, option->name)) < strictness(option->value)) {
            return true;
        }
    }
    return false;
}

static bool judge(Pairing *pairing, Change *change) {
    bool sets_options =
        change->verb == VERB_CREATE ||
        (change->verb == VERB_ALTER && change->field->offset == STORAGE_OFFSET(options));
    change->hazards =
        change->verb == VERB_CREATE && new_view(change)->is_materialized ? HAZARD_SCAN : 0;
    if (sets_options && change->from != NULL &&
        loosens(pairing->arena, old_view(change), new_view(change))) {
        change->hazards |= HAZARD_LOOSENS;
    }
    storage_judge(change);
    return true;
}

static void add_consequences(Pairing *pairing, Pair *pair) {
    storage_choose_index_again(pairing, pair, STORAGE_OFFSET(clustered_on));
}

static const DiffRules diff = {
    PAIR_BY_MARKER,
    MENTIONED_AS(MENTION_RELATION),
    .alters_in_place = can_be_replaced,
    .assess = assess,
    .judge = judge,
    .add_consequences = add_consequences,
    .remake_phrase = "change view",
};

const Kind view_kind = {
    KIND_OF(view, View),     .word = "view",
    .noun = "view",          KIND_FIELDS(fields),
    KIND_MEMBERS(members),   .can_be_ignored = true,
    .claim = claim,          .find_fault = find_fault,
    .declare = view_declare, .define = view_define,
    .print = print,          .has_plural = true,
    .diff = &diff,           .sql = {&view_postgres, &view_sqlite},
};
