/* PostgreSQL expands `SELECT *` when it makes a view, to the columns that the table has then.
 * During an online change one of those is a shadow, which could then not be dropped. After it, the
 * changed column comes last, although the view keeps the project's order. That matters to a view
 * that is replaced in place, and to a UNION, which would put one column's values under another. */
#include "migrate/kinds/column/column.h"
#include "migrate/kinds/view/view.h"
#include "migrate/sql/words.h"

#include <stdlib.h>
#include <string.h>

#define STATEMENT_PLACE "@statement@"

static const char expansion[] =
#include "migrate/kinds/view/postgres_star.sql.inc"
    ;

static int by_position(const void *left, const void *right) {
    return (*(const Column *const *)left)->position - (*(const Column *const *)right)->position;
}

Strings view_star_columns(Arena *arena, const Table *table) {
    ObjectList columns = *object_members(&table->object, &column_kind);
    Strings names = {0};
    FIELD_UNSHARE(arena, columns);
    if (columns.count > 0) {
        qsort((void *)columns.items, columns.count, sizeof(Object *), by_position);
    }
    OBJECTS_EACH(column, columns) {
        VECTOR_PUSH(arena, names, column->name.name);
    }
    return names;
}

static const char *describe_table(Writer *writer, const Table *table) {
    Strings names = view_star_columns(writer->arena, table);
    VECTOR_EACH(name, names) {
        *name = LITERAL(*name);
    }
    return SQL("(%s::regclass, ARRAY[%s]::name[])", LITERAL(QUALIFIED(table->name)),
               strings_join(writer->arena, &names, ", "));
}

/* There are two ways: on the tables themselves, and on stand-ins that have the project's order. A
 * function that takes a table's rows does not take those of a stand-in, so either may fail. */
bool view_write_star(Writer *writer, const View *view, const char *head, const char *tail,
                     bool is_replacement) {
    const Pairing *pairing = writer->transition->pairing;
    Strings tables = {0};
    bool has_shadows = false;
    if (!fragment_read(writer->arena, FRAGMENT_QUERY, view->query)->has_star) {
        return false;
    }
    bool is_positional = words_mention(view->query, "union") ||
                         words_mention(view->query, "intersect") ||
                         words_mention(view->query, "except");
    VECTOR_EACH(name, view->uses) {
        const Table *table = as_table(graph_find(pairing->new_graph, LOOKUP_TYPE, *name));
        bool has_own = pairing->substitute != NULL &&
                       pairing->substitute->has_shadows(pairing->substitute, *name);
        if (table != NULL && (has_own || is_replacement || is_positional)) {
            VECTOR_PUSH(writer->arena, tables, describe_table(writer, table));
        }
        has_shadows |= has_own;
    }
    if (tables.count == 0) {
        return false;
    }
    const char *place = strstr(expansion, STATEMENT_PLACE);
    const char *body =
        SQL("#variable_conflict use_column\nDECLARE\n  name text := %s;\n  head text := %s;\n"
            "  tail text := %s;\n  ways boolean[] := '%s';\n"
            "  tables CURSOR FOR SELECT * FROM (VALUES %s) AS t (id, columns);\n%.*s%s\n%s%s%s",
            LITERAL(QUALIFIED(view->name)), LITERAL(head), LITERAL(tail),
            has_shadows || !is_replacement ? "{true,false}" : "{false,true}",
            strings_join(writer->arena, &tables, ",\n    "), (int)(place - expansion), expansion,
            head, writer_user_sql(writer, FRAGMENT_QUERY, view->query), tail,
            place + strlen(STATEMENT_PLACE));
    const char *tag = quote_dollar_tag(writer->arena, body);
    EMIT("/* The star has to stand for the project's columns, in the project's order. */");
    EMIT("DO %s\n%s%s;", tag, body, tag);
    return true;
}
