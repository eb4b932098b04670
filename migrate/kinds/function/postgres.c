/* The statements for functions.
 *
 * A declared function is made early, because defaults, checks and data.sql may call it. Its body
 * may name a view or a column that comes only later, so the server is told not to check it then. It
 * checks all new bodies near the end, against the finished schema. */
#include "base/text.h"
#include "migrate/kinds/function/function.h"
#include "migrate/sql/quote.h"
#include "migrate/steps/attachments.h"
#include "migrate/steps/blocks.h"

#include <string.h>

/* Reading a file changes its line ends, so a body with a carriage return is spelled out. */
static const char *spell_body(const Speller *speller, const Function *function) {
    const char *body = function->body;
    if (function->library != NULL) {
        return SPELL("%s, %s", quote_literal(speller->arena, function->library),
                     quote_literal(speller->arena, body));
    }
    if (strchr(body, '\r') != NULL) {
        return quote_literal(speller->arena, body);
    }
    const char *tag =
        speller->writer == NULL && strstr(body, "$$") == NULL && !text_ends_with(body, "$")
            ? "$$"
            : quote_dollar_tag(speller->arena, body);
    return SPELL("%s%s%s", tag, body, tag);
}

static const char *define(const Speller *speller, const Function *function, const char *command) {
    const Parameters parameters = signature_parameters(speller->arena, function->parameters);
    const Parameters columns = function_result_columns(speller->arena, function->result);
    const char *heading =
        SPELL("%s %s %s(%s)%s\n%s%s", command, object_claim(&function->object).keyword,
              spell_name(speller, function->name),
              function->is_generated ? function->signature : spell_parameters(speller, &parameters),
              spell_optional(speller, " RETURNS ",
                             function_spell_result(speller, function->result, &columns), ""),
              function->attributes, spell_optional(speller, "\n", function->settings, ""));
    if (function->form == BODY_STRING) {
        return SPELL("%s%sAS %s;", heading, function->settings != NULL ? "\n" : " ",
                     spell_body(speller, function));
    }
    return SPELL("%s;",
                 spell_sql(speller, FRAGMENT_STATEMENT, SPELL("%s\n%s", heading, function->body)));
}

static bool may_call_itself(Arena *arena, const Function *function) {
    SqlTokens rest = words_of(arena, function->form == BODY_STANDARD ? function->body : "");
    while (rest.count > 0) {
        const char *name = words_take_name(arena, &rest);
        if (name == NULL) {
            words_take(&rest, "?");
        } else if (text_equal(name, function->name.name) && tokens_match(&rest, "(")) {
            return true;
        }
    }
    return false;
}

/* A standard body is parsed at once, so one that calls itself has to find an empty one there. */
const char *function_define(const Speller *speller, const Object *object) {
    const Function *function = as_function(object);
    if (speller->writer == NULL || !may_call_itself(speller->arena, function)) {
        return define(speller, function, "CREATE");
    }
    Function empty = *function;
    empty.form = BODY_STRING;
    empty.body = "";
    return SPELL("%s\n\n%s", define(speller, &empty, "CREATE"),
                 define(speller, function, "CREATE OR REPLACE"));
}

void function_write_replacement(Writer *writer, const Change *change) {
    EMIT("%s", define(&(Speller){writer->arena, writer, false}, new_function(change),
                      "CREATE OR REPLACE"));
}

static const char *identity(Writer *writer, const Object *object, bool is_old) {
    return object->is_generated
               ? SQL("%s(%s)", QUALIFIED(object->name), object->signature)
               : address_spell_name(&(Speller){writer->arena, writer, is_old}, address_of(object));
}

static const char *address(Writer *writer, const Object *object) {
    return SQL("%s %s", object_claim(object).keyword, identity(writer, object, false));
}

static void write_no_checks(Writer *writer, const ChangeList *changes) {
    (void)changes;
    EMIT(
        "/* The bodies of routines are checked further down, when all that they name is there. */");
    EMIT("SET LOCAL check_function_bodies = off;");
}

