#include "migrate/build/builder.h"

#include "base/text.h"
#include "migrate/kinds/relation/relation.h"
#include "migrate/model/naming.h"

#include <string.h>

/* A junction before it has its name, which depends on the names that the others want. */
typedef struct {
    const DdlDeclaration *sides[2];
    const char *role; /* tells it from another junction of the same two, or NULL */
    RelationKind kind;
    QualifiedName wanted;
    Origin origin; /* its old role */
    const JunctionRole *roles;
    Span span;
} Junction;

typedef VECTOR(Junction) Junctions;

/* The relation that makes this column, in the model or in an ancestor. NULL if none does. */
static const DdlMember *relation_at(const DdlDeclaration *declaration, const char *column) {
    const DdlMember *found = NULL;
    OBJECTS_EACH(member, declaration->members)
        if (text_equal(member->column, column))
            return member->is_relation ? member : NULL;
    OBJECTS_EACH(parent, declaration->inherits)
        found = found != NULL ? found : relation_at(parent, column);
    return declaration->partition.parent != NULL
               ? relation_at(declaration->partition.parent, column)
               : found;
}

/* The column whose type a reference to `target` takes. A key may itself be a relation, so this
 * follows the chain to its end. NULL, with an error, if there is none. */
static const Column *key_source(Builder *builder, const DdlDeclaration *target, Span span) {
    for (size_t steps = 0; steps <= builder->ddl->declarations.count; steps++) {
        const Table *table = builder_table(builder, target);
        const Constraint *key = table == NULL ? NULL : builder_primary_key(builder, table);
        if (key == NULL || key->columns.count != 1) {
            context_error(builder->context, SCHEMA009, span,
                          "%s has no key of one column for this relation to refer to",
                          target->named->name)
                ->hint = "Give it such a key, or declare the fields and write the foreign key out: "
                         "(a, b) refers to MODEL.";
            return NULL;
        }
        const DdlMember *relation = relation_at(target, key->columns.items[0]);
        if (relation == NULL)
            return table_column(table, key->columns.items[0]);
        target = relation->target;
    }
    context_error(builder->context, SCHEMA009, span,
                  "the key of %s is a relation that leads back to itself", target->named->name)
        ->hint = "Identify one of these models by a field or a number.";
    return NULL;
}

static Relation *add_relation(Builder *builder, Table *table, RelationKind kind,
                              const DdlDeclaration *other) {
    Relation *relation = object_add(builder->arena, &table->object, &relation_kind, NULL);
    relation->kind = kind;
    relation->model = other->named->name;
    return relation;
}

static void add_reference(Builder *builder, const DdlMember *member, Table *table,
                          const DdlDeclaration *target) {
    const Column *column = table_column(table, member->column);
    Constraint *key =
        builder_add_reference(builder, table, column, builder_table(builder, target),
                              member->is_relation ? member->constraint_name.key : NULL);
    key->on_delete = builder_action(member->on_delete);
    key->on_update = builder_action(member->on_update);
    builder_key_options(builder, &member->key_options, key);
    if (column->is_required &&
        (key->on_delete == ACTION_SET_NULL || key->on_update == ACTION_SET_NULL))
        context_error(builder->context, SCHEMA008, member->span,
                      "\"%s\" is required, so it cannot be set to null", column->name)
            ->hint = "Use cascade or restrict, or let the relation be optional.";
}

static void add_relation_column(Builder *builder, const DdlMember *member, Table *table) {
    Column *column = table_column(table, member->column);
    const Column *source = key_source(builder, member->target, member->span);
    /* A raw type takes any value, so no second error follows from the first. */
    column->type = source != NULL ? source->type : (ColumnType){.kind = TYPE_RAW, .sql = "unknown"};
    if (source == NULL)
        return;
    bool is_array = member->link == LINK_ARRAY;
    column->type.is_array = column->type.is_array || is_array;
    if (!is_array)
        add_reference(builder, member, table, member->target);
    add_relation(builder, table, is_array ? RELATION_ARRAY : RELATION_BELONGS_TO, member->target)
        ->column = column->name;
}

static void add_has_many(Builder *builder, const DdlMember *member, Table *table) {
    const char *model = member->target->named->name;
    OBJECTS_EACH(relation, table->relations)
        if (relation->kind == RELATION_HAS_MANY && text_equal(relation->model, model))
            return;
    add_relation(builder, table, RELATION_HAS_MANY, member->target);
}

/* Of the two members that make a junction, one speaks for both. */
static bool leads_junction(const DdlDeclaration *owner, const DdlMember *member) {
    if (member->target != owner) {
        QualifiedName own = declaration_name(owner);
        QualifiedName other = declaration_name(member->target);
        int order = strcmp(own.name, other.name);
        return (order != 0 ? order : strcmp(own.space, other.space)) < 0;
    }
    const char *role = member->name.key;
    const char *other = member->partner->name.key;
    if (text_equal(role, other)) {
        OBJECTS_EACH(listed, owner->members)
            if (listed == member || listed == member->partner)
                return listed == member;
    }
    return role != NULL && (other == NULL || strcmp(role, other) < 0);
}

