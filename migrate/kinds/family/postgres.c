/* Schedules what happens to a table that has parents: making, dropping, linking and unlinking it.
 */
#include "migrate/kinds/family/family.h"
#include "migrate/steps/blocks.h"

static void schedule(Writer *writer, const Change *change, Priority priority, StepWriter *write) {
    Step *step = writer_schedule(writer, change, priority, write);
    step->builds = step->removes = false;
}

static void write_create(Writer *writer, const Change *change) {
    writer_mark(writer, change);
    family_write_creation(writer, new_table(change));
}

static void write_drops(Writer *writer, const Change *change, bool of_foreign_keys) {
    OBJECTS_EACH(constraint, old_table(change)->constraints) {
        if (!constraint->is_inherited && (constraint->target.name != NULL) == of_foreign_keys &&
            !writer_is_apart(writer, &constraint->object, NULL)) {
            EMIT("ALTER TABLE %s DROP CONSTRAINT IF EXISTS %s;",
                 writer_current_name(writer, change->pair), NAME(constraint->name));
        }
    }
}

/* The partition goes with its parent. The tables that it refers to may go before that. */
static void write_releasing(Writer *writer, const Change *change) {
    write_drops(writer, change, true);
}

/* The table itself goes with the one that is flattened. What it has of its own may be in the way
 * before that. */
static void write_clearing(Writer *writer, const Change *change) {
    write_drops(writer, change, true);
    write_drops(writer, change, false);
    OBJECTS_EACH(index, old_table(change)->indexes) {
        if (!index->is_inherited) {
            EMIT("DROP INDEX IF EXISTS %s;", QUALIFIED(object_name(&index->object)));
        }
    }
}

static void write_unlinking(Writer *writer, const Change *change) {
    const Table *table = old_table(change);
    VECTOR_EACH(name, table->parents) {
        if (family_keeps_link(change->pair,
                              pairing_old(writer->transition->pairing, &table_kind, *name))) {
            continue;
        }
        if (table->bounds != NULL) {
            EMIT("ALTER TABLE %s DETACH PARTITION %s;", QUALIFIED(*name), QUALIFIED(table->name));
        } else {
            EMIT("ALTER TABLE %s NO INHERIT %s;", QUALIFIED(table->name), QUALIFIED(*name));
        }
    }
}

/* From PostgreSQL 18 on NOT NULL is a constraint, which a child has under its parent's name and any
 * other table under its own. It can only be renamed while it is not inherited. */
static void write_not_null_names(Writer *writer, const Change *change) {
    const Table *table = new_table(change);
    Strings rows = {0};
    OBJECTS_EACH(column, table->columns) {
        if (column->is_required) {
            VECTOR_PUSH(writer->arena, rows,
                        SQL("(%s, %s)", LITERAL(column->name),
                            LITERAL(family_not_null_name(writer, table, column))));
        }
    }
    if (rows.count == 0) {
        return;
    }
    EMIT("/* Where NOT NULL is a constraint with a name, that follows the table's parents. */");
    blocks_write_helper(
        writer, "DECLARE\n  command text;\n",
        SQL("  FOR command IN SELECT format('ALTER TABLE %%s RENAME CONSTRAINT %%I TO %%I',\n"
            "      conrelid::regclass, conname, wanted)\n"
            "    FROM (VALUES %s) AS names (name, wanted)\n"
            "    JOIN pg_attribute ON attrelid = %s::regclass AND attname = name\n"
            "    JOIN pg_constraint AS k ON conrelid = attrelid AND conkey[1] = attnum\n"
            "    WHERE contype = 'n' AND coninhcount = 0 AND NOT EXISTS (SELECT FROM "
            "pg_constraint\n"
            "      WHERE conrelid = k.conrelid AND conname = wanted)\n"
            "  LOOP\n    EXECUTE command;\n  END LOOP;\n",
            strings_join(writer->arena, &rows, ",\n      "), LITERAL(QUALIFIED(table->name))));
}

/* An heir that is replaced is made with its links. */
static void write_linking(Writer *writer, const Change *change) {
    const Family *family = family_of(change->pair);
    const Table *table = new_table(change);
    if (family->is_replaced && table->bounds == NULL) {
        return;
    }
    if (!table->is_archived) {
        write_not_null_names(writer, change);
    }
    for (size_t index = family->kept.count; index < table->parents.count; index++) {
        family_write_link(writer, table, table->parents.items[index]);
    }
}

static void write_new_bounds(Writer *writer, const Change *change) {
    family_write_link(writer, new_table(change), new_table(change)->parents.items[0]);
}

static void write_lifting(Writer *writer, const Change *change) {
    PAIRS_EACH(column, change->pair, &column_kind) {
        if (family_lifts_default(writer->transition->pairing, column)) {
            EMIT("ALTER TABLE %s ALTER COLUMN %s DROP DEFAULT;",
                 writer_current_name(writer, column), NAME(writer_current_member(writer, column)));
        }
    }
}

