#include "migrate/api/endpoint_value.h"

#include "migrate/kinds/domain/domain.h"

/* A damaged snapshot may hold a circle of domains. */
enum {
    DEEPEST_DOMAIN = 100
};

const char *endpoint_json_type(Graph *graph, const ColumnType *type) {
    static const char *const names[] = {
        [FAMILY_TEXT] = "string",  [FAMILY_INTEGER] = "integer", [FAMILY_DECIMAL] = "number",
        [FAMILY_FLOAT] = "number", [FAMILY_BOOLEAN] = "boolean", [FAMILY_MOMENT] = "string",
        [FAMILY_OTHER] = "string"};
    const ColumnType base = type_underlying_in(graph, *type);
    if (base.is_array) {
        return "array";
    }
    if (base.kind == TYPE_RAW) {
        return as_composite(type_declaration(graph, &base)) != NULL ? "object" : NULL;
    }
    return base.kind == TYPE_JSONB ? NULL : names[type_info(base.kind)->family];
}

/* A list of a domain has neither its default nor its rules. */
static const Domain *domain_of(Graph *graph, const ColumnType *type) {
    return type->kind == TYPE_RAW && !type->is_array ? as_domain(type_declaration(graph, type))
                                                     : NULL;
}

bool endpoint_takes_null(Graph *graph, const ColumnType *type) {
    const Domain *domain = domain_of(graph, type);
    for (int depth = 0; domain != NULL && depth < DEEPEST_DOMAIN; depth++) {
        if (domain->is_required) {
            return false;
        }
        domain = domain_of(graph, &domain->type);
    }
    return true;
}

Value endpoint_default(Graph *graph, const Column *column) {
    const Domain *domain =
        column->default_value.kind == VALUE_NONE ? domain_of(graph, &column->type) : NULL;
    return domain != NULL ? domain->default_value : column->default_value;
}

bool endpoint_needs_value(Graph *graph, const Column *column) {
    return (column->is_required || !endpoint_takes_null(graph, &column->type)) &&
           endpoint_default(graph, column).kind == VALUE_NONE &&
           column->generation == GENERATION_NONE;
}
