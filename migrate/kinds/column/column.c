#include "migrate/kinds/column/column.h"

#include "migrate/diff/compare.h"
#include "migrate/model/naming.h"

#include <string.h>

bool column_has_sequence(const Column *column) {
    return column->generation != GENERATION_NONE && column->generation != GENERATION_COMPUTED;
}

bool column_has_no_nulls(const Column *column) {
    return column->is_required && !column->not_null.is_not_valid;
}

/* The server shortens the longer of the two parts until the whole fits. */
const char *column_usual_not_null_name(Arena *arena, const char *owner, const char *column) {
    static const char suffix[] = "_not_null";
    size_t room = NAME_LIMIT - strlen(suffix) - (column != NULL ? 1 : 0);
    size_t first = strlen(owner);
    size_t second = column != NULL ? strlen(column) : 0;
    while (first + second > room) {
        *(first > second ? &first : &second) -= 1;
    }
    return arena_format(
        arena, "%.*s%s%.*s%s", (int)text_fit(owner, first), owner, column != NULL ? "_" : "",
        column != NULL ? (int)text_fit(column, second) : 0, column != NULL ? column : "", suffix);
}

const Pair *column_kept_type(const Pairing *pairing, const Pair *pair) {
    return type_kept(pairing, &as_column(pair->from)->type, &as_column(pair->to)->type);
}

/* One that becomes an identity, or the other way round, gets a new sequence. */
static bool same_sequence(Pairing *pairing, const Pair *pair, const Field *field) {
    const Column *from = as_column(pair->from);
    const Column *to = as_column(pair->to);
    (void)pairing, (void)field;
    return !column_has_sequence(from) || !column_has_sequence(to) ||
           (from->generation == GENERATION_SERIAL) != (to->generation == GENERATION_SERIAL) ||
           (text_equal(from->sequence, to->sequence) &&
            text_equal(from->parent->name.space, to->parent->name.space));
}

/* A computed column can become a stored one in place. */
static bool same_computation(Pairing *pairing, const Pair *pair, const Field *field) {
    return as_column(pair->to)->generation != GENERATION_COMPUTED ||
           same_expression(pairing, pair, field);
}

static bool same_virtuality(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)pairing, (void)field;
    return as_column(pair->to)->generation != GENERATION_COMPUTED ||
           as_column(pair->from)->is_virtual == as_column(pair->to)->is_virtual;
}

/* PostgreSQL cannot alter a computed column's expression, or the type of what it reads. */
static void list_computation_uses(Graph *graph, const Object *object) {
    const char *sql = as_column(object)->computed_by;
    if (sql != NULL) {
        graph_use_members(graph, object->parent, &column_kind,
                          &fragment_read(graph_arena(graph), FRAGMENT_EXPRESSION, sql)->columns,
                          DISTURB_RETYPED);
        graph_use_sql(graph, FRAGMENT_EXPRESSION, sql);
    }
}

/* The stored values of a computed column are out of date once a function in its expression has
 * another body. Only that function's change can say so. */
static bool same_results(Pairing *pairing, const Pair *pair, const Field *field) {
    (void)pairing, (void)pair, (void)field;
    return true;
}

static void list_result_uses(Graph *graph, const Object *object) {
    const Column *column = as_column(object);
    graph_use_sql(graph, FRAGMENT_EXPRESSION, column->is_virtual ? NULL : column->computed_by);
}

/* The server would follow a rename, of an enum's value too, where the stored text does not. */
void column_use_mentioned(Graph *graph, const Object *user, const char *sql) {
    for (size_t index = 0; sql != NULL && index < user->uses.count; index++) {
        const Table *table = as_table(graph_find(graph, LOOKUP_TYPE, user->uses.items[index]));
        for (size_t place = 0; table != NULL && place < table->columns.count; place++) {
            const Column *column = table->columns.items[place];
            if (graph_has_word(graph, sql, column->name)) {
                graph_guess(graph, &column->object,
                            DISTURB_GONE | DISTURB_RETYPED | DISTURB_RENAMED);
                graph_guess(graph,
                            graph_find(graph, LOOKUP_TYPE,
                                       type_underlying_in(graph, column->type).enumeration),
                            DISTURB_GONE | DISTURB_RENAMED | DISTURB_RELABELLED);
            }
        }
    }
}

