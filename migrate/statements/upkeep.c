#include "migrate/statements/upkeep.h"

void upkeep_remember(Writer *writer, const Pair *pair, Strings *queries, CatalogRow row,
                     const char *prefix) {
    attachments_add_comment(writer, queries, row, pair);
    attachments_add(writer, queries, row,
                    SQL("format('ALTER %%s OWNER TO %%s', %s, c.%sowner::regrole)",
                        LITERAL(statement_address(writer, pair->to)), prefix),
                    "", "");
}

CatalogRow upkeep_named_row(Writer *writer, const char *catalog, const char *prefix,
                            QualifiedName name) {
    return (CatalogRow){catalog, SQL("%sname = %s AND %snamespace = to_regnamespace(%s)", prefix,
                                     LITERAL(name.name), prefix, LITERAL(NAME(name.space)))};
}

void upkeep_remember_named(Writer *writer, const Pair *pair, Strings *queries, const char *catalog,
                           const char *prefix) {
    upkeep_remember(writer, pair, queries,
                    upkeep_named_row(writer, catalog, prefix, pair->from->name), prefix);
}

void upkeep_pass_on_redefinition(Pairing *pairing, Pair *pair) {
    if (!pair_is_kept(pair) || pairing->purpose == DIFF_COMPARE) {
        return;
    }
    const Edges *edges = graph_edges(pairing->old_graph, pair->from);
    VECTOR_EACH(edge, *edges) {
        const Pair *used = pairing_of(pairing, edge->target);
        pair->disturbances |= used != NULL ? used->disturbances & DISTURB_REDEFINED : 0;
    }
}

Object *upkeep_find_altered(Statement *statement, const char *keyword) {
    Arena *arena = statement->arena;
    Statement at_name = *statement;
    const Address address = address_read_as(statement, keyword);
    const Object *object = address_find(statement->scope->graph, address);
    if (object == NULL) {
        statement_fail(&at_name, SCHEMA003, "no SQL file declares the %s %s",
                       text_lower(arena, keyword), qualified_display(arena, address.name))
            ->hint = "Add its CREATE statement. To change one that somebody else makes, use a "
                     "migration of your own.";
    }
    return (Object *)object;
}
