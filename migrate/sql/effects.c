#include "migrate/sql/effects.h"

#include "base/json_read.h"
#include "base/text.h"
#include "migrate/sql/newer_clauses.h"
#include "migrate/sql/token.h"

#include <pg_query.h>
#include <string.h>

enum {
    MAX_CHAIN_TOKENS = 10000,
    MAX_TREE_DEPTH = 512
};

typedef struct {
    Arena *arena;
    Span span;
    SqlEffects *effects;
} Collector;

typedef void NodeReader(Collector *collector, json_object *node);

static bool member_is(const json_object *node, const char *key, const char *value) {
    return text_equal(json_get_string(node, key), value);
}

static const char *copy_member(const Collector *collector, const json_object *node,
                               const char *key) {
    return arena_copy(collector->arena, json_get_string(node, key));
}

/* Valid until the next one is added. */
static SqlEffect *add(Collector *collector, SqlEffectKind kind, const json_object *relation) {
    VECTOR_PUSH(collector->arena, *collector->effects,
                (SqlEffect){.kind = kind,
                            .schema = copy_member(collector, relation, "schemaname"),
                            .table = copy_member(collector, relation, "relname"),
                            .span = collector->span});
    return &VECTOR_LAST(*collector->effects);
}

static const char *string_node(const Collector *collector, const json_object *node) {
    return copy_member(collector, json_get(node, "String"), "sval");
}

/* A part of a dotted name, counted from its end; NULL when the name is shorter. */
static const char *name_part(const Collector *collector, const json_object *names, size_t back) {
    size_t count = json_count(names);
    return back < count ? string_node(collector, json_at(names, count - 1 - back)) : NULL;
}

static void read_dropped(Collector *collector, json_object *node, json_object *object) {
    static const char *const reaching_kinds[] = {"OBJECT_EXTENSION", "OBJECT_COLLATION",
                                                 "OBJECT_FUNCTION", "OBJECT_ROUTINE",
                                                 "OBJECT_ACCESS_METHOD"};
    bool cascades = member_is(node, "behavior", "DROP_CASCADE");
    SqlEffect *effect = NULL;
    if (member_is(node, "removeType", "OBJECT_TABLE")) {
        json_object *names = json_get(json_get(object, "List"), "items");
        effect = add(collector, EFFECT_DROP_TABLE, NULL);
        effect->schema = name_part(collector, names, 1);
        effect->table = name_part(collector, names, 0);
    } else if (member_is(node, "removeType", "OBJECT_SEQUENCE")) {
        json_object *names = json_get(json_get(object, "List"), "items");
        effect = add(collector, EFFECT_DROP_SEQUENCE, NULL);
        effect->schema = name_part(collector, names, 1);
        effect->name = name_part(collector, names, 0);
    } else if (member_is(node, "removeType", "OBJECT_SCHEMA")) {
        effect = add(collector, EFFECT_DROP_SCHEMA, NULL);
        effect->schema = string_node(collector, object);
    } else if (member_is(node, "removeType", "OBJECT_TYPE") ||
               member_is(node, "removeType", "OBJECT_DOMAIN")) {
        json_object *names = json_get(json_get(object, "TypeName"), "names");
        effect = add(collector, EFFECT_DROP_TYPE, NULL);
        effect->schema = name_part(collector, names, 1);
        effect->name = name_part(collector, names, 0);
    }
    for (size_t index = 0; cascades && index < COUNT_OF(reaching_kinds); index++) {
        if (member_is(node, "removeType", reaching_kinds[index])) {
            effect = add(collector, EFFECT_DROP_OTHER, NULL);
        }
    }
    if (effect != NULL) {
        effect->cascades = cascades;
    }
}

static void read_drop(Collector *collector, json_object *node) {
    json_object *objects = json_get(node, "objects");
    for (size_t index = 0; index < json_count(objects); index++) {
        read_dropped(collector, node, json_at(objects, index));
    }
}

static void read_drop_owned(Collector *collector, json_object *node) {
    add(collector, EFFECT_DROP_OTHER, NULL)->cascades = member_is(node, "behavior", "DROP_CASCADE");
}

static void read_alter_table(Collector *collector, json_object *node) {
    json_object *commands = json_get(node, "cmds");
    for (size_t index = 0; index < json_count(commands); index++) {
        json_object *command = json_get(json_at(commands, index), "AlterTableCmd");
        bool drops = member_is(command, "subtype", "AT_DropColumn");
        if (!drops && !member_is(command, "subtype", "AT_AlterColumnType")) {
            continue;
        }
        if (!member_is(node, "objtype", "OBJECT_TABLE") &&
            !member_is(node, "objtype", "OBJECT_TYPE")) {
            continue;
        }
        SqlEffect *effect = add(collector, drops ? EFFECT_DROP_COLUMN : EFFECT_RETYPE_COLUMN,
                                json_get(node, "relation"));
        effect->column = copy_member(collector, command, "name");
        effect->is_of_type = member_is(node, "objtype", "OBJECT_TYPE");
        effect->cascades = member_is(command, "behavior", "DROP_CASCADE");
    }
}

