#include "migrate/kinds/extension/extension.h"
#include "migrate/steps/blocks.h"

/* Without a comment of its own, it gets that of its control file back. */
static void write_comment(Writer *writer, const Change *change) {
    const char *name = change->to->name.name;
    if (change->to->comment != NULL) {
        EMIT("COMMENT ON EXTENSION %s IS %s;", NAME(name), LITERAL(change->to->comment));
        return;
    }
    blocks_write(writer, "",
                 SQL("  EXECUTE format('COMMENT ON EXTENSION %%I IS %%L', %s,\n"
                     "    (SELECT comment FROM pg_available_extensions WHERE name = %s));\n",
                     LITERAL(name), LITERAL(name)));
}

static void write_create(Writer *writer, const Change *change) {
    const char *space = new_extension(change)->space;
    EMIT("CREATE EXTENSION IF NOT EXISTS %s%s;", NAME(change->to->name.name),
         space != NULL ? SQL(" SCHEMA %s", NAME(space)) : "");
    if (change->to->comment != NULL) {
        write_comment(writer, change);
    }
}

static void write_move(Writer *writer, const Change *change) {
    const char *space = new_extension(change)->space;
    EMIT("ALTER EXTENSION %s SET SCHEMA %s;", NAME(change->to->name.name),
         NAME(space != NULL ? space : DEFAULT_NAMESPACE));
}

static Strings spaces_off_the_path(Writer *writer) {
    const Pairing *pairing = writer->transition->pairing;
    const Schema *const sides[] = {pairing->to, pairing->from};
    Strings spaces = {0};
    for (size_t side = 0; side < COUNT_OF(sides); side++) {
        OBJECTS_EACH(extension, sides[side]->extensions) {
            if (extension->space != NULL && !text_equal(extension->space, DEFAULT_NAMESPACE) &&
                !text_equal(extension->space, "pg_catalog") &&
                !strings_contain(&spaces, extension->space)) {
                VECTOR_PUSH(writer->arena, spaces, extension->space);
            }
        }
    }
    return spaces;
}

/* They come last, so they hide nothing. The runner resets the session after each migration. */
void extension_write_search_path(Writer *writer) {
    const Strings spaces = spaces_off_the_path(writer);
    if (spaces.count > 0) {
        EMIT("/* The extensions' types and operators are found without their schema. */");
        EMIT("SELECT set_config('search_path', concat_ws(', ', "
             "nullif(current_setting('search_path'), ''), %s), %s);",
             LITERAL(quote_identifiers(writer->arena, &spaces)),
             writer->transition->is_concurrent ? "false" : "true");
    }
}

static void write_search_path(Writer *writer, const ChangeList *changes) {
    bool has_statements = false;
    (void)changes;
    OBJECTS_EACH(step, writer->steps) {
        has_statements |= !step->is_aside;
    }
    if (has_statements) {
        extension_write_search_path(writer);
    }
}

void extension_plan_search_path(Writer *writer) {
    const ChangeList *changes = &writer->transition->changes;
    if (changes->count > 0 && spaces_off_the_path(writer).count > 0) {
        writer_schedule_aside(writer, changes->items[0], PRIORITY_REVOKE, write_search_path);
    }
}

/* An extension's tables go with it, as PostGIS's spatial_ref_sys does with the reference systems
 * that were added there. The extension says which rows are its own. */
static void write_row_check(Writer *writer, const Strings *literals) {
    EMIT("/* An extension's tables go with it. */");
    blocks_write_helper(
        writer, "DECLARE\n  part record;\n  has_rows boolean;\n",
        SQL("  FOR part IN SELECT extname, c.oid::regclass AS name,\n"
            "      extcondition[array_position(extconfig, c.oid)] AS condition\n"
            "    FROM pg_extension AS e, pg_depend, pg_class AS c\n"
            "    WHERE extname IN (%s) AND (refclassid, refobjid) = (e.tableoid, e.oid)\n"
            "      AND (classid, objid) = (c.tableoid, c.oid) AND deptype = 'e' AND relkind = 'r'\n"
            "  LOOP\n"
            "    IF has_table_privilege(part.name, 'UPDATE, DELETE, TRUNCATE') THEN\n"
            "      EXECUTE format('LOCK TABLE %%s IN SHARE MODE', part.name);\n"
            "    END IF;\n"
            "    EXECUTE format('SELECT EXISTS (SELECT FROM %%s %%s)', part.name, part.condition)\n"
            "    INTO has_rows;\n"
            "    IF has_rows THEN\n"
            "      RAISE dependent_objects_still_exist USING\n"
            "        MESSAGE = format('the extension %%s holds rows in %%s', part.extname, "
            "part.name),\n"
            "        HINT = 'Delete them first, or generate this migration with "
            "--allow-destructive.';\n"
            "    END IF;\n"
            "  END LOOP;\n",
            strings_join(writer->arena, literals, ", ")));
}

/* In one statement, the server finds the order itself. A rollback's rows are the runner's to check.
 */
static void write_drops(Writer *writer, const ChangeList *changes) {
    Strings names = {0};
    Strings literals = {0};
    OBJECTS_EACH(change, *changes) {
        VECTOR_PUSH(writer->arena, names, NAME(change->from->name.name));
        VECTOR_PUSH(writer->arena, literals, LITERAL(change->from->name.name));
    }
    if (!writer->transition->is_undo && writer->transition->allows_destruction) {
        EMIT("/* [FRAMEWORK:DESTRUCTIVE] Any rows in an extension's own tables are lost. */");
    } else if (!writer->transition->is_undo) {
        write_row_check(writer, &literals);
    }
    EMIT("DROP EXTENSION IF EXISTS %s;", strings_join(writer->arena, &names, ", "));
}

static void plan(Writer *writer, const Change *change) {
    if (change->verb == VERB_CREATE) {
        writer_schedule(writer, change, PRIORITY_ADD_EXTENSION, write_create);
    } else if (change->verb == VERB_ALTER) {
        bool is_move = change->field->offset == offsetof(Extension, space);
        Step *step =
            writer_schedule(writer, change, is_move ? PRIORITY_ADD_EXTENSION : PRIORITY_COMMENT,
                            is_move ? write_move : write_comment);
        step->builds = step->removes = false;
    } else {
        writer_schedule_batch(writer, change, PRIORITY_DROP_EXTENSION, write_drops, NULL);
    }
}

const SqlRules extension_postgres = {.plan = plan};