static Junction plan_junction(Builder *builder, const DdlDeclaration *owner,
                              const DdlMember *member) {
    Junction junction = {.sides = {owner, member->target},
                         .role = member->name.key,
                         .kind =
                             member->link == LINK_FLAGS ? RELATION_FLAGS : RELATION_MANY_TO_MANY,
                         .wanted = declaration_name(owner),
                         .span = member->span};
    const Name *old = member->renamed_from.key != NULL || member->partner == NULL
                          ? &member->renamed_from
                          : &member->partner->renamed_from;
    junction.origin = (Origin){.name = old->key, .span = old->span};
    bool is_self = member->target == owner;
    if (is_self && member->partner != NULL) {
        JunctionRole *roles = ARENA_ARRAY(builder->arena, JunctionRole, 2);
        roles[0] = (JunctionRole){member->name.key, member->renamed_from.key};
        roles[1] = (JunctionRole){member->partner->name.key, member->partner->renamed_from.key};
        junction.roles = roles;
    }
    if (member->partner != NULL && !is_self &&
        !text_equal(junction.role, member->partner->name.key))
        junction.role = NULL;
    const char *first = junction.wanted.name;
    const char *second = declaration_name(member->target).name;
    if (junction.role == NULL)
        junction.wanted.name = arena_format(builder->arena, "%s_%s", first, second);
    else if (is_self || member->link == LINK_FLAGS)
        junction.wanted.name = arena_format(builder->arena, "%s_%s", first, junction.role);
    else
        junction.wanted.name =
            arena_format(builder->arena, "%s_%s_%s", first, second, junction.role);
    return junction;
}

static const char *side_column(Builder *builder, const Junction *junction, size_t side) {
    const char *first = junction->sides[0]->forms.singular.key;
    const char *stem = junction->sides[side]->forms.singular.key;
    if (side == 1 && text_equal(stem, first))
        stem = junction->role != NULL && !text_equal(junction->role, first)
                   ? junction->role
                   : arena_format(builder->arena, "other_%s", stem);
    return naming_fit(builder->arena, arena_format(builder->arena, "%s_id", stem));
}

static void add_junction(Builder *builder, const Junction *junction, QualifiedName name) {
    Table *table = object_new(builder->arena, &table_kind);
    table->name = name;
    table->kind = TABLE_JUNCTION;
    table->origin = junction->origin;
    table->roles = junction->roles;
    table->span = junction->span;
    Constraint *primary =
        builder_add_constraint(builder, table, CONSTRAINT_PRIMARY_KEY, NULL, table->span);
    for (size_t side = 0; side < COUNT_OF(junction->sides); side++) {
        const Column *source = key_source(builder, junction->sides[side], table->span);
        if (source == NULL)
            return;
        Column *column =
            builder_add_column(builder, table, side_column(builder, junction, side), table->span);
        column->type = source->type;
        column->is_required = true;
        VECTOR_PUSH(builder->arena, primary->columns, column->name);
        Table *joined = builder_table(builder, junction->sides[side]);
        Constraint *key = builder_add_reference(builder, table, column, joined, NULL);
        /* A flag that is still set keeps its lookup row from being removed. */
        if (side == 1 && junction->kind == RELATION_FLAGS)
            continue;
        key->on_delete = ACTION_CASCADE;
        if (side == 0 || junction->sides[0] != junction->sides[1]) {
            Relation *relation =
                add_relation(builder, joined, junction->kind, junction->sides[1 - side]);
            relation->junction = name;
            relation->role = junction->role;
        }
    }
    builder_index_column(builder, table, VECTOR_LAST(table->columns), NULL);
    schema_adopt(builder->arena, builder->schema, &table->object);
    name_map_put(&builder->index.by_kind[KIND_ID_table], name, table);
}

static void add_junctions(Builder *builder, const Junctions *junctions) {
    NameMap wanted = name_map(builder->scratch);
    NameMap contested = name_map(builder->scratch);
    VECTOR_EACH(junction, *junctions) {
        if (name_map_get(&wanted, junction->wanted) != NULL ||
            builder_find(builder, LOOKUP_TYPE, junction->wanted) != NULL)
            name_map_put(&contested, junction->wanted, junction);
        name_map_put(&wanted, junction->wanted, junction);
    }
    VECTOR_EACH(junction, *junctions) {
        QualifiedName name = junction->wanted;
        if (name_map_get(&contested, name) != NULL || strlen(name.name) > NAME_LIMIT) {
            const char *identity =
                arena_format(builder->scratch, "%s %s %s", junction->sides[0]->named->name,
                             junction->sides[1]->named->name, name.name);
            name.name = naming_hashed(builder->arena, name.name, identity);
        }
        add_junction(builder, junction, name);
    }
}

static void add_member(Builder *builder, const DdlDeclaration *owner, const DdlMember *member,
                       Junctions *junctions) {
    Table *table = builder_table(builder, owner);
    if (!member->is_relation) {
        const DdlDeclaration *type = member->type.declared;
        if (type == NULL || type->kind != DECLARED_LOOKUP)
            return;
        if (member->type.is_list)
            add_relation(builder, table, RELATION_ARRAY, type)->column = member->column;
        else
            add_reference(builder, member, table, type);
    } else if (member->link == LINK_BELONGS_TO || member->link == LINK_ARRAY) {
        add_relation_column(builder, member, table);
    } else if (member->link == LINK_HAS_MANY) {
        add_has_many(builder, member, table);
    } else if (member->link == LINK_FLAGS || leads_junction(owner, member)) {
        VECTOR_PUSH(builder->scratch, *junctions, plan_junction(builder, owner, member));
    }
}

void builder_relations(Builder *builder) {
    Junctions junctions = {0};
    OBJECTS_EACH(declaration, builder->ddl->declarations)
        OBJECTS_EACH(member, declaration->members)
            add_member(builder, declaration, member, &junctions);
    add_junctions(builder, &junctions);
}
