/* Until the contract a removed column keeps the field rules that it had, and an old column has
 * those of its new one. So a table's guard, or its restricted view, is generated again from both
 * sets of rules. A removed table keeps its restricted view, and an audit goes on leaving out the
 * removed columns that it did. */
#include "migrate/expand/bridge.h"

#include "base/json_write.h"
#include "config/auth/access.h"
#include "config/section.h"
#include "migrate/enforce/enforce.h"
#include "migrate/kinds/function/function.h"
#include "migrate/kinds/trigger/trigger.h"
#include "migrate/kinds/view/view.h"
#include "migrate/statements/literal.h"

#define VIEW_TRIGGER "framework_write"
#define GUARD_TRIGGER "framework_guard"
#define AUDIT_TRIGGER "framework_audit"

typedef struct {
    Arena *arena;
    const Bridge *bridge;
    Schema *kept;
    SchemaIndex index;     /* of `kept` */
    State state;           /* from which the views are generated again */
    Map widened;           /* the old and the new name of a model, to the pair of its table */
    QualifiedNames tables; /* those that are widened */
    PointerMap replaced;   /* an object of `kept`, to the one that takes its place */
} Ruler;

static bool is_removed(const Pair *column) {
    return column != NULL && column->from != NULL && !column->from->is_archived &&
           (column->to == NULL || column->to->is_archived);
}

static const BridgedTable *bridged(const Ruler *ruler, const Pair *table) {
    return name_map_get(&ruler->bridge->by_old_name, table->from->name);
}

/* As a computed column it is shown, and the view's own trigger does not write it. */
static void show_old_column(Arena *arena, Table *table, const OldColumn *old) {
    Column *column = object_add(arena, &table->object, &column_kind, old->from->name);
    column->type = old->type;
    column->generation = GENERATION_COMPUTED;
    if (old->to->default_value.kind != VALUE_NONE) {
        column->default_value = (Value){VALUE_SQL, values_noting_default(arena, old)};
    }
}

static void widen_tables(Ruler *ruler, Schema *schema) {
    const Pairing *pairing = ruler->bridge->pairing;
    VECTOR_EACH(slot, schema->tables) {
        const Pair *pair = pairing_new_named(pairing, &table_kind, (*slot)->name);
        if (pair == NULL || pair->from == NULL || pair->unopened != NULL) {
            continue;
        }
        const BridgedTable *table = bridged(ruler, pair);
        bool is_widened = table != NULL && table->restricted_view.name != NULL;
        PAIRS_EACH(column, pair, &column_kind) {
            is_widened |= is_removed(column);
        }
        if (!is_widened) {
            continue;
        }
        *slot = table_copy(ruler->arena, *slot);
        for (size_t index = 0; table != NULL && index < table->columns.count; index++) {
            show_old_column(ruler->arena, *slot, &table->columns.items[index]);
        }
        VECTOR_PUSH(ruler->arena, ruler->tables, (*slot)->name);
        if (pair->from->model != NULL) {
            map_put(&ruler->widened, arena_format(ruler->arena, "old %s", pair->from->model), pair);
            map_put(&ruler->widened, arena_format(ruler->arena, "new %s", pair->to->model), pair);
        }
    }
}

/* The name under which a field rule of that side has to hold as well, or NULL. */
static const char *other_field(const Ruler *ruler, const Pair *table, const char *field,
                               Naming side) {
    if (side == NAMES_OLD) {
        return is_removed(pair_old_member(table, &column_kind, field)) ? field : NULL;
    }
    const Pair *column = pair_new_member(table, &column_kind, field);
    return column != NULL && column->from != NULL &&
                   bridge_old_column(bridged(ruler, table), column->from->name.name) != NULL
               ? column->from->name.name
               : NULL;
}

