#include "migrate/kinds/extension/extension.h"

#include "migrate/diff/rules.h"
#include "migrate/dsl/declaration.h"
#include "migrate/dsl/printer.h"
#include "migrate/steps/sqlite_limits.h"

#include <string.h>

/* Only the server has the control files. These are the needs of well-known extensions that their
 * names do not show. */
static const char *const requirements[][2] = {
    {"earthdistance", "cube"},   {"postgis_tiger_geocoder", "fuzzystrmatch"},
    {"pgrouting", "postgis"},    {"h3_postgis", "postgis_raster"},
    {"mobilitydb", "postgis"},   {"pointcloud_postgis", "postgis"},
    {"vectorscale", "vector"},   {"vchord", "vector"},
    {"pgjwt", "pgcrypto"},       {"supabase_vault", "pgsodium"},
    {"index_advisor", "hypopg"}, {"pg_stat_kcache", "pg_stat_statements"},
    {"pg_jobmon", "dblink"},     {"periods", "btree_gist"},
};

/* hstore_plperl needs both hstore and plperl. */
static bool needs(const char *name, const char *other) {
    size_t length = strlen(other);
    for (size_t index = 0; index < COUNT_OF(requirements); index++) {
        if (text_equal(name, requirements[index][0]) && text_equal(other, requirements[index][1])) {
            return true;
        }
    }
    return strlen(name) > length &&
           ((text_starts_with(name, other) && name[length] == '_') ||
            (text_ends_with(name, other) && name[strlen(name) - length - 1] == '_'));
}

static bool knows_of_need(const Schema *schema, const char *name) {
    OBJECTS_EACH(other, schema->extensions) {
        if (needs(name, other->name.name)) {
            return true;
        }
    }
    return false;
}

/* Of other needs, the order in ddl.dsl is all that can tell. */
static void list_needs(Graph *graph, const Object *object) {
    const Schema *schema = graph_schema(graph);
    OBJECTS_EACH(other, schema->extensions) {
        if (needs(object->name.name, other->name.name)) {
            graph_use(graph, &other->object, 0);
        } else if (other->place < as_extension(object)->place &&
                   !knows_of_need(schema, other->name.name)) {
            graph_guess(graph, &other->object, 0);
        }
    }
}

static bool same_space(Pairing *pairing, const Pair *pair, const Field *field) {
    const char *from = as_extension(pair->from)->space;
    const char *to = as_extension(pair->to)->space;
    (void)field;
    return text_equal(from, to) ||
           (pairing->purpose == DIFF_COMPARE && to == NULL && text_equal(from, DEFAULT_NAMESPACE));
}

static const Field fields[] = {
    {"storedIn", &codec_name, offsetof(Extension, space), FIELD_ALTERS, same_space, list_needs,
     .phrase = "change schema of extension", .may_be_set_by_hand = true, .version = 2},
    FIELD_NEWER_COMMENT,
};

static const char *space_of(const Object *object) {
    const Extension *extension = as_extension(object);
    return extension != NULL && extension->space != NULL ? extension->space : DEFAULT_NAMESPACE;
}

/* A name without a namespace is taken to be in the default one, but is found in any extension's. */
bool extension_may_join(const Pairing *pairing, const char *from, const char *to) {
    OBJECTS_EACH(pair, pairing->pairs[KIND_ID_extension]) {
        if (pair_is_kept(pair) && !text_equal(from, to) &&
            (text_equal(from, DEFAULT_NAMESPACE) || text_equal(from, space_of(pair->from))) &&
            (text_equal(to, DEFAULT_NAMESPACE) || text_equal(to, space_of(pair->to)))) {
            return true;
        }
    }
    return false;
}

static void declare(Arena *arena, const DdlFile *ddl, Schema *schema) {
    VECTOR_EACH(listed, ddl->extensions) {
        Extension *extension = schema_add(arena, schema, &extension_kind,
                                          (QualifiedName){DEFAULT_NAMESPACE, listed->key});
        extension->space = listed->stored_in.key;
        extension->comment = listed->description.text;
        extension->place = schema->extensions.count;
        extension->span = listed->span;
    }
}

static void print(Printer *printer, const Schema *schema) {
    Arena *arena = printer->arena;
    PRINT("%s", schema->extensions.count > 0 ? "\nExtensions:\n" : "");
    OBJECTS_EACH(extension, schema->extensions) {
        const char *name = extension->name.name;
        PRINT("- %s", name[strspn(name, "abcdefghijklmnopqrstuvwxyz_")] == '\0'
                          ? name
                          : spelling_string(arena, name));
        if (extension->space != NULL) {
            PRINT(", stored in schema %s", spelling_name(arena, extension->space));
        }
        PRINT("%s\n", printer_named(printer, "described as", extension->comment, NULL));
    }
}

static void refuse(Context *context, const Object *object) {
    sqlite_refuse(context, object->span, "extensions that a migration can create", "");
}

static const SqlRules sqlite = {.check = refuse};

const Kind extension_kind = {
    KIND_OF(extension, Extension),
    .word = "extension",
    .noun = "extension",
    KIND_FIELDS(fields),
    .may_be_extra = true,
    .declare = declare,
    .print = print,
    .sql = {&extension_postgres, &sqlite},
};
