#include "migrate/kinds/constraint/constraint.h"

#include "migrate/diff/compare.h"
#include "migrate/kinds/index/index.h"
#include "migrate/model/integrity.h"
#include "migrate/model/naming.h"

Constraint *constraint_from_fragment(Arena *arena, const Fragment *fragment) {
    const WrittenConstraint *written = &fragment->constraint;
    Constraint *constraint = object_new(arena, &constraint_kind);
    bool is_key = written->form != CONSTRAINT_CHECK && written->form != CONSTRAINT_FOREIGN_KEY;
    constraint->kind = written->is_plain ? written->form : CONSTRAINT_RAW;
    constraint->columns = written->sql != NULL ? fragment->columns : written->key_columns;
    constraint->target = written->target;
    constraint->target_columns = written->target_columns;
    constraint->on_delete = written->on_delete;
    constraint->on_update = written->on_update;
    constraint->sql = written->sql;
    constraint->has_index = !written->is_plain && is_key;
    constraint->is_not_valid = written->is_not_valid;
    return object_copy(arena, &constraint->object);
}

bool constraint_has_index(const Constraint *constraint) {
    return constraint->kind == CONSTRAINT_PRIMARY_KEY || constraint->kind == CONSTRAINT_UNIQUE ||
           constraint->has_index;
}

bool constraint_is_plain(const Constraint *constraint) {
    return constraint_fits_relation(constraint) && constraint->timing == TIMING_IMMEDIATE &&
           constraint->included.count == 0 && !constraint->has_nulls_not_distinct &&
           !constraint->is_no_inherit && !constraint->is_not_enforced &&
           !constraint->is_not_valid && constraint->storage.options == NULL &&
           constraint->storage.tablespace == NULL && constraint->comment == NULL;
}

bool constraint_fits_relation(const Constraint *key) {
    return !key->is_inherited && !key->is_temporal && !key->is_match_full &&
           key->cleared.count == 0;
}

Strings constraint_key_columns(Arena *arena, const Constraint *constraint) {
    return constraint->kind == CONSTRAINT_RAW
               ? fragment_read(arena, FRAGMENT_CONSTRAINT, constraint->sql)->constraint.key_columns
               : constraint->columns;
}

FragmentKind constraint_fragment_kind(const Constraint *constraint) {
    return constraint->kind == CONSTRAINT_CHECK ? FRAGMENT_EXPRESSION : FRAGMENT_CONSTRAINT;
}

static const char *plain_identity(Arena *arena, const Constraint *constraint) {
    const char *columns = strings_join(arena, &constraint->columns, NAMING_SEPARATOR);
    switch (constraint->kind) {
    case CONSTRAINT_PRIMARY_KEY:
        return arena_format(arena, "primary %s", columns);
    case CONSTRAINT_UNIQUE:
        return arena_format(arena, "unique %s", columns);
    case CONSTRAINT_FOREIGN_KEY:
        return arena_format(arena,
                            "foreign %d %d %s" NAMING_SEPARATOR NAMING_SEPARATOR
                            "%s" NAMING_SEPARATOR "%s" NAMING_SEPARATOR "%s",
                            (int)constraint->on_delete, (int)constraint->on_update, columns,
                            constraint->target.space, constraint->target.name,
                            strings_join(arena, &constraint->target_columns, NAMING_SEPARATOR));
    case CONSTRAINT_CHECK:
        return arena_format(arena, "check %s", fragment_canonical(arena, constraint->sql));
    case CONSTRAINT_RAW:
        break;
    }
    return arena_format(arena, "raw %s", fragment_canonical(arena, constraint->sql));
}

const char *constraint_identity(Arena *arena, const Constraint *constraint) {
    Buffer identity = {.arena = arena};
    buffer_append(&identity, plain_identity(arena, constraint));
    VECTOR_EACH(column, constraint->included) {
        buffer_format(&identity, NAMING_SEPARATOR "including %s", *column);
    }
    VECTOR_EACH(column, constraint->cleared) {
        buffer_format(&identity, NAMING_SEPARATOR "clearing %s", *column);
    }
    buffer_format(&identity, "%s%s%s%s", constraint->has_nulls_not_distinct ? " nulls" : "",
                  constraint->is_temporal ? " temporal" : "",
                  constraint->is_match_full ? " full" : "",
                  constraint->is_no_inherit ? " no inherit" : "");
    return buffer_text(&identity);
}

