/* DROP. */
#include "migrate/lint/postgres/reader.h"
#include "migrate/sql/scaffolding.h"

const char *reader_noun(const PostgresLinter *reader, const char *object_type) {
    char *noun = text_lower(reader_scratch(reader), object_type + strcspn(object_type, "_"));
    for (char *at = strchr(noun, '_'); at != NULL; at = strchr(at, '_')) {
        *at = ' ';
    }
    noun += *noun == ' ';
    return text_equal(noun, "matview") ? "materialized view" : noun;
}

void lint_cascade(PostgresLinter *reader, const json_object *node) {
    if (tree_is(node, "behavior", "DROP_CASCADE")) {
        REPORT(CASCADE, NULL);
    }
}

/* One object of a DROP. The functions below return whether it may have had users. */
typedef struct {
    const json_object *statement;
    const json_object *object;
    const char *noun;
    QualifiedName name;
} Drop;

/* NULL if the statement says IF EXISTS, and it is known to be gone. */
static void *find_dropped(PostgresLinter *reader, const Drop *drop, KnownGroup group) {
    const Known *known = known_find(reader->catalog, group, drop->name);
    return known != NULL && known->is_dropped && tree_flag(drop->statement, "missing_ok")
               ? NULL
               : known_assume(reader->catalog, group, drop->name);
}

static bool drop_relation(PostgresLinter *reader, const Drop *drop) {
    Linter *linter = reader->linter;
    KnownRelation *relation = find_dropped(reader, drop, GROUP_RELATION);
    if (relation == NULL) {
        return false;
    }
    const char *name = reader_name(reader, relation);
    bool is_new = reader_is_new(reader, relation);
    if (text_equal(drop->noun, "index")) {
        lint_drop_index(reader, drop->statement, relation);
    } else if (text_equal(drop->noun, "table") && !is_new) {
        REPORT(DROP_TABLE, name);
    } else if (lint_is_in_use(linter, &relation->known)) {
        Finding *finding = text_ends_with(drop->noun, "view")
                               ? REPORT(DROP_VIEW, drop->noun, name)
                               : REPORT(DROP_OBJECT, drop->noun, name);
        /* A sequence that is made again has lost its position. */
        if (!text_equal(drop->noun, "sequence")) {
            lint_unless(linter, finding,
                        (LintEvent){"create", relation->known.schema, relation->known.name});
        }
    }
    lint_happened(linter, (LintEvent){"drop", relation, NULL});
    relation->dropped_in = reader->catalog->migration;
    known_drop_relation(relation);
    return !is_new;
}

static bool drop_type(PostgresLinter *reader, const Drop *drop) {
    Linter *linter = reader->linter;
    Known *type = find_dropped(reader, drop, GROUP_TYPE);
    if (type == NULL) {
        return false;
    }
    if (lint_is_in_use(linter, type)) {
        lint_unless(linter, REPORT(DROP_OBJECT, drop->noun, lint_name(linter, type)),
                    (LintEvent){"create type", type->schema, type->name});
    }
    type->is_dropped = true;
    return !lint_is_new(linter, type);
}

static bool was_dropped(const KnownOverloads *overloads, const char *signature) {
    VECTOR_EACH(routine, overloads->routines) {
        if (signature == NULL || text_equal((*routine)->signature, signature)) {
            return true;
        }
    }
    return false;
}

