/* Lists each declaration's fields and links, and resolves the names inside it. */
#include "base/text.h"
#include "lang/ddl/line.h"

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

static void settle_key(Context *context, DdlDeclaration *declaration) {
    DdlKey *key = &declaration->key;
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

static void list_member(Context *context, NamedModel *model, const DdlMember *member) {
    const DdlDeclaration *target = member->is_relation ? member->target : member->type.declared;
    if (member->is_relation) {
        const char *role = member->name.key != NULL ? member->name.key : target->forms.singular.key;
        VECTOR_PUSH(context->arena, model->links,
                    (NamedLink){member->link, role, target->named, member->column});
    }
    if (member->column == NULL) {
        return;
    }
    bool is_enum = target != NULL && target->kind == DECLARED_ENUM;
    NamedField field = {member->column,
                        is_enum ? FIELD_ENUM : field_kinds[member->type.kind],
                        member->type.is_list || (member->is_relation && member->link == LINK_ARRAY),
                        member->is_required,
                        target != NULL ? target->named : NULL,
                        member->span};
    add_field(context, model, field, member->name);
}

/* A field that is `stored as` something else answers to its own name too. */
static void add_aliases(NamedModel *model, const DdlDeclaration *declaration) {
    VECTOR_EACH(member, declaration->members) {
        const char *name = (*member)->name.key;
        if (!(*member)->is_relation && map_get(&model->fields_by_column, name) == NULL) {
            map_put(&model->fields_by_column, name,
                    map_get(&model->fields_by_column, (*member)->column));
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

static void list_declaration(Context *context, DdlDeclaration *declaration) {
    NamedModel *model = declaration->named;
    model->table = declaration->stored_as.key != NULL ? declaration->stored_as.key : model->table;
    model->space = declaration->stored_in.key;
    list_entries(context, declaration);
    if (declaration->kind == DECLARED_VIEW && declaration->query.text == NULL &&
        context->error_count == 0) {
        context_error(context, PARSE017, declaration->span, "the view %s has no query", model->name)
            ->hint = "Add the item: query: `SELECT ...`.";
    }
    if (declaration->kind == DECLARED_MODEL || declaration->kind == DECLARED_LOOKUP) {
        settle_key(context, declaration);
    }
    VECTOR_EACH(member, declaration->members) {
        list_member(context, model, *member);
    }
    add_aliases(model, declaration);
}

static void resolve_columns(Context *context, const Names *names, const NamedModel *model,
                            const DdlColumnList *columns) {
    VECTOR_EACH(column, *columns) {
        const NamedField *field = names_require_field(context, names, model, column->name);
        column->column = field != NULL ? field->column : column->name.key;
    }
}

/* A bare word is a value of the field's enum or lookup, even `now` or `true`. */
static void resolve_value(Context *context, const DdlMember *member, DdlValue *value) {
    const DdlDeclaration *type = member->is_relation ? member->target : member->type.declared;
    bool has_values = type != NULL && type->kind != DECLARED_MODEL && !member->type.is_list;
    bool is_word = value->kind == DDL_VALUE_BOOLEAN || value->kind == DDL_VALUE_NOW ||
                   value->kind == DDL_VALUE_RANDOM_UUID;
    if (value->kind != DDL_VALUE_NAME && !(has_values && is_word)) {
        return;
    }
    value->kind = DDL_VALUE_NAME;
    if (!has_values) {
        context_error(context, PARSE001, value->span, "this is not a value")->hint =
            "Put text in double quotes, and SQL in backticks. For none, write `no default`.";
        return;
    }
    VECTOR_EACH(known, type->named->values) {
        if (text_equal(*known, value->text)) {
            return;
        }
    }
    VECTOR_EACH(known, type->named->values) {
        if (text_equal(name_snake(context->arena, *known), value->text)) {
            value->text = *known;
            return;
        }
    }
    if (!type->named->is_open) {
        Diagnostic *error = context_error(context, PARSE013, value->span, "%s has no value `%s`",
                                          type->named->name, value->text);
        context_suggest(context, error, value->text, &type->named->values,
                        "Use one of the values that it lists.");
    }
}

static void resolve_declaration(Context *context, const Names *names, DdlDeclaration *declaration) {
    NamedModel *model = declaration->named;
    resolve_columns(context, names, model, &declaration->key.columns);
    VECTOR_EACH(column, declaration->key.columns) {
        VECTOR_PUSH(context->arena, model->key, column->column);
    }
    VECTOR_EACH(constraint, declaration->constraints) {
        resolve_columns(context, names, model, &(*constraint)->columns);
    }
    VECTOR_EACH(member, declaration->members) {
        resolve_value(context, *member, &(*member)->default_value);
        resolve_value(context, *member, &(*member)->filled_with);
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
    VECTOR_EACH(declaration, file->declarations) {
        list_declaration(context, *declaration);
    }
    VECTOR_EACH(declaration, file->declarations) {
        resolve_declaration(context, &file->names, *declaration);
    }
    VECTOR_EACH(model, file->names.models) {
        type_relations(*model);
    }
}
