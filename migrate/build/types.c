#include "migrate/build/types.h"

#include "migrate/kinds/composite/composite.h"
#include "migrate/kinds/domain/domain.h"
#include "migrate/kinds/namespace/namespace.h"
#include "migrate/kinds/sequence/sequence.h"

static void *declared_as(Builder *builder, const Kind *kind, const DdlDeclaration *declaration) {
    return schema_find(&builder->index, kind, declaration_name(declaration));
}

static const char *comment_in(DdlText description) {
    return text_equal(description.text, "") ? NULL : description.text;
}

static Origin origin_in(Name old) {
    return (Origin){.name = old.key, .span = old.span};
}

static void define_base(Builder *builder, const DdlDeclaration *declaration) {
    Domain *domain = declared_as(builder, &domain_kind, declaration);
    const DdlMember *base = declaration->base;
    const char *name = base->not_null.name.key;
    domain->type = builder_type(builder, &base->type);
    domain->collation = base->collation.text;
    domain->collation_space = base->collation_schema.text;
    domain->is_required = base->is_required;
    if (!text_equal(name, column_usual_not_null_name(builder->scratch, domain->name.name, NULL))) {
        domain->not_null_name = name;
    }
    if (base->not_null.is_not_valid || base->not_null.is_no_inherit) {
        context_error(builder->context, SCHEMA019, base->span,
                      "a domain's \"required\" takes neither \"not valid\" nor \"no inherit\"")
            ->hint =
            "For old values that may be null, write: check NAME: `VALUE IS NOT NULL`, not valid.";
    }
}

static void define_attributes(Builder *builder, const DdlDeclaration *declaration) {
    Composite *composite = declared_as(builder, &composite_kind, declaration);
    OBJECTS_EACH(member, declaration->members) {
        Attribute *attribute =
            object_add(builder->arena, &composite->object, &attribute_kind, member->column);
        attribute->position = (int)composite->attributes.count;
        attribute->type = builder_type(builder, &member->type);
        attribute->collation = member->collation.text;
        attribute->collation_space = member->collation_schema.text;
        attribute->comment = comment_in(member->description);
        attribute->origin = origin_in(member->renamed_from);
        attribute->span = member->span;
    }
}

static void define_sequence(Builder *builder, const DdlDeclaration *declaration) {
    Sequence *sequence = declared_as(builder, &sequence_kind, declaration);
    const DdlOwner *owner = &declaration->owner;
    sequence->type = declaration->counts_as == DDL_TYPE_SMALL_NUMBER ? TYPE_SMALLINT
                     : declaration->counts_as == DDL_TYPE_NUMBER     ? TYPE_INTEGER
                                                                     : TYPE_BIGINT;
    sequence->counting = builder_counting(builder, &declaration->counting, sequence->type);
    sequence->is_unlogged = declaration->is_unlogged;
    if (owner->model == NULL) {
        return;
    }
    sequence->owner_table = declaration_name(owner->model);
    sequence->owner_column = owner->field.column;
    if (builder_table(builder, owner->model) == NULL) {
        context_error(builder->context, SCHEMA019, owner->span,
                      "only a field of a model can own a sequence")
            ->hint = "Name a model, or remove \"owned by\".";
    } else if (!text_equal(sequence->owner_table.space, sequence->name.space)) {
        context_error(builder->context, SCHEMA019, owner->span,
                      "the sequence %s is in another schema than the model that owns it",
                      sequence->model)
            ->hint = arena_format(builder->arena, "Store both in the schema %s.",
                                  sequence->owner_table.space);
    }
}

/* What the search for circles notes of a type. */
static const char entered = 0;
static const char left = 0;

/* The reader of the DSL has refused circles, but not those through a name in backticks. */
static bool contains_itself(Builder *builder, PointerMap *visits, const Object *type) {
    const void *state = type != NULL ? pointer_map_get(visits, type) : &left;
    if (state != NULL) {
        return state == &entered;
    }
    pointer_map_put(visits, type, &entered);
    const ObjectList whole = {(Object **)&type, 1, 0};
    bool is_found = false;
    OBJECTS_EACH(part,
                 *(type->kind == &domain_kind ? &whole : object_members(type, &attribute_kind))) {
        QualifiedName name = type_name(builder->scratch, typed_type(part));
        is_found =
            is_found || contains_itself(builder, visits, builder_find(builder, LOOKUP_TYPE, name));
    }
    pointer_map_put(visits, type, &left);
    return is_found;
}

static bool has_circle(Builder *builder) {
    PointerMap visits = {.arena = builder->scratch};
    SCHEMA_EACH(object, builder->schema) {
        if ((object->kind == &domain_kind || object->kind == &composite_kind) &&
            contains_itself(builder, &visits, object)) {
            context_error(builder->context, SCHEMA019, object->span,
                          "the %s %s is made of a type that contains itself", object->kind->noun,
                          object->model)
                ->hint = "Base it on another type. Use json for a value that nests without end.";
            return true;
        }
    }
    return false;
}