/* What the parents' statements have just done to the copies, the child sets right again. */
static void write_overrides(Writer *writer, const Change *change) {
    PAIRS_EACH(pair, change->pair, &column_kind) {
        const Column *column = as_column(pair->to);
        const Pair *original = family_original(pair, true);
        if (family_overrides_default(writer->transition->pairing, pair)) {
            family_write_default(writer, column, column->default_value);
        }
        if (family_overrides_requirement(pair)) {
            EMIT("ALTER TABLE %s ALTER COLUMN %s SET NOT NULL;", QUALIFIED(change->to->name),
                 NAME(column->name));
        }
        if (original != NULL && (original->from == NULL || original->is_remade)) {
            writer_rules(writer, &column_kind)->write_after_owner(writer, pair->to);
        }
    }
}

/* A child that goes is unlinked early. It then is in the way of no other, and data.sql can copy its
 * rows into the parent. */
static void plan_drop(Writer *writer, const Change *change) {
    const Family *family = family_of(change->pair);
    const Pair *parent = family_old_parent(writer->transition->pairing, change->pair);
    if (family->is_merged) {
        writer_schedule(writer, change, PRIORITY_DROP_CONSTRAINT, write_clearing);
    } else if (family->returns_rows) {
        family_plan_regrouping(writer, change, parent);
        writer_schedule(writer, change, PRIORITY_COPY_ROWS, table_write_drop);
    } else if (parent != NULL && parent->to == NULL) {
        writer_schedule(writer, change, PRIORITY_DROP_TABLE, write_releasing);
    } else {
        schedule(writer, change, PRIORITY_DETACH, write_unlinking);
        writer_schedule(writer, change, PRIORITY_DROP_TABLE, table_write_drop);
    }
}

static void plan_alteration(Writer *writer, const Change *change) {
    const Pairing *pairing = writer->transition->pairing;
    if (table_change_is(change, TABLE_FIELD_PARENTS)) {
        schedule(writer, change, PRIORITY_DETACH, write_unlinking);
        schedule(writer, change, PRIORITY_ATTACH, write_linking);
    } else if (table_change_is(change, TABLE_FIELD_BOUNDS)) {
        schedule(writer, change,
                 family_is_late(pairing, change->pair) ? PRIORITY_ADD_LATE_TABLE
                                                       : PRIORITY_ADD_TABLE,
                 write_new_bounds);
    } else if (table_change_is(change, TABLE_FIELD_OVERRIDES)) {
        schedule(writer, change, PRIORITY_DROP_DEFAULT, write_lifting);
        schedule(writer, change, PRIORITY_SET_ARCHIVE_DEFAULT, write_overrides);
    } else if (table_change_is(change, TABLE_FIELD_COPY)) {
        family_plan_copy(writer, change);
    }
}

static bool refers_to_partitions(const Pairing *pairing, const Constraint *key) {
    const Pair *target = pairing_old(pairing, &table_kind, key->target);
    return target != NULL && target->to != NULL && !key->is_inherited &&
           storage_of(target->from)->partition_key != NULL;
}

static void write_freeing(Writer *writer, const Change *change) {
    OBJECTS_EACH(key, old_table(change)->constraints) {
        if (refers_to_partitions(writer->transition->pairing, key)) {
            EMIT("ALTER TABLE IF EXISTS %s DROP CONSTRAINT IF EXISTS %s;",
                 QUALIFIED(change->from->name), NAME(key->name));
        }
    }
}

/* A table that goes must not keep a partition from being detached before that. */
static void plan_freeing(Writer *writer, const Change *change) {
    OBJECTS_EACH(key, old_table(change)->constraints) {
        if (refers_to_partitions(writer->transition->pairing, key)) {
            schedule(writer, change, PRIORITY_DROP_FOREIGN_KEY, write_freeing);
            return;
        }
    }
}

bool family_plan(Writer *writer, const Change *change) {
    const Pairing *pairing = writer->transition->pairing;
    if (change->verb == VERB_DROP) {
        plan_freeing(writer, change);
    }
    if (change->verb == VERB_DROP && old_table(change)->parents.count > 0) {
        plan_drop(writer, change);
        return true;
    }
    bool is_new_child = change->verb == VERB_CREATE && new_table(change)->parents.count > 0;
    if (is_new_child) {
        writer_schedule(writer, change,
                        family_is_late(pairing, change->pair) ? PRIORITY_ADD_LATE_TABLE
                                                              : PRIORITY_ADD_TABLE,
                        write_create);
    }
    plan_alteration(writer, change);
    if (is_new_child || table_change_is(change, TABLE_FIELD_PARENTS) ||
        table_change_is(change, TABLE_FIELD_BOUNDS)) {
        family_plan_regrouping(writer, change, family_new_parent(pairing, change->pair));
    }
    return is_new_child;
}
