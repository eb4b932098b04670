/* Lists each declaration's fields and links, and resolves the names inside it. */
#include "base/text.h"
#include "lang/ddl/ancestry.h"
#include "lang/ddl/line.h"
#include "lang/ddl/values.h"

typedef struct {
    Context *context;
    DdlFile *file;
} Resolver;

static const FieldKind field_kinds[] = {
    [DDL_TYPE_TEXT] = FIELD_TEXT,
    [DDL_TYPE_LONG_TEXT] = FIELD_TEXT,
    [DDL_TYPE_SMALL_NUMBER] = FIELD_INTEGER,
    [DDL_TYPE_NUMBER] = FIELD_INTEGER,
    [DDL_TYPE_BIG_NUMBER] = FIELD_INTEGER,
    [DDL_TYPE_DECIMAL] = FIELD_DECIMAL,
    [DDL_TYPE_FLOAT] = FIELD_DECIMAL,
    [DDL_TYPE_REAL] = FIELD_DECIMAL,
    [DDL_TYPE_BOOLEAN] = FIELD_BOOLEAN,
    [DDL_TYPE_TIMESTAMP] = FIELD_TIMESTAMP,
    [DDL_TYPE_LOCAL_TIMESTAMP] = FIELD_TIMESTAMP,
    [DDL_TYPE_DATE] = FIELD_DATE,
    [DDL_TYPE_TIME] = FIELD_TIME,
    [DDL_TYPE_DURATION] = FIELD_DURATION,
    [DDL_TYPE_JSON] = FIELD_JSON,
    [DDL_TYPE_UUID] = FIELD_UUID,
    [DDL_TYPE_BINARY] = FIELD_BINARY,
    [DDL_TYPE_DECLARED] = FIELD_INTEGER,
    [DDL_TYPE_SQL] = FIELD_OTHER,
};

static void add_field(Context *context, NamedModel *model, NamedField field, Name name) {
    if (map_get(&model->fields_by_column, field.column) != NULL) {
        context_error(context, PARSE014, field.span, "%s has the column `%s` twice", model->name,
                      field.column)
            ->hint = field.target != NULL ? "Give the relation a role: `belongs to MODEL as ROLE`."
                                          : "Remove one, or give it another name.";
        return;
    }
    NamedField *kept = ARENA_NEW(context->arena, NamedField);
    *kept = field;
    VECTOR_PUSH(context->arena, model->fields, kept);
    map_put(&model->fields_by_column, field.column, kept);
    if (name.is_exact) {
        VECTOR_PUSH(context->arena, model->exact_fields, kept);
    }
}

static bool lists_id(const DdlKey *key) {
    VECTOR_EACH(column, key->columns) {
        if (text_equal(column->name.key, "id") && !column->is_period) {
            return true;
        }
    }
    return false;
}

static bool declares_id(Arena *arena, const DdlDeclaration *declaration) {
    VECTOR_EACH(member, declaration->members) {
        const char *column = (*member)->column;
        const char *name = (*member)->name.key == NULL && (*member)->is_relation
                               ? (*member)->target->forms.singular.key
                               : (*member)->name.key;
        if (column != NULL &&
            (text_equal(name, "id") || text_equal(name_snake(arena, column), "id"))) {
            return true;
        }
    }
    return false;
}

/* In `identified by (id, created at)`, an `id` that is not declared is the usual counter. */
static void add_listed_id(Arena *arena, DdlDeclaration *declaration) {
    Span span = declaration->key.span;
    DdlMember *id = ARENA_NEW(arena, DdlMember);
    *id = (DdlMember){.name = {"id", "id", .span = span},
                      .column = "id",
                      .type = {DDL_TYPE_NUMBER, .span = span},
                      .generation = DDL_GENERATION_AUTO_INCREMENT,
                      .span = span};
    VECTOR_PUSH(arena, declaration->members, id);
    DdlMember **members = declaration->members.items;
    for (size_t index = declaration->members.count - 1; index > 0; index--) {
        members[index] = members[index - 1];
    }
    members[0] = id;
}

