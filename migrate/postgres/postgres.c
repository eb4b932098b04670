/* What PostgreSQL needs around the kinds' own statements. */
#include "migrate/postgres/postgres.h"

#include "migrate/kinds/extension/extension.h"
#include "migrate/postgres/hidden_rows.h"
#include "migrate/postgres/replica_identity.h"
#include "migrate/steps/blocks.h"

#define ATTACHMENTS "attachments"

static void write_moves(Writer *writer, const MoveList *moves) {
    VECTOR_EACH(move, *moves) {
        const SqlRules *rules = writer_rules(writer, move->kind);
        if (rules->write_move != NULL) {
            rules->write_move(writer, move);
        } else if (move->member != NULL) {
            EMIT("ALTER TABLE %s RENAME %s %s TO %s;", QUALIFIED(move->object), move->keyword,
                 NAME(move->member), NAME(move->to));
        } else {
            EMIT("ALTER %s %s %s %s;", move->keyword, QUALIFIED(move->object),
                 move->is_relocation ? "SET SCHEMA" : "RENAME TO", NAME(move->to));
        }
    }
}

static void write_comment(Writer *writer, const Change *change) {
    writer_comment(writer, change->to);
}

static void write_remembering(Writer *writer, const ChangeList *changes) {
    Strings queries = {0};
    OBJECTS_EACH(change, *changes) {
        writer_rules(writer, change->pair->kind)->remember(writer, change->pair, &queries);
    }
    EMIT("/* Some objects are dropped and made again. Remember their grants, comments and the "
         "like. */");
    blocks_write_remembering(writer, ATTACHMENTS, &queries);
}

static void write_restoring(Writer *writer, const ChangeList *changes) {
    (void)changes;
    EMIT("/* What was made again gets back what it had. */");
    blocks_write_lenient_replay(writer, ATTACHMENTS);
}

/* Whether values go, or are put out of reach, that data.sql or a fill may have copied. */
static bool takes_values_away(const Change *change) {
    return change->verb == VERB_ARCHIVE || (change->hazards & HAZARD_DROPS_VALUES) != 0;
}

/* Without the lock, a row that the application commits after data.sql has copied `comments` to
 * `messages`, and before DROP TABLE, is lost. It is the lock that the drop takes anyway: asking for
 * a weaker one first could deadlock. A table that is to be dropped may be gone already. */
static void write_locks(Writer *writer, const ChangeList *changes) {
    Map seen = {.arena = writer->arena};
    Strings kept = {0};
    Strings dropped = {0};
    OBJECTS_EACH(change, *changes) {
        const char *table = writer_current_name(writer, change->pair);
        bool is_dropped = change->pair->parent == NULL && change->to == NULL;
        if (map_add(&seen, table)) {
            VECTOR_PUSH(writer->arena, *(is_dropped ? &dropped : &kept),
                        is_dropped ? LITERAL(table) : table);
        }
    }
    EMIT("/* Nobody may write to what is copied below and then taken away. */");
    VECTOR_EACH(table, kept) {
        EMIT("LOCK TABLE %s IN ACCESS EXCLUSIVE MODE;", *table);
    }
    if (dropped.count > 0) {
        blocks_write_helper(
            writer, "DECLARE\n  name text;\n",
            SQL("  FOREACH name IN ARRAY ARRAY[%s] LOOP\n"
                "    CONTINUE WHEN to_regclass(name) IS NULL;\n"
                "    EXECUTE format('LOCK TABLE %%s IN ACCESS EXCLUSIVE MODE', name);\n"
                "  END LOOP;\n",
                strings_join(writer->arena, &dropped, ", ")));
    }
}

static void plan(Writer *writer) {
    extension_plan_search_path(writer);
    OBJECTS_EACH(change, writer->transition->changes) {
        if (change->verb == VERB_ALTER && change->field->offset == offsetof(Object, comment)) {
            Step *step = writer_schedule(writer, change, PRIORITY_COMMENT, write_comment);
            step->builds = step->removes = false;
        }
        if (change->verb == VERB_DROP && change->to != NULL && !writer->transition->is_concurrent &&
            writer_rules(writer, change->pair->kind)->remember != NULL) {
            writer_schedule_aside(writer, change, PRIORITY_REMEMBER, write_remembering);
            writer_schedule_aside(writer, change, PRIORITY_RESTORE, write_restoring);
        }
        if (!writer->transition->is_undo && takes_values_away(change)) {
            writer_schedule_aside(writer, change, PRIORITY_LOCK, write_locks);
        }
    }
    replica_identity_plan(writer);
    hidden_rows_plan(writer);
}

static const Schema *adapt(Context *context, const Schema *wanted) {
    if (wanted->sqlite_triggers.count == 0) {
        return wanted;
    }
    Schema *schema = schema_copy(context->arena, wanted);
    schema->sqlite_triggers.count = 0;
    return schema;
}

const Dialect postgres_dialect = {
    ENGINE_POSTGRES,
    .adapt = adapt,
    .plan = plan,
    .write_moves = write_moves,
    .quote_table = qualified_quote,
    .quote_text = quote_literal,
    .checks_references = true,
    .has_enum_types = true,
    .has_online_changes = true,
};
