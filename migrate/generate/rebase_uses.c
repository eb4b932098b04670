/* Lists the tables, columns, types, routines, enum values and lookup rows that a clause names.
 *
 * The graph of the model does not serve here. It holds what the server depends on, which leaves
 * out fills, conversions, enum values and lookup rows. */
#include "base/text.h"
#include "migrate/generate/rebase_names.h"
#include "migrate/kinds/column/column.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/enum/enum.h"
#include "migrate/kinds/lookup_row/lookup_row.h"
#include "migrate/kinds/relation/relation.h"
#include "migrate/sql/fragment_tokens.h"
#include "migrate/sql/quote.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

typedef struct {
    Arena *arena;
    const Schema *schema;
    Graph *graph;
    const SchemaIndex *index;
    Strings keys;
} Uses;

static void use(Uses *uses, const Object *object) {
    if (object != NULL) {
        VECTOR_PUSH(uses->arena, uses->keys, rebase_key(uses->arena, object));
    }
}

static void use_column(Uses *uses, QualifiedName owner, const char *name) {
    VECTOR_PUSH(uses->arena, uses->keys, rebase_member_key(uses->arena, &column_kind, owner, name));
}

/* The lookup table whose ids the column holds, or NULL. */
static const Table *lookup_of(const Uses *uses, const Column *column) {
    const Table *table = as_table(column->parent);
    if (table->kind == TABLE_LOOKUP && text_equal(column->name, "id")) {
        return table;
    }
    OBJECTS_EACH(key, table->constraints) {
        const Table *target = schema_table(uses->index, key->target);
        if (target != NULL && target->kind == TABLE_LOOKUP &&
            strings_contain(&key->columns, column->name)) {
            return target;
        }
    }
    return NULL;
}

/* An array of ids has no foreign key, so its relation tells which table they belong to. */
static const Table *array_lookup_of(const Uses *uses, const Column *column) {
    OBJECTS_EACH(relation, as_table(column->parent)->relations) {
        if (relation->kind != RELATION_ARRAY || !text_equal(relation->column, column->name)) {
            continue;
        }
        OBJECTS_EACH(table, uses->schema->tables) {
            if (table->kind == TABLE_LOOKUP && text_equal(table->model, relation->model)) {
                return table;
            }
        }
    }
    return NULL;
}

/* Takes each number in the text for an id, as in 2, '{1,2}' and coalesce(size, 2). */
static void use_ids(Uses *uses, const Column *column, const char *text) {
    const Table *lookup = lookup_of(uses, column);
    lookup = lookup != NULL ? lookup : array_lookup_of(uses, column);
    for (const char *at = strpbrk(text, DIGITS); lookup != NULL && at != NULL;
         at = strpbrk(at + strspn(at, DIGITS), DIGITS)) {
        long id = strtol(at > text && at[-1] == '-' ? at - 1 : at, NULL, 10);
        VECTOR_PUSH(uses->arena, uses->keys, rebase_row_key(uses->arena, lookup, id));
    }
}

/* The text is one value of the enum, or an array such as {calm,wild}. */
static void use_enum_values(Uses *uses, QualifiedName name, const char *text) {
    const Enumeration *type = schema_enumeration(uses->index, name);
    const char *literal = quote_literal(uses->arena, text);
    for (size_t index = 0; type != NULL && index < type->values.count; index++) {
        const EnumValue *value = type->values.items[index];
        if (text_equal(text, value->name) ||
            field_sql_may_hold(uses->arena, literal, value->name)) {
            use(uses, &value->object);
        }
    }
}

static void use_constant(Uses *uses, const Column *column, const char *text) {
    use_enum_values(uses, type_underlying_in(uses->graph, column->type).enumeration, text);
    use_ids(uses, column, text);
    if (text_equal(column->name, "value")) {
        use(uses, object_find(column->parent, &lookup_row_kind, text));
    }
}

static bool is_comparing(const FragmentTokens *tokens, size_t at) {
    static const int marks[] = {
        '=', '<', '>', '(', '-', ',', TOKEN_NOT_EQUALS, TOKEN_LESS_EQUALS, TOKEN_GREATER_EQUALS};
    for (size_t index = 0; index < COUNT_OF(marks); index++) {
        if (marks[index] == fragment_token_kind(tokens, at)) {
            return true;
        }
    }
    return fragment_token_is(tokens, at, "between in not when");
}

/* Finds the numbers beside a column, as in `size <> 2`, `2 = size` and `size IN (1, 2)`. */
static void use_compared_ids(Uses *uses, const Column *column, const char *sql,
                             const Mention *mention) {
    FragmentFault fault = {0};
    FragmentTokens tokens = fragment_tokens(uses->arena, sql, &fault);
    size_t first = fragment_token_at(&tokens, mention->qualifier_start);
    size_t next = fragment_token_at(&tokens, mention->end);
    size_t last = next;
    while (is_comparing(&tokens, last) || fragment_token_kind(&tokens, last) == TOKEN_INTEGER) {
        last++;
    }
    if (last > next) {
        use_ids(uses, column, fragment_tokens_text(uses->arena, sql, &tokens, next, last));
    }
    if (first >= 2 && is_comparing(&tokens, first - 1) &&
        fragment_token_kind(&tokens, first - 2) == TOKEN_INTEGER) {
        use_ids(uses, column,
                fragment_tokens_text(uses->arena, sql, &tokens, first - 2, first - 1));
    }
}

