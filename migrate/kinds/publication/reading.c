/* CREATE PUBLICATION, and ALTER PUBLICATION ... ADD as pg_dump prints it. */
#include "migrate/kinds/publication/publication.h"
#include "migrate/kinds/table/table.h"
#include "migrate/statements/table_parts.h"
#include "migrate/statements/upkeep.h"

static int compare_tables(const void *left, const void *right) {
    return qualified_compare(((const PublishedTable *)left)->name,
                             ((const PublishedTable *)right)->name);
}

const PublishedTable *publication_table(const Publication *publication, QualifiedName name) {
    return publication->tables.count > 0
               ? bsearch(&(PublishedTable){.name = name}, publication->tables.items,
                         publication->tables.count, sizeof(PublishedTable), compare_tables)
               : NULL;
}

static PublishedTable read_table(Statement *statement) {
    PublishedTable table = {.has_children = !statement_take(statement, "only")};
    bool is_enclosed = statement_take(statement, "(");
    table.name = statement_qualified(statement);
    if (is_enclosed || (statement->rest.count > 0 && token_is(statement->rest.items, "*"))) {
        statement_take(statement, "?");
    }
    if (statement_is_at(statement, "(")) {
        Statement list = statement_group(statement);
        table.columns = statement_names(&list);
        strings_sort(&table.columns);
    }
    table.filter = statement_take(statement, "where") ? statement_condition(statement) : NULL;
    return table;
}

/* A name without TABLE or TABLES IN SCHEMA is of the same sort as the one before it. */
static void read_contents(Statement *statement, Publication *publication) {
    bool is_space = false;
    do {
        is_space = statement_take(statement, "tables in schema") ||
                   (!statement_take(statement, "table") && is_space);
        if (!is_space) {
            VECTOR_PUSH(statement->arena, publication->tables, read_table(statement));
            continue;
        }
        const char *space = statement_take(statement, "current_schema") ? DEFAULT_NAMESPACE
                                                                        : statement_name(statement);
        if (!strings_contain(&publication->spaces, space)) {
            VECTOR_PUSH(statement->arena, publication->spaces, space);
        }
    } while (statement_take(statement, ","));
    strings_sort(&publication->spaces);
}

static const char *order_operations(Statement *statement, const char *written) {
    Statement all = statement_of(statement->arena, PUBLISH_ALL);
    Statement list = statement_of(statement->arena, written);
    const Strings known = statement_names(&all);
    const Strings wanted = list.rest.count > 0 ? statement_names(&list) : (Strings){0};
    Strings ordered = {0};
    VECTOR_EACH(operation, wanted) {
        if (!strings_contain(&known, *operation)) {
            statement_fail(statement, SCHEMA002, "a publication cannot publish \"%s\"", *operation)
                ->hint = "It can publish " PUBLISH_ALL ".";
        }
    }
    VECTOR_EACH(operation, known) {
        if (strings_contain(&wanted, *operation)) {
            VECTOR_PUSH(statement->arena, ordered, *operation);
        }
    }
    return ordered.count < known.count ? strings_join(statement->arena, &ordered, ", ") : NULL;
}

Object *publication_read(Statement *statement) {
    if (!statement_take(statement, "publication")) {
        return NULL;
    }
    Publication *publication = object_new(statement->arena, &publication_kind);
    publication->name = (QualifiedName){DEFAULT_NAMESPACE, statement_name(statement)};
    publication->has_all_tables = statement_take(statement, "for all tables");
    if (statement_take(statement, "for")) {
        read_contents(statement, publication);
        VECTOR_SORT(publication->tables, compare_tables);
    }
    if (statement_take(statement, "with")) {
        properties_read(statement, &publication->object);
    }
    if (publication->publish != NULL) {
        publication->publish = order_operations(statement, publication->publish);
    }
    return &publication->object;
}

bool publication_amend(Statement *statement) {
    if (!statement_is_at(statement, "alter publication ? add")) {
        return false;
    }
    statement_take(statement, "alter publication");
    Publication *publication = (Publication *)upkeep_find_altered(statement, "PUBLICATION");
    statement_take(statement, "add");
    if (publication != NULL && publication->has_all_tables) {
        statement_fail(statement, SCHEMA004, "this publication has all tables already")->hint =
            "Leave out FOR ALL TABLES, or this statement.";
    }
    read_contents(statement, publication != NULL ? publication : &(Publication){0});
    return true;
}

static bool gets_entry_from(const Table *child, const NameMap *entries, PublishedTable *entry) {
    VECTOR_EACH(parent, child->parents) {
        const PublishedTable *found = name_map_get(entries, *parent);
        if (found != NULL && found->has_children) {
            *entry = (PublishedTable){child->name, found->columns, found->filter, true};
            return true;
        }
    }
    return false;
}

/* Without ONLY, the server lists each table that inherits at that moment. A partition is sent as
 * part of its parent, and is not listed. */
static void add_children(Arena *arena, const Schema *schema, Publication *publication,
                         NameMap *entries) {
    for (bool has_more = true; has_more;) {
        has_more = false;
        OBJECTS_EACH(table, schema->tables) {
            PublishedTable entry;
            if (table->bounds == NULL && name_map_get(entries, table->name) == NULL &&
                gets_entry_from(table, entries, &entry)) {
                name_map_put(entries, table->name, field_duplicate(arena, &entry, sizeof entry));
                VECTOR_PUSH(arena, publication->tables, entry);
                has_more = true;
            }
        }
    }
}

void publication_complete(const StatementScope *scope, const Object *object) {
    Arena *arena = scope->context->arena;
    Publication *publication = (Publication *)object;
    NameMap entries = name_map(arena);
    VECTOR_EACH(table, publication->tables) {
        if (name_map_get(&entries, table->name) != NULL) {
            context_error(scope->context, SCHEMA005, object->span,
                          "this publication has the table %s twice",
                          qualified_display(arena, table->name))
                ->hint = "Keep one.";
        }
        name_map_put(&entries, table->name, field_duplicate(arena, table, sizeof *table));
        table_parts_check(scope, object, table->name, &table->columns, table->filter);
    }
    add_children(arena, scope->schema, publication, &entries);
    VECTOR_SORT(publication->tables, compare_tables);
}
