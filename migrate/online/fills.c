/* Finds the columns that are filled in batches, and what their rows get. */
#include "migrate/online/fills.h"

#include "migrate/kinds/column/filling.h"
#include "migrate/kinds/constraint/constraint.h"
#include "migrate/steps/gentle.h"

static bool is_new_counter(const Change *change) {
    return column_change(change) == COLUMN_ADD && column_has_sequence(new_column(change));
}

bool fills_can_replace(const OnlineEdit *edit, const Change *change) {
    const Column *column = new_column(change);
    if (column == NULL || column->generation == GENERATION_COMPUTED) {
        return false;
    }
    if (change->verb == VERB_FILL) {
        return !column_has_sequence(column) ||
               (change->from != NULL && column_has_sequence(old_column(change)));
    }
    return change->verb == VERB_CREATE && (change->hazards & HAZARD_REWRITE) != 0 &&
           !column_has_constrained_domain(edit->pairing->new_graph, column);
}

/* The old application does not name a new column, so its inserts fail once that is required. */
static bool would_refuse_inserts(const Change *change) {
    const Column *column = new_column(change);
    return column_change(change) == COLUMN_ADD && column->is_required &&
           column->default_value.kind == VALUE_NONE &&
           column_note(change->pair)->fill.kind != VALUE_NONE &&
           !column_note(change->pair)->is_filled;
}

/* While a column was kept, the new application left it empty. So did the undo of its drop. */
static bool is_restored(const OnlineEdit *edit, const Change *change) {
    return edit->restored != NULL && column_change(change) == COLUMN_REQUIRE &&
           map_get(edit->restored, online_label(edit->arena, change->to)) != NULL;
}

static const char *counter_name(Writer *writer, const Fill *fill) {
    return quote_qualified(writer->arena, fill->column->parent->name.space,
                           gentle_shadow_name(writer->arena, SQL("%s:seq", fill->name)));
}

/* One default for all the rows that come back would break a key. */
static void take_default(const OnlineEdit *edit, const Change *change) {
    const Column *column = new_column(change);
    ColumnNote *note = column_own_note(edit->arena, change->pair);
    bool fits = change->verb == VERB_CREATE ||
                (change->verb == VERB_ALTER &&
                 (column->default_value.kind == VALUE_RANDOM_UUID ||
                  !table_is_unique_on(edit->arena, new_table(change), column->name)));
    if (note->fill.kind == VALUE_NONE && fits) {
        note->fill = column->default_value;
    }
}

/* False if no value can be made up. */
static bool choose_value(const OnlineEdit *edit, Writer *writer, Fill *fill) {
    const Change *change = fill->change;
    const Column *column = fill->column;
    const char *counter = counter_name(writer, fill);
    const char *number = SQL("nextval(%s)", LITERAL(counter));
    if (column_has_sequence(column)) {
        fill->is_new_counter = is_new_counter(change);
        fill->counter = fill->is_new_counter ? counter : NULL;
        fill->value = fill->is_new_counter
                          ? number
                          : SQL("nextval(%s)", LITERAL(postgres_sequence(edit->arena, column)));
        return true;
    }
    take_default(edit, change);
    writer->sql = (Buffer){.arena = edit->arena};
    PlaceholderKind kind = column_fill_value(writer, change, number, &fill->value);
    fill->remark = buffer_text(&writer->sql);
    fill->counter = kind == PLACEHOLDER_NUMBERED ? counter : NULL;
    return kind != PLACEHOLDER_NONE;
}

/* False if the value reads something that the first step takes away. `gone` has those names. */
static bool find_sources(const OnlineEdit *edit, Fill *fill, const Map *gone) {
    const Object *table = fill->column->parent;
    const Fragment *fragment = fragment_read(edit->arena, FRAGMENT_EXPRESSION, fill->value);
    VECTOR_EACH(mention, fragment->mentions) {
        if (mention->kind != MENTION_LITERAL && map_get(gone, mention->name.name) != NULL) {
            return false;
        }
    }
    VECTOR_EACH(name, fragment->columns) {
        const Column *source = table_column(as_table(table), *name);
        if (source != NULL && fill->change->from == NULL && !edit->is_undo &&
            source->generation != GENERATION_COMPUTED &&
            map_get(edit->kept, online_label(edit->arena, &source->object)) != NULL) {
            VECTOR_PUSH(edit->arena, fill->sources, *name);
        }
    }
    return true;
}

