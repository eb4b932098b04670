#include "migrate/kinds/constraint/constraint.h"
#include "migrate/kinds/index/index.h"
#include "migrate/steps/sqlite_limits.h"

static const char *const timings[] = {[TIMING_IMMEDIATE] = "",
                                      [TIMING_DEFERRABLE] = " DEFERRABLE",
                                      [TIMING_DEFERRED] = " DEFERRABLE INITIALLY DEFERRED"};

static void add_columns(Buffer *sql, const Constraint *key, const Strings *columns) {
    bool is_foreign = key->kind == CONSTRAINT_FOREIGN_KEY;
    VECTOR_EACH(column, *columns) {
        bool is_period = key->is_temporal && column == &VECTOR_LAST(*columns);
        buffer_format(sql, "%s%s%s%s", column == columns->items ? " (" : ", ",
                      is_period && is_foreign ? "PERIOD " : "",
                      quote_identifier(sql->arena, *column),
                      is_period && !is_foreign ? " WITHOUT OVERLAPS" : "");
    }
    buffer_append(sql, columns->count > 0 ? ")" : "");
}

static void add_reference(Buffer *sql, Engine engine, const Constraint *key) {
    static const char *const actions[] = {[ACTION_RESTRICT] = "RESTRICT",
                                          [ACTION_CASCADE] = "CASCADE",
                                          [ACTION_SET_NULL] = "SET NULL",
                                          [ACTION_SET_DEFAULT] = "SET DEFAULT"};
    buffer_append(sql, "FOREIGN KEY");
    add_columns(sql, key, &key->columns);
    buffer_format(sql, " REFERENCES %s",
                  quote_qualified(sql->arena, engine == ENGINE_SQLITE ? NULL : key->target.space,
                                  key->target.name));
    add_columns(sql, key, &key->target_columns);
    buffer_append(sql, key->is_match_full ? " MATCH FULL" : "");
    if (key->on_delete != ACTION_NO_ACTION) {
        buffer_format(sql, " ON DELETE %s", actions[key->on_delete]);
    }
    if (key->cleared.count > 0) {
        buffer_format(sql, " (%s)", quote_identifiers(sql->arena, &key->cleared));
    }
    if (key->on_update != ACTION_NO_ACTION) {
        buffer_format(sql, " ON UPDATE %s", actions[key->on_update]);
    }
}

static void add_key(Buffer *sql, const Constraint *key) {
    buffer_format(sql, "%s%s", key->kind == CONSTRAINT_PRIMARY_KEY ? "PRIMARY KEY" : "UNIQUE",
                  key->has_nulls_not_distinct ? " NULLS NOT DISTINCT" : "");
    add_columns(sql, key, &key->columns);
    if (key->included.count > 0) {
        buffer_format(sql, " INCLUDE (%s)", quote_identifiers(sql->arena, &key->included));
    }
}

const char *constraint_definition(Arena *arena, Engine engine, const Constraint *constraint) {
    Buffer sql = {.arena = arena};
    if (constraint->kind == CONSTRAINT_RAW) {
        buffer_append(&sql, constraint->sql);
    } else if (constraint->kind == CONSTRAINT_CHECK) {
        buffer_format(&sql, "CHECK (%s)%s", constraint->sql,
                      constraint->is_no_inherit ? " NO INHERIT" : "");
    } else if (constraint->kind == CONSTRAINT_FOREIGN_KEY) {
        add_reference(&sql, engine, constraint);
    } else {
        add_key(&sql, constraint);
    }
    buffer_format(&sql, "%s%s", timings[constraint->timing],
                  constraint->is_not_enforced ? " NOT ENFORCED" : "");
    return clause_add_storage(arena, buffer_text(&sql), constraint->storage,
                              "USING INDEX TABLESPACE");
}

static const char *define(Writer *writer, const Object *object) {
    Constraint written = *as_constraint(object);
    written.sql = writer_user_sql(writer, constraint_fragment_kind(&written), written.sql);
    return SQL("CONSTRAINT %s %s", NAME(written.name),
               constraint_definition(writer->arena, writer->dialect->engine, &written));
}

static void write_create(Writer *writer, const Change *change) {
    const Constraint *constraint = new_constraint(change);
    const Index *index = constraint_prepared_index(change->pair);
    writer_mark(writer, change);
    EMIT("ALTER TABLE %s ADD %s%s;", QUALIFIED(new_table(change)->name),
         index == NULL ? define(writer, change->to)
                       : SQL("CONSTRAINT %s %s USING INDEX %s%s", NAME(constraint->name),
                             constraint->kind == CONSTRAINT_UNIQUE ? "UNIQUE" : "PRIMARY KEY",
                             NAME(index->name), timings[constraint->timing]),
         constraint->is_not_valid ? " NOT VALID" : "");
    writer_first_comment(writer, change->to);
}

