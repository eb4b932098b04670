#include "lang/ddl/ancestry.h"

typedef enum {
    VISIT_NOT_YET,
    VISIT_OPEN,
    VISIT_DONE,
} VisitState;

/* A declaration whose ancestors are being visited. */
typedef struct {
    DdlDeclaration *declaration;
    size_t next; /* for ancestor_at */
} Visit;

/* Where the declaration keeps its ancestor of this number, which may be NULL there. NULL after the
 * last. */
static const DdlDeclaration **ancestor_at(DdlDeclaration *declaration, size_t index) {
    switch (declaration->kind) {
    case DECLARED_MODEL:
        if (index < declaration->inherits.count) {
            return &declaration->inherits.items[index];
        }
        return index == declaration->inherits.count ? &declaration->partition.parent : NULL;
    case DECLARED_DOMAIN:
        return index == 0 && declaration->base != NULL ? &declaration->base->type.declared : NULL;
    case DECLARED_COMPOSITE:
        return index < declaration->members.count
                   ? &declaration->members.items[index]->type.declared
                   : NULL;
    default:
        return NULL;
    }
}

static void report_circle(Context *context, const DdlDeclaration *declaration,
                          const DdlDeclaration *ancestor) {
    bool is_model = declaration->kind == DECLARED_MODEL;
    const char *name = declaration->named->name;
    const char *way = ancestor == declaration
                          ? ""
                          : arena_format(context->arena, ", through %s", ancestor->named->name);
    context_error(context, is_model ? SCHEMA014 : SCHEMA019, declaration->span,
                  is_model ? "%s is its own ancestor%s" : "the type %s contains itself%s", name,
                  way)
        ->hint = is_model ? "Remove one `inherits from` or `partition of`."
                          : "Use another type at one step of the circle.";
    declaration->named->is_open = true;
}

static void drop_cut_parents(DdlDeclaration *declaration) {
    size_t kept = 0;
    VECTOR_EACH(parent, declaration->inherits) {
        if (*parent != NULL) {
            declaration->inherits.items[kept++] = *parent;
        }
    }
    declaration->inherits.count = kept;
}

DdlDeclarations ancestry_order(Context *context, const DdlFile *file) {
    Arena *arena = context->arena;
    VisitState *states = ARENA_ARRAY(arena, VisitState, file->declarations.count);
    VECTOR(Visit) path = {0};
    DdlDeclarations order = {0};
    VECTOR_EACH(root, file->declarations) {
        if (states[(*root)->named->position] == VISIT_NOT_YET) {
            VECTOR_PUSH(arena, path, (Visit){*root, 0});
        }
        while (path.count > 0) {
            DdlDeclaration *declaration = VECTOR_LAST(path).declaration;
            states[declaration->named->position] = VISIT_OPEN;
            const DdlDeclaration **ancestor = ancestor_at(declaration, VECTOR_LAST(path).next++);
            if (ancestor == NULL) {
                states[declaration->named->position] = VISIT_DONE;
                drop_cut_parents(declaration);
                VECTOR_PUSH(arena, order, declaration);
                path.count--;
            } else if (*ancestor != NULL) {
                size_t position = (*ancestor)->named->position;
                if (states[position] == VISIT_OPEN) {
                    report_circle(context, declaration, *ancestor);
                    *ancestor = NULL;
                } else if (states[position] == VISIT_NOT_YET) {
                    VECTOR_PUSH(arena, path, (Visit){file->declarations.items[position], 0});
                }
            }
        }
    }
    return order;
}

Name ancestry_partition_name(Arena *arena, Name parent, Name name) {
    if (name.is_exact) {
        return name;
    }
    const char *key = arena_format(arena, "%s_%s", parent.key, name.key);
    return (Name){parent.is_exact ? key : arena_format(arena, "%s %s", parent.text, name.text), key,
                  parent.is_exact, name.span};
}

void ancestry_follow_parent(Context *context, DdlDeclaration *partition, Name name) {
    Arena *arena = context->arena;
    const DdlDeclaration *parent = partition->partition.parent;
    if (partition->stored_in.key == NULL) {
        partition->stored_in = parent->stored_in;
    }
    if (partition->stored_as.key == NULL && parent->stored_as.key != NULL && !name.is_exact) {
        partition->stored_as = ancestry_partition_name(arena, parent->stored_as, name);
        name_check_length(context, partition->stored_as.key, name.span);
    }
    if (partition->renamed_from.plural.key != NULL) {
        Name old =
            ancestry_partition_name(arena, parent->forms.plural, partition->renamed_from.plural);
        partition->renamed_from = (NameForms){old, old};
    }
}