static Map names_that_go(const OnlineEdit *edit) {
    Map gone = {.arena = edit->arena};
    OBJECTS_EACH(change, edit->changes) {
        bool goes =
            (change->verb == VERB_DROP && change->to == NULL) || change->verb == VERB_ARCHIVE;
        if (goes && (change->pair->kind == &column_kind || change->pair->kind == &table_kind)) {
            map_add(&gone, change->from->name.name);
        }
    }
    return gone;
}

/* A trigger lasts as long as the old application may need it. */
static OnlineStep choose_end(const OnlineEdit *edit, const Fill *fill) {
    bool fills_itself =
        fill->change->from == NULL && fill->column->default_value.kind != VALUE_NONE;
    bool is_needed = fill->column->is_required && !fills_itself && !fill->is_new_counter;
    return !edit->is_undo && (is_needed || fill->sources.count > 0) ? ONLINE_DROP : ONLINE_ATTACH;
}

void fills_find(OnlineEdit *edit, Writer *writer, bool takes_long) {
    Arena *arena = edit->arena;
    const Map gone = names_that_go(edit);
    const Object *table = NULL;
    int number = 0;
    OBJECTS_EACH(change, edit->changes) {
        bool has_rows = fills_can_replace(edit, change) || is_restored(edit, change);
        const Column *column = new_column(change);
        if (column == NULL || !(has_rows || (takes_long && would_refuse_inserts(change))) ||
            name_map_get(&edit->locked, change->to->parent->name) != NULL ||
            online_fill_of(edit, change->to) != NULL) {
            continue;
        }
        number = change->to->parent == table ? number + 1 : 1;
        table = change->to->parent;
        Fill *fill = ARENA_NEW(arena, Fill);
        *fill = (Fill){
            change, column,
            arena_format(arena, "%02d:%s.%s", number, table->name.name, change->to->name.name),
            .remark = "", .has_rows = has_rows};
        if (choose_value(edit, writer, fill) && find_sources(edit, fill, &gone)) {
            fill->end = choose_end(edit, fill);
            VECTOR_PUSH(arena, edit->fills, fill);
            map_put(&edit->filled, online_label(arena, change->to), fill);
        }
    }
}

ChangeList fills_leave_out(const OnlineEdit *edit, OnlineStep step, const ChangeList *changes) {
    ChangeList rest = {0};
    OBJECTS_EACH(change, *changes) {
        const Fill *fill = online_fill_of(edit, change->to);
        if (change->verb == VERB_FILL && (fill != NULL || step != ONLINE_PREPARE)) {
            continue;
        }
        if (fill == NULL && step == ONLINE_PREPARE && is_restored(edit, change) &&
            !column_note(change->pair)->is_filled) {
            /* Its table is locked anyway, so the rows get their values in place. */
            Change *in_place = change_new(edit->arena, VERB_FILL, change->pair, NULL);
            take_default(edit, change);
            change_describe(edit->arena, in_place);
            VECTOR_PUSH(edit->arena, rest, in_place);
        } else if (fill != NULL && fill->has_rows && change->verb == VERB_CREATE) {
            /* A column with such a fill is added without its default, and gets that afterwards. */
            column_own_note(edit->arena, change->pair)->fill = (Value){VALUE_SQL, fill->value};
            change->hazards &= ~(unsigned)(HAZARD_REWRITE | HAZARD_LOCK);
        } else if (fill != NULL && column_change(change) == COLUMN_GENERATION &&
                   fill->is_new_counter) {
            change->hazards &= ~(unsigned)HAZARD_BLOCKING_SCAN;
        }
        VECTOR_PUSH(edit->arena, rest, change);
    }
    return rest;
}
