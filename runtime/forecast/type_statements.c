/* Statements on enums, domains and composite types. */
#include "runtime/forecast/statements.h"

typedef struct {
    Future *table;
    const char *column;
    bool is_array;
} TypeUser;

typedef VECTOR(TypeUser) TypeUsers;

/* Whether it is the type, or a list or a domain of it at any depth. */
static bool holds(TypeUse use, const FutureType *type, bool *is_array) {
    for (*is_array = false; use.declared != NULL; use = use.declared->base) {
        *is_array |= use.is_array;
        if (use.declared == type) {
            return true;
        }
    }
    return false;
}

static TypeUsers list_users(Forecaster *forecaster, FutureType *type) {
    TypeUsers users = {0};
    stored_load_type(forecaster, type);
    stored_load_users(forecaster, type);
    VECTOR_EACH(future, forecaster->all_futures) {
        VECTOR_EACH(column, (*future)->columns) {
            bool is_array = false;
            if (!(*future)->is_dropped && !(*future)->is_view &&
                holds(column->type, type, &is_array)) {
                PUSH(users, (TypeUser){*future, column->name, is_array});
            }
        }
    }
    return users;
}

/* From here on the target's type no longer stands for it, nor for the domains over it. */
static TypeUsers simulate(Forecaster *forecaster, FutureType *type) {
    const TypeUsers users = list_users(forecaster, type);
    bool was_simulated = type->is_simulated;
    VECTOR_EACH(other, forecaster->all_types) {
        (*other)->is_simulated |= holds((TypeUse){"", *other, false}, type, &(bool){false});
    }
    for (size_t index = 0; !was_simulated && type->kind == FUTURE_ENUM && index < users.count;
         index++) {
        const TypeUser *user = &users.items[index];
        NewValue text = {user->column, .value = SQL("%s::text%s", NAME(user->column),
                                                    user->is_array ? "[]" : "")};
        columns_set(forecaster, user->table, user->table->name.name, &(NewValues){&text, 1, 0},
                    true);
    }
    return users;
}

static FutureType *take_new_type(Forecaster *forecaster, SqlTokens *rest) {
    const QualifiedName name = syntax_take_name(forecaster->arena, rest);
    FutureType *type = name.name != NULL ? type_create(forecaster, name) : NULL;
    if (type != NULL) {
        type->is_simulated = true;
    }
    return type;
}

void follow_create_type(Forecaster *forecaster, SqlTokens rest) {
    Arena *arena = forecaster->arena;
    FutureType *type = tokens_match(&rest, "* as enum (") || tokens_match(&rest, "* as (")
                           ? take_new_type(forecaster, &rest)
                           : NULL;
    if (type == NULL) {
        return;
    }
    words_take(&rest, "as");
    type->kind = words_take(&rest, "enum") ? FUTURE_ENUM : FUTURE_COMPOSITE;
    const Strings parts = clause_take_list(arena, &rest);
    VECTOR_EACH(part, parts) {
        SqlTokens words = words_of(arena, *part);
        if (type->kind == FUTURE_ENUM && words.count > 0) {
            PUSH(type->labels, syntax_take_string(arena, &words));
        } else if (words.count > 0) {
            const FutureColumn attribute = column_read(forecaster, &words, &(FutureConstraints){0});
            PUSH(type->attributes, (Parameter){attribute.name, attribute.type});
        }
    }
}

/* `condition` says of VALUE that it breaks the domain. */
static void count_domain(Forecaster *forecaster, const TypeUsers *users, const char *condition,
                         const char *what) {
    VECTOR_EACH(user, *users) {
        if (user->is_array || query_is_empty(forecaster, user->table, true)) {
            continue;
        }
        const Count count = query_count_where(
            forecaster, query_rows(forecaster, user->table, true), user->table->name.name,
            syntax_replace(forecaster->arena, condition, "value", NAME(user->column)));
        tally_count(forecaster, VERDICT_FAILS, &count,
                    SQL("%s in %s", what, future_label(forecaster, user->table, user->column)));
    }
}

static void count_check(Forecaster *forecaster, const TypeUsers *users, const FutureCheck *check) {
    count_domain(forecaster, users, SQL("NOT (%s)", check->condition),
                 SQL("the check (%s) is false", check->shown));
}

