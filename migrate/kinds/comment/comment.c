#include "migrate/kinds/comment/comment.h"

#include "base/text.h"
#include "migrate/kinds/namespace/namespace.h"
#include "migrate/sql/quote.h"
#include "migrate/statements/included.h"

static bool is_public_schema(Address address) {
    return text_equal(address.keyword, "SCHEMA") &&
           text_equal(address.name.name, DEFAULT_NAMESPACE);
}

/* The declared object, or the one that it is part of. NULL if it is somebody else's. */
static const Object *find_target(Graph *graph, Address address) {
    const Object *target = address_find(graph, address);
    return target != NULL || address.label == NULL ? target
                                                   : graph_find(graph, LOOKUP_TYPE, address.name);
}

static void list_uses(Graph *graph, const Object *object) {
    graph_use(graph, find_target(graph, address_stored(graph_arena(graph), object)),
              DISTURB_GONE | DISTURB_NEW_COUNTER);
}

static const Field fields[] = {
    {"text", &codec_text, offsetof(Comment, text), FIELD_ALTERS, .list_uses = list_uses,
     .need = MEMBER_REQUIRED},
};

/* A counter's sequence is found as its column, and a key's index as the key. */
static bool holds_comment(const Object *target, Address address) {
    if (target->parent != NULL && address.label == NULL &&
        !text_equal(object_claim(target).keyword, address.keyword)) {
        return false;
    }
    FIELDS_EACH(field, target->kind) {
        if (field->offset == offsetof(Object, comment)) {
            return (target->kind->member_keyword == NULL || address.label != NULL) &&
                   !(object_claim(target).is_renamed_through_owner && address.label == NULL);
        }
    }
    return false;
}

/* What is in a namespace of the project's has to be declared, or the name is a slip. */
static bool is_missing(Graph *graph, Address address) {
    const Object *owner = graph_find(graph, LOOKUP_TYPE, address.name);
    if (text_equal(address.keyword, "COLUMN")) {
        return owner != NULL && as_view(owner) == NULL;
    }
    return address.signature == NULL && graph_find(graph, LOOKUP_ROUTINE, address.name) != NULL &&
           address.label == NULL;
}

static void add_comment(Statement *statement, Address address, const char *text) {
    Arena *arena = statement->arena;
    Comment *comment = object_new(arena, &comment_kind);
    address_store(arena, address, &comment->object);
    comment->text = text;
    comment->span = statement->span;
    included_declare(statement->scope, &comment->object);
}

/* A namespace that exists only for what is stored in it becomes an object, to hold the comment. */
static Object *list_namespace(const StatementScope *scope, Address address) {
    Arena *arena = scope->context->arena;
    if (!text_equal(address.keyword, "SCHEMA")) {
        return NULL;
    }
    const ObjectList namespaces = schema_objects(arena, scope->schema, &namespace_kind);
    OBJECTS_EACH(namespace, namespaces) {
        if (!qualified_equal(namespace->name, address.name)) {
            continue;
        }
        if (!as_namespace(namespace)->is_listed) {
            ((Namespace *)namespace)->is_listed = true;
            schema_adopt(arena, scope->schema, namespace);
        }
        return namespace;
    }
    return NULL;
}

static bool amend(Statement *statement) {
    if (!statement_take(statement, "comment on")) {
        return false;
    }
    Statement at_name = *statement;
    const Address address = address_read(statement);
    if (address.keyword == NULL) {
        statement_fail(statement, SCHEMA015, "a SQL file cannot comment on this")->hint =
            "It belongs to the server, not to the schema. Use a migration of your own.";
        return true;
    }
    statement_expect(statement, "is");
    const char *text = statement_take(statement, "null") ? "" : statement_value(statement);
    Graph *graph = statement->scope->graph;
    Object *target = (Object *)address_find(graph, address);
    target = target != NULL ? target : list_namespace(statement->scope, address);
    if (target == NULL && is_missing(graph, address)) {
        statement_fail(&at_name, SCHEMA003, "this names no one object that is declared")->hint =
            "Use the names as they are now. A routine with overloads needs its parameters' types.";
    } else if (target != NULL && holds_comment(target, address)) {
        if (target->comment != NULL) {
            statement_fail(&at_name, SCHEMA005, "this has a comment already")->hint =
                "Keep one COMMENT ON, or one `described as`.";
        }
        target->comment = *text != '\0' ? text : NULL;
    } else if (!text_equal(text, is_public_schema(address) ? COMMENT_ON_PUBLIC : "")) {
        add_comment(statement, address, text);
    }
    return true;
}

static const char *spell_comment(const Speller *speller, const Object *object, const char *text) {
    return SPELL("COMMENT ON %s IS %s;",
                 address_spell(speller, address_stored(speller->arena, object)),
                 quote_literal(speller->arena, text));
}

static const char *define(const Speller *speller, const Object *object) {
    return spell_comment(speller, object, as_comment(object)->text);
}

static void translate(const Pairing *pairing, Object *header) {
    address_store(pairing->arena,
                  address_translate(pairing, address_stored(pairing->arena, header)), header);
}

static void write_comment(Writer *writer, const Change *change) {
    EMIT("%s", define(&(Speller){writer->arena, writer, false}, change->to));
}

static void write_removal(Writer *writer, const Change *change) {
    bool is_public = is_public_schema(address_stored(writer->arena, change->from));
    EMIT("%s", spell_comment(&(Speller){writer->arena, writer, true}, change->from,
                             is_public ? COMMENT_ON_PUBLIC : NULL));
}

/* It goes first of all, or a view that is made again would get it back. */
static void plan(Writer *writer, const Change *change) {
    if (change->verb != VERB_DROP) {
        writer_schedule(writer, change, PRIORITY_COMMENT, write_comment)->removes = false;
    } else if (!change->is_incidental) {
        writer_schedule(writer, change, PRIORITY_REVOKE, write_removal);
    }
}

static bool judge(Pairing *pairing, Change *change) {
    if (change->verb == VERB_DROP) {
        const Pair *target = pairing_of(
            pairing, find_target(pairing->old_graph, address_stored(pairing->arena, change->from)));
        change->is_incidental |= target != NULL && target->to == NULL;
    }
    return change->verb != VERB_RENAME;
}

static const char *label(Arena *arena, const Object *object) {
    const Address address = address_stored(arena, object);
    return arena_format(arena, "%s %s", text_lower(arena, address.keyword),
                        address_spell_name(&(Speller){.arena = arena}, address));
}

static const StatementRules statement = {.amend = amend, .translate = translate, .define = define};
static const DiffRules diff = {.pair = statement_pair, .judge = judge, .label = label};
static const SqlRules postgres = {.plan = plan};

const Kind comment_kind = {
    KIND_OF(comment, Comment),
    .word = "comment",
    .version = 2,
    .noun = "comment on",
    KIND_FIELDS(fields),
    .is_attached = true,
    .has_signature = true,
    .can_be_ignored = true,
    .statement = &statement,
    .diff = &diff,
    .sql = {&postgres, &statement_sqlite},
};