static bool is_first_migration(const Pairing *pairing) {
    KINDS_EACH(kind) {
        const ObjectList *objects = schema_list(pairing->from, kind);
        if (objects != NULL && objects->count > 0) {
            return false;
        }
    }
    return true;
}

/* Each definition is run again with the checks on, and that is taken back. The check reads no row,
 * so policies need not stop it as they do the migration's other statements. A database may have
 * been adopted with a function that no longer works, so what only restores one does not fail on it.
 */
static void write_checks(Writer *writer, const ChangeList *changes) {
    Strings routines = {0};
    OBJECTS_EACH(change, *changes) {
        VECTOR_PUSH(writer->arena, routines, LITERAL(identity(writer, change->to, false)));
    }
    bool only_warns =
        writer->transition->is_undo || is_first_migration(writer->transition->pairing);
    EMIT("SET LOCAL check_function_bodies = on;");
    blocks_write_helper(
        writer, "DECLARE\n  routine regprocedure;\n",
        SQL("  FOREACH routine IN ARRAY ARRAY[\n    %s\n  ]::regprocedure[] LOOP\n"
            "    BEGIN\n"
            "      SET LOCAL row_security = on;\n"
            "      EXECUTE pg_get_functiondef(routine);\n"
            "      RAISE SQLSTATE 'FW000';\n"
            "    EXCEPTION WHEN SQLSTATE 'FW000' THEN NULL;\n"
            "    WHEN OTHERS THEN\n"
            "%s"
            "      RAISE WARNING 'the body of %% does not fit the schema: %%', routine, SQLERRM;\n"
            "    END;\n"
            "  END LOOP;\n",
            strings_join(writer->arena, &routines, ",\n    "),
            only_warns ? ""
                       : "      IF current_setting('framework.check_routines', true) IS DISTINCT "
                         "FROM 'off' THEN\n"
                         "        RAISE 'the body of % does not fit the schema: %', routine, "
                         "SQLERRM USING ERRCODE = SQLSTATE,\n"
                         "          HINT = 'Mend it, or set framework.check_routines to off in "
                         "up.pre.sql.';\n"
                         "      END IF;\n"));
}

static void write_generated(Writer *writer, const Change *change) {
    EMIT("%s", function_define(&(Speller){writer->arena, writer, false}, change->to));
}

static void drop_generated(Writer *writer, const Change *change) {
    EMIT("DROP FUNCTION IF EXISTS %s;", identity(writer, change->from, true));
}

static void plan(Writer *writer, const Change *change) {
    if ((change->to != NULL ? change->to : change->from)->is_generated) {
        writer_schedule_whole(writer, change, PRIORITY_DROP_FUNCTION, drop_generated,
                              PRIORITY_ADD_FUNCTION, write_generated);
        return;
    }
    statement_plan(writer, change);
    const Function *function = new_function(change);
    bool has_new_body = change->verb == VERB_CREATE ||
                        (change->verb == VERB_ALTER && change->field->effect == FIELD_REMAKES);
    if (has_new_body && function_has_sql_body(function)) {
        writer_schedule_aside(writer, change, PRIORITY_SKIP_ROUTINE_CHECKS, write_no_checks);
        writer_schedule_aside(writer, change, PRIORITY_CHECK_ROUTINES, write_checks);
    }
}

void function_remember(Writer *writer, const Pair *pair, Strings *queries) {
    const CatalogRow row = {
        "pg_proc", SQL("c.oid = to_regprocedure(%s)", LITERAL(identity(writer, pair->from, true)))};
    attachments_add_comment(writer, queries, row, pair);
    attachments_add_privileges(
        writer, queries, row,
        (Privileges){pair->to->is_generated ? address(writer, pair->to)
                                            : SQL("ROUTINE %s", identity(writer, pair->to, false)),
                     "proacl", "proowner", 'f'});
}

const SqlRules function_postgres = {
    .plan = plan, .address = address, .remember = function_remember};