static void add_constraint(Forecaster *forecaster, FutureType *domain,
                           const FutureConstraint *constraint, const TypeUsers *users) {
    if (constraint->kind == FUTURE_NOT_NULL) {
        domain->is_required = true;
        domain->required_name = constraint->name;
        count_domain(forecaster, users, "num_nulls(VALUE) = 1", "NULL");
    } else if (constraint->kind == FUTURE_CHECK) {
        const char *usual = SQL("%s_check%.0zu", domain->name.name, domain->checks.count);
        PUSH(domain->checks, (FutureCheck){constraint->name != NULL ? constraint->name : usual,
                                           type_bind(forecaster, constraint->condition, false),
                                           constraint->condition});
        if (!constraint->is_not_valid) {
            count_check(forecaster, users, &VECTOR_LAST(domain->checks));
        }
    }
}

void follow_create_domain(Forecaster *forecaster, SqlTokens rest) {
    SqlTokens definition = rest;
    syntax_take_name(forecaster->arena, &definition);
    words_take(&definition, "as");
    if (definition.count == 0) {
        return;
    }
    /* Its base is read first, because that may be a type of the same name in another schema. */
    FutureConstraints constraints = {0};
    SqlTokens words =
        words_of(forecaster->arena, SQL("value %s", syntax_text(forecaster->arena, definition)));
    const FutureColumn column = column_read(forecaster, &words, &constraints);
    FutureType *domain = take_new_type(forecaster, &rest);
    if (domain == NULL) {
        return;
    }
    domain->kind = FUTURE_DOMAIN;
    domain->base = column.type;
    domain->default_value =
        column.default_value != NULL ? column.default_value : type_default(forecaster, column.type);
    VECTOR_EACH(constraint, constraints) {
        add_constraint(forecaster, domain, *constraint, &(TypeUsers){0});
    }
}

static FutureCheck *take_check(Forecaster *forecaster, FutureType *domain, SqlTokens *rest) {
    const char *name = words_take_name(forecaster->arena, rest);
    VECTOR_EACH(check, domain->checks) {
        if (text_equal(check->name, name)) {
            return check;
        }
    }
    return NULL;
}

static void alter_domain(Forecaster *forecaster, FutureType *domain, SqlTokens rest) {
    stored_load_type(forecaster, domain);
    if (words_take(&rest, "set default") || words_take(&rest, "drop default")) {
        domain->default_value = type_bind(forecaster, syntax_text(forecaster->arena, rest), false);
        return;
    }
    const TypeUsers users = simulate(forecaster, domain);
    FutureCheck *check = NULL;
    if (words_take(&rest, "add") || words_take(&rest, "set")) {
        const FutureConstraint *constraint = constraint_read(forecaster, &rest, "value");
        if (constraint != NULL) {
            add_constraint(forecaster, domain, constraint, &users);
        }
    } else if (words_take(&rest, "drop not null")) {
        domain->is_required = false;
    } else if (words_take(&rest, "drop constraint")) {
        words_take(&rest, "if exists");
        SqlTokens name = rest;
        domain->is_required &=
            !text_equal(words_take_name(forecaster->arena, &name), domain->required_name);
        if ((check = take_check(forecaster, domain, &rest)) != NULL) {
            *check = domain->checks.items[--domain->checks.count];
        }
    } else if (words_take(&rest, "validate constraint") &&
               (check = take_check(forecaster, domain, &rest)) != NULL) {
        count_check(forecaster, &users, check);
    } else if (words_take(&rest, "rename constraint") &&
               (check = take_check(forecaster, domain, &rest)) != NULL && words_take(&rest, "to")) {
        check->name = words_take_name(forecaster->arena, &rest);
    }
}

static const char *with_label(Forecaster *forecaster, const char *sql, const char *from,
                              const char *to) {
    Buffer out = {.arena = forecaster->arena};
    const char *copied = sql;
    for (SqlTokens rest = words_of(forecaster->arena, sql != NULL ? sql : ""); rest.count > 0;) {
        const SqlToken *token = rest.items;
        const char *text = syntax_take_string(forecaster->arena, &rest);
        if (text == NULL) {
            words_take(&rest, "?");
        } else if (text_equal(text, from) && !tokens_match(&rest, ": : text")) {
            buffer_format(&out, "%.*s%s", (int)(token->text - copied), copied, LITERAL(to));
            copied = token->text + token->length;
        }
    }
    return sql != NULL ? SQL("%s%s", buffer_text(&out), copied) : NULL;
}

