#include "migrate/generate/breaking.h"

#include "base/json_read.h"
#include "base/text.h"
#include "config/auth/tightening.h"
#include "migrate/schema/endpoint.h"
#include "migrate/schema/type.h"

typedef enum {
    REMOVED_COLUMN,
    REMOVED_TABLE,
    TYPE_CHANGE_INCOMPATIBLE,
    ADDED_NOT_NULL,
    ADDED_UNIQUE,
    PRECISION_DECREASED,
    REMOVED_ENDPOINT,
    REMOVED_FIELD,
    ADDED_REQUIRED_FIELD,
    CHANGED_RESPONSE_TYPE,
    PERMISSION_TIGHTENED,
    NEW_REQUIRED_RELATIONSHIP,
} BreakingType;

#define KIND(type, severity, impact, mitigation)                                                   \
    [type] = {#type, severity, NULL, impact, mitigation}

static const BreakingNote kinds[] = {
    KIND(REMOVED_COLUMN, "critical", "Its values are lost, and queries that name it fail",
         "Stop using it first, and keep a backup"),
    KIND(REMOVED_TABLE, "critical", "Its rows are lost, and queries that name it fail",
         "Stop using it first, and keep a backup"),
    KIND(TYPE_CHANGE_INCOMPATIBLE, "high",
         "A stored value that does not convert stops the migration",
         "Run migrate dry-run against the real data"),
    KIND(ADDED_NOT_NULL, "high", "Writes that leave it empty fail",
         "Deploy code that always sets it first"),
    KIND(ADDED_UNIQUE, "medium", "Stored duplicates stop the migration, and new ones are refused",
         "Run migrate dry-run against the real data"),
    KIND(PRECISION_DECREASED, "high", "A stored value with more digits stops the migration",
         "Round such values first, or add converted by"),
    KIND(REMOVED_ENDPOINT, "critical", "Requests to it fail", "Move its clients first"),
    KIND(REMOVED_FIELD, "high", "Responses no longer hold it", "Update the clients that read it"),
    KIND(ADDED_REQUIRED_FIELD, "high", "Requests without it are refused",
         "Update the clients, or give it a default"),
    KIND(CHANGED_RESPONSE_TYPE, "high", "Clients get another JSON type",
         "Update the clients that read it"),
    KIND(PERMISSION_TIGHTENED, "medium", "Requests that were allowed are refused",
         "Tell those who rely on it"),
    KIND(NEW_REQUIRED_RELATIONSHIP, "medium",
         "A row cannot be written without the one it belongs to", "Create the parent rows first"),
};

typedef struct {
    Arena *arena;
    BreakingNotes notes;
    const Pairing *pairing;
} Finder;

#define NOTE(kind, ...) add_note(finder, kind, arena_format(finder->arena, __VA_ARGS__))

static BreakingNote *add_note(Finder *finder, BreakingType type, const char *message) {
    VECTOR_PUSH(finder->arena, finder->notes, kinds[type]);
    VECTOR_LAST(finder->notes).message = message;
    return &VECTOR_LAST(finder->notes);
}

static void soften_for_archive(BreakingNote *note) {
    note->severity = "high";
    note->impact = "Queries that name it fail; the data stays in the archive";
    note->mitigation = "Stop using it first";
}

static bool is_model(const Table *table) {
    return table->kind == TABLE_MODEL && !table->is_archived;
}

static void find_in_table(Finder *finder, const Change *change) {
    Strings old = endpoint_list(finder->arena, change->old_table);
    Strings kept = endpoint_list(finder->arena, change->new_table);
    if (change->kind != CHANGE_RENAME_TABLE) {
        BreakingNote *note = NOTE(REMOVED_TABLE, "Table %s %s",
                                  qualified_display(finder->arena, change->old_table->name),
                                  change->new_table != NULL ? "archived" : "removed");
        if (change->new_table != NULL) {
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
    const Table *table = change->old_table;
    if (change->kind != CHANGE_RENAME_COLUMN) {
        BreakingNote *note = NOTE(REMOVED_COLUMN, "Column %s %s",
                                  change_column_label(finder->arena, table, change->old_column),
                                  change->new_column != NULL ? "archived" : "removed");
        if (change->new_column != NULL) {
            soften_for_archive(note);
        }
    }
    if (is_model(table) && !change->old_column->is_archived) {
        NOTE(REMOVED_FIELD, "Field %s.%s removed from responses", table->model,
             change->old_column->name);
    }
}

static void find_in_type(Finder *finder, const Change *change) {
    const ColumnType *from = &change->old_column->type;
    const ColumnType *to = &change->new_column->type;
    const char *message =
        arena_format(finder->arena, "Column %s changed from %s to %s",
                     change_column_label(finder->arena, change->new_table, change->new_column),
                     type_display(finder->arena, from), type_display(finder->arena, to));
    if ((change->hazards & HAZARD_INCOMPATIBLE) != 0) {
        add_note(finder, TYPE_CHANGE_INCOMPATIBLE, message);
    }
    if ((change->hazards & HAZARD_PRECISION) != 0) {
        add_note(finder, PRECISION_DECREASED, message);
    }
    if (is_model(change->new_table) &&
        !text_equal(endpoint_json_type(from), endpoint_json_type(to))) {
        add_note(finder, CHANGED_RESPONSE_TYPE, message);
    }
}

static void find_relationship(Finder *finder, const Table *table, const Column *column) {
    VECTOR_EACH(relation, table->relations) {
        if (relation->kind == RELATION_BELONGS_TO && text_equal(relation->column, column->name)) {
            NOTE(NEW_REQUIRED_RELATIONSHIP, "%s.%s is required, and refers to %s", table->model,
                 column->name, relation->model);
        }
    }
}

static bool must_be_given(const Column *column) {
    return column->is_required && column->default_value.kind == VALUE_NONE &&
           column->generation == GENERATION_NONE;
}

static void find_in_requirement(Finder *finder, const Change *change) {
    const Table *table = change->new_table;
    const Column *column = change->new_column;
    if (change->kind == CHANGE_REQUIRE_COLUMN) {
        NOTE(ADDED_NOT_NULL, "Column %s is now NOT NULL",
             change_column_label(finder->arena, table, column));
    }
    if (column->is_required && change->kind != CHANGE_COLUMN_DEFAULT) {
        find_relationship(finder, table, column);
    }
    bool is_counted = change->kind == CHANGE_COLUMN_DEFAULT && !change->old_column->is_required;
    if (is_model(table) && must_be_given(column) && !is_counted) {
        NOTE(ADDED_REQUIRED_FIELD, "Field %s.%s is now required in requests", table->model,
             column->name);
    }
}

static void find_in_change(Finder *finder, const Change *change) {
    ChangeKind kind = change->kind;
    if (kind == CHANGE_DROP_TABLE || kind == CHANGE_ARCHIVE_TABLE || kind == CHANGE_RENAME_TABLE) {
        find_in_table(finder, change);
    } else if (kind == CHANGE_DROP_COLUMN || kind == CHANGE_ARCHIVE_COLUMN ||
               kind == CHANGE_RENAME_COLUMN) {
        find_in_removal(finder, change);
    } else if (kind == CHANGE_COLUMN_TYPE) {
        find_in_type(finder, change);
    } else if (kind == CHANGE_ADD_COLUMN || kind == CHANGE_REQUIRE_COLUMN ||
               kind == CHANGE_COLUMN_DEFAULT) {
        find_in_requirement(finder, change);
    } else if (kind == CHANGE_DROP_ENUM_VALUE) {
        NOTE(TYPE_CHANGE_INCOMPATIBLE, "Value %s removed from enum %s", change->old_name,
             qualified_display(finder->arena, change->new_enum->name));
    } else if (kind == CHANGE_ADD_TABLE && finder->pairing->from->tables.count > 0) {
        VECTOR_EACH(column, change->new_table->columns) {
            if ((*column)->is_required) {
                find_relationship(finder, change->new_table, *column);
            }
        }
    } else if (change->new_table != NULL &&
               (kind == CHANGE_ADD_INDEX ? change->new_index->is_unique
                                         : kind == CHANGE_ADD_CONSTRAINT &&
                                               constraint_has_index(change->new_constraint))) {
        Strings columns = kind == CHANGE_ADD_INDEX ? index_columns(finder->arena, change->new_index)
                                                   : change->new_constraint->columns;
        NOTE(ADDED_UNIQUE, "Table %s is now unique on (%s)",
             qualified_display(finder->arena, change->new_table->name),
             strings_join(finder->arena, &columns, ", "));
    }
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
    Survivors survivors = survivors_new(arena);
    VECTOR_EACH(pair, finder->pairing->tables) {
        VECTOR_EACH(column, (*pair)->columns) {
            if (column->from != NULL && column->to != NULL && (*pair)->from->model != NULL &&
                (*pair)->to->model != NULL && !(*pair)->to->is_archived &&
                !column->to->is_archived) {
                survivors_add(&survivors, (*pair)->from->model, column->from->name,
                              (*pair)->to->model, column->to->name);
            }
        }
    }
    Tightenings tightenings = auth_tightenings(arena, before, after, &survivors);
    VECTOR_EACH(tightening, tightenings) {
        add_note(finder, PERMISSION_TIGHTENED, tightening->message);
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
    VECTOR_EACH(change, plan->changes) {
        bool is_purge = (*change)->kind == CHANGE_DROP_COLUMN && (*change)->new_column == NULL;
        if (!(*change)->is_incidental || is_purge) {
            find_in_change(&finder, *change);
        }
    }
    if (plan->pairing != NULL) {
        find_in_rules(&finder, before, after);
    }
    return finder.notes;
}