static void settle_key(Context *context, DdlDeclaration *declaration) {
    DdlKey *key = &declaration->key;
    if (declaration->partition.span.source != NULL || declaration->inherits.count > 0) {
        key->kind = key->span.source != NULL ? key->kind : DDL_KEY_NOTHING;
    } else if (lists_id(key) && !declares_id(context->arena, declaration)) {
        add_listed_id(context->arena, declaration);
    }
    VECTOR_EACH(member, declaration->members) {
        if (key->kind != DDL_KEY_IMPLICIT || !text_equal((*member)->column, "id")) {
            continue;
        }
        if (key->span.source != NULL) {
            context_error(context, PARSE014, key->span, "%s declares `id` as a field too",
                          declaration->named->name)
                ->hint = "Remove one of the two, or write `identified by (id)`.";
        }
        key->kind = DDL_KEY_COLUMNS;
        VECTOR_PUSH(context->arena, key->columns, (DdlColumn){.name = {"id", .key = "id"}});
    }
    if (key->kind == DDL_KEY_IMPLICIT) {
        NamedField id = {"id", key->type == DDL_TYPE_UUID ? FIELD_UUID : FIELD_INTEGER,
                         .is_required = true, .span = declaration->span};
        add_field(context, declaration->named, id, (Name){0});
        VECTOR_PUSH(context->arena, declaration->named->key, "id");
    }
    if (declaration->kind == DECLARED_LOOKUP) {
        add_field(context, declaration->named,
                  (NamedField){"value", FIELD_TEXT, .is_required = true}, (Name){0});
        add_field(context, declaration->named,
                  (NamedField){.column = "description", .kind = FIELD_TEXT}, (Name){0});
    }
}

/* To the rule files, a field of a domain is a field of the type that the domain is based on. */
static NamedField describe_field(const DdlMember *member) {
    NamedField field = {.column = member->column,
                        .is_list = member->is_relation && member->link == LINK_ARRAY,
                        .span = member->span};
    const DdlDeclaration *type = member->target;
    for (const DdlMember *layer = member; layer != NULL; layer = type != NULL ? type->base : NULL) {
        type = layer->is_relation ? layer->target : layer->type.declared;
        field.kind = field_kinds[layer->type.kind];
        field.is_required |= layer->is_required && !field.is_list;
        field.is_list |= layer->type.is_list;
    }
    field.is_required |= member->is_required;
    if (type != NULL && (type->kind == DECLARED_DOMAIN || type->kind == DECLARED_COMPOSITE)) {
        field.kind = FIELD_OTHER;
    } else if (type != NULL) {
        field.kind = type->kind == DECLARED_ENUM ? FIELD_ENUM : field.kind;
        field.target = type->named;
    }
    return field;
}

static void list_member(Context *context, NamedModel *model, const DdlMember *member) {
    const DdlDeclaration *target = member->target;
    if (member->is_relation) {
        const char *role = member->name.key != NULL ? member->name.key : target->forms.singular.key;
        VECTOR_PUSH(context->arena, model->links,
                    (NamedLink){member->link, role, target->named, member->column});
    }
    if (member->column != NULL) {
        add_field(context, model, describe_field(member), member->name);
    }
}

/* A column that the model declares too is one column, as in PostgreSQL. */
static void inherit_fields(Arena *arena, NamedModel *model, const NamedModel *parent) {
    model->is_open |= parent->is_open;
    VECTOR_EACH(link, parent->links) {
        if (link->column != NULL && map_get(&model->fields_by_column, link->column) == NULL) {
            VECTOR_PUSH(arena, model->links, *link);
        }
    }
    VECTOR_EACH(field, parent->exact_fields) {
        if (map_get(&model->fields_by_column, (*field)->column) == NULL) {
            VECTOR_PUSH(arena, model->exact_fields, *field);
        }
    }
    VECTOR_EACH(field, parent->fields) {
        if (map_get(&model->fields_by_column, (*field)->column) == NULL) {
            VECTOR_PUSH(arena, model->fields, *field);
            map_put(&model->fields_by_column, (*field)->column, *field);
        }
    }
    VECTOR_EACH(alias, parent->aliases) {
        VECTOR_PUSH(arena, model->aliases, *alias);
    }
}

/* A field that is `stored as` something else answers to its own name too. */
static void add_aliases(Arena *arena, NamedModel *model, const DdlDeclaration *declaration) {
    VECTOR_EACH(member, declaration->members) {
        if (!(*member)->is_relation && !text_equal((*member)->name.key, (*member)->column)) {
            VECTOR_PUSH(arena, model->aliases,
                        (NamedAlias){(*member)->name.key, (*member)->column});
        }
    }
    VECTOR_EACH(alias, model->aliases) {
        if (map_get(&model->fields_by_column, alias->name) == NULL) {
            map_put(&model->fields_by_column, alias->name,
                    map_get(&model->fields_by_column, alias->column));
        }
    }
}