static void read_truncate(Collector *collector, json_object *node) {
    json_object *relations = json_get(node, "relations");
    for (size_t index = 0; index < json_count(relations); index++) {
        add(collector, EFFECT_TRUNCATE, json_get(json_at(relations, index), "RangeVar"))->cascades =
            member_is(node, "behavior", "DROP_CASCADE");
    }
}

static void read_delete(Collector *collector, json_object *node) {
    add(collector, EFFECT_DELETE, json_get(node, "relation"))->is_filtered =
        json_get(node, "whereClause") != NULL;
}

static void read_update(Collector *collector, json_object *node) {
    add(collector, EFFECT_UPDATE, json_get(node, "relation"))->is_filtered =
        json_get(node, "whereClause") != NULL;
}

static void read_insert(Collector *collector, json_object *node) {
    if (member_is(json_get(node, "onConflictClause"), "action", "ONCONFLICT_UPDATE")) {
        add(collector, EFFECT_UPDATE, json_get(node, "relation"))->is_filtered = true;
    }
}

static void read_merge(Collector *collector, json_object *node) {
    json_object *clauses = json_get(node, "mergeWhenClauses");
    for (size_t index = 0; index < json_count(clauses); index++) {
        json_object *clause = json_get(json_at(clauses, index), "MergeWhenClause");
        bool deletes = member_is(clause, "commandType", "CMD_DELETE");
        if (deletes || member_is(clause, "commandType", "CMD_UPDATE")) {
            add(collector, deletes ? EFFECT_DELETE : EFFECT_UPDATE, json_get(node, "relation"))
                ->is_filtered = true;
        }
    }
}

/* A statement names a table as its relation, and a type as its object. */
static SqlEffect *add_for_subject(Collector *collector, SqlEffectKind kind, json_object *node) {
    SqlEffect *effect = add(collector, kind, json_get(node, "relation"));
    json_object *names = json_get(json_get(json_get(node, "object"), "List"), "items");
    if (names != NULL) {
        effect->schema = name_part(collector, names, 1);
        effect->table = name_part(collector, names, 0);
    }
    return effect;
}

static void read_rename(Collector *collector, json_object *node) {
    bool is_column = member_is(node, "renameType", "OBJECT_COLUMN") ||
                     member_is(node, "renameType", "OBJECT_ATTRIBUTE");
    if (is_column || member_is(node, "renameType", "OBJECT_TABLE") ||
        member_is(node, "renameType", "OBJECT_TYPE") ||
        member_is(node, "renameType", "OBJECT_SEQUENCE")) {
        SqlEffect *effect = add_for_subject(
            collector, is_column ? EFFECT_RENAME_COLUMN : EFFECT_RENAME_TABLE, node);
        effect->column = copy_member(collector, node, "subname");
        effect->name = copy_member(collector, node, "newname");
    }
}

static void read_move(Collector *collector, json_object *node) {
    if (member_is(node, "objectType", "OBJECT_TABLE") ||
        member_is(node, "objectType", "OBJECT_TYPE") ||
        member_is(node, "objectType", "OBJECT_SEQUENCE")) {
        add_for_subject(collector, EFFECT_MOVE_TABLE, node)->name =
            copy_member(collector, node, "newschema");
    }
}

static void read_create_table(Collector *collector, json_object *node) {
    json_object *relation = json_get(node, "relation");
    if (member_is(relation, "relpersistence", "t")) {
        add(collector, EFFECT_SESSION, NULL);
    }
    if (!json_get_boolean(node, "if_not_exists", false)) {
        add(collector, EFFECT_CREATE_TABLE, relation);
    }
}

static void read_create_index(Collector *collector, json_object *node) {
    add(collector, EFFECT_CREATE_INDEX, json_get(node, "relation"))->name =
        copy_member(collector, node, "idxname");
}

static void read_set(Collector *collector, json_object *node) {
    if (!json_get_boolean(node, "is_local", false) && !member_is(node, "name", "TRANSACTION")) {
        add(collector, EFFECT_SESSION, NULL)->name = copy_member(collector, node, "name");
    }
}

static json_object *constant_argument(const json_object *call, size_t index, const char *type) {
    json_object *arguments = json_get(call, "args");
    return index < json_count(arguments)
               ? json_get(json_get(json_at(arguments, index), "A_Const"), type)
               : NULL;
}

static void read_call(Collector *collector, json_object *node) {
    if (text_equal(name_part(collector, json_get(node, "funcname"), 0), "set_config") &&
        !json_get_boolean(constant_argument(node, 2, "boolval"), "boolval", false)) {
        add(collector, EFFECT_SESSION, NULL)->name =
            copy_member(collector, constant_argument(node, 0, "sval"), "sval");
    }
}

