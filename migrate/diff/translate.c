#include "base/text.h"
#include "migrate/diff/differ.h"

/* No name that the DSL gives starts with a control character. */
#define GONE "\x01gone"

typedef struct {
    const Differ *differ;
    const TablePair *table;
    const TablePair *target;
} Scope;

QualifiedName translate_relation(const Differ *differ, QualifiedName name) {
    const TablePair *table = name_map_get(&differ->pairing->table_index.by_old, name);
    const ViewPair *view = name_map_get(&differ->pairing->view_index.by_old, name);
    if (table != NULL && table->to != NULL) {
        return table->to->name;
    }
    if (view != NULL && view->to != NULL) {
        return view->to->name;
    }
    return table == NULL && view == NULL ? name : (QualifiedName){name.space, GONE};
}

const char *translate_column(const TablePair *pair, const char *name) {
    const ColumnPair *column = pair != NULL ? pairing_old_column(pair, name) : NULL;
    return column == NULL ? name : column->to != NULL ? column->to->name : GONE;
}

static const char *translate_literal(const Scope *scope, const Mention *mention) {
    const Pairing *pairing = scope->differ->pairing;
    const char *text = mention->name.name;
    if (pairing->has_text_enums) {
        return text;
    }
    const Column *column = scope->table != NULL && mention->column != NULL
                               ? table_column(scope->table->from, mention->column)
                               : NULL;
    bool is_typed = column != NULL && !column->type.is_array;
    const EnumPair *known = name_map_get(&pairing->enum_index.by_old,
                                         is_typed ? column->type.enumeration : mention->cast);
    if (known != NULL) {
        const char *value = pairing_value(known, text);
        return value != NULL ? value : GONE;
    }
    /* Of a literal whose type is not known, only the server can say whether it follows. */
    VECTOR_EACH(pair, pairing->enums) {
        VECTOR_EACH(value, (*pair)->values) {
            if (!is_typed && value->from != NULL && !text_equal(value->from, value->to) &&
                (text_equal(value->from, text) || text[0] == '{')) {
                return GONE;
            }
        }
    }
    return text;
}

static void rename_mention(void *data, const Mention *mention, QualifiedName *name) {
    const Scope *scope = data;
    const EnumPair *type = NULL;
    switch (mention->kind) {
    case MENTION_COLUMN:
        name->name = translate_column(scope->table, name->name);
        break;
    case MENTION_TARGET_COLUMN:
        name->name = translate_column(scope->target, name->name);
        break;
    case MENTION_RELATION:
        *name = translate_relation(scope->differ, *name);
        break;
    case MENTION_TYPE:
        type = name_map_get(&scope->differ->pairing->enum_index.by_old, *name);
        *name = type != NULL && type->to != NULL ? type->to->name : *name;
        break;
    case MENTION_LITERAL:
        name->name = translate_literal(scope, mention);
        break;
    case MENTION_FUNCTION:
        break;
    }
}

const char *translate_sql(Differ *differ, const TablePair *pair, FragmentKind kind,
                          const char *sql) {
    if (sql == NULL || !differ->has_renames) {
        return sql;
    }
    Scope scope = {differ, pair, NULL};
    if (kind == FRAGMENT_CONSTRAINT) {
        scope.target = name_map_get(&differ->pairing->table_index.by_old,
                                    fragment_read(differ->arena, kind, sql)->constraint.target);
    }
    return fragment_rename(differ->arena, kind, sql, rename_mention, &scope);
}

Value translate_default(Differ *differ, const Column *column) {
    Value value = column->default_value;
    const EnumPair *type =
        name_map_get(&differ->pairing->enum_index.by_old, column->type.enumeration);
    if (value.kind == VALUE_SQL) {
        value.text = translate_sql(differ, NULL, FRAGMENT_EXPRESSION, value.text);
    } else if (value.kind == VALUE_STRING && type != NULL) {
        Mention literal = {MENTION_LITERAL, .name = {NULL, value.text}};
        literal.cast = column->type.is_array ? literal.cast : column->type.enumeration;
        value.text = translate_literal(&(Scope){differ, NULL, NULL}, &literal);
    }
    return value;
}

bool translate_loses_type(Differ *differ, FragmentKind kind, const char *sql) {
    if (sql == NULL || !differ->has_replaced_enum) {
        return false;
    }
    const Fragment *fragment = fragment_read(differ->arena, kind, sql);
    VECTOR_EACH(type, fragment->types) {
        const EnumPair *pair = name_map_get(&differ->pairing->enum_index.by_old, *type);
        if (pair != NULL && (pair->to == NULL || pair->is_replaced)) {
            return true;
        }
    }
    return false;
}
