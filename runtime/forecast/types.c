/* Casts to types that the target lacks, or has otherwise. Text stands in for an enum and for a
 * composite type, and its base type for a domain. */
#include "runtime/forecast/translate.h"

#define HANDLE_PREFIX "framework_type_"
/* It holds the place of a value that is translated already, while the SQL around it is. */
#define PLACEHOLDER "framework_value"

FutureType *type_create(Forecaster *forecaster, QualifiedName name) {
    FutureType *type = ARENA_NEW(forecaster->arena, FutureType);
    type->name = future_place(forecaster, name);
    type->handle = SQL(HANDLE_PREFIX "%zu", forecaster->all_types.count);
    PUSH(forecaster->all_types, type);
    name_map_put(&forecaster->types, type->name, type);
    map_put(&forecaster->types_by_key, type->handle, type);
    return type;
}

/* The server's own types come before the search path. */
static bool is_built_in(Forecaster *forecaster, const SqlTokens *tokens) {
    return map_get(&forecaster->built_in_types,
                   words_take_name(forecaster->arena, &(SqlTokens){tokens->items, 1, 0})) != NULL;
}

FutureType *type_take(Forecaster *forecaster, SqlTokens *rest, bool is_live) {
    SqlTokens after = *rest;
    const QualifiedName name = syntax_take_name(forecaster->arena, &after);
    if (name.name == NULL || (name.space == NULL && is_built_in(forecaster, rest))) {
        return NULL;
    }
    FutureType *type =
        text_starts_with(name.name, HANDLE_PREFIX)
            ? map_get(&forecaster->types_by_key, name.name)
            : future_look_up(forecaster, is_live ? &forecaster->live_types : &forecaster->types,
                             name);
    *rest = type != NULL ? after : *rest;
    return type;
}

TypeUse type_read(Forecaster *forecaster, const char *sql, bool is_live) {
    SqlTokens rest = words_of(forecaster->arena, sql != NULL ? sql : "");
    FutureType *declared = type_take(forecaster, &rest, is_live);
    return (TypeUse){sql, declared, tokens_match(&rest, "* [") || tokens_match(&rest, "* array")};
}

const char *type_bind(Forecaster *forecaster, const char *sql, bool is_live) {
    if (sql == NULL || strstr(sql, "::") == NULL) {
        return sql;
    }
    Buffer out = {.arena = forecaster->arena};
    const char *copied = sql;
    for (SqlTokens rest = words_of(forecaster->arena, sql); rest.count > 0;) {
        if (!words_take(&rest, ": :")) {
            words_take(&rest, "?");
            continue;
        }
        const SqlToken *first = rest.items;
        const FutureType *type = type_take(forecaster, &rest, is_live);
        if (type != NULL) {
            buffer_format(&out, "%.*s%s", (int)(first->text - copied), copied, type->handle);
            copied = rest.items[-1].text + rest.items[-1].length;
        }
    }
    return SQL("%s%s", buffer_text(&out), copied);
}

static FutureType *loaded_domain(Forecaster *forecaster, TypeUse type) {
    if (type.declared == NULL || type.declared->kind != FUTURE_DOMAIN) {
        return NULL;
    }
    stored_load_type(forecaster, type.declared);
    return type.declared;
}

TypeUse type_base(Forecaster *forecaster, TypeUse type) {
    for (const FutureType *domain; (domain = loaded_domain(forecaster, type)) != NULL;) {
        type = (TypeUse){domain->base.sql, domain->base.declared,
                         type.is_array || domain->base.is_array};
    }
    return type;
}

bool type_is_simulated_enum(Forecaster *forecaster, TypeUse type) {
    if (type.declared == NULL || !type.declared->is_simulated) {
        return false;
    }
    const FutureType *base = type_base(forecaster, type).declared;
    return base != NULL && base->kind == FUTURE_ENUM && base->is_simulated;
}

const char *type_default(Forecaster *forecaster, TypeUse type) {
    const FutureType *domain = type.is_array ? NULL : loaded_domain(forecaster, type);
    return domain != NULL ? domain->default_value : NULL;
}

/* What holds its values in the target, or NULL if that is not known. */
static const char *storage_of(Forecaster *forecaster, TypeUse type) {
    type = type_base(forecaster, type);
    const char *name = type.declared == NULL         ? type.sql
                       : type.declared->is_simulated ? "text"
                                                     : type.declared->live;
    return name != NULL && type.is_array && !type_read(forecaster, name, true).is_array
               ? SQL("%s[]", name)
               : name;
}

