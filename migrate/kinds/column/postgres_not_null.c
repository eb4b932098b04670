/* Whether a column is required. From PostgreSQL 18 on that is a constraint, with a name of its own.
 */
#include "migrate/kinds/column/postgres_steps.h"
#include "migrate/steps/blocks.h"

/* The key of the set of names in the writer's memos. */
static const char taken_names = 0;

static void note_taken_names(Writer *writer, const Schema *schema, Map *names) {
    const Pairing *pairing = writer->transition->pairing;
    OBJECTS_EACH(table, schema->tables) {
        const Pair *pair = schema == pairing->from ? pairing_of(pairing, &table->object) : NULL;
        bool is_leaving = pair != NULL && pair->from != pair->to;
        OBJECTS_EACH(column, table->columns) {
            if (column->is_required && (column->not_null.name != NULL || is_leaving)) {
                map_add(names, column_not_null_name(writer->arena, column));
            }
        }
    }
}

/* The server adds a number to a default name that any constraint in the namespace has, even that of
 * a table which is about to be dropped. Given the same name outright, it takes it. */
const char *column_written_not_null_name(Writer *writer, const Column *column) {
    const Pairing *pairing = writer->transition->pairing;
    if (column->not_null.name != NULL || !column->is_required || column->is_inherited ||
        pairing->postgres < FIRST_WITH_NOT_NULL_NAMES) {
        return column->not_null.name;
    }
    Map *names = pointer_map_get(&writer->memos, &taken_names);
    if (names == NULL) {
        names = ARENA_NEW(writer->arena, Map);
        names->arena = writer->arena;
        note_taken_names(writer, pairing->from, names);
        note_taken_names(writer, pairing->to, names);
        pointer_map_put(&writer->memos, &taken_names, names);
    }
    const char *usual = column_not_null_name(writer->arena, column);
    return map_get(names, usual) != NULL ? usual : NULL;
}

void column_write_not_null(Writer *writer, const Column *column) {
    const NotNull *constraint = &column->not_null;
    EMIT("ALTER TABLE %s ADD %sNOT NULL %s%s%s;", QUALIFIED(column->parent->name),
         constraint->name != NULL ? SQL("CONSTRAINT %s ", NAME(constraint->name)) : "",
         NAME(column->name), constraint->is_no_inherit ? " NO INHERIT" : "",
         constraint->is_not_valid ? " NOT VALID" : "");
}

void column_write_relaxation(Writer *writer, const Change *change) {
    column_write_alter(writer, change, "DROP NOT NULL");
}

void column_write_requirement(Writer *writer, const Change *change) {
    const Column column = column_as_written(writer, new_column(change));
    const NotNull *constraint = &column.not_null;
    if (constraint->name != NULL || constraint->is_no_inherit || constraint->is_not_valid) {
        column_write_not_null(writer, &column);
    } else {
        column_write_alter(writer, change, "SET NOT NULL");
    }
}

/* Only the server knows the name that it has given: it adds a number to one that is taken. The
 * statement is `verb`, that name and `rest`. Before PostgreSQL 18 the block finds nothing. */
static void write_on_unnamed(Writer *writer, const Column *column, const char *verb,
                             const char *rest, const char *filter) {
    const char *table = QUALIFIED(column->parent->name);
    blocks_write(writer, "DECLARE\n  own name;\n",
                 SQL("  FOR own IN SELECT conname FROM pg_constraint AS k JOIN pg_attribute\n"
                     "      ON attrelid = conrelid AND attnum = conkey[1]\n"
                     "    WHERE contype = 'n' AND coninhcount = 0 AND conrelid = %s::regclass\n"
                     "      AND attname = %s%s\n"
                     "  LOOP\n    EXECUTE %s || quote_ident(own) || %s;\n  END LOOP;\n",
                     LITERAL(table), LITERAL(column->name), filter,
                     LITERAL(SQL("ALTER TABLE %s %s CONSTRAINT ", table, verb)), LITERAL(rest)));
}

const char *column_not_null_name(Arena *arena, const Column *column) {
    return column->not_null.name != NULL
               ? column->not_null.name
               : column_usual_not_null_name(arena, column->parent->name.name, column->name);
}

/* A default name follows a rename only if it is still the default one, and the new one is free. */
static void write_name(Writer *writer, const Change *change) {
    const Column *from = old_column(change);
    const Column *to = new_column(change);
    const char *name = column_not_null_name(writer->arena, to);
    const char *filter = SQL(" AND conname <> %s", LITERAL(name));
    if (from->not_null.name == NULL && to->not_null.name == NULL) {
        filter = SQL(" AND conname = %s\n      AND NOT EXISTS (SELECT FROM pg_constraint\n"
                     "        WHERE conrelid = k.conrelid AND conname = %s)",
                     LITERAL(column_not_null_name(writer->arena, from)), LITERAL(name));
    }
    if (from->not_null.name == NULL) {
        write_on_unnamed(writer, to, "RENAME", SQL(" TO %s", NAME(name)), filter);
    } else if (!text_equal(from->not_null.name, name)) {
        EMIT("ALTER TABLE %s RENAME CONSTRAINT %s TO %s;", QUALIFIED(to->parent->name),
             NAME(from->not_null.name), NAME(name));
    }
}

static void write_inheritance(Writer *writer, const Change *change) {
    const Column *to = new_column(change);
    const char *rest = to->not_null.is_no_inherit ? " NO INHERIT" : " INHERIT";
    if (to->not_null.name == NULL) {
        write_on_unnamed(writer, to, "ALTER", rest, "");
    } else {
        EMIT("ALTER TABLE %s ALTER CONSTRAINT %s%s;", QUALIFIED(to->parent->name),
             NAME(to->not_null.name), rest);
    }
}

/* SET NOT NULL validates the constraint that is there, but refuses one that is NO INHERIT. No
 * statement makes a valid one not valid again. */
static void write_validity(Writer *writer, const Change *change) {
    const NotNull *constraint = &new_column(change)->not_null;
    if (constraint->is_not_valid) {
        column_write_relaxation(writer, change);
        column_write_not_null(writer, new_column(change));
    } else if (constraint->name != NULL) {
        EMIT("ALTER TABLE %s VALIDATE CONSTRAINT %s;", QUALIFIED(new_table(change)->name),
             NAME(constraint->name));
    } else if (constraint->is_no_inherit) {
        write_on_unnamed(writer, new_column(change), "VALIDATE", "", "");
    } else {
        column_write_alter(writer, change, "SET NOT NULL");
    }
}

/* A name is given up early, since a new column may want it. */
void column_plan_not_null(Writer *writer, const Change *change) {
    ColumnField field = (ColumnField)(change->field - column_kind.fields);
    Step *step = field == COLUMN_FIELD_NOT_NULL_NAME
                     ? writer_schedule(writer, change, PRIORITY_RELAX, write_name)
                 : field == COLUMN_FIELD_NOT_NULL_VALIDITY
                     ? writer_schedule(writer, change, PRIORITY_REQUIRE, write_validity)
                     : writer_schedule(writer, change, PRIORITY_RELAX, write_inheritance);
    step->builds = step->removes = false;
}

bool column_yields_not_null_name(Arena *arena, const Change *drop) {
    const Column *from = old_column(drop);
    const Table *table = new_table(drop);
    for (size_t index = 0; from->is_required && table != NULL && index < table->columns.count;
         index++) {
        const Column *other = table->columns.items[index];
        if (other->is_required && (other->not_null.name != NULL || from->not_null.name != NULL) &&
            text_equal(column_not_null_name(arena, other), column_not_null_name(arena, from))) {
            return true;
        }
    }
    return false;
}
