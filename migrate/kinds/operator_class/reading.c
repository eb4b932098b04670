/* CREATE OPERATOR CLASS, CREATE OPERATOR FAMILY and ALTER OPERATOR FAMILY ... ADD. */
#include "migrate/kinds/operator_class/operator_class.h"
#include "migrate/statements/upkeep.h"

/* "" if no brackets come next. */
static const char *read_types(Statement *statement) {
    if (!statement_is_at(statement, "(")) {
        return "";
    }
    Statement list = statement_group(statement);
    const Parameters types = signature_read_parameters(&list);
    return arena_format(statement->arena, "(%s)", signature_of(statement->arena, &types));
}

static const char *read_reference(Statement *statement) {
    return statement_plain_qualified(statement->arena, statement_reference(statement));
}

/* `type` is that of the class, or NULL in a family. */
static const char *read_member(Statement *member, const char *type) {
    Arena *arena = member->arena;
    if (statement_take(member, "function")) {
        const char *number = statement_value(member);
        const char *operands = read_types(member);
        const char *name = read_reference(member);
        return arena_format(arena, "FUNCTION %s %s%s%s%s", number, operands,
                            *operands != '\0' ? " " : "", name, read_types(member));
    }
    statement_expect(member, "operator");
    const char *number = statement_value(member);
    const QualifiedName name = statement_operator(member);
    const char *operands = read_types(member);
    statement_take(member, "for search");
    const char *order = statement_take(member, "for order by") ? read_reference(member) : NULL;
    return arena_format(
        arena, "OPERATOR %s %s%s%s%s", number,
        text_equal(name.space, DEFAULT_NAMESPACE)
            ? name.name
            : arena_format(arena, "%s.%s", statement_plain_name(arena, name.space), name.name),
        *operands == '\0' && type != NULL ? arena_format(arena, "(%s, %s)", type, type) : operands,
        order != NULL ? " FOR ORDER BY " : "", order != NULL ? order : "");
}

static Statements split_members(Arena *arena, const char *members) {
    Statement list = statement_of(arena, members != NULL ? members : "");
    return statement_split(&list, ",");
}

static const char *join_members(Arena *arena, Strings *members) {
    strings_sort(members);
    return members->count > 0 ? strings_join(arena, members, ", ") : NULL;
}

void operator_family_add(OperatorFamily *family, Statement *statement) {
    const Statements lists[] = {split_members(statement->arena, family->members),
                                statement_split(statement, ",")};
    Strings members = {0};
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        VECTOR_EACH(part, lists[index]) {
            VECTOR_PUSH(statement->arena, members, read_member(part, NULL));
            statement_finish(part);
        }
    }
    family->members = join_members(statement->arena, &members);
}

Object *operator_family_read(Statement *statement) {
    if (!statement_take(statement, "operator family")) {
        return NULL;
    }
    Object *family = object_new(statement->arena, &operator_family_kind);
    const Address address = address_read_as(statement, "OPERATOR FAMILY");
    family->name = address.name;
    family->label = address.label;
    return family;
}

bool operator_family_amend(Statement *statement) {
    if (!statement_is_at(statement, "alter operator family * using ? add")) {
        return false;
    }
    statement_take(statement, "alter operator family");
    OperatorFamily *family = (OperatorFamily *)upkeep_find_altered(statement, "OPERATOR FAMILY");
    statement_take(statement, "add");
    operator_family_add(family != NULL ? family : &(OperatorFamily){0}, statement);
    return true;
}

Object *operator_class_read(Statement *statement) {
    if (!statement_take(statement, "operator class")) {
        return NULL;
    }
    OperatorClass *class = object_new(statement->arena, &operator_class_kind);
    class->name = statement_qualified(statement);
    class->is_default = statement_take(statement, "default");
    statement_expect(statement, "for type");
    class->type = signature_read_type(statement);
    statement_expect(statement, "using");
    class->label = statement_name(statement);
    class->family =
        statement_take(statement, "family") ? statement_reference(statement) : class->name;
    statement_expect(statement, "as");
    const Statements parts = statement_split(statement, ",");
    Strings members = {0};
    VECTOR_EACH(part, parts) {
        if (statement_take(part, "storage")) {
            const char *storage = signature_read_type(part);
            class->storage = text_equal(storage, class->type) ? NULL : storage;
        } else {
            VECTOR_PUSH(statement->arena, members, read_member(part, class->type));
        }
        statement_finish(part);
    }
    class->members = join_members(statement->arena, &members);
    return &class->object;
}

bool operator_class_is_in(const OperatorClass *class, const Object *family) {
    return qualified_equal(class->family, family->name) && text_equal(class->label, family->label);
}

static void add_outlines(Arena *arena, const char *members, Strings *outlines) {
    const Statements parts = split_members(arena, members);
    VECTOR_EACH(part, parts) {
        const char *outline = statement_text(*part);
        if (statement_take(part, "function")) {
            const char *number = statement_value(part);
            read_types(part);
            outline = arena_format(arena, "%s %s", number, read_reference(part));
        }
        VECTOR_PUSH(arena, *outlines, outline);
    }
}

Strings operator_family_outline(Arena *arena, const Schema *schema, const OperatorFamily *family) {
    Strings outlines = {0};
    add_outlines(arena, family->members, &outlines);
    OBJECTS_EACH(class, schema->operator_classes) {
        add_outlines(arena, operator_class_is_in(class, &family->object) ? class->members : NULL,
                     &outlines);
    }
    strings_sort(&outlines);
    return outlines;
}
