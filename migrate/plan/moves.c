#include "migrate/plan/moves.h"

#include "base/text.h"
#include "migrate/schema/model.h"
#include "migrate/schema/naming.h"

/* Something with a name in a namespace, that gets another or goes. */
typedef struct {
    MoveKind kind;
    Change *change;
    QualifiedName from;
    const char *space; /* where it is once the tables have moved */
    const char *to;    /* NULL if it keeps its name until it is dropped or archived */
    const char *parked;
} Mover;

typedef struct {
    Arena *arena;
    VECTOR(Mover) movers;
    NameMap claims; /* for each name, `single` or `contested` */
    Map parked;
    Moves moves;
} Planner;

static const char single = 0;
static const char contested = 0;

static void claim(Planner *planner, const char *space, const char *name) {
    QualifiedName key = {space, name};
    name_map_put(&planner->claims, key,
                 name_map_get(&planner->claims, key) == NULL ? &single : &contested);
}

static void claim_all(Planner *planner, const Schema *schema) {
    VECTOR_EACH(type, schema->enumerations) {
        claim(planner, (*type)->name.space, (*type)->name.name);
    }
    VECTOR_EACH(guard, schema->guards) {
        if ((*guard)->kind == GUARD_VIEW) {
            claim(planner, (*guard)->object.space, (*guard)->object.name);
        }
    }
    VECTOR_EACH(view, schema->views) {
        claim(planner, (*view)->name.space, (*view)->name.name);
        VECTOR_EACH(index, (*view)->indexes) {
            claim(planner, (*view)->name.space, (*index)->name);
        }
    }
    VECTOR_EACH(table, schema->tables) {
        const char *space = (*table)->name.space;
        claim(planner, space, (*table)->name.name);
        VECTOR_EACH(index, (*table)->indexes) {
            claim(planner, space, (*index)->name);
        }
        VECTOR_EACH(constraint, (*table)->constraints) {
            claim(planner, space, (*constraint)->name);
        }
        VECTOR_EACH(column, (*table)->columns) {
            if (column_has_sequence(*column)) {
                claim(planner, space, (*column)->sequence);
            }
        }
    }
}

static const char *park_name(Planner *planner, const char *name) {
    const char *parked =
        naming_fit(planner->arena, arena_format(planner->arena, PARKED_PREFIX "%s", name));
    for (size_t attempt = 2; !map_add(&planner->parked, parked); attempt++) {
        parked = naming_fit(planner->arena,
                            arena_format(planner->arena, PARKED_PREFIX "%s:%zu", name, attempt));
    }
    return parked;
}

static void add_owner(Planner *planner, MoveKind kind, Change *change, QualifiedName from,
                      const QualifiedName *to) {
    VECTOR_PUSH(planner->arena, planner->movers,
                (Mover){kind, change, from, to != NULL ? to->space : from.space,
                        to != NULL ? to->name : NULL, NULL});
}

static void add_member(Planner *planner, MoveKind kind, Change *change, const char *from,
                       const char *to) {
    bool is_view = change->old_table == NULL;
    const char *old_space = is_view ? change->old_view->name.space : change->old_table->name.space;
    bool stays = !is_view && (change->new_table == NULL ||
                              (change->new_table->is_archived && !change->old_table->is_archived));
    const char *space = stays     ? old_space
                        : is_view ? change->new_view->name.space
                                  : change->new_table->name.space;
    VECTOR_PUSH(planner->arena, planner->movers,
                (Mover){kind, change, {old_space, from}, space, to, NULL});
}

static void add_doomed_table(Planner *planner, Change *change) {
    const Table *table = change->old_table;
    add_owner(planner, MOVE_TABLE, change, table->name, NULL);
    VECTOR_EACH(index, table->indexes) {
        add_member(planner, MOVE_INDEX, change, (*index)->name, NULL);
    }
    VECTOR_EACH(constraint, table->constraints) {
        if (constraint_has_index(*constraint)) {
            add_member(planner, MOVE_INDEX, change, (*constraint)->name, NULL);
        }
    }
    VECTOR_EACH(column, table->columns) {
        if (column_has_sequence(*column)) {
            add_member(planner, MOVE_SEQUENCE, change, (*column)->sequence, NULL);
        }
    }
}

