/* What no bridge can keep from breaking the old application. */
#include "migrate/expand/bridge.h"

#include "migrate/kinds/column/conversion.h"
#include "migrate/kinds/view/view.h"
#include "migrate/sql/words.h"

#define IN_TWO_EDITS "Make that change in an edit of its own, after the contract."

enum {
    FIRST_WITH_SECURITY_INVOKER = 15
};

void bridge_refuse(Context *context, Span span, const char *what, const char *why,
                   const char *hint) {
    Diagnostic *error = context_error(context, MIG054, span,
                                      "the old application would not survive this: %s", what);
    error->detail = why;
    error->hint = hint;
}

static void refuse(Context *context, const Change *change, const char *why, const char *hint) {
    bridge_refuse(context, change_span(change), change->description, why, hint);
}

static void warn_of(Context *context, const Change *change, const char *why, const char *hint) {
    Diagnostic *warning =
        context_warning(context, MIG056, change_span(change),
                        "the old application may notice this: %s", change->description);
    warning->detail = why;
    warning->hint = hint;
}

static bool is_in_partition_key(Arena *arena, const Column *column) {
    const char *key = storage_of(column->parent)->partition_key;
    return key != NULL && words_mention(text_lower(arena, key), text_lower(arena, column->name));
}

static bool refuses_null(Graph *graph, const ColumnType *type) {
    const Object *domain = type->is_array ? NULL : type_declaration(graph, type);
    return as_domain(domain) != NULL &&
           (typed_is_required(domain) || refuses_null(graph, typed_type(domain)));
}

static bool is_composite(Graph *graph, ColumnType type) {
    type = type_underlying_in(graph, type);
    return as_composite(type_declaration(graph, &type)) != NULL;
}

static void check_conversion(Context *context, const Pairing *pairing, const Change *change,
                             const OldColumn *column) {
    const ColumnNote *note = column_note(column->pair);
    if (note->conversion != NULL && note->back_conversion == NULL) {
        refuse(context, change,
               "It has to read what the new one writes, and `converted by` does not say how.",
               "Add: converted back by `SQL`.");
    } else if (note->conversion == NULL && (is_composite(pairing->old_graph, column->from->type) ||
                                            is_composite(pairing->new_graph, column->to->type))) {
        refuse(context, change, "A trigger cannot convert a composite type by itself.",
               "Add: converted by `SQL`, converted back by `SQL`.");
    }
}

static void check_old_column(Context *context, const Pairing *pairing, const Change *change,
                             const OldColumn *column) {
    Arena *arena = context->arena;
    const Pair *type =
        pairing_of(pairing, type_declaration(pairing->old_graph, &column->type_before));
    if (table_column(as_table(column->to->parent), column->from->name) != NULL) {
        refuse(context, change,
               arena_format(arena, "To the new application \"%s\" is another column.",
                            column->from->name),
               "Give that one another name. It can have this one in an edit after the contract.");
    } else if (is_in_partition_key(arena, column->from)) {
        refuse(context, change, "The server chooses a row's partition before any trigger runs.",
               arena_format(arena, "Keep the column's name, with `stored as %s`.",
                            column->from->name));
    } else if (column->pair->is_remade || (type != NULL && type_is_replaced(pairing, type))) {
        refuse(context, change, "The edit also makes the column or its type anew.", IN_TWO_EDITS);
    } else if (!bridge_has_default(column) && refuses_null(pairing->new_graph, &column->to->type)) {
        refuse(context, change,
               "Its domain refuses an insert that lacks the new name, before any trigger runs.",
               "Give the field a default, or make the field required and not its domain.");
    } else if (column->is_converted) {
        check_conversion(context, pairing, change, column);
    }
}

static void check_old_relation(Context *context, const Pairing *pairing, const Change *change) {
    if (graph_find(pairing->new_graph, LOOKUP_RELATION, change->from->name) != NULL ||
        graph_find(pairing->new_graph, LOOKUP_TYPE, change->from->name) != NULL) {
        refuse(context, change, "To the new application the old name is something else.",
               "Give that another name. It can have this one in an edit after the contract.");
    } else if (pairing->postgres != 0 && pairing->postgres < FIRST_WITH_SECURITY_INVOKER &&
               graph_find_identity(pairing->new_graph, &row_security_kind, change->to->name) !=
                   NULL) {
        refuse(context, change,
               "Before PostgreSQL 15, a view under the old name would go past the row security.",
               "Keep the name of the table with `stored as`.");
    }
}

