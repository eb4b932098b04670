/* What the helpers are told of a change, with the names that things have before the swap:
 *
 *     {"columns": [{"table": "\"public\".\"items\"", "column": "cost", "shadow": "_shadow:cost"}],
 *      "views": ["\"public\".\"bargains\""],
 *      "declared": ["view public.bargains", "constraint public.items.items_cost_check"]}
 *
 * `declared` is what the swap's own statements drop or set. All else is carried from the catalog,
 * also a declared object whose use of the column the planner could not see. */
#include "base/json_write.h"
#include "migrate/shadow/surroundings.h"

/* How the server calls each kind of object, as "_shadow:dependents" shortens that. */
static const struct {
    const Kind *kind;
    const char *word;
} words[] = {
    {&view_kind, "view"},           {&restricted_view_kind, "view"},
    {&index_kind, "index"},         {&constraint_kind, "constraint"},
    {&column_kind, "column"},       {&policy_kind, "policy"},
    {&trigger_kind, "trigger"},     {&rewrite_rule_kind, "rule"},
    {&function_kind, "function"},   {&statistics_kind, "statistics"},
    {&aggregate_kind, "aggregate"}, {&publication_kind, "publication"},
};

typedef struct {
    Writer *writer;
    Strings declared, views;
    Map seen;
} Description;

/* `part` may be NULL. */
static void declare(Description *description, const char *word, QualifiedName name,
                    const char *part) {
    Writer *writer = description->writer;
    const char *key = SQL("%s %s%s%s%s%s", word, name.space != NULL ? name.space : "",
                          name.space != NULL ? "." : "", name.name, part != NULL ? "." : "",
                          part != NULL ? part : "");
    if (map_add(&description->seen, key)) {
        VECTOR_PUSH(writer->arena, description->declared, key);
    }
}

static void declare_object(Description *description, const Object *object) {
    Writer *writer = description->writer;
    for (size_t index = 0; index < COUNT_OF(words); index++) {
        if (words[index].kind != object->kind) {
            continue;
        }
        if (object->kind == &publication_kind) {
            declare(description, "publication", (QualifiedName){NULL, object->name.name}, NULL);
        } else if (object->parent != NULL && object->kind != &index_kind) {
            declare(description, words[index].word, object->parent->name, object->name.name);
        } else {
            declare(description, words[index].word, object_name(object),
                    object->kind->is_attached ? object->label : NULL);
        }
        if (text_equal(words[index].word, "view")) {
            VECTOR_PUSH(writer->arena, description->views, QUALIFIED(object->name));
        }
    }
}

static void declare_dropped(Description *description, const ChangeList *changes) {
    OBJECTS_EACH(change, *changes) {
        bool is_altered_for_it = change->verb == VERB_ALTER && change->from != NULL &&
                                 (change->pair->kind == &publication_kind ||
                                  (change->pair->kind == &column_kind &&
                                   old_column(change)->generation == GENERATION_COMPUTED));
        if (change->verb != VERB_DROP && !is_altered_for_it) {
            continue;
        }
        declare_object(description, change->from);
        MEMBERS_EACH(member, change->from) {
            if (member->kind != &column_kind) {
                declare_object(description, member);
            }
        }
    }
}

/* Any other default of a partition is its table's, or was set by hand. */
static void declare_own_defaults(Description *description, const Pair *column) {
    Arena *arena = description->writer->arena;
    OBJECTS_EACH(partition, family_of(column->parent)->partitions) {
        const Pair *own = pair_new_member(partition, &column_kind, column->to->name.name);
        if (!value_equal(arena, as_column(own->from)->default_value,
                         as_column(column->from)->default_value) ||
            !value_equal(arena, as_column(own->to)->default_value,
                         as_column(column->to)->default_value)) {
            declare(description, "default", partition->from->name, own->from->name.name);
        }
        declare_own_defaults(description, own);
    }
}

static void declare_column(Description *description, const Change *change) {
    const Column *from = old_column(change);
    const Column *sides[] = {from, new_column(change)};
    const QualifiedName table = from->parent->name;
    for (size_t side = 0; side < COUNT_OF(sides); side++) {
        if (sides[side]->default_value.kind != VALUE_NONE || column_has_sequence(sides[side])) {
            declare(description, "default", table, from->name);
        }
        if (sides[side]->is_required) {
            declare(description, "not null", table, from->name);
        }
    }
    declare_own_defaults(description, change->pair);
    if (column_has_sequence(from)) {
        declare(description, "sequence", (QualifiedName){table.space, from->sequence}, NULL);
    }
    if (column_has_sequence(from) && from->generation != GENERATION_SERIAL) {
        declare(description, "identity", table, from->name);
    }
}

static void declare_partitions(Description *description, const Pair *table) {
    OBJECTS_EACH(partition, family_of(table)->partitions) {
        if (partition->from != NULL) {
            declare(description, "table", partition->from->name, NULL);
            declare_partitions(description, partition);
        }
    }
}

static const char *describe_column(Writer *writer, const Shadow *shadow) {
    const Column *column = old_column(shadow->change);
    JsonWriter json = json_writer(writer->arena, JSON_COMPACT);
    json_begin_object(&json, NULL);
    json_put_string(&json, "table", QUALIFIED(column->parent->name));
    json_put_string(&json, "column", column->name);
    json_put_string(&json, "shadow", shadow->name);
    json_put_flag(&json, "converted", column_conversion(shadow->change) != NULL);
    json_end_object(&json);
    return json_finish(&json);
}

const Table *surroundings_audit_table(const Schema *schema) {
    OBJECTS_EACH(table, schema->tables) {
        if (table->kind == TABLE_AUDIT) {
            return table;
        }
    }
    return NULL;
}

const char *surroundings_describe(Writer *writer, const ShadowPlan *plan, ShadowFilter *is_wanted) {
    Description description = {writer, .seen = {.arena = writer->arena}};
    const Table *audit = surroundings_audit_table(plan->transition.pairing->from);
    JsonWriter json = json_writer(writer->arena, 2);
    json_begin_object(&json, NULL);
    json_begin_array(&json, "columns");
    OBJECTS_EACH(table, plan->tables) {
        OBJECTS_EACH(shadow, table->shadows) {
            if (is_wanted == NULL || is_wanted(shadow)) {
                json_put_raw(&json, NULL, describe_column(writer, shadow));
                declare_column(&description, shadow->change);
            }
        }
        declare_partitions(&description, table->pair);
    }
    json_end_array(&json);
    declare_dropped(&description, &plan->transition.changes);
    json_put_strings(&json, "views", &description.views);
    json_put_strings(&json, "declared", &description.declared);
    json_put_optional(&json, "audit", audit != NULL ? QUALIFIED(audit->name) : NULL);
    json_put_flag(&json, "undo", plan->transition.is_undo);
    json_end_object(&json);
    const char *text = text_trim(writer->arena, json_finish(&json));
    const char *tag = quote_dollar_tag(writer->arena, text);
    return SQL("%s%s%s", tag, text, tag);
}
