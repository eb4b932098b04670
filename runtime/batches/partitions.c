/* Takes a partitioned table one partition at a time.
 *
 * Through the table itself, each batch would plan and lock all partitions, and disable the triggers
 * of each. With some hundreds of them that takes longer than a batch may. */
#include "base/text.h"
#include "migrate/sql/quote.h"
#include "migrate/sql/words.h"
#include "runtime/batches/walk.h"

ROW_TYPE(PartRow, id, name, is_leaf, is_alike, has_own_hooks, partition_key);

/* Policies and privileges are those of the table that a statement names. For the owner of all parts
 * that makes no difference, unless the migration has asked for policies to hold. */
static const char parts_query[] =
    "SELECT id, format('%s.%I', relnamespace::regnamespace, relname) AS name,"
    "  relkind = 'r' AS is_leaf,"
    "  relkind IN ('r', 'p') AND (relispartition OR relkind = 'p')"
    "    AND pg_has_role(relowner, 'USAGE') AND has_schema_privilege(relnamespace, 'USAGE')"
    "    AND NOT (relrowsecurity AND current_setting('row_security')::boolean) AS is_alike,"
    "  relhasrules OR EXISTS (SELECT FROM pg_catalog.pg_trigger"
    "    WHERE tgrelid = id AND tgtype & 1 = 0 AND tgenabled <> 'D') AS has_own_hooks,"
    "  pg_get_partkeydef(id) AS partition_key "
    "FROM family JOIN pg_catalog.pg_class ON oid = id ORDER BY id";

/* A partition may have defaults of its own, and no alias can stand for shop.orders.total. A
 * subquery on the table needs the table's own row security lifted. */
static bool needs_whole_table(const Walk *walk) {
    bool hides_rows = walk->table.suspension.hides_rows;
    SqlTokens rest = words_of(ARENA, walk->statement->text + walk->update.target_length);
    while (rest.count > 0) {
        if (tokens_match(&rest, "default") ||
            (hides_rows && token_is_among(rest.items, "select from using"))) {
            return true;
        }
        if (words_take(&rest, ".")) {
            SqlTokens next = rest;
            if (text_equal(words_take_name(ARENA, &next), walk->update.name) &&
                tokens_match(&next, ".")) {
                return true;
            }
        } else {
            words_take(&rest, "?");
        }
    }
    return false;
}

/* Only through the table itself can a row move to another partition. */
static bool may_move_rows(const Walk *walk, const char *partition_key) {
    VECTOR_EACH(column, walk->update.columns) {
        if (partition_key != NULL && (words_mention(partition_key, *column) ||
                                      strstr(partition_key, quote_identifier(ARENA, *column)))) {
            return true;
        }
    }
    return false;
}

bool partitions_list(Walk *walk, BatchTransaction *transaction, Partitions *partitions) {
    *partitions = (Partitions){0};
    if (!walk->table.is_partitioned || walk->update.is_only || needs_whole_table(walk)) {
        return true;
    }
    walk_begin(walk, transaction);
    const Rows *rows = walk_add_catalog_query(walk, transaction, parts_query);
    if (!walk_finish_reading(walk, transaction)) {
        return false;
    }
    bool fires = !walk->update.is_quiet || walk->table.suspension.has_hooks;
    ROWS_EACH(row, PartRow, ARENA, rows) {
        if (!cell_flag(row->is_alike) || (fires && cell_flag(row->has_own_hooks)) ||
            may_move_rows(walk, row->partition_key)) {
            *partitions = (Partitions){0};
            return true;
        }
        if (cell_flag(row->is_leaf)) {
            VECTOR_PUSH(ARENA, *partitions, (Partition){cell_number(row->id), row->name});
        }
    }
    return true;
}

BatchedUpdate partitions_restrict(Arena *arena, const BatchedUpdate *whole,
                                  const Partition *partition) {
    BatchedUpdate update = *whole;
    update.is_only = true;
    update.table = partition->name;
    update.alias = whole->alias != NULL ? whole->alias : quote_identifier(arena, whole->name);
    update.head =
        arena_format(arena, "%s ONLY %s AS %s%s", whole->is_delete ? "DELETE FROM" : "UPDATE",
                     update.table, update.alias, whole->head + whole->target_length);
    return update;
}
