#include "migrate/kinds/range/range.h"

#include "migrate/statements/included.h"
#include "migrate/steps/attachments.h"
#include "migrate/steps/blocks.h"

static void read_property(RangeType *range, Property *property) {
    if (text_equal(property->name, "multirange_type_name")) {
        const char *string = statement_string(&property->value);
        range->multirange = string != NULL ? (QualifiedName){DEFAULT_NAMESPACE, string}
                                           : statement_qualified(&property->value);
    } else if (text_equal(property->name, "canonical")) {
        statement_fail(&property->at_name, SCHEMA015,
                       "a SQL file cannot declare a range type with a canonical function")
            ->hint = "That needs a shell type and a function in C. Put them into an extension, or "
                     "into a migration of your own.";
    } else {
        property_store(&range->object, property);
    }
}

static Object *read_range(Statement *statement) {
    if (!statement_is_at(statement, "type * as range (")) {
        return NULL;
    }
    RangeType *range = object_new(statement->arena, &range_type_kind);
    statement_take(statement, "type");
    range->name = statement_qualified(statement);
    range->multirange = multirange_usual_name(statement->arena, range->name);
    range->span = statement->span;
    statement_expect(statement, "as range");
    const Properties properties = properties_take(statement);
    VECTOR_EACH(property, properties) {
        read_property(range, property);
    }
    properties_check(statement, &range->object);
    /* Only a project's files are read with an index. */
    const StatementScope *scope = statement->scope;
    if (scope != NULL && scope->index != NULL &&
        schema_find(scope->index, &range_type_kind, range->name) == NULL) {
        included_declare(scope, multirange_new(statement->arena, range));
    }
    return &range->object;
}

/* PostgreSQL 13 has no multiranges, so the usual name is left out. */
static const char *define(const Speller *speller, const Object *object) {
    const Object *stored = speller->writer != NULL
                               ? multirange_of(speller->writer->transition->pairing->to, object)
                               : NULL;
    const QualifiedName multirange =
        stored != NULL ? stored->name : as_range_type(object)->multirange;
    Strings properties = properties_spell(speller, object);
    if (multirange.name != NULL &&
        !qualified_equal(multirange, multirange_usual_name(speller->arena, object->name))) {
        VECTOR_PUSH(speller->arena, properties,
                    SPELL("MULTIRANGE_TYPE_NAME = %s", spell_name(speller, multirange)));
    }
    return SPELL("CREATE TYPE %s AS RANGE %s;", spell_name(speller, object->name),
                 properties_enclose(speller, &properties));
}

static const char *inputs_of(Arena *arena, const Object *object, const Field *field) {
    const char *subtype = as_range_type(object)->subtype;
    (void)field;
    return arena_format(arena, "%s, %s", subtype, subtype);
}

static void list_uses(Graph *graph, const Object *object) {
    properties_use(graph, object, inputs_of);
    graph_use_unnamed(graph, as_range_type(object)->subtype_opclass);
}

#define ROW(member, form) PROPERTY(RangeType, member, form), .effect = FIELD_REMAKES

static const Field fields[] = {
    {ROW(subtype, type), .list_uses = list_uses, .need = MEMBER_REQUIRED},
    {ROW(subtype_opclass, reference)},
    {ROW(collation, collation)},
    {ROW(subtype_diff, routine)},
    FIELD_NEWER_COMMENT,
};

bool range_may_be_used_by(Graph *graph, const Object *object, const char *sql) {
    return strcasestr(sql, object->name.name) != NULL &&
           graph_has_word(graph, sql, object->name.name);
}

/* ALTER TYPE leaves them as they are, and they would be in the way of a new type of the old name.
 * They belong to the superuser, whoever made the type. */
void range_move_constructors(Writer *writer, const Move *move, const char *then) {
    const char *type = LITERAL(QUALIFIED(move->object));
    blocks_write_helper(
        writer, "DECLARE\n  constructor regprocedure;\n",
        SQL("  FOR constructor IN SELECT objid FROM pg_depend\n"
            "    WHERE classid = 'pg_proc'::regclass AND refclassid = 'pg_type'::regclass\n"
            "      AND refobjid = to_regtype(%s) AND deptype = 'i'\n"
            "  LOOP\n"
            "    BEGIN\n"
            "      EXECUTE format('ALTER FUNCTION %%s %s %%I', constructor, %s);\n"
            "    EXCEPTION WHEN insufficient_privilege THEN\n"
            "      RAISE %s 'only a superuser can rename or move %%', constructor;\n"
            "    END;\n"
            "  END LOOP;\n%s",
            type, move->is_relocation ? "SET SCHEMA" : "RENAME TO", LITERAL(move->to),
            move->change->pair->is_remade ? "EXCEPTION" : "WARNING", then));
}

static void write_move(Writer *writer, const Move *move) {
    range_move_constructors(writer, move, "");
    EMIT("ALTER TYPE %s %s %s;", QUALIFIED(move->object),
         move->is_relocation ? "SET SCHEMA" : "RENAME TO", NAME(move->to));
}

static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    const CatalogRow row = {"pg_type",
                            SQL("c.oid = to_regtype(%s)", LITERAL(QUALIFIED(pair->from->name)))};
    attachments_add_comment(writer, queries, row, pair);
    attachments_add_privileges(
        writer, queries, row,
        (Privileges){statement_address(writer, pair->to), "typacl", "typowner", 'T'});
}

static Claim claim(const Object *object) {
    return (Claim){object->name.name, "TYPE", .lookups = LOOKUP_TYPE};
}

static const StatementRules statement = {
    "TYPE",
    .read = read_range,
    .define = define,
    .create_at = PRIORITY_ADD_TYPE,
    .drop_at = PRIORITY_DROP_TYPE,
    .drop_late_at = PRIORITY_DROP_TYPE,
    .can_be_renamed = true,
};

static const DiffRules diff = {
    .mentions = MENTIONED_AS(MENTION_TYPE),
    .pair = statement_pair,
    .remake_phrase = "replace range type",
};

static const SqlRules postgres = {.plan = statement_plan,
                                  .write_move = write_move,
                                  .address = statement_address,
                                  .remember = remember};

const Kind range_type_kind = {
    KIND_OF(range_type, RangeType),
    .word = "range",
    .version = 2,
    .noun = "range type",
    KIND_FIELDS(fields),
    .can_be_ignored = true,
    .claim = claim,
    .may_be_used_by = range_may_be_used_by,
    .statement = &statement,
    .diff = &diff,
    .sql = {&postgres, &statement_sqlite},
};
