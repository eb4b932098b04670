#include "migrate/kinds/view/view.h"
#include "migrate/steps/sqlite_limits.h"

static void check(Context *context, const Object *object) {
    sqlite_check_sql(context, FRAGMENT_QUERY, as_view(object)->query, object->span);
    storage_check_for_sqlite(context, object);
    if (as_view(object)->columns.count > 0 && !as_view(object)->is_materialized) {
        sqlite_refuse(context, object->span, "defaults on views", "Remove `default of`.");
    }
    if (as_view(object)->is_materialized) {
        sqlite_refuse(context, object->span, "materialized views", "Make it a plain view.");
    }
}

static void write_drop(Writer *writer, const Change *change) {
    const char *name = change->from->name.name;
    bool is_renamed = pair_is_renamed(change->pair);
    if (is_renamed) {
        sqlite_stop_if(writer,
                       SQL("the view %s has triggers, which a rename would lose. Drop them first, "
                           "and create them again afterwards",
                           name),
                       SQL("sqlite_schema WHERE type = 'trigger' AND tbl_name = %s COLLATE NOCASE",
                           LITERAL(name)));
    }
    EMIT("%s %s;", change->to != NULL && !is_renamed ? SQLITE_REMAKE_VIEW : "DROP VIEW IF EXISTS",
         NAME(name));
}

static void write_create(Writer *writer, const Change *change) {
    EMIT("CREATE VIEW %s AS\n%s;", QUALIFIED(change->to->name), new_view(change)->query);
}

/* SQLite cannot rename a view. */
static void plan(Writer *writer, const Change *change) {
    if (change->verb == VERB_DROP || change->verb == VERB_RENAME) {
        writer_schedule(writer, change, PRIORITY_DROP_VIEW, write_drop);
    }
    if (change->verb == VERB_CREATE || change->verb == VERB_RENAME) {
        writer_schedule(writer, change, PRIORITY_ADD_VIEW, write_create);
    }
}

const SqlRules view_sqlite = {check, .plan = plan};
