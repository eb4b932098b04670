#include "migrate/kinds/collation/collation.h"

#include "migrate/statements/upkeep.h"

static Object *read_collation(Statement *statement) {
    if (!statement_take(statement, "collation")) {
        return NULL;
    }
    Collation *collation = object_new(statement->arena, &collation_kind);
    statement_take(statement, "if not exists");
    collation->name = statement_qualified(statement);
    if (statement_take(statement, "from")) {
        collation->from =
            statement_plain_qualified(statement->arena, statement_reference(statement));
        return &collation->object;
    }
    properties_read(statement, &collation->object);
    if (collation->locale == NULL && text_equal(collation->lc_collate, collation->lc_ctype)) {
        collation->locale = collation->lc_collate;
        collation->lc_collate = collation->lc_ctype = NULL;
    }
    if (collation->from == NULL && collation->locale == NULL &&
        (collation->lc_collate == NULL || collation->lc_ctype == NULL)) {
        statement_fail(statement, SCHEMA002, "this collation has no LOCALE")->hint =
            "Give it that, or both LC_COLLATE and LC_CTYPE.";
    }
    return &collation->object;
}

/* One that has the name of its source is a copy of the built-in one. */
static const char *define(const Speller *speller, const Object *object) {
    const QualifiedName source = property_name(speller->arena, as_collation(object)->from);
    if (source.name == NULL) {
        return properties_define(speller, object);
    }
    return SPELL("CREATE COLLATION %s FROM %s;", spell_name(speller, object->name),
                 qualified_equal(source, object->name)
                     ? spell_identifier(speller, source.name)
                     : spell_reference(speller, LOOKUP_COLLATION, source));
}

static void list_uses(Graph *graph, const Object *object) {
    properties_use(graph, object, NULL);
}

static const char *const providers[] = {"libc", "icu", "builtin", NULL};

#define ROW(member, form) PROPERTY(Collation, member, form), .effect = FIELD_REMAKES

static const Field fields[] = {
    {ROW(from, collation), .list_uses = list_uses},
    {ROW(provider, word), .words = providers},
    {ROW(locale, text)},
    {ROW(lc_collate, text)},
    {ROW(lc_ctype, text)},
    {ROW(deterministic, word), .words = property_on},
    {ROW(rules, text)},
    {ROW(version, text)},
    FIELD_NEWER_COMMENT,
};

static Claim claim(const Object *object) {
    return (Claim){object->name.name, "COLLATION", .lookups = LOOKUP_COLLATION};
}

static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    upkeep_remember_named(writer, pair, queries, "pg_collation", "coll");
}

static const StatementRules statement = {
    "COLLATION",
    .read = read_collation,
    .define = define,
    .create_at = PRIORITY_ADD_TYPE,
    .drop_at = PRIORITY_DROP_TYPE,
    .drop_late_at = PRIORITY_DROP_TYPE,
    .can_be_renamed = true,
};

static const DiffRules diff = {
    .mentions = MENTIONED_AS(MENTION_COLLATION),
    .pair = statement_pair,
    .remake_phrase = "replace collation",
};

static const SqlRules postgres = {
    .plan = statement_plan, .address = statement_address, .remember = remember};

const Kind collation_kind = {
    KIND_OF(collation, Collation),
    .word = "collation",
    .version = 2,
    .noun = "collation",
    KIND_FIELDS(fields),
    .can_be_ignored = true,
    .claim = claim,
    .statement = &statement,
    .diff = &diff,
    .sql = {&postgres, &statement_sqlite},
};
