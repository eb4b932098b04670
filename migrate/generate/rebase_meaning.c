/* Finds a clause that one branch wrote, and that would mean something else after the other.
 *
 * One branch fills `tax` with `price / 5`. The other renames price to net, and adds a new price.
 * The fill still runs, but on the wrong column. So each new clause is read in the schema that its
 * author saw. What it names there has to last, and nothing new may compete for a name. */
#include "base/json_read.h"
#include "base/text.h"
#include "migrate/generate/rebase_names.h"
#include "migrate/generate/rebase_steps.h"
#include "migrate/kinds/view/view.h"
#include "migrate/sql/words.h"

/* One branch as the author of clauses, and the other as what may disturb them. */
typedef struct {
    Arena *arena;
    const Schema *written; /* what the author saw */
    Graph *written_graph;
    SchemaIndex written_index, merged_index;
    const Map *lost; /* the names that the other takes away */
    const char *other;
    bool has_run;        /* its fills and conversions act before the other does */
    bool may_grow_star;  /* the other's new columns are meant to show in its SELECT * */
    bool is_approximate; /* `written` may lack columns that its author saw */
} Side;

static const char *clause_id(Arena *arena, const Clause *clause) {
    return arena_format(arena, "%s\n%s\n%s", rebase_key(arena, clause->object), clause->role,
                        clause->text);
}

static Map clause_ids(Arena *arena, const Schema *schema) {
    Map ids = {.arena = arena};
    Clauses clauses = rebase_list_clauses(arena, schema);
    VECTOR_EACH(clause, clauses) {
        map_add(&ids, clause_id(arena, clause));
    }
    return ids;
}

/* A star that gains a column also gives that name a new meaning in the query around it, and the
 * two sides of a UNION have to match. */
static bool may_differ(const Side *side, const Clause *clause, const ColumnReference *reference,
                       const char *column) {
    return reference->is_star && side->may_grow_star && !words_mention(clause->text, column) &&
           !words_mention(clause->text, "union") && !words_mention(clause->text, "intersect") &&
           !words_mention(clause->text, "except");
}

/* The key of a column that only the first of the two stands for, or NULL. */
static const char *find_extra(const Side *side, const Clause *clause, const ColumnReference *first,
                              const ColumnReference *second) {
    for (size_t index = 0; index < first->keys.count; index++) {
        if (!strings_contain(&second->keys, first->keys.items[index]) &&
            !may_differ(side, clause, first, first->names.items[index])) {
            return first->keys.items[index];
        }
    }
    return NULL;
}

static const char *find_rebound(const Side *side, const Clause *clause) {
    ColumnReferences then = rebase_resolve_clause(side->arena, &side->written_index, clause);
    ColumnReferences now = rebase_resolve_clause(side->arena, &side->merged_index, clause);
    for (size_t index = 0; index < then.count && index < now.count; index++) {
        const ColumnReference *old = &then.items[index];
        if (side->is_approximate && (old->name == NULL || old->keys.count == 0)) {
            continue;
        }
        const char *gained = find_extra(side, clause, &now.items[index], old);
        const char *lost = find_extra(side, clause, old, &now.items[index]);
        const char *word = old->is_star ? "*" : "NATURAL";
        if (gained != NULL || lost != NULL) {
            return arena_format(side->arena, "has `%s`, which would %s stand for %s",
                                old->name != NULL ? old->name : word,
                                gained != NULL ? "now also" : "no longer",
                                gained != NULL ? gained : lost);
        }
    }
    return NULL;
}

static const char *find_lost(const Side *side, const Clause *clause) {
    Strings keys = rebase_clause_uses(side->written_graph, &side->written_index, clause);
    VECTOR_EACH(key, keys) {
        const char *verb = map_get(side->lost, *key);
        if (verb != NULL) {
            return arena_format(side->arena, "names %s, which %s %s", *key, side->other, verb);
        }
    }
    return NULL;
}