static void read_select(Collector *collector, json_object *node) {
    json_object *result = json_get(json_at(json_get(node, "targetList"), 0), "ResTarget");
    json_object *call = json_get(json_get(result, "val"), "FuncCall");
    json_object *source = json_get(json_at(json_get(node, "fromClause"), 0), "RangeVar");
    if (source != NULL &&
        text_equal(name_part(collector, json_get(call, "funcname"), 0), "setval")) {
        SqlEffect *effect = add(collector, EFFECT_COPY_POSITION, NULL);
        effect->schema = copy_member(collector, source, "schemaname");
        effect->name = copy_member(collector, source, "relname");
    }
}

static void read_session(Collector *collector, json_object *node) {
    (void)node;
    add(collector, EFFECT_SESSION, NULL);
}

static void read_opaque(Collector *collector, json_object *node) {
    (void)node;
    add(collector, EFFECT_OPAQUE, NULL);
}

/* `runs_parts` is for statements that run what they hold. A rule or a function only stores it. */
static const struct {
    const char *type;
    NodeReader *read;
    bool runs_parts;
} readers[] = {
    {"DropStmt", read_drop, false},
    {"DropOwnedStmt", read_drop_owned, false},
    {"AlterTableStmt", read_alter_table, false},
    {"TruncateStmt", read_truncate, false},
    {"DeleteStmt", read_delete, true},
    {"UpdateStmt", read_update, true},
    {"InsertStmt", read_insert, true},
    {"MergeStmt", read_merge, true},
    {"SelectStmt", read_select, true},
    {"CreateTableAsStmt", NULL, true},
    {"CopyStmt", NULL, true},
    {"ExplainStmt", NULL, true},
    {"RenameStmt", read_rename, false},
    {"AlterObjectSchemaStmt", read_move, false},
    {"CreateStmt", read_create_table, false},
    {"IndexStmt", read_create_index, false},
    {"VariableSetStmt", read_set, false},
    {"FuncCall", read_call, true},
    {"PrepareStmt", read_session, false},
    {"ListenStmt", read_session, false},
    {"LoadStmt", read_session, false},
    {"DoStmt", read_opaque, false},
    {"CallStmt", read_opaque, false},
    {"ExecuteStmt", read_opaque, false},
};

/* Whether to go on into the node's parts. */
static bool read_node(Collector *collector, const char *type, json_object *node) {
    for (size_t index = 0; index < COUNT_OF(readers); index++) {
        if (strcmp(readers[index].type, type) == 0) {
            if (readers[index].read != NULL) {
                readers[index].read(collector, node);
            }
            return readers[index].runs_parts;
        }
    }
    return !text_ends_with(type, "Stmt");
}

static void walk(Collector *collector, json_object *tree) {
    for (size_t index = 0; index < json_count(tree); index++) {
        walk(collector, json_at(tree, index));
    }
    if (json_object_is_type(tree, json_type_object)) {
        json_object_object_foreach(tree, key, value) {
            if (read_node(collector, key, value)) {
                walk(collector, value);
            }
        }
    }
}

static void free_tree(void *tree) {
    json_object_put(tree);
}

/* NULL when the statement cannot be read. A parse tree is far deeper than json-c's default. */
static json_object *parse(Arena *arena, const char *text) {
    json_tokener *tokener = json_tokener_new_ex(MAX_TREE_DEPTH);
    if (tokener == NULL) {
        arena_exhausted(arena);
    }
    PgQueryParseResult result = pg_query_parse(text);
    json_object *tree =
        result.error == NULL ? json_tokener_parse_ex(tokener, result.parse_tree, -1) : NULL;
    pg_query_free_parse_result(result);
    json_tokener_free(tokener);
    if (tree != NULL) {
        arena_defer(arena, free_tree, tree);
    }
    return tree;
}

/* libpg_query writes its tree recursively, with no check on the stack, and a chain such as
 * 1 + 1 + ... is as deep as it is long. Literals and lists add no depth, so they are not counted.
 */
static bool is_parsable(const char *text) {
    size_t count = 0;
    for (SqlToken token = token_read(text, false); token.kind != SQL_TOKEN_END;
         token = token_read(token.text + token.length, false)) {
        count += token.kind == SQL_TOKEN_WORD ||
                 (token.kind == SQL_TOKEN_SYMBOL && strchr("0123456789.,()", *token.text) == NULL);
    }
    return count <= MAX_CHAIN_TOKENS;
}

json_object *effects_parse(Arena *arena, const char *sql) {
    if (!is_parsable(sql)) {
        return NULL;
    }
    json_object *tree = parse(arena, sql);
    const char *older = tree == NULL ? newer_clauses_replace(arena, sql) : NULL;
    return older != NULL ? parse(arena, older) : tree;
}

void effects_collect(Arena *arena, const SqlStatement *statement, SqlEffects *effects) {
    Collector collector = {arena, statement->span, effects};
    Arena *scratch = arena_child(arena);
    json_object *tree = effects_parse(scratch, statement->text);
    if (tree == NULL) {
        add(&collector, EFFECT_OPAQUE, NULL);
    }
    walk(&collector, tree);
    arena_free(scratch);
}