bool type_is_missing(Forecaster *forecaster, TypeUse type) {
    type = type_base(forecaster, type);
    if (type.sql == NULL || type.declared != NULL) {
        return false;
    }
    const char *answer = map_get(&forecaster->found_types, type.sql);
    Rows rows = {0};
    if (answer == NULL) {
        answer = query_run_one(forecaster,
                               SQL("SELECT to_regtype(%s) IS NOT NULL", LITERAL(type.sql)), &rows)
                     ? rows_text(&rows, 0, 0)
                     : "f";
        map_put(&forecaster->found_types, type.sql, answer);
    }
    return !cell_flag(answer);
}

// clang-format off
#define EQUALITY_QUERY \
    "SELECT format('OPERATOR(%%s.%%s)', o.oprnamespace::regnamespace, o.oprname) " \
    "FROM pg_catalog.pg_opclass c " \
    "JOIN pg_catalog.pg_am m ON m.oid = c.opcmethod " \
    "JOIN pg_catalog.pg_amop a ON a.amopfamily = c.opcfamily AND a.amopstrategy = 3 " \
    "  AND a.amoplefttype = c.opcintype AND a.amoprighttype = c.opcintype " \
    "JOIN pg_catalog.pg_operator o ON o.oid = a.amopopr " \
    "WHERE m.amname = 'btree' AND c.opcdefault AND c.opcintype = to_regtype(%s) " \
    "  AND o.oprnamespace <> 'pg_catalog'::regnamespace"
// clang-format on

const char *type_equality(Forecaster *forecaster, TypeUse type) {
    type = type_base(forecaster, type);
    if (type.sql == NULL || type.declared != NULL || type.is_array) {
        return "=";
    }
    const char *equality = map_get(&forecaster->equalities, type.sql);
    Rows rows = {0};
    if (equality == NULL) {
        bool is_read = query_run_one(forecaster, SQL(EQUALITY_QUERY, LITERAL(type.sql)), &rows);
        equality = is_read && rows.count > 0 ? rows_text(&rows, 0, 0) : "=";
        map_put(&forecaster->equalities, type.sql, equality);
    }
    return equality;
}

const char *type_null(Forecaster *forecaster, TypeUse type) {
    const char *storage = storage_of(forecaster, type);
    return SQL("NULL::%s",
               storage != NULL && !type_is_missing(forecaster, type) ? storage : "text");
}

/* The planner would work out a constant, and raise the error for a branch that no row takes. */
static const char *refusing(Forecaster *forecaster, const char *condition, const char *message,
                            const char *value) {
    return SQL("(CASE WHEN CASE WHEN %s THEN (SELECT %s)::integer > 0 END THEN NULL ELSE %s END)",
               condition, LITERAL(SQL(SIMULATED_ERROR "%s", message)), value);
}

static const char *cut_to_length(Forecaster *forecaster, const char *value, TypeUse base) {
    if (base.declared != NULL || base.sql == NULL ||
        (strcasestr(base.sql, "char") == NULL && strcasestr(base.sql, "bit") == NULL)) {
        return value;
    }
    const WrittenType *written = &fragment_read(forecaster->arena, FRAGMENT_TYPE, base.sql)->type;
    const char *name = written->catalog_name;
    bool is_text = text_equal(name, "varchar") || text_equal(name, "bpchar");
    if (written->modifier_count == 0 ||
        (!is_text && !text_equal(name, "bit") && !text_equal(name, "varbit"))) {
        return value;
    }
    /* The function is what a cast calls, and its last argument says that this is no cast. */
    const char *limit = SQL("%d, false", written->modifiers[0] + (is_text ? 4 : 0));
    if (!base.is_array) {
        return SQL("pg_catalog.\"%s\"((%s)::pg_catalog.\"%s\", %s)", name, value, name, limit);
    }
    const char *list = SQL("(%s)::pg_catalog.\"%s\"[]", value, name);
    return SQL("CASE WHEN (SELECT count(pg_catalog.\"%s\"(framework_item, %s)) "
               "FROM unnest(%s) AS framework_item) >= 0 THEN %s END",
               name, limit, list, list);
}