/* Adds a table, or the tables behind a view. Each is listed once. */
static void add_source(Uses *uses, ObjectList *sources, const Object *relation) {
    OBJECTS_EACH(source, *sources) {
        if (source == relation) {
            return;
        }
    }
    if (relation != NULL) {
        VECTOR_PUSH(uses->arena, *sources, (Object *)relation);
        VECTOR_EACH(name, relation->uses) {
            add_source(uses, sources, rebase_find_relation(uses->index, *name));
        }
    }
}

/* A constant that is not plainly compared with one column may be meant for any that is named. */
static void use_constants(Uses *uses, const Table *table, const Fragment *fragment,
                          const char *sql) {
    VECTOR_EACH(mention, fragment->mentions) {
        const Column *column =
            mention->kind == MENTION_COLUMN ? table_column(table, mention->name.name) : NULL;
        if (column == NULL) {
            continue;
        }
        use_compared_ids(uses, column, sql, mention);
        VECTOR_EACH(literal, fragment->mentions) {
            if (literal->kind == MENTION_LITERAL &&
                (literal->column == NULL || text_equal(literal->column, column->name))) {
                use_constant(uses, column, literal->name.name);
            }
        }
    }
}

static void use_mention(Uses *uses, const Clause *clause, const Fragment *fragment,
                        const Mention *mention) {
    const Column *own = as_column(clause->object);
    if (mention->kind == MENTION_COLUMN && clause->object->parent != NULL) {
        use_column(uses, clause->object->parent->name, mention->name.name);
    } else if (mention->kind == MENTION_TARGET_COLUMN) {
        use_column(uses, fragment->constraint.target, mention->name.name);
    } else if (mention->kind == MENTION_RELATION || mention->kind == MENTION_TYPE) {
        use(uses, rebase_find_relation(uses->index, mention->name));
        use(uses, graph_find(uses->graph, LOOKUP_TYPE, mention->name));
    } else if (mention->kind == MENTION_FUNCTION) {
        use(uses, graph_find(uses->graph, LOOKUP_ROUTINE, mention->name));
    } else if (mention->kind == MENTION_COLLATION) {
        use(uses, graph_find(uses->graph, LOOKUP_COLLATION, mention->name));
    } else if (mention->kind == MENTION_LITERAL) {
        QualifiedName relation = fragment_relation_in_literal(uses->arena, clause->text, mention);
        use(uses, rebase_find_relation(uses->index, relation));
        use(uses, schema_find(uses->index, &sequence_kind, relation));
        use_enum_values(uses, mention->cast, mention->name.name);
        if (own != NULL && mention->column == NULL) {
            use_enum_values(uses, type_underlying_in(uses->graph, own->type).enumeration,
                            mention->name.name);
        }
    }
}

static void use_sql(Uses *uses, const Clause *clause) {
    const Fragment *fragment = fragment_read(uses->arena, clause->fragment, clause->text);
    ObjectList sources = {0};
    add_source(uses, &sources, clause->object->parent);
    VECTOR_EACH(name, fragment->relations) {
        add_source(uses, &sources, rebase_find_relation(uses->index, *name));
    }
    VECTOR_EACH(mention, fragment->mentions) {
        use_mention(uses, clause, fragment, mention);
    }
    OBJECTS_EACH(source, sources) {
        if (as_table(source) != NULL) {
            use_constants(uses, as_table(source), fragment, clause->text);
        }
    }
    if (as_column(clause->object) != NULL) {
        use_ids(uses, as_column(clause->object), clause->text);
    }
    ColumnReferences references = rebase_resolve_clause(uses->arena, uses->index, clause);
    VECTOR_EACH(reference, references) {
        for (size_t index = 0; !reference->is_star && index < reference->keys.count; index++) {
            VECTOR_PUSH(uses->arena, uses->keys, reference->keys.items[index]);
        }
    }
}

ColumnReferences rebase_resolve_clause(Arena *arena, const SchemaIndex *index,
                                       const Clause *clause) {
    if (clause->form != CLAUSE_SQL) {
        return (ColumnReferences){0};
    }
    if (clause->fragment == FRAGMENT_QUERY) {
        return rebase_resolve_query(arena, index, clause->text);
    }
    if (clause->fragment != FRAGMENT_EXPRESSION ||
        !fragment_read(arena, FRAGMENT_EXPRESSION, clause->text)->has_subquery) {
        return (ColumnReferences){0};
    }
    return rebase_resolve_query(arena, index,
                                arena_format(arena, "SELECT (%s) FROM %s", clause->text,
                                             qualified_quote(arena, clause->object->parent->name)));
}

Strings rebase_clause_uses(Graph *graph, const SchemaIndex *index, const Clause *clause) {
    if (clause->form == CLAUSE_DEFINITION) {
        return rebase_definition_uses(graph, clause->object);
    }
    Uses uses = {graph_arena(graph), graph_schema(graph), graph, .index = index};
    const Constraint *key = as_constraint(clause->object);
    const Column *column = as_column(clause->object);
    if (clause->form == CLAUSE_SQL) {
        use_sql(&uses, clause);
    } else if (clause->form == CLAUSE_VALUE && column != NULL) {
        use_constant(&uses, column, clause->text);
    } else if (column != NULL) {
        use(&uses, schema_find(index, &enumeration_kind, column->type.enumeration));
    } else if (key != NULL) {
        use(&uses, rebase_find_relation(index, key->target));
        VECTOR_EACH(name, key->columns) {
            use_column(&uses, key->parent->name, *name);
        }
        VECTOR_EACH(name, key->target_columns) {
            use_column(&uses, key->target, *name);
        }
    }
    return uses.keys;
}
