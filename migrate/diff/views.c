/* A view is dropped and made again when its query changes, or something that it reads. */
#include "base/order.h"
#include "base/text.h"
#include "migrate/diff/differ.h"
#include "migrate/sql/fragment_tokens.h"

typedef VECTOR(ViewPair *) ViewPairs;

/* The pairs that have that side, each after the views that it reads there. */
static ViewPairs sort_views(Arena *arena, const Pairing *pairing, bool is_new) {
    NameMap slots = name_map(arena);
    Positions *needs = ARENA_ARRAY(arena, Positions, pairing->views.count);
    VECTOR_EACH(pair, pairing->views) {
        const View *view = is_new ? (*pair)->to : (*pair)->from;
        if (view != NULL) {
            name_map_put(&slots, view->name, pair);
        }
    }
    for (size_t index = 0; index < pairing->views.count; index++) {
        const View *view =
            is_new ? pairing->views.items[index]->to : pairing->views.items[index]->from;
        for (size_t source = 0; view != NULL && source < view->sources.count; source++) {
            ViewPair **slot = name_map_get(&slots, view->sources.items[source]);
            if (slot != NULL) {
                VECTOR_PUSH(arena, needs[index], (size_t)(slot - pairing->views.items));
            }
        }
    }
    ViewPairs sorted = {0};
    Positions order = order_by_needs(arena, needs, pairing->views.count);
    VECTOR_EACH(position, order) {
        ViewPair *pair = pairing->views.items[*position];
        if ((is_new ? pair->to : pair->from) != NULL) {
            VECTOR_PUSH(arena, sorted, pair);
        }
    }
    return sorted;
}

/* Words are compared, not scopes, so a doubt means a rebuild. */
static bool has_word(Arena *arena, const char *query, const char *word) {
    FragmentFault fault = {0};
    Arena *scratch = arena_child(arena);
    FragmentTokens tokens = fragment_tokens(scratch, query, &fault);
    bool is_found = false;
    VECTOR_EACH(token, tokens) {
        is_found = is_found || text_equal(token->name, word);
    }
    arena_free(scratch);
    return is_found;
}

static bool table_disturbs(Arena *arena, const TablePair *table, const char *query) {
    if (table->to == NULL || (table->loses_primary_key && has_word(arena, query, "group"))) {
        return true;
    }
    VECTOR_EACH(column, table->columns) {
        bool is_same = column->from != NULL && column->to != NULL && !column->is_retyped &&
                       !column->is_remade && text_equal(column->from->name, column->to->name);
        if (!is_same && ((column->from != NULL && has_word(arena, query, column->from->name)) ||
                         has_word(arena, query, "natural") ||
                         fragment_read(arena, FRAGMENT_QUERY, query)->has_star)) {
            return true;
        }
    }
    return false;
}

static bool is_changed(Differ *differ, const ViewPair *pair) {
    return pair->from->is_materialized != pair->to->is_materialized ||
           !fragment_equal(differ->arena,
                           translate_sql(differ, NULL, FRAGMENT_QUERY, pair->from->query),
                           pair->to->query);
}

static bool is_disturbed(Differ *differ, const View *view) {
    VECTOR_EACH(source, view->sources) {
        const TablePair *table = name_map_get(&differ->pairing->table_index.by_old, *source);
        const ViewPair *other = name_map_get(&differ->pairing->view_index.by_old, *source);
        if ((table != NULL && table_disturbs(differ->arena, table, view->query)) ||
            (other != NULL && (other->to == NULL || other->is_rebuilt))) {
            return true;
        }
    }
    return translate_loses_type(differ, FRAGMENT_QUERY, view->query);
}

static void keep_view(Differ *differ, const ViewPair *pair) {
    Change change = {CHANGE_RENAME_VIEW, .old_view = pair->from, .new_view = pair->to};
    if (!qualified_equal(pair->from->name, pair->to->name)) {
        differ_add(differ, change);
    }
    if (!text_equal(pair->from->comment, pair->to->comment)) {
        change.kind = CHANGE_COMMENT;
        differ_add(differ, change);
    }
    differ_indexes(differ, change, NULL, &pair->from->indexes, &pair->to->indexes);
}

void differ_views(Differ *differ) {
    ViewPairs old = sort_views(differ->arena, differ->pairing, false);
    VECTOR_EACH(pair, old) {
        (*pair)->is_rebuilt = (*pair)->to != NULL &&
                              (is_changed(differ, *pair) || (differ->purpose != DIFF_COMPARE &&
                                                             is_disturbed(differ, (*pair)->from)));
    }
    for (size_t index = old.count; index > 0; index--) {
        const ViewPair *pair = old.items[index - 1];
        if (pair->to == NULL || pair->is_rebuilt) {
            differ_add(differ, (Change){CHANGE_DROP_VIEW, .is_incidental = pair->is_rebuilt,
                                        .old_view = pair->from, .new_view = pair->to});
        }
    }
    ViewPairs wanted = sort_views(differ->arena, differ->pairing, true);
    VECTOR_EACH(slot, wanted) {
        const ViewPair *pair = *slot;
        if (pair->from != NULL && !pair->is_rebuilt) {
            keep_view(differ, pair);
            continue;
        }
        differ_add(differ,
                   (Change){pair->from == NULL ? CHANGE_ADD_VIEW : CHANGE_REPLACE_VIEW,
                            .hazards = pair->to->is_materialized ? HAZARD_SCAN : 0,
                            .is_incidental = pair->from != NULL && !is_changed(differ, pair),
                            .old_view = pair->from, .new_view = pair->to});
    }
}
