#include "migrate/postgres/hidden_rows.h"

#include "migrate/kinds/column/column.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/relation/relation.h"
#include "migrate/steps/blocks.h"

#define PURPOSE "forced_row_security"

typedef struct {
    Strings literals;
    PointerMap pairs;
} Tables;

static void add_table(Writer *writer, Tables *tables, QualifiedName name) {
    const Pair *pair = pairing_new_named(writer->transition->pairing, &table_kind, name);
    if (pair != NULL && pair->from != NULL && !pair->is_remade && !pair->to->is_archived &&
        pointer_map_get(&tables->pairs, pair) == NULL) {
        pointer_map_put(&tables->pairs, pair, pair);
        VECTOR_PUSH(writer->arena, tables->literals, LITERAL(QUALIFIED(name)));
    }
}

static void add_list_holders(Writer *writer, Tables *tables, const Object *lookup) {
    OBJECTS_EACH(table, writer->transition->pairing->to->tables) {
        OBJECTS_EACH(relation, table->relations) {
            if (relation->kind == RELATION_ARRAY && text_equal(relation->model, lookup->model)) {
                add_table(writer, tables, table->name);
            }
        }
    }
}

/* Rewriting a table, building an index and validating a check go past row security by themselves.
 * An online validation is left out, because lifting the force would lock the table for all that
 * time. */
static Strings tables_that_are_read(Writer *writer) {
    Tables tables = {.pairs = {.arena = writer->arena}};
    OBJECTS_EACH(step, writer->steps) {
        const Change *change = step->change;
        const Constraint *key = as_constraint(change->to);
        if (key != NULL && change->verb == VERB_CREATE && key->target.name != NULL &&
            !key->is_not_valid) {
            add_table(writer, &tables, key->parent->name);
            add_table(writer, &tables, key->target);
        } else if (change_is(change, VERB_DROP, &lookup_row_kind)) {
            add_list_holders(writer, &tables, change->pair->parent->to);
        } else if (change->to != NULL &&
                   (column_change(change) == COLUMN_TYPE
                        ? (change->hazards & (HAZARD_NARROWING | HAZARD_REPLACES)) != 0
                        : column_change(change) == COLUMN_GENERATION &&
                              (change->hazards & HAZARD_SCAN) != 0)) {
            add_table(writer, &tables, change->to->parent->name);
        }
    }
    return tables.literals;
}

static void write_lifting(Writer *writer, const ChangeList *changes) {
    const Strings tables = tables_that_are_read(writer);
    Suspension suspension = {PURPOSE, "", "", {0}, ""};
    (void)changes;
    if (tables.count == 0) {
        return;
    }
    VECTOR_PUSH(
        writer->arena, suspension.queries,
        SQL("SELECT format('ALTER TABLE %%s NO FORCE ROW LEVEL SECURITY', id),\n"
            "      format('ALTER TABLE %%s FORCE ROW LEVEL SECURITY', id)\n"
            "    FROM unnest(ARRAY[%s]::regclass[]) AS id JOIN pg_class AS c ON c.oid = id\n"
            "    WHERE relforcerowsecurity AND row_security_active(id)",
            strings_join(writer->arena, &tables, ", ")));
    EMIT("/* The checks below have to see every row, also where row security is forced. */");
    blocks_write_suspension(writer, &suspension);
}

static void write_forcing(Writer *writer, const ChangeList *changes) {
    (void)changes;
    if (tables_that_are_read(writer).count > 0) {
        blocks_write_replay(writer, PURPOSE);
    }
}

/* Which foreign keys of new tables get a statement of their own is known only after the sort. So
 * these two steps are always there, and may write nothing. */
void hidden_rows_plan(Writer *writer) {
    const Change *any =
        writer->transition->changes.count > 0 ? writer->transition->changes.items[0] : NULL;
    if (any != NULL) {
        writer_schedule_aside(writer, any, PRIORITY_SHOW_ROWS, write_lifting);
        writer_schedule_aside(writer, any, PRIORITY_RESTORE, write_forcing);
    }
}
