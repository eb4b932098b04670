/* PostgreSQL expands `SELECT *` when it makes a view. During the swap that would give the view the
 * shadow, which could then not be dropped, and the changed column would come last. */
#include "migrate/kinds/view/view.h"
#include "migrate/shadow/surroundings.h"

#include <stdlib.h>

static const char expansion[] =
#include "migrate/shadow/surroundings_view.sql.inc"
    ;

static int by_position(const void *left, const void *right) {
    return (*(const Column *const *)left)->position - (*(const Column *const *)right)->position;
}

/* A row for the view's block: the table, and its columns in the order of the project. */
static const char *list_columns(Writer *writer, const Table *table) {
    ObjectList columns = *object_members(&table->object, &column_kind);
    Strings names = {0};
    FIELD_UNSHARE(writer->arena, columns);
    qsort(columns.items, columns.count, sizeof(Object *), by_position);
    OBJECTS_EACH(column, columns) {
        VECTOR_PUSH(writer->arena, names, LITERAL(column->name.name));
    }
    return SQL("(%s::regclass, ARRAY[%s]::name[])", LITERAL(QUALIFIED(table->name)),
               strings_join(writer->arena, &names, ", "));
}

bool surroundings_write_view(Writer *writer, const ShadowPlan *plan, const View *view,
                             const char *head, const char *tail) {
    const Fragment *query = fragment_read(writer->arena, FRAGMENT_QUERY, view->query);
    Strings tables = {0};
    VECTOR_EACH(name, view->uses) {
        const Pair *pair = name_map_get(&plan->by_table, *name) != NULL
                               ? pairing_new_named(plan->transition.pairing, &table_kind, *name)
                               : NULL;
        if (pair != NULL) {
            VECTOR_PUSH(writer->arena, tables, list_columns(writer, as_table(pair->to)));
        }
    }
    if (!query->has_star || tables.count == 0) {
        return false;
    }
    const char *sql = writer_user_sql(writer, FRAGMENT_QUERY, view->query);
    const char *tag = quote_dollar_tag(writer->arena, sql);
    const char *body =
        SQL("DECLARE\n  name text := %s;\n  head text := %s;\n  tail text := %s;\n"
            "  statement text := head || %s\n%s\n%s || tail;\n  tables CURSOR FOR VALUES %s;\n%s",
            LITERAL(QUALIFIED(view->name)), LITERAL(head), LITERAL(tail), tag, sql, tag,
            strings_join(writer->arena, &tables, ",\n    "), expansion);
    tag = quote_dollar_tag(writer->arena, body);
    EMIT(
        "/* The star must stand for the columns of the project, in their order, and no shadow. */");
    EMIT("DO %s\n%s%s;", tag, body, tag);
    return true;
}