static void add_check(Builder *builder, Domain *domain, const DdlConstraint *declared) {
    const Fragment *fragment = builder_sql(builder, PLACE_CHECK, declared->sql, NULL);
    if (object_find(&domain->object, &domain_check_kind, declared->name.key) != NULL) {
        context_error(builder->context, SCHEMA005, declared->span,
                      "the domain %s has two checks named \"%s\"", domain->model,
                      declared->name.key)
            ->hint = "Rename one of the two.";
    }
    DomainCheck *check =
        object_add(builder->arena, &domain->object, &domain_check_kind, declared->name.key);
    check->is_not_valid = declared->options.is_not_valid;
    check->comment = comment_in(declared->options.description);
    check->origin = origin_in(declared->renamed_from);
    check->span = declared->span;
    if (declared->options.is_not_enforced || declared->options.is_no_inherit) {
        context_error(builder->context, SCHEMA019, declared->span,
                      "a domain's check takes neither \"not enforced\" nor \"no inherit\"")
            ->hint = "Remove it.";
    }
    if (fragment == NULL) {
        return;
    }
    check->sql = fragment->text;
    VECTOR_EACH(mention, fragment->mentions) {
        if (mention->kind == MENTION_COLUMN && !fragment->is_guessed &&
            !text_equal(mention->name.name, "value")) {
            context_error(
                builder->context, SCHEMA003,
                fragment_span(declared->sql.text, declared->sql.span, mention->start, mention->end),
                "a domain's check cannot read the column \"%s\"", mention->name.name)
                ->hint = "Write VALUE for the value that is checked.";
        }
    }
}

static void define_rules(Builder *builder, const DdlDeclaration *declaration) {
    Domain *domain = declared_as(builder, &domain_kind, declaration);
    domain->default_value =
        builder_value(builder, declaration->base, &domain->object, PLACE_DEFAULT);
    builder_check_collation(builder, declaration->base, &domain->object);
    OBJECTS_EACH(declared, declaration->constraints) {
        add_check(builder, domain, declared);
    }
    VECTOR_SORT(domain->checks, domain_check_kind.compare);
}

/* PostgreSQL copies the default of the domain that a new one is based on. `speakers` has the
 * domains that say their own, or that they have none. */
static void inherit_default(Builder *builder, Domain *domain, const PointerMap *speakers) {
    const Domain *source = domain;
    while (pointer_map_get(speakers, source) == NULL) {
        source = source->type.is_array ? NULL
                                       : schema_find(&builder->index, &domain_kind,
                                                     type_name(builder->scratch, &source->type));
        if (source == NULL) {
            return;
        }
    }
    domain->default_value = source->default_value;
}

static void check_namespace(Builder *builder, const Namespace *namespace) {
    const char *name = namespace->name.name;
    if (text_starts_with(name, "pg_") || text_equal(name, "information_schema") ||
        text_equal(name, PRIVATE_NAMESPACE) || text_starts_with(name, ARCHIVE_PREFIX)) {
        context_error(builder->context, SCHEMA006, namespace->span, "the name \"%s\" is reserved",
                      name)
            ->hint = "Choose another name.";
    }
}

void builder_types(Builder *builder) {
    PointerMap speakers = {.arena = builder->scratch};
    OBJECTS_EACH(namespace, builder->schema->namespaces) {
        check_namespace(builder, namespace);
    }
    OBJECTS_EACH(declaration, builder->ddl->declarations) {
        if (declaration->kind == DECLARED_DOMAIN) {
            define_base(builder, declaration);
        } else if (declaration->kind == DECLARED_COMPOSITE) {
            define_attributes(builder, declaration);
        } else if (declaration->kind == DECLARED_SEQUENCE) {
            define_sequence(builder, declaration);
        }
    }
    if (has_circle(builder)) {
        return;
    }
    OBJECTS_EACH(declaration, builder->ddl->declarations) {
        if (declaration->kind == DECLARED_DOMAIN) {
            define_rules(builder, declaration);
            if (declaration->base->default_value.kind != DDL_VALUE_ABSENT) {
                pointer_map_put(&speakers, declared_as(builder, &domain_kind, declaration),
                                declaration);
            }
        } else if (declaration->kind == DECLARED_COMPOSITE) {
            const Object *composite = declared_as(builder, &composite_kind, declaration);
            OBJECTS_EACH(member, declaration->members) {
                builder_check_collation(builder, member,
                                        object_find(composite, &attribute_kind, member->column));
            }
        }
    }
    OBJECTS_EACH(domain, builder->schema->domains) {
        inherit_default(builder, domain, &speakers);
    }
}
