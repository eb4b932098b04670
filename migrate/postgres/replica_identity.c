#include "migrate/postgres/replica_identity.h"

#include "migrate/kinds/column/column.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/index/index.h"
#include "migrate/steps/blocks.h"

#define PURPOSE "replica_identity"

/* PostgreSQL takes only a unique index on required columns, without expressions or a condition. */
static bool can_be_identity(Arena *arena, const Object *object) {
    const Constraint *key = as_constraint(object);
    const Index *index = as_index(object);
    const Table *table = as_table(object->parent);
    bool is_unique = key != NULL ? constraint_has_index(key)
                                 : index != NULL && index->is_unique && index->predicate == NULL;
    if (table == NULL || !is_unique) {
        return false;
    }
    Strings columns = key != NULL ? key->columns : index_columns(arena, index);
    VECTOR_EACH(name, columns) {
        if (table_column(table, *name) == NULL || !table_column(table, *name)->is_required) {
            return false;
        }
    }
    return true;
}

/* The one that is made again, or that has the old one's name, or else the table's only new one. */
static const char *find_replacement(Writer *writer, const Change *drop) {
    const Object *only = NULL;
    size_t count = 0;
    OBJECTS_EACH(change, *writer_changes_of(writer, drop->pair->parent)) {
        if (change->verb != VERB_CREATE || !can_be_identity(writer->arena, change->to)) {
            continue;
        }
        if (change->pair == drop->pair ||
            text_equal(change->to->name.name, drop->from->name.name)) {
            return change->to->name.name;
        }
        only = change->from == NULL ? change->to : only;
        count += change->from == NULL;
    }
    return count == 1 ? only->name.name : NULL;
}

/* A row of the old index, the table's new name, and what its identity becomes if it was chosen and
 * if it was the primary key. One that is declared goes before a guess. */
static const char *describe_key(Writer *writer, const Change *drop) {
    const Table *table = new_table(drop);
    const char *replacement = find_replacement(writer, drop);
    const char *if_chosen = replacement != NULL ? SQL("USING INDEX %s", NAME(replacement)) : NULL;
    const char *if_primary = table_primary_key(table) != NULL ? "DEFAULT" : NULL;
    if (table->replica_identity != REPLICA_DEFAULT || table->replica_index != NULL) {
        if_chosen = if_primary = table_replica_identity(writer, table);
    } else if (old_table(drop)->replica_index != NULL) {
        if_chosen = if_primary;
    }
    return SQL("(%s, %s, %s, %s)", LITERAL(QUALIFIED(object_name(drop->from))),
               LITERAL(QUALIFIED(table->name)), LITERAL(if_chosen), LITERAL(if_primary));
}

/* Until the new key is there the whole row stands in, so that data.sql can update the table. */
static void write_before(Writer *writer, const ChangeList *drops) {
    Strings keys = {0};
    OBJECTS_EACH(drop, *drops) {
        VECTOR_PUSH(writer->arena, keys, describe_key(writer, drop));
    }
    EMIT("/* A key that goes may be the replica identity, which a published table cannot do "
         "without. */");
    blocks_write_helper(
        writer, "DECLARE\n  part record;\n  commands text[] := '{}';\n",
        SQL("  FOR part IN SELECT c.oid::regclass AS name, new_name,\n"
            "      CASE relreplident WHEN 'i' THEN if_chosen ELSE if_primary END AS identity,\n"
            "      " BLOCKS_IS_PUBLISHED " AS is_published\n"
            "    FROM (VALUES %s) AS key (old, new_name, if_chosen, if_primary),\n"
            "      pg_index JOIN pg_class AS c ON c.oid = indrelid\n"
            "    WHERE indexrelid = to_regclass(old) AND indexrelid = "
            "pg_get_replica_identity_index(c.oid)\n"
            "  LOOP\n"
            "    IF part.is_published AND part.identity IS NULL THEN\n"
            "      RAISE dependent_objects_still_exist USING\n"
            "        MESSAGE = format('%%s is published, and would lose its replica identity', "
            "part.name),\n"
            "        HINT = 'Give it another first, with ALTER TABLE and REPLICA IDENTITY.';\n"
            "    ELSIF part.is_published THEN\n"
            "      EXECUTE format('ALTER TABLE %%s REPLICA IDENTITY FULL', part.name);\n"
            "    END IF;\n"
            "    commands := commands || format('ALTER TABLE %%s REPLICA IDENTITY %%s', "
            "part.new_name,\n"
            "      coalesce(part.identity, 'DEFAULT'));\n"
            "  END LOOP;\n"
            "  PERFORM set_config('framework." PURPOSE "', commands::text, true);\n",
            strings_join(writer->arena, &keys, ",\n      ")));
}

static void write_after(Writer *writer, const ChangeList *drops) {
    (void)drops;
    blocks_write_replay(writer, PURPOSE);
}

void replica_identity_plan(Writer *writer) {
    OBJECTS_EACH(change, writer->transition->changes) {
        if (change->verb != VERB_DROP || !can_be_identity(writer->arena, change->from) ||
            new_table(change)->is_archived) {
            continue;
        }
        writer_schedule_aside(writer, change, PRIORITY_REMEMBER, write_before);
        if (!writer->transition->is_concurrent) {
            writer_schedule_aside(writer, change, PRIORITY_RESTORE, write_after);
        }
    }
}