static bool counts(const Object *object) {
    return column_has_sequence(as_column(object));
}

static bool is_computed(const Object *object) {
    return as_column(object)->generation == GENERATION_COMPUTED;
}

static bool is_required(const Object *object) {
    return as_column(object)->is_required;
}

const char *const column_storage_words[] = {
    [STORAGE_OF_TYPE] = "default",   [STORAGE_PLAIN] = "plain",       [STORAGE_MAIN] = "main",
    [STORAGE_EXTERNAL] = "external", [STORAGE_EXTENDED] = "extended", NULL,
};

const char *const column_compression_words[] = {
    [COMPRESSION_OF_SERVER] = "default",
    [COMPRESSION_PGLZ] = "pglz",
    [COMPRESSION_LZ4] = "lz4",
    NULL,
};

static const char *const generation_words[] = {
    [GENERATION_NONE] = "none",         [GENERATION_SERIAL] = "serial",
    [GENERATION_IDENTITY] = "identity", [GENERATION_ALWAYS_IDENTITY] = "alwaysIdentity",
    [GENERATION_COMPUTED] = "computed", NULL,
};

static const Field fields[] = {
    [COLUMN_FIELD_POSITION] = {"position", &codec_integer, .offset = offsetof(Column, position)},
    [COLUMN_FIELD_TYPE] = {"type", &codec_type, offsetof(Column, type), FIELD_ALTERS,
                           typed_same_type, typed_list_type_uses, .need = MEMBER_REQUIRED,
                           .phrase = "change type of"},
    [COLUMN_FIELD_REQUIRED] = {"required", &codec_flag, offsetof(Column, is_required), FIELD_ALTERS,
                               .phrase = "require column"},
    [COLUMN_FIELD_DEFAULT] = {"default", &codec_value, offsetof(Column, default_value),
                              FIELD_ALTERS, typed_same_default, typed_list_default_uses,
                              .phrase = "change default of", .can_stand_apart = true},
    [COLUMN_FIELD_GENERATION] = {"generation", &codec_word, offsetof(Column, generation),
                                 FIELD_ALTERS, .words = generation_words,
                                 .phrase = "change generation of"},
    [COLUMN_FIELD_SEQUENCE] = {"sequence", &codec_name, offsetof(Column, sequence), FIELD_ALTERS,
                               same_sequence, .applies = counts, .need = MEMBER_REQUIRED},
    [COLUMN_FIELD_NAMED] = {"named", &codec_opposite_flag, offsetof(Column, has_derived_sequence),
                            .applies = counts},
    [COLUMN_FIELD_COMPUTED_BY] = {"computedBy", &codec_sql, offsetof(Column, computed_by),
                                  FIELD_REMAKES, same_computation, list_computation_uses,
                                  is_computed, .need = MEMBER_REQUIRED,
                                  .phrase = "change computed column"},
    [COLUMN_FIELD_COLLATION] = {"collation", &codec_text, offsetof(Column, collation), FIELD_ALTERS,
                                typed_same_collation, typed_list_collation_uses,
                                .phrase = "change collation of"},
    [COLUMN_FIELD_COMMENT] = FIELD_COMMENT,
    [COLUMN_FIELD_COLLATION_SPACE] = FIELD_COLLATION_SPACE(Column),
    [COLUMN_FIELD_VIRTUAL] = {"virtual", &codec_flag, offsetof(Column, is_virtual), FIELD_REMAKES,
                              same_virtuality, .applies = is_computed, .version = 2},
    [COLUMN_FIELD_COUNTING] = {"counting", &codec_counting, offsetof(Column, counting),
                               FIELD_ALTERS, .applies = counts, .phrase = "change counting of",
                               .may_be_set_by_hand = true, .version = 2},
    [COLUMN_FIELD_NOT_NULL_NAME] = {"requiredName", &codec_name, offsetof(Column, not_null.name),
                                    FIELD_ALTERS, .applies = is_required,
                                    .phrase = "rename the not-null constraint of",
                                    .may_be_set_by_hand = true, .version = 2},
    [COLUMN_FIELD_NOT_NULL_VALIDITY] = {"requiredNotValid", &codec_flag,
                                        offsetof(Column, not_null.is_not_valid), FIELD_ALTERS,
                                        .applies = is_required,
                                        .phrase = "change validity of the not-null constraint of",
                                        .version = 2},
    [COLUMN_FIELD_NOT_NULL_INHERITANCE] = {"requiredNoInherit", &codec_flag,
                                           offsetof(Column, not_null.is_no_inherit), FIELD_ALTERS,
                                           .applies = is_required,
                                           .phrase =
                                               "change inheritance of the not-null constraint of",
                                           .may_be_set_by_hand = true, .version = 2},
    [COLUMN_FIELD_STORAGE] = {"storage", &codec_word, offsetof(Column, storage), FIELD_ALTERS,
                              .words = column_storage_words, .phrase = "change storage of",
                              .may_be_set_by_hand = true, .version = 2},
    [COLUMN_FIELD_COMPRESSION] = {"compression", &codec_word, offsetof(Column, compression),
                                  FIELD_ALTERS, .words = column_compression_words,
                                  .phrase = "change compression of", .may_be_set_by_hand = true,
                                  .version = 2},
    [COLUMN_FIELD_STATISTICS] = {"statistics", &codec_whole_number, offsetof(Column, statistics),
                                 FIELD_ALTERS, .phrase = "change statistics target of",
                                 .may_be_set_by_hand = true, .version = 2},
    [COLUMN_FIELD_OPTIONS] = {"options", &codec_sql, offsetof(Column, options), FIELD_ALTERS,
                              .phrase = "change options of", .may_be_set_by_hand = true,
                              .version = 2},
    [COLUMN_FIELD_RESULTS] = {.codec = &codec_nothing,
                              .effect = FIELD_ALTERS,
                              .equal = same_results,
                              .list_uses = list_result_uses,
                              .phrase = "recompute",
                              .keeps_results = true},
    {"inherited", &codec_flag, .offset = offsetof(Column, is_inherited), .version = 2},
    FIELD_ARCHIVED,
    FIELD_ORIGIN,
    {"filledWith", &codec_value, .offset = offsetof(Column, filled_with)},
    {"convertedBy", &codec_sql, .offset = offsetof(Column, converted_by)},
    {"convertedBackBy", &codec_sql, .offset = offsetof(Column, converted_back_by), .version = 2},
};