Constraint *table_primary_key(const Table *table) {
    OBJECTS_EACH(constraint, table->constraints) {
        if (constraint->kind == CONSTRAINT_PRIMARY_KEY) {
            return constraint;
        }
    }
    return NULL;
}

bool table_is_unique_on(Arena *arena, const Table *table, const char *column) {
    bool is_unique = false;
    OBJECTS_EACH(key, table->constraints) {
        is_unique |= constraint_has_index(key) && strings_contain(&key->columns, column);
    }
    OBJECTS_EACH(index, table->indexes) {
        Strings columns = index->is_unique ? index_columns(arena, index) : (Strings){0};
        is_unique |= strings_contain(&columns, column);
    }
    return is_unique;
}

bool table_has_scaffold(const Table *table, const char *column) {
    OBJECTS_EACH(check, table->constraints) {
        if (check->is_scaffold && strings_contain(&check->columns, column)) {
            return true;
        }
    }
    return false;
}

bool table_referred_to(const Pair *table, const char *column, const Table *old_target) {
    const Object *old = pair_new_member(table, &column_kind, column)->from;
    OBJECTS_EACH(key, as_table(table->from)->constraints) {
        if (old != NULL && qualified_equal(key->target, old_target->name) &&
            strings_contain(&key->columns, old->name.name)) {
            return true;
        }
    }
    return false;
}

static const char *const kind_words[] = {
    [CONSTRAINT_PRIMARY_KEY] = "primaryKey",
    [CONSTRAINT_UNIQUE] = "unique",
    [CONSTRAINT_FOREIGN_KEY] = "foreignKey",
    [CONSTRAINT_CHECK] = "check",
    [CONSTRAINT_RAW] = "sql",
    NULL,
};
static const char *const action_words[] = {
    [ACTION_NO_ACTION] = "noAction",     [ACTION_RESTRICT] = "restrict",
    [ACTION_CASCADE] = "cascade",        [ACTION_SET_NULL] = "setNull",
    [ACTION_SET_DEFAULT] = "setDefault", NULL,
};

static const char *const timing_words[] = {"immediate", "deferrable", "deferred", NULL};

/* A reference to a table outside the model may leave out the columns there. */
static bool has_same_target(Pairing *pairing, const Pair *owner, const Constraint *from,
                            const Constraint *to) {
    return qualified_equal(translate_name(pairing, MENTION_RELATION, from->target), to->target) &&
           (from->target_columns.count == 0 || to->target_columns.count == 0 ||
            compare_member_names(pairing_old(pairing, &table_kind, from->target),
                                 &from->target_columns, &to->target_columns)) &&
           from->on_delete == to->on_delete && from->on_update == to->on_update &&
           from->is_match_full == to->is_match_full &&
           compare_member_names(owner, &from->cleared, &to->cleared);
}

/* One comparison serves for all the fields that say what is constrained. Where there is SQL, the
 * columns only follow from it. */
static bool same_definition(Pairing *pairing, const Pair *pair, const Field *field) {
    const Constraint from = constraint_unfold(pairing->arena, as_constraint(pair->from));
    const Constraint to = constraint_unfold(pairing->arena, as_constraint(pair->to));
    (void)field;
    if (from.kind != to.kind || from.is_no_inherit != to.is_no_inherit) {
        return false;
    }
    if (from.sql != NULL) {
        return compare_sql(pairing, pair->parent, constraint_fragment_kind(&from), from.sql,
                           to.sql);
    }
    return compare_member_names(pair->parent, &from.columns, &to.columns) &&
           compare_member_names(pair->parent, &from.included, &to.included) &&
           from.has_nulls_not_distinct == to.has_nulls_not_distinct &&
           from.is_temporal == to.is_temporal &&
           (from.kind != CONSTRAINT_FOREIGN_KEY ||
            has_same_target(pairing, pair->parent, &from, &to));
}

static bool same_when_unfolded(Pairing *pairing, const Pair *pair, const Field *field) {
    const Constraint from = constraint_unfold(pairing->arena, as_constraint(pair->from));
    const Constraint to = constraint_unfold(pairing->arena, as_constraint(pair->to));
    return field->offset == offsetof(Constraint, storage.options)
               ? index_has_same_storage(pairing->arena, from.storage, to.storage)
               : field->codec->equal(field_value(&from.object, field),
                                     field_value(&to.object, field));
}