/* A clause counts if it is new, and if the merge has left it as it was written. One that is among
 * `others`, which may be NULL, is there because the other side wrote it too. */
static const char *check_side(const Side *side, const Map *old, const Map *others,
                              const Map *merged) {
    Arena *arena = side->arena;
    Clauses clauses = rebase_list_clauses(arena, side->written);
    VECTOR_EACH(clause, clauses) {
        const char *id = clause_id(arena, clause);
        if (map_get(old, id) != NULL || map_get(merged, id) == NULL ||
            (others != NULL && map_get(others, id) != NULL) ||
            (side->has_run && clause->acts_once)) {
            continue;
        }
        const char *fault = find_lost(side, clause);
        fault = fault != NULL ? fault : find_rebound(side, clause);
        if (fault != NULL) {
            return arena_format(arena, "the %s of %s %s", clause->role,
                                rebase_key(arena, clause->object), fault);
        }
    }
    return NULL;
}

/* An edit names its table, and the column that it changes or drops. */
static const char *check_subjects(const Side *side, const RuleDelta *delta) {
    Arena *arena = side->arena;
    VECTOR_EACH(change, *delta) {
        const json_object *item =
            json_read_text(arena, change->from != NULL ? change->from : change->to);
        const char *space = json_get_string(item, "schema");
        const Object table = {&table_kind, .name = {space != NULL ? space : DEFAULT_NAMESPACE,
                                                    json_get_string(item, "table")}};
        if (table.name.name == NULL || items_is_generated(change->key)) {
            continue;
        }
        const char *key = rebase_key(arena, &table);
        if (map_get(side->lost, key) == NULL && change->from != NULL &&
            text_equal(json_get_string(item, "kind"), column_kind.word)) {
            key = rebase_member_key(arena, &column_kind, table.name, json_get_string(item, "name"));
        }
        const char *verb = map_get(side->lost, key);
        if (verb != NULL) {
            return arena_format(arena, "it changes %s, which %s %s", key, side->other, verb);
        }
    }
    return NULL;
}

static size_t count_name(const Strings *names, const char *name) {
    size_t count = 0;
    VECTOR_EACH(other, *names) {
        count += text_equal(*other, name);
    }
    return count;
}

/* A view that neither branch wrote breaks too if it is SELECT * FROM items, others, and each branch
 * adds a column of the same name to one of the two. */
static const char *check_outputs(const Side *ours, const Side *theirs, const Schema *merged) {
    Arena *arena = ours->arena;
    OBJECTS_EACH(view, merged->views) {
        const Object *our_view = rebase_find_relation(&ours->written_index, view->name);
        const Object *their_view = rebase_find_relation(&theirs->written_index, view->name);
        Strings now = rebase_column_names(arena, &ours->merged_index, &view->object);
        Strings our_names = rebase_column_names(arena, &ours->written_index, our_view);
        Strings their_names = rebase_column_names(arena, &theirs->written_index, their_view);
        VECTOR_EACH(name, now) {
            /* JOIN ... USING merges the columns that it lists. */
            if (count_name(&now, *name) > 1 && count_name(&our_names, *name) < 2 &&
                count_name(&their_names, *name) < 2 && !words_mention(view->query, *name)) {
                return arena_format(arena, "%s would have two columns named `%s`",
                                    rebase_key(arena, &view->object), *name);
            }
        }
    }
    return NULL;
}

static bool has_parent(const Table *table, QualifiedName name) {
    for (size_t index = 0; table != NULL && index < table->parents.count; index++) {
        if (qualified_equal(table->parents.items[index], name)) {
            return true;
        }
    }
    return false;
}

static const char *member_id(Graph *graph, const Object *member) {
    return arena_format(graph_arena(graph), "%s %s %s", member->kind->noun,
                        member->name.name != NULL ? member->name.name : "",
                        rebase_definition(graph, member));
}