static void add_movers(Planner *planner, Change *change) {
    const Column *from = change->old_column;
    const Column *to = change->new_column;
    switch (change->kind) {
    case CHANGE_RENAME_TABLE:
    case CHANGE_RESTORE_TABLE:
    case CHANGE_ARCHIVE_TABLE:
        add_owner(planner, MOVE_TABLE, change, change->old_table->name,
                  change->kind != CHANGE_ARCHIVE_TABLE ? &change->new_table->name : NULL);
        break;
    case CHANGE_DROP_TABLE:
        add_doomed_table(planner, change);
        break;
    case CHANGE_RENAME_VIEW:
        add_owner(planner, change->old_view->is_materialized ? MOVE_MATERIALIZED_VIEW : MOVE_VIEW,
                  change, change->old_view->name, &change->new_view->name);
        break;
    case CHANGE_RENAME_ENUM:
    case CHANGE_REPLACE_ENUM:
    case CHANGE_DROP_ENUM:
        add_owner(planner, MOVE_TYPE, change, change->old_enum->name,
                  change->kind == CHANGE_RENAME_ENUM ? &change->new_enum->name : NULL);
        break;
    case CHANGE_RENAME_INDEX:
        add_member(planner, MOVE_INDEX, change, change->old_index->name, change->new_index->name);
        break;
    case CHANGE_RENAME_CONSTRAINT:
        add_member(planner, MOVE_CONSTRAINT, change, change->old_constraint->name,
                   change->new_constraint->name);
        break;
    case CHANGE_RENAME_SEQUENCE:
        add_member(planner, MOVE_SEQUENCE, change, from->sequence, to->sequence);
        break;
    case CHANGE_DROP_COLUMN:
    case CHANGE_COLUMN_GENERATION:
        if (column_has_sequence(from) &&
            (to == NULL || (column_has_sequence(to) && (from->generation == GENERATION_SERIAL ||
                                                        to->generation == GENERATION_SERIAL)))) {
            add_member(planner, MOVE_SEQUENCE, change, from->sequence, NULL);
        }
        break;
    default:
        break;
    }
}

static void rename_mover(Planner *planner, const Mover *mover, bool is_parking) {
    const char *name = is_parking || mover->parked == NULL ? mover->from.name : mover->parked;
    Move move = {mover->kind,
                 {is_parking ? mover->from.space : mover->space, name},
                 NULL,
                 .to = is_parking ? mover->parked : mover->to};
    if (mover->kind == MOVE_CONSTRAINT) {
        move.object = is_parking ? mover->change->old_table->name : mover->change->new_table->name;
        move.member = name;
    }
    if (move.to != NULL && !text_equal(name, move.to)) {
        VECTOR_PUSH(planner->arena, planner->moves.early, move);
    }
}

static void decide_parking(Planner *planner, Mover *mover) {
    QualifiedName transit = {mover->space, mover->from.name};
    if (name_map_get(&planner->claims, transit) != &contested &&
        (qualified_equal(transit, mover->from) ||
         name_map_get(&planner->claims, mover->from) == NULL)) {
        return;
    }
    mover->parked = park_name(planner, mover->from.name);
    if (mover->kind <= MOVE_TYPE || mover->change->kind == CHANGE_COLUMN_GENERATION) {
        mover->change->parked = mover->parked;
    }
}

/* Members are parked while their tables still have the old names, and renamed once those have the
 * new ones. */
static void plan_namespaces(Planner *planner) {
    for (int pass = 0; pass < 2; pass++) {
        VECTOR_EACH(mover, planner->movers) {
            if ((mover->kind <= MOVE_TYPE) == (pass == 1)) {
                decide_parking(planner, mover);
                rename_mover(planner, mover, true);
            }
        }
    }
    VECTOR_EACH(mover, planner->movers) {
        if (mover->kind <= MOVE_TYPE && !text_equal(mover->from.space, mover->space)) {
            const char *name = mover->parked != NULL ? mover->parked : mover->from.name;
            VECTOR_PUSH(planner->arena, planner->moves.early,
                        (Move){mover->kind,
                               {mover->from.space, name},
                               NULL,
                               mover->space,
                               .is_relocation = true});
        }
    }
    for (int pass = 0; pass < 2; pass++) {
        VECTOR_EACH(mover, planner->movers) {
            if ((mover->kind <= MOVE_TYPE) == (pass == 0)) {
                rename_mover(planner, mover, false);
            }
        }
    }
}

