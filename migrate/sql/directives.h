/* What generated SQL tells the runner that plain SQL cannot say. Other programs ignore it. */
#ifndef MIGRATE_SQL_DIRECTIVES_H
#define MIGRATE_SQL_DIRECTIVES_H

/* How the comment starts that stands above an UPDATE with made-up values. */
#define FILL_COMMENT "/* Rows without a value in"
/* How a DO block starts that changes no row, and no table or column that ddl.dsl declares. */
#define HELPER_BLOCK "DO /* framework:helper */"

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