static void list_entries(Context *context, const DdlDeclaration *declaration) {
    Map names = {.arena = context->arena};
    Map ids = {.arena = context->arena};
    VECTOR_EACH(entry, declaration->entries) {
        bool is_new = map_add(&names, (*entry)->name.key);
        if (!is_new || (declaration->kind == DECLARED_LOOKUP &&
                        !map_add(&ids, arena_format(context->arena, "%ld", (*entry)->id)))) {
            context_error(context, PARSE014, (*entry)->span, "%s has this %s twice",
                          declaration->named->name, is_new ? "id" : "value")
                ->hint = "Remove or change one of the two.";
        }
        VECTOR_PUSH(context->arena, declaration->named->values, (*entry)->name.key);
    }
}

/* An item with a mistake may be the one that is missing, so this waits until there is none. */
static void check_complete(Context *context, const DdlDeclaration *declaration) {
    const char *name = declaration->named->name;
    if (declaration->kind == DECLARED_VIEW && declaration->query.text == NULL &&
        context->error_count == 0) {
        context_error(context, PARSE017, declaration->span, "the view %s has no query", name)
            ->hint = "Add the item: query: `SELECT ...`.";
    }
    if (declaration->kind == DECLARED_DOMAIN && declaration->base == NULL &&
        !declaration->named->is_open) {
        context_error(context, SCHEMA019, declaration->span, "the domain %s has no type", name)
            ->hint = "Add the item: based on TYPE.";
    }
    if (declaration->empty_span.source != NULL && declaration->members.count > 0) {
        context_error(context, SCHEMA019, declaration->empty_span, "%s does hold something", name)
            ->hint = "Remove this item.";
    }
    if (declaration->partition.parent != NULL && declaration->inherits.count > 0) {
        context_error(context, SCHEMA014, declaration->partition.span,
                      "%s cannot both be a partition and inherit", name)
            ->hint = "Remove `inherits from` or `partition of`.";
    }
}

static void list_declaration(Context *context, DdlDeclaration *declaration) {
    NamedModel *model = declaration->named;
    model->table = declaration->stored_as.key != NULL ? declaration->stored_as.key : model->table;
    model->space = declaration->stored_in.key;
    list_entries(context, declaration);
    check_complete(context, declaration);
    if (declaration->kind == DECLARED_MODEL || declaration->kind == DECLARED_LOOKUP) {
        settle_key(context, declaration);
    }
    VECTOR_EACH(member, declaration->members) {
        list_member(context, model, *member);
    }
    VECTOR_EACH(has_one, declaration->has_ones) {
        list_member(context, model, *has_one);
    }
    VECTOR_EACH(parent, declaration->inherits) {
        inherit_fields(context->arena, model, (*parent)->named);
    }
    if (declaration->partition.parent != NULL) {
        inherit_fields(context->arena, model, declaration->partition.parent->named);
    }
    add_aliases(context->arena, model, declaration);
}

/* `period start` is a field, if the model has one of that name. */
static void resolve_column(const Resolver *resolver, const NamedModel *model, DdlColumn *column) {
    const Names *names = &resolver->file->names;
    if (column->whole.key != NULL &&
        (model->kind == DECLARED_VIEW || names_find_field(names, model, column->whole) != NULL)) {
        column->name = column->whole;
        column->is_period = false;
    }
    const NamedField *field = names_require_field(resolver->context, names, model, column->name);
    column->column = field != NULL ? field->column : column->name.key;
}

typedef enum {
    PERIOD_NOWHERE,
    PERIOD_LAST,
} PeriodPlace;

static void resolve_columns(const Resolver *resolver, const NamedModel *model,
                            const DdlColumnList *columns, PeriodPlace place) {
    VECTOR_EACH(column, *columns) {
        resolve_column(resolver, model, column);
        if (!column->is_period) {
            continue;
        }
        if (place == PERIOD_LAST && columns->count > 1 && column == &VECTOR_LAST(*columns)) {
            VECTOR_PUSH(resolver->context->arena, resolver->file->needs,
                        (DdlNeed){18, "a key with a period", column->name.span});
        } else {
            context_error(resolver->context, PARSE007, column->name.span, "this cannot be a period")
                ->hint = "Only the last of several fields can, in `identified by`, `unique on` or "
                         "`refers to`.";
        }
    }
}

