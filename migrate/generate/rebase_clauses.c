/* Lists the parts of a schema's definitions that can name something. */
#include "base/text.h"
#include "migrate/generate/rebase_names.h"
#include "migrate/kinds/column/column.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/index/index.h"
#include "migrate/kinds/view/view.h"

static void add_clause(Arena *arena, Clauses *clauses, Clause clause) {
    if (clause.text != NULL) {
        VECTOR_PUSH(arena, *clauses, clause);
    }
}

static Clause sql_clause(const Object *object, const char *role, FragmentKind kind,
                         const char *sql) {
    return (Clause){object, role, sql, CLAUSE_SQL, kind, false};
}

static Clause value_clause(const Object *object, const char *role, Value value, bool acts_once) {
    return (Clause){object,
                    role,
                    value.text,
                    value.kind == VALUE_SQL ? CLAUSE_SQL : CLAUSE_VALUE,
                    FRAGMENT_EXPRESSION,
                    acts_once};
}

static void add_column_clauses(Arena *arena, Clauses *clauses, const Column *column) {
    const Object *object = &column->object;
    Clause conversion = sql_clause(object, "conversion", FRAGMENT_EXPRESSION, column->converted_by);
    conversion.acts_once = true;
    add_clause(arena, clauses, conversion);
    Clause way_back =
        sql_clause(object, "conversion back", FRAGMENT_EXPRESSION, column->converted_back_by);
    way_back.acts_once = true;
    add_clause(arena, clauses, way_back);
    add_clause(arena, clauses, value_clause(object, "fill", column->filled_with, true));
    add_clause(arena, clauses, value_clause(object, "default", column->default_value, false));
    add_clause(arena, clauses,
               sql_clause(object, "expression", FRAGMENT_EXPRESSION, column->computed_by));
    if (column->type.kind == TYPE_ENUM) {
        add_clause(arena, clauses,
                   (Clause){object, "type", qualified_display(arena, column->type.enumeration),
                            .form = CLAUSE_TYPE});
    } else if (column->type.kind == TYPE_RAW) {
        add_clause(arena, clauses, sql_clause(object, "type", FRAGMENT_TYPE, column->type.sql));
    }
}

static void add_member_clauses(Arena *arena, Clauses *clauses, const Object *member) {
    const Constraint *constraint = as_constraint(member);
    const Index *index = as_index(member);
    if (as_column(member) != NULL) {
        add_column_clauses(arena, clauses, as_column(member));
    } else if (constraint != NULL && constraint->sql != NULL && constraint->rule == NULL) {
        add_clause(
            arena, clauses,
            sql_clause(member, "SQL", constraint_fragment_kind(constraint), constraint->sql));
    } else if (constraint != NULL) {
        const char *text = arena_format(
            arena, "%s %s %s", strings_join(arena, &constraint->columns, ","),
            constraint->target.name != NULL ? qualified_display(arena, constraint->target) : "",
            strings_join(arena, &constraint->target_columns, ","));
        add_clause(arena, clauses, (Clause){member, "definition", text, .form = CLAUSE_COLUMNS});
    } else if (index != NULL) {
        add_clause(
            arena, clauses,
            sql_clause(member, "definition", FRAGMENT_INDEX, index_definition(arena, index)));
    }
}

static bool counts_whole(const Object *owner) {
    return !owner->is_generated && !owner->is_archived &&
           (owner->kind->statement != NULL || owner->kind == &domain_kind ||
            owner->kind == &composite_kind || owner->kind == &sequence_kind);
}

static void add_definition(Graph *graph, Clauses *clauses, const Object *object) {
    add_clause(graph_arena(graph), clauses,
               (Clause){object, "definition", rebase_definition(graph, object),
                        .form = CLAUSE_DEFINITION});
    MEMBERS_EACH(member, object) {
        add_definition(graph, clauses, member);
    }
}

Clauses rebase_list_clauses(Arena *arena, const Schema *schema) {
    Clauses clauses = {0};
    Graph *graph = graph_new(arena, schema);
    SCHEMA_EACH(owner, schema) {
        if (counts_whole(owner)) {
            add_definition(graph, &clauses, owner);
            continue;
        }
        if (as_view(owner) != NULL) {
            add_clause(arena, &clauses,
                       sql_clause(owner, "query", FRAGMENT_QUERY, as_view(owner)->query));
        }
        MEMBERS_EACH(member, owner) {
            if (!owner->is_archived && !member->is_archived) {
                add_member_clauses(arena, &clauses, member);
            }
        }
    }
    return clauses;
}