static void add_field_rules(Ruler *ruler, const Rules *rules, Naming side) {
    Arena *arena = ruler->arena;
    const RuleList field_rules = section_rules(arena, &rules->files[RULE_FILE_AUTH],
                                               auth_layout.sections[AUTH_FIELD_RULES].name);
    VECTOR_EACH(rule, field_rules) {
        FieldRule field;
        const Pair *table =
            field_rule_read(json_read_text(arena, rule->value), &field)
                ? map_get(
                      &ruler->widened,
                      arena_format(arena, "%s %s", side == NAMES_OLD ? "old" : "new", field.model))
                : NULL;
        field.field = table != NULL ? other_field(ruler, table, field.field, side) : NULL;
        if (field.field != NULL) {
            field.model = table->to->model;
            VECTOR_PUSH(arena, ruler->state.rules.files[RULE_FILE_AUTH],
                        (Rule){arena_format(arena, "%s/%d", rule->key, side),
                               .value = field_rule_json(arena, &field)});
        }
    }
}

static const Object *find_trigger(Arena *arena, const SchemaIndex *index, QualifiedName owner,
                                  const char *label) {
    return schema_find(index, &trigger_kind,
                       object_identity(arena, &(Object){.name = owner, .label = label}));
}

static const Object *find_function(Arena *arena, const SchemaIndex *index, const Object *trigger) {
    const Object header = {.name = trigger_callee(arena, as_trigger(trigger)->call, NULL),
                           .signature = ""};
    return schema_find(index, &function_kind, object_identity(arena, &header));
}

static void adopt(Ruler *ruler, const Object *object) {
    const QualifiedName identity = object_identity(ruler->arena, object);
    if (schema_find(&ruler->index, object->kind, identity) == NULL) {
        name_map_put(&ruler->index.by_kind[object->kind->id], identity, object);
        schema_adopt(ruler->arena, ruler->kept, (Object *)object);
    }
}

/* Generated functions call each other in bodies that no edge shows. */
static void adopt_helpers(Ruler *ruler, const Schema *schema) {
    OBJECTS_EACH(function, schema->functions) {
        if (function->is_generated && strstr(function->attributes, "RETURNS trigger") == NULL) {
            adopt(ruler, &function->object);
        }
    }
}

static void put(Ruler *ruler, const Object *object) {
    const Object *known =
        schema_find(&ruler->index, object->kind, object_identity(ruler->arena, object));
    if (known != NULL) {
        pointer_map_put(&ruler->replaced, known, object);
    } else {
        adopt(ruler, object);
    }
}

static void take_generated(Ruler *ruler, const Schema *generated) {
    Arena *arena = ruler->arena;
    const SchemaIndex index = schema_index(arena, generated);
    VECTOR_EACH(table, ruler->tables) {
        const QualifiedName view =
            bridge_restricted_view(ruler->bridge->pairing->new_graph, *table);
        const Object *trigger = view.name != NULL
                                    ? find_trigger(arena, &index, view, VIEW_TRIGGER)
                                    : find_trigger(arena, &index, *table, GUARD_TRIGGER);
        if (view.name != NULL) {
            put(ruler, schema_find(&index, &restricted_view_kind, view));
        }
        if (trigger != NULL) {
            adopt(ruler, trigger);
            put(ruler, find_function(arena, &index, trigger));
        }
    }
    const Kind *const replaceable[] = {&restricted_view_kind, &function_kind};
    for (size_t place = 0; place < COUNT_OF(replaceable); place++) {
        const ObjectList *list = schema_list(ruler->kept, replaceable[place]);
        VECTOR_EACH(slot, *list) {
            Object *other = pointer_map_get(&ruler->replaced, *slot);
            *slot = other != NULL ? other : *slot;
        }
    }
    adopt_helpers(ruler, generated);
}

static bool widen_rules(Ruler *ruler, const PlanOptions *options, Context *context) {
    Schema *schema = schema_copy(ruler->arena, ruler->kept);
    if (ruler->bridge->pairing->to->grants.count > 0) {
        widen_tables(ruler, schema);
    }
    if (ruler->tables.count == 0) {
        return false;
    }
    ruler->state = (State){schema, *options->new_rules};
    FIELD_UNSHARE(ruler->arena, ruler->state.rules.files[RULE_FILE_AUTH]);
    add_field_rules(ruler, options->old_rules, NAMES_OLD);
    add_field_rules(ruler, options->new_rules, NAMES_NEW);
    rule_sort(&ruler->state.rules.files[RULE_FILE_AUTH]);
    const Schema *generated = enforce_regenerate(ruler->arena, &ruler->state);
    if (generated == NULL) {
        bridge_refuse(context, NO_SPAN, "the enforced rules change",
                      "The field rules of what is removed do not fit the new rules.",
                      "Remove the fields in an edit of their own.");
        return false;
    }
    take_generated(ruler, generated);
    return true;
}