/* Only triggers call a trigger function, and the server refuses to drop it while one does. */
static bool drop_routine(PostgresLinter *reader, const Drop *drop) {
    Linter *linter = reader->linter;
    const KnownOverloads *overloads = known_assume(reader->catalog, GROUP_ROUTINE, drop->name);
    KnownRoutine *routine = reader_routine(reader, drop->object);
    const char *signature =
        routine != NULL ? routine->signature : reader_signature(reader, drop->object);
    if (routine == NULL && tree_flag(drop->statement, "missing_ok") &&
        was_dropped(overloads, signature)) {
        return false;
    }
    bool is_new = routine != NULL && routine->made_in == reader->catalog->migration;
    if (!is_new && !scaffolding_is_in(drop->name.name) &&
        (routine == NULL || !routine->is_trigger)) {
        bool has_signature = signature != NULL && !text_equal(drop->noun, "aggregate");
        lint_unless(linter, REPORT(DROP_OBJECT, drop->noun, lint_name(linter, &overloads->known)),
                    (LintEvent){"create routine", overloads->known.schema,
                                has_signature ? FORMAT("%s(%s)", drop->name.name, signature)
                                              : drop->name.name});
    }
    if (routine != NULL) {
        routine->is_dropped = true;
    }
    return !is_new;
}

/* Without CASCADE the server drops only an empty one. */
static bool drop_schema(PostgresLinter *reader, const Drop *drop) {
    const KnownSchema *schema = known_schema(reader->catalog, drop->name.name);
    if (schema->made_in != reader->catalog->migration &&
        tree_is(drop->statement, "behavior", "DROP_CASCADE")) {
        REPORT(DROP_TABLE, schema->name);
    }
    map_put(&reader->catalog->schemas, schema->name, NULL);
    return false;
}

/* Its name is a list that ends with the table's and its own. */
static bool drop_member(PostgresLinter *reader, const Drop *drop) {
    size_t count = tree_count(drop->object, "items");
    json_object *schema = NULL;
    if (count > 2) {
        tree_element(drop->object, "items", count - 3, &schema);
    }
    const Drop of_table = {drop->statement,
                           .name = {json_get_string(schema, "sval"),
                                    drop->name.space != NULL ? drop->name.space : ""}};
    KnownRelation *table = find_dropped(reader, &of_table, GROUP_RELATION);
    if (table != NULL) {
        lint_drop_guard(reader, drop->noun, table, drop->name.name);
    }
    return false;
}

static bool drop_other(PostgresLinter *reader, const Drop *drop) {
    const char *name = drop->name.name;
    if (text_equal(drop->noun, "extension")) {
        lint_unless(reader->linter, REPORT(DROP_OBJECT, drop->noun, name),
                    (LintEvent){"extension", NULL, name});
    } else if (text_equal(drop->noun, "publication")) {
        REPORT(REPLICATION, FORMAT("dropping the publication %s", name));
    } else if (text_equal(drop->noun, "event trigger")) {
        lint_unless(reader->linter, REPORT(TRIGGER_OFF, FORMAT("the event trigger %s", name)),
                    (LintEvent){"event trigger", NULL, name});
    }
    return true;
}

void lint_drop(PostgresLinter *reader, json_object *statement) {
    const char *noun = reader_noun(reader, tree_text(statement, "removeType"));
    bool (*drop_one)(PostgresLinter *, const Drop *) =
        tree_is_among(noun, "index sequence") || text_ends_with(noun, "table") ||
                text_ends_with(noun, "view")
            ? drop_relation
        : tree_is_among(noun, "type domain")                          ? drop_type
        : tree_is_among(noun, "function procedure routine aggregate") ? drop_routine
        : tree_is_among(noun, "policy trigger rule")                  ? drop_member
        : text_equal(noun, "schema")                                  ? drop_schema
                                                                      : drop_other;
    NODES_EACH(object, statement, "objects") {
        if (drop_one(reader, &(Drop){statement, object, noun, tree_object_name(object)})) {
            lint_cascade(reader, statement);
        }
    }
}

void lint_drop_everything(PostgresLinter *reader, json_object *statement) {
    if (json_get(statement, "dbname") != NULL) {
        REPORT(DROP_EVERYTHING, FORMAT("the database %s", tree_text(statement, "dbname")));
    }
    NODES_EACH(role, statement, "roles") {
        if (!reader_is_new_role(reader, reader_role(role))) {
            REPORT(DROP_EVERYTHING, FORMAT("what %s owns", reader_role(role)));
        }
    }
}
