/* Hands each action of ALTER TABLE to its function. */
#include "migrate/lint/postgres/reader.h"

static void lint_moving(PostgresLinter *reader, KnownRelation *table, json_object *command) {
    if (!reader_is_new(reader, table)) {
        REPORT(REWRITE,
               tree_is(command, "subtype", "AT_SetTableSpace") ? "SET TABLESPACE"
                                                               : "SET ACCESS METHOD",
               reader_name(reader, table));
    }
}

typedef struct {
    const char *subtype;
    LintAction *lint;
    bool lets_writers_in; /* it takes SHARE UPDATE EXCLUSIVE, or decides on its lock itself */
    bool runs_first;      /* the server runs drops before the statement's other actions */
} Action;

static const Action actions[] = {
    {"AT_AddColumn", .lint = lint_add_column},
    {"AT_AddConstraint", .lint = lint_add_constraint},
    {"AT_AddIdentity", .lint = lint_add_identity},
    {"AT_AddInherit", .lint = lint_inherit},
    {"AT_AlterColumnType", .lint = lint_retype},
    {"AT_AlterConstraint", .lint = lint_alter_constraint},
    {"AT_AttachPartition", lint_attach, .lets_writers_in = true},
    {"AT_ChangeOwner", .lint = lint_owner},
    {"AT_ClusterOn", NULL, .lets_writers_in = true},
    {"AT_ColumnDefault", .lint = lint_set_default},
    {"AT_DetachPartition", lint_detach, .lets_writers_in = true},
    {"AT_DetachPartitionFinalize", NULL, .lets_writers_in = true},
    {"AT_DisableRowSecurity", .lint = lint_row_security},
    {"AT_DisableRule", .lint = lint_firing},
    {"AT_DisableTrig", .lint = lint_firing},
    {"AT_DisableTrigAll", .lint = lint_firing},
    {"AT_DisableTrigUser", .lint = lint_firing},
    {"AT_DropCluster", NULL, .lets_writers_in = true},
    {"AT_DropColumn", lint_drop_table_column, .runs_first = true},
    {"AT_DropConstraint", lint_drop_constraint, .runs_first = true},
    {"AT_DropExpression", lint_drop_generation, .runs_first = true},
    {"AT_DropIdentity", lint_drop_generation, .runs_first = true},
    {"AT_DropInherit", .lint = lint_no_inherit},
    {"AT_DropNotNull", lint_drop_not_null, .runs_first = true},
    {"AT_EnableAlwaysRule", .lint = lint_firing},
    {"AT_EnableAlwaysTrig", .lint = lint_firing},
    {"AT_EnableReplicaRule", .lint = lint_firing},
    {"AT_EnableReplicaTrig", .lint = lint_firing},
    {"AT_EnableRowSecurity", .lint = lint_row_security},
    {"AT_EnableRule", .lint = lint_firing},
    {"AT_EnableTrig", .lint = lint_firing},
    {"AT_EnableTrigAll", .lint = lint_firing},
    {"AT_EnableTrigUser", .lint = lint_firing},
    {"AT_ForceRowSecurity", .lint = lint_row_security},
    {"AT_NoForceRowSecurity", .lint = lint_row_security},
    {"AT_ReplicaIdentity", .lint = lint_replica_identity},
    {"AT_ResetOptions", NULL, .lets_writers_in = true},
    {"AT_ResetRelOptions", lint_options, .lets_writers_in = true},
    {"AT_SetAccessMethod", .lint = lint_moving},
    {"AT_SetExpression", .lint = lint_set_expression},
    {"AT_SetIdentity", .lint = lint_set_identity},
    {"AT_SetLogged", .lint = lint_persistence},
    {"AT_SetNotNull", .lint = lint_set_not_null},
    {"AT_SetOptions", NULL, .lets_writers_in = true},
    {"AT_SetRelOptions", lint_options, .lets_writers_in = true},
    {"AT_SetStatistics", NULL, .lets_writers_in = true},
    {"AT_SetTableSpace", .lint = lint_moving},
    {"AT_SetUnLogged", .lint = lint_persistence},
    {"AT_ValidateConstraint", lint_validate, .lets_writers_in = true},
};

static Action action_of(const json_object *command) {
    for (size_t index = 0; index < COUNT_OF(actions); index++) {
        if (tree_is(command, "subtype", actions[index].subtype)) {
            return actions[index];
        }
    }
    return (Action){0};
}

static void run_actions(PostgresLinter *reader, KnownRelation *table, const json_object *statement,
                        bool is_first_pass) {
    NODES_EACH(command, statement, "cmds") {
        Action action = action_of(command);
        if (action.lint != NULL && action.runs_first == is_first_pass) {
            action.lint(reader, table, command);
        }
    }
}

void lint_alter_table(PostgresLinter *reader, json_object *statement) {
    if (tree_is(statement, "objtype", "OBJECT_TYPE")) {
        lint_alter_composite(reader, statement);
        return;
    }
    const json_object *range = json_get(statement, "relation");
    const Known *former = known_find(reader->catalog, GROUP_RELATION, tree_relation(range));
    if (former != NULL && former->is_dropped && tree_flag(statement, "missing_ok")) {
        return;
    }
    KnownRelation *table = reader_relation(reader, range);
    if (tree_is(statement, "objtype", "OBJECT_VIEW")) {
        table->kind = RELATION_VIEW;
    } else if (tree_is(statement, "objtype", "OBJECT_INDEX")) {
        table->kind = RELATION_INDEX;
    }
    NODES_EACH(command, statement, "cmds") {
        if (!action_of(command).lets_writers_in) {
            reader_lock(reader, table);
        }
    }
    reader->is_only = !tree_flag(range, "inh");
    run_actions(reader, table, statement, true);
    run_actions(reader, table, statement, false);
    reader->is_only = false;
}