/* PostgreSQL carries a plain key through a change of type, but not a foreign key or SQL. */
static void list_own_uses(Graph *graph, const Object *object) {
    const Constraint *constraint = as_constraint(object);
    bool is_carried = constraint->target.name == NULL && constraint->sql == NULL;
    graph_use_members(graph, object->parent, &column_kind, &constraint->columns,
                      DISTURB_GONE | (is_carried ? 0 : DISTURB_CONVERTED));
    graph_use_members(graph, object->parent, &column_kind, &constraint->included, DISTURB_GONE);
    if (!constraint->has_index) {
        graph_use_sql(graph, constraint_fragment_kind(constraint), constraint->sql);
    }
}

/* The index of an exclusion constraint stores what its expressions give. */
static void list_index_uses(Graph *graph, const Object *object) {
    if (as_constraint(object)->has_index) {
        graph_use_sql(graph, FRAGMENT_CONSTRAINT, as_constraint(object)->sql);
    }
}

static bool has_all(const Strings *columns, const Strings *wanted) {
    VECTOR_EACH(name, *wanted) {
        if (!strings_contain(columns, *name)) {
            return false;
        }
    }
    return true;
}

/* The server rests a foreign key on one of the keys that fit, and does not say on which. */
static void list_target_uses(Graph *graph, const Object *object) {
    const Constraint *foreign = as_constraint(object);
    const Table *target = as_table(graph_find(graph, LOOKUP_TYPE, foreign->target));
    const Strings *wanted = &foreign->target_columns;
    if (target == NULL) {
        return;
    }
    graph_use(graph, &target->object, DISTURB_GONE);
    graph_use_members(graph, &target->object, &column_kind, wanted,
                      DISTURB_GONE | DISTURB_CONVERTED);
    OBJECTS_EACH(key, target->constraints) {
        if (constraint_has_index(key) && has_all(&key->columns, wanted) &&
            (key->kind == CONSTRAINT_RAW || wanted->count == 0 ||
             key->columns.count == wanted->count)) {
            graph_use(graph, &key->object, DISTURB_GONE);
        }
    }
    OBJECTS_EACH(index, target->indexes) {
        Strings columns = index->is_unique && index->predicate == NULL
                              ? index_columns(graph_arena(graph), index)
                              : (Strings){0};
        if (columns.count > 0 && has_all(&columns, wanted) &&
            (index->sql != NULL || index->keys.count == wanted->count)) {
            graph_use(graph, &index->object, DISTURB_GONE);
        }
    }
}

static const Field fields[] = {
    FIELD_NAMED,
    {"type", &codec_word, offsetof(Constraint, kind), FIELD_IDENTIFIES, same_definition,
     .need = MEMBER_REQUIRED, .words = kind_words},
    {"columns", &codec_names, offsetof(Constraint, columns), .list_uses = list_own_uses},
    {"target", &codec_qualified, offsetof(Constraint, target), .list_uses = list_target_uses,
     .space_key = "targetSchema"},
    {"targetColumns", &codec_names, .offset = offsetof(Constraint, target_columns)},
    {"onDelete", &codec_word, offsetof(Constraint, on_delete), .words = action_words},
    {"onUpdate", &codec_word, offsetof(Constraint, on_update), .words = action_words},
    {"sql", &codec_sql, .offset = offsetof(Constraint, sql)},
    {"hasIndex", &codec_flag, offsetof(Constraint, has_index), .list_uses = list_index_uses,
     .keeps_results = true},
    {"notValid", &codec_flag, offsetof(Constraint, is_not_valid), FIELD_REMAKES, same_when_unfolded,
     .phrase = "validate constraint"},
    {"scaffold", &codec_flag, offsetof(Constraint, is_scaffold), .effect = FIELD_IDENTIFIES},
    {"rule", &codec_text, .offset = offsetof(Constraint, rule)},
    {"included", &codec_names, offsetof(Constraint, included), .version = 2},
    {"cleared", &codec_names, offsetof(Constraint, cleared), .version = 2},
    {"nullsNotDistinct", &codec_flag, offsetof(Constraint, has_nulls_not_distinct), .version = 2},
    {"temporal", &codec_flag, offsetof(Constraint, is_temporal), .version = 2},
    {"matchFull", &codec_flag, offsetof(Constraint, is_match_full), .version = 2},
    {"noInherit", &codec_flag, offsetof(Constraint, is_no_inherit), .version = 2},
    {"timing", &codec_word, offsetof(Constraint, timing), FIELD_REMAKES, same_when_unfolded,
     .words = timing_words, .phrase = "change deferral of constraint", .version = 2},
    {"notEnforced", &codec_flag, offsetof(Constraint, is_not_enforced), FIELD_REMAKES,
     same_when_unfolded, .version = 2},
    {"options", &codec_text, offsetof(Constraint, storage.options), FIELD_REMAKES,
     same_when_unfolded, .phrase = "change storage of constraint", .version = 2},
    {"tablespace", &codec_name, offsetof(Constraint, storage.tablespace), .version = 2},
    {"inherited", &codec_flag, offsetof(Constraint, is_inherited), .version = 2},
    {"original", &codec_name, offsetof(Constraint, original), .version = 2},
    FIELD_NEWER_COMMENT,
};

