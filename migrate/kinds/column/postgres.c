#include "migrate/kinds/column/postgres_steps.h"

Column column_as_written(Writer *writer, const Column *column) {
    Column written = *column;
    written.type.sql = writer_user_sql(writer, FRAGMENT_TYPE, column->type.sql);
    written.not_null.name = column_written_not_null_name(writer, column);
    written.collation_space = postgres_collation_space(writer, &column->object);
    written.computed_by = writer_user_sql(writer, FRAGMENT_EXPRESSION, column->computed_by);
    if (column->default_value.kind == VALUE_SQL) {
        written.default_value.text =
            writer_user_sql(writer, FRAGMENT_EXPRESSION, column->default_value.text);
    }
    /* What `now` is on a domain goes by the type beneath that. */
    if (column->default_value.kind == VALUE_NOW && column->type.kind == TYPE_RAW) {
        const ColumnType base =
            type_underlying_in(writer->transition->pairing->new_graph, column->type);
        if (base.kind != TYPE_RAW) {
            written.default_value =
                (Value){VALUE_SQL, postgres_value(writer->arena, &base, column->default_value)};
        }
    }
    return written;
}

void column_write_alter(Writer *writer, const Change *change, const char *action) {
    EMIT("ALTER TABLE %s ALTER COLUMN %s %s;", writer_current_name(writer, change->pair),
         NAME(writer_current_member(writer, change->pair)), action);
}

static void write_default(Writer *writer, const Change *change) {
    if (change->to == NULL || new_column(change)->default_value.kind == VALUE_NONE) {
        column_write_alter(writer, change, "DROP DEFAULT");
        return;
    }
    const Column column = column_as_written(writer, new_column(change));
    column_write_alter(
        writer, change,
        SQL("SET DEFAULT %s", postgres_value(writer->arena, &column.type, column.default_value)));
}

static const char *define(Writer *writer, const Object *object) {
    Column column = column_as_written(writer, as_column(object));
    if (writer_is_apart(writer, object, &column_kind.fields[COLUMN_FIELD_DEFAULT])) {
        column.default_value = (Value){0};
    }
    return postgres_column(writer->arena, &column);
}

void column_write_completion(Writer *writer, const Column *column) {
    column_write_ownership(writer, column);
    if (column->is_required && column->not_null.is_not_valid) {
        column_write_not_null(writer, column);
    }
    column_write_first_settings(writer, column);
}

static void write_after_table(Writer *writer, const Object *object) {
    column_write_completion(writer, as_column(object));
    writer_first_comment(writer, object);
}

/* A constant fill is the default for a moment, which costs no pass over the table. */
static void write_add(Writer *writer, const Change *change) {
    const ColumnNote *note = column_note(change->pair);
    Column first = column_as_written(writer, new_column(change));
    const Value wanted = first.default_value;
    if (note->fill.kind != VALUE_NONE || note->needs_placeholders) {
        first.default_value = note->fill.kind != VALUE_SQL ? note->fill : (Value){0};
    }
    first.is_required &= first.default_value.kind != VALUE_NONE ||
                         first.generation != GENERATION_NONE || note->has_domain_default;
    if (note->starts_as_base) {
        first.type = type_underlying_in(writer->transition->pairing->new_graph, first.type);
        first.type.sql = writer_user_sql(writer, FRAGMENT_TYPE, first.type.sql);
    }
    column_write_sequence(writer, change->to);
    writer_mark(writer, change);
    EMIT("ALTER TABLE %s ADD COLUMN %s;", writer_current_name(writer, change->pair),
         postgres_column(writer->arena, &first));
    column_write_completion(writer, &first);
    if (!note->starts_as_base && !value_equal(writer->arena, first.default_value, wanted)) {
        write_default(writer, change);
    }
    writer_first_comment(writer, change->to);
}

static void write_domain(Writer *writer, const Change *change) {
    const Column column = column_as_written(writer, new_column(change));
    column_write_alter(writer, change,
                       SQL("TYPE %s", postgres_column_type(writer->arena, &column)));
    column_write_first_settings(writer, &column);
    if (column.default_value.kind != VALUE_NONE) {
        write_default(writer, change);
    }
}

static void write_drop(Writer *writer, const Change *change) {
    if (change->to != NULL) {
        column_write_dependents_check(writer, change);
    }
    writer_mark(writer, change);
    EMIT("ALTER TABLE %s DROP COLUMN IF EXISTS %s;", writer_current_name(writer, change->pair),
         NAME(writer_current_member(writer, change->pair)));
}

static void write_expression(Writer *writer, const Change *change) {
    column_write_alter(
        writer, change,
        SQL("SET EXPRESSION AS (%s)", column_as_written(writer, new_column(change)).computed_by));
}

/* For a step that neither needs nor frees anything but the column itself. */
static void isolate(Step *step) {
    step->builds = step->removes = false;
}

/* The bounds of its sequence have to fit the smaller of the two types when that changes. */
static bool narrows(const Change *change) {
    const Column *from = old_column(change);
    const Column *to = new_column(change);
    return type_info(to->type.kind)->bits < type_info(from->type.kind)->bits &&
           (from->generation == GENERATION_SERIAL) == (to->generation == GENERATION_SERIAL);
}

static void write_default_drop(Writer *writer, const Change *change) {
    column_write_alter(writer, change, "DROP DEFAULT");
}

