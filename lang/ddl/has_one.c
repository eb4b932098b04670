/* A `has one` stores nothing. It states what a unique foreign key on the other side makes true. */
#include "base/text.h"
#include "lang/ddl/line.h"

static bool is_among(const char *column, const DdlColumnList *columns) {
    VECTOR_EACH(other, *columns) {
        if (text_equal(other->column, column)) {
            return true;
        }
    }
    return false;
}

static bool lies_within(const DdlColumnList *key, const DdlColumnList *columns) {
    VECTOR_EACH(part, *key) {
        if (part->is_period || !is_among(part->column, columns)) {
            return false;
        }
    }
    return key->count > 0;
}

/* Whether no two rows of the model have the same values in these columns. */
static bool are_unique(const DdlDeclaration *model, const DdlColumnList *columns) {
    bool is_unique = lies_within(&model->key.columns, columns) ||
                     (model->key.kind == DDL_KEY_IMPLICIT && is_among("id", columns));
    VECTOR_EACH(member, model->members) {
        is_unique |= (*member)->is_unique && is_among((*member)->column, columns);
    }
    VECTOR_EACH(constraint, model->constraints) {
        bool is_whole_index = (*constraint)->is_unique && (*constraint)->sql.text == NULL;
        is_unique |= ((*constraint)->kind == DDL_CONSTRAINT_UNIQUE || is_whole_index) &&
                     lies_within(&(*constraint)->columns, columns);
    }
    return is_unique;
}

static void check_has_one(Context *context, const DdlDeclaration *owner, const DdlMember *has_one) {
    const DdlDeclaration *target = has_one->target;
    bool refers = false;
    bool is_unique = false;
    VECTOR_EACH(member, target->members) {
        if ((*member)->link == LINK_BELONGS_TO && (*member)->target == owner) {
            DdlColumn column = {.column = (*member)->column};
            refers = true;
            is_unique |= are_unique(target, &(DdlColumnList){&column, 1, 0});
        }
    }
    VECTOR_EACH(constraint, target->constraints) {
        if ((*constraint)->reference.target == owner) {
            refers = true;
            is_unique |= are_unique(target, &(*constraint)->columns);
        }
    }
    if (is_unique || target->named->is_open) {
        return;
    }
    const char *name = owner->named->name;
    Diagnostic *error = context_error(context, PARSE016, has_one->span,
                                      refers ? "several %s may belong to one %s"
                                             : "nothing says that %s belong to %s",
                                      target->named->plural, name);
    error->hint =
        arena_format(context->arena,
                     owner->named->key.count > 1
                         ? "Under %s, write `(FIELDS) refers to %s` and `unique on (FIELDS)`."
                         : "Under %s, write: belongs to %s, unique.",
                     target->named->name, name);
}

void ddl_check_has_ones(Context *context, const DdlFile *file) {
    VECTOR_EACH(owner, file->declarations) {
        VECTOR_EACH(has_one, (*owner)->has_ones) {
            check_has_one(context, *owner, *has_one);
        }
    }
}