static void check_item(Members *item, const Object *object) {
    const Constraint *constraint = as_constraint(object);
    bool is_foreign = constraint->kind == CONSTRAINT_FOREIGN_KEY;
    bool is_sql = constraint->kind == CONSTRAINT_CHECK || constraint->kind == CONSTRAINT_RAW;
    if (is_foreign && constraint->target.name == NULL) {
        members_fail(item, "target", "is missing");
    }
    if (is_sql ? constraint->sql == NULL : constraint->columns.count == 0) {
        members_fail(item, is_sql ? "sql" : "columns", "is missing");
    }
    if (is_foreign && constraint->target_columns.count != constraint->columns.count) {
        members_fail(item, "targetColumns", "does not match \"columns\"");
    }
}

static const char *find_fault(Arena *arena, const SchemaIndex *index, const Object *object) {
    const Constraint *constraint = as_constraint(object);
    const char *fault =
        integrity_missing_member(arena, object->parent, &column_kind, &constraint->columns);
    if (fault == NULL) {
        fault =
            integrity_missing_member(arena, object->parent, &column_kind, &constraint->included);
    }
    if (fault != NULL || constraint->kind != CONSTRAINT_FOREIGN_KEY) {
        return fault;
    }
    const Table *target = schema_table(index, constraint->target);
    return target == NULL ? integrity_dangling(arena, object, "table", constraint->target)
                          : integrity_missing_member(arena, &target->object, &column_kind,
                                                     &constraint->target_columns);
}

static Claim claim(const Object *object) {
    return (Claim){object->name.name, "CONSTRAINT",
                   constraint_has_index(as_constraint(object)) ? LOOKUP_RELATION : 0,
                   object->has_derived_name, true};
}

static const char *usual_name(Arena *arena, const Object *object) {
    static const char *const suffixes[] = {
        [CONSTRAINT_PRIMARY_KEY] = "_pkey", [CONSTRAINT_UNIQUE] = "_key",
        [CONSTRAINT_FOREIGN_KEY] = "_fkey", [CONSTRAINT_CHECK] = "_check",
        [CONSTRAINT_RAW] = "_constraint",
    };
    const Constraint *constraint = as_constraint(object);
    Buffer name = {.arena = arena};
    buffer_append(&name, object->parent->name.name);
    for (size_t part = 0;
         constraint->kind != CONSTRAINT_PRIMARY_KEY && part < constraint->columns.count; part++) {
        buffer_append_char(&name, '_');
        buffer_append(&name, constraint->columns.items[part]);
    }
    buffer_append(&name, suffixes[constraint->kind]);
    return buffer_text(&name);
}

/* Without its target and actions, so that a foreign key keeps its name when they change. */
static const char *distinction(Arena *arena, const Object *object) {
    const Constraint *constraint = as_constraint(object);
    return arena_format(arena, "%s" NAMING_SEPARATOR "%s" NAMING_SEPARATOR "%s",
                        object->parent->name.name,
                        constraint->kind == CONSTRAINT_FOREIGN_KEY
                            ? strings_join(arena, &constraint->columns, NAMING_SEPARATOR)
                            : constraint_identity(arena, constraint),
                        usual_name(arena, object));
}

static const Derivation derivation = {offsetof(Constraint, name), usual_name, distinction};

const Kind constraint_kind = {
    KIND_OF(constraint, Constraint),
    .word = "constraint",
    .noun = "constraint",
    KIND_FIELDS(fields),
    .can_be_ignored = true,
    .claim = claim,
    .derivation = &derivation,
    .check_item = check_item,
    .find_fault = find_fault,
    .diff = &constraint_diff,
    .sql = {&constraint_postgres, &constraint_sqlite},
};
