#include "migrate/kinds/grant/grant.h"

#include "migrate/diff/rules.h"
#include "migrate/steps/writer.h"

static void list_uses(Graph *graph, const Object *object) {
    graph_use_listed(graph, object);
    if (text_equal(object->signature, GRANT_ON_SEQUENCE)) {
        graph_use(graph, graph_find(graph, LOOKUP_RELATION, object->name),
                  DISTURB_GONE | DISTURB_RENAMED | DISTURB_NEW_COUNTER);
    }
}

const Grant *grant_find(Graph *graph, Address address, const char *role) {
    if (graph_schema(graph)->grants.count == 0) {
        return NULL;
    }
    const char *space =
        text_equal(address.keyword, GRANT_ON_SCHEMA) ? address.name.name : address.name.space;
    const Object header = {
        .name = {space, address.name.name}, .label = role, .signature = address.keyword};
    return as_grant(
        graph_find_identity(graph, &grant_kind, object_identity(graph_arena(graph), &header)));
}

Address grant_address(const Grant *grant) {
    return (Address){grant->signature,
                     .name = text_equal(grant->signature, GRANT_ON_SCHEMA)
                                 ? (QualifiedName){DEFAULT_NAMESPACE, grant->name.name}
                                 : grant->name};
}

static const Field fields[] = {
    {"on", &codec_text, offsetof(Grant, signature), .need = MEMBER_REQUIRED},
    {"privileges", &codec_text, offsetof(Grant, privileges), FIELD_REMAKES,
     .need = MEMBER_REQUIRED},
    FIELD_USES(list_uses),
};

static const char *what_is_granted(Writer *writer, const Grant *grant) {
    return SQL("%s ON %s %s", grant->privileges, grant->signature,
               text_equal(grant->signature, GRANT_ON_SCHEMA) ? NAME(grant->name.space)
                                                             : QUALIFIED(grant->name));
}

static void write_grant(Writer *writer, const Change *change) {
    EMIT("GRANT %s TO %s;", what_is_granted(writer, new_grant(change)), NAME(change->to->label));
}

static void write_revoke(Writer *writer, const Change *change) {
    EMIT("REVOKE %s FROM %s;", what_is_granted(writer, old_grant(change)),
         NAME(change->from->label));
}

static void plan(Writer *writer, const Change *change) {
    writer_schedule_whole(writer, change, PRIORITY_REVOKE, write_revoke, PRIORITY_GRANT,
                          write_grant);
}

static const DiffRules diff = {.remake_phrase = "change grant to"};
static const SqlRules postgres = {.plan = plan};

const Kind grant_kind = {
    KIND_OF(grant, Grant), .noun = "grant to", KIND_FIELDS(fields), .can_be_ignored = true,
    .has_label = true,     .diff = &diff,      .sql = {&postgres},
};