/* Columns and enum values: `move` is the rename as if nothing were in the way. */
static void plan_member(Planner *planner, Change *change, Move move, bool is_wanted,
                        MoveList *finals) {
    if (is_wanted) {
        change->parked = park_name(planner, move.member);
        VECTOR_PUSH(planner->arena, planner->moves.early,
                    (Move){move.kind, move.object, move.member, change->parked,
                           .enumeration = move.enumeration});
        move.member = change->parked;
    }
    if (move.to != NULL) {
        VECTOR_PUSH(planner->arena, *finals, move);
    }
}

static void plan_members(Planner *planner, const ChangeList *changes) {
    MoveList finals = {0};
    const Change *type = NULL;
    VECTOR_EACH(slot, *changes) {
        Change *change = *slot;
        ChangeKind kind = change->kind;
        type = kind == CHANGE_REPLACE_ENUM ? change : type;
        if (kind == CHANGE_RENAME_ENUM_VALUE || kind == CHANGE_DROP_ENUM_VALUE) {
            QualifiedName name = change->new_enum->name;
            if (type != NULL && type->old_enum == change->old_enum) {
                name = change->old_enum->name;
                name.name = type->parked != NULL ? type->parked : name.name;
            }
            plan_member(planner, change,
                        (Move){MOVE_VALUE, name, change->old_name, change->new_name,
                               .enumeration = change->old_enum},
                        enumeration_value(change->new_enum, change->old_name) != NULL, &finals);
        } else if ((kind >= CHANGE_RENAME_COLUMN && kind <= CHANGE_RESTORE_COLUMN) ||
                   (kind == CHANGE_DROP_COLUMN && !change_drops_early(change))) {
            const char *from = change->old_column->name;
            plan_member(planner, change,
                        (Move){MOVE_COLUMN, change->new_table->name, from,
                               .to = change->new_column != NULL ? change->new_column->name : NULL},
                        table_column(change->new_table, from) != NULL,
                        kind == CHANGE_ARCHIVE_COLUMN ? &planner->moves.archival : &finals);
        }
    }
    VECTOR_EACH(move, finals) {
        VECTOR_PUSH(planner->arena, planner->moves.early, *move);
    }
}

static void plan_archive(Planner *planner, const Change *change) {
    QualifiedName from = change->old_table->name;
    QualifiedName to = change->new_table->name;
    from.name = change->parked != NULL ? change->parked : from.name;
    VECTOR_PUSH(planner->arena, planner->moves.archival, (Move){MOVE_TABLE, from, .to = to.name});
    if (!text_equal(from.space, to.space)) {
        VECTOR_PUSH(
            planner->arena, planner->moves.archival,
            (Move){MOVE_TABLE, {from.space, to.name}, NULL, to.space, .is_relocation = true});
    }
}

Moves moves_plan(Arena *arena, const ChangeList *changes, const Schema *after) {
    Planner planner = {arena, .claims = name_map(arena), .parked = {.arena = arena}};
    VECTOR_EACH(change, *changes) {
        add_movers(&planner, *change);
    }
    if (planner.movers.count > 0) {
        claim_all(&planner, after);
    }
    VECTOR_EACH(mover, planner.movers) {
        if (!text_equal(mover->from.name, mover->to)) {
            claim(&planner, mover->space, mover->from.name);
        }
    }
    plan_namespaces(&planner);
    plan_members(&planner, changes);
    VECTOR_EACH(change, *changes) {
        if ((*change)->kind == CHANGE_ARCHIVE_TABLE) {
            plan_archive(&planner, *change);
        }
    }
    return planner.moves;
}