/* Partitions are listed after their parents, and here the lowest have to come first. */
static void write_parts(Writer *writer, const ChangeList *changes) {
    for (size_t index = changes->count; index-- > 0;) {
        write_create(writer, changes->items[index]);
    }
}

static void write_drop(Writer *writer, const Change *change) {
    EMIT("ALTER TABLE %s DROP CONSTRAINT IF EXISTS %s;", writer_current_name(writer, change->pair),
         NAME(writer_current_claim(writer, change->pair).name));
}

static void write_alteration(Writer *writer, const Change *change) {
    const Constraint from = constraint_unfold(writer->arena, old_constraint(change));
    const Constraint to = constraint_unfold(writer->arena, new_constraint(change));
    const char *table = QUALIFIED(new_table(change)->name);
    if (change->field->offset == offsetof(Constraint, is_not_valid)) {
        EMIT("ALTER TABLE %s VALIDATE CONSTRAINT %s;", table, NAME(to.name));
    } else if (change->field->offset == offsetof(Constraint, timing)) {
        EMIT("ALTER TABLE %s ALTER CONSTRAINT %s%s;", table, NAME(to.name),
             to.timing == TIMING_IMMEDIATE ? " NOT DEFERRABLE" : timings[to.timing]);
    } else {
        index_write_storage(writer, change->to, from.storage, to.storage);
    }
}

/* The check that proves NOT NULL has to outlast the statement that needs the proof. */
static bool is_awaited_proof(const Change *change) {
    const Constraint *check = old_constraint(change);
    const Pair *table = change->pair->parent;
    return check->is_scaffold && !check->is_not_valid && pair_is_kept(table) &&
           !pair_is_renamed(table) && change->pair->to == NULL &&
           table_column(new_table(change), check->columns.items[0]) != NULL &&
           (pair_new_member(table, &column_kind, check->columns.items[0])->disturbances &
            (DISTURB_GONE | DISTURB_RETYPED | DISTURB_RENAMED)) == 0;
}

/* A partition that leaves can drop its part of a foreign key once it is detached. */
static Priority drop_priority(const Change *change) {
    const Constraint *constraint = old_constraint(change);
    if (constraint->target.name != NULL && !constraint->is_inherited) {
        return PRIORITY_DROP_FOREIGN_KEY;
    }
    return is_awaited_proof(change) ? PRIORITY_DROP_SCAFFOLD : PRIORITY_DROP_CONSTRAINT;
}

/* The server gives each partition its part of a foreign key, under the parent's name. */
static void write_foreign_part(Writer *writer, const Change *change) {
    const Constraint *part = new_constraint(change);
    if (!text_equal(part->name, part->original)) {
        EMIT("ALTER TABLE %s RENAME CONSTRAINT %s TO %s;", QUALIFIED(part->parent->name),
             NAME(part->original), NAME(part->name));
    }
    writer_first_comment(writer, change->to);
}

static void plan_creation(Writer *writer, const Change *change) {
    const Constraint *constraint = new_constraint(change);
    if (constraint->is_inherited && constraint_has_index(constraint)) {
        index_plan_part(writer, change, write_parts);
    } else if (constraint->is_inherited && constraint->target.name != NULL) {
        writer_schedule(writer, change, PRIORITY_VALIDATE, write_foreign_part)->builds = false;
    } else {
        writer_schedule(writer, change,
                        constraint->target.name != NULL ? PRIORITY_ADD_FOREIGN_KEY
                                                        : PRIORITY_ADD_CONSTRAINT,
                        write_create);
    }
}

/* A key is deferred before data.sql runs, and made immediate while no check can be pending. */
static void plan(Writer *writer, const Change *change) {
    if (change->verb == VERB_CREATE) {
        plan_creation(writer, change);
    } else if (change->verb == VERB_DROP) {
        writer_schedule(writer, change, drop_priority(change), write_drop);
    } else if (change->verb == VERB_ALTER && change->field->effect == FIELD_REMAKES) {
        bool is_timing = change->field->offset == offsetof(Constraint, timing);
        Step *step = writer_schedule(writer, change, is_timing ? PRIORITY_RELAX : PRIORITY_VALIDATE,
                                     write_alteration);
        step->builds = step->removes = false;
    }
}

static void write_after_table(Writer *writer, const Object *object) {
    if (!writer_is_apart(writer, object, NULL)) {
        writer_first_comment(writer, object);
    }
}

