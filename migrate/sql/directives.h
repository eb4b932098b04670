/* What generated SQL tells the runner that plain SQL cannot say. Other programs ignore it. */
#ifndef MIGRATE_SQL_DIRECTIVES_H
#define MIGRATE_SQL_DIRECTIVES_H

/* How the comment starts that stands above an UPDATE with made-up values. */
#define FILL_COMMENT "/* Rows without a value in"
/* How a DO block starts that changes no row, and no table or column that ddl.dsl declares. */
#define HELPER_BLOCK "DO /* framework:helper */"

/* How an UPDATE starts that the runner carries out in batches, each with a commit of its own. */
#define BATCHED_UPDATE "UPDATE /* framework:batches */"
#define BATCHED_DELETE "DELETE /* framework:batches */"
/* The same for one that stands in for a change of the schema, and so fires no trigger. */
#define QUIET_BATCHED_UPDATE BATCHED_UPDATE " /* framework:no-triggers */"
/* How a query starts whose rows are commands, each of which the runner then sends alone. */
#define EXECUTED_QUERY "SELECT /* framework:execute */"
/* How a LOCK starts for which the runner waits only a moment, but many times. */
#define BRIEF_LOCK "LOCK /* framework:brief */"
/* How the name of a column, index, constraint, function or view starts that is there only during
 * an online change. No schema model holds it. */
#define SHADOW_PREFIX "_shadow:"
/* Triggers fire in the order of their names, so these come before and after the user's. */
#define SHADOW_FIRST_TRIGGER "!" SHADOW_PREFIX
#define SHADOW_LAST_TRIGGER "~" SHADOW_PREFIX

/* The copy that replaces a SQLite table has this before the table's name. */
#define SQLITE_REBUILD_PREFIX "_rebuild:"
/* How an UPDATE starts that stands in for a change of the schema. */
#define SQLITE_QUIET_UPDATE "UPDATE /* framework:no-triggers */ OR ABORT"
/* How the drop of a view starts that is made again under the same name. */
#define SQLITE_REMAKE_VIEW "DROP VIEW /* framework:keep-triggers */ IF EXISTS"
/* How a trigger is made whose statements have to compile before the commit. */
#define SQLITE_CHECKED_TRIGGER "CREATE /* framework:checked */ TRIGGER"
/* Its value is a table's name and, in brackets, the parts that its rebuild replaces. */
#define SQLITE_REPLACES "PRAGMA framework_replaces"

#endif
