/* What the schema itself puts in a statement's way: a dependent object, or a name that is taken. */
#include "base/text.h"
#include "runtime/dependents/finder.h"

#define TEXT(...) arena_format(finder->arena, __VA_ARGS__)

/* An inventory has no name for an object such as a cast, so the server is asked for one. */
static const char *label_of(ObstacleFinder *finder, const LiveObject *object) {
    Rows rows = {0};
    if (object->kind != LIVE_OTHER) {
        return live_label(finder->inventory, object, MOMENT_NOW);
    }
    return database_query(finder->database, &rows,
                          "SELECT pg_catalog.pg_describe_object(split_part($1, '.', 1)::oid, "
                          "split_part($1, '.', 2)::oid, 0)",
                          1, object->key) &&
                   rows_text(&rows, 0, 0) != NULL
               ? rows_text(&rows, 0, 0)
               : "object";
}

static void add_dependent(ObstacleFinder *finder, const char *deed, const LiveObject *object,
                          const LiveObject *user, const LiveObject *used) {
    const Inventory *inventory = finder->inventory;
    bool is_vague = user->kind == LIVE_OTHER || user->kind == LIVE_PUBLISHED;
    bool is_temporary = user->now.parent != NULL && user->now.parent->kind == LIVE_OTHER;
    if (finder->ignores_dependents || user->is_change_unsure || is_temporary ||
        (is_vague && (inventory->doubts & DOUBT_OTHERS) != 0)) {
        return;
    }
    const char *label = label_of(finder, user);
    const char *relation = used->kind == LIVE_SCHEMA ? "is in it"
                           : used == object          ? "depends on it"
                                            : TEXT("depends on the %s", label_of(finder, used));
    finder_add(
        finder, OBSTACLE_SCHEMA, 0,
        TEXT("cannot %s the %s: the %s %s", deed, label_of(finder, object), label, relation),
        user->kind == LIVE_PUBLISHED
            ? "Take the table out of the publication first, and add it again afterwards."
            : TEXT("Drop the %s first, and make it again afterwards if you still need it.", label));
}

static void check_drop(ObstacleFinder *finder) {
    const Removal removal = follow_removal(finder->inventory, finder->action);
    Map named = {.arena = finder->arena};
    for (size_t index = 0; index < removal.blockers.count; index++) {
        const LiveObject *user = removal.blockers.items[index];
        const LiveObject *used = removal.needed.items[index];
        const LiveObject *object = removal.named.items[0];
        VECTOR_EACH(candidate, removal.named) {
            object = *candidate == used || *candidate == used->now.parent ? *candidate : object;
        }
        if (map_add(&named, TEXT("%p", (const void *)user))) {
            add_dependent(finder, "drop", object, user,
                          used->now.parent == object && object->kind != LIVE_SCHEMA ? object
                                                                                    : used);
        }
    }
}

/* Indexes, constraints, statistics and plain defaults are built anew. Before PostgreSQL 15, a
 * generated column has the dependencies that its default has since. */
static bool minds_new_type(const LiveObject *user, const LiveObject *column) {
    switch (user->kind) {
    case LIVE_RELATION:
        return user->form == 'v' || user->form == 'm';
    case LIVE_DEFAULT:
        return user->form == 'g' && user->now.parent != column;
    case LIVE_COLUMN:
    case LIVE_ROUTINE:
    case LIVE_TRIGGER:
    case LIVE_POLICY:
    case LIVE_RULE:
    case LIVE_PUBLISHED:
        return true;
    default:
        return false;
    }
}

static void check_retype(ObstacleFinder *finder, LiveObject *column) {
    const LiveObjects copies = follow_inherited(finder->inventory, column, false);
    VECTOR_EACH(copy, copies) {
        VECTOR_EACH(dependency, (*copy)->users) {
            if (follow_holds(dependency) && minds_new_type(dependency->user, *copy)) {
                add_dependent(finder, "change the type of", column, dependency->user, *copy);
            }
        }
    }
}

/* Not all is known of what a pending statement makes, so any drop since may have taken it along. */
static void check_name(ObstacleFinder *finder, const LiveObject *parent, LiveName name, char form) {
    const Inventory *inventory = finder->inventory;
    const LiveObject *holder = follow_namesake(inventory, parent, name);
    if (holder == NULL && name.kind == LIVE_RELATION && form != 'i' && form != 'I' && form != 'S') {
        name.kind = LIVE_TYPE;
        holder = follow_namesake(inventory, parent, name);
    }
    /* 'p' is a shell, which the full type replaces. */
    if (holder == NULL || holder->is_change_unsure ||
        (holder->kind == LIVE_TYPE && holder->form == 'p') ||
        (holder->kind == LIVE_ROUTINE && holder->form == 'a' && holder->key == NULL) ||
        (holder->kind == LIVE_COLUMN && holder->form == 'i') ||
        (holder->made_at != 0 && holder->made_at <= inventory->drop_count)) {
        return;
    }
    finder_add(finder, OBSTACLE_SCHEMA, 0,
               TEXT("the %s exists already", live_label(inventory, holder, MOMENT_NOW)),
               "Rename or drop the one that is there, or choose another name.");
}

static void check_rename(ObstacleFinder *finder, const LiveObject *object) {
    const Action *action = finder->action;
    const LiveObject *parent =
        action->kind == ACTION_MOVE
            ? inventory_find(finder->inventory, MOMENT_NOW, LIVE_SCHEMA, NULL, action->text)
            : object->now.parent;
    const LiveName name = {
        object->kind, .name = action->kind == ACTION_MOVE ? object->now.name : action->text,
        .signature = object->routine != NULL ? object->routine->signature : NULL};
    if (action->kind == ACTION_RENAME || (parent != NULL && parent != object->now.parent)) {
        check_name(finder, parent, name, object->form);
    }
}

static void check_collation(ObstacleFinder *finder, const char *name) {
    const LiveObjects namesakes = inventory_namesakes_anywhere(finder->inventory, name);
    VECTOR_EACH(object, namesakes) {
        if ((*object)->kind == LIVE_COLLATION && (*object)->now.exists) {
            return;
        }
    }
    finder_add(finder, OBSTACLE_SERVER, DOUBT_EXTENSION,
               TEXT("the database has no collation \"%s\"", name),
               "Choose one that pg_collation lists, or create it first.");
}

void conflicts_check(ObstacleFinder *finder) {
    const Action *action = finder->action;
    LiveObject *object = follow_find(finder->inventory, action->subject);
    if (action->kind == ACTION_DROP) {
        check_drop(finder);
    } else if (action->kind == ACTION_CREATE && !action->is_optional && !action->replaces) {
        check_name(finder, follow_destination(finder->inventory, action), action->subject,
                   action->form);
    } else if (action->kind == ACTION_RETYPE && object != NULL) {
        check_retype(finder, object);
    } else if ((action->kind == ACTION_RENAME || action->kind == ACTION_MOVE) && object != NULL) {
        check_rename(finder, object);
    } else if (action->kind == ACTION_MENTION && action->subject.kind == LIVE_COLLATION) {
        check_collation(finder, action->subject.name);
    }
}
