#include "base/text.h"
#include "migrate/sql/directives.h"
#include "migrate/sql/effects.h"
#include "migrate/statements/body_steps.h"
#include "migrate/statements/old_names.h"
#include "runtime/dependents/action_reader.h"

/* The statements that no reader takes, and what they leave in doubt. Any other leaves everything.
 */
static const struct {
    const char *types;
    unsigned doubts;
} plain_statements[] = {
    {"SelectStmt InsertStmt UpdateStmt DeleteStmt MergeStmt CallStmt LockStmt VacuumStmt "
     "ClusterStmt ReindexStmt ConstraintsSetStmt TransactionStmt NotifyStmt ListenStmt "
     "UnlistenStmt CheckPointStmt SecLabelStmt PrepareStmt DeallocateStmt VariableShowStmt "
     "AlterDefaultPrivilegesStmt AlterOwnerStmt AlterRoleSetStmt AlterDatabaseSetStmt "
     "AlterStatsStmt AlterEventTrigStmt AlterTSDictionaryStmt CreateStatsStmt CreateCastStmt "
     "CreateEventTrigStmt CreateOpClassStmt CreateOpFamilyStmt CreateConversionStmt "
     "CreateForeignServerStmt CreateUserMappingStmt CreatedbStmt AlterSystemStmt "
     "CreateSubscriptionStmt CreateFdwStmt CreateTableSpaceStmt RefreshMatViewStmt",
     0},
    {"AlterOperatorStmt AlterOpFamilyStmt AlterTSConfigurationStmt", DOUBT_OTHERS},
    {"GrantStmt", DOUBT_GRANTS},
    {"GrantRoleStmt AlterRoleStmt", DOUBT_MEMBERSHIP}};

static void read_statement(ActionReader *reader, const char *sql);

Action *action_add(ActionReader *reader, ActionKind kind, LiveName subject) {
    VECTOR_PUSH(reader->arena, reader->actions, (Action){kind, .subject = subject});
    return &VECTOR_LAST(reader->actions);
}

void action_add_doubt(ActionReader *reader, unsigned doubts) {
    action_add(reader, ACTION_DOUBT, (LiveName){0})->doubts = doubts;
}

static void read_setting(ActionReader *reader, const char *name, const char *value) {
    if (name == NULL || text_equal(name, "search_path")) {
        action_add(reader, ACTION_SET_PATH, (LiveName){0})->text = value;
    } else if (text_equal(name, "role") || text_equal(name, "session_authorization")) {
        action_add_doubt(reader, DOUBT_ROLE);
    } else if (text_equal(name, "framework.check_routines")) {
        action_add(reader, ACTION_SET_CHECK, (LiveName){0})->text = value;
    }
}

static const char *constant_text(const json_object *list, size_t index) {
    return json_get_string(json_get(json_get(json_at(list, index), "A_Const"), "sval"), "sval");
}

static void read_set(ActionReader *reader, json_object *node) {
    const char *name = json_get_string(node, "name");
    const char *role = text_equal(name, "role") ? constant_text(json_get(node, "args"), 0) : NULL;
    if (role != NULL && !text_equal(role, "none")) {
        action_add(reader, ACTION_MENTION, (LiveName){LIVE_ROLE, .name = role});
    }
    read_setting(reader, name, node_setting(reader->arena, node));
}

static void read_call(ActionReader *reader, const json_object *call, bool is_for_effect) {
    const LiveName routine = node_dotted(LIVE_ROUTINE, json_get(call, "funcname"));
    const char *setting = constant_text(json_get(call, "args"), 0);
    const char *value = constant_text(json_get(call, "args"), 1);
    if (!text_equal(routine.name, "set_config")) {
        action_add(reader, ACTION_CALL, routine)->is_optional = !is_for_effect;
    } else if (setting == NULL || (value == NULL && text_equal(setting, "search_path"))) {
        action_add_doubt(reader, DOUBT_ALL);
    } else {
        read_setting(reader, setting, value);
    }
}

/* The writes and calls of a query, also inside WITH. */
static void walk_query(ActionReader *reader, json_object *tree, bool is_for_effect) {
    static const struct {
        const char *type;
        char right;
    } writes[] = {{"InsertStmt", 'a'}, {"UpdateStmt", 'w'}, {"DeleteStmt", 'd'}};
    NODES_EACH(item, tree) {
        walk_query(reader, item, is_for_effect);
    }
    if (!json_object_is_type(tree, json_type_object)) {
        return;
    }
    json_object_object_foreach(tree, key, node) {
        for (size_t index = 0; index < COUNT_OF(writes); index++) {
            if (text_equal(key, writes[index].type)) {
                action_add(reader, ACTION_ACCESS, node_relation(json_get(node, "relation")))->form =
                    writes[index].right;
            }
        }
        if (text_equal(key, "FuncCall") || text_equal(key, "funccall")) {
            read_call(reader, node, is_for_effect);
        }
        walk_query(reader, node, is_for_effect);
    }
}

static void walk_mentions(ActionReader *reader, json_object *tree) {
    NODES_EACH(item, tree) {
        walk_mentions(reader, item);
    }
    if (!json_object_is_type(tree, json_type_object)) {
        return;
    }
    if (node_is(tree, "roletype", "ROLESPEC_CSTRING")) {
        action_add(reader, ACTION_MENTION,
                   (LiveName){LIVE_ROLE, .name = json_get_string(tree, "rolename")});
    } else if (json_get(tree, "collname") != NULL && json_get(tree, "location") != NULL) {
        action_add(reader, ACTION_MENTION, node_dotted(LIVE_COLLATION, json_get(tree, "collname")));
    }
    json_object_object_foreach(tree, key, node) {
        if (!text_equal(key, "DropRoleStmt")) {
            walk_mentions(reader, node);
        }
    }
}

