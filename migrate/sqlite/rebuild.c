/* What ALTER TABLE cannot do is done by SQLite's documented rebuild: a new table, a copy of the
 * rows, and a swap. By then the old table has every column under its new name. Columns that go are
 * copied too and dropped afterwards, so that a DROP COLUMN shows each loss. */
#include "migrate/postgres/syntax.h"
#include "migrate/schema/naming.h"
#include "migrate/sqlite/writer.h"

#include <string.h>

bool sqlite_adds_natively(const Change *change) {
    const Column *column = change->new_column;
    Value value = column->default_value;
    bool is_constant = value.kind == VALUE_NUMBER || value.kind == VALUE_BOOLEAN ||
                       (value.kind == VALUE_STRING && column->type.kind != TYPE_BYTEA &&
                        strpbrk(value.text, "\r\n") == NULL);
    return column->generation == GENERATION_NONE && change->fill.kind == VALUE_NONE &&
           !change->needs_placeholders &&
           (is_constant || (value.kind == VALUE_NONE && !column->is_required));
}

const Constraint *sqlite_own_reference(const Change *change) {
    VECTOR_EACH(key, change->new_table->constraints) {
        if ((*key)->kind == CONSTRAINT_FOREIGN_KEY && (*key)->columns.count == 1 &&
            text_equal((*key)->columns.items[0], change->new_column->name) &&
            sqlite_adds_natively(change) && change->new_column->default_value.kind == VALUE_NONE) {
            return *key;
        }
    }
    return NULL;
}

static bool comes_with_column(const ChangeList *changes, const Constraint *constraint) {
    VECTOR_EACH(change, *changes) {
        if ((*change)->kind == CHANGE_ADD_COLUMN && sqlite_own_reference(*change) == constraint) {
            return true;
        }
    }
    return false;
}

static bool needs_rebuild(Writer *writer, const ChangeList *changes, const Change *change) {
    Arena *arena = writer->arena;
    const Column *from = change->old_column;
    const Column *to = change->new_column;
    switch (change->kind) {
    case CHANGE_ADD_COLUMN:
        return !sqlite_adds_natively(change);
    case CHANGE_DROP_COLUMN:
        return from->generation == GENERATION_COMPUTED || change->old_table->columns.count == 1;
    case CHANGE_COLUMN_TYPE:
        return change->conversion != NULL ||
               !text_equal(
                   sqlite_column(
                       writer,
                       &(Column){"", .type = from->type, .default_value = from->default_value,
                                 .generation = from->generation, .collation = from->collation},
                       change->old_table),
                   sqlite_column(writer,
                                 &(Column){"", .type = to->type, .default_value = to->default_value,
                                           .generation = to->generation,
                                           .collation = to->collation},
                                 change->new_table));
    case CHANGE_COLUMN_DEFAULT:
        return !text_equal(sqlite_value(arena, &from->type, from->default_value),
                           sqlite_value(arena, &to->type, to->default_value));
    case CHANGE_COLUMN_GENERATION:
        return !column_has_sequence(from) || !column_has_sequence(to);
    case CHANGE_ADD_CONSTRAINT:
        return !comes_with_column(changes, change->new_constraint);
    default:
        return change->kind == CHANGE_DROP_CONSTRAINT || change->kind == CHANGE_REQUIRE_COLUMN ||
               change->kind == CHANGE_RELAX_COLUMN;
    }
}

bool sqlite_needs_rebuild(Writer *writer, const ChangeList *changes) {
    VECTOR_EACH(change, *changes) {
        if (needs_rebuild(writer, changes, *change)) {
            return true;
        }
    }
    return false;
}

const char *sqlite_doomed_name(Writer *writer, const Change *change) {
    const char *name = change->old_column->name;
    return change_drops_early(change) ? naming_fit(writer->arena, SQL("_going:%s", name))
           : change->parked != NULL   ? change->parked
                                      : name;
}

static const char *source_of(Writer *writer, const ChangeList *changes, const Column *column) {
    VECTOR_EACH(slot, *changes) {
        const Change *change = *slot;
        if (change->kind == CHANGE_COLUMN_TYPE && change->new_column == column &&
            change->conversion != NULL) {
            dialect_mark(&writer->sql, change);
            return SQL("(%s)", change->conversion);
        }
    }
    return NAME(column->name);
}

static bool counts(const Table *table) {
    const Constraint *key = table_primary_key(table);
    return key != NULL && column_has_sequence(table_column(table, key->columns.items[0]));
}

void sqlite_rebuild(Writer *writer, const ChangeList *changes) {
    Arena *arena = writer->arena;
    const Table *table = changes->items[0]->new_table;
    const char *name = table->name.name;
    const char *copy = SQL(SQLITE_REBUILD_PREFIX "%s", name);
    Strings extras = {0};
    Strings columns = {0};
    Strings sources = {0};
    VECTOR_EACH(change, *changes) {
        const Column *old = (*change)->old_column;
        if ((*change)->kind == CHANGE_DROP_COLUMN && old->generation != GENERATION_COMPUTED) {
            VECTOR_PUSH(arena, columns, sqlite_doomed_name(writer, *change));
            VECTOR_PUSH(arena, sources, NAME(VECTOR_LAST(columns)));
            VECTOR_PUSH(arena, extras, SQL("%s %s", VECTOR_LAST(sources), sqlite_type(arena, old)));
        } else if ((*change)->kind == CHANGE_ADD_CONSTRAINT ||
                   (*change)->kind == CHANGE_DROP_COLUMN) {
            dialect_mark(&writer->sql, *change);
        }
    }
    sqlite_create_table(writer, copy, table, &extras);
    VECTOR_EACH(column, table->columns) {
        if ((*column)->generation != GENERATION_COMPUTED) {
            VECTOR_PUSH(arena, columns, (*column)->name);
            VECTOR_PUSH(arena, sources, source_of(writer, changes, *column));
        }
    }
    EMIT("INSERT INTO %s (%s)\nSELECT %s FROM %s;", NAME(copy), postgres_names(arena, &columns),
         strings_join(arena, &sources, ", "), NAME(name));
    if (counts(table) && counts(changes->items[0]->old_table)) {
        const char *literal = quote_plain_literal(arena, copy);
        EMIT("/* The counter goes on from where it was. */");
        EMIT("UPDATE sqlite_sequence SET seq = max(seq, coalesce((SELECT seq FROM sqlite_sequence "
             "WHERE name = %s), 0)) WHERE name = %s;",
             quote_plain_literal(arena, name), literal);
    }
    EMIT("/* Views and other tables go on naming the table while it is swapped. */");
    EMIT("PRAGMA legacy_alter_table = ON;\nDROP TABLE %s;\nALTER TABLE %s RENAME TO %s;\nPRAGMA "
         "legacy_alter_table = OFF;",
         NAME(name), NAME(copy), NAME(name));
    VECTOR_EACH(index, table->indexes) {
        sqlite_create_index(writer, table, *index, true);
    }
}