static bool has_same_members(Graph *graph, const Object *left, const Object *right) {
    Map known = {.arena = graph_arena(graph)};
    size_t count = 0;
    MEMBERS_EACH(member, left) {
        count += map_add(&known, member_id(graph, member));
    }
    MEMBERS_EACH(member, right) {
        if (map_get(&known, member_id(graph, member)) == NULL) {
            return false;
        }
        count--;
    }
    return count == 0;
}

/* A partition, or a table that inherits, is stored with a copy of what it gets from its parents.
 * The copy in a new one lacks whatever the other branch has done to the parent. */
static const char *check_heirs(const Side *side, const SchemaIndex *old_index) {
    Map compared = {.arena = side->arena};
    OBJECTS_EACH(table, side->written->tables) {
        const Table *old = schema_table(old_index, table->name);
        VECTOR_EACH(name, table->parents) {
            const Table *then = schema_table(&side->written_index, *name);
            const Table *now = schema_table(&side->merged_index, *name);
            if (then == NULL || has_parent(old, *name) ||
                !map_add(&compared, rebase_key(side->arena, &then->object))) {
                continue;
            }
            if (now == NULL ||
                !has_same_members(side->written_graph, &then->object, &now->object)) {
                return arena_format(side->arena, "%s has a new parent, %s, which %s changes",
                                    rebase_key(side->arena, &table->object),
                                    qualified_display(side->arena, *name), side->other);
            }
        }
    }
    return NULL;
}

const char *rebase_find_changed_meaning(Arena *arena, Engine engine, const MovedEdit *edit,
                                        const Map *lost_names, const Schema *merged,
                                        bool is_from_dsl) {
    Context quiet = {.arena = arena};
    RuleList edited = rule_apply(arena, edit->old_base, &edit->delta);
    const Schema *steps[] = {items_read_list(&quiet, edit->old_base, NO_SPAN),
                             items_read_list(&quiet, &edited, NO_SPAN)};
    const Schema *trunk = items_read_list(&quiet, edit->new_base, NO_SPAN);
    /* If the old base is only an approximation, the edit may not fit it. Its names are then read
     * in the merged schema. */
    steps[1] = steps[1] != NULL ? steps[1] : merged;
    if (steps[0] == NULL || trunk == NULL) {
        return NULL;
    }
    const Map lost_by_edit = rebase_lost_names(arena, engine, &(SchemaHistory){steps, 2, 0});
    const SchemaIndex index = schema_index(arena, merged);
    const Side ours = {arena,
                       steps[1],
                       graph_new(arena, steps[1]),
                       schema_index(arena, steps[1]),
                       index,
                       lost_names,
                       .other = "the other branch",
                       .may_grow_star = is_from_dsl,
                       .is_approximate = !edit->is_old_base_exact};
    const Side theirs = {arena,
                         trunk,
                         graph_new(arena, trunk),
                         schema_index(arena, trunk),
                         index,
                         &lost_by_edit,
                         .other = edit->migration->id,
                         .has_run = true,
                         .may_grow_star = true};
    const Map old = clause_ids(arena, steps[0]);
    const Map our_ids = clause_ids(arena, steps[1]);
    const Map their_ids = clause_ids(arena, trunk);
    const Map merged_ids = clause_ids(arena, merged);
    const char *fault = check_side(&ours, &old, is_from_dsl ? &their_ids : NULL, &merged_ids);
    fault = fault != NULL ? fault : check_side(&theirs, &old, &our_ids, &merged_ids);
    fault = fault != NULL || is_from_dsl ? fault : check_subjects(&ours, &edit->delta);
    if (fault == NULL && !is_from_dsl) {
        const SchemaIndex old_index = schema_index(arena, steps[0]);
        fault = check_heirs(&ours, &old_index);
        fault = fault != NULL ? fault : check_heirs(&theirs, &old_index);
    }
    return fault != NULL ? fault : check_outputs(&ours, &theirs, merged);
}
