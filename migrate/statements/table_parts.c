#include "migrate/statements/table_parts.h"

#include "migrate/diff/compare.h"

void table_parts_use(Graph *graph, QualifiedName table, const Strings *columns, const char *sql) {
    const Object *owner = graph_find(graph, LOOKUP_TYPE, table);
    graph_use(graph, owner, DISTURB_GONE);
    for (size_t index = 0; owner != NULL && index < columns->count; index++) {
        graph_use(graph, object_find_column(owner, columns->items[index]),
                  DISTURB_GONE | DISTURB_RETYPED);
    }
    statement_use_words(graph, owner, sql);
}

void table_parts_check(const StatementScope *scope, const Object *object, QualifiedName table,
                       const Strings *columns, const char *sql) {
    const Object attached = {.name = table, .span = object->span};
    statement_check_columns(scope, &attached, columns, NULL);
    if (sql != NULL) {
        statement_check_columns(
            scope, &attached,
            &fragment_read(scope->context->arena, FRAGMENT_EXPRESSION, sql)->columns, NULL);
    }
}

void table_parts_refuse_lost(Context *context, const Pairing *pairing, const Object *object,
                             QualifiedName table) {
    if (graph_find(pairing->old_graph, LOOKUP_TYPE, table) != NULL &&
        graph_find(pairing->new_graph, LOOKUP_TYPE, table) == NULL) {
        context_error(context, MIG051, statement_find_word(object->span, table.name),
                      "%s is renamed or removed, and is still named by the %s %s",
                      qualified_display(context->arena, table), object->kind->noun,
                      change_label(context->arena, object))
            ->hint = "Give it the new name there, or take it out.";
    }
}

bool table_parts_are_same(Arena *arena, const Pair *table, const Strings *old,
                          const Strings *wanted) {
    Strings translated = {0};
    VECTOR_EACH(name, *old) {
        VECTOR_PUSH(arena, translated, translate_member(table, *name));
    }
    strings_sort(&translated);
    return strings_equal(&translated, wanted);
}
