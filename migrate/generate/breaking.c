#include "migrate/generate/breaking.h"

#include "base/json_read.h"
#include "base/text.h"
#include "config/auth/tightening.h"
#include "migrate/api/endpoint.h"
#include "migrate/api/endpoint_value.h"
#include "migrate/generate/breaking_finder.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/enum/enum.h"
#include "migrate/kinds/index/index.h"
#include "migrate/kinds/relation/relation.h"

#define TEMPLATE(type, severity, impact, mitigation)                                               \
    [type] = {#type, severity, NULL, impact, mitigation}

static const BreakingNote templates[] = {
    TEMPLATE(REMOVED_COLUMN, "critical", "Its values are lost, and queries that name it fail",
             "Stop using it first, and keep a backup"),
    TEMPLATE(REMOVED_TABLE, "critical", "Its rows are lost, and queries that name it fail",
             "Stop using it first, and keep a backup"),
    TEMPLATE(TYPE_CHANGE_INCOMPATIBLE, "high",
             "A stored value that does not convert stops the migration",
             "Run migrate dry-run against the real data"),
    TEMPLATE(ADDED_NOT_NULL, "high", "Writes that leave it empty fail",
             "Deploy code that always sets it first"),
    TEMPLATE(ADDED_UNIQUE, "medium",
             "Stored duplicates stop the migration, and new ones are refused",
             "Run migrate dry-run against the real data"),
    TEMPLATE(PRECISION_DECREASED, "high", "A stored value with more digits stops the migration",
             "Round such values first, or add converted by"),
    TEMPLATE(REMOVED_ENDPOINT, "critical", "Requests to it fail", "Move its clients first"),
    TEMPLATE(REMOVED_FIELD, "high", "Responses no longer hold it",
             "Update the clients that read it"),
    TEMPLATE(ADDED_REQUIRED_FIELD, "high", "Requests without it are refused",
             "Update the clients, or give it a default"),
    TEMPLATE(CHANGED_RESPONSE_TYPE, "high", "Clients get another JSON type",
             "Update the clients that read it"),
    TEMPLATE(PERMISSION_TIGHTENED, "medium", "Requests that were allowed are refused",
             "Tell those who rely on it"),
    TEMPLATE(NEW_REQUIRED_RELATIONSHIP, "medium",
             "A row cannot be written without the one it belongs to",
             "Create the parent rows first"),
    TEMPLATE(REMOVED_FUNCTION, "critical", "Calls to it fail", "Stop calling it first"),
    TEMPLATE(CHANGED_SIGNATURE, "high", "Calls may fail, or get another result than they expect",
             "Keep the old one beside the new one until its callers have moved"),
};

BreakingNote *breaking_add(Finder *finder, BreakingType type, const char *message) {
    VECTOR_PUSH(finder->arena, finder->notes, templates[type]);
    VECTOR_LAST(finder->notes).message = message;
    return &VECTOR_LAST(finder->notes);
}

static void soften_for_archive(BreakingNote *note) {
    note->severity = "high";
    note->impact = "Queries that name it fail; the data stays in the archive";
    note->mitigation = "Stop using it first";
}

static void find_in_table(Finder *finder, const Change *change) {
    Strings old = endpoint_list(finder->arena, old_table(change));
    Strings kept = endpoint_list(finder->arena, new_table(change));
    if (change->verb != VERB_RENAME) {
        BreakingNote *note = NOTE(REMOVED_TABLE, "Table %s %s",
                                  qualified_display(finder->arena, old_table(change)->name),
                                  new_table(change) != NULL ? "archived" : "removed");
        if (new_table(change) != NULL) {
            soften_for_archive(note);
        }
    }
    VECTOR_EACH(endpoint, old) {
        if (!strings_contain(&kept, *endpoint)) {
            NOTE(REMOVED_ENDPOINT, "%s removed", *endpoint);
        }
    }
}

static void find_in_removal(Finder *finder, const Change *change) {
    const Table *table = old_table(change);
    if (change->verb != VERB_RENAME) {
        BreakingNote *note =
            NOTE(REMOVED_COLUMN, "Column %s %s", change_label(finder->arena, change->from),
                 new_column(change) != NULL ? "archived" : "removed");
        if (new_column(change) != NULL) {
            soften_for_archive(note);
        }
    }
    if (endpoint_is_served(table) && !old_column(change)->is_archived) {
        NOTE(REMOVED_FIELD, "Field %s.%s removed from responses", table->model,
             old_column(change)->name);
    }
}

static void find_in_type(Finder *finder, const Change *change) {
    const ColumnType *from = &old_column(change)->type;
    const ColumnType *to = &new_column(change)->type;
    const char *message = arena_format(
        finder->arena, "Column %s changed from %s to %s", change_label(finder->arena, change->to),
        type_display(finder->arena, from), type_display(finder->arena, to));
    if ((change->hazards & HAZARD_INCOMPATIBLE) != 0) {
        breaking_add(finder, TYPE_CHANGE_INCOMPATIBLE, message);
    }
    if ((change->hazards & HAZARD_PRECISION) != 0) {
        breaking_add(finder, PRECISION_DECREASED, message);
    }
    if (endpoint_is_served(new_table(change)) &&
        !text_equal(endpoint_json_type(finder->pairing->old_graph, from),
                    endpoint_json_type(finder->pairing->new_graph, to))) {
        breaking_add(finder, CHANGED_RESPONSE_TYPE, message);
    }
}

static void find_relationship(Finder *finder, const Table *table, const Column *column) {
    OBJECTS_EACH(relation, table->relations) {
        if (relation->kind == RELATION_BELONGS_TO && text_equal(relation->column, column->name)) {
            NOTE(NEW_REQUIRED_RELATIONSHIP, "%s.%s is required, and refers to %s", table->model,
                 column->name, relation->model);
        }
    }
}

static void find_in_requirement(Finder *finder, const Change *change) {
    const Table *table = new_table(change);
    const Column *column = new_column(change);
    if (column_change(change) == COLUMN_REQUIRE) {
        NOTE(ADDED_NOT_NULL, "Column %s is now NOT NULL", change_label(finder->arena, change->to));
    }
    if (column->is_required && column_change(change) != COLUMN_DEFAULT) {
        find_relationship(finder, table, column);
    }
    bool is_counted = column_change(change) == COLUMN_DEFAULT && !old_column(change)->is_required;
    if (endpoint_is_served(table) && endpoint_needs_value(finder->pairing->new_graph, column) &&
        !is_counted) {
        NOTE(ADDED_REQUIRED_FIELD, "Field %s.%s is now required in requests", table->model,
             column->name);
    }
}

static void find_in_column(Finder *finder, const Change *change) {
    switch (column_change(change)) {
    case COLUMN_DROP:
    case COLUMN_ARCHIVE:
    case COLUMN_RENAME:
        find_in_removal(finder, change);
        break;
    case COLUMN_TYPE:
        find_in_type(finder, change);
        break;
    case COLUMN_ADD:
    case COLUMN_REQUIRE:
    case COLUMN_DEFAULT:
        find_in_requirement(finder, change);
        break;
    default:
        break;
    }
}

static void find_in_new_member(Finder *finder, const Change *change) {
    const Index *index = new_index(change);
    const Constraint *key = new_constraint(change);
    if ((index != NULL && index->is_unique) || (key != NULL && constraint_has_index(key))) {
        Strings columns = index != NULL ? index_columns(finder->arena, index) : key->columns;
        NOTE(ADDED_UNIQUE, "Table %s is now unique on (%s)",
             qualified_display(finder->arena, new_table(change)->name),
             strings_join(finder->arena, &columns, ", "));
    }
}

/* A new table breaks nothing, whatever it requires, because nobody writes to it yet. */
static void find_in_change(Finder *finder, const Change *change) {
    if (change_is(change, VERB_DROP, &table_kind) || change_is(change, VERB_ARCHIVE, &table_kind) ||
        change_is(change, VERB_RENAME, &table_kind)) {
        find_in_table(finder, change);
    } else if (change->pair->kind == &column_kind) {
        find_in_column(finder, change);
    } else if (change_is(change, VERB_DROP, &enum_value_kind)) {
        NOTE(TYPE_CHANGE_INCOMPATIBLE, "Value %s removed from enum %s",
             old_enum_value(change)->name,
             qualified_display(finder->arena, new_enumeration(change)->name));
    } else if (change->verb == VERB_CREATE && new_table(change) != NULL) {
        find_in_new_member(finder, change);
    }
}

/* The fields that are there both before and after, under their old and new names. */
static Survivors list_survivors(Arena *arena, const Pairing *pairing) {
    Survivors survivors = survivors_new(arena);
    OBJECTS_EACH(table, pairing->pairs[KIND_ID_table]) {
        if (!pair_is_kept(table) || table->from->model == NULL || table->to->model == NULL ||
            table->to->is_archived) {
            continue;
        }
        PAIRS_EACH(column, table, &column_kind) {
            if (pair_is_kept(column) && !column->to->is_archived) {
                survivors_add(&survivors, table->from->model, column->from->name.name,
                              table->to->model, column->to->name.name);
            }
        }
    }
    return survivors;
}

static void find_in_rules(Finder *finder, const Rules *before, const Rules *after) {
    Arena *arena = finder->arena;
    RuleDelta access =
        rule_diff(arena, &before->files[RULE_FILE_AUTH], &after->files[RULE_FILE_AUTH]);
    RuleDelta checks =
        rule_diff(arena, &before->files[RULE_FILE_VALIDATION], &after->files[RULE_FILE_VALIDATION]);
    if (access.count == 0 && checks.count == 0) {
        return;
    }
    Survivors survivors = list_survivors(arena, finder->pairing);
    Tightenings tightenings = auth_tightenings(arena, before, after, &survivors);
    VECTOR_EACH(tightening, tightenings) {
        breaking_add(finder, PERMISSION_TIGHTENED, tightening->message);
    }
    VECTOR_EACH(check, checks) {
        json_object *rule = check->from == NULL ? json_read_text(arena, check->to) : NULL;
        const char *model = json_get_string(rule, "model");
        if (text_equal(json_get_string(rule, "type"), "required") && model != NULL &&
            !json_get_boolean(rule, "optional", false) &&
            map_get(&survivors.models, model) != NULL) {
            NOTE(ADDED_REQUIRED_FIELD, "Field %s.%s is now required by a validation rule", model,
                 json_get_string(rule, "field"));
        }
    }
}

BreakingNotes breaking_find(Arena *arena, const Plan *plan, const Rules *before,
                            const Rules *after) {
    Finder finder = {arena, .pairing = plan->pairing};
    OBJECTS_EACH(change, plan->changes) {
        bool is_purge = column_change(change) == COLUMN_DROP && new_column(change) == NULL;
        if (!change->is_incidental || is_purge) {
            find_in_change(&finder, change);
        }
    }
    if (plan->pairing != NULL) {
        breaking_find_in_pairs(&finder);
        find_in_rules(&finder, before, after);
    }
    return finder.notes;
}