/* The server keeps a value by its number, so rows, defaults and constraints all follow. */
static void rename_label(Forecaster *forecaster, FutureType *type, const char *from,
                         const char *to) {
    const TypeUsers users = simulate(forecaster, type);
    VECTOR_EACH(label, type->labels) {
        *label = text_equal(*label, from) ? to : *label;
    }
    VECTOR_EACH(other, forecaster->all_types) {
        if (holds((*other)->base, type, &(bool){false})) {
            (*other)->default_value = with_label(forecaster, (*other)->default_value, from, to);
            VECTOR_EACH(check, (*other)->checks) {
                check->condition = with_label(forecaster, check->condition, from, to);
            }
        }
    }
    VECTOR_EACH(user, users) {
        const char *name = NAME(user->column);
        FutureColumn *column = future_column(user->table, user->column);
        NewValue value = {user->column, .value = user->is_array
                                                     ? SQL("array_replace(%s, %s, %s)", name,
                                                           LITERAL(from), LITERAL(to))
                                                     : SQL("CASE %s WHEN %s THEN %s ELSE %s END",
                                                           name, LITERAL(from), LITERAL(to), name)};
        columns_set(forecaster, user->table, user->table->name.name, &(NewValues){&value, 1, 0},
                    false);
        column->default_value = with_label(forecaster, column->default_value, from, to);
        VECTOR_EACH(each, user->table->constraints) {
            if (syntax_uses(forecaster->arena, (*each)->condition, user->column)) {
                (*each)->condition = with_label(forecaster, (*each)->condition, from, to);
            }
        }
    }
}

static void rename_attribute(Forecaster *forecaster, const FutureType *type, SqlTokens rest) {
    const char *from = words_take_name(forecaster->arena, &rest);
    const char *to = words_take(&rest, "to") ? words_take_name(forecaster->arena, &rest) : NULL;
    if (from != NULL && to != NULL && type->live != NULL) {
        const char *live = map_get(&forecaster->attributes, from);
        map_put(&forecaster->attributes, from, NULL);
        map_put(&forecaster->attributes, to, live != NULL ? live : from);
    }
}

static void move_type(Forecaster *forecaster, FutureType *type, QualifiedName name) {
    if (name.space != NULL && name.name != NULL) {
        name_map_put(&forecaster->types, type->name, NULL);
        name_map_put(&forecaster->types, name, type);
        type->name = name;
    }
}

void follow_alter_type(Forecaster *forecaster, SqlTokens rest) {
    Arena *arena = forecaster->arena;
    FutureType *type =
        future_look_up(forecaster, &forecaster->types, syntax_take_name(arena, &rest));
    if (type == NULL || tokens_match(&rest, "owner")) {
        return;
    }
    if (words_take(&rest, "rename to")) {
        move_type(forecaster, type,
                  (QualifiedName){type->name.space, words_take_name(arena, &rest)});
    } else if (words_take(&rest, "set schema")) {
        move_type(forecaster, type,
                  (QualifiedName){words_take_name(arena, &rest), type->name.name});
    } else if (type->kind == FUTURE_DOMAIN) {
        alter_domain(forecaster, type, rest);
    } else if (type->kind == FUTURE_ENUM && words_take(&rest, "add value")) {
        words_take(&rest, "if not exists");
        simulate(forecaster, type);
        PUSH(type->labels, syntax_take_string(arena, &rest));
    } else if (type->kind == FUTURE_ENUM && words_take(&rest, "rename value")) {
        const char *from = syntax_take_string(arena, &rest);
        words_take(&rest, "to");
        rename_label(forecaster, type, from, syntax_take_string(arena, &rest));
    } else if (words_take(&rest, "rename attribute")) {
        rename_attribute(forecaster, type, rest);
    } else if (type->kind == FUTURE_COMPOSITE && !type->is_simulated) {
        /* A row that is put together for it has other attributes than the target's type has. */
        type->has_other_attributes = true;
    }
}

void drop_type(Forecaster *forecaster, FutureType *type, bool cascades) {
    if (name_map_get(&forecaster->types, type->name) != type) {
        return;
    }
    const TypeUsers users = cascades ? list_users(forecaster, type) : (TypeUsers){0};
    name_map_put(&forecaster->types, type->name, NULL);
    VECTOR_EACH(user, users) {
        if (future_column(user->table, user->column) != NULL) {
            drop_column(forecaster, user->table, true, user->column);
        }
    }
}

void follow_drop_type(Forecaster *forecaster, SqlTokens rest) {
    bool cascades = tokens_match(&rest, "* cascade $");
    words_take(&rest, "if exists");
    do {
        FutureType *type = future_look_up(forecaster, &forecaster->types,
                                          syntax_take_name(forecaster->arena, &rest));
        if (type != NULL) {
            drop_type(forecaster, type, cascades);
        }
    } while (words_take(&rest, ","));
}