bool column_differs_in(const Pair *pair, ColumnField field) {
    return pair_differs_in(pair, &fields[field]);
}

static Claim claim(const Object *object) {
    const Column *column = as_column(object);
    return column_has_sequence(column) ? (Claim){column->sequence, "SEQUENCE", LOOKUP_RELATION,
                                                 .is_derived = column->has_derived_sequence}
                                       : (Claim){0};
}

static const char *usual_sequence(Arena *arena, const Object *object) {
    return arena_format(arena, "%s_%s_seq", object->parent->name.name, object->name.name);
}

static const char *distinction(Arena *arena, const Object *object) {
    return arena_format(arena, "%s" NAMING_SEPARATOR "%s" NAMING_SEPARATOR "%s",
                        object->parent->name.name, object->name.name,
                        usual_sequence(arena, object));
}

static const Derivation derivation = {offsetof(Column, sequence), usual_sequence, distinction};

static int compare_positions(const void *left, const void *right) {
    int first = (*(Column *const *)left)->position;
    int second = (*(Column *const *)right)->position;
    return (first > second) - (first < second);
}

const Kind column_kind = {
    KIND_OF(column, Column),
    .word = "column",
    .noun = "column",
    KIND_FIELDS(fields),
    .can_be_ignored = true,
    .claim = claim,
    .derivation = &derivation,
    .member_keyword = "COLUMN",
    .compare = compare_positions,
    .find_fault = typed_find_fault,
    .diff = &column_diff,
    .sql = {&column_postgres, &column_sqlite},
};