static bool keep_views_of_removed_tables(Ruler *ruler) {
    const Pairing *pairing = ruler->bridge->pairing;
    NameMap views = name_map(ruler->arena);
    OBJECTS_EACH(pair, pairing->pairs[KIND_ID_table]) {
        const QualifiedName view =
            is_removed(pair) && schema_table(&ruler->index, pair->from->name) != NULL
                ? bridge_restricted_view(pairing->old_graph, pair->from->name)
                : (QualifiedName){0};
        if (view.name != NULL) {
            name_map_put(&views, view, pair);
        }
    }
    if (views.spaces.used == 0) {
        return false;
    }
    const SchemaIndex old = schema_index(ruler->arena, pairing->from);
    SCHEMA_EACH(object, pairing->from) {
        if (object->is_generated && name_map_get(&views, object->name) != NULL) {
            adopt(ruler, object);
            if (object->kind == &trigger_kind) {
                adopt(ruler, find_function(ruler->arena, &old, object));
            }
        }
    }
    adopt_helpers(ruler, pairing->from);
    return true;
}

/* The first argument of an audit's trigger lists the columns that it leaves out. */
static Strings read_arguments(Arena *arena, const Trigger *trigger) {
    Strings arguments = {0};
    trigger_callee(arena, trigger->call, &arguments);
    return arguments;
}

static Strings read_names(Arena *arena, const char *literal) {
    SqlTokens tokens = words_of(arena, literal);
    const char *json = arena_format(arena, "{\"names\": %s}", literal_take(arena, &tokens));
    return json_get_strings(arena, json_read_text(arena, json), "names");
}

static bool amend_audit(Ruler *ruler, Trigger **slot) {
    Arena *arena = ruler->arena;
    const Pairing *pairing = ruler->bridge->pairing;
    const Pair *table = pairing_new_named(pairing, &table_kind, (*slot)->name);
    if (table == NULL || table->from == NULL) {
        return false;
    }
    const Object header = {.name = table->from->name, .label = AUDIT_TRIGGER};
    const Trigger *old = as_trigger(
        graph_find_identity(pairing->old_graph, &trigger_kind, object_identity(arena, &header)));
    const Strings arguments = read_arguments(arena, *slot);
    const Strings was_hidden =
        old != NULL ? read_names(arena, read_arguments(arena, old).items[0]) : (Strings){0};
    Strings hidden = read_names(arena, arguments.items[0]);
    const size_t count = hidden.count;
    PAIRS_EACH(column, table->unopened == NULL ? table : NULL, &column_kind) {
        if (is_removed(column) &&
            (old == NULL || strings_contain(&was_hidden, column->from->name.name))) {
            VECTOR_PUSH(arena, hidden, column->from->name.name);
        }
    }
    if (hidden.count == count) {
        return false;
    }
    JsonWriter json = json_writer(arena, JSON_COMPACT);
    json_put_strings(&json, NULL, &hidden);
    Trigger *copy = object_copy(arena, &(*slot)->object);
    copy->call = arena_format(arena, "%s(%s, %s)",
                              qualified_quote(arena, trigger_callee(arena, copy->call, NULL)),
                              quote_literal(arena, json_finish(&json)), arguments.items[1]);
    *slot = copy;
    return true;
}

bool bridge_amend_rules(const Planner *planner, const Bridge *bridge, Schema *kept) {
    Arena *arena = planner->context->arena;
    Ruler ruler = {arena,
                   bridge,
                   kept,
                   schema_index(arena, kept),
                   .widened = {.arena = arena},
                   .replaced = {.arena = arena}};
    bool has_changed = widen_rules(&ruler, planner->options, planner->context);
    has_changed |= keep_views_of_removed_tables(&ruler);
    VECTOR_EACH(slot, kept->triggers) {
        if ((*slot)->is_generated && text_equal((*slot)->label, AUDIT_TRIGGER)) {
            has_changed |= amend_audit(&ruler, slot);
        }
    }
    return has_changed;
}