/* As `price::integer` does, it leaves the values what they were. */
static bool only_casts(Arena *arena, const char *sql) {
    const Fragment *fragment = fragment_read(arena, FRAGMENT_EXPRESSION, sql);
    VECTOR_EACH(mention, fragment->mentions) {
        if (mention->kind != MENTION_COLUMN && mention->kind != MENTION_TYPE) {
            return false;
        }
    }
    return fragment->operators.count == 0 && fragment->columns.count == 1;
}

/* Both applications use the one column. */
static void check_shared_type(Context *context, const Change *change) {
    static const char hint[] = "Give the field a new name as well, with `renamed from`. Then the "
                               "old name keeps the old type.";
    const char *conversion = column_conversion(change);
    const ColumnType *from = &old_column(change)->type;
    const ColumnType *to = &new_column(change)->type;
    if (conversion != NULL && !only_casts(context->arena, conversion)) {
        refuse(context, change, "It would go on writing values that are not converted.", hint);
    } else if ((change->hazards & HAZARD_INCOMPATIBLE) != 0 ||
               (type_info(from->kind)->family != type_info(to->kind)->family &&
                !(conversion_is_number(from) && conversion_is_number(to)))) {
        warn_of(context, change,
                "It reads the new type under the same name, and its comparisons may no longer fit.",
                hint);
    }
}

static void check_column(Context *context, const Bridge *bridge, const Change *change) {
    const Column *from = old_column(change);
    const Column *to = new_column(change);
    switch (column_change(change)) {
    case COLUMN_TYPE:
        if (!bridge_is_renamed(change->pair) && !change->is_incidental) {
            check_shared_type(context, change);
        }
        break;
    case COLUMN_REQUIRE:
        if (change->class == CLASS_BLOCKING && !change->pair->parent->from->is_archived) {
            refuse(context, change, "Its inserts give this column no value.",
                   "Add `default VALUE` or `filled with VALUE`.");
        }
        break;
    case COLUMN_GENERATION:
        if (from->generation != GENERATION_NONE && to->generation == GENERATION_NONE &&
            to->is_required && to->default_value.kind == VALUE_NONE) {
            refuse(context, change, "Its inserts leave the value to the database.", IN_TWO_EDITS);
        }
        break;
    case COLUMN_TRANSLATE:
        refuse(context, change, "It would go on writing references to the old rows.",
               "Add a field with a new name for the new reference, and remove this one.");
        break;
    default:
        break;
    }
    const OldColumn *column =
        change->verb == VERB_RENAME || (change->verb == VERB_CREATE && from != NULL)
            ? bridge_old_column(name_map_get(&bridge->by_old_name, from->parent->name), from->name)
            : NULL;
    if (column != NULL) {
        check_old_column(context, bridge->pairing, change, column);
    }
}

static void check_change(Context *context, const Bridge *bridge, const Change *change) {
    const Kind *kind = change->pair->kind;
    bool is_renamed = change->verb == VERB_RENAME && bridge_is_renamed(change->pair);
    bool is_removed = change->verb == VERB_DROP && change->to == NULL;
    if (kind == &column_kind) {
        check_column(context, bridge, change);
    } else if (kind == &table_kind || kind == &view_kind) {
        if (is_renamed || (change->verb == VERB_CREATE && bridge_is_renamed(change->pair))) {
            check_old_relation(context, bridge->pairing, change);
        }
    } else if ((kind == &enum_value_kind || kind == &lookup_row_kind || kind == &attribute_kind) &&
               (is_renamed || is_removed)) {
        refuse(context, change, "It may still write that, or ask for it.",
               is_renamed ? "Add the new one beside it. Remove the old one without --expand, once "
                            "nothing uses it."
                          : "Remove it without --expand, once nothing uses it.");
    } else if (is_renamed && change->pair->parent == NULL && !change->from->is_generated &&
               object_claim(change->from).lookups != 0) {
        if (object_claim(change->from).lookups == LOOKUP_ROUTINE || kind == &sequence_kind) {
            refuse(context, change, "Nothing can stand under the old name.",
                   "Add the new one beside it, and remove the old one with --expand.");
        } else {
            warn_of(context, change, "A statement that names it, as a cast does, will fail.",
                    "If there is one, rename it in an edit after the contract.");
        }
    }
}

void bridge_report_obstacles(Context *context, const Bridge *bridge, const ChangeList *changes) {
    OBJECTS_EACH(change, *changes) {
        check_change(context, bridge, change);
    }
    OBJECTS_EACH(table, bridge->tables) {
        const Object *key = old_indexes_find_obstacle(bridge, table);
        if (key != NULL) {
            bridge_refuse(context, table->columns.items[0].to->span,
                          arena_format(context->arena, "rename a column of %s", key->name.name),
                          "Its ON CONFLICT needs that key under the old name, and the edit gives "
                          "another of the key's columns a new type.",
                          IN_TWO_EDITS);
        }
    }
}