/* One statement cannot come both before and after a change to what the default uses. The sort would
 * split it, but where the use is a guess it lets that give way instead. */
static bool is_default_in_the_way(const Pairing *pairing, const Change *change) {
    if (change->from == NULL || change->to == NULL) {
        return false;
    }
    const Edges *edges = graph_edges(pairing->old_graph, change->from);
    VECTOR_EACH(edge, *edges) {
        const Object *target = edge->target;
        const Pair *pair = edge->is_guess && edge->field == change->field
                               ? pairing_of(pairing, object_top(target))
                               : NULL;
        if (pair != NULL && target->parent != NULL) {
            pair = pair_old_member(pair, target->kind, target->name.name);
        }
        if (pair != NULL && pair->to != NULL && (edge->minds & pair->disturbances) != 0) {
            return true;
        }
    }
    return false;
}

static void plan_default(Writer *writer, const Change *change) {
    bool is_in_the_way = is_default_in_the_way(writer->transition->pairing, change);
    if (is_in_the_way) {
        writer_schedule(writer, change, PRIORITY_DROP_DEFAULT, write_default_drop)->builds = false;
    }
    writer_schedule(writer, change,
                    change->to == NULL           ? PRIORITY_DROP_DEFAULT
                    : change_is_archival(change) ? PRIORITY_SET_ARCHIVE_DEFAULT
                                                 : PRIORITY_SET_DEFAULT,
                    write_default)
        ->removes &= !is_in_the_way;
}

/* What is being archived is still read by data.sql as it was, so it changes last. */
static void plan_alteration(Writer *writer, const Change *change) {
    bool is_archival = change_is_archival(change);
    switch (column_change(change)) {
    case COLUMN_TYPE:
        writer_schedule_batch(writer, change,
                              is_archival                               ? PRIORITY_CONVERT_ARCHIVE
                              : (change->hazards & HAZARD_REWRITE) != 0 ? PRIORITY_CONVERT
                                                                        : PRIORITY_WIDEN,
                              column_write_types, change->pair->parent);
        break;
    case COLUMN_DEFAULT:
        plan_default(writer, change);
        break;
    case COLUMN_GENERATION:
        if (old_column(change)->generation != GENERATION_NONE &&
            (old_column(change)->generation == GENERATION_COMPUTED ||
             !column_has_sequence(new_column(change)))) {
            writer_schedule(writer, change, PRIORITY_DROP_GENERATION, column_write_generation_loss)
                ->builds = false;
        }
        if (column_has_sequence(new_column(change))) {
            writer_schedule(writer, change, PRIORITY_ADD_GENERATION, column_write_generation_gain);
        }
        break;
    case COLUMN_REQUIRE:
        isolate(writer_schedule(writer, change, PRIORITY_REQUIRE, column_write_requirement));
        break;
    case COLUMN_RELAX:
        isolate(writer_schedule(writer, change,
                                is_archival ? PRIORITY_RELAX_ARCHIVE : PRIORITY_RELAX,
                                column_write_relaxation));
        break;
    case COLUMN_EXPRESSION:
        writer_schedule(writer, change, PRIORITY_ADD_COMPUTED, write_expression);
        break;
    case COLUMN_RECOMPUTE:
        writer_schedule_batch(writer, change, PRIORITY_ADD_COMPUTED, column_write_fills, NULL)
            ->removes = false;
        break;
    case COLUMN_NOT_NULL:
        column_plan_not_null(writer, change);
        break;
    case COLUMN_COUNTING:
        isolate(writer_schedule(writer, change,
                                narrows(change) ? PRIORITY_ALTER_TYPE : PRIORITY_ADD_GENERATION,
                                column_write_counting));
        break;
    case COLUMN_SETTING:
        isolate(writer_schedule(writer, change, PRIORITY_ADD_GENERATION, column_write_setting));
        break;
    default:
        break;
    }
}

static void plan(Writer *writer, const Change *change) {
    if (change->verb == VERB_CREATE) {
        bool is_computed = new_column(change)->generation == GENERATION_COMPUTED;
        writer_schedule(writer, change, is_computed ? PRIORITY_ADD_COMPUTED : PRIORITY_ADD_COLUMN,
                        write_add);
        if (column_note(change->pair)->starts_as_base) {
            writer_schedule(writer, change, PRIORITY_ADD_COMPUTED, write_domain);
        }
    } else if (change->verb == VERB_DROP) {
        if (!column_drops_early(change) && column_yields_not_null_name(writer->arena, change)) {
            isolate(writer_schedule(writer, change, PRIORITY_ALTER_TYPE, column_write_relaxation));
        }
        writer_schedule(writer, change,
                        column_drops_early(change) ? PRIORITY_DROP_COMPUTED : PRIORITY_DROP_COLUMN,
                        write_drop);
    } else if (change->verb == VERB_FILL) {
        writer_schedule_batch(writer, change, PRIORITY_FILL, column_write_fills, NULL);
    } else if (change->verb == VERB_ALTER) {
        plan_alteration(writer, change);
    }
}

static const char *address(Writer *writer, const Object *object) {
    return SQL("COLUMN %s.%s", QUALIFIED(object->parent->name), NAME(object->name.name));
}

const SqlRules column_postgres = {
    .plan = plan,
    .address = address,
    .remember = column_remember,
    .write_before_owner = column_write_sequence,
    .define = define,
    .write_after_owner = write_after_table,
};