const char *type_assign(Forecaster *forecaster, const char *value, TypeUse type) {
    if (type.sql == NULL) {
        return SQL("(%s)", value);
    }
    return SQL("(%s)::%s", cut_to_length(forecaster, value, type_base(forecaster, type)),
               type.declared != NULL ? SQL("%s%s", type.declared->handle, type.is_array ? "[]" : "")
                                     : type.sql);
}

static const char *cast_to_enum(Forecaster *forecaster, const char *value, TypeUse type) {
    Strings labels = {0};
    VECTOR_EACH(label, type.declared->labels) {
        PUSH(labels, LITERAL(*label));
    }
    const char *all = SQL("ARRAY[%s]::text[]", JOIN(labels, ", "));
    const char *text = SQL("(%s)::text%s", value, type.is_array ? "[]" : "");
    return refusing(forecaster,
                    type.is_array ? SQL("EXISTS (SELECT FROM unnest(%s) AS framework_item "
                                        "WHERE framework_item <> ALL (%s))",
                                        text, all)
                                  : SQL("%s <> ALL (%s)", text, all),
                    SQL("no value of the enum %s", type.declared->name.name), text);
}

static const char *translate_around(Forecaster *forecaster, const char *sql, const char *value,
                                    Provenance *provenance) {
    return syntax_replace(forecaster->arena, translate_expression(forecaster, sql, provenance),
                          PLACEHOLDER, SQL("(%s)", value));
}

static const char *cast_to_domain(Forecaster *forecaster, const char *value, TypeUse type,
                                  Provenance *provenance) {
    const FutureType *domain = type.declared;
    if (type.is_array) {
        const char *list = SQL("(%s)::%s", value, storage_of(forecaster, type));
        type.is_array = false;
        return SQL("(CASE WHEN (SELECT count(%s) FROM (SELECT unnest(%s) AS framework_item) "
                   "AS framework_items) >= 0 THEN %s END)",
                   cast_to_domain(forecaster, "framework_item", type, provenance), list, list);
    }
    const char *base = type_cast(forecaster, value, domain->base, provenance);
    Strings faults = {0};
    if (domain->is_required) {
        PUSH(faults, "num_nulls(" PLACEHOLDER ") > 0");
    }
    VECTOR_EACH(check, domain->checks) {
        PUSH(faults, SQL("NOT (%s)", syntax_replace(forecaster->arena, check->condition, "value",
                                                    PLACEHOLDER)));
    }
    return faults.count == 0
               ? base
               : refusing(forecaster,
                          translate_around(forecaster, JOIN(faults, " OR "), base, provenance),
                          SQL("no value of the domain %s", domain->name.name), base);
}

/* Only a row that is put together in place can be taken apart again. */
static const char *cast_to_composite(Forecaster *forecaster, const char *value, TypeUse type,
                                     Provenance *provenance) {
    SqlTokens rest = syntax_unwrap(forecaster->arena, value);
    Strings parts =
        words_take(&rest, "row") ? clause_take_list(forecaster->arena, &rest) : (Strings){0};
    if (type.is_array || rest.count > 0 || parts.count != type.declared->attributes.count) {
        return SQL("((%s)::text%s)", value, type.is_array ? "[]" : "");
    }
    for (size_t index = 0; index < parts.count; index++) {
        parts.items[index] = translate_around(
            forecaster,
            type_assign(forecaster, PLACEHOLDER, type.declared->attributes.items[index].type),
            parts.items[index], provenance);
    }
    return SQL("(ROW(%s)::text)", JOIN(parts, ", "));
}

const char *type_cast(Forecaster *forecaster, const char *value, TypeUse type,
                      Provenance *provenance) {
    if (type.declared == NULL) {
        return type.sql != NULL ? SQL("((%s)::%s)", value, type.sql) : value;
    }
    if (type.declared->has_other_attributes) {
        provenance->obstacle = SQL("the type %s changes first", type.declared->name.name);
    }
    if (!type.declared->is_simulated) {
        return SQL("((%s)::%s%s)", value, type.declared->live, type.is_array ? "[]" : "");
    }
    return type.declared->kind == FUTURE_ENUM ? cast_to_enum(forecaster, value, type)
           : type.declared->kind == FUTURE_DOMAIN
               ? cast_to_domain(forecaster, value, type, provenance)
               : cast_to_composite(forecaster, value, type, provenance);
}
