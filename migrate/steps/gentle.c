#include "migrate/steps/gentle.h"

#include "migrate/model/naming.h"
#include "migrate/steps/blocks.h"

const char *gentle_shadow_name(Arena *arena, const char *name) {
    return naming_fit(arena, arena_format(arena, SHADOW_PREFIX "%s", name));
}

void gentle_write_lock(Writer *writer, const Strings *relations) {
    if (relations->count > 0) {
        EMIT(BRIEF_LOCK " TABLE %s IN ACCESS EXCLUSIVE MODE;",
             strings_join(writer->arena, relations, ", "));
    }
}

void gentle_write_batches(Writer *writer, QualifiedName table, const char *assignments,
                          const char *condition) {
    EMIT(QUIET_BATCHED_UPDATE " %s\nSET %s\nWHERE %s;", QUALIFIED(table), assignments, condition);
}

/* Unless the search path names the temporary schema, that comes first. Then the application could
 * put a table or a type of its own in the place of one that the function uses. */
const char *gentle_write_user_settings(Writer *writer) {
    static const char is_written = 0;
    if (pointer_map_get(&writer->memos, &is_written) == NULL) {
        pointer_map_put(&writer->memos, &is_written, &is_written);
        EMIT("SELECT set_config('search_path', concat_ws(', ', "
             "nullif(current_setting('search_path'), "
             "''), 'pg_temp'), true)\nWHERE current_setting('search_path') NOT LIKE '%%pg_temp';");
    }
    return "\n  SET search_path FROM CURRENT SET TimeZone FROM CURRENT SET DateStyle FROM CURRENT"
           "\n  SET IntervalStyle FROM CURRENT SET extra_float_digits FROM CURRENT SET "
           "bytea_output FROM CURRENT"
           "\n  SET standard_conforming_strings FROM CURRENT";
}

static const char *function_name(Writer *writer, const RowTrigger *trigger) {
    return quote_qualified(writer->arena, trigger->name.space,
                           gentle_shadow_name(writer->arena, trigger->name.name));
}

const char *gentle_trigger_name(Arena *arena, const RowTrigger *trigger) {
    return naming_fit(arena,
                      arena_format(arena, "%s%s",
                                   trigger->is_first ? SHADOW_FIRST_TRIGGER : SHADOW_LAST_TRIGGER,
                                   trigger->name.name));
}

void gentle_write_trigger_function(Writer *writer, const RowTrigger *trigger) {
    const char *settings =
        trigger->has_user_sql ? SQL(" SECURITY DEFINER%s", gentle_write_user_settings(writer)) : "";
    const char *tag = quote_dollar_tag(writer->arena, trigger->body);
    EMIT("CREATE OR REPLACE FUNCTION %s() RETURNS trigger LANGUAGE plpgsql%s AS %s\n%sBEGIN\n%s  "
         "RETURN NEW;\nEND\n%s;",
         function_name(writer, trigger), settings, tag,
         trigger->has_user_sql ? "#variable_conflict use_column\n" : "", trigger->body, tag);
    if (trigger->has_user_sql) {
        EMIT("REVOKE ALL ON FUNCTION %s() FROM PUBLIC;", function_name(writer, trigger));
    }
}

/* The bits of tgtype are 1 for each row, 2 for BEFORE, 4 for INSERT and 16 for UPDATE. */
void gentle_write_order_check(Writer *writer, const char *table) {
    EMIT("/* No trigger may change a row after the temporary one has seen it. */");
    blocks_write_helper(
        writer, "DECLARE\n  late text;\n",
        SQL("  SELECT string_agg(format('%%I on %%s', tgname, tgrelid::regclass), ', ') INTO late "
            "FROM pg_trigger\n"
            "  WHERE tgrelid = ANY (%s::regclass || ARRAY(SELECT relid FROM "
            "pg_partition_tree(%s)))\n"
            "    AND tgtype & 3 = 3 AND tgtype & 20 <> 0 AND tgenabled <> 'D'\n"
            "    AND tgname > '" SHADOW_LAST_TRIGGER "' AND tgname !~ '^" SHADOW_LAST_TRIGGER "';\n"
            "  IF late IS NOT NULL THEN\n"
            "    RAISE object_not_in_prerequisite_state USING MESSAGE = 'a trigger would fire "
            "after "
            "that of the online change: ' || late,\n"
            "      HINT = 'Give it a name that sorts before \"~\".';\n"
            "  END IF;\n",
            LITERAL(table), LITERAL(table)));
}

void gentle_write_trigger(Writer *writer, const RowTrigger *trigger) {
    const char *name = NAME(gentle_trigger_name(writer->arena, trigger));
    if (!trigger->is_first && !trigger->is_order_checked) {
        gentle_write_order_check(writer, QUALIFIED(trigger->table));
    }
    gentle_write_trigger_function(writer, trigger);
    EMIT("CREATE TRIGGER %s BEFORE INSERT OR UPDATE ON %s\n  FOR EACH ROW EXECUTE FUNCTION %s();",
         name, QUALIFIED(trigger->table), function_name(writer, trigger));
    EMIT("ALTER TABLE %s ENABLE ALWAYS TRIGGER %s;", QUALIFIED(trigger->table), name);
}

void gentle_write_trigger_drop(Writer *writer, const RowTrigger *trigger) {
    EMIT("DROP TRIGGER IF EXISTS %s ON %s;", NAME(gentle_trigger_name(writer->arena, trigger)),
         QUALIFIED(trigger->table));
    EMIT("DROP FUNCTION IF EXISTS %s();", function_name(writer, trigger));
}