static void resolve_key(const Resolver *resolver, DdlDeclaration *declaration) {
    NamedModel *model = declaration->named;
    const DdlKey *key = &declaration->key;
    resolve_columns(resolver, model, &key->columns, PERIOD_LAST);
    resolve_columns(resolver, model, &key->options.included, PERIOD_NOWHERE);
    VECTOR_EACH(column, key->columns) {
        VECTOR_PUSH(resolver->context->arena, model->key, column->column);
    }
    VECTOR_EACH(member, declaration->members) {
        if ((*member)->is_optional && strings_contain(&model->key, (*member)->column)) {
            context_error(resolver->context, PARSE007, (*member)->span, "this cannot be optional")
                ->hint = "It is part of the primary key. Remove `optional`.";
        }
    }
    if (model->key.count == 0 && declaration->partition.parent != NULL) {
        model->key = declaration->partition.parent->named->key;
    }
}

static void resolve_constraint(const Resolver *resolver, const NamedModel *model,
                               const DdlConstraint *constraint) {
    const DdlReference *reference = &constraint->reference;
    resolve_columns(resolver, model, &constraint->columns,
                    constraint->kind == DDL_CONSTRAINT_INDEX ? PERIOD_NOWHERE : PERIOD_LAST);
    resolve_columns(resolver, model, &constraint->options.included, PERIOD_NOWHERE);
    if (reference->target != NULL) {
        resolve_columns(resolver, reference->target->named, &reference->columns, PERIOD_LAST);
        resolve_columns(resolver, model, &reference->cleared, PERIOD_NOWHERE);
    }
}

static bool has_column(const DdlDeclaration *model, const char *column) {
    return model != NULL &&
           (model->named->is_open || map_get(&model->named->fields_by_column, column) != NULL);
}

static void check_inherited(Context *context, const DdlDeclaration *model,
                            const DdlMember *member) {
    bool is_inherited =
        model->named->is_open || has_column(model->partition.parent, member->column);
    VECTOR_EACH(parent, model->inherits) {
        is_inherited |= has_column(*parent, member->column);
    }
    if (!is_inherited) {
        context_error(context, SCHEMA014, member->span, "%s inherits no column `%s`",
                      model->named->name, member->column)
            ->hint = "Remove `inherited`, or spell the field as its parent does.";
    }
}

static void resolve_declaration(const Resolver *resolver, DdlDeclaration *declaration) {
    const NamedModel *model = declaration->named;
    resolve_key(resolver, declaration);
    resolve_columns(resolver, model, &declaration->partitioning.columns, PERIOD_NOWHERE);
    VECTOR_EACH(constraint, declaration->constraints) {
        resolve_constraint(resolver, model, *constraint);
    }
    VECTOR_EACH(member, declaration->members) {
        values_resolve(resolver->context, resolver->file, *member);
        if ((*member)->is_inherited) {
            check_inherited(resolver->context, declaration, *member);
        }
    }
    if (declaration->base != NULL) {
        values_resolve(resolver->context, resolver->file, declaration->base);
    }
    if (declaration->owner.model != NULL) {
        resolve_column(resolver, declaration->owner.model->named, &declaration->owner.field);
    }
}

/* A relation's column has the kind of the key that it refers to. */
static void type_relations(const NamedModel *model) {
    VECTOR_EACH(link, model->links) {
        if (link->column == NULL || link->target->key.count != 1) {
            continue;
        }
        NamedField *field = map_get(&model->fields_by_column, link->column);
        const NamedField *key =
            map_get(&link->target->fields_by_column, link->target->key.items[0]);
        if (field != NULL && key != NULL && key->kind != FIELD_ENUM) {
            field->kind = key->kind;
        }
    }
}

void ddl_resolve(Context *context, DdlFile *file) {
    const Resolver resolver = {context, file};
    DdlDeclarations order = ancestry_order(context, file);
    VECTOR_EACH(declaration, order) {
        list_declaration(context, *declaration);
    }
    VECTOR_EACH(declaration, order) {
        resolve_declaration(&resolver, *declaration);
    }
    VECTOR_EACH(model, file->names.models) {
        type_relations(*model);
    }
}
