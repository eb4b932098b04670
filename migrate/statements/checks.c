/* What can be known offline about the names in a SQL file. */
#include "base/text.h"
#include "migrate/statements/rules.h"

static void check_column(const StatementScope *scope, const Object *object, const Object *table,
                         const char *name) {
    Context *context = scope->context;
    if (object_find_column(table, name) != NULL || text_equal(name, "tableoid")) {
        return;
    }
    Strings known = {0};
    MEMBERS_EACH(member, table) {
        if (object_is_column(member)) {
            VECTOR_PUSH(context->arena, known, member->name.name);
        }
    }
    /* Only the server knows the columns of a view. */
    if (known.count > 0) {
        context_suggest(context,
                        context_error(context, SCHEMA003, statement_find_word(object->span, name),
                                      "%s has no column \"%s\"",
                                      qualified_display(context->arena, table->name), name),
                        name, &known,
                        "SQL uses the column names as they are now, after any rename.");
    }
}

void statement_check_columns(const StatementScope *scope, const Object *object,
                             const Strings *columns, const char *sql) {
    const Object *table = graph_find(scope->graph, LOOKUP_TYPE, object->name);
    if (table == NULL) {
        return;
    }
    for (size_t index = 0; columns != NULL && index < columns->count; index++) {
        check_column(scope, object, table, columns->items[index]);
    }
    const QualifiedNames names = statement_names_in(scope->context->arena, sql != NULL ? sql : "");
    VECTOR_EACH(name, names) {
        if (text_equal(name->space, "new") || text_equal(name->space, "old")) {
            check_column(scope, object, table, name->name);
        }
    }
}