static void read_truncate(ActionReader *reader, json_object *node) {
    NODES_EACH(table, json_get(node, "relations")) {
        action_add(reader, ACTION_ACCESS, node_relation(json_get(table, "RangeVar")))->form = 'D';
    }
}

static void read_copy(ActionReader *reader, json_object *node) {
    if (node_flag(node, "is_from")) {
        action_add(reader, ACTION_ACCESS, node_relation(json_get(node, "relation")))->form = 'a';
    }
}

static bool is_whole_string(Arena *arena, const char *execute) {
    Statement rest = statement_of(arena, execute);
    return statement_take(&rest, "execute") && statement_string(&rest) != NULL &&
           rest.rest.count == 0;
}

/* A step that is no SQL statement may still call something. */
static void read_expressions(ActionReader *reader, const char *text) {
    for (SqlTokens rest = words_of(reader->arena, text); rest.count > 0;) {
        const char *name = words_take_name(reader->arena, &rest);
        if (name == NULL) {
            words_take(&rest, "?");
        } else if (tokens_match(&rest, "(")) {
            action_add(reader, ACTION_CALL, (LiveName){LIVE_ROUTINE, .name = name})->is_optional =
                true;
        }
    }
}

/* `is_spelled` says that the step before is an EXECUTE of one string and no more. */
static void read_step(ActionReader *reader, const BodyStep *step, bool is_spelled) {
    const char *text = step->text;
    if (step->is_dynamic && !is_spelled) {
        return;
    }
    /* A write with RETURNING ... INTO does not parse. */
    bool is_sql = words_start_with(text, "insert update delete")
                      ? effects_parse(reader->arena, text) != NULL
                      : !step->is_declaration &&
                            words_start_with(text, "alter call comment create do drop grant "
                                                   "reassign refresh reset revoke set truncate");
    if (words_start_with(text, "perform")) {
        read_statement(reader, arena_format(reader->arena, "SELECT%s", text + strlen("perform")));
    } else if (is_sql) {
        read_statement(reader, text);
    } else {
        read_expressions(reader, text);
    }
}

/* What an EXECUTE builds at run time is unknown. A block that `migrate generate` wrote for its own
 * needs is known to put back what it lifts, and to drop nothing without the word in capitals. */
static void read_block(ActionReader *reader, json_object *node) {
    const char *body = node_text(node_option(json_get(node, "args"), "as"));
    const char *language = node_text(node_option(json_get(node, "args"), "language"));
    bool is_harmless =
        text_starts_with(reader->sql, HELPER_BLOCK) && strstr(reader->sql, "DROP ") == NULL;
    if (body == NULL || (language != NULL && !text_equal(language, "plpgsql"))) {
        action_add_doubt(reader, DOUBT_ALL);
        return;
    }
    const OldNames names = is_harmless ? old_names_read(reader->arena, body) : (OldNames){0};
    VECTOR_EACH(name, names) {
        read_statement(reader, arena_format(reader->arena, "CREATE VIEW %s AS SELECT * FROM %s",
                                            name->view, name->relation));
    }
    const BodySteps steps = body_steps(reader->arena, body);
    bool is_spelled = false;
    VECTOR_EACH(step, steps) {
        size_t first = reader->actions.count;
        read_step(reader, step, is_spelled);
        if (!step->is_dynamic) {
            is_spelled = is_whole_string(reader->arena, step->text);
        }
        bool only_reads = step + 1 < steps.items + steps.count && step[1].is_dynamic &&
                          words_start_with(step[1].text, "select insert update delete with lock");
        if (words_start_with(step->text, "execute") && !is_spelled && !only_reads && !is_harmless) {
            action_add_doubt(reader, DOUBT_ALL);
        }
        for (size_t index = first; index < reader->actions.count; index++) {
            reader->actions.items[index].is_conditional |=
                step->reach.is_conditional || step->reach.is_handled;
            reader->actions.items[index].is_guarded |=
                step->reach.is_guarded || step->reach.is_handled;
        }
    }
}

static const StatementReader others[] = {{"DoStmt", read_block},
                                         {"VariableSetStmt", read_set},
                                         {"TruncateStmt", read_truncate},
                                         {"CopyStmt", read_copy},
                                         {0}};

static void read_node(ActionReader *reader, const char *type, json_object *node) {
    const StatementReader *const lists[] = {action_creations, action_alterations, others};
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        for (const StatementReader *row = lists[index]; row->type != NULL; row++) {
            if (text_equal(row->type, type)) {
                row->read(reader, node);
                return;
            }
        }
    }
    for (size_t index = 0; index < COUNT_OF(plain_statements); index++) {
        if (words_mention(plain_statements[index].types, type)) {
            action_add_doubt(reader, plain_statements[index].doubts);
            return;
        }
    }
    action_add_doubt(reader, DOUBT_ALL);
}

static void read_statement(ActionReader *reader, const char *sql) {
    json_object *tree = effects_parse(reader->arena, sql);
    json_object *statement = json_get_object(json_at(json_get(tree, "stmts"), 0), "stmt");
    if (statement == NULL) {
        action_add_doubt(reader, DOUBT_ALL);
        return;
    }
    const char *outer = reader->sql;
    reader->sql = sql;
    walk_mentions(reader, statement);
    if (words_start_with(sql, "select call insert update delete merge with")) {
        walk_query(reader, statement, words_start_with(sql, "select call"));
    }
    json_object_object_foreach(statement, type, node) {
        action_read_power(reader, type, node);
        read_node(reader, type, node);
    }
    reader->sql = outer;
}

Actions action_read(Arena *arena, const char *sql) {
    ActionReader reader = {.arena = arena};
    read_statement(&reader, sql);
    return reader.actions;
}