static const char *address(Writer *writer, const Object *object) {
    return SQL("CONSTRAINT %s ON %s", NAME(object->name.name), QUALIFIED(object->parent->name));
}

static void remember(Writer *writer, const Pair *pair, Strings *queries) {
    attachments_add_comment(
        writer, queries,
        (CatalogRow){"pg_constraint", SQL("conrelid = to_regclass(%s) AND conname = %s",
                                          LITERAL(QUALIFIED(pair->from->parent->name)),
                                          LITERAL(pair->from->name.name))},
        pair);
    if (constraint_has_index(as_constraint(pair->from))) {
        bool has_own_options =
            constraint_unfold(writer->arena, as_constraint(pair->from)).storage.options != NULL ||
            constraint_unfold(writer->arena, as_constraint(pair->to)).storage.options != NULL;
        index_remember_settings(writer, pair, has_own_options, queries);
    }
}

static bool can_stand_apart(const Object *object) {
    const Constraint *constraint = as_constraint(object);
    return constraint->is_inherited ? constraint->target.name != NULL
                                    : !constraint_has_index(constraint);
}

/* Whether the primary key, or a unique one that comes before this, says the same. */
static bool repeats_key(const Constraint *key) {
    bool is_earlier = true;
    OBJECTS_EACH(other, as_table(key->parent)->constraints) {
        is_earlier &= other != key;
        if ((other->kind == CONSTRAINT_PRIMARY_KEY ||
             (other->kind == CONSTRAINT_UNIQUE && is_earlier)) &&
            other->timing == key->timing && strings_equal(&other->columns, &key->columns) &&
            strings_equal(&other->included, &key->included) &&
            other->has_nulls_not_distinct == key->has_nulls_not_distinct) {
            return true;
        }
    }
    return false;
}

/* CREATE TABLE would merge two keys that say the same, and take one that is not valid for valid. A
 * partition may be made before the key that it refers to, and must not wait for it, since rows may
 * be on their way to it. */
static bool must_stand_apart(const Object *object) {
    const Constraint *constraint = as_constraint(object);
    return (!constraint->is_inherited &&
            (constraint->is_not_valid ||
             (constraint->kind == CONSTRAINT_UNIQUE && repeats_key(constraint)))) ||
           (constraint->target.name != NULL && as_table(object->parent)->bounds != NULL);
}

const SqlRules constraint_postgres = {
    .plan = plan,
    .address = address,
    .remember = remember,
    .define = define,
    .write_after_owner = write_after_table,
    .can_stand_apart = can_stand_apart,
    .must_stand_apart = must_stand_apart,
};

/* That of a validation rule is written anew for SQLite. */
static void check_for_sqlite(Context *context, const Object *object) {
    const Constraint *constraint = as_constraint(object);
    bool is_foreign = constraint->kind == CONSTRAINT_FOREIGN_KEY;
    const struct {
        bool is_used;
        const char *what, *hint;
    } clauses[] = {
        {constraint->timing != TIMING_IMMEDIATE && !is_foreign, "deferrable unique keys",
         "Only a foreign key can be deferred there."},
        {constraint->cleared.count > 0, "SET NULL for some columns only", "Remove the list."},
        {constraint->is_temporal, "temporal keys", "Remove `without overlaps` and `period`."},
        {constraint->is_match_full, "MATCH FULL", "Remove `match full`."},
        {constraint->is_no_inherit, "inheritance", "Remove `no inherit`."},
        {constraint->is_not_enforced, "NOT ENFORCED", "Remove the constraint, or enforce it."},
    };
    for (size_t index = 0; index < COUNT_OF(clauses); index++) {
        if (clauses[index].is_used) {
            sqlite_refuse(context, object->span, clauses[index].what, clauses[index].hint);
        }
    }
    index_check_clauses_for_sqlite(context, object->span, &constraint->included,
                                   constraint->has_nulls_not_distinct, constraint->storage);
    if (constraint->rule == NULL) {
        sqlite_check_sql(context, constraint_fragment_kind(constraint), constraint->sql,
                         object->span);
    }
}

/* A column that has a counter says PRIMARY KEY AUTOINCREMENT itself. */
static const char *define_for_sqlite(Writer *writer, const Object *object) {
    const Constraint *key = as_constraint(object);
    bool is_counter =
        key->kind == CONSTRAINT_PRIMARY_KEY && key->columns.count == 1 &&
        object_claim(object_find(object->parent, &column_kind, key->columns.items[0])).name != NULL;
    return is_counter ? NULL : define(writer, object);
}

/* Any change to one rebuilds the table. */
const SqlRules constraint_sqlite = {check_for_sqlite, .define = define_for_sqlite};
