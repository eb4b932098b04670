#include "migrate/kinds/column/declared_conversion.h"

#include "migrate/kinds/column/conversion.h"
#include "migrate/kinds/column/postgres_syntax.h"

bool conversion_is_declared(Graph *graph, const ColumnType *type) {
    const Object *declared = type->kind == TYPE_RAW ? type_declaration(graph, type) : NULL;
    return declared != NULL && as_table(declared) == NULL && as_view(declared) == NULL;
}

/* The two types beneath their domains. */
typedef struct {
    ColumnType from, to;
    const Pair *kept; /* the declared type that both are, or both are lists of */
    bool is_same;     /* no value changes */
} Route;

static Route find_route(const Pairing *pairing, const ColumnType *from, const ColumnType *to) {
    Route route = {type_underlying_in(pairing->old_graph, *from),
                   .to = type_underlying_in(pairing->new_graph, *to)};
    if (route.from.is_array == route.to.is_array) {
        route.kept = type_kept(pairing, &route.from, &route.to);
    }
    route.is_same = route.kept != NULL ? !type_is_replaced(pairing, route.kept)
                                       : type_is_same(pairing, &route.from, &route.to);
    return route;
}

/* An attribute that the edit drops is a change of its own. One that an undo drops is not, and it
 * may have been given values since. */
unsigned conversion_declared_hazards(const Pairing *pairing, const ColumnType *from,
                                     const ColumnType *to) {
    const Route route = find_route(pairing, from, to);
    if (route.is_same) {
        return 0;
    }
    if (route.kept == NULL) {
        return conversion_hazards(&route.from, &route.to);
    }
    unsigned hazards = HAZARD_REWRITE;
    if (route.kept->kind == &domain_kind) {
        return hazards | conversion_declared_hazards(pairing, typed_type(route.kept->from),
                                                     typed_type(route.kept->to));
    }
    if (route.kept->kind != &enumeration_kind && route.kept->kind != &composite_kind) {
        return hazards | HAZARD_NARROWING;
    }
    PAIRS_EACH(value, route.kept, &enum_value_kind) {
        hazards |= value->to == NULL ? HAZARD_NARROWING : 0;
    }
    PAIRS_EACH(attribute, route.kept, &attribute_kind) {
        if (pair_is_kept(attribute)) {
            hazards |= conversion_declared_hazards(pairing, typed_type(attribute->from),
                                                   typed_type(attribute->to));
        } else if (attribute->to == NULL && pairing->purpose == DIFF_UNDO) {
            hazards |= HAZARD_NARROWING;
        }
    }
    return hazards;
}

static ColumnType as_written(Writer *writer, ColumnType type) {
    type.sql = writer_user_sql(writer, FRAGMENT_TYPE, type.sql);
    return type;
}

static const char *type_sql(Writer *writer, const ColumnType *type) {
    const ColumnType written = as_written(writer, *type);
    return postgres_type(writer->arena, &written);
}

/* The old type's attributes have been given their new names by now. */
static const char *field_of(Writer *writer, const char *value, const Pair *attribute) {
    return SQL("(%s).%s", value, NAME(writer_current_member(writer, attribute)));
}

/* A row whose attributes are all null IS NULL too, so only IS DISTINCT FROM tells it from none. */
static Conversion convert_row(Writer *writer, const char *value, const Pair *type,
                              ListConverters *converters) {
    const Pairing *pairing = writer->transition->pairing;
    Strings parts = {0};
    Strings losses = {0};
    OBJECTS_EACH(wanted, *object_members(type->to, &attribute_kind)) {
        const Pair *attribute = pair_new_member(type, &attribute_kind, wanted->name.name);
        if (attribute->from == NULL) {
            VECTOR_PUSH(writer->arena, parts, "NULL");
            continue;
        }
        const char *field = field_of(writer, value, attribute);
        const ColumnType *from = typed_type(attribute->from);
        size_t known = converters->creations.count;
        Conversion part = convert_declared(writer, field, from, typed_type(wanted), converters);
        VECTOR_PUSH(writer->arena, parts, part.expression);
        if (converters->creations.count > known ||
            (conversion_declared_hazards(pairing, from, typed_type(wanted)) & HAZARD_NARROWING) !=
                0) {
            VECTOR_PUSH(writer->arena, losses,
                        SQL("%s IS DISTINCT FROM NULL AND (%s)", field, part.loss));
        }
    }
    PAIRS_EACH(attribute, type, &attribute_kind) {
        if (attribute->to == NULL && writer->transition->is_undo) {
            VECTOR_PUSH(writer->arena, losses,
                        SQL("%s IS DISTINCT FROM NULL", field_of(writer, value, attribute)));
        }
    }
    return (Conversion){SQL("CASE WHEN %s IS DISTINCT FROM NULL THEN ROW(%s)::%s END", value,
                            strings_join(writer->arena, &parts, ", "), QUALIFIED(type->to->name)),
                        losses.count > 0 ? strings_join(writer->arena, &losses, " OR ") : "false"};
}

/* The function makes a plain list, so one with more dimensions or another first index is a loss. */
static Conversion convert_rows(Writer *writer, const char *value, const Pair *type,
                               ListConverters *converters) {
    const Conversion item = convert_row(writer, "\"list\".\"item\"", type, converters);
    const char *name = SQL("pg_temp.\"convert_list_%zu\"", converters->creations.count + 1);
    const char *body =
        SQL("SELECT ARRAY(SELECT %s FROM (SELECT unnest($1) AS \"item\") AS \"list\")",
            item.expression);
    const char *tag = quote_dollar_tag(writer->arena, body);
    VECTOR_PUSH(writer->arena, converters->signatures, SQL("%s(anyelement)", name));
    VECTOR_PUSH(
        writer->arena, converters->creations,
        SQL("CREATE FUNCTION %s(anyelement) RETURNS %s[] LANGUAGE sql STRICT AS\n  %s %s %s;", name,
            QUALIFIED(type->to->name), tag, body, tag));
    return (Conversion){SQL("%s(%s)", name, value),
                        SQL("array_ndims(%s) > 1 OR array_lower(%s, 1) <> 1 OR EXISTS (SELECT FROM "
                            "(SELECT unnest(%s) AS \"item\") AS \"list\" WHERE %s)",
                            value, value, value, item.loss)};
}

Conversion convert_declared(Writer *writer, const char *value, const ColumnType *from,
                            const ColumnType *to, ListConverters *converters) {
    const Pairing *pairing = writer->transition->pairing;
    const Route route = find_route(pairing, from, to);
    if (route.is_same) {
        return (Conversion){value, "false"};
    }
    if (route.kept != NULL && route.kept->kind == &composite_kind) {
        return (route.from.is_array ? convert_rows : convert_row)(writer, value, route.kept,
                                                                  converters);
    }
    /* The old type may have another name by now, so nothing is cast back to it. */
    if (conversion_is_declared(pairing->old_graph, &route.from) &&
        (route.kept != NULL || (route.from.is_array && route.to.is_array))) {
        const char *text = route.from.is_array ? "::text[]" : "::text";
        const char *result = SQL("%s%s::%s", value, text, type_sql(writer, &route.to));
        return (Conversion){result, SQL("%s%s <> %s%s", result, text, value, text)};
    }
    const ColumnType source = as_written(writer, route.from);
    const ColumnType target = as_written(writer, route.to);
    return convert_value(writer->arena, value, &source, &target);
}
